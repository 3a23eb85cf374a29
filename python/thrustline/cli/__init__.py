"""The ``thrustline`` command. Each subcommand imports what it needs when it runs."""

import click

from ._bench import bench
from ._buckling import buckling
from ._check import check, schema
from ._common import Commands
from ._compare import compare
from ._design import design
from ._new import new
from ._opensees import opensees
from ._report import report
from ._run import run
from ._section import section
from ._sweep import sweep

__all__ = ["main"]


@click.group(
    cls=Commands,
    commands=[
        new,
        check,
        run,
        compare,
        buckling,
        section,
        design,
        report,
        sweep,
        opensees,
        schema,
        bench,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="thrustline", message="thrustline %(version)s")
def main() -> None:
    """Second-order forces and concrete stresses in plane arches under moving loads.

    \b
    Examples:
      thrustline new bridge.toml
      thrustline run bridge.toml
      thrustline run bridge.toml --units "kip ft" -o results.xlsx

    \b
    Exit codes:
      0  done, and any checks pass     4  a check fails
      2  bad input                     5  a solver did not converge
      3  the arch is unstable          6  a sweep lost its workers
      130  interrupted
    """
