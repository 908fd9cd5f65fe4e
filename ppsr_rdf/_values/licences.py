"""Licences by name, SPDX identifier or URL."""

import re
from functools import cache, lru_cache

from ppsr_rdf._model.rdf import PPSR
from ppsr_rdf._model.vocabularies import vocabulary
from ppsr_rdf._values.addresses import try_url

_CC = "https://creativecommons.org/"
_CC_URL = re.compile(
    r"(?:https?://)?(?:www\.|i\.)?creativecommons\.org/(?:l/|licen[cs]es/|(?=publicdomain))"
    r"(by(?:-nc)?(?:-sa|-nd)?|publicdomain/zero|publicdomain/mark)/(\d\.\d)(?:/([a-z]{2}|igo)\b)?"
    r"(?:/(?:legalcode|deed|rdf|\d+x\d+\.png)?(?:\.[\w-]+)?)?",
    re.IGNORECASE,
)
_REGISTER_URL = re.compile(
    r"https?://(?:www\.)?(?:spdx\.org/licenses|opendefinition\.org/licenses"
    r"|publications\.europa\.eu/resource/authority/licence)/([\w.+-]+?)(?:\.html|\.json|/)?"
)
_WORDS = {
    "cc": r"creative ?commons|cc",
    "zero": r"zero|0(?![.\d])|public domain dedication",
    "version": r"v?[1-4][. ][015](?!\d)|[34](?![.\d])",
    "by": r"attribution|by",
    "nc": r"non? ?commercial|nc",
    "sa": r"share ?alike|sa",
    "nd": r"no ?deriv(?:ative works|atives|s)?|nd",
    "port": r"australia|au\b|new zealand|nz\b|igo\b",
    "filler": r"international|universal|unported|generic|public|licen[cs]e|legal ?code|version|waiver|the\b",
}
_WORD = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _WORDS.items()))
_NAME_IN_PROSE = re.compile(rf"\b(?:{_WORDS['cc']})(?: *(?:{'|'.join(_WORDS.values())}))+")
_PORTS = {"australia": "au", "new zealand": "nz"}


@lru_cache(maxsize=1024)
def parse_licence(text: str) -> str:
    """The DMM's label where it loses nothing; else the URL of the licence; else `text` itself."""
    return _recognise(text) or try_url(text) or text


def is_known(text: str) -> bool:
    return _recognise(text) is not None


def find_licence(prose: str) -> str | None:
    """The one Creative Commons licence that a statement of rights links to or names."""
    linked = {_labelled(_cc_document(*match.groups())) for match in _CC_URL.finditer(prose)}
    names = linked or {found for m in _NAME_IN_PROSE.finditer(_plain(prose)) if (found := _from_name(m[0]))}
    return names.pop() if len(names) == 1 else None


def licence_iri(licence: str) -> str | None:
    """The IRI to write for a value of `parse_licence`."""
    if concept := vocabulary("license").by_label.get(licence):
        return concept.get(PPSR.licenceDocument) or concept.term[1:-1]
    return try_url(licence)


def licence_name(licence: str) -> str:
    """A short name for people, such as CC BY-NC 4.0."""
    match = _CC_URL.fullmatch(licence_iri(licence) or "")
    if not match:
        return "CC BY-NC" if licence in vocabulary("license").by_label else licence
    code, version, port = match.groups()
    name = {"publicdomain/zero": "CC0", "publicdomain/mark": "Public Domain Mark"}.get(code, f"CC {code.upper()}")
    return " ".join(filter(None, (name, version, port and port.upper())))


def _recognise(text: str) -> str | None:
    if concept := vocabulary("license").find(text):
        return concept.label
    if match := _CC_URL.fullmatch(text):
        return _labelled(_cc_document(*match.groups()))
    name = match[1] if (match := _REGISTER_URL.fullmatch(text)) else text
    if other := vocabulary("otherLicence").find(name):
        return other.get(PPSR.licenceDocument)
    return _from_name(name) if len(name) < 200 else None


def _plain(name: str) -> str:
    return re.sub(r"(?:[^a-z0-9.]|(?<!\d)\.|\.(?!\d))+", " ", re.sub(r"(?<=\d),(?=\d)", ".", name.lower()))


def _from_name(name: str) -> str | None:
    """Read a name only if every word of it is known, so that no condition is lost."""
    plain = _plain(name)
    if _WORD.sub("", plain).strip():
        return None
    matches = list(_WORD.finditer(plain))
    words = {match.lastgroup: match[0] for match in matches}
    versions = {(m[0].lstrip("v").replace(" ", ".") + ".0")[:3] for m in matches if m.lastgroup == "version"}
    if len(versions) > 1 or not ("cc" in words or {"by", "version"} <= words.keys()):
        return None
    code = "-".join(part for part in ("by", "nc", "sa", "nd") if part in words)
    if "zero" in words:
        return None if code or versions - {"1.0"} else _labelled(_cc_document("publicdomain/zero", "1.0", None))
    if not versions:
        unversioned = vocabulary("license").find("CC " + code) if "port" not in words else None
        return unversioned.label if unversioned else None
    port = _PORTS.get(words.get("port", ""), words.get("port"))
    return _labelled(_cc_document(code, versions.pop(), port)) if code.startswith("by") else None


def _cc_document(code: str, version: str, port: str | None) -> str:
    folder = "" if code.lower().startswith("publicdomain") else "licenses/"
    port = port if port and version != "4.0" else None  # version 4.0 has no national ports
    return f"{_CC}{folder}{code}/{version}/{port + '/' if port else ''}".lower()


def _labelled(document: str) -> str:
    return _labels().get(document, document)


@cache
def _labels() -> dict[str | None, str]:
    return {c.get(PPSR.licenceDocument): label for label, c in vocabulary("license").by_label.items()}
