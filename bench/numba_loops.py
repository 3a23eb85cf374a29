"""The algorithm of baseline.py as compiled loops, one case at a time.

Each case stops iterating when it has converged, and nothing is allocated in a loop. Numba compiles
for the very processor, with fast arithmetic. Like the yardstick, these have no guards.
"""

from math import acos, cos, sin, sqrt

import numba
import numpy as np

import baseline as b

compiled = numba.njit(fastmath=True, error_model="numpy")

HALF, STIFFNESS = b.SPAN / 2, b.E * b.INERTIA
UNIT_THRUST = STIFFNESS / HALF**2
SCALE = STIFFNESS * b.SPAN**2 / (16 * b.RISE * HALF**3)
BEHIND, FORCES, AXLES = np.r_[0, b.SPACINGS.cumsum()], b.WEIGHTS * HALF / 2, len(b.WEIGHTS)


@compiled
def _root(position, t):
    """The thrust, u, and the crown's moment, slope and load. `t` takes the axles' places."""
    shear, m0, m1, m2 = b.DEAD * 2 * b.RISE * b.SPAN / 3, 0.0, 0.0, 0.0
    for k in range(AXLES):
        t[k] = (position - BEHIND[k]) / HALF - 1
        d, p = max(1 - abs(t[k]), 0.0), FORCES[k]
        shear += d * (2 - d) * b.WEIGHTS[k] * b.RISE
        m0, m1, m2 = m0 + p, m1 + d * p, m2 + d * d * p / 2
    free = (1 + 16 / 3 * (b.RISE / b.SPAN) ** 2) * b.STRAIN * b.SPAN
    r0 = SCALE * (shear / (b.E * b.AREA) - free)
    r1 = SCALE * UNIT_THRUST * b.SPAN / (b.E * b.AREA)

    z, last, f_last = b.DEAD * HALF**2 / (2 * b.RISE * UNIT_THRUST), 0.0, 0.0
    for iteration in range(31):
        u = sqrt(z)
        c1, c2 = sin(u) / u, (1 - cos(u)) / z
        c3, cosines, sines, sway = (1 - c1) / z, 0.0, 0.0, 0.0
        for k in range(AXLES):
            d, p = max(1 - abs(t[k]), 0.0), FORCES[k]
            c, s = cos(u * d), sin(u * d) / u
            cosines, sines = cosines + c * p, sines + s * p
            sway += (1 - c - d + s) * (-p if t[k] < 0 else p)
        l2, q, e = (m0 - cosines) / z, b.DEAD * HALF**2 - 2 * b.RISE * UNIT_THRUST * z, c2 - c3
        a = q * c3 + l2
        g = r0 + r1 * z + (q * (1 / 3 - e) + m1 - sines - m2 + l2) / z
        f = a * e - g * c1
        if iteration == 0:
            step = -0.01 * z
        else:
            step = f * (z - last) / (f - f_last) if f != f_last else 0.0
        if abs(step) < 1e-11:
            break
        last, f_last, z = z, f, z - step
    return z * UNIT_THRUST, u, (a * c1 + g * e) / (c1 * c1 + e * e), sway / z / e, q


@compiled
def _kinks(u, t, kinks):
    """What each axle takes from the factors of the cosine and the sine, beyond it."""
    for k in range(AXLES):
        size = (-2 if t[k] < 0 else 2) * FORCES[k] / u
        kinks[k, 0], kinks[k, 1] = -size * sin(u * t[k]), size * cos(u * t[k])


@compiled
def _moment(root, t, kinks, station, c, s):
    _, u, crown, slope, q = root
    moment = (crown + q / u**2) * c + slope / u * s - q / u**2
    for k in range(AXLES):
        if station < t[k] if t[k] < 0 else station > t[k]:
            moment -= kinks[k, 0] * c + kinks[k, 1] * s
    return moment


@compiled
def solve(positions):
    thrust, moments = np.empty(len(positions)), np.empty((len(positions), 2))
    t, kinks = np.empty(AXLES), np.empty((AXLES, 2))
    for i in range(len(positions)):
        root = _root(positions[i], t)
        thrust[i], u = root[:2]
        _kinks(u, t, kinks)
        c, s = cos(u), sin(u)
        moments[i, 0] = _moment(root, t, kinks, -1.0, c, -s)
        moments[i, 1] = _moment(root, t, kinks, 1.0, c, s)
    return thrust, moments


@compiled
def envelope(positions, recurrence=False):
    """`recurrence` improves on the yardstick: it turns each station's sine into the next one's."""
    stations, step = np.linspace(-1, 1, b.STATIONS), 2 / (b.STATIONS - 1)
    high, low = np.full(b.STATIONS, -1e300), np.full(b.STATIONS, 1e300)
    at_high, at_low = np.zeros(b.STATIONS, np.int64), np.zeros(b.STATIONS, np.int64)
    t, kinks = np.empty(AXLES), np.empty((AXLES, 2))
    for i in range(len(positions)):
        root = _root(positions[i], t)
        u = root[1]
        _kinks(u, t, kinks)
        c, s, turn_c, turn_s = 0.0, 0.0, cos(u * step), sin(u * step)
        for j in range(b.STATIONS):
            if recurrence and j > 0:
                c, s = c * turn_c - s * turn_s, s * turn_c + c * turn_s
            else:
                c, s = cos(u * stations[j]), sin(u * stations[j])
            moment = _moment(root, t, kinks, stations[j], c, s)
            if moment > high[j]:
                high[j], at_high[j] = moment, i
            if moment < low[j]:
                low[j], at_low[j] = moment, i
    return high, low, at_high, at_low


@compiled
def stresses(axial, bending):
    concrete, bars = np.empty(len(axial)), np.empty((len(axial), 2))
    steel = b.MODULAR_RATIO * 2 * b.FACE_STEEL / (b.WIDTH * b.DEPTH)
    arm = 0.5 - b.COVER / b.DEPTH
    for i in range(len(axial)):
        e, mean = abs(bending[i]) / axial[i] / b.DEPTH, axial[i] / (b.WIDTH * b.DEPTH)
        direct, flexure = mean / (1 + steel), mean * 6 * e / (1 + 12 * steel * arm**2)
        if flexure <= direct:
            peak, fall = direct + flexure, 2 * flexure
        else:
            k = _largest_root(e - 0.5, 6 * steel * e, -3 * steel * (e + 2 * arm**2))
            peak = 2 * mean * k / (k * k + steel * (2 * k - 1))
            fall = peak / k
        offset = np.sign(bending[i]) * arm
        concrete[i] = peak
        bars[i, 0] = b.MODULAR_RATIO * (peak - fall * (0.5 - offset))
        bars[i, 1] = b.MODULAR_RATIO * (peak - fall * (0.5 + offset))
    return concrete, bars


@compiled
def _largest_root(a, c, d):
    """Of k³ + 3a k² + c k + d, by Cardano's formula."""
    p, q = c / 3 - a * a, a * a * a - a * c / 2 + d / 2
    discriminant = q * q + p * p * p
    if discriminant < 0:
        size = sqrt(-p)
        return 2 * size * cos(acos(min(max(-q / size**3, -1.0), 1.0)) / 3) - a
    # The two cube roots multiply to −p, so the one without cancellation gives both.
    first = np.cbrt(-q - np.copysign(sqrt(discriminant), q))
    return first - p / first - a
