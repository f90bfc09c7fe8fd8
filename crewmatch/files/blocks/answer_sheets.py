"""Make a sheet of each table of answers that shares one with others, and clear the lines that printing adds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, starmap

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.blocks import answer_rows, printed_lines
from crewmatch.files.blocks.answer_rows import ROWS_COMPARED
from crewmatch.files.blocks.cutting import Block, SideWords, cut_into_blocks, filled_texts, with_headings_joined
from crewmatch.files.blocks.headers import header_around
from crewmatch.files.blocks.typed_lines import with_typed_lines_split
from crewmatch.files.cells.sheets import Sheet, Texts
from crewmatch.files.findings import quoted
from crewmatch.files.layout import join_header
from crewmatch.languages import tr
from crewmatch.model.names import key


def answer_sheets(sheet: Sheet, notes: list[str]) -> list[Sheet]:
    """Return the sheet itself, or a sheet for each table on it. Adds a note on each line that is cleared."""
    # In a survey, 'as above' is the person's own answer before, so only the marks stand for the row above.
    sheet = printed_lines.with_dittos_filled(sheet, printed_lines.DITTO_MARKS)
    sheet = with_typed_lines_split(_cleared(sheet, answer_rows.signature_rows(sheet), notes))
    sheet = with_headings_joined(sheet)
    blocks = _rejoined(sheet, cut_into_blocks(sheet, SideWords.TABLES, lambda _: False))
    tables = [part for block in blocks for part in _split_at_side_headings(block)]
    found = [_cleared(_with_merges_filled(each), answer_rows.totals_and_headings(each), notes) for each in tables]
    return found if len(found) == 1 else [_as_own_sheet(*each, sheet.title) for each in zip(found, tables, strict=True)]


def _cleared(sheet: Sheet, rows: Sequence[int], notes: list[str]) -> Sheet:
    """Return a sheet with these rows empty, and note each. Their words are kept, as they may explain the answers."""
    if not rows:
        return sheet
    codes, cleared = sheet.codes.copy(), dict(sheet.cleared)
    for row in rows:
        texts = filled_texts(sheet, row)
        where = sheet.where(row, int(np.argmax(sheet.codes[row] > 0)))
        notes.append(tr("{where}: {text} was not read as a person.", where=where, text=quoted(texts[0])))
        codes[row], cleared[sheet.place(row, 0)[0]] = 0, "; ".join(texts)
    return replace(sheet, codes=codes, cleared=cleared)


def _rejoined(sheet: Sheet, blocks: Sequence[Block]) -> list[Block]:
    """Join again the blocks that are only pages of one table, or only groups of its columns."""
    tables: list[Block] = []
    for _, found in groupby(blocks, lambda block: block.sheet.origin[0]):
        band = list(found)
        is_even = len({(len(block.sheet.codes), block.header) for block in band}) == 1
        if len(band) > 1 and is_even and not all(map(_has_columns_of_answers, band)) and not _stands_apart(band[0]):
            band = [replace(band[0], sheet=_spanning(sheet, band[0], band[-1]))]
        for block in band:
            if tables and _is_next_page(tables[-1], block):
                above = tables.pop()
                joined = _spanning(sheet, above, block)
                header = above.header if above.header is not None else len(above.sheet.codes) + (block.header or 0)
                tables.append(
                    Block(joined, header, above.name_column if above.header is not None else block.name_column)
                )
            else:
                tables.append(block)
    return tables


def _spanning(sheet: Sheet, first: Block, last: Block) -> Sheet:
    """Cut out the part of a sheet from one block's top left corner to another's bottom right."""
    (top, left), (bottom, right) = first.sheet.origin, last.sheet.place(*last.sheet.codes.shape)
    return sheet.part(range(top, bottom), range(left, right))


def _has_columns_of_answers(block: Block) -> bool:
    """Whether one of the blocks side by side could be a table of answers, and not just some facts about a person."""
    sheet = block.sheet
    header = header_around(sheet, block.header or 0, block.name_column, lambda _: False)
    labels = join_header(sheet, header)
    columns = [
        at
        for at, text in enumerate(labels)
        if text and at != block.name_column and not (keywords.heads_other_data(text) or keywords.is_name_header(text))
    ]
    texts = sheet.distinct(sheet.codes[header.stop : header.stop + ROWS_COMPARED, columns])
    is_list = any(keywords.mentions_ranks(labels[at]) for at in columns) and not all(map(str.isdigit, texts))
    return len(columns) > 1 or is_list


def _stands_apart(block: Block) -> bool:
    """Whether a block is a whole table of choices with an empty column after it, as before a count of the votes."""
    header = block.sheet.row(block.header or 0)
    return not block.sheet.codes[block.header :, -1].any() and any(map(keywords.mentions_choice, header))


def _is_next_page(above: Block, block: Block) -> bool:
    """Whether a block goes on with the table right above it: the same side answers in it, under the same header."""
    (top, left), (height, width) = above.sheet.origin, above.sheet.codes.shape
    if block.sheet.origin != (top + height, left) or block.sheet.codes.shape[1] != width:
        return False
    if len({keywords.side_answering(_side_title(each)) for each in (above, block)} - {None}) > 1:
        return False
    if _names_those_in(block, above) and not _names_those_in(above, above):
        return False
    if (
        above.header is None
        or block.header is None
        or not (answer_rows.who_answers(above) and answer_rows.who_answers(block))
    ):
        return True
    own, theirs = (list(map(key, each.sheet.row(each.header or 0))) for each in (above, block))
    pairs = [pair for at, pair in enumerate(zip(own, theirs, strict=True)) if at != block.name_column]
    # With no title and no header word after it, the row is the answer of somebody called Steward.
    is_header = block.header or any(
        keywords.mentions_choice(text) or (text in own and not text.isdigit()) for _, text in pairs if text
    )
    differing = [(one, other) for one, other in pairs if one and other and one != other]
    return not (is_header and differing) or (not block.header and all(starmap(_head_the_same, differing)))


def _head_the_same(one: str, other: str) -> bool:
    """Whether two pages' headers of a column mean the same, as '1st choice' and 'First choice' do."""
    if keywords.heads_other_data(one) and keywords.heads_other_data(other):
        return True
    is_wish = all(keywords.mentions_choice(text) and not keywords.has_word_against(text) for text in (one, other))
    return is_wish and keywords.choice_number(one) == keywords.choice_number(other) is not None


def _side_title(block: Block) -> str:
    """Return the nearest title above a block's header that names a side, or else the header of its names."""
    sheet = block.sheet
    above = (filled_texts(sheet, row) for row in sheet.top_rows(8)[::-1] if row < (block.header or 1))
    titles = (texts[0] for texts in above if len(texts) == 1 and keywords.side_named(texts[0][:200]))
    return next(titles, "" if block.header is None else sheet.text(block.header, block.name_column or 0))


def _names_those_in(block: Block, other: Block) -> bool:
    """Whether a block's answers name several of those who answer in another."""
    start = block.header or 0
    codes = np.delete(block.sheet.codes[start : start + ROWS_COMPARED, :1000], block.name_column or 0, axis=1)
    answers = "\n".join(key(text[:2000]) for text in block.sheet.distinct(codes))
    names = answer_rows.who_answers(other)
    return sum(name in answers for name in names) >= max(len(names) / 4, min(len(names), 2), 1)


def _split_at_side_headings(block: Block) -> Iterator[Block]:
    """Split a table where rows such as 'Chiefs' and 'Stewards' head its people. A shared header goes with each part."""
    sheet = block.sheet
    lone = answer_rows.lone_cells(sheet).items()
    sides = {row: side for row, text in lone if printed_lines.is_heading(text) and (side := keywords.side_named(text))}
    # Of a title and a heading that follow each other, the heading counts.
    starts = [row for row in sides if row + 1 not in sides and sheet.codes[row + 1 :].any()]
    starts = [next(rows) for _, rows in groupby(starts, sides.get)]
    if len(starts) != 2 and (block.header is None or len(starts) < 2):
        yield block
        return
    width = sheet.codes.shape[1]
    full = np.flatnonzero(np.count_nonzero(sheet.codes, axis=1) > 1).tolist()
    header = block.header if block.header is not None else next((row for row in full if row < starts[0]), None)
    if header is not None and any(header < row < starts[0] for row in full):
        starts.insert(0, 0)
    for start, stop in pairwise([*starts, len(sheet.codes)]):
        part, own_header = sheet.part(range(start, stop), range(width)), None
        title = filled_texts(sheet, start)[0] if start in sides else sheet.title
        first = next((row for row in full if row > start), start)
        if header is not None and start <= header < stop:
            own_header = header - start
        elif header is not None and (header < starts[0] or sheet.codes[first, block.name_column or 0]):
            part, own_header = replace(part, codes=np.vstack([sheet.codes[header], part.codes[1:]])), 0
        elif start in sides and keywords.side_heading(title):  # with no header below, it would pass for a person
            part = replace(part, codes=np.vstack([part.codes[:1] * 0, part.codes[1:]]))
        yield Block(replace(part, title=title), own_header, block.name_column)


def _with_merges_filled(block: Block) -> Sheet:
    """Repeat each cell that is merged down in the rows that it spans.

    Rows with no name are filled only if each has several cells, such as a choice and its place. Otherwise they may be
    one answer that takes up several rows, and detection fills down a name that is written once.
    """
    sheet, names = block.sheet, block.name_column or 0
    if not sheet.merged:
        return sheet
    counts = np.count_nonzero(sheet.codes, axis=1)
    header = int((counts > 1).argmax()) if block.header is None else block.header
    is_row, has_name = (counts > 0) & (np.arange(len(counts)) > header), sheet.codes[:, names] > 0
    are_all_entries = bool((counts[is_row & ~has_name] > 1).all())
    return printed_lines.with_merges_filled(sheet, is_row & (has_name | are_all_entries))


def _as_own_sheet(sheet: Sheet, block: Block, title_in_file: str) -> Sheet:
    """Give a block a name, the title that says whose it is, and only its own texts."""
    used, codes = np.unique(np.append(0, sheet.codes), return_inverse=True)
    title = _side_title(block)
    return replace(
        sheet,
        codes=codes[1:].reshape(sheet.codes.shape).astype(np.int32),
        texts=Texts([sheet.texts.all[code] for code in used.tolist()]),
        title=printed_lines.heading_name(title if keywords.side_named(title) else sheet.title),
        title_in_file=title_in_file,
        corner=sheet.cell(block.header or 0, 0),
    )
