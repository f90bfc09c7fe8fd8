"""Find the columns that may hold respondents' names, surnames, staff numbers and e-mail addresses."""

import re
from collections.abc import Iterable

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks.headers import heads_names
from crewmatch.files.cells.dates import has_date
from crewmatch.files.cells.values import UNREADABLE
from crewmatch.files.detection.sheet_sample import SheetSample
from crewmatch.files.known_people import loose_keys, without_joiners
from crewmatch.files.layout import Role
from crewmatch.model.names import LONGEST_NAME, key

_MOST_SEARCHED = 300_000  # characters of the other tables
_SHORTEST_NUMBER = 3  # shorter ones match ranks and counters by chance
_LONGEST_NUMBER = 20
_NUMBERS_TRIED = 100
# On average. A number has two names only by a slip, while namesakes give a name several numbers.
_NAMES_FOR_A_VALUE, _VALUES_FOR_A_NAME = 1.2, 1.5


def searchable(texts: Iterable[str]) -> str:
    """Join texts into one string, in which a name is found however it is spaced or joined to a number."""
    return without_joiners("\n".join(["", *loose_keys("\n".join(texts)[:_MOST_SEARCHED].split("\n")), ""]))


def possible_name_columns(sample: SheetSample, columns: list[int], elsewhere: str) -> list[int]:
    """Return the columns that may hold respondents' names.

    They are the first column, those headed as names, and those whose cells appear in the other tables.
    """
    if not columns:
        return []
    filled = np.count_nonzero(sample.codes[:, columns], axis=0)
    values = sample.values[:, columns]
    # Under a header of three rows, two numbers are still a column of numbers.
    ends_in_numbers = np.isfinite(values[-2:]).all(axis=0) & (
        (values == UNREADABLE).sum(axis=0) <= len(sample.heading_rows)
    )
    is_worded = ((values == UNREADABLE).sum(axis=0) * 2 > filled) & ~ends_in_numbers
    worded = [column for column, is_so in zip(columns, is_worded, strict=True) if is_so]
    first = [column for column, count in zip(columns, filled, strict=True) if count * 2 > filled.max()][:1]
    # A row for each pair may start with its ranks, which would pass for ids.
    first = [at for at in first if at in worded or not _is_headed_ranks(sample, at)]
    titled = [] if sample.sheet.turned else [at for at in columns if _is_headed_names(sample, at)]
    spoken_of = [
        at
        for at in worded
        if any(name in elsewhere for name in searchable(sample.texts(at)).split("\n") if name)
        and not (_is_headed_otherwise(sample, at) and not _holds_addresses(sample, at))
    ]
    spoken_of = [at for at in spoken_of if not _is_headed_choice(sample, at)]
    found = dict.fromkeys([*first, *titled[:6], *spoken_of[:3], *spoken_of[-1:]])
    names = [at for at in found if not (_cannot_be_names(sample, at) or _is_headed_choice(sample, at))]
    if sample.sheet.turned or set(names) & set(titled):
        return names
    return list(dict.fromkeys([*names, *[at for at in worded if _is_own_address(sample, at)][:1]]))


def _is_headed_ranks(sample: SheetSample, column: int) -> bool:
    """Whether a column's header mentions ranks or scores."""
    return any(keywords.mentions_ranks(text) or keywords.mentions_scores(text) for text in sample.headings(column)[:1])


def _is_headed_choice(sample: SheetSample, column: int) -> bool:
    """Whether a column's header asks for a choice.

    The corner of a table of choices down columns may well say 'Choice'.
    """
    heading = next(filter(keywords.mentions_choice, sample.headings(column)[:2]), "")  # of a header of two rows too
    is_placed = keywords.place_and_stem(heading)[0] is not None
    asks_for_numbers = re.search(r"numbers|工号", key(heading))
    return bool(is_placed or asks_for_numbers) and not sample.sheet.turned and not key(heading).startswith("option")


def _is_headed_names(sample: SheetSample, column: int) -> bool:
    """Whether a column's header says that it holds names or ids."""
    return any(
        heads_names(text) or keywords.is_given_name_header(text) or key(text) in ("id", "编号")
        for text in sample.headings(column)
    )


def _is_headed_otherwise(sample: SheetSample, column: int) -> bool:
    """Whether a column's header says that it holds other data, such as notes."""
    return any(
        keywords.heads_other_data(text) and not keywords.is_name_header(text) for text in sample.headings(column)[:3]
    )


def _holds_addresses(sample: SheetSample, column: int) -> bool:
    """Whether at least half of a column's cells are e-mail addresses."""
    texts = sample.texts(column)
    return sum("@" in text and " " not in text for text in texts) * 2 >= max(len(texts) - 1, 1)


def _is_own_address(sample: SheetSample, column: int) -> bool:
    """Whether a column holds the respondent's own e-mail address, and not someone else's."""
    heading = key(" ".join(text for text in sample.headings(column) if "@" not in text))
    is_anothers = keywords.mentions_choice(heading) or re.search(r"manager|chief's|supervisor", heading)
    return bool(re.search(r"mail|邮|user ?name", heading)) and not is_anothers and _holds_addresses(sample, column)


def _is_response_counter(sample: SheetSample, column: int) -> bool:
    """Whether a column is the running number that a survey gives its answers, which is nobody's id."""
    numbers = sample.values[:, column][np.isfinite(sample.values[:, column])]
    steps = np.diff(numbers)
    is_own = any(map(keywords.is_staff_number_header, sample.headings(column)))
    return bool(sample.time_columns and len(numbers) and not is_own and ((steps > 0).all() or (steps < 0).all()))


def _cannot_be_names(sample: SheetSample, column: int) -> bool:
    """Whether a column holds times, headers or whole lists, or has nothing under its header."""

    def is_label(text: str) -> bool:
        if len(text) > LONGEST_NAME or has_date(text) or key(text) == "anonymous" or heads_names(text):
            return True
        is_choice = (
            " " in text and not text[0].isdigit() and keywords.mentions_ranks(text) and keywords.choice_number(text)
        )
        return bool(is_choice) or keywords.asks_for_bans(text) or keywords.is_not_a_person(text)

    texts = list(dict.fromkeys(sample.texts(column)))[:30]
    found = sum(map(is_label, texts))
    is_counter = any(map(keywords.is_bare_id_header, texts[:1])) and _is_response_counter(sample, column)
    return is_counter or found == len(texts) or found > max(len(texts) / 2, 2)


def surname_column(sample: SheetSample, column: int, others: list[int]) -> dict[int, Role]:
    """Return the column of surnames that completes a column of given names, if there is one."""
    headings = sample.headings(column)
    if not any(keywords.is_given_name_header(text) or key(text) == "name" for text in headings):
        return {}
    surnames = [at for at in others if any(map(keywords.is_surname_header, sample.headings(at)))]
    given = [at for at in others if any(map(keywords.is_given_name_header, sample.headings(at)))]
    if not surnames or (given and not any(map(keywords.is_given_name_header, headings))):
        return {}
    surname = min(surnames, key=lambda at: abs(at - column))
    pairs = zip(sample.texts(column)[1:], sample.texts(surname)[1:], strict=False)
    # 'Name' beside 'Surname' may be the whole name already.
    return {} if not given and any(name.endswith(f" {last}") for name, last in pairs) else {surname: Role.SURNAME}


def tag_columns(sample: SheetSample, column: int, others: list[int], elsewhere: str) -> dict[int, Role]:
    """Return the nearest column of staff numbers, and of addresses, that belong to the people in `column`."""
    nearest = sorted(others, key=lambda at: abs(at - column))
    numbers = (at for at in nearest if _is_staff_number(sample, column, at, elsewhere))
    addresses = (at for at in nearest if _is_own_address(sample, at))
    roles: dict[int, Role] = {}
    for role, found in ((Role.NUMBER, numbers), (Role.EMAIL, addresses)):
        if (
            at := next((at for at in found if at not in roles and _belongs_to_respondent(sample, column, at)), None)
        ) is not None:
            roles[at] = role
    return roles


def _is_staff_number(sample: SheetSample, names: int, column: int, elsewhere: str) -> bool:
    """Whether a column holds the respondents' staff numbers.

    Its header may say so, or other tables may write these numbers beside the names or in their place.
    """
    headings = sample.headings(column)
    if any(map(keywords.is_staff_number_header, headings)):
        # A header that comes after each choice is about the person chosen.
        is_repeated = sum(sample.headings(at)[:1] == headings[:1] for at in sample.outer_columns) > 2
        return not any(map(keywords.mentions_choice, headings)) and not (is_repeated and column > names + 1)
    is_numbered = any(map(keywords.is_bare_id_header, headings[:2]))
    if not is_numbered and abs(column - names) > 2:
        return False
    texts = sample.sheet.texts.all
    pairs = [
        (texts[name], texts[number])
        for name, number in sample.codes[sample.below_titles + 1 : 500, [names, column]].tolist()
        if name
    ]
    shortest = _SHORTEST_NUMBER if sample.time_columns or not is_numbered else 1
    # Beside an id, any number would look like another id.
    pairs = [(name, number) for name, number in pairs if not name.isdigit() and any(map(str.isdigit, number))]
    pairs = [(name, number) for name, number in pairs if shortest <= len(number) <= _LONGEST_NUMBER][:_NUMBERS_TRIED]
    together = searchable(text for name, number in pairs for text in (name + number, number + name))
    alone = searchable(number for _, number in pairs if len(number) >= _SHORTEST_NUMBER and is_numbered)
    in_place = sum(f"\n{number}\n" in elsewhere for number in alone.split("\n") if number)
    return any(_occurs_as_whole_number(text, elsewhere) for text in together.split("\n") if text) or (
        in_place * 2 > len(pairs) and not _is_response_counter(sample, column)
    )


def _occurs_as_whole_number(text: str, elsewhere: str) -> bool:
    """Whether a text occurs in `elsewhere` with no further digit on either side.

    Ann in row 1 is not Ann with the number 1001.
    """
    return text in elsewhere and bool(re.search(rf"(?<!\d){re.escape(text)}(?!\d)", elsewhere))


def _belongs_to_respondent(sample: SheetSample, names: int, column: int) -> bool:
    """Whether each value in a column belongs to one respondent, and not to someone whom they rank."""
    own, its = ({keywords.side_named(text) for text in sample.headings(at)[:1]} - {None} for at in (names, column))
    if its and any(
        keywords.side_heading("".join(sample.headings(at)[:1])) in its
        for at in {column - 1, column + 1} & {*sample.outer_columns} - {names}
    ):
        return False  # 'Steward no' beside 'Steward'
    codes = sample.codes[:, [names, column]]
    pairs = np.unique(codes[codes.all(axis=1) & ~np.isnan(sample.values[:, column])], axis=0)
    people, values = len(np.unique(pairs[:, 0])), len(np.unique(pairs[:, 1]))
    is_one_each = len(pairs) <= min(_NAMES_FOR_A_VALUE * values, _VALUES_FOR_A_NAME * people) + 1
    return len(own | its) < 2 and values > 1 and is_one_each
