"""Rendering the ballot box's HTML: the front page, and a voter's own page."""

from collections.abc import Iterable
from datetime import datetime
from functools import cache

import jinja2

from crewmatch import languages
from crewmatch.ballots.checking import name_limits
from crewmatch.model.names import key
from crewmatch.store.voters import Colleague, Voter


@cache
def _templates(language: str) -> jinja2.Environment:
    """Return the Jinja environment that renders the templates in one language."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("crewmatch.ballots"),
        extensions=["jinja2.ext.i18n"],
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.install_gettext_translations(languages.translations(language), newstyle=True)  # type: ignore[attr-defined]
    templates.globals["language"] = languages.HTML_TAGS[language]
    return templates


def front_page(language: str) -> str:
    """Render the page that asks for a code."""
    return _templates(language).get_template("front.html").render()


def voter_page(voter: Voter) -> str:
    """Render one voter's ballot form, receipt and published team.

    The front page's script puts it in place of the request for a code.
    """
    terms, ballot, published = voter.terms, voter.ballot, voter.published
    chief = published and published.chief_of(voter.me.id)
    fewest, most = name_limits(voter)

    def local_time(moment: datetime) -> str:
        return languages.moment(terms.local(moment), terms.language)

    def still_on_roll(people: Iterable[str]) -> list[Colleague]:
        return [voter.people[each] for each in people if each in voter.people]

    return (
        _templates(terms.language)
        .get_template("own.html")
        .render(
            me=voter.me,
            role=languages.role(voter.me.side, terms.language),
            depot_name=voter.depot_name,
            is_open=terms.is_open,
            closes_at=local_time(terms.closes_at),
            fewest=fewest,
            most=most,
            most_never=terms.most_never,
            candidates=voter.candidates.values(),
            version=ballot.saved_at.isoformat() if ballot else "",
            saved_at=ballot and local_time(ballot.saved_at),
            choices=still_on_roll(ballot.choices if ballot else ()),
            never=still_on_roll(ballot.never if ballot else ()),
            has_lost_a_name=ballot and not voter.people.keys() >= set(ballot.choices),
            published_at=published and local_time(published.at),
            is_in_reserve=published and voter.me.id in published.reserve,
            has_lost_chief=chief and chief not in voter.people,
            chief=voter.people.get(chief or ""),
            team=sorted(
                still_on_roll(published.teams[chief] if published and chief else ()), key=lambda each: key(each.name)
            ),
        )
    )
