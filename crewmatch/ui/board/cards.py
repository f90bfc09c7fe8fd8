"""What the board's script draws. It is given every word, and decides nothing. No Streamlit here."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from crewmatch.analysis import draft
from crewmatch.analysis.lists import mostly_short
from crewmatch.analysis.moves import Effect
from crewmatch.analysis.why_not import wanted_more
from crewmatch.analysis.wishes import Seat, mean_satisfaction
from crewmatch.exports.cards import MOST_IN_A_CARD, choices_in_words
from crewmatch.model import words
from crewmatch.model.audit import RESERVE
from crewmatch.model.rules import SIDES, Side
from crewmatch.ui.board.state import Board, Layout

Json = dict[str, Any]

# No real team is this large. The search still finds the rest.
_MOST_SEATS = 300
_WORDS = {"better": "better", "same": "the same", "worse": "worse", "against": "against a rule"}


def in_order(layout: Layout, worst_first: bool) -> list[str]:
    """The chiefs. Where lists are short the worst teams have the most people without a wish."""
    if not worst_first:
        return list(layout.seats)
    unwished = _unwished(layout) if mostly_short(layout.plan.depot) else set()

    def merit(chief: str) -> tuple[int, float]:
        seats = layout.seats[chief]
        people = [("chief", chief), *(("steward", seat.steward) for seat in seats)]
        mean = mean_satisfaction(seats, "steward" if unwished else None)
        return -len(unwished.intersection(people)), 2 if mean is None else mean

    return sorted(layout.seats, key=merit)


def cards(board: Board, chiefs: Sequence[str], shows_ranks: bool) -> list[Json]:
    """These chiefs' teams, and the reserve. Without `shows_ranks`, nothing in them tells what anyone asked for."""
    layout = board.shown
    depot, is_short = layout.plan.depot, mostly_short(layout.plan.depot)
    unwished, moved = _unwished(layout), draft.moved(layout.plan) if board.steps else {}

    def person(side: Side, name: str, seat: Seat | None = None) -> Json:
        known, has_list = depot.person(side, name), depot.table(side).answered[depot.index(side, name)]
        wish = ("missed" if (side, name) in unwished else "granted") if has_list and shows_ranks else ""
        marked = {"pinned": layout.pinned, "moved": moved} if side == "steward" else {}
        return {
            "name": name,
            "number": known.number if known.name == name else "",
            "note": choices_in_words(seat, is_short, brief=True) if seat and shows_ranks else "",
            "explained": choices_in_words(seat, False) if seat and shows_ranks and depot.criteria else "",
            "wish": "" if wish == "missed" and not is_short else wish,
            "marks": [mark for mark, names in marked.items() if name in names],
        }

    def card(chief: str | None, members: list[Json], count: int) -> Json:
        vacant = layout.plan.audit.vacancies.get(chief or "", 0)
        remarks = [words.count(vacant, "vacancy", "vacancies")] if vacant else []
        remarks += [f"{count - len(members):,} more"] if count > len(members) else []
        return {"chief": chief and person("chief", chief), "seats": members, "remark": ", ".join(remarks)}

    teams = [
        card(chief, [person("steward", seat.steward, seat) for seat in seats[:_MOST_SEATS]], len(seats))
        for chief in chiefs
        for seats in [layout.seats[chief]]
    ]
    reserve = [name for name, chief in layout.roster.items() if chief is None]
    members = [person("steward", name) for name in islice(reserve, _MOST_SEATS)]
    # By the saved plan, so that the card stays where it is during a draft.
    at_first = len(board.saved.plan.reserve)
    bench = card(None, members, len(reserve)) | {"isWide": at_first > MOST_IN_A_CARD}
    return [bench, *teams] if 0 < at_first <= MOST_IN_A_CARD else [*teams, bench]


def hints(board: Board, drawn: Sequence[Json], shows_ranks: bool) -> list[Json | None]:
    """For each card: what moving the picked steward there would do, and swapping with each of its members."""
    if not board.picked or board.picked[0] != "steward":
        return []
    layout, name = board.working, board.picked[1]
    depot = layout.plan.depot
    steward = depot.index("steward", name)

    wanted = set(wanted_more(layout.plan, name))

    def for_card(card: Json) -> Json | None:
        chief = card["chief"] and card["chief"]["name"]
        if chief == layout.roster[name]:
            return None
        column = RESERVE if chief is None else depot.index("chief", chief)
        rank, why = (
            depot.by_stewards.choice(steward, column, brief) if chief and shows_ranks else "" for brief in (True, False)
        )
        swaps = (layout.judge.swap(steward, depot.index("steward", seat["name"])) for seat in card["seats"])
        return {
            "rank": rank,
            "explained": why,
            "isWanted": shows_ranks and chief in wanted,
            "move": _hint("move", layout.judge.move(steward, column), shows_ranks),
            "swaps": [_hint("swap", effect, shows_ranks) for effect in swaps],
        }

    return [for_card(card) for card in drawn]


def _hint(verb: str, effect: Effect, shows_ranks: bool) -> Json:
    if not shows_ranks:  # even "against a rule" could give away someone's x
        return {"kind": "", "text": verb, "title": ""}
    said = "breaks sizes" if effect.is_of_size else _WORDS[effect.kind]
    return {"kind": effect.kind, "text": f"{verb}: {said}", "title": effect.rule}


def _unwished(layout: Layout) -> set[tuple[str, str]]:
    return {(side, name) for side in SIDES for name in layout.plan.audit.without_wish[side]}
