"""Write docs/case-file.md's tables of keys from the schema. A test keeps the two in step."""

import json
import typing
from collections.abc import Iterator
from pathlib import Path

from pydantic_core import PydanticUndefined

from rudderfea.fields import Table
from rudderfea.schema import RudderCase

PAGE = Path(__file__).with_name("case-file.md")
HEADING = "## Keys\n"


def _table_in(annotation: object) -> type[Table] | None:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(_table_in, typing.get_args(annotation))), None)


def _rows(table: type[Table], prefix: str, seen: dict[type, str]) -> Iterator[str]:
    for name, field in table.model_fields.items():
        inner, key = _table_in(field.annotation), prefix + name
        default = "needed" if field.is_required() else ""
        if field.default not in (PydanticUndefined, None, ()):
            default = f"`{json.dumps(field.default)}`"
        meaning = " ".join((field.description or "").split())
        if inner in seen:
            meaning += f" Its keys are those of `{seen[inner]}`."
        yield f"| `{key}` | {default} | {meaning.strip()} |"
        if inner and inner not in seen:
            seen[inner] = key
            yield from _rows(inner, f"{key}.NAME." if key == "materials" else f"{key}.", seen)


def page() -> str:
    introduction = PAGE.read_text(encoding="utf-8").partition(HEADING)[0]
    rows = ["| key | default | meaning |", "|---|---|---|", *_rows(RudderCase, "", {})]
    return f"{introduction}{HEADING}\n" + "\n".join(rows) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
