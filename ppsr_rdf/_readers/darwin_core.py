"""A Darwin Core Archive, read through its EML."""

import posixpath
import tempfile
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZipFile

from ppsr_rdf._model.entries import Entry, ReadOptions
from ppsr_rdf._model.findings import InputError
from ppsr_rdf._readers import eml
from ppsr_rdf._syntax import limits
from ppsr_rdf._syntax.archive import check_members, open_archive
from ppsr_rdf._syntax.source import Source


def recognises(source: Source) -> bool:
    with open_archive(source.path, source.name) as archive:
        return bool(_named(archive, "meta.xml") or _named(archive, "eml.xml"))


def read(source: Source, options: ReadOptions) -> Iterator[Entry]:
    with open_archive(source.path, source.name) as archive:
        member = _named(archive, "eml.xml")
        if descriptor := _named(archive, "meta.xml"):
            stated = _open(archive, descriptor, source).xml.get("metadata")
            path = posixpath.join(posixpath.dirname(descriptor), stated or "")
            member = path if stated and path in archive.namelist() else member
        if not member:
            raise InputError("This Darwin Core Archive holds no EML file.", source.name, "no-dataset")
        document = _open(archive, member, source)
    yield from eml.read(document, options)
    yield from document.findings


def _named(archive: ZipFile, name: str) -> str | None:
    """The member of that name that is nearest the top."""
    return min((path for path in archive.namelist() if posixpath.basename(path).lower() == name), key=len, default=None)


def _open(archive: ZipFile, member: str, source: Source) -> Source:
    name = f"{source.name}!{member}"
    check_members([archive.getinfo(member)], limits.ARCHIVED_EML_BYTES, name)
    copy = Path(source.enter_context(tempfile.TemporaryDirectory())) / "member"
    copy.write_bytes(archive.read(member))
    document = source.enter_context(Source(copy, name))
    document.decode()
    return document
