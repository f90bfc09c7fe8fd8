"""Which columns may hold the names of those who answer, and their surnames, staff numbers and addresses."""

import re
from collections.abc import Iterable

import numpy as np

from crewmatch.files import labels
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.description import FILLER, Role
from crewmatch.files.descriptions import wording
from crewmatch.files.descriptions.glance import Glance
from crewmatch.files.mentions import loose_keys, run_together
from crewmatch.model.names import LONGEST_NAME, key

_MOST_SEARCHED = 300_000  # characters of the other tables
_SHORTEST_NUMBER = 3  # shorter ones match ranks and counters by chance
_NUMBERED_PERSON = re.compile(r"(?: [a-z]| \d+|(?:chief|steward)\d+)$")
_LONGEST_NUMBER = 20
_NUMBERS_TRIED = 100
_LONGEST_HEADING = 120  # characters. Longer instructions may well mention a name
# On average. A number has two names only by a slip, while namesakes give a name several numbers.
_NAMES_FOR_A_VALUE, _VALUES_FOR_A_NAME = 1.2, 1.5


def heads_names(text: str) -> bool:
    """'Name' and 'Chief' do. 'Chief 1' and 'Person A' are people."""
    is_heading = len(text) < _LONGEST_HEADING and labels.is_name(text) and not _NUMBERED_PERSON.search(key(text))
    return is_heading or text in FILLER


def searchable(texts: Iterable[str]) -> str:
    """Texts as one string, in which a name is found however it is spaced or joined to a number."""
    return run_together("\n".join(["", *loose_keys("\n".join(texts)[:_MOST_SEARCHED].split("\n")), ""]))


def name_columns(glance: Glance, columns: list[int], elsewhere: str) -> list[int]:
    """The first column, those headed as names, and those whose cells the other tables speak of."""
    if not columns:
        return []
    filled = np.count_nonzero(glance.codes[:, columns], axis=0)
    values = glance.values[:, columns]
    # Under a header of three rows, two numbers are still a column of numbers.
    ends_in_numbers = np.isfinite(values[-2:]).all(axis=0) & (
        (values == UNREADABLE).sum(axis=0) <= len(glance.heading_rows)
    )
    is_worded = ((values == UNREADABLE).sum(axis=0) * 2 > filled) & ~ends_in_numbers
    worded = [column for column, is_so in zip(columns, is_worded, strict=True) if is_so]
    first = [column for column, count in zip(columns, filled, strict=True) if count * 2 > filled.max()][:1]
    # A row for each pair may start with its ranks, which would pass for ids.
    first = [at for at in first if at in worded or not _is_headed_ranks(glance, at)]
    titled = [] if glance.sheet.turned else [at for at in columns if _is_headed_names(glance, at)]
    spoken_of = [
        at
        for at in worded
        if any(name in elsewhere for name in searchable(glance.texts(at)).split("\n") if name)
        and not (_is_headed_otherwise(glance, at) and not _holds_addresses(glance, at))
    ]
    spoken_of = [at for at in spoken_of if not _is_headed_choice(glance, at)]
    found = dict.fromkeys([*first, *titled[:6], *spoken_of[:3], *spoken_of[-1:]])
    names = [at for at in found if not (_is_boilerplate(glance, at) or _is_headed_choice(glance, at))]
    if glance.sheet.turned or set(names) & set(titled):
        return names
    return list(dict.fromkeys([*names, *[at for at in worded if _is_own_address(glance, at)][:1]]))


def _is_headed_ranks(glance: Glance, column: int) -> bool:
    return any(labels.is_rank(text) or labels.is_score(text) for text in glance.headings(column)[:1])


def _is_headed_choice(glance: Glance, column: int) -> bool:
    """The corner of a table of choices down columns may well say 'Choice'."""
    heading = "".join(glance.headings(column)[:1])
    is_placed = wording.says_choice(heading) and wording.place_and_stem(heading)[0] is not None
    asks_for_numbers = wording.says_choice(heading) and re.search(r"numbers|工号", key(heading))
    return bool(is_placed or asks_for_numbers) and not glance.sheet.turned and not key(heading).startswith("option")


def _is_headed_names(glance: Glance, column: int) -> bool:
    return any(
        heads_names(text) or wording.is_given_name(text) or key(text) in ("id", "编号")
        for text in glance.headings(column)
    )


def _is_headed_otherwise(glance: Glance, column: int) -> bool:
    return any(labels.heads_other_data(text) and not labels.is_name(text) for text in glance.headings(column)[:3])


def _holds_addresses(glance: Glance, column: int) -> bool:
    texts = glance.texts(column)
    return sum("@" in text and " " not in text for text in texts) * 2 >= max(len(texts) - 1, 1)


def _is_own_address(glance: Glance, column: int) -> bool:
    heading = key(" ".join(text for text in glance.headings(column) if "@" not in text))
    is_anothers = wording.says_choice(heading) or re.search(r"manager|chief's|supervisor", heading)
    return bool(re.search(r"mail|邮|user ?name", heading)) and not is_anothers and _holds_addresses(glance, column)


def _counts_answers(glance: Glance, column: int) -> bool:
    """A survey numbers its answers as they come in. That is nobody's id."""
    numbers = glance.values[:, column][np.isfinite(glance.values[:, column])]
    steps = np.diff(numbers)
    is_own = any(map(wording.is_staff_number, glance.headings(column)))
    return bool(glance.time_columns and len(numbers) and not is_own and ((steps > 0).all() or (steps < 0).all()))


def _is_boilerplate(glance: Glance, column: int) -> bool:
    """Times, headers and whole lists, or a column with nothing under its header."""

    def is_label(text: str) -> bool:
        if len(text) > LONGEST_NAME or has_date(text) or key(text) == "anonymous" or heads_names(text):
            return True
        is_choice = " " in text and not text[0].isdigit() and labels.is_rank(text) and labels.choice_number(text)
        return bool(is_choice) or wording.is_never(text) or labels.is_not_a_person(text)

    texts = list(dict.fromkeys(glance.texts(column)))[:30]
    found = sum(map(is_label, texts))
    is_counter = any(map(wording.is_any_number, texts[:1])) and _counts_answers(glance, column)
    return is_counter or found == len(texts) or found > max(len(texts) / 2, 2)


def surname_column(glance: Glance, column: int, others: list[int]) -> dict[int, Role]:
    headings = glance.headings(column)
    if not any(wording.is_given_name(text) or key(text) == "name" for text in headings):
        return {}
    surnames = [at for at in others if any(map(wording.is_surname, glance.headings(at)))]
    given = [at for at in others if any(map(wording.is_given_name, glance.headings(at)))]
    if not surnames or (given and not any(map(wording.is_given_name, headings))):
        return {}
    surname = min(surnames, key=lambda at: abs(at - column))
    pairs = zip(glance.texts(column)[1:], glance.texts(surname)[1:], strict=False)
    # 'Name' beside 'Surname' may be the whole name already.
    return {} if not given and any(name.endswith(f" {last}") for name, last in pairs) else {surname: Role.SURNAME}


def tag_columns(glance: Glance, column: int, others: list[int], elsewhere: str) -> dict[int, Role]:
    """The nearest column of staff numbers, and of addresses, that belong to the people in `column`."""
    nearest = sorted(others, key=lambda at: abs(at - column))
    numbers = (at for at in nearest if _is_staff_number(glance, column, at, elsewhere))
    addresses = (at for at in nearest if _is_own_address(glance, at))
    roles: dict[int, Role] = {}
    for role, found in ((Role.NUMBER, numbers), (Role.EMAIL, addresses)):
        if (at := next((at for at in found if at not in roles and _goes_with(glance, column, at)), None)) is not None:
            roles[at] = role
    return roles


def _is_staff_number(glance: Glance, names: int, column: int, elsewhere: str) -> bool:
    """By its header, or because other tables write these numbers beside the names, or in their place."""
    headings = glance.headings(column)
    if any(map(wording.is_staff_number, headings)):
        # A header that comes after each choice is about the person chosen.
        is_repeated = sum(glance.headings(at)[:1] == headings[:1] for at in glance.outer_columns) > 2
        return not any(map(wording.says_choice, headings)) and not (is_repeated and column > names + 1)
    is_numbered = any(map(wording.is_any_number, headings[:2]))
    if not is_numbered and abs(column - names) > 2:
        return False
    texts = glance.sheet.texts.all
    pairs = [
        (texts[name], texts[number])
        for name, number in glance.codes[glance.below_titles + 1 : 500, [names, column]].tolist()
        if name
    ]
    shortest = _SHORTEST_NUMBER if glance.time_columns or not is_numbered else 1
    # Beside an id, any number would look like another id.
    pairs = [(name, number) for name, number in pairs if not name.isdigit() and any(map(str.isdigit, number))]
    pairs = [(name, number) for name, number in pairs if shortest <= len(number) <= _LONGEST_NUMBER][:_NUMBERS_TRIED]
    together = searchable(text for name, number in pairs for text in (name + number, number + name))
    alone = searchable(number for _, number in pairs if len(number) >= _SHORTEST_NUMBER and is_numbered)
    in_place = sum(f"\n{number}\n" in elsewhere for number in alone.split("\n") if number)
    return any(_stands_whole(text, elsewhere) for text in together.split("\n") if text) or (
        in_place * 2 > len(pairs) and not _counts_answers(glance, column)
    )


def _stands_whole(text: str, elsewhere: str) -> bool:
    """Ann in row 1 is not Ann with the number 1001."""
    return text in elsewhere and bool(re.search(rf"(?<!\d){re.escape(text)}(?!\d)", elsewhere))


def _goes_with(glance: Glance, names: int, column: int) -> bool:
    """Whether each value is one person's, allowing for a slip, and not that of someone whom they rank."""
    own, its = ({labels.side_named(text) for text in glance.headings(at)[:1]} - {None} for at in (names, column))
    if its and any(
        labels.side_heading("".join(glance.headings(at)[:1])) in its
        for at in {column - 1, column + 1} & {*glance.outer_columns} - {names}
    ):
        return False  # 'Steward no' beside 'Steward'
    codes = glance.codes[:, [names, column]]
    pairs = np.unique(codes[codes.all(axis=1)], axis=0)
    people, values = len(np.unique(pairs[:, 0])), len(np.unique(pairs[:, 1]))
    is_one_each = len(pairs) <= min(_NAMES_FOR_A_VALUE * values, _VALUES_FOR_A_NAME * people) + 1
    return len(own | its) < 2 and values > 1 and is_one_each
