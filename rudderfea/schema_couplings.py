"""The case file's tables for what joins the stock to the blade and to the steering gear."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from rudderfea.fields import (
    Diameter,
    Force,
    Length,
    Position,
    Size,
    Switch,
    Table,
    Thickness,
    kind,
    one_of,
)
from rudderfea.quantities import Kind

COUPLING_KEYS = {
    "horizontal flange": ("length", "width", "thickness", "bolts"),
    "vertical flange": ("length", "height", "thickness", "bolts"),
    "keyed cone": ("taper", "nut", "key"),
    "hydraulic cone": ("taper", "nut"),
}
OPTIONAL_COUPLING_KEYS = {
    "horizontal flange": ("fitted_key",),
    "vertical flange": (),
    "keyed cone": ("contact_length", "push_up_length"),
    "hydraulic cone": ("contact_length", "push_up_length", "push_up_force"),
}
ONE_RAM, TWO_RAMS, ROTARY_VANE = "one ram", "two rams", "rotary vane"
RAM_KEYS = ("material", "pressure", "bore", "rod_diameter", "buckling_length")


def _taper(value: object) -> float:
    ratio = re.sub(r"^\s*1\s*:", "1/", value).replace(" ", "") if isinstance(value, str) else value
    return Kind("taper", "", 0.02, 0.25, '"1:12"')(ratio)


class Bolts(Table):
    diameter: Diameter
    """Of the bolts and of their holes."""
    material: str
    """A bolt steel."""
    at: tuple[tuple[Position, Position], ...]
    """[x, y] of each from the stock axis; on a vertical flange, [x, z] from its centre."""


class Flange(Table):
    material: str
    """Of the flange."""
    length: Size
    """Fore and aft, centred on the stock axis."""
    width: Size
    """Athwartships."""
    thickness: Thickness
    """Of this half."""
    bolts: Bolts | None = None
    """Checked under the FE model's forces if given."""


class Key(Table):
    material: str
    """Of the key."""
    length: Size
    """Without its rounded ends."""
    width: Thickness
    """Across the shear plane."""
    depth: Thickness
    """Of the shallower of its two bearing faces."""


class Nut(Table):
    thread: Diameter
    """The thread's outer diameter."""
    height: Size
    """Along the stock."""
    diameter: Diameter
    """Outside."""


class Coupling(Table):
    type: Annotated[str, one_of(COUPLING_KEYS)]
    """"horizontal flange", "vertical flange", "keyed cone" or "hydraulic cone"."""
    material: str
    """Of the flange, or of the cone's hub."""
    length: Size | None = None
    """Flanges: fore and aft, centred on the stock axis."""
    width: Size | None = None
    """Horizontal flange: athwartships."""
    height: Size | None = None
    """Vertical flange."""
    thickness: Thickness | None = None
    """Flanges: of the stock's half."""
    bolts: Bolts | None = None
    """Flanges: fitted bolts."""
    taper: Annotated[float, BeforeValidator(_taper)] | None = None
    """Cones: on the diameter, such as "1:12". The hub's place is `blade.hub`."""
    nut: Nut | None = None
    """Cones."""
    key: Key | None = None
    """Keyed cone."""
    fitted_key: Switch | None = None
    """Horizontal flange: a key between its halves relieves the bolts."""
    contact_length: Size | None = None
    """Cones: the length that bears, without the seals' recesses; the hub's unless given."""
    push_up_length: Annotated[float, kind("push-up length", "mm", 0.05, 200, "6")] | None = None
    """Cones: how far the hub is driven up; checked if given."""
    push_up_force: Force | None = None
    """Hydraulic cone: what the nut can exert; checked if given."""


class HubBay(Table):
    top: Position
    """The depth of the horizontal plate on the hub; 0 for the top plate."""
    bottom: Size
    """The depth of the horizontal web under it."""
    plating: Thickness
    """The skin beside the hub and down to the next web."""
    horizontal_webs: Thickness | None = None
    """Those two webs, if thicker than the others."""
    vertical_webs: Thickness | None = None
    """The webs ahead of and behind the stock, if thicker than the others."""
    opening: Switch = False
    """Whether the opening for the nut stays without a fully welded plate."""


class TillerArm(Table):
    material: str
    """Of hub and arm."""
    hub_diameter: Diameter
    """Outside."""
    arm: Length
    """From the stock axis to the ram."""
    width: Size
    """Of the arm at the hub. It tapers to half."""
    thickness: Thickness
    """Of the arm."""
    key: Key | None = None
    """Checked if given."""
    points: Annotated[str, one_of(["forward", "aft"])] = "forward"
    """"forward" or "aft", which sets the direction of one ram's side force."""


class Steering(Table):
    type: Annotated[
        str, one_of([ONE_RAM, TWO_RAMS, ROTARY_VANE], two_opposed_rams=TWO_RAMS, vane=ROTARY_VANE)
    ] = ONE_RAM
    """"one ram", whose side force loads stock and bearings; "two rams" on opposite arms, whose
    forces cancel; or "rotary vane", which needs no other key and no `[tiller]`."""
    material: str | None = None
    """Rams: of the rod."""
    pressure: Annotated[float, kind("oil pressure", "MPa", 0.5, 70, '"110 bar"')] | None = None
    """Rams: the working pressure."""
    efficiency: Annotated[float, kind("efficiency", "", 0.1, 1, "0.8")] = 0.8
    """Of the cylinder."""
    bore: Diameter | None = None
    """Rams: of the cylinder."""
    rod_diameter: Diameter | None = None
    """Rams: of its rod."""
    buckling_length: Length | None = None
    """Rams: the rod's free buckling length."""
    safety: Annotated[float, kind("safety factor", "", 1, 10, "3")] = 3.0
    """Against the rod's yield and buckling."""
