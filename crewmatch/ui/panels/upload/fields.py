"""Draws the questions and the preview for staff lists, rosters, sizes, skills, colleagues, rules and criteria."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from crewmatch.files.cells.values import BAN, BLANK
from crewmatch.files.classification.fields import FieldTable, column_question
from crewmatch.files.classification.kinds import NOT_READ, STAFF
from crewmatch.files.detection import remembered, remembered_tables
from crewmatch.files.findings import Corrections, ReadError, Replies
from crewmatch.files.tables.shared_cells import SIZE_TOPIC, WITH_CHIEF
from crewmatch.languages import tr, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.errors import InputError
from crewmatch.ui import widgets
from crewmatch.ui.panels.upload import preview, questions, roles
from crewmatch.ui.text import bullets, plain
from crewmatch.workflow.session import DepotSession

_FIELD_LABELS = {
    NOT_READ: tr_lazy("Not read"),
    "name": tr_lazy("Name"),
    "names": tr_lazy("Several names"),
    "given": tr_lazy("First name"),
    "family": tr_lazy("Surname"),
    "role": tr_lazy("Role"),
    "second role": tr_lazy("Role, if none is given"),
    "is chief": tr_lazy("Tick for a chief"),
    "chiefs": tr_lazy("Chiefs' names"),
    "stewards": tr_lazy("Stewards' names"),
    "number": tr_lazy("Staff number"),
    "email": tr_lazy("E-mail"),
    "size": tr_lazy("Team size"),
    "most": tr_lazy("Largest team size"),
    "skills": tr_lazy("Skills"),
    "colleagues": tr_lazy("Colleagues"),
    "tick": tr_lazy("Tick for a skill"),
    "own": tr_lazy("Own column"),
    "status": tr_lazy("Says who has left"),
    "date": tr_lazy("Date"),
    "day first": tr_lazy("Date, day first"),
    "month first": tr_lazy("Date, month first"),
    "chief": tr_lazy("Chief"),
    "steward": tr_lazy("Steward"),
    "person": tr_lazy("Chief or steward"),
    "team": tr_lazy("Their team"),
    "one team": tr_lazy("One whole team"),
    "rule": tr_lazy("Rule"),
    "who": tr_lazy("Who"),
    "with": tr_lazy("With"),
    "on": tr_lazy("Switched on"),
    "count": tr_lazy("How many"),
    "rule in header": tr_lazy("Header is the rule"),
    "column": tr_lazy("Staff list's column"),
    "prefer": tr_lazy("Prefer"),
    "weight": tr_lazy("Weight"),
    "side": tr_lazy("Their side"),
}
# Replies are stored under English topics, whatever the language in which they were given.
_TOPIC_LABELS = {
    "chiefs' column": tr_lazy("Chiefs' column"),
    "stewards' column": tr_lazy("Stewards' column"),
    "form column": tr_lazy("Form column"),
    "staff column": tr_lazy("Staff column"),
    "sizes column": tr_lazy("Sizes column"),
    "skills column": tr_lazy("Skills column"),
    "colleagues column": tr_lazy("Colleagues column"),
    "rules column": tr_lazy("Rules column"),
    "criteria column": tr_lazy("Criteria column"),
    "roster column": tr_lazy("Roster column"),
    "header row": tr_lazy("Header row"),
    "table of answers": tr_lazy("Table of answers"),
    "remark": tr_lazy("Remark"),
    "word for a rank": tr_lazy("Word for a rank"),
    "job title": tr_lazy("Job title"),
    "no role": tr_lazy("No role"),
    "status": tr_lazy("Status"),
    "name": tr_lazy("Name"),
    "colleague": tr_lazy("Colleague"),
    "table": tr_lazy("Table"),
    "rule": tr_lazy("Rule"),
    "size": tr_lazy("Team size"),
    "struck out": tr_lazy("Struck out or hidden"),
    "line": tr_lazy("Line"),
    "total": tr_lazy("Total"),
    "team": tr_lazy("Team"),
}
_REPLY_LABELS = {
    "read": tr_lazy("Is read"),
    "left out": tr_lazy("Left out"),
    "stays": tr_lazy("Works here"),
    "with chief": tr_lazy("Counts the chief"),
    "holds": tr_lazy("Still holds"),
    "switched off": tr_lazy("Switched off"),
    "rows count": tr_lazy("The rows are right"),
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
            st.button(tr("Take back my last answer"), on_click=self.take_back)

    def take_back(self) -> None:
        del self.steps[-1:]

    def offer_to_remember(self) -> None:
        """Draw the buttons for replies about a file that changes nothing in the depot."""
        with st.container(horizontal=True):
            if self.steps:
                st.button(tr("Remember my answers"), on_click=self.remember)
            self.take_back_button()

    def show_error(self, error: InputError) -> None:
        """Draw what stopped the reading, as questions if a click can answer any, then the take-back button."""
        if isinstance(error, ReadError) and any(problem.fixes for problem in error.problems):
            questions.warn_of_problems(len(error.problems))
            questions.problem_cards(error.problems, self.steps.append)
        else:
            st.error(bullets(str(error).splitlines()), title=tr("Nothing was changed"))
        self.take_back_button()


def show_tables(tables: Sequence[FieldTable], correct: Callable[[Corrections], None], heading: bool = True) -> None:
    """Draw each table's first rows, under a control for each column's field."""
    if tables and heading:
        st.subheader(tr("How each column is read"), anchor=False)
    for number, each in enumerate(tables):
        key = f"{each.kind.id}_table_{number}"
        with st.container(border=True, key=key):
            rows = tr_plural("{count} row", "{count} rows", len(each.table.rows))
            st.markdown(f"**{plain(each.table.shown_name)}** :gray[{rows}]")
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
        plain(tr("Role of {column}", column=label)),
        [*each.kind.headers, NOT_READ],
        format_func=lambda option: str(_FIELD_LABELS[option]),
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
    with st.expander(
        tr_plural(
            "This depot remembers {count} answer about its files",
            "This depot remembers {count} answers about its files",
            len(replies),
        ),
        type="compact",
    ):
        for question in widgets.paginate(list(replies), _REPLIES_SHOWN, "remembered"):
            topic, subject = question
            line = tr(
                "{topic}, {subject}: {reply}",
                topic=str(_TOPIC_LABELS.get(topic, topic)),
                subject=subject,
                reply=_reply_label(topic, replies[question]),
            )
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(plain(line), width="stretch")
                st.button(
                    tr("Forget"),
                    key=f"forget_{question}",
                    type="tertiary",
                    on_click=partial(_forget, session, question),
                )


def _reply_label(topic: str, reply: str) -> str:
    """Return what to show for a remembered reply."""
    if topic in remembered.COLUMN_TOPICS.values():
        return roles.role_label(remembered.column_in(reply))
    if topic == remembered.HEADER_TOPIC:
        return tr("This row is the header") if reply == "1" else tr("A header of {rows} rows starts here", rows=reply)
    if topic == remembered_tables.TOPIC:
        return preview.way_label(remembered_tables.RememberedTable.in_reply(reply))
    if topic == remembered.WORD_TOPIC:
        return {str(BAN): tr("Never"), str(BLANK): tr("Not ranked")}.get(reply) or words.figure(float(reply))
    if topic == SIZE_TOPIC and reply != WITH_CHIEF:
        return tr("No, only stewards")
    return str(_FIELD_LABELS.get(reply) or _REPLY_LABELS.get(reply) or reply)


def _forget(session: DepotSession, forgotten: tuple[str, str]) -> None:
    replies = session.workspace.replies
    session.set_replies({question: replies[question] for question in replies if question != forgotten})
