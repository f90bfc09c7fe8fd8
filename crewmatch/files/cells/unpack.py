"""Run as a script: a workbook on standard input becomes lines of JSON on standard output.

The reader is native code, which on a damaged file can abort or ask for all memory. In a process of
its own that is only an error message. This file imports nothing from the package, to start quickly.
"""

import contextlib
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MOST_MEMORY = 3 * 2**30


def _text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    return str(value).upper() if isinstance(value, bool) else str(value)


def main() -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # the limit is lower already
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is not None:
            hidden = about.visible != SheetVisibleEnum.Visible
            print(json.dumps({"title": about.name, "hidden": hidden, "rows": sheet.end[0] + 1}))
            for row in sheet.to_python(skip_empty_area=False):
                print(json.dumps([_text(value) for value in row]))


if __name__ == "__main__":
    main()
