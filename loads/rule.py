"""The rule's rudder force and torque. Arguments and results are in N, mm and s."""

import math
from dataclasses import dataclass

from fea import InputError
from fea.errors import suggest
from geometry import Blade

KNOT = 1852e3 / 3600
SEA_WATER_DENSITY = 1.025e-9
GRAVITY = 9806.65

PROFILE_FACTORS = {
    "NACA-00": (1.10, 0.80),
    "flat side": (1.10, 0.90),
    "mixed": (1.21, 0.90),
    "hollow": (1.35, 0.90),
    "high lift": (1.70, 1.30),
    "fish tail": (1.40, 0.80),
    "single plate": (1.00, 1.00),
}
POSITION_FACTORS = {
    "in propeller jet": 1.0,
    "outside propeller jet": 0.8,
    "behind fixed nozzle": 1.15,
}
CENTRES_OF_PRESSURE = {"ahead": 0.33, "astern": 0.66}


@dataclass(frozen=True, kw_only=True)
class Service:
    """How the rudder is used. Speeds are in mm/s: multiply knots by `loads.rule.KNOT`."""

    speed_ahead: float
    speed_astern: float = 0.0
    position: str = "in propeller jet"
    profile_family: str = "NACA-00"

    def __post_init__(self) -> None:
        if not (0 < self.speed_ahead < math.inf and 0 <= self.speed_astern < math.inf):
            raise InputError("The speed ahead must be above zero, and the speed astern not below.")
        for value, known in (
            (self.position, POSITION_FACTORS),
            (self.profile_family, PROFILE_FACTORS),
        ):
            if value not in known:
                raise InputError(f'The rule does not know "{value}". {suggest(value, known)}')


@dataclass(frozen=True)
class RudderLoad:
    """A side force towards starboard, acting `lever` aft of the stock axis."""

    force: float
    lever: float

    @property
    def torque(self) -> float:
        return self.force * self.lever


def design_speeds(service: Service) -> dict[str, float]:
    """V ahead, raised for slow ships, and V astern, at least half of it (UR S10.2.1.1)."""
    ahead = max(service.speed_ahead, (service.speed_ahead + 20 * KNOT) / 3)
    return {"ahead": ahead, "astern": max(service.speed_astern, service.speed_ahead / 2)}


def aspect_factor(span: float, area: float) -> float:
    """κ1 (UR S10.2.1.1)."""
    return (min(span**2 / area, 2.0) + 2) / 3


def rudder_force(area: float, speed: float, factors: float) -> float:
    """C_R = 132 A V² κ1 κ2 κ3, with A in m² and V in knots (UR S10.2.1.1)."""
    return 132 * (area / 1e6) * (speed / KNOT) ** 2 * factors


def torque_lever(chord: float, balance: float, condition: str) -> float:
    """r = c (α − A_f/A), and ahead at least 0.1 c (UR S10.2.1.2).

    An overbalanced blade whose lever is below −0.1 c keeps it, since that is the larger torque.
    """
    lever = chord * (CENTRES_OF_PRESSURE[condition] - balance)
    return 0.1 * chord if condition == "ahead" and abs(lever) < 0.1 * chord else lever


def rule_loads(
    blade: Blade,
    service: Service,
    *,
    area: float | None = None,
    area_ahead_of_stock: float | None = None,
) -> dict[str, RudderLoad]:
    """The loads "ahead" and "astern". The areas are the blade's own unless given."""
    balance = blade.area_ahead_of_stock / blade.area
    area = area or blade.area
    if area_ahead_of_stock is not None:
        balance = area_ahead_of_stock / area
    chord = (blade.root_chord + blade.tip_chord) / 2
    common = aspect_factor(blade.span, area) * POSITION_FACTORS[service.position]
    speeds = design_speeds(service)
    return {
        condition: RudderLoad(
            rudder_force(area, speeds[condition], common * profile),
            torque_lever(chord, balance, condition),
        )
        for condition, profile in zip(speeds, PROFILE_FACTORS[service.profile_family], strict=True)
    }


def lift(coefficient: float, area: float, speed: float) -> float:
    """½ ρ V² A C_L in sea water, to hold against the rule's force."""
    return coefficient * SEA_WATER_DENSITY * speed**2 * area / 2


def sole_piece_spring(second_moment: float, length: float) -> float:
    """Z = 6.18 I50/l50³ in kN/m, which is N/mm, with I50 in cm⁴ and l50 in m (UR S10 annex)."""
    return 6.18 * (second_moment / 1e4) / (length / 1e3) ** 3
