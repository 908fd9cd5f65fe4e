"""File formats and media types."""

import re

from ppsr_rdf._model.rdf import EU_AUTHORITY, PPSR
from ppsr_rdf._model.vocabularies import Concept, vocabulary
from ppsr_rdf._values.text import BadValue

_MEDIA_TYPE = re.compile(
    r"(?:https?://www\.iana\.org/assignments/media-types/)?"
    r"((?:application|audio|font|image|message|model|multipart|text|video)/[a-z0-9][a-z0-9.+_-]*)\s*(?:;.*)?",
    re.IGNORECASE | re.ASCII,
)


def parse_media_type(text: str) -> str:
    if match := _MEDIA_TYPE.fullmatch(text):
        return match[1].lower()
    raise BadValue


def try_media_type(text: str) -> str | None:
    try:
        return parse_media_type(text)
    except BadValue:
        return None


def parse_format(text: str) -> str:
    """The EU code of a common format; else `text`."""
    concept = vocabulary("format").find(try_media_type(text) or text)
    return concept.label if concept else text


def known_format(name: object) -> Concept | None:
    return vocabulary("format").by_label.get(name) if isinstance(name, str) else None


def media_type_of(name: object) -> str | None:
    concept = known_format(name)
    return concept.get(PPSR.mediaTypeName) if concept else None


def format_of_url(url: str) -> str | None:
    """The format that the ending of a file name shows."""
    match = re.match(r"[^/]*//[^/?#]*/[^?#]*\.(\w+)(?:$|[?#])", url)
    concept = vocabulary("format").find(match[1]) if match else None
    return concept.label if concept else None


def format_name(name: str) -> str:
    return name.removeprefix(EU_AUTHORITY + "file-type/")
