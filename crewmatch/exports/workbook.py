"""Writes Excel workbooks in which text stays text, and nothing is cut off in silence."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.model.names import display_width

# Excel's own limits.
MOST_COLUMNS, LONGEST_CELL = 16_384, 32_767

Cell = str | float


class Book:
    """An Excel workbook that is built in memory, a sheet at a time."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        # In memory, because this is also the way out when the disk is full.
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._heading = self._book.add_format({"bold": True, "font_color": "white", "bg_color": "#0F6E6E"})
        self.text = self._book.add_format({"num_format": "@"})

    def sheet(self, title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Any:
        """Add a sheet with a frozen header and fitted columns, and return it.

        Text is written as text, so that no name becomes a formula, a link or a number.
        """
        sheet = self._book.add_worksheet(title)
        widths = [width(text) for text in header]
        for column, text in enumerate(header):
            self._write(sheet, 0, column, text, self._heading)
        for row, cells in enumerate(rows, start=1):
            for column, cell in enumerate(cells):
                if cell != "":
                    self._write(sheet, row, column, cell, self.text)
                    widths[column] = max(widths[column], width(cell) if isinstance(cell, str) else 0)
        for column, widest in enumerate(widths):
            sheet.set_column(column, column, widest + 3)
        sheet.freeze_panes(1, 1)
        return sheet

    def _write(self, sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
        """Write one cell as text or as a number, and raise InputError if Excel has no room for it."""
        if not isinstance(cell, str):
            refused = sheet.write_number(row, column, cell)
        elif cell.startswith("<r>") and cell.endswith("</r>"):
            # XlsxWriter would take this for its own markup.
            refused = sheet.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:], style)
        else:
            refused = sheet.write_string(row, column, cell, style)
        if refused:
            raise InputError(
                tr(
                    "Row {row} of the sheet {sheet} does not fit Excel's limits of {columns} columns, a "
                    "million rows and {characters} characters in a cell. Use CSV or a backup instead.",
                    row=words.figure(row + 1),
                    sheet=sheet.name,
                    columns=words.figure(MOST_COLUMNS),
                    characters=words.figure(LONGEST_CELL),
                )
            )

    def close(self) -> bytes:
        """Finish the workbook, and return its bytes."""
        self._book.close()
        return self._file.getvalue()


def width(text: str) -> int:
    """Return about how wide text is in Excel's characters, where a Chinese one counts as two."""
    return display_width(text[:90])
