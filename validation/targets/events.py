"""Event studies of castle laws, with the years of adoption shuffled over the states."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd
from figures import Rate, Run, Table, real_data
from replications import Record, call_options, p_value, replicate

import ipt

REPLICATIONS, DRAWS, EFFECT = 500, 199, 0.15
METHODS = ("sign", "permute")


def _wald_of_leads(data: pd.DataFrame) -> float:
    since = (data["year"] - data["start"]).clip(-5, 3)
    dummies = {f"k{k + 5}": 1.0 * (since == k) for k in range(-5, 4) if k != -1}
    formula = f"l_homicide ~ {' + '.join(dummies)} | state + year"
    leads = list(dummies)[:4]
    return p_value(
        ipt.robust_test(formula, data.assign(**dummies), "state", terms=leads, joint=True)
    )


def _uneven_effects(data: pd.DataFrame) -> "pd.Series[float]":
    """They grow with time, and faster in early cohorts. Their mean is zero."""
    since = data["year"] - data["start"]
    effects = (0.1 * (since + 1) * (2008 - data["start"]))[since >= 0]
    return (effects - effects.mean()).reindex(data.index, fill_value=0)


def _study(castle: pd.DataFrame, rng: np.random.Generator) -> Iterator[Record]:
    starts = castle.groupby("state")["first_year"].first()
    while True:
        shuffled = pd.Series(rng.permutation(starts.to_numpy()), starts.index)
        data = castle.assign(start=castle["state"].map(shuffled))
        data["uneven"] = data["l_homicide"] + _uneven_effects(data)
        record = {"Wald": _wald_of_leads(data)}
        panel = data, "state", "year", "start"
        for method in METHODS:
            options = {"method": method, "draws": DRAWS, **call_options(rng)}
            two_way = ipt.event_study(
                "l_homicide ~ 1", *panel, estimator="twfe", window=(-5, 3), terms="leads", **options
            )
            even = ipt.event_study("l_homicide ~ 1", *panel, terms="average", **options)
            uneven = ipt.event_study("uneven ~ 1", *panel, terms="average", **options)
            record[f"leads {method}"] = p_value(two_way)
            # Adding an effect to the treated rows is the same as lowering the null by it.
            record[f"size {method}"], record[f"power {method}"] = ipt.p_values(even, [0, -EFFECT])
            record[f"uneven {method}"] = p_value(uneven)
        yield record


def event_study(run: Run) -> Table:
    study = functools.partial(_study, real_data("castle"))
    found = replicate(study, "castle", run.count(REPLICATIONS))
    table = Table(["test", "clustered Wald", "signs", "permutations"])
    wald = Rate.of(found["Wald"]).against("9.8", REPLICATIONS)
    for label, key, references in (
        ("four leads jointly, two-way estimator: size", "leads", ("4.8", "4.6")),
        ("Sun and Abraham's average: size", "size", ("3.8", "4.2")),
        (f"the same: power at {EFFECT}", "power", ("96", "96")),
        ("the same, uneven effects: size", "uneven", ("0.0", "0.2")),
    ):
        figures = [
            Rate.of(found[f"{key} {method}"]).against(reference, REPLICATIONS)
            for method, reference in zip(METHODS, references, strict=True)
        ]
        table.add(label, wald if key == "leads" else "", *figures)
    return table
