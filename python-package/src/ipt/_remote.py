"""Runs a call on a table in a database, by the steps that the engine's Dialogue class describes."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from ipt._bridge import Answer, call_engine
from ipt._columns import as_doubles
from ipt._databases import open_table
from ipt._terms import factors_of, parse


def run_remote(
    run_on_model: Callable[..., Answer],
    operation: str,
    given: Mapping[str, Any],
    extra: Mapping[str, object],
) -> Answer:
    """`given` holds the public function's arguments, with the table as `data`."""
    arguments = dict(given)
    formula, data, design = (arguments.pop(name) for name in ("formula", "data", "design"))
    model = {"formula": formula, "design": None if design is None else vars(design), **extra}
    with open_table(data) as table:
        state = {**table.describe(), "operation": operation}
        result = pd.DataFrame()
        while True:
            step = call_engine("remote", arguments, remote=state, **model)
            if "spell" in step:
                state["spelled"] = [_spelled(variable) for variable in step["spell"]]
            elif "query" in step:
                result = table.run(step["query"][0])
                numbers = [name for name in result.columns if not re.fullmatch(r"c\d+", name)]
                state[step["name"][0]] = {name: as_doubles(result[name]) for name in numbers}
            else:
                break
        if "cells" in step:
            cells = step["cells"]
            frame = result[cells["columns"]].set_axis(cells["names"], axis="columns")
            frame = pd.concat([frame, pd.DataFrame(cells["added"])], axis="columns")
            step = run_on_model(operation, {**given, "data": frame}, remote=state, **extra)
            if "fetch" not in step:
                return step
        rows = table.run(step["fetch"]["query"][0]).set_axis(step["fetch"]["names"], axis="columns")
    return run_on_model(operation, {**given, "data": rows}, **extra)


def _spelled(variable: str) -> str:
    if variable.isidentifier():
        return variable
    if re.fullmatch(r"`[^`]+`|\{.*\}", variable, re.DOTALL):
        return factors_of(parse(f"0 + {variable}"))[0].text
    # Within offset() and i(), an operator is arithmetic and does not join terms.
    return factors_of(parse(f"0 + I({variable})"))[0].text[2:-1]
