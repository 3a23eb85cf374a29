"""The kernels' distance from the processor's multiply-add peak, both measured in this run."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

import pytest

import instructions
import tables
import thrustline as tl

LANES = {"avx512": 8, "avx2": 4, "neon": 2, "baseline": 2}
FLAGS = {"avx512": "-mavx512f -DCHAINS=24", "avx2": "-mavx2 -mfma -DCHAINS=12"}
SIMD = tl.build_info()["simd"]


@pytest.fixture(scope="module")
def peak(tmp_path_factory):
    """Vector multiply-adds a second."""
    program, source = tmp_path_factory.mktemp("peak") / "peak", Path(__file__).parent / "peak.c"
    flags = f"-O3 -ffp-contract=fast -DLANES={LANES[SIMD]} {FLAGS.get(SIMD, '-DCHAINS=12')}"
    subprocess.run([os.environ.get("CC", "cc"), *flags.split(), source, "-o", program], check=True)
    return float(subprocess.run([program], capture_output=True, check=True).stdout)


@pytest.fixture(scope="module")
def counts():
    if platform.machine() != "x86_64" or not all(map(shutil.which, ("valgrind", "objdump"))):
        pytest.skip("counting instructions needs x86-64, valgrind and objdump")
    return instructions.count()


def test_processor(table, peak):
    rate = f"{2 * LANES[SIMD] * peak / 1e9:.1f} GFLOP/s"
    table.add(
        {"Workload": f"One vector multiply-add, at {rate}", "Time": tables.duration(1 / peak)}
    )


@pytest.mark.parametrize("name", instructions.JOBS)
def test_kernel(race, peak, counts, name):
    (job, cases), found = instructions.JOBS[name], counts[name]
    assert found["multiply"] > 1  # or the addresses were not matched
    (time,) = race.measure(job, cases)
    # The source is the same for each instruction set, so twice the lanes take half the vectors.
    at_peak = found["multiply"] * LANES[instructions.counted_simd()] / LANES[SIMD] / peak
    cells = {
        "Workload": name,
        "Time": tables.duration(time),
        "Instructions": f"{found['all']:.0f}",
        "Multiply, multiply-add": f"{found['multiply']:.1f}",
        "Add, compare": f"{found['add']:.1f}",
        "Divide, root": f"{found['divide']:.1f}",
        "Multiplies at peak": tables.duration(at_peak),
        "Share of peak": f"{at_peak / time:.0%}",
    }
    race.table.add(cells)
