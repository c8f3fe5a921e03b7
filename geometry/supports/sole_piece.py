"""The sole piece: the cantilever from the hull that carries the pintle bearing."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

import fea
from fea.base.arrays import Array
from fea.conditions.sections import Section
from geometry.bodies import Body, Cuts
from geometry.cad import meshing
from geometry.checks import require, require_positive
from geometry.part import Part
from geometry.shafts import gudgeon
from geometry.shafts.shaft import TOLERANCE, Seat, with_seat
from geometry.steel import A36, Steel


@dataclass(frozen=True, kw_only=True)
class SolePiece(Part):
    """A bar or a box from the hull to a round gudgeon on the stock axis. Lengths are in mm.

    Its regions are "sole_piece", "sole_piece.root" and "sole_piece.bearing".

    Parameters
    ----------
    length
        From the hull to the stock axis.
    width, height
        Of the section.
    bore
        The inner diameter of the gudgeon.
    bearing
        The pintle's bearing, whose middle is level with the centre line.
    wall
        The wall of a box. Without it, the bar is solid.
    gudgeon_diameter
        Unless given, it is the width, or 1.75 bores if that is more.
    material
        The steel.
    """

    length: float
    width: float
    height: float
    bore: float
    bearing: Seat
    wall: float | None = None
    gudgeon_diameter: float | None = None
    material: Steel = A36

    def __post_init__(self) -> None:
        require_positive(
            "sole_piece", length=self.length, bore=self.bore, gudgeon_diameter=self.gudgeon_diameter
        )
        require_positive("sole_piece.section", width=self.width, height=self.height, wall=self.wall)
        require_positive("sole_piece.bearing", length=self.bearing.length)
        require(
            2 * (self.wall or 0) < min(self.width, self.height),
            "sole_piece.section.wall",
            "fills the box. Make it thinner, or leave it out for a solid bar.",
        )
        least = max(self.width, 1.1 * self.bore)
        require(
            self.housing_diameter >= least,
            "sole_piece.gudgeon_diameter",
            f"must cover the bar and the bore: at least {least:g} mm.",
        )
        require(
            self.length > self.housing_diameter,
            "sole_piece.length",
            f"is {self.length:g} mm, no longer than its gudgeon. Give the distance from the hull "
            "to the stock axis.",
        )

    @property
    def housing_diameter(self) -> float:
        """The outer diameter of the gudgeon in mm."""
        return self.gudgeon_diameter or max(self.width, 1.75 * self.bore)

    @property
    def housing_length(self) -> float:
        """The height of the gudgeon in mm."""
        return max(self.height, self.bearing.length)

    @property
    def _hollow(self) -> tuple[float, float]:
        return (self.width - 2 * self.wall, self.height - 2 * self.wall) if self.wall else (0, 0)

    @property
    def area(self) -> float:
        """The area of the section in mm²."""
        return self.width * self.height - math.prod(self._hollow)

    @property
    def second_moment_z(self) -> float:
        """The second moment of area for sideways bending in mm⁴."""
        width, height = self._hollow
        return (self.height * self.width**3 - height * width**3) / 12

    @property
    def second_moment_y(self) -> float:
        """The second moment of area for vertical bending in mm⁴."""
        width, height = self._hollow
        return (self.width * self.height**3 - width * height**3) / 12

    def stations(self) -> Array:
        """The values of x in mm at which the section stress is judged."""
        return np.linspace(-self.length, -self.housing_diameter, 4)

    def bodies(self) -> dict[str, Body]:
        return {"sole_piece": Body(self.material, Cuts("sole_piece", 0, self.stations()))}

    def side_view(self) -> shapely.Geometry:
        low, high = self.bearing.z - self.height / 2, self.bearing.z + self.height / 2
        return shapely.box(-self.length, low, self.housing_diameter / 2, high)

    @property
    def _bulk(self) -> float:
        return self.area * self.length

    @property
    def default_size(self) -> float:
        return min(math.sqrt(self.width * self.height) / 3.5, 4 * (self.wall or math.inf))

    @property
    def sections(self) -> dict[str, Section]:
        return {"sole_piece": self.material.elastic}

    def _solids(self) -> dict[str, meshing.Solid]:
        z, radius, side = self.bearing.z, self.housing_diameter / 2, self.width / 2
        low, neck = z - self.height / 2, -math.sqrt(radius**2 - side**2)
        slant = radius / math.sqrt(2)
        outline: meshing.Outline = [
            ((-self.length, -side, low), None),
            ((neck, -side, low), (slant, -slant, low)),
            ((radius, 0, low), (slant, slant, low)),
            ((neck, side, low), None),
            ((-self.length, side, low), None),
        ]
        body = meshing.prism(outline, self.height)
        bottom, top = z - self.housing_length / 2, z + self.housing_length / 2
        if self.housing_length > self.height:
            # Slightly slimmer than the bar's round end, since a tangent edge meshes badly.
            diameter = max(0.9 * self.housing_diameter, (self.housing_diameter + self.bore) / 2)
            body = meshing.fused(body, meshing.cylinder((0, 0, bottom), top - bottom, diameter))
        voids = [gudgeon.bore(self.bore, self.bearing, bottom, top)]
        if self.wall:
            width, height = (inner / 2 for inner in self._hollow)
            end = -radius - self.wall
            voids.append(
                meshing.box((-2 * self.length, -width, z - height), (end, width, z + height))
            )
        return {"sole_piece": meshing.cut(body, *voids)}

    def _mesh(self, size: float) -> fea.Mesh:
        per_circle = max(8, 12 * self.default_size / size)
        mesh = meshing.mesh_solids(self._solids(), size, per_circle)
        mesh = mesh.with_boundary("sole_piece.root", lambda x, y, z: x < TOLERANCE - self.length)
        return with_seat(mesh, "sole_piece.bearing", self.bearing, self.bore, "sole_piece")
