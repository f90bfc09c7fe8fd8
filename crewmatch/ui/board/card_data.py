"""Builds the JSON from which the board's script draws team cards and hints. The script decides nothing."""

from collections.abc import Container, Sequence
from itertools import islice
from typing import Any

from crewmatch.analysis import draft
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.moves import Effect
from crewmatch.analysis.why_not import wanted_more
from crewmatch.analysis.wishes import Seat
from crewmatch.exports.cards import MOST_IN_A_CARD, choices_in_words
from crewmatch.languages import tr, tr_as, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.audit import RESERVE
from crewmatch.model.rules import SIDES, Side
from crewmatch.workflow.board import Board, PlanView

Json = dict[str, Any]

# No real team is this large. The search still finds the rest.
_MOST_SEATS = 300
_EFFECTS = {
    "better": tr_lazy("better"),
    "same": tr_lazy("the same"),
    "worse": tr_lazy("worse"),
    "against": tr_lazy("against a rule"),
}
_MARKS = {"pinned": tr_lazy("pinned"), "moved": tr_lazy("moved"), "priority": tr_lazy("priority")}


def team_cards(board: Board, chiefs: Sequence[str], shows_ranks: bool) -> list[Json]:
    """Return a card for each of these chiefs' teams, and one for the reserve.

    Without `shows_ranks`, nothing in them tells what anyone asked for.
    """
    view = board.shown
    depot, is_short = view.plan.depot, lists_are_mostly_short(view.plan.depot)
    without_wish, moved = _people_without_wish(view), draft.moved_stewards(view.plan) if board.steps else {}

    with_colleague = set(view.plan.audit.with_colleague) if shows_ranks else set()

    def person(side: Side, name: str, seat: Seat | None = None) -> Json:
        known, has_list = depot.person(side, name), depot.table(side).answered[depot.index(side, name)]
        wish = ("missed" if (side, name) in without_wish else "granted") if has_list and shows_ranks else ""
        marked: dict[str, Container[str]] = {"pinned": view.pinned, "moved": moved} if side == "steward" else {}
        if shows_ranks and (side, name) in depot.with_priority:
            marked["priority"] = {name}
        return {
            "name": name,
            "number": known.number if known.name == name else "",
            "note": choices_in_words(seat, is_short, brief=True) if seat and shows_ranks else "",
            "explained": choices_in_words(seat, False) if seat and shows_ranks and depot.criteria else "",
            "wish": "" if wish == "missed" and not is_short else wish,
            "marks": [str(_MARKS[mark]) for mark, names in marked.items() if name in names],
            "colleagues": _colleagues_title(view, name) if side == "steward" and name in with_colleague else "",
        }

    def card(chief: str | None, members: list[Json], count: int) -> Json:
        vacant = view.plan.audit.vacancies.get(chief or "", 0)
        remarks = [tr_plural("{count} vacancy", "{count} vacancies", vacant)] if vacant else []
        remarks += [tr("{count} more", count=words.figure(count - len(members)))] if count > len(members) else []
        return {"chief": chief and person("chief", chief), "seats": members, "remark": words.series(remarks)}

    teams = [
        card(chief, [person("steward", seat.steward, seat) for seat in seats[:_MOST_SEATS]], len(seats))
        for chief in chiefs
        for seats in [view.seats[chief]]
    ]
    reserve = [name for name, chief in view.roster.items() if chief is None]
    members = [person("steward", name) for name in islice(reserve, _MOST_SEATS)]
    # By the saved plan, so that the card stays where it is during a draft.
    at_first = len(board.saved.plan.reserve)
    reserve_card = card(None, members, len(reserve)) | {"isWide": at_first > MOST_IN_A_CARD}
    return [reserve_card, *teams] if 0 < at_first <= MOST_IN_A_CARD else [*teams, reserve_card]


def _colleagues_title(view: PlanView, steward: str) -> str:
    """Return the tooltip of a steward's mark, which names those of their colleagues who are in their team."""
    chief = view.roster[steward]
    names = words.series(name for name in view.plan.depot.colleagues[steward] if view.roster.get(name) == chief)
    return tr("Named as a colleague, and in this team: {names}", names=names)


def move_hints(board: Board, drawn: Sequence[Json], shows_ranks: bool) -> list[Json | None]:
    """Return for each card what moving the picked steward there would do, and swapping with each member."""
    if not board.picked or board.picked[0] != "steward":
        return []
    view, name = board.working, board.picked[1]
    depot = view.plan.depot
    steward = depot.index("steward", name)

    wanted = set(wanted_more(view.plan, name))

    def for_card(card: Json) -> Json | None:
        chief = card["chief"] and card["chief"]["name"]
        if chief == view.roster[name]:
            return None
        column = RESERVE if chief is None else depot.index("chief", chief)
        rank, why = (
            depot.by_stewards.choice(steward, column, brief) if chief and shows_ranks else "" for brief in (True, False)
        )
        swaps = (view.judge.swap(steward, depot.index("steward", seat["name"])) for seat in card["seats"])
        return {
            "rank": rank,
            "explained": why,
            "isWanted": shows_ranks and chief in wanted,
            "move": _hint(tr_as("verb", "move"), view.judge.move(steward, column), shows_ranks),
            "swaps": [_hint(tr_as("verb", "swap"), effect, shows_ranks) for effect in swaps],
        }

    return [for_card(card) for card in drawn]


def _hint(verb: str, effect: Effect, shows_ranks: bool) -> Json:
    """Return the label and tooltip for the effect of one move or swap."""
    if not shows_ranks:  # even "against a rule" could give away someone's x
        return {"kind": "", "text": verb, "title": ""}
    said = tr("breaks sizes") if effect.breaks_size else str(_EFFECTS[effect.kind])
    return {"kind": effect.kind, "text": tr("{label}: {value}", label=verb, value=said), "title": effect.fault}


def _people_without_wish(view: PlanView) -> set[tuple[str, str]]:
    return {(side, name) for side in SIDES for name in view.plan.audit.without_wish[side]}
