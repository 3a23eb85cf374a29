"""The load models of codes of practice, in the caller's units.

Each function takes the `units` of your model, such as ``"kN m"``, and the `share` of the load that
the rib carries. It returns alternatives, of which `worst_case` takes the worst. Loads are
unfactored, and for one lane or track unless the function says otherwise.

The figures are second-hand, and your code of practice governs: docs/load-models.md says what was
not confirmed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from . import _checks as check
from ._checks import Floats, show
from ._engine import STATION_EFFECTS, STRESS_EFFECTS, SUPPORT_EFFECTS
from ._errors import InputError
from ._limits import AXLES
from ._traffic import Traffic, Vehicle
from ._units import Units, parse_units

__all__ = [
    "MODELS",
    "cl625",
    "cooper_e80",
    "hb",
    "hl93",
    "hs20",
    "irc_70r",
    "irc_class_a",
    "jtg_d60",
    "lm1",
    "lm2",
    "lm71",
    "m1600",
    "s1600",
    "sw0",
    "sw2",
]

_SI, _US = Units("kN", "m"), Units("kip", "ft")
_Spacings = Sequence[float | tuple[float, float]]

# Where a code has a heavier load "for shear", every force takes it; bending takes the lighter.
_FORCES = ("axial", "shear", *SUPPORT_EFFECTS)
_BENDING = tuple(effect for effect in STATION_EFFECTS + STRESS_EFFECTS if effect not in _FORCES)


@dataclass(frozen=True)
class _Code:
    """Turns a code's own figures into the caller's."""

    force: float
    length: float
    share: float

    @classmethod
    def of(cls, source: Units, units: str, share: float) -> "_Code":
        target = parse_units("units", units)
        force = source.size(force=1) / target.size(force=1)
        length = source.size(length=1) / target.size(length=1)
        return cls(force, length, check.not_negative("share", share))

    def traffic(
        self,
        name: str,
        weights: Sequence[float] = (),
        spacings: _Spacings = (),
        *,
        lane: float = 0.0,
        trails: Sequence[tuple[float, float, float]] = (),
        impact: float = 0.0,
        lane_impact: bool = True,
        drop_relieving: bool = False,
        clearance: float | None = None,
        effects: Sequence[str] | None = None,
    ) -> Traffic:
        impact = check.not_negative("impact", impact)
        if impact > 2:
            raise InputError(f"impact = {show(impact)} is a fraction; give 0.33 for 33%.")
        intensity = self.force / self.length
        vehicle = Vehicle(
            [self.force * weight for weight in weights],
            [np.multiply(self.length, spacing).tolist() for spacing in spacings],
            trails=[(intensity * q, self.length * a, self.length * b) for q, a, b in trails],
            drop_relieving=drop_relieving,
        )
        return Traffic(
            vehicle,
            intensity * lane * (1 + impact * lane_impact),
            impact=impact,
            share=self.share,
            clearance=None if clearance is None else self.length * clearance,
            effects=effects,
            name=name,
        )


def _named(name: str, impact: float) -> str:
    """Where the dynamic allowance is the caller's to give, results say if there is none."""
    return name if check.not_negative("impact", impact) else f"{name} (static)"


def hl93(
    units: str, *, share: float = 1.0, impact: float = 0.33, figures: str = "US"
) -> list[Traffic]:
    """AASHTO LRFD HL-93: the truck or the tandem, with the lane load.

    `impact` acts on the vehicle only. `figures` is ``"US"`` (8, 32, 32 kip) or ``"SI"`` (35, 145,
    145 kN), whatever the `units`.
    """
    us = check.choice("figures", figures, ["US", "SI"]) == "US"
    code = _Code.of(_US if us else _SI, units, share)
    vehicles: list[tuple[str, Sequence[float], _Spacings]] = [
        ("truck", (8, 32, 32), (14, (14, 30)))
        if us
        else ("truck", (35, 145, 145), (4.3, (4.3, 9))),
        ("tandem", (25, 25), (4,)) if us else ("tandem", (110, 110), (1.2,)),
    ]
    return [
        code.traffic(
            f"HL-93 {name}",
            weights,
            spacings,
            lane=0.64 if us else 9.3,
            impact=impact,
            lane_impact=False,
            drop_relieving=True,
        )
        for name, weights, spacings in vehicles
    ]


def hs20(units: str, *, share: float = 1.0, impact: float = 0.3) -> list[Traffic]:
    """AASHTO HS20-44: the truck, or the lane load with one concentrated load.

    `impact` acts on all of it. The default is the cap on 50 / (L + 125), with L in feet.
    """
    code = _Code.of(_US, units, share)
    return [
        code.traffic("HS20-44 truck", (8, 32, 32), (14, (14, 30)), impact=impact),
        code.traffic("HS20-44 lane for moment", (18,), lane=0.64, impact=impact, effects=_BENDING),
        code.traffic("HS20-44 lane for shear", (26,), lane=0.64, impact=impact, effects=_FORCES),
    ]


def lm1(
    units: str,
    *,
    width: float,
    share: float = 1.0,
    alpha_axles: float | Sequence[float] = 1.0,
    alpha_lanes: float | Sequence[float] = 1.0,
) -> list[Traffic]:
    """EN 1991-2 Load Model 1, for the whole carriageway, with the tandems abreast.

    Args:
        units: The units of your model.
        width: The carriageway's width between kerbs, in those units.
        share: The part of the whole carriageway's load that the rib carries.
        alpha_axles: α_Q: one factor, or one for each of lanes 1, 2 and 3.
        alpha_lanes: α_q: one factor, or one each for lane 1, the other lanes and what remains.
    """
    code = _Code.of(_SI, units, share)
    metres = check.positive("width", width) / code.length
    # To the millimetre, so that 9 m written in feet still holds three lanes.
    rounded = round(metres, 3)
    if not 3 <= rounded <= 100:
        raise InputError(
            f"width = {show(width)} is {show(metres)} m; give the width of a carriageway, from "
            "3 m to 100 m, in your own units."
        )
    lanes, each = (2, metres / 2) if 5.4 <= rounded < 6 else (int(rounded // 3), 3.0)
    axle = float(_three("alpha_axles", alpha_axles)[:lanes] @ [300, 200, 100][:lanes])
    strips = [9 * each, 2.5 * each * (lanes - 1), 2.5 * max(metres - each * lanes, 0.0)]
    lane = float(_three("alpha_lanes", alpha_lanes) @ strips)
    return [code.traffic("LM1", (axle, axle), (1.2,), lane=lane)]


def _three(field: str, value: object) -> Floats:
    factors = check.finite(field, value)
    if factors.shape not in ((), (3,)) or factors.min() < 0:
        raise InputError(
            f"{field} = {show(value)} cannot be used; give one factor or three, each zero or more."
        )
    return np.broadcast_to(factors, 3)


def lm2(units: str, *, share: float = 1.0, beta: float = 1.0) -> list[Traffic]:
    """EN 1991-2 Load Model 2: one axle, times the adjustment factor `beta`."""
    return [_Code.of(_SI, units, share).traffic("LM2", (400 * check.positive("beta", beta),))]


def lm71(
    units: str, *, share: float = 1.0, alpha: float = 1.0, impact: float = 0.0
) -> list[Traffic]:
    """EN 1991-2 Load Model 71, times the classification factor `alpha`. `impact` is Φ − 1."""
    by = check.positive("alpha", alpha)
    train = _Code.of(_SI, units, share).traffic(
        _named("LM71", impact),
        4 * (250 * by,),
        3 * (1.6,),
        lane=80 * by,
        impact=impact,
        drop_relieving=True,
        clearance=0.8,
    )
    return [train]


def sw0(
    units: str, *, share: float = 1.0, alpha: float = 1.0, impact: float = 0.0
) -> list[Traffic]:
    """EN 1991-2 SW/0, times the classification factor `alpha`. `impact` is Φ − 1."""
    q = 133 * check.positive("alpha", alpha)
    code, trails = _Code.of(_SI, units, share), [(q, 0.0, 15.0), (q, 20.3, 35.3)]
    return [code.traffic(_named("SW/0", impact), trails=trails, impact=impact)]


def sw2(units: str, *, share: float = 1.0, impact: float = 0.0) -> list[Traffic]:
    """EN 1991-2 SW/2. `impact` is Φ − 1."""
    code, trails = _Code.of(_SI, units, share), [(150, 0, 25), (150, 32, 57)]
    return [code.traffic(_named("SW/2", impact), trails=trails, impact=impact)]


def cooper_e80(units: str, *, share: float = 1.0, impact: float = 0.0) -> list[Traffic]:
    """Cooper E80 for one track: two engines and their train. Scale `share` for other series."""
    weights, spacings = (40, 80, 80, 80, 80, 52, 52, 52, 52), (8, 5, 5, 5, 9, 5, 6, 5)
    train = _Code.of(_US, units, share).traffic(
        _named("Cooper E80", impact),
        2 * weights,
        (*spacings, 8, *spacings),
        trails=[(8, 2 * sum(spacings) + 8 + 5, math.inf)],
        impact=impact,
    )
    return [train]


def m1600(units: str, *, share: float = 1.0, impact: float = 0.35) -> list[Traffic]:
    """AS 5100.2 M1600, moving traffic. `impact` acts on the lane load too."""
    code = _Code.of(_SI, units, share)
    return [code.traffic("M1600", 12 * (120,), _TRIPLES, lane=6, impact=impact)]


def s1600(units: str, *, share: float = 1.0) -> list[Traffic]:
    """AS 5100.2 S1600, stationary traffic."""
    return [_Code.of(_SI, units, share).traffic("S1600", 12 * (80,), _TRIPLES, lane=24)]


_TRIPLES = (1.25, 1.25, 3.75, 1.25, 1.25, (6.25, math.inf), 1.25, 1.25, 5.0, 1.25, 1.25)


def cl625(units: str, *, share: float = 1.0, impact: float | None = None) -> list[Traffic]:
    """CSA S6 CL-625: the truck, or 80% of it with the lane load and no impact.

    By default the truck's impact depends on which axles act: 0.40 for one, 0.30 for two or for
    the first three, and otherwise 0.25. A number given as `impact` replaces all three.
    """
    code = _Code.of(_SI, units, share)
    weights, behind = np.array([50, 125, 125, 175, 150]), np.array([0, 3.6, 4.8, 11.4, 18.0])

    def axles(
        name: str, which: Sequence[int], impact: float, by: float = 1.0, lane: float = 0.0
    ) -> Traffic:
        at = np.array(which) - 1
        return code.traffic(
            f"CL-625 {name}",
            (by * weights[at]).tolist(),
            np.diff(behind[at]).round(9).tolist(),
            lane=lane,
            impact=impact,
            drop_relieving=True,
        )

    every = range(1, 6)
    whole = [
        axles("truck", every, 0.25 if impact is None else impact),
        axles("lane", every, 0.0, by=0.8, lane=9),
    ]
    if impact is not None:
        return whole
    # Pairs within the first three arise from dropping axles; the heaviest axle covers the rest.
    pairs = [(i, j) for i, j in product(every, (4, 5)) if i < j]
    return [
        *whole,
        axles("axles 1 to 3", (1, 2, 3), 0.3),
        *(axles(f"axles {i} and {j}", (i, j), 0.3) for i, j in pairs),
        axles("axle 4", (4,), 0.4),
    ]


def irc_class_a(
    units: str, *, share: float = 1.0, impact: float = 0.0, vehicles: int = 1
) -> list[Traffic]:
    """IRC 6 Class A: a file of `vehicles` trains, each at least 18.5 m behind the last."""
    weights, spacings = (27, 27, 114, 114, 68, 68, 68, 68), (1.1, 3.2, 1.2, 4.3, 3, 3, 3)
    file = _in_file(weights, spacings, vehicles, 18.5)
    return [
        _Code.of(_SI, units, share).traffic(_named("IRC Class A", impact), *file, impact=impact)
    ]


def irc_70r(
    units: str, *, share: float = 1.0, impact: float = 0.0, vehicles: int = 1
) -> list[Traffic]:
    """IRC 6 Class 70R, wheeled: a file of `vehicles`, each at least 30 m behind the last."""
    weights, spacings = (80, 120, 120, 170, 170, 170, 170), (3.96, 1.52, 2.13, 1.37, 3.05, 1.37)
    file = _in_file(weights, spacings, vehicles, 30)
    return [_Code.of(_SI, units, share).traffic(_named("IRC 70R", impact), *file, impact=impact)]


def _in_file(
    weights: tuple[float, ...], spacings: _Spacings, vehicles: int, gap: float
) -> tuple[Sequence[float], _Spacings]:
    count = check.count("vehicles", vehicles, 1)
    AXLES.require(f"vehicles = {count}", count * len(weights))
    return count * weights, (count * [*spacings, (gap, math.inf)])[:-1]


def hb(units: str, *, share: float = 1.0, hb_units: float = 45.0) -> list[Traffic]:
    """BS 5400 HB, with 10 kN an axle for each of `hb_units`, at each of its five lengths."""
    code, axle = _Code.of(_SI, units, share), 10 * check.positive("hb_units", hb_units)
    return [
        code.traffic(f"HB {axle / 10:g} units, {inner} m", 4 * (axle,), (1.8, inner, 1.8))
        for inner in (6, 11, 16, 21, 26)
    ]


def jtg_d60(units: str, *, span: float, share: float = 1.0, impact: float = 0.0) -> list[Traffic]:
    """JTG D60-2015 Highway Class I lane load, for a `span` in your units. `impact` is μ."""
    code = _Code.of(_SI, units, share)
    force = min(max(2 * (check.positive("span", span) / code.length + 130), 270), 360)
    return [
        code.traffic(
            _named(f"JTG D60 lane for {use}", impact),
            (by * force,),
            lane=10.5,
            impact=impact,
            effects=effects,
        )
        for use, by, effects in (("moment", 1.0, _BENDING), ("shear", 1.2, _FORCES))
    ]


MODELS: dict[str, Callable[..., list[Traffic]]] = {
    "HL-93": hl93,
    "HS20-44": hs20,
    "LM1": lm1,
    "LM2": lm2,
    "LM71": lm71,
    "SW/0": sw0,
    "SW/2": sw2,
    "Cooper E80": cooper_e80,
    "M1600": m1600,
    "S1600": s1600,
    "CL-625": cl625,
    "IRC Class A": irc_class_a,
    "IRC 70R": irc_70r,
    "HB": hb,
    "JTG D60": jtg_d60,
}
