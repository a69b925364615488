"""Ways in which the source can keep a text from being translated. Each check yields nodes."""

import ast
import builtins
import re
from pathlib import Path

from .source_texts import (
    alternatives,
    ancestors,
    called,
    fields_of,
    is_marker,
    is_text,
    marked,
    module_of,
    nodes,
    owners,
)

_WORD = r"(?<![\w.-])[A-Za-z][a-z]+"
# § stands for a field of an f-string.
_ENGLISH = re.compile(
    rf"""{_WORD}[,:;.]?\ +[('"]?[A-Za-z§] | [A-Za-z§][)'",:;.]*\ +\(?{_WORD}
    | ^\ {_WORD} | {_WORD}\ $ | ^[A-Z][a-z]{{2,}}\W*$""",
    re.VERBOSE,
)
_MARKUP = re.compile(r'<[^<>]*>|[\w-]+="[^"]*"')


def faulty_calls(among):
    """Calls whose template is made at run time, or names a field that is not given."""
    for call in filter(is_marker, nodes(among, ast.Call)):
        texts = marked(call)
        if called(call) == "message" and not is_text(texts[0]):
            found = alternatives(texts[0], among)
            texts = [each.args[0] if called(each) == "template" else None for each in found]
        given = {keyword.arg for keyword in call.keywords}
        given |= {"count"} if called(call) == "plural" else set()
        # A `template` is filled elsewhere, and what is given by ** cannot be seen here.
        is_filled_here = called(call) != "template" and None not in given
        if not all(map(is_text, texts)) or (
            is_filled_here and any(fields_of(text.value) - given for text in texts)
        ):
            yield call


def loose_english(among):
    """Strings outside the catalogue that have two words, a word beside a field, or a word with a
    capital. A lone word in lower case cannot be told from a key; the tests in the bracketed
    language are there for those."""
    codes = _codes(among)
    for node in nodes(among, ast.Constant | ast.JoinedStr):
        is_piece = isinstance(node.parent, ast.JoinedStr)
        if is_piece or (is_marker(node.parent) and node in marked(node.parent)):
            continue
        pieces = node.values if isinstance(node, ast.JoinedStr) else [node]
        text = "".join(piece.value if is_text(piece) else "§" for piece in pieces)
        is_english = text not in codes and _ENGLISH.search(_MARKUP.sub("<>", text))
        if is_english and not _is_for_programs(node):
            yield node


def _codes(among):
    """Keys that a table puts into words, such as the values of a JSON report."""
    return {
        key.value
        for table in nodes(among, ast.Dict)
        for key, value in zip(table.keys, table.values, strict=True)
        if is_text(key) and is_marker(value)
    }


def _is_for_programs(node):
    """Docstrings, exported names, keys in brackets, the names of types and of new Blender data,
    assertions, Python's own errors, regular expressions and those of Blender's drivers."""
    if any(name.endswith("_EXPRESSIONS") for name in owners(node)):
        return True
    if isinstance(node.parent, ast.Expr | ast.Subscript) or "__all__" in owners(node):
        return True
    if called(node.parent) in ("TypeVar", "new"):
        return True
    for outer in ancestors(node):
        function = ast.unparse(outer.func) if isinstance(outer, ast.Call) else ""
        is_builtin_error = function.endswith("Error") and hasattr(builtins, function)
        if isinstance(outer, ast.Assert) or is_builtin_error or function.startswith("re."):
            return True
    return False


def glued_messages(among):
    """Operations on strings that leave only the English of a message or of one of our errors."""
    makers = _makers(among)
    for tree in among:
        for node in ast.walk(tree):
            values = (value for each in _operands(node) for value in alternatives(each, [tree]))
            if any(_is_message(value, makers) or _is_our_error(value) for value in values):
                yield node


def _operands(node):
    match node:
        case ast.FormattedValue():
            return [node.value]
        case ast.BinOp(op=ast.Add() | ast.Mod() | ast.Mult()):
            sides = node.left, node.right
            is_list = any(isinstance(side, ast.List | ast.ListComp | ast.Tuple) for side in sides)
            return [] if is_list else sides
        case ast.AugAssign(op=ast.Add(), value=ast.JoinedStr() | ast.Constant()):
            return [node.target]
        case ast.AugAssign(op=ast.Add(), value=ast.Call()):
            return [node.value]
        case ast.Call(func=ast.Attribute(attr="join" | "format") | ast.Name(id="str")):
            return node.args
        case ast.Call(func=ast.Attribute(attr="capitalize" | "title" | "lower" | "upper")):
            return [node.func.value]
    return []


def _makers(among):
    """The functions that return a message, each with its module's name."""
    found = {
        ("messages", name) for name in ("message", "message_in", "plural", "joined", "listing")
    }
    returns = [each for each in nodes(among, ast.Return) if each.value]
    while True:
        more = {
            (Path(each.file).stem, next(owners(each)))
            for each in returns
            if any(_is_message(value, found) for value in _branches(each.value))
        }
        if more <= found:
            return found
        found |= more


def _branches(node):
    return (
        [*_branches(node.body), *_branches(node.orelse)] if isinstance(node, ast.IfExp) else [node]
    )


def _is_message(node, makers):
    match node:
        case ast.GeneratorExp() | ast.ListComp():
            return _is_message(node.elt, makers)
        case ast.Attribute():
            return node.attr == "message"
        case ast.Call(func=ast.Name()):
            return (module_of(node.func), node.func.id) in makers
        case ast.Call():
            return any(name == called(node) for _, name in makers)
    return False


def _is_our_error(node):
    return isinstance(node, ast.Name) and any(
        isinstance(outer, ast.ExceptHandler)
        and outer.name == node.id
        and re.search("(Centrode|Input|Motion)Error", ast.unparse(outer.type))
        for outer in ancestors(node)
    )
