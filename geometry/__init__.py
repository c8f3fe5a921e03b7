"""The parts of a rudder as frozen, validated dataclasses, each with its mesh."""

from geometry.blade import Blade, CutOut, HubBay, Web
from geometry.couplings import Hub, VerticalFlange
from geometry.flange import Bolts, Flange
from geometry.horn import Horn
from geometry.meshing import MeshingError
from geometry.offsets import Offsets
from geometry.pintle import Pintle
from geometry.plate_blade import PlateBlade
from geometry.profile import Naca
from geometry.rudder import Rudder
from geometry.shaft import Seat
from geometry.sole_piece import SolePiece
from geometry.steel import Steel
from geometry.step import read_step
from geometry.stock import Step, Stock
from geometry.tiller import Tiller
from geometry.trunk import Brackets, Trunk

__all__ = [
    "Blade",
    "Bolts",
    "Brackets",
    "CutOut",
    "Flange",
    "Horn",
    "Hub",
    "HubBay",
    "MeshingError",
    "Naca",
    "Offsets",
    "Pintle",
    "PlateBlade",
    "Rudder",
    "Seat",
    "SolePiece",
    "Steel",
    "Step",
    "Stock",
    "Tiller",
    "Trunk",
    "VerticalFlange",
    "Web",
    "read_step",
]
