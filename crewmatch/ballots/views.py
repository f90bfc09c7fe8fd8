"""Rendering the ballot box's HTML: the front page, and a voter's own page."""

from collections.abc import Iterable

import jinja2

from crewmatch.ballots.checking import name_limits
from crewmatch.languages import HTML_TAGS, pinyin, tr, tr_plural
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model import words
from crewmatch.model.ballots import MOST_COLLEAGUES
from crewmatch.model.names import key
from crewmatch.store.voters import StaffMember, Voter

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("crewmatch.ballots"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(tr=tr, tr_plural=tr_plural, search_terms=pinyin.search_terms)


def front_page(language: str) -> str:
    """Render the page that asks for a code."""
    with writing_for(Audience(language)):
        return _TEMPLATES.get_template("front.html").render(language=HTML_TAGS[language])


def voter_page(voter: Voter) -> str:
    """Render one voter's ballot form, receipt, earlier answer and published team.

    The front page's script puts it in place of the request for a code.
    """
    terms, ballot, published = voter.terms, voter.ballot, voter.published
    chief = published and published.chief_of(voter.me.id)
    fewest, most = name_limits(voter)

    def still_on_roll(people: Iterable[str]) -> list[StaffMember]:
        return [voter.people[each] for each in people if each in voter.people]

    with writing_for(terms.audience):
        return _TEMPLATES.get_template("own.html").render(
            language=HTML_TAGS[terms.language],
            me=voter.me,
            depot_name=voter.depot_name,
            is_open=terms.is_open,
            closes_at=words.moment(terms.closes_at, "full"),
            fewest=fewest,
            most=most,
            most_never=terms.most_never,
            candidates=voter.candidates.values(),
            most_colleagues=MOST_COLLEAGUES,
            possible_colleagues=voter.possible_colleagues.values(),
            carried=voter.carried,
            version=ballot.saved_at.isoformat() if ballot else "",
            saved_at=ballot and words.moment(ballot.saved_at, "full"),
            choices=still_on_roll(ballot.choices if ballot else ()),
            never=still_on_roll(ballot.never if ballot else ()),
            colleagues=still_on_roll((ballot and ballot.colleagues) or ()),
            has_lost_a_name=ballot and not voter.people.keys() >= {*ballot.choices, *(ballot.colleagues or ())},
            published_at=published and words.moment(published.at, "full"),
            is_in_reserve=published and voter.me.id in published.reserve,
            has_lost_chief=chief and chief not in voter.people,
            chief=voter.people.get(chief or ""),
            team=sorted(
                still_on_roll(published.teams[chief] if published and chief else ()), key=lambda each: key(each.name)
            ),
        )
