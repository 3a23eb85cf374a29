"""The ``[[combinations]]`` tables."""

from dataclasses import asdict
from typing import Annotated, Any

from pydantic import Field

from .. import _limits as limits
from .._combinations import TRAFFIC, Combination, alternatives
from .._errors import InputError
from . import _fields as f
from ._draft import Draft, Part, Reported
from ._model import Model
from ._quantities import RATIO

_MOST_FAULTS = 20


class CombinationTable(f.Table):
    """Factors on the groups of loads."""

    name: f.Text = Field(description="What results call it.")
    factors: dict[str, Annotated[float | list[float], f.Measure(RATIO, "0+", many=True)]] = Field(
        description='A factor, or [lower, upper], for each name among the loads and for "traffic".'
    )


def _factors(table: CombinationTable, draft: Draft, where: str) -> dict[str, Any]:
    """The factors under the names of the groups, as the loads spell them."""
    names = [item.name for item in draft.values.get("permanent", ())]
    names += [TRAFFIC] * bool(draft.values.get("traffic"))
    factors, faults, meant = {}, list[str](), set()
    for key, factor in table.factors.items():
        if len(faults) > _MOST_FAULTS:
            break
        try:
            if (name := f.pick(key, names)) in factors:
                raise InputError(f'repeats "{name}"; keep one of them.')
            factors[name] = factor
        except InputError as error:
            faults.append(f'{where}.factors."{key}" {error}')
            meant.add(f.nearest(key, names))
    faults += [
        f'{where}.factors."{name}" is missing; give a factor, or 0 if it does not act.'
        for name in names
        if name not in factors and name not in meant
    ]
    if faults:
        draft.problems += faults[:_MOST_FAULTS]
        raise Reported
    return factors


def _read_combinations(value: Any, draft: Draft) -> None:
    combinations = draft.values.setdefault("combinations", [])
    for where, item in draft.entries(value, "combinations", limits.COMBINATIONS):
        with draft.at(where):
            table: CombinationTable = draft.check(CombinationTable, item, where)
            if not draft.spoilt & {"loads", "traffic"}:
                combinations.append(Combination(table.name, _factors(table, draft, where)))
    if combinations:
        permanent = draft.values.get("permanent", ())
        alternatives(permanent, combinations, bool(draft.values.get("traffic")))


def _write_combinations(model: Model) -> list[dict[str, Any]] | None:
    return [asdict(combination) for combination in model.combinations or ()] or None


COMBINATIONS = Part(
    "combinations",
    list[CombinationTable],
    "Factors on the loads. Without any, every factor is 1.",
    _read_combinations,
    _write_combinations,
)
