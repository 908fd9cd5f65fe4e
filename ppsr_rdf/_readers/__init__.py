"""One module for each input format.

A module has `recognises(source) -> bool` and `read(source, options) -> Iterator[Entry]`. It is imported
only when a file of one of its syntaxes turns up.
"""

from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from ppsr_rdf._model.entries import Entry, ReadOptions
from ppsr_rdf._model.findings import InputError
from ppsr_rdf._syntax.source import Source


class Format(NamedTuple):
    module: str
    syntaxes: tuple[str, ...]

    def load(self) -> ModuleType:
        return import_module(f"{__name__}.{self.module}")


_DATA = ("json", "jsonl", "yaml")
# The first format that recognises a file reads it, so the loosest come last.
FORMATS = {
    "eml": Format("eml", ("xml",)),
    "dwca": Format("darwin_core", ("zip",)),
    "rdfxml": Format("dcat", ("xml",)),
    "iso19139": Format("iso19139", ("xml",)),
    "datacite": Format("datacite", ("xml", "json", "jsonl")),
    "dc": Format("dublin_core", ("xml",)),
    "madmp": Format("madmp", _DATA),
    "biologging": Format("biologging", _DATA),
    "biocollect": Format("biocollect", _DATA),
    "datajson": Format("datajson", ("json",)),
    "schemaorg": Format("schemaorg", ("json", "jsonl", "html")),
    "jsonld": Format("dcat", ("json",)),
    "turtle": Format("dcat", ("turtle",)),
    "ntriples": Format("dcat", ("turtle",)),
    "json": Format("records", ("json", "jsonl")),
    "jsonl": Format("records", ("jsonl",)),
    "yaml": Format("records", ("yaml",)),
    "xlsx": Format("sheets", ("zip",)),
    "csv": Format("sheets", ("text",)),
    "tsv": Format("sheets", ("text",)),
}


class NotMetadata(InputError):
    def __init__(self, source: Source) -> None:
        kind = {"text": "text", "zip": "a zip archive", "binary": "a binary file"}.get(source.syntax)
        cause = f"It is {kind or source.syntax.upper()}, but not dataset metadata in a format that can be read."
        if source.suffix in (".xls", ".ods"):
            cause += " Save it as .xlsx or .csv."
        super().__init__("The file is empty." if source.syntax == "empty" else cause, source.name)


def read_source(source: Source, options: ReadOptions) -> Iterator[Entry]:
    source.decode()
    reader: Iterator[Entry] = _choose(source, options).read(source, options)
    return reader


def _choose(source: Source, options: ReadOptions) -> ModuleType:
    if options.format:
        chosen = FORMATS[options.format]
        if source.syntax in chosen.syntaxes:
            return chosen.load()
        if source.in_folder or source.syntax in ("binary", "empty", "zip"):
            raise NotMetadata(source)
        source.syntax = chosen.syntaxes[0]
        return chosen.load()
    try:
        for each in FORMATS.values():
            if source.syntax in each.syntaxes and each.load().recognises(source):
                return each.load()
    except InputError:
        # Prose and tables can start like YAML; only a file that is named so is surely broken YAML.
        if source.syntax != "yaml" or source.suffix in (".yaml", ".yml"):
            raise
    if source.syntax == "yaml" and source.suffix not in (".yaml", ".yml"):
        source.syntax = "text"
        return _choose(source, options)
    raise NotMetadata(source)
