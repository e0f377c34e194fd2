"""R and Python have the same functions and arguments, and one seed gives the same bits in both."""

import inspect
import json
import math
import warnings

import numpy as np
import pandas as pd
import processes
import pytest
from calls import METHODS, Call, Field, Formula, Frame, Matrix, as_r, evaluate

import ipt
from ipt._bridge import call_engine

FUNCTIONS = {
    name: getattr(ipt, name) for name in ipt.__all__ if inspect.isfunction(getattr(ipt, name))
}
WITHOUT_DEFAULTS = (
    *("balanced_clusters", "clustered", "dyadic", "engine_info", "p_values", "simulate_data"),
)
SCENARIOS = (
    *("gravity", "two_way", "panel", "unequal_variances", "weighted_panel", "ordered_nodes"),
    *("one_way", "behrens_fisher", "dyadic_distance", "high_dimensional", "autocorrelated"),
    *("qap_correlation", "qap_regression", "placebo_linear", "placebo_probit"),
)


def data(scenario, **parameters):
    return Call("simulate_data", scenario, seed=1, **parameters)


def network(seed):
    upper = np.triu(np.random.default_rng(seed).normal(size=(12, 12)), 1)
    return Matrix((upper + upper.T).tolist())


def states():
    """A panel with two cohorts, a strong and a useless instrument, and counts."""
    random = np.random.default_rng(1)
    state, year = np.divmod(np.arange(24 * 6), 6)
    start = np.array([2, 4, 99])[state % 3]
    x, z, useless, shock = random.normal(size=(4, len(state)))
    columns = {"state": state, "year": year, "start": start, "region": state % 2, "x": x, "z": z}
    columns |= {"useless": useless, "d": z + shock, "w": 1.0 + state % 4}
    columns |= {"y": z + 2 * shock + (year >= start), "count": random.poisson(np.exp(1 + x / 2))}
    return Frame({name: values.tolist() for name, values in columns.items()})


def on_states(function, formula, **arguments):
    by_state = Call("clustered", "state", time="year")
    job = {} if function == "robust_test" else JOB
    return Call(function, Formula(formula), STATES, by_state, **arguments, **job)


STATES = states()
JOB = {"seed": 7, "threads": 2, "progress": False}
QUESTION = {"null": 0.1, "conf_level": 0.9}
ONE_SIDED = {**QUESTION, "alternative": "greater"}
BY_CLUSTER = Call("clustered", "cluster")
TRADE = (
    Formula("log_trade ~ log_distance + border"),
    data("gravity", countries=24),
    Call("dyadic", "exporter", "importer", directed=True),
)
PANEL = (
    Formula("y ~ d + x | state + year"),
    data("weighted_panel", states=20),
    Call("clustered", "state", time="year"),
)
GRID = Formula("y ~ d + z_i"), data("two_way", clusters=20), Call("clustered", "i", "j")
FIRMS = Formula("y ~ x"), data("one_way", cluster_size=20), BY_CLUSTER
ORDERED = (
    Formula("y ~ x1 + d"),
    data("ordered_nodes", n=20, k=3),
    Call("dyadic", "i", "j", order=list(range(1, 21))),
)
PAIRS = Formula("y ~ x + z"), data("qap_regression", nodes=15), Call("dyadic", "i", "j")
WIDE = Formula("y ~ x1 + x2 + x3"), data("high_dimensional", rows=30, columns=4)
FEW = Formula("y ~ x1"), data("placebo_linear", treated=6, controls=6), BY_CLUSTER
LABELLED = {"CR2": {"test": "robust", "vcov": "cr2"}, "bootstrap": "wild"}

INVARIANT = Call("invariant_test", *TRADE, **JOB)
JOINT = Call("invariant_test", *GRID, joint=True, **JOB)
ROBUST = Call("robust_test", *TRADE)
PLACEBO = Call("placebo_test", *FEW, treatment="treated", adjust=True, draws=99, **ONE_SIDED, **JOB)
STRONG, USELESS = "y ~ x | year | d ~ z", "y ~ x | year | d ~ useless"
CONTRASTS = {"gap": {"x": 1, "z": -1}, "sum": {"x": 1, "z": 1}}
TAKE_CONTRASTS = ("cluster_test", "invariant_test", "robust_test", "wild_test")
WEAK = on_states("cluster_test", USELESS, draws=99)
ADOPTION = STATES, "state", "year", "start"
EVENT = Call("event_study", Formula("y ~ x"), *ADOPTION, draws=99, **JOB)

CASES = {
    **{scenario: data(scenario, effect=0.5) for scenario in SCENARIOS},
    **{
        f"cluster, {method}": on_states(
            "cluster_test", "y ~ x + d | state + year", method=method, weights="w", draws=99
        )
        for method in ("auto", "sign", "permute", "both", "jackknife")
    },
    "cluster, strata": on_states(
        "cluster_test",
        "y ~ x + d",
        terms="d",
        method="permute",
        strata="region",
        studentize=False,
        draws=99,
        **ONE_SIDED,
    ),
    "cluster, joint": on_states("cluster_test", "y ~ x + d", joint=True, draws=99),
    "cluster, pairs": Call("cluster_test", *TRADE, draws=99, **JOB),
    **{f"{test}, instruments": on_states(test, STRONG) for test in TAKE_CONTRASTS},
    **{
        f"{test}, contrasts": on_states(test, "y ~ x + z", contrast=CONTRASTS)
        for test in TAKE_CONTRASTS
    },
    **{
        f"{test}, Poisson": on_states(test, "count ~ x | state", family="poisson", offset="z")
        for test in ("cluster_test", "robust_test")
    },
    "weak instrument": WEAK,
    "weak instrument, new level": Call("tidy", WEAK, conf_level=0.5),
    "event study": EVENT,
    "event study, two-way": Call(
        "event_study",
        Formula("y ~ 1"),
        *ADOPTION,
        estimator="twfe",
        window=[-3, 2],
        reference=-2,
        weights="w",
        conf_level=0.9,
        draws=99,
        **JOB,
    ),
    "event study, table": Call("results_table", EVENT, terms=["average", "leads"]),
    "i()": on_states("robust_test", "y ~ i(year, region, ref = 2) | state + year"),
    "robust, node jackknife": Call("robust_test", *TRADE, vcov="dyadic_jackknife"),
    "mantel, partial": Call("mantel_test", network(1), network(2), controls=network(3), **JOB),
    "comparison, instruments": on_states("compare_tests", STRONG, draws=99),
    "invariant": INVARIANT,
    "invariant, joint": JOINT,
    "invariant, paired": Call(
        "invariant_test", *PANEL, terms="d", weights="w", method="paired", **QUESTION, **JOB
    ),
    "invariant, exact": Call("invariant_test", *GRID, method="exact", permutations=9, **JOB),
    "invariant, blocks": Call(
        "invariant_test", *TRADE, missing="largest_block", studentize=True, repeats=3, **JOB
    ),
    "invariant, within": Call("invariant_test", *FIRMS, permute="within", **JOB),
    "invariant, cells": Call("invariant_test", *FIRMS, cell_size=15, **JOB),
    "invariant, replayed": Call(
        "invariant_test", *TRADE, generators=Field(INVARIANT, "generators"), **JOB
    ),
    "robust": ROBUST,
    "robust, weighted": Call(
        "robust_test", *PANEL, terms="d", weights="w", vcov="cr2", **ONE_SIDED
    ),
    "robust, ordered": Call(
        "robust_test", *ORDERED, bandwidth=3, correct=False, joint=True, threads=2, progress=False
    ),
    "wild": Call("wild_test", *PANEL, terms="d", weights="w", draws=99, **ONE_SIDED, **JOB),
    "wild, two-way": Call(
        "wild_test", *GRID, distribution="webb", bootstrap_by="j", draws=99, **JOB
    ),
    "residual": Call("residual_test", *FIRMS, terms="x", invariance="both", **ONE_SIDED, **JOB),
    "residual, contrast": Call("residual_test", *WIDE, contrast={"x1": 1, "x2": -1}, **JOB),
    "residual, penalised": Call("residual_test", *WIDE, penalty="cv", draws=199, **JOB),
    "residual, reflected": Call(
        "residual_test",
        Formula("y ~ x"),
        data("autocorrelated"),
        invariance="reflect",
        order_by="t",
        segments=5,
        **JOB,
    ),
    "qap": Call("qap_test", *PAIRS, terms="x", permute="outcome", draws=99, **ONE_SIDED, **JOB),
    "qap, matrices": Call(
        "qap_test",
        Formula("a ~ b + c"),
        {"a": network(1), "b": network(2), "c": network(3)},
        studentize=False,
        joint=True,
        **JOB,
    ),
    "mantel": Call("mantel_test", network(1), network(2), **ONE_SIDED, **JOB),
    "mantel, ranks": Call("mantel_test", network(1), network(2), False, "spearman", 99, **JOB),
    "placebo": PLACEBO,
    "placebo, clusters": Field(PLACEBO, "clusters"),
    "placebo, probit": Call(
        "placebo_test",
        Formula("y ~ x1"),
        data("placebo_probit"),
        BY_CLUSTER,
        treatment="treated",
        family="probit",
        method="sign_change",
        **JOB,
    ),
    "comparison": Call("compare_tests", *TRADE, **JOB),
    "comparison, chosen": Call(
        "compare_tests", *PANEL, LABELLED, terms="d", weights="w", draws=99, **ONE_SIDED, **JOB
    ),
    "power": Call("simulate_power", *TRADE, "border", replications=20, **JOB),
    "power, chosen": Call(
        "simulate_power",
        *PANEL,
        "d",
        [0, 1],
        tests=LABELLED,
        replications=20,
        errors="t3",
        cluster_share=0.2,
        serial_correlation=0.5,
        heteroskedasticity=1,
        error_sd=2,
        weights="w",
        draws=99,
        **ONE_SIDED,
        **JOB,
    ),
    "study": Call(
        "simulate_study", "one_way", ["residual", "robust"], [0, 0.5], 20, clusters=6, **JOB
    ),
    "balanced clusters": Call("balanced_clusters", data("behrens_fisher"), "d", seed=7),
    "p-values": Call("p_values", ROBUST, [-1.2, 0], term="log_distance"),
    "p-values, joint": Call("p_values", JOINT, Matrix([[0, 1], [0.1, 0.5], [1, 1]])),
    "p-values, named": Call("p_values", JOINT, {"z_i": 0.5, "d": 0.1}),
    "coef": Call("coef", ROBUST),
    "confint": Call("confint", ROBUST, level=0.8, parm="border"),
    "vcov": Call("vcov", ROBUST),
    **{
        f"table, {format}": Call(
            "results_table",
            {"Robust <b>": ROBUST, "Invariant": INVARIANT},
            format,
            labels={"border": "a_b & 50% <i>"},
            stars=True,
            digits=2,
        )
        for format in ("text", "markdown", "latex", "html")
    },
    "engine": Call("engine_info"),
}

# Numbers go as the hexadecimal digits of their bits, since JSON would round them.
R_PRELUDE = r"""
    library(ipt)
    plain <- function(x) {
      if (inherits(x, "ipt_result")) {
        sources <- lapply(x[["generators"]], function(rows) ifelse(is.na(rows), -1, rows - 1))
        x <- list(tidy = tidy(x), glance = glance(x), notes = x$notes, generators = unlist(sources))
      } else if (inherits(x, "ipt_power")) {
        x <- list(tidy = tidy(x), notes = x$notes, seed = x$seed)
      }
      if (is.list(x)) return(lapply(as.list(x), plain))
      if (is.matrix(x)) x <- t(x)
      if (is.character(x)) return(as.vector(x))
      x <- as.double(x)
      ifelse(is.na(x), "nan", sprintf("%a", x))
    }
    signature <- function(name) {
      arguments <- formals(get(name))
      shown <- function(default) if (is.symbol(default)) "required" else plain(eval(default))
      lapply(arguments, shown)
    }
    exported <- sort(getNamespaceExports("ipt"))
    answers <- list(signatures = sapply(exported, signature, simplify = FALSE))
    answer <- function(call) tryCatch(plain(suppressWarnings(call)), error = conditionMessage)
"""


def plain(value):
    if isinstance(value, ipt.Result):
        parts = {"tidy": value.tidy(), "glance": value.glance(), "notes": value.notes}
        return plain({**parts, "generators": value.generators})
    if isinstance(value, ipt.Power):
        return plain({"tidy": value.tidy(), "notes": value.notes, "seed": value.seed})
    if isinstance(value, dict) or (isinstance(value, pd.DataFrame) and value.index.dtype == int):
        return {name: plain(entry) for name, entry in value.items()}
    entries = [] if value is None else np.asarray(value, dtype=object).ravel()
    return [entry if isinstance(entry, str) else number(entry) for entry in entries]


def number(value):
    return None if value is None or math.isnan(value) else float(value)


def from_r(value):
    if isinstance(value, dict):
        return {name.replace(".", "_"): from_r(entry) for name, entry in value.items()}
    return [
        number(float.fromhex(entry))
        if entry in ("nan", "Inf", "-Inf") or entry.startswith(("0x", "-0x"))
        else entry
        for entry in value
    ]


@pytest.fixture(scope="module")
def r(tmp_path_factory):
    path = tmp_path_factory.mktemp("parity") / "answers.json"
    calls = [f"answers[[{as_r(name)}]] <- answer({as_r(call)})" for name, call in CASES.items()]
    processes.run("r", R_PRELUDE, *calls, f"jsonlite::write_json(answers, {as_r(str(path))})")
    return json.loads(path.read_text("utf-8"))


@pytest.mark.parametrize("name", CASES)
def test_every_column_is_the_same(r, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ipt.IptWarning)
        in_python = plain(evaluate(CASES[name]))
    in_r = from_r(r[name])
    if name == "engine":
        # Each process has a heap of its own.
        for answer in (in_r, in_python):
            answer.update({key: None for key in answer if "heap" in key})
    assert json.dumps(in_r, indent=0) == json.dumps(in_python, indent=0)


def test_both_have_the_same_functions(r):
    assert set(r["signatures"]) - set(METHODS) == set(FUNCTIONS)


def test_every_function_has_a_case():
    calls = [case for case in CASES.values() if isinstance(case, Call)]
    assert {inner.function for call in calls for inner in call.inner_calls()} >= set(FUNCTIONS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_arguments_and_defaults_are_the_same(r, name):
    in_r = r["signatures"][name] or {}
    named = [
        parameter
        for parameter in inspect.signature(FUNCTIONS[name]).parameters.values()
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    ]
    # `from` is a keyword in Python, and R makes `data` optional by asking whether it is missing.
    in_python = {
        parameter.name.removesuffix("_"): ["required"]
        if parameter.default is parameter.empty or parameter.name == "data"
        else plain(parameter.default)
        for parameter in named
    }
    assert {key: from_r(default) for key, default in in_r.items() if key != "..."} == in_python
    by_position = [p.name.removesuffix("_") for p in named if p.kind == p.POSITIONAL_OR_KEYWORD]
    assert [*in_r, "..."][: [*in_r, "..."].index("...")] == by_position


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name not in WITHOUT_DEFAULTS])
def test_defaults_are_the_engines(name):
    """The test above carries this over to R. None leaves the choice to the engine."""
    shown = {
        parameter.name: plain(parameter.default)
        for parameter in inspect.signature(FUNCTIONS[name]).parameters.values()
        if parameter.default is not parameter.empty and parameter.default is not None
    }
    engines = plain(call_engine("defaults", {}, function=name))
    assert shown == {key: default for key, default in engines.items() if key in shown}
    left_to_engine = set(inspect.signature(FUNCTIONS[name]).parameters) - set(shown)
    assert not left_to_engine & set(engines)
