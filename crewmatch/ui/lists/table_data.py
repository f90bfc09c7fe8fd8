"""Describes the table of lists to its script: the rows, the people to pick from, the demand, and every word."""

from typing import Any

from crewmatch.analysis.demand import demand_for
from crewmatch.languages import tr, tr_as, tr_side
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.workflow import round_status
from crewmatch.workflow.lists.editor import MOST_CHOICES_SHOWN, ListEditor
from crewmatch.workflow.lists.names import search_terms
from crewmatch.workflow.lists.rows import COLUMNS, Cell, Column, Problem, Row, side_named_in

_Json = dict[str, Any]


def describe(editor: ListEditor, side: Side) -> _Json:
    """Return all that the script needs to draw one side's table."""
    depot, top = editor.session.depot, editor.session.settings.top
    places = min(MOST_CHOICES_SHOWN, len(depot.people(other_side(side))))
    return {
        "side": side,
        "lastSerial": editor.last_serial,
        "people": {each: _people(depot, each) for each in SIDES},
        "rows": [_row(editor, side, name) for name in depot.people(side)],
        "choiceHeadings": [
            tr_as("heading of a choice", "{place}", place=words.ordinal(place)) for place in range(1, places + 1)
        ],
        # Paper forms with a field for colleagues need a column to be typed in.
        "usesColleagues": bool(depot.colleagues) or round_status.asks_for_colleagues(editor.session),
        "pasteNotes": editor.paste_notes.get(side, []),
        "demand": demand_for(depot, other_side(side), top),
        "words": _words(side, top),
    }


def _people(depot: Depot, side: Side) -> list[_Json]:
    """Describe one side's people for the picker. A namesake's number is in their shown name already."""
    people = {name: depot.person(side, name) for name in depot.people(side)}
    return [
        {"name": name, "number": each.number if each.name == name else "", "terms": search_terms(each.name, each.tag)}
        for name, each in people.items()
    ]


def _row(editor: ListEditor, side: Side, name: str) -> _Json:
    row = editor.row((side, name))
    return {column: _cells(editor, side, row, column) for column in COLUMNS}


def _cells(editor: ListEditor, side: Side, row: Row, column: Column) -> list[str | _Json]:
    """Describe a column's cells. Nearly all are just a name, which is sent bare to keep the message short."""

    def described(place: int, cell: Cell) -> str | _Json:
        is_tied = column == "choices" and row.is_tied(place)
        if cell.problem:
            suggestions = editor.suggestions(cell, side_named_in(column, side))
            problem = _problem_sentence(cell.problem, cell.text)
            return {"text": cell.text, "tied": is_tied, "problem": problem, "suggestions": suggestions}
        return {"text": cell.text, "tied": True} if is_tied else cell.text

    return [described(place, cell) for place, cell in enumerate(row.cells(column))]


def _problem_sentence(problem: Problem, text: str) -> str:
    match problem:
        case "unknown":
            return tr(
                "'{text}' is not the full name or number of anyone who can be named here, so it is not saved.",
                text=text,
            )
        case "ambiguous":
            return tr("'{text}' could be more than one person, so it is not saved.", text=text)
        case "repeated":
            return tr("{text} is named twice, and only the first counts.", text=text)
        case "ruled_out":
            return tr("{text} is also under Never with, so this choice does not count.", text=text)
        case "themselves":
            return tr("{text} cannot be their own colleague.", text=text)


def _words(side: Side, top: int) -> dict[str, str]:
    """Return the table's words. The script fills in the values in braces."""
    return {
        "table": tr_side(side, "The chiefs' lists", "The stewards' lists"),
        "person": tr_side(side, "Chief", "Steward"),
        "find": tr_side(side, "Find a chief by name or number", "Find a steward by name or number"),
        "never": tr("Never with"),
        "colleagues": tr("Colleagues"),
        "addColleagues": tr("Add colleagues"),
        "noAnswer": tr("No answer ({count})", count="{count}"),
        "toCorrect": tr("To correct ({count})", count="{count}"),
        "saving": tr("Saving…"),
        "nobodyShown": tr("Nobody matches."),
        "cell": tr("{person}, {column}: {content}", person="{person}", column="{column}", content="{content}"),
        "typeName": tr("Name or number"),
        "several": tr("Type more, or pick with the arrow keys."),
        "remove": tr("Remove {name}", name="{name}"),
        "tied": tr("{name} is tied with the choice before.", name="{name}"),
        "goesOn": tr("This list goes on. The grid shows all of it."),
        "demand": tr("Named / seats"),
        "demandHelp": tr(
            "How many have this person among their first {top} choices. The solid part is first choices.", top=top
        )
        if top > 1
        else tr("How many have this person as their first choice."),
        "demandOf": tr(
            "{name}. Named: {wishes}. As first choice: {firsts}. Seats: {seats}.",
            name="{name}",
            wishes="{wishes}",
            firsts="{firsts}",
            seats="{seats}",
        ),
    }
