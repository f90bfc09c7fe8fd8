"""Teams as HTML cards, for the Teams page, the report and the notice board."""

from collections.abc import Iterable, Sequence
from html import escape

from crewmatch.analysis.wishes import Seat
from crewmatch.charts.style import SIDE_COLOURS
from crewmatch.model.plan import Plan

STYLE = f"""<style>
.cm-teams {{ display: grid; grid-template-columns: repeat(auto-fill, minmax(226px, 1fr)); gap: 12px; }}
.cm-team {{ border: 1px solid #8884; border-top: 4px solid {SIDE_COLOURS["chief"]}; border-radius: 8px;
  padding: 9px 12px 10px; break-inside: avoid; overflow-wrap: anywhere; line-height: 1.3; }}
.cm-team.cm-reserve {{ border-top-color: #888; }}
.cm-chief {{ font-weight: 650; font-size: 1.05em; }}
.cm-seat {{ margin-top: 7px; padding-left: 8px; border-left: 3px solid {SIDE_COLOURS["steward"]}; }}
.cm-seat small {{ display: block; font-size: .8em; opacity: .75; }}
.cm-vacant {{ border-left: 3px dotted #888; font-style: italic; opacity: .75; }}
.cm-found {{ background: #14907F33; border-radius: 0 4px 4px 0; }}
</style>"""


def team_cards(
    plan: Plan, teams: dict[str, list[Seat]], reserve: Sequence[str], choices: bool = True, found: str = ""
) -> str:
    """Without `choices` nothing about anyone's ranking is in the HTML. `found` is a steward to highlight."""

    def seat(name: str, detail: str = "") -> str:
        small = f"<small>{detail}</small>" if detail else ""
        return f'<div class="cm-seat{" cm-found" * (name == found)}">{escape(name)}{small}</div>'

    def card(title: str, seats: Iterable[str], style: str = "") -> str:
        return f'<div class="cm-team{style}"><div class="cm-chief">{escape(title)}</div>{"".join(seats)}</div>'

    cards = []
    for chief, members in teams.items():
        seats = [seat(each.steward, _choices(each) if choices else "") for each in members]
        seats += ['<div class="cm-seat cm-vacant">Vacancy</div>'] * min(plan.audit.vacancies.get(chief, 0), 50)
        cards.append(card(chief, seats or ['<div class="cm-seat cm-vacant">No stewards</div>']))
    if reserve:
        cards.append(card("Reserve", map(seat, reserve), " cm-reserve"))
    return f'<div class="cm-teams">{"".join(cards)}</div>'


def _choices(seat: Seat) -> str:
    own, chiefs = seat.of_steward, seat.of_chief
    of_chief = f"chief's {chiefs.choice}" if chiefs.place else f"chief: {chiefs.choice}"
    of_chief = of_chief.replace("chief: not on their", "not on the chief's")
    return f"{'their ' * bool(own.place)}{own.choice} · {of_chief}"
