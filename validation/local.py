"""What only the FE model can see: yielding of any wall, and the membrane stress in plating."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

import fea
from fea.arrays import format_point, in_parallel
from fea.resultant import Extreme
from geometry import Blade
from validation.design import Design
from validation.findings import OWN_LIMIT, Finding, Findings, NotChecked, Value, at_most
from validation.load_cases import OTHER_HELM, LocalCase, other_helm
from validation.parts import Cuts, MeshedPart, has_recess, parts_in, parts_of

FINE_MESH_RATIO = 1.5
"""What the hull rules allow a 50 mm mesh beside a weld, over what they allow a coarse one."""
WALL_ALLOWANCE = 0.15
"""The share by which a solid's wall stress is raised on the default mesh, for that mesh's error."""
_MEMBRANE_CLAUSE = "CSR Pt.1 Ch.7 Sec.3, fine over coarse mesh"
_MEMBRANE_ZONES = {"blade": "", "blade.recess": "recess_"}


def names(design: Design) -> list[str]:
    """Each is a check "fem.NAME" and a value "fem.C.NAME", in MPa."""
    listed = [f"{part}.local_stress" for part in parts_of(design.rudder)]
    return listed + [f"blade.{zone}local_membrane_stress" for zone in _zones(design).values()]


def _zones(design: Design) -> dict[str, str]:
    count = isinstance(design.rudder.blade, Blade) + has_recess(design.rudder)
    return dict(list(_MEMBRANE_ZONES.items())[:count])


def check_local(
    design: Design,
    results: Mapping[str, fea.Result],
    states: Sequence[LocalCase],
    rule: Findings,
    size: float,
) -> Findings:
    """`results` holds every state and every load case, on a mesh of this `size` in mm."""
    parts = parts_in(design.rudder, next(iter(results.values())).mesh)
    # The error of a line through a wall falls about in step with the element size.
    allowance = WALL_ALLOWANCE * min(size / design.rudder.default_size, 2.0)

    def of_part(name: str) -> list[Finding]:
        found = list(_peak_note(name, parts[name], results))
        for state in states:
            result = results[state.name]
            if name == "blade" and isinstance(design.rudder.blade, Blade):
                found += _plating(design, state, result, rule)
            else:
                found += _solid(name, parts[name], state, result, allowance)
        return found

    found = [item for items in in_parallel(of_part, list(parts)) for item in items]
    # Of a load case's two sides, the later and so the larger value stays.
    found.sort(key=lambda item: item.value if isinstance(item, Value) else 0.0)
    return Findings.of([*found, *map(NotChecked, _left_out(design))])


def _plating(design: Design, state: LocalCase, result: fea.Result, rule: Findings) -> list[Finding]:
    stress, strength = result.averaged_stress("blade"), design.rudder.blade.material.yield_strength
    method = "membrane plus bending over 50 × 50 mm ≤ ReH"
    found = _judged("blade.local_stress", state, stress, stress, strength, OWN_LIMIT, method)
    for region, zone in _zones(design).items():
        stress = result.averaged_stress(region, "middle")
        limit = rule.values[f"rule.blade.{zone}allowable_stress"].value
        method = f"membrane stress over 50 × 50 mm ≤ {FINE_MESH_RATIO} × {limit:.4g}"
        name, limit = f"blade.{zone}local_membrane_stress", FINE_MESH_RATIO * limit
        found += _judged(name, state, stress, stress, limit, _MEMBRANE_CLAUSE, method)
    return found


def _solid(
    name: str, part: MeshedPart, state: LocalCase, result: fea.Result, allowance: float
) -> list[Finding]:
    stress = wall = result.wall_stress(name)
    judged = Extreme((1 + allowance) * wall.value, wall.location)
    method = (
        f"membrane plus bending through the wall, {wall.value:.1f} raised by "
        f"{100 * allowance:.0f} % to the safe side of the mesh's error, ≤ ReH"
    )
    if isinstance(cuts := part.nominal, Cuts):
        peak = result.peak_stress(cuts.region).location[cuts.axis]
        at_peak = np.clip(peak, cuts.stations.min(), cuts.stations.max())
        section = cuts._replace(stations=np.append(cuts.stations, at_peak)).stress(result)
        stress = max(wall, section, key=lambda found: found.value)
        if section.value > judged.value:
            judged, method = section, "section stress ≤ ReH"
    strength = part.material.yield_strength
    return _judged(f"{name}.local_stress", state, stress, judged, strength, OWN_LIMIT, method)


def _judged(
    name: str,
    state: LocalCase,
    stress: Extreme,
    judged: Extreme,
    limit: float,
    clause: str,
    method: str,
) -> list[Finding]:
    working = f"{method}; {state.name}, at {format_point(np.round(judged.location))}"
    return [
        Value(f"fem.{state.case}.{name}", stress.value, "MPa", stress.location),
        at_most(f"fem.{name}", judged.value, limit, "MPa", clause, working),
    ]


def _peak_note(name: str, part: MeshedPart, results: Mapping[str, fea.Result]) -> Iterator[Finding]:
    peaks = {state: result.peak_stress(name) for state, result in results.items()}
    state = max(peaks, key=lambda key: peaks[key].value)
    peak, strength = peaks[state], part.material.yield_strength
    if peak.value > strength:
        yield (
            f"The {name.replace('_', ' ')}'s peak, {peak.value:.0f} MPa at "
            f"{format_point(np.round(peak.location))} {state}, is above its yield strength of "
            f"{strength:g} MPa. No check limits a peak; look at that detail for fatigue."
        )


def _left_out(design: Design) -> Iterator[str]:
    if not (design.self_weight or design.still_loads.weight):
        yield "The rudder's weight, since loads.self_weight turns it off."
    if design.waterline is None and not design.still_loads.water:
        yield "Still water on the blade, since loads.hydrostatic turns it off."
    for case, load in other_helm(design):
        if not load:
            yield f"The load {case} with {OTHER_HELM}, since it then has no net side force."
    if design.rudder.stock.hub:
        yield "The push-up pressure together with the hub's FE stress, since the cone is bonded."
