"""Poisson regression with placebo laws on outcomes in levels."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from cluster_real import ORACLE_DISTANCE
from figures import Figure, Rate, Run, Table
from placebo_laws import GRAVITY, GUNS, Setting, sample_of
from replications import Record, call_options, p_value, replicate
from scipy import stats

import ipt

SIZE_REPLICATIONS, POWER_REPLICATIONS, DRAWS = 300, 100, 199
SETTINGS = {
    "gravity": replace(GRAVITY, outcome="trade"),
    "guns": replace(
        GUNS, outcome="violent * population", controls=f"{GUNS.controls} + log(population)"
    ),
}
TESTS = ["`hc0`", "clustered or dyadic", "jackknife", "permutations", "signs"]
RESCALED = "rescaled scores"
# Size/power of each test, in the order of TESTS.
REFERENCES = {
    ("gravity", "half"): "39.7/98 29.3/97 3.7/82 2.3/65",
    ("gravity", "few"): "48.0/96 61.3/97 6.3/86 9.0/73",
    ("gravity", "large"): "47.3/97 23.3/94 4.7/84 0.3/42",
    ("gravity", "small"): "50.3/81 10.7/49 4.7/29 1.0/20",
    ("guns", "half"): "54.7/98 14.3/88 11.3/86 5.0/78 2.7/76",
    ("guns", "few"): "54.0/98 25.7/91 12.3/77 2.0/58 0.0/0",
    ("guns", "large"): "51.3/98 14.7/92 9.7/87 2.3/76 1.3/63",
}


def _rescaled_p_value(setting: Setting, data: pd.DataFrame) -> float:
    """The reference's stand-in for the jackknife over nodes, at the engine's estimate.

    It divides a node's score by one less its share of the dose's information. Deleting the node
    would move the controls' coefficients too.
    """
    terms = ["Intercept", "dose", *setting.controls.split(" + ")]
    fit = ipt.robust_test(setting.formula, data, terms=terms, family="poisson", vcov="hc0").coef()
    columns = data.assign(Intercept=1.0)[terms]
    means = np.exp(columns @ fit).to_numpy()
    weighted = columns.mul(np.sqrt(means), axis=0)
    dose, controls = weighted["dose"].to_numpy(), weighted.drop(columns="dose").to_numpy()
    left = dose - controls @ np.linalg.lstsq(controls, dose, rcond=None)[0]
    ends = pd.factorize(data[list(setting.ids)].to_numpy().ravel())[0]
    scores, shares = (
        np.bincount(ends, np.repeat(by_row, 2)) / (left @ left)
        for by_row in (left * (data["y"].to_numpy() - means) / np.sqrt(means), left**2)
    )
    nodes = len(scores)
    variance = (nodes - 1) / nodes * np.sum((scores / (1 - shares)) ** 2)
    return float(2 * stats.t.sf(abs(fit["dose"]) / np.sqrt(variance), nodes - 1))


def _study(setting: Setting, law: str, effect: float, rng: np.random.Generator) -> Iterator[Record]:
    sample = sample_of(setting)
    vcovs = ["hc0", "dyadic" if setting.is_dyadic else "cluster", None]
    methods = ["permute"] if setting.is_dyadic else ["permute", "sign"]
    while True:
        dose = sample.dose(law, rng)
        if not (dose * sample.data["y"]).any():
            continue  # No treated pair trades, so the dose has no estimate.
        data = sample.data.assign(dose=dose, y=sample.data["y"] * np.exp(effect * dose))
        model = setting.formula, data, setting.design
        shared = {"terms": "dose", "family": "poisson"}
        drawn = {**shared, "draws": DRAWS, **call_options(rng)}
        fits = [ipt.robust_test(*model, vcov=vcov, **shared) for vcov in vcovs]
        fits += [ipt.cluster_test(*model, method=method, **drawn) for method in methods]
        found = dict(zip(TESTS, map(p_value, fits), strict=False))
        if setting.is_dyadic:
            found[RESCALED] = _rescaled_p_value(setting, data)
        yield {"estimate": fits[0].coef().iloc[0], **found}


def _cell(size: Rate, power: Rate, reference: str, test: str, checks_power: bool = True) -> Figure:
    is_ours = test in TESTS[2:]
    size_reference, power_reference = reference.split("/")
    low = size.against(size_reference, SIZE_REPLICATIONS, "lower" if is_ours else None)
    high = power.against(power_reference, POWER_REPLICATIONS, "higher" if is_ours else None)
    return low / replace(high, ours=f"{power.percent:.0f}", met=high.met if checks_power else None)


def poisson(run: Run) -> Table:
    table = Table(["data", "law", *TESTS, RESCALED])
    for (name, law), references in REFERENCES.items():
        sample_of(SETTINGS[name])  # so that a missing file is found before any process starts
        study, label = functools.partial(_study, SETTINGS[name], law), f"Poisson, {name}, {law}"
        null = replicate(functools.partial(study, 0), label, run.count(SIZE_REPLICATIONS))
        effect = ORACLE_DISTANCE * null["estimate"].std()
        true = replicate(
            functools.partial(study, effect), f"{label}, power", run.count(POWER_REPLICATIONS)
        )
        expected = dict(zip(TESTS, references.split(), strict=False))
        stood_in_for = "jackknife" if RESCALED in null else None
        if stood_in_for:
            expected[RESCALED] = expected[stood_in_for]
        cells = {
            test: _cell(Rate.of(null[test]), Rate.of(true[test]), cell, test, test != stood_in_for)
            for test, cell in expected.items()
        }
        table.add(name, law, *(cells.get(test, "") for test in table.headings[2:]))
    return table
