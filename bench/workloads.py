"""The yardstick's workloads, through the public calls, with the accuracy check left on."""

import importlib
import warnings

import numpy as np

import baseline as b
import thrustline as tl

ARCH = tl.Arch(tl.Parabola(b.SPAN, b.RISE), tl.Rib(b.E, b.AREA, b.INERTIA, "freudenthal"))
PERMANENT = [tl.Uniform(b.DEAD), tl.Strain(b.STRAIN)]
TRUCK = tl.Train(b.WEIGHTS, b.SPACINGS)
BARS = [(b.COVER, b.FACE_STEEL), (b.DEPTH - b.COVER, b.FACE_STEEL)]
SECTION = tl.Section([(b.WIDTH, b.DEPTH)], BARS, b.MODULAR_RATIO)
CASES = len(b.POSITIONS)
THEORIES = {"deflection": "closed form", "exact": "exact"}


def positions(count):
    return np.linspace(0, b.POSITIONS[-1], count)


def solve(at=b.POSITIONS, theory="deflection", library=tl, threads=1):
    """Thrust and both springing moments."""
    result = library.solve(ARCH, [*PERMANENT, TRUCK.at(at)], theory=theory, threads=threads)
    return result.thrust, result.moment([0, b.SPAN])


def envelope(at=b.POSITIONS, theory="deflection", library=tl, threads=1):
    """The extremes of the moment."""
    options = {"stations": b.STATIONS, "threads": threads, "effects": ["moment"]}
    moment = library.envelope(ARCH, [*PERMANENT, TRUCK.at(at)], theory=theory, **options).moment
    return moment.max, moment.min


def stresses(method=tl.Section.stresses, forces=(b.AXIAL, b.BENDING), threads=1):
    found = method(SECTION, *forces, threads=threads)
    return found.concrete, found.steel


def agreement(ours, theirs, tolerance):
    """The worst difference, as a share of each quantity's peak. It must be within the tolerance."""
    worst = np.max([abs(x - y).max() / abs(y).max() for x, y in zip(ours, theirs, strict=True)])
    assert worst <= tolerance
    return worst


def rival(module):
    """Import another program, or skip the benchmark."""
    import pytest  # here, since instructions.py runs this file under a slow emulator

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return importlib.import_module(module)
    except (ImportError, RuntimeError) as error:  # OpenSeesPy raises the second without BLAS
        pytest.skip(f"{module} cannot be imported: {error} ({error.__context__})")
