"""The JSON form of a result. JSON has no infinity or NaN, so null stands for them."""

import json
import math
from dataclasses import asdict
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrangement import Arrangement
from .._engine import ALL_EFFECTS, SUPPORT_EFFECTS
from .._errors import InputError
from .._limits import RESULT_FILE
from .._units import parse_units
from ._disk import PathLike, read_text
from ._draft import written
from ._record import Check, Record, StoredExtremes

if TYPE_CHECKING:
    from .. import Rating, WorstBuckling
    from ._result import Result

VERSION = 1

_CASE = ("combination", "factors", "traffic", "position", "reverse", "spacings", "axles", "patches")


def release() -> str:
    try:
        return metadata.version("thrustline")
    except metadata.PackageNotFoundError:
        return "unknown"


def case_of(arrangement: Arrangement | None) -> dict[str, Any] | None:
    if arrangement is None:
        return None
    fields = {key: getattr(arrangement, key) for key in _CASE}
    return {"description": str(arrangement), **plain(fields)}


def buckling_of(found: "WorstBuckling") -> dict[str, Any]:
    case = case_of(found.arrangement)
    return {"factor": found.factor, "thrust": found.thrust, "kind": found.kind, "case": case}


def _rating_of(found: "Rating") -> dict[str, Any]:
    case = case_of(found.arrangement)
    return {"factor": found.factor, "limit": found.limit, "x": found.x, "case": case}


def record_of(result: "Result") -> Record:
    envelope, model = result.envelope, result.model
    # Many extremes share a case, which is stored once.
    cases = [case_of(arrangement) or {} for arrangement in envelope.arrangements]
    numbers: dict[str, int] = {}
    index = np.array([numbers.setdefault(repr(case), len(numbers)) for case in cases], np.int64)
    effects = {}
    for name in envelope.effects:
        one = envelope[name]
        high, low = (
            index[at] if np.ndim(at) else int(index[at]) for at in (one.argmax, one.argmin)
        )
        effects[name] = StoredExtremes(one.max, one.min, high, low)
    return Record(
        release(),
        model.title,
        model.units,
        model.theory,
        envelope.x,
        effects,
        tuple(dict(zip(index, cases, strict=True)).values()),
        result.checks,
        buckling_of(result.buckling) if result.buckling else None,
        _rating_of(result.rating) if result.rating else None,
        result.warnings,
    )


def plain(value: Any) -> Any:
    """Only what JSON can hold."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def json_text(content: dict[str, Any]) -> str:
    """One object, with the format's version first and each key on a line of its own."""
    lines = (
        f"  {json.dumps(key)}: {json.dumps(plain(value), allow_nan=False)}"
        for key, value in {"format": VERSION, **content}.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def to_json(record: Record) -> str:
    effects = {
        name: {"unit": record.unit(name), **extremes._asdict()}
        for name, extremes in record.effects.items()
    }
    return json_text(
        {
            **{key: getattr(record, key) for key in ("version", "title", "units", "theory")},
            "passed": record.passed,
            "checks": [{**asdict(one), "unit": record.unit(one.name)} for one in record.checks],
            "warnings": record.warnings,
            "buckling": record.buckling,
            "rating": record.rating,
            "x": record.x,
            **effects,
            "cases": record.cases,
        }
    )


def load_result(path: PathLike) -> Record:
    """Read a result that was stored as JSON."""
    try:
        data = json.loads(read_text(Path(path), RESULT_FILE, lambda _: None))
        if data["format"] != VERSION:
            raise InputError(
                f"has format = {written(data['format'])}, and this release reads {VERSION}; use "
                "a later thrustline."
            )
        return _from_json(data)
    except InputError as error:
        raise InputError(f"{path} {error}") from None
    except (KeyError, TypeError, ValueError, OverflowError, RecursionError) as error:
        fault = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(
            f"{path} is not a stored result ({fault}); give a file from thrustline run --json."
        ) from None


def _endless(table: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {**table, **{key: math.inf if table[key] is None else float(table[key]) for key in keys}}


def _from_json(data: dict[str, Any]) -> Record:
    x, cases = np.array(data["x"], float), tuple(map(dict, data["cases"]))
    if x.ndim != 1 or not np.isfinite(x).all() or not all("description" in c for c in cases):
        raise ValueError("x or cases is damaged")
    effects = {}
    for name in (key for key in data if key in ALL_EFFECTS):
        values = np.array([data[name]["max"], data[name]["min"]], float)
        which = np.array([data[name]["argmax"], data[name]["argmin"]], np.int64)
        shape = (2,) if name in SUPPORT_EFFECTS else (2, len(x))
        if {values.shape, which.shape} != {shape} or which.min() < 0 or which.max() >= len(cases):
            raise ValueError(f"{name} does not match x and cases")
        rows = [*values, *which]
        effects[name] = StoredExtremes(*(row if row.ndim else row.item() for row in rows))
    checks = [_endless(one, "value", "utilisation") for one in data["checks"]]
    buckling = data["buckling"] and _endless(data["buckling"], "factor")
    if buckling and buckling["thrust"] is None:
        buckling["thrust"] = math.nan
    return Record(
        data["version"],
        data["title"],
        str(parse_units("has units", data["units"])),
        data["theory"],
        x,
        effects,
        cases,
        tuple(Check(**{key: one[key] for key in Check.__dataclass_fields__}) for one in checks),
        buckling,
        data["rating"] and _endless(data["rating"], "factor"),
        tuple(data["warnings"]),
    )
