"""The filled rows of a text table or a workbook. Nothing here knows what they mean."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

from .._errors import InputError
from .._limits import TABLE_COLUMNS, TABLE_FILE, TABLE_ROWS, UNPACKED_WORKBOOK
from ._disk import damage_reported, optional, read_bytes
from ._draft import written
from ._fields import pick
from ._numbers import tidy

Rows: TypeAlias = list[tuple[int, list[Any]]]
"""Each row's number, from 1, and its cells as far as the last that is filled."""
Fits: TypeAlias = Callable[[Rows], object]
"""Whether the first rows hold the headings that are wanted."""

FIRST_ROWS = 100  # among which the headings stand

_DAMAGED = "is not a workbook", "save it again as XLSX"
_LAST_ROW = 2**20  # of any spreadsheet


def blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def _filled(rows: Iterable[Sequence[Any]]) -> Iterator[tuple[int, list[Any]]]:
    for number, row in enumerate(rows, 1):
        if number > _LAST_ROW:
            raise InputError(f"runs on past row {_LAST_ROW}; keep only what the arch needs.")
        if row.count(None) + row.count("") == len(row):
            continue
        # A spreadsheet program writes out thousands of cells that are only formatted.
        if (beyond := row[TABLE_COLUMNS.most :]).count(None) + beyond.count("") < len(beyond):
            raise TABLE_COLUMNS.refusal(f"has {len(row)} columns in row {number},")
        cells = list(row[: TABLE_COLUMNS.most])
        while cells and blank(cells[-1]):
            cells.pop()
        if cells:
            yield number, cells


def _all(rows: Iterator[tuple[int, list[Any]]]) -> Rows:
    found = list(islice(rows, TABLE_ROWS.most + 1))
    if len(found) > TABLE_ROWS.most:
        raise TABLE_ROWS.refusal("has too many rows:")
    return found


def delimited(text: str, fits: Fits) -> tuple[Rows, str]:
    """The rows under the first delimiter that reveals the headings, or none; and that delimiter."""
    text, refusals = text.rstrip(), []
    for delimiter in ",;\t| ":
        try:
            found = fits(list(islice(_filled(_split(text, delimiter)), FIRST_ROWS)))
        except InputError as error:  # which may only be the wrong delimiter's doing
            refusals.append(error)
            continue
        if found:
            return _all(_filled(_split(text, delimiter))), delimiter
    if refusals:
        raise refusals[0]
    return [], ""


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    stream = io.StringIO(text.replace("\t", " ") if delimiter == " " else text)
    try:
        for row in csv.reader(stream, delimiter=delimiter, skipinitialspace=True):
            yield _join_units(row) if delimiter == " " else row
    except csv.Error as error:
        raise InputError(f"is not a table ({error}); save it as CSV.") from None


def _join_units(row: list[str]) -> list[str]:
    """Undo the split of "x (m)" in a table set out with spaces."""
    cells: list[str] = []
    for cell in row:
        if cells and cell[:1] in ("(", "[") and cells[-1][-1:] not in (")", "]"):
            cells[-1] += cell
        else:
            cells.append(cell)
    return cells


def workbook(path: Path, name: str | None, fits: Fits) -> Rows:
    """The rows of the sheet with this name, or of the only one that has the headings."""
    openpyxl = optional("openpyxl", "is a workbook, which")
    with damage_reported(*_DAMAGED):
        data = _unpacked(read_bytes(path, TABLE_FILE))
        values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {sheet.title: sheet for sheet in values.worksheets}
    if name is not None:
        try:
            title = pick(name, sheets)
        except InputError as error:
            raise InputError(f"has sheet = {written(name)}, which {error}") from None
    else:
        fitting = [title for title, sheet in sheets.items() if fits(_top(sheet))]
        if len(fitting) > 1:
            raise InputError(
                f"has such a table on the sheets {', '.join(fitting)}; choose one, as in "
                f"file = {{ path = {written(path.name)}, sheet = {written(fitting[0])} }}."
            )
        if not fitting:
            return []
        title = fitting[0]
    with damage_reported(*_DAMAGED):
        # A formula that was never calculated stays as its text, to be refused.
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[title]
        return _all(_filled(map(_merged, _cells(sheets[title]), _cells(formulas))))


def _merged(values: Sequence[Any], formulas: Sequence[Any]) -> Sequence[Any]:
    if values == formulas:
        return values
    return [text if found is None else found for found, text in zip(values, formulas, strict=True)]


def _top(sheet: Any) -> Rows:
    """Where headings may stand. Another sheet's size is no reason to refuse the workbook."""
    with damage_reported(*_DAMAGED):
        rows = (row[: TABLE_COLUMNS.most] for row in islice(_cells(sheet), TABLE_ROWS.most))
        return list(islice(_filled(rows), FIRST_ROWS))


def _cells(sheet: Any) -> Iterable[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs write a wrong size
    rows: Iterable[Sequence[Any]] = sheet.iter_rows(values_only=True)
    return rows


def _unpacked(data: bytes) -> bytes:
    """The same archive without compression, so that no part is larger than it claims to be."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(stream, "w") as plain:
        if sum(part.file_size for part in packed.infolist()) > UNPACKED_WORKBOOK.most:
            raise UNPACKED_WORKBOOK.refusal("is too large once unpacked:")
        for part in packed.infolist():
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("it is compressed as no spreadsheet program does")
            with packed.open(part) as member:
                content = member.read(part.file_size + 1)
            # Entities multiply text as it is parsed. The zeros are those of UTF-16.
            if re.search(rb"<\0?!\0?E\0?N\0?T\0?I\0?T\0?Y", content):
                raise ValueError("it defines XML entities")
            plain.writestr(part.filename, content)
    return stream.getvalue()
