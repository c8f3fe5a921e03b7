"""Finite-element strength of ship rudders, checked against the GL rule."""

from rudderfea import shadowing  # noqa: F401

# isort: split
from fea import InputError, SolveError
from geometry import MeshingError
from rudderfea.case.case import Case, load_case
from rudderfea.design.optimiser import optimise
from rudderfea.design.sizing import size
from rudderfea.design.sweeps import plot_sweep, sweep
from rudderfea.parts.part_study import run_part
from rudderfea.study import Study, check, run
from validation.regression import assert_matches, compare

__all__ = [
    "Case",
    "InputError",
    "MeshingError",
    "SolveError",
    "Study",
    "assert_matches",
    "check",
    "compare",
    "load_case",
    "optimise",
    "plot_sweep",
    "run",
    "run_part",
    "size",
    "sweep",
]
