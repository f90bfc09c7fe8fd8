"""Self-contained HTML: the stakeholders' report and the notice board's team sheet."""

from collections.abc import Iterable, Mapping
from datetime import date
from html import escape
from itertools import islice

from crewmatch.analysis import figures, summary, wishes
from crewmatch.analysis.lists import mostly_short
from crewmatch.charts import convergence, satisfaction, style
from crewmatch.exports import cards
from crewmatch.model import words
from crewmatch.model.audit import Roster
from crewmatch.model.plan import Plan
from crewmatch.model.rules import Side

_TEAMS_IN_HEATMAP = 40
_STYLE = """<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1D2733; max-width: 1040px; margin: 32px auto; padding: 0 20px; }
h1 { margin-bottom: 0; overflow-wrap: anywhere; } h2 { margin: 32px 0 8px; break-after: avoid; }
.quiet { color: #5A6573; margin-top: 4px; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 12px; }
.figures div { background: #F1F5F5; border-radius: 8px; padding: 12px 14px; }
.figures b { display: block; font-size: 1.7em; } .figures small { color: #5A6573; }
td { padding: 3px 24px 3px 0; vertical-align: top; }
@page { margin: 14mm; }
@media print { body { margin: 0; padding: 0; } .cm-teams { grid-template-columns: repeat(3, 1fr); } }
</style>"""


def team_sheet(plan: Plan, title: str) -> bytes:
    """For the notice board. Rankings are confidential, so it has names only."""
    teams = cards.team_cards(plan, wishes.seats_by_team(plan), plan.reserve, choices=False)
    return _page(title, "Teams, each under its chief steward", teams)


def report(plan: Plan, title: str, runs: Mapping[str, Plan] | None = None, today: Roster | None = None) -> bytes:
    """Headline figures, charts and teams. `runs` are genetic algorithm runs to draw, by default the plan's own."""
    side: Side | None = "steward" if mostly_short(plan.depot) else None
    teams = wishes.worst_first(plan, side)
    worst = dict(islice(teams.items(), _TEAMS_IN_HEATMAP))
    parts = [
        f"<script>{style.script()}</script>",
        f"<p>{escape(summary.verdict(plan))} {summary.leftovers(plan)}</p>",
        *(f"<p><b>{escape(fault)}</b></p>" for fault in plan.audit.faults),
        _figures(plan, today),
        _without_wish(plan) if side else "",
        "<h2>Which choice people got</h2>",
        style.as_html(satisfaction.choices_chart(plan)),
        "<h2>Satisfaction, seat by seat</h2>",
        f'<p class="quiet">{"For the stewards" if side else "The mean of the steward and the chief"}.',
        f" These are the {len(worst)} least satisfied of {len(teams):,} teams.</p>"
        if len(worst) < len(teams)
        else "</p>",
        style.as_html(satisfaction.teams_heatmap(worst, side)),
    ]
    if runs := runs or ({"Genetic algorithm": plan} if plan.history else {}):
        optimum = next(iter(runs.values())).lower_bound
        length = convergence.telling_length(run.history for run in runs.values())
        chart = convergence.objective_chart({name: run.history[:length] for name, run in runs.items()}, optimum)
        parts += ["<h2>The genetic algorithm against the optimum</h2>", style.as_html(chart)]
    parts += [
        "<h2>Teams</h2>",
        cards.team_cards(plan, wishes.seats_by_team(plan), plan.reserve),
        _table("Rules", summary.rule_checks(plan)),
        _table("Settings", summary.settings_used(plan).items()),
        _table("Notes", ((note,) for note in plan.notes)),
    ]
    about = f"{words.count(len(plan.teams), 'team')} · Confidential: it shows what people asked for"
    return _page(title, about, "".join(parts))


def _figures(plan: Plan, today: Roster | None) -> str:
    yardstick = figures.yardstick(plan, today)
    boxes = (
        f"<div>{escape(each.label)}<b>{each.value}</b>{yardstick.title}: {beside}<br>"
        f"<small>{escape(each.help)}</small></div>"
        for each, beside in zip(figures.headline(plan), yardstick.values, strict=True)
    )
    return f'<div class="figures">{"".join(boxes)}</div><p class="quiet">{yardstick.title}: {yardstick.about}</p>'


def _without_wish(plan: Plan) -> str:
    people = wishes.without_wish(plan)
    listed = cards.unwished_table(people) if people else "<p>Everyone who named anyone got a wish.</p>"
    return f"<h2>Without a wish ({len(people):,})</h2>{listed}"


def _table(heading: str, rows: Iterable[tuple[str, ...]]) -> str:
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return f"<h2>{heading}</h2><table>{body}</table>" if body else ""


def _page(title: str, about: str, body: str) -> bytes:
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title>{cards.STYLE}{_STYLE}<body><h1>{escape(title)}</h1>"
        f'<p class="quiet">{about} · {date.today().isoformat()}</p>{body}</body></html>'
    ).encode()
