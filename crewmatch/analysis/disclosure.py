"""Judges whether a plan's totals, beside its teams, would give away what single people chose."""

from crewmatch.analysis import wishes
from crewmatch.model.plan import Plan
from crewmatch.model.rules import SIDES, Side

# In a smaller group, a few people who compare their own answers with the totals can work out the others'.
FEWEST_SEATS = 20
# "Nine in ten got their first choice" names nearly everyone's first choice, in a depot of any size.
TELLING_SHARE = 0.9


def totals_give_choices_away(plan: Plan) -> bool:
    """Whether, on either side, few seats are behind the totals or nearly all of them are the same choice."""
    return any(_is_telling(plan, side) for side in SIDES)


def _is_telling(plan: Plan, side: Side) -> bool:
    table = plan.depot.table(side)
    people, partners = wishes.ranked_seats(plan, side)
    places = table.places[people, partners][table.answered[people]].tolist()  # 0 for a partner who was not named
    if not places:
        return False
    at_commonest_place = max((places.count(place) for place in set(places) - {0}), default=0)
    return len(places) < FEWEST_SEATS or at_commonest_place >= TELLING_SHARE * len(places)
