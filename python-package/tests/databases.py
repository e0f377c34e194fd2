"""One awkward table, and the check that a database gives what the same call gives in memory."""

import contextlib
import re
import subprocess
import sys
import textwrap
import warnings

import jpype
import numpy as np
import pandas as pd
import pyarrow as pa

import ipt

ODD_NAME = 'it\'s "a"; drop table t; -- {x} ${y}'
ODD_VALUES = ["o'neil", 'say "hi"', "a b; select", "NULL", "from"]


def awkward_rows(rows=3000):
    rng = np.random.default_rng(1)
    data = pd.DataFrame(
        {"state": rng.integers(0, 30, rows), "year": rng.integers(2001, 2007, rows)}
    )
    for name in ("x", "z", "noise"):
        data[name] = rng.normal(size=rows) + rng.normal(size=30)[data["state"]]
    data["d"] = data["z"] + data["noise"] + rng.normal(size=rows)
    data["y"] = 0.1 * data["x"] + 0.1 * data["d"] + data["noise"]
    data["g"] = rng.choice(["b", "a", "C"], rows)
    data["flag"] = rng.random(rows) < 0.4
    data["w"] = rng.uniform(0.5, 3, rows)
    data["near_1e9"] = 1e9 + rng.normal(size=rows)
    data["far_apart"] = 1e5 * data["state"] + rng.normal(size=rows)
    data["big"] = rng.integers(10**9, 2 * 10**9, rows).astype("int32")
    data["huge"] = rng.integers(10**17, 10**18, rows)
    data["kids"] = rng.integers(0, 7, rows)
    data["rooms"] = rng.integers(1, 5, rows)
    data["policy"] = rng.normal(size=(30, 6))[data["state"], data["year"] - 2001]
    data["area"] = rng.normal(size=30)[data["state"]]
    data["few_treated"] = (data["state"] < 3) * 1.0
    data["partner"] = (data["state"] + rng.integers(1, 30, rows)) % 30
    data[ODD_NAME] = rng.normal(size=rows)
    data["group by"] = rng.choice(ODD_VALUES, rows)
    data["X"] = rng.normal(size=rows)

    def with_gaps(values, gap):
        return pd.Series(values).mask(rng.random(rows) < 0.05, gap)

    data["y_null"] = with_gaps(data["y"], np.nan)
    data["x_nan"] = with_gaps(data["x"], np.nan)
    data["g_null"] = with_gaps(data["g"], None)
    data["w_gaps"] = with_gaps(with_gaps(data["w"], 0), np.nan)
    data["kids_null"] = with_gaps(data["kids"].astype("Int64"), pd.NA)
    data["town"] = with_gaps(with_gaps("t" + data["state"].astype(str), " "), None)
    data["x_inf"] = with_gaps(data["x"], np.inf)
    data["w_negative"] = with_gaps(data["w"], -1)
    return data


def as_arrow(rows):
    """Holds NaN in x_nan, and null for every other gap."""
    columns = pa.Table.from_pandas(rows, preserve_index=False).replace_schema_metadata()
    return columns.set_column(
        columns.column_names.index("x_nan"), "x_nan", pa.array(rows["x_nan"].to_numpy())
    )


@contextlib.contextmanager
def never_fetching():
    """Treats every table as too large to fetch, so that only sums can have given a result."""
    ipt.engine_info()
    system = jpype.JClass("java.lang.System")
    system.setProperty("ipt.fetchedRows", "0")
    try:
        yield
    finally:
        system.clearProperty("ipt.fetchedRows")


def outcome_of(test, formula, data, design, **arguments):
    """Returns the result or the error's message, and the warnings."""
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        try:
            outcome = test(formula, data, design, **arguments)
        except ipt.IptError as error:
            outcome = str(error)
    return outcome, [str(one.message) for one in raised if one.category is ipt.IptWarning]


def assert_same_result(test, formula, table, rows, design, **arguments):
    expected, warned = outcome_of(test, formula, rows, design, **arguments)
    found, also_warned = outcome_of(test, formula, table, design, **arguments)
    assert not isinstance(expected, str), expected
    assert not isinstance(found, str), found
    pd.testing.assert_frame_equal(found.tidy(), expected.tidy(), rtol=1e-8, atol=0)
    pd.testing.assert_frame_equal(found.glance(), expected.glance(), rtol=1e-8, atol=0)
    assert found.notes == expected.notes
    assert also_warned == warned
    assert str(found) == str(expected)


def assert_same_error(formula, table, rows, design, has_row_numbers=True, **arguments):
    expected, _ = outcome_of(ipt.robust_test, formula, rows, design, **arguments)
    found, _ = outcome_of(ipt.robust_test, formula, table, design, **arguments)
    assert isinstance(expected, str)
    assert found == (expected if has_row_numbers else re.sub(r" \(the first .*?\)", "", expected))


def assert_interrupted(setup, afterwards=""):
    """Interrupts a call in a new process, on an endless `table` that `setup` defines.

    It also defines has_started() and is_idle(), which look at the database. Returns what the
    process printed, after it has also run the code `afterwards`.
    """
    call = """
        import ipt

        def interrupt():
            while not has_started():
                time.sleep(0.1)
            os.kill(os.getpid(), signal.SIGINT)

        ipt.robust_test("y ~ x", table.limit(100), ipt.clustered("g"))
        # As in a notebook, which replaces any handler that the database has set.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        cpu_at_start = time.process_time()
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            ipt.robust_test("y ~ x", table, ipt.clustered("g"))
        except KeyboardInterrupt:
            print("stopped", any(is_idle() for _ in range(20)))
    """
    pieces = [
        "import os, signal, threading, time",
        *map(textwrap.dedent, (setup, call, afterwards)),
    ]
    command = [sys.executable, "-c", "\n".join(pieces)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=150)
    assert "stopped True" in done.stdout, done.stdout + done.stderr
    return done.stdout
