"""Large files with no quotes take a quicker way to their cells, which must end in the same sheet."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewmatch.files.cells import delimited, unquoted
from crewmatch.files.cells.sheets import read_sheets
from crewmatch.files.cells.source import Source

# Texts that differ only at the end, on either side of each length at which they are cut up.
ALIKE = ["n" * length + last for length in (6, 7, 8, 15, 16, 39, 40, 41) for last in ("", "a", "é")]
CELLS = st.sampled_from(["", "", " ", "1", "10", " 1", "'007", "王芳", "王方", "\u200b", *ALIKE])


def sheet_of(text):
    (sheet,), _ = read_sheets(Source("a.csv", text.encode()))
    return sheet.texts.all, sheet.codes.tolist()


@pytest.mark.parametrize("slot_bits", [1, 12])
@given(
    st.lists(st.lists(CELLS, max_size=5), max_size=30),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.integers(1, 200),
)
def test_the_same_sheet_however_many_texts_share_a_slot(slot_bits, rows, separator, ending, part):
    text = ending.join([f"sep={separator}", *map(separator.join, [["Name", "Cy"], *rows])])
    row_by_row = sheet_of(text)
    with patch.object(delimited, "_PART", part), patch.object(unquoted, "_SLOT_BITS", slot_bits):
        assert sheet_of(text) == row_by_row


@given(st.lists(st.sampled_from(['"a"', '""', '" b "', "c", '"d,e"', '"f\ng"', '"h""i"', 'j"k', '="07"', ' "l"'])))
def test_quotes_are_dropped_only_where_that_changes_nothing(cells):
    text = "sep=,\n" + "".join(f'"Ann",{cell}\r\n' for cell in ["Cy", *cells])
    with_quotes = sheet_of(text)
    with patch.object(delimited, "_PART", 1):
        assert sheet_of(text) == with_quotes
