"""No module depends on itself, even through an import in a function or, but for two, for typing."""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# The registries hand these classes to their own members, which name them in annotations.
NAMED_BY_PLUG_INS = {"nbldpc.config": "nbldpc.cores.", "nbldpc.rules.rule": "nbldpc.rules.registry"}


def is_plug_in_annotation(module, node):
    return isinstance(node, ast.ImportFrom) and module.startswith(
        NAMED_BY_PLUG_INS.get(node.module, ())
    )


def import_graph(folders):
    files = {
        ".".join(path.relative_to(folder).with_suffix("").parts): path
        for folder in folders
        for path in folder.rglob("*.py")
    }
    graph = {name.removesuffix(".__init__"): set() for name in files}
    for name, path in files.items():
        imported = graph[name.removesuffix(".__init__")]
        tree = ast.parse(path.read_text())
        for node in tree.body:
            if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
                node.body = [each for each in node.body if not is_plug_in_annotation(name, each)]
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = "." * node.level + (node.module or "")
                source = resolve_name(source, name.rpartition(".")[0])
                members = (f"{source}.{alias.name}" for alias in node.names)
                imported.update(member if member in graph else source for member in members)
    return graph


def test_the_packages_have_no_import_cycle():
    graph = import_graph([ROOT / "models", ROOT / "tb", ROOT / "flow"])
    assert "nbldpc.codes.encoder" in graph["nbldpc.codes.code"]
    TopologicalSorter(graph).prepare()


def test_a_hidden_cycle_is_found(tmp_path):
    (tmp_path / "p").mkdir()
    (tmp_path / "p/a.py").write_text("if TYPE_CHECKING:\n    from p.b import B\n")
    (tmp_path / "p/b.py").write_text("def f():\n    from . import a\n")
    with pytest.raises(CycleError):
        TopologicalSorter(import_graph([tmp_path])).prepare()
