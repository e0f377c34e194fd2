"""A measured figure, the rules that say whether it is off, and tables of such figures."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

import ipt

SEED = 1
ALPHA = 0.05
TOLERANCE = 3  # Monte Carlo standard errors

Tests = Mapping[str, Mapping[str, object]]
Better = Literal["lower", "higher"] | None  # the side on which a rate may be any distance away


@dataclass(frozen=True)
class Figure:
    """One cell of a table. `met` is None where there is nothing to check it against."""

    ours: str
    reference: str = ""
    paper: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        return f"{self.ours} [{self.paper}]" if self.paper else self.ours

    def with_verdict(self) -> str:
        reference = f" ({self.reference})" if self.reference else ""
        return f"{self}{reference}{' MISS' if self.met is False else ''}"

    def __truediv__(self, other: "Figure") -> "Figure":
        """Puts two figures in one cell, as size / power."""
        verdicts = [met for met in (self.met, other.met) if met is not None]
        references = " / ".join(filter(None, (self.reference, other.reference)))
        return Figure(f"{self} / {other}", references, met=all(verdicts) if verdicts else None)


@dataclass(frozen=True)
class Rate:
    """A simulated rate in percent, with the number of replications behind it."""

    percent: float
    count: int

    @classmethod
    def of(cls, p_values: npt.ArrayLike) -> "Rate":
        """A test that gave no p-value has not rejected."""
        rejected = np.asarray(p_values) <= ALPHA
        return cls(100 * float(rejected.mean()), rejected.size)

    def alone(self, paper: str = "") -> Figure:
        return Figure(f"{self.percent:.1f}", paper=paper)

    def against_theory(self, percent: float) -> Figure:
        """Checks against a rate that has no noise of its own."""
        error = math.sqrt(percent * (100 - percent) / self.count)
        met = abs(self.percent - percent) <= TOLERANCE * error
        return Figure(f"{self.percent:.1f}", f"{percent:.1f}", met=met)

    def at_most(self, percent: float) -> Figure:
        """Checks against a proved bound."""
        error = math.sqrt(percent * (100 - percent) / self.count)
        met = self.percent - percent <= TOLERANCE * error
        return Figure(f"{self.percent:.1f}", f"at most {percent:g}", met=met)

    def against(self, cell: str, count: int, better: Better = None) -> Figure:
        """Checks against a reference of `count` replications, as "1.1" or "1.1 [paper's]"."""
        reference, _, paper = cell.partition(" ")
        pooled = (self.percent * self.count + float(reference) * count) / (self.count + count)
        error = math.sqrt(pooled * (100 - pooled) * (1 / self.count + 1 / count))
        gap = self.percent - float(reference)
        met = {None: abs(gap), "lower": gap, "higher": -gap}[better] <= TOLERANCE * error
        return Figure(f"{self.percent:.1f}", reference, paper.strip("[]"), met)


@dataclass
class Table:
    headings: Sequence[str]
    rows: list[Sequence[str | Figure]] = field(default_factory=list)

    def add(self, *cells: str | Figure) -> None:
        self.rows.append(cells)

    def verdicts(self) -> list[bool]:
        figures = [cell for row in self.rows for cell in row if isinstance(cell, Figure)]
        return [figure.met for figure in figures if figure.met is not None]

    def markdown(self, show: Callable[[Figure], str] = str) -> str:
        rows = [[show(c) if isinstance(c, Figure) else c for c in row] for row in self.rows]
        lines = [self.headings, ["---"] * len(self.headings), *rows]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)


class MissingData(Exception):
    """A real data set is not in IPT_DATA_DIR."""


@dataclass(frozen=True)
class Run:
    """Runs studies with a share of their replications."""

    share: float = 1

    def count(self, replications: int) -> int:
        return max(2, round(self.share * replications))

    def study(
        self, scenario: str, tests: Tests, replications: int, effect: float = 0, **arguments: object
    ) -> pd.DataFrame:
        """Returns the tidy table of `simulate_study`, with a row for each test."""
        return complete(
            ipt.simulate_study(scenario, tests, effect, self.count(replications), SEED, **arguments)
        )

    def rates(
        self, scenario: str, tests: Tests, replications: int, effect: float = 0, **arguments: object
    ) -> list[Rate]:
        return rates_of(self.study(scenario, tests, replications, effect, **arguments))

    def checked(
        self,
        scenario: str,
        tests: Tests,
        replications: int,
        references: str,
        effect: float = 0,
        **arguments: object,
    ) -> list[Figure]:
        """Checks each test's rate against its cell of `references`, which commas separate."""
        rates = self.rates(scenario, tests, replications, effect, **arguments)
        cells = references.split(", ")
        return [rate.against(cell, replications) for rate, cell in zip(rates, cells, strict=True)]


def complete(power: ipt.Power) -> pd.DataFrame:
    """Refuses rates that leave out failed replications, which could bias them."""
    table = power.tidy()
    if table["failed"].any():
        raise RuntimeError(" ".join(power.notes))
    return table


def rates_of(table: pd.DataFrame) -> list[Rate]:
    return [Rate(100 * row.rate, row.replications) for row in table.itertuples()]


def real_data(name: str) -> pd.DataFrame:
    path = Path(os.environ.get("IPT_DATA_DIR", ""), f"{name}.csv")
    if not path.exists():
        raise MissingData(f"{name}.csv is not in IPT_DATA_DIR")
    return pd.read_csv(path)
