"""Makes text that users typed safe to use in Markdown and in file names."""

import re

from crewmatch.languages import tr, tr_plural, tr_side
from crewmatch.model import words
from crewmatch.model.rules import Side

_JOINER = "\u2060"
# Escapes do not stop these from becoming links, emoji, icons or arrows. An invisible joiner does.
_STILL_LIVE = re.compile(r"(?i)(www(?=\.)|:(?=\S)|@(?=\w)|-(?=[->])|<(?=[-=])|[>~](?==))")


def plain(text: str) -> str:
    """Escape text so that Streamlit's Markdown shows it exactly as it was typed."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", _STILL_LIVE.sub(rf"\1{_JOINER}", text))
    return escaped.replace("\n", "  \n")


def bullets(lines: list[str] | tuple[str, ...], most: int = 40) -> str:
    """Return the lines as an escaped Markdown list, cut off after `most` with a count of the rest."""
    more = [tr("And {count} more.", count=words.figure(len(lines) - most))] if len(lines) > most else []
    return "\n".join(f"- {plain(line)}" for line in [*lines[:most], *more])


def file_name(title: str, ending: str) -> str:
    """Return a safe download name made of the title's letters and digits, followed by `ending`."""
    stem = "-".join(re.findall(r"[^\W_]+", title))[:60]
    return f"{stem or tr('depot')}-{ending}"


def grid_file_name(side: Side) -> str:
    """Return the name of a download of one side's table."""
    return tr_side(side, "chiefs.csv", "stewards.csv")


def head_count(side: Side, count: int) -> str:
    """Return a number of people on one side, such as "3 chiefs"."""
    if side == "chief":
        return tr_plural("{count} chief", "{count} chiefs", count)
    return tr_plural("{count} steward", "{count} stewards", count)
