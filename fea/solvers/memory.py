"""Refusing a model that cannot fit, before the machine starts to swap."""

import contextlib
from pathlib import Path

from fea.base.errors import SolveError


class TooLargeError(SolveError):
    """Elements `coarser` times the size would fit."""

    def __init__(self, problem: str, coarser: float) -> None:
        super().__init__(problem, coarser)
        self.problem, self.coarser = problem, coarser

    def __str__(self) -> str:
        return f"{self.problem} Make the elements {self.coarser:.2g} times as large."


def available() -> float:
    """In bytes, within any limit on the container or the process."""
    import psutil

    limits = [psutil.virtual_memory().available]
    used = psutil.Process().memory_info()
    with contextlib.suppress(OSError, ValueError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()) - used.rss)
    with contextlib.suppress(AttributeError):
        soft = psutil.Process().rlimit(psutil.RLIMIT_AS)[0]
        limits += [soft - used.vms] * (soft > 0)
    return max(min(limits), 1e6)


def require(needed: float, unknowns: float) -> None:
    if needed > (free := available()):
        # Memory falls with at least the square of the element size.
        raise TooLargeError(
            f"About {unknowns:,.0f} unknowns need {needed / 1e9:,.1f} GB, and {free / 1e9:,.1f} GB "
            "are free.",
            1.1 * (needed / free) ** 0.5,
        )
