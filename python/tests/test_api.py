"""api/python.txt has one line for each public name. FBB_UPDATE=1 rewrites it.

The names are read from the installed package's source, since the text of a live
signature differs between versions of Python and of the libraries.
"""

import ast
import inspect
import os
from collections.abc import Iterator
from pathlib import Path

import gymnasium

import freightbid


def _definitions() -> dict[str, ast.stmt]:
    """Maps the names that the package's modules define to their statements."""
    found: dict[str, ast.stmt] = {}
    for path in sorted(Path(freightbid.__file__).parent.glob("*.py")):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                found[node.name] = node
            elif isinstance(node, ast.AnnAssign):
                found[ast.unparse(node.target)] = node
    return found


def _is_public(name: str) -> bool:
    return not name.startswith("_") or name.endswith("__")


def _signature(node: ast.FunctionDef, prefix: str = "") -> str:
    assert node.returns, f"{node.name} has no return type"
    return f"def {prefix}{node.name}({ast.unparse(node.args)}) -> {ast.unparse(node.returns)}"


def _members(name: str, body: ast.ClassDef) -> Iterator[str]:
    """Lists methods, fields, and the attributes that a method sets with an annotation."""
    for node in ast.walk(body):
        if isinstance(node, ast.FunctionDef) and node in body.body and _is_public(node.name):
            yield _signature(node, f"{name}.")
        elif isinstance(node, ast.AnnAssign):
            target = ast.unparse(node.target)
            field = target.removeprefix("self.")
            if (node in body.body or field != target) and _is_public(field):
                yield f"field {name}.{field}: {ast.unparse(node.annotation)}"


def _listing() -> Iterator[str]:
    definitions = _definitions()
    for name in sorted(freightbid.__all__):
        node = definitions[name]
        if isinstance(node, ast.FunctionDef):
            yield _signature(node)
        elif isinstance(node, ast.ClassDef):
            kind = getattr(freightbid, name)
            bases = ", ".join(base.__name__ for base in kind.__bases__ if _is_public(base.__name__))
            yield f"class {name}({bases})"
            for ancestor in kind.__mro__:
                if ancestor.__module__.startswith("freightbid."):
                    yield from _members(name, definitions[ancestor.__name__])
        else:
            yield ast.unparse(node)
    yield from (f"environment {key}" for key in sorted(gymnasium.registry) if key.startswith("FreightBid"))


def test_api_is_as_listed(checkout: Path) -> None:
    path, lines = checkout / "api" / "python.txt", list(_listing())
    if os.environ.get("FBB_UPDATE") == "1":
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    assert path.read_text(encoding="utf-8").splitlines() == lines


def test_nothing_else_is_public() -> None:
    names = {name for name, value in vars(freightbid).items() if not inspect.ismodule(value)}
    assert {name for name in names if not name.startswith("_")} == set(freightbid.__all__)
