"""Rows as CSV and as a table for the terminal."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence

from ppsr_rdf._reports.text import one_line
from ppsr_rdf._values.cells import guard

_CELL_WIDTH = 70


def csv_text(header: Sequence[str], rows: Iterable[Sequence[str | None]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([guard(cell or "") for cell in row] for row in rows)
    return text.getvalue()


def table_text(header: Sequence[str], rows: Iterable[Sequence[str | None]]) -> str:
    """Long text is cut, but never an address: people copy those."""
    lines = [list(header)]
    lines += [[one_line(cell or "", _CELL_WIDTH if " " in (cell or "") else 2000) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    padded = ("  ".join(c + " " * (w - _width(c)) for c, w in zip(line, widths, strict=True)) for line in lines)
    return "".join(line.rstrip() + "\n" for line in padded)


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
