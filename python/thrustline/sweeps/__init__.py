"""Run a study over a grid or a sample of designs, here or on any executor."""

from ._designs import Grid, Sample
from ._model import ModelStudy
from ._output import load_table
from ._run import sweep
from ._table import Table

__all__ = ["Grid", "ModelStudy", "Sample", "Table", "load_table", "sweep"]
