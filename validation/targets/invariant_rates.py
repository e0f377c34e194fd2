"""The invariant test's size and power, in Guo, Toulis and Wang's designs and in ours."""

import math

from figures import SEED, Figure, Run, Table, complete, rates_of

import ipt

MINORIZED = {"test": "invariant"}
PAIRED = {"test": "invariant", "method": "paired"}
EXACT = {"test": "invariant", "method": "exact"}
CLUSTERED = {"test": "robust", "vcov": "cluster"}

PAPER_TESTS = {
    "minorized": {**MINORIZED, "permutations": 24},
    "paired": {**PAIRED, "permutations": 24},
    "exact": {**EXACT, "permutations": 24},
    "t2": {"test": "robust", "vcov": "cluster_sum"},
}
STUDENTIZING_TESTS = {
    f"{name}{suffix}": {**test, "studentize": studentize}
    for name, test in (("minorized", MINORIZED), ("paired", PAIRED))
    for suffix, studentize in (("", False), (", studentized", True))
}


def size(run: Run) -> Table:
    tests = {**PAPER_TESTS, "t3": CLUSTERED}
    table = Table(["covariate, φ2", *tests])
    for covariate, phi2, references in (
        ("normal", 0.15, "1.1 [1.18], 3.3, 4.2, 3.3 [3.08], 8.0 [7.74]"),
        ("normal", 0.9, "0.8 [1.16], 3.2, 3.7, 6.0 [6.16], 7.7 [7.84]"),
        ("lognormal", 0.15, "1.0 [1.73], 3.3, 4.3, 4.2 [5.38], 12.5 [14.72]"),
        ("lognormal", 0.9, "0.8 [1.16], 3.1, 4.0, 7.2 [7.84], 10.9 [11.64]"),
    ):
        figures = run.checked("two_way", tests, 10_000, references, covariate=covariate, phi2=phi2)
        table.add(f"{covariate}, {phi2}", *figures)
    return table


def power(run: Run) -> Table:
    table = Table(["φ2", *PAPER_TESTS])
    for phi2, references in (
        (0.1, "87 [98.6], 93, 89, 92 [99.1]"),
        (0.5, "40 [78.4], 53, 90, 61 [88.3]"),
        (0.9, "6 [23.5], 13, 89, 22 [44.9]"),
    ):
        design = {"covariate": "lognormal", "phi1": 0, "phi2": phi2}
        table.add(str(phi2), *run.checked("two_way", PAPER_TESTS, 4_000, references, 0.1, **design))
    return table


def few_clusters(run: Run) -> Table:
    table = Table(["design", "", "minorized", "paired", "clustered t", "one cycle"])
    for scenario, clusters, sizes, powers in (
        ("two_way", 10, "0.2, 2.8, 13.4, 0", "71, 99, 100, 0"),
        ("panel", 5, "0.3, 3.3, 9.5, 0", "19, 58, 65, 0"),
        ("panel", 10, "0.3, 4.5, 7.2, 0", "39, 71, 72, 0"),
        ("panel", 15, "0.6, 3.4, 6.7, 0", "45, 66, 75, 0"),
    ):
        if scenario == "two_way":
            label, count, effect, design = "10 x 10", 2_000, 0.4, {"clusters": clusters}
        else:
            label, count, effect = f"{clusters} states", 1_500, 1.4 / math.sqrt(clusters)
            design = {"states": clusters}
        cyclic = {**MINORIZED, "permutations": clusters - 1}
        tests = {"minorized": MINORIZED, "paired": PAIRED, "t": CLUSTERED, "cyclic": cyclic}
        table.add(label, "size", *run.checked(scenario, tests, count, sizes, **design))
        table.add("", "power", *run.checked(scenario, tests, count, powers, effect, **design))
    return table


def exact_few_clusters(run: Run) -> Table:
    table = Table(["design", "size of `exact`"])
    (rate,) = run.rates("two_way", {"exact": EXACT}, 2_000, clusters=10)
    table.add("10 x 10", rate.against_theory(100 / 21))
    return table


def periods(run: Run) -> Table:
    """One panel's regressor, with the same simulated errors however its periods are named."""
    data = ipt.simulate_data("panel", seed=SEED, states=40, years=20, controls=0)
    data["t"] = data["year"]
    data["when"] = 2000 + data["year"]
    data["stamp"] = [f"{year}-12-31" for year in data["when"]]
    replications = 4_000

    def rate(formula, design, **arguments):
        count = run.count(replications)
        simulated = ipt.simulate_power(
            formula, data, design, "d", 0, tests="invariant", replications=count, **arguments
        )
        return rates_of(complete(simulated))[0]

    errors = {"cluster_share": 0, "serial_correlation": 0.8, "seed": SEED}
    table = Table(["formula", "design", "size", "same as with `time`"])
    for formula, ways in (
        ("y ~ d", [["state", "year"], ["state", "when"], ["state", "stamp"]]),
        ("y ~ d | state + t", [["state"]]),
    ):
        shown = "`" + formula.replace("|", r"\|") + "`"
        named = rate(formula, ipt.clustered("state", time="t"), **errors)
        table.add(shown, '`clustered("state", time = "t")`', named.against("4.9", replications), "")
        for ids in ways:
            found = rate(formula, ipt.clustered(*ids), **errors)
            same = Figure("yes" if found == named else "no", "yes", met=found == named)
            design = ", ".join(f'"{name}"' for name in ids)
            table.add(shown, f"`clustered({design})`", found.alone(), same)
    forced = rate("y ~ d", ipt.clustered("state", "year"), permute="all", **errors)
    table.add("`y ~ d`", '`clustered("state", "year")`, `permute = "all"`', forced.alone(), "")
    return table


def studentizing(run: Run) -> Table:
    table = Table(["design", *STUDENTIZING_TESTS])
    for label, references, effect, design in (
        ("dyads, gamma 0: size", "1.7, 2.1, 4.7, 4.6", 0, {"gamma": 0}),
        ("the same, Cauchy errors", "2.4, 1.3, 4.6, 3.9", 0, {"gamma": 0, "errors": "cauchy"}),
        ("dyads, gamma 0.5: size", "9.7, 2.7, 15.0, 4.9", 0, {"gamma": 0.5}),
        ("dyads, gamma 2: size", "16.1, 3.0, 23.4, 4.1", 0, {"gamma": 2}),
        ("two-way, gamma 0.5: size", "10.7, 3.1, 15.2, 4.2", 0, {"gamma": 0.5, "dyadic": False}),
        ("dyads, gamma 0: power at 0.3", "66, 66, 77, 74", 0.3, {"gamma": 0}),
    ):
        scenario = "unequal_variances"
        table.add(
            label, *run.checked(scenario, STUDENTIZING_TESTS, 2_000, references, effect, **design)
        )
    return table


def weights(run: Run) -> Table:
    tests = {**STUDENTIZING_TESTS, "clustered t": CLUSTERED}
    table = Table(["design", *tests])
    inverse = {"inverse_variance": True}
    for label, references, effect, design in (
        ("20 treated: size", "1.5, 2.7, 4.6, 5.4, 9.8", 0, {}),
        ("3 treated: size", "1.8, 1.7, 4.2, 4.6, 27.8", 0, {"treated": 3}),
        ("20 treated, variances 1/w: size", "0.0, 2.4, 0.1, 4.9, 6.6", 0, inverse),
        ("the same: power at 0.5", "4, 57, 7, 68, 78", 0.5, inverse),
    ):
        table.add(label, *run.checked("weighted_panel", tests, 2_000, references, effect, **design))
    return table
