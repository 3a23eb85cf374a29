"""How an envelope's time and memory grow with the positions, the stations and the axles."""

import ctypes
import tracemalloc
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import baseline as b
import tables
import thrustline as tl
import workloads as w

NOISE = 1.1  # allowed on top of linear growth
MEMORY = 1e6  # bytes; less than a byte a case, at ten times the positions


def scan(theory, positions=1, stations=b.STATIONS, axles=None, uneven=False, effects=("moment",)):
    """The plain envelope with these changes, and its cases. `positions` is a multiple."""
    cases = positions * (w.CASES if theory == "deflection" else w.CASES // 5)
    train = tl.Train([72e3 / axles] * axles, [5] * (axles - 1)) if axles else w.TRUCK
    at = np.linspace(0, b.SPAN + train.length, cases)
    x = b.SPAN * np.linspace(0, 1, stations) ** 1.5 if uneven else stations
    options = {"theory": theory, "stations": x, "effects": effects, "threads": 1}
    return partial(tl.envelope, w.ARCH, [*w.PERMANENT, train.at(at)], **options), cases


def peak_memory(call):
    """The most bytes that the call holds, in C++ or in Python."""

    def resident(field):
        return 1024 * int(Path("/proc/self/status").read_text().split(field)[1].split()[0])

    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)  # or freed memory could be used again unseen
    try:
        Path("/proc/self/clear_refs").write_text("5")  # start the peak again
    except OSError as error:
        pytest.skip(f"the peak memory cannot be reset here: {error}")
    before = resident("VmRSS:")
    tracemalloc.start()
    call()
    traced = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return max(resident("VmHWM:") - before, traced)


TENFOLD = {  # with the multiple of the plain time that linear growth allows
    "no change": ({}, None),
    "10× the positions": ({"positions": 10}, 10),
    "1001 stations": ({"stations": 1001}, 10),
    "1001 uneven stations": ({"stations": 1001, "uneven": True}, None),
    "30 axles": ({"axles": 30}, 10),
}
CHANGES = TENFOLD | {
    "100× the positions": ({"positions": 100}, 100),
    "11 stations": ({"stations": 11}, None),
    "11 uneven stations": ({"stations": 11, "uneven": True}, None),
    "1 axle": ({"axles": 1}, None),
    "18 axles": ({"axles": 18}, 6),
    "100 axles": ({"axles": 100}, 33),
    "all effects": ({"effects": None}, None),
}
RUNS = [
    *(("deflection", change) for change in CHANGES),
    *(("exact", change) for change in [*TENFOLD, "all effects"]),
    ("elastic", "all effects"),
]


@pytest.mark.filterwarnings("ignore::thrustline.AccuracyWarning")  # elastic, on this slender arch
@pytest.mark.parametrize(("theory", "change"), RUNS)
def test_envelope(race, theory, change):
    options, linear = CHANGES[change]
    (job, cases), (plain, _) = scan(theory, **options), scan(theory)
    plain()  # so that what is loaded or prepared only once is not counted
    memory = peak_memory(job)
    race.against("plain", plain)
    ours, theirs = race.measure(job, rounds=3, repeats=1)
    ratio = ours / theirs
    cells = {
        "Theory": w.THEORIES.get(theory, theory),
        "With": change,
        "A case": tables.duration(ours / cases),
        "Whole time": tables.multiple(ratio),
        "Linear": tables.verdict(f"{linear}×", ratio <= NOISE * linear) if linear else "",
        "Memory": f"{memory / 1e6:.2f} MB",
        "Bound": tables.verdict(f"{MEMORY / 1e6:g} MB", memory < MEMORY),
    }
    race.table.add(cells)
