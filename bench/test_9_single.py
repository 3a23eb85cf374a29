"""One closed-form case at a time, from C and from Python, beside one case of the yardstick."""

import ctypes
import subprocess
from pathlib import Path

import numpy as np
import pytest

import baseline as b
import thrustline as tl
import workloads as w


@pytest.fixture
def from_c(tmp_path):
    """A crossing of the truck by a loop in C, with one call of the library for each position."""
    libraries, built = Path(tl.get_cmake_dir()).parent.parent, tmp_path / "single.so"
    flags = f"-I{tl.get_include()}", f"-L{libraries}", "-lthrustline", f"-Wl,-rpath,{libraries}"
    source = Path(__file__).with_name("single.c")
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, *flags, "-o", built], check=True)
    cross = ctypes.CDLL(str(built)).cross
    array, count = np.ctypeslib.ndpointer(float, flags="C"), ctypes.c_int
    cross.argtypes = [array, array, array, count, array, count, array]
    given = np.array([b.SPAN, b.RISE, b.E, b.AREA, b.INERTIA, b.DEAD, b.STRAIN])
    offsets, results = np.r_[0, b.SPACINGS.cumsum()], np.empty((w.CASES, 3))

    def crossing():
        assert cross(given, b.WEIGHTS, offsets, len(offsets), b.POSITIONS, w.CASES, results) == 0
        return results[:, 0], results[:, 1:]

    return crossing


def test_from_c(race, from_c):
    race.against("yardstick", b.solve, w.CASES, w.agreement(from_c(), b.solve(), 1e-9), 1)
    race.run("a single solve from C, unchecked", from_c, w.CASES, rounds=7, repeats=1)


@pytest.mark.parametrize("checked", [False, True], ids=["unchecked", "checked"])
def test_from_python(race, checked):
    few = b.POSITIONS[::200]

    def crossing():
        thrusts, moments = [], []
        for x in few.tolist():
            loads = [*w.PERMANENT, w.TRUCK.at(x)]
            one = tl.solve(w.ARCH, loads, theory="deflection", check_accuracy=checked)
            thrusts.append(one.thrust)
            moments.append(one.moment([0, b.SPAN]))
        return np.array(thrusts), np.array(moments)

    def yardstick():
        return [b.solve(few[i : i + 1]) for i in range(len(few))]

    agreed = w.agreement(crossing(), b.solve(few), 1e-9)
    race.against("yardstick, one at a time", yardstick, len(few), agreed)
    name = "checked" if checked else "unchecked"
    race.run(f"a single solve from Python, {name}", crossing, len(few), rounds=3, repeats=1)
