"""A rudder on its ship: everything that the rules ask about."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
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


@dataclass(frozen=True)
class Key:
    length: float
    width: float
    depth: float
    material: Steel


@dataclass(frozen=True)
class ConeFitting:
    """The nut's thread, height and outer diameter. Without a key, the fit is hydraulic."""

    nut: tuple[float, float, float]
    key: Key | None = None
    has_opening: bool = False


@dataclass(frozen=True, kw_only=True)
class Cylinder:
    material: Steel
    pressure: float
    efficiency: float
    bore: float
    rod_diameter: float
    buckling_length: float
    safety: float


@dataclass(frozen=True)
class Weld:
    """A fillet all round the sole piece's root, and the stress allowed in its throat."""

    leg: float
    allowable: float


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
    given_loads: Mapping[str, RudderLoad] = field(default_factory=dict)
    """In place of the rule's "ahead" or "astern"."""
    cone: ConeFitting | None = None
    tiller_key: Key | None = None
    cylinder: Cylinder | None = None
    weld: Weld | None = None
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
        ruled = rule_loads(
            self.rudder.blade,
            self.service,
            area=self.area,
            area_ahead_of_stock=self.area_ahead_of_stock,
            horn_area=self.horn_area,
            neck=self.rudder.bearings["neck"].z,
        )
        for name, given in self.given_loads.items():
            if lower := ruled.get(f"{name}_lower"):
                bands = (lower.bands[0]._replace(lever=given.lever),)
                force = given.force * lower.force / ruled[name].force
                ruled[f"{name}_lower"] = replace(lower, force=force, lever=given.lever, bands=bands)
        return ruled | dict(self.given_loads)

    @property
    def horn_area(self) -> float:
        """The horn's lateral area within the blade's height."""
        return self.rudder.horn.area_below(0.0) if self.rudder.horn else 0.0

    @property
    def largest_torque(self) -> float:
        return max(abs(load.torque) for load in self.loads.values())

    @cached_property
    def beams(self) -> dict[str, Beam]:
        return {name: rudder_beam(self.rudder, load) for name, load in self.loads.items()}

    def bearing_force(self, bearing: str) -> float:
        """The largest of all load cases."""
        return max(abs(beam.reactions[bearing]) for beam in self.beams.values())
