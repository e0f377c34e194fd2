import time

import numpy as np
import pandas as pd
import pyfixest
from timing import bench_row, peak_heap, print_row

import ipt

FORMULA = "trade ~ x1 + x2 + x3 | exporter^year + importer^year + exporter^importer"


def trade_panel(countries):
    rng = np.random.default_rng(1)
    exporter, importer, year = np.indices((countries, countries, 25)).reshape(3, -1)
    pair = countries * exporter + importer
    panel = pd.DataFrame({"exporter": exporter, "importer": importer, "year": year, "pair": pair})
    for name in ("x1", "x2", "x3"):
        panel[name] = rng.normal(size=countries**2)[pair] + rng.normal(size=len(panel))
    size = rng.normal(size=(countries, 1)) + 0.3 * rng.normal(size=(countries, 25))
    index = size[exporter, year] + size[importer, year] + rng.normal(size=countries**2)[pair]
    mean = np.exp(2 + index + 0.2 * panel["x1"] - 0.1 * panel["x2"])
    panel["trade"] = rng.poisson(mean * rng.gamma(2, 0.5, size=len(panel)))
    return panel[exporter != importer].reset_index(drop=True)


def ours():
    ipt.robust_test(FORMULA, panel, ipt.clustered("pair"), family="poisson", vcov="cluster")


panel = trade_panel(200)
seconds = bench_row(
    "robust_test, Poisson, cluster, 200 x 200 countries in 25 years, three fixed effects",
    ours,
    "pyfixest.fepois",
    lambda: pyfixest.fepois(FORMULA, panel, vcov={"CRV1": "pair"}),
    at_most=1 / 3,
)

panel = trade_panel(632)
started = time.perf_counter()
heap = peak_heap(ours)
print_row(
    f"the same at ten times the rows, one call | peak heap {heap:.0f} MB |",
    time.perf_counter() - started,
    round(15 * seconds, 1),
)
