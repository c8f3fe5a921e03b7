"""Splitting a deck into keyword cards, with its includes put in place."""

from __future__ import annotations

import contextlib
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array
from fea.base.errors import InputError
from fea.base.text import read_text

LARGEST_DECK = 1_000_000_000
DEEPEST_INCLUDE = 16
MOST_INCLUDES = 1000
_WITH_INPUT = ("NODE", "ELEMENT", "EQUATION")
_KEYWORD_LINE = re.compile(r"\n[ \t]*\*(?!\*)([^\n]*)")
_REAL = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[ED]([-+]?\d+)|([-+]\d+))?", re.ASCII)


class Passage(NamedTuple):
    """Consecutive data lines of one file."""

    path: Path
    line: int
    text: str


@dataclass(frozen=True)
class Row:
    """One data line, in upper case and without blanks, as CalculiX reads it."""

    path: Path
    line: int
    fields: list[str]

    def fault(self, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.line}: {problem}")

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def real(self, index: int, default: float | None = None) -> float:
        if not self.text(index) and default is not None:
            return default
        with contextlib.suppress(ValueError):
            if math.isfinite(value := float(self.text(index))) and "_" not in self.text(index):
                return value
        match = _REAL.fullmatch(self.text(index))
        value = float(f"{match[1]}E{match[2] or match[3] or 0}") if match else math.nan
        if not math.isfinite(value):
            raise self.fault(f'entry {index + 1}, "{self.text(index)[:30]}", must be a number.')
        return value

    def integer(self, index: int, default: int | None = None) -> int:
        if not self.text(index) and default is not None:
            return default
        if not is_number(self.text(index).removeprefix("+")):
            raise self.fault(
                f'entry {index + 1}, "{self.text(index)[:30]}", must be a whole number.'
            )
        return int(self.fields[index])


@dataclass(frozen=True)
class Card:
    path: Path
    line: int
    title: str
    """The keyword as written; `keyword` is the same without blanks."""
    parameters: dict[str, str]
    passages: list[Passage] = field(default_factory=list)

    @property
    def keyword(self) -> str:
        return _plain(self.title)

    def fault(self, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.line}: *{self.title[:40]} {problem}")

    def get(self, name: str, default: str = "") -> str:
        return _plain(self.parameters.get(name, default)).strip('"')

    def need(self, name: str) -> str:
        if not self.get(name):
            raise self.fault(f"needs {name}=. Add it.")
        return self.get(name)

    def allow(self, *names: str, **values: tuple[str, ...]) -> None:
        """Refuse any other parameter, since it could change the physics."""
        for name in self.parameters:
            if name not in names and self.get(name) not in values.get(name, ()):
                given = f"{name}={self.get(name)}".rstrip("=")
                raise self.fault(f"with {given} is not supported. Remove it, or use CalculiX.")

    def rows(self) -> Iterator[Row]:
        for passage in self.passages:
            for offset, line in enumerate(passage.text.split("\n")):
                plain = _plain(line).rstrip(",")
                if plain and not plain.startswith("**"):
                    yield Row(
                        passage.path, passage.line + offset, plain.replace('"', "").split(",")
                    )

    def only_row(self) -> Row:
        rows = list(self.rows())
        if len(rows) != 1:
            raise self.fault(f"has {len(rows)} data lines. Give one: only constants are supported.")
        return rows[0]

    def table(self, width: int, kind: type) -> Array | None:
        """The data at the speed of C if every line is `width` plain numbers; otherwise None."""
        text = "\n".join(passage.text for passage in self.passages)
        if "*" in text or not text.strip():
            return None
        if kind is int:
            text = text.replace(",\n", ",")
        try:
            table: Array = np.loadtxt(
                io.StringIO(text), kind, delimiter=",", comments=None, ndmin=2
            )
        except (ValueError, OverflowError):
            return None
        return table if table.shape[1] == width and np.isfinite(table).all() else None


def is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 16


def _plain(text: str) -> str:
    return "".join(text.split()).upper()


def read_cards(path: Path) -> list[Card]:
    cards: list[Card] = []
    _read(path, cards, [], [])
    return cards


def _read(path: Path, cards: list[Card], within: list[Path], sizes: list[int]) -> None:
    text = "\n" + read_text(path, LARGEST_DECK - sum(sizes))
    sizes.append(len(text))
    position = line = 0

    def add_data(end: int) -> None:
        passage = Passage(path, line, text[position:end])
        if cards:
            cards[-1].passages.append(passage)
        for row in [] if cards else Card(path, line, "", {}, [passage]).rows():
            raise row.fault("data comes before any keyword. Is this an Abaqus or CalculiX deck?")

    for match in _KEYWORD_LINE.finditer(text):
        add_data(match.start())
        line += text.count("\n", position, match.start()) + 1
        heading, position, start = match[1], match.end(), line
        # A keyword line that ends in a comma goes on, if the next line is parameters and not data.
        while heading.rstrip().endswith(",") and (more := _CONTINUED.match(text, position)):
            heading, position, line = heading + more[1], more.end(), line + 1
        title, *entries = heading.split(",")
        pairs = [entry.partition("=") for entry in entries if entry.strip()]
        card = Card(path, start, title.strip().upper(), {_plain(k): v.strip() for k, _, v in pairs})
        if card.keyword != "INCLUDE":
            cards.append(card)
        if card.keyword == "INCLUDE" or (
            "INPUT" in card.parameters and card.keyword in _WITH_INPUT
        ):
            _read(_included(card, [*within, path], len(sizes)), cards, [*within, path], sizes)
    add_data(len(text))


_CONTINUED = re.compile(r"\n[ \t]*([A-Za-z][^\n]*=[^\n]*|GENERATE[ \t]*(?=\n))", re.IGNORECASE)


def _included(card: Card, within: list[Path], count: int) -> Path:
    card.need("INPUT")
    name = card.parameters.pop("INPUT").strip('"').replace("\\", "/")
    # CalculiX looks beside the main deck; Abaqus users expect beside the including file.
    found = [p for p in (within[0].parent / name, card.path.parent / name) if p.is_file()]
    if not found:
        raise card.fault(f'names "{name}", which is no file. Put it beside the deck.')
    if found[0].resolve() in map(Path.resolve, within):
        raise card.fault(f'names "{name}", which is already being read. Remove the loop.')
    if len(within) >= DEEPEST_INCLUDE or count >= MOST_INCLUDES:
        raise card.fault(f"is past the limit of {DEEPEST_INCLUDE} levels or {MOST_INCLUDES} files.")
    return found[0]
