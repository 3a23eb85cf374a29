"""Values as a line of CSV, from which each comes back with its type and every bit."""

import re
from collections.abc import Iterable

from ._table import Value

_INTEGER = re.compile(r"-?[0-9]{1,4000}")
_FLOAT = re.compile(r"-?(?:[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?|inf)|nan")
_WORDS: dict[str, Value] = {"": None, "True": True, "False": False, "TRUE": True, "FALSE": False}
# What a spreadsheet or pandas would take for something other than text, though a letter starts it.
_NOT_TEXT = re.compile(
    r"(?i)true|false|nan|inf(inity)?|n/?a|none|null"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/., ]*\d[-/., \d]*"
)
_CELL = re.compile(r'(?:^|,)(?:"((?:[^"]++|"")*+)"|([^,]*))')
_ESCAPE = re.compile(r"\\(?:[\\nrt]|x[0-9a-f]{2}|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")


def to_line(values: Iterable[Value]) -> str:
    """One line, with its end."""
    return ",".join(map(_cell, values)) + "\n"


def from_line(line: str) -> list[Value]:
    """The values of a line without its end."""
    return [_value(quoted.replace('""', '"') or bare) for quoted, bare in _CELL.findall(line)]


def _cell(value: Value) -> str:
    if not isinstance(value, str):
        return "" if value is None else repr(value)
    if not (value[:1].isalpha() and value.isprintable()) or _NOT_TEXT.fullmatch(value.rstrip()):
        # An apostrophe keeps a spreadsheet from running it as a formula or reading a number.
        value = "'" + "".join(c if c.isprintable() and c != "\\" else ascii(c)[1:-1] for c in value)
    return '"' + value.replace('"', '""') + '"' if re.search('[",;]', value) else value


def _value(cell: str) -> Value:
    if cell.startswith("'"):
        return _ESCAPE.sub(lambda found: found[0].encode().decode("unicode_escape"), cell[1:])
    if _INTEGER.fullmatch(cell):
        return int(cell)
    return float(cell) if _FLOAT.fullmatch(cell) else _WORDS.get(cell, cell)
