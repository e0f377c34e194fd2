"""The attributes by which the package maketables reads a result. It is never imported."""

from abc import ABC, abstractmethod

import pandas as pd

from ipt._bridge import Answer, call_engine

_COLUMNS = {
    "estimate": "b",
    "std_error": "se",
    "statistic": "t",
    "p_value": "p",
    "conf_low": "ci95l",
    "conf_high": "ci95u",
}


class MaketablesPlugin(ABC):
    @abstractmethod
    def tidy(self, conf_level: float | None = None) -> pd.DataFrame: ...

    @abstractmethod
    def glance(self) -> pd.DataFrame: ...

    @abstractmethod
    def _whole(self) -> Answer: ...

    def _described(self, part: str) -> list[str]:
        return list(call_engine("describe_result", {}, result=self._whole())[part])

    @property
    def __maketables_coef_table__(self) -> pd.DataFrame:
        # The protocol's intervals are at 95%, whatever the test's level.
        tidy = self.tidy(0.95)
        names = tidy["term"]
        if not names.is_unique:
            names = names + ", " + tidy["method"]
        table = tidy[list(_COLUMNS)].rename(columns=_COLUMNS)
        table["t"] = table["t"].where(table["se"].notna())
        return table.set_axis(pd.Index(names, name="Coefficient"))

    @property
    def __maketables_depvar__(self) -> str:
        return self._described("outcome")[0]

    @property
    def __maketables_fixef_string__(self) -> str | None:
        return "+".join(self._described("effects")).replace(" + ", "+") or None

    @property
    def __maketables_vcov_info__(self) -> dict[str, str]:
        return {"vcov_type": self._described("test")[0]}

    @property
    def __maketables_stat_labels__(self) -> dict[str, str]:
        return {"test": "Test"}

    @property
    def __maketables_default_stat_keys__(self) -> list[str]:
        keys = ["N", "n_clusters", "fstat_1st", "test"]
        return [key for key in keys if self.__maketables_stat__(key) is not None]

    def __maketables_stat__(self, key: str) -> object:
        if key in ("test", "se_type"):
            return self._described("test")[0]
        if key == "n_clusters":
            return self._described("clusters")[0] or None
        glance = self.glance()
        rows = "nobs_used" if len(glance) == 1 else "nobs"
        column = {"N": rows, "fstat_1st": "first_stage_f"}.get(key, key)
        return glance[column].iloc[0] if column in glance else None
