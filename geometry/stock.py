"""The rudder stock."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from geometry.checks import require, require_positive
from geometry.shaft import Corner, Seat, Shaft


@dataclass(frozen=True)
class Step:
    """A change to a new diameter that starts at z: a shoulder, or a cone of some length."""

    z: float
    diameter: float
    length: float = 0.0
    fillet: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Stock(Shaft):
    """A solid stock from `bottom`, the underside of its flange, up to `top`.

    Regions: "stock", "flange", and under "stock.": "foot", "end", "neck_bearing",
    "upper_bearing" and "tiller".
    """

    top: float
    bottom: float = 0.0
    steps: tuple[Step, ...] = ()
    neck_bearing: Seat | None = None
    upper_bearing: Seat | None = None
    tiller: Seat | None = None

    name: ClassVar[str] = "stock"
    flange_name: ClassVar[str] = "flange"

    def __post_init__(self) -> None:
        object.__setattr__(self, "steps", tuple(sorted(self.steps, key=lambda step: step.z)))
        require(self.top > self.bottom, "stock.top", "must lie above the stock's bottom.")
        reached, diameter = self._shoulder, self.diameter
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
