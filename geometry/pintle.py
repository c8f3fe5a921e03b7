"""The pintle."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from geometry.shaft import Seat, Shaft


@dataclass(frozen=True, kw_only=True)
class Pintle(Shaft):
    """A pin from `foot`, the face of its flange, down or up to the far end of its bearing.

    Regions: "pintle", "pintle_flange", and under "pintle.": "foot", "end" and "bearing".
    """

    foot: float
    bearing: Seat

    name: ClassVar[str] = "pintle"
    flange_name: ClassVar[str] = "pintle_flange"

    @property
    def ends(self) -> tuple[float, float]:
        return self.foot, self.bearing.top if self.bearing.z > self.foot else self.bearing.bottom

    @property
    def seats(self) -> Mapping[str, Seat]:
        return {"bearing": self.bearing}
