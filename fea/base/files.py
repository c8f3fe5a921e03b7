"""Writing files so that a failure leaves the earlier ones whole."""

import contextlib
import secrets
from collections.abc import Iterator, Mapping
from pathlib import Path

from fea.base.errors import InputError


@contextlib.contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror or error}. "
            "Choose a folder that you may write to and that has room."
        ) from error


def make_folder(folder: Path) -> None:
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write all under temporary names, and rename them only when every one is complete."""
    drafts = {path: path.with_name(f".{path.name}.{secrets.token_hex(4)}") for path in contents}
    for path in contents:
        make_folder(path.parent)
        if path.is_dir():
            raise InputError(f"{path} is a folder, so no file can take its name. Move it away.")
    try:
        for path, draft in drafts.items():
            with _explained(path):
                draft.write_bytes(contents[path])
        for path, draft in drafts.items():
            with _explained(path):
                draft.replace(path)
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def write_into(folder: str | Path, files: Mapping[str, bytes]) -> list[Path]:
    """The same by names within a folder. Gives the paths."""
    contents = {Path(folder) / name: content for name, content in files.items()}
    write_files(contents)
    return list(contents)
