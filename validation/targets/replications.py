"""Runs the replications of a study in several processes, each with its own random stream."""

import atexit
import functools
import multiprocessing
import warnings
import zlib
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from figures import SEED

import ipt

BATCH = 20

Record = Mapping[str, float | str]
# Yields a record for each replication of a batch, without end.
Study = Callable[[np.random.Generator], Iterable[Record]]


def stream(name: str, *place: int) -> np.random.Generator:
    return np.random.default_rng([SEED, zlib.crc32(name.encode()), *place])


def call_options(rng: np.random.Generator) -> dict[str, int]:
    """A seed for one call. The processes already use every core."""
    return {"seed": int(rng.integers(10**9)), "threads": 1}


def p_value(fit: ipt.Result) -> float:
    return float(fit.tidy()["p_value"].iloc[0])


@functools.cache
def _pool() -> ProcessPoolExecutor:
    pool = ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn"))
    atexit.register(pool.shutdown, cancel_futures=True)
    return pool


def _batch(study: Study, name: str, count: int, first: int) -> list[Record]:
    warnings.simplefilter("ignore", ipt.IptWarning)
    wanted = range(min(BATCH, count - first))
    return [record for _, record in zip(wanted, study(stream(name, first)), strict=False)]


def replicate(study: Study, name: str, count: int) -> pd.DataFrame:
    """Returns a row for each replication. They depend on `name`, and not on the processes."""
    batches = _pool().map(functools.partial(_batch, study, name, count), range(0, count, BATCH))
    return pd.DataFrame([record for batch in batches for record in batch])
