"""Our packages have common names, so a user's own file can hide one. Importing this says so."""

from importlib.util import find_spec
from pathlib import Path

for _name in ("fea", "geometry", "loads", "validation"):
    _found = find_spec(_name)
    if (
        _found
        and _found.origin
        and Path(_found.origin).resolve().parents[1] != Path(__file__).resolve().parents[1]
    ):
        raise ImportError(
            f'{_found.origin} hides rudderfea\'s own package "{_name}". Rename it, or work in '
            "another folder."
        )
