import html.parser
import shutil
import subprocess

import numpy as np
import pytest
from panels import firm_panel

import ipt

PANEL = firm_panel()
BY_FIRM = ipt.clustered("firm")
ODD = "a_b & 50% <i>"
ODDER = "[*x*] \\ ~ ^ {y} $z$ #1 | -- `t` &amp;"


@pytest.fixture(scope="module")
def fits():
    return {
        ODD: ipt.robust_test(f"y ~ `{ODD}` + z | year", PANEL.rename(columns={"x": ODD}), BY_FIRM),
        "Wild": ipt.wild_test("y ~ z", PANEL, BY_FIRM, conf_level=0.9, seed=1),
    }


class Cells(html.parser.HTMLParser):
    """The text that a browser shows in each cell, and the tags that it meets."""

    def __init__(self, page):
        super().__init__()
        self.texts, self.tags = [""], set()
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag in ("td", "th"):
            self.texts.append("")

    def handle_data(self, data):
        self.texts[-1] += data.strip("\n")


def test_the_numbers_are_those_of_tidy(fits):
    table = ipt.results_table(fits, digits=4)
    for fit in fits.values():
        for row in fit.tidy().itertuples():
            assert f"{row.estimate:.4f}" in table
            assert f"[{row.conf_low:.4f}, {row.conf_high:.4f}]" in table
    foot = [line.split("  ")[0] for line in table.split("-\n")[3].splitlines()[:-1]]
    assert foot == ["Rows", "Clusters", "Fixed effects", "Test", "Confidence level"]


@pytest.mark.parametrize("format", ["html", "markdown"])
def test_names_and_labels_stay_text_on_a_page(fits, format):
    page = ipt.results_table(fits, format, labels={"z": ODDER}, stars=True)
    if format == "markdown":
        page = pytest.importorskip("markdown_it").MarkdownIt().enable("table").render(page)
    cells = Cells(page)
    assert cells.texts.count(ODD) == 2 and ODDER in cells.texts
    assert not cells.tags & {"i", "em", "strong", "code", "a"}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_table_compiles(fits, tmp_path):
    labels = {"z": ODDER + " \"é\" 'β'"}
    table = ipt.results_table(fits, "latex", labels=labels, stars=True, file=tmp_path / "t.tex")
    assert (tmp_path / "t.tex").read_text("utf-8") == table
    assert r"a\_b \& 50\% \textless{}i\textgreater{}" in table
    paper = r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{t}\end{document}"
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", paper]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stdout.decode(errors="replace")


def test_a_comparison_takes_a_column_for_each_test():
    both = ipt.compare_tests("y ~ x", PANEL, BY_FIRM, ["robust", "wild"], seed=1)
    alone = [
        ipt.robust_test("y ~ x", PANEL, BY_FIRM),
        ipt.wild_test("y ~ x", PANEL, BY_FIRM, seed=1),
    ]
    assert ipt.results_table(both) == ipt.results_table(alone)


@pytest.mark.filterwarnings("ignore::ipt.IptWarning")
def test_the_foot_tells_kinds_of_regression_apart():
    def kinds(*fits):
        lines = ipt.results_table(list(fits), "markdown").splitlines()
        rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]
        return [cell for row in rows if row[:1] == ["Regression"] for cell in row[1:]]

    panel = ipt.simulate_data("weighted_panel", seed=1).assign(flow=lambda data: np.exp(data.y))
    panel["start"] = panel.year.where(panel.d == 1).groupby(panel.state).transform("min")
    plain = ipt.robust_test("y ~ x", panel, "state")
    poisson = ipt.robust_test("flow ~ x", panel, "state", family="poisson")
    weighted = ipt.robust_test("y ~ x", panel, "state", weights="w")
    instrumented = ipt.robust_test("y ~ 1 | x ~ flow", panel, "state")
    assert kinds(plain) == []
    assert kinds(plain, poisson, weighted, instrumented) == [
        "OLS",
        "Poisson",
        "OLS, weighted",
        "2SLS",
    ]
    assert "Family:" in str(poisson) and "Family:" not in str(plain)
    events = [
        ipt.event_study("y ~ 1", panel, "state", "year", "start", method="jackknife", **estimator)
        for estimator in ({}, {"estimator": "twfe"})
    ]
    assert kinds(*events) == ["Sun and Abraham", "TWFE"]


def test_bad_input_is_refused(fits, tmp_path):
    other = ipt.robust_test("y ~ x", PANEL)
    for arguments, message in [
        ({"fits": [fits["Wild"], other]}, "no term in common"),
        ({"fits": []}, "`fits` is empty"),
        ({"fits": [other, PANEL]}, "has a DataFrame"),
        ({"fits": other, "format": other}, "one list"),
        ({"fits": other, "format": "word"}, "`format` must be one of"),
        ({"fits": other, "digits": -1}, "`digits` must be"),
        ({"fits": other, "labels": ["a", "b"]}, "`labels` must be"),
        ({"fits": other, "labels": {"x": 1}}, "`labels` must be"),
        ({"fits": other, "file": tmp_path / "absent" / "t.txt"}, "could not be written"),
        ({"fits": other, "caption": "A"}, "no argument `caption`"),
    ]:
        with pytest.raises(ipt.IptError, match=message):
            ipt.results_table(**arguments)


def test_maketables_reads_results(fits):
    maketables = pytest.importorskip("maketables")
    made = maketables.ETable(list(fits.values()), coef_fmt="b:.4f \n [ci95l:.4f, ci95u:.4f]")
    table = made.df.droplevel(0)
    wild = fits["Wild"].tidy(0.95).iloc[0]
    shown = table.loc["z"].iloc[1].replace(" ", "")
    assert shown == f"{wild.estimate:.4f}\n[{wild.conf_low:.4f},{wild.conf_high:.4f}]"
    assert list(table.loc["year"]) == ["x", "-"]
    assert list(table.loc["Observations"]) == [str(len(PANEL))] * 2
    assert list(table.loc["Test"]) == ["robust (cluster)", "wild (rademacher)"]
    assert set(table.columns.get_level_values(0)) == {"y"}
    assert "Observations" in maketables.ETable(list(fits.values())).make(type="tex")


def test_named_nulls_are_matched_by_name():
    joint = ipt.robust_test("y ~ x + z", PANEL, BY_FIRM, joint=True)
    each = ipt.robust_test("y ~ x + z", PANEL, BY_FIRM)
    backwards = each.coef()[::-1]
    for nulls in (backwards, backwards.to_dict(), backwards.to_frame().T):
        np.testing.assert_allclose(ipt.p_values(joint, nulls), [1])
        np.testing.assert_allclose(ipt.p_values(each, nulls), [[1, 1]])
    assert ipt.p_values(joint, backwards.to_numpy())[0] < 0.9
