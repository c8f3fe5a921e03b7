"""The rule checks, part by part."""

import itertools

from validation.design import Design
from validation.findings import Findings
from validation.rules import bearings, blade, coupling, general, sole_piece, stock

_PARTS = (general, blade, stock, coupling, bearings, sole_piece)


def check_rules(design: Design) -> Findings:
    """The rule loads, the beam's forces and every check that applies."""
    return Findings.of(itertools.chain.from_iterable(part.assess(design) for part in _PARTS))
