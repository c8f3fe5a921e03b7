"""The rule sets. Each says how it differs from UR S10."""

from collections.abc import Callable, Iterable, Iterator
from types import ModuleType
from typing import NamedTuple

from validation.design import Design
from validation.findings import Finding
from validation.rules.sets import direct, gl, kr


class RuleSet(NamedTuple):
    revised: Callable[[Design, Iterable[Finding]], Iterator[Finding]]
    """Takes the findings of UR S10, and gives the set's own."""
    basis: str
    """Which texts the checks rest on, for the report."""
    without: tuple[ModuleType, ...] = ()
    """The modules of UR S10 that it does not run."""


RULE_SETS = {
    "GL": RuleSet(gl.revised, gl.BASIS),
    "UR S10": RuleSet(lambda design, found: iter(found), "The clauses are of IACS UR S10 Rev.8."),
    "KR": RuleSet(kr.revised, kr.BASIS),
    "direct": RuleSet(direct.revised, direct.BASIS, direct.WITHOUT),
}
