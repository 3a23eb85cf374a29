"""The axis of ``[arch]`` or a face of ``[ring]``: by its shape, by points or from a file."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, Any, TypeAlias

from pydantic import Field

from .._axes import Axis, Catenary, Circle, Parabola, Spline
from .._errors import InputError
from . import _quantities as q
from ._draft import Draft
from ._drawing import read_axis
from ._fields import Length, Measure, Ratio, Size, Table, Word
from ._sheets import Column, X, left_to_right, read_columns
from ._source import File

_Y = Column(Measure(q.LENGTH), ("z", "level", "elevation", "height"))
_SHAPES = {"parabola": Parabola, "circle": Circle, "catenary": Catenary, "spline": Spline}

Shape: TypeAlias = Annotated[str, Word(tuple(_SHAPES))]


class CurveTable(Table):
    """All but the key that names the shape, which a subclass adds."""

    span: Size | None = Field(None, description="The distance between its ends.")
    rise: Size | None = Field(None, description="Its height above the chord at midspan.")
    right_level: Length = Field(0.0, description="The right end's height above the left.")
    load_ratio: Ratio | None = Field(None, description="A catenary's end load over its crown's.")
    x: list[Length] | None = Field(None, description="A spline's points.")
    y: list[Length] | None = Field(None, description="Their heights, above any datum.")
    file: File | None = Field(None, description="A table of x and y, or a DXF drawing.")

    def curve(
        self, draft: Draft, where: str, key: str, others: Sequence[str] = ()
    ) -> tuple[Axis, float | None]:
        """The curve whose shape `key` names and, if it is given by points, the x of the first."""
        shape, may = getattr(self, key), [key, *others]
        if self.file is not None:
            self.require("a curve from a file", ["file"], may)
            found: tuple[Axis, float | None]
            if self.file.path.lower().endswith(".dxf"):
                found = read_axis(self.file, draft, where), None
            else:
                found = _spline(read_columns(self.file, draft, where, {"x": X, "y": _Y}))
            if shape and not isinstance(found[0], _SHAPES[shape]):
                held = type(found[0]).__name__.lower()
                raise InputError(f'{key} = "{shape}", but the file holds a {held}; remove {key}.')
            return found
        if shape is None:
            raise InputError(f"{key} is missing; give one of {', '.join(_SHAPES)}, or a file.")
        if shape == "spline":
            self.require("a spline", ["x", "y"], may)
            return _spline(self.given("x", "y"))
        needs = ["span", "rise"] + ["load_ratio"] * (shape == "catenary")
        self.require(f"a {shape}", needs, ["right_level", *may])
        return _SHAPES[shape](**self.given(*needs, "right_level")), None


def _spline(columns: dict[str, list[float]]) -> tuple[Spline, float]:
    columns = left_to_right(columns)
    x, start = columns["x"], columns["x"][0] if columns["x"] else 0.0
    return Spline([float(f"{at - start:.13g}") for at in x] if start else x, columns["y"]), start


def curve_keys(field: str, curve: Axis, key: str) -> dict[str, Any]:
    """The keys and values that read as this curve, with its shape under `key`."""
    names = [name for name, kind in _SHAPES.items() if type(curve) is kind]
    if not names:
        raise InputError(f"{field} is a {type(curve).__name__}, which a file cannot hold.")
    sizes = {k: v for k, v in asdict(curve).items() if v}  # type: ignore[call-overload]
    return {key: names[0], **sizes}
