"""From a validated case file to a design."""

from collections.abc import Iterator
from typing import Any

import geometry
import loads
import validation
from rudderfea import schema, schema_couplings
from rudderfea.load_builder import load_faults, load_fields
from rudderfea.part_builder import PartBuilder
from validation.design import ConeFitting, Cylinder, Key, Weld
from validation.formulas import METAL_BUSHES

_SUPPORTS = ("sole_piece", "horn", "trunk")


def build_design(spec: schema.RudderCase, source: str) -> validation.Design:
    """The design, or one error that holds a fault from every part that has one."""
    builder = PartBuilder(spec, source)
    builder.faults += _misplaced_keys(spec)
    builder.raise_faults()
    rudder = builder.rudder()
    builder.faults += _impossible_areas(spec, rudder)
    bushes = _bushes(builder, rudder)
    fittings = _fittings(builder)
    builder.raise_faults()

    ship = spec.ship
    family = "single plate" if spec.blade.is_single_plate else "NACA-00"
    design = validation.Design(
        ship=validation.Ship(
            ship.length, ship.draught, ship.type, spec.rudder.count, ship.aft_shell_plating
        ),
        service=loads.Service(
            speed_ahead=ship.speed_ahead,
            speed_astern=ship.speed_astern or 0.0,
            position=spec.rudder.position,
            profile_family=spec.blade.family or family,
            thrust_factor=spec.rudder.thrust_factor,
        ),
        rudder=rudder,
        bushes=bushes,
        rules=spec.rules,
        material_factor=builder.factor,
        part_factors=_by_part(spec, "material_factor", _SUPPORTS),
        grades=_by_part(spec, "grade", ("blade", *_SUPPORTS)),
        area=spec.rudder.area,
        area_ahead_of_stock=spec.rudder.area_ahead_of_stock,
        **load_fields(spec),
        **fittings,
    )
    builder.faults += load_faults(spec, design)
    builder.raise_faults()
    return design


def _by_part(spec: schema.RudderCase, key: str, parts: tuple[str, ...]) -> dict[str, str]:
    given = {part: getattr(getattr(spec, part), key, None) for part in parts}
    return {part: value for part, value in given.items() if value}


def _misplaced_keys(spec: schema.RudderCase) -> Iterator[str]:
    """Keys that one choice in the file needs, or rules out."""

    def judge(choice: str, needed: tuple[str, ...], among: tuple[str, ...]) -> Iterator[str]:
        for key in among:
            value: Any = spec
            for name in key.split("."):
                value = getattr(value, name)
            shown = key if "." in key else f"[{key}]"
            if key in needed and value is None:
                yield f"{choice} needs {shown}. Add it."
            elif key not in needed and value is not None:
                yield f"{choice} has no {shown}. Remove it."

    arrangement, coupling = spec.rudder.arrangement, spec.coupling.type
    needed = schema.ARRANGEMENTS[arrangement]
    optional = ("trunk",) if arrangement in ("sole piece", "semi-spade") else ()
    among = tuple(
        k for k in ("pintle", "sole_piece", "horn", "blade.cut_out", "trunk") if k not in optional
    )
    yield from judge(f'rudder.arrangement = "{arrangement}"', needed, among)

    keys = schema_couplings.COUPLING_KEYS
    needed = (
        *(f"coupling.{key}" for key in keys[coupling]),
        *["blade.hub"] * coupling.endswith("cone"),
    )
    among = (*dict.fromkeys(f"coupling.{key}" for own in keys.values() for key in own), "blade.hub")
    extras = schema_couplings.OPTIONAL_COUPLING_KEYS
    foreign = {key for own in extras.values() for key in own} - set(extras[coupling])
    among += tuple(f"coupling.{key}" for key in sorted(foreign))
    yield from judge(f'coupling.type = "{coupling}"', needed, among)

    plated, single = (
        ("blade.top_plate", "blade.bottom_plate", "blade.vertical_webs"),
        ("blade.mainpiece", "blade.arms"),
    )
    choice = f'blade.profile = "{spec.blade.profile}"'
    if spec.blade.is_single_plate:
        yield from judge(
            choice,
            single,
            (*plated, *single, "blade.horizontal_webs", "blade.cut_out", "blade.hub"),
        )
    else:
        yield from judge(choice, plated, (*plated, *single))
    if spec.blade.profile.lower().endswith(schema.OFFSET_FILES):
        yield from judge(
            choice, ("blade.family", "blade.offsets"), ("blade.family", "blade.offsets")
        )
    else:
        yield from judge(choice, (), ("blade.offsets",))
    if spec.blade.cut_out:
        yield from judge("blade.cut_out", (), ("rudder.area_ahead_of_stock",))
    if gear := spec.steering:
        ram = ("tiller", *(f"steering.{key}" for key in schema_couplings.RAM_KEYS))
        needed = () if gear.type == schema_couplings.ROTARY_VANE else ram
        yield from judge(f'[steering] with type = "{gear.type}"', needed, ram)
    if len({spec.rudder.material_factor, spec.blade.material_factor} - {None}) > 1:
        yield "rudder.material_factor contradicts blade.material_factor. Keep one."


def _impossible_areas(spec: schema.RudderCase, rudder: geometry.Rudder) -> Iterator[str]:
    """An area may differ from the blade's own, which the checks note, but not by this much."""
    for key in ("area", "area_ahead_of_stock"):
        given, own = getattr(spec.rudder, key), getattr(rudder.blade, key)
        if given is not None and abs(given - own) > 0.5 * rudder.blade.area:
            yield (
                f"rudder.{key} is {given / 1e6:.3g} m², but the blade's own is {own / 1e6:.3g} m². "
                "Correct it, or remove it to use the blade's."
            )


def _bushes(builder: PartBuilder, rudder: geometry.Rudder) -> dict[str, validation.Bush]:
    spec, bushes = builder.spec, {}
    for name, key in rudder.journals.items():
        shaft = rudder.pintle if rudder.pintle and name == "pintle" else rudder.stock
        bearing = getattr(getattr(spec, shaft.name), key.partition(".")[2])
        diameter = float(shaft.diameter_at(bearing.z))
        bushes[name] = validation.Bush(
            bearing.diameter or diameter, **bearing.model_dump(exclude={"z", "length", "diameter"})
        )
        if bearing.approved_clearance and bearing.material in METAL_BUSHES:
            builder.faults.append(
                f"{key}.approved_clearance is for a bush that is not of metal. Remove it."
            )
        if bushes[name].diameter < diameter - 1e-6:
            builder.faults.append(
                f"{key}.diameter is {bearing.diameter:g} mm, less than the {diameter:g} "
                "mm shaft in "
                "it. Enlarge it, or remove it to use the shaft's."
            )
    return bushes


def _fittings(builder: PartBuilder) -> dict[str, Any]:
    """What is checked but not meshed."""
    spec, fittings = builder.spec, dict[str, Any]()

    def key(place: str, own: schema_couplings.Key | None) -> Key | None:
        return (
            Key(own.length, own.width, own.depth, builder.steel(place, own.material))
            if own
            else None
        )

    if (nut := spec.coupling.nut) and spec.blade.hub:
        fittings["cone"] = ConeFitting(
            (nut.thread, nut.height, nut.diameter),
            key("coupling.key", spec.coupling.key),
            spec.blade.hub.opening,
            **spec.coupling.model_dump(
                include={"contact_length", "push_up_length", "push_up_force"}
            ),
        )
    if spec.tiller:
        fittings["tiller_key"] = key("tiller.key", spec.tiller.key)
    if (steering := spec.steering) and steering.material:
        steel = builder.steel("steering", steering.material, forged=False)
        sizes = steering.model_dump(exclude={"material", "type"})
        fittings["cylinder"] = Cylinder(**sizes, material=steel)
    fittings["rotary_vane"] = bool(steering and steering.type == schema_couplings.ROTARY_VANE)
    fittings["flange_key"] = bool(spec.coupling.fitted_key)
    fittings["trunk_shoulder"] = spec.trunk and spec.trunk.shoulder_radius
    if spec.sole_piece and (weld := spec.sole_piece.weld):
        fittings["weld"] = Weld(weld.leg, weld.allowable)
    return fittings
