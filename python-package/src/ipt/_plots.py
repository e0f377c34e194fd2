"""A result's plots, in matplotlib."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from ipt._bridge import Answer
from ipt._errors import IptError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LINES = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_CELLS = {"none kept": "#E69F00", "all kept": "#0072B2"}
_MOST_AXIS_LABELS = 25


def draw(shown: Answer, cells: Answer, ax: "Axes | None") -> "Figure":
    """Draws the panels that the engine described, on new axes or on the one given."""
    kind = shown["type"][0]
    if kind == "cells":
        axes = _axes(1, (6.4, 6.0), ax)
        _draw_cells(axes[0], cells)
    elif kind == "along":
        panels = list(shown["panels"].values())
        axes = _axes(len(panels), (6.4, 4.4) if len(panels) == 1 else (4.4, 3.4), ax)
        for panel_ax, panel in zip(axes, panels, strict=True):
            _draw_along(panel_ax, panel, shown["axis"][0])
        _draw_caption(axes[-1], shown["caption"])
    else:
        panels = list(shown["panels"].values())
        lines = max(len(panel["labels"]) for panel in panels)
        height = min(1.4 + 0.3 * lines, 40) if kind == "estimates" else 3.4
        axes = _axes(len(panels), (6.4 if len(panels) == 1 else 4.4, height), ax)
        for panel_ax, panel in zip(axes, panels, strict=True):
            panel_ax.set(title=_literal(panel["title"][0]), xlabel=shown["axis"][0])
            for null in panel["null"]:
                panel_ax.axvline(null, color="0.5", linestyle="--", linewidth=1)
        if kind == "estimates":
            for panel_ax, panel in zip(axes, panels, strict=True):
                _draw_estimates(panel_ax, panel)
        else:
            _draw_p_values(axes, panels, shown["alpha"][0])
    figure: Any = axes[0].figure
    return figure.figure  # type: ignore[no-any-return]


def _axes(count: int, size: tuple[float, float], given: "Axes | None") -> "list[Axes]":
    try:
        from matplotlib import pyplot
        from matplotlib.axes import Axes
    except ImportError:
        raise IptError("Plots need matplotlib. Run `pip install matplotlib`.") from None
    if given is not None:
        if not isinstance(given, Axes):
            raise IptError(f"`ax` must be matplotlib axes, but is a {type(given).__name__}.")
        if count > 1:
            raise IptError(f"`ax` holds one panel, but this plot has {count}. Name one `term`.")
        return [given]
    columns = min(3, math.ceil(math.sqrt(count)))
    rows = math.ceil(count / columns)
    figure = pyplot.figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    if "inline" in pyplot.get_backend():
        # A notebook shows the figure that is returned, and would show an open one again.
        pyplot.close(figure)
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def _literal(label: str) -> str:
    """Keeps matplotlib from reading a label with dollar signs as mathematics."""
    return label.replace("$", r"\$")


def _draw_estimates(ax: "Axes", panel: Answer) -> None:
    places = np.arange(len(panel["labels"]))
    _draw_sets(ax, panel, places, upright=False)
    ax.set_yticks(places, [_literal(label) for label in panel["labels"]])
    ax.set(xlim=panel["range"], ylim=(len(places) - 0.5, -0.5))


def _draw_sets(ax: "Axes", panel: Answer, places: npt.NDArray[Any], upright: bool) -> None:
    """Draws estimates and the pieces of their sets, with unbounded ends cut at the edge."""

    def xy(at: Any, values: Any) -> tuple[Any, Any]:
        return (at, values) if upright else (values, at)

    at, empty, estimates = places[panel["line"]], panel["empty"], panel["estimate"]
    low, high = (np.clip(panel[end], *panel["range"]) for end in ("low", "high"))
    (ax.vlines if upright else ax.hlines)(at, low, high, color=_LINES[0], linewidth=2)
    ax.plot(*xy(places[~empty], estimates[~empty]), "o", color=_LINES[0])
    for end, edge, marker in zip(
        ("low", "high"), panel["range"], "v^" if upright else "<>", strict=True
    ):
        unbounded = at[np.isinf(panel[end])]
        (tips,) = ax.plot(*xy(unbounded, np.full(len(unbounded), edge)), marker, color=_LINES[0])
        # The layout would stretch to the figure's corner for an unclipped line without points.
        tips.set(clip_on=False, in_layout=False)
    for point in zip(*xy(places[empty], estimates[empty]), strict=True):
        ax.plot(*point, "x", color=_LINES[0])
        ax.annotate("empty set", point, (8, 0), textcoords="offset points", va="center")


def _draw_along(ax: "Axes", panel: Answer, axis: str) -> None:
    for null in panel["null"]:
        ax.axhline(null, color="0.5", linestyle="--", linewidth=1)
    for adoption in panel["adoption"]:
        ax.axvline(adoption, color="0.5", linestyle=":", linewidth=1)
    _draw_sets(ax, panel, panel["places"], upright=True)
    ax.plot(panel["reference"], 0 * panel["reference"], "o", color=_LINES[0], mfc="white")
    ax.set_xticks(
        panel["ticks"], [label.replace("-", "\N{MINUS SIGN}") for label in panel["labels"]]
    )
    ax.set(title=_literal(panel["title"][0]), xlabel=_literal(panel["axis"][0]), ylabel=axis)
    ax.set(xlim=panel["span"], ylim=panel["range"])


def _draw_caption(ax: "Axes", lines: Sequence[str]) -> None:
    """Hangs the caption under the axis's title, so that it follows axes in a user's own figure."""
    if lines:
        ax.annotate(
            _literal("\n".join(lines)),
            (0, 0),
            (0, -8),
            xycoords=("axes fraction", ax.xaxis.label),
            textcoords="offset points",
            va="top",
            fontsize="small",
        )


def _draw_p_values(axes: "Sequence[Axes]", panels: Sequence[Answer], alpha: float) -> None:
    tests = list(dict.fromkeys(label for panel in panels for label in panel["labels"]))
    lines = {}
    for ax, panel in zip(axes, panels, strict=True):
        curves = panel["p_values"].reshape(len(panel["labels"]), -1)
        for label, curve in zip(panel["labels"], curves, strict=True):
            colour = _LINES[tests.index(label) % len(_LINES)]
            lines[_literal(label)] = ax.plot(panel["grid"], curve, color=colour)[0]
        ax.axhline(alpha, color="0.3", linestyle=":", linewidth=1)
        ax.set(ylabel="p-value", ylim=(-0.02, 1.02), xlim=panel["range"])
    if len(lines) > 1:
        axes[0].legend(lines.values(), lines.keys(), frameon=False, fontsize="small")


def _draw_cells(ax: "Axes", cells: Answer) -> None:
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.patches import Patch

    with np.errstate(invalid="ignore"):
        share = (cells["kept"] / cells["observed"]).reshape(len(cells["rows"]), -1)
    colours = LinearSegmentedColormap.from_list("kept", list(_CELLS.values()))
    ax.imshow(share, cmap=colours, vmin=0, vmax=1, aspect="auto", interpolation="nearest")
    for axis, labels, angle in ((ax.xaxis, cells["columns"], 90), (ax.yaxis, cells["rows"], 0)):
        places = range(0, len(labels), math.ceil(len(labels) / _MOST_AXIS_LABELS))
        shown = [_literal(labels[place]) for place in places]
        axis.set_ticks(places, shown, rotation=angle, fontsize="small")
    ax.set(xlabel=_literal(cells["column_title"][0]), ylabel=_literal(cells["row_title"][0]))
    ax.set_title(f"{cells['kept'].sum():,} of {cells['observed'].sum():,} rows kept", pad=26)
    keys = [*reversed(_CELLS.items()), ("no rows", "white")]
    patches = [Patch(facecolor=colour, edgecolor="0.3", label=label) for label, colour in keys]
    ax.legend(handles=patches, ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
