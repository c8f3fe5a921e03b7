"""The two couplings besides the horizontal flange: vertical palms, and a cone in a hub."""

from dataclasses import dataclass

import numpy as np

from geometry import meshing
from geometry.checks import require, require_positive
from geometry.flange import Bolts
from geometry.steel import A36, Steel


@dataclass(frozen=True, kw_only=True)
class VerticalFlange:
    """Two palms of one `thickness` each, bolted together in the centre plane.

    Bolts are `at` (x, z) from the palms' centre. In the mesh the stock runs on between the palms,
    and the joint is solid.
    """

    length: float
    height: float
    thickness: float
    bolts: Bolts
    material: Steel = A36

    def __post_init__(self) -> None:
        require_positive("flange", length=self.length, height=self.height, thickness=self.thickness)
        require(
            self.edge_distance > 0.05 * self.bolts.diameter,
            "flange.bolts.at",
            "has a hole that breaks through the flange's edge. Move it, or enlarge the flange.",
        )

    @property
    def edge_distance(self) -> float:
        margins = np.array([self.length, self.height]) / 2 - np.abs(self.bolts.at)
        return float(margins.min()) - self.bolts.diameter / 2

    def solid(self, bottom: float) -> meshing.Solid:
        x, y = self.length / 2, self.thickness
        return meshing.box((-x, -y, bottom), (x, y, bottom + self.height))


@dataclass(frozen=True, kw_only=True)
class Hub:
    """The solid block in the blade that holds the stock's cone.

    `fore` and `aft` are the x of its faces at its bottom and its top. `taper` is on the diameter.
    """

    length: float
    fore: tuple[float, float]
    aft: tuple[float, float]
    width: float
    taper: float
    material: Steel = A36

    def __post_init__(self) -> None:
        require_positive("coupling", length=self.length, width=self.width, taper=self.taper)

    @property
    def outer_diameter(self) -> float:
        """Of the largest cylinder round the stock axis that it holds."""
        return min(self.width, -2 * max(self.fore), 2 * min(self.aft))

    def solid(self, bottom: float) -> meshing.Solid:
        side = self.width / 2
        ends = [
            [((x, y, z), None) for x, y in ((fore, -side), (aft, -side), (aft, side), (fore, side))]
            for fore, aft, z in zip(
                self.fore, self.aft, (bottom, bottom + self.length), strict=True
            )
        ]
        return meshing.loft(*ends)
