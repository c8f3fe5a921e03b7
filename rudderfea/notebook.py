"""Progress in a notebook."""

import contextlib
import sys
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """One line that names the step, and is gone at the end. Outside a notebook, nothing."""
    ipython = sys.modules.get("IPython")
    if not (ipython and hasattr(ipython.get_ipython(), "kernel")):
        yield lambda step: None
        return
    line = sys.modules["IPython.display"].display({"text/plain": ""}, raw=True, display_id=True)
    try:
        yield lambda step: line.update({"text/plain": f"{step} …"}, raw=True)
    finally:
        line.update({"text/plain": ""}, raw=True)
