"""Draws the Rules page's tabs: adding, switching and removing rules, and reading them from files."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import assert_never

import streamlit as st

from crewmatch.analysis.balance import cost_of_rule
from crewmatch.files.cells.source import FILE_TYPES, Source
from crewmatch.files.reading import find_in_files, read_found
from crewmatch.files.tables.choosing import FoundTables
from crewmatch.files.tables.shared_cells import split_skills
from crewmatch.languages import LazyText, tr, tr_lazy, tr_plural, tr_side
from crewmatch.model import columns, edits, staffing, words
from crewmatch.model.criteria import Criterion
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.rules import Kind, Rule
from crewmatch.model.staffing import Who
from crewmatch.ui import widgets
from crewmatch.ui.panels import balance_rules
from crewmatch.ui.panels.criteria import preference_label
from crewmatch.ui.panels.upload import fields
from crewmatch.ui.panels.upload.fields import Replying
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow.results import ResultKey
from crewmatch.workflow.session import DepotSession

_KINDS: dict[Kind, tuple[LazyText, LazyText]] = {
    "absent": (tr_lazy("Absent"), tr_lazy("Leave someone out for now. Nobody's ranks are renumbered.")),
    "pin": (tr_lazy("Pin"), tr_lazy("A steward must be in this chief's team.")),
    "forbid": (tr_lazy("Forbid"), tr_lazy("A steward must not be in this chief's team.")),
    "together": (tr_lazy("Together"), tr_lazy("Two stewards are in the same team, or both in reserve.")),
    "apart": (tr_lazy("Apart"), tr_lazy("Two stewards are never in the same team.")),
    "require": (tr_lazy("Required skill"), tr_lazy("Every team has so many stewards with a skill.")),
    "limit": (
        tr_lazy("Limit"),
        tr_lazy("No team has more than so many stewards with a skill or a label, such as trainee."),
    ),
    "average": (tr_lazy("Average"), tr_lazy("Every team's mean on a column, such as years, lies in a range.")),
    "priority": (
        tr_lazy("Priority"),
        tr_lazy("Someone comes first when wishes are scarce. It counts in Most wishes granted."),
    ),
}
# The title of each kind of file, and the columns that it has.
_FILES = {
    "sizes": (tr_lazy("Sizes"), tr_lazy("chief, size")),
    "skills": (tr_lazy("Skills"), tr_lazy("steward, skills")),
    "rules": (tr_lazy("Rules"), tr_lazy("rule, who, with")),
    "criteria": (tr_lazy("Criteria"), tr_lazy("who, column, prefer, weight")),
    "colleagues": (tr_lazy("Colleagues"), tr_lazy("steward, colleagues")),
}
_IN_A_SENTENCE = {
    "sizes": tr_lazy("sizes"),
    "skills": tr_lazy("skills"),
    "rules": tr_lazy("rules"),
    "criteria": tr_lazy("criteria"),
    "colleagues": tr_lazy("colleagues"),
}
_PER_PAGE = 20


def add_rule_form(session: DepotSession) -> None:
    """Draw the inputs for a new rule of any kind, and the button that adds it."""
    with st.container(border=True):
        kind: Kind = st.segmented_control(
            tr("Add a rule"),
            list(_KINDS),
            default="absent",
            required=True,
            format_func=lambda kind: str(_KINDS[kind][0]),
            key="kind",
        )
        st.caption(str(_KINDS[kind][1]))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rule = _pick_rule(session.depot, kind)
            st.button(tr("Add rule"), type="primary", disabled=rule is None, on_click=_add_rule, args=(session, rule))
        if rule and kind in ("limit", "average"):
            balance_rules.show_spread(session, rule)


def _pick_rule(depot: Depot, kind: Kind) -> Rule | None:
    """Draw the inputs for one kind of rule, and return the rule once they are filled in."""
    pick = partial(st.selectbox, index=None, format_func=widgets.name_label, placeholder=tr("Type or pick a name"))
    match kind:
        case "absent" | "priority":
            label = tr("Who is absent") if kind == "absent" else tr("Who comes first")
            one = pick(label, list(staffing.everyone(depot)), format_func=widgets.person_label, key=f"rule_{kind}")
            return Rule(kind, one[1], one[0]) if one else None
        case "pin" | "forbid":
            who = pick(tr("Steward"), depot.stewards, key="rule_steward")
            chief = pick(tr("Chief"), depot.chiefs, key="rule_chief")
            return Rule(kind, who, chief) if who and chief else None
        case "together" | "apart":
            who = pick(tr("Steward"), depot.stewards, key="rule_steward")
            other = pick(tr("Other steward"), depot.stewards, key="rule_other")
            return Rule(kind, who, other) if who and other else None
        case "require":
            return _pick_required_skill(depot)
        case "limit":
            return balance_rules.pick_limit(depot)
        case "average":
            return balance_rules.pick_average(depot)
        case _:
            assert_never(kind)


def _pick_required_skill(depot: Depot) -> Rule | None:
    """Draw the inputs for a skill that every team needs, and return the rule once a skill is picked."""
    skills = split_skills(";".join(skill for has in depot.skills.values() for skill in has))
    skill = st.selectbox(
        tr("Skill"),
        skills,
        index=None,
        key="rule_skill",
        placeholder=tr("Pick one") if skills else tr("Add skills on the Staff page"),
    )
    count = st.number_input(tr("Stewards in every team"), 1, 1000, key="rule_count")
    return Rule("require", skill, count=count) if skill else None


def _add_rule(session: DepotSession, rule: Rule) -> None:
    """Add the rule to the depot, and empty the inputs if it was accepted."""
    widgets.edit_depot(tr("new rule"), partial(edits.add_rules, rules=[rule]))
    if not session.messages.failure:
        for picker in "absent", "priority", "steward", "chief", "other", "skill", "label", "column":
            st.session_state[f"rule_{picker}"] = None


def rule_list(session: DepotSession) -> None:
    """Draw the depot's rules, each with a switch, a way to ask its cost, and a Remove button."""
    depot = session.depot
    if not depot.rules:
        st.caption(tr("This depot has no rules. It needs none to be solved."))
    in_force = set(depot.rules_in_force)
    _priority_list(depot)
    listed = [rule for rule in reversed(depot.rules) if not (rule.kind == "priority" and rule.on)]
    for rule in widgets.paginate(listed, _PER_PAGE, "rules"):
        key = replace(rule, on=True)
        dormant = rule.on and rule.kind != "absent" and rule not in in_force
        with st.container(horizontal=True, vertical_alignment="center"):
            switch = widgets.bind_value(f"on_{rule!r}", rule.on, partial(_switch_rule, rule))
            note = f" :gray[{tr('(set aside during the absence)')}]" if dormant else ""
            st.toggle(plain(str(key)) + note, width="stretch", **switch)
            inputs = depot, session.settings, rule
            cost_key = ResultKey(cost_of_rule, inputs, subject=rule)
            if rule in in_force:
                label, title, work = tr("What does it cost?"), tr("Working it out"), partial(cost_of_rule, *inputs)
                widgets.compute_button(label, title, cost_key, work, key=f"cost_{rule!r}", type="tertiary")
            remove = partial(replace, rules=tuple(other for other in depot.rules if other != rule))
            st.button(
                tr("Remove"),
                key=f"remove_{rule!r}",
                type="tertiary",
                icon=":material/delete:",
                on_click=widgets.edit_depot,
                args=(tr("removing a rule"), remove),
            )
        if cost := session.results.get(cost_key):
            basis = tr("That is the best plan with it against the best without, under the other rules.")
            st.caption(words.sentences([str(cost), basis]))
    if crossed := int(depot.banned_pairs.sum()):
        st.caption(
            tr_plural(
                "The preferences also rule out {count} pair with an x.",
                "The preferences also rule out {count} pairs with an x.",
                crossed,
            )
        )


def _priority_list(depot: Depot) -> None:
    """Draw those who have priority in one box, as there may be dozens, with ways to remove one or all."""
    first = depot.marked("priority")
    if not first:
        return
    with st.container(gap="xsmall"):  # beside the button, the box would show only one line of names
        st.multiselect(
            tr("Priority when wishes are scarce ({count})", count=words.figure(len(first))),
            list(staffing.everyone(depot)),
            format_func=widgets.person_label,
            help=tr("Most wishes granted puts them first, as long as no more people or chiefs go without a wish."),
            **widgets.bind_value("priority", first, _set_priority),
        )
        st.button(tr("Remove all"), type="tertiary", icon=":material/delete:", on_click=_set_priority, args=([],))


def _set_priority(people: list[Who]) -> None:
    widgets.edit_depot(tr("change of priority"), partial(edits.with_priority, people=people))


def _switch_rule(rule: Rule, on: bool) -> None:
    widgets.edit_depot(tr("switching a rule"), partial(edits.switch, rule=rule, on=on))


def upload_tab(session: DepotSession) -> None:
    """Draw uploaders for sizes, skills, rules, criteria and colleagues, show what was read, and offer to use it."""
    sources, file_ids = {}, []
    with st.grid(2, min_column_width=260):
        for kind, (title, headers) in _FILES.items():
            if file := st.file_uploader(
                tr("{title} ({columns})", title=title, columns=headers), FILE_TYPES, key=f"file_{kind}"
            ):
                sources[kind] = Source(file.name, file.getvalue())
                file_ids.append(file.file_id)
    if sources:
        replying = Replying.about(session, "_".join(file_ids))
        found: dict[str, FoundTables] = {}
        try:
            found = find_in_files(session.depot, sources, replying.replies)
            depot, notes = read_found(session.depot, found)
        except InputError as error:
            replying.show_error(error)
        else:
            _offer_to_replace(replying, list(sources), depot, notes)
        fields.show_tables([table for each in found.values() for table in each.tables], replying.steps.append)
    fields.show_remembered(session)


def _offer_to_replace(replying: Replying, kinds: list[str], depot: Depot, notes: list[str]) -> None:
    """Show the small tables that were read, and offer to replace the depot's with them."""
    if depot == replying.session.depot:
        st.success(tr("The depot has what these files say."))
        replying.offer_to_remember()
        return
    found = {
        "sizes": [tr("{chief}: a team of {size}", chief=chief, size=size) for chief, size in depot.sizes.items()],
        "skills": [_labelled(steward, has) for steward, has in depot.skills.items()],
        "rules": [str(rule) for rule in depot.rules],
        "criteria": [_describe_criterion(each) for each in depot.criteria],
        "colleagues": [_labelled(steward, named) for steward, named in depot.colleagues.items()],
    }
    for kind in kinds:
        heading = tr("{title}: {count} read", title=_FILES[kind][0], count=words.figure(len(found[kind])))
        st.markdown(f"**{heading}**\n{bullets(found[kind], most=6)}")
    if notes:
        st.info(bullets(notes))

    def accept() -> None:
        replying.session.edit(depot, tr("upload"))
        replying.remember()

    with st.container(horizontal=True):
        st.button(
            tr("Replace the depot's {tables}", tables=words.listing(str(_IN_A_SENTENCE[kind]) for kind in kinds)),
            type="primary",
            on_click=accept,
        )
        replying.take_back_button()


def _describe_criterion(criterion: Criterion) -> str:
    """Say whose a criterion is, its column and what it prefers."""
    whose = criterion.person or tr_side(criterion.side, "Chiefs", "Stewards")
    return _labelled(whose, [columns.shown_title(criterion.column), preference_label(criterion.prefer)])


def _labelled(label: str, texts: Iterable[str]) -> str:
    return tr("{label}: {value}", label=label, value=words.series(texts))
