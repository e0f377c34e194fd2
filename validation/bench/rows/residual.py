"""The baseline is the same test in NumPy, for the p-value alone."""

from functools import partial

import numpy as np
from timing import bench_row

import ipt

CLUSTERS, SIZE, DRAWS = 50, 100, 1999
rng = np.random.default_rng(1)
firms = ipt.simulate_data("one_way", clusters=CLUSTERS, cluster_size=SIZE, seed=1)
firms[["z1", "z2", "z3"]] = rng.normal(size=(len(firms), 3))


def vectorised(invariance: str) -> float:
    columns = firms[["y", "x", "z1", "z2", "z3"]].to_numpy().reshape(CLUSTERS, SIZE, -1)
    centres = columns.mean(axis=1 if invariance == "permute" else (0, 1), keepdims=True)
    y, x = np.split((columns - centres).reshape(len(firms), -1), [1], axis=1)
    w = np.linalg.pinv(x)[0]
    e = (y - x[:, 1:] @ np.linalg.lstsq(x[:, 1:], y, rcond=None)[0]).reshape(CLUSTERS, SIZE)
    if invariance == "permute":
        moved = rng.permuted(np.broadcast_to(e, (DRAWS, CLUSTERS, SIZE)), axis=2)
    else:
        moved = e * rng.choice([-1.0, 1.0], size=(DRAWS, CLUSTERS, 1))
    gaps = moved.reshape(DRAWS, -1) @ w - w @ y
    return min(1, 2 * (1 + min(np.sum(gaps >= 0), np.sum(gaps <= 0))) / (1 + DRAWS))


for invariance in ("permute", "sign"):
    bench_row(
        f"residual_test, {invariance}, 5,000 rows in 50 clusters, with its interval",
        partial(
            ipt.residual_test,
            "y ~ x + z1 + z2 + z3",
            firms,
            ipt.clustered("cluster"),
            terms="x",
            invariance=invariance,
            seed=1,
        ),
        "NumPy",
        partial(vectorised, invariance),
    )
