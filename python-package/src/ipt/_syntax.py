"""Splits one side of a formula into its terms, and each term into its factors."""

import ast
import keyword
import re
from typing import NamedTuple

_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_LOOKUP = re.compile(rf"({_NAME})|`({_NAME})`")
_NESTED_CALLS = re.compile(rf"((?:(?:np\.)?{_NAME}\()+){_NAME}(\)+)")
_QUOTED = re.compile(r"`[^`]*`|'[^']*'|\"[^\"]*\"")
_CHAINED = re.compile(r"[\w.]+(?:[(\[]#*[)\]])+\.\w+(?:\.\w+|[(\[]#*[)\]])*")
_CHAIN = "ipt_chain_"


class Factor(NamedTuple):
    """Its kind is formulaic's: "lookup" for a name, "python" for an expression, or "literal"."""

    text: str
    kind: str


def read_simple_sum(text: str) -> dict[str, tuple[Factor, ...]] | None:
    """Reads a sum such as `x + log(z)` as formulaic would, and gives None for anything else.

    Importing formulaic takes as long as starting Java, and most formulas do not need it.
    """
    parts = [part.strip() for part in text.split("+")]
    factors = [] if parts[0] == "0" else [Factor("1", "literal")]
    for part in parts[1:] if parts[0] in ("0", "1") else parts:
        name, calls = _LOOKUP.fullmatch(part), _NESTED_CALLS.fullmatch(part)
        if any(map(keyword.iskeyword, re.findall(_NAME, part))):
            return None
        if name:
            factors.append(Factor(name[1] or name[2], "lookup"))
        elif calls and calls[1].count("(") == len(calls[2]):
            factors.append(Factor(part, "python"))
        else:
            return None
    return {factor.text: (factor,) for factor in factors}


def read_with_formulaic(text: str, dot_columns: tuple[str, ...]) -> dict[str, tuple[Factor, ...]]:
    from formulaic import Formula

    text, chains = _without_chains(text)
    terms = {}
    for term in Formula(text, _context={"__formulaic_variables_available__": dot_columns}):
        factors = [Factor(factor.expr, factor.eval_method.value) for factor in term.factors]
        name = re.sub(rf"{_CHAIN}\d+_", lambda match: chains[match[0]].text, str(term))
        terms[name] = tuple(chains.get(factor.text, factor) for factor in factors)
    return terms


def _without_chains(text: str) -> tuple[str, dict[str, Factor]]:
    """Puts a name in place of each chain such as x.groupby(g).shift(), which formulaic cuts up."""
    outline, opened = "", [False]
    for char in _QUOTED.sub(lambda match: "_" * len(match[0]), text):
        # The inside of a call is hidden. That of brackets which only group terms is not.
        was_inside = opened[-1]
        if char in "([{":
            opened.append(was_inside or char != "(" or bool(re.match(r"[\w)\]]", outline[-1:])))
        elif char in ")]}" and len(opened) > 1:
            opened.pop()
        outline += "#" if was_inside and opened[-1] else char
    names: dict[Factor, str] = {}
    for match in reversed(list(_CHAINED.finditer(outline))):
        written = text[match.start() : match.end()]
        chain = Factor(written if "`" in written else ast.unparse(ast.parse(written)), "python")
        name = names.setdefault(chain, f"{_CHAIN}{len(names)}_")
        text = text[: match.start()] + name + text[match.end() :]
    return text, {name: chain for chain, name in names.items()}
