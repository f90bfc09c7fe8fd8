"""Writes what takes each person's ballot code to them: slips to print and cut, or a table of links."""

from collections.abc import Mapping
from html import escape

import segno

from crewmatch.exports.text import csv_bytes
from crewmatch.languages import HTML_TAGS, audience, tr
from crewmatch.languages.audience import writing_for
from crewmatch.model import words
from crewmatch.model.ballots import Terms
from crewmatch.model.codes import link, printed
from crewmatch.model.depot import Depot
from crewmatch.model.staffing import Who

# Ten fit on a page of A4 or Letter.
_STYLE = """<style>
@page { margin: 10mm; }
body { margin: 0 auto; max-width: 190mm; font: 9pt/1.3 system-ui, sans-serif; color: #000; background: #FFF; }
.slip { display: inline-flex; gap: 1mm; align-items: center; box-sizing: border-box; width: 50%; min-height: 50mm;
  padding: 2mm 3mm 2mm 1mm; border: 1px dashed #999; vertical-align: top; break-inside: avoid;
  overflow-wrap: anywhere; }
svg { flex: none; width: 35mm; height: 35mm; }
h2 { margin: 0; font-size: 13pt; } p { margin: 1mm 0; } small { font-size: 7.5pt; }
code { display: block; font: bold 12pt ui-monospace, monospace; white-space: nowrap; }
</style>"""
_SHARED_COMPUTER_STYLE = "<style>.slip { padding: 2mm 6mm; } code { font-size: 18pt; }</style>"


def slips(
    depot: Depot, depot_name: str, codes: Mapping[Who, str], terms: Terms, box_url: str, needs_wifi: bool = False
) -> bytes:
    """Return a printable HTML page with a slip for each person: their name, their code and what to do with it.

    Slips for phones have a QR code. Those for a shared computer have none, and do not speak of Wi-Fi.
    """
    is_shared = terms.way == "computer"

    def slip(who: Who, code: str, instruction: str, advice: str) -> str:
        picture = "" if is_shared else segno.make_qr(link(box_url, code), error="m").svg_inline(omitsize=True)
        return (
            f'<div class="slip">{picture}<div>{addressee_html(depot, depot_name, who)}'
            f"<p>{escape(instruction)}<code>{printed(code)}</code></p>"
            f"<small>{escape(advice)}</small></div></div>"
        )

    style = _STYLE + (_SHARED_COMPUTER_STYLE if is_shared else "")
    with writing_for(terms.audience):
        directions = _directions(terms, box_url, needs_wifi)
        return printable_page("".join(slip(who, code, *directions) for who, code in codes.items()), style)


def _directions(terms: Terms, box_url: str, needs_wifi: bool) -> tuple[str, str]:
    """Return what every slip says above its code, and the advice below it."""
    if terms.way == "computer":
        instruction = tr("At the depot's shared computer, type this code:")
        advice = [
            tr("Press Done before you walk away."),
            tr("If the page is not open, go to {address} in the browser.", address=box_url),
        ]
    else:
        instruction = tr("Scan this, or open {address} and type:", address=box_url)
        advice = [tr("Join the depot's Wi-Fi first.")] if needs_wifi else []
    advice += [closing_note(terms), tr("Keep this slip to yourself. Later it shows your crew.")]
    return instruction, words.sentences(advice)


def closing_note(terms: Terms) -> str:
    """Say when the round closes, or return nothing if it has closed."""
    return tr("Closes {time}.", time=words.moment(terms.closes_at, "full")) if terms.is_open else ""


def addressee_html(depot: Depot, depot_name: str, who: Who) -> str:
    """Return the head of a slip or a paper form: the depot, and the person's name, role and staff number."""
    person = depot.person(*who)
    role = tr("Chief steward") if who[0] == "chief" else tr("Steward")
    about = [role, person.number and tr("Staff number {number}", number=person.number)]
    return (
        f"<small>{tr('Crew ballot')} · {escape(depot_name)}</small>"
        f"<h2>{escape(person.name if person.number else who[1])}</h2>{escape(' · '.join(filter(None, about)))}"
    )


def printable_page(body: str, style: str) -> bytes:
    """Wrap slips or paper forms in a whole HTML page."""
    return (
        f'<!doctype html><html lang="{HTML_TAGS[audience.current().language]}"><meta charset="utf-8">'
        f"<title>{tr('Crew ballot')}</title>{style}<body>{body}</body></html>"
    ).encode()


def links_csv(depot: Depot, codes: Mapping[Who, str], box_url: str) -> bytes:
    """Return each person's code and link as CSV, for the manager's own mail merge."""

    def row(who: Who, code: str) -> list[str]:
        person = depot.person(*who)
        role = tr("Chief") if who[0] == "chief" else tr("Steward")
        return [who[1], role, person.number, person.email, printed(code), link(box_url, code)]

    header = [tr("Name"), tr("Role"), tr("Staff number"), tr("E-mail"), tr("Code"), tr("Link")]
    return csv_bytes([header, *map(row, codes, codes.values())])
