"""Tell which rows of a table of answers are nobody's: signatures, totals, examples, headings and notes.

Most are known from the sheet alone, and are cleared before detection. `footer_rows` judges the rest once the table's
layout is known, as only the depot's people tell those from answers.
"""

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cutting import Block, filled_texts
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.known_people import KnownPeople
from crewmatch.files.layout import Layout, Role
from crewmatch.model.arrays import Floats, Mask
from crewmatch.model.names import LONGEST_NAME, key

ROWS_COMPARED = 200  # from the top of a block, which is enough to tell who answers in it
_MOST_LONE_ROWS = 2000  # more rows of one cell than this are people who did not answer
_BLANK = "___"  # to be filled in by hand
_LONGEST_SIGNATURE = 8  # cells
# In a longer table only the ends are looked at. The check still asks about any that stand in between.
_EXAMINED = 2500
_MOST_TALLIES = 5  # rows under a grid
_MOST_COUNTED = 50  # columns
_FEWEST_COUNTED = 3  # rows and columns. With fewer, somebody's ties match a tally by chance


def signature_rows(sheet: Sheet) -> list[int]:
    """Return the lines such as 'Prepared by: … Date: …', which would pass for a header or an answer."""

    def is_signature(cells: list[str]) -> bool:
        is_wording = any(keywords.mentions_ranks(text) or keywords.mentions_choice(text) for text in cells)
        is_labelled = len(cells) <= min(2 * sum(map(printed_lines.has_colon, cells)), _LONGEST_SIGNATURE)
        is_signed = is_labelled and printed_lines.is_signature(cells) and not is_wording
        is_aside = len(cells) > 1 and (
            is_signed or printed_lines.is_key(cells) or all(text.endswith(_BLANK) for text in cells)
        )
        return is_aside or (printed_lines.is_page_line(cells) and not is_wording)

    is_label = sheet.where_text(
        lambda text: _BLANK in text or printed_lines.is_label(text) or ("=" in text and printed_lines.is_key([text]))
    )
    rows = np.flatnonzero(is_label.any(axis=1))[:_MOST_LONE_ROWS].tolist()
    return [row for row in rows if is_signature(filled_texts(sheet, row))]


def totals_and_headings(block: Block) -> list[int]:
    """Return the rows under a block's header that are totals, examples or headings, whoever works here."""
    return sorted({*_total_rows(block), *_section_rows(block)})


def _total_rows(block: Block) -> list[int]:
    """Return the rows of totals and examples that cannot be anybody's, as their label is no name.

    A bare word such as 'Total' among the names is left to `footer_rows`, as someone may be called so.
    """
    sheet, start, names = block.sheet, (block.header or 0) + 1, block.name_column or 0
    codes, texts = sheet.codes[start:, : names + 1], sheet.texts.all
    labels = {code: texts[code] for code in np.unique(codes).tolist() if code}
    totals = {code: text for code, text in labels.items() if printed_lines.is_total([text])}
    # 'First choices' may as well head a row of names.
    totals = {code: text for code, text in totals.items() if not keywords.mentions_choice(text)}
    examples = [code for code in np.unique(codes[:, :names]).tolist() if keywords.is_example(texts[code])]
    phrases = [
        code
        for code, text in totals.items()
        if any(map(str.isdigit, text)) or (" " in text and printed_lines.is_tally(text))
    ]
    is_total = np.isin(codes[:, :names], [*totals, *examples]).any(axis=1) | np.isin(codes[:, names], phrases)
    rows: list[int] = (start + np.flatnonzero(is_total)).tolist()
    return rows


def _section_rows(block: Block) -> list[int]:
    """Return the rows that only name a fleet or a team, unless those who answer go by such names."""
    sheet, header, lone = block.sheet, block.header, lone_cells(block.sheet)
    if header is None:
        return []
    titles = {text for row, text in lone.items() if row < header}
    below = {row: text for row, text in lone.items() if row > header}
    merged = [row for row in below if sheet.is_merged_across(row, int(sheet.codes[row].argmax()))]
    named = [row for row, text in below.items() if printed_lines.is_heading(text) or text in titles]
    is_sure = len(named) > 1 or bool(titles) or any(keywords.side_heading(below[row]) for row in named)
    is_nobody = set(filter(printed_lines.is_heading, who_answers(block))) <= set(map(key, below.values()))
    return merged + named if is_sure and is_nobody else merged


def who_answers(block: Block) -> list[str]:
    """Return the first names in a block's column of names. Small numbers say nothing, as both sides may have them."""
    start = 0 if block.header is None else block.header + 1
    texts = block.sheet.distinct(block.sheet.codes[start : start + ROWS_COMPARED, block.name_column or 0])
    return [key(text[:200]) for text in texts if not (text.isdigit() and len(text) < 3)]


def lone_cells(sheet: Sheet) -> dict[int, str]:
    """Return the text of each row that has only one filled cell."""
    rows = np.flatnonzero(np.count_nonzero(sheet.codes, axis=1) == 1).tolist()
    return {row: filled_texts(sheet, row)[0] for row in rows} if len(rows) <= _MOST_LONE_ROWS else {}


def footer_rows(layout: Layout, ranked: KnownPeople) -> tuple[int, ...]:
    """Return the rows of a table that are totals, examples or other text rather than people.

    `ranked` holds those whom the other side names, who are people whatever they are called.
    """
    sheet, rows = layout.sheet, layout.rows
    if not layout.identity_columns or not len(rows):
        return ()
    ends = rows if len(rows) <= _EXAMINED else np.append(rows[:20], rows[-20:])
    is_alone = np.count_nonzero(sheet.codes[ends], axis=1) == 1
    is_double_spaced = np.count_nonzero(np.diff(rows) > 1) > 2
    counted = [] if layout.columns_with(Role.TIME) else layout.columns_with(Role.RANK_FOR)[:_MOST_COUNTED]
    tallies = set(rows[mark_tallies(layout.values[sheet.codes[:, counted][rows]])].tolist())

    # With no header, titles end at the last empty row above the first answer.
    top = rows[: 2 if is_alone.all() else int(is_alone.argmin()) + 1]
    last_gap_above = top[1:][np.diff(top) > 1].max(initial=0)

    def is_set_apart(row: int) -> bool:
        is_last = row > rows[0] and row >= rows[-2:][0] and not sheet.codes[row - 1].any()
        is_title = not layout.header and row < last_gap_above
        return (is_last or is_title) and not is_double_spaced

    def is_footer(row: int, alone: bool) -> bool:
        # A footer starts at the left, even if that is the column of staff numbers.
        name = sheet.text(row, int(sheet.codes[row].argmax()) if alone else layout.name_column)[:LONGEST_NAME]
        if not name:
            texts = [text for text in filled_texts(sheet, row) if not text.isdigit()]
            is_tally = row in tallies or any(map(printed_lines.is_tally, texts))
            return is_tally and not any(text in ranked for text in texts if not printed_lines.is_tally(text))
        is_wording = "@" not in name and (
            keywords.is_not_a_person(name) or printed_lines.is_tally(name) or keywords.is_example(name)
        )
        is_aside = alone and (keywords.is_sentence(name) or printed_lines.is_date_line(name) or is_set_apart(row))
        return (is_wording or is_aside or row in tallies) and name not in ranked

    return tuple(row for row, alone in zip(ends.tolist(), is_alone.tolist(), strict=True) if is_footer(row, alone))


def is_plainly_a_footer(sheet: Sheet, row: int, column: int) -> bool:
    """Whether one of a column's last cells is a total, or a sentence that stands alone below an empty row."""
    text = sheet.text(row, column)[:LONGEST_NAME]
    is_set_apart = np.count_nonzero(sheet.codes[row]) == 1 and not sheet.codes[row - 1].any()
    return printed_lines.is_tally(text) or bool(is_set_apart and keywords.is_sentence(text))


def mark_tallies(values: Floats) -> Mask:
    """Mark a grid's last rows whose numbers count, add or average those above them, whatever their label."""
    is_tally, values = np.zeros(len(values), dtype=bool), values[:, :_MOST_COUNTED]
    values = np.where(np.isfinite(values), values, 0)
    for start in range(max(len(values) - _MOST_TALLIES, _FEWEST_COUNTED), len(values)):
        if values.shape[1] >= _FEWEST_COUNTED and _is_tally(values[start], values[:start]):
            is_tally[start:] = [_is_tally(row, values[:start]) for row in values[start:]]
            break
    return is_tally


def _is_tally(row: Floats, above: Floats) -> bool:
    """Whether a row's numbers are a tally of those above, and are neither a ranking, ticks nor anyone's answer."""
    given, counts = row[row != 0], np.count_nonzero(above, axis=0)
    is_ranking = np.array_equal(np.sort(given), np.arange(1, len(given) + 1))
    if is_ranking or (given == 1).all() or (above == row).all(axis=1).any():
        return False
    tallies = [counts, above.sum(axis=0), *((above == place).sum(axis=0) for place in (1, 2, 3))]
    if (row % 1).any():
        tallies.append(above.sum(axis=0) / np.maximum(counts, 1))
    return any(np.allclose(row, each, rtol=0, atol=0.051) for each in tallies)  # an average is rounded
