"""The flanges' bolts under the force and moment that the FE model's joints carry."""

from collections.abc import Iterator

import numpy as np

import fea
from geometry import Rudder
from validation import formulas
from validation.findings import OWN_LIMIT, Finding, at_most
from validation.machine_design import bolt_forces, circle_area


def assess(rudder: Rudder, case: str, result: fea.Result) -> Iterator[Finding]:
    stock, pintle = rudder.stock, rudder.pintle
    # The flange, its joint, its centre's height, and the axes in which its bolts lie along z.
    joints = [("coupling", stock.flange, "top_joint", stock.bottom, np.eye(3))]
    if pintle:
        joints.append(("pintle_flange", pintle.flange, "bottom_joint", pintle.foot, np.eye(3)))
    upright = (
        "coupling",
        stock.palms,
        "top_joint",
        (stock.bottom + stock.shoulder) / 2,
        np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]]),
    )
    for name, flange, joint, z, axes in (*joints, upright):
        if not (flange and flange.bolts):
            continue
        bolts, load = flange.bolts, result.reactions[joint].about((0, 0, z))
        shear, tension = bolt_forces(np.array(bolts.at), axes @ load.force, axes @ load.moment)
        area, k_b = circle_area(bolts.diameter), formulas.forging_factor(bolts.material)
        weaker = min(bolts.material.yield_strength, flange.material.yield_strength)
        for kind, stress, limit, working in (
            ("shear", shear / area, 68 / k_b, f"{shear:.0f} N/{area:.0f} mm² ≤ 68/k_b"),
            ("tension", tension / area, 118 / k_b, f"{tension:.0f} N/{area:.0f} mm² ≤ 118/k_b"),
            (
                "combined",
                formulas.equivalent_stress(tension, shear) / area,
                118 / k_b,
                "√(σ² + 3τ²) ≤ 118/k_b",
            ),
            (
                "bearing",
                shear / (bolts.diameter * flange.thickness),
                0.9 * weaker,
                f"{shear:.0f} N/(d t) ≤ 0.9 ReH",
            ),
        ):
            yield at_most(
                f"fem.{name}.bolt_{kind}", stress, limit, "MPa", OWN_LIMIT, f"{working}; {case}"
            )
