import pytest
from pytest import approx

PASSING = {"pintle.bearing.length": 110}


def failing(case):
    return {name for name, check in case.findings.checks.items() if not check.passed}


def test_the_pintle_bush_fails_and_nothing_else(side):
    assert failing(side) == {"pintle_bearing.pressure", "pintle_bearing.length"}
    pressure = side.findings.checks["pintle_bearing.pressure"]
    assert (pressure.value, pressure.limit) == approx((52534 / 5000, 7), rel=1e-3)
    assert pressure.utilisation == approx(1.501, abs=1e-3)
    assert not failing(side.replace(PASSING))


@pytest.mark.parametrize(
    ("changes", "checks"),
    [
        ({"blade.plating": 8.6}, "blade.plating"),
        ({"blade.vertical_webs.at": [400, 1100]}, "blade.plating"),
        (
            {"blade.top_plate": 5, "blade.bottom_plate": 5},
            "blade.top_plate blade.bottom_plate coupling.blade_flange_thickness",
        ),
        ({"blade.horizontal_webs.thickness": 7.9}, "blade.horizontal_webs"),
        ({"blade.vertical_webs.thickness": 7}, "blade.vertical_webs blade.webs_at_stock"),
        (
            {"ship.speed_ahead": "22 kn"},
            "blade.bending_stress blade.shear_stress blade.equivalent_stress "
            "stock.diameter stock.equivalent_stress sole_piece.equivalent_stress",
        ),
        ({"stock.tiller.diameter": 114}, "stock.least_diameter stock.torsional_stress"),
        (
            {"coupling.bolts.diameter": 36, "coupling.thickness": 45},
            "coupling.bolt_diameter coupling.flange_thickness",
        ),
        (
            {"coupling.bolts.at": [[-180, -105], [-180, 105], [180, -105], [180, 105]]},
            "coupling.bolt_count coupling.edge_distance",
        ),
        ({"pintle.diameter": 80}, "pintle.diameter"),
        (
            {"stock.neck_bearing.length": 130, "stock.neck_bearing.thickness": 6},
            "neck_bearing.pressure neck_bearing.bush_thickness",
        ),
        (
            {"stock.upper_bearing.length": 280, "stock.upper_bearing.diameter": 210},
            "upper_bearing.length_ratio upper_bearing.liner_thickness",
        ),
        ({"sole_piece.section.wall": 1.2}, "sole_piece.modulus_z sole_piece.modulus_y"),
        (
            {
                "sole_piece.section": {"width": 140, "height": 90},
                "sole_piece.gudgeon_diameter": 140,
                "pintle.bearing.length": 95,
            },
            "pintle_housing.wall pintle_housing.length",
        ),
    ],
)
def test_each_check_fails_when_its_part_is_too_weak(side, changes, checks):
    assert set(checks.split()) <= failing(side.replace(PASSING | changes))


def test_ur_s10_credits_a_nearly_square_panel(side):
    beta = (1.1 - 0.5 * (400 / 485) ** 2) ** 0.5
    expected = 5.5 * 0.4 * beta * (0.954654 * (5.49 + 14.050714 / 5.04)) ** 0.5 + 2.5
    values = side.replace({"rules": "UR S10"}).findings.values
    assert values["rule.blade.required_plating"].value == approx(expected)
