"""The record: one dataset's metadata as plain values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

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
