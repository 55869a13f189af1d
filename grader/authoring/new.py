"""Laying out a small working exercise for an instructor to edit."""

import tempfile
from pathlib import Path

from grader.authoring.placing import new_seed, place, require_room, staged

_TEMPLATES = Path(__file__).with_name("new_files")


def lay_out(root: Path, name: str) -> list[Path]:
    """Returns the files written. Nothing that exists is overwritten."""
    require_room(root, name)
    elsewhere = {"README.md": f"exercises/{name}/README.md", "reference.py": f"reference/{name}.py"}
    seed = str(new_seed())
    files = {}
    for template in _TEMPLATES.glob("*.txt"):
        path = elsewhere.get(template.stem, f"specs/{name}/{template.stem}")
        files[path] = template.read_text(encoding="utf-8").replace("{name}", name).replace("{seed}", seed)
    with tempfile.TemporaryDirectory() as stage:
        staged(Path(stage), name, files)
        return place(Path(stage), root, name)
