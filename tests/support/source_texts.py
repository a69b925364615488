"""The source's strings and messages, read from its syntax trees and so without Babel."""

import ast
import re
from functools import cache
from pathlib import Path
from string import Formatter
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
# For each function, how many of its first arguments go into the catalogue.
MARKERS = {"message": 1, "message_in": 2, "plural": 2, "template": 1}
_FUNCTIONS = (ast.FunctionDef, ast.Lambda, ast.Module)


def parsed(text, file=""):
    """Each node knows its `parent` and its `file`."""
    tree = ast.parse(text)
    tree.parent = None
    for node in ast.walk(tree):
        node.file = file
        for child in ast.iter_child_nodes(node):
            child.parent = node
    return tree


@cache
def trees():
    paths = [ROOT / "__init__.py"]
    paths += (
        p for name in ("addon", "cli", "kinematics_core") for p in (ROOT / name).rglob("*.py")
    )
    return [parsed(p.read_text("utf-8"), p.relative_to(ROOT).as_posix()) for p in sorted(paths)]


def nodes(among, kind):
    return [node for tree in among for node in ast.walk(tree) if isinstance(node, kind)]


def ancestors(node):
    while node := node.parent:
        yield node


def called(node):
    """The last name of what a call calls."""
    function = node.func if isinstance(node, ast.Call) else None
    return getattr(function, "id", None) or getattr(function, "attr", None)


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def is_marker(node):
    return called(node) in MARKERS and isinstance(node.func, ast.Name)


def marked(call):
    return call.args[: MARKERS[called(call)]]


def owners(node):
    """The names of the functions, classes and constants within which a node stands."""
    for outer in ancestors(node):
        if isinstance(outer, ast.FunctionDef | ast.ClassDef):
            yield outer.name
        elif isinstance(outer, ast.Assign | ast.AnnAssign):
            yield from _assigned(outer)


def described(node):
    return f"{node.file}:{node.lineno}: {ast.unparse(node)[:110]}"


def fields_of(text):
    named = (field for _, field, _, _ in Formatter().parse(text) if field is not None)
    return {re.split(r"[.\[]", field)[0] for field in named}


def _assigned(node):
    targets = getattr(node, "targets", None) or [node.target]
    return [name.id for name in nodes(targets, ast.Name)]


class _Keys(NamedTuple):
    table: ast.expr


class _Column(NamedTuple):
    rows: ast.expr
    number: int


@cache
def _bindings(scope):
    """For each name that a function or module binds, the expressions that it comes from."""
    found = {}
    kinds = ast.Assign | ast.AnnAssign | ast.NamedExpr | ast.For | ast.comprehension
    for node in nodes([scope], kinds):
        value = getattr(node, "value", None) or getattr(node, "iter", None)
        if value and next(a for a in ancestors(node) if isinstance(a, _FUNCTIONS)) is scope:
            names = _assigned(node)
            is_row = len(names) > 1 and isinstance(node, ast.For | ast.comprehension)
            for number, name in enumerate(names):
                origin = _Column(value, number) if is_row else value
                if called(value) == "items":
                    origin = value if number else _Keys(value.func.value)
                found.setdefault(name, []).append(origin)
    return found


def module_of(name):
    """The last name of the module from which a name is imported, or else of its own."""
    for line in [*ancestors(name)][-1].body:
        if isinstance(line, ast.ImportFrom) and name.id in [each.name for each in line.names]:
            return (line.module or "").rpartition(".")[2]
    return Path(name.file).stem


def _passed(function, name, among):
    """What the calls of a function pass for one of its parameters."""
    parameters = [each.arg for each in (*function.args.posonlyargs, *function.args.args)]
    parameters = parameters[parameters[:1] in (["self"], ["cls"]) :]
    for call in nodes(among, ast.Call):
        if called(call) == getattr(function, "name", "") and (
            isinstance(call.func, ast.Attribute) or module_of(call.func) == Path(function.file).stem
        ):
            given = dict(zip(parameters, call.args, strict=False))
            given |= {keyword.arg: keyword.value for keyword in call.keywords}
            if name in given:
                yield given[name]


def origins(name, among):
    """The expressions whose value a name may have: assigned, passed or imported."""
    for scope in (each for each in ancestors(name) if isinstance(each, _FUNCTIONS)):
        if name.id in _bindings(scope):
            return _bindings(scope)[name.id]
        if hasattr(scope, "args") and name.id in [a.arg for a in nodes([scope.args], ast.arg)]:
            return list(_passed(scope, name.id, among))
    return [value for tree in among for value in _bindings(tree).get(name.id, ())]


def alternatives(node, among, seen=(), keys=False):
    """What an expression may turn out to be, through names, conditions and look-ups in tables."""
    if node in seen:
        return []
    match node:
        case ast.Name():
            inner = origins(node, among)
        case ast.IfExp():
            inner = [node.body, node.orelse]
        case _Column():
            tables = origins(node.rows, among) if isinstance(node.rows, ast.Name) else [node.rows]
            rows = [row for table in tables for row in getattr(table, "elts", [table])]
            inner = [row.elts[node.number] if isinstance(row, ast.Tuple) else row for row in rows]
        case _Keys():
            inner, keys = [node.table], True
        case ast.Dict():
            inner, keys = list(filter(None, node.keys)) if keys else node.values, False
        case ast.BoolOp():
            inner = node.values
        case ast.Tuple() | ast.List():
            inner = node.elts
        case ast.Subscript() | ast.Starred() | ast.NamedExpr():
            inner = [node.value]
        case ast.Call(func=ast.Attribute(attr="get" | "values" | "items")):
            inner = [node.func.value, *node.args[1:]]
        case _:
            inner = []
    if not inner:
        return [node]
    return [found for each in inner for found in alternatives(each, among, (*seen, node), keys)]
