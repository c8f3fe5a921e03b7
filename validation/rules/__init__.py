"""The rule checks, part by part."""

import itertools

from validation.design import Design
from validation.findings import Findings
from validation.rules import (
    bearings,
    blade,
    cone,
    coupling,
    general,
    horn,
    materials,
    pintle,
    plate_blade,
    requirements,
    sole_piece,
    steering,
    stock,
    trunk,
)
from validation.rules.sets import RULE_SETS, ice

_PARTS = (
    general,
    blade,
    plate_blade,
    stock,
    coupling,
    cone,
    pintle,
    bearings,
    sole_piece,
    horn,
    trunk,
    steering,
    materials,
    requirements,
)


def check_rules(design: Design) -> Findings:
    """The rule's loads, the beam's forces and every check that applies.

    Parameters
    ----------
    design
        The rudder on its ship.

    Examples
    --------
    >>> findings = validation.check_rules(rf.load_case("semi-spade").design)
    >>> findings.checks["blade.recess_radius"].limit
    100.0
    """
    rules = RULE_SETS[design.rules]
    parts = (part.assess(design) for part in _PARTS if part not in rules.without)
    revised = rules.revised(design, itertools.chain.from_iterable(parts))
    return Findings.of([*revised, *ice.assess(design)])
