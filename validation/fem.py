"""The FE model of a design, and its results under the same names as the rule's."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

import fea
import loads
from fea.arrays import Array, format_point, in_parallel
from fea.resultant import Extreme
from geometry import Blade, Horn, Rudder
from geometry.rudder import in_the_hull
from loads.springs import flexibility
from validation import bolts, local
from validation.design import Design
from validation.findings import (
    Check,
    Finding,
    Findings,
    Value,
    at_most,
    measured,
    tightened,
    under_own_load,
)
from validation.load_cases import with_cases
from validation.parts import has_recess, parts_in, parts_of, recess_cuts
from validation.rules.blade import OPENING_CLAUSE, STRESS_CLAUSE, is_opened

STRESSES = ("nominal_stress", "averaged_stress", "peak_stress")
_ROUND_THE_RECESS = ("recess_nominal_stress", "nominal_stress_outside_recess")


def loaded_model(design: Design, mesh_size: float | None = None) -> fea.Model:
    """The supported rudder with one load case for each of the design's."""
    return with_cases(design.rudder.model(mesh_size), design)


def value_units(design: Design) -> dict[str, str]:
    """The names that a run of the whole rudder gives, with their units."""
    parts = list(parts_of(design.rudder))
    units = {f"fem.{part}.mass": "kg" for part in parts} | {"fem.unknowns": "", "fem.mass": "kg"}
    units |= {"fem.horn.spring": "N/mm"} if design.rudder.horn else {}
    for case in design.all_loads:
        units |= {f"fem.{case}.{bearing}_force": "N" for bearing in design.rudder.bearings}
        for bearing in design.rudder.bearings if design.rudder.horn else ():
            units[f"fem.{case}.beam_on_meshed_horn.{bearing}_force"] = "N"
        units |= {f"fem.{case}.tiller_torque": "N·m", f"fem.{case}.thrust": "N"}
        units |= {f"fem.{case}.blade.averaged_membrane_stress": "MPa"}
        units |= {f"fem.{case}.{part}.{kind}": "MPa" for part in parts for kind in STRESSES}
        units |= {f"fem.{case}.{part}.deflection": "mm" for part in parts}
        units |= {f"fem.{case}.{name}": "MPa" for name in local.names(design)}
        for kind in _ROUND_THE_RECESS if has_recess(design.rudder) else ():
            units[f"fem.{case}.blade.{kind}"] = "MPa"
    return units


def nominal_checks(design: Design) -> dict[str, str]:
    """The names of a run's checks of section stress, with their clauses."""
    parts = parts_of(design.rudder).items()
    clauses = {f"fem.{name}.nominal_stress": part.clause for name, part in parts if part.clause}
    recess = {"fem.blade.recess_nominal_stress": STRESS_CLAUSE}
    return clauses | (recess if has_recess(design.rudder) else {})


def check_parts(design: Design, results: Mapping[str, fea.Result], rule: Findings) -> Findings:
    """The mass and stresses of each part in the mesh, and its nominal stress against the limit."""
    return Findings.of(_parts(design, results, rule))


def check_assembly(design: Design, results: Mapping[str, fea.Result], size: float) -> Findings:
    """The whole mass, the bearing forces, the bolts and the horn's stiffness."""
    return Findings.of(_assembly(design, results, size))


def _assembly(design: Design, results: Mapping[str, fea.Result], size: float) -> Iterator[Finding]:
    rudder = design.rudder
    yield measured("fem.mass", next(iter(results.values())).model.mass(), "kg")
    for case, result in results.items():
        for bearing in rudder.bearings:
            force = np.hypot(*result.reactions[bearing].force[:2])
            yield measured(f"fem.{case}.{bearing}_force", force, "N")
        yield measured(f"fem.{case}.tiller_torque", result.reactions["tiller"].moment[2], "N·m")
        yield measured(f"fem.{case}.thrust", round(result.reactions["upper"].force[2], 1), "N")
        yield from bolts.assess(rudder, case, result)
    if rudder.horn:
        springs = _meshed_springs(rudder, rudder.horn, size)
        yield measured("fem.horn.spring", 1 / springs[0, 0], "N/mm")
        for case, load in design.all_loads.items():
            for bearing, force in loads.rudder_beam(rudder, load, springs).reactions.items():
                yield measured(f"fem.{case}.beam_on_meshed_horn.{bearing}_force", force, "N")


def _meshed_springs(rudder: Rudder, horn: Horn, size: float) -> Array:
    """The flexibility between the bearings, with the FE horn's in place of the rule's."""
    model = in_the_hull(horn.model(rudder.size_of(horn, size)), "horn")
    bores = [housing for housing in rudder.housings.values() if housing.startswith("horn")]
    for bore in bores:
        model = model.case(bore).force(bore, (0, 1, 0))
    forces, results = model.load_cases, model.solve_cases()
    springs = flexibility(rudder)
    for (row, first), (column, second) in itertools.product(enumerate(bores), repeat=2):
        springs[row, column] = (forces[first][:, :3] * results[second].displacement).sum()
    return springs


def _parts(design: Design, results: Mapping[str, fea.Result], rule: Findings) -> Iterator[Finding]:
    first, blade = next(iter(results.values())), design.rudder.blade
    parts = parts_in(design.rudder, first.mesh)
    yield measured("fem.unknowns", first.accuracy.unknowns, "")
    for part in parts:
        yield measured(f"fem.{part}.mass", first.model.mass(part), "kg")

    def three_stresses(part: str) -> dict[str, tuple[Extreme, Extreme, Extreme]]:
        nominal = parts[part].nominal.stress
        return {
            case: (nominal(r), r.averaged_stress(part), r.peak_stress(part))
            for case, r in results.items()
        }

    found = dict(zip(parts, in_parallel(three_stresses, list(parts)), strict=True))
    for case, result in results.items():
        if "blade" in parts:
            membrane = result.averaged_stress("blade", "middle")
            yield _located(f"fem.{case}.blade.averaged_membrane_stress", membrane, "MPa")
        for part in parts:
            for kind, stress in zip(STRESSES, found[part][case], strict=True):
                yield _located(f"fem.{case}.{part}.{kind}", stress, "MPa")
            yield _located(f"fem.{case}.{part}.deflection", result.deflection(part), "mm")
    for part in parts:
        if clause := parts[part].clause:
            nominal = {case: stresses[0] for case, stresses in found[part].items()}
            limit = rule.values[f"rule.{part}.allowable_stress"].value
            name = f"fem.{part}.nominal_stress"
            if part == "blade" and is_opened(design):
                ruled = 120 / design.plate_factor(blade.material)
                yield tightened(
                    _against(design, name, nominal, ruled, clause), limit, OPENING_CLAUSE
                )
            else:
                yield _against(design, name, nominal, limit, clause)
    if "blade" in parts and isinstance(blade, Blade) and blade.cut_out:
        inside, outside = (
            {case: cuts.stress(result) for case, result in results.items()}
            for cuts in recess_cuts(blade)
        )
        for kind, by_case in zip(_ROUND_THE_RECESS, (inside, outside), strict=True):
            yield from (_located(f"fem.{c}.blade.{kind}", s, "MPa") for c, s in by_case.items())
        limit = rule.values["rule.blade.recess_allowable_stress"].value
        yield _against(design, "fem.blade.recess_nominal_stress", inside, limit, STRESS_CLAUSE)


def _located(name: str, extreme: Extreme, unit: str) -> Value:
    return Value(name, extreme.value, unit, extreme.location)


def _against(
    design: Design, name: str, stresses: Mapping[str, Extreme], limit: float, clause: str
) -> Check:
    """The worst load case. Where only a load of the case's own fails, the rule is not failed."""
    case = max(stresses, key=lambda key: stresses[key].value)
    working = f"FE section stress, {case}, at {format_point(np.round(stresses[case].location))}"
    check = at_most(name, stresses[case].value, limit, "MPa", clause, working)
    ruled = replace(check, value=max(stresses[key].value for key in design.loads))
    return under_own_load(check) if ruled.passed and not check.passed else check
