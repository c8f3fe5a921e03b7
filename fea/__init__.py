"""Linear elasticity with solids and shells. Knows nothing of ships or of gmsh."""

from fea.errors import InputError, SolveError
from fea.grids import grid
from fea.io.deck.reader import read_deck
from fea.material import Material, Plate
from fea.mesh import Mesh, Region
from fea.model import Model
from fea.result import Result

__all__ = [
    "InputError",
    "Material",
    "Mesh",
    "Model",
    "Plate",
    "Region",
    "Result",
    "SolveError",
    "grid",
    "read_deck",
]
