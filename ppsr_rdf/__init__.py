"""Citizen-science dataset metadata as linked data. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ppsr_rdf._commands.convert import convert, read, to_graph
    from ppsr_rdf._commands.template import template
    from ppsr_rdf._commands.validate import format_report, validate
    from ppsr_rdf._model.findings import Finding, PpsrError, Report
    from ppsr_rdf._model.record import Record

__all__ = [
    "Finding",
    "PpsrError",
    "Record",
    "Report",
    "convert",
    "format_report",
    "read",
    "template",
    "to_graph",
    "validate",
]

# Each name is imported when it is first used, so that a command loads only the libraries that it needs.
_MODULES = {
    "_commands.convert": ("convert", "read", "to_graph"),
    "_commands.template": ("template",),
    "_commands.validate": ("format_report", "validate"),
    "_model.findings": ("Finding", "PpsrError", "Report"),
    "_model.record": ("Record",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
