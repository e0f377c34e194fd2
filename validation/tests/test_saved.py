"""A saved result prints, plots and gives new intervals in a new process, without its data.

saved/ keeps results of every format. Run as a script, this file writes those of the current format,
unless a release has had it. At a release, raise RELEASED_FORMAT.
"""

import sys
from pathlib import Path

import pytest
from processes import LANGUAGES, run

import ipt

RELEASED_FORMAT = 1
SAVED = Path(__file__).with_name("saved")
SUFFIXES = {"r": ".rds", "python": ".pickle"}

# These lines read the same in both languages.
DATA = """
    grid = simulate_data("two_way", seed=1, clusters=12)
    trade = simulate_data("gravity", seed=1, countries=12)
    few = simulate_data("placebo_linear", seed=1, treated=4, controls=4)
    years = simulate_data("autocorrelated", seed=1)
    both = clustered("i", "j")
    pairs = dyadic("exporter", "importer")
    by = clustered("cluster")
    by_state = clustered("state", time="year")
"""
_INVARIANT = 'invariant_test("y ~ d + z_i", grid, both, seed=1'
_QAP = 'qap_test("log_trade ~ log_distance + language", trade, pairs, draws=99, seed=1'
_PLACEBO = 'placebo_test("y ~ x1", few, by, treatment="treated", seed=1'
_CLUSTER = 'cluster_test("y ~ x + d | year", states, by_state, draws=99, seed=1'
_EVENT = 'event_study("y ~ x", states, "state", "year", "start", draws=99, seed=1'
_STRONG, _USELESS, _TWO = (
    f'"y ~ x | d ~ {z}", states, by_state' for z in ("z", "useless", "z + useless")
)
_POISSON = '"count ~ x | year", states, by_state, family="poisson"'
CALLS = {
    "invariant": f"{_INVARIANT})",
    "invariant_exact": f'{_INVARIANT}, terms="d", method="exact", permutations=11)',
    "invariant_paired": f'{_INVARIANT}, method="paired", repeats=3)',
    "invariant_studentized": f"{_INVARIANT}, studentize=TRUE)",
    "invariant_joint": f"{_INVARIANT}, joint=TRUE)",
    "robust": 'robust_test("y ~ d + z_i", grid, both)',
    "robust_joint": 'robust_test("y ~ d + z_i", grid, clustered("i"), joint=TRUE)',
    "wild": 'wild_test("y ~ d", grid, clustered("i"), draws=99, seed=1)',
    "residual": 'residual_test("y ~ d", grid, both, draws=99, seed=1)',
    "reflect": 'residual_test("y ~ x", years, invariance="reflect", order_by="t", seed=1)',
    "qap": f"{_QAP})",
    "qap_joint": f"{_QAP}, joint=TRUE)",
    "mantel": "mantel_test(waves(1), waves(2), draws=99, seed=1)",
    "placebo": f"{_PLACEBO})",
    "placebo_adjusted": f"{_PLACEBO}, adjust=TRUE)",
    "placebo_t": f'{_PLACEBO}, method="ibragimov_muller")',
    "placebo_signs": f'{_PLACEBO}, method="sign_change")',
    "comparison": 'compare_tests("y ~ d", grid, clustered("i"), draws=99, seed=1)',
    **{
        f"cluster_{method}": f'{_CLUSTER}, method="{method}")'
        for method in ("sign", "permute", "both", "jackknife")
    },
    **{
        f"cluster_joint_{method}": f'{_CLUSTER}, method="{method}", joint=TRUE)'
        for method in ("sign", "permute", "both", "jackknife")
    },
    **{
        f"cluster_iv_{method}": f'cluster_test({_STRONG}, method="{method}", draws=99, seed=1)'
        for method in ("sign", "permute", "jackknife")
    },
    "cluster_weak": f"cluster_test({_USELESS}, draws=99, seed=1)",
    "cluster_two_instruments": f"cluster_test({_TWO}, draws=99, seed=1)",
    "cluster_poisson": f"cluster_test({_POISSON}, draws=99, seed=1)",
    "cluster_contrast": f"{_CLUSTER}, contrast=named(x=1, d=-1))",
    "invariant_instruments": f"invariant_test({_STRONG}, seed=1)",
    "robust_instruments": f"robust_test({_STRONG})",
    "robust_poisson": f"robust_test({_POISSON})",
    "robust_along": 'robust_test("y ~ i(year, ref=2)", states, by_state)',
    "wild_instruments": f"wild_test({_STRONG}, draws=99, seed=1)",
    "mantel_partial": "mantel_test(waves(1), waves(2), controls=waves(3), draws=99, seed=1)",
    "event": f"{_EVENT})",
    "event_twfe": f'{_EVENT}, estimator="twfe")',
    "comparison_instruments": f"compare_tests({_STRONG}, draws=99, seed=1)",
}

# `answers` is all that a result computes after the fit. It is saved beside the result.
START = {
    "r": """
        library(ipt)
        options(warn = -1)
        waves <- function(speed) sin(speed * (1:45)^2)
        named <- c
        row <- 0:143
        states <- data.frame(state = row %/% 6, year = row %% 6, count = row^2 %% 7)
        states$start <- c(2, 4, NA)[states$state %% 3 + 1]
        states <- transform(states, x = sin(row^2), z = sin(2 * row^2), useless = sin(3 * row^2))
        states <- transform(states, d = z + sin(4 * row^2), y = z + sin(5 * row^2))
        is_joint <- function(fit) all(is.na(coef(fit)))
        answers <- function(fit) {
          if (is_joint(fit)) return(p_values(fit, cbind(c(-1, 0, 0.5), 0.5)))
          ends <- confint(fit, level = 0.7)[!is.na(coef(fit)), , drop = FALSE]
          c(ends, p_values(fit, c(-1, 0, 0.5)))
        }
        keep <- function(fit) list(fit = fit, text = capture.output(fit), answers = answers(fit))
    """,
    "python": """
        import pickle, warnings
        import numpy as np
        import pandas as pd
        from ipt import *
        warnings.simplefilter("ignore", IptWarning)
        TRUE = True
        waves = lambda speed: np.sin(speed * np.arange(1, 46) ** 2)
        named = dict
        row = np.arange(144)
        x, z, useless, v, e = (np.sin(speed * row**2) for speed in range(1, 6))
        start = np.array([2, 4, np.nan])[row // 6 % 3]
        states = pd.DataFrame(dict(state=row // 6, year=row % 6, start=start, x=x, z=z))
        states = states.assign(useless=useless, d=z + v, y=z + e, count=row**2 % 7)
        is_joint = lambda fit: fit.coef().isna().all()
        def answers(fit):
            if is_joint(fit):
                return p_values(fit, [[-1, 0.5], [0, 0.5], [0.5, 0.5]])
            return np.append(
                fit.confint(level=0.7)[fit.coef().notna().to_numpy()], p_values(fit, [-1, 0, 0.5])
            )
        keep = lambda fit: {"fit": fit, "text": str(fit), "answers": answers(fit)}
    """,
}
SAVE = {
    "r": 'saveRDS(list({kept}), "{path}", compress = "xz")',
    "python": 'with open("{path}", "wb") as file: pickle.dump(dict({kept}), file, protocol=4)',
}
CHECK = {
    "r": """
        saved <- readRDS("{path}")
        pdf(NULL)
        for (name in names(saved)) with(saved[[name]], {{
          stopifnot(identical(capture.output(fit), text), nrow(glance(fit)) > 0, !anyNA(answers))
          stopifnot(all.equal(answers(fit), answers, tolerance = 1e-9))
          if (!is_joint(fit)) for (type in c("estimates", "p_values")) plot(fit, type)
          stopifnot(grepl("Rows", results_table(fit)))
          writeLines(name)
        }})
        plot(saved$invariant$fit, "cells")
        newer <- replace(saved$robust$fit, "format_version", 1000L)
        writeLines(tryCatch(confint(newer), ipt_error = conditionMessage))
    """,
    "python": """
        from matplotlib import pyplot
        with open("{path}", "rb") as file:
            saved = pickle.load(file)
        for name, kept in saved.items():
            fit = kept["fit"]
            assert str(fit) == kept["text"] and len(fit.glance()) and "<table" in fit._repr_html_()
            np.testing.assert_allclose(answers(fit), kept["answers"], 1e-9, equal_nan=False)
            for kind in [] if is_joint(fit) else ["estimates", "p_values"]:
                pyplot.close(fit.plot(kind))
            assert "Rows" in results_table(fit)
            print(name)
        saved["invariant"]["fit"].plot("cells")
        fit._stored["format_version"] = [1000]
        try:
            fit.confint()
        except IptError as error:
            print(error)
    """,
}


def save(language, path):
    kept = ", ".join(f"{name}=keep({call})" for name, call in CALLS.items())
    run(language, START[language], DATA, SAVE[language].format(kept=kept, path=path))


def check(language, path):
    """Returns the names of the results that work."""
    *names, refusal = run(language, START[language], CHECK[language].format(path=path)).splitlines()
    assert "saved by a newer ipt" in refusal
    return names


def current_format():
    return ipt.robust_test("y ~ x", ipt.simulate_data("one_way", seed=1)).format_version


def current_fixture(language):
    return SAVED / f"format-{current_format()}{SUFFIXES[language]}"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_result_saved_now_works_in_a_new_process(language, tmp_path):
    save(language, tmp_path / "saved")
    assert check(language, tmp_path / "saved") == list(CALLS)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_kept_results_of_every_format_work(language):
    paths = list(SAVED.glob(f"*{SUFFIXES[language]}"))
    assert current_fixture(language) in paths
    for path in paths:
        assert "invariant" in check(language, path)


if __name__ == "__main__":
    for language in LANGUAGES:
        if current_format() <= RELEASED_FORMAT:
            sys.exit(f"{current_fixture(language)} is from a release, and must stay as it is.")
        save(language, current_fixture(language).resolve())
