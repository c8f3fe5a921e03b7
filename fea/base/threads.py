"""Keeping NumPy's and SciPy's own BLAS to one thread while our threads work.

Its threads spin after each small product, on cores that ours need. PARDISO and CHOLMOD bring their
own BLAS, which keeps every thread.
"""

import contextlib
import threading
from collections.abc import Iterator

from fea.base.libraries import linalg

_lock = threading.Lock()
_limits = contextlib.ExitStack()
_users = 0


@contextlib.contextmanager
def lone_blas(with_scipy: bool = True) -> Iterator[None]:
    """The setting is the whole process's, so the last of several users puts it back."""
    global _users
    from threadpoolctl import ThreadpoolController

    with _lock:
        if not _users:
            if with_scipy:
                linalg.qr  # noqa: B018 (only a library that is loaded can be limited)
            bundled = ThreadpoolController().select(prefix="libscipy_openblas")
            _limits.enter_context(bundled.limit(limits=1))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limits.close()
