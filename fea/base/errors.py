"""The ways in which an analysis is refused."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """What was asked for makes no sense; the message says what to change."""


class SolveError(RuntimeError):
    """The model has no answer that can be trusted."""


class MeshingError(RuntimeError):
    """gmsh is missing, or could not mesh a part."""


def suggest(wrong: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: its nearest neighbour, or else the choice."""
    names = list(known)
    near = difflib.get_close_matches(wrong, names, n=1)
    if near:
        return f'Did you mean "{near[0]}"?'
    listed = ", ".join(f'"{name}"' for name in names[:20])
    return f"Choose from {listed}{', ...' if len(names) > 20 else '.'}" if names else "None exist."
