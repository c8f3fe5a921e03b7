"""The blade."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

import geometry
from geometry import Naca
from geometry.checks import require
from loads.rule import PROFILE_FACTORS
from rudderfea.case.fields import (
    Count,
    Diameter,
    Length,
    Position,
    Radius,
    Size,
    Switch,
    Table,
    Thickness,
    one_of,
)
from rudderfea.case.tables.materials import Factor, Grade
from rudderfea.case.tables.part import PartTable, Surroundings
from rudderfea.case.tables.scantling import Scantling

SINGLE_PLATE = "single plate"
OFFSET_FILES = (".dat", ".csv", ".txt")
_PLANFORM = {"span", "root_chord", "tip_chord", "root_lead", "tip_lead", "plating"}
_STRESSES = (
    "blade.*bending_stress",
    "blade.*equivalent_stress",
    "blade.recess_t*_stress",
    "blade.main_piece_modulus",
    "blade.ice_plating",
    "blade.ice_*_modulus",
)
_WEBS = (
    "blade.vertical_webs",
    "blade.webs_at_stock",
    "blade.wet_webs",
    "blade.*shear_stress",
    "blade.ice_vertical_*",
)
_PLATES = (
    "blade.horizontal_webs",
    "hub.horizontal_webs",
    "blade.wet_webs",
    "blade.ice_horizontal_*",
)
_END_WEBS = "blade.ice_horizontal_web_*"


def _known_profile(name: str) -> str:
    if name.lower().endswith(OFFSET_FILES):
        return name
    if name.lower().replace("-", " ") == SINGLE_PLATE:
        return SINGLE_PLATE
    try:
        return f"NACA 00{100 * Naca.named(name).thickness:02g}"
    except ValueError:
        raise ValueError(
            'is no section from "NACA 0004" to "NACA 0040", nor "single plate" or a file.'
        ) from None


class Webs(Table):
    thickness: Thickness
    """The thickness of each web."""
    at: tuple[Size, ...] | None = None
    """A list of the webs' places. Vertical webs are measured from the leading edge at the top, and
    horizontal webs from the blade's top."""
    count: Count | None = None
    """The number of evenly spaced webs. Give it in place of `at`."""

    @model_validator(mode="after")
    def _placed_once(self) -> Self:
        if (self.at is None) == (self.count is None):
            raise ValueError("needs either `at` or `count`.")
        return self


class CutOut(Table):
    top: Size
    """The depth of the horizontal web over the pintle's recess. Above it, the blade starts at the
    vertical web ahead of the stock."""
    bottom: Size
    """The depth of the horizontal web under the recess. In the recess, the blade starts at the
    vertical web behind the stock."""
    radius: Radius
    """The radius of the recess's two corners."""
    floor_plate: Thickness
    """The thickness of the web under the recess, on which the pintle's flange lies."""


class HubBay(Table):
    top: Position
    """The depth of the horizontal plate on top of the hub. Write 0 for the blade's top plate."""
    bottom: Size
    """The depth of the horizontal web under the hub."""
    plating: Thickness
    """The thickness of the skin beside the hub, and down to the next web."""
    horizontal_webs: Thickness | None = None
    """The thickness of the webs above and below the hub, if they are thicker than the others."""
    vertical_webs: Thickness | None = None
    """The thickness of the webs ahead of and behind the stock, if they are thicker than the
    others."""
    opening: Switch = False
    """Write true if the opening for the nut is not closed by a fully welded plate."""


class Arms(Table):
    count: Annotated[Count, Field(ge=1)]
    """The number of arms, which are evenly spaced."""
    thickness: Thickness
    """The height of an arm."""
    width: Size
    """The width of an arm across both sides, at the mainpiece."""


class Blade(PartTable):
    profile: Annotated[str, AfterValidator(_known_profile)]
    """The outer shape of the section. It is a name such as "NACA 0015", or a .dat, .csv or .txt
    file of coordinates beside the case file, or "single plate"."""
    offsets: tuple[tuple[float, float], ...] | None = None
    """The points of that file for a chord of 1. `load_case` fills them in, so that the results keep
    them."""
    family: Annotated[str, one_of(PROFILE_FACTORS, NACA="NACA-00")] | None = None
    """The rule's family of profiles, which sets κ2. A file needs it: "NACA-00", "flat side",
    "mixed", "hollow", "high lift" or "fish tail"."""
    span: Length
    """The height of the blade, between the mid-surfaces of its end plates."""
    root_chord: Length
    """The chord at the top of the blade."""
    tip_chord: Length
    """The chord at the bottom of the blade."""
    root_lead: Position
    """The distance from the leading edge to the stock axis, at the top."""
    tip_lead: Position
    """The distance from the leading edge to the stock axis, at the bottom."""
    material: str
    """The name of the blade's steel, from the catalogue or from `[materials]`."""
    material_factor: Factor | None = None
    """Which material factor the blade takes: "k", as the rule asks, or "k_r". The second then holds
    for the sole piece, the horn and the trunk too."""
    grade: Grade | None = None
    """The toughness grade of the plates that are too thick for the grade of `material`."""
    plating: Thickness
    """The thickness of the skin."""
    top_plate: Thickness | None = None
    """The thickness of the top plate, which carries the blade's half of the stock's flange."""
    bottom_plate: Thickness | None = None
    """The thickness of the bottom plate, which carries the blade's half of the pintle's flange."""
    vertical_webs: Webs | None = None
    """The vertical webs keep their fraction of the chord from top to bottom. A plated blade needs
    at least one."""
    horizontal_webs: Webs | None = None
    """The horizontal webs lie between the end plates."""
    cut_out: CutOut | None = None
    """The cut-out makes space for the horn of a semi-spade rudder."""
    hub: HubBay | None = None
    """This table places the hub of a cone coupling in the blade."""
    mainpiece: Diameter | None = None
    """The diameter of the mainpiece of a single-plate blade, which has no end plates or webs."""
    arms: Arms | None = None
    """The arms stiffen a single-plate blade."""

    @property
    def is_single_plate(self) -> bool:
        return self.profile == SINGLE_PLATE

    @property
    def _thickest(self) -> float:
        sizes = [self.plating, self.top_plate, self.bottom_plate, self.mainpiece]
        sizes += [webs.thickness for webs in (self.vertical_webs, self.horizontal_webs) if webs]
        if hub := self.hub:
            sizes += [hub.plating, hub.horizontal_webs, hub.vertical_webs]
        if self.cut_out:
            sizes.append(self.cut_out.floor_plate)
        return max(filter(None, sizes))

    stands_on = None
    scantlings = (
        Scantling("plating", "plate", ("blade.plating", "blade.shell_plating", *_STRESSES)),
        Scantling(
            "top_plate",
            "plate",
            (
                "blade.top_plate",
                "coupling.blade_flange_thickness",
                "hub.horizontal_webs",
                _END_WEBS,
            ),
        ),
        Scantling("bottom_plate", "plate", ("blade.bottom_plate", "pintle.floor_plate", _END_WEBS)),
        Scantling("vertical_webs.thickness", "plate", _WEBS),
        Scantling("horizontal_webs.thickness", "plate", _PLATES),
        Scantling("hub.plating", "plate", ("hub.plating", "hub.section_modulus")),
        Scantling("arms.thickness", "plate", ("blade.arm_thickness", "blade.arm_modulus")),
        Scantling("mainpiece", "bar", ("blade.mainpiece", "blade.mainpiece_stress")),
    )

    def build(self, around: Surroundings) -> geometry.Blade | geometry.PlateBlade:
        keys = self.model_dump(include=_PLANFORM)
        keys["material"] = around.steels.of(
            "blade", self.material, self._thickest, forged=self.is_single_plate
        )
        if self.arms and self.mainpiece:
            arms = {f"arm_{key}": value for key, value in self.arms.model_dump().items()}
            return geometry.PlateBlade(**keys, **arms, mainpiece=self.mainpiece)
        assert self.top_plate and self.bottom_plate
        vertical = _webs(self.vertical_webs, self.root_chord)
        horizontal = _webs(self.horizontal_webs, self.span)
        require(bool(vertical), "blade.vertical_webs", "needs a web to carry the shear force.")
        if hub := self.hub:
            behind = sum(web.at <= self.root_lead for web in vertical)
            at_stock = [web.at for web in vertical[max(behind - 1, 0) : behind + 1]]
            vertical = _thickened(vertical, at_stock, hub.vertical_webs)
            horizontal = _thickened(horizontal, [hub.top, hub.bottom], hub.horizontal_webs)
            keys["hub"] = geometry.HubBay(hub.top, hub.bottom, hub.plating, around.stock_diameter)
        if cut := self.cut_out:
            horizontal = _thickened(horizontal, [cut.bottom], cut.floor_plate)
            keys["cut_out"] = geometry.CutOut(cut.top, cut.bottom, cut.radius)
        if length := around.coupling.length:
            keys["top_flange"] = length, around.coupling.width or around.stock_diameter
        return geometry.Blade(
            **keys,
            profile=geometry.Offsets(self.offsets) if self.offsets else Naca.named(self.profile),
            top_plate=self.top_plate,
            bottom_plate=self.bottom_plate,
            vertical_webs=tuple(vertical),
            horizontal_webs=tuple(horizontal),
            bottom_flange=around.pintle_flange,
        )


def _webs(spec: Webs | None, reach: float) -> list[geometry.Web]:
    if spec is None:
        return []
    count = spec.count or 0
    places = spec.at or [round(reach * (index + 1) / (count + 1), 6) for index in range(count)]
    return [geometry.Web(at, spec.thickness) for at in sorted(places)]


def _thickened(
    webs: list[geometry.Web], places: list[float], least: float | None
) -> list[geometry.Web]:
    return [
        replace(web, thickness=max(web.thickness, least or 0)) if web.at in places else web
        for web in webs
    ]
