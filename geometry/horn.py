"""The horn of a semi-spade rudder."""

from dataclasses import dataclass

import shapely

import fea
from fea.beam_section import BeamSection, solid
from fea.sections import Section
from geometry import gudgeon, meshing
from geometry.checks import require, require_positive
from geometry.part import Part
from geometry.shaft import Seat, with_level, with_seat
from geometry.steel import A36, Steel


@dataclass(frozen=True, kw_only=True)
class Horn(Part):
    """A tapered hollow section from the hull at `top` down to a solid gudgeon on the stock axis.

    The section has a half-round nose, flat sides, and a flat back that stands `clearance` ahead
    of the axis. Regions: "horn", "horn.root" and "horn.bearing".
    """

    top: float
    root_chord: float
    tip_chord: float
    root_width: float
    tip_width: float
    wall: float
    clearance: float
    bore: float
    bearing: Seat
    material: Steel = A36

    def __post_init__(self) -> None:
        sizes = ("root_chord", "tip_chord", "root_width", "tip_width", "wall", "clearance", "bore")
        require_positive("horn", **{name: getattr(self, name) for name in sizes})
        require_positive("horn.bearing", length=self.bearing.length)
        require(self.top > self.bearing.top, "horn.top", "must lie above the pintle bearing.")
        for end in ("root", "tip"):
            chord, width = getattr(self, f"{end}_chord"), getattr(self, f"{end}_width")
            require(2 * self.wall < width, "horn.wall", f"fills the horn's {end}. Make it thinner.")
            require(
                chord > width / 2 + self.wall,
                f"horn.{end}_chord",
                f"must exceed the nose and the back wall, {width / 2 + self.wall:g} mm.",
            )
        require(
            self.tip_width > 1.1 * self.bore,
            "horn.tip_width",
            f"must leave metal round the bore: more than {1.1 * self.bore:g} mm.",
        )
        require(self.clearance > self.bore / 2, "horn.clearance", "must exceed the bore's radius.")

    def beam_section(self, z: float) -> BeamSection:
        """The section at a height between the gudgeon and the hull."""
        low, high = self.bearing.top, self.top
        require(low <= z <= high, "z", f"is {z:g}; the horn is hollow from {low:g} to {high:g}.")
        chord, width = self._size_at(z)
        centre = shapely.Point(width / 2 - self.clearance - chord, 0)
        nose = shapely.LineString([centre, (chord, 0)]).buffer(width / 2, quad_segs=32)
        outer = nose.intersection(shapely.box(centre.x - width, -width, -self.clearance, width))
        return solid(outer.difference(outer.buffer(-self.wall)))

    @property
    def _bulk(self) -> float:
        return 2 * self.wall * (self.tip_chord + self.tip_width) * (self.top - self.bearing.z)

    @property
    def default_size(self) -> float:
        return min(2.5 * self.wall, self.tip_width / 4)

    @property
    def sections(self) -> dict[str, Section]:
        return {"horn": self.material.elastic}

    def _size_at(self, z: float) -> tuple[float, float]:
        share = (z - self.bearing.top) / (self.top - self.bearing.top)
        return (
            self.tip_chord + share * (self.root_chord - self.tip_chord),
            self.tip_width + share * (self.root_width - self.tip_width),
        )

    def _outline(self, z: float, inset: float) -> list[tuple[meshing.Point, meshing.Point | None]]:
        chord, width = self._size_at(max(z, self.bearing.top))
        side, back = width / 2 - inset, -self.clearance - inset
        centre = width / 2 - self.clearance - chord
        return [
            ((back, side, z), None),
            ((centre, side, z), (centre - side, 0, z)),
            ((centre, -side, z), None),
            ((back, -side, z), None),
        ]

    def _mesh(self, size: float) -> fea.Mesh:
        bottom, tip, side = self.bearing.bottom, self.bearing.top, self.tip_width / 2
        outer, inner = (
            meshing.loft(self._outline(tip, inset), self._outline(self.top, inset))
            for inset in (0.0, self.wall)
        )
        plan = self._outline(bottom, 0.0)
        plan += [((0, -side, bottom), (side, 0, bottom)), ((0, side, bottom), None)]
        block = meshing.cut(
            meshing.prism(plan, self.bearing.length),
            gudgeon.bore(self.bore, self.bearing, bottom, tip),
        )
        body = meshing.fused(meshing.cut(outer, inner), block)
        mesh = meshing.mesh_solids({"horn": body}, size, max(8, 12 * self.default_size / size))
        mesh = with_level(mesh, "horn.root", self.top)
        return with_seat(mesh, "horn.bearing", self.bearing, self.bore, "horn")
