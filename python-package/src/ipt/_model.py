"""Sends a model and runs an operation on it."""

import functools
import inspect
from collections import ChainMap
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

from ipt._bridge import Answer, Request, call_engine
from ipt._columns import put_data
from ipt._databases import is_remote
from ipt._designs import Design, as_design
from ipt._errors import IptError, user_frame
from ipt._fitted_readers import read_fitted
from ipt._formula import put_formula
from ipt._frames import as_frame
from ipt._remote import run_remote
from ipt._result import Result

P = ParamSpec("P")
T = TypeVar("T")


def refuses_unknown_arguments(function: Callable[P, T]) -> Callable[P, T]:
    """Makes an unknown keyword our own error, which says where that argument belongs."""
    known = inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> T:
        unknown = {name: True for name in kwargs if name not in known}
        if unknown:
            call_engine("refuse_arguments", unknown, function=function.__name__)
        return function(*args, **kwargs)

    return checked


def run_on_model(operation: str, given: Mapping[str, Any], **extra: object) -> Answer:
    """Runs an operation on a public function's arguments, which hold formula, data and design."""
    arguments = dict(given)
    formula, data, design = (arguments.pop(name) for name in ("formula", "data", "design"))
    if isinstance(data, Design):
        raise IptError("The design stands in the place of `data`. Give it by name: design=...")
    design = as_design(design)
    described = None if design is None else vars(design)
    if not isinstance(formula, str):
        fitted = read_fitted(formula, data)
        with Request(arguments, formula=fitted.formula, design=described, **extra) as request:
            fitted.put(request)
            return request.run(operation)
    if is_remote(data):
        return run_remote(run_on_model, operation, {**given, "design": design}, extra)
    caller = user_frame()[0]
    scope = ChainMap(dict(caller.f_locals), caller.f_globals)
    frame = as_frame(data)
    with Request(arguments, formula=formula, design=described, **extra) as request:
        plan = put_data(request, frame, has_powers="^" in formula or "**" in formula)
        put_formula(request, plan, frame, scope)
        return request.run(operation)


def run_test(test: str, given: Mapping[str, Any]) -> Result:
    return Result(run_on_model("test", given, test=test))
