"""The benchmark arch in PyNite: 48 frame members, and a load combination for each position."""

import numpy as np

import baseline as b

MEMBERS = 48
_STEP = b.SPAN / MEMBERS


def build(pynite, positions):
    x = np.linspace(0, b.SPAN, MEMBERS + 1)
    y = 4 * b.RISE * x * (b.SPAN - x) / b.SPAN**2
    secant = np.hypot(_STEP, np.diff(y)) / _STEP
    model = pynite.FEModel3D()
    model.add_material("rib", b.E, b.E / 2.4, 0.2, 0.0)
    for i in range(MEMBERS + 1):
        end = i in (0, MEMBERS)
        model.add_node(f"n{i}", x[i], y[i], 0.0)
        model.def_support(f"n{i}", end, end, True, True, True, end)  # all held in the plane
        if not end:
            model.add_node_load(f"n{i}", "FY", -b.DEAD * _STEP, "dead")
    for i, s in enumerate(secant):
        inertia = b.INERTIA * s * s
        model.add_section(f"s{i}", b.AREA * s, inertia, inertia, inertia)
        model.add_member(f"m{i}", f"n{i}", f"n{i + 1}", "rib", f"s{i}")
    # A uniform strain of the rib is a spread of its supports, to within that strain.
    model.def_node_disp(f"n{MEMBERS}", "DX", -b.STRAIN * b.SPAN)
    for case, position in enumerate(positions):
        for weight, at in zip(b.WEIGHTS, position - np.r_[0, b.SPACINGS.cumsum()], strict=True):
            if 0 < at < b.SPAN:
                i = int(at / _STEP)
                model.add_member_pt_load(f"m{i}", "FY", -weight, at % _STEP * secant[i], f"t{case}")
        model.add_load_combo(f"c{case}", {"dead": 1.0, f"t{case}": 1.0})
    return model


def scan(model):
    """Thrust and both springing moments in each combination."""
    model.analyze_PDelta(check_stability=False)
    left, right = model.nodes["n0"], model.nodes[f"n{MEMBERS}"]
    found = np.array([(left.RxnFX[c], -left.RxnMZ[c], right.RxnMZ[c]) for c in model.load_combos])
    return found[:, 0], found[:, 1:]
