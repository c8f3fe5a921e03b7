"""The whole FE rudder against statics and beam theory."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import rudderfea as rf
from validation.fe import measures

CASES = ["ahead", "astern"]


@pytest.mark.parametrize("case", CASES)
def test_reactions_balance_the_rule_load(side_study, case):
    load, reactions = side_study.case.design.loads[case], side_study.results[case].reactions
    held = [reactions[name].about((0, 0, 0)) for name in ("pintle", "neck", "upper", "tiller")]
    assert sum(r.force[1] for r in held) == approx(-load.force, rel=1e-6)
    assert sum(r.moment[2] for r in held) == approx(-load.torque, rel=1e-6)
    assert sum(r.moment[0] for r in held) == approx(-load.force * 1940, rel=1e-6)
    for bearing in ("pintle", "neck", "upper"):
        assert reactions[bearing].moment == approx([0, 0, 0], abs=1)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("bearing", ["pintle", "neck", "upper"])
def test_bearing_forces_are_near_the_beams(side_study, case, bearing):
    values = side_study.values
    assert values[f"fem.{case}.{bearing}_force"] == approx(
        values[f"beam.{case}.{bearing}_force"], rel=0.03
    )


@pytest.mark.parametrize("case", CASES)
def test_nominal_stress_is_beam_theory_under_the_same_reactions(side_study, case):
    design, result, values = side_study.case.design, side_study.results[case], side_study.values
    load, blade = design.loads[case], design.rudder.blade
    reactions = {name: result.reactions[name].force[1] for name in design.rudder.bearings}
    pinned = replace(design.beams[case].statics, reactions=reactions)

    z = np.linspace(100, 1700, 1601)
    bending_and_torque = np.sqrt(4 * pinned.moment(z) ** 2 + 3 * load.torque**2)
    stock = 16 * bending_and_torque / (np.pi * design.rudder.stock.diameter_at(z) ** 3)
    assert values[f"fem.{case}.stock.nominal_stress"] == approx(stock.max(), rel=0.05)

    section = blade.beam_section(0)
    shell = [
        section.von_mises(
            np.array([0, pinned.shear(z), 0]),
            np.array([pinned.moment(z), 0, load.torque * (1 + z / 3880)]),
        ).max()
        for z in np.linspace(-3880, 0, 41)
    ]
    assert values[f"fem.{case}.blade.nominal_stress"] == approx(max(shell), rel=0.05)


def test_the_raw_stress_is_beam_theory_away_from_the_joints(side_study):
    design, result = side_study.case.design, side_study.results["ahead"]
    reactions = {name: result.reactions[name].force[1] for name in design.rudder.bearings}
    statics = replace(design.beams["ahead"].statics, reactions=reactions)
    stock = -statics.moment(600) * 32 / (np.pi * 202**3)
    assert result.probe((0, 101, 600)).stress[2] == approx(stock, rel=0.02)
    skin = -statics.moment(-2200) * (97.5 - 4.75) / 1.2304e8
    assert result.probe((0, 92.75, -2200), "blade.skin").middle[2] == approx(skin, rel=0.05)


def test_the_names_are_known_before_the_run(side_study):
    given = {
        name: v.unit for name, v in side_study.findings.values.items() if name.startswith("fem.")
    }
    assert given == measures.value_units(side_study.case.design)


def test_a_spade_with_weight_and_buoyancy(side):
    changes = {"rudder.arrangement": "spade", "pintle": None, "sole_piece": None}
    case = side.replace(changes | {"loads.self_weight": True, "loads.hydrostatic": True})
    values = rf.run(case, mesh_size=110).values
    assert values["fem.ahead.upper_force"] == approx(140507.14 * 2140 / 876, rel=1e-3)
    mass = sum(values[f"fem.{part}.mass"] for part in ("blade", "stock", "flange"))
    displaced = 1.025e-6 * 3880 * case.design.rudder.blade.outline(0).buffer(-4.75).area
    assert values["fem.ahead.thrust"] == approx(9.80665 * (mass - displaced), rel=0.02)
