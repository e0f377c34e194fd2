"""Measures the tables of docs/validation.md, and fails if a figure is off.

A table that was measured in full replaces the one between its markers on that page. The terminal
also shows each figure's reference, which ../README.md explains.
"""

import argparse
import re
import sys
import time
import warnings
from pathlib import Path

import cluster_real
import cluster_simulated
import events
import invariant_data
import invariant_rates
import other_tests
import poisson
import residual
from figures import Figure, MissingData, Run, Table

import ipt

PAGE = Path(__file__).resolve().parents[2] / "docs" / "validation.md"
TABLES = {
    measure.__name__: measure
    for measure in (
        cluster_real.laws,
        cluster_real.laws_summary,
        cluster_simulated.heavy_tails,
        cluster_simulated.weak_instrument,
        poisson.poisson,
        events.event_study,
        invariant_rates.size,
        invariant_rates.power,
        invariant_rates.few_clusters,
        invariant_rates.exact_few_clusters,
        invariant_rates.periods,
        invariant_rates.studentizing,
        invariant_rates.weights,
        invariant_data.gravity,
        invariant_data.gravity_ols,
        invariant_data.trust,
        invariant_data.rows_kept_real,
        invariant_data.rows_kept_random,
        other_tests.ordered_nodes,
        residual.hormone,
        residual.one_way,
        residual.behrens_fisher,
        residual.dyads,
        residual.reflection,
        residual.penalised,
        other_tests.qap,
        other_tests.placebo,
    )
}


def with_table(page: str, name: str, table: Table) -> str:
    start, end = f"<!-- table {name} -->", "<!-- end -->"
    page, found = re.subn(
        f"{start}.*?{end}",
        lambda _: f"{start}\n\n{table.markdown()}\n\n{end}",
        page,
        flags=re.DOTALL,
    )
    if found != 1:
        raise RuntimeError(f"{PAGE.name} must hold {start} and {end} once.")
    return page


def read_arguments(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"by default all: {', '.join(TABLES)}")
    parser.add_argument(
        "--share",
        type=float,
        default=1,
        help="the share of the replications to run; below 1 the page is left as it is",
    )
    arguments = parser.parse_args(argv)
    if unknown := [name for name in arguments.tables if name not in TABLES]:
        parser.error(f"no table is named {unknown[0]}. The tables are {', '.join(TABLES)}.")
    if not 0 < arguments.share <= 1:
        parser.error("--share must be above 0 and at most 1.")
    return arguments


def main(argv: list[str]) -> int:
    arguments = read_arguments(argv)
    verdicts: list[bool] = []
    skipped = 0
    for name in arguments.tables or TABLES:
        started = time.perf_counter()
        try:
            table = TABLES[name](Run(arguments.share))
        except MissingData as reason:
            print(f"{name}: skipped, as {reason}\n", flush=True)
            skipped += 1
            continue
        seconds = time.perf_counter() - started
        print(f"{name}, {seconds:.0f} s\n{table.markdown(Figure.with_verdict)}\n", flush=True)
        verdicts += table.verdicts()
        if arguments.share == 1:
            PAGE.write_text(with_table(PAGE.read_text("utf-8"), name, table), "utf-8")
    print(f"{sum(verdicts)} figures met, {verdicts.count(False)} missed, {skipped} tables skipped")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    warnings.simplefilter("ignore", ipt.IptWarning)
    sys.exit(main(sys.argv[1:]))
