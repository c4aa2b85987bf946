"""The manual's code runs, its links lead somewhere, and docstring examples are true."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import headwater as hw

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)


@every_page
def test_code_and_commands_run(page, tmp_path):
    """In page order, as one script. A `sh` block followed at once by `output` must print it."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    script, found = ["from subprocess import PIPE, run as _run"], blocks(page)
    for kind, code in found:
        if kind == "python":
            script.append(code)
        elif kind == "sh":
            call = f"_run(['bash', '-ec', {code!r}], check=True, stdout=PIPE, text=True)"
            script.append(f"_printed = {call}.stdout.split()")
        elif kind == "output":
            script.append(f"assert _printed == {code.split()!r}, ' '.join(_printed)")
    if len(script) == 1:
        pytest.skip("the page has nothing to run")
    (tmp_path / "page.py").write_text("\n".join(script))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "MPLBACKEND": "agg", "COLUMNS": "100"}
    done = subprocess.run(
        [sys.executable, "page.py"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


@every_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page_and_the_api_page_every_name():
    pages = [page.relative_to(ROOT).as_posix() for page in PAGES[1:] if page.name != "index.md"]
    assert [page for page in pages if f"({page})" not in PAGES[0].read_text()] == []
    api = (ROOT / "docs/api.md").read_text()
    assert [name for name in hw.__all__ if not getattr(hw, name) or f"`{name}" not in api] == []
