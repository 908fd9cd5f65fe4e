"""push."""

import re
from collections.abc import Iterable
from urllib.parse import urlencode

from ppsr_rdf._model import rdf
from ppsr_rdf._remote.http import Client, RemoteError
from ppsr_rdf._store.database import StorePath, graph_iri, reading
from ppsr_rdf._store.graphs import ONTOLOGY_GRAPH, catalogue_triples, ontology_triples
from ppsr_rdf._values import places
from ppsr_rdf._values.text import BadValue

_CHUNK_BYTES = 4 << 20  # Virtuoso refuses a body over 10 MB
_WKT = re.compile(rb'(?<=> )"[^\n]*"\^\^' + re.escape(rdf.GEO.wktLiteral.encode()) + rb"(?= \.\n)")
_TURTLE = {"Content-Type": "text/turtle"}


def push(store: StorePath, to: str) -> list[str]:
    """Load a store into the SPARQL 1.1 Graph Store at the URL `to`, and return the IRIs of the graphs.

    Each catalogue replaces its own graph, and the ontology its own. Credentials come from the environment.
    Raises PpsrError if the server refuses; pushing again then mends the graph that was cut short.
    """

    def address(graph: str) -> str:
        return to + ("&" if "?" in to else "?") + urlencode({"graph": graph})

    def replace(graph: str, chunks: Iterable[bytes]) -> str:
        for number, chunk in enumerate(chunks):
            client.request(
                "POST" if number else "PUT",
                address(graph),
                _TURTLE,
                _WKT.sub(_plain_geometry, chunk),
                name=f"{to} (graph {graph})",
            )
        return graph

    with Client(to, log_in=True) as client, reading(store) as snapshot:
        graphs = [replace(ONTOLOGY_GRAPH, [ontology_triples()])]
        graphs += [
            replace(graph_iri(name), catalogue_triples(snapshot, name, _CHUNK_BYTES)) for name in snapshot.recipes()
        ]
        for name in snapshot.removed_catalogues():
            try:
                client.request("DELETE", address(graph_iri(name)), {})
            except RemoteError as error:
                if error.status != 404:
                    raise
    return graphs


def _plain_geometry(match: re.Match[bytes]) -> bytes:
    """Virtuoso refuses a whole graph for one geometry that names its reference system or is invalid."""
    given = rdf.value(match[0].decode())
    try:
        wkt = places.parse_place(given.strip())
    except BadValue:
        wkt = ""
    return (rdf.typed(wkt, rdf.GEO.wktLiteral) if places.is_geometry(wkt) else rdf.literal(given)).encode()
