import re
from dataclasses import replace

import pytest

from crewmatch import Size, solve
from crewmatch.analysis.choosing import settings_for
from crewmatch.examples import EXAMPLES, FIRST_EXAMPLE
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.solvers.headcount import team_limits


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_usual_team_size_reaches_most_teams(name):
    depot = EXAMPLES[name].build()
    _, seats = team_limits(replace(depot, team_size=Size(1, 1)))
    assert (seats == 1).mean() > 0.8


@pytest.mark.parametrize("method", ["ga", "paper-ga"])
def test_on_the_first_example_each_genetic_algorithm_has_a_curve_that_a_parameter_changes(method):
    example = EXAMPLES[FIRST_EXAMPLE]
    depot = example.build()
    settings = settings_for(method, depot, example.settings)
    usual, changed = (
        [generation.best for generation in solve(depot, each).history]
        for each in (settings, replace(settings, mutation=0.002))
    )
    assert len(set(usual)) >= 8
    assert usual[-1] < 0.95 * usual[0]
    assert max(abs(one / other - 1) for one, other in zip(usual, changed, strict=False)) > 0.01


@pytest.mark.parametrize("name", EXAMPLES)
def test_in_chinese_an_example_has_chinese_words_and_the_same_numbers(name):
    english = EXAMPLES[name].build()
    with writing_for(Audience("zh")):
        chinese = EXAMPLES[name].build()
    skills = [skill for has in chinese.skills.values() for skill in has]
    texts = [*chinese.chiefs, *chinese.stewards, *chinese.own_columns, *skills, *(rule.who for rule in chinese.rules)]
    assert not re.search("[A-Za-z]", "".join(texts))
    assert chinese.by_chiefs.doubled.tolist() == english.by_chiefs.doubled.tolist()
    assert chinese.by_stewards.doubled.tolist() == english.by_stewards.doubled.tolist()
    in_chinese, in_english = solve(chinese), solve(english)
    assert in_chinese.chief_of.tolist() == in_english.chief_of.tolist()
    assert in_chinese.with_colleague == in_english.with_colleague
