"""Each expected value is printed in Rivera Rodríguez (2022), chapter 4."""

import pytest
from pytest import approx

import fea
from geometry import Steel
from validation import formulas as f

K_A36, K_1045, K_316, K_A449 = (
    f.forging_factor(Steel.named(name))
    for name in ("ASTM A36", "AISI 1045 cold drawn", "AISI 316", "ASTM A449")
)
BOLT = f.bolt_diameter(202, 6, 360, K_A449 / K_1045)


@pytest.mark.parametrize(
    ("found", "printed"),
    [
        ((K_A36, K_1045, K_316, K_A449), (0.954654, 0.623694, 1.140777, 0.614316)),
        (f.plate_factor(Steel.named("ASTM A53 B")), 0.983333),
        (f.pintle_diameter(34_877, K_316), 69.813),
        (f.liner_thickness(34_877), 1.868),
        (BOLT, 38.01),
        (f.flange_thickness(BOLT, K_A36 / K_A449), 47.38),
        (f.sole_piece_modulus(34_877, 1475, K_A36), 613.9e3),
        (f.sole_piece_area(34_877, K_A36), 693.66),
    ],
)
def test_a_printed_value(found, printed):
    assert found == approx(printed, rel=5e-4)


@pytest.mark.parametrize(
    ("moment", "torque", "rounded", "required", "fitted", "stresses"),
    [
        (144.941e6, 29425.51e3, 112, 200.940, 215, (148.756, 15.10, 151.038)),
        (149.424e6, 32478.58e3, 115, 201.828, 202, (184.912, 20.096, 188.159)),
    ],
)
def test_the_stock_under_the_published_moment(moment, torque, rounded, required, fitted, stresses):
    growth = f.combined_diameter(torque, moment, K_1045) / f.torsion_diameter(torque, K_1045)
    assert rounded * growth == approx(required, rel=5e-4)
    bending, shear = f.shaft_stresses(moment, torque, fitted)
    assert (bending, shear, f.equivalent_stress(bending, shear)) == approx(stresses, rel=5e-4)


@pytest.mark.parametrize(("name", "torsion_diameter"), [("centre", 110.785), ("side", 114.491)])
def test_the_printed_values_come_from_the_case(request, name, torsion_diameter):
    printed = {
        "rule.recommended_area": 12.2,
        "rule.blade.pressure": 82.78,
        "rule.blade.required_plating": 8.69,
        "rule.blade.required_web_at_stock": 10.43,
        "rule.blade.combined_limits": 146.66,
        "rule.blade.allowable_stress": 125.70,
        "rule.stock.torsion_diameter": torsion_diameter,
        "rule.stock.allowable_shear": 109.027,
        "rule.stock.allowable_stress": 189.195,
        "rule.sole_piece.spring": 14766.71,
        "rule.sole_piece.allowable_stress": 120.462,
    }
    values = request.getfixturevalue(name).findings.values
    # Values printed with few digits are held to their last one.
    assert {key: values[key].value for key in printed} == approx(printed, rel=5e-4, abs=0.01)


@pytest.mark.parametrize(
    ("strength", "factor"), [(235, 1), (315, 0.78), (355, 0.72), (390, 0.68), (690, 0.68)]
)
def test_hull_steel_factors(strength, factor):
    assert f.plate_factor(Steel("own", strength, 800)) == factor


def test_a_steel_outside_the_rule_is_refused():
    with pytest.raises(fea.InputError, match="at least 200 MPa"):
        f.forging_factor(Steel("soft", 170, 485))
