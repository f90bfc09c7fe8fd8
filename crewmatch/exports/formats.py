"""Maps a file extension to the function that writes a plan in that format.

The heavier libraries load only when they are used.
"""

from collections.abc import Callable

from crewmatch.exports.text import plan_csv
from crewmatch.model.plan import Plan


def _write_workbook(plan: Plan) -> bytes:
    from crewmatch.exports.excel import plan_workbook

    return plan_workbook(plan, plan.previous)


def _write_report(plan: Plan) -> bytes:
    from crewmatch.exports.report import ReportContext, report

    return report(plan, ReportContext("Cabin crews", today=plan.previous))


WRITERS: dict[str, Callable[[Plan], bytes]] = {".xlsx": _write_workbook, ".csv": plan_csv, ".html": _write_report}
