"""The words that CrewMatch writes into files and later reads back, in each language.

They are a stored format, so they are not in the catalogue, which may be reworded. Add to them, but never change one.
"""

from collections.abc import Iterable

from crewmatch.languages import audience

_CHINESE = {
    # The depot workbook's sheets
    "Chiefs": "列车长",
    "Stewards": "列车员",
    "Staff": "花名册",
    "Sizes": "定员",
    "Skills": "技能",
    "Rules": "规则",
    "Criteria": "排序标准",
    "Colleagues": "意向同事",
    "Settings": "设置",
    # Its headers
    "Chief": "列车长",
    "Steward": "列车员",
    " (several to a cell, in base 36)": "（每格多人，36 进制）",
    "Name": "姓名",
    "Role": "职名",
    "Staff number": "工号",
    "E-mail": "邮箱",
    "Team size": "定员",
    "chief": "列车长",
    "steward": "列车员",
    "size": "定员",
    "skills": "技能",
    "colleagues": "意向同事",
    "rule": "规则",
    "who": "人员",
    "with": "对象",
    "on": "是否启用",
    "column": "指标",
    "prefer": "偏好",
    "weight": "权重",
    "side": "本人职名",
    "setting": "设置项",
    "value": "设置值",
    # Its rules and criteria
    "pin": "指定搭班",
    "forbid": "禁止搭班",
    "together": "须同组",
    "apart": "须分开",
    "absent": "缺勤",
    "require": "必备技能",
    "limit": "人数上限",
    "average": "平均值",
    "priority": "优先照顾",
    " to ": " 至 ",
    "yes": "是",
    "no": "否",
    "chiefs": "全体列车长",
    "stewards": "全体列车员",
    "higher": "越高越好",
    "lower": "越低越好",
    "same": "相同",
    # Its settings
    "format": "格式",
    "staff list": "有花名册",
    "team size": "定员",
    "method": "方法",
    "chief weight": "列车长权重",
    "top": "志愿个数",
    "population": "种群规模",
    "crossover": "交叉概率",
    "mutation": "变异概率",
    "generations": "迭代次数",
    "start": "初代生成方式",
    "seed": "随机种子",
    "time limit": "时间上限",
    "best": "总体最优",
    "wishes": "志愿满足最多",
    "stable": "稳定匹配",
    "fair": "公平优先",
    "ga": "遗传算法",
    "paper-ga": "论文遗传算法",
    "milp": "整数规划",
    "greedy": "贪心",
    "random": "随机",
    # The blank form
    "Never with": "不愿搭班",
    "How to fill in": "如何填写",
    "Drop-down names": "下拉选项",
    # The columns that the reader adds to a table, which may become the staff list's own
    "Listed as": "所列类别",
    "Section": "小标题",
    "Sheet": "工作表",
    "Team": "班组",
    "Remark": "附注",
    "Rule": "规则",
    "Column {}": "{} 列",
    "Row {}": "第 {} 行",
}


def written(word: str) -> str:
    """Return an English word of a file in the audience's language. One that is not listed is the same in both."""
    return _CHINESE.get(word, word) if audience.current().language == "zh" else word


def spellings(word: str) -> tuple[str, str]:
    """Return an English word of a file as it is written in each language."""
    return word, _CHINESE.get(word, word)


def in_english(text: str, words: Iterable[str]) -> str:
    """Return whichever of these English words a text is in any language, or else the text."""
    return next((word for word in words if text in spellings(word)), text)
