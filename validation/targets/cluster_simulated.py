"""Sizes where the proofs apply: errors with no mean, and an instrument that is useless."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd
from figures import Figure, Rate, Run, Table
from replications import Record, call_options, p_value, replicate

import ipt

REPLICATIONS, DRAWS, PERIODS = 2_000, 399, 5
DESIGN = ipt.clustered("cluster", time="period")
# The methods whose assumption each kind of error meets.
METHODS = {"symmetric": ("sign", "both"), "skewed": ("permute", "both")}


def _panel(clusters: int) -> pd.DataFrame:
    cluster, period = np.indices((clusters, PERIODS)).reshape(2, -1)
    return pd.DataFrame({"cluster": cluster, "period": period})


def _normal(data: pd.DataFrame, rng: np.random.Generator) -> "pd.Series[float]":
    """A cluster's draw plus a row's."""
    shared = rng.normal(size=len(data) // PERIODS)[data["cluster"]]
    return pd.Series(shared + rng.normal(size=len(data)))


def _heavy_tails(clusters: int, errors: str, rng: np.random.Generator) -> Iterator[Record]:
    data = _panel(clusters)
    while True:
        spread = rng.lognormal(size=clusters)[data["cluster"]]
        shared, own = rng.standard_cauchy(clusters)[data["cluster"]], rng.standard_cauchy(len(data))
        y = spread * (shared + own) if errors == "symmetric" else abs(shared) + abs(own)
        drawn = data.assign(y=y, x=spread * _normal(data, rng), control=_normal(data, rng))
        model = "y ~ x + control", drawn, DESIGN
        options = {"terms": "x", "draws": DRAWS, **call_options(rng)}
        yield {
            method: p_value(ipt.cluster_test(*model, method=method, **options))
            for method in METHODS[errors]
        }


def _below_twice_the_level(rate: Rate) -> Figure:
    return Figure(f"{rate.percent:.1f}", "at most 10", met=rate.percent <= 10)


def heavy_tails(run: Run) -> Table:
    headings = [f"{errors}: `{method}`" for errors in METHODS for method in METHODS[errors]]
    table = Table(["clusters", *headings])
    for clusters in (6, 8, 12, 20, 30):
        rates = []
        for errors in METHODS:
            study = functools.partial(_heavy_tails, clusters, errors)
            found = replicate(study, f"{errors}, {clusters}", run.count(REPLICATIONS))
            rates += [Rate.of(found[method]) for method in METHODS[errors]]
        table.add(str(clusters), *map(_below_twice_the_level, rates))
    return table


def _instrumented(strength: float, rng: np.random.Generator) -> Iterator[Record]:
    data = _panel(20)
    while True:
        z, error = _normal(data, rng), _normal(data, rng)
        d = strength * z + 0.99 * error + np.sqrt(1 - 0.99**2) * _normal(data, rng)
        drawn = data.assign(y=d + error, d=d, z=z, control=_normal(data, rng))
        model, null = ("y ~ control | d ~ z", drawn, DESIGN), {"terms": "d", "null": 1}
        options = {**null, **call_options(rng)}
        yield {
            "Wald": p_value(ipt.robust_test(*model, **null)),
            "`cluster_test`": p_value(ipt.cluster_test(*model, draws=DRAWS, **options)),
            "`invariant_test`": p_value(ipt.invariant_test(*model, **options)),
            "`wild_test`": p_value(ipt.wild_test(*model, draws=DRAWS, **options)),
        }


def weak_instrument(run: Run) -> Table:
    rows = []
    for label, strength in (("useless", 0), ("weak", 0.2), ("strong", 1)):
        study = functools.partial(_instrumented, strength)
        found = replicate(study, f"{label} instrument", run.count(REPLICATIONS))
        wald, cluster, invariant, wild = (Rate.of(found[test]) for test in found)
        figures = wald.alone(), _below_twice_the_level(cluster), invariant.at_most(5), wild.alone()
        rows.append([f"{label}, {strength}", *figures])
    return Table(["instrument, first-stage coefficient", *found], rows)
