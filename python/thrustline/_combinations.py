"""Named loads and their factors. Loads are factored and then solved; results are never added."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, product
from typing import NamedTuple, TypeAlias

import numpy as np

from . import _checks as check
from ._checks import show
from ._errors import InputError
from ._limits import COMBINATIONS, FACTORED_LOADS, GROUPS, LOAD_SETS
from ._load_base import Load
from ._problem import check_loads

TRAFFIC, UNNAMED = "traffic", "permanent"


@dataclass(frozen=True, init=False)
class Group:
    """Loads that share a name, and so a factor."""

    name: str
    loads: tuple[Load, ...]

    def __init__(self, name: str, loads: Load | Iterable[Load]) -> None:
        checked = check_loads(f"Group {name!r} loads", loads)
        check.settle(self, name=check.name("Group.name", name), loads=checked)


@dataclass(frozen=True, init=False)
class Either:
    """Groups of which one acts at a time, such as warm or cold. An empty group means neither."""

    name: str
    options: tuple[Group, ...]

    def __init__(self, name: str, options: Iterable[Group]) -> None:
        groups = tuple(options) if np.iterable(options) else ()
        if not groups or not all(isinstance(group, Group) for group in groups):
            raise InputError(f"Either.options = {show(options)} must be a list of Group.")
        _require_distinct(f"Either {name!r}", [group.name for group in groups])
        check.settle(self, name=check.name("Either.name", name), options=groups)


@dataclass(frozen=True)
class Combination:
    """A factor for each `Group` and `Either` by name, and one for ``"traffic"``.

    A factor may be a pair, (lower, upper): both are tried. Loads in no group are called
    ``"permanent"``. Nothing may be left out: give 0 for what does not act.
    """

    name: str
    factors: Mapping[str, float | Sequence[float]]

    def __post_init__(self) -> None:
        check.name("Combination.name", self.name)
        field = f"Combination {self.name!r} factors"
        if not isinstance(self.factors, Mapping):
            raise InputError(f"{field} = {show(self.factors)} must be a dict of names to factors.")
        factors: dict[str, float | tuple[float, ...]] = {}
        for key, given in self.factors.items():
            values = check.finite(f"{field}[{key!r}]", given)
            if values.shape not in ((), (2,)) or values.min() < 0:
                raise InputError(
                    f"{field}[{key!r}] = {show(given)} cannot be used; give a factor of zero or "
                    "more, or a pair (lower, upper)."
                )
            factors[key] = tuple(values.tolist()) if values.ndim else float(values)
        check.settle(self, factors=factors)


Permanent: TypeAlias = Load | Group | Either | Iterable[Load | Group | Either]
_Choices: TypeAlias = list[list[tuple[Group, float]]]  # one of each inner list acts, so factored


class Variant(NamedTuple):
    """One choice of factors and options."""

    combination: str | None
    factors: dict[str, float]  # by the name of each group that acts, and of the traffic
    loads: tuple[Load, ...]


def _require_distinct(field: str, names: Sequence[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{field} uses the name {name!r} twice; give each its own.")


def _named(permanent: Permanent) -> list[Either]:
    items = list(permanent) if isinstance(permanent, Iterable) else [permanent]
    loose = check_loads("permanent", [i for i in items if not isinstance(i, Group | Either)])
    named: list[Group | Either] = [Group(UNNAMED, loose)] if loose else []
    named += [item for item in items if isinstance(item, Group | Either)]
    options = [g.name for item in named if isinstance(item, Either) for g in item.options]
    GROUPS.require("permanent", len(options) + sum(isinstance(item, Group) for item in named))
    _require_distinct("permanent", [TRAFFIC, *(item.name for item in named), *options])
    return [item if isinstance(item, Either) else Either(item.name, [item]) for item in named]


def variants(
    permanent: Permanent, combinations: Combination | Iterable[Combination] | None, traffic: bool
) -> list[Variant]:
    """Every set of factored loads that the combinations allow; without any, all factors are 1."""
    result = []
    for name, choices in alternatives(permanent, combinations, traffic):
        factored = [
            [(group.name, by, _factored(group, by)) for group, by in options] for options in choices
        ]
        result += [
            Variant(
                name,
                {group: by for group, by, _ in picks if by},
                tuple(chain.from_iterable(loads for _, _, loads in picks)),
            )
            for picks in product(*factored)
        ]
    return result


def _factored(group: Group, by: float) -> Sequence[Load]:
    return group.loads if by == 1 else [load.scaled(by) for load in group.loads if by]


def alternatives(
    permanent: Permanent, combinations: Combination | Iterable[Combination] | None, traffic: bool
) -> list[tuple[str | None, _Choices]]:
    """Each combination's name and choices, checked and counted before they are multiplied out."""
    named = _named(permanent) + [Either(TRAFFIC, [Group(TRAFFIC, ())])] * traffic
    # The span makes no difference to the count.
    sizes = {
        group.name: sum(len(load._actions(1.0)) for load in group.loads)
        for item in named
        for group in item.options
    }
    found, sets, loads = [], 0, 0
    for name, factors in _factors(combinations, [item.name for item in named]):
        choices = [
            [
                (group, by)
                for by in dict.fromkeys(np.atleast_1d(factors[item.name]).tolist())
                for group in item.options[: None if by else 1]
            ]
            for item in named
        ]
        count = math.prod(map(len, choices))
        field = "permanent" if name is None else f"The list of combinations as far as {name!r}"
        LOAD_SETS.require(field, sets := sets + count)
        loads += sum(sizes[g.name] * count // len(one) for one in choices for g, by in one if by)
        FACTORED_LOADS.require(field, loads)
        found.append((name, choices))
    return found


def _factors(
    combinations: Combination | Iterable[Combination] | None, names: list[str]
) -> list[tuple[str | None, Mapping[str, float | Sequence[float]]]]:
    known = dict.fromkeys(names, 1.0)
    if combinations is None:
        return [(None, known)]
    given = list(combinations) if isinstance(combinations, Iterable) else [combinations]
    if not given or not all(isinstance(one, Combination) for one in given):
        raise InputError(f"combinations = {show(combinations)} must be a list of Combination.")
    COMBINATIONS.require("combinations", len(given))
    _require_distinct("combinations", [one.name for one in given])
    for one in given:
        if unknown := [key for key in one.factors if key not in known]:
            check.choice(f"Combination {one.name!r} factors key", unknown[0], names)
        if missing := [name for name in names if name not in one.factors]:
            raise InputError(
                f"Combination {one.name!r} has no factor for {missing[0]!r}; give one, or 0 if "
                "it does not act."
            )
    return [(one.name, one.factors) for one in given]
