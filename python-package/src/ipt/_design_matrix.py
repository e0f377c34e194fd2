"""A model's columns of numbers, whether a formula made them or a fitted model holds them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy.typing as npt

from ipt._bridge import Request


@dataclass(frozen=True)
class Column:
    """Its `source` is the term that made it."""

    name: str
    source: str
    values: npt.ArrayLike


@dataclass(frozen=True)
class DesignMatrix:
    """`outcome` is None where it is no numbers, and `endogenous` where nothing is instrumented."""

    outcome: npt.ArrayLike | None
    intercept: str | None
    exogenous: Sequence[Column]
    endogenous: Sequence[Column] | None = None
    instruments: Sequence[Column] = ()
    offset: npt.ArrayLike | None = None

    def put(self, request: Request) -> None:
        for name, values in (("outcome", self.outcome), ("offset", self.offset)):
            if values is not None:
                request.put_doubles((name,), values)
        if self.intercept is not None:
            request.put_texts(("intercept",), [self.intercept])
        _put_columns(request, "regressor", [*self.exogenous, *(self.endogenous or ())])
        if self.endogenous is not None:
            request.put_texts(("endogenous_names",), [column.name for column in self.endogenous])
            _put_columns(request, "instrument", self.instruments)


def _put_columns(request: Request, role: str, columns: Sequence[Column]) -> None:
    request.put_texts((f"{role}_names",), [column.name for column in columns])
    request.put_texts((f"{role}_sources",), [column.source for column in columns])
    for index, column in enumerate(columns):
        request.put_doubles((f"{role}s", str(index)), column.values)
