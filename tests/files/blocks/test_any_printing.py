"""However a table is laid out for printing, it gives the clean depot or a question, and never fewer people."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crewmatch import Depot
from crewmatch.files.cells.source import Source
from crewmatch.files.findings import ReadError
from crewmatch.files.reading import read_tables
from crewmatch.files.tables.roster import read_roster
from crewmatch.files.tables.staff import read_staff_file
from crewmatch.model.rules import SIDES, other_side
from crewmatch.model.staff import Person
from tests.depots import SEEDS
from tests.files import printing, writers
from tests.files.printing import ARRANGEMENTS, TRIMMINGS

NAMES = {
    "en": "Ida Novak,Tom Quist,Uma Patel,Max Gross,Eli Roth,Bo Ek,Kim Lund,Zoe Hale,Jo Pena,Asa Berg,Sy Doyle,Lu Wen",
    "zh": "邵云,龚琳,戴明,严松,孔雪,莫凡,常乐,万芳芳,覃志,欧阳娜,毛小军,郝静",
}
CHINESE = {
    "Name": "姓名",
    "Role": "职名",
    "Staff number": "工号",
    "Years": "工龄",
    "Team": "班组",
    "Size": "定员",
    "Chief": "列车长",
    "Steward": "列车员",
    "Skills": "技能",
    "Rule": "规则",
    "Who": "人员",
    "With": "对象",
    "Column": "项目",
    "Prefer": "偏好",
    "Weight": "权重",
    "Never with": "回避",
    "higher": "越高越好",
    "Choice 1": "第一志愿",
    "Choice 2": "第二志愿",
    "Choice 3": "第三志愿",
}


def made_up_depot(language, rng):
    names = [str(name) for name in rng.permutation(NAMES[language].split(","))]
    sides = {"chief": names[:4], "steward": names[4:]}
    lists = (
        {name: [sides[other_side(side)][at] for at in rng.permutation(4)[:3] * (1 + (side == "chief"))] for name in own}
        for side, own in sides.items()
    )
    staff = {
        (side, name): Person(side, name, str(700 + names.index(name)), details={"Years": str(rng.integers(1, 30))})
        for side, own in sides.items()
        for name in own
    }
    return replace(Depot.from_lists(*lists), staff=staff, own_columns=("Years",), has_staff_list=True)


def chief_of(depot):
    return dict(zip(depot.stewards, depot.chiefs * 2, strict=True))


def staff_list(depot):
    rows = ([each.name, each.number, each.side.capitalize(), each.details["Years"]] for each in depot.staff.values())
    return [["Name", "Staff number", "Role", "Years"], *rows]


def teams(depot):
    rows = ([f"T{n}", chief, "、".join(depot.stewards[n::4])] for n, chief in enumerate(depot.chiefs))
    return [["Team", "Chief", "Steward"], *rows]


def roster(depot):
    return [["Steward", "Chief"], *map(list, chief_of(depot).items())]


def people_in_teams(depot):
    rows = ([name, side.capitalize(), f"T{n % 4}"] for side in SIDES for n, name in enumerate(depot.people(side)))
    return [["Name", "Role", "Team"], *rows]


def sizes(depot):
    return [["Chief", "Size"], *([name, n + 1] for n, name in enumerate(depot.chiefs))]


def skills(depot):
    return [["Name", "Skills"], *([name, ("first aid", "English")[n % 2]] for n, name in enumerate(depot.stewards))]


def rules(depot):
    return [["Rule", "Who", "With"], *(["Never with", *pair] for pair in chief_of(depot).items())]


def criteria(depot):
    rows = ([name, "Years", "higher", n + 1] for n, name in enumerate(depot.chiefs))
    return [["Who", "Column", "Prefer", "Weight"], *rows]


def choices(depot, side="steward"):
    rows = ([name, *ranks] for name, ranks in writers.answers(depot, side).items())
    return [["Name", "Choice 1", "Choice 2", "Choice 3"], *rows]


def read_people(depot, content):
    listed = read_staff_file(Source("list", content))[0]
    people = (listed.person(side, name) for side in SIDES for name in listed.people(side))
    return {(each.side, each.name, each.number, each.details.get("Years")) for each in people}


def read_teams(depot, content):
    return read_roster(Source("teams", content), depot)[0]


def read_small(kind):
    def read(depot, content):
        found = getattr(read_tables(depot, {kind: Source(kind, content)})[0], kind)
        return found if isinstance(found, dict) else set(found)

    return read


def read_answers(depot, content):
    return writers.meaning(writers.read(writers.text(choices(depot, "chief")), content).depot)


KINDS = {
    "staff list": (staff_list, read_people),
    "teams as the staff list": (teams, read_people),
    "roster": (roster, read_teams),
    "roster of teams": (teams, read_teams),
    "roster of people": (people_in_teams, read_teams),
    "sizes": (sizes, read_small("sizes")),
    "skills": (skills, read_small("skills")),
    "rules": (rules, read_small("rules")),
    "criteria": (criteria, read_small("criteria")),
    "answers": (choices, read_answers),
}


def outcome(kind, seed, arrangement, trimmings):
    rng, language = np.random.default_rng(seed), ("en", "zh")[seed % 2]
    depot, (write, read) = made_up_depot(language, rng), KINDS[kind]
    clean = read(depot, writers.text(write(depot)))
    assert len(clean) >= len(depot.chiefs)
    translated = [[CHINESE.get(cell, cell) if cell != "Years" else cell for cell in row] for row in write(depot)]
    sheets = printing.laid_out(translated if language == "zh" else write(depot), arrangement, trimmings, language, rng)
    try:
        return "clean" if read(depot, printing.saved(sheets, rng)) == clean else f"misread: {sheets}"
    except ReadError as error:
        return f"{'question' if all(each.fixes for each in error.problems) else 'refused'}: {error} {sheets}"


@pytest.mark.parametrize("kind", KINDS)
@given(SEEDS, st.sampled_from(ARRANGEMENTS), st.sets(st.sampled_from(TRIMMINGS)))
def test_a_printed_table_is_read_whole_or_asked_about(kind, seed, arrangement, trimmings):
    assert outcome(kind, seed, arrangement, trimmings).startswith(("clean", "question"))


@pytest.mark.parametrize("kind", KINDS)
def test_printing_alone_raises_no_question(kind):
    """A reader that always asked would pass the test above."""
    found = Counter(outcome(kind, seed, way, TRIMMINGS[seed % 3 :: 3]) for seed, way in enumerate(ARRANGEMENTS))
    assert found == {"clean": len(ARRANGEMENTS)}


@pytest.mark.parametrize("way", ["titles", "no titles", "one header", "side by side", "titles side by side"])
@pytest.mark.parametrize("has_staff_list", [False, True])
@pytest.mark.parametrize("layout", [writers.choices, writers.grid, writers.one_cell])
def test_both_sides_answers_on_one_sheet(layout, has_staff_list, way):
    depot = made_up_depot("en", np.random.default_rng(3))
    chiefs, stewards = (layout(writers.answers(depot, side), depot.people(other_side(side))) for side in SIDES)
    shared = stewards if layout is writers.grid else stewards[1:]
    rows = {
        "titles": [["Chiefs"], *chiefs, [], ["Stewards"], *stewards],
        "no titles": [*chiefs, [], *stewards],
        "one header": [chiefs[0], ["Chiefs"], *chiefs[1:], ["Stewards"], *shared],
        "side by side": printing.beside([chiefs, stewards]),
        "titles side by side": printing.beside([[["Stewards"], *stewards], [["Chiefs"], *chiefs]]),
    }[way]
    staff = writers.text(staff_list(depot)) if has_staff_list else None
    assert writers.meaning(writers.read(writers.text(rows), staff=staff).depot) == writers.meaning(depot)
