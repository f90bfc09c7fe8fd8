"""Draws the settings on the Solve page: team size, the chiefs' weight, methods and genetic parameters."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from crewmatch.analysis.choosing import describe_chief_weight
from crewmatch.model import words
from crewmatch.model.errors import NoPlanError
from crewmatch.model.settings import LIMITS, PRESET_FIELDS, PRESETS, STARTS, equal_say
from crewmatch.model.sizes import Size
from crewmatch.solvers.headcount import team_limits
from crewmatch.solvers.methods import METHODS, milp, unavailable
from crewmatch.solvers.problem import Problem
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

_PARAMETERS: dict[str, tuple[float, str]] = {
    "population": (10, "How many plans are kept and bred in each generation."),
    "generations": (50, "How many rounds of breeding there are."),
    "crossover": (0.05, "The chance that a plan is combined with another."),
    "mutation": (0.01, "The share of all the plans' stewards who are picked at random to be seated anew."),
    "seed": (1, "The same seed gives the same plan."),
    "time_limit": (10, "In seconds, for any method. At the limit you get the best plan found so far."),
}
_SIZE_MODES = {"even": "Even", "fixed": "Fixed", "range": "Range"}


def team_size_controls(session: DepotSession) -> None:
    """Draw the controls that set the depot's usual team size."""
    depot, size = session.depot, session.depot.team_size
    usual = size.low if size else max(len(depot.stewards) // len(depot.chiefs), 1)
    nearest = size.low if size else max(round(len(depot.stewards) / len(depot.chiefs)), 1)
    modes = {"even": None, "fixed": Size(nearest, nearest), "range": Size(usual, usual + 1)}

    def resize(new: Size | None) -> None:
        session.edit(replace(session.depot, team_size=new), "the change of team size")

    def field(label: str, key: str, value: int, to_size: Any) -> None:
        st.number_input(label, 0, 9_999, width=130, **widgets.bind_value(key, value, lambda new: resize(to_size(new))))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        mode = "even" if size is None else "fixed" if size.fixed else "range"
        choose = widgets.bind_value("size_mode", mode, lambda new: resize(modes[new]))
        st.segmented_control(
            "Team size",
            list(modes),
            format_func=_SIZE_MODES.__getitem__,
            required=True,
            help="Not counting the chief.",
            **choose,
        )
        if size and size.fixed:
            field("Stewards", "size", size.low, lambda new: Size(new, new))
        elif size:
            field("From", "size_low", size.low, lambda new: Size(new, max(new + 1, size.high)))
            field("To", "size_high", size.high, lambda new: Size(max(min(new - 1, size.low), 0), new))
    _show_seat_count(session)


def _show_seat_count(session: DepotSession) -> None:
    """Say whether the sizes give everyone a place, or leave a reserve or vacancies."""
    try:
        _, high = team_limits(session.depot)
    except NoPlanError as error:
        st.warning(plain(error.reason))
        return
    depot = session.depot
    heads, seats = int(depot.present("steward").sum()), int(high.sum())
    sizes = [depot.sizes.get(chief, depot.team_size) for chief in depot.chiefs if ("chief", chief) not in depot.absent]
    empty = sum(size.low for size in sizes if size) - heads
    outcome = "Everyone gets a place."
    if heads > seats:
        outcome = f"{heads - seats:,} will be in reserve."
    elif empty > 0:
        outcome = f"{words.count(empty, 'seat')} will stay vacant."
    own = (
        f" {words.count(len(depot.sizes), 'chief has', 'chiefs have')} a size set on the Staff page."
        if depot.sizes
        else ""
    )
    st.caption(f"{words.count(heads, 'steward')} for {words.count(int((high > 0).sum()), 'team')}. {outcome}{own}")


def chief_weight_controls(session: DepotSession) -> None:
    """Draw the slider for the chiefs' weight, and the Equal say button."""
    weigh = widgets.bind_value(
        "weight", session.settings.percent, lambda percent: _set_setting(session, "chief_weight", percent / 100)
    )
    equal = equal_say(len(session.depot.chiefs), len(session.depot.stewards))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.slider("Chiefs' weight", 0, 100, format="%d%%", help="The stewards' choices get the rest.", **weigh)
        st.button(
            "Equal say",
            disabled=session.settings.percent == round(100 * equal),
            on_click=lambda: session.set_settings(replace(session.settings, chief_weight=equal)),
            help=f"{equal:.0%} here. The side with more people to choose from has higher ranks, which pull harder.",
        )
    st.caption(describe_chief_weight(session.depot, session.settings))


def wish_count_input(session: DepotSession) -> None:
    """Draw the input for how many first choices count as a wish."""
    top = widgets.bind_value("top", session.settings.top, partial(_set_setting, session, "top"))
    meaning = "Someone has a wish if they get anyone from this many of their first choices."
    st.number_input("Choices that count as a wish", 1, int(LIMITS["top"][1]), help=meaning, width=220, **top)


def method_checkboxes(session: DepotSession) -> None:
    """Draw a checkbox for each method that Solve can run."""

    def tick(name: str, on: bool) -> None:
        session.set_methods(
            tuple(each for each in METHODS if (on if each == name else each in session.workspace.methods))
        )

    for name, method in METHODS.items():
        reason = unavailable(name, session.depot)
        ticked = widgets.bind_value(
            f"method_{name}", name in session.workspace.methods and not reason, partial(tick, name)
        )
        about = f"Unavailable. {reason}" if reason else method.about
        st.checkbox(f"**{method.title}**  \n:small[{about}]", disabled=bool(reason), **ticked)


def genetic_parameter_controls(session: DepotSession) -> None:
    """Draw the presets and inputs for the genetic algorithms, and the time limit."""
    settings = session.settings
    presets = {
        f"Paper's {name.replace('-', ' ').capitalize()}": {key: getattr(each, key) for key in PRESET_FIELDS}
        for name, each in PRESETS.items()
    }
    active = next((name for name, values in presets.items() if replace(settings, **values) == settings), None)
    choose = widgets.bind_value(
        "preset", active, lambda name: session.set_settings(replace(session.settings, **presets.get(name, {})))
    )
    st.segmented_control("Genetic algorithm presets", list(presets), **choose)
    with st.grid(3, min_column_width=125, gap="xsmall"):
        for name, (step, meaning) in _PARAMETERS.items():
            kind = float if name in ("crossover", "mutation", "time_limit") else int
            value = widgets.bind_value(name, kind(getattr(settings, name)), partial(_set_setting, session, name))
            low, high = (kind(limit) for limit in LIMITS[name])
            label = name.replace("_", " ").capitalize()
            st.number_input(
                label, low, high, step=kind(step), format="%g" if kind is float else "%d", help=meaning, **value
            )
    st.segmented_control(
        "First generation",
        STARTS,
        required=True,
        format_func=str.capitalize,
        help="Greedy: stewards take the best free seat in turn. Random: plans are drawn by lot.",
        **widgets.bind_value("start", settings.start, partial(_set_setting, session, "start")),
    )


def _set_setting(session: DepotSession, name: str, value: Any) -> None:
    """Save one setting by its field name, without the noise that steps of a decimal input leave."""
    changed: dict[str, Any] = {name: round(value, 6) if isinstance(value, float) else value}
    session.set_settings(replace(session.settings, **changed))


def lp_download_button(session: DepotSession) -> None:
    """Offer the integer programme as an LP file, if that method is ticked and can write one."""
    problem = Problem(session.depot, session.settings)
    if "milp" in session.workspace.methods and milp.has_lp_file(problem):
        widgets.download_button("Integer programme (LP file)", "model.lp", partial(milp.lp_file, problem), "lp")
