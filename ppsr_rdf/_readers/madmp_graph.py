"""Restates a whole plan as a graph for shapes/madmp.ttl to judge. This graph is never written out."""

from functools import cache
from urllib.parse import quote

from ppsr_rdf._model import data, rdf
from ppsr_rdf._model.entries import SourceGraph
from ppsr_rdf._model.rdf import RDF, SH, XSD, Namespace, Nodes, Term
from ppsr_rdf._syntax.json_text import Number
from ppsr_rdf._syntax.tree import Node
from ppsr_rdf._values.text import clean

_KEY = Namespace("https://w3id.org/ppsr-rdf/madmp#")
_KIND, _BEFORE_1_2, _CANADIAN = (
    Namespace(f"https://w3id.org/ppsr-rdf/madmp/{name}#") for name in ("kind", "before-1.2", "canadian")
)


def plan_graph(plan: Node, file: str, schema: str) -> SourceGraph:
    families = [_KIND] if "1.2" in schema else [_KIND, _BEFORE_1_2]
    if any(_KEY[_escaped(node.name)] in _canadian_keys() for node in plan.all("**")):
        families.append(_CANADIAN)
    nodes: Nodes = {}
    graph = SourceGraph("madmp", file, "")

    def restate(node: Node, name: str, parent: str, record: str | None) -> Term:
        subject = f"<urn:ppsr-rdf:plan:{len(nodes)}>"
        nodes[subject] = {RDF.type: [*(family[name] for family in families), _KIND[f"{parent}.{name}"]]}
        if name == "dataset":
            record = node.peek("dataset_id/identifier|title") or None
        graph.owners[subject] = record, node.place
        for child in node.children:
            key = _escaped(child.name)
            if isinstance(child.raw, dict):
                rdf.add(nodes, subject, _KEY[key], restate(child, key, name, record))
            elif text := clean(child.peek()):
                rdf.add(nodes, subject, _KEY[key], _literal(child.raw, text))
        return subject

    restate(plan, "dmp", "", None)
    graph.ntriples = rdf.to_ntriples(nodes)
    return graph


def _escaped(key: str) -> str:
    return quote(clean(key), safe="")


def _literal(raw: object, text: str) -> Term:
    if isinstance(raw, bool):
        return rdf.typed(text, XSD.boolean)
    return (
        rdf.typed(f"{float(text):f}" if "e" in text.lower() else text, XSD.decimal)
        if isinstance(raw, int | Number)
        else rdf.literal(text)
    )


@cache
def _canadian_keys() -> set[Term]:
    return {shape[SH.path][0] for shape in data.load(*data.PLAN_SHAPES).values() if _KEY.isCanadian in shape}
