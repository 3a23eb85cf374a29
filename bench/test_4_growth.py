"""How the time per position varies with the batch, the stations, the axles and the threads."""

import os
import tracemalloc

import numpy as np
import pytest

import baseline as b
import thrustline as tl
import workloads as w


@pytest.mark.parametrize("count", [1, 100, 10_000, 1_000_000])
def test_batch_size(race, count):
    at = w.positions(count)
    race.run(f"solve, batch of {count:,}", lambda: w.solve(at), count, rounds=3)


@pytest.mark.parametrize("stations", [11, 101, 1001])
@pytest.mark.parametrize("spacing", ["even", "uneven"])
def test_stations(race, stations, spacing):
    x = stations if spacing == "even" else b.SPAN * np.linspace(0, 1, stations) ** 1.5
    race.run(f"envelope, {stations} {spacing} stations", lambda: w.envelope(stations=x), w.CASES, 2)


@pytest.mark.parametrize("axles", [1, 3, 18, 100])
def test_axles(race, axles):
    train = tl.Train([72e3 / axles] * axles, [5] * (axles - 1))
    at = np.linspace(0, b.SPAN + train.length, w.CASES)
    race.run(f"envelope, {axles} axles", lambda: w.envelope(at, train=train), w.CASES, rounds=2)


@pytest.mark.parametrize("theory", ["elastic", "deflection", "exact"])
@pytest.mark.filterwarnings("ignore::thrustline.AccuracyWarning")  # elastic, on this slender arch
def test_theories_with_every_effect(race, theory):
    at = w.positions(20_480)
    job = {"at": at, "theory": theory, "effects": None}
    race.run(f"envelope, all effects, {theory}", lambda: w.envelope(**job), len(at), rounds=2)


@pytest.mark.parametrize("threads", [n for n in (2, 4, 8, 16) if n <= max(os.cpu_count() or 1, 2)])
@pytest.mark.parametrize(("theory", "count"), [("deflection", 1_000_000), ("exact", 50_000)])
def test_threads(race, theory, count, threads):
    at = w.positions(count)

    def job(threads=threads):
        return w.envelope(at, theory, threads=threads)

    race.against("one thread", lambda: job(1), count, w.agreement(job(), job(1), 0))
    race.run(f"envelope, {theory}, {threads} threads", job, count, repeats=1)


def test_memory(race):
    def kilobytes(field):
        with open("/proc/self/status") as status:
            return int(status.read().split(field)[1].split()[0])

    at = w.positions(10**7)
    try:
        with open("/proc/self/clear_refs", "w") as peak:
            peak.write("5")  # start the peak again from what is resident now
    except OSError as error:
        pytest.skip(f"the peak memory cannot be reset here: {error}")
    before = kilobytes("VmRSS:")
    tracemalloc.start()  # which also sees arrays that reuse memory already resident
    w.envelope(at)
    growth = max(1024 * (kilobytes("VmHWM:") - before), tracemalloc.get_traced_memory()[1]) / 1e6
    tracemalloc.stop()
    race.run("envelope of 10^7 positions", lambda: w.envelope(at), len(at), rounds=1, repeats=1)
    race.note(
        "  its extra memory", f"{growth:.2f} MB", f"20 MB {'met' if growth < 20 else 'MISSED'}"
    )
