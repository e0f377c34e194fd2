"""How the rows of a data set hang together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ipt._columns import as_labels
from ipt._errors import IptError


@dataclass(frozen=True)
class Design:
    """What `clustered` and `dyadic` return."""

    __module__ = "ipt"

    kind: str
    ids: tuple[str, ...]
    time: str | Sequence[str] | None = None
    directed: bool | None = None
    order: tuple[str, ...] | None = None


def clustered(*ids: str | Sequence[str], time: str | Sequence[str] | None = None) -> Design:
    """Rows clustered by one or more crossed columns.

    Args:
        ids: The cluster columns.
        time: One or more columns that are never permuted, such as the year.

    >>> import ipt
    >>> ipt.clustered("worker", "firm", time="year").ids
    ('worker', 'firm')
    """
    groups: list[Any] = [entry if isinstance(entry, list | tuple) else [entry] for entry in ids]
    return Design("clustered", tuple(name for group in groups for name in group), time)


def as_design(design: object) -> Design | None:
    """Reads the argument `design`, in which column names stand for clustered()."""
    if design is None or isinstance(design, Design):
        return design
    if isinstance(design, str | list | tuple):
        return clustered(design)
    raise IptError('`design` must be made by clustered() or dyadic(), as in clustered("state").')


def dyadic(
    from_: str,
    to: str,
    time: str | Sequence[str] | None = None,
    directed: bool | None = None,
    order: Iterable[object] | None = None,
) -> Design:
    """Rows that are pairs from one set of nodes, as in trade or a network.

    Args:
        from_: The column of the pair's first node.
        to: The column of its second node.
        time: One or more columns that are never permuted, such as the year.
        directed: Whether (i, j) differs from (j, i). By default, if any pair is in both orders.
        order: The node labels in their order, for dependence between nearby nodes.

    >>> import ipt
    >>> ipt.dyadic("exporter", "importer").kind
    'dyadic'
    """
    if order is not None and (isinstance(order, str) or not np.iterable(order)):
        raise IptError("`order` must list the node labels in their order.")
    labels = None if order is None else tuple(as_labels(order))
    return Design("dyadic", (from_, to), time, directed, labels)
