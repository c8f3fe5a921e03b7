"""Process-wide settings that speed up a command. A library call must leave them to its user."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

from threadpoolctl import ThreadpoolController


@contextmanager
def tuned_process() -> Iterator[None]:
    # NumPy's and SciPy's own BLAS threads spin after each small product, on cores that our
    # threads need. PARDISO and CHOLMOD bring their own BLAS, which keeps every thread.
    bundled_blas = ThreadpoolController().select(prefix="libscipy_openblas")
    # Loading the drawing libraries would set off hundreds of searches for garbage.
    usual = gc.get_threshold()
    gc.set_threshold(50_000)
    # A last search for garbage among all the loaded libraries would only delay the exit.
    atexit.register(gc.freeze)
    try:
        with bundled_blas.limit(limits=1):
            yield
    finally:
        gc.set_threshold(*usual)
