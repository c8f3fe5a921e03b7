"""How far the sole piece, the horn and the trunk give way under their bearings (UR S10 annex)."""

import numpy as np

from fea.base.arrays import Array
from geometry import Horn, Rudder


def sole_piece_spring(second_moment: float, length: float) -> float:
    """Z = 6.18 I50/l50³ in kN/m, which is N/mm, with I50 in cm⁴ and l50 in m."""
    return 6.18 * (second_moment / 1e4) / (length / 1e3) ** 3


def horn_spring(horn: Horn) -> float:
    """Z = 1/(f_b + f_t) of a horn with one pintle, from its section at half height."""
    height = horn.top - horn.bearing.z
    section = horn.section(horn.top - height / 2)
    bending = 1.3 / sole_piece_spring(section.second_moment, height)
    # f_t = d e² Σ(u/t)/(3.14e8 F_T²) in m/kN, which is mm/N, with d, e in m and F_T in m².
    torsion = (height / 1e3) * (section.lever / 1e3) ** 2 * section.slenderness
    return 1 / (bending + torsion / (3.14e8 * (section.enclosed_area / 1e6) ** 2))


def horn_flexibility(horn: Horn) -> Array:
    """[[K22, K12], [K12, K11]] of a horn with two bearings, the lower first (Annex S10.6)."""
    assert horn.upper_bearing
    height, upper = horn.top - horn.bearing.z, horn.top - horn.upper_bearing.z
    lower = height - upper
    modulus = horn.material.youngs_modulus
    above, below = (
        modulus * horn.section(horn.top - depth).second_moment
        for depth in (upper / 2, upper + lower / 2)
    )
    middle = horn.section(horn.top - height / 2)
    twist = (
        middle.lever**2
        * middle.slenderness
        / (4 * middle.enclosed_area**2 * horn.material.elastic.shear_modulus)
    )
    k11 = 1.3 * upper**3 / (3 * above) + twist * upper
    k12 = 1.3 * (upper**3 / 3 + upper**2 * lower / 2) / above + twist * upper
    k22 = (upper**3 / 3 + upper**2 * lower + upper * lower**2) / above + lower**3 / (3 * below)
    return np.array([[1.3 * k22 + twist * height, k12], [k12, k11]])


def flexibility(rudder: Rudder) -> Array:
    """The motion at each of `rudder.bearings` for a unit force at each."""
    names = list(rudder.bearings)
    matrix = np.zeros((len(names), len(names)))
    if sole := rudder.sole_piece:
        matrix[0, 0] = 1 / sole_piece_spring(sole.second_moment_z, sole.length)
    if horn := rudder.horn:
        matrix[:2, :2] = (
            horn_flexibility(horn) if horn.upper_bearing else np.diag([1 / horn_spring(horn), 0])
        )
    if trunk := rudder.trunk:
        neck = names.index("neck")
        matrix[neck, neck] = trunk.length**3 / (
            3 * trunk.material.youngs_modulus * trunk.second_moment
        )
    return matrix
