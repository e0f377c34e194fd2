from collections.abc import Mapping, Sequence

import numpy.typing as npt

from ipt._designs import Design
from ipt._model import refuses_unknown_arguments, run_test
from ipt._result import Contrast, Result


@refuses_unknown_arguments
def invariant_test(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    *,
    terms: str | Sequence[str] | None = None,
    null: float | Sequence[float] | Mapping[str, float] = 0,
    conf_level: float = 0.95,
    weights: str | None = None,
    method: str = "minorized",
    permutations: int | None = None,
    permute: str = "clusters",
    missing: str = "orbits",
    cell_size: int | str | None = None,
    studentize: bool | None = None,
    joint: bool = False,
    repeats: int = 1,
    generators: Sequence[npt.ArrayLike] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    contrast: Contrast | None = None,
) -> Result:
    """The invariant permutation test of Guo, Toulis and Wang.

    Its p-values and intervals are valid in finite samples if the errors' joint distribution does
    not change when clusters are relabelled.

    Args:
        formula: Text such as "y ~ x + log(z) | fe1 + fe2^fe3 | d ~ z", with fixed effects after the
            first bar and instruments after the last, or a fitted model.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches up to a million rows. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)`, `dyadic(...)`, or None for independent rows.
        terms: The coefficients to test. By default all but the intercept.
        null: The value under the null: one number, or one for each term.
        conf_level: The level of the intervals.
        weights: A column of weights, as in weighted least squares.
        method: "minorized" is the paper's test, which is conservative. "exact" has a known size:
            the level, rounded down to a multiple of the smallest p-value. "paired" is more
            powerful, with a guarantee at twice the level.
        permutations: How many permutations to compare with; the group has one more element.
        permute: "clusters" relabels clusters and leaves in place a column that looks like periods,
            "all" permutes that too, and "within" permutes the rows of each cell.
        missing: "orbits" keeps the most rows; "blocks" and "largest_block" are the paper's.
        cell_size: How many rows to keep in each cell, or "auto" for as many as can be matched.
        studentize: Whether to divide by a cluster standard error, which guards against unequal
            variances. By default only with weights.
        joint: Whether to test all of `terms` at once.
        repeats: How many groups to draw. The p-value is their median.
        generators: One or two permutations of the rows, such as `fit.generators`, to use in place
            of the design's group.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.
        contrast: Weights by coefficient name, such as {"x1": 1, "x2": -1}, or a dict of such. Each
            weighted sum is tested, in place of `terms`.

    >>> import ipt
    >>> trade = ipt.simulate_data("gravity", seed=1)
    >>> design = ipt.dyadic("exporter", "importer")
    >>> fit = ipt.invariant_test("log_trade ~ log_distance + border", trade, design, seed=1)
    >>> list(fit.tidy()["term"])
    ['log_distance', 'border']
    """
    return run_test("invariant", locals())
