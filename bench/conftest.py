"""Give each file of benchmarks a table, and show the tables at the end."""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

import re  # noqa: E402
from collections import defaultdict  # noqa: E402
from pathlib import Path  # noqa: E402

import pytest  # noqa: E402

import tables  # noqa: E402
from thrustline.cli._bench import describe_machine  # noqa: E402
from timing import Race  # noqa: E402

PAGE = Path(__file__).parents[1] / "docs/benchmarks.md"
TABLES = defaultdict(tables.Table)


def pytest_addoption(parser):
    parser.addoption("--write-docs", action="store_true", help="put the results into docs/")


@pytest.fixture
def table(request):
    """That of test_1_targets.py is named "targets"."""
    return TABLES[re.sub(r"^test_(\d+_)?", "", request.path.stem)]


@pytest.fixture
def race(benchmark, table):
    return Race(benchmark, table)


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, exitstatus, config):
    machine = describe_machine()
    filled = {name: table for name, table in TABLES.items() if table.rows}
    for name, table in filled.items():
        terminalreporter.section(name)
        terminalreporter.line(table.text())
    terminalreporter.line(f"\nBest times a case, on one thread unless stated.\n{machine}")
    if not config.getoption("--write-docs"):
        return
    if exitstatus:
        terminalreporter.line(f"{PAGE.name} is left as it was, since the run failed.")
        return
    for name, table in filled.items():
        if not tables.write(PAGE, name, table, machine, "THRUSTLINE_SIMD" in os.environ):
            terminalreporter.line(f"{PAGE.name} has no <!-- {name} --> to hold that table.")
