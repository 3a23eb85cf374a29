"""Several threads against one: they must pay on a long scan, and cost nothing on a short one."""

import os
from functools import partial

import numpy as np
import pytest

import baseline as b
import tables
import workloads as w
from timing import rounds_in

LONG = {"deflection": 1_000_000, "exact": 50_000, "stresses": 1_000_000}
SHORT = (1, 100, 1000, 10_000)
NOISE = 0.95  # the least ratio that counts as no slower
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
CALLS = [(call, theory) for theory in w.THEORIES for call in ("solve", "envelope")]


def job(call, theory, cases):
    if call == "stresses":
        forces = np.resize(b.AXIAL, cases), np.resize(b.BENDING, cases)
        return partial(w.stresses, forces=forces)
    return partial(getattr(w, call), w.positions(cases), theory)


@pytest.mark.parametrize(
    ("cases", "threads"),
    [*((cases, 2) for cases in SHORT), *((None, n) for n in (2, 4, 8, 16) if n <= max(CORES, 2))],
)
@pytest.mark.parametrize(("call", "theory"), [*CALLS, ("stresses", None)])
def test_speed_up(race, call, theory, cases, threads):
    if threads > CORES:
        pytest.skip("the process may use only one core")
    run = job(call, theory, cases or LONG[theory or call])
    many, one = partial(run, threads=threads), partial(run, threads=1)
    w.agreement(many(), one(), 0)
    race.against("one thread", one)
    rounds = rounds_in(0.3 if cases else 1.5, one, many, least=5)
    ours, alone = race.measure(many, rounds=rounds, repeats=1)
    ratio, target = alone / ours, NOISE if cases else 1.8
    missed = " MISSED" if threads == 2 and ratio < target else ""
    heading = f"A batch of {cases:,}" if cases else f"A long scan, {threads} threads"
    label = f"`{call}`, {w.THEORIES[theory]}" if theory else f"`{call}`"
    race.table.row("Call", label)[heading] = tables.multiple(ratio) + missed
