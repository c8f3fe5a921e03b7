"""The pintle, blade and stock as one Euler-Bernoulli beam on pins and springs (UR S10.3)."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from fea.arrays import Array
from geometry import Blade, Rudder
from loads.rule import RudderLoad, sole_piece_spring

_CELLS = 400


@dataclass(frozen=True, eq=False)
class Statics:
    """Shear and moment at any height, from the side force and the bearing forces.

    Forces are positive towards starboard. Shear and moment are those of everything below.
    """

    blade: Blade
    force: float
    heights: Mapping[str, float]
    reactions: Mapping[str, float]
    spread: Mapping[str, float] = field(default_factory=dict)
    """The length over which a bearing's force acts; a pin where none is given."""

    def shear(self, z: Array | float) -> Array:
        return self._integral(np.asarray(z, dtype=float), 0)

    def moment(self, z: Array | float) -> Array:
        return self._integral(np.asarray(z, dtype=float), 1)

    def _integral(self, z: Array, order: int) -> Array:
        blade = self.blade
        # The force is in proportion to the chord: a step and a ramp, from tip to root.
        per_chord = self.force / blade.area
        taper = (blade.root_chord - blade.tip_chord) / blade.span
        total = np.zeros_like(z)
        for start, chord, sign in ((-blade.span, blade.tip_chord, 1), (0, blade.root_chord, -1)):
            ramps = chord * _ramp(z - start, order + 1) + taper * _ramp(z - start, order + 2)
            total += sign * per_chord * ramps
        for name, reaction in self.reactions.items():
            beyond = z - self.heights[name]
            if length := self.spread.get(name):
                ramps = _ramp(beyond + length / 2, order + 1) - _ramp(
                    beyond - length / 2, order + 1
                )
                total += reaction * ramps / length
            else:
                total += reaction * _ramp(beyond, order)
        return total


def _ramp(distance: Array, power: int) -> Array:
    """Macaulay's bracket ⟨distance⟩ⁿ/n!."""
    return np.where(distance > 0, distance**power, 0.0) / np.prod(np.arange(1, power + 1))


@dataclass(frozen=True, eq=False)
class Beam:
    """The solved beam, tabulated from its lowest point up to the upper bearing, in N and mm."""

    statics: Statics
    z: Array
    deflection: Array

    @property
    def reactions(self) -> Mapping[str, float]:
        """On the rudder at "pintle", "neck" and "upper", positive towards starboard."""
        return self.statics.reactions

    @property
    def shear(self) -> Array:
        return self.statics.shear(self.z)

    @property
    def moment(self) -> Array:
        return self.statics.moment(self.z)


def rudder_beam(rudder: Rudder, load: RudderLoad) -> Beam:
    """Solve the beam. The sole piece, if there is one, is the rule's spring."""
    heights = {name: seat.z for name, seat in rudder.bearings.items()}
    flexibility = dict.fromkeys(heights, 0.0)
    if sole := rudder.sole_piece:
        flexibility["pintle"] = 1 / sole_piece_spring(sole.second_moment_z, sole.length)

    steps = [z for step in rudder.stock.steps for z in (step.z, step.z + step.length)]
    marks = np.array([-rudder.blade.span, 0.0, *heights.values(), *steps])
    z = np.union1d(
        np.linspace(marks.min(), heights["upper"], _CELLS), marks[marks < heights["upper"]]
    )
    rigidity = _rigidity(rudder, (z[:-1] + z[1:]) / 2)

    # One column for each unknown (a unit bearing force, a shift, a tilt), and last the load.
    cases = [Statics(rudder.blade, 0.0, heights, {name: 1.0}) for name in heights]
    cases.append(Statics(rudder.blade, load.force, heights, {}))
    shapes = [_bent_shape(case, z, rigidity) for case in cases]
    columns = np.column_stack([*shapes[:-1], np.ones_like(z), z, shapes[-1]])
    count = len(heights)
    equations = np.zeros((count + 2, count + 3))
    equations[:count] = columns[np.searchsorted(z, list(heights.values()))]
    equations[:count, :count] += np.diag(list(flexibility.values()))
    above = z[-1] + 1.0
    equations[count:, [*range(count), -1]] = np.transpose(
        [(case.shear(above), case.moment(above)) for case in cases]
    )
    unknowns = np.linalg.solve(equations[:, :-1], -equations[:, -1])
    reactions = dict(zip(heights, unknowns.tolist(), strict=False))
    return Beam(Statics(rudder.blade, load.force, heights, reactions), z, columns @ [*unknowns, 1])


def _rigidity(rudder: Rudder, z: Array) -> Array:
    blade = rudder.blade
    levels = np.linspace(-blade.span, 0, 1 if blade.root_chord == blade.tip_chord else 7)
    # The cube root is nearly linear along a taper.
    roots = np.cbrt([blade.section(level).second_moment for level in levels])
    rigidity = blade.material.youngs_modulus * np.interp(z, levels, roots) ** 3
    for shaft, own in ((rudder.stock, z > 0), (rudder.pintle, z < -blade.span)):
        if shaft:
            rigidity[own] = (
                shaft.material.youngs_modulus * np.pi * shaft.diameter_at(z[own]) ** 4 / 64
            )
    return rigidity


def _bent_shape(statics: Statics, z: Array, rigidity: Array) -> Array:
    """The curvature integrated twice from the bottom, by Simpson's rule in each cell."""
    length = np.diff(z)
    low, middle, high = (statics.moment(z[:-1] + s * length) / rigidity for s in (0, 0.5, 1))
    slope = np.append(0, np.cumsum(length * (low + 4 * middle + high) / 6))
    return np.append(0, np.cumsum(length * slope[:-1] + length**2 * (low + 2 * middle) / 6))
