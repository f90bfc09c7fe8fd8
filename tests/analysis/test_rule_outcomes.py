from crewmatch import Rule, Settings
from crewmatch.analysis.rule_outcomes import RuleOutcome, rule_outcomes
from crewmatch.model.plan import plan_from_roster
from tests.depots import tiny


def test_each_rule_that_is_on_is_met_broken_or_set_aside():
    expected = {
        Rule("absent", "Flo", "steward"): RuleOutcome.MET,
        Rule("pin", "Cy", "Ann"): RuleOutcome.MET,
        Rule("apart", "Cy", "Di"): RuleOutcome.BROKEN,
        Rule("pin", "Flo", "Bob"): RuleOutcome.SET_ASIDE,
    }
    depot = tiny(rules=(*expected, Rule("forbid", "Ed", "Bob", on=False)))
    plan = plan_from_roster(depot, Settings(), {"Cy": "Ann", "Di": "Ann", "Ed": "Bob"}, "by hand")
    assert dict(rule_outcomes(plan)) == expected
