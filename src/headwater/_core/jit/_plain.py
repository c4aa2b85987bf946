"""Running a kernel as plain Python, with the result that its compiled form would give.

The source is rewritten in two ways: it uses `_arithmetic`, and each loop watches the clock. Lines
keep their numbers, so a debugger can step through it.
"""

from __future__ import annotations

import ast
import itertools
import math
import threading
import time
from collections.abc import Iterator
from typing import Any

import numpy as np

from headwater._core.jit import Kernel, Operation
from headwater._core.jit._arithmetic import FUNCTIONS, OPERATORS, SAME, WIDER, Wrapping, widened

_MOST_ITEMS = 300_000  # in a call's arrays: one pass over more would use up the time allowed


class BetterCompiledError(Exception):
    """The plain form gave up, and left its arguments as they were."""


class _Limit(threading.local):
    deadline = math.inf


_limit, _turns, _lock = _Limit(), itertools.count(), threading.RLock()
_made: dict[Kernel, Any] = {}
_inexact: set[Kernel] = set()


def run(kernel: Kernel, arguments: tuple[Any, ...], named: dict[str, Any], seconds: float) -> Any:
    """Call the plain form. With a limit on its CPU `seconds`, any failure is left to Numba."""
    if seconds == math.inf:
        return _call(kernel, arguments, named)
    arrays = list(_arrays((*arguments, *named.values())))
    if sum(array.size for array in arrays) > _MOST_ITEMS:
        raise BetterCompiledError
    saved = [(array, array.copy()) for array in arrays if array.flags.writeable]
    outer, _limit.deadline = _limit.deadline, time.thread_time() + seconds
    try:
        return _call(kernel, arguments, named)
    except Exception:
        for array, before in saved:
            if array.tobytes() != before.tobytes():  # other threads may be reading the rest
                array[...] = before
        raise BetterCompiledError from None
    finally:
        _limit.deadline = outer


def _arrays(values: tuple[Any, ...]) -> Iterator[Any]:
    """The arrays among the arguments, if nothing else there could change or round otherwise."""
    for value in values:
        if isinstance(value, tuple):
            yield from _arrays(value)
        elif isinstance(value, np.ndarray) and (value.dtype.kind in "biu" or value.dtype == float):
            yield value
        elif not isinstance(value, int | float | str | np.integer | np.bool_ | None):
            raise BetterCompiledError


def _call(kernel: Kernel, arguments: tuple[Any, ...], named: dict[str, Any]) -> Any:
    with _lock:
        function = _plain_form(kernel)
    if kernel in _inexact and _limit.deadline < math.inf:
        raise BetterCompiledError
    with np.errstate(all="ignore"):
        result = function(*map(_passed, arguments), **{k: _passed(v) for k, v in named.items()})
    return _returned(result)


def _passed(value: Any) -> Any:
    return np.uint64(value) if isinstance(value, int) and value >= 2**63 else widened(value)


def _returned(value: Any) -> Any:
    if isinstance(value, tuple):
        return getattr(type(value), "_make", tuple)(map(_returned, value))
    return value.item() if isinstance(value, np.generic) else value


def _turn() -> None:
    if not next(_turns) & 127 and time.thread_time() > _limit.deadline:
        raise BetterCompiledError


_SUPPORT = {"_turn_": _turn, "_wider_": WIDER, "_Wrapping_": Wrapping} | {
    f"_{name}_": function for name, function in (OPERATORS | FUNCTIONS).items()
}


def _plain_form(kernel: Kernel) -> Any:
    if isinstance(kernel, Operation):
        return kernel.function
    if kernel in _made:
        return _made[kernel]
    original = kernel.function
    names = {name: widened(value) for name, value in kernel.names().items()}
    definition, rewriter = _definition(kernel), _Rewriter(names)
    if definition is None:
        _inexact.add(kernel)
        return original
    module = ast.Module([rewriter.visit(definition)], [])
    space = original.__globals__ | names | _SUPPORT
    exec(compile(ast.fix_missing_locations(module), original.__code__.co_filename, "exec"), space)
    _made[kernel] = function = space[definition.name]
    function.__defaults__ = original.__defaults__
    helpers = kernel.helpers()
    space |= {name: _plain_form(helper) for name, helper in helpers.items()}
    if not rewriter.exact or _inexact.intersection(helpers.values()):
        _inexact.add(kernel)
    return function


def _definition(kernel: Kernel) -> ast.FunctionDef | None:
    """The function's syntax tree, with no decorators, annotations or defaults."""
    code = kernel.function.__code__
    last = max(line or 0 for _, line, _, _ in code.co_positions())
    text = b"\n".join(kernel.source.splitlines()[code.co_firstlineno - 1 : last])
    indented = text[:1].isspace()
    try:
        tree = ast.parse(
            b"\n" * (code.co_firstlineno - 1 - indented) + b"if 1:\n" * indented + text
        )
    except SyntaxError:
        return None
    found = next((node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)), None)
    if found is None or found.name != code.co_name:
        return None
    found.decorator_list, found.returns, found.args.defaults = [], None, []
    for parameter in found.args.args:
        parameter.annotation = None
    return found


def _name(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


def _support(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(_name(f"_{name}_"), list(arguments), [])


def _widen(value: ast.expr) -> ast.expr:
    """`widened` without the cost of a call."""
    kind = ast.Attribute(
        ast.NamedExpr(ast.Name("_v_", ast.Store()), value), "__class__", ast.Load()
    )
    wider = ast.Subscript(
        _name("_wider_"), ast.Attribute(_name("_v_"), "__class__", ast.Load()), ast.Load()
    )
    test = ast.Compare(kind, [ast.In()], [_name("_wider_")])
    return ast.IfExp(test, ast.Call(wider, [_name("_v_")], []), _name("_v_"))


def _wrapping(target: ast.expr) -> ast.expr:
    if isinstance(target, ast.Subscript):
        return ast.Subscript(_support("Wrapping", target.value), target.slice, ast.Store())
    if isinstance(target, ast.Tuple):
        return ast.Tuple(list(map(_wrapping, target.elts)), ast.Store())
    return target


def _leaves(target: ast.expr) -> Iterator[ast.expr]:
    if isinstance(target, ast.Tuple):
        for part in target.elts:
            yield from _leaves(part)
    else:
        yield target


def _rewiden(target: ast.expr) -> list[ast.stmt]:
    """Statements that widen the names which were unpacked from, or taken in turn from, arrays."""
    names = [leaf.id for leaf in _leaves(target) if isinstance(leaf, ast.Name)]
    return [ast.Assign([ast.Name(name, ast.Store())], _widen(_name(name))) for name in names]


class _Rewriter(ast.NodeTransformer):
    def __init__(self, names: dict[str, Any]) -> None:
        self._modules = {name for name, value in names.items() if value is np or value is math}
        self.exact = True

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        self.generic_visit(node)
        is_item = isinstance(node.ctx, ast.Load) and not isinstance(node.slice, ast.Slice)
        return _widen(node) if is_item else node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        if not isinstance(called := node.func, ast.Attribute):
            return node
        of_module = isinstance(called.value, ast.Name) and called.value.id in self._modules
        arguments = node.args if of_module else [called.value, *node.args]
        whole = len(arguments) == 1 + (called.attr == "view") and not node.keywords
        if called.attr in FUNCTIONS and whole:
            return _widen(_support(called.attr, *arguments))
        self.exact &= called.attr in SAME
        return _widen(node)

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        name = type(node.op).__name__
        self.exact &= name != "MatMult"
        for side in ("left", "right"):
            if isinstance(getattr(node, side), ast.Compare):
                setattr(node, side, _widen(getattr(node, side)))
        return _support(name, node.left, node.right) if name in OPERATORS else node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.expr:
        self.generic_visit(node)
        return _support("Invert", node.operand) if isinstance(node.op, ast.Invert) else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        self.generic_visit(node)
        self.exact &= not isinstance(node.op, ast.Pow | ast.MatMult)
        name = f"I{type(node.op).__name__}"
        if isinstance(node.value, ast.Compare):
            node.value = _widen(node.value)
        if isinstance(node.target, ast.Name) and name in OPERATORS:
            value = _support(name, _name(node.target.id), node.value)
            return ast.copy_location(ast.Assign([node.target], value), node)
        return node

    def visit_Assign(self, node: ast.Assign) -> list[ast.stmt]:
        unpacks = not isinstance(node.value, ast.Tuple)
        self.generic_visit(node)
        steps: list[ast.stmt] = [node]
        if any(isinstance(leaf, ast.Subscript) for t in node.targets for leaf in _leaves(t)):
            again = ast.Assign(list(map(_wrapping, node.targets)), _name("_stored_"))
            handler = ast.ExceptHandler(_name("OverflowError"), None, [again])
            steps = [
                ast.Assign([ast.Name("_stored_", ast.Store())], node.value),
                ast.Try([ast.Assign(node.targets, _name("_stored_"))], [handler], [], []),
            ]
        for target in node.targets:
            steps += _rewiden(target) if unpacks and isinstance(target, ast.Tuple) else []
        return [ast.copy_location(step, node) for step in steps]

    def visit_For(self, node: ast.For) -> ast.stmt:
        counts = isinstance(node.iter, ast.Call) and getattr(node.iter.func, "id", "") == "range"
        self.generic_visit(node)
        node.body[:0] = [ast.Expr(_support("turn")), *([] if counts else _rewiden(node.target))]
        return node

    def visit_While(self, node: ast.While) -> ast.stmt:
        self.generic_visit(node)
        node.body.insert(0, ast.Expr(_support("turn")))
        return node
