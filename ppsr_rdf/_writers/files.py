"""Output that appears whole or not at all."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ppsr_rdf._model.findings import PpsrError

Destination = str | os.PathLike[str] | IO[bytes]


class Discard(Exception):
    """Raise this inside `whole_output` to write nothing."""


@contextmanager
def whole_output(destination: Destination) -> Iterator[IO[bytes]]:
    try:
        if not isinstance(destination, str | os.PathLike):
            with tempfile.SpooledTemporaryFile(16 << 20) as spool:
                yield spool
                spool.seek(0)
                shutil.copyfileobj(spool, destination)
        elif Path(destination).exists() and not Path(destination).is_file():  # such as /dev/null
            with Path(destination).open("wb") as device, whole_output(device) as file:
                yield file
        else:
            with _replacing(Path(destination).resolve()) as file:
                yield file
    except Discard:
        pass
    except BrokenPipeError:
        raise
    except OSError as error:
        name = destination if isinstance(destination, str | os.PathLike) else "the output"
        raise PpsrError(f"Cannot write {name}: {error.strerror}.") from None


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            yield file
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
