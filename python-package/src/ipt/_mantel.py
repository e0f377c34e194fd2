from collections.abc import Mapping, Sized

from ipt._bridge import Request
from ipt._matrices import put_matrices
from ipt._model import refuses_unknown_arguments
from ipt._result import Result


@refuses_unknown_arguments
def mantel_test(
    a: object,
    b: object,
    studentize: bool = True,
    correlation: str = "pearson",
    draws: int = 999,
    controls: object = None,
    *,
    null: float = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """The Mantel test of the correlation of two matrices, studentized as by Shi and Ding.

    It is exact if the matrices are independent. Studentized, it is also valid in large networks if
    they are merely uncorrelated. The estimate is the correlation, `p_chisq` is the asymptotic
    p-value, and the interval is the normal one from the standard error.

    Args:
        a: A square array, a frame with the nodes' labels on both axes, or a condensed vector such
            as SciPy's `pdist` gives. The diagonal is ignored. A triangle of zeros is read as
            values, with a warning.
        b: The same. Labels align it with `a`, and a pair that is missing in either is left out.
        studentize: Whether to divide the correlation by its standard error in every draw.
        correlation: "pearson" or "spearman".
        draws: How many permutations to draw. If the nodes have no more orders, all are used.
        controls: A matrix like `a`, or a list or dict of them, for the partial Mantel test. The
            estimate is then the partial correlation, and the p-value that of `b` in `qap_test` of
            `a` on `b` and the controls.
        null: The correlation under the null.
        conf_level: The level of the interval.
        alternative: "two-sided", "greater" or "less".
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.

    >>> import ipt
    >>> pairs = ipt.simulate_data("qap_correlation", seed=1, effect=1)
    >>> ipt.mantel_test(pairs["y"], pairs["x"], seed=1).tidy()["p_value"].item()
    0.001
    """
    arguments = dict(locals())
    matrices: list[tuple[object, object]] = [(name, arguments.pop(name)) for name in ("a", "b")]
    matrices += _named(arguments.pop("controls"))
    with Request(arguments) as request:
        put_matrices(request, matrices)
        return Result(request.run("mantel"))


def _named(controls: object) -> list[tuple[object, object]]:
    """Lists the controls with their names, which are blank where the user gave none."""
    if controls is None:
        return []
    if isinstance(controls, Mapping):
        return list(controls.items())
    if isinstance(controls, list | tuple) and not _is_one_matrix(controls):
        return [("", matrix) for matrix in controls]
    return [("controls", controls)]


def _is_one_matrix(items: list[object] | tuple[object, ...]) -> bool:
    """Tells a list of numbers, or of a square's rows, from a list of matrices."""
    if not items:
        return False
    first = items[0]
    if isinstance(first, list | tuple):
        return len(first) == len(items) and not isinstance(first[0], Sized)
    shape = getattr(first, "shape", ())
    return shape in ((), (len(items),))
