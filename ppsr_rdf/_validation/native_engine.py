"""The adapter for `shacl`, the default engine."""

import re
from functools import lru_cache

import shacl

from ppsr_rdf._model.findings import PpsrError, ShaclResult
from ppsr_rdf._model.rdf import SH, Term
from ppsr_rdf._validation.shapes import Shapes

# The engine relabels blank nodes. A triple that points at each one from an IRI that holds its label, and a
# shape that fails on all of these, bring the labels back.
_LABEL, _PROBE = "urn:ppsr-rdf:label:", "<urn:ppsr-rdf:probe>"
_PROBE_SHAPE = f"""\
{_PROBE} {SH.targetSubjectsOf} {_PROBE} .
{_PROBE} {SH.path} {_PROBE} .
{_PROBE} {SH.nodeKind} {SH.IRI} .
"""
_BLANK = re.compile(r'\n_:([^ ]+)| _:([^ "]+)(?= \.\n)')


@lru_cache(maxsize=16)
def _compile(shapes: Shapes) -> shacl.Shapes:
    return shacl.Shapes.from_text(shapes.ntriples + _PROBE_SHAPE, "ntriples")


def run(shapes: Shapes, ntriples: str) -> list[ShaclResult]:
    if "_:" in ntriples:
        labels = dict.fromkeys(subject or obj for subject, obj in _BLANK.findall("\n" + ntriples))
        ntriples += "".join(f"<{_LABEL}{label}> {_PROBE} _:{label} .\n" for label in labels)
    try:
        results = _compile(shapes).validate_text(ntriples, "ntriples").results
    except ValueError as error:
        raise PpsrError(f"The shapes of {shapes.name} cannot be run: {error}") from None
    ours: dict[Term | None, Term] = {
        result.value: "_:" + result.focus_node[len(_LABEL) + 1 : -1]
        for result in results
        if result.source_shape == _PROBE
    }
    return [
        ShaclResult(
            ours.get(result.focus_node, result.focus_node),
            result.source_shape or "",
            f"<{result.component_iri}>",
            f"<{result.severity_iri}>",
            ours.get(result.value, result.value),
            result.message,
        )
        for result in results
        if result.source_shape != _PROBE
    ]
