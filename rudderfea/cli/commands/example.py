"""`rudderfea example`."""

from typing import Annotated

import typer

import fea
from fea.base.errors import suggest
from rudderfea.case import documents


def example(name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None) -> None:
    """List the shipped examples, or print one to start from."""
    examples = documents.examples()
    if name is None:
        width = max(map(len, examples))
        for key, path in examples.items():
            print(f"{key:{width}}  {documents.read(path)['name']}")
    elif name in examples:
        print(examples[name].read_text(encoding="utf-8"), end="")
    else:
        raise fea.InputError(f'There is no example "{name}". {suggest(name, examples)}')
