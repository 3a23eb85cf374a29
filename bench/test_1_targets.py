"""The workloads that have a target: those of baseline.py, and the exact theory beside OpenSees."""

import baseline as b
import opensees_arch
import workloads as w
from thrustline import reference

FEW = b.POSITIONS[::25]  # the reference is slow


def test_solve(race):
    agreed = w.agreement(w.solve(), b.solve(), 1e-9)
    race.against("yardstick", b.solve, w.CASES, agreed, {"avx512": 70, "avx2": 40})
    agreed = w.agreement(w.solve(FEW), w.solve(FEW, library=reference), 1e-8)
    race.against("NumPy reference", lambda: w.solve(FEW, library=reference), len(FEW), agreed)
    race.run("`solve`, closed form", w.solve, w.CASES, rounds=7)


def test_envelope(race):
    agreed = w.agreement(w.envelope(), b.envelope()[:2], 1e-9)
    race.against("yardstick", b.envelope, w.CASES, agreed, {"avx512": 200, "avx2": 100})
    agreed = w.agreement(w.envelope(FEW), w.envelope(FEW, library=reference), 1e-8)
    race.against("NumPy reference", lambda: w.envelope(FEW, library=reference), len(FEW), agreed)
    race.run("`envelope`, closed form", w.envelope, w.CASES)


def test_stresses(race):
    # The yardstick's Cardano formula is itself good to 2e-6 only.
    agreed = w.agreement(w.stresses(), b.stresses(), 2e-6)
    race.against("yardstick", b.stresses, len(b.AXIAL), agreed, {"avx512": 12, "avx2": 7})
    agreed = w.agreement(w.stresses(), w.stresses(reference.stresses), 1e-8)
    race.against("NumPy reference", lambda: w.stresses(reference.stresses), len(b.AXIAL), agreed)
    race.run("`stresses`", w.stresses, len(b.AXIAL), repeats=5)


def test_opensees(race):
    ops, few, many = w.rival("openseespy.opensees"), w.positions(1024), b.POSITIONS
    opensees_arch.build(ops)
    ours = w.solve(few, "exact")
    for name, reuse, target in (
        ("OpenSees, modified Newton", False, {"avx512": 500, "avx2": 250}),
        ("OpenSees, factorised once", True, None),
    ):

        def theirs(reuse=reuse):
            return opensees_arch.scan(ops, few, reuse)

        race.against(name, theirs, len(few), w.agreement(theirs(), ours, 1e-3), target)
    race.run("`solve`, exact", lambda: w.solve(many, "exact"), len(many), 5, 1)
