"""What import-linter's layers leave open: circles of files, and names with two meanings."""

import ast
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import grimp

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("reflam", "proofs_checks")


def test_no_files_import_each_other_in_a_circle_and_none_imports_the_public_names():
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    assert graph.find_modules_that_directly_import("reflam") == set()
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(imports) > 100


def types_in(path):
    """Its classes and its type aliases, but for the private ones."""
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
            yield node.name
        elif isinstance(node, ast.Assign):
            name = ast.unparse(node.targets[0])
            if re.fullmatch(r"[A-Z][a-z][A-Za-z]*", name):
                yield name


def test_a_type_name_has_one_meaning():
    places = defaultdict(list)
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for name in types_in(path):
            places[name].append(str(path.relative_to(ROOT)))
    assert places["Search"] == ["reflam/records.py"]
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}
