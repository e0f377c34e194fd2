"""The cluster test beside four others, with placebo laws on real data."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import picture
from figures import Figure, Rate, Run, Table
from placebo_laws import SETTINGS, Setting, sample_of
from replications import Record, call_options, replicate, stream

import ipt

REPLICATIONS, DRAWS = 500, 399
ORACLE_DISTANCE = 2.8  # in standard deviations of the estimate: 80% power if they were known
TESTS = ["`cluster_test`", "`invariant_test`", "clustered t", "CR2", "wild bootstrap"]

# Size/power of each test, in the order of TESTS.
REFERENCES = {
    ("guns", "half"): "4.4/72 1.6/51 5.6/75 5.2/74 5.4/74",
    ("guns", "few"): "3.4/51 1.0/38 22.2/80 3.4/39 1.2/11",
    ("guns", "tied"): "4.8/60 6.4/76 14.2/85 8.6/69 6.4/67",
    ("guns, weighted", "half"): "4.0/70 1.2/52 10.4/81 3.6/69 7.4/76",
    ("guns, weighted", "few"): "4.0/55 0.6/3 21.0/88 1.4/20 2.8/13",
    ("guns, weighted", "tied"): "4.8/57 3.0/40 19.8/87 6.2/46 7.6/68",
    ("grunfeld", "half"): "2.6/70 0.0/29 4.8/68 2.4/62 7.0/59",
    ("grunfeld", "few"): "2.6/64 0.2/17 8.0/78 1.0/52 8.0/52",
    ("grunfeld", "tied"): "4.8/41 0.8/34 32.0/89 4.6/40 4.8/48",
    ("gasoline", "half"): "3.6/79 0.0/33 6.2/81 4.8/78 4.8/77",
    ("gasoline", "few"): "2.2/60 0.2/13 14.4/79 2.8/43 4.6/32",
    ("gasoline", "tied"): "7.8/62 0.4/52 27.0/91 7.6/47 6.0/44",
    ("house prices", "half"): "3.2/73 1.8/49 6.0/80 4.4/76 4.2/75",
    ("house prices", "few"): "3.0/68 1.6/36 32.6/93 1.0/37 0.4/6",
    ("house prices", "tied"): "3.0/65 10.6/80 15.6/87 8.4/73 6.8/73",
    ("crime", "half"): "5.4/77 3.6/60 7.8/78 7.2/76 6.0/74",
    ("crime", "few"): "0.6/89 0.8/48 58.4/100 0.4/61 0.0/11",
    ("crime", "tied"): "3.6/58 11.6/83 14.2/86 6.2/72 4.8/70",
    ("crime", "fifteen"): "6.2/89 3.6/56 23.2/100 17.8/98 18.2/100",
    ("awards", "half"): "4.2/73 2.4/51 5.2/79 4.8/76 4.4/75",
    ("awards", "few"): "3.4/26 2.0/43 27.4/89 3.4/26 0.8/32",
    ("awards", "tied"): "1.0/33 3.2/51 9.0/83 2.2/52 3.0/35",
    ("awards, pairs", "half"): "4.6/68 0.0/0 14.8/90 5.4/70 5.4/73",
    ("awards, pairs", "few"): "0.0/0 0.0/0 37.5/97 9.0/33 8.4/42",
    ("awards, pairs", "tied"): "4.6/42 0.0/0 19.4/91 2.6/51 7.4/61",
    ("star", "half"): "4.8/78 0.0/13 7.8/85 4.8/79 5.0/79",
    ("star", "few"): "4.0/47 0.0/12 19.6/91 3.2/51 4.4/40",
    ("star", "tied"): "4.6/77 1.0/51 16.0/90 9.0/84 7.8/81",
    ("gravity", "half"): "4.2/77 1.2/52 9.0/84",
    ("gravity", "few"): "4.8/66 0.4/59 26.0/91",
    ("gravity", "tied"): "6.4/77 5.8/79 14.4/89",
    ("gravity, positive", "half"): "2.2/75 0.6/42 8.2/82",
    ("gravity, positive", "few"): "1.2/66 0.6/61 33.1/92",
    ("gravity, positive", "tied"): "4.0/79 1.2/59 19.2/91",
}


def _study(setting: Setting, law: str, effect: float, rng: np.random.Generator) -> Iterator[Record]:
    """A null below the truth gives the power. A batch shares the invariant test's group."""
    sample, generators = sample_of(setting), None
    while True:
        model = setting.formula, sample.data.assign(dose=sample.dose(law, rng)), setting.design
        shared = {"terms": "dose", "weights": setting.weights}
        drawn = {**shared, **call_options(rng)}
        fit = ipt.cluster_test(*model, draws=DRAWS, **drawn)
        try:
            invariant = ipt.invariant_test(*model, generators=generators, **drawn)
            generators = invariant.generators
        except ipt.IptError as error:
            if "in the rows used" not in str(error):
                raise
            invariant = None  # Its group left out every treated row, so it cannot reject.
        fits = [fit, invariant, ipt.robust_test(*model, **shared)]
        if not setting.is_dyadic:
            fits.append(ipt.robust_test(*model, vcov="cr2", **shared))
            fits.append(ipt.wild_test(*model, draws=DRAWS, **drawn))
        record: dict[str, float | str] = {"chosen": fit.tidy()["method"].iloc[0]}
        for test, result in zip(TESTS, fits, strict=False):
            found = (1, 1) if result is None else ipt.p_values(result, [0, -effect])
            record[f"{test} size"], record[f"{test} power"] = found
        yield record


@dataclass(frozen=True)
class Row:
    setting: str
    law: str
    chosen: str
    rates: dict[str, tuple[Rate, Rate]]  # each test's size and power

    def reference(self, test: str) -> list[str]:
        return REFERENCES[self.setting, self.law].split()[TESTS.index(test)].split("/")


@functools.cache
def _rows(run: Run) -> list[Row]:
    rows = []
    for name, law in REFERENCES:
        sample, label = sample_of(SETTINGS[name]), f"{name}, {law}"
        rng = stream(label)
        spread = np.std([sample.estimate(sample.dose(law, rng)) for _ in range(run.count(4_000))])
        study = functools.partial(_study, SETTINGS[name], law, ORACLE_DISTANCE * float(spread))
        found = replicate(study, label, run.count(REPLICATIONS))
        rates = {
            test: (Rate.of(found[f"{test} size"]), Rate.of(found[f"{test} power"]))
            for test in TESTS
            if f"{test} size" in found
        }
        rows.append(Row(name, law, found["chosen"].mode()[0], rates))
        print(label, _cell(rows[-1], TESTS[0]).with_verdict(), flush=True)
    return rows


def _cell(row: Row, test: str) -> Figure:
    """Only our test is checked row by row. The others are checked in the summary."""
    if test not in row.rates:
        return Figure("")
    (size, power), (size_reference, power_reference) = row.rates[test], row.reference(test)
    low = size.against(size_reference, REPLICATIONS, "lower")
    high = power.against(power_reference, REPLICATIONS, "higher")
    is_ours = test == TESTS[0]
    low = replace(low, ours=f"**{low}**") if is_ours and size.percent > 5 else low
    cell = low / replace(high, ours=f"{power.percent:.0f}")
    return cell if is_ours else replace(cell, met=None)


def laws(run: Run) -> Table:
    table = Table(["data", "law", "usual choice", *TESTS])
    for row in _rows(run):
        table.add(row.setting, row.law, row.chosen, *(_cell(row, test) for test in TESTS))
    return table


def _summary(rows: list[Row], test: str) -> Figure | str:
    if test not in rows[0].rates:
        return ""
    sizes, powers = zip(*(row.rates[test] for row in rows), strict=True)
    references = np.array([row.reference(test) for row in rows], float)
    is_ours = test == TESTS[0]
    largest = max(sizes, key=lambda rate: rate.percent).against(
        f"{references[:, 0].max():.1f}", REPLICATIONS, "lower" if is_ours else None
    )
    mean = Rate(float(np.mean([rate.percent for rate in powers])), powers[0].count * len(rows))
    power = mean.against(
        f"{references[:, 1].mean():.1f}", REPLICATIONS * len(rows), "higher" if is_ours else None
    )
    return largest / replace(power, ours=f"{mean.percent:.0f}")


def laws_summary(run: Run) -> Table:
    groups: dict[str, list[Row]] = {}
    for row in _rows(run):
        is_dyadic = SETTINGS[row.setting].is_dyadic
        groups.setdefault("pairs, all laws" if is_dyadic else row.law, []).append(row)
    table = Table(["law", "designs", *TESTS])
    for label, rows in groups.items():
        table.add(label, str(len(rows)), *(_summary(rows, test) for test in TESTS))
    clustered = [row.rates for row in _rows(run) if not SETTINGS[row.setting].is_dyadic]
    figure = picture.draw({test: [rates[test] for rates in clustered] for test in TESTS})
    if run.share == 1:
        figure.savefig(picture.PATH, dpi=150, metadata={"Software": None})
    return table
