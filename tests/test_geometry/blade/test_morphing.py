"""Stretching a flat mesh."""

import numpy as np
from pytest import approx

from geometry.blade.morphing import morphed

RIM = np.array([[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1]], dtype=float)
SQUARE = (
    np.vstack([RIM, [1, 1]]),
    np.zeros((0, 3), dtype=int),
    np.array([[0, 1, 8, 7], [1, 2, 3, 8], [8, 3, 4, 5], [7, 8, 5, 6]]),
)


def test_the_inside_follows_the_rim():
    targets = RIM * [1.2, 0.9] + [5, 7]
    assert morphed(SQUARE, targets)[0] == approx(np.vstack([targets, [6.2, 7.9]]))


def test_a_stretch_that_folds_an_element_is_refused():
    targets = RIM.copy()
    targets[0] = 0.9
    assert morphed(SQUARE, targets) is None
