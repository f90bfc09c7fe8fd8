"""Draws the questions and the preview for staff lists, rosters, sizes, skills, rules and criteria."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from crewmatch.files.classification.fields import FieldTable, column_question
from crewmatch.files.classification.kinds import NOT_READ, STAFF
from crewmatch.files.findings import Corrections, ReadError, Replies
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.ui import widgets
from crewmatch.ui.panels.upload import preview, questions
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow.session import DepotSession

_FIELD_LABELS = {
    NOT_READ: "Not read",
    "name": "Name",
    "names": "Several names",
    "given": "First name",
    "family": "Surname",
    "role": "Role",
    "second role": "Role, if none is given",
    "is chief": "Tick for a chief",
    "chiefs": "Chiefs' names",
    "stewards": "Stewards' names",
    "number": "Staff number",
    "email": "E-mail",
    "size": "Team size",
    "most": "Largest team size",
    "skills": "Skills",
    "tick": "Tick for a skill",
    "own": "Own column",
    "status": "Says who has left",
    "date": "Date",
    "day first": "Date, day first",
    "month first": "Date, month first",
    "chief": "Chief",
    "steward": "Steward",
    "person": "Chief or steward",
    "team": "Their team",
    "one team": "One whole team",
    "rule": "Rule",
    "who": "Who",
    "with": "With",
    "on": "Switched on",
    "count": "How many",
    "rule in header": "Header is the rule",
    "column": "Staff list's column",
    "prefer": "Prefer",
    "weight": "Weight",
    "side": "Their side",
}
_COLUMN_WIDTH = 160  # pixels, which fit the longest label
_COLUMNS_SHOWN, _REPLIES_SHOWN = 30, 20


@dataclass(frozen=True)
class Replying:
    """The manager's replies about one upload, on top of those that the depot remembers."""

    session: DepotSession
    steps: list[Corrections]  # oldest first. The list lives in the tab's state

    @classmethod
    def about(cls, session: DepotSession, upload_id: str) -> "Replying":
        """Return the replies so far about the upload with this id."""
        return cls(session, st.session_state.setdefault(f"replies_{upload_id}", []))

    @property
    def replies(self) -> Replies:
        made = {question: reply for step in self.steps for question, reply in step.replies.items()}
        return {**self.session.workspace.replies, **made}

    def remember(self) -> None:
        """Save the replies with the depot, so that the next such file asks nothing."""
        self.session.set_replies(self.replies)
        self.steps.clear()

    def take_back_button(self) -> None:
        """Draw the button that drops the latest reply, if there is one."""
        if self.steps:
            st.button("Take back my last answer", on_click=self.take_back)

    def take_back(self) -> None:
        del self.steps[-1:]

    def offer_to_remember(self) -> None:
        """Draw the buttons for replies about a file that changes nothing in the depot."""
        with st.container(horizontal=True):
            if self.steps:
                st.button("Remember my answers", on_click=self.remember)
            self.take_back_button()

    def show_error(self, error: InputError) -> None:
        """Draw what stopped the reading, as questions if a click can answer any, then the take-back button."""
        if isinstance(error, ReadError) and any(problem.fixes for problem in error.problems):
            st.warning(f"{words.count(len(error.problems), 'thing')} to settle first. Your depot is unchanged.")
            questions.problem_cards(error.problems, self.steps.append)
        else:
            st.error(bullets(str(error).splitlines()), title="Nothing was changed")
        self.take_back_button()


def show_tables(tables: Sequence[FieldTable], correct: Callable[[Corrections], None], heading: bool = True) -> None:
    """Draw each table's first rows, under a control for each column's field."""
    if tables and heading:
        st.subheader("How each column is read", anchor=False)
    for number, each in enumerate(tables):
        key = f"{each.kind.id}_table_{number}"
        with st.container(border=True, key=key):
            st.markdown(f"**{plain(each.table.name)}** :gray[{words.count(len(each.table.rows), 'row')}]")
            labels = widgets.paginate(list(each.table.headers), _COLUMNS_SHOWN, f"{key}_columns")
            with preview.column_strip(len(each.table.headers)):
                for label in labels:
                    with st.container(width=_COLUMN_WIDTH, gap="xsmall"):
                        _show_column(each, label, f"{key}_{label}", correct)


def _show_column(each: FieldTable, label: str, key: str, correct: Callable[[Corrections], None]) -> None:
    """Draw one column's header and first cells, under the control for its field."""
    field = each.fields.get(label, NOT_READ)

    def save(new: str) -> None:
        # The column that had this field gives it up.
        displaced = [] if new in (*each.kind.repeated, NOT_READ) else each.labels(new)
        fields = {**dict.fromkeys(displaced, "own" if each.kind is STAFF else NOT_READ), label: new}
        correct(Corrections(replies={column_question(each.kind, each.table, at): fields[at] for at in fields}))

    st.selectbox(
        plain(f"Role of {label}"),
        [*each.kind.headers, NOT_READ],
        format_func=_FIELD_LABELS.__getitem__,
        label_visibility="collapsed",
        **widgets.bind_value(key, field, save),
    )
    cells = (row.cells.get(label, "") for row in each.table.rows[: preview.ROWS_SHOWN])
    preview.show_cells(label, cells, is_read=field != NOT_READ)


def show_remembered(session: DepotSession) -> None:
    """Draw the replies that the depot remembers from earlier files, each with a button to forget it."""
    replies = session.workspace.replies
    if not replies:
        return
    with st.expander(f"This depot remembers {words.count(len(replies), 'answer')} about its files", type="compact"):
        for question in widgets.paginate(list(replies), _REPLIES_SHOWN, "remembered"):
            topic, subject = question
            reply = _FIELD_LABELS.get(replies[question], replies[question]).lower()
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(plain(f"{topic.capitalize()}, {subject}: {reply}"), width="stretch")
                st.button(
                    "Forget", key=f"forget_{question}", type="tertiary", on_click=partial(_forget, session, question)
                )


def _forget(session: DepotSession, forgotten: tuple[str, str]) -> None:
    replies = session.workspace.replies
    session.set_replies({question: replies[question] for question in replies if question != forgotten})
