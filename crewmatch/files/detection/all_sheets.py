"""Detect a layout for each sheet that holds answers.

People come from the staff list, or else from a form for both sides or two sheets that name each other's people.
Every other sheet is then tried against those people.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from crewmatch.files.blocks.answer_rows import footer_rows
from crewmatch.files.blocks.typed_lines import with_typed_lines_split, with_whole_names
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.detection.both_sides import BothSidesForm, detect_both_sides_form, detect_form_with_job_titles
from crewmatch.files.detection.candidates import CandidateSheet, mostly_same_people
from crewmatch.files.detection.colleague_columns import with_colleague_columns
from crewmatch.files.detection.column_roles import guess_with_near_spellings
from crewmatch.files.detection.fallback import fallback_with_known_sides, fallback_with_nobody_known
from crewmatch.files.detection.form_options import with_dashes_for_bars, without_option_numbers
from crewmatch.files.detection.known_sides import KnownSides, fit_to_known_sides
from crewmatch.files.detection.sheet_pairing import ABOUT_AS_GOOD, best_pairing
from crewmatch.files.detection.sheet_priority import is_roster_or_archive, sheet_priority
from crewmatch.files.detection.table_guess import TableGuess
from crewmatch.files.findings import Corrections, Findings, Fix
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import Layout, LayoutOverride, Role
from crewmatch.files.spelling import in_plain_digits
from crewmatch.languages import tr, tr_side
from crewmatch.model.depot import MOST_PAIRS, check_head_count
from crewmatch.model.rules import SIDES, Side, other_side

# With a file for each person, each round finds those who name someone from the last.
_MOST_ROUNDS = 8
_MOST_FOOTERS = 20
_TEXTS_COMPARED = 3000  # of each sheet, which is more than anybody types
_MOSTLY_KNOWN = 0.5  # of those who answer in a further sheet


@dataclass
class _Detected:
    """The sheets detected or skipped so far, by name."""

    tables: dict[str, tuple[Side, TableGuess]] = field(default_factory=dict)
    forms: dict[str, BothSidesForm] = field(default_factory=dict)
    skipped: set[str] = field(default_factory=set)

    @property
    def guesses(self) -> list[tuple[Side, TableGuess]]:
        """Each table's side and guess, counting a form for both sides as two."""
        return [*self.tables.values(), *(half for form in self.forms.values() for half in form.halves.items())]

    def is_undecided(self, candidate: CandidateSheet) -> bool:
        """Whether a sheet has been neither detected nor skipped yet."""
        return all(candidate.sheet.name not in each for each in (self.tables, self.forms, self.skipped))

    def add(self, side: Side, guess: TableGuess) -> None:
        self.tables[guess.sheet.name] = side, guess


def detect_layouts(
    sheets: Sequence[Sheet],
    in_order: bool,
    staff: Mapping[Side, KnownPeople] | None,
    corrections: Corrections,
    findings: Findings,
) -> list[Layout]:
    """Return a layout for each sheet that holds answers, leaving out the other sheets.

    `in_order` says that the first file is meant to be the chiefs'.
    """
    listed = [name for known in (staff or {}).values() for name in known.names]
    # Only the people who are named elsewhere tell 'Ann - Cy, Di' from a name with its base, or a name from its words.
    elsewhere = {*listed, *(text for sheet in sheets for text in sheet.texts.all[:_TEXTS_COMPARED])}
    sheets = [with_typed_lines_split(each, elsewhere=elsewhere) for each in sheets]
    sheets = [with_whole_names(each, [other for other in sheets if other is not each], listed) for each in sheets]
    sheets = [_with_plain_numbers(sheet, set(listed)) for sheet in sheets]
    sheets = [without_option_numbers(with_dashes_for_bars(sheet, sheets, listed)) for sheet in sheets]
    candidates = [CandidateSheet(sheet, corrections.table(sheet.name).within(sheet)) for sheet in sheets]
    candidates = [each for each in candidates if each.override.whose != "nobody"]
    expected = dict(zip(dict.fromkeys(sheet.file for sheet in sheets), SIDES, strict=False)) if in_order else {}
    found = _Detected() if staff else _detect_first_tables(candidates, in_order, corrections)
    _refuse_too_many(found)
    if staff or found.guesses:
        known_sides = _add_fitting_sheets(
            found, candidates, KnownSides(staff) if staff else None, expected, corrections, findings
        )
        for each in _unread_but_wanted(found, candidates):
            found.add(*fallback_with_known_sides(each, known_sides, expected.get(each.sheet.file)))
        if not staff:
            _guess_again_with_everyone(found, known_sides)
            _swap_sides_if_reversed(found, in_order)
    else:
        for side, guess in (
            fallback_with_nobody_known(_fallback_sheets(found, candidates), in_order) if candidates else ()
        ):
            found.add(side, guess)
    return _final_layouts(found, candidates, staff)


def _with_plain_numbers(sheet: Sheet, listed: set[str]) -> Sheet:
    """Return the sheet with 2006 for 2.006E+03, unless someone on the staff list has that very text as their name."""
    if "+" not in "".join(sheet.texts.all):
        return sheet
    return sheet.rewritten(lambda text: text if text in listed else in_plain_digits(text))


def _detect_first_tables(candidates: list[CandidateSheet], in_order: bool, corrections: Corrections) -> _Detected:
    """With no staff list, find a form for both sides, or two sheets that name each other's people."""
    found = _Detected()
    for each in candidates:
        if form := detect_both_sides_form(each, None):
            found.forms[each.sheet.name] = form
            return found
    for side, guess in zip(SIDES, best_pairing(candidates, in_order, corrections.values) or (), strict=False):
        found.add(side, guess)
    for each in candidates:
        if not found.guesses and (form := detect_form_with_job_titles(each)):
            found.forms[each.sheet.name] = form
    return found


def _refuse_too_many(found: _Detected) -> None:
    """Raise early if the tables plainly hold too many people.

    Near the limit, footers may tip the count, so that case is left until they are known.
    """
    counts = [len(guess.people) for _, guess in found.guesses]
    if counts and min(counts) > _MOST_FOOTERS and math.prod(count - _MOST_FOOTERS for count in counts) > MOST_PAIRS:
        check_head_count(*counts)


def _add_fitting_sheets(
    found: _Detected,
    candidates: list[CandidateSheet],
    staff: KnownSides | None,
    expected: Mapping[str, Side],
    corrections: Corrections,
    findings: Findings,
) -> KnownSides:
    """Add the sheets that fit the people known so far. Returns those people."""
    for _ in range(_MOST_ROUNDS):
        known_sides, before = staff or KnownSides.answering(found.guesses), len(found.guesses)
        fitting = []
        for each in filter(found.is_undecided, candidates):
            if form := detect_both_sides_form(each, known_sides):
                found.forms[each.sheet.name] = form
            elif fit := fit_to_known_sides(each, known_sides, expected.get(each.sheet.file), corrections.values):
                fitting.append(fit)
        for side, guess in sorted(fitting, key=lambda fit: (_priority_among_sheets(fit[1]), fit[1].fit), reverse=True):
            if _adds_answers(found, side, guess, known_sides, findings):
                found.add(side, guess)
            else:
                found.skipped.add(guess.sheet.name)
        if staff or len(found.guesses) == before:
            return known_sides
    return KnownSides.answering(found.guesses)


def _priority_among_sheets(guess: TableGuess) -> tuple[bool, ...]:
    """Return the sort key that puts first the sheets likeliest to hold wishes."""
    return *sheet_priority(guess), guess.rank_likeness.starts_at_one


def _adds_answers(found: _Detected, side: Side, guess: TableGuess, known_sides: KnownSides, findings: Findings) -> bool:
    """Whether to read a further sheet. Reports a problem if it rivals one that is read already.

    A file that was given is meant to be read. A workbook's other sheets may be last year's, or a roster.
    """
    sheet = guess.sheet
    same_file = [each for whose, each in found.guesses if whose == side and each.sheet.file == sheet.file]
    if not same_file or guess.override.whose:
        return True
    if guess.answers and len(guess.columns_with(Role.NEVER)) == len(guess.answers):
        return False  # objections, which are asked about as rules
    rival = next((each for each in same_file if mostly_same_people(each.who_column, guess.who_column)), None)
    if rival is None:
        if is_roster_or_archive(guess):
            return False
        is_headed_alike = any(_is_headed_alike(each, guess) for each in same_file)
        return known_sides.share(side, guess.who_column) >= _MOSTLY_KNOWN or is_headed_alike
    # A sheet with few answers so far is no less likely to be the one that is meant.
    is_a_table = bool(guess.matched) and guess.known_share * guess.consistency >= ABOUT_AS_GOOD * rival.known_share
    fits = is_a_table or guess.fit >= ABOUT_AS_GOOD * rival.fit
    if (fits and _priority_among_sheets(guess) >= _priority_among_sheets(rival)) or sheet_priority(
        guess
    ) > sheet_priority(rival):
        both = rival.sheet, sheet
        fixes = [
            Fix(tr("Use {sheet}", sheet=kept.title), Corrections(tables={dropped.name: LayoutOverride(whose="nobody")}))
            for kept, dropped in (both, both[::-1])
        ]
        message = tr_side(
            side,
            "More than one sheet could be the chiefs' table: {first}; {second}.",
            "More than one sheet could be the stewards' table: {first}; {second}.",
            first=both[0].shown_name,
            second=both[1].shown_name,
        )
        findings.add_problem(message, fixes, tr("Hide or delete the extra one."), sheets=both)
    return False


def _is_headed_alike(one: TableGuess, other: TableGuess) -> bool:
    """Whether two tables have the same headers, apart from any further choices that one of them has."""
    shorter, longer = sorted((list(filter(None, each.body.labels)) for each in (one, other)), key=len)
    return one.body.labels == other.body.labels or (len(shorter) > 1 and shorter == longer[: len(shorter)])


def _unread_but_wanted(found: _Detected, candidates: list[CandidateSheet]) -> list[CandidateSheet]:
    """Return the unread sheets that the manager wants read, and the largest of each file with none read."""
    read = {guess.sheet.file for _, guess in found.guesses}
    unread = sorted((each for each in candidates if found.is_undecided(each)), key=lambda each: each.size)
    largest = {each.sheet.file: each for each in unread if each.sheet.file not in read}
    return [each for each in candidates if each in unread and (each.override.whose or each in largest.values())]


def _fallback_sheets(found: _Detected, candidates: list[CandidateSheet]) -> list[CandidateSheet]:
    """Pick the sheets to read when none fits: one from each file, or a single workbook's two largest."""
    chosen = _unread_but_wanted(found, candidates)
    spare = sorted((each for each in candidates if each not in chosen), key=lambda each: -each.size)
    chosen += spare[: max(2 - len(chosen), 0)]
    return [each for each in candidates if each in chosen]


def _guess_again_with_everyone(found: _Detected, known_sides: KnownSides) -> None:
    """Guess each table again, now that all of the other side is known.

    A first guess knew only some people, and perhaps the other table's titles and header as well.
    """
    for name, (side, guess) in found.tables.items():
        context, others = guess.context, known_sides.known[other_side(side)]
        if context.others is not others and context.others.keys != others.keys:
            again = guess_with_near_spellings(replace(context, others=others))
            found.tables[name] = side, again if again.matched else guess


def _swap_sides_if_reversed(found: _Detected, in_order: bool) -> None:
    """Swap the sides of all tables if their wording, or else the head counts, say so.

    Two of many files are too few to count heads by.
    """
    placed = found.guesses
    if in_order or len(placed) <= 2 or found.forms or any(guess.override.whose for _, guess in placed):
        return
    known = KnownSides.answering(placed).known
    wording_agreement = sum(guess.wording_agreement(side) for side, guess in placed)
    count = {
        side: max(len(known[side]), *(len(guess.in_header) for whose, guess in placed if whose != side))
        for side in SIDES
    }
    if wording_agreement < 0 or (wording_agreement == 0 and count["chief"] > count["steward"]):
        found.tables = {name: (other_side(side), guess) for name, (side, guess) in found.tables.items()}


def _final_layouts(
    found: _Detected, candidates: list[CandidateSheet], staff: Mapping[Side, KnownPeople] | None
) -> list[Layout]:
    """Turn the detected tables into layouts, in the order of the sheets, with their footers marked."""
    ranked = KnownPeople([name for _, guess in found.guesses for name in set(guess.known_names)])
    settled = KnownPeople([column.person for each in candidates for column in each.override.columns.values()])
    people = KnownPeople.union([ranked, settled, *(staff or {}).values()])
    answering = KnownSides.answering(found.guesses).known
    stewards, chiefs = ((staff or answering)[side] for side in ("steward", "chief"))
    detected = []
    for each in candidates:
        name, said = each.sheet.name, each.override
        if name in found.forms:
            layout = found.forms[name].layout
        elif name in found.tables:
            side, guess = found.tables[name]
            asks_role = any(column.role is Role.SIDE for column in said.columns.values()) and not said.whose
            layout = replace(guess.to_layout("both" if said.whose == "both" or asks_role else side), sides=said.sides)
        else:
            continue
        layout = with_colleague_columns(layout, stewards, chiefs)
        detected.append(replace(layout, footers=tuple(sorted({*footer_rows(layout, people), *said.left_out}))))
    return detected
