"""Compare a new staff list with the depot to find who stayed, joined and left, and apply it."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from crewmatch.files.spelling import near_misses
from crewmatch.languages import tr
from crewmatch.model import staffing
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.staff import Person, bare_number
from crewmatch.model.staffing import Restaffed, Who

# Looking for slips in spelling compares each leaver with each joiner.
_MOST_COMPARISONS = 20_000


@dataclass(frozen=True)
class Turnover:
    """Who in the depot is surely on a new staff list, and who may be."""

    stayed: Mapping[Who, str]  # each with their name on the new list
    doubts: Mapping[Who, list[str]]  # those who may be on it under another name or number, with the candidates


def compare(depot: Depot, listed: Depot) -> Turnover:
    """Match the depot's people to those on a new staff list."""
    stayed: dict[Who, str] = {}
    doubts: dict[Who, list[str]] = {}
    for side in SIDES:
        sure, unsure = _match_side(depot, listed, side)
        stayed |= {(side, was): now for was, now in sure.items()}
        doubts |= {(side, was): candidates for was, candidates in unsure.items()}
    return Turnover(stayed, doubts)


def doubting_new_names(compared: Turnover, depot: Depot, listed: Depot) -> Turnover:
    """Move those whose number or address is on the list under another name from the sure matches to the doubts.

    It may have gone to a newcomer, who would otherwise get the leaver's ballot.
    """
    renamed = {
        who: [now]
        for who, now in compared.stayed.items()
        if depot.person(*who).tag and key(depot.person(*who).name) != key(listed.person(who[0], now).name)
    }
    stayed = {who: now for who, now in compared.stayed.items() if who not in renamed}
    return Turnover(stayed, {**compared.doubts, **renamed})


def _match_side(depot: Depot, listed: Depot, side: Side) -> tuple[dict[str, str], dict[str, list[str]]]:
    """Return one side's sure matches, from old name to new, and the candidates for each person in doubt."""
    old, new = ({name: each.person(side, name) for name in each.people(side)} for each in (depot, listed))
    sure: dict[str, str] = {}

    def pair_off(mark: Callable[[Person], str], unless: Callable[[Person, Person], bool] = lambda *_: False) -> None:
        """Those who alone have a mark, on both lists."""
        before, after = (_by_unique_mark(people, mark) for people in (old, new))
        for was, now in ((was, after[each]) for each, was in before.items() if each in after):
            if not unless(old[was], new[now]):
                sure[was] = now
                del old[was], new[now]

    pair_off(lambda person: person.number and f"{person.number} {person.name}")
    pair_off(lambda person: person.number and f"{bare_number(person.number)} {person.name}")
    pair_off(lambda person: person.email)
    # If the name is still there under another number, the list may have been renumbered.
    names_left = {key(person.name) for person in new.values()}
    pair_off(lambda person: person.number, unless=lambda was, _: key(was.name) in names_left)
    if _has_lost_zeros(depot, listed):
        pair_off(lambda person: bare_number(person.number), unless=lambda was, _: key(was.name) in names_left)
    register, names = listed.register(side), listed.people(side)
    # A depot with no staff list may know people by number or address, as their name.
    found = {
        was: [names[at] for at in register.candidates(person.name) if names[at] in new] for was, person in old.items()
    }
    claims = Counter(now for candidates in found.values() for now in candidates)
    for was, candidates in found.items():
        if len(candidates) == 1 and claims[now := candidates[0]] == 1 and not (old[was].number and new[now].number):
            sure[was] = now
            del old[was], new[now]
    by_number = _by_unique_mark(new, lambda person: person.number)
    alike = list(new) if len(old) * len(new) <= _MOST_COMPARISONS else []
    unsure = {
        was: list(
            dict.fromkeys(filter(None, [*found[was], by_number.get(key(person.number)), *near_misses(was, alike)[:3]]))
        )
        for was, person in old.items()
    }
    return sure, {was: candidates for was, candidates in unsure.items() if candidates}


def likeliest(compared: Turnover, listed: Depot) -> dict[Who, str]:
    """Return the first candidate for each doubt, except where nothing chooses between namesakes."""
    firsts = {who: candidates[0] for who, candidates in compared.doubts.items()}
    claims = Counter((side, now) for (side, _), now in firsts.items())
    return {
        (side, was): now
        for (side, was), now in firsts.items()
        if claims[side, now] == 1 and listed.person(side, now).name == now
    }


def _has_lost_zeros(depot: Depot, listed: Depot) -> bool:
    """Whether a spreadsheet has dropped the zeros at the start of the list's numbers."""
    padded = {(bare_number(each.number), key(each.name)) for each in depot.staff.values() if each.number[:1] == "0"}
    now = {(key(each.number), key(each.name)) for each in listed.staff.values()}
    return bool(padded & now) and not any(number.startswith("0") for number, _ in now)


def _by_unique_mark(people: Mapping[str, Person], mark: Callable[[Person], str]) -> dict[str, str]:
    """Map the `key` of each mark, such as a staff number, that only one person has to that person's name."""
    marks = {name: key(mark(person)) for name, person in people.items()}
    bearers = Counter(marks.values())
    return {each: name for name, each in marks.items() if each and bearers[each] == 1}


def columns_lacking(depot: Depot, listed: Depot) -> list[str]:
    """Return the depot's own columns that the new list does not have."""
    return [title for title in depot.own_columns if key(title) not in map(key, listed.own_columns)]


def take_in(depot: Depot, listed: Depot, stayed: Mapping[Who, str]) -> Restaffed:
    """Return the depot with the new list's people.

    A column that the list lacks stays, as do zeros that its numbers lost.
    """
    formerly: dict[Who, Who] = {}
    for was, now in stayed.items():
        if (first := formerly.setdefault((was[0], now), was)) != was:
            raise InputError(
                tr(
                    "{first} and {second} cannot both be {now}. Change one of them.",
                    first=first[1],
                    second=was[1],
                    now=now,
                )
            )
    people = staffing.everyone(listed)
    lacking = [
        field for field in ("number", "email", "chief_skills") if not any(getattr(p, field) for p in people.values())
    ]
    kept_columns = columns_lacking(depot, listed)
    keeps_zeros = _has_lost_zeros(depot, listed)

    def merged(who: Who) -> Person:
        if who not in formerly:
            return people[who]
        was = depot.person(*formerly[who])
        details = {
            **people[who].details,
            **{title: was.details[title] for title in kept_columns if title in was.details},
        }
        kept = {field: getattr(was, field) for field in lacking}
        if keeps_zeros and bare_number(was.number) == key(people[who].number):
            kept["number"] = was.number
        return replace(people[who], details=details, **kept)

    # Those who stay keep their order, so that an unchanged list changes nothing.
    order = [*((was[0], stayed[was]) for was in staffing.everyone(depot) if was in stayed), *people]
    order = list(dict.fromkeys(order))
    restaffed = staffing.restaff(depot, [(formerly.get(who), merged(who)) for who in order])
    new = restaffed.depot
    shown = dict(zip(sorted(order, key=lambda who: SIDES.index(who[0])), new.chiefs + new.stewards, strict=True))
    new = replace(
        new,
        sizes={shown["chief", name]: size for name, size in listed.sizes.items()} or new.sizes,
        skills=_merged_skills(new, listed, shown),
        own_columns=(*listed.own_columns, *kept_columns),
        has_staff_list=True,
    )
    return replace(restaffed, depot=new)


def _merged_skills(depot: Depot, listed: Depot, shown: Mapping[Who, str]) -> dict[str, tuple[str, ...]]:
    """Return the list's skills. If it has only ticks, they replace just the skills that its columns are about."""
    skills = {shown["steward", name]: has for name, has in listed.skills.items()}
    titles = set(map(key, listed.own_columns))
    if any(key(skill) not in titles for has in skills.values() for skill in has):
        return skills
    ticked = {key(skill) for has in skills.values() for skill in has}
    ticked |= {key(title) for title in depot.own_columns if key(title) in titles and depot.skilled(title).any()}
    kept = {name: tuple(skill for skill in has if key(skill) not in ticked) for name, has in depot.skills.items()}
    merged = {name: (*kept.get(name, ()), *skills.get(name, ())) for name in depot.stewards}
    return {name: has for name, has in merged.items() if has}
