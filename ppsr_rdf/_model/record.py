"""The record: one dataset's metadata as plain values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ppsr_rdf._model.fields import Field, record_fields

UNTAGGED = "und"
"""The key, in a map of languages, of text that has no language tag."""


class Record(dict[str, Any]):
    """A dict in the form that `convert --to json` writes, which also knows where it came from."""

    __slots__ = ("_iris", "_places", "iri", "source")

    def __init__(self, *args: Any, **fields: Any) -> None:
        super().__init__(*args, **fields)
        self.iri: str = ""
        """The IRI of the dataset."""
        self.source: str = ""
        """The file and position that the record was read from."""
        self._places: dict[str, str] = {}
        self._iris: dict[str, str] = {}  # by `naming_key`: the IRIs of agents, themes and places in RDF input


class Unreadable(str):
    """A value that does not fit its field. It stays as typed, so that SHACL can judge it in its place."""

    why: str = ""
    place: str = ""


def readable(record: Record) -> Record:
    """A copy with only the values that RDF output has too. Words outside a vocabulary stay, as plain text."""

    def kept(field: Field, value: Any) -> Any:
        if isinstance(value, list):
            items = [item for each in value if (item := kept(field, each)) is not None]
            return items if field.many or len(items) > 1 else next(iter(items), None)
        if isinstance(value, Unreadable):
            return str(value) if field.kind == "term" else None
        return (members(field.members, value) or None) if field.kind == "object" else value

    def members(fields: dict[str, Field], values: dict[str, Any]) -> dict[str, Any]:
        pairs = ((key, kept(fields[key], value) if key in fields else value) for key, value in values.items())
        return {key: value for key, value in pairs if value is not None and value != []}

    copy = Record(members(record_fields(), record))
    copy.iri, copy.source, copy._iris = record.iri, record.source, record._iris
    return copy


def as_list(value: Any) -> list[Any]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def display(text: Any) -> str:
    """One language of a text: English, else the untagged one, else the first tag in the alphabet."""
    if isinstance(text, list):
        return display(text[0]) if text else ""
    if isinstance(text, dict):
        return str(text[min(text, key=lambda tag: (tag.split("-")[0] != "en", tag != UNTAGGED, tag))])
    return "" if text is None else str(text)


def all_texts(value: Any) -> Iterable[str]:
    """Every string in a value, whatever its language or nesting."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from all_texts(item)


def naming_key(field_key: str, name: Any) -> str:
    return f"{field_key} {display(name)}"


def name_of(record: Record) -> str:
    """What findings call a record."""
    return display(record.get("identifier") or record.get("iri") or record.get("title")) or record.iri
