"""Seeded calls of every test and option still give the numbers of the first release.

saved/released.json.xz holds that release's answers. It was written by running this file as a script
with the release on the path. Never write it again from later code.
"""

import json
import lzma
import warnings
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ipt
from ipt import clustered, dyadic

RECORDED = Path(__file__).with_name("saved") / "released.json.xz"
DRAWN_P_VALUES = ("p_value", "p_values", "min_p_value", "p_bonferroni", "rate")
FROM_A_DISTRIBUTION = ("robust", "ibragimov")
WORDING = ("guarantee", "reason")


def with_outcome(frame, seed, *ids):
    # Unlike NumPy's newer generators, RandomState promises the same stream in every version.
    random, n = np.random.RandomState(seed), len(frame)

    def shocks():
        return sum((random.randn(n)[pd.factorize(frame[i])[0]] for i in ids), random.randn(n))

    x, z, w = shocks(), random.randn(n), random.uniform(0.5, 2, n)
    d = (shocks() > 0) * 1.0
    kind = random.choice(["a", "b", "c"], n)
    return frame.assign(x=x, z=z, d=d, w=w, kind=kind, y=0.3 * x + 0.5 * z + shocks())


def crossed(**sizes):
    return pd.DataFrame(product(*(range(1, n + 1) for n in sizes.values())), columns=list(sizes))


def thinned(frame, share):
    return frame[np.random.RandomState(0).rand(len(frame)) < share].reset_index(drop=True)


ROWS = with_outcome(crossed(t=60), 1)
FIRMS = with_outcome(crossed(g=12, k=6), 2, "g")
UNEQUAL = thinned(with_outcome(crossed(g=24, k=6), 3, "g"), 0.75)
PANEL = with_outcome(crossed(g=20, t=6), 4, "g", "t")
PANEL = PANEL.assign(d=1.0 * (PANEL.g <= 8) * (PANEL.t > 3))
GRID = with_outcome(crossed(i=12, j=12), 5, "i", "j")
ARCS = with_outcome(crossed(i=13, j=13).query("i != j").reset_index(drop=True), 6, "i", "j")
EDGES = with_outcome(crossed(i=14, j=14).query("i < j").reset_index(drop=True), 7, "i", "j")
FEW = with_outcome(crossed(g=10, t=40), 8, "g").eval("""
    treated = 1 * (g <= 5)
    fewer = 1 * (g <= 3)
    post = 1 * (t > 20)
    mate = g % 5
    won = 1 * (z + x / 4 + w * d > 0.5)
""")
MODELS = {
    "rows": ("y ~ x + z", ROWS, None),
    "firms": ("y ~ x + z", FIRMS, clustered("g")),
    "unequal": ("y ~ x + z + kind | g", UNEQUAL, clustered("g")),
    "panel": ("y ~ d + x | g + t", PANEL, clustered("g", time="t")),
    "grid": ("y ~ x + z", GRID, clustered("i", "j")),
    "holes": ("y ~ x + z | i + j", thinned(GRID, 0.9), clustered("i", "j")),
    "arcs": ("y ~ x + z", ARCS, dyadic("i", "j", directed=True)),
    "lost_arcs": ("y ~ x + z | i + j", thinned(ARCS, 0.92), dyadic("i", "j", directed=True)),
    "edges": ("y ~ x + z", EDGES, dyadic("i", "j", directed=False)),
    "ordered": ("y ~ x + z", EDGES, dyadic("i", "j", directed=False, order=range(1, 15))),
    "few": ("y ~ x", FEW, clustered("g")),
    "binary": ("won ~ z", FEW, clustered("g")),
    "matrices": (EDGES.y.to_numpy(), EDGES.x.to_numpy()),
    "small": (EDGES.y.to_numpy()[:10], EDGES.x.to_numpy()[:10]),
}
CALLS = {}


def add(function, models, *choices, **shared):
    """Adds a call for each model and each choice of arguments."""
    seed = {} if function == "robust_test" else {"seed": 11}
    for model, choice in product(models.split(), choices or [{}]):
        arguments = {**shared, **choice}
        name = "-".join([function, model, *(f"{key}={v}" for key, v in arguments.items())])
        CALLS[name.replace(" ", "")] = function, MODELS[model], {**arguments, **seed}


def each(name, *values):
    return [{name: value} for value in values]


SIDES = [{"alternative": "greater", "null": 0.1}, {"alternative": "less", "conf_level": 0.9}]
WEIGHTED, JOINT = {"weights": "w"}, {"joint": True}
METHODS = each("method", "minorized", "exact", "paired")

add("invariant_test", "rows firms unequal panel grid holes arcs lost_arcs edges", *METHODS)
add("invariant_test", "rows panel grid arcs", WEIGHTED, JOINT, {"studentize": True}, {"repeats": 3})
add("invariant_test", "holes lost_arcs", *each("missing", "blocks", "largest_block"))
add("invariant_test", "firms unequal", {"permute": "within"}, *each("cell_size", 3, "auto"))
add("invariant_test", "panel", {"weights": "w", "studentize": False}, {"permutations": 9})
add("invariant_test", "grid", {"permute": "all"}, {"terms": "z", "null": 0.5, "conf_level": 0.8})
add("invariant_test", "grid panel", method="paired", studentize=True)
add("invariant_test", "grid panel", *METHODS[1:], joint=True)

add("robust_test", "rows unequal", *each("vcov", "iid", "hc0", "hc1", "hc2", "hc3"))
add("robust_test", "rows", *each("vcov", "iid", "hc0", "hc1", "hc2", "hc3"), weights="w")
for extra in ({}, WEIGHTED, JOINT):
    add("robust_test", "firms unequal panel", *each("vcov", "cluster", "cr2", "cr3"), **extra)
    add("robust_test", "grid holes", *each("vcov", "cluster", "cluster_sum", "cr3"), **extra)
    add("robust_test", "arcs lost_arcs edges", **extra)
    add("robust_test", "ordered", *each("vcov", "dn", "dn_hac", "dn_jackknife"), **extra)
add("robust_test", "ordered", *each("vcov", "dn_hac", "dn_jackknife"), bandwidth=2, correct=False)
add("robust_test", "rows firms", *SIDES)

WEBB = {"distribution": "webb"}
add("wild_test", "rows firms unequal panel grid holes", {}, WEIGHTED, WEBB, *SIDES, draws=199)
add("wild_test", "grid", *each("bootstrap_by", "i", "j"), draws=199)
add("wild_test", "firms few")

INVARIANCES = each("invariance", "permute", "sign", "both")
add("residual_test", "rows firms unequal panel", *INVARIANCES, draws=199)
add("residual_test", "grid arcs edges", draws=199)
add("residual_test", "rows firms", *SIDES, {"contrast": {"x": 1, "z": -1}}, draws=199)
add("residual_test", "few", {}, *SIDES, invariance="sign")
add("residual_test", "rows", {}, {"segments": 8}, *SIDES, invariance="reflect", order_by="t")
add("residual_test", "rows", *each("penalty", 0.5, "cv"), draws=199)

MOVED = each("permute", "covariate", "outcome", "covariate_residual", "outcome_residual")
for extra in ({}, {"studentize": False}, JOINT):
    add("qap_test", "arcs edges", *MOVED, draws=99, **extra)
add("qap_test", "edges lost_arcs", {}, *SIDES, draws=199)
for extra in ({}, {"studentize": False}, {"correlation": "spearman"}):
    add("mantel_test", "matrices small", {}, *SIDES, draws=199, **extra)

for method in each("method", "placebo", "ibragimov_muller", "sign_change"):
    add("placebo_test", "few", {}, {"post": "post"}, *SIDES, treatment="treated", **method)
    add("placebo_test", "binary", *each("family", "probit", "logit"), treatment="treated", **method)
add("placebo_test", "few", {}, {"adjust": False}, {"draws": 49}, *SIDES, treatment="fewer")
add("placebo_test", "few", {"adjust": True}, {"adjust": True, "draws": 99}, treatment="treated")
add("placebo_test", "few", treatment="treated", method="sign_change", pair="mate")

add("compare_tests", "rows firms panel grid edges", draws=99)
add("compare_tests", "panel", WEIGHTED, *SIDES, tests=["robust", "wild"], draws=99)
add("simulate_power", "firms panel grid arcs", term="x", replications=10)
add(
    "simulate_power",
    "panel",
    {"errors": "t3", "cluster_share": 0.2, "serial_correlation": 0.5},
    {"heteroskedasticity": 1, "error_sd": 2, "weights": "w"},
    term="d",
    effects=[0, 1],
    tests=["wild", "residual"],
    draws=49,
    replications=10,
)


def answer(name):
    """Returns the tables that a call gives, each as lists by column."""
    function, model, arguments = CALLS[name]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ipt.IptWarning)
        fit = getattr(ipt, function)(*model, **arguments)
        tables = {"tidy": fit.tidy()}
        if function != "simulate_power":
            tables["glance"] = fit.glance()
            tables["later"] = later(fit, arguments.get("joint"))
    return {part: table.to_dict("list") for part, table in tables.items()}


def later(fit, is_joint):
    """What a result computes after the fit, with a row for each row of its table."""
    table = fit.tidy()[["method"]]
    if is_joint:
        width = fit.tidy()["term"][0].count(",") + 1
        nulls = np.outer([-0.2, 0.25, 0.6], np.ones(width))
    else:
        nulls = [-0.2, 0.25, 0.6]
        table = table.assign(**fit.confint(0.7).reset_index(drop=True))
    p_values = np.asarray(ipt.p_values(fit, nulls)).reshape(3, -1)
    return table.assign(p_values=p_values.T.tolist())


@pytest.fixture(scope="module")
def recorded():
    return json.loads(lzma.decompress(RECORDED.read_bytes()))


@pytest.mark.parametrize("name", CALLS)
def test_same(recorded, name):
    now = answer(name)
    for part, columns in recorded[name].items():
        old, new = pd.DataFrame(columns), pd.DataFrame(now[part])
        assert list(new)[: len(columns)] == list(old), part
        if name.startswith(("compare_tests", "simulate_power")):
            new = new[: len(old)]
        is_drawn = ~old["method"].str.contains("|".join(FROM_A_DISTRIBUTION)).to_numpy()
        for column in old.columns.difference(WORDING):
            was, got = np.array(old[column].tolist()), np.array(new[column].tolist())
            if was.dtype.kind != "f":
                assert got.tolist() == was.tolist(), (part, column)
                continue
            np.testing.assert_allclose(got, was, 1e-10, 1e-14, err_msg=f"{part} {column}")
            if column in DRAWN_P_VALUES:
                np.testing.assert_array_equal(got[is_drawn], was[is_drawn], f"{part} {column}")


if __name__ == "__main__":
    if RECORDED.exists():
        raise SystemExit(f"{RECORDED} exists, and must stay as it is.")
    RECORDED.write_bytes(lzma.compress(json.dumps({name: answer(name) for name in CALLS}).encode()))
