"""Writes teams and their changes as HTML cards, and those without a wish as an HTML table."""

from collections.abc import Iterable, Sequence
from html import escape

from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.wishes import PersonWithoutWish, Seat, without_wish_columns
from crewmatch.charts.style import ACCENT, NOT_LISTED, SIDE_COLOURS
from crewmatch.languages import tr, tr_plural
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
.cm-leaves {{ border-left-color: #888; opacity: .7; }}
.cm-joins {{ border-left-color: {ACCENT}; border-radius: 0 5px 5px 0; background: {ACCENT}26; }}
.cm-number {{ font-size: .8em; font-weight: 400; opacity: .65; }}
.cm-no-wish {{ font-size: .75em; font-weight: 500; white-space: nowrap; padding: 0 6px; border-radius: 8px;
  background: {NOT_LISTED}; color: #10161C; }}
.cm-unwished {{ width: 100%; border-collapse: collapse; font-size: .92em; }}
.cm-unwished th, .cm-unwished td {{ text-align: left; padding: 4px 14px 4px 0; border-bottom: 1px solid #8883; }}
</style>"""


def team_cards(plan: Plan, teams: dict[str, list[Seat]], reserve: Sequence[str], choices: bool = True) -> str:
    """Return a card for each team and the reserve. Without `choices` nothing that anyone asked for is in it."""
    marked = choices and lists_are_mostly_short(plan.depot)
    unwished = {(side, name) for side in SIDES for name in plan.audit.without_wish[side] if marked}

    with_colleague = set(plan.audit.with_colleague) if choices else set()

    def person(side: Side, name: str) -> str:
        known = plan.depot.person(side, name)
        number = (
            f' <span class="cm-number">{escape(known.number)}</span>' if known.number and known.name == name else ""
        )
        mark = f' <span class="cm-no-wish">{tr("no wish")}</span>' if (side, name) in unwished else ""
        return escape(name) + number + mark

    def seat(name: str, detail: str = "") -> str:
        small = f"<small>{detail}</small>" if detail else ""
        small += f"<small>{tr('with a colleague')}</small>" if name in with_colleague else ""
        return f'<div class="cm-seat">{person("steward", name)}{small}</div>'

    def card(title: str, seats: Iterable[str], style: str = "") -> str:
        return f'<div class="cm-team{style}"><div class="cm-chief">{title}</div>{"".join(seats)}</div>'

    cards = []
    for chief, members in teams.items():
        seats = [
            seat(each.steward, escape(choices_in_words(each, marked), quote=False) if choices else "")
            for each in members
        ]
        seats += [_vacancy()] * min(plan.audit.vacancies.get(chief, 0), 50)
        cards.append(card(person("chief", chief), seats))
    if reserve:
        style = " cm-reserve cm-wide" if len(reserve) > MOST_IN_A_CARD else " cm-reserve"
        cards.append(card(tr("Reserve"), map(seat, reserve), style))
    return f'<div class="cm-teams">{"".join(cards)}</div>'


def _vacancy() -> str:
    return f'<div class="cm-seat cm-vacant">{tr("Vacancy")}</div>'


def changed_teams(old: Plan, new: Plan) -> list[str | None]:
    """Return the chiefs whose teams differ between two plans, and last None if the reserve does."""
    before, after = old.roster, new.roster
    movers = [steward for steward in before | after if before.get(steward, "") != after.get(steward, "")]
    places = dict.fromkeys(roster[steward] for roster in (before, after) for steward in movers if steward in roster)
    return sorted(places, key=lambda chief: chief is None)


def change_cards(old: Plan, new: Plan, chiefs: Iterable[str | None], choices: bool) -> str:
    """Return a card for each of these teams, which marks who leaves and who joins. None stands for the reserve."""
    before, after, depot = old.roster, new.roster, new.depot

    def leaver(steward: str) -> str:
        chief = after.get(steward)
        gone = tr("absent") if depot.has("steward", steward) else tr("has left")
        fate = tr("goes to {chief}", chief=chief) if chief else tr("goes to the reserve") if steward in after else gone
        return f'<div class="cm-seat cm-leaves"><s>{escape(steward)}</s><small>{escape(fate)}</small></div>'

    def joiner(steward: str, chief: str | None) -> str:
        was = before.get(steward)
        details = [
            tr("from {chief}", chief=was) if was else tr("from the reserve") if steward in before else tr("new or back")
        ]
        if choices and chief:
            details.append(depot.by_stewards.choice(depot.index("steward", steward), depot.index("chief", chief), True))
        return f'<div class="cm-seat cm-joins">{escape(steward)}<small>{escape(" · ".join(details))}</small></div>'

    def card(chief: str | None) -> str:
        was, now = ([name for name, each in roster.items() if each == chief] for roster in (before, after))
        seats = [leaver(name) for name in was if name not in now]
        seats += [joiner(name, chief) for name in now if name not in was]
        seats += [_vacancy()] * min(new.audit.vacancies.get(chief or "", 0), 5)
        staying = [f'<div class="cm-seat">{escape(name)}</div>' for name in now if name in was]
        others = tr_plural("{count} other", "{count} others", len(staying))
        seats += staying if len(staying) <= MOST_IN_A_CARD else [f'<div class="cm-seat">{others}</div>']
        title = tr("Reserve") if chief is None else escape(chief) if chief in new.teams else f"<s>{escape(chief)}</s>"
        style = "cm-team" if chief else "cm-team cm-reserve"
        return f'<div class="{style}"><div class="cm-chief">{title}</div>{"".join(seats)}</div>'

    return f'<div class="cm-teams">{"".join(map(card, chiefs))}</div>'


def without_wish_table(people: Iterable[PersonWithoutWish]) -> str:
    """Return an HTML table of the people who got none of their wishes."""
    head = "".join(f"<th>{title}</th>" for title in without_wish_columns())
    rows = ("".join(f"<td>{escape(cell)}</td>" for cell in person) for person in people)
    return f'<table class="cm-unwished"><tr>{head}</tr>{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'


def choices_in_words(seat: Seat, lists_are_short: bool, brief: bool = False) -> str:
    """Say which choice a seat is for its steward and for its chief, as a card's caption."""
    own, chiefs = (wish.brief if brief else wish.choice for wish in (seat.of_steward, seat.of_chief))
    own = tr("their {choice}", choice=own) if seat.of_steward.place else own
    if seat.of_chief.place:
        chiefs = tr("chief's {choice}", choice=chiefs)
    elif lists_are_short and (brief or not seat.of_chief.by_criteria):  # as is true of most seats, so it says little
        return own
    else:
        chiefs = tr("not on the chief's list") if seat.of_chief.is_left_out else tr("chief: {choice}", choice=chiefs)
    return f"{own} · {chiefs}"
