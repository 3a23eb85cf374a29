"""An axis from a DXF drawing: one arc, spline or polyline in the x-y plane."""

import io
import math
import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from .._axes import Axis, Circle, Spline
from .._checks import Floats
from .._errors import InputError
from .._limits import DRAWING_FILE, POINTS
from .._units import LENGTHS
from ._disk import damage_reported, decoded, optional, read_bytes
from ._draft import Draft, written
from ._fields import fold
from ._source import Source

INSUNITS = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "km": 7}

_PIECES = 64  # into which a curve is cut; the points half-way along them test the fit
_FARTHEST = 1e60
_FIT = 1e-4  # of the rise


def read_axis(source: Source, draft: Draft, where: str) -> Axis:
    """The axis, moved so that its left end is the origin."""
    with source.opened(draft, where) as path:
        source.require("is a drawing, which", ["path"], ["units", "layer"])
        with damage_reported("is not a DXF drawing", "export it again"):
            drawing = _open(path)
            curve = _choose(drawing, source.layer)
            scale = _unit(drawing, source, draft) / draft.target.size(length=1)
        with damage_reported("has a curve that cannot be traced", "redraw it"):
            points, between = _trace(curve)
        if len(points) < 3:
            raise InputError(f"has a curve of {len(points)} points; give 3 or more.")
        if not (abs(np.array([*points, *(between or ())])) < _FARTHEST).all():
            raise InputError("has a curve with a point that is out of range; redraw it.")
        if points[0, 0] > points[-1, 0]:
            points = points[::-1]
        points, tests = ((p - points[0]) * scale for p in (points, between or points))
        if not (np.diff(points[:, 0]) > 0).all() or np.ptp(points[:, 2]) > 1e-6 * points[-1, 0]:
            raise InputError(
                "has a curve that turns back or leaves the x-y plane; draw the axis alone, in "
                "elevation, from one springing to the other."
            )
        try:
            axis = _circle(points) if between is None else Spline(points[:, 0], points[:, 1])
        except InputError as error:
            raise InputError(f"has a curve that is not an arch: {error}") from None
        x = np.clip(tests[:, 0], 0, axis.span)
        miss = abs((axis.height(x) - tests[:, 1]) * np.cos(axis.angle(x))).max()
        if miss > _FIT * axis.rise:
            raise InputError(
                f"has a curve that a smooth y(x) misses by {miss:.3g} {draft.target.length}; "
                "remove any kink or vertical end, or draw a circle as a single arc."
            )
        if between == []:
            draft.notes.append(
                f"{path.name}: the axis is a smooth curve through the {len(points)} vertices."
            )
    return axis


def _open(path: Path) -> Any:
    ezdxf = optional("ezdxf", "is a drawing, which")
    data = read_bytes(path, DRAWING_FILE)
    binary = data.startswith(b"AutoCAD Binary DXF")
    # A drawing names its own code page, and only the name of a layer could depend on it.
    text = "" if binary else decoded(data, path.name, lambda _: None)
    lines = re.sub(r"(?<![ \t])[ \t]++\n", "\n", text.strip() + "\n")
    return ezdxf.readfile(path) if binary else ezdxf.read(io.StringIO(lines))


def _choose(drawing: Any, layer: str | None) -> Any:
    curves = list(drawing.modelspace().query("ARC SPLINE ELLIPSE LWPOLYLINE POLYLINE"))
    layers = ", ".join(sorted({written(curve.dxf.layer) for curve in curves}))
    chosen = [curve for curve in curves if fold(curve.dxf.layer) == fold(layer or "axis")]
    if layer is None and not chosen:
        chosen = curves
    if not curves:
        raise InputError(
            "has no polyline, arc or spline in model space; explode any block, and join lines "
            "into one polyline."
        )
    if len(chosen) != 1:
        on = f" on the layer {written(layer)}" if layer else ""
        raise InputError(
            f"has {len(chosen)} curves{on}; join the axis into one, and name its layer, as in "
            f'file = {{ path = "...", layer = "axis" }}. The layers with curves are {layers}.'
        )
    return chosen[0]


def _unit(drawing: Any, source: Source, draft: Draft) -> float:
    """The drawing's unit in metres."""
    if source.units is not None:
        return source.own_units(draft.source).size(length=1)
    # Release 12 has no units, though ezdxf supplies a default.
    code = drawing.header.get("$INSUNITS", 0) if drawing.loaded_dxfversion > "AC1009" else 0
    unit = next((name for name, own in INSUNITS.items() if own == code), None)
    if code and unit is None:
        raise InputError(f'has the unit code {code}; give units = "m" or the like beside its path.')
    if unit != draft.source.length:
        why = "as its header says" if unit else "since it names no unit"
        draft.notes.append(
            f"{source.path} was read in {unit or draft.source.length}, {why}; set units beside "
            "its path to confirm or change that."
        )
    return LENGTHS[unit or draft.source.length]


def _trace(curve: Any) -> tuple[Floats, list[Any] | None]:
    """Points on the curve, and others between them; None for the others if it is one arc."""
    if curve.dxftype() == "SPLINE":
        POINTS.require("", max(len(curve.control_points), len(curve.fit_points)))
    elif "POLYLINE" in curve.dxftype():
        POINTS.require("", len(curve))
    pieces = list(curve.virtual_entities()) if "POLYLINE" in curve.dxftype() else [curve]
    if len(pieces) == 1 and pieces[0].dxftype() == "ARC":
        return np.array(_along(pieces[0], 2)), None
    if all(piece.dxftype() == "LINE" for piece in pieces):
        ends = [piece.dxf.start for piece in pieces[:1]] + [piece.dxf.end for piece in pieces]
        kept = [end.xyz for i, end in enumerate(ends) if not i or not end.isclose(ends[i - 1])]
        return np.array(kept), []
    runs = [_along(piece, 2 * max(_PIECES // len(pieces), 1)) for piece in pieces]
    runs = [run if run[0][0] < run[-1][0] else run[::-1] for run in runs]  # arcs run anticlockwise
    if runs[0][0][0] > runs[-1][0][0]:
        runs.reverse()
    if any(math.dist(a[-1], b[0]) > 1e-6 * math.dist(a[0], a[-1]) for a, b in pairwise(runs)):
        raise ValueError("it turns back")
    points = runs[0][:1] + [point for run in runs for point in run[1:]]
    return np.array(points[::2]), points[1::2]


def _along(piece: Any, steps: int) -> list[tuple[float, float, float]]:
    match piece.dxftype():
        case "LINE":
            points = [piece.dxf.start.lerp(piece.dxf.end, i / steps) for i in range(steps + 1)]
        case "ARC":
            points = piece.vertices(piece.angles(steps + 1))
        case "ELLIPSE":
            points = piece.vertices(piece.params(steps + 1))
        case _:
            points = piece.construction_tool().approximate(steps)
    return [point.xyz for point in points]


def _circle(points: Floats) -> Circle:
    """The arc from the origin through its middle point to its end."""
    (_, _), (mx, my), (span, level) = points[:, :2]
    if my <= level * mx / span:
        raise InputError("it hangs below its chord; draw it with y upward.")
    cx, cy = np.linalg.solve([[mx, my], [span, level]], [mx**2 + my**2, span**2 + level**2]) / 2
    crown = cy + math.sqrt(cy**2 + span * (cx - span / 4))
    span, rise, level = (round(v / span, 13) * span for v in (span, crown - level / 2, level))
    return Circle(span, rise, level)
