"""The texts that need a translation."""

import ast
import json
from pathlib import Path

ROOT = Path(__file__).parents[2]


def source_messages(root=ROOT):
    """Each text, with the first file that has it."""
    messages = {}
    for path in sorted([*(root / "engine").rglob("*.py"), *(root / "desktop").rglob("*.py")]):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            marked = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_")
            if marked and isinstance(node.args[0], ast.Constant):
                messages.setdefault(node.args[0].value, path)
    for path in sorted((root / "resources" / "kesit_resources" / "examples").glob("*.kesit")):
        messages.setdefault(json.loads(path.read_text(encoding="utf-8"))["title"], path)
    return messages
