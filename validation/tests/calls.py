"""One description of a call, which Python can evaluate and R can read."""

import json
from dataclasses import dataclass

import numpy as np
import pandas as pd

import ipt

METHODS = ("tidy", "glance", "coef", "confint", "vcov")


@dataclass
class Formula:
    text: str


@dataclass
class Matrix:
    rows: list


@dataclass
class Frame:
    columns: dict


class Call:
    """A call of a public function, or of one of METHODS on its first argument."""

    def __init__(self, function, /, *arguments, **named):
        self.function, self.arguments, self.named = function, arguments, named

    def inner_calls(self):
        yield self
        for argument in (*self.arguments, *self.named.values()):
            if isinstance(argument, Call):
                yield from argument.inner_calls()


@dataclass
class Field:
    """A part of a result: `fit$name` in R and `fit.name` in Python."""

    call: Call
    name: str


def evaluate(value):
    match value:
        case Call():
            arguments = [evaluate(argument) for argument in value.arguments]
            owner = arguments.pop(0) if value.function in METHODS else ipt
            return getattr(owner, value.function)(*arguments, **evaluate(value.named))
        case Field():
            return getattr(evaluate(value.call), value.name)
        case Formula():
            return value.text
        case Matrix():
            return np.array(value.rows)
        case Frame():
            return pd.DataFrame(value.columns)
        case dict():
            return {name: evaluate(entry) for name, entry in value.items()}
    return value


def as_r(value):
    match value:
        case Call():
            named = [f"`{name}` = {as_r(entry)}" for name, entry in value.named.items()]
            return f"{value.function}({', '.join([*map(as_r, value.arguments), *named])})"
        case Field():
            return f"{as_r(value.call)}${value.name}"
        case Formula():
            return value.text
        case Matrix():
            return as_r(Call("rbind", *value.rows))
        case Frame():
            return as_r(Call("data.frame", **value.columns))
        case dict():
            has_numbers = all(type(entry) in (int, float) for entry in value.values())
            return as_r(Call("c" if has_numbers else "list", **value))
        case list():
            return as_r(Call("c", *value))
        case bool():
            return str(value).upper()
        case float():
            return value.hex()
    return json.dumps(value)
