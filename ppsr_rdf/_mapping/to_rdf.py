"""Writes a record as DCAT. The ontology says which property and classes each field takes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from ppsr_rdf._model import rdf
from ppsr_rdf._model.fields import Field, attributes, record_fields
from ppsr_rdf._model.rdf import DCAT, DCTERMS, DWC, FOAF, GEO, LOCN, PPSR, RDF, RDFS, SKOS, XSD, Nodes, Term
from ppsr_rdf._model.record import UNTAGGED, Record, Unreadable, as_list, naming_key
from ppsr_rdf._model.vocabularies import label_of
from ppsr_rdf._values import addresses, dates, formats, languages, licences, places

MODEL_VERSION = "<https://w3id.org/ppsr-rdf/dmm/1.0.0>"
DOWNLOAD, WEB_PAGE = "download", "web-page"
"""The names of the distributions that are written for downloadURL and, failing all else, the web page."""


@dataclass
class DatasetGraph:
    root: Term
    nodes: Nodes = field(default_factory=dict)
    shared: Nodes = field(default_factory=dict)
    """About things that many datasets point to, such as a licence. A file needs these only once."""
    rejected: Nodes = field(default_factory=dict)
    """Unreadable values: shown to the validator, never written."""
    unreadable: dict[Term, Unreadable] = field(default_factory=dict)


def shared_nodes(graphs: Iterable[DatasetGraph]) -> Nodes:
    shared: Nodes = {}
    for graph in graphs:
        for subject, about in graph.shared.items():
            if shared.get(subject) != about:
                rdf.merge(shared, {subject: about})
    return shared


def part_iri(root: Term, name: str) -> Term:
    """The IRI of a node that belongs to one dataset. IRIs, unlike blank nodes, are the same on every run."""
    return f"{root[:-1]}{'/' if '#' in root else '#'}{name}>"


def to_rdf(record: Record, *, synonyms: bool = False) -> DatasetGraph:
    graph = DatasetGraph(rdf.iri(record.iri))
    graph.nodes[graph.root] = {RDF.type: [DCAT.Dataset]}
    writer = GraphWriter(graph, record, synonyms=synonyms)
    fields = record_fields()
    for key, value in record.items():
        if key in fields:
            writer.write(graph.root, fields[key], value)
    if implied := implied_distribution(record):
        name, item = implied
        writer.write_value(graph.root, fields["distribution"], item, name)
    writer.write_frame()
    return graph


def implied_distribution(record: Record) -> tuple[str, dict[str, str]] | None:
    """Harvesters read files and licences only from distributions, so a download or a web page makes one."""
    items = [item for item in record.get("distribution", ()) if isinstance(item, dict)]
    download = next(filter(addresses.is_url, as_list(record.get("downloadURL"))), None)
    if download and not any(download in as_list(item.get("downloadURL")) for item in items):
        name = formats.format_of_url(download)
        return DOWNLOAD, {"downloadURL": download} | ({"format": name} if name else {})
    page = next(filter(addresses.is_url, record.get("datasetExternalUrl", ())), None)
    return (WEB_PAGE, {"accessURL": page}) if page and not items else None


class GraphWriter:
    """Adds field values to the graph of one dataset."""

    def __init__(self, graph: DatasetGraph, record: Record, *, synonyms: bool = False) -> None:
        self._graph = graph
        self._nodes = graph.nodes
        self._record = record
        self._synonyms = synonyms

    def write(self, subject: Term, field: Field, value: Any) -> None:
        holder = field.holder
        values = value if isinstance(value, list) else (value,)
        for position, item in enumerate(values, 1):
            name = f"{field.key}-{position}" if len(values) > 1 or field.many else field.key
            node = subject
            if holder:  # a list under a group, such as activityId, makes one group for each value
                node = self.group(subject, holder, position if field.many else None)
            self.write_value(node, field, item, name)

    def group(self, subject: Term, holder: Field, position: int | None = None) -> Term:
        if position is None and (existing := self._nodes[subject].get(holder.predicate)):
            return existing[0]
        node = self._part(subject, holder.key if position is None else f"{holder.key}-{position}", holder)
        rdf.add(self._nodes, subject, holder.predicate, node)
        return node

    def write_frame(self) -> None:
        """The two nodes that the standard always asks for."""
        root = self._graph.root
        self.group(root, attributes()[PPSR.methodSpecification])
        about = {RDF.type: [DCAT.CatalogRecord], FOAF.primaryTopic: [root], DCTERMS.conformsTo: [MODEL_VERSION]}
        if modified := self._nodes[root].get(DCTERMS.modified):
            about[DCTERMS.modified] = modified[:1]
        self._nodes[part_iri(root, "record")] = about
        self._graph.shared[MODEL_VERSION] = {RDF.type: [DCTERMS.Standard]}

    def write_value(self, node: Term, field: Field, value: Any, name: str) -> None:
        if type(value) is Unreadable:
            return self._write_unreadable(node, field, value)
        predicate = field.predicate
        if field.kind == "language" and languages.is_encoding(value):
            predicate, terms = PPSR.characterEncoding, [rdf.literal(value)]
        else:
            terms = _ENCODERS[field.kind](self, node, field, value, name)
        about = self._nodes.setdefault(node, {})
        about[predicate] = about[predicate] + terms if predicate in about else terms
        if field.second_predicate:
            for term in terms if field.kind != "term" else self._eu_terms(field, value):
                rdf.add(self._nodes, node, field.second_predicate, term)
        if self._synonyms:
            for synonym in written_synonyms(field):
                for term in terms:
                    label = label_of(term) if DWC.base in synonym else None  # dwc: properties hold text
                    rdf.add(self._nodes, node, synonym, rdf.literal(label) if label else term)
        return None

    def _write_unreadable(self, node: Term, field: Field, value: Unreadable) -> None:
        # Words outside a vocabulary still tell a reader something; a bad date or address would only mislead.
        is_term = field.kind == "term"
        if is_term and addresses.is_url(value):
            term = rdf.iri(value)
            if field.second_predicate and field.second_predicate not in self._nodes[node]:
                rdf.add(self._nodes, node, field.second_predicate, self._share(term, field))
        elif field.kind in ("text", "code"):
            term = rdf.typed(value, RDF.JSON)
        else:
            term = rdf.literal(value)
        rdf.add(self._nodes if is_term else self._graph.rejected, node, field.predicate, term)
        self._graph.unreadable[term] = value

    def _eu_terms(self, field: Field, label: str) -> list[Term]:
        concept = field.vocabulary.by_label.get(label)
        return [self._share(concept.eu_term, field)] if concept and concept.eu_term else []

    def _share(self, term: Term, field: Field) -> Term:
        for each in field.classes:
            rdf.add(self._graph.shared, term, RDF.type, each)
        return term

    def _part(self, owner: Term, name: str, field: Field) -> Term:
        root = self._graph.root
        node = part_iri(owner if owner[0] == "<" else root, name)
        self._nodes.setdefault(node, {})[RDF.type] = list(field.classes)
        return node

    def _named(self, owner: Term, field: Field, value: Any, name: str, naming: Term) -> Term:
        """A node for something that the record gives by its name or by its IRI."""
        if addresses.is_url(value):
            return self._share(rdf.iri(value), field)
        if self._record._iris and (known := self._record._iris.get(naming_key(field.key, value))):
            node, target = self._share(rdf.iri(known), field), self._graph.shared
        else:
            node, target = self._part(owner, name, field), self._nodes
        for text in texts(value):
            rdf.add(target, node, naming, text)
        return node

    def _text(self, _node: Term, _field: Field, value: Any, _name: str) -> list[Term]:
        return texts(value)

    def _date(self, _node: Term, _field: Field, value: str, _name: str) -> list[Term]:
        return [rdf.typed(value, dates.datatype_of(value))]

    def _number(self, _node: Term, field: Field, value: int, _name: str) -> list[Term]:
        datatype = {"integer": XSD.integer, "size": XSD.nonNegativeInteger, "boolean": XSD.boolean}[field.kind]
        return [rdf.typed(str(value).lower(), datatype)]

    def _url(self, _node: Term, field: Field, value: str, _name: str) -> list[Term]:
        term = rdf.iri(value)
        for each in field.classes:
            rdf.add(self._nodes, term, RDF.type, each)
        return [term]

    def _email(self, _node: Term, _field: Field, value: str, _name: str) -> list[Term]:
        return [rdf.iri(addresses.mailto(value))]

    def _term(self, _node: Term, field: Field, value: str, _name: str) -> list[Term]:
        concept = field.vocabulary.by_label.get(value)
        if concept is None:  # a stored record keeps a word outside the vocabulary as plain text
            return [rdf.iri(value) if addresses.is_url(value) else rdf.literal(value)]
        return [concept.term if field.second_predicate else self._share(concept.term, field)]

    def _language(self, _node: Term, field: Field, value: str, _name: str) -> list[Term]:
        return [self._share(language_term(value), field)]

    def _licence(self, node: Term, field: Field, value: str, name: str) -> list[Term]:
        # CKAN matches a licence that has no known IRI by its dcterms:title.
        return [self._named(node, field, _licence_iri(value) or value, name, DCTERMS.title)]

    def _agent(self, node: Term, field: Field, value: Any, name: str) -> list[Term]:
        return [self._named(node, field, value, name, FOAF.name)]

    def _theme(self, node: Term, field: Field, value: Any, name: str) -> list[Term]:
        concept = field.vocabulary.by_label.get(value) if isinstance(value, str) else None
        if concept and concept.eu_term:
            rdf.add(self._graph.shared, concept.eu_term, SKOS.prefLabel, rdf.literal(value, "en"))
            return [self._share(concept.eu_term, field)]
        return [self._named(node, field, value, name, SKOS.prefLabel)]

    def _place(self, node: Term, field: Field, value: Any, name: str) -> list[Term]:
        name = name.replace(field.key, "place")
        if not isinstance(value, str) or not places.is_geometry(value):
            return [self._named(node, field, value, name, SKOS.prefLabel)]
        place = self._part(node, name, field)
        box = places.box_wkt(places.envelope(places.boxes_of(value)))
        self._nodes[place] |= {
            LOCN.geometry: [rdf.typed(value, GEO.wktLiteral)],
            DCAT.bbox: [rdf.typed(box, GEO.wktLiteral)],
        }
        return [place]

    def _format(self, node: Term, field: Field, value: str, name: str) -> list[Term]:
        concept = formats.known_format(value)
        known = rdf.value(concept.eu_term) if concept and concept.eu_term else value
        return [self._named(node, field, known, name, RDFS.label)]

    def _media_type(self, _node: Term, field: Field, value: str, _name: str) -> list[Term]:
        term = self._share(rdf.iri(rdf.IANA_MEDIA_TYPES + value), field)
        self._graph.shared[term][RDFS.label] = [rdf.literal(value)]  # CKAN shows the label, not the IRI
        return [term]

    def _object(self, node: Term, field: Field, value: dict[str, Any], name: str) -> list[Term]:
        item = self._part(node, name, field)
        if field.key == "distribution":
            value = value | self._implied_members(value)
        for key, member in field.members.items():
            if key in value:
                self.write(item, member, value[key])
        return [item]

    def _implied_members(self, distribution: dict[str, Any]) -> dict[str, Any]:
        implied = {
            "accessURL": next(iter(as_list(distribution.get("downloadURL"))), None),
            "mediaType": formats.media_type_of(distribution.get("format")),
            "license": self._record.get("license"),
        }
        return {key: value for key, value in implied.items() if key not in distribution and type(value) is str}


_ENCODERS: dict[str, Callable[[GraphWriter, Term, Field, Any, str], list[Term]]] = {
    "text": GraphWriter._text,
    "code": GraphWriter._text,
    "date": GraphWriter._date,
    "integer": GraphWriter._number,
    "size": GraphWriter._number,
    "boolean": GraphWriter._number,
    "url": GraphWriter._url,
    "email": GraphWriter._email,
    "term": GraphWriter._term,
    "language": GraphWriter._language,
    "licence": GraphWriter._licence,
    "agent": GraphWriter._agent,
    "theme": GraphWriter._theme,
    "place": GraphWriter._place,
    "format": GraphWriter._format,
    "mediaType": GraphWriter._media_type,
    "object": GraphWriter._object,
}
_licence_iri = lru_cache(maxsize=256)(licences.licence_iri)


def texts(value: str | dict[str, str]) -> list[Term]:
    if isinstance(value, str):
        return [rdf.literal(value)]
    return [rdf.literal(text, None if tag == UNTAGGED else tag) for tag, text in value.items()]


def language_term(code: str) -> Term:
    return rdf.iri(f"{rdf.EU_AUTHORITY}language/{languages.three_letter_code(code).upper()}")


@cache
def written_synonyms(field: Field) -> list[Term]:
    """The standard's synonyms that exist and stand for this field alone."""
    never = [*field.annotations(PPSR.neverWritten), field.second_predicate]
    return [term for term in field.listed_synonyms if term in field.synonyms and term not in never]
