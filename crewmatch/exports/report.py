"""Writes a plan as self-contained HTML: the stakeholders' report, and the notice board's team sheet."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from html import escape

from crewmatch.analysis import choosing, disclosure, figures, summary, wishes
from crewmatch.analysis.convergence import generations_worth_drawing
from crewmatch.analysis.lists import lists_are_mostly_short
from crewmatch.analysis.rule_outcomes import rule_outcomes
from crewmatch.charts import convergence, satisfaction, seats, style
from crewmatch.exports import cards, choice_bars
from crewmatch.languages import HTML_TAGS, audience, tr, tr_plural
from crewmatch.languages.audience import writing_for
from crewmatch.model import words
from crewmatch.model.audit import Roster
from crewmatch.model.plan import Plan

# As wide as A4 or Letter leaves, since a chart is not drawn again for printing.
_CHART_WIDTH = 680
_WIDTH_FOR_NAMES = 590  # less, as the heatmap cuts names for the dashboard's narrower font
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
    with writing_for(replace(audience.current(), language=language)):
        return _html_document(title, tr("Crews, each under its chief steward"), _teams_html(plan, choices=False))


def report(plan: Plan, context: ReportContext, confidential: bool = True) -> bytes:
    """Return the report as HTML: a summary on one page, then charts and teams.

    Unless it is `confidential`, it has only totals and names: no one's ranks, and no rules or notes, which name people.
    It has no totals either, where they would give people's choices away.
    """
    if not confidential and disclosure.totals_give_choices_away(plan):
        return _report_without_totals(plan, context.title)
    parts = [
        f"<script>{style.plotly_script()}</script>",
        _summary_html(plan, context),
        *_charts_html(plan, context, confidential),
    ]
    if confidential and lists_are_mostly_short(plan.depot) and plan.without_wish:
        heading = tr("Without a wish ({count})", count=words.figure(plan.without_wish))
        parts.append(f"<h2>{heading}</h2>{cards.without_wish_table(wishes.without_wish(plan))}")
    parts.append(f"<h2>{tr('Teams')}</h2>{_teams_html(plan, confidential)}")
    if confidential:
        parts += [
            _table_html(tr("Rules"), ((str(rule), outcome.label) for rule, outcome in rule_outcomes(plan))),
            _table_html(tr("Notes"), ((note,) for note in (*plan.audit.faults, *plan.notes))),
        ]
    parts += [
        _table_html(tr("Settings"), _settings_rows(plan, confidential)),
        _table_html(tr("What the figures mean"), ((each.label, each.help) for each in figures.headline(plan))),
    ]
    return _html_document(context.title, _subtitle(plan, confidential), "".join(parts))


def _report_without_totals(plan: Plan, title: str) -> bytes:
    """Return a report to hand round that has only the teams and the settings, and says why."""
    reason = tr(
        "The totals and charts are left out. With so few answers, or so many alike, they could show what one "
        "person asked for."
    )
    broken = tr("This plan breaks the depot's sizes or rules.") if plan.audit.faults else ""
    teams = f"<h2>{tr('Teams')}</h2>{_teams_html(plan, choices=False)}"
    settings = _table_html(tr("Settings"), _settings_rows(plan, confidential=False))
    return _html_document(
        title, _subtitle(plan, confidential=False), f"<p>{reason}{broken and f' <b>{broken}</b>'}</p>{teams}{settings}"
    )


def _subtitle(plan: Plan, confidential: bool) -> str:
    """Return the line under a report's title: the number of teams, and whether it shows ranks."""
    about = tr("Confidential: it shows what people asked for") if confidential else tr("It shows nobody's ranks")
    teams = tr_plural("{count} team", "{count} teams", sum(map(bool, plan.teams.values())))
    return f"{teams} · {about}"


def _summary_html(plan: Plan, context: ReportContext) -> str:
    """Return the report's first page: the verdict, choice bars, headline figures and plans considered."""
    yardstick = figures.yardstick(plan, context.today)
    boxes = (
        f"<div>{escape(each.label)}<b>{each.value}</b><small>{_labelled(yardstick.title, beside)}</small></div>"
        for each, beside in zip(figures.headline(plan), yardstick.values, strict=True)
    )
    broken = tr("This plan breaks the depot's sizes or rules.") if plan.audit.faults else ""
    verdict = words.sentences([summary.verdict(plan), summary.describe_reserve_and_moves(plan)])
    picture, heading = choice_bars.bars_html(plan, context.today), tr("Which chief the stewards got")
    return (
        f'<div class="story"><p class="lead">{escape(figures.headline_sentence(plan, context.today))}</p>'
        f"<p>{escape(verdict)}{broken and f' <b>{broken}</b>'}</p>"
        f"{picture and f'<h2>{heading}</h2>{picture}'}"
        f'<div class="figures">{"".join(boxes)}</div>'
        f'<p class="quiet">{_labelled(yardstick.title, yardstick.about)}</p>'
        f"{_considered_html(plan, context.considered)}</div>"
    )


def _labelled(label: str, text: str) -> str:
    return tr("{label}: {value}", label=label, value=text)


def _considered_html(plan: Plan, considered: Sequence[tuple[str, Plan]]) -> str:
    """Return a table that compares the plan with the others considered, or nothing if none differs."""
    own = next((name for name, each in considered if each is plan), None)
    named = [
        (tr("{name} (this plan)", name=own) if own else tr("This plan"), plan),
        *(each for each in considered if each[1] is not plan),
    ]
    options = choosing.side_by_side([each for _, each in named])
    if len(options) < 2:
        return ""
    rows = ["<th></th>" + "".join(f"<th>{escape(str(each.label))}</th>" for each in figures.all_measures(plan))]
    for option in options:
        title = escape(" = ".join(named[at][0] for at in option.plans))
        cells = zip(option.values, option.is_best, strict=True)
        rows.append(
            f"<td><b>{title}</b><br><small>{escape(option.gives_up)}</small></td>"
            + "".join(f"<td><mark>{value}</mark></td>" if is_best else f"<td>{value}</td>" for value, is_best in cells)
        )
    heading = tr("The plans considered")
    key = tr("The best of each figure is marked, and each sentence says what a plan gives up.")
    return (
        f'<h2>{heading}</h2><table class="plans">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'
        f'<p class="quiet">{key}</p>'
    )


def _charts_html(plan: Plan, context: ReportContext, confidential: bool) -> list[str]:
    """Return each of the report's charts under its heading."""
    charts = {tr("Which choice people got"): satisfaction.choices_chart(plan)}
    if confidential:
        charts[tr("The stewards' satisfaction, seat by seat")] = seats.seats_heatmap(
            plan, "steward", width=_WIDTH_FOR_NAMES
        )
    if runs := context.runs or ({tr("Genetic algorithm"): plan} if plan.history else {}):
        length = generations_worth_drawing(run.curve for run in runs.values())
        charts[tr("The genetic searches against what is proved")] = convergence.runs_chart(runs, [plan], length)
    return [
        f'<div class="chart"><h2>{heading}</h2>{style.as_html(chart.update_layout(width=_CHART_WIDTH))}</div>'
        for heading, chart in charts.items()
    ]


def _settings_rows(plan: Plan, confidential: bool) -> Iterable[tuple[str, str]]:
    """Return the settings that made the plan. One person's own criteria are listed only if `confidential`."""
    shared = tuple(each for each in plan.depot.criteria if confidential or not each.person)
    return summary.settings_used(replace(plan, depot=replace(plan.depot, criteria=shared))).items()


def _teams_html(plan: Plan, choices: bool) -> str:
    """Return the team cards, after a note on chiefs who have no team."""
    teams = wishes.seats_by_team(plan).items()
    running = {chief: seats for chief, seats in teams if seats or chief in plan.audit.vacancies}
    spare = words.series(chief for chief in plan.teams if chief not in running)
    note = escape(tr("Chiefs with no team: {names}.", names=spare))
    return (spare and f'<p class="quiet">{note}</p>') + cards.team_cards(plan, running, plan.reserve, choices)


def _table_html(heading: str, rows: Iterable[tuple[str, ...]]) -> str:
    """Return escaped rows as a table under a heading, or nothing if there are none."""
    body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return f"<h2>{heading}</h2><table>{body}</table>" if body else ""


def _html_document(title: str, about: str, body: str) -> bytes:
    """Wrap a body in a whole page with its styles, title and date."""
    return (
        f'<!doctype html><html lang="{HTML_TAGS[audience.current().language]}"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title>{cards.STYLE}{choice_bars.STYLE}{_STYLE}<body><h1>{escape(title)}</h1>"
        f'<p class="quiet">{about} · {words.moment(datetime.now(UTC), "day")}</p>{body}</body></html>'
    ).encode()
