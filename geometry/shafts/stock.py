"""The rudder stock."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

import fea
from fea.base.arrays import Array
from fea.conditions.sections import Section
from geometry.bodies import Body, Lines
from geometry.cad import meshing
from geometry.checks import require, require_positive
from geometry.shafts.couplings import Hub, VerticalFlange
from geometry.shafts.shaft import TOLERANCE, Corner, Seat, Shaft, with_level


@dataclass(frozen=True)
class Step:
    """A change of the stock's diameter. Lengths are in mm.

    Parameters
    ----------
    z
        The height at which it starts.
    diameter
        The diameter above it.
    length
        The length of a cone. Zero makes a shoulder.
    fillet
        The radius in the inside corner.
    """

    z: float
    diameter: float
    length: float = 0.0
    fillet: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Stock(Shaft):
    """The rudder stock, with at most one coupling. Lengths are in mm.

    Its regions are "stock", "flange" or "hub", and under "stock.": "foot", "end", "neck_bearing",
    "upper_bearing" and "tiller".

    Parameters
    ----------
    diameter
        The diameter at the coupling.
    material
        The steel.
    flange
        A horizontal flange at the foot.
    fillet
        The radius at the flange. Unless given, it is a tenth of the diameter, or what fits.
    bore
        The inner diameter of a hollow shaft.
    top
        The height of the upper end.
    bottom
        The height of the underside of the coupling.
    palms
        A vertical flange.
    hub
        The hub of a cone coupling.
    steps
        The changes of diameter.
    neck_bearing, upper_bearing, tiller
        Their seats. A `Rudder` needs all three.
    """

    top: float
    bottom: float = 0.0
    palms: VerticalFlange | None = None
    hub: Hub | None = None
    steps: tuple[Step, ...] = ()
    neck_bearing: Seat | None = None
    upper_bearing: Seat | None = None
    tiller: Seat | None = None

    name: ClassVar[str] = "stock"
    flange_name: ClassVar[str] = "flange"

    def __post_init__(self) -> None:
        object.__setattr__(self, "steps", tuple(sorted(self.steps, key=lambda step: step.z)))
        require(self.top > self.bottom, "stock.top", "must lie above the stock's bottom.")
        require(
            sum(map(bool, (self.flange, self.palms, self.hub))) < 2, "stock", "takes one coupling."
        )
        if hub := self.hub:
            require(
                hub.outer_diameter > 1.05 * self.diameter,
                "stock.diameter",
                f"is {self.diameter:g} mm, but the blade has room for a hub of only "
                f"{hub.outer_diameter:.0f} mm. Thicken blade.profile, or move blade.vertical_webs.",
            )
            require(
                self.cone_end > self.diameter / 3,
                "coupling.taper",
                "leaves too little of the cone.",
            )
        if palms := self.palms:
            require(
                2 * palms.thickness < 0.95 * self.diameter < palms.length / 1.2,
                "flange.length",
                "must exceed the stock's diameter by a fifth, and both palms must be "
                "thinner than it.",
            )
        reached, diameter = self.shoulder, self.diameter
        for step in self.steps:
            require_positive("stock.steps", diameter=step.diameter)
            require(
                step.length >= 0 and step.fillet >= 0 and step.diameter != diameter,
                "stock.steps",
                f"at z = {step.z:g} mm needs a new diameter, and no negative length or fillet.",
            )
            require(
                reached < step.z and step.z + step.length < self.top,
                "stock.steps",
                f"at z = {step.z:g} mm does not fit between z = {reached:g} and {self.top:g} mm. "
                "Move it or shorten its cone.",
            )
            reached, diameter = step.z + step.length, step.diameter
        if self.neck_bearing and self.upper_bearing:
            require(
                self.upper_bearing.z > self.neck_bearing.z,
                "stock.upper_bearing.z",
                f"must lie above the neck bearing, which is at z = {self.neck_bearing.z:g} mm.",
            )
        super().__post_init__()

    @property
    def ends(self) -> tuple[float, float]:
        return self.bottom, self.top

    @property
    def seats(self) -> Mapping[str, Seat]:
        names = ("neck_bearing", "upper_bearing", "tiller")
        return {name: seat for name in names if (seat := getattr(self, name))}

    @property
    def shoulder(self) -> float:
        height = self.hub.length if self.hub else self.palms.height if self.palms else None
        return super().shoulder if height is None else self.bottom + height

    @property
    def cone_end(self) -> float:
        """The diameter in mm at the bottom of the hub."""
        return self.diameter - (self.hub.taper * self.hub.length if self.hub else 0.0)

    @property
    def sections(self) -> dict[str, Section]:
        attached = {"hub": self.hub, "flange": self.palms}
        return super().sections | {name: p.material.elastic for name, p in attached.items() if p}

    def bodies(self) -> dict[str, Body]:
        couplings = {"hub": self.hub, "flange": self.palms}
        return super().bodies() | {
            name: Body(coupling.material, Lines(name, *self.coupling_lines()))
            for name, coupling in couplings.items()
            if coupling
        }

    def coupling_lines(self) -> tuple[Array, Array]:
        """The starts and ends in mm of the lines through the hub's wall or the palms."""
        z = self.bottom + np.linspace(0.1, 0.9, 5) * (self.shoulder - self.bottom)
        if palms := self.palms:
            places = [(side * 0.55 * self.diameter, height) for side in (-1, 1) for height in z]
            port = np.insert(places, 1, -palms.thickness, axis=1)
            return port, port * [1, -1, 1]
        assert self.hub
        inner = np.interp(z, (self.bottom, self.shoulder), (self.cone_end, self.diameter)) / 2
        directions = [(1, 0), (0, 1), (-1, 0), (0, -1)]
        starts, ends = (
            np.vstack([np.column_stack([np.outer(radii, way), z]) for way in directions])
            for radii in (inner, 0 * z + self.hub.outer_diameter / 2)
        )
        return starts, ends

    def _foot(self) -> list[Corner]:
        if not (self.hub or self.palms):
            return super()._foot()
        return [Corner(self.cone_end / 2, self.bottom), Corner(self.diameter / 2, self.shoulder)]

    def _attached(self) -> dict[str, meshing.Solid]:
        attached = {"hub": self.hub, "flange": self.palms}
        return super()._attached() | {
            name: p.solid(self.bottom) for name, p in attached.items() if p
        }

    def _mesh(self, size: float) -> fea.Mesh:
        mesh = super()._mesh(size)
        if not (hub := self.hub):
            return mesh
        mesh = with_level(with_level(mesh, "hub.bottom", self.bottom), "hub.top", self.shoulder)
        for name, face in (("fore", hub.fore), ("aft", hub.aft)):
            x, _, z = mesh.nodes.T
            on_face = np.abs(x - np.interp(z, (self.bottom, self.shoulder), face)) < TOLERANCE
            mesh = mesh.with_boundary(f"hub.{name}", lambda *_, chosen=on_face: chosen, "hub")
        return mesh

    def _changes(self) -> list[Corner]:
        corners, diameter = [], self.diameter
        for step in self.steps:
            # The fillet is in the inside corner, on the thinner side.
            grows = step.diameter > diameter
            corners.append(Corner(diameter / 2, step.z, step.fillet * grows))
            corners.append(
                Corner(step.diameter / 2, step.z + step.length, step.fillet * (not grows))
            )
            diameter = step.diameter
        return corners
