"""Zip archives. The name of a member never becomes a path on disk."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ppsr_rdf._model.findings import InputError
from ppsr_rdf._syntax import limits


@contextmanager
def open_archive(path: Path, name: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except RecursionError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeDecodeError) as error:
        raise InputError(f"The zip archive is damaged or encrypted: {error}.", name) from None


def check_members(members: list[zipfile.ZipInfo], limit: int, name: str) -> None:
    """The stated sizes can be trusted, since zipfile reads no further than they say."""
    size = sum(member.file_size for member in members)
    limits.check_size(size, limit, name, "Unpacked, it")
    if size > 16 * limits.MIB and size > limits.ZIP_RATIO * sum(member.compress_size for member in members):
        raise InputError(f"It unpacks to more than the limit of {limits.ZIP_RATIO} times its size.", name)
