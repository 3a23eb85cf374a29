"""The rise and depth of the lightest rib, by SciPy with exact gradients. Units are kN and m."""

from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

import thrustline as tl

SPAN, WIDTH, E, ALLOWED = 80.0, 3.0, 3e7, 12e3
STATIONS = np.linspace(0, SPAN, 21)
# A batch of three cases: traffic on the left half, on the middle third and on the whole span.
TRAFFIC = tl.Uniform(40, start=[0, SPAN / 3, 0], end=[SPAN / 2, 2 * SPAN / 3, SPAN])
LOADS = [tl.SelfWeight(25), tl.Uniform(150), tl.Strain(-3e-4), TRAFFIC]
START = (12.0, 1.4)
BOUNDS = [(6.0, 30.0), (0.7, 2.0)]  # within which the arch is stable


def volume(design):
    """Of the rib, over that of a slab 1 m deep; and its gradient."""
    rise, depth = design
    slope = 4 * rise / SPAN
    secant, mean = np.hypot(1, slope), np.arcsinh(slope) / slope
    length = (secant + mean) / 2
    return depth * length, np.array([depth * (secant - mean) / (2 * rise), length])


@lru_cache(maxsize=1)
def reserves(rise, depth):
    """The share of the allowed stress left at each face, station and case; and its Jacobian."""
    area, inertia, modulus = WIDTH * depth, WIDTH * depth**3 / 12, WIDTH * depth**2 / 6
    arch = tl.Arch(tl.Parabola(SPAN, rise), tl.Rib(E, area, inertia))
    solution = tl.solve(arch, LOADS, theory="exact")
    rates = tl.sensitivities(solution, ["rise", "A", "I"])
    by_design = np.array([[1, 0], [0, area / depth], [0, 3 * inertia / depth]])

    direct, bending = solution.axial(STATIONS) / area, solution.moment(STATIONS) / modulus
    direct_rates = rates.axial(STATIONS) @ by_design / area
    bending_rates = rates.moment(STATIONS) @ by_design / modulus
    # The depth also enters through the section itself.
    direct_rates[..., 1] -= direct / depth
    bending_rates[..., 1] -= 2 * bending / depth

    stresses = np.array([direct + bending, direct - bending])
    jacobian = np.array([direct_rates + bending_rates, direct_rates - bending_rates])
    return 1 - stresses.ravel() / ALLOWED, -jacobian.reshape(-1, 2) / ALLOWED


def optimise():
    within_stress = {
        "type": "ineq",
        "fun": lambda design: reserves(*design)[0],
        "jac": lambda design: reserves(*design)[1],
    }
    return minimize(
        volume, START, jac=True, method="SLSQP", bounds=BOUNDS, constraints=within_stress, tol=1e-8
    )


if __name__ == "__main__":
    found = optimise()
    print(found.message, f"after {found.nit} iterations")
    print("Rise {:.2f} m, depth {:.3f} m".format(*found.x))
    print(f"Greatest stress {(1 - reserves(*found.x)[0].min()) * ALLOWED:.0f} kN/m²")
