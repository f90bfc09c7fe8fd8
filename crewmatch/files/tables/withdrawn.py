"""Find the rules and criteria that a remark, a no or an end date in their row has withdrawn."""

import re
from datetime import date
from functools import lru_cache

from crewmatch.files import keywords
from crewmatch.files.classification.fields import FieldTable
from crewmatch.files.findings import Findings, Replies, quoted, reply_fixes
from crewmatch.files.tables.asides import says_who_handled_it
from crewmatch.files.tables.own_columns import is_cross, standard_dates
from crewmatch.files.tables.records import Record
from crewmatch.languages import tr
from crewmatch.model.names import key

RULE_TOPIC, HOLDS, WITHDRAWN = "rule", "holds", "switched off"
_WITHDRAWN = (
    r"\b(?:cancell?ed|withdrawn|revoked|rescinded|lifted|expired|ended|finished|obsolete|superseded|resolved|removed"
    r"|deleted|void|lapsed|inactive|disabled|paused|on hold|ignored?"
    r"|no longer(?:$| (?:appl|need|requir|necessar|valid|relevant|want|active|current|hold|stand|in |an? issue)\w*)"
    r"|not (?:needed|in force|active|any ?more|now|approved)|rejected|declined)\b"
    r"|已?(?:取消|作废|撤[销回]|失效|解除|过期|到期|废止|终止|停用|暂停|删除|结束|销假)|无效|不再(?:执行|适用|需要|有效|回避|$)|[不未]予?(?:执行|批准|同意)"
)
# In 'relationship ended' the word is part of the reason.
_SAID_OF_THE_ROW = re.compile(
    rf"(?:^|[^\w ] ?|\d ?[月日号]?|\b(?:rule|request|now|since|been|was) |已\w*?|(?=已))(?:{_WITHDRAWN})"
    r"|^(?:not$|(?:not?|否) ?[-–,:])"
)
_IN_FORCE = re.compile(
    r"current|valid|live|ongoing|in force|approved|agreed|accepted|granted|confirmed|enabled|upheld"
    r"|(?:[已拟]|原则)?(?:有效|生效|启用|批准|同意|通过)|执行中|正常"
)
_UNTIL = re.compile(r"(?:\b(?:until|till|ends?|expires) |[至到])(\w[\w ./-]{4,18}[\d日月])")
_DECISION = re.compile(
    r"\b(?:decision|outcome|allowed|approved|approval|agreed|granted)\??$"
    r"|结果|结论|意见|是否(?:同意|批准)"
)
_END_HEADER = re.compile(r"\b(?:until|till|to|ends?|expir\w+|back|returns?)\b|返岗|截止|结束|到期|有效期|至$|止$")


def is_in_force(text: str) -> bool | None:
    """Return what a cell such as 'yes' or 'Cancelled' says of whether a rule is on, or None if it says neither."""
    if not text or keywords.is_yes(text) or _IN_FORCE.fullmatch(key(text)):
        return True
    return False if keywords.is_no(text) or re.fullmatch(_WITHDRAWN, key(text).strip(" .。()")) else None


def still_holds(record: Record, replies: Replies, findings: Findings) -> bool:
    """Whether a row holds, going by its cells that are not read. Asks if one of them leaves that in doubt."""
    for label, text in ((label, text) for label, text in record.row.cells.items() if label not in record.source.fields):
        where, question = record.row.where(label), (RULE_TOPIC, f"{label}: {text}")
        if re.fullmatch(_WITHDRAWN, key(text).strip(" .。()")) or replies.get(question) == WITHDRAWN:
            findings.notes.append(
                tr("{where} says {text}, so that row is switched off.", where=where, text=quoted(text))
            )
            return False
        if question not in replies and _may_withdraw(record, label, text):
            findings.add_problem(
                tr(
                    "{where}: {column} says {text}. Does that row still hold?",
                    where=where,
                    column=quoted(label),
                    text=quoted(text),
                ),
                reply_fixes({tr("Switch it off"): WITHDRAWN, tr("It still holds"): HOLDS}, question),
                tr("If so, clear that cell. If not, delete the row."),
            )
    return True


@lru_cache(maxsize=8)  # it is asked about each row
def _with_approvals(source: FieldTable) -> set[str]:
    """Return the columns in which some cell says that its row is in force."""
    return {label for row in source.table.rows for label, text in row.cells.items() if _IN_FORCE.fullmatch(key(text))}


def _may_withdraw(record: Record, label: str, text: str) -> bool:
    """Whether a cell speaks of withdrawing, is an end date in the past, or is no yes in a column of decisions."""
    if re.search(_WITHDRAWN, key(label)):
        return not keywords.is_no(text)
    end = text if _END_HEADER.search(key(label)) else "".join(_UNTIL.findall(key(text[:400]))[:1])
    if ends := standard_dates([end]).get(end):
        today = str(date.today())
        return any(each < today[: len(each)] for each in ends.split(" or "))
    if is_cross(text) and not keywords.heads_other_data(label):
        return any(map(keywords.is_yes, record.source.table.column(label))) or bool(_DECISION.search(key(label)))
    # Where other rows say 'Agreed', any other word may be a refusal.
    is_decided = _DECISION.search(key(label)) or (
        not keywords.asks_for_reason(label) and label in _with_approvals(record.source)
    )
    if is_decided and not says_who_handled_it(label) and not re.search(r"\d", text):
        clauses = filter(None, map(str.strip, re.split("[,;。]| - ", key(text[:400]))))
        if not any(is_in_force(clause) or clause == "ok" for clause in clauses):
            return True
    return bool(_SAID_OF_THE_ROW.search(key(text[:400])))
