"""The Python expressions in a formula, compiled so that an evaluator sees each step."""

import ast
import functools
import re
from dataclasses import dataclass
from types import CodeType

EVALUATOR = "__ipt__"

_QUOTED = re.compile(
    r"""`(?P<ticks>[^`]+)`|(?<![\w.])Q\(\s*(['"])(?P<called>.+?)\2\s*\)|'[^']*'|"[^"]*\""""
)
_CATEGORY_CALLS = ("C", "i", "Categorical", "cut", "qcut", "hashed")
_LABEL_METHODS = ("astype", "map", "isin")
_BIT_OPERATORS = (ast.BitAnd, ast.BitOr, ast.BitXor, ast.LShift, ast.RShift)


@dataclass(frozen=True)
class Expression:
    """Its `variables` are the names that it reads, other than those that it calls."""

    code: CodeType
    variables: tuple[str, ...]


@functools.lru_cache(maxsize=1024)
def compiled(text: str) -> Expression:
    quoted: dict[str, str] = {}

    def alias(match: re.Match[str]) -> str:
        name = match["ticks"] or match["called"]
        if name is None:
            return match[0]
        quoted[f"{EVALUATOR}{len(quoted)}"] = name
        return f" {EVALUATOR}{len(quoted) - 1} "

    rewriter = _Rewriter(quoted)
    tree = rewriter.visit(ast.parse(_QUOTED.sub(alias, text).strip(), mode="eval"))
    code = compile(ast.fix_missing_locations(tree), "<formula>", "eval")
    return Expression(code, tuple(dict.fromkeys(rewriter.variables)))


def _step(method: str, *arguments: ast.expr | str | bool) -> ast.Call:
    function = ast.Attribute(ast.Name(EVALUATOR, ast.Load()), method, ast.Load())
    nodes = [item if isinstance(item, ast.expr) else ast.Constant(item) for item in arguments]
    return ast.Call(function, nodes, [])


class _Rewriter(ast.NodeTransformer):
    """Turns names, operators and calls into calls of the evaluator.

    Integers become doubles, except where they serve as labels: in C(), as an index, and so on.
    """

    def __init__(self, quoted: dict[str, str]) -> None:
        self.variables: list[str] = []
        self._quoted = quoted
        self._bound: set[str] = set()
        self._as_labels = False

    def _within(self, node: ast.expr, as_labels: bool) -> ast.expr:
        outer, self._as_labels = self._as_labels, as_labels
        rewritten: ast.expr = self.visit(node)
        self._as_labels = outer
        return rewritten

    def _number(self, node: ast.expr) -> ast.expr:
        return node if self._as_labels else _step("widen", node)

    def _text(self, node: ast.expr) -> str:
        alias = re.compile(rf"{EVALUATOR}\d+")
        return alias.sub(lambda match: self._quoted[match[0]], ast.unparse(node))

    def visit_Expression(self, node: ast.Expression) -> ast.AST:
        for inner in ast.walk(node):
            if isinstance(inner, ast.arg):
                self._bound.add(inner.arg)
            elif isinstance(inner, ast.Name) and isinstance(inner.ctx, ast.Store):
                self._bound.add(inner.id)
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name, aligned: bool = True) -> ast.expr:
        if node.id in self._bound:
            return node
        name = self._quoted.get(node.id, node.id)
        self.variables.append(name)
        return self._number(_step("variable", name, aligned))

    def _table(self, node: ast.expr) -> ast.expr:
        """A series in which values are looked up keeps its own index."""
        if isinstance(node, ast.Name):
            return self.visit_Name(node, aligned=False)
        return self._within(node, self._as_labels)

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        index = self._within(node.slice, True)
        return self._number(ast.Subscript(self._table(node.value), index, ast.Load()))

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        if isinstance(node.value, ast.Name) and node.value.id == "np":
            return _step("from_numpy", node.attr)
        return self._number(ast.Attribute(self.visit(node.value), node.attr, ast.Load()))

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        if isinstance(node.op, _BIT_OPERATORS):
            left, right = self._within(node.left, True), self._within(node.right, True)
            return self._number(ast.BinOp(left, node.op, right))
        return _step("operate", type(node.op).__name__, *map(self.visit, (node.left, node.right)))

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        left, *others = (
            _step("compared", self._within(side, isinstance(side, ast.Name)))
            for side in (node.left, *node.comparators)
        )
        return ast.Compare(left, node.ops, list(others))

    def visit_Call(self, node: ast.Call) -> ast.expr:
        name = getattr(node.func, "id", getattr(node.func, "attr", ""))
        keywords = [ast.keyword(word.arg, self.visit(word.value)) for word in node.keywords]
        if isinstance(node.func, ast.Name) and name == "i":
            keywords.append(ast.keyword("names", self._names_in_i(node)))
        visit = self._table if name == "map" else self.visit
        arguments = [
            self._within(argument, True) if j == 0 and name in _CATEGORY_CALLS else visit(argument)
            for j, argument in enumerate(node.args)
        ]
        call = _step("call", self._callee(node, name), *arguments)
        call.keywords = keywords
        return self._number(call)

    def _callee(self, node: ast.Call, name: str) -> ast.expr:
        callee = node.func
        if isinstance(callee, ast.Name) and name not in self._bound:
            return _step("function", name)
        if isinstance(callee, ast.Attribute) and name in _LABEL_METHODS:
            makes_numbers = any(
                isinstance(inner, ast.Lambda) or "float" in ast.dump(inner) for inner in node.args
            )
            return ast.Attribute(self._within(callee.value, not makes_numbers), name, ast.Load())
        return self._within(callee, self._as_labels)

    def _names_in_i(self, node: ast.Call) -> ast.expr:
        """Gives i() the text of its variables, and reads fixest's i.g as C(g)."""
        given = [*node.args[:2], *(word.value for word in node.keywords if word.arg == "var")]
        names = [self._text(argument).removeprefix("i.") for argument in given]
        for j, argument in enumerate(node.args):
            if isinstance(argument, ast.Attribute) and getattr(argument.value, "id", "") == "i":
                column = ast.Name(argument.attr, ast.Load())
                node.args[j] = ast.Call(ast.Name("C", ast.Load()), [column], [])
        return ast.List([ast.Constant(name) for name in names], ast.Load())
