"""Find which side each person in a staff list is on, and ask about each role that is neither."""

from collections import defaultdict

from crewmatch.files import keywords
from crewmatch.files.blocks.tables import LISTED_AS
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.classification.staff_columns import has_marked_chiefs, side_in_title
from crewmatch.files.detection.remembered import JOB_TITLE_TOPIC
from crewmatch.files.findings import LEFT_OUT, Findings, Replies, quoted, reply_fixes
from crewmatch.files.job_titles import side_of_job_title
from crewmatch.files.keywords import is_no, is_tick
from crewmatch.files.tables.choosing import MOST_NAMED
from crewmatch.files.tables.staff_names import Mention
from crewmatch.languages import tr, tr_plural
from crewmatch.languages.file_words import written
from crewmatch.model import words
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side

NO_ROLE_TOPIC = "no role"


def sides_of(
    staff: FieldTable, mentions: list[Mention], replies: Replies, findings: Findings
) -> tuple[list[tuple[Mention, Side]], list[Mention]]:
    """Return each person whose side is known with that side, and those whom the manager has left out."""
    people, left_out, unclear = [], [], defaultdict(list)
    unmarked = "steward" if has_marked_chiefs(staff) else ""
    for mention in mentions:
        is_role = keywords.side_named(mention.remark) if mention.remark else None
        role = (mention.remark if is_role else unmarked) if unmarked else _role(staff, mention)
        reply = replies.get((JOB_TITLE_TOPIC, key(role)) if role else (NO_ROLE_TOPIC, key(mention.name)))
        if reply == LEFT_OUT:
            left_out.append(mention)
        elif side := next((side for side in SIDES if side == reply), None) or side_of_job_title(role[:80]):
            people.append((mention, side))
        else:
            unclear[role].append(mention)
    for role, holders in unclear.items():
        _ask_about_role(role, holders, staff.labels("role", "is chief"), findings)
    return people, left_out


def _role(staff: FieldTable, mention: Mention) -> str:
    """Return someone's role: from their column, their row, or the heading or sheet that they are under."""
    cells, table = mention.row.cells, staff.table
    if (
        staff.fields[mention.label] == "stewards"
        and not staff.labels("chiefs")
        and keywords.side_heading(mention.remark)
    ):
        return mention.remark  # a team's members, of whom one is marked as its chief
    if staff.fields[mention.label] in ("chiefs", "stewards"):
        return staff.fields[mention.label]
    if labels := staff.labels("is chief"):
        mark = cells.get(labels[0], "")
        return "chief" if is_tick(mark) else "steward" if not mark or is_no(mark) else mark
    labels = [*staff.labels("role"), *staff.labels("second role")]
    labels += table.added if labels == [written(LISTED_AS)] else ()
    if labels:
        return next((cells[label] for label in labels if label in cells), "")
    return side_in_title(table, mention.row)


def _ask_about_role(role: str, holders: list[Mention], labels: list[str], findings: Findings) -> None:
    """Ask which side the people with an unclear role are on.

    It asks once for each role, as a list from the personnel office may have a hundred hosts and a dozen drivers.
    """
    names = [each.name for each in holders]
    questions = [(JOB_TITLE_TOPIC, key(role))] if role else [(NO_ROLE_TOPIC, key(name)) for name in names]
    row = holders[0].row
    where = next((row.where(label) for label in labels if label in row.columns), holders[0].where)
    listed, count = words.listing(names, MOST_NAMED), len(names)
    if role:
        unclear = tr_plural(
            "{where}: {names} has the role {role}.",
            "{where}: {names} have the role {role}.",
            count,
            where=where,
            names=listed,
            role=quoted(role),
        )
    else:
        unclear = tr_plural(
            "{where}: {names} has no role.", "{where}: {names} have no role.", count, where=where, names=listed
        )
    findings.add_problem(
        words.sentences([unclear, tr("Do they count as chiefs or as stewards?")]),
        reply_fixes({tr("Chiefs"): "chief", tr("Stewards"): "steward", tr("Leave them out"): LEFT_OUT}, *questions),
        tr("Write chief or steward, or delete their rows."),
    )
