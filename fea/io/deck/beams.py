"""*BEAM SECTION."""

from dataclasses import replace

import numpy as np

from fea.base.arrays import Array, unit
from fea.base.errors import InputError
from fea.elements.bar import Bar
from fea.elements.material import Material
from fea.io.deck.cards import Card, Row

_SHAPES = ("RECT", "CIRC", "PIPE", "BOX")


def bar_of(card: Card, material: Material, runs: Array) -> Bar:
    """The section's first axis is the bar's `up`. `runs` are along its elements."""
    offsets = "OFFSET1", "OFFSET2"
    card.allow("ELSET", "MATERIAL", "ORIENTATION", "TEMPERATURE", *offsets, SECTION=_SHAPES)
    shape, rows = card.need("SECTION"), list(card.rows())
    if len(rows) not in (1, 2):
        raise card.fault("needs a line of sizes, and may have one for its first axis.")
    up = np.array([rows[1].real(index, 0.0) for index in range(3)] if rows[1:] else [0, 0, -1.0])
    up = up if card.instance.rotation is None else card.instance.rotation @ up
    if (np.linalg.norm(np.cross(up, unit(runs)), axis=1) <= 1e-3 * np.linalg.norm(up)).any():
        raise card.fault("has its first axis along a beam. Give another on its second line.")
    bar = _bar(shape, rows[0], material)
    # The deck gives the nodes' place in sizes from the centroid. Its second axis is against ours.
    height, width = np.multiply(list(map(card.real, offsets)), np.ptp(bar.fibres, axis=0)[::-1])
    return replace(bar, up=tuple(up.tolist()), offset=-float(height), side_offset=float(width))


def _bar(shape: str, row: Row, material: Material) -> Bar:
    if shape == "CIRC" and row.real(1, 0.0) != row.real(0):
        raise row.fault(
            "one size of a CIRC is a radius in Abaqus and a diameter in CalculiX, and an ellipse "
            "is not supported. Give the diameter twice."
        )
    first, second = row.real(0), row.real(1)
    walls = {row.real(index) for index in range(2, 6)} if shape == "BOX" else set()
    if len(walls) > 1:
        raise row.fault("a BOX with unlike walls is not supported. Model it with shells.")
    if min(first, second, *walls) <= 0:
        raise row.fault("a section's sizes must be above zero.")
    try:
        if shape == "PIPE":
            return Bar.tube(material, 2 * first, second if second != first else None)
        if shape == "BOX":
            return Bar.box(material, second, first, *walls)
        return (
            Bar.rectangle(material, second, first) if shape == "RECT" else Bar.tube(material, first)
        )
    except InputError as error:
        raise row.fault(str(error)) from None
