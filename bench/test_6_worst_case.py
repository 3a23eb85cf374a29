"""The search for the worst traffic, against one run of the yardstick's envelope."""

import numpy as np
import pytest

import baseline as b
import thrustline as tl
import workloads as w
from thrustline.traffic import hl93


def search(traffic, theory):
    options = {"stations": b.STATIONS, "effects": ["moment"], "threads": 1}
    return tl.worst_case(w.ARCH, w.PERMANENT, traffic, theory=theory, **options).moment


@pytest.mark.parametrize(("theory", "target"), [("deflection", 20), ("exact", 0.5)])
@pytest.mark.parametrize("model", ["truck and lane", "HL-93"])
def test_worst_moments(race, model, theory, target):
    own = model == "truck and lane"
    traffic = tl.Traffic(vehicle=w.TRUCK, lane=640) if own else hl93("lb ft")
    found, (high, low) = search(traffic, theory), w.envelope(w.positions(2000), theory)
    assert np.all((found.max > high) & (found.min < low))  # worse than the truck alone
    race.against("yardstick's envelope", b.envelope, target=target if own else None)
    race.run(f"{model}, {w.THEORIES[theory]}", lambda: search(traffic, theory), 1, 3, 1 + own)
