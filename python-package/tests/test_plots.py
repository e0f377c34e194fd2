import io

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from panels import firm_panel

import ipt

matplotlib.use("agg")
PANEL = firm_panel()


@pytest.fixture
def fit():
    yield ipt.residual_test("y ~ x + z", PANEL, ipt.clustered("firm"), invariance="sign", seed=1)
    pyplot.close("all")


def interval_ends(ax):
    return np.array([segment[:, 0] for segment in ax.collections[0].get_segments()])


def test_the_estimates_plot_shows_the_intervals_of_the_table(fit):
    (ax,) = fit.plot().axes
    np.testing.assert_allclose(interval_ends(ax), fit.confint())
    assert [label.get_text() for label in ax.get_yticklabels()] == ["x", "z"]


def test_the_p_value_plot_shows_p_values_on_both_sides_of_the_interval(fit):
    figure, ax = pyplot.subplots()
    assert fit.plot("p_values", "x", ax=ax) is figure
    nulls, values = max((line.get_data() for line in ax.lines), key=lambda data: len(data[0]))
    np.testing.assert_array_equal(values, ipt.p_values(fit, nulls, "x"))
    assert nulls[0] < fit.tidy().conf_low[0] < fit.tidy().conf_high[0] < nulls[-1]


def test_an_unbounded_interval_ends_in_an_arrow_at_the_edge():
    (ax,) = ipt.robust_test("y ~ x", PANEL, alternative="greater").plot().axes
    (arrow,) = (line for line in ax.lines if line.get_marker() == ">")
    assert list(arrow.get_xdata()) == [ax.get_xlim()[1]] == [interval_ends(ax)[0, 1]]


def test_labels_stay_text_in_plots_and_html():
    label = r"<b>$\nothing$"
    fit = ipt.robust_test("y ~ 0 + sector", PANEL.replace({"mill": label}))
    for kind in ("estimates", "p_values"):
        drawing = io.StringIO()
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            fit.plot(kind).savefig(drawing, format="svg")
        assert r"&lt;b&gt;$\nothing$]</text>" in drawing.getvalue()
    assert r"&lt;b&gt;<span>$</span>\nothing" in fit._repr_html_()


def test_a_plot_that_a_result_cannot_give_is_refused(fit):
    for options, message in [
        ({"type": "cells"}, "invariant_test"),
        ({"type": "bars"}, "`type` must be one of"),
        ({"term": "w"}, "did not test"),
        ({"type": "p_values", "ax": pyplot.gca()}, "one panel"),
    ]:
        with pytest.raises(ipt.IptError, match=message):
            fit.plot(**options)
    with pytest.raises(ipt.IptError, match="joint"):
        ipt.robust_test("y ~ x + z", PANEL, joint=True).plot()


def test_the_panels_of_a_comparison_fill_the_figure():
    tests = ["robust", "wild"]
    figure = ipt.compare_tests("y ~ x + z", PANEL, ipt.clustered("firm"), tests, seed=1).plot()
    figure.canvas.draw()
    assert sum(ax.get_position().width for ax in figure.axes) > 0.5
    pyplot.close(figure)


def waves(rows, *names):
    return pd.DataFrame({name: np.sin(k * np.arange(rows) ** 2) for k, name in enumerate(names, 1)})


@pytest.mark.filterwarnings("ignore::ipt.IptWarning")
def test_an_event_study_runs_along_the_time_since_adoption():
    states = waves(216, "y").assign(state=np.arange(216) // 6, year=np.arange(216) % 6 + 1)
    states["start"] = (states["state"] % 3).map({0: 3, 1: 4})
    event = ipt.event_study("y ~ 1", states, "state", "year", "start", draws=99, seed=1)
    (ax,) = event.plot().axes
    segments = np.array(ax.collections[0].get_segments())
    assert list(segments[:, 0, 0]) == [-3, -2, 0, 1, 2, 3]
    np.testing.assert_allclose(segments[:, :, 1], event.confint()[:6])
    (reference,) = (line for line in ax.lines if line.get_markerfacecolor() == "white")
    assert reference.get_xydata().tolist() == [[-1, 0]]
    assert f"Average effect {event.coef()['average']:.3f}," in ax.texts[0].get_text()
    assert f"leads are zero: p = {event.tidy()['p_value'].iloc[-1]:.3f}." in ax.texts[0].get_text()
    np.testing.assert_array_equal(ipt.p_values(event, 0).iloc[0], event.tidy()["p_value"])


@pytest.mark.filterwarnings("ignore::ipt.IptWarning")
def test_two_rays_are_two_lines_at_any_level():
    rows = waves(200, "z", "d", "e").eval("y = z + e")
    weak = ipt.wild_test("y ~ 1 | d ~ z", rows, draws=199, seed=1)
    (ax,) = weak.plot().axes
    (left, below), (above, right) = interval_ends(ax)
    assert (left, right) == ax.get_xlim()
    assert weak.tidy()["conf_set"][0] == f"(-Inf, {below:.6g}] U [{above:.6g}, Inf)"
    again = ipt.wild_test("y ~ 1 | d ~ z", rows, conf_level=0.8, draws=199, seed=1)
    assert weak.tidy(0.8)["conf_set"][0] == again.tidy()["conf_set"][0]
    with pytest.warns(ipt.IptWarning, match="Only its outer ends"):
        weak.confint()
