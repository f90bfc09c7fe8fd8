"""Whose each row is."""

from collections.abc import Sequence

import numpy as np

from crewmatch.files.description import Override
from crewmatch.files.entries.table import NOBODY, Table
from crewmatch.files.findings import MOST_SHOWN, Corrections, Findings
from crewmatch.files.mentions import Signature
from crewmatch.files.people.crew import Crew, may_have, which_of
from crewmatch.files.people.doubts import Stranger
from crewmatch.files.spelling import near_misses
from crewmatch.model.arrays import Ints
from crewmatch.model.names import LONGEST_NAME, key

_MOST_UNSIGNED = 10


def signatures_of(table: Table, corrections: Corrections) -> list[Signature | None]:
    """As the manager corrected them. None for what is not a person."""

    def corrected(signature: Signature) -> Signature | None:
        name = table.side, key(next(filter(None, signature)))
        if name in corrections.not_people:
            return None
        return signature._replace(name=corrections.spellings.get(name, signature.name))

    has_corrections = corrections.not_people or corrections.spellings
    return [corrected(each) if has_corrections else each for each in table.rows.signatures]


def owners(
    table: Table, signatures: Sequence[Signature | None], crew: Crew, corrections: Corrections, findings: Findings
) -> tuple[Ints, list[Stranger]]:
    """The person for each row of the sheet, and the names that are nobody's."""
    rows, strangers = table.rows, []
    by_signature = np.full(len(signatures) + 1, NOBODY)  # the last is for unsigned rows
    unclear: dict[int, Sequence[int]] = {}
    for at, signature in enumerate(signatures):
        if signature is None:
            continue
        among, is_sure = _signer(signature, crew) if len(signature.name) <= LONGEST_NAME else ((), False)
        if is_sure:
            by_signature[at] = among[0]
        elif among:
            unclear[at] = among
        else:
            cell = rows.first[at], table.description.name_column
            strangers.append(Stranger(next(filter(None, signature)), table.sheet, cell))
    owner = by_signature[rows.signed]
    for row in np.flatnonzero(np.isin(rows.signed, list(unclear))).tolist() if unclear else ():
        at = int(rows.signed[row])
        if len(findings.problems) <= MOST_SHOWN and (table.row_per_person or row == rows.first[at]):
            text = " ".join(filter(None, rows.signatures[at]))
            by_signature[at] = which_of(crew, unclear[at], text, rows.where(row), corrections, findings)
        owner[row] = by_signature[at]
    _report_unsigned(table, findings)
    return owner, strangers


def _signer(signature: Signature, crew: Crew) -> tuple[Sequence[int], bool]:
    """Who may have signed so, and whether that is sure. A name and a number must not contradict each other."""
    name, number, email = signature
    named = crew.candidates(name) if name else ()
    if not (number or email):
        return named, len(named) == 1
    holders = crew.holders(number) or crew.holders(email)
    if both := [person for person in named if person in holders]:
        return both, len(both) == 1
    if len(holders) == 1 and not named:
        return holders, not name or bool(near_misses(name, [crew.people[holders[0]].name]))
    if name and not named and not holders:
        return crew.holders_but_for_zeros(number), False
    # People answer from private addresses, and a list may have no numbers.
    possible = [person for person in named if not number or may_have(crew.people[person], number)]
    if len(possible) == 1 and not (holders and crew.is_listed):
        return possible, True
    return list(dict.fromkeys([*named, *holders])), False


def _report_unsigned(table: Table, findings: Findings) -> None:
    above = Corrections.of_table(table.description, Override(fills_down=True))
    fixes = {} if table.row_per_person else {"An empty cell means the name above": above}
    for row in np.flatnonzero(table.has_answers & (table.rows.signed == NOBODY))[:_MOST_UNSIGNED].tolist():
        left_out = Corrections.of_table(table.description, Override(left_out=frozenset({row})))
        findings.problem(
            f"{table.rows.where(row)} has answers but no name.",
            fixes | {"Leave this row out": left_out},
            "Add the name, or delete them.",
        )
