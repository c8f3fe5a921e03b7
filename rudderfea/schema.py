"""The tables and keys of a rudder's case file."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from geometry import Naca, Steel
from loads.rule import POSITION_FACTORS, PROFILE_FACTORS
from rudderfea.fields import (
    Area,
    Count,
    Diameter,
    Length,
    Position,
    Radius,
    Size,
    Speed,
    Strength,
    Table,
    Thickness,
    kind,
    one_of,
)
from rudderfea.schema_couplings import Coupling, Flange, HubBay, Steering, TillerArm
from rudderfea.schema_loads import Analysis, Loads, Propeller
from validation.formulas import BEARING_PRESSURES, GRADES, SHIP_FACTORS

FORMAT = 1
SINGLE_PLATE = "single plate"
OFFSET_FILES = (".dat", ".csv", ".txt")
_ON_A_HORN = ("pintle", "horn", "blade.cut_out")
ARRANGEMENTS = {
    "sole piece": ("pintle", "sole_piece"),
    "spade": (),
    "spade with trunk": ("trunk",),
    "semi-spade": _ON_A_HORN,
    "semi-spade, two pintles": _ON_A_HORN,
}


def _known_format(value: object) -> int:
    if isinstance(value, int) and value > FORMAT:
        raise ValueError(f"is newer than this release, which reads {FORMAT}. Upgrade rudderfea.")
    if isinstance(value, bool) or value != FORMAT:
        raise ValueError(f"is no format. Write format = {FORMAT}.")
    return FORMAT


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


Format = Annotated[int, BeforeValidator(_known_format)]
Factor = Annotated[Literal["k", "k_r"], one_of(["k", "k_r"])]
Grade = Annotated[str, one_of(GRADES, AH="A", DH="D", EH="E", FH="F")]
Percentage = Annotated[float, kind("content in per cent", "", 0.001, 5, "0.18")]
Clearance = Annotated[float, kind("bearing clearance", "mm", 0.01, 20, "1.5")]
MeshSize = Annotated[float, kind("element size", "mm", 1, 2000, "50")]


class Material(Table):
    yield_strength: Strength
    """ReH."""
    tensile_strength: Strength
    """Rm."""
    youngs_modulus: Annotated[float, kind("modulus", "MPa", 1e3, 1e6, '"206 GPa"')] = 206e3
    """E."""
    poissons_ratio: Annotated[float, kind("Poisson's ratio", "", 0, 0.499, "0.3")] = 0.3
    """ν."""
    density: Annotated[float, kind("density", "t/mm^3", 1e-10, 3e-8, '"7850 kg/m^3"')] = 7.85e-9
    """Write it with its unit."""
    grade: Grade | None = None
    """The toughness grade of a rolled hull steel: "A", "B", "D", "E" or "F"."""
    carbon: Percentage | None = None
    """The carbon content in per cent. It is checked in a trunk."""
    carbon_equivalent: Percentage | None = None
    """CEQ in per cent, which a trunk may meet in place of the carbon content."""


def steel_named(name: str, materials: Mapping[str, Material]) -> Steel:
    """One of the case's own materials, or else one of the catalogue."""
    own = materials.get(name)
    return Steel(name, **own.model_dump()) if own else Steel.named(name)


class Ship(Table):
    type: Annotated[str, one_of(SHIP_FACTORS)] = "general"
    """For the recommended area: "general", "tug", "trawler", "seiner", or, above 50,000 t, "large
    bulk carrier" or "large tanker"."""
    length: Annotated[float, kind("ship's length", "mm", 3e3, 6e5, '"74.69 m"')]
    """The rule length."""
    draught: Annotated[float, kind("ship's draught", "mm", 200, 4e4, '"5.49 m"')]
    """The scantling draught."""
    speed_ahead: Speed
    """The greatest service speed at the summer load line."""
    speed_astern: Speed | None = None
    """The greatest speed astern. At least half the rule's speed ahead is used."""
    aft_shell_plating: Thickness | None = None
    """The thickness of the hull aft. Under GL the blade's skin must be no thinner."""


class Rudder(Table):
    arrangement: Annotated[str, one_of(ARRANGEMENTS)]
    """"sole piece", "spade", "spade with trunk", "semi-spade" or "semi-spade, two pintles"."""
    position: Annotated[
        str,
        one_of(POSITION_FACTORS, outside_jet="outside propeller jet", in_jet="in propeller jet"),
    ] = "in propeller jet"
    """"in propeller jet", "outside propeller jet" or "behind fixed nozzle"."""
    count: Annotated[Count, Field(ge=1)] = 1
    """Rudders on the ship, for the recommended area."""
    area: Area | None = None
    """The area in the rule's force, if not the blade's own."""
    area_ahead_of_stock: Annotated[float, kind("area", "mm^2", 1e3, 1e9, '"1.5 m^2"')] | None = None
    """The area in the rule's torque, if not the blade's own."""
    material_factor: Factor | None = None
    """The same as `blade.material_factor`."""
    thrust_factor: Annotated[float, kind("thrust factor", "", 1, 3, "1.1")] = 1
    """κ_t, by which the society may raise the force behind a heavily loaded propeller."""


class Webs(Table):
    thickness: Thickness
    """Of each web."""
    at: tuple[Size, ...] | None = None
    """Behind the root's leading edge, or below the blade's top."""
    count: Count | None = None
    """Evenly spaced, in place of `at`."""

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
    """The depth of the web under the recess, in which the blade starts at the web behind the
    stock."""
    radius: Radius
    """Of the recess's two corners."""
    floor_plate: Thickness
    """The web under the recess, on which the pintle's flange lies."""


class Arms(Table):
    count: Annotated[Count, Field(ge=1)]
    """Evenly spaced."""
    thickness: Thickness
    """Vertically."""
    width: Size
    """Across both sides, at the mainpiece."""


class Blade(Table):
    profile: Annotated[str, AfterValidator(_known_profile)]
    """The outside of the plating, such as "NACA 0015"; a .dat, .csv or .txt file of
    coordinates beside the case; or "single plate"."""
    offsets: tuple[tuple[float, float], ...] | None = None
    """That file's section for a unit chord. `load_case` fills it in, so that results keep it."""
    family: Annotated[str, one_of(PROFILE_FACTORS, NACA="NACA-00")] | None = None
    """The rule's profile family, which sets κ2; needed with a file: "NACA-00", "flat side",
    "mixed", "hollow", "high lift" or "fish tail"."""
    span: Length
    """Between the mid-surfaces of the end plates."""
    root_chord: Length
    """At the top."""
    tip_chord: Length
    """At the bottom."""
    root_lead: Position
    """The leading edge ahead of the stock axis, at the top."""
    tip_lead: Position
    """The same at the bottom."""
    material: str
    """A steel of the catalogue or of `[materials]`, as for every part."""
    material_factor: Factor | None = None
    """"k", the rule's and the default, or "k_r", which then holds for sole piece, horn and trunk
    too."""
    grade: Grade | None = None
    """The toughness grade of the plates that are too thick for that of `material`."""
    plating: Thickness
    """The skin."""
    top_plate: Thickness | None = None
    """It carries the blade's half of the stock's flange."""
    bottom_plate: Thickness | None = None
    """It carries the blade's half of the pintle's flange."""
    vertical_webs: Webs | None = None
    """They keep their fraction of the chord. At least one is needed."""
    horizontal_webs: Webs | None = None
    """Between the end plates."""
    cut_out: CutOut | None = None
    """For a semi-spade."""
    hub: HubBay | None = None
    """For a cone coupling."""
    mainpiece: Diameter | None = None
    """For a single plate, in place of the end plates and webs."""
    arms: Arms | None = None
    """For a single plate."""

    @property
    def is_single_plate(self) -> bool:
        return self.profile == SINGLE_PLATE


class Bearing(Table):
    z: Position
    """The height of its middle."""
    length: Size
    """Of the sliding surface."""
    diameter: Diameter | None = None
    """Of the sliding surface, over any liner; the shaft's unless given."""
    material: Annotated[str, one_of(BEARING_PRESSURES)]
    """"lignum vitae", "white metal", "synthetic", "steel" or "bronze"."""
    thickness: Thickness | None = None
    """Of the bush; checked if given."""
    clearance: Clearance | None = None
    """The play on the diameter; checked if given."""
    approved_pressure: Annotated[float, kind("bush's pressure", "MPa", 0.5, 100, "9")] | None = None
    """The maker's tested pressure, in place of the rule's. A synthetic bush counts up to 10 MPa."""
    approved_clearance: Clearance | None = None
    """The maker's least clearance, proven in service, for a bush that is not of metal."""


class Tiller(Table):
    z: Position
    """The height of its middle. The stock ends at its top."""
    diameter: Diameter | None = None
    """Of the stock there. A cone below the tiller leads to it."""
    length: Size | None = None
    """Of its seat; one diameter unless given."""


class Step(Table):
    z: Position
    """Where the change starts."""
    diameter: Diameter
    """Above it."""
    length: Size | None = None
    """Of a cone; a shoulder unless given."""
    fillet: Radius | None = None
    """In the inside corner."""


class Stock(Table):
    material: str
    """A forging steel."""
    diameter: Diameter
    """At the coupling, and up to the first step."""
    fillet: Radius | None = None
    """At the flange; a tenth of the diameter, or what fits, unless given."""
    bore: Diameter | None = None
    """Of a hollow stock."""
    steps: tuple[Step, ...] = ()
    """Changes of diameter, upwards."""
    tiller: Tiller
    """It takes the torque."""
    neck_bearing: Bearing
    """The lower bearing."""
    upper_bearing: Bearing
    """It also carries the rudder's weight."""


class Pintle(Table):
    material: str
    """A forging steel."""
    diameter: Diameter
    """Under any liner."""
    fillet: Radius | None = None
    """At the flange, as for the stock."""
    bearing: Bearing
    """In the sole piece or the horn."""
    flange: Flange
    """It lies on the blade's bottom plate, or on the floor of its recess."""


class Section(Table):
    width: Size
    """Athwartships."""
    height: Size
    """Vertically."""
    wall: Thickness | None = None
    """Of a welded box; a solid bar unless given."""


class Weld(Table):
    leg: Thickness
    """Of the fillet."""
    allowable: Strength
    """The stress allowed in its throat."""


class Support(Table):
    material: str
    """A hull or cast steel that can be welded."""
    material_factor: Factor | None = None
    """"k" for rolled plate, or "k_r" for a casting or forging. Unless given, a hull steel takes k
    and any other the larger of the two."""
    grade: Grade | None = None
    """The toughness grade of its wall, if that is too thick for the grade of `material`."""


class SolePiece(Support):
    length: Length
    """From the hull to the stock axis."""
    section: Section
    """The same all along."""
    gudgeon_diameter: Diameter | None = None
    """The width, or 1.75 bores if that is more, unless given."""

    weld: Weld | None = None
    """All round its root; checked if given."""


class Horn(Support):
    top: Position
    """The height of the hull."""
    root_chord: Size
    """At the hull."""
    tip_chord: Size
    """At the gudgeon."""
    root_width: Size
    """At the hull."""
    tip_width: Size
    """At the gudgeon, and the gudgeon's diameter."""
    wall: Thickness
    """Of the hollow part."""
    clearance: Size | None = None
    """From its back to the stock axis; 50 mm clear of the blade unless given."""


class Brackets(Table):
    height: Size
    """Down from the hull."""
    width: Size
    """Out from the tube, at the hull."""
    thickness: Thickness
    """Of each of the four."""


class Trunk(Support):
    top: Position
    """The height of the hull. The trunk reaches down to the end of the neck bearing."""
    wall: Thickness
    """Round the neck bearing's bush."""
    brackets: Brackets | None = None
    """In the FE model only."""
    shoulder_radius: Radius | None = None
    """Of the fillet where it meets the hull; checked if given, and not meshed."""


class Mesh(Table):
    size: MeshSize | None = None
    """Of the blade's elements: 50 mm, or a twentieth of the chord if less. The other parts follow
    in proportion."""


class RudderCase(Table):
    format: Format
    """1."""
    name: str = "Rudder"
    """A title."""
    rules: Annotated[Literal["GL", "UR S10"], one_of(["GL", "UR S10"], S10="UR S10")] = "GL"
    """"GL" or "UR S10"."""
    ship: Ship
    rudder: Rudder
    blade: Blade
    stock: Stock
    coupling: Coupling
    pintle: Pintle | None = None
    sole_piece: SolePiece | None = None
    horn: Horn | None = None
    trunk: Trunk | None = None
    tiller: TillerArm | None = None
    steering: Steering | None = None
    materials: dict[str, Material] = Field(default_factory=dict)
    loads: Loads = Field(default_factory=Loads)
    propeller: Propeller | None = None
    analysis: Analysis = Field(default_factory=Analysis)
    mesh: Mesh = Field(default_factory=Mesh)
    limits: dict[str, Any] = Field(default_factory=dict)
    """Your limit for a check that is not the rule's, as in `"fem.blade.local_stress" = 200`."""
    published: dict[str, Any] = Field(default_factory=dict)
    """Results from elsewhere by their dotted names, and their `source`. They are only shown."""
