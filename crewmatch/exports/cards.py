"""Writes teams as HTML cards, and those without a wish as an HTML table."""

from collections.abc import Iterable, Sequence
from html import escape

from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.wishes import WITHOUT_WISH_COLUMNS, PersonWithoutWish, Seat
from crewmatch.charts.style import NOT_LISTED, SIDE_COLOURS
from crewmatch.languages import translations
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Side

# A longer reserve is drawn across the whole width, after the teams.
MOST_IN_A_CARD = 8

STYLE = f"""<style>
.cm-teams {{ display: grid; grid-template-columns: repeat(auto-fill, minmax(226px, 1fr)); gap: 12px; }}
.cm-team {{ border: 1px solid #8884; border-top: 4px solid {SIDE_COLOURS["chief"]}; border-radius: 8px;
  padding: 9px 12px 10px; break-inside: avoid; overflow-wrap: anywhere; line-height: 1.3; }}
.cm-team.cm-reserve {{ border-top-color: #888; }}
.cm-team.cm-wide {{ grid-column: 1 / -1; columns: 180px; break-inside: auto; }}
.cm-wide .cm-chief {{ column-span: all; }}
.cm-wide .cm-seat {{ display: inline-block; width: 100%; box-sizing: border-box; }}
.cm-chief {{ font-weight: 650; font-size: 1.05em; }}
.cm-seat {{ margin-top: 7px; padding-left: 8px; border-left: 3px solid {SIDE_COLOURS["steward"]}; }}
.cm-seat small {{ display: block; font-size: .8em; opacity: .75; }}
.cm-vacant {{ border-left: 3px dotted #888; font-style: italic; opacity: .75; }}
.cm-number {{ font-size: .8em; font-weight: 400; opacity: .65; }}
.cm-no-wish {{ font-size: .75em; font-weight: 500; white-space: nowrap; padding: 0 6px; border-radius: 8px;
  background: {NOT_LISTED}; color: #10161C; }}
.cm-unwished {{ width: 100%; border-collapse: collapse; font-size: .92em; }}
.cm-unwished th, .cm-unwished td {{ text-align: left; padding: 4px 14px 4px 0; border-bottom: 1px solid #8883; }}
</style>"""


def team_cards(
    plan: Plan, teams: dict[str, list[Seat]], reserve: Sequence[str], choices: bool = True, language: str = "en"
) -> str:
    """Return a card for each team and the reserve. Without `choices` nothing about anyone's ranking is in it."""
    _ = translations(language).gettext
    marked = choices and lists_are_mostly_short(plan.depot)
    unwished = {(side, name) for side in SIDES for name in plan.audit.without_wish[side] if marked}

    def person(side: Side, name: str) -> str:
        known = plan.depot.person(side, name)
        number = (
            f' <span class="cm-number">{escape(known.number)}</span>' if known.number and known.name == name else ""
        )
        return escape(name) + number + (' <span class="cm-no-wish">no wish</span>' if (side, name) in unwished else "")

    def seat(name: str, detail: str = "") -> str:
        small = f"<small>{detail}</small>" if detail else ""
        return f'<div class="cm-seat">{person("steward", name)}{small}</div>'

    def card(title: str, seats: Iterable[str], style: str = "") -> str:
        return f'<div class="cm-team{style}"><div class="cm-chief">{title}</div>{"".join(seats)}</div>'

    cards = []
    for chief, members in teams.items():
        seats = [
            seat(each.steward, escape(choices_in_words(each, marked), quote=False) if choices else "")
            for each in members
        ]
        seats += [f'<div class="cm-seat cm-vacant">{_("Vacancy")}</div>'] * min(plan.audit.vacancies.get(chief, 0), 50)
        cards.append(card(person("chief", chief), seats))
    if reserve:
        style = " cm-reserve cm-wide" if len(reserve) > MOST_IN_A_CARD else " cm-reserve"
        cards.append(card(_("Reserve"), map(seat, reserve), style))
    return f'<div class="cm-teams">{"".join(cards)}</div>'


def without_wish_table(people: Iterable[PersonWithoutWish]) -> str:
    """Return an HTML table of the people who got none of their wishes."""
    head = "".join(f"<th>{title}</th>" for title in WITHOUT_WISH_COLUMNS)
    rows = ("".join(f"<td>{escape(cell)}</td>" for cell in person) for person in people)
    return f'<table class="cm-unwished"><tr>{head}</tr>{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'


def choices_in_words(seat: Seat, lists_are_short: bool, brief: bool = False) -> str:
    """Say which choice a seat is for its steward and for its chief, as a card's caption."""
    own, chiefs = (wish.brief if brief else wish.choice for wish in (seat.of_steward, seat.of_chief))
    own = f"their {own}" if seat.of_steward.place else own
    if seat.of_chief.place:
        return f"{own} · chief's {chiefs}"
    if lists_are_short and (brief or not seat.of_chief.by_criteria):  # as is true of most seats, so it says little
        return own
    return f"{own} · " + ("not on the chief's list" if seat.of_chief.is_left_out else f"chief: {chiefs}")
