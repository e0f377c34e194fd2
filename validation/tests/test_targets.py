"""The rules of `make validate` can fail, and its page has a place for each table."""

import importlib

import pytest
from processes import ROOT


@pytest.fixture
def targets(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "validation" / "targets")
    return importlib.import_module("run"), importlib.import_module("figures")


@pytest.mark.parametrize(("percent", "met"), [(4.1, False), (4.2, True), (5.9, True), (6.0, False)])
def test_a_rate_may_be_three_standard_errors_of_both_runs_away(targets, percent, met):
    # Two runs of 10,000 near 5% differ with a standard error of about 0.31.
    assert targets[1].Rate(percent, 10_000).against("5.0 [9]", 10_000).met is met


def test_a_better_rate_passes_on_that_side_only(targets):
    low, high = (targets[1].Rate(percent, 10_000) for percent in (1, 9))
    assert [rate.against("5", 10_000, "lower").met for rate in (low, high)] == [True, False]
    assert [rate.against("5", 10_000, "higher").met for rate in (low, high)] == [False, True]
    assert (low.at_most(5) / high.at_most(5)).met is False


def test_a_miss_fails_the_run_and_the_page_gets_our_figure(targets, monkeypatch, tmp_path, capsys):
    run, figures = targets
    page = tmp_path / "page.md"
    page.write_text("before\n<!-- table size -->\nold\n<!-- end -->\nafter\n<!-- end -->\n")
    table = figures.Table(["rate"], [[figures.Rate(9, 1_000).against("5.0", 1_000)]])
    monkeypatch.setattr(run, "PAGE", page)
    monkeypatch.setattr(run, "TABLES", {"size": lambda _: table})
    assert run.main(["--share", "0.5"]) == 1
    assert "old" in page.read_text()
    assert run.main([]) == 1
    assert page.read_text().endswith("| 9.0 |\n\n<!-- end -->\nafter\n<!-- end -->\n")
    assert "| 9.0 (5.0) MISS |" in capsys.readouterr().out


def test_the_page_has_every_table(targets):
    run, _ = targets
    page = run.PAGE.read_text("utf-8")
    assert [name for name in run.TABLES if f"<!-- table {name} -->\n\n| " not in page] == []
