"""Every Python name of the release still works as it did.

test_api.py holds api/python.txt to the code, and this holds that file to the
release's frozen copy. Names and optional parameters may be added, a class without
a base may get one, and what a caller passes in may get a wider type.
"""

import ast
from pathlib import Path
from typing import NamedTuple

import pytest


class _Parameter(NamedTuple):
    position: int | None  # None if it cannot be passed by position
    by_name: bool
    annotation: ast.expr | None
    default: str | None


def _parameters(arguments: ast.arguments) -> dict[str, _Parameter]:
    def text(node: ast.expr | None) -> str | None:
        return ast.unparse(node) if node else None

    found = {}
    positional = arguments.posonlyargs + arguments.args
    defaults = [None] * (len(positional) - len(arguments.defaults)) + list(arguments.defaults)
    for i, (arg, default) in enumerate(zip(positional, defaults, strict=True)):
        found[arg.arg] = _Parameter(i, arg in arguments.args, arg.annotation, text(default))
    for arg, default in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True):
        found[arg.arg] = _Parameter(None, True, arg.annotation, text(default))
    if arguments.vararg:
        found["*"] = _Parameter(len(positional), False, arguments.vararg.annotation, "()")
    if arguments.kwarg:
        found["**"] = _Parameter(None, True, arguments.kwarg.annotation, "{}")
    return found


def _union_members(node: ast.expr) -> list[ast.expr]:
    if isinstance(node, ast.BinOp):
        return _union_members(node.left) + _union_members(node.right)
    return [node]


def _covers(new: ast.expr | None, old: ast.expr | None) -> bool:
    """Tells whether a type is the old one, or that with more members in its unions."""
    if new is None or old is None:
        return new is old
    if isinstance(new, ast.BinOp) or isinstance(old, ast.BinOp):
        return all(any(_covers(n, o) for n in _union_members(new)) for o in _union_members(old))
    if isinstance(new, ast.Subscript) and isinstance(old, ast.Subscript):
        return _covers(new.value, old.value) and _covers(new.slice, old.slice)
    if isinstance(new, ast.Tuple) and isinstance(old, ast.Tuple) and len(new.elts) == len(old.elts):
        return all(map(_covers, new.elts, old.elts))
    return ast.unparse(new) == ast.unparse(old)


def _takes_the_same_calls(new: str, old: str) -> bool:
    def parse(line: str) -> tuple[dict[str, _Parameter], str]:
        function = ast.parse(f"def f{line[line.index('(') :]}: ...").body[0]
        assert isinstance(function, ast.FunctionDef)
        assert function.returns
        return _parameters(function.args), ast.unparse(function.returns)

    (now, returns), (then, returned) = parse(new), parse(old)
    kept = all(
        name in now
        and was.position in (None, now[name].position)
        and was.default in (None, now[name].default)
        and (now[name].by_name or not was.by_name)
        and _covers(now[name].annotation, was.annotation)
        for name, was in then.items()
    )
    return kept and returns == returned and all(now[name].default for name in now.keys() - then.keys())


def _keeps(new: str, old: str) -> bool:
    if old.startswith("def ") and new.partition("(")[0] == old.partition("(")[0]:
        return _takes_the_same_calls(new, old)
    if old.startswith("class ") and old.endswith("(object)"):
        return new.startswith(old.removesuffix("object)"))
    name, is_alias, value = old.partition(": TypeAlias = ")
    if is_alias and new.startswith(name + is_alias):
        return _covers(
            ast.parse(new.removeprefix(name + is_alias), mode="eval").body, ast.parse(value, mode="eval").body
        )
    return new == old


def test_the_releases_names_remain(checkout: Path) -> None:
    current = (checkout / "api" / "python.txt").read_text(encoding="utf-8").splitlines()
    released = (checkout / "api" / "v0.1.0" / "python.txt").read_text(encoding="utf-8").splitlines()
    assert [old for old in released if not any(_keeps(new, old) for new in current)] == []


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        ("def f(x: int, *, y: list[str]=[], z: int=0, **more: object) -> str", True),
        ("def f(x: int | None, w: int=0, *, y: list[str | int]=[]) -> str", True),
        ("def f(x: int, *, y: list[str]=[], z: int) -> str", False),
        ("def f(w: int=0, x: int=0, *, y: list[str]=[]) -> str", False),
        ("def f(x: int, /, *, y: list[str]=[]) -> str", False),
        ("def f(x: str, *, y: list[str]=[]) -> str", False),
        ("def f(x: int, *, y: list[str]) -> str", False),
        ("def f(x: int) -> str", False),
        ("def f(x: int, *, y: list[str]=[]) -> bytes", False),
        ("def g(x: int, *, y: list[str]=[]) -> str", False),
    ],
)
def test_only_what_breaks_a_caller_is_a_break(new: str, kept: bool) -> None:
    assert _keeps(new, "def f(x: int, *, y: list[str]=[]) -> str") == kept
