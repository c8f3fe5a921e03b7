"""The rule's rudder force and torque. Arguments and results are in N, mm and s."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass

from fea import InputError
from fea.base.errors import suggest
from geometry.blade.planform import Planform
from loads.spanwise import Band, RudderLoad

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
ICE_SPEEDS = {"IA Super": 20.0, "IA": 18.0, "IB": 16.0, "IC": 14.0}
"""The least speed ahead in knots of each Finnish-Swedish ice class."""
CENTRES_OF_PRESSURE = {"ahead": 0.33, "astern": 0.66}
BEHIND_A_HORN = {"ahead": 0.25, "astern": 0.55}
# Where the GL family differs from UR S10 (CSR-BC Ch.10 Sec.1 2.1.2).
GL_CENTRES = {"high lift": {"ahead": 0.40}, "hollow": {"astern": 0.75}}


@dataclass(frozen=True, kw_only=True)
class Service:
    """How the rudder is used.

    Parameters
    ----------
    speed_ahead, speed_astern
        In mm/s. Multiply knots by `KNOT`.
    position
        "in propeller jet", "outside propeller jet" or "behind fixed nozzle".
    profile_family
        "NACA-00", "flat side", "mixed", "hollow", "high lift", "fish tail" or "single plate".
    thrust_factor
        κ_t, by which a society may raise the force behind a heavily loaded propeller.
    ice_class
        "IA Super", "IA", "IB" or "IC". It sets a least speed ahead.
    """

    speed_ahead: float
    speed_astern: float = 0.0
    position: str = "in propeller jet"
    profile_family: str = "NACA-00"
    thrust_factor: float = 1.0
    ice_class: str | None = None

    def __post_init__(self) -> None:
        if not (0 < self.speed_ahead < math.inf and 0 <= self.speed_astern < math.inf):
            raise InputError("The speed ahead must be above zero, and the speed astern not below.")
        for value, known in (
            (self.position, POSITION_FACTORS),
            (self.profile_family, PROFILE_FACTORS),
            (self.ice_class or "IC", ICE_SPEEDS),
        ):
            if value not in known:
                raise InputError(f'The rule does not know "{value}". {suggest(value, known)}')


def design_speeds(service: Service) -> dict[str, float]:
    """V ahead, raised for slow ships, and V astern, at least half of it (UR S10.2.1.1)."""
    ahead = max(service.speed_ahead, (service.speed_ahead + 20 * KNOT) / 3)
    ahead = max(ahead, ICE_SPEEDS.get(service.ice_class or "", 0.0) * KNOT)
    return {"ahead": ahead, "astern": max(service.speed_astern, ahead / 2)}


def aspect_factor(span: float, area: float) -> float:
    """κ1 (UR S10.2.1.1)."""
    return (min(span**2 / area, 2.0) + 2) / 3


def rudder_force(area: float, speed: float, factors: float) -> float:
    """C_R = 132 A V² κ1 κ2 κ3, with A in m² and V in knots (UR S10.2.1.1)."""
    return 132 * (area / 1e6) * (speed / KNOT) ** 2 * factors


def centres_of_pressure(service: Service, rules: str) -> dict[str, float]:
    """α ahead and astern, outside a horn's lee."""
    return CENTRES_OF_PRESSURE | (
        GL_CENTRES.get(service.profile_family, {}) if rules == "GL" else {}
    )


def centre_for(balance: float, condition: str, centres: Mapping[str, float]) -> float:
    """A centre further aft must not lower the torque of an overbalanced blade."""
    return max(centres[condition], CENTRES_OF_PRESSURE[condition], key=lambda at: abs(at - balance))


def torque_lever(
    chord: float, balance: float, condition: str, centres: Mapping[str, float] = CENTRES_OF_PRESSURE
) -> float:
    """r = c (α − A_f/A), and ahead at least 0.1 c (UR S10.2.1.2).

    An overbalanced blade whose lever is below −0.1 c keeps it, since that is the larger torque.
    """
    lever = chord * (centre_for(balance, condition, centres) - balance)
    return 0.1 * chord if condition == "ahead" and abs(lever) < 0.1 * chord else lever


def rule_loads(
    blade: Planform,
    service: Service,
    *,
    area: float | None = None,
    area_ahead_of_stock: float | None = None,
    horn_area: float = 0.0,
    neck: float = 0.0,
    rules: str = "UR S10",
) -> dict[str, RudderLoad]:
    """The rule's loads "ahead" and "astern" (UR S10.2).

    Parameters
    ----------
    blade
        The blade.
    service
        The speeds, the rudder's position and the profile's family.
    area, area_ahead_of_stock
        In mm², in place of the blade's own.
    horn_area
        The horn's area within the blade's height, in mm².
    neck
        The height of the neck bearing in mm. Below 0 it adds "ahead_lower" and "astern_lower", in
        which only the part below it is loaded (Annex S10.3).
    rules
        With "GL", the centre of pressure of a high-lift or hollow profile lies further aft.

    Examples
    --------
    The force is 132 A V² κ1 κ2 κ3, with A in m² and V in knots:

    >>> blade = rf.load_case("trawler").design.rudder.blade
    >>> load = loads.rule_loads(blade, loads.Service(speed_ahead=12 * loads.KNOT))["ahead"]
    >>> round(load.force), round(132 * 2.835 * 12**2 * (2.1 / 1.35 + 2) / 3 * 1.1)
    (70254, 70254)
    """
    centres = centres_of_pressure(service, rules)
    balance = blade.area_ahead_of_stock / blade.area
    area = area or blade.area
    if area_ahead_of_stock is not None:
        balance = area_ahead_of_stock / area
    common = aspect_factor(blade.span, area + horn_area) * POSITION_FACTORS[service.position]
    loads, lower = {}, {}
    for (condition, speed), profile in zip(
        design_speeds(service).items(), PROFILE_FACTORS[service.profile_family], strict=True
    ):
        force = rudder_force(area, speed, common * profile * service.thrust_factor)
        loads[condition] = RudderLoad(
            force, torque_lever(blade.area / blade.span, balance, condition, centres)
        )
        if len(blade.strips) > 1:
            loads[condition] = _in_two_parts(blade, force, condition, centres)
        if neck < 0:
            lower_area, ahead = blade.areas(-blade.span, neck)
            lever = torque_lever(
                lower_area / (blade.span + neck), ahead / lower_area, condition, centres
            )
            band = Band(-blade.span, neck, lever)
            lower[f"{condition}_lower"] = RudderLoad(
                force * lower_area / blade.area, lever, bands=(band,)
            )
    return loads | lower


def _in_two_parts(
    blade: Planform, force: float, condition: str, in_the_open: Mapping[str, float]
) -> RudderLoad:
    """A blade with a cut-out: the part below the horn and the part behind it (UR S10.2.2)."""
    cut = blade.strips[0].top
    parts = (-blade.span, cut, in_the_open), (cut, 0.0, BEHIND_A_HORN)
    ruled, least = [], []
    for bottom, top, centres in parts:
        area, ahead = blade.areas(bottom, top)
        chord = area / (top - bottom)
        ruled.append(Band(bottom, top, chord * (centres[condition] - ahead / area)))
        least.append(Band(bottom, top, 0.1 * chord))

    def load(bands: list[Band]) -> RudderLoad:
        lever = (
            sum(band.lever * blade.areas(band.bottom, band.top)[0] for band in bands) / blade.area
        )
        return RudderLoad(force, lever, bands=tuple(bands))

    too_small = condition == "ahead" and abs(load(ruled).lever) < load(least).lever
    return load(least if too_small else ruled)


def tested_load(
    blade: Planform, service: Service, condition: str, area: float, force: float, centre: float
) -> RudderLoad:
    """From a test's normal-force coefficient and its centre of pressure, as a share of the chord.

    The coefficient is for the ship's speed in open water, so the rule's κ3 and κ_t still apply.
    """
    flow = POSITION_FACTORS[service.position] * service.thrust_factor
    bands, moment = [], 0.0
    cuts = [-blade.span, *[blade.strips[0].top] * (len(blade.strips) > 1), 0.0]
    for bottom, top in itertools.pairwise(cuts):
        part, ahead = blade.areas(bottom, top)
        bands.append(Band(bottom, top, (centre * part - ahead) / (top - bottom)))
        moment += part * bands[-1].lever
    total = flow * lift(force, area, design_speeds(service)[condition])
    return RudderLoad(total, moment / blade.area, bands=tuple(bands) if len(bands) > 1 else ())


def lift(coefficient: float, area: float, speed: float) -> float:
    """½ ρ V² A C_L in sea water."""
    return coefficient * SEA_WATER_DENSITY * speed**2 * area / 2
