"""Real outcomes and controls, with a regressor `dose` that is drawn at random and has no effect."""

import functools
from dataclasses import dataclass, replace

import formulaic
import numpy as np
import numpy.typing as npt
import pandas as pd
from figures import real_data

import ipt

Floats = npt.NDArray[np.float64]


@dataclass(frozen=True)
class Setting:
    file: str
    outcome: str  # an expression of the file's columns, as pandas evaluates it
    controls: str
    ids: tuple[str, ...]  # the cluster, or the two ends of a pair
    effects: tuple[str, ...] = ()
    time: str | None = None
    strata: str | None = None
    weights: str | None = None
    rows: str | None = None  # a condition on the rows

    @property
    def is_dyadic(self) -> bool:
        return len(self.ids) == 2

    @property
    def design(self) -> ipt.Design:
        return ipt.dyadic(*self.ids) if self.is_dyadic else ipt.clustered(*self.ids, time=self.time)

    @property
    def formula(self) -> str:
        return " | ".join(filter(None, [f"y ~ dose + {self.controls}", " + ".join(self.effects)]))


def _panel(file: str, outcome: str, controls: str, unit: str) -> Setting:
    return Setting(file, outcome, controls, (unit,), (unit, "year"), "year")


GUNS = _panel("guns", "log(violent)", "log(income) + density + afam", "state")
AWARDS = Setting("awards", "Bagrut_status", "girl + father_ed + lagscore", ("school_id",))
GRAVITY = Setting(
    "log_of_gravity",
    "log1p(trade)",
    "lypex + lypim + lyex + lyim + ldist + border + comlang",
    ("exporter", "importer"),
)
SETTINGS = {
    "guns": GUNS,
    "guns, weighted": replace(GUNS, weights="population"),
    "grunfeld": _panel("grunfeld", "inv", "value + capital", "firm"),
    "gasoline": _panel("gasoline", "lgaspcar", "lincomep + lrpmg", "country"),
    "house prices": Setting("hedonic", "mv", "crim + rm + lstat", ("townid",)),
    "crime": Setting("hedonic", "crim", "rm", ("townid",)),
    "awards": AWARDS,
    "awards, pairs": replace(AWARDS, effects=("pair",), strata="pair"),
    "star": Setting("star", "math", "girl + free_lunch", ("teacher",), ("school",), None, "school"),
    "gravity": GRAVITY,
    "gravity, positive": replace(GRAVITY, rows="trade > 0"),
}


def _rows(setting: Setting) -> pd.DataFrame:
    data = real_data(setting.file)
    if setting.is_dyadic:
        every_other = np.unique(data[list(setting.ids)])[::2]
        data = data[data[list(setting.ids)].isin(every_other).all(axis=1)]
    data = data.query(setting.rows) if setting.rows else data
    return data.assign(y=data.eval(setting.outcome))


def _top(scores: Floats, count: int) -> npt.NDArray[np.bool_]:
    return scores >= np.sort(scores)[-count]


class Sample:
    """A setting's rows, and the laws that give each of its clusters or nodes a dose."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        data = _rows(setting)
        terms = " + ".join([setting.controls, *(f"C({name})" for name in setting.effects)])
        outcome, controls = formulaic.model_matrix(f"y ~ {terms}", data)
        self.data = data.loc[outcome.index].reset_index(drop=True)
        labels, codes = np.unique(self.data[list(setting.ids)].to_numpy(), return_inverse=True)
        self._count, self._ends = len(labels), codes.reshape(len(self.data), -1)
        self._strata = np.zeros(self._count, int)
        if setting.strata:
            self._strata[self._ends[:, 0]] = pd.factorize(self.data[setting.strata])[0]
        weights = self.data[setting.weights] if setting.weights else np.ones(len(self.data))
        self._roots = np.sqrt(np.asarray(weights))
        self._basis = np.linalg.qr(self._roots[:, None] * controls.to_numpy())[0]
        self._residuals = self._residuals_of(self.data["y"].to_numpy())
        ends, squares = self._ends.T.ravel(), (self._residuals / self._roots) ** 2
        totals = np.bincount(ends, np.tile(squares, len(setting.ids)))
        self._is_noisy = _top(totals / np.bincount(ends), self._count // 3)
        sent = np.bincount(self._ends[:, 0], self.data["y"], self._count)
        self._is_large = _top(sent, round(self._count / 3))

    def _residuals_of(self, column: Floats) -> Floats:
        weighted = self._roots * column
        return weighted - self._basis @ (self._basis.T @ weighted)

    def _treated(self, law: str, rng: np.random.Generator) -> Floats:
        doses = np.zeros(self._count)
        if law == "half":
            for stratum in np.unique(self._strata):
                members = np.flatnonzero(self._strata == stratum)
                doses[rng.choice(members, len(members) // 2, replace=False)] = 1
        else:
            few = round(self._count / 10) if self.setting.is_dyadic else 3
            doses[rng.choice(self._count, {"few": few, "fifteen": 15}[law], replace=False)] = 1
        return doses

    def _draw(self, law: str, rng: np.random.Generator) -> Floats:
        dosed = {"tied": self._is_noisy, "large": self._is_large, "small": ~self._is_large}
        if law in dosed:
            dose = (rng.normal(size=self._count) * dosed[law])[self._ends].sum(axis=1)
        else:
            dose = self._treated(law, rng)[self._ends].prod(axis=1)
        if self.setting.time:
            periods, period = np.unique(self.data[self.setting.time], return_inverse=True)
            starts = rng.integers(len(periods) // 4, 3 * len(periods) // 4, self._count)
            dose *= period >= starts[self._ends[:, 0]]
        return dose

    def dose(self, law: str, rng: np.random.Generator) -> Floats:
        """Draws again in the rare case that the fixed effects absorb the dose."""
        while True:
            dose = self._draw(law, rng)
            if np.linalg.norm(self._residuals_of(dose)) > 1e-6:
                return dose

    def estimate(self, dose: Floats) -> float:
        """The dose's least-squares coefficient."""
        left = self._residuals_of(dose)
        return float(left @ self._residuals / (left @ left))


sample_of = functools.cache(Sample)
