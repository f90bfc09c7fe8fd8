"""Numbers that do not look like ranks as they would be read: they may run the other way, or be something else."""

from collections.abc import Iterator

import numpy as np

from crewmatch.files.description import IN_ORDER, Column, Override, Role
from crewmatch.files.findings import Corrections, Problem
from crewmatch.files.questions import vocabulary
from crewmatch.files.questions.subject import Subject, ignoring
from crewmatch.model.arrays import Floats, Ints

_EXAMINED = 60  # people of each side
# Shares of lists that are plain rankings. It takes more to turn a table round than to leave it as it is.
_PASSES, _CONVINCES = 0.5, 0.9


def wrong_way_round(subject: Subject) -> Iterator[Problem]:
    table, description = subject.table, subject.description
    who = description.name_column
    if not table.typed_values or subject.is_scores or description.columns[who].confirmed or description.whose == "both":
        return
    if description.having(Role.TIME) or (table.row_per_person and not table.in_header):
        return
    entries = table.entries
    rankers = table.rows.signed[entries.row]
    if _share_of_rankings(rankers, entries.value) >= _PASSES:
        return
    if _share_of_rankings(entries.about, entries.value, shortest=3) < _CONVINCES:
        return
    if table.in_header:
        turned = Corrections(tables={subject.sheet.name: Override(subject.others.side, not subject.sheet.turned)})
    else:
        (ranked,) = table.having(Role.NAME)
        turned = Corrections.of_columns(description, {who: Column(Role.NAME), ranked: Column(Role.WHO)})
    yield Problem(
        f"{subject.sheet.name}: read as the answers of those under {subject.titles([who])}, its numbers are full of "
        f"ties, but they are plain ranks if they were given by the {subject.others.side}s. Whose are they?",
        {
            f"The {subject.others.side}s'": turned,
            f"The {subject.own.side}s'": Corrections.of_columns(description, subject.as_guessed([who])),
        },
        "Put those who answer in the first column, or if these are scores, add --values scores.",
    )


def other_numbers(subject: Subject) -> Iterator[Problem]:
    """Beside a name, under a header that does not say so, only a plain ranking passes for one."""
    description, entries = subject.description, subject.table.entries
    columns = [at for at in description.having(Role.RANK_BESIDE) if not description.columns[at].confirmed]
    labels = [vocabulary.plain(description.labels[at]) for at in columns]
    is_said = description.words or subject.own.side in subject.corrections.values or not any(labels)
    if is_said or any(vocabulary.RANKS.search(label) or label == "value" for label in labels):
        return
    if _share_of_rankings(subject.table.rows.signed[entries.row], entries.value) < _PASSES:
        yield subject.question(
            f"the numbers under {subject.titles(columns)} would be read as ranks, but do not look like them. Do they "
            "say how much each person is wanted?",
            {"Yes": subject.as_guessed(columns), "No: the names are in order of choice": ignoring(columns)},
            "If so, head them Rank or Score, or add --values scores. If not, delete them.",
        )


def coded_ranks(subject: Subject) -> Iterator[Problem]:
    """Under a form's codes, such as V3 and V4, nothing but the numbers shows that columns are a ranking."""
    labels = subject.description.labels
    read = {vocabulary.wording(labels[at]) for at in subject.table.having(*IN_ORDER)[:_EXAMINED]} - {""}
    coded = [at for at in subject.unread[:_EXAMINED] if vocabulary.wording(labels[at]) in read]
    numbers = subject.numbers(coded)
    if 2 * np.count_nonzero((numbers == 1).any(axis=1) & (numbers == 2).any(axis=1)) > len(numbers):
        yield subject.question(
            f"{subject.titles(coded)} hold numbers like ranks, but no header says for whom. If they count, give each "
            "the role of a rank for one person.",
            {"Ignore them": ignoring(coded)},
            "To do so in the file, head each with that person's name. Otherwise delete them.",
        )


def _share_of_rankings(people: Ints, values: Floats, shortest: int = 2) -> float:
    """How many of the first people have numbers that start at 1 and do not repeat. With no lists, a pass."""
    kept = (people >= 0) & (people < _EXAMINED) & np.isfinite(values)
    people, values = people[kept], values[kept]
    lists = [own for person in np.unique(people) if len(own := values[people == person]) >= shortest]
    return float(np.mean([own.min() == 1 and len(np.unique(own)) == len(own) for own in lists])) if lists else _PASSES
