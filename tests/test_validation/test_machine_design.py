"""The machine design of Rivera Rodríguez (2022), chapters 4.12 to 4.26, from its printed inputs.

docs/tuna-seiner.md lists the printed values that cannot be right.
"""

import math

import numpy as np
import pytest
from pytest import approx

from geometry import Steel
from validation import formulas
from validation import machine_design as m

TORQUE = 32478.58e3
RAM = TORQUE / 480


def ring_shear(torque, diameter, thickness):
    """Where a disc meets its hub. Only the published study asks for it."""
    return 2 * torque / (math.pi * diameter**2 * thickness)


@pytest.mark.parametrize(
    ("moment", "bore", "printed"),
    [
        (149.424e6, 293, (78.135, 8.492, 79.507)),
        (114.115e6, 303.23, (71.175, 10.129, 73.305)),
        (74.712e6, 310, (54.108, 11.761, 57.815)),
    ],
)
def test_the_trunk(moment, bore, printed):
    bending, shear = m.tube_stress(moment, 344.47, bore), m.tube_stress(TORQUE, 344.47, bore) / 2
    assert (bending, shear, formulas.equivalent_stress(bending, shear)) == approx(printed, rel=5e-4)


@pytest.mark.parametrize(
    ("count", "circle", "diameter", "thickness", "printed"),
    [(6, 360, 38.1, 50, (26.377, 15.786)), (4, 320, 15.875, 16, (256.389, 199.794))],
)
def test_bolts_under_torque(count, circle, diameter, thickness, printed):
    angles = 2 * np.pi * np.arange(count) / count
    bolts = circle / 2 * np.column_stack([np.cos(angles), np.sin(angles)])
    shear, _ = m.bolt_forces(bolts, np.zeros(3), np.array([0, 0, TORQUE]))
    assert (shear / m.circle_area(diameter), shear / (diameter * thickness)) == approx(
        printed, rel=5e-4
    )


def test_bolts_under_a_moment_and_a_force():
    bolts = np.array([[-100, -50], [-100, 50], [100, -50], [100, 50]])
    assert m.bolt_forces(bolts, np.array([0, 400, 0]), np.array([1e6, 0, 0])) == approx((100, 5000))


def test_the_fe_bolt_tension_is_the_joints_moment_over_the_bolts(side_study):
    moment = side_study.values["fem.ahead.pintle_force"] * 4162 - 140507.14 * 1965
    expected = abs(moment) / (4 * 105.5) / m.circle_area(38.1)
    assert side_study.checks["fem.coupling.bolt_tension"].value == approx(expected, rel=0.01)


WELD = m.weld_line_forces(736, 150, 25355, 25355 * 1060, 25355 * 143)
LOWER_BOLT = formulas.bolt_diameter(100, 4, 320, 0.614316 / 1.140777)


@pytest.mark.parametrize(
    ("found", "printed"),
    [
        (
            (m.tube_stress(29425.51e3, 112, 0) / 2, m.tube_stress(TORQUE, 115, 0) / 2),
            (106.669, 108.761),
        ),
        (
            formulas.equivalent_stress(
                m.tube_stress(144.941e6, 215, 0), m.tube_stress(29425.51e3, 215, 0) / 2
            ),
            150.83,
        ),
        (
            formulas.equivalent_stress(
                m.tube_stress(149.424e6, 202, 0), m.tube_stress(TORQUE, 202, 0) / 2
            ),
            187.90,
        ),
        (m.tube_stress(8.963e6, 100, 0), 91.296),
        (
            np.array([34877 / 125, 276205 / 225, 170575 / 225])
            / formulas.BEARING_PRESSURES["bronze"],
            (39.86, 175.39, 108.30),
        ),
        (276205 / 293 / formulas.BEARING_PRESSURES["synthetic"], 171.39),
        (80 / formulas.plate_factor(Steel.named("ASTM A53 B")), 81.356),
        ((LOWER_BOLT, formulas.flange_thickness(LOWER_BOLT, 0.954654 / 0.614316)), (12.72, 15.85)),
        (
            (m.tube_stress(TORQUE, 253.5, 202) / 2, m.tube_stress(TORQUE, 202.5, 100) / 2),
            (17.013, 21.18),
        ),
        ((ring_shear(TORQUE, 253.5, 50), ring_shear(TORQUE, 202.5, 16)), (6.435, 31.514)),
        (34877 * 1475 / formulas.sole_piece_modulus(34877, 1475, 0.954654), 83.8),
        (34877 / formulas.sole_piece_area(34877, 0.954654), 50.28),
        (m.cylinder_bore(RAM, 7.5842, 0.8), 119.16),
        (m.rod_diameter_in_compression(RAM, 530), 12.75),
        (m.rod_diameter_in_buckling(RAM, 1680, 200e3, 3), 49.31),
        (WELD, (14.3087, 227.9584, 2.3459)),
        (m.weld_leg(WELD, 345), 0.9365),
    ],
)
def test_a_printed_value(found, printed):
    assert found == approx(printed, rel=5e-4)
