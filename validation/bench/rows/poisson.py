import numpy as np
import pandas as pd
import pyfixest
from timing import bench_row

import ipt

rng = np.random.default_rng(1)
exporter, importer, year = np.indices((200, 200, 25)).reshape(3, -1)
panel = pd.DataFrame({"exporter": exporter, "importer": importer, "year": year})
panel["pair"] = 200 * exporter + importer
for name in ("x1", "x2", "x3"):
    panel[name] = rng.normal(size=(200, 200))[exporter, importer] + rng.normal(size=len(panel))
size = rng.normal(size=(200, 1)) + 0.3 * rng.normal(size=(200, 25))
index = size[exporter, year] + size[importer, year] + rng.normal(size=40_000)[panel["pair"]]
mean = np.exp(2 + index + 0.2 * panel["x1"] - 0.1 * panel["x2"])
panel["trade"] = rng.poisson(mean * rng.gamma(2, 0.5, size=len(panel)))
panel = panel[panel["exporter"] != panel["importer"]].reset_index(drop=True)
FORMULA = "trade ~ x1 + x2 + x3 | exporter^year + importer^year + exporter^importer"

bench_row(
    "robust_test, Poisson, cluster, 200 x 200 countries in 25 years, three fixed effects",
    lambda: ipt.robust_test(
        FORMULA, panel, ipt.clustered("pair"), family="poisson", vcov="cluster"
    ),
    "pyfixest.fepois",
    lambda: pyfixest.fepois(FORMULA, panel, vcov={"CRV1": "pair"}),
    at_most=1 / 3,
)
