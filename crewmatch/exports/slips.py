"""Writes what takes each person's ballot code to them: slips to print and cut, or a table of links."""

from collections.abc import Mapping
from html import escape

import segno

from crewmatch import languages
from crewmatch.exports.text import csv_bytes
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


def slips(
    depot: Depot, depot_name: str, codes: Mapping[Who, str], terms: Terms, box_url: str, needs_wifi: bool = False
) -> bytes:
    """Return a printable HTML page with a slip for each person: their name, code and QR code."""
    _ = languages.translations(terms.language).gettext
    closes = _("Closes %(time)s.") % {"time": languages.moment(terms.local(terms.closes_at), terms.language)}
    scan = _("Scan this, or open %(address)s and type:") % {"address": box_url}
    advice = [
        _("Join the depot's Wi-Fi first.") if needs_wifi else "",
        closes if terms.is_open else "",
        _("Keep this slip to yourself. Later it shows your crew."),
    ]

    def slip(who: Who, code: str) -> str:
        number, name = depot.person(*who).number, depot.person(*who).name
        about = [languages.role(who[0], terms.language), number and f"{_('Staff number')} {number}"]
        picture = segno.make_qr(link(box_url, code), error="m").svg_inline(omitsize=True)
        return (
            f'<div class="slip">{picture}<div><small>{_("Crew ballot")} · {escape(depot_name)}</small>'
            f"<h2>{escape(name if number else who[1])}</h2>{escape(' · '.join(filter(None, about)))}"
            f"<p>{escape(scan)}<code>{printed(code)}</code></p>"
            f"<small>{escape(' '.join(filter(None, advice)))}</small></div></div>"
        )

    return (
        f'<!doctype html><html lang="{languages.HTML_TAGS[terms.language]}"><meta charset="utf-8">'
        f"<title>{_('Crew ballot')}</title>{_STYLE}<body>{''.join(map(slip, codes, codes.values()))}</body></html>"
    ).encode()


def links_csv(depot: Depot, codes: Mapping[Who, str], box_url: str) -> bytes:
    """Return each person's code and link as CSV, for the manager's own mail merge."""

    def row(who: Who, code: str) -> list[str]:
        person = depot.person(*who)
        return [who[1], who[0].capitalize(), person.number, person.email, printed(code), link(box_url, code)]

    return csv_bytes([["Name", "Role", "Staff number", "E-mail", "Code", "Link"], *map(row, codes, codes.values())])
