"""Writes a plan as self-contained HTML: the stakeholders' report, and the notice board's team sheet."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from html import escape

from crewmatch.analysis import choosing, figures, summary, wishes
from crewmatch.analysis.convergence import (
    Measure,
    first_generations,
    floors_for,
    generations_worth_drawing,
    measures_of,
)
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.rule_outcomes import rule_outcomes
from crewmatch.charts import convergence, satisfaction, style
from crewmatch.exports import cards, choice_bars
from crewmatch.languages import HTML_TAGS, translations
from crewmatch.model import words
from crewmatch.model.audit import Roster
from crewmatch.model.plan import Plan

# As wide as A4 or Letter leaves, since a chart is not drawn again for printing.
_CURVE_HEADINGS: dict[Measure, str] = {
    "without_wish": "The genetic algorithm against the fewest without a wish",
    "objective": "The genetic algorithm against the optimum",
}
_CHART_WIDTH = 680
_STYLE = f"""<style>
body {{ font: 14px/1.4 system-ui, sans-serif; color: #1D2733; max-width: 760px; margin: 32px auto; padding: 0 20px;
  print-color-adjust: exact; -webkit-print-color-adjust: exact; }}
h1 {{ margin: 0; overflow-wrap: anywhere; }} h2 {{ margin: 22px 0 8px; font-size: 1.25em; break-after: avoid; }}
.quiet, small {{ color: #5A6573; }} .quiet {{ margin: 4px 0; }} .lead {{ margin: 14px 0 4px; font-size: 1.25em; }}
.figures {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(100px, 1fr)); gap: 8px; margin-top: 16px; }}
.figures div {{ display: grid; align-content: end; padding: 8px; border-radius: 8px; font-size: .85em;
  background: #F1F5F5; }}
.figures b {{ font-size: 1.35em; }}
table {{ border-collapse: collapse; }} td {{ padding: 3px 24px 3px 0; vertical-align: top; }}
.plans {{ width: 100%; }} .plans th {{ font-size: .75em; font-weight: 500; vertical-align: bottom; }}
.plans td {{ padding: 4px; border-top: 1px solid #8884; vertical-align: middle; }}
.plans td + td {{ text-align: center; }}
mark {{ padding: 1px 6px; border-radius: 9px; font-weight: 650; background: {style.ACCENT}40; }}
.chart {{ width: {_CHART_WIDTH}px; }} .chart, tr {{ break-inside: avoid; }} .story {{ break-after: page; }}
@page {{ margin: 14mm; }}
@media print {{ body {{ margin: 0; padding: 0; }} .cm-teams {{ grid-template-columns: repeat(3, 1fr); }} }}
</style>"""


@dataclass(frozen=True)
class ReportContext:
    """What a report shows besides the plan: its title, today's teams, rival plans and genetic runs."""

    title: str
    today: Roster | None = None
    considered: Sequence[tuple[str, Plan]] = ()  # by name, made from the same data
    runs: Mapping[str, Plan] = field(default_factory=dict)  # of the genetic algorithms, by default the plan's own


def team_sheet(plan: Plan, title: str, language: str = "en") -> bytes:
    """Return the teams as a page for the notice board. Rankings are confidential, so it has names only."""
    _ = translations(language).gettext
    about = _("Crews, each under its chief steward")
    return _html_document(title, about, _teams_html(plan, choices=False, language=language), language)


def report(plan: Plan, context: ReportContext, confidential: bool = True) -> bytes:
    """Return the report as HTML: a summary on one page, then charts and teams.

    Unless it is `confidential`, it has only totals and names: no one's ranks, and no rules or notes, which name people.
    """
    parts = [
        f"<script>{style.plotly_script()}</script>",
        _summary_html(plan, context),
        *_charts_html(plan, context, confidential),
    ]
    if confidential and lists_are_mostly_short(plan.depot) and plan.without_wish:
        parts.append(
            f"<h2>Without a wish ({plan.without_wish:,})</h2>{cards.without_wish_table(wishes.without_wish(plan))}"
        )
    parts.append(f"<h2>Teams</h2>{_teams_html(plan, confidential)}")
    if confidential:
        parts += [
            _table_html("Rules", ((str(rule), outcome.value) for rule, outcome in rule_outcomes(plan))),
            _table_html("Notes", ((note,) for note in (*plan.audit.faults, *plan.notes))),
        ]
    parts += [
        _table_html("Settings", _settings_rows(plan, confidential)),
        _table_html("What the figures mean", ((each.label, each.help) for each in figures.headline(plan))),
    ]
    about = "Confidential: it shows what people asked for" if confidential else "It shows nobody's ranks"
    return _html_document(
        context.title, f"{words.count(sum(map(bool, plan.teams.values())), 'team')} · {about}", "".join(parts)
    )


def _summary_html(plan: Plan, context: ReportContext) -> str:
    """Return the report's first page: the verdict, choice bars, headline figures and plans considered."""
    yardstick = figures.yardstick(plan, context.today)
    boxes = (
        f"<div>{escape(each.label)}<b>{each.value}</b><small>{yardstick.title}: {beside}</small></div>"
        for each, beside in zip(figures.headline(plan), yardstick.values, strict=True)
    )
    broken = " <b>It breaks the depot's sizes or rules.</b>" if plan.audit.faults else ""
    picture = choice_bars.bars_html(plan, context.today)
    return (
        f'<div class="story"><p class="lead">{escape(figures.headline_sentence(plan, context.today))}</p>'
        f"<p>{escape(summary.verdict(plan))} {escape(summary.describe_reserve_and_moves(plan))}{broken}</p>"
        f"{picture and f'<h2>Which chief the stewards got</h2>{picture}'}"
        f'<div class="figures">{"".join(boxes)}</div><p class="quiet">{yardstick.title}: {yardstick.about}</p>'
        f"{_considered_html(plan, context.considered)}</div>"
    )


def _considered_html(plan: Plan, considered: Sequence[tuple[str, Plan]]) -> str:
    """Return a table that compares the plan with the others considered, or nothing if none differs."""
    own = next((name for name, each in considered if each is plan), None)
    named = [
        (f"{own} (this plan)" if own else "This plan", plan),
        *(each for each in considered if each[1] is not plan),
    ]
    options = choosing.side_by_side([each for _, each in named])
    if len(options) < 2:
        return ""
    rows = ["<th></th>" + "".join(f"<th>{escape(each.label)}</th>" for each in choosing.compared_measures(plan))]
    for option in options:
        title = escape(" = ".join(named[at][0] for at in option.plans))
        cells = zip(option.values, option.is_best, strict=True)
        rows.append(
            f"<td><b>{title}</b><br><small>{escape(option.gives_up)}</small></td>"
            + "".join(f"<td><mark>{value}</mark></td>" if is_best else f"<td>{value}</td>" for value, is_best in cells)
        )
    return (
        f'<h2>The plans considered</h2><table class="plans">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'
        '<p class="quiet">The best of each figure is marked, and each sentence says what a plan gives up.</p>'
    )


def _charts_html(plan: Plan, context: ReportContext, confidential: bool) -> list[str]:
    """Return each of the report's charts under its heading."""
    charts = {"Which choice people got": satisfaction.choices_chart(plan)}
    if confidential:
        teams = wishes.worst_first(plan, "steward")
        charts["The stewards' satisfaction, seat by seat"] = satisfaction.overview_heatmap(teams, "steward")
    if runs := context.runs or ({"Genetic algorithm": plan} if plan.history else {}):
        length = generations_worth_drawing(run.curve for run in runs.values())
        drawn = [
            convergence.Run(name, run.settings.method, first_generations(run.curve, length))
            for name, run in runs.items()
        ]
        for measure in measures_of(run.curve for run in drawn):
            floors = floors_for(list(runs.values()), [plan], measure)
            charts[_CURVE_HEADINGS[measure]] = convergence.curve_chart(drawn, measure, floors)
    return [
        f'<div class="chart"><h2>{heading}</h2>{style.as_html(chart.update_layout(width=_CHART_WIDTH))}</div>'
        for heading, chart in charts.items()
    ]


def _settings_rows(plan: Plan, confidential: bool) -> Iterable[tuple[str, str]]:
    """Return the settings that made the plan. One person's own criteria are listed only if `confidential`."""
    shared = tuple(each for each in plan.depot.criteria if confidential or not each.person)
    return summary.settings_used(replace(plan, depot=replace(plan.depot, criteria=shared))).items()


def _teams_html(plan: Plan, choices: bool, language: str = "en") -> str:
    """Return the team cards, after a note on chiefs who have no team."""
    _ = translations(language).gettext
    teams = wishes.seats_by_team(plan).items()
    running = {chief: seats for chief, seats in teams if seats or chief in plan.audit.vacancies}
    spare = ", ".join(chief for chief in plan.teams if chief not in running)
    note = escape(_("Chiefs with no team: %(names)s.") % {"names": spare})
    return (spare and f'<p class="quiet">{note}</p>') + cards.team_cards(plan, running, plan.reserve, choices, language)


def _table_html(heading: str, rows: Iterable[tuple[str, ...]]) -> str:
    """Return escaped rows as a table under a heading, or nothing if there are none."""
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return f"<h2>{heading}</h2><table>{body}</table>" if body else ""


def _html_document(title: str, about: str, body: str, language: str = "en") -> bytes:
    """Wrap a body in a whole page with its styles, title and date."""
    return (
        f'<!doctype html><html lang="{HTML_TAGS[language]}"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title>{cards.STYLE}{choice_bars.STYLE}{_STYLE}<body><h1>{escape(title)}</h1>"
        f'<p class="quiet">{about} · {date.today().isoformat()}</p>{body}</body></html>'
    ).encode()
