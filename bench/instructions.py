"""Count the instructions that a case takes, by kind. Run it to print them.

Callgrind counts how often each address is executed, and objdump says what stands there. The counts
are of the whole public call, Python included. Valgrind cannot run AVX-512, so those of x86 are
always taken with AVX2 or lower.
"""

import ctypes
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from functools import cache, partial
from pathlib import Path

import baseline as b
import thrustline as tl
import workloads as w

JOBS = {  # with the cases in each
    "`solve`, closed form": (w.solve, w.CASES),
    "`envelope`, closed form": (w.envelope, w.CASES),
    "`stresses`": (w.stresses, len(b.AXIAL)),
    "`solve`, exact": (partial(w.solve, w.positions(w.CASES // 4), "exact"), w.CASES // 4),
}
KINDS = {  # of packed floating-point instructions
    "multiply": r"v?mulp[ds]|vfn?m(add|sub)\w*p[ds]",
    "add": r"v?(add|sub|min|max|round|cmp\w*)p[ds]",
    "divide": r"v?(div|r?sqrt|rcp)p[ds]",
}
_SWITCH = """#include <valgrind/callgrind.h>
void start(void) { CALLGRIND_START_INSTRUMENTATION; CALLGRIND_ZERO_STATS; }
void stop(void) { CALLGRIND_DUMP_STATS; CALLGRIND_STOP_INSTRUMENTATION; }
"""


def counted_simd():
    simd = tl.build_info()["simd"]
    return "avx2" if simd == "avx512" else simd


def count():
    """For each job, the instructions a case: "all", and those of each kind in our own code."""
    with tempfile.TemporaryDirectory() as folder:
        switch, out = Path(folder, "switch.so"), Path(folder, "out")
        build = [os.environ.get("CC", "cc"), "-shared", "-fPIC", "-xc", "-", "-o", switch]
        subprocess.run(build, input=_SWITCH, text=True, check=True)
        options = "--instr-atstart=no --dump-instr=yes --dump-line=no --compress-pos=no"
        options += " --compress-strings=no --tool=callgrind --quiet"
        command = ["valgrind", *options.split(), f"--callgrind-out-file={out}"]
        environment = os.environ | {"THRUSTLINE_SIMD": counted_simd()}
        subprocess.run([*command, sys.executable, __file__, switch], env=environment, check=True)
        return {
            name: {kind: n / cases for kind, n in _read(Path(f"{out}.{dump}")).items()}
            for dump, (name, (_, cases)) in enumerate(JOBS.items(), 1)
        }


def _read(dump):
    totals, kinds = Counter(dict.fromkeys(["all", *KINDS], 0)), {}
    lines = iter(dump.read_text().splitlines())
    for line in lines:
        if line.startswith("ob="):
            ours = re.match("_core|libthrustline", Path(line[3:]).name)
            kinds = _kinds(line[3:]) if ours else {}
        elif line.startswith("calls="):
            next(lines)  # the cost of the callee, which is counted there
        elif line.startswith("0x"):
            address, times = line.split()
            totals["all"] += int(times)
            if kind := kinds.get(int(address, 16)):
                totals[kind] += int(times)
    return totals


@cache
def _kinds(library):
    command = ["objdump", "--disassemble", "--no-show-raw-insn", library]
    listing = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return {
        int(found[1], 16): kind
        for kind, pattern in KINDS.items()
        for found in re.finditer(rf"^ *(\w+):\t(?:{pattern}) ", listing, re.M)
    }


def _run_jobs(switch):
    assert tl.build_info()["simd"] == os.environ["THRUSTLINE_SIMD"]
    w.solve(w.positions(8))  # what the first call loads is no part of a case
    for job, _ in JOBS.values():
        switch.start()
        job()
        switch.stop()


if __name__ == "__main__":
    if sys.argv[1:]:
        _run_jobs(ctypes.CDLL(sys.argv[1]))
    else:
        for name, counts in count().items():
            print(f"{name}:", ", ".join(f"{kind} {n:.1f}" for kind, n in counts.items()))
