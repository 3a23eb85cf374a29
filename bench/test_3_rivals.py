"""The exact theory beside OpenSees, and stresses beside concreteproperties."""

import numpy as np
import pytest

import baseline as b
import thrustline as tl
import workloads as w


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
    race.run("stresses, a new N and M each case", w.stresses, len(b.AXIAL), rounds=3)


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

    race.against("solve, then stresses", in_turn, len(at), w.agreement(fused(), in_turn(), 1e-3))
    race.run("stress envelope, 101 stations", fused, len(at))
