"""Writes paper ballot forms, for the manager to print, collect and type in."""

from collections.abc import Sequence
from html import escape

from crewmatch.exports.slips import addressee_html, closing_note, printable_page
from crewmatch.languages import tr, tr_plural, tr_side
from crewmatch.languages.audience import writing_for
from crewmatch.model import words
from crewmatch.model.ballots import MOST_COLLEAGUES, Terms
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.model.staffing import Who

# Two fit on a page of A4 or Letter. One with many more lines than usual takes a page of its own.
_STYLE = """<style>
@page { margin: 10mm; }
body { margin: 0 auto; max-width: 190mm; font: 10pt/1.3 system-ui, sans-serif; color: #000; background: #FFF;
  overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 14pt; } h3 { margin: 3mm 0 0; font-size: 10.5pt; } p { margin: 1mm 0; }
small { font-size: 8.5pt; }
.names { break-after: page; margin-bottom: 8mm; }
.names ul { columns: 4; margin: 3mm 0; padding: 0; list-style: none; font-size: 9pt; } li { break-inside: avoid; }
.form { display: flex; flex-direction: column; box-sizing: border-box; min-height: 128mm; padding: 4mm 6mm;
  border: 1px dashed #999; break-inside: avoid; }
.row { float: right; }
.lines { display: grid; grid-template-columns: repeat(3, 1fr); gap: 0 6mm; }
.lines span { display: flex; align-items: end; height: 9mm; border-bottom: 1px solid #000; font-size: 8.5pt; }
footer { display: grid; grid-template-columns: 2fr 1fr; gap: 6mm; align-items: end; margin-top: auto;
  padding-top: 2mm; }
footer .lines { display: block; }
</style>"""


def paper_forms(depot: Depot, depot_name: str, people: Sequence[Who], terms: Terms) -> bytes:
    """Return a printable HTML page with the lists of names to choose from, and then a form for each of `people`.

    The forms are numbered in the order of the rows on Preferences, and their fields follow its columns.
    """
    asked_sides = {side for side, _ in people}
    named_sides = {other_side(side) for side in asked_sides} | (
        asked_sides & {"steward"} if terms.asks_colleagues else set()
    )
    with writing_for(terms.audience):
        lists = [_names_html(depot, depot_name, side) for side in SIDES if side in named_sides]
        questions = {side: _questions_html(depot, side, terms) for side in asked_sides}
        forms = [
            f'<div class="form"><header>{_row_html(depot, who)}'
            f"{addressee_html(depot, depot_name, who)}</header>{questions[who[0]]}</div>"
            for who in people
        ]
        return printable_page("".join(lists + forms), _STYLE)


def _names_html(depot: Depot, depot_name: str, side: Side) -> str:
    """Return the list of one side's names and staff numbers, to put up where the forms are filled in."""
    heading = tr_side(side, "Chief stewards to choose from", "Stewards to choose from")
    people = [(name, depot.person(side, name)) for name in depot.people(side)]
    items = "".join(
        f"<li>{escape(f'{person.name} {person.number}' if person.number else name)}</li>" for name, person in people
    )
    about = f"{tr('Crew ballot')} · {escape(depot_name)}"
    return f'<div class="names"><small>{about}</small><h2>{heading}</h2><ul>{items}</ul></div>'


def _row_html(depot: Depot, who: Who) -> str:
    """Return the form's number within its side, by which a pile is put back in order for typing in."""
    number = tr("Form {count}", count=depot.index(*who) + 1)
    return f'<b class="row">{number}</b>'


def _questions_html(depot: Depot, side: Side, terms: Terms) -> str:
    """Return what one side's forms ask, with a line to write on for each name."""
    available = len(depot.people(other_side(side)))
    fewest, most, most_never = (min(limit, available) for limit in (terms.fewest, terms.most, terms.most_never))
    if fewest == most:
        how_many = tr_plural("Write {count} name.", "Write {count} names, best first.", most)
    else:
        how_many = tr("Write {fewest} to {most} names, best first.", fewest=fewest, most=most)
    how = tr("Use the list of names. Where two people share a name, add the number that is beside it.")
    places = [tr("{place} choice", place=words.ordinal(at + 1)) for at in range(most)]
    question = tr_side(side, "Which stewards would you like in your crew?", "Which chiefs would you like to work with?")
    parts = [_question_html(question, words.sentences([how_many, how]), places)]
    if most_never:
        advice = tr("This is optional. You will not be placed with anyone whom you write here.")
        parts.append(_question_html(tr("Never with"), advice, [""] * most_never))
    if terms.asks_colleagues and side == "steward":
        advice = tr(
            "This is optional. Write up to {count} stewards whom you would like in your crew, in any order.",
            count=MOST_COLLEAGUES,
        )
        parts.append(_question_html(tr("Colleagues"), advice, [""] * MOST_COLLEAGUES))
    notes = [
        closing_note(terms),
        tr("Fold this form, and hand it to your manager. It replaces any earlier answer."),
    ]
    return f"{''.join(parts)}<footer><small>{words.sentences(notes)}</small>{_lines_html([tr('Signature')])}</footer>"


def _question_html(heading: str, advice: str, labels: Sequence[str]) -> str:
    return f"<h3>{heading}</h3><p>{advice}</p>{_lines_html(labels)}"


def _lines_html(labels: Sequence[str]) -> str:
    """Return a line to write on for each label."""
    return f'<div class="lines">{"".join(f"<span>{label}</span>" for label in labels)}</div>'
