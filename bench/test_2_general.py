"""Each general workload, as a multiple of the plain workload's time.

What is checked is the very batch that is timed: the closed form against the NumPy reference, and
the exact theory against its cases solved one at a time.
"""

from functools import partial
from itertools import product

import numpy as np
import pytest

import tables
import workloads as w
from general import PLAIN, WORKLOADS
from thrustline import reference
from timing import rounds_in

# Some are past the closed form's range. The check that says so still runs, and is timed.
pytestmark = pytest.mark.filterwarnings("ignore::thrustline.AccuracyWarning")

TOLERANCE = {"deflection": 1e-8, "exact": 3e-6}  # the stated accuracy of each
CASES = {"deflection": w.CASES, "exact": w.CASES // 4}
SECONDS = 0.6  # for the rounds of one benchmark
PAIRS = [pair for pair in product(WORKLOADS, w.THEORIES) if pair != ("arches", "exact")]


def sample(scan):
    return np.random.default_rng(1).choice(len(scan), 48, replace=False)


def check_solve(load, scan, theory):
    ours = [values[sample(scan)] for values in load.solve(scan, theory)]
    if theory == "deflection":
        truth = load.solve(scan[sample(scan)], theory, reference)
    else:
        alone = [load.solve(one, theory) for one in scan[sample(scan)]]
        truth = map(np.array, zip(*alone, strict=True))
    return w.agreement(ours, truth, TOLERANCE[theory])


def check_envelope(load, scan, theory):
    """The cases said to govern must give the extremes, and no case of the sample may pass them."""
    ours = load.envelope(scan, theory)
    governing = [np.ravel(cases) for one in ours for cases in (one.argmax, one.argmin)]
    some = scan[np.unique(np.concatenate([sample(scan), *governing]))]
    if theory == "deflection":
        parts = [load.envelope(some, theory, reference)]
    else:
        parts = [load.envelope(one, theory) for one in some]
    truth = [
        np.array([np.max([p.max for p in effect], 0), np.min([p.min for p in effect], 0)])
        for effect in zip(*parts, strict=True)
    ]
    return w.agreement([np.array([one.max, one.min]) for one in ours], truth, TOLERANCE[theory])


@pytest.mark.parametrize("call", ["solve", "envelope"])
@pytest.mark.parametrize(("name", "theory"), PAIRS)
def test_workload(race, name, theory, call):
    load, cases = WORKLOADS[name], CASES[theory]
    agreed = (check_solve if call == "solve" else check_envelope)(load, load.scan(cases), theory)
    job, plain_job = (partial(getattr(one, call), one.scan(cases), theory) for one in (load, PLAIN))
    race.against("plain", plain_job, cases)
    rounds = rounds_in(SECONDS, job, plain_job)
    ours, plain = race.measure(job, cases, rounds, repeats=1)
    shown = tables.duration(min(ours, plain)) if load is PLAIN else f"{ours / plain:.2f}×"
    row = race.table.row("Workload", load.title)
    row[f"`{call}`, {w.THEORIES[theory]}"] = f"{shown} ({tables.error(agreed)})"
