"""Poisson regression with placebo laws on outcomes in levels."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from cluster_real import ORACLE_DISTANCE
from figures import Figure, Rate, Run, Table
from placebo_laws import GRAVITY, GUNS, Setting, sample_of
from replications import Record, call_options, p_value, replicate

import ipt

SIZE_REPLICATIONS, POWER_REPLICATIONS, DRAWS = 300, 100, 199
SETTINGS = {
    "gravity": replace(GRAVITY, outcome="trade"),
    "guns": replace(
        GUNS, outcome="violent * population", controls=f"{GUNS.controls} + log(population)"
    ),
}
TESTS = ["`hc0`", "clustered or dyadic", "jackknife", "permutations", "signs"]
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
        yield {"estimate": fits[0].coef().iloc[0], **found}


def _cell(size: Rate, power: Rate, reference: str, test: str) -> Figure:
    is_ours = test in TESTS[2:]
    size_reference, power_reference = reference.split("/")
    low = size.against(size_reference, SIZE_REPLICATIONS, "lower" if is_ours else None)
    high = power.against(power_reference, POWER_REPLICATIONS, "higher" if is_ours else None)
    if test == "jackknife":
        # The reference only rescales each score. Deleting the cluster rejects less often.
        high = replace(high, met=None)
    return low / replace(high, ours=f"{power.percent:.0f}")


def poisson(run: Run) -> Table:
    table = Table(["data", "law", *TESTS])
    for (name, law), references in REFERENCES.items():
        sample_of(SETTINGS[name])  # so that a missing file is found before any process starts
        study, label = functools.partial(_study, SETTINGS[name], law), f"Poisson, {name}, {law}"
        null = replicate(functools.partial(study, 0), label, run.count(SIZE_REPLICATIONS))
        effect = ORACLE_DISTANCE * null["estimate"].std()
        true = replicate(
            functools.partial(study, effect), f"{label}, power", run.count(POWER_REPLICATIONS)
        )
        cells = [
            _cell(Rate.of(null[test]), Rate.of(true[test]), reference, test)
            for test, reference in zip(TESTS, references.split(), strict=False)
        ]
        table.add(name, law, *cells, *[""] * (len(TESTS) - len(cells)))
    return table
