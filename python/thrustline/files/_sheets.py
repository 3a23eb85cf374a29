"""Columns of numbers from a CSV file or a workbook."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeAlias

from pydantic import Field

from .._collect import collected
from .._errors import InputError
from .._units import FORCES, LENGTHS, Units, parse_units
from . import _quantities as q
from ._disk import MEGABYTE, beside, optional, read_bytes, read_text
from ._draft import Draft, Reported, written
from ._fields import MOST_POINTS, Measure, ShortForm, Table, Text, fold, pick
from ._numbers import NUMBER, readings, tidy

_LARGEST, _LARGEST_UNPACKED = 10 * MEGABYTE, 100 * MEGABYTE
_MOST_ROWS, _MOST_COLUMNS, _MOST_PROBLEMS = 20_000, 200, 10
_HEADING = re.compile(r"(.*?) ?(?:[(\[](.*)[)\]])?")
_SUMMARY = re.compile(r"(?i)((grand |sub-?)?totals?|sum|summe|mean|average|gross|Σ)( \w+)?:?")

Rows: TypeAlias = list[list[Any]]


class Source(Table):
    """A file beside the model file."""

    path: Text = Field(description="The file's path, from the model file's folder.")
    units: Text | None = Field(None, description='Its units, as "mm" or "kN mm".')
    sheet: Text | None = Field(None, description="The sheet of a workbook.")
    decimal: Text | None = Field(None, description='The decimal mark of a table: "." or ",".')
    layer: Text | None = Field(None, description="The layer of a drawing.")

    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"path": given} if isinstance(given, str) else given

    def own_units(self, model: Units) -> Units:
        if self.units is None:
            return model
        for key, names in (("length", LENGTHS), ("force", FORCES)):
            for name in names:
                if self.units in (name, name.lower(), name.upper()):
                    return Units(**{**model._asdict(), key: name})
        return parse_units("units", self.units)

    @contextmanager
    def opened(self, draft: Draft, where: str) -> Iterator[Path]:
        """The file's path. An error in reading it is recorded under its name."""
        try:
            draft.sources.append(beside(draft.folder, self.path))
            yield draft.sources[-1]
        except InputError as error:
            draft.problems.append(f"{where}.file = {written(self.path)} {error}")
            raise Reported from None


File: TypeAlias = Annotated[Source, ShortForm({"type": "string"})]


class Column(NamedTuple):
    """A column to look for: what it measures, and what else its heading may call it."""

    measure: Measure
    aliases: tuple[str, ...] = ()
    required: bool = True
    gaps: bool = False  # whether a cell may be empty, which reads as None


Form: TypeAlias = Mapping[str, Column]


def read_columns(source: Source, draft: Draft, where: str, *forms: Form) -> dict[str, list[Any]]:
    """The columns of the first form whose headings the file has, in the model's units."""
    with source.opened(draft, where) as path:
        if path.suffix.lower() in (".xlsx", ".xlsm"):
            source.require("is a workbook, which", ["path"], ["units", "sheet", "decimal"])
            rows, marks = _workbook(path, source.sheet, forms), ""
        elif path.suffix.lower() in (".xls", ".ods", ".dxf", ".dwg"):
            raise InputError("is not a kind of table that can be read; save it as CSV or XLSX.")
        else:
            source.require("is a text table, which", ["path"], ["units", "decimal"])
            rows, marks = _delimited(read_text(path, _LARGEST, draft.notes.append), forms)
        if source.decimal not in (None, ".", ","):
            raise InputError(f'has decimal = {written(source.decimal)}; give "." or ",".')
        reader = _Reader(rows, forms, source.own_units(draft.source), draft.target)
        columns = reader.read(source.decimal, strict=marks != ",")
    if unused := reader.unused():
        draft.notes.append(f"{path.name}: these columns are not used: {', '.join(unused)}.")
    faults = reader.faults
    if len(faults) > _MOST_PROBLEMS:
        faults[_MOST_PROBLEMS:] = [f"has {len(faults) - _MOST_PROBLEMS} more such problems."]
    draft.problems += [f"{where}.file = {written(source.path)} {fault}" for fault in faults]
    if faults:
        raise Reported
    return columns


class _Header(NamedTuple):
    row: int
    form: Form
    places: dict[str, tuple[int, str]]  # the position and the unit of each column


def _heading(cell: object, form: Form) -> tuple[str, str] | None:
    """The column that a cell heads, and its unit: x, x (m), x [m], x_m, "x, m" or x / m."""
    if not isinstance(cell, str) or len(cell) > 200:
        return None
    parts = _HEADING.fullmatch(tidy(cell).lstrip("# "))
    assert parts is not None
    names = {fold(name): key for key, column in form.items() for name in (key, *column.aliases)}
    if fold(parts[1]) in names:
        return names[fold(parts[1])], (parts[2] or "").strip().strip("-")
    parts = re.fullmatch(r"(.+?)[ _,/]+([^ _,/]\S*)", parts[0])
    if parts and fold(parts[1]) in names:
        try:
            q.unit_size(parts[2], form[names[fold(parts[1])]].measure.dimension)
        except InputError:
            return None
        return names[fold(parts[1])], parts[2]
    return None


def _find_header(rows: Rows, forms: Sequence[Form]) -> _Header | None:
    for i, row in enumerate(rows[:100]):
        for form in forms:
            found = [(j, h) for j, cell in enumerate(row) if (h := _heading(cell, form))]
            places = {key: (j, unit) for j, (key, unit) in found}
            if all(key in places for key, column in form.items() if column.required):
                if len(places) < len(found):
                    names = ", ".join(written(row[j]) for j, _ in found)
                    raise InputError(f"has two columns for one thing among {names}; rename one.")
                return _Header(i, form, places)
    return None


def _no_header(forms: Sequence[Form]) -> InputError:
    wanted = "; or ".join(", ".join(k for k, c in form.items() if c.required) for form in forms)
    return InputError(f"has no row of headings; put one above the numbers that names {wanted}.")


def _delimited(text: str, forms: Sequence[Form]) -> tuple[Rows, str]:
    """The rows, under the first delimiter that reveals the headings."""
    lines = text.split("\n")
    if sum(bool(line.strip(" \t,;")) for line in lines) > _MOST_ROWS:
        raise InputError(f"has too many rows; give at most {MOST_POINTS}.")
    for delimiter in ",;\t| ":
        stream = io.StringIO(text.replace("\t", " ") if delimiter == " " else text)
        try:
            rows = list(csv.reader(stream, delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"is not a table ({error}); save it as CSV.") from None
        if delimiter == " ":
            rows = [_join_units(row) for row in rows]
        if _find_header(rows, forms):
            return rows, delimiter
    raise _no_header(forms)


def _join_units(row: list[str]) -> list[str]:
    """Undo the split of "x (m)" in a table set out with spaces."""
    cells: list[str] = []
    for cell in row:
        if cells and cell[:1] in ("(", "["):
            cells[-1] += cell
        else:
            cells.append(cell)
    return cells


def _workbook(path: Path, name: str | None, forms: Sequence[Form]) -> Rows:
    openpyxl, data = optional("openpyxl", "is a workbook, which"), read_bytes(path, _LARGEST)
    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > _LARGEST_UNPACKED:
            raise InputError("is too large once unpacked; copy the table to a workbook of its own.")
        with collected([], Warning):  # about styles and extensions, which are not read
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached)
                for cached in (True, False)
            )
            sheets = {
                sheet.title: _cells(sheet, formulas[sheet.title]) for sheet in values.worksheets
            }
    except InputError:
        raise
    except Exception as error:  # openpyxl lets its parsers' own errors through
        raise InputError(f"is not a workbook ({error}); save it again as XLSX.") from None
    if name is not None:
        try:
            return sheets[pick(name, sheets)]
        except InputError as error:
            raise InputError(f"has sheet = {written(name)}, which {error}") from None
    fitting = [title for title, rows in sheets.items() if _find_header(rows, forms)]
    if len(fitting) > 1:
        raise InputError(
            f"has such a table on the sheets {', '.join(fitting)}; choose one, as in "
            f"file = {{ path = {written(path.name)}, sheet = {written(fitting[0])} }}."
        )
    return sheets[fitting[0]] if fitting else []


def _cells(values: Any, formulas: Any) -> Rows:
    """A sheet's values. A formula that was never calculated stays as its text, to be refused."""
    grids = []
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs write a wrong size
        rows = sheet.iter_rows(values_only=True)
        grids.append([list(row[:_MOST_COLUMNS]) for row in islice(rows, _MOST_ROWS)])
    return [
        [formula if value is None else value for value, formula in zip(*pair, strict=True)]
        for pair in zip(*grids, strict=True)
    ]


def _blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


class _Reader:
    """The rows below a header, turned into numbers."""

    def __init__(self, rows: Rows, forms: Sequence[Form], source: Units, target: Units) -> None:
        if (header := _find_header(rows, forms)) is None:
            raise _no_header(forms)
        self._form, self._places, self._units = header.form, header.places, (source, target)
        self._headings = rows[header.row]
        self._body = [
            (i + 1, row + [None] * (len(self._headings) - len(row)))
            for i, row in enumerate(rows)
            if i > header.row and not all(map(_blank, row)) and row != self._headings
        ]
        self._body = [(i, row) for i, row in self._body if not self._comment(row)]
        self.faults: list[str] = []
        self._take_row_of_units()
        if not 0 < len(self._body) <= MOST_POINTS:
            raise InputError(f"has {len(self._body)} rows of numbers; give 1 to {MOST_POINTS}.")

    def _comment(self, row: list[Any]) -> bool:
        # "#1" may label a point, and "#REF!" is a spreadsheet's error.
        return isinstance(row[0], str) and bool(re.match(r"\s*#+( |$)", row[0]))

    def _take_row_of_units(self) -> None:
        places = {}
        for key, (j, unit) in self._places.items() if self._body else ():
            cell, dimension = self._body[0][1][j], self._form[key].measure.dimension
            own = "" if _blank(cell) else tidy(str(cell)).strip("()[]-")
            try:
                sizes = {q.unit_size(one, dimension) for one in (own, unit) if one}
            except InputError:
                return
            if len(sizes) > 1:
                raise InputError(f"gives {key} in both {unit} and {own}; keep one of them.")
            places[key] = j, own or unit
        if any(not _blank(self._body[0][1][j]) for j, _ in places.values()):
            self._places, self._body = places, self._body[1:]

    def unused(self) -> list[str]:
        used = {j for j, _ in self._places.values()}
        return [written(h) for j, h in enumerate(self._headings) if j not in used and not _blank(h)]

    def _decimal(self) -> str | None:
        """The decimal mark, if some number settles it."""
        seen: dict[str, str] = {}
        for i, row in self._body:
            for j, _ in self._places.values():
                digits = NUMBER.search(tidy(row[j])) if isinstance(row[j], str) else None
                if digits and len(marks := list(readings(digits[0]))) == 1:
                    seen.setdefault(marks[0], f"{written(row[j])} in row {i}")
        if len(seen) > 1:
            raise InputError(
                f"mixes decimal points ({seen['.']}) and commas ({seen[',']}); use one of them."
            )
        return next(iter(seen), None)

    def read(self, decimal: str | None, strict: bool) -> dict[str, list[Any]]:
        decimal = decimal or self._decimal()
        columns: dict[str, list[Any]] = {key: [] for key in self._places}
        for i, row in self._body:
            loose = [
                cell
                for j, cell in enumerate(row)
                if (j >= len(self._headings) or _blank(self._headings[j]))
                and j > min(place for place, _ in self._places.values())
                and not _blank(cell)
                and NUMBER.match(tidy(str(cell)).lstrip("+-"))
            ]
            if any(isinstance(cell, str) and _SUMMARY.fullmatch(tidy(cell)) for cell in row):
                self.faults.append(f"row {i} sums up the others; remove it.")
                continue
            if loose:
                self.faults.append(
                    f"row {i} has {written(loose[0])} under no heading; give its column one or, "
                    "if a decimal comma split a number, separate the columns with semicolons."
                )
                continue
            for key, (j, unit) in self._places.items():
                try:
                    columns[key].append(self._cell(row[j], self._form[key], unit, decimal, strict))
                except InputError as error:
                    value = "" if _blank(row[j]) else f" = {written(row[j])}"
                    self.faults.append(f"row {i}: {self._headings[j]}{value} {error}")
        return columns

    def _cell(self, cell: Any, column: Column, unit: str, decimal: str | None, strict: bool) -> Any:
        if _blank(cell) or (column.gaps and isinstance(cell, str) and tidy(cell) in ("-", "—")):
            if column.gaps:
                return None
            raise InputError("is empty; give a number, or remove the row.")
        if isinstance(cell, str):
            if cell.startswith("="):
                raise InputError("is a formula with no result; save it from a spreadsheet program.")
            cell = q.split(cell, decimal, strict)
            cell = cell._replace(unit=cell.unit or unit)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            cell = q.Quantity(float(cell), unit)
        return column.measure.one(cell, *self._units)


def left_to_right(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """Columns by x, turned round if they were listed from the right."""
    x = columns["x"]
    if len(x) > MOST_POINTS:
        raise InputError(f"x has {len(x)} points; give at most {MOST_POINTS}.")
    if x and x[0] > x[-1]:
        return {key: values[::-1] for key, values in columns.items()}
    return columns
