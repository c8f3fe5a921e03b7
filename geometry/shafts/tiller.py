"""The tiller."""

import math
from dataclasses import dataclass
from typing import Literal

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

_SIDES = {"forward": (-1,), "aft": (1,), "both": (-1, 1)}


@dataclass(frozen=True, kw_only=True)
class Tiller(Part):
    """A hub on the stock's seat, and a flat arm that tapers to the ram. Lengths are in mm.

    Its regions are "tiller", "tiller.bore", "tiller.end" and, with two arms, "tiller.aft_end".

    Parameters
    ----------
    seat
        Its seat on the stock.
    bore, hub_diameter
        The inner and the outer diameter of the hub.
    arm
        From the stock axis to the ram.
    width, thickness
        Of the arm at the hub.
    material
        The steel.
    points
        "forward", "aft", or "both" for two rams that form a couple.
    one_ram
        The ram's side force stays on the stock. Otherwise the stock takes a pure torque.
    """

    seat: Seat
    bore: float
    hub_diameter: float
    arm: float
    width: float
    thickness: float
    material: Steel = A36
    points: Literal["forward", "aft", "both"] = "forward"
    one_ram: bool = False

    def __post_init__(self) -> None:
        require_positive("tiller", bore=self.bore, width=self.width, thickness=self.thickness)
        require(
            self.points in _SIDES and not (self.one_ram and self.points == "both"),
            "tiller.points",
            'must be "forward" or "aft"; or "both", with two rams.',
        )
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
        """The distance in mm from the axis to where the arm's sides leave the hub."""
        return math.sqrt(self.hub_diameter**2 - self.width**2) / 2

    def stations(self) -> Array:
        """The values of x in mm at which the section stress is judged."""
        reaches = np.linspace(0.9 * self.arm, 0.51 * self.hub_diameter, 6)
        return np.outer(_SIDES[self.points], reaches).ravel()

    @property
    def ends(self) -> dict[str, float]:
        """The x of each arm's end in mm, by its region."""
        names = ("tiller.end", "tiller.aft_end")
        return {name: way * self.arm for name, way in zip(names, _SIDES[self.points], strict=False)}

    def ram_force(self, torque: float) -> float:
        """What each ram exerts, in N.

        Parameters
        ----------
        torque
            The rudder's torque in N·mm.
        """
        return abs(torque) / (self.arm * len(self.ends))

    def side_force(self, torque: float) -> float:
        """What the rams leave on the stock, in N towards starboard.

        Parameters
        ----------
        torque
            The rudder's torque in N·mm.
        """
        return -torque / self.ends["tiller.end"] if self.one_ram else 0.0

    def bodies(self) -> dict[str, Body]:
        return {"tiller": Body(self.material, Cuts("tiller", 0, self.stations()))}

    def side_view(self) -> shapely.Geometry:
        low, high = (self.seat.z + way * self.thickness / 2 for way in (-1, 1))
        return shapely.box(min(0, *self.ends.values()), low, max(0, *self.ends.values()), high)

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
        side = [(0.0, self.width / 2), (self.root - 1, self.width / 2), (self.arm, self.width / 4)]
        if self.points == "both":
            side = [*((-x, y) for x, y in side[:0:-1]), *side[1:]]
        way = _SIDES[self.points][0]
        plan = [*((way * x, y) for x, y in side), *((way * x, -y) for x, y in reversed(side))]
        arm = meshing.prism([((x, y, low), None) for x, y in plan], self.thickness)
        hub = meshing.cylinder((0, 0, seat.bottom), seat.length, self.hub_diameter)
        body = meshing.cut(
            meshing.fused(hub, arm), gudgeon.bore(self.bore, seat, seat.bottom, seat.top)
        )
        return {"tiller": body}

    def _mesh(self, size: float) -> fea.Mesh:
        mesh = meshing.mesh_solids(self._solids(), size, 12)
        for name, end in self.ends.items():
            on_end = np.abs(mesh.nodes[:, 0] - end) < TOLERANCE
            mesh = mesh.with_boundary(name, lambda *_, chosen=on_end: chosen)
        return with_seat(mesh, "tiller.bore", self.seat, self.bore, "tiller")
