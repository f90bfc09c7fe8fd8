"""Covers Streamlit's own English with the visitor's language, by CSS, as Streamlit has no setting for it.

The selectors rely on the pinned Streamlit's markup. One that stops matching leaves the English showing.
"""

import streamlit as st

from crewmatch.languages import audience, tr, tr_as

_UPLOADER = "[data-testid=stFileUploaderDropzone]"
_HINT = "[data-testid=InputInstructions]:has(span)"
_LOST_SERVER = "[role=dialog]:has([data-testid=stErrorCodeBlock])"
_DEFAULT_PLACEHOLDER = 'input:is([placeholder^="Choose "], [placeholder^="No options"]):placeholder-shown'


def style() -> str:
    """Return the style sheet for the visitor's language. English needs none."""
    if audience.current().language == "en":
        return ""
    size = st.get_option("server.maxUploadSize")
    texts = {
        f"{_UPLOADER} button [data-testid=stMarkdownContainer] p": tr("Choose a file"),
        "[data-testid=stFileUploaderDropzoneInstructions] span": tr("Or drop it here, up to {size} MB", size=size),
        _HINT: tr("Press Enter to apply"),
        f".stTextArea {_HINT}": tr("Press Ctrl+Enter to apply"),
        "[role=listbox][data-empty] [role=option] > *": tr("No results"),
        "[role=option][data-key=__select_all__] > *": tr("Select all"),
        "[role=option][data-key=__select_matches__] > *": tr("Select all matches"),
        "[data-testid=stWidgetLabelRequired]": tr("(required)"),
        "[data-testid=stConnectionStatus] label": tr("Not connected"),
        "[data-testid=stStatusWidget]:has([data-testid=stStatusWidgetRunningIcon]) button": tr("Stop"),
        f"{_LOST_SERVER} [slot=title]": tr("Not connected"),
        f"{_LOST_SERVER} div:has(+ [data-testid=stErrorCodeBlock])": tr(
            "CrewMatch cannot be reached. Check the network, and that it is still running."
        ),
        "[data-testid=stMainMenuItem-theme-System]": tr_as("theme", "System"),
        "[data-testid=stMainMenuItem-theme-Light]": tr_as("theme", "Light"),
        "[data-testid=stMainMenuItem-theme-Dark]": tr_as("theme", "Dark"),
        "[data-testid=stMainMenuItem-print] [data-testid=stMainMenuItemLabel]": tr("Print"),
        "[data-testid=stMainMenuItem-recordScreencast] [data-testid=stMainMenuItemLabel]": tr("Record screen"),
    }
    rules = [_replacing(selector, text) for selector, text in texts.items()]
    rules.append(f"{_LOST_SERVER} [data-testid=stErrorCodeBlock] {{ display: none; }}")  # a command that is not ours
    return f"<style>{''.join(rules)}{_covering_placeholders(tr('Pick one'))}</style>"


def _replacing(selector: str, text: str) -> str:
    """Return CSS that shows `text` in the place of an element's own."""
    return (
        f"{selector}, {selector} :not([data-testid=stIconMaterial]) {{ font-size: 0 !important; }}"
        f'{selector}::after {{ content: "{text}"; font-size: 0.875rem; }}'
    )


def _covering_placeholders(text: str) -> str:
    """Return CSS that shows `text` in empty pickers that were given no placeholder. An input has no `::after`."""
    return (
        f"{_DEFAULT_PLACEHOLDER}::placeholder {{ color: transparent !important; }}"
        f"div:has(> {_DEFAULT_PLACEHOLDER})::before {{ position: absolute; align-self: center; padding-left: 0.5rem; "
        f'content: "{text}"; font-size: 0.875rem; opacity: 0.6; pointer-events: none; }}'
    )
