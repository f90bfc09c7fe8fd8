"""Summarises uploaded preferences that were read, and merges them into the depot, replaces it or opens a new one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath

import streamlit as st

from crewmatch.analysis.summary import top_choices
from crewmatch.files import keywords
from crewmatch.files.findings import Corrections
from crewmatch.files.reading import TABLE_READERS, ReadingDetails
from crewmatch.languages import tr, tr_side
from crewmatch.model import edits, words
from crewmatch.model.depot import Depot
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side
from crewmatch.model.staff import check_numbers
from crewmatch.store.workspace import Workspace
from crewmatch.ui import opening, widgets
from crewmatch.ui.panels.upload.pending import PendingUpload
from crewmatch.ui.panels.upload.questions import back_out_buttons
from crewmatch.ui.text import bullets, head_count, plain
from crewmatch.workflow.session import DepotSession

_MOST_WITHOUT_ROWS = 12


def show_summary(pending: PendingUpload, result: ReadingDetails) -> None:
    """Draw each side's headcount and a sample answer, for the manager to check the reading by."""
    depot = result.reading.depot
    st.subheader(tr("Is this what the files say?"), anchor=False)
    for side, column in zip(SIDES, st.columns(2, border=True), strict=True):
        with column:
            st.markdown(f"**{head_count(side, len(depot.people(side)))}**")
            if side not in result.values:
                st.markdown(tr("Not in these files."))
                continue
            silent = depot.silent(side)
            example = top_choices(depot, side, int(depot.table(side).answered.argmax()))
            answered = (
                tr("No answer from {names}.", names=words.listing(silent)) if silent else tr("Everyone has answered.")
            )
            st.markdown(plain(f"{example}\n{answered}"))
    if result.reading.notes:
        st.info(bullets(result.reading.notes))
    if result.without_rows:
        with st.expander(tr("Someone here is not a person"), type="compact"), st.container(horizontal=True):
            for side, name in result.without_rows[:_MOST_WITHOUT_ROWS]:
                fix = Corrections(not_people=frozenset({(side, key(name))}))
                label = tr_side(side, "{name} is not a chief", "{name} is not a steward", name=name)
                st.button(plain(label), key=f"not_{side}_{name}", on_click=pending.correct, args=(fix,))


def offer_ways_to_accept(session: DepotSession, pending: PendingUpload, result: ReadingDetails) -> None:
    """Warn of what would be lost, and draw the buttons that merge, replace or open a new depot."""
    old, new = session.depot, result.reading.depot
    is_listed_here = result.detected.staff is old
    kept = edits.same_people(old, new)
    is_same_depot = 2 * len(kept) > min(len(depot.chiefs) + len(depot.stewards) for depot in (old, new))
    # A depot with a staff list never takes in people who are not on a list.
    is_same_depot = is_same_depot and (new.has_staff_list or not old.has_staff_list)
    losses = _describe_losses(old, new, list(result.values) if is_listed_here else SIDES) if is_same_depot else []
    can_merge = bool(losses) and (is_listed_here or not new.has_staff_list)
    if not is_same_depot:
        st.caption(tr("These are other people, so they become a new depot. The one that is open stays as it is."))
    elif losses:
        advice = tr("If they are late answers, add them instead.") if can_merge else ""
        st.warning(plain(words.sentences([*losses, advice])))
    if can_merge and (replaced := edits.changed_answers(old, new)):
        st.info(plain(tr("Adding them replaces the present answers of {names}.", names=words.listing(replaced))))
    open_new = partial(_open_new, pending, result)
    use = partial(_replace_answers, session, pending, result) if is_same_depot else open_new
    with st.container(horizontal=True):
        if can_merge:
            st.button(tr("Add to the present answers"), type="primary", on_click=_merge_answers, args=(pending, result))
        st.button(tr("Use these preferences"), type="secondary" if can_merge else "primary", on_click=use)
        if is_same_depot:
            st.button(tr("Open as a new depot"), on_click=open_new)
        back_out_buttons(pending)


def _describe_losses(old: Depot, new: Depot, replaced: Sequence[Side]) -> list[str]:
    """Return sentences on who would be removed and, for `replaced` sides, whose answers would be cleared."""
    kept = edits.same_people(old, new)
    gone = [name for side in SIDES for name in old.people(side) if (side, name) not in kept]
    silenced = [
        name
        for (side, name), now in kept.items()
        if old.table(side).answered[old.index(side, name)]
        and not new.table(side).answered[new.index(side, now)]
        and side in replaced
    ]
    losses = [tr("Using only these files removes {names}.", names=words.listing(gone))] if gone else []
    if silenced:
        losses.append(tr("Using only these files clears the answers of {names}.", names=words.listing(silenced)))
    return losses


def _merge_answers(pending: PendingUpload, result: ReadingDetails) -> None:
    """Add the uploaded answers to the depot's present ones."""
    new = result.reading.depot
    widgets.edit_depot(tr("the upload"), lambda old: _with_details(edits.merge_answers(old, new), new))
    _close_upload(pending, result)


def _replace_answers(session: DepotSession, pending: PendingUpload, result: ReadingDetails) -> None:
    """Replace the depot's answers with the uploaded ones, and its settings too if the files have any."""
    widgets.edit_depot(tr("the upload"), partial(_with_uploaded_answers, result=result))
    if "settings" in result.detected.files.others and not session.messages.failure:
        session.set_settings(result.reading.settings)
    _close_upload(pending, result)


def _with_uploaded_answers(old: Depot, result: ReadingDetails) -> Depot:
    """Return the depot with the uploaded people and answers in place of its own.

    A side that was not given keeps its answers. Sizes, skills, colleagues and rules stay, unless the files
    have their own.
    """
    new, brought = result.reading.depot, result.detected.files.others
    if result.detected.staff is old:
        for side in (side for side in SIDES if side not in result.values):
            new = edits.with_table(new, side, old.table(side).said)
        return new
    is_whole_depot = "settings" in brought
    parts = [part for part in TABLE_READERS if part in brought] + (["team_size", "criteria"] if is_whole_depot else [])
    parts += ["colleagues"] if is_whole_depot or new.colleagues else []
    if new.has_staff_list:
        parts += [part for part in ("sizes", "skills") if is_whole_depot or getattr(new, part)]
    # The columns come first, as rules and criteria may look at them.
    detailed = new if "staff" in brought else _with_details(new, old)
    carried = replace(
        old, rules=() if "rules" in parts else old.rules, criteria=() if "criteria" in parts else old.criteria
    )
    depot = edits.carry_rules(carried, detailed, edits.same_people(old, new))
    depot = replace(depot, rules=tuple(dict.fromkeys((*depot.rules, *new.rules))))  # a sheet of objections only adds
    return replace(depot, **{part: getattr(new, part) for part in parts})


def _with_details(depot: Depot, other: Depot) -> Depot:
    """Return `depot` with the numbers, addresses and own columns that `other` has, where it has none itself."""
    staff = dict(depot.staff)
    for (side, was), name in edits.same_people(other, depot).items():
        if (side, was) in other.staff and not depot.has_staff_list:
            theirs = other.staff[side, was]
            # A namesake is shown with a number, which is no part of their name.
            own = staff.get((side, name)) or replace(theirs, name=name if theirs.name == was else theirs.name)
            parts = ("number", "email", "details", "chief_skills")
            staff[side, name] = replace(own, **{part: getattr(own, part) or getattr(theirs, part) for part in parts})
    check_numbers(list(staff.values()))
    return replace(depot, staff=staff, own_columns=depot.own_columns or other.own_columns)


def _open_new(pending: PendingUpload, result: ReadingDetails) -> None:
    """Open the upload as a new depot, named after its first file."""
    stem = PurePath(pending.sources[0].name).stem
    name = tr("Uploaded depot") if keywords.side_named(stem) else stem[:80]
    opening.open_new(Workspace(name, result.reading.depot, result.reading.settings))
    _close_upload(pending, result)


def _close_upload(pending: PendingUpload, result: ReadingDetails) -> None:
    """Keep the replies, forget the upload and go to the Rankings tab, unless taking it in failed."""
    if not opening.current_session().messages.failure:
        opening.current_session().set_replies(result.detected.replies_after(pending.said))
        pending.discard()
        widgets.open_tab("preferences", "rankings")
