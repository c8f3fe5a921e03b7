"""Running the FE model of a sized rudder, and thickening what fails there."""

import math
from collections.abc import Iterator
from dataclasses import replace

from geometry import Blade
from rudderfea import study
from rudderfea.case.case import Case
from rudderfea.case.fields import CaseError
from rudderfea.drafting import cures, layout
from rudderfea.drafting.attempt import Attempt, converged, drafted
from rudderfea.drafting.finishing import finished
from rudderfea.drafting.plates import AT_STOCK, INSERT
from rudderfea.drafting.sheet import Sheet, plain
from rudderfea.progress import Progress
from validation.findings import Check

_MOST_RUNS = 10
# Each cure aims this far below the limit, since a stiffer part draws more load.
_MARGIN = 1.04
_SKIN, _WEBS = "blade.plating", "blade.{}_webs.thickness"
# By body: its levers, best first, with the power at which each eases its stress.
_SOLIDS: dict[str, tuple[tuple[str, float], ...]] = {
    "stock": (("stock.diameter", 3),),
    "flange": (("coupling.thickness", 1.5),),
    "hub": (("cone.length", 1.5),),
    "pintle": (("pintle.diameter", 2.5), ("pintle.flange.thickness", 1.5)),
    "pintle_flange": (("pintle.flange.thickness", 1.5),),
    "casting": (("pintle_cone.length", 1.5),),
    "sole_piece": (("sole_piece.modulus_z", 1),),
    "horn": (("horn.wall", 0.9), ("horn.root_width", 1.8)),
    "trunk": (("trunk.wall", 1.1),),
    "tiller": (("tiller.thickness", 1),),
    "blade": (("blade.mainpiece", 2.5),),
}


def confirmed(attempt: Attempt, series: str, progress: Progress) -> Attempt:
    """One that passes every check of `run` too."""
    given = attempt.sheet.given
    for number in range(1, _MOST_RUNS + 1):
        progress(f"FE run {number}")
        sheet = finished(attempt)
        done = study.run(Case(sheet.document(), given.source), progress=lambda step: None)
        failed = [check for check in done.checks.values() if not check.passed]
        if not failed:
            return attempt
        needs = dict(sheet.needs)
        for check in failed:
            for lever, need in _asked_by(sheet, done, _with_margin(check)):
                needs[lever] = max(need, needs.get(lever, need))
        following = drafted(given, sheet.style, series, needs)
        if following.document() == drafted(given, sheet.style, series, sheet.needs).document():
            break
        if not (attempt := converged(following, series, needs)).passed:
            break
    raise CaseError(
        given.source, [line for check in failed for line in _in_the_way(sheet, done, check)]
    )


def _with_margin(check: Check) -> Check:
    return replace(check, limit=check.limit * _MARGIN ** (1 if check.is_minimum else -1))


def _asked_by(sheet: Sheet, done: study.Study, check: Check) -> cures.Asked:
    _, body, *rest = check.name.split(".")
    blade = done.case.design.rudder.blade
    if rest and rest[-1].startswith("bolt_"):
        yield from cures.asked_by(sheet, replace(check, name=check.name.removeprefix("fem.")))
    elif isinstance(blade, Blade) and body in ("blade", "ice_patch", "buckling_factor"):
        yield from _of_plating(sheet, done, blade, check)
    elif body == "blade" and _is_in_the_plate(done, check):
        for lever in (_SKIN, "blade.arm_modulus"):
            yield from cures.eased(sheet, check, [(lever, 2 if lever == _SKIN else 1)])
    else:
        levers = _SOLIDS.get(body, ())
        place = _place(done, check)
        if (
            body == "stock"
            and place[2] > sheet["stock.upper_bearing.z"] + sheet["stock.upper_bearing.length"]
        ):
            levers = (("stock.tiller.diameter", 3), *levers)
        yield from cures.eased(sheet, check, levers)


def _place(done: study.Study, check: Check) -> tuple[float, float, float]:
    """Where a check on a stress is worst."""
    ending = check.name.removeprefix("fem.")
    values = [
        v for v in done.findings.values.values() if v.location and v.name.endswith(f".{ending}")
    ]
    return max(values, key=lambda value: value.value).location or (0, 0, 0) if values else (0, 0, 0)


def _is_in_the_plate(done: study.Study, check: Check) -> bool:
    """Of a single-plate blade, and not in its mainpiece."""
    return math.hypot(*_place(done, check)[:2]) > 0.55 * (done.case.spec.blade.mainpiece or 0)


def _of_plating(sheet: Sheet, done: study.Study, blade: Blade, check: Check) -> cures.Asked:
    if "nominal" in check.name:
        located = replace(check, height=_place(done, check)[2])
        yield from cures.thicker_skin(sheet, located)
        yield from cures.eased(sheet, check, [(AT_STOCK, 2)])
    elif "buckling" in check.name:
        region = done.buckling[
            min(done.buckling, key=lambda c: done.buckling[c].values[0])
        ].region()
        levers = _levers(sheet, blade, region.removeprefix("blade.")) or [_SKIN]
        yield from cures.eased(sheet, check, [(lever, 2.5) for lever in levers])
    else:
        for plate, own, (x, _, z) in _failing_plates(done, blade, check):
            # A plate that bends eases with nearly the square of its thickness.
            power = 0.9 if "membrane" in check.name or "ice" in check.name else 1.5
            if levers := _levers(sheet, blade, plate):
                yield from cures.eased(sheet, own, [(lever, power) for lever in levers])
            if not any(lever in sheet.levers for lever in levers) and _is_skin(plate):
                place = float(blade.fraction_at(x, z)) * blade.root_chord
                thickness = cures.scaled(blade.thicknesses[plate], own, power)
                yield layout.patch_at(place, -z), thickness


def _failing_plates(
    done: study.Study, blade: Blade, check: Check
) -> Iterator[tuple[str, Check, tuple[float, float, float]]]:
    """Each with its own stress. The check names only the worst, and each run takes long."""
    layer = "middle" if "membrane" in check.name or "ice" in check.name else None
    results = [
        r for name, r in done.results.items() if (name == "ice_patch") == ("ice" in check.name)
    ]
    mesh, zone = results[0].mesh, "blade.recess" if "recess" in check.name else "blade"
    found = {}
    for plate in blade.thicknesses:
        region = f"blade.{plate}"
        if region in mesh.regions:
            worst = max((r.averaged_stress(region, layer) for r in results), key=lambda e: e.value)
            cut = blade.cut_out
            if zone == "blade" or (cut and cut.top - 50 <= -worst.location[2] <= cut.bottom + 50):
                found[plate] = worst
    # The check also has still water and weight, which these results may lack.
    scale = check.value / max((worst.value for worst in found.values()), default=1.0)
    for plate, worst in found.items():
        if not (own := replace(check, value=scale * worst.value)).passed:
            yield plate, own, worst.location


def _is_skin(plate: str) -> bool:
    return plate in ("skin", "plating") or plate.startswith("zone_") or plate.endswith("_plating")


def _levers(sheet: Sheet, blade: Blade, plate: str) -> list[str]:
    """Those that thicken a plate, the most local first. The plain skin gets a patch instead."""
    if plate.startswith("zone_"):
        key = f"blade.zones.{plate.removeprefix('zone_')}"
        return [
            INSERT
            if key == layout.insert_key(sheet)
            else layout.patch_lever(sheet, key) or f"{key}.plating"
        ]
    if plate.endswith("_plating"):
        return [f"blade.{plate.removesuffix('_plating')}.plating"]
    if plate in ("top_plate", "bottom_plate"):
        return [f"blade.{plate}"]
    if plate.startswith("horizontal_web"):
        depth, hub, casting = blade.plates[plate].at, blade.hub, blade.casting
        levers = ["hub.webs"] * bool(hub and depth in (hub.top, hub.bottom))
        levers += ["floor"] * (
            plate == blade.pintle_plate or bool(casting and depth in (casting.top, casting.bottom))
        )
        return [*levers, _WEBS.format("horizontal")]
    if plate == "recess_plate" or plate.startswith("vertical_web"):
        beside = plate == "recess_plate" or int(plate.rpartition("_")[2]) - 1 in blade.webs_at_stock
        return [AT_STOCK] * beside + [_WEBS.format("vertical")]
    return []


def _in_the_way(sheet: Sheet, done: study.Study, check: Check) -> Iterator[str]:
    """With the given keys that would have been raised if they were open."""
    yield f"{check.name} fails ({check.utilisation:.2f}) by FE, whatever the open sizes are."
    given = sheet.given
    every = Sheet(given, sheet.style, "metric", sheet.needs)
    every.choices = sheet.choices
    sizes = [
        key
        for key in given.keys
        if key.endswith(("plating", "_plate", "thickness", "diameter", "wall", "mainpiece"))
    ]
    every.levers = {key: given.get(key) for key in sizes if isinstance(given.get(key), float)}
    for key, need in _asked_by(every, done, _with_margin(check)):
        if key in every.levers:
            stock = "bar" if key.endswith(("diameter", "mainpiece")) else "plate"
            enough = plain(every.sold(stock, need.least))
            yield f"{key} = {given.written(key)} is in the way; try {enough}, or leave it out."
