"""The yardstick compiled by Numba, and other programs for scale."""

from functools import partial

import numpy as np
import pytest

import baseline as b
import pynite_arch
import thrustline as tl
import workloads as w


def test_numba_solve(race):
    theirs = partial(w.rival("numba_loops").solve, b.POSITIONS)
    race.against("Numba", theirs, w.CASES, w.agreement(w.solve(), theirs(), 1e-9))  # compiles it
    race.run("`solve`, closed form", w.solve, w.CASES)


def test_numba_envelope(race):
    for name, recurrence in (("Numba", False), ("Numba, sines by recurrence", True)):
        theirs = partial(w.rival("numba_loops").envelope, b.POSITIONS, recurrence)
        race.against(name, theirs, w.CASES, w.agreement(w.envelope(), theirs()[:2], 1e-9))
    race.run("`envelope`, closed form", w.envelope, w.CASES)


def test_numba_stresses(race):
    theirs = partial(w.rival("numba_loops").stresses, b.AXIAL, b.BENDING)
    race.against("Numba", theirs, len(b.AXIAL), w.agreement(w.stresses(), theirs(), 1e-9))
    race.run("`stresses`", w.stresses, len(b.AXIAL), repeats=5)


@pytest.mark.filterwarnings("ignore")  # the rival's own
def test_pynite(race):
    few = w.positions(16)
    theirs = partial(pynite_arch.scan, pynite_arch.build(w.rival("Pynite"), few))
    # P-Delta leaves out the change in the geometry, so it is only near to the exact theory.
    race.against(
        "PyNite, P-Delta", theirs, len(few), w.agreement(theirs(), w.solve(few, "exact"), 3e-2)
    )
    race.run("`solve`, exact", partial(w.solve, theory="exact"), w.CASES, rounds=2)


@pytest.mark.filterwarnings("ignore")  # the rival's own
def test_pycba(race):
    pycba, few = w.rival("pycba"), w.positions(479)  # a foot apart
    beam = pycba.BeamAnalysis([b.SPAN], b.E * b.INERTIA, supports=["fixed", "fixed"])
    bridge = pycba.BridgeAnalysis(beam, pycba.Vehicle(b.SPACINGS, b.WEIGHTS))
    # An arch that is far flatter than it is deep has no thrust to speak of: it is that beam.
    flat = tl.Arch(tl.Parabola(b.SPAN, 1e-3), tl.Rib(b.E, b.AREA, b.INERTIA))

    def ours(at):
        effects = ["moment", "shear", "left_reaction", "right_reaction"]
        found = tl.envelope(flat, w.TRUCK.at(at), theory="elastic", effects=effects, threads=1)
        return found.moment.max, found.moment.min

    def theirs():
        found = bridge.run_vehicle(step=1.0)
        return found.Mmax[1:-1], found.Mmin[1:-1]  # it gives each end twice

    race.against("PyCBA", theirs, len(few), w.agreement(ours(few), theirs(), 1e-5))
    many = w.positions(w.CASES // 4)
    race.run("`envelope` of a beam, elastic", partial(ours, many), len(many), rounds=3, repeats=1)


@pytest.mark.filterwarnings("ignore")  # the rival's own
def test_concreteproperties(race):
    material = w.rival("concreteproperties.material")
    profiles = w.rival("concreteproperties.stress_strain_profile")
    shapes = w.rival("sectionproperties.pre.library")
    modulus = 2e5 / b.MODULAR_RATIO
    block = profiles.RectangularStressBlock(40, 0.85, 0.77, 0.003)
    linear = profiles.ConcreteLinearNoTension(modulus, 0.003, 40)
    concrete = material.Concrete("concrete", 2.4e-6, linear, "grey", block, 3.0)
    steel = material.SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(500, 2e5, 0.05), "red")
    geometry = shapes.rectangular_section(b.DEPTH, b.WIDTH, concrete)
    for depth, area in w.BARS:
        bar = area, steel, b.WIDTH / 2, b.DEPTH - depth
        geometry = w.rival("concreteproperties.pre").add_bar(geometry, *bar)
    section = w.rival("concreteproperties.concrete_section").ConcreteSection(geometry)

    # Its cracked analysis finds the neutral axis for bending alone, so the two meet there.
    def theirs():
        found = section.calculate_cracked_stress(section.calculate_cracked_properties(), m=2e8)
        peak = max(stress.max() for stress in found.concrete_stresses)
        return np.array(peak), np.array(found.lumped_reinforcement_stresses)

    same = tl.Section(w.SECTION.strips, w.BARS, b.MODULAR_RATIO, displaced_concrete=True)
    ours = same.stresses(0, 2e8)
    agreed = w.agreement(theirs(), (ours.concrete, ours.steel), 1e-2)
    race.against("concreteproperties", theirs, 1, agreed)
    race.run("`stresses`", w.stresses, len(b.AXIAL), rounds=3)


def test_stress_envelope(race):
    # The same section, in N and mm, as the rib of a 30 m arch.
    arch = tl.Arch(tl.Parabola(30e3, 4e3), tl.SectionRib(3e4, w.SECTION))
    at = np.linspace(0, 38.6e3, 10_240)
    loads = [tl.Uniform(30), tl.Train([35e3, 145e3, 145e3], [4300, 4300]).at(at)]
    options = {"theory": "deflection", "threads": 1}

    def fused():
        found = tl.envelope(arch, loads, effects=["concrete", "steel"], **options)
        return found.concrete.max, found.steel.max, found.steel.min

    def in_turn():
        result, x = tl.solve(arch, loads, **options), np.linspace(0, 30e3, 101)
        found = w.SECTION.stresses(result.axial(x), result.moment(x), threads=1)
        return found.concrete.max(0), found.steel.max((0, 2)), found.steel.min((0, 2))

    race.against(
        "our `solve`, then `stresses`", in_turn, len(at), w.agreement(fused(), in_turn(), 1e-3)
    )
    race.run("`envelope` of stresses", fused, len(at))
