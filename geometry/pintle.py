"""The pintle that hangs under the blade."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from geometry.checks import require
from geometry.shaft import Seat, Shaft


@dataclass(frozen=True, kw_only=True)
class Pintle(Shaft):
    """A pin from `top`, the upper face of its flange, down to the end of its bearing.

    Regions: "pintle", "pintle_flange", and under "pintle.": "foot", "end" and "bearing".
    """

    top: float
    bearing: Seat

    name: ClassVar[str] = "pintle"
    flange_name: ClassVar[str] = "pintle_flange"

    def __post_init__(self) -> None:
        require(
            self.bearing.z < self.top,
            "pintle.bearing.z",
            f"is {self.bearing.z:g} mm; it must lie below the blade, whose underside is at "
            f"z = {self.top:g} mm. Heights count upwards from the blade's top.",
        )
        super().__post_init__()

    @property
    def ends(self) -> tuple[float, float]:
        return self.top, self.bearing.bottom

    @property
    def seats(self) -> Mapping[str, Seat]:
        return {"bearing": self.bearing}
