"""Run as a script: a workbook on standard input becomes lines of JSON on standard output.

The reader is native code, which on a damaged file can abort or ask for all memory. In a process of
its own that is only an error message. This file imports nothing from the package, to start quickly.
"""

import contextlib
import functools
import gc
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MOST_MEMORY = 3 * 2**30
_CELLS_IN_A_LINE = 4000  # a line for each row would be slow where rows are short


@functools.lru_cache(maxsize=100_000, typed=True)  # or TRUE would be 1
def _cell_text(value: object) -> str:
    """Return a cell's value as text, with whole numbers written without a decimal point."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    return str(value).upper() if isinstance(value, bool) else str(value)


def main() -> None:
    """Read a workbook from standard input, print 'started', and then JSON lines for each filled sheet."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # the limit is lower already
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    gc.disable()  # it would go through every row again and again, and nothing here makes cycles
    print("started", flush=True)  # from here on, a failure is the workbook's fault
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is not None:
            hidden = about.visible != SheetVisibleEnum.Visible
            rows = sheet.to_python(skip_empty_area=False)
            starts = range(0, len(rows), max(_CELLS_IN_A_LINE // (sheet.end[1] + 1), 1))
            merged = sheet.merged_cell_ranges or []  # ods does not say
            print(json.dumps({"title": about.name, "hidden": hidden, "lines": len(starts), "merged": merged}))
            for start in starts:
                print(json.dumps([list(map(_cell_text, row)) for row in rows[start : start + starts.step]]))


if __name__ == "__main__":
    main()
