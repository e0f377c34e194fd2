"""What the files in rows/ share."""

import os
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import jpype
import pandas as pd

Call = Callable[[], object]

GRAVITY_FORMULA = (
    "log1p(trade) ~ lypex + lypim + lyex + lyim + ldist + border + comlang + colony + "
    "landl_ex + landl_im + lremot_ex + lremot_im + comfrt_wto + open_wto"
)


def _repeat_for(call: Call, budget: float, least: int, most: int) -> list[float]:
    times: list[float] = []
    while len(times) < least or (sum(times) < budget and len(times) < most):
        started = time.perf_counter()
        call()
        times.append(time.perf_counter() - started)
    return times


def median_seconds(call: Call) -> float:
    """The median time of a call, after a warm-up. Each phase stops after a few seconds."""
    first = _repeat_for(call, 3, 1, 200)[0]
    return first if first > 20 else statistics.median(_repeat_for(call, 2, 3, 100))


def peak_heap(call: Call) -> float:
    """The most heap in use during one call, in MB. It counts garbage that is not yet collected."""
    factory = jpype.JClass("java.lang.management.ManagementFactory")
    pools = [pool for pool in factory.getMemoryPoolMXBeans() if pool.getType().name() == "HEAP"]
    jpype.JClass("java.lang.System").gc()
    for pool in pools:
        pool.resetPeakUsage()
    call()
    return float(sum(pool.getPeakUsage().getUsed() for pool in pools)) / 2**20


def bench_row(
    label: str,
    ours: Call,
    peer_label: str = "",
    peer: Call | None = None,
    at_most: float = 1,
    seconds: float | None = None,
) -> float:
    """Prints one row. The target is `at_most` times the peer's time, or `seconds` with no peer."""
    our_time = median_seconds(ours)
    label = f"{label} | peak heap {peak_heap(ours):.0f} MB |"
    if peer is None:
        return print_row(label, our_time, seconds)
    peer_time = median_seconds(peer)
    ratio = our_time / peer_time
    verdict = (
        f"{peer_label} {peer_time:.4f} s | ratio {ratio:.3g}, target {at_most:.3g}: "
        f"{'met' if ratio <= at_most else 'MISSED'}"
    )
    print(f"Python | {label} {our_time:.4f} s | {verdict}", flush=True)
    return our_time


def print_row(label: str, our_time: float, seconds: float | None) -> float:
    """Prints a row that has no peer."""
    verdict = "no target"
    if seconds is not None:
        verdict = f"target {seconds:g} s: {'met' if our_time <= seconds else 'MISSED'}"
    print(f"Python | {label} {our_time:.4f} s | {verdict}", flush=True)
    return our_time


def real_data(name: str) -> pd.DataFrame | None:
    """Reads one of the real data sets, or gives None with a message."""
    path = Path(os.environ.get("IPT_DATA_DIR", ""), f"{name}.csv")
    if path.exists():
        return pd.read_csv(path)
    print(f"Skipped: {name}.csv is not in IPT_DATA_DIR")
    return None
