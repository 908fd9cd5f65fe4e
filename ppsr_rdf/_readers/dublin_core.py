"""Simple Dublin Core (oai_dc), the one format that every OAI-PMH repository offers."""

from collections.abc import Iterator
from typing import Any

from ppsr_rdf._model.entries import Draft, Entry, ReadOptions
from ppsr_rdf._readers import rows
from ppsr_rdf._readers.rows import Row
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._values import addresses, licences


def recognises(source: Source) -> bool:
    return bool(_records(source))


def read(source: Source, _options: ReadOptions) -> Iterator[Entry]:
    return (rows.apply(MAPPING, Node.from_xml(element, source.name)) for element in _records(source))


def _records(source: Source) -> list[Any]:
    return list(source.xml.iter("{http://www.openarchives.org/OAI/2.0/oai_dc/}dc"))


def _identifiers(nodes: list[Node], draft: Draft) -> None:
    """A DOI, else the first. One that is a web address is a web page too."""
    rows.identifiers(nodes, draft)
    for node in nodes:
        if addresses.is_url(node.peek()):
            draft.add("datasetExternalUrl", node.peek(), node.place)


def _rights(nodes: list[Node], draft: Draft) -> None:
    """Each is an access term, a licence, or else the rights statement."""
    for node in nodes:
        is_licence = licences.is_known(node.peek()) or addresses.is_url(node.peek())
        key = (
            "accessRights"
            if rows.is_term("accessRights", node.peek())
            else "license"
            if is_licence
            else "rightsStatement"
        )
        rows.copy(node, key, draft)


def _coverage(nodes: list[Node], draft: Draft) -> None:
    """A period if it starts with a year; else a place."""
    periods = [node for node in nodes if node.peek()[:4].isdigit()]
    rows.add_interval(periods, draft)
    for node in nodes:
        if node not in periods:
            draft.add("datasetGeographicCoverage", node.take(), node.place)


MAPPING = (
    Row("identifier", "identifier, alternateIdentifier, datasetExternalUrl", _identifiers),
    *rows.same_names("title", "creator", "publisher", "language"),
    Row("description", "abstract"),
    Row("subject", "keyword"),
    Row("date", "dateSubmitted"),
    Row("rights", "accessRights, license, rightsStatement", _rights),
    Row("coverage", "datasetGeographicCoverage, datasetStartDate, datasetEndDate", _coverage),
)
