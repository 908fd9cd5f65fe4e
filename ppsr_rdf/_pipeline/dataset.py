"""One dataset on its way through the pipeline. Each form of it is made when it is first needed."""

import hashlib
import json
from functools import cached_property

from ppsr_rdf._mapping.to_rdf import DatasetGraph, part_iri, to_rdf
from ppsr_rdf._model import rdf
from ppsr_rdf._model.entries import Description, Draft, ReadOptions
from ppsr_rdf._model.findings import Finding
from ppsr_rdf._model.rdf import DCTERMS, Nodes, Term
from ppsr_rdf._model.record import Record, display, name_of
from ppsr_rdf._validation.explain import Context
from ppsr_rdf._values import addresses
from ppsr_rdf._values.normalise import normalise


class Dataset:
    def __init__(
        self, entry: Draft | Description, options: ReadOptions, *, as_given: bool = False, synonyms: bool = False
    ) -> None:
        """With `as_given`, the graph of RDF input is the source's own, aligned, rather than the one we write."""
        self.entry = entry
        self.findings: list[Finding] = entry.findings
        self._options = options
        self._keeps_source_graph = as_given and isinstance(entry, Description)
        self._synonyms = synonyms

    @cached_property
    def record(self) -> Record:
        draft = self.entry
        if isinstance(draft, Description):
            from ppsr_rdf._mapping.from_rdf import from_rdf

            graph = self.aligned
            draft = Draft(draft.source, findings=self.findings, iri=draft.iri)
            seen = DatasetGraph(graph.root, graph.nodes)
            if graph.rejected:
                seen.nodes = rdf.index([*rdf.triples(graph.nodes), *rdf.triples(graph.rejected)])
            from_rdf(seen, draft)
        record = normalise(draft, self._options)
        if record.iri and record.iri not in implied_iris(record, self._options.base):
            record["iri"] = record.iri
        return record

    @cached_property
    def graph(self) -> DatasetGraph:
        return self.aligned if self._keeps_source_graph else to_rdf(self.record, synonyms=self._synonyms)

    @cached_property
    def ntriples(self) -> str:
        return rdf.to_ntriples(self.graph.nodes)

    @cached_property
    def own_nodes(self) -> Nodes:
        """The triples of RDF input, before alignment."""
        return self._parse()

    @cached_property
    def aligned(self) -> DatasetGraph:
        from ppsr_rdf._mapping.align import align

        assert isinstance(self.entry, Description)
        graph = DatasetGraph(rdf.iri(self.entry.iri) if self.entry.iri else self.entry.root, self._parse())
        align(graph, Draft(self.entry.source, findings=self.findings), self._options)
        return graph

    def _parse(self) -> Nodes:
        """Give the dataset its final IRI, and labels that no other dataset has to the nodes that lack one."""
        assert isinstance(self.entry, Description)
        text, old_root = self.entry.ntriples, self.entry.root
        nodes = rdf.from_ntriples(text)
        root = rdf.iri(self.entry.iri) if self.entry.iri else old_root
        if root == old_root and "_:" not in text and rdf.NO_BASE not in text:
            return nodes
        scope = digest(root)[:16]
        old_prefix = part_iri(old_root, "")[:-1]

        def renamed(term: Term) -> Term:
            if term == old_root:
                return root
            if rdf.is_blank(term):
                return f"_:{scope}{term[2:]}"
            if term.startswith(old_prefix):
                return part_iri(root, term[len(old_prefix) : -1])
            is_local = term.startswith("<" + rdf.NO_BASE) and term in nodes
            return f"_:{scope}{digest(term)[:12]}" if is_local else term

        return rdf.index((renamed(s), p, renamed(o)) for s, p, o in rdf.triples(nodes))

    @property
    def name(self) -> str:
        if not self._keeps_source_graph:
            return name_of(self.record)
        assert isinstance(self.entry, Description)
        title = rdf.first_value(self.graph.nodes, self.graph.root, DCTERMS.title)
        return self.entry.identifier or self.entry.given_iri or title or self.entry.iri

    def context(self) -> Context:
        graph = self.graph
        nodes = graph.nodes
        if graph.rejected:
            nodes = rdf.index([*rdf.triples(nodes), *rdf.triples(graph.rejected)])
        places = {} if self._keeps_source_graph else self.record._places
        return Context(self.name, self.entry.source, nodes, places, graph.unreadable)

    def named_findings(self) -> list[Finding]:
        """The findings so far, each once and each with the name of this record."""
        if not self.findings:
            return []
        name, distinct = self.name, {}
        for position, each in enumerate(self.findings):
            each.record = name
            distinct[position if each._shacl else (each.code, each.field, each.value, each.message, each.source)] = each
        return list(distinct.values())


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode("utf-8", "replace"), digest_size=16).hexdigest()


def implied_iris(record: Record, base: str | None) -> list[str]:
    """The IRIs that a record gets by itself, the one to use first."""
    if identifier := display(record.get("identifier")):
        return [addresses.dataset_iri(identifier, base), *([addresses.dataset_iri(identifier)] if base else [])]
    # Sorted, so that the IRI does not depend on the order of a list, which RDF does not keep.
    content = {key: sorted(map(_as_json, value)) if isinstance(value, list) else value for key, value in record.items()}
    return [addresses.name_based_iri(_as_json(content))]


def _as_json(value: object) -> str:
    return json.dumps(value, sort_keys=True)
