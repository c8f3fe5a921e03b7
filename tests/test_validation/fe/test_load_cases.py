"""Loads beside the rule's, vibration and buckling, on whole rudders."""

import math

import numpy as np
import pytest
import pyvista
from pytest import approx

import fea
import rudderfea as rf
from loads.rule import GRAVITY

import calculix

MOTION = {
    "roll": 25,
    "roll_period": 9,
    "pitch": 6,
    "pitch_period": 6,
    "heave": 0.4,
    "surge": 0.2,
    "position": ["35 m", "3 m", "3 m"],
}


@pytest.fixture(scope="module")
def at_sea():
    case = rf.load_case("spade-at-sea").replace({"loads.combinations.back": {"helm": -0.5}})
    return rf.run(case, mesh_size=125, modes=3)


@pytest.fixture(scope="module")
def buckled(side):
    return rf.run(side, mesh_size=100, buckling=True, modes=2)


def test_the_fe_model_carries_what_the_beam_does(at_sea):
    values = at_sea.values
    for case in ("helm", "slipstream", "back"):
        for name in ("neck_force", "upper_force"):
            assert values[f"fem.{case}.{name}"] == approx(values[f"beam.{case}.{name}"], rel=0.01)
        assert values[f"fem.{case}.tiller_torque"] == approx(values[f"load.{case}.torque"])


def test_inertia_acts_on_every_part(at_sea):
    result, design = at_sea.result("motion"), at_sea.case.design
    mass = result.model.mass() - result.model.mass("blade") + design.motion.blade_mass
    assert result.applied.force == approx(
        mass * np.multiply(design.motion.accelerations, [1, 1, -1])
    )


def test_a_combination_is_the_sum_of_its_cases(at_sea):
    ahead, motion, storm = (at_sea.result(c).displacement for c in ("ahead", "motion", "storm"))
    assert np.allclose(storm, 0.5 * ahead + motion, atol=1e-6)
    design = at_sea.case.design
    ahead, motion, storm = (design.under(c).beams[c].moment for c in ("ahead", "motion", "storm"))
    assert storm == approx(0.5 * ahead + motion, abs=1.0)


def test_the_envelope_names_the_governing_case(at_sea):
    values = at_sea.document()["values"]
    assert values["envelope.fem.neck_force"]["case"] == "helm"
    assert values["envelope.fem.neck_force"]["value"] == values["fem.helm.neck_force"]["value"]
    assert "helm" in at_sea.checks["envelope.stock.equivalent_stress"].working
    calm = rf.check(at_sea.case.replace({"loads.helm.inflow": "15 kn"}))
    assert calm.findings.values["envelope.beam.neck_moment"].case == "slipstream"
    assert (
        calm.values["rule.stock.required_diameter"] == at_sea.values["rule.stock.required_diameter"]
    )


def test_dds_is_given_for_every_case(at_sea):
    moment, torque = (1e3 * at_sea.values[n] for n in ("beam.helm.neck_moment", "load.helm.torque"))
    cube = 32 * (moment + math.hypot(moment, torque)) / (math.pi * 620)
    assert at_sea.values["beam.helm.stock.dds_diameter"] == approx(cube ** (1 / 3), rel=2e-3)


@pytest.mark.slow
def test_the_weight_is_not_counted_twice(side):
    case = side.replace({"loads.motion": MOTION, "loads.self_weight": True})
    model = rf.run(case, mesh_size=150).result("motion").model
    totals = {name: -load[:, 2].sum() / model.mass() for name, load in model.load_cases.items()}
    assert totals["motion"] == approx(case.design.motion.accelerations[2])
    assert totals["ahead"] == approx(GRAVITY, rel=1e-3)


@pytest.mark.parametrize("name", ["tuna-seiner-side", "fast-spade", "semi-spade", "single-plate"])
def test_the_mass_without_a_mesh_is_near_the_meshed_one(name, coarse_study):
    study = coarse_study(name)
    assert study.values["beam.blade.mass"] == approx(study.values["fem.blade.mass"], rel=0.08)
    moving = rf.check(study.case.replace({"loads.motion": MOTION})).values
    expected = moving["beam.blade.mass"] * moving["load.motion.acceleration_y"] * GRAVITY / 1e3
    assert moving["load.motion.force"] == approx(expected)


def test_frequencies_stand_beside_the_propeller(at_sea):
    values = at_sea.values
    assert (values["propeller.shaft_rate"], values["propeller.blade_rate"]) == approx(
        (10 / 3, 50 / 3)
    )
    for number in (1, 2, 3):
        wet = values[f"mode.{number}.wet_frequency"]
        assert 0 < wet <= values[f"mode.{number}.frequency"]
        nearest = min(abs(wet / rate - 1) for rate in (10 / 3, 50 / 3))
        assert values[f"mode.{number}.margin"] == approx(100 * nearest)
        assert any(f"Wet mode {number}," in note for note in at_sea.findings.notes) == (
            nearest < 0.2
        )


def test_the_first_wet_mode_agrees_with_rayleighs_quotient_on_the_beam(at_sea):
    design = at_sea.case.design
    blade, beam = design.rudder.blade, design.beams["ahead"]
    _, z, masses = blade.lumps().T
    edges = np.linspace(-blade.span, 0, 201)
    middles = (edges[1:] + edges[:-1]) / 2
    water = 1.025e-9 * math.pi * blade.chord(middles) ** 2 / 4 * np.diff(edges)
    steel, strips = (np.interp(own, beam.z, beam.deflection) for own in (z, middles))
    work = np.diff(beam.statics.load.shear(edges)) @ strips
    bound = math.sqrt(work / (masses @ steel**2 + water @ strips**2)) / (2 * math.pi)
    # The quotient is an upper bound, and the beam neither shears nor twists.
    assert 0.8 * bound < at_sea.values["mode.1.wet_frequency"] < bound


def test_the_blade_buckles_where_it_is_compressed(buckled):
    values, modes = buckled.values, buckled.buckling["ahead"]
    assert values["buckling.1.factor"] == values["buckling.ahead.factor"]
    assert values["buckling.ahead.factor"] < values["buckling.astern.factor"]
    assert modes.region() == "blade.skin"
    assert buckled.result().probe(modes.location(), "blade.skin").middle[2] < 0
    assert buckled.checks["fem.buckling_factor"].utilisation == approx(2 / modes.values[0])


@pytest.mark.slow
def test_the_dry_frequencies_agree_with_calculix(buckled, tmp_path):
    text = buckled.result().model.to_deck(tmp_path / "a.inp", "ahead").read_text()
    (tmp_path / "a.inp").write_text(
        text[: text.index("*STEP")] + "*STEP\n*FREQUENCY\n2\n*END STEP\n"
    )
    calculix.run(tmp_path / "a.inp")
    assert buckled.modes["dry"].values == approx(
        calculix.printed_modes(tmp_path / "a.dat", 3), rel=0.02
    )


@pytest.mark.slow
def test_modes_reach_the_files_and_the_report(buckled, at_sea, tmp_path):
    buckled.save(tmp_path, report=False)
    for file, array, name in (
        ("astern", "buckling_1", "buckling.astern.factor"),
        ("modes", "wet_2", "mode.2.wet_frequency"),
        ("modes", "dry_1", "mode.1.frequency"),
    ):
        grid = pyvista.read(tmp_path / f"{file}.vtu")
        assert grid.field_data[f"value:{array}"][0] == buckled.values[name]
        assert np.linalg.norm(grid[array], axis=1).max() == approx(1)
    assert "factor" in buckled.plot("buckling").scene.title
    at_sea.save(tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert all(words in page for words in ("Natural frequencies", "governing case", "DDS 562-2"))
    assert page.count('alt="A mode shape"') == page.count('alt="Loads or frequencies"') == 3


def test_what_was_not_computed_is_not_drawn(side, side_study):
    for kind in ("buckling", "wet_mode", "helm", "resonance"):
        with pytest.raises(fea.InputError, match=r"Use run|Add it|needs"):
            side_study.plot(kind)
    with pytest.raises(fea.InputError, match="whole rudder"):
        rf.run(side, part="blade", modes=2)
