from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import loads
from loads.beam import Statics


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("centre", (51288, 160048, 84210, 73768, 49391, 39.1, 75.6, 134.3, 5.24)),
        ("side", (52534, 171132, 83159, 72847, 51606, 40.9, 90.0, 137.5, 5.52)),
    ],
)
def test_the_tuna_seiner_against_an_independent_beam_solution(request, name, expected):
    names = "pintle_force neck_force upper_force neck_moment span_moment"
    names += " span_stress neck_stress pintle.stress deflection"
    values = request.getfixturevalue(name).findings.values
    assert [values[f"beam.ahead.{n}"].value for n in names.split()] == approx(expected, rel=0.003)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("centre", (257.706, 165.458, 144.941, 25.708)),
        ("side", (276.205, 170.575, 149.424, 25.758)),
    ],
)
def test_the_published_forces_follow_from_the_published_pintle_force(request, name, printed):
    design = request.getfixturevalue(name).design
    given = Statics(
        design.beams["ahead"].statics.load,
        0.0,
        design.beams["ahead"].statics.heights,
        {"pintle": -34_877},
    )
    neck, upper = given.heights["neck"], given.heights["upper"]
    moment = given.moment(neck)
    upper_force = moment / (upper - neck)
    span_moment = -given.moment(np.linspace(-design.rudder.blade.span, 0, 2000)).min()
    found = (given.shear(neck) + upper_force, upper_force, moment / 1e3, span_moment / 1e3)
    assert np.array(found) / 1e3 == approx(printed, rel=5e-4)


def test_a_tapered_spade_follows_the_rules_closed_form(side):
    rudder = side.design.rudder
    blade = replace(rudder.blade, tip_chord=700, tip_lead=200, bottom_flange=None)
    beam = loads.rudder_beam(
        replace(rudder, blade=blade, pintle=None, sole_piece=None), loads.RudderLoad(1e5, 0)
    )
    moment = 1e5 * (200 + 3880 * (2 * 700 + 1300) / (3 * 2000))
    assert beam.reactions == approx({"neck": -1e5 - moment / 876, "upper": moment / 876})
    assert beam.moment.max() == approx(moment)
    assert (beam.shear[0], beam.moment[0], beam.moment[-1]) == approx((0, 0, 0), abs=1e-3)
    # A span with a moment at one end sags by M l²/(9√3 EI).
    sag = moment * 876**2 / (9 * np.sqrt(3) * 206e3 * np.pi * 202**4 / 64)
    assert -beam.deflection.min() == approx(sag, rel=1e-3)
