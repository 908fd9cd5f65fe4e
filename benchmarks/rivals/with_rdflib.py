"""Builds given triples with rdflib, writes them as Turtle, and validates them with pySHACL.

The triples are ready-made, so rdflib is spared all the mapping that ppsr-rdf does.
"""

import json
import sys
from pathlib import Path

import pyshacl
from rdflib import SH, Graph, Literal, URIRef

triples, shapes, output = sys.argv[1:]
graph = Graph()
for subject, predicate, value in json.loads(Path(triples).read_text("utf-8")):
    graph.add((URIRef(subject), URIRef(predicate), URIRef(value) if isinstance(value, str) else Literal(*value)))
graph.serialize(output, "turtle")
_, report, _ = pyshacl.validate(graph, shacl_graph=shapes)
print(json.dumps({"triples": len(graph), "results": len(list(report.objects(None, SH.result)))}))
