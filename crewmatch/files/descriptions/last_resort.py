"""Where nothing fits: the likeliest description of each sheet, so that the check can say what is wrong with it."""

from collections.abc import Sequence

from crewmatch.files import labels
from crewmatch.files.description import IDENTITY, NAMES_IN_CELLS, Role
from crewmatch.files.descriptions import wording
from crewmatch.files.descriptions.axes import Axis, Candidate
from crewmatch.files.descriptions.crews import Crews
from crewmatch.files.descriptions.frame import Frame
from crewmatch.files.descriptions.guess import Guess
from crewmatch.files.descriptions.identity import searchable
from crewmatch.files.descriptions.one_table import guess_blindly
from crewmatch.files.mentions import Known, loose_keys
from crewmatch.model.rules import SIDES, Side, other_side


def beside_crews(candidate: Candidate, crews: Crews, expected: Side | None) -> tuple[Side, Guess]:
    """A sheet that does not fit the people who are known."""
    axis = _plain_axis(candidate, crews.words)
    sides = [side for side in SIDES if candidate.may_be(side)] or SIDES
    guesses = {side: _guess(candidate, axis, crews.known[other_side(side)]) for side in sides}

    def merit(side: Side) -> tuple[float, ...]:
        return (
            guesses[side].matched,
            crews.share(side, guesses[side].axis),
            guesses[side].agreement(side),
            side == expected,
        )

    side = max(reversed(sides), key=merit)
    return side, guesses[side]


def on_their_own(candidates: Sequence[Candidate], in_order: bool) -> list[tuple[Side, Guess]]:
    """Sheets of which no two name each other's people."""
    axes = [
        _plain_axis(each, searchable(other.words for other in candidates if other is not each)) for each in candidates
    ]
    guesses = [
        _guess(candidate, axis, Known.together([other.known for other in axes if other is not axis]))
        for candidate, axis in zip(candidates, axes, strict=True)
    ]
    with_first = [guess is guesses[0] or _is_same_side(guess, guesses[0]) for guess in guesses]

    def sides(first: Side) -> list[Side]:
        return [first if is_with else other_side(first) for is_with in with_first]

    def merit(first: Side) -> tuple[int, ...]:
        placed = list(zip(sides(first), guesses, strict=True))
        ranked = {
            side: max((len(guess.in_header) for whose, guess in placed if whose != side), default=0) for side in SIDES
        }
        count = {
            side: max(sum(len(guess.people) for whose, guess in placed if whose == side), ranked[side])
            for side in SIDES
        }
        return (
            sum(guess.body.frame.override.whose == side for side, guess in placed),
            sum(guess.agreement(side) for side, guess in placed),
            in_order and first == "chief",
            count["chief"] <= count["steward"],
        )

    said = (next((side for side in SIDES if each.override.whose == side), None) for each in candidates)
    return [(own or side, guess) for own, side, guess in zip(said, sides(max(SIDES, key=merit)), guesses, strict=True)]


def _plain_axis(candidate: Candidate, elsewhere: str) -> Axis:
    """The column that a person would take for the names, if there is one."""
    glance, said = candidate.glances[0], candidate.override.columns
    axes = [axis for axis in candidate.axes(elsewhere) if axis.glance is glance]

    def is_first_words(axis: Axis) -> bool:
        texts = glance.texts(axis.column or 0, most=10)
        is_words = 2 * sum(not text.isdigit() for text in texts[1:]) >= len(texts) - 1
        return axis.column in glance.columns[:2] and is_words and not any(map(wording.says_choice, texts[:1]))

    chosen = [axis for axis in axes if axis.column in said]
    headed = sorted((axis for axis in axes if axis.heading_row >= 0), key=lambda axis: -len(axis.roles))
    settled = {at: column.role for at, column in said.items() if column.role in IDENTITY}
    return next(iter([*chosen, *headed, *filter(is_first_words, axes)]), Axis(glance, None, settled))


def _guess(candidate: Candidate, axis: Axis, others: Known) -> Guess:
    guess = guess_blindly(Frame(axis, others, candidate.override))
    if guess.answers or candidate.override.columns or labels.heads_other_data(guess.heading):
        return guess
    # 'Who do you want?' is headed like a name column, but in a survey that asks no names it holds the answers.
    anonymous = guess_blindly(Frame(Axis(axis.glance, None, {}), others, candidate.override))
    return anonymous if anonymous.matched else guess


def _is_same_side(one: Guess, other: Guess) -> bool:
    """The same people answer in both, or the same are ranked."""

    def ranked(guess: Guess) -> set[str]:
        cells = guess.axis.glance.codes[guess.body.rows][:, guess.having(*NAMES_IN_CELLS)]
        return set(loose_keys([*guess.in_header, *guess.axis.sheet.distinct(cells)]))

    def mostly_alike(first: set[str], second: set[str]) -> bool:
        return 2 * len(first & second) > max(min(len(first), len(second)), 1)

    has_names = all(Role.WHO in guess.axis.roles.values() for guess in (one, other))
    is_alike = has_names and mostly_alike(one.people.name_keys, other.people.name_keys)
    return is_alike or mostly_alike(ranked(one), ranked(other))
