"""Several tests at once: on the user's data, and in simulations."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy.typing as npt

from ipt._bridge import call_engine
from ipt._designs import Design
from ipt._model import run_on_model
from ipt._power import Power
from ipt._result import Result

Test = str | Mapping[str, object]
Tests = str | Sequence[Test] | Mapping[str, Test]


def flattened(given: Mapping[str, Any]) -> dict[str, Any]:
    """Puts the entries of `**arguments` beside the named ones."""
    named = dict(given)
    further = named.pop("arguments")
    return {**named, **further}


def compare_tests(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    tests: Tests | None = None,
    *,
    terms: str | Sequence[str] | None = None,
    null: float | Sequence[float] | Mapping[str, float] = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    weights: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **arguments: object,
) -> Result:
    """Several tests of one model, in one table.

    Each test gives what its own function would with the same seed. One that cannot run has missing
    values, and says why in the column `reason` and in a note.

    Args:
        formula: Text such as "y ~ x + log(z) | fe1 + fe2^fe3", or a fitted model.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches up to a million rows. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)`, `dyadic(...)`, or None for independent rows.
        tests: Names such as ["invariant", "robust"], or a dict of labelled arguments such as
            {"CR2": {"test": "robust", "vcov": "cr2"}}. By default all that suit the design and the
            model; `cluster_test` is then first in the print, and last in the tables.
        terms: The coefficients to test. By default all but the intercept.
        null: The value under the null: one number, or one for each term.
        conf_level: The level of the intervals.
        alternative: "two-sided", "greater" or "less".
        weights: A column of weights, as in weighted least squares.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.
        arguments: Each goes to every test that takes it, and `method` to those that have that
            method. One that none takes is an error.

    >>> import ipt
    >>> data = ipt.simulate_data("one_way", seed=1)
    >>> fit = ipt.compare_tests("y ~ x", data, ipt.clustered("cluster"), ["robust", "wild"], seed=1)
    >>> list(fit.tidy()["method"])
    ['robust (cluster)', 'wild (rademacher)']
    """
    return Result(run_on_model("compare_tests", flattened(locals())))


def simulate_power(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    term: str | None = None,
    effects: npt.ArrayLike | None = None,
    *,
    tests: Tests | None = None,
    replications: int = 1000,
    errors: str = "normal",
    cluster_share: float | None = None,
    serial_correlation: float | None = None,
    heteroskedasticity: float = 0,
    error_sd: float | None = None,
    null: float = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    weights: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **arguments: object,
) -> Power:
    """The size and power of tests on your own regressors and design, with simulated errors.

    Args:
        formula: Text such as "y ~ x + log(z) | fe1 + fe2^fe3", or a fitted model.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches up to a million rows. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)`, `dyadic(...)`, or None for independent rows.
        term: The coefficient to test. It may be left out if there is only one.
        effects: Distances of the true coefficient from the null; 0 gives the size. By default 0
            and four steps of about one standard deviation of the estimate.
        tests: As in `compare_tests`. By default "invariant", "robust" and, with at most one
            cluster column and 10,000 rows, "cluster" with few draws (199 at 95%).
        replications: How many outcomes to draw at each effect.
        errors: The distribution of the shocks: "normal", "t3" or "cauchy".
        cluster_share: The share of the variance that comes from shocks to clusters or nodes.
            By default 0.5 where the design has any.
        serial_correlation: The AR(1) coefficient of the shocks along the first `time` column.
            By default 0.8 where there is one.
        heteroskedasticity: g, where the errors' spread is 1 + g |the standardised term|.
        error_sd: The errors' standard deviation. By default what leaves residuals as large as
            your model's.
        null: The value under the null.
        conf_level: A test rejects where its p-value is at most 1 - conf_level.
        alternative: "two-sided", "greater" or "less".
        weights: A column of weights for the tests. It does not change the errors' variances.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.
        arguments: Each goes to every test that takes it. One that none takes is an error.

    >>> import ipt
    >>> data = ipt.simulate_data("one_way", seed=1)
    >>> design = ipt.clustered("cluster")
    >>> power = ipt.simulate_power("y ~ x", data, design, "x", [0, 2], tests="robust", seed=1)
    >>> [bool(rate > 0.9) for rate in power.tidy()["rate"]]
    [False, True]
    """
    return Power(run_on_model("simulate_power", flattened(locals())))


def simulate_study(
    scenario: str,
    tests: Tests | None = None,
    effects: npt.ArrayLike = 0,
    replications: int = 1000,
    seed: int | None = None,
    *,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    threads: int | None = None,
    progress: bool | None = None,
    **arguments: object,
) -> Power:
    """The size and power of tests in a scenario of `simulate_data`, drawn afresh each time.

    Args:
        scenario: The scenario's name. It sets the model, the design and the tested term.
        tests: As in `compare_tests`. By default "invariant" and "robust".
        effects: Distances of the true coefficient from the null; 0 gives the size.
        replications: How many data sets to draw at each effect.
        seed: A whole number; by default a fresh one, which the result records.
        conf_level: A test rejects where its p-value is at most 1 - conf_level.
        alternative: "two-sided", "greater" or "less".
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.
        arguments: The scenario's parameters, and arguments for every test that takes them.

    >>> import ipt
    >>> study = ipt.simulate_study("two_way", "robust", [0, 0.2], 50, seed=1, clusters=10)
    >>> study.tidy()["replications"].tolist()
    [50, 50]
    """
    return Power(call_engine("simulate_study", flattened(locals())))
