"""Dropping what a deck defines and never uses, and refusing at once all that we cannot solve."""

from collections.abc import Collection, Iterator

from fea.base.errors import InputError
from fea.io.deck.cards import Card
from fea.io.deck.entities import solvable

_OF_A_MATERIAL = (
    *("MATERIAL", "ELASTIC", "DENSITY", "PLASTIC", "CYCLICHARDENING", "CREEP", "HYPERELASTIC"),
    *("HYPERFOAM", "DEFORMATIONPLASTICITY", "USERMATERIAL", "DEPVAR", "FLUIDCONSTANTS"),
)
# These act only through a card or a parameter that is refused by itself.
_IDLE = (
    *(
        "SURFACEINTERACTION",
        "SURFACEBEHAVIOR",
        "FRICTION",
        "GAPCONDUCTANCE",
    ),
    *("PHYSICALCONSTANTS", "EXPANSION", "CONDUCTIVITY", "SPECIFICHEAT"),
)
_MOST_CAUSES = 20


def in_use(cards: list[Card]) -> list[Card]:
    wanted = {card.get("MATERIAL") for card in cards}
    kept, is_wanted = [], True
    for card in cards:
        if card.keyword == "MATERIAL":
            is_wanted = card.need("NAME") in wanted
        if card.keyword not in _IDLE and (is_wanted or card.keyword not in _OF_A_MATERIAL):
            kept.append(card)
    return kept


def refuse_unsupported(cards: list[Card], known: Collection[str]) -> None:
    """Each keyword, element type and kind of step or material is named once, where it first is."""
    causes: dict[str, str] = {}
    for cause, error in _causes(cards, known):
        causes.setdefault(cause, str(error))
    if listed := list(causes.values()):
        more = len(listed) - _MOST_CAUSES
        raise InputError("\n".join(listed[:_MOST_CAUSES] + [f"{more} more follow."] * (more > 0)))


def _causes(cards: list[Card], known: Collection[str]) -> Iterator[tuple[str, InputError]]:
    for card in cards:
        try:
            _require_supported(card, known)
        except InputError as error:
            yield card.keyword + card.get("TYPE"), error


def _require_supported(card: Card, known: Collection[str]) -> None:
    if card.keyword not in known or (card.keyword == "RESTART" and "READ" in card.parameters):
        raise card.fault(
            "is not supported, and leaving it out could change the answer. Remove it, or use "
            "CalculiX."
        )
    if card.keyword == "ELEMENT":
        solvable(card)
    if card.keyword == "STEP":
        card.allow("INC", "INCF", "NAME", "AMPLITUDE", "PERTURBATION", NLGEOM=("NO",))
    if card.keyword in ("SHELLSECTION", "SOLIDSECTION") and "COMPOSITE" in card.parameters:
        raise card.fault("with COMPOSITE is not supported. Use CalculiX.")
    if card.keyword == "BEAMGENERALSECTION" and not card.get("MATERIAL"):
        raise card.fault("without a MATERIAL is not supported. Use *BEAM SECTION.")
    if card.keyword == "INITIALCONDITIONS":
        card.need("TYPE")
        card.allow(TYPE=("TEMPERATURE",))
    if card.keyword in ("ELASTIC", "DENSITY"):
        card.allow(TYPE=("ISO", "ISOTROPIC"))
