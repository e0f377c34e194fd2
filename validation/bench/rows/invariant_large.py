"""Runs in a process of its own, whose heap is capped at four times the larger model matrix."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from timing import bench_row

import ipt

NAMES = [f"x{number}" for number in range(1, 11)]


def call_on(height, width):
    rng = np.random.default_rng(1)
    i, j = np.indices((height, width)).reshape(2, -1)
    data = pd.DataFrame({"i": i, "j": j})
    for name in ["y", *NAMES]:
        effects = rng.normal(size=height)[i] + rng.normal(size=width)[j]
        data[name] = effects + rng.normal(size=len(i))
    formula = "y ~ " + " + ".join(NAMES)
    return lambda: ipt.invariant_test(formula, data, ipt.clustered("i", "j"), seed=1)


if __name__ == "__main__":
    bench_row("invariant_test, 1,000 x 1,000 cells, 10 regressors", call_on(1000, 1000))
    for height, width in [(1000, 10_000), (3162, 3162)]:
        label = f"the same on {height:,} x {width:,} cells, in a heap of 4 model matrices"
        bench_row(label, call_on(height, width))
else:
    heap = 4 * 8 * 10**7 * (len(NAMES) + 1) >> 20
    variables = {"IPT_JAVA_OPTIONS": f"-Xmx{heap}m", "PYTHONPATH": str(Path(__file__).parents[1])}
    subprocess.run([sys.executable, __file__], env={**os.environ, **variables}, check=True)
