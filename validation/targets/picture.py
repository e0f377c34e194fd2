"""Draws docs/size.png, the README's picture of each test's size and power on real data."""

from pathlib import Path

import numpy as np
from figures import Rate
from matplotlib.axes import Axes
from matplotlib.figure import Figure

PATH = Path(__file__).resolve().parents[2] / "docs" / "size.png"
OTHERS, OURS = "#c4622d", "#1f6aa5"


def _dots(ax: Axes, place: int, percents: list[float], colour: str) -> None:
    heights = place + np.linspace(-0.22, 0.22, len(percents))
    ax.scatter(percents, heights, s=14, color=colour, alpha=0.65, linewidths=0, clip_on=False)


def _margin(ax: Axes, place: float, text: str) -> None:
    ax.text(1.13, place, text, transform=ax.get_yaxis_transform(), ha="right", va="center")


def draw(tests: dict[str, list[tuple[Rate, Rate]]]) -> Figure:
    """Takes each test's size and power in every design. Our tests' names are in backticks."""
    figure = Figure(figsize=(9.5, 3.4), layout="constrained")
    count = len(next(iter(tests.values())))
    figure.suptitle(f"A 5% test in {count} experiments on real data, a dot each", fontweight="bold")
    left, right = figure.subplots(1, 2, sharey=True)
    for place, (test, rates) in enumerate(tests.items()):
        colour = OURS if test.startswith("`") else OTHERS
        sizes, powers = ([pair[side].percent for pair in rates] for side in (0, 1))
        _dots(left, place, sizes, colour)
        _dots(right, place, powers, colour)
        _margin(left, place, f"{max(sizes):.0f}%")
        _margin(right, place, f"{np.mean(powers):.0f}%")
    left.set_xscale("function", functions=(lambda x: np.sqrt(np.maximum(x, 0)), np.square))
    left.axvline(5, color="0.15", linestyle="--", linewidth=1)
    left.set_yticks(range(len(tests)), [test.strip("`") for test in tests])
    left.set_ylim(len(tests) - 0.5, -0.9)
    for ax, title, margin, ticks in (
        (left, "Finds an effect that is not there (size)", "worst", [0, 1, 5, 10, 20, 40, 70]),
        (right, "Finds an effect that is there (power)", "mean", [0, 20, 40, 60, 80, 100]),
    ):
        ax.set_title(title, loc="left", fontsize=10)
        ax.set_xticks(ticks, [f"{tick}%" for tick in ticks])
        ax.set_xlim(0, ticks[-1])
        ax.tick_params(axis="y", length=0, pad=8)
        ax.spines[["top", "right", "left"]].set_visible(False)
        _margin(ax, -0.7, margin)
    return figure
