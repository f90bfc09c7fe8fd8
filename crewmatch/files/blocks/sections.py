"""Split a sheet whose headings say what the rows below them mean, such as 'Keep apart', into a sheet for each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import printed_lines
from crewmatch.files.blocks.cutting import filled_texts
from crewmatch.files.blocks.typed_lines import with_whole_lines
from crewmatch.files.cells.sheets import Sheet

_TITLES_WITHIN = 8  # filled rows, for titles that stand side by side
_MOST_ROWS = 2000  # of a sheet in sections. A longer one was not typed


@dataclass(frozen=True)
class SectionClues:
    """What the reader of a sheet in sections knows of one cell."""

    is_title: Callable[[str], object]  # it says what the rows below mean
    is_header: Callable[[str], object]
    names_someone: Callable[[str], object]
    needs_no_title: Callable[[str], object]  # it says what its own row means
    is_data: Callable[[str], object]  # although it is alone in its row, and names nobody


def split_into_sections(sheet: Sheet, clues: SectionClues) -> list[Sheet]:
    """Return the part under each title as a sheet of that title. A sheet with none is returned as it is."""
    if sheet.is_ours or len(sheet.codes) > _MOST_ROWS:
        return [sheet]
    if sheet.is_split_at_spaces and any(map(clues.is_title, (lines := with_whole_lines(sheet)).texts.all[1:])):
        sheet = lines
    return [part for half in _side_by_side(sheet, clues) for part in _one_above_another(half, clues)]


def _side_by_side(sheet: Sheet, clues: SectionClues) -> list[Sheet]:
    """Cut a sheet where a row has nothing but several titles, each over its own columns."""
    for row in sheet.top_rows(_TITLES_WITHIN):
        starts, texts = np.flatnonzero(sheet.codes[row]).tolist(), filled_texts(sheet, row)
        if texts[1:] and all(map(clues.is_title, texts)) and not sheet.codes[row:, : starts[0]].any():
            rows = range(row, len(sheet.codes))
            return [sheet.part(rows, range(*ends)) for ends in pairwise([*starts, sheet.codes.shape[1]])]
    return [sheet]


def _one_above_another(sheet: Sheet, clues: SectionClues) -> Iterator[Sheet]:
    """Yield the part under each title. A header above them all goes with each part that has none of its own."""
    height, width = sheet.codes.shape
    lines = [filled_texts(sheet, row) for row in range(height)]
    if not any(len(texts) == 1 and clues.is_title(texts[0]) for texts in lines):
        yield sheet
        return
    has_people = [any(map(clues.names_someone, texts)) for texts in lines]
    titles = _title_rows(lines, has_people, clues)
    first = min(titles, default=height)
    headers = [] if any(has_people[:first]) else [at for at in range(first) if any(map(clues.is_header, lines[at]))]
    has_rows_above = any(has_people[:first]) or any(
        texts[1:] or any(map(clues.is_data, texts)) for texts in lines[:first]
    )
    if has_rows_above and not headers:
        yield sheet.part(range(first), range(width))
    for start, stop in pairwise([*titles, height]):
        part = sheet.part(range(start, stop), range(width))
        codes = part.codes.copy()
        has_header = any(lines[at][1:] for at in range(start, has_people.index(True, start)))
        codes[0] = sheet.codes[headers[-1]] if headers and not has_header else 0
        yield replace(part, codes=codes, title=lines[start][0], title_in_file=sheet.title, corner=part.cell(0, 0))


def _title_rows(lines: list[list[str]], has_people: list[bool], clues: SectionClues) -> list[int]:
    """Return the row that starts each section.

    After the first, a heading that is not understood starts one too, or its rows would pass for those above.
    """
    titles: list[int] = []
    for above, row in pairwise([-1, *np.flatnonzero(has_people).tolist()]):
        alone = [at for at in range(above + 1, row) if len(lines[at]) == 1]
        found = [at for at in alone if clues.is_title(lines[at][0])]
        if titles and not found and not any(map(clues.needs_no_title, lines[row])):
            found = [at for at in alone if not _stays_in_section(lines[at][0], clues)]
        titles += found[-1:]
    return titles


def _stays_in_section(text: str, clues: SectionClues) -> bool:
    """Whether a line among a section's rows is only a fleet, a page number or the header of a single column."""
    is_group = printed_lines.is_heading(text) and not keywords.has_word_against(text) and len(text.split()) <= 2
    return is_group or printed_lines.is_page_line([text]) or bool(clues.is_header(text))
