from collections.abc import Mapping, Sequence

from ipt._designs import Design
from ipt._model import refuses_unknown_arguments, run_test
from ipt._result import Contrast, Result


@refuses_unknown_arguments
def wild_test(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    *,
    terms: str | Sequence[str] | None = None,
    null: float | Sequence[float] | Mapping[str, float] = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    weights: str | None = None,
    draws: int = 9999,
    distribution: str = "rademacher",
    bootstrap_by: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    contrast: Contrast | None = None,
) -> Result:
    """The wild cluster bootstrap-t with the null imposed, and the interval that inverts it.

    It is asymptotic in the number of clusters, and unreliable for a regressor that varies in only
    a few of them. The standard errors are `robust_test`'s defaults.

    Args:
        formula: Text such as "y ~ x + log(z) | fe1 + fe2^fe3 | d ~ z", with fixed effects after the
            first bar and instruments after the last, or a fitted model.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches only sums where it can. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)`, or None for independent rows.
        terms: The coefficients to test. By default all but the intercept.
        null: The value under the null: one number, or one for each term.
        conf_level: The level of the intervals.
        alternative: "two-sided", "greater" or "less".
        weights: A column of weights, as in weighted least squares.
        draws: How many bootstrap samples to draw. If there are no more combinations of bootstrap
            weights than this, each is used once.
        distribution: The bootstrap weights: "rademacher" (two points) or "webb" (six, for few
            clusters).
        bootstrap_by: The column whose clusters each get one bootstrap weight. By default the
            design's column with the fewest clusters.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.
        contrast: Weights by coefficient name, such as {"x1": 1, "x2": -1}, or a dict of such. Each
            weighted sum is tested, in place of `terms`.

    >>> import ipt
    >>> firms = ipt.simulate_data("one_way", clusters=8, seed=1)
    >>> fit = ipt.wild_test("y ~ x", firms, ipt.clustered("cluster"))
    >>> int(fit.glance()["draws"].item())
    256
    """
    return run_test("wild", locals())
