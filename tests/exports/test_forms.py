import re

from crewmatch.exports.forms import paper_forms
from crewmatch.model.ballots import Terms
from crewmatch.model.staffing import everyone
from tests.ballots.depot import in_days
from tests.depots import awkward, tiny


def printed(depot, people=None, **terms):
    """The lists of names, and then each form."""
    page = paper_forms(depot, "<North>", people or list(everyone(depot)), Terms(in_days(1), **terms)).decode()
    return page.split('<div class="form">')


def test_the_forms_follow_the_rows_and_columns_of_the_table_that_they_are_typed_into():
    _, *forms = printed(tiny(), most=3, most_never=1, asks_colleagues=True)
    assert [re.search("<h2>(.*?)</h2>", form)[1] for form in forms] == [*tiny().chiefs, *tiny().stewards]
    assert [re.search(r"Form (\d)", form)[1] for form in forms] == list("121234")
    fields = r"\d\w\w choice|Never with|Colleagues"
    assert re.findall(fields, forms[0]) == ["1st choice", "2nd choice", "3rd choice", "Never with"]
    assert re.findall(fields, forms[2]) == ["1st choice", "2nd choice", "Never with", "Colleagues"]


def test_a_form_asks_only_what_the_round_does_and_in_its_language():
    names, form = printed(tiny(), [("steward", "Ed")], language="zh")
    assert re.findall("<li>(.*?)</li>", names) == ["Ann", "Bob"]
    assert "第1志愿" in form
    assert "第 3 号表" in form
    assert "不愿搭班" not in form
    assert "意向同事" not in form


def test_names_stay_text():
    page = "".join(printed(awkward()))
    assert "<North>" not in page
    assert "<i>" not in page
    assert "&lt;i&gt;Al" in page
