"""Workloads that each differ from the yardstick's in one way, to show any cliff in the speed."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

import baseline as b
import thrustline as tl
import workloads as w
from thrustline.traffic import cooper_e80

SUPPORT_EFFECTS = ("thrust", "left_reaction", "right_reaction")
TWO_HINGED = tl.Arch(w.ARCH.axis, w.ARCH.rib, "two-hinged")
# About the area and inertia of the plain rib, in lb and ft.
RIB_SECTION = tl.Section([(2.8, 7.1)], [(0.3, 0.1), (6.8, 0.1)], n=10)
REINFORCED = tl.Arch(w.ARCH.axis, tl.SectionRib(b.E, RIB_SECTION, "freudenthal"))
_COOPER = cooper_e80("lb ft")[0].vehicle
COOPER = tl.Train(_COOPER.weights, _COOPER.spacings)
PATCH = 100.0
INNER = (0.13 * b.SPAN, 0.71 * b.SPAN)


def truck(progress, theory, arch=w.ARCH):
    return arch, [*w.PERMANENT, w.TRUCK.at(progress * b.POSITIONS[-1])]


def cooper(progress, theory):
    """Two engines on 18 axles, and 8 kip/ft from 5 ft behind them."""
    front = progress * (b.SPAN + COOPER.length)
    wagons = tl.Uniform(8e3, start=-b.SPAN, end=front - COOPER.length - 5)
    return w.ARCH, [*w.PERMANENT, COOPER.at(front), wagons]


def patch(progress, theory):
    front = progress * (b.SPAN + PATCH)
    return w.ARCH, [*w.PERMANENT, tl.Uniform(640, start=front - PATCH, end=front)]


@cache
def _buckling_factor(theory):
    return tl.buckling(w.ARCH, w.PERMANENT, theory=theory).factor


def near_buckling(progress, theory):
    """The truck, on top of 90% of the permanent loads that buckle the arch by this theory."""
    heavy = [load.scaled(0.9 * _buckling_factor(theory)) for load in w.PERMANENT]
    return w.ARCH, [*heavy, w.TRUCK.at(progress * b.POSITIONS[-1])]


def arches(progress, theory):
    """E, A, I and the rise each wander by a tenth as the truck crosses."""
    sizes = {"E": b.E, "A": b.AREA, "I": b.INERTIA, "rise": b.RISE}
    waves = zip(sizes.items(), (997, 1361, 1741, 2203), strict=True)
    varied = {key: size * (1 + 0.1 * _wave(progress, n)) for (key, size), n in waves}
    return truck(progress, theory, tl.Arches(w.ARCH, **varied))


def _wave(progress, count):
    return 2 * (count * progress - np.floor(count * progress)) - 1


class Workload(NamedTuple):
    """`model(progress, theory)` gives the arch and loads; progress runs from 0 to 1 over a scan."""

    title: str
    model: Callable = truck
    shuffled: bool = False
    stations: int | np.ndarray = b.STATIONS  # of `envelope`
    x: tuple = (0, b.SPAN)  # where the result of `solve` is read
    effects: tuple | None = ("moment",)

    def scan(self, cases):
        progress = np.linspace(0, 1, cases)
        return np.random.default_rng(0).permutation(progress) if self.shuffled else progress

    def solve(self, progress, theory, library=tl):
        """The thrust, and each effect at x."""
        found = library.solve(*self.model(progress, theory), theory=theory, threads=1)
        if self.effects and "concrete" in self.effects:
            stresses = found.stresses(self.x)
            return [found.thrust, stresses.concrete, stresses.steel]
        effects = [name for name in self._names(theory) if name not in SUPPORT_EFFECTS]
        values = [found.thrust, *(getattr(found, name)(self.x) for name in effects)]
        return values if self.effects else [*values, *found.vertical_reactions]

    def envelope(self, progress, theory, library=tl):
        """The `Extremes` of each effect."""
        options = {"stations": self.stations, "effects": self.effects, "threads": 1}
        found = library.envelope(*self.model(progress, theory), theory=theory, **options)
        return [getattr(found, name) for name in self._names(theory)]

    def _names(self, theory):
        shift = ["horizontal_displacement"] * (theory != "deflection")
        every = ["moment", "axial", "shear", "deflection", "rotation", *shift, *SUPPORT_EFFECTS]
        return self.effects or every


PLAIN = Workload("Plain")
WORKLOADS = {
    "plain": PLAIN,
    "shuffled": Workload("Shuffled positions", shuffled=True),
    "hinged": Workload("Two-hinged arch", lambda *a: truck(*a, TWO_HINGED), x=INNER),
    "cooper": Workload("Cooper E80", cooper),
    "patch": Workload("Moving patch", patch),
    "uneven": Workload(
        "Uneven stations", stations=b.SPAN * np.linspace(0, 1, b.STATIONS) ** 1.5, x=INNER
    ),
    "effects": Workload("All effects", x=INNER, effects=None),
    "stress": Workload(
        "Concrete and steel stresses",
        lambda *a: truck(*a, REINFORCED),
        effects=("concrete", "steel"),
    ),
    "buckling": Workload("90% of buckling", near_buckling),
    "arches": Workload("A batch of arches", arches),
}
