"""Uploading preferences: what was understood is shown, and can be corrected, before anything is replaced."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath
from typing import Literal

import streamlit as st

from crewmatch.analysis.summary import top_choices
from crewmatch.exports.text import grid_csv
from crewmatch.files import labels
from crewmatch.files.cells.source import FILE_TYPES, Source
from crewmatch.files.findings import Corrections, OneTableError, Problem, ReadError, Values
from crewmatch.files.reading import Understanding, understand
from crewmatch.model import edits, words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import InputError
from crewmatch.model.names import key
from crewmatch.model.rules import SIDES, Side, other_side
from crewmatch.store.workspace import Workspace
from crewmatch.ui import session, widgets
from crewmatch.ui.desk import Desk
from crewmatch.ui.text import bullets, plain


@dataclass
class _Pending:
    """An upload that has not been accepted yet. It outlives the uploader, which a page switch clears."""

    serial: int = 0
    sources: dict[Side, Source] = field(default_factory=dict)
    corrections: Corrections = field(default_factory=Corrections)
    keep_other: bool = False
    outcome: Understanding | list[Problem] | None = None


def upload(desk: Desk) -> None:
    pending: _Pending = st.session_state.setdefault("upload", _Pending())
    for side, column in zip(SIDES, st.columns(2), strict=True):
        with column:
            _inputs(pending, side)
    if not pending.sources:
        st.caption(
            "Two files, or in either box one workbook with both tables, such as the filled-in form. "
            "Grids of ranks or scores, names in order of choice, and "
            "exports from Microsoft Forms, Google Forms, Qualtrics and Wenjuanxing are all read."
        )
        return
    if pending.outcome is None:
        with st.spinner("Reading…"):
            pending.outcome = _read(pending, desk.depot)
    if isinstance(pending.outcome, Understanding):
        _preview(desk, pending, pending.outcome)
    else:
        _problems(pending, pending.outcome)


def _inputs(pending: _Pending, side: Side) -> None:
    file_key, paste_key = f"file_{side}_{pending.serial}", f"paste_{side}_{pending.serial}"

    def take(changed: str) -> None:
        file, pasted = st.session_state.get(file_key), st.session_state.get(paste_key, "")
        pending.sources.pop(side, None)
        if pasted.strip() and (changed == paste_key or not file):
            pending.sources[side] = Source(f"the pasted {side}s' table", pasted.encode())
        elif file:
            pending.sources[side] = Source(file.name, file.getvalue())
        pending.corrections, pending.keep_other, pending.outcome = Corrections(), False, None

    st.file_uploader(f"{side.capitalize()}s' preferences", FILE_TYPES, key=file_key, on_change=take, args=(file_key,))
    with st.expander("Or paste cells", type="compact"):
        st.text_area(f"The {side}s' table, copied from a spreadsheet", key=paste_key, on_change=take, args=(paste_key,))


def _read(pending: _Pending, depot: Depot) -> Understanding | list[Problem]:
    sources, corrections = dict(pending.sources), pending.corrections
    for side in SIDES:
        if pending.keep_other and side not in sources:
            sources[side] = Source(f"the {side}s' present table", grid_csv(depot, side))
            corrections = corrections.plus(Corrections(values={side: "ranks"}))
    try:
        return understand([sources[side] for side in SIDES if side in sources], corrections)
    except ReadError as error:
        return error.problems
    except OneTableError:
        return []
    except InputError as error:
        return [Problem(str(error))]


def _correct(pending: _Pending, more: Corrections) -> None:
    pending.corrections, pending.outcome = pending.corrections.plus(more), None


def _discard(pending: _Pending) -> None:
    st.session_state["upload"] = _Pending(pending.serial + 1)


def _problems(pending: _Pending, problems: list[Problem]) -> None:
    if not problems:
        missing = other_side(next(iter(pending.sources)))
        st.info(f"That is one table. Now add the {missing}s' preferences, or keep those that this depot has.")
        st.button(
            f"Keep the {missing}s' present answers",
            on_click=vars(pending).update,
            args=({"keep_other": True, "outcome": None},),
        )
    else:
        st.error(f"{words.count(len(problems), 'thing')} to settle first. Your depot is unchanged.")
    for number, problem in enumerate(problems):
        with st.container(border=True):
            st.markdown(plain(problem.message))
            with st.container(horizontal=True):
                for at, (label, fix) in enumerate(problem.fixes.items()):
                    kind: Literal["primary", "secondary"] = "secondary" if at else "primary"
                    st.button(plain(label), type=kind, key=f"fix_{number}_{at}", on_click=_correct, args=(pending, fix))
    st.button("Discard upload", on_click=_discard, args=(pending,))


def _preview(desk: Desk, pending: _Pending, understood: Understanding) -> None:
    depot = understood.reading.depot
    st.subheader("Is this what the files say?", anchor=False)
    for side, column in zip(SIDES, st.columns(2, border=True), strict=True):
        with column:
            silent = depot.silent(side)
            st.markdown(f"**{words.count(len(depot.people(side)), side)}**")
            st.caption(plain(understood.layouts[side]))
            st.markdown(plain(top_choices(depot, side, int(depot.table(side).answered.argmax()))))
            st.markdown(plain(f"No answer from {words.listing(silent)}.") if silent else "Everyone has answered.")
    if understood.reading.notes:
        st.info(bullets(understood.reading.notes))
    with st.expander("Correct the reading"):
        _corrections(pending, understood)

    _choices(desk, pending, understood)


def _choices(desk: Desk, pending: _Pending, understood: Understanding) -> None:
    old, new = desk.depot, understood.reading.depot
    kept = edits.same_people(old, new)
    is_same_depot = 2 * len(kept) > min(len(depot.chiefs) + len(depot.stewards) for depot in (old, new))
    gone = [name for side in SIDES for name in old.people(side) if (side, name) not in kept]
    silenced = [
        name
        for (side, name), now in kept.items()
        if old.table(side).answered[old.index(side, name)] and not new.table(side).answered[new.index(side, now)]
    ]
    losses = [f"removes {words.listing(gone)}"] * bool(gone) + [
        f"clears the answers of {words.listing(silenced)}"
    ] * bool(silenced)
    can_merge = is_same_depot and bool(losses)
    if not is_same_depot:
        st.caption("These are other people, so they become a new depot. The one that is open stays as it is.")
    elif losses:
        st.warning(
            plain(f"Using only these files {', and '.join(losses)}. If they are late answers, add them instead.")
        )
    with st.container(horizontal=True):
        if can_merge:
            st.button("Add to the present answers", type="primary", on_click=_merge, args=(pending, new))
        accept = partial(_accept, desk, pending, understood)
        st.button(
            "Use these preferences",
            type="secondary" if can_merge else "primary",
            on_click=accept,
            args=(is_same_depot,),
        )
        if is_same_depot:
            st.button("Open as a new depot", on_click=accept, args=(False,))
        st.button("Discard upload", on_click=_discard, args=(pending,))


def _merge(pending: _Pending, new: Depot) -> None:
    widgets.edit("the upload", partial(edits.merge_answers, new=new))
    _finish(pending)


def _finish(pending: _Pending) -> None:
    _discard(pending)
    st.session_state["preferences_wanted"] = "Rankings"


def _corrections(pending: _Pending, understood: Understanding) -> None:
    meanings: dict[Values, str] = {"ranks": "Ranks: lower is better", "scores": "Scores: higher is better"}
    for side in SIDES:
        if values := understood.values[side]:
            choose = widgets.bound(f"values_{side}", values, partial(_set_values, pending, side))
            st.radio(
                f"The {side}s' numbers are", list(meanings), format_func=meanings.__getitem__, horizontal=True, **choose
            )
    if len(readings := understood.alternatives) > 1:
        choose = widgets.bound(
            "pairing", pending.corrections.pairing or 0, lambda at: _correct(pending, Corrections(pairing=at))
        )
        st.radio("Who is who", range(len(readings)), format_func=lambda at: plain(readings[at]), **choose)
    for side, name in understood.without_rows[:12]:
        fix = Corrections(not_people=frozenset({(side, key(name))}))
        st.button(plain(f"{name} is not a {side}"), key=f"not_{side}_{name}", on_click=_correct, args=(pending, fix))


def _set_values(pending: _Pending, side: Side, values: Values) -> None:
    _correct(pending, Corrections(values={side: values}))


def _accept(desk: Desk, pending: _Pending, understood: Understanding, in_place: bool) -> None:
    reading, brought = understood.reading, understood.other_tables
    if in_place:
        # Sizes, skills and rules stay, unless the workbook has its own.
        parts = [part for part in ("sizes", "skills", "rules") if part in brought] + ["team_size"] * (
            "settings" in brought
        )
        depot = edits.carry_rules(desk.depot, reading.depot, edits.same_people(desk.depot, reading.depot))
        desk.edit(replace(depot, **{part: getattr(reading.depot, part) for part in parts}), "the upload")
        if "settings" in brought:
            desk.change(settings=reading.settings)
    else:
        stem = PurePath(next(iter(pending.sources.values())).name).stem
        name = "Uploaded depot" if labels.side_named(stem) else stem[:80]
        session.open_new(Workspace(name, reading.depot, reading.settings))
    _finish(pending)
