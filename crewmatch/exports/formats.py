"""A plan's file formats, by extension. The heavier libraries load only when they are used."""

from collections.abc import Callable

from crewmatch.exports.text import plan_csv
from crewmatch.model.plan import Plan


def _workbook(plan: Plan) -> bytes:
    from crewmatch.exports.excel import plan_workbook

    return plan_workbook(plan, plan.previous)


def _report(plan: Plan) -> bytes:
    from crewmatch.exports.report import Context, report

    return report(plan, Context("Cabin crews", today=plan.previous))


WRITERS: dict[str, Callable[[Plan], bytes]] = {".xlsx": _workbook, ".csv": plan_csv, ".html": _report}
