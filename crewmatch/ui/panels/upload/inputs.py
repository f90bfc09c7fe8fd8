"""Draws the inputs for preference files and pasted cells, and the samples that show until there are any."""

from functools import partial

import streamlit as st

from crewmatch.examples import EXAMPLES
from crewmatch.exports.text import grid_csv
from crewmatch.files.cells.source import FILE_TYPES, Source
from crewmatch.languages import tr, tr_side
from crewmatch.languages.audience import for_same_audience
from crewmatch.model import words
from crewmatch.model.rules import SIDES, Side
from crewmatch.ui import widgets
from crewmatch.ui.panels.upload.pending import PendingUpload
from crewmatch.ui.text import grid_file_name, plain
from crewmatch.workflow.session import DepotSession


def show_inputs(pending: PendingUpload) -> None:
    """Draw the file uploader and the boxes for pasted cells, which fill `pending`."""
    key = f"files_{pending.serial}"
    if key not in st.session_state:
        pending.earlier, pending.files = [*pending.earlier, *pending.files], []
    st.file_uploader(
        tr("Both sides' preferences: a file for each, one workbook or form for both, or many filled-in copies"),
        FILE_TYPES,
        accept_multiple_files=True,
        key=key,
        on_change=_files_dropped,
        args=(pending, key),
    )
    if pending.earlier:
        st.caption(
            plain(
                tr("Still here from before: {names}.", names=words.listing(source.name for source in pending.earlier))
            )
        )
    with st.expander(tr("Or paste cells"), type="compact"):
        for side, column in zip(SIDES, st.columns(2), strict=True):
            key = f"paste_{side}_{pending.serial}"
            label = tr_side(
                side, "The chiefs' table, copied from a spreadsheet", "The stewards' table, copied from a spreadsheet"
            )
            column.text_area(label, key=key, on_change=_cells_pasted, args=(pending, side, key))


def show_samples(session: DepotSession) -> None:
    """Draw made-up tables in the two main layouts, and buttons for sample files."""
    ada, luca, ben, noor = tr("Ada Holm"), tr("Luca Nair"), tr("Ben Ito"), tr("Noor Dahl")
    choices, ranks = st.columns(2)
    with choices:
        st.markdown("**" + tr("Names in order of choice") + "**")
        headers = [tr("Chief"), *(tr("Choice {place}", place=place) for place in (1, 2))]
        widgets.table([(ada, ben, noor), (luca, noor, "")], headers, tr("A made-up table of chiefs' choices"))
    with ranks:
        st.markdown("**" + tr("Or ranks, with x for never") + "**")
        rows = [(ben, "1", "2"), (noor, "x", "1")]
        widgets.table(rows, [tr("Steward"), ada, luca], tr("A made-up table of stewards' ranks"))
    caption = tr(
        "Scores, a row for each pair, and exports from Microsoft Forms, Google Forms, Qualtrics, "
        "SurveyMonkey and Wenjuanxing are read too. You will see how each column was understood, and "
        "can change it."
    )
    if session.depot.has_staff_list:
        matched = tr("Names, staff numbers and addresses are matched to this depot's staff list.")
        caption = words.sentences([caption, matched])
    st.caption(caption)
    with st.container(horizontal=True):
        for side in SIDES:
            label, build = (
                tr_side(side, "Sample file: chiefs", "Sample file: stewards"),
                for_same_audience(partial(sample_csv, side)),
            )
            st.download_button(label, build, grid_file_name(side), on_click="ignore", icon=":material/download:")


def sample_csv(side: Side) -> bytes:
    """Return one side's table of the small example as a CSV file."""
    return grid_csv(EXAMPLES["small"].build(), side)


def _files_dropped(pending: PendingUpload, key: str) -> None:
    """Take the uploader's files into `pending`, in place of earlier ones with the same names."""
    pending.files = [Source(file.name, file.getvalue()) for file in st.session_state[key] or ()]
    # A file that is dropped again has been mended.
    pending.earlier = [source for source in pending.earlier if all(source.name != new.name for new in pending.files)]
    pending.files_changed()


def _cells_pasted(pending: PendingUpload, side: Side, key: str) -> None:
    """Take one side's pasted cells into `pending`."""
    pending.pasted.pop(side, None)
    pending.files_changed()  # which forgets what was said of the cells that were here
    if (text := st.session_state[key]).strip():
        pending.pasted[side] = Source(
            tr_side(side, "the pasted chiefs' table", "the pasted stewards' table"), text.encode()
        )
