"""Guess a layout for sheets that fit nothing, so that the checks can say what is wrong with them."""

from collections.abc import Sequence

from crewmatch.files import keywords
from crewmatch.files.detection.candidates import CandidateSheet, WhoColumn
from crewmatch.files.detection.column_roles import guess_from_headers_alone
from crewmatch.files.detection.identity_columns import searchable
from crewmatch.files.detection.known_sides import KnownSides
from crewmatch.files.detection.table_context import TableContext
from crewmatch.files.detection.table_guess import TableGuess
from crewmatch.files.known_people import KnownPeople, loose_keys
from crewmatch.files.layout import IDENTITY, NAMES_IN_CELLS, Role
from crewmatch.model.rules import SIDES, Side, other_side


def fallback_with_known_sides(
    candidate: CandidateSheet, known_sides: KnownSides, expected: Side | None
) -> tuple[Side, TableGuess]:
    """Return the likeliest side and guess for a sheet that does not fit the known people."""
    who_column = _obvious_who_column(candidate, known_sides.words)
    sides = [side for side in SIDES if candidate.may_be(side)] or SIDES
    guesses = {
        side: _guess_named_or_anonymous(candidate, who_column, known_sides.known[other_side(side)]) for side in sides
    }

    def priority(side: Side) -> tuple[float, ...]:
        return (
            guesses[side].matched,
            known_sides.share(side, guesses[side].who_column),
            guesses[side].wording_agreement(side),
            side == expected,
        )

    side = max(reversed(sides), key=priority)
    return side, guesses[side]


def fallback_with_nobody_known(candidates: Sequence[CandidateSheet], in_order: bool) -> list[tuple[Side, TableGuess]]:
    """Return the likeliest side and guess for each sheet, when no two name each other's people."""
    who_columns = [
        _obvious_who_column(each, searchable(other.words for other in candidates if other is not each))
        for each in candidates
    ]
    guesses = [
        _guess_named_or_anonymous(
            candidate, who_column, KnownPeople.union([other.known for other in who_columns if other is not who_column])
        )
        for candidate, who_column in zip(candidates, who_columns, strict=True)
    ]
    with_first = [guess is guesses[0] or _is_same_side(guess, guesses[0]) for guess in guesses]

    def sides(first: Side) -> list[Side]:
        return [first if is_with else other_side(first) for is_with in with_first]

    def priority(first: Side) -> tuple[int, ...]:
        placed = list(zip(sides(first), guesses, strict=True))
        ranked = {
            side: max((len(guess.in_header) for whose, guess in placed if whose != side), default=0) for side in SIDES
        }
        count = {
            side: max(sum(len(guess.people) for whose, guess in placed if whose == side), ranked[side])
            for side in SIDES
        }
        return (
            sum(guess.override.whose == side for side, guess in placed),
            sum(guess.wording_agreement(side) for side, guess in placed),
            in_order and first == "chief",
            count["chief"] <= count["steward"],
        )

    said = (next((side for side in SIDES if each.override.whose == side), None) for each in candidates)
    return [
        (own or side, guess) for own, side, guess in zip(said, sides(max(SIDES, key=priority)), guesses, strict=True)
    ]


def _obvious_who_column(candidate: CandidateSheet, elsewhere: str) -> WhoColumn:
    """Return the column that a reader would take for the respondents' names, which may be none."""
    sample, said = candidate.samples[0], candidate.override.columns
    who_columns = [who_column for who_column in candidate.who_columns(elsewhere) if who_column.sample is sample]

    def is_first_words(who_column: WhoColumn) -> bool:
        texts = sample.texts(who_column.column or 0, most=10)
        is_words = 2 * sum(not text.isdigit() for text in texts[1:]) >= len(texts) - 1
        return (
            who_column.column in sample.columns[:2] and is_words and not any(map(keywords.mentions_choice, texts[:1]))
        )

    chosen = [who_column for who_column in who_columns if who_column.column in said]
    headed = sorted(
        (who_column for who_column in who_columns if who_column.heading_row >= 0),
        key=lambda who_column: -len(who_column.roles),
    )
    settled = {at: column.role for at, column in said.items() if column.role in IDENTITY}
    return next(iter([*chosen, *headed, *filter(is_first_words, who_columns)]), WhoColumn(sample, None, settled))


def _guess_named_or_anonymous(candidate: CandidateSheet, who_column: WhoColumn, others: KnownPeople) -> TableGuess:
    """Guess a table's roles, and try it as an anonymous survey if that finds no answers."""
    guess = guess_from_headers_alone(TableContext(who_column, others, candidate.override))
    is_bare_names = not guess.context.columns and (not guess.heading or keywords.side_heading(guess.heading))
    if guess.answers or candidate.override.columns or is_bare_names or keywords.heads_other_data(guess.heading):
        return guess
    # 'Who do you want?' is headed like a name column, but in a survey that asks no names it holds the answers.
    anonymous = guess_from_headers_alone(
        TableContext(WhoColumn(who_column.sample, None, {}), others, candidate.override)
    )
    return anonymous if anonymous.matched else guess


def _is_same_side(one: TableGuess, other: TableGuess) -> bool:
    """Whether the same people answer in two tables, or the same people are ranked in them."""

    def ranked(guess: TableGuess) -> set[str]:
        cells = guess.sample.codes[guess.body.rows][:, guess.columns_with(*NAMES_IN_CELLS)]
        return set(loose_keys([*guess.in_header, *guess.sheet.distinct(cells)]))

    def mostly_alike(first: set[str], second: set[str]) -> bool:
        return 2 * len(first & second) > max(min(len(first), len(second)), 1)

    has_names = all(Role.WHO in guess.who_column.roles.values() for guess in (one, other))
    is_alike = has_names and mostly_alike(one.people.name_keys, other.people.name_keys)
    return is_alike or mostly_alike(ranked(one), ranked(other))
