"""Keys that one choice in a case file needs, or rules out."""

from collections.abc import Iterator
from typing import Any

from rudderfea.case import schema
from rudderfea.case.tables.blade import OFFSET_FILES
from rudderfea.case.tables.coupling import COUPLING_KEYS, OPTIONAL_COUPLING_KEYS
from rudderfea.case.tables.ship import ARRANGEMENTS
from rudderfea.case.tables.steering import RAM_KEYS, ROTARY_VANE


def misplaced_keys(spec: schema.RudderCase) -> Iterator[str]:
    """A fault for each."""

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
    needed = ARRANGEMENTS[arrangement]
    optional = ("trunk",) if arrangement in ("sole piece", "semi-spade") else ()
    every = dict.fromkeys(key for keys in ARRANGEMENTS.values() for key in keys)
    among = tuple(key for key in every if key not in optional)
    yield from judge(f'rudder.arrangement = "{arrangement}"', needed, among)

    keys = COUPLING_KEYS
    needed = (
        *(f"coupling.{key}" for key in keys[coupling]),
        *["blade.hub"] * coupling.endswith("cone"),
    )
    among = (
        *dict.fromkeys(f"coupling.{key}" for names in keys.values() for key in names),
        "blade.hub",
    )
    extras = OPTIONAL_COUPLING_KEYS
    foreign = {key for names in extras.values() for key in names} - set(extras[coupling])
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
    if spec.blade.profile.lower().endswith(OFFSET_FILES):
        yield from judge(
            choice, ("blade.family", "blade.offsets"), ("blade.family", "blade.offsets")
        )
    else:
        yield from judge(choice, (), ("blade.offsets",))
    if spec.blade.cut_out:
        yield from judge("blade.cut_out", (), ("rudder.area_ahead_of_stock",))
    if gear := spec.steering:
        ram = ("tiller", *(f"steering.{key}" for key in RAM_KEYS))
        needed = () if gear.type == ROTARY_VANE else ram
        yield from judge(f'[steering] with type = "{gear.type}"', needed, ram)
    if len({spec.rudder.material_factor, spec.blade.material_factor} - {None}) > 1:
        yield "rudder.material_factor contradicts blade.material_factor. Keep one."
