import pytest

from crewmatch import InputError, read_depot
from tests.files.writers import answers

STAFF = "Staff number,Name,Role\n101,Ann,Chief\n202,Bob,Chief\n303,Cy,Steward\n304,Di,Steward\n305,Ed,Steward\n"
STEWARDS = "Staff number,Name,Choice 1\n303,Cy,Ann\n304,Di,Bob\n305,Ed,Ann\n"


@pytest.fixture
def read(tmp_path):
    def read(chiefs, stewards=STEWARDS, staff=None):
        paths = {name: tmp_path / f"{name}.csv" for name in ("chiefs", "stewards", "staff")}
        for path, text in zip(paths.values(), (chiefs, stewards, staff or ""), strict=True):
            path.write_text(text, encoding="utf-8")
        return read_depot(paths["chiefs"], paths["stewards"], staff=staff and paths["staff"]).depot

    return read


@pytest.mark.parametrize("staff", [None, STAFF])
@pytest.mark.parametrize(
    "chiefs",
    [
        "No.,Name,Choice 1,Choice 2\n1,Ann,Cy,Ed\n2,Bob,Di,\n",
        "Name,Choice 1 no.,Choice 1 name,Choice 2 no.,Choice 2 name,Choice 3 no.,Choice 3 name\n"
        "Ann,303,Cy,305,Ed,,\nBob,304,Di,,,,\n",
        "Name,Choice 1,Staff no.,Choice 2,Staff no.,Choice 3,Staff no.\nAnn,Cy,303,Ed,305,,\nBob,Di,304,,,,\n",
        "Name,Choice 1,Choice 2,Who have you never worked with?\nAnn,Cy,Ed,Di\nBob,Di,,Cy\n",
        "Name,Whom would you like? (do not name yourself),Who have you worked with?\n"
        "Ann,Cy; Ed,Di; Ed; Cy\nBob,Di,Cy; Ed\n",
    ],
)
def test_row_numbers_staff_numbers_and_past_teams_change_no_answer(read, chiefs, staff):
    depot = read(chiefs, staff=staff)
    assert answers(depot, "chief") == {"Ann": {"Cy": 1, "Ed": 2}, "Bob": {"Di": 1}}
    assert not depot.banned_pairs.any()


@pytest.mark.parametrize("remark", ["弃权", "再议", "没想好", "休假"])
def test_a_chinese_remark_does_not_become_a_chief(read, remark):
    chiefs = "姓名,第一志愿\n孙梅,何平\n高洁,林涛\n唐宁,罗敏\n"
    stewards = "姓名,第一志愿,第二志愿\n何平,孙梅,{}\n林涛,高洁,唐宁\n罗敏,唐宁,孙梅\n"
    assert len(read(chiefs, stewards.format("曹军")).chiefs) == 4
    with pytest.raises(InputError, match=remark):
        read(chiefs, stewards.format(remark))


@pytest.mark.parametrize("question", ["Preferred colleagues (staff numbers)", "意向人员工号"])
def test_a_question_that_asks_for_staff_numbers_is_not_who_answered(read, question):
    depot = read(f"Timestamp,Staff number,{question}\n2026/5/4,101,303; 305\n2026/5/4,202,304\n", staff=STAFF)
    assert answers(depot, "chief") == {"Ann": {"Cy": 1, "Ed": 2}, "Bob": {"Di": 1}}
