"""The time a case against the size of the batch, which `--write-docs` plots."""

from functools import partial
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import baseline as b
import tables
import thrustline as tl
import workloads as w

SIZES = [10**power for power in range(7)]
LARGEST_FOR_RIVALS = 100_000  # their curves are flat long before
PLOT = Path(__file__).parents[1] / "docs/batch-size.png"


@pytest.fixture(scope="module")
def curves(request):
    """Times by call, program and size."""
    found = {call: {} for call in ("solve", "envelope")}
    yield found
    whole = all(len(one.get("thrustline", ())) == len(SIZES) for one in found.values())
    if whole and request.config.getoption("--write-docs") and not request.session.testsfailed:
        plot(found)


def plot(curves):
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes = figure.subplots(1, 2, sharey=True)
    for ax, (call, programs) in zip(axes, curves.items(), strict=True):
        for (program, times), marker in zip(programs.items(), "os^", strict=True):
            ax.loglog(times.keys(), [1e9 * t for t in times.values()], marker=marker, label=program)
        ax.set(title=f"{call}, {tl.build_info()['simd']}", xlabel="Cases in the batch")
        ax.grid(alpha=0.3)
    axes[0].set_ylabel("Time a case (ns)")
    axes[0].legend()
    figure.savefig(PLOT, dpi=100)


def repeat(call, times):
    """So that a short call finds the caches warm, whichever program ran before it."""
    for _ in range(times):
        call()


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("call", ["solve", "envelope"])
def test_batch(race, curves, call, size):
    at = w.positions(size + 2)[1:-1].copy()  # so that even one case has the truck on the span
    ours, calls = partial(getattr(w, call), at), 20 if size <= 1000 else 4 if size <= 10_000 else 1
    if size <= LARGEST_FOR_RIVALS:
        for name, module in (("yardstick", b), ("Numba", w.rival("numba_loops"))):
            theirs = partial(getattr(module, call), at)
            w.agreement(ours(), theirs()[:2], 1e-9)
            race.against(name, partial(repeat, theirs, calls), size * calls)
    times = race.measure(partial(repeat, ours, calls), size * calls, rounds=4, repeats=1)
    names = ["thrustline", *(rival.name for rival in race.rivals)]
    for name, time in zip(names, times, strict=True):
        curves[call].setdefault(name, {})[size] = time
        race.table.row("Cases", f"{size:,}")[f"`{call}`, {name}"] = tables.duration(time)
