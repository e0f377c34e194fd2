import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ipt._bridge import Request
from ipt._errors import IptError
from ipt._model import refuses_unknown_arguments
from ipt._result import Printed, Result


class _Html(Printed):
    def _repr_html_(self) -> str:
        return str(self)


class _Markdown(Printed):
    def _repr_markdown_(self) -> str:
        return str(self)


@refuses_unknown_arguments
def results_table(
    fits: Result | Iterable[Result] | Mapping[str, Result],
    format: str = "text",
    terms: str | Sequence[str] | None = None,
    labels: Mapping[str, str] | Sequence[str] | None = None,
    digits: int = 3,
    stars: bool = False,
    file: str | os.PathLike[str] | None = None,
) -> str:
    """A table of results for a paper, as one string.

    Each estimate stands over its interval and p-value. Then come the rows, the clusters, the fixed
    effects and the test. Names and labels are escaped, so they stay text in every format.

    Args:
        fits: A result, a list of results, or a dict whose keys head the columns. A result of
            `compare_tests` takes a column for each test.
        format: "text", "markdown", "latex" (a tabular that needs the package booktabs) or "html".
        terms: The terms to show, in this order. By default all; a result that then has no term in
            common with the others is an error.
        labels: Text to show in place of terms, outcomes and fixed effects, such as
            {"ldist": "Log distance"}. Terms with one label share a row.
        digits: The number of decimals. A term that would show only zeros gets two significant
            digits.
        stars: Whether to mark p-values of at most 0.1, 0.05 and 0.01 with one to three stars.
        file: A path to write the table to, as UTF-8.

    >>> import ipt
    >>> trade = ipt.simulate_data("gravity", seed=1)
    >>> fit = ipt.robust_test("log_trade ~ log_distance", trade, ipt.dyadic("exporter", "importer"))
    >>> "Distance" in ipt.results_table({"Trade": fit}, labels={"log_distance": "Distance"})
    True
    """
    if isinstance(format, Result):
        raise IptError("Give the results as one list: results_table([first, second]).")
    headings, results = _columns(fits)
    path = os.fspath(file) if isinstance(file, os.PathLike) else file
    arguments = {"format": format, "terms": terms, "labels": labels, "file": path}
    sent = {str(place): result._whole() for place, result in enumerate(results)}
    with Request({**arguments, "digits": digits, "stars": stars}, fits=sent) as request:
        request.put_texts(("fit_names",), headings)
        answer = request.run("results_table")
    table = answer["table"][0]
    if path is not None:
        try:
            Path(path).expanduser().write_text(table, "utf-8", newline="")
        except OSError as error:
            raise IptError(f"`file` could not be written: {error}.") from None
    shown_as: dict[str, type[str]] = {"html": _Html, "markdown": _Markdown}
    return shown_as.get(answer["format"][0], Printed)(table)


def _columns(fits: object) -> tuple[list[str], list[Result]]:
    if isinstance(fits, Mapping):
        headings, results = [str(name) for name in fits], list(fits.values())
    else:
        results = list(fits) if isinstance(fits, Iterable) else [fits]
        headings = [""] * len(results)
    for result in results:
        if not isinstance(result, Result):
            raise IptError(
                f"`fits` must hold results of tests, but has a {type(result).__name__}. "
                "Run a test on a fitted model first, as in cluster_test(model)."
            )
    return headings, results
