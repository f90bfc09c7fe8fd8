"""A description for each sheet that holds preferences.

People come from the staff list, or else from a form for both sides or two sheets that name each other's people.
Every other sheet is then tried against those people.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.description import Description, Override, Role
from crewmatch.files.descriptions.axes import Candidate, overlap
from crewmatch.files.descriptions.both_sides import Form, as_form_with_job_titles, as_one_form
from crewmatch.files.descriptions.crews import Crews, against_crews
from crewmatch.files.descriptions.footers import footers
from crewmatch.files.descriptions.guess import Guess
from crewmatch.files.descriptions.last_resort import beside_crews, on_their_own
from crewmatch.files.descriptions.one_table import guess_forgivingly
from crewmatch.files.descriptions.pairing import ABOUT_AS_GOOD, best_pairing
from crewmatch.files.descriptions.standing import is_beside_the_point, standing
from crewmatch.files.findings import Corrections, Findings
from crewmatch.files.mentions import Known
from crewmatch.model.depot import MOST_PAIRS, check_head_count
from crewmatch.model.rules import SIDES, Side, other_side

# With a file for each person, each round finds those who name someone from the last.
_MOST_ROUNDS = 8
_MOST_FOOTERS = 20
_MOSTLY_KNOWN = 0.5  # of those who answer in a further sheet


@dataclass
class _Found:
    """By the sheet's name."""

    tables: dict[str, tuple[Side, Guess]] = field(default_factory=dict)
    forms: dict[str, Form] = field(default_factory=dict)
    passed_over: set[str] = field(default_factory=set)

    @property
    def guesses(self) -> list[tuple[Side, Guess]]:
        return [*self.tables.values(), *(half for form in self.forms.values() for half in form.halves.items())]

    def lacks(self, candidate: Candidate) -> bool:
        return all(candidate.sheet.name not in each for each in (self.tables, self.forms, self.passed_over))

    def add(self, side: Side, guess: Guess) -> None:
        self.tables[guess.axis.sheet.name] = side, guess


def describe_sheets(
    sheets: Sequence[Sheet],
    in_order: bool,
    staff: Mapping[Side, Known] | None,
    corrections: Corrections,
    findings: Findings,
) -> list[Description]:
    """`in_order` says that the first file is meant to be the chiefs'. Sheets that hold something else are left out."""
    candidates = [Candidate(sheet, corrections.table(sheet.name).within(sheet)) for sheet in sheets]
    candidates = [each for each in candidates if each.override.whose != "nobody"]
    expected = dict(zip(dict.fromkeys(sheet.file for sheet in sheets), SIDES, strict=False)) if in_order else {}
    found = _Found() if staff else _start(candidates, in_order, corrections)
    _refuse_too_many(found)
    if staff or found.guesses:
        crews = _grow(found, candidates, Crews(staff) if staff else None, expected, corrections, findings)
        for each in _left_over(found, candidates):
            found.add(*beside_crews(each, crews, expected.get(each.sheet.file)))
        if not staff:
            _look_again(found, crews)
            _put_sides_right(found, in_order)
    else:
        for side, guess in on_their_own(_likeliest(found, candidates), in_order) if candidates else ():
            found.add(side, guess)
    return _descriptions(found, candidates, staff)


def _start(candidates: list[Candidate], in_order: bool, corrections: Corrections) -> _Found:
    found = _Found()
    for each in candidates:
        if form := as_one_form(each, None):
            found.forms[each.sheet.name] = form
            return found
    for side, guess in zip(SIDES, best_pairing(candidates, in_order, corrections.values) or (), strict=False):
        found.add(side, guess)
    for each in candidates:
        if not found.guesses and (form := as_form_with_job_titles(each)):
            found.forms[each.sheet.name] = form
    return found


def _refuse_too_many(found: _Found) -> None:
    """Before any work for each person. Near a limit, footers may tip it, so that is left until they are known."""
    counts = [len(guess.people) for _, guess in found.guesses]
    if counts and min(counts) > _MOST_FOOTERS and math.prod(count - _MOST_FOOTERS for count in counts) > MOST_PAIRS:
        check_head_count(*counts)


def _grow(
    found: _Found,
    candidates: list[Candidate],
    staff: Crews | None,
    expected: Mapping[str, Side],
    corrections: Corrections,
    findings: Findings,
) -> Crews:
    """Add the sheets that fit the people known so far. Returns those people."""
    for _ in range(_MOST_ROUNDS):
        crews, before = staff or Crews.answering(found.guesses), len(found.guesses)
        fitting = []
        for each in filter(found.lacks, candidates):
            if form := as_one_form(each, crews):
                found.forms[each.sheet.name] = form
            elif fit := against_crews(each, crews, expected.get(each.sheet.file), corrections.values):
                fitting.append(fit)
        for side, guess in sorted(fitting, key=lambda fit: (_merit(fit[1]), fit[1].fit), reverse=True):
            if _adds_answers(found, side, guess, crews, findings):
                found.add(side, guess)
            else:
                found.passed_over.add(guess.axis.sheet.name)
        if staff or len(found.guesses) == before:
            return crews
    return Crews.answering(found.guesses)


def _merit(guess: Guess) -> tuple[bool, ...]:
    return *standing(guess), guess.likeness_to_ranks[0]


def _adds_answers(found: _Found, side: Side, guess: Guess, crews: Crews, findings: Findings) -> bool:
    """A file that was given is meant to be read. A workbook's other sheets may be last year's, or a roster."""
    sheet = guess.axis.sheet
    fellows = [each for whose, each in found.guesses if whose == side and each.axis.sheet.file == sheet.file]
    if not fellows or guess.body.frame.override.whose:
        return True
    rival = next((each for each in fellows if overlap(each.axis, guess.axis)), None)
    if rival is None:
        if is_beside_the_point(guess):
            return False
        is_headed_alike = any(each.body.labels == guess.body.labels for each in fellows)
        return crews.share(side, guess.axis) >= _MOSTLY_KNOWN or is_headed_alike
    # A sheet with few answers so far is no less likely to be the one that is meant.
    is_a_table = bool(guess.matched) and guess.known_share * guess.tidiness >= ABOUT_AS_GOOD * rival.known_share
    fits = is_a_table or guess.fit >= ABOUT_AS_GOOD * rival.fit
    if (fits and _merit(guess) >= _merit(rival)) or standing(guess) > standing(rival):
        both = rival.axis.sheet, sheet
        fixes = {
            f"Use {kept.title}": Corrections(tables={dropped.name: Override(whose="nobody")})
            for kept, dropped in (both, both[::-1])
        }
        message = f"More than one sheet could be the {side}s' table: {both[0].name}; {both[1].name}."
        findings.problem(message, fixes, "Hide or delete the extra one.")
    return False


def _left_over(found: _Found, candidates: list[Candidate]) -> list[Candidate]:
    """Sheets that the manager wants read, and the largest sheet of each file of which nothing was."""
    read = {guess.axis.sheet.file for _, guess in found.guesses}
    unread = sorted((each for each in candidates if found.lacks(each)), key=lambda each: each.size)
    largest = {each.sheet.file: each for each in unread if each.sheet.file not in read}
    return [each for each in candidates if each in unread and (each.override.whose or each in largest.values())]


def _likeliest(found: _Found, candidates: list[Candidate]) -> list[Candidate]:
    """With nothing to go by: a sheet from each file, and of a single workbook the two largest."""
    chosen = _left_over(found, candidates)
    spare = sorted((each for each in candidates if each not in chosen), key=lambda each: -each.size)
    chosen += spare[: max(2 - len(chosen), 0)]
    return [each for each in candidates if each in chosen]


def _look_again(found: _Found, crews: Crews) -> None:
    """A first guess knew only some people, and perhaps the other table's titles and header as well."""
    for name, (side, guess) in found.tables.items():
        frame, others = guess.body.frame, crews.known[other_side(side)]
        if frame.others is not others and frame.others.keys != others.keys:
            again = guess_forgivingly(replace(frame, others=others))
            found.tables[name] = side, again if again.matched else guess


def _put_sides_right(found: _Found, in_order: bool) -> None:
    """Two of many files are too few to count heads by."""
    placed = found.guesses
    if in_order or len(placed) <= 2 or found.forms or any(guess.body.frame.override.whose for _, guess in placed):
        return
    known = Crews.answering(placed).known
    agreement = sum(guess.agreement(side) for side, guess in placed)
    count = {
        side: max(len(known[side]), *(len(guess.in_header) for whose, guess in placed if whose != side))
        for side in SIDES
    }
    if agreement < 0 or (agreement == 0 and count["chief"] > count["steward"]):
        found.tables = {name: (other_side(side), guess) for name, (side, guess) in found.tables.items()}


def _descriptions(found: _Found, candidates: list[Candidate], staff: Mapping[Side, Known] | None) -> list[Description]:
    ranked = Known([name for _, guess in found.guesses for name in set(guess.known_names)])
    settled = Known([column.person for each in candidates for column in each.override.columns.values()])
    people = Known.together([ranked, settled, *(staff or {}).values()])
    described = []
    for each in candidates:
        name, said = each.sheet.name, each.override
        if name in found.forms:
            description = found.forms[name].description
        elif name in found.tables:
            side, guess = found.tables[name]
            asks_role = any(column.role is Role.SIDE for column in said.columns.values()) and not said.whose
            description = replace(
                guess.description("both" if said.whose == "both" or asks_role else side), sides=said.sides
            )
        else:
            continue
        described.append(replace(description, footers=tuple(sorted({*footers(description, people), *said.left_out}))))
    return described
