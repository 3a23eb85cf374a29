"""Analyse a model: its envelope, its checks, its buckling factor and its rating."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrangement import Arrangement
from .._checks import Floats, Indices, show
from .._collect import collected
from .._deck import Columns
from .._errors import AccuracyWarning, InputError
from .._native import solve
from .._rating import Rating, rate
from .._section_rib import SectionRib
from .._solution import Solution
from .._worst_case import WorstBuckling, WorstCase, worst_buckling, worst_case
from ._model import Model, groups
from ._record import Check, Record, StoredExtremes, leftmost_peak, unit_of
from ._store import plain, release

_NEAR = 1e-4  # of the span
_CASE = ("combination", "factors", "traffic", "position", "reverse", "spacings", "axles", "patches")


@dataclass(frozen=True, eq=False)
class Result:
    """Everything that a model asks for, in the model's units.

    Attributes:
        model: What was analysed.
        envelope: The extremes, and the arrangements that cause them.
        checks: One for each allowable stress, and for the buckling factor and the rating.
        buckling: The lowest buckling factor, if it was asked for.
        rating: The load rating, if it was asked for.
        warnings: The model's notes, and every warning that the analysis gave.
    """

    model: Model
    envelope: WorstCase
    checks: tuple[Check, ...]
    buckling: WorstBuckling | None
    rating: Rating | None
    warnings: tuple[str, ...]

    @property
    def units(self) -> str:
        """The force and the length in which every number is."""
        return self.model.units

    @property
    def passed(self) -> bool | None:
        """Whether every check passes; None if the model asks for none."""
        return all(check.passed for check in self.checks) if self.checks else None

    def unit(self, effect: str) -> str:
        """The unit of an effect, such as ``"kN m"``."""
        return unit_of(effect, self.units)

    def permanent_state(self) -> Solution:
        """The arch under `Model.loads` alone."""
        m = self.model
        return solve(
            m.arch, m.loads, theory=m.theory, rib_shortening=m.rib_shortening, check_accuracy=False
        )

    def record(self) -> Record:
        """The numbers alone, as they are stored."""
        envelope, model = self.envelope, self.model
        cases, index = _distinct(envelope)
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
            cases,
            self.checks,
            buckling_of(self.buckling) if self.buckling else None,
            _rating_of(self.rating) if self.rating else None,
            self.warnings,
        )

    def __repr__(self) -> str:
        return f"<Result theory={self.model.theory!r} units={self.units!r} passed={self.passed}>"


def _distinct(envelope: WorstCase) -> tuple[tuple[dict[str, Any], ...], Indices]:
    """Each governing case once, and which of them each of the arrangements is."""
    numbers: dict[str, tuple[int, dict[str, Any]]] = {}
    index = []
    for arrangement in envelope._on_deck():
        if (key := repr([getattr(arrangement, name) for name in _CASE])) not in numbers:
            numbers[key] = len(numbers), _case_of(arrangement) or {}
        index.append(numbers[key][0])
    return tuple(case for _, case in numbers.values()), np.array(index, np.int64)


def _case_of(arrangement: Arrangement | None) -> dict[str, Any] | None:
    if arrangement is None:
        return None
    fields = {key: getattr(arrangement, key) for key in _CASE}
    return {"description": str(arrangement), **plain(fields)}


def buckling_of(found: WorstBuckling) -> dict[str, Any]:
    case = _case_of(found.arrangement)
    return {"factor": found.factor, "thrust": found.thrust, "kind": found.kind, "case": case}


def _rating_of(found: Rating) -> dict[str, Any]:
    case = _case_of(found.arrangement)
    return {"factor": found.factor, "limit": found.limit, "x": found.x, "case": case}


def analyse(
    model: Model,
    *,
    buckling: bool = False,
    threads: int | None = None,
    progress: Callable[[str], object] | None = None,
) -> Result:
    """Do everything that a model asks for. Warnings are kept in the result, not issued.

    Args:
        model: The model.
        buckling: Whether to find the buckling factor even if the model requires none.
        threads: The most to use.
        progress: Called with the name of each stage as it begins.

    Raises:
        InstabilityError: Some arrangement of the loads buckles the arch.
        SectionError: Some arrangement is more than a section can carry at any stress.
    """
    if not isinstance(model, Model):
        raise InputError(f"model = {show(model)} is not a Model; use load(path) first.")
    begin, messages = progress or str, list(model.notes)
    x, effects = model.stations, model.effects
    if effects is not None and model.allowable is not None:
        effects = [*effects, "concrete", "steel"]
    lowest = rating = None
    with collected(messages, AccuracyWarning):
        begin("Searching for the worst loads")
        envelope = worst_case(**search_arguments(model, threads), stations=x, effects=effects)
        if buckling or model.buckling_factor is not None:
            begin("Searching for the lowest buckling factor")
            lowest = lowest_buckling(model, threads)
        if model.rating:
            begin("Rating")
            rating = rate(**search_arguments(model, threads), allowable=model.allowable, stations=x)
    if not model.traffic and model.deck is not None:
        messages.append("There is no traffic, so the deck carries only loads marked on_deck.")
    if not model.traffic and not model.permanent:
        messages.append("The model has no loads and no traffic.")
    if model.allowable is not None:
        messages += _unchecked(model, envelope.x)
    checks = list(_stress_checks(model, envelope))
    if lowest is not None and (least := model.buckling_factor) is not None:
        checks.append(_factor_check("buckling", lowest.factor, least, None, lowest.arrangement))
    if rating is not None:
        checks.append(_factor_check("rating", rating.factor, 1.0, rating.x, rating.arrangement))
    return Result(model, envelope, tuple(checks), lowest, rating, tuple(messages))


def lowest_buckling(model: Model, threads: int | None = None) -> WorstBuckling:
    """The lowest buckling factor that the model's loads can give."""
    return worst_buckling(**search_arguments(model, threads), hold_permanent=model.hold_permanent)


def search_arguments(model: Model, threads: int | None) -> dict[str, Any]:
    """What every search takes from a model."""
    return {
        "arch": model.arch,
        "permanent": model.permanent,
        "traffic": list(model.traffic) or None,
        "theory": model.theory,
        "combinations": model.combinations,
        "deck": model.deck,
        "threads": threads,
        "rib_shortening": model.rib_shortening,
    }


def _unchecked(model: Model, x: Floats) -> Iterator[str]:
    """Stresses are checked at the stations alone, which may miss the places where they peak."""
    arch, rib = model.arch, model.arch.rib
    loads = (load for group in groups(model.permanent) for load in group.loads)
    actions = (action for load in loads for action in load._actions(arch.span))
    given = np.array(rib.x if isinstance(rib, SectionRib) and rib.x is not None else [])
    for name, places in (
        ("a springing", [0, arch.span]),
        ("a column", model.deck.x if isinstance(model.deck, Columns) else []),
        ("a point load", [a.start - a.offset for a in actions if a.kind in ("point", "couple")]),
        ("a step in the rib", given[1:][np.diff(given) == 0]),
    ):
        at = np.unique(np.array(places, float))
        at = at[(at >= 0) & (at <= arch.span)]
        low, high = (np.searchsorted(np.sort(x), at + d * arch.span) for d in (-_NEAR, _NEAR))
        if len(missed := at[low == high]):
            listed = ", ".join(f"{one:.6g}" for one in missed[:5]) + ", ..." * (len(missed) > 5)
            yield (
                f"Stresses are checked only at the stations, and none is at {name} (x = {listed}), "
                "where they may peak; list such x in stations."
            )
            return


def _stress_checks(model: Model, envelope: WorstCase) -> Iterator[Check]:
    if model.allowable is None:
        return
    concrete, steel = envelope.concrete, envelope.steel
    for name, values, cases in (
        ("concrete", concrete.max, concrete.argmax),
        ("steel_tension", -steel.min, steel.argmin),
        ("steel_compression", steel.max, steel.argmax),
    ):
        if (limit := getattr(model.allowable, name)) is not None:
            j = leftmost_peak(values)
            value, x = max(float(values.max()), 0.0) + 0.0, float(envelope.x[j])
            case = str(envelope.arrangements[cases[j]])
            yield Check(name, value, limit, value / limit, value <= limit, x, case)


def _factor_check(
    name: str, factor: float, least: float, x: float | None, case: Arrangement | None
) -> Check:
    usage = least / factor if factor else math.inf
    return Check(name, factor, least, usage, factor >= least, x, str(case or ""))
