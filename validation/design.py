"""A rudder on its ship: everything that the rules ask about."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from geometry import Rudder, Steel
from loads import Beam, RudderLoad, Service, rudder_beam, rule_loads
from validation import formulas


@dataclass(frozen=True)
class Ship:
    length: float
    draught: float
    type: str = "general"
    rudder_count: int = 1


@dataclass(frozen=True)
class Bush:
    """A bearing's sliding surface: its diameter over any liner, and the bush's material."""

    diameter: float
    material: str
    thickness: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Design:
    """In N, mm and s. `bushes` has the keys of `rudder.bearings`."""

    ship: Ship
    service: Service
    rudder: Rudder
    bushes: Mapping[str, Bush]
    rules: Literal["GL", "UR S10"] = "GL"
    material_factor: Literal["k", "k_r"] = "k"
    """Which factor the plated parts take."""
    area: float | None = None
    area_ahead_of_stock: float | None = None
    self_weight: bool = False
    waterline: float | None = None
    """The height of still water, if its pressure is to act in the FE model."""

    @property
    def rule_area(self) -> float:
        return self.area or self.rudder.blade.area

    def plate_factor(self, steel: Steel) -> float:
        forged = self.material_factor == "k_r"
        return formulas.forging_factor(steel) if forged else formulas.plate_factor(steel)

    @cached_property
    def loads(self) -> dict[str, RudderLoad]:
        return rule_loads(
            self.rudder.blade,
            self.service,
            area=self.area,
            area_ahead_of_stock=self.area_ahead_of_stock,
        )

    @cached_property
    def beams(self) -> dict[str, Beam]:
        return {name: rudder_beam(self.rudder, load) for name, load in self.loads.items()}

    def bearing_force(self, bearing: str) -> float:
        """The largest of all load cases."""
        return max(abs(beam.reactions[bearing]) for beam in self.beams.values())
