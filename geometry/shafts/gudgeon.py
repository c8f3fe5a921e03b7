"""The bore in which a pintle turns, as the sole piece and the horn both have it."""

from geometry.cad import meshing
from geometry.shafts.shaft import TOLERANCE, Seat


def bore(diameter: float, bearing: Seat, bottom: float, top: float) -> meshing.Solid:
    """A cylinder on the stock axis, with seams at the ends of the bearing."""
    seams = [z for z in (bearing.bottom, bearing.top) if bottom + TOLERANCE < z < top - TOLERANCE]
    wall = [(diameter / 2, 0.0, z) for z in (bottom, *seams, top)]
    return meshing.revolved([(point, None) for point in [(0, 0, bottom), *wall, (0, 0, top)]])
