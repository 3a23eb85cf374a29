"""Studies for the tests of sweeps, where worker processes can import them."""

import os
import signal
from pathlib import Path

import thrustline as tl
from thrustline.sweeps import Grid

# A rise of -1 is invalid, and an I of 2 buckles.
GRID = Grid(rise=[-1, 40, 50, 60], I=[2.0, 30.0, 100.0])


def thrust(rise, I):
    arch = tl.Arch(tl.Parabola(450, rise), tl.Rib(5e8, 22.5, I, "freudenthal"))
    one = tl.solve(arch, [tl.Uniform(4950), tl.Uniform(600, 0, 225)], theory="deflection")
    return {"thrust": one.thrust, "moment": one.moment([0, 225])}


def killing(token, rise, I):
    """The same, but the first worker to meet a certain design is killed, and leaves its id."""
    if (rise, I) == (50, 30) and not os.path.exists(token):
        Path(token).write_text(str(os.getpid()))
        os.kill(os.getpid(), signal.SIGKILL)
    return thrust(rise, I)


def threads(n):
    def used(**options):
        arch = tl.Arch(tl.Parabola(40, 8), tl.Rib(3e7, 1, 0.1))
        return tl.solve(arch, [], theory="exact", **options)._problem.threads

    return {"default": used(), "asked": used(threads=n)}
