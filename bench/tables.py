"""The tables of results, as text for the terminal and as Markdown for docs/benchmarks.md."""

import re


def duration(seconds):
    rounded = float(f"{seconds:.3g}")
    units = (("s", 1), ("ms", 1e-3), ("µs", 1e-6))
    unit, size = next((pair for pair in units if rounded >= pair[1]), ("ns", 1e-9))
    return f"{rounded / size:.3g} {unit}"


def multiple(ratio):
    rounded = float(f"{ratio:.3g}")
    return f"{rounded:g}×" if rounded < 1000 else f"{rounded:,.0f}×"


def error(share):
    return "" if share is None else f"{share:.0e}".replace("e-0", "e-") if share else "identical"


def verdict(target, met):
    return f"{target} {'met' if met else 'MISSED'}"


class Table:
    """Rows of cells by heading. Columns stand in the order first met, and empty ones are cut."""

    def __init__(self):
        self.rows = []

    def add(self, cells):
        self.rows.append(cells)

    def row(self, heading, label):
        """The row that has this label, for several benchmarks to fill."""
        for cells in self.rows:
            if cells.get(heading) == label:
                return cells
        self.add({heading: label})
        return self.rows[-1]

    def _grid(self):
        heads = dict.fromkeys(head for row in self.rows for head in row)
        heads = [head for head in heads if any(row.get(head) for row in self.rows)]
        return [heads, *([row.get(head, "") for head in heads] for row in self.rows)]

    def text(self):
        grid = [[cell.replace("`", "") for cell in row] for row in self._grid()]
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in grid)

    def markdown(self):
        heads, *rows = (f"| {' | '.join(row)} |" for row in self._grid())
        return "\n".join([heads, "|---" * len(self._grid()[0]) + "|", *rows])


def write(page, name, table, caption, beneath=False):
    """Put the table between `<!-- name -->` and `<!-- end -->`, and say if the page has them.

    With `beneath`, it joins the tables there, and replaces only one with the same caption.
    """
    text = page.read_text("utf-8")
    found = re.search(rf"^<!-- {name} -->\n(.*?)^<!-- end -->", text, re.S | re.M)
    if found:
        parts = re.findall(r"^\*.*\*\n\n(?:\|.*\n)+", found[1], re.M) if beneath else []
        parts = [part for part in parts if not part.startswith(f"*{caption}*")]
        block = "\n".join([*parts, f"*{caption}*\n\n{table.markdown()}\n", ""])
        page.write_text(text[: found.start(1)] + block + text[found.end(1) :], "utf-8")
    return bool(found)
