"""Spreadsheets with a row for each dataset: CSV, TSV and XLSX."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from ppsr_rdf._model.entries import DateOrder, Draft, Entry, ReadOptions
from ppsr_rdf._model.fields import Field
from ppsr_rdf._model.findings import Finding, InputError, finding
from ppsr_rdf._model.names import explain_unknown, fields_named, looks_like_record
from ppsr_rdf._model.spelling import fold
from ppsr_rdf._readers.records import set_iri
from ppsr_rdf._syntax import limits
from ppsr_rdf._syntax.source import Source
from ppsr_rdf._syntax.tables import DELIMITERS, Row, Table, delimited_table
from ppsr_rdf._values import dates, languages
from ppsr_rdf._values.cells import CONTINUED, HELP_SHEET, from_cell
from ppsr_rdf._values.text import BadValue

_ROWS_ABOVE_HEADER = 30
_HEADER = re.compile(rf"(.*?)(?:@([\w-]+)|\s[(\[]([a-z]{{2}})[)\]])?\s*\*?\s*({re.escape(CONTINUED)})?", re.DOTALL)
_TOTALS = {fold(word) for word in ("total", "totals", "grand total", "subtotal", "sum")}
_DAY_ZERO = date(1899, 12, 30)  # of the serial numbers that spreadsheets store dates as


@dataclass
class _Column:
    header: str
    field: Field | None
    language: str | None
    continues: bool
    """It holds the rest of a text that was too long for the cell before it."""
    date_order: DateOrder | None = None


def recognises(source: Source) -> bool:
    if source.syntax == "zip":
        from ppsr_rdf._syntax.archive import open_archive

        with open_archive(source.path, source.name) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                return False
    return any(header for _, header in _tables(source))


def read(source: Source, options: ReadOptions) -> Iterator[Entry]:
    tables = _tables(source)
    if not any(header for _, header in tables):
        raise InputError("No row near the top has the names of fields, such as title.", source.name)
    for table, header in tables:
        if header:
            yield from _read_table(table, header, options)
        elif table.sheet != HELP_SHEET and any(any(cells) for _, cells in table.first_rows(_ROWS_ABOVE_HEADER)):
            yield finding("info", "passed-over", "This sheet has no header of fields.", f"{source.name}, {table.sheet}")


def _tables(source: Source) -> list[tuple[Table, Row | None]]:
    if source.syntax != "zip":
        tried = [
            (table, _header(table, source.in_folder)) for table in (delimited_table(source, d) for d in DELIMITERS)
        ]
        return [max(tried, key=lambda each: _known(each[1]) if each[1] else 0)]
    from ppsr_rdf._syntax.workbook import workbook_tables

    if source.tables is None:
        source.tables = workbook_tables(source)
    sure = source.in_folder or len(source.tables) > 1
    return [(table, None if table.sheet == HELP_SHEET else _header(table, sure)) for table in source.tables]


def _header(table: Table, sure: bool) -> Row | None:
    """The row near the top that names the most fields. A single name counts only in the first row."""
    rows = [row for row in table.first_rows(_ROWS_ABOVE_HEADER) if any(map(str.strip, row[1]))]
    best = max(rows, key=_known, default=None)
    if best is None or (_known(best) < 2 and (sure or best is not rows[0])):
        return None
    return best if looks_like_record((_name(cell) for cell in best[1]), sure=sure) else None


def _name(cell: str) -> str:
    return _HEADER.fullmatch(cell.strip()[:200])[1]  # type: ignore[index]


def _known(row: Row) -> int:
    return len({fields_named(_name(cell)) for cell in row[1][: limits.COLUMNS] if cell} - {()})


def _column(header: str) -> _Column:
    name, tag, bracketed, continued = _HEADER.fullmatch(header.strip()[:200]).groups()  # type: ignore[union-attr]
    found = [field for field in fields_named(name) if field.kind not in ("group", "frame")]
    language = languages.parse_tag(tag or bracketed) if tag or bracketed else None
    is_known = len(found) == 1 and bool(language) == bool(tag or bracketed)
    return _Column(name if is_known else header.strip(), found[0] if is_known else None, language, bool(continued))


def _read_table(table: Table, header: Row, options: ReadOptions) -> Iterator[Entry]:
    header_number, names = header
    if len(names) > limits.COLUMNS:
        raise InputError(f"It has more than the limit of {limits.COLUMNS:,} columns.", table.row_place(header_number))
    columns = [_column(name) for name in names]
    orders_settled = False
    for row in table.rows():
        if isinstance(row, Finding):
            yield row
            continue
        number, cells = row
        if number <= header_number or cells == names or not any(map(str.strip, cells)):
            continue
        if _is_total(cells):
            message = "This row is a total, not a dataset."
            yield finding("warning", "placeholder", message, table.row_place(number))
            continue
        if table.sheet is None and any(map(str.strip, cells[len(columns) :])):
            message = (
                f"The row has {len(cells)} cells and the header {len(columns)}. Quote text that holds the separator."
            )
            yield finding("violation", "record-skipped", message, table.row_place(number))
            continue
        columns += [_column("") for _ in cells[len(columns) :]] if table.sheet else []
        if not orders_settled and any(_is_ambiguous(*pair) for pair in zip(columns, cells, strict=False)):
            _settle_date_orders(table, columns)
            orders_settled = True
        draft = _draft(table, number, columns, cells)
        yield from [draft] if draft.values else draft.findings


def _is_total(cells: list[str]) -> bool:
    """A row with the word "Total" in its first cell, and nothing else but numbers."""
    if len(cells[0]) > 16 or fold(cells[0]) not in _TOTALS:
        return False
    rest = "".join(cells[1:])
    return any(map(str.isdigit, rest)) and not any(map(str.isalpha, rest))


def _is_ambiguous(column: _Column, cell: str) -> bool:
    return column.field is not None and column.field.kind == "date" and dates.is_ambiguous(cell)


def _settle_date_orders(table: Table, columns: list[_Column]) -> None:
    """A date such as 25/03/2021 shows the order of its whole column, unless another one shows the opposite."""
    shown: dict[int, set[DateOrder | None]] = {
        position: set() for position, column in enumerate(columns) if column.field and column.field.kind == "date"
    }
    for row in table.rows():
        for position, orders in shown.items():
            if not isinstance(row, Finding) and position < len(row[1]):
                orders.add(dates.order_shown_by(row[1][position]))
    for position, orders in shown.items():
        if len(orders := orders - {None}) == 1:
            columns[position].date_order = orders.pop()


def _draft(table: Table, number: int, columns: list[_Column], cells: list[str]) -> Draft:
    draft = Draft(table.row_place(number))
    cells = cells[: len(columns)] + [""] * (len(columns) - len(cells))
    for position in reversed(range(1, len(columns))):
        if columns[position].continues:
            cells[position - 1 : position + 1] = cells[position - 1] + cells[position], ""
    media: dict[str, Any] = {}
    for column, cell, place in zip(columns, cells, table.cell_places(number, len(columns)), strict=True):
        field = column.field
        if field is None:
            if fold(column.header) == "iri" and cell.strip():
                set_iri(draft, cell, place)
            elif cell.strip():
                message = explain_unknown(column.header) if column.header else "The column has no header."
                draft.note("warning", "unknown-field", message, place, value=cell[:200])
            continue
        value = _date(column, cell.strip(), place, draft) if field.kind == "date" else from_cell(field, cell)
        if column.language and value:
            value = {column.language: value}
        if not field.parent:
            draft.add(field.key, value, place)
        else:
            draft.blanks[field.name] = place
            if value:
                media[field.key] = (
                    media[field.key] | value if isinstance(media.get(field.key), dict) and column.language else value
                )
    if media:
        draft.add("datasetAssociatedMedia", media, draft.blanks[next(iter(media))])
    return draft


def _date(column: _Column, cell: str, place: str, draft: Draft) -> Any:
    assert column.field
    try:
        if column.date_order and dates.is_ambiguous(cell):
            iso, reason = (
                dates.parse_date(cell, column.date_order),
                f"Read as {column.date_order}, like the rest of its column.",
            )
        elif re.fullmatch(r"[1-6]\d{4}", cell, re.ASCII):
            iso, reason = ((_DAY_ZERO + timedelta(int(cell))).isoformat(), "Read as a spreadsheet's day number.")
        else:
            return from_cell(column.field, cell)
    except BadValue:
        return cell
    draft.note("info", "repaired", reason, place, field=column.field.name, value=cell)
    return iso
