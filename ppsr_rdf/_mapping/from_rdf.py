"""Reads the fields of a record from an aligned description."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any
from urllib.parse import unquote

from ppsr_rdf._mapping.to_rdf import DOWNLOAD, WEB_PAGE, DatasetGraph, part_iri
from ppsr_rdf._model import rdf
from ppsr_rdf._model.entries import Draft
from ppsr_rdf._model.fields import Field, attributes, record_fields
from ppsr_rdf._model.rdf import DCAT, DCTERMS, FOAF, GEO, LOCN, PPSR, RDF, RDFS, SKOS, VCARD, Nodes, Term
from ppsr_rdf._model.record import UNTAGGED, naming_key
from ppsr_rdf._model.vocabularies import label_of
from ppsr_rdf._values import addresses, languages
from ppsr_rdf._values.periods import add_periods

_NAMING = (FOAF.name, SKOS.prefLabel, VCARD.fn, DCTERMS.title, RDFS.label, RDF.value, RDFS.comment)
_GEOMETRIES = (LOCN.geometry, GEO.hasGeometry, DCAT.bbox, DCAT.centroid)


def plain(term: Term) -> str:
    """The value of a term. A relative IRI is given back as it was written."""
    return rdf.value(term).removeprefix(rdf.NO_BASE) if rdf.is_iri(term) else rdf.value(term)


def names_of(nodes: Nodes, node: Term) -> list[Term]:
    about = nodes.get(node, {})
    found = (sorted(filter(rdf.is_literal, about[predicate])) for predicate in _NAMING if predicate in about)
    return next(filter(None, found), [])


def geometry_of(nodes: Nodes, place: Term) -> str | None:
    """The most exact geometry of a location, as WKT if it comes in several forms."""
    for predicate in _GEOMETRIES:
        found = rdf.objects(nodes, place, predicate)
        forms = [form for node in found for form in rdf.objects(nodes, node, GEO.asWKT)] + found
        if literals := [form for form in forms if rdf.is_literal(form)]:
            return rdf.value(min(literals, key=lambda form: ("wktLiteral" not in form, form[1] != "{")))
    return None


def from_rdf(graph: DatasetGraph, draft: Draft) -> None:
    _Extraction(graph, draft).run()


@cache
def _fields_on(scope: Field | None) -> dict[Term, Field]:
    """The fields and groups that a node carries, by predicate."""
    fields = (field for field in attributes().values() if field.kind != "frame")
    found = {field.predicate: field for field in fields if (field.holder or field.parent) is scope}
    return found if scope else found | {PPSR.characterEncoding: record_fields()["language"]}


class _Extraction:
    def __init__(self, graph: DatasetGraph, draft: Draft) -> None:
        self._nodes, self._root, self._draft = graph.nodes, graph.root, draft
        self._implied = {part_iri(graph.root, DOWNLOAD), part_iri(graph.root, WEB_PAGE)}
        self._own_prefix = part_iri(graph.root, "")[:-1]

    def run(self) -> None:
        draft = self._draft
        values = self._read_node(self._root, None)
        identifiers = values.get("identifier", [])
        if len(identifiers) > 1:  # DCAT allows several
            identifiers.sort(key=lambda text: not addresses.find_doi(str(text)))
            values["identifier"] = identifiers[:1]
            values["alternateIdentifier"] = values.get("alternateIdentifier", []) + identifiers[1:]
        periods = self._nodes[self._root].get(DCTERMS.temporal, [])
        if len(periods) > 1:
            values.pop("datasetStartDate", None)
            values.pop("datasetEndDate", None)
            ends = (DCAT.startDate, DCAT.endDate)
            spans = [tuple(rdf.first_value(self._nodes, node, end) for end in ends) for node in periods]
            add_periods(draft, [(start, end) for start, end in sorted(spans, key=str)], draft.source)
        for key, found in values.items():
            draft.add(key, found, draft.source)

    def _read_node(self, node: Term, scope: Field | None) -> dict[str, list[Any]]:
        values: dict[str, list[Any]] = {}
        fields = _fields_on(scope)
        for predicate, terms in self._nodes.get(node, {}).items():
            field = fields.get(predicate)
            if field is None:
                if predicate != RDF.type:
                    self._leave_out(scope, predicate)
            elif field.kind == "group":
                for key, found in self._read_group(field, self._in_order(terms)):
                    values.setdefault(key, []).extend(found)
            else:
                read = (value for term in self._in_order(terms) for value in self._read_value(field, term))
                values.setdefault(field.key, []).extend(read)
        if len(values.get("language", ())) > 1 and scope is None:
            values["language"].sort(key=lambda text: not languages.is_encoding(str(text)))
        return values

    def _read_group(self, group: Field, nodes: list[Term]) -> Iterable[tuple[str, list[Any]]]:
        if group.term == PPSR.contactPoint and len(nodes) > 1:
            self._draft.leave_out("dcat:contactPoint (all but the first)", self._draft.source)
            nodes = nodes[:1]
        for node in nodes:
            if node in self._nodes:
                yield from self._read_node(node, group).items()
            elif group.term == PPSR.contactPoint and not rdf.is_blank(node):
                text = plain(node)
                key = "contactUrl" if addresses.is_url(text) else "contactEmail" if "@" in text else "contactName"
                yield key, [text]
            elif group.term == PPSR.period and (span := _interval(plain(node))):
                yield from zip(("datasetStartDate", "datasetEndDate"), ([end] for end in span), strict=True)
            else:
                self._leave_out(None, group.predicate)

    def _read_value(self, field: Field, term: Term) -> list[Any]:
        if rdf.is_literal(term):
            tag = rdf.language(term) if field.kind in ("text", "agent", "theme", "place") else None
            return [{tag: rdf.value(term)} if tag else rdf.value(term)]
        if field.kind == "object":
            return [] if term in self._implied else [self._read_object(field, term)]
        if field.kind == "email":
            address = next(iter(rdf.objects(self._nodes, term, VCARD.hasValue)), term)
            return [] if rdf.is_blank(address) else [unquote(plain(address))]
        found: list[Any] = []
        geometry = geometry_of(self._nodes, term) if field.kind == "place" else None
        is_foreign = rdf.is_iri(term) and not term.startswith(self._own_prefix)
        by_name = field.kind in ("agent", "place", "text", "code") or not is_foreign
        if field.kind == "theme" and not field.vocabulary.find(plain(term)):
            by_name = True
        if by_name and (name := self._name(term, field)):
            found.append(name)
            if is_foreign and addresses.is_url(plain(term)):
                self._draft.iris[naming_key(field.key, name)] = plain(term)
        elif is_foreign and not geometry:
            found.append(plain(term))
        elif not geometry:
            self._leave_out(field.parent, field.predicate)
        return [*found, geometry] if geometry else found

    def _read_object(self, field: Field, node: Term) -> Any:
        if node not in self._nodes and rdf.is_iri(node):
            key = "accessURL" if field.key == "distribution" else "url"
            if key in field.members:
                return {key: plain(node)}
            self._leave_out(None, field.predicate)
            return None
        return self._read_node(node, field)

    def _name(self, node: Term, field: Field) -> str | dict[str, str] | None:
        names = {rdf.language(name) or UNTAGGED: rdf.value(name) for name in names_of(self._nodes, node)}
        if field.kind in ("agent", "place", "theme", "text") and names.keys() - {UNTAGGED}:
            return names
        return next(iter(names.values()), None)

    def _in_order(self, terms: list[Term]) -> list[Term]:
        """RDF has no order. Our own nodes carry their position in their IRI; the rest sort by content."""
        return terms if len(terms) == 1 else sorted(terms, key=self._sort_key)

    def _sort_key(self, term: Term) -> tuple[int, str, str]:
        if term.startswith(self._own_prefix) and (position := re.search(r"-(\d{1,9})>$", term)):
            return int(position[1]), term, ""
        if rdf.is_blank(term):
            about = self._nodes.get(term, {})
            return 0, str(sorted((p, o) for p in about for o in about[p] if not rdf.is_blank(o))), ""
        return 0, label_of(term) or rdf.value(term), term

    def _leave_out(self, scope: Field | None, predicate: Term) -> None:
        name = rdf.short_name(predicate)
        self._draft.leave_out(f"{name} of {scope.key}" if scope else name, self._draft.source)


def _interval(text: str) -> tuple[str, str] | None:
    match = re.fullmatch(r"(\d{4}[-\dT:.+Z]*)/(\d{4}[-\dT:.+Z]*|\.\.|)", text)
    return (match[1], match[2].strip(".")) if match else None
