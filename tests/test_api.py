"""What the Python functions return, as people see it."""

import io
import pickle
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest

from impact_ops import InputError, estimate_impact
from tests.cli.workspace import END, START, wide_sales
from tests.models.transfer.panels import fitted, simulated

NAME = r"<b>$\nosuch$</b>"


@pytest.fixture(scope="module")
def result():
    return estimate_impact(
        wide_sales().rename(columns={"a": NAME}), NAME, START, END, list("cdef"), cost=100, draws=400
    )


@pytest.fixture(scope="module")
def fit():
    return fitted(simulated(start=15), horizon=10, cost="treated")


@pytest.fixture(autouse=True)
def no_windows():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def test_a_result_prints_as_a_table(result):
    summary, lines = result.summary, str(result).splitlines()
    assert lines[0] == f"{NAME}: lift as of {END}, after 14 periods"
    bounds = f"({summary.cumulative_effect_lower:.0f} to {summary.cumulative_effect_upper:.0f})"
    assert f"cumulative effect     {summary.cumulative_effect:.0f} {bounds}" in lines


def test_a_notebook_gets_a_table_in_which_names_stay_text(result):
    html = result._repr_html_()
    assert "<table>" in html and f"{result.summary.roas:.2f}" in html
    assert "&lt;b&gt;" in html and "<b>" not in html


def test_the_plot_has_the_three_panels(result):
    figure = result.plot()
    figure.savefig(io.BytesIO(), dpi=30)
    lines = [{line.get_label(): line.get_ydata() for line in axes.lines} for axes in figure.axes]
    np.testing.assert_array_equal(lines[0]["Observed"], wide_sales()["a"])
    np.testing.assert_array_equal(lines[1]["Effect"][-14:], result.points["effect"])
    np.testing.assert_array_equal(lines[2]["Total effect"], result.points["cumulative_effect"])
    np.testing.assert_array_equal(lines[2]["Boundary"], result.points["boundary_lower"])


def test_a_fit_prints_and_plots_its_effects(fit):
    effect = fit.effect("sate")
    so_far, ahead = (effect["estimate"][effect["forecast"] == wanted] for wanted in (False, True))
    iroas = fit.effect("iroas", cumulative=True).loc[39]
    text = " ".join(str(fit).split())
    assert text.startswith("y: 12 of 24 units treated, from 15 to 39")
    assert f"effect per unit and period {so_far.mean():.3g} (" in text
    assert f"forecast per unit and period {ahead.mean():.3g} (" in text
    assert f"return on spend {iroas['estimate']:.2f} ({iroas['lower']:.2f} to {iroas['upper']:.2f})" in text
    assert "which leaves out zero" in fit._repr_html_()

    observed, pointwise, _ = ({line.get_label(): line.get_ydata() for line in axes.lines} for axes in fit.plot().axes)
    np.testing.assert_allclose(pointwise["Forecast"][-10:], ahead)
    truth = simulated(start=15).query("treated == 1").groupby("t")["untreated"].mean()
    np.testing.assert_allclose(observed["Without treatment"][15:], truth, atol=0.15)


def test_the_report_is_written_only_as_html(result, tmp_path):
    assert result.report(tmp_path / "a.html") == (tmp_path / "a.html").read_text("utf-8")
    (tmp_path / "sales.csv").write_text("kept")
    with pytest.raises(InputError, match=r"must end in \.html"):
        result.report(tmp_path / "sales.csv")
    assert (tmp_path / "sales.csv").read_text() == "kept"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.html", "sales.csv"]


def test_functions_and_results_can_pass_between_processes(result):
    assert pickle.loads(pickle.dumps(estimate_impact)) is estimate_impact
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_an_analysis_loads_nothing_that_draws():
    script = "import sys; from impact_ops import estimate_impact, estimate_transfer; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "impact_ops.report.display" in loaded
    assert not {"matplotlib", "jinja2", "sqlalchemy"}.intersection(loaded)
