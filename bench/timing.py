"""Time rivals side by side.

A machine's speed drifts, so every ratio comes from interleaved rounds, and the best of each.
"""

from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple

import tables
import thrustline as tl


def timed(call):
    start = perf_counter()
    call()
    return perf_counter() - start


def rounds_in(seconds, *calls, least=2):
    """How many rounds of these calls fit the time."""
    return max(least, int(seconds / sum(map(timed, calls))))


class Rival(NamedTuple):
    name: str
    call: Callable
    cases: int
    agreement: float | None
    target: float | None


class Race:
    """Runs our call under pytest-benchmark, with each rival's turn between the rounds."""

    def __init__(self, benchmark, table):
        self.benchmark, self.table, self.rivals = benchmark, table, []

    def against(self, name, call, cases=1, agreement=None, target=None):
        """Enter a rival. `target` is the ratio aimed at, by instruction set or for all."""
        if isinstance(target, dict):
            target = target.get(tl.build_info()["simd"])
        self.rivals.append(Rival(name, call, cases, agreement, target))

    def measure(self, call, cases=1, rounds=5, repeats=3):
        """Our best time a case, then each rival's. `repeats` of ours follow each of their turns."""
        ours, theirs = [], [[] for _ in self.rivals]

        def rivals_turn():
            if len(ours) % repeats == 0:
                for rival, times in zip(self.rivals, theirs, strict=True):
                    times.append(timed(rival.call) / rival.cases)

        self.benchmark.pedantic(
            lambda: ours.append(timed(call) / cases), setup=rivals_turn, rounds=rounds * repeats
        )
        for rival, times in zip(self.rivals, theirs, strict=True):
            self.benchmark.extra_info[rival.name] = min(times) / min(ours)
        return min(ours), *map(min, theirs)

    def run(self, workload, call, cases=1, rounds=5, repeats=3):
        """Measure, and add a row for each rival."""
        best, *others = self.measure(call, cases, rounds, repeats)
        first = {"Workload": workload, "thrustline": tables.duration(best)}
        for rival, time in zip(self.rivals, others, strict=True):
            ratio, aim = time / best, rival.target
            cells = {
                "Against": rival.name,
                "Its time": tables.duration(time),
                "Ratio": tables.multiple(ratio),
                "Target": tables.verdict(f"{aim:g}×", ratio >= aim) if aim else "",
                "Agreement": tables.error(rival.agreement),
            }
            self.table.add(first | cells)
            first = {}
        if first:
            self.table.add(first)

    def note(self, workload, figure, target=""):
        self.table.add({"Workload": workload, "thrustline": figure, "Target": target})
