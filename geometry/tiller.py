"""The tiller."""

import math
from dataclasses import dataclass

import numpy as np

import fea
from fea.arrays import Array
from fea.sections import Section
from geometry import gudgeon, meshing
from geometry.checks import require, require_positive
from geometry.part import Part
from geometry.shaft import TOLERANCE, Seat, with_seat
from geometry.steel import A36, Steel


@dataclass(frozen=True, kw_only=True)
class Tiller(Part):
    """A hub on the stock's seat, and a flat arm that tapers forward to the ram.

    Regions: "tiller", "tiller.bore" and "tiller.end".
    """

    seat: Seat
    bore: float
    hub_diameter: float
    arm: float
    width: float
    thickness: float
    material: Steel = A36

    def __post_init__(self) -> None:
        require_positive("tiller", bore=self.bore, width=self.width, thickness=self.thickness)
        require(
            self.hub_diameter > 1.1 * self.bore,
            "tiller.hub_diameter",
            f"must exceed the stock's {self.bore:g} mm by a tenth.",
        )
        require(
            self.arm > 0.75 * self.hub_diameter, "tiller.arm", "must reach well beyond the hub."
        )
        require(
            self.width < 0.95 * self.hub_diameter, "tiller.width", "must be less than the hub's."
        )
        require(
            self.thickness < self.seat.length,
            "tiller.thickness",
            "must be less than stock.tiller.length.",
        )

    @property
    def root(self) -> float:
        """From the axis to where the arm's sides leave the hub."""
        return math.sqrt(self.hub_diameter**2 - self.width**2) / 2

    def stations(self) -> Array:
        return np.linspace(-0.9 * self.arm, -0.51 * self.hub_diameter, 6)

    @property
    def _bulk(self) -> float:
        return self.arm * self.width * self.thickness

    @property
    def default_size(self) -> float:
        return self.hub_diameter / 7

    @property
    def sections(self) -> dict[str, Section]:
        return {"tiller": self.material.elastic}

    def _solids(self) -> dict[str, meshing.Solid]:
        seat, low = self.seat, self.seat.z - self.thickness / 2
        side = [(0.0, self.width / 2), (1 - self.root, self.width / 2), (-self.arm, self.width / 4)]
        plan = [*side, *((x, -y) for x, y in reversed(side))]
        arm = meshing.prism([((x, y, low), None) for x, y in plan], self.thickness)
        hub = meshing.cylinder((0, 0, seat.bottom), seat.length, self.hub_diameter)
        body = meshing.cut(
            meshing.fused(hub, arm), gudgeon.bore(self.bore, seat, seat.bottom, seat.top)
        )
        return {"tiller": body}

    def _mesh(self, size: float) -> fea.Mesh:
        mesh = meshing.mesh_solids(self._solids(), size, 12)
        mesh = mesh.with_boundary("tiller.end", lambda x, y, z: x < TOLERANCE - self.arm)
        return with_seat(mesh, "tiller.bore", self.seat, self.bore, "tiller")
