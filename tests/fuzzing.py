"""Sound files of each kind, and ways to damage them that get past the first check."""

import io
import re
import tomllib
import zipfile
from copy import deepcopy
from functools import cache

import ezdxf
import openpyxl

from model_files import DATA, EXAMPLE

NUMBERS = [0, 1, -1, 2, 0.5, 40, 1e-9, 1e9, 10**18, 1e-40, 1e40, 1e-160, 1e160, 5e-324, 1.7e308]
_WORDS = r"""
inf nan -inf 1e999 1e-999 0x1F ٣ ½ 1/0 1,500 1.500 1'000 5'-6" ² ° % / ^ ^9 ^-9 ** - + . , ; ( ) [ ]
= # " ' \ | m mm km ft in kN kip lb t tf MPa psi degC K rad per sq parsec dB delta_degC quettameter
planck_length pi x y A I depth weight spacing offset total fixed pinned exact elastic deflection
spline circle catenary stepped strassner columns fill traffic dead LM1 HL-93 SW/0 thrust concrete
"""
WORDS = [*_WORDS.split(), *"\n\r\t\0\x1b\ufeff\u00a0\u2028\U0001f309"]

MORE_KEYS = """
format = 1
units = "kip ft"
theory = "elastic"
arch = { axis = "spline", x = [0, 10, 20, 30, 40], y = [0, 6, 8, 6, 0], supports = "two-hinged" }
rib = { E = 5e5, x = [0, 20, 20, 40], A = [2, 1, 2, 2], I = [0.2, 0.1, 0.2, 0.2] }
imperfection.amplitude = "1 in"
deck = { type = "fill", road_level = 10, slope = 0.5, contact = 1 }
loads = [
  { type = "point", force = 9, x = 10, on_deck = true },
  { type = "linear", start_intensity = 1, end_intensity = 2, start = 0, end = 30 },
  { type = "train", weights = [3, 4], spacings = [2], position = 9, reverse = true },
  { type = "horizontal_uniform", intensity = 0.1, per = "height" },
  { type = "couple", moment = 3, x = 5 },
  { type = "gradient", change = 5, expansion = 1e-5, depth = 1 },
  { type = "settlement", distance = 0.01 },
  { type = "rotation", left = "0.1 deg" },
]
traffic = [
  { vehicle = { weights = [8, 9], spacings = [[4, 9]] }, lane = 1, clearance = 1 },
  { vehicle.trails = [{ intensity = 1, start = 0, end = 9 }], effects = ["shear"] },
  { model = "IRC 70R", vehicles = 2 },
  { model = "LM1", width = 30, alpha_axles = [1, 1, 1] },
]
"""
TWO_FACES = """
format = 1
units = "kN m"
theory = "elastic"
[ring]
intrados = { shape = "parabola", span = 12, rise = 3 }
extrados = { shape = "spline", x = [-1, 6, 13], y = [0, 3.2, 0] }
thickness = 0.4
road_level = 4
width = 1
E = 3e7
unit_weight = 24
fill_weight = 18
earth_pressure = 0.3
load_spread = 0.5
"""
TABLES = {
    "axis": "Survey\nPoint,x (m),y\n,m,mm\nA,0,0\nB,10.5,6250\nC,20,8000\nD,30,6125\nE,40,0\n",
    "rib": "x;A [cm^2];I\n0;9000;0,2\n20;8000;0,1\n40;9000;0,2\n",
    "load": "x\tload\n40\t3\n20\t5 kN/m\n0\t3\n",
    "vehicle": "weight,spacing,max_spacing\n35,4,\n145,5,9\n140,,\n",
}


@cache
def documents():
    """Between them, they use nearly every key."""
    paths = [*sorted(EXAMPLE.parent.glob("*.toml")), DATA / "model-format-1.toml"]
    texts = [*(path.read_text("utf-8") for path in paths), MORE_KEYS, TWO_FACES]
    return [tomllib.loads(text) for text in texts]


def places(node):
    """Each container in a tree, with each of its keys."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def number(rng):
    return rng.choice(NUMBERS) * rng.choice([1, 1, -1])


def phrase(rng):
    parts = [str(number(rng))] * rng.randrange(2) + rng.choices(WORDS, k=rng.randrange(4))
    return rng.choice(["", " "]).join(parts)


def altered_tree(rng, tree, donors, others=()):
    """A copy with a few values changed, scaled, dropped, repeated, or taken from the donors."""
    tree = deepcopy(tree)
    for _ in range(rng.choice([1, 1, 2, 4])):
        if not (every := list(places(tree))):
            break
        numeric = [(n, k) for n, k in every if type(n[k]) in (int, float) and k != "format"]
        node, key = rng.choice(numeric if numeric and rng.random() < 0.5 else every)
        old, move = node[key], rng.randrange(8)
        if type(old) in (int, float) and abs(old) < 1e308 and move < 5:
            node[key] = number(rng) if move < 3 else old * rng.choice([-1, 1 + 1e-15, 1e-3, 2, 1e3])
        elif move < 2:
            del node[key]
        elif move == 2 and isinstance(node, list):
            node.insert(key, deepcopy(old))
        elif move < 6:
            donor, name = rng.choice(list(places(rng.choice(donors))))
            named = isinstance(node, dict) and isinstance(donor, dict)
            node[name if named else key] = deepcopy(donor[name])
        else:
            plain = [True, [], {}, [old], [[]], float("nan"), float("inf"), number(rng), *others]
            node[key] = phrase(rng) if move == 6 else rng.choice(plain)
    return tree


def altered_text(rng, text):
    """With a few words or lines changed, dropped or repeated."""
    for _ in range(rng.choice([1, 1, 2, 4])):
        parts = re.split(rng.choice([r"(\n)", r"([-\w.]+)", r"(-?\d[\d.]*)"]), text)
        i = rng.randrange(len(parts))
        parts[i] = rng.choice(["", 2 * parts[i], rng.choice(parts), phrase(rng), str(number(rng))])
        text = "".join(parts)
    return text


def altered_bytes(rng, data):
    """With a few runs of bytes changed, or cut short."""
    for _ in range(rng.choice([1, 2, 8])):
        i = rng.randrange(len(data) + 1)
        skipped = rng.choice([0, 1, 1, 4, 50, len(data)])
        data = data[:i] + rng.randbytes(rng.choice([0, 1, 1, 4])) + data[i + skipped :]
    return data


def altered_archive(rng, data):
    """A sound archive, with the XML of one part altered."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
        names = [name for name in old.namelist() if "theme" not in name]
        chosen = rng.choice(["xl/worksheets/sheet1.xml", rng.choice(names)])
        for name in names:
            text = old.read(name).decode()
            new.writestr(name, altered_text(rng, text) if name == chosen else text)
    return stream.getvalue()


def workbook(rows, title="Sheet"):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


@cache
def drawings():
    """The header's unit and the curve of a drawing of each kind."""
    points, texts = [(0, 0), (10, 6), (20, 8), (30, 6), (40, 0)], []
    for draw in (
        lambda space: space.add_arc((20, -15), 25, 36.87, 143.13),
        lambda space: space.add_ellipse((20, -5), (25, 0), 0.6, 0.6, 2.5),
        lambda space: space.add_polyline2d(points),
        lambda space: space.add_lwpolyline([(0, 0, -0.236), (20, 10, -0.236), (40, 0, 0)], "xyb"),
        lambda space: space.add_spline(points),
        lambda space: space.add_rational_spline([(40, 0), (20, 80 / 3), (0, 0)], [1, 0.6, 1], 2),
    ):
        drawing, stream = ezdxf.new(units=6), io.StringIO()
        draw(drawing.modelspace())
        drawing.write(stream)
        curve = re.search("  0\nSECTION\n  2\nENTITIES\n.*?ENDSEC\n", stream.getvalue(), re.S)[0]
        header = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1027\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n"
        texts.append(header + re.sub("330\n.*\n", "", curve) + "0\nEOF\n")
    return texts


def altered_drawing(rng, text):
    """With a few values changed, and their group codes left in step."""
    lines = text.split("\n")
    for _ in range(rng.choice([1, 1, 2, 4])):
        i = 2 * rng.randrange(len(lines) // 2)
        value = rng.choice([str(number(rng)), str(rng.randrange(70)), "nan", "inf", phrase(rng)])
        pair = lines[i : i + 2]
        lines[i : i + 2] = rng.choice([[], 2 * pair, *[[pair[0], value]] * 4])
    return "\n".join(lines)
