"""The parts of a rudder as frozen, validated dataclasses, each with its mesh."""

from geometry.blade import Blade, Web
from geometry.flange import Bolts, Flange
from geometry.horn import Horn
from geometry.meshing import MeshingError
from geometry.pintle import Pintle
from geometry.profile import Naca
from geometry.rudder import Rudder
from geometry.shaft import Seat
from geometry.sole_piece import SolePiece
from geometry.steel import Steel
from geometry.stock import Step, Stock

__all__ = [
    "Blade",
    "Bolts",
    "Flange",
    "Horn",
    "MeshingError",
    "Naca",
    "Pintle",
    "Rudder",
    "Seat",
    "SolePiece",
    "Steel",
    "Step",
    "Stock",
    "Web",
]
