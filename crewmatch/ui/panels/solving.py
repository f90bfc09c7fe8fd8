"""Draws the settings on the Solve page: team size, the chiefs' weight, methods and genetic parameters."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from crewmatch.analysis.choosing import describe_chief_weight
from crewmatch.analysis.setting_names import setting_label
from crewmatch.languages import LazyText, tr, tr_as, tr_lazy, tr_plural
from crewmatch.model import words
from crewmatch.model.depot import Depot
from crewmatch.model.errors import NoPlanError
from crewmatch.model.settings import LIMITS, PRESET_FIELDS, PRESETS, STARTS, equal_say
from crewmatch.model.sizes import Size
from crewmatch.solvers.headcount import team_limits
from crewmatch.solvers.methods import METHODS, milp, unavailable
from crewmatch.solvers.problem import Problem
from crewmatch.ui import widgets
from crewmatch.ui.text import plain
from crewmatch.workflow.session import DepotSession

# Each input's step and help.
_PARAMETERS: dict[str, tuple[float, LazyText]] = {
    "population": (10, tr_lazy("How many plans are kept and bred in each generation.")),
    "generations": (50, tr_lazy("How many rounds of breeding there are.")),
    "crossover": (0.05, tr_lazy("The chance that a plan is combined with another.")),
    "mutation": (0.01, tr_lazy("The share of all the plans' stewards who are picked at random to be seated anew.")),
    "seed": (1, tr_lazy("The same seed gives the same plan.")),
    "time_limit": (10, tr_lazy("In seconds, for any method. At the limit you get the best plan found so far.")),
}
_PRESET_LABELS = {"table-6": tr_lazy("Paper's Table 6"), "table-9": tr_lazy("Paper's Table 9")}
_SIZE_MODES = {"even": tr_lazy("Even"), "fixed": tr_lazy("Fixed"), "range": tr_lazy("Range")}


def team_size_controls(session: DepotSession) -> None:
    """Draw the controls that set the depot's usual team size. They are off while no team has that size."""
    depot, size = session.depot, session.depot.team_size
    usual = size.low if size else max(len(depot.stewards) // len(depot.chiefs), 1)
    nearest = size.low if size else max(round(len(depot.stewards) / len(depot.chiefs)), 1)
    modes = {"even": None, "fixed": Size(nearest, nearest), "range": Size(usual, usual + 1)}
    is_unused = all(chief in depot.sizes for chief in depot.chiefs if ("chief", chief) not in depot.absent)

    def resize(new: Size | None) -> None:
        session.edit(replace(session.depot, team_size=new), tr("change of team size"))

    def field(label: str, key: str, value: int, to_size: Callable[[int], Size]) -> None:
        bound = widgets.bind_value(key, value, lambda new: resize(to_size(new)))
        st.number_input(label, 0, 9_999, width=130, disabled=is_unused, **bound)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        mode = "even" if size is None else "fixed" if size.fixed else "range"
        choose = widgets.bind_value("size_mode", mode, lambda new: resize(modes[new]))
        st.segmented_control(
            tr("Team size"),
            list(modes),
            format_func=lambda mode: str(_SIZE_MODES[mode]),
            required=True,
            disabled=is_unused,
            help=tr("Not counting the chief."),
            **choose,
        )
        if size and size.fixed:
            field(tr("Stewards"), "size", size.low, lambda new: Size(new, new))
        elif size:
            field(tr_as("range", "From"), "size_low", size.low, lambda new: Size(new, max(new + 1, size.high)))
            field(tr_as("range", "To"), "size_high", size.high, lambda new: Size(max(min(new - 1, size.low), 0), new))
    _show_seat_count(session.depot)
    if depot.sizes:
        _offer_one_size(session, is_unused)


def _show_seat_count(depot: Depot) -> None:
    """Say whether the sizes give everyone a place, or leave a reserve or vacancies."""
    try:
        _, high = team_limits(depot)
    except NoPlanError as error:
        st.warning(plain(error.reason))
        return
    heads = int(depot.present("steward").sum())
    sizes = [depot.sizes.get(chief, depot.team_size) for chief in depot.chiefs if ("chief", chief) not in depot.absent]
    reserve, vacant = heads - int(high.sum()), sum(size.low for size in sizes if size) - heads
    if reserve > 0:
        st.caption(
            tr_plural(
                "{count} steward will be in reserve.",
                "{count} of the {total} stewards will be in reserve.",
                reserve,
                total=words.figure(heads),
            )
        )
    elif vacant > 0:
        st.caption(tr_plural("{count} seat will stay vacant.", "{count} seats will stay vacant.", vacant))
    else:
        st.caption(tr("Every steward gets a place."))


def _offer_one_size(session: DepotSession, is_unused: bool) -> None:
    """Say which teams the usual size does not reach, with a button that drops the chiefs' own sizes."""

    def drop_own_sizes() -> None:
        session.edit(replace(session.depot, sizes={}), tr("one size for all"))
        session.messages.notify(tr("The chiefs' own team sizes are cleared. Undo on the Staff page brings them back."))

    count = len(session.depot.sizes)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            if is_unused:
                st.markdown(tr("Every chief has a team size of their own on the Staff page, so this one is not used."))
            else:
                st.caption(
                    tr_plural(
                        "{count} chief has a size of their own on the Staff page, which this does not change.",
                        "{count} chiefs have a size of their own on the Staff page, which this does not change.",
                        count,
                    )
                )
        st.button(tr("Use one size for all"), on_click=drop_own_sizes)


def chief_weight_controls(session: DepotSession) -> None:
    """Draw the slider for the chiefs' weight, and the Equal say button."""
    weigh = widgets.bind_value(
        "weight", session.settings.percent, lambda percent: _set_setting(session, "chief_weight", percent / 100)
    )
    equal = equal_say(len(session.depot.chiefs), len(session.depot.stewards))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.slider(tr("Chiefs' weight"), 0, 100, format="%d%%", help=tr("The stewards' choices get the rest."), **weigh)
        st.button(
            tr("Equal say"),
            disabled=session.settings.percent == round(100 * equal),
            on_click=lambda: session.set_settings(replace(session.settings, chief_weight=equal)),
            help=tr(
                "{share} here. The side with more people to choose from has higher ranks, which pull harder.",
                share=words.percent(equal),
            ),
        )
    st.caption(describe_chief_weight(session.depot, session.settings))


def wish_count_input(session: DepotSession) -> None:
    """Draw the input for how many first choices count as a wish."""
    top = widgets.bind_value("top", session.settings.top, partial(_set_setting, session, "top"))
    meaning = tr("Someone has a wish if they get anyone from this many of their first choices.")
    st.number_input(tr("Choices that count as a wish"), 1, int(LIMITS["top"][1]), help=meaning, width=220, **top)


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
        about = words.sentences([tr("Unavailable."), reason]) if reason else method.about
        st.checkbox(f"**{method.title}**  \n:small[{about}]", disabled=bool(reason), **ticked)


def genetic_parameter_controls(session: DepotSession) -> None:
    """Draw the presets and inputs for the genetic algorithms, and the time limit."""
    settings = session.settings
    presets = {name: {key: getattr(each, key) for key in PRESET_FIELDS} for name, each in PRESETS.items()}
    active = next((name for name, values in presets.items() if replace(settings, **values) == settings), None)
    choose = widgets.bind_value(
        "preset", active, lambda name: session.set_settings(replace(session.settings, **presets.get(name, {})))
    )
    st.segmented_control(
        tr("Genetic algorithm presets"), list(presets), format_func=lambda name: str(_PRESET_LABELS[name]), **choose
    )
    with st.grid(3, min_column_width=125, gap="xsmall"):
        for name, (step, meaning) in _PARAMETERS.items():
            kind = float if name in ("crossover", "mutation", "time_limit") else int
            value = widgets.bind_value(name, kind(getattr(settings, name)), partial(_set_setting, session, name))
            low, high = (kind(limit) for limit in LIMITS[name])
            label = setting_label(name)
            st.number_input(
                label, low, high, step=kind(step), format="%g" if kind is float else "%d", help=str(meaning), **value
            )
    st.segmented_control(
        tr("First generation"),
        STARTS,
        required=True,
        format_func=lambda start: tr("Greedy") if start == "greedy" else tr("Random"),
        help=tr("Greedy: stewards take the best free seat in turn. Random: plans are drawn by lot."),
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
        widgets.download_button(tr("Integer programme (LP file)"), tr("model.lp"), partial(milp.lp_file, problem), "lp")
