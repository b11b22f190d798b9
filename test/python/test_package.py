"""What ships with the code: stubs, docstrings, the manual and the example."""

import ast
import re
import runpy
from pathlib import Path

import fcl_curves as fc
from fcl_curves import _core


def public_names(thing):
    return {name for name in vars(thing) if not name.startswith("_")}


def test_stub_lists_what_the_module_has():
    folder = Path(fc.__file__).parent
    assert (folder / "py.typed").exists()
    body = ast.parse((folder / "_core.pyi").read_text()).body
    stubs = {node.name: node for node in body if hasattr(node, "name")}
    assert set(stubs) == public_names(_core)
    for name, node in stubs.items():
        real = getattr(_core, name)
        if isinstance(node, ast.ClassDef):
            methods = {method.name for method in node.body if hasattr(method, "name")}
            assert methods - {"__init__"} == public_names(real), name
        else:
            assert all(f"{argument.arg}: " in real.__doc__ for argument in node.args.args), name


def test_every_public_name_is_documented():
    for name in set(fc.__all__) - {"__version__"}:
        text = getattr(fc, name).__doc__ or ""
        assert any(line and not line.startswith(name + "(") for line in text.splitlines()), name


def test_manual_runs(root, data, run_script):
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    assert blocks
    run_script("\n".join(blocks), data)


def test_example_pushes_a_spline_clear(root, capsys):
    runpy.run_path(str(root / "examples/push_clear.py"))["main"]([])
    assert re.search("Before: violation.*After: clear", capsys.readouterr().out, re.DOTALL)
