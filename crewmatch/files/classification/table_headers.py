"""Recognise the small tables (sizes, skills, rules, criteria and settings) by their titles and headers."""

from collections.abc import Callable, Mapping

import numpy as np

from crewmatch.files import keywords
from crewmatch.files.cells.sheets import Sheet
from crewmatch.files.classification.staff_columns import is_staff_list
from crewmatch.files.keywords import matcher

HeaderTests = Mapping[str, Callable[[str], bool]]  # a test for each field's header. A name with "?" is optional

SIZE_HEADERS: HeaderTests = {
    "chief": lambda text: keywords.side_named(text) == "chief" or matcher("name|姓名")(text),
    "size": matcher(
        r"(?:team |crew |number of |min\w* )?(?:size|capacity|seats|stewards|min\w*)(?: needed)?|.*人数|定员"
    ),
    "most?": matcher(r"max\w*(?: size)?"),
}
SKILL_HEADERS: HeaderTests = {
    "steward": lambda text: keywords.side_named(text) == "steward" or matcher("name|姓名")(text),
    "skills?": matcher("skills?|qualifications?|技能|资质"),
}
SETTING_HEADERS: HeaderTests = {"setting": matcher("settings?"), "value": matcher("values?")}
RULE_HEADERS: HeaderTests = {
    "rule": matcher("rules?|kind|type|规则|类型"),
    "who": matcher("who|name|person|谁|人员|姓名"),
    "with": matcher("with|other|whom|对象|与|和"),
    "on?": matcher("on|active|enabled|in force|status|启用|状态"),
    "count?": matcher("count|how many|number"),
}
CRITERION_HEADERS: HeaderTests = {
    "who": matcher("who|whose|for|name|person|谁|人员|评价者"),
    "column": matcher("columns?|criteri(?:on|a)|attribute|field|列|指标|项目"),
    "prefer": matcher("prefers?|preferred|preference|direction|偏好|方向"),
    "weight": matcher("weights?|importance|权重"),
    "role?": matcher("role|side"),
}
_TITLES = {
    "sizes": (matcher("teams?|(?:team )?sizes?|定员|人数"), SIZE_HEADERS),
    "skills": (matcher("skills?|技能"), SKILL_HEADERS),
    "rules": (matcher("rules?|规则"), RULE_HEADERS),
    "criteria": (matcher("criteria|criterion|评价标准|标准|指标"), CRITERION_HEADERS),
    "settings": (matcher("settings"), SETTING_HEADERS),
}


def kind_of_sheet(sheet: Sheet) -> str | None:
    """Return which of the depot's other tables a workbook's sheet is, going by its title and header."""
    for kind, (is_title, columns) in _TITLES.items():
        if is_title(sheet.title) and (kind == "rules" or len(find_header(sheet, columns)[1]) > (kind != "skills")):
            return kind
    return "staff" if sheet.title and is_staff_list(sheet) else None


def find_header(sheet: Sheet, fields: HeaderTests) -> tuple[int, dict[str, int]]:
    """Return the row near the top that heads the most fields, or -1, and each field's column."""
    best: tuple[int, dict[str, int]] = -1, {}
    for row in sheet.top_rows(8):
        found: dict[str, int] = {}
        for field, heads in fields.items():
            columns = (
                at for at, text in enumerate(sheet.row(row)) if text and at not in found.values() and heads(text)
            )
            if (column := next(columns, None)) is not None:
                found[field] = column
        if len(found) > len(best[1]) and np.count_nonzero(sheet.codes[row]) > 1:
            best = row, found
    return best
