from dataclasses import replace

import pytest

from crewmatch import InputError, Rule, Settings
from crewmatch.exports.excel import depot_workbook
from crewmatch.files.cells.source import Source
from crewmatch.files.reading import read_tables
from crewmatch.model.criteria import Criterion
from tests.files.writers import read
from tests.model.test_criteria import RANKED, STAFF


def table(kind, text):
    return read_tables(STAFF, {kind: Source(f"{kind}.csv", text.encode())})


@pytest.mark.parametrize(
    "text",
    [
        "who,column,prefer,weight\nchiefs,Years,higher,1\nchiefs,Base,same,2\n",
        "Weight;Prefer;Who;Criterion\n1,0;More;All chiefs;years\n2;the same;Chief;BASE\n",
        "谁,指标,偏好,权重\n列车长,Years,越高越好,1\n列车长,Base,相同,2\n",
        "chiefs,Years,higher,1\nchiefs,Base,same,2\n",
    ],
)
def test_ordinary_tables_give_the_same_criteria(text):
    assert table("criteria", text) == (RANKED, [])


@pytest.mark.parametrize(
    ("kind", "row", "said"),
    [
        ("criteria", "chiefs,Yaers,higher,1", "cell B2.*no column 'Yaers'. Did you mean 'Years'"),
        ("criteria", "chiefs,Years,hihger,1", "Did you mean 'higher'"),
        ("criteria", "chiefs,Base,Nroth,1", "Did you mean"),
        ("criteria", "chiefs,Base,lower,1", "plain number"),
        ("criteria", "chiefs,Years,lower,much", "cell D2"),
        ("criteria", "chiefs,Years,lower,-1", "cell D2"),
        ("criteria", "chiefs,Years,>5,1", "Write higher, lower"),
        ("criteria", "列车长选乘务员,Base,同城优先,1", "no steward's Base is '同城优先'. Write higher, lower"),
        ("criteria", "Zed,Years,lower,1", "'Zed' is not chiefs"),
        ("rules", "average,Yaers,3-6", "Did you mean 'Years'"),
        ("rules", "average,Years,2026-03-06", "type it as 2 to 5"),
        ("rules", "limit,Suoth,1", "Did you mean 'South'"),
        ("rules", "limit,South,some", "how many"),
    ],
)
def test_unclear_rows_say_where_and_why(kind, row, said):
    header = "who,column,prefer,weight" if kind == "criteria" else "rule,who,with"
    with pytest.raises(InputError, match=said):
        table(kind, f"{header}\n{row}\n")


def test_criteria_and_balance_rules_read_back_from_the_workbook():
    rules = table("rules", 'rule,who,with\nlimit,South,1\naverage,years,"-1,5 to 6"\n')[0].rules
    assert rules == (Rule("limit", "South"), Rule("average", "Years", "-1.5 to 6"))
    own = Criterion("steward", "Base", "Nort", 0.25, "Cy")
    depot = replace(RANKED, criteria=(*RANKED.criteria, own), rules=rules)
    assert read(depot_workbook(depot, Settings())).depot == depot
