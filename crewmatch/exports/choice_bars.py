"""Draws which choice the stewards got as stacked HTML bars, against today's teams or random ones."""

from collections.abc import Mapping
from statistics import fmean

from crewmatch.analysis import figures, wishes
from crewmatch.charts.choice_colours import COLOURS, IN_RESERVE, band_label, ink_on
from crewmatch.languages import tr
from crewmatch.model import words
from crewmatch.model.audit import Roster
from crewmatch.model.plan import Plan

_BANDS = (*wishes.BANDS, wishes.BY_CRITERIA, wishes.NOT_LISTED, IN_RESERVE)
_SHARE_THAT_FITS_A_FIGURE = 0.04

STYLE = """<style>
.cm-bars { font-size: .9em; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
.cm-bar { display: flex; height: 34px; margin: 2px 0 10px; overflow: hidden; border-radius: 6px; }
.cm-bar span { min-width: 0; line-height: 34px; text-align: center; font-weight: 600; }
.cm-key { display: flex; flex-wrap: wrap; gap: 2px 14px; font-size: .9em; }
.cm-key b { display: inline-block; width: .85em; height: .85em; margin-right: 4px; border-radius: 2px; }
</style>"""


def bars_html(plan: Plan, today: Roster | None, title: str = "") -> str:
    """Return the plan's bar, the baseline's bar and their key, or nothing if no steward named anyone."""
    if not plan.depot.by_stewards.answered.any():
        return ""
    others = figures.random_plans(plan) if today is None else [figures.todays_plan(plan, today)]
    counted = [_stewards_by_band(other) for other in others]
    rows = {
        title or tr("This plan"): _stewards_by_band(plan),
        tr("Teams drawn at random") if today is None else tr("Today's teams"): {
            band: fmean(each[band] for each in counted) for band in _BANDS
        },
    }
    used = [band for band in _BANDS if any(counts[band] for counts in rows.values())]
    key = "".join(f'<span><b style="background:{COLOURS[band]}"></b>{band_label(band)}</span>' for band in used)
    drawn = "".join(f"<b>{name}</b>{_bar_html(counts)}" for name, counts in rows.items())
    return f'<div class="cm-bars">{drawn}<div class="cm-key">{key}</div></div>'


def _stewards_by_band(plan: Plan) -> Mapping[str, float]:
    """Count the stewards in each band of choice, with those in reserve as one more band."""
    answered = plan.depot.by_stewards.answered
    benched = sum(bool(answered[plan.depot.index("steward", name)]) for name in plan.reserve)
    return wishes.choice_counts(plan, "steward") | {IN_RESERVE: benched}


def _bar_html(counts: Mapping[str, float]) -> str:
    """Return one stacked bar, with a count in each part that is wide enough for it."""
    total = sum(counts.values())
    labelled = {band: count for band, count in counts.items() if count >= _SHARE_THAT_FITS_A_FIGURE * total}
    # Where few answered, an average of less than half a person can take up much of the bar.
    decimals = 0 if all(round(count) for count in labelled.values()) else 1
    figures = {band: f"{count:,.{decimals}f}" for band, count in labelled.items() if round(count, decimals)}
    parts = (
        f'<span title="{band_label(band)}: {words.figure(round(count, 1))}" '
        f'style="flex:{count:.2f} 1 0;background:{COLOURS[band]};color:{ink_on(_BANDS.index(band))}">'
        f"{figures.get(band, '')}</span>"
        for band, count in counts.items()
        if count
    )
    return f'<div class="cm-bar">{"".join(parts)}</div>'
