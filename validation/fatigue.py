"""S-N curves, and the damage that a spectrum of stress ranges does. Stresses are in MPa.

The curves are those of DNV-RP-C203 (2016), which has them for each environment. The factors for
the joint, the thickness and the mean stress are those of the Common Structural Rules.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array
from fea.base.libraries import special

AIR, PROTECTED, CORRODING = ENVIRONMENTS = ("air", "cathodic protection", "free corrosion")
CLAUSE = "DNV-RP-C203 curves, with CSR Pt.1 Ch.9 factors"
SHARE_AT_SEA = 0.85
_SECONDS_IN_A_YEAR = 31.557e6
# By class: the first slope; log a in air, with cathodic protection, past the knee, and corroding.
_CLASSES = {
    "B2": (4, 14.885, 14.685, 16.856, 12.262),
    "C": (3, 12.592, 12.192, 16.320, 12.115),
    "D": (3, 12.164, 11.764, 15.606, 11.687),
}


class Curve(NamedTuple):
    """N = a / Sᵐ for a range S, and the same with the second pair beyond `knee` cycles."""

    a: float
    m: float
    second_a: float
    second_m: float
    knee: float

    @staticmethod
    def named(name: str, environment: str) -> "Curve":
        slope, air, protected, beyond, corroding = _CLASSES[name]
        if environment == CORRODING and slope > 3:
            # At high ranges this curve would outlast the protected one, which then takes over.
            knee = 10 ** (protected - slope * (protected - corroding) / (slope - 3))
            return Curve(10**protected, slope, 10**corroding, 3, knee)
        if environment == CORRODING:
            return Curve(10**corroding, 3, 10**corroding, 3, 1e7)
        first, knee = (air, 1e7) if environment == AIR else (protected, 1e6)
        return Curve(10**first, slope, 10**beyond, 5, knee)

    @property
    def knee_range(self) -> float:
        return (self.a / self.knee) ** (1 / self.m)

    def damage(self, ranges: Array | float) -> Array:
        """Of one cycle of each range."""
        ranges = np.asarray(ranges)
        steep, flat = ranges**self.m / self.a, ranges**self.second_m / self.second_a
        return np.where(ranges > self.knee_range, steep, flat)

    def range_for(self, cycles: float) -> float:
        """The constant range that lasts so long."""
        a, m = (self.a, self.m) if cycles < self.knee else (self.second_a, self.second_m)
        return (a / cycles) ** (1 / m)

    def weibull_damage(self, cycles: float, shape: float, scale: float) -> float:
        """Of ranges that exceed S with the probability exp(−(S / scale)^shape)."""
        at_knee = (self.knee_range / scale) ** shape
        steep, flat = 1 + self.m / shape, 1 + self.second_m / shape
        above = scale**self.m / self.a * math.gamma(steep) * special.gammaincc(steep, at_knee)
        below = scale**self.second_m / self.second_a * math.gamma(flat)
        return float(cycles * (above + below * special.gammainc(flat, at_knee)))


class Detail(NamedTuple):
    """How a kind of place stands up to a stress range."""

    name: str
    curve: str
    is_welded: bool
    thickness_exponent: float = 0.0
    joint_factor: float = 1.0

    def factor(self, thickness: float) -> float:
        """On the range, for the joint and for a plate of this thickness in mm."""
        return self.joint_factor * max(thickness / 22, 1) ** self.thickness_exponent

    def mean_factor(self, ranges: Array | float, mean: float) -> Array:
        """A compressive mean earns nothing, since it comes and goes with the draught."""
        ratio = max(mean, 0) / (2 * np.maximum(ranges, 1e-9))
        return np.minimum(0.9 + 0.2 * ratio if self.is_welded else 0.8 + 0.4 * ratio, 1)

    def severity(self, thickness: float) -> float:
        """What a range of 1 is worth here, against the strength in air at two million cycles."""
        strength = Curve.named(self.curve, AIR).range_for(2e6)
        return self.factor(thickness) * float(self.mean_factor(1.0, 0.0)) / strength


# A shell model sees no concentration where a plate runs on under another one, hence the 1.3.
THROUGH_WELD = Detail("weld, plate running through", "D", True, 0.25, 1.3)
ABUTTING_WELD = Detail("weld, plate ending", "D", True, 0.25)
BUTT_WELD = Detail("butt weld", "D", True, 0.2)
ALONG_WELD = Detail("weld, stress along it", "D", True, 0.1)
EDGE_WELD = Detail("weld on a plate's edge", "D", True, 0.1)
WALL = Detail("weld, read through the wall", "D", True, 0.25)
FREE_EDGE = Detail("cut edge", "C", False, 0.1)
# No source has these three, so their classes are assumptions.
FILLET = Detail("machined fillet", "B2", False)
FIT = Detail("shaft in a fit", "D", True)
SECTION = Detail("section, notch not modelled", "D", True, 0.0, 1.3 * 1.12)


class Weibull(NamedTuple):
    """The `largest_share` of a full swing is exceeded once in all `cycles`."""

    cycles: float
    shape: float
    largest_share: float

    @property
    def scale(self) -> float:
        return self.largest_share / math.log(self.cycles) ** (1 / self.shape)


class Block(NamedTuple):
    """Some cycles, each a `share` of the full swing, which may be `off_centre`."""

    share: float
    cycles: float
    off_centre: bool = False


@dataclass(frozen=True)
class Fatigue:
    """The swings of the load in the ship's life. The damage of all of them adds up."""

    environment: str = CORRODING
    weibull: Weibull | None = None
    blocks: tuple[Block, ...] = ()
    years: float = 25.0

    @property
    def has_spectrum(self) -> bool:
        return bool(self.weibull or self.blocks)

    @property
    def largest_share(self) -> float:
        shares = [block.share for block in self.blocks]
        return max([*shares, self.weibull.largest_share if self.weibull else 0.0])

    def swings(self, detail: Detail, thickness: float, full: float, mean: float) -> float:
        """How many swings of the `full` range a detail lasts."""
        on_curve = full * detail.factor(thickness) * detail.mean_factor(full, mean)
        return 1 / max(float(self._curve(detail).damage(on_curve)), 1e-30)

    def damage(self, detail: Detail, thickness: float, full: float, mean: float) -> float:
        """Miner's sum, where a full swing gives the range `full`."""
        curve, factor, total = self._curve(detail), detail.factor(thickness), 0.0
        if self.blocks:
            shares, cycles, off_centre = np.array(self.blocks, dtype=float).T
            for_mean = np.maximum(detail.mean_factor(full * shares, mean), off_centre)
            total += float(cycles @ curve.damage(full * shares * factor * for_mean))
        if (weibull := self.weibull) and full:
            # The rules take the mean stress against the range that one cycle in a hundred exceeds.
            usual = full * weibull.scale * math.log(100) ** (1 / weibull.shape)
            scale = full * weibull.scale * factor * float(detail.mean_factor(usual, mean))
            total += curve.weibull_damage(weibull.cycles, weibull.shape, scale)
        return total

    def cycles_at(self, frequency: float) -> float:
        """In the ship's time at sea, for a rate in Hz."""
        return frequency * self.years * SHARE_AT_SEA * _SECONDS_IN_A_YEAR

    def bearable_range(
        self, detail: Detail, thickness: float, frequency: float, spent: float
    ) -> float:
        """The constant range at a rate in Hz that uses up what the damage `spent` leaves."""
        if spent >= 1:
            return 0.0
        cycles = self.cycles_at(frequency) / (1 - spent)
        return self._curve(detail).range_for(cycles) / detail.factor(thickness)

    def _curve(self, detail: Detail) -> Curve:
        return Curve.named(detail.curve, self.environment)
