"""Drawn formulas and frames give the names, rows and coefficients of statsmodels and pyfixest.
IPT_CASES sets the number of seeds."""

import os

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyfixest as pf
import pytest
import statsmodels.formula.api as smf
from odd_input import pick

import ipt

pytestmark = pytest.mark.filterwarnings("ignore")

CASES = int(os.environ.get("IPT_CASES", "50"))
ROWS = 150
OUTCOMES = ["y", "np.log(w)", "y.diff()", "I(y - w.shift(1))"]
# One term is drawn from a family, so that the model has full rank.
FAMILIES = [
    ["x", "np.exp(x)", "I(x ** 2)", "x.shift(1)", "x.fillna(0)", "x.groupby(firm).shift(1)"],
    ["z", "z.shift(-2, fill_value=0)", "z.ffill()", "z.cumsum()", "I(z - z.mean())", "z.rank()"],
    ["k", "I((k - 3) ** 3)", "C(k)", "np.sqrt(k)", "C(k // 2)", "I(k * big * big / 1e+18)"],
    ["g", "C(g)", "C(g, Treatment('mid'))", "g * v", "g:v", "C(g) * h", "h + g:h", "v:u + h"],
]
PYFIXEST_TERMS = ["i(year, u, ref=3)", "i(h, u)", "bs(u, df=3)", "scale(u)", "u:C(h)"]


def draw_frame(rng):
    """A frame in plain types, with missing values, shuffled rows and some kind of index."""
    data = pd.DataFrame(rng.normal(size=(ROWS, 6)), columns=[*"yxzuv", "q"])
    data = data.assign(
        firm=np.arange(ROWS) % 15,
        year=np.arange(ROWS) // 15,
        w=rng.uniform(1, 3, ROWS),
        k=rng.integers(0, 6, ROWS),
        big=rng.integers(10**9, 2 * 10**9, ROWS),
        g=rng.choice(["low", "mid", "top"], ROWS),
        h=rng.choice(["no", "yes"], ROWS),
        n=rng.poisson(3, ROWS),
        d=data.q + data.y / 2,
    )
    if rng.random() < 0.5:
        data["g"] = pd.Categorical(data.g, rng.permutation(["low", "mid", "top"]))
    for name in "yxzg":
        data[name] = data[name].mask(rng.random(ROWS) < pick(rng, [0, 0.05]))
    data = data.iloc[pick(rng, [np.arange, rng.permutation])(ROWS)]
    indexes = [data.index, range(ROWS), [f"r{i}" for i in data.index], np.arange(ROWS) // 2]
    return data.set_axis(pick(rng, indexes))


def stored_otherwise(rng, data):
    """The same values in other types of column or frame."""
    data = data.astype({"k": pick(rng, ["uint8", "int16", "uint64"]), "big": "int32"})
    forms = [
        lambda: data,
        lambda: data.convert_dtypes(),
        lambda: data.convert_dtypes(dtype_backend="pyarrow"),
        lambda: data.astype({"x": object, "h": object}),
        lambda: data.set_index(["firm", "year"]),
        lambda: pa.Table.from_pandas(data, preserve_index=False),
        lambda: pl.from_pandas(data).cast(
            {"g": pl.Enum(list(data.g.astype("category").cat.categories))}
        ),
    ]
    return pick(rng, forms)()


def draw_terms(rng):
    chosen = rng.permutation(len(FAMILIES))[: rng.integers(1, len(FAMILIES) + 1)]
    return " + ".join(pick(rng, FAMILIES[j]) for j in chosen)


def assert_same_fit(fit, coefficients, rows, label, tolerance=1e-7):
    wanted = coefficients.drop("Intercept", errors="ignore").to_dict()
    assert fit.coef().to_dict() == pytest.approx(wanted, rel=tolerance, abs=tolerance), label
    assert fit.glance().nobs_used.item() == rows, label


def test_a_formula_is_the_model_of_statsmodels():
    for seed in range(CASES):
        rng = np.random.default_rng(seed)
        data, formula = draw_frame(rng), f"{pick(rng, OUTCOMES)} ~ {draw_terms(rng)}"
        model = smf.ols(formula, data.astype({"big": float})).fit()
        for given in ((formula, stored_otherwise(rng, data)), (model, None), (model, data)):
            fit = ipt.robust_test(*given, "firm")
            assert_same_fit(fit, model.params, model.nobs, (seed, formula))


def test_a_model_of_pyfixest_is_refitted_as_it_stands():
    for seed in range(CASES // 2):
        rng = np.random.default_rng([seed, 1])
        data, kind = draw_frame(rng), pick(rng, ["plain", "plain", "instrumented", "poisson"])
        effects = pick(rng, ["", " | firm", " | firm + year", " | firm^h"])
        formula = (
            f"{'n' if kind == 'poisson' else pick(rng, OUTCOMES[:2])} ~ "
            f"{pick(rng, FAMILIES[0][:-1])} + {pick(rng, [*FAMILIES[1], 'g', 'C(k)'])} + "
            f"{pick(rng, PYFIXEST_TERMS)}{effects}{' | d ~ q' if kind == 'instrumented' else ''}"
        )
        options = pick(rng, [{}, {"weights": "w"}, {"lean": True}, {"fsplit": "h"}])
        options = {} if "fsplit" in options and "h" in formula else options
        model = (pf.fepois if kind == "poisson" else pf.feols)(formula, data, **options)
        model = pick(rng, model.to_list()) if "fsplit" in options else model
        for given in (data, None)[: 1 if "lean" in options else 2]:
            fit = ipt.robust_test(model, given, "firm", vcov="cluster")
            assert_same_fit(fit, model.coef(), model._N, (seed, formula, options), 1e-4)
