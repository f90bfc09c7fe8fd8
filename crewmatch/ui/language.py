"""Picks each visitor's language and clock, and draws the switch between languages."""

import html
import json
from collections import OrderedDict
from contextlib import suppress
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from crewmatch import languages
from crewmatch.languages import HTML_TAGS, LANGUAGES, audience
from crewmatch.languages.audience import Audience

_COOKIE = "crewmatch_language"
_COOKIE_SECONDS = 400 * 24 * 3600  # the longest that browsers allow
_MOST_TABS = 10_000  # whose audience is kept. Streamlit does not say when one closes
# By Streamlit's id for the tab. Its own state will not do: each look at that can end the run, in the midst of a save.
_audiences: OrderedDict[str, Audience] = OrderedDict()

# The switch loads the page again, so that no widget, cached result or message is left in the other language.
_SCRIPT = """<script>
document.documentElement.lang = %(tag)s;
if (%(cookie)s) document.cookie = %(cookie)s;
if (!window.hasLanguageSwitch) {
  window.hasLanguageSwitch = true;
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-language]");
    if (!link) return;
    event.preventDefault();
    const address = new URL(location.href);
    address.searchParams.set("lang", link.dataset.language);
    location.replace(address);
  });
}
</script>"""


def choose() -> None:
    """Settle the tab's language on its first run: that of `?lang=`, else the one remembered, else the browser's."""
    if "audience" not in st.session_state:
        asked, remembered = st.query_params.get("lang", ""), st.context.cookies.get(_COOKIE, "")
        language = next((each for each in (asked, remembered) if each in LANGUAGES), None)
        st.session_state["asked_language"] = asked if asked in LANGUAGES else ""
        st.session_state["audience"] = Audience(language or languages.preferred(st.context.locale or ""), _zone())
    if context := get_script_run_ctx():
        _audiences[context.session_id] = st.session_state["audience"]
        _audiences.move_to_end(context.session_id)
    if len(_audiences) > _MOST_TABS:
        _audiences.popitem(last=False)
    audience.find_visitors_with(_visitor)


def query_params() -> dict[str, str]:
    """Return `lang` if the address asked for a language, so that a refresh keeps it even without cookies."""
    asked = st.session_state.get("asked_language")
    return {"lang": asked} if asked else {}


def draw_switch(may_reload: bool) -> None:
    """Draw a link to each other language, and have the browser remember one that was asked for."""
    present, asked = audience.current().language, st.session_state["asked_language"]
    links = (
        f'<a href="?lang={code}" data-language="{code}" lang="{HTML_TAGS[code]}">{html.escape(name)}</a>'
        for code, name in LANGUAGES.items()
        if code != present and may_reload
    )
    cookie = asked and f"{_COOKIE}={asked}; path=/; max-age={_COOKIE_SECONDS}; samesite=lax"
    script = _SCRIPT % {"tag": json.dumps(HTML_TAGS[present]), "cookie": json.dumps(cookie)}
    st.sidebar.html(f'<div class="language-switch">{" ".join(links)}</div>{script}', unsafe_allow_javascript=True)


def _visitor() -> Audience:
    """Return the audience of the tab whose script runs on this thread, or English on any other thread."""
    context = get_script_run_ctx(suppress_warning=True)
    return (context and _audiences.get(context.session_id)) or Audience()


def _zone() -> ZoneInfo:
    """Return the browser's time zone, or UTC if it gave none that is known here. A round is stored with its name."""
    with suppress(ZoneInfoNotFoundError, ValueError, OSError):
        return ZoneInfo(st.context.timezone or "UTC")
    return ZoneInfo("UTC")
