"""A key that `size` may fill in."""

import fnmatch
import functools
from typing import ClassVar, NamedTuple

from rudderfea.case.fields import Table


@functools.cache
def matches(check: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatch.fnmatchcase(check, pattern) for pattern in patterns)


class Scantling(NamedTuple):
    """A key, the series of its sizes ("plate", "bar" or "bolt"), and the checks that it cures."""

    key: str
    stock: str
    cures: tuple[str, ...]

    def can_cure(self, check: str) -> bool:
        return matches(check, self.cures)


class SizedTable(Table):
    scantlings: ClassVar[tuple[Scantling, ...]] = ()
    """With their keys within this table, in the order in which they are trimmed."""
