"""A newcomer can find their way: small folders, a true map, worked examples and useful types."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import headwater as hw

ROOT = Path(__file__).parents[1]
PACKAGE = Path(hw.__file__).parent
TYPED = """
from datetime import date
from typing import assert_type
import headwater as hw

seen = hw.Observations([("a", "b")], onsets={"a": date(2024, 3, 1)})
assert_type(hw.locate(seen), hw.Verdict)
assert_type(hw.locate(seen, method="robust", prior="degree"), hw.Verdict)
assert_type(hw.locate(seen, method="rumor"), hw.Ranking)
assert_type(hw.locate(seen, comparison_group=5), hw.Ranking)
assert_type(hw.hide(seen, source="a").observations, hw.Observations)
assert_type(hw.hide_optimally(seen, None, "a"), hw.Plan | None)
print(", ".join(sorted(hw.locate(seen).suspects(0.9))))
hw.locate(seen, method="rumor").suspects()  # type: ignore[attr-defined]
hw.locate(seen, seed="one")  # type: ignore[call-overload]
hw.lokate  # type: ignore[attr-defined]
"""


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.S)


def test_no_folder_has_more_than_16_python_files():
    tops = ("src", "tests", "benchmarks", "training", "docs")
    counts = Counter(path.parent for top in tops for path in (ROOT / top).rglob("*.py"))
    assert len(counts) > 20
    assert {folder: count for folder, count in counts.items() if count > 16} == {}


def test_the_architecture_page_has_the_packages_in_the_order_of_their_layers():
    page = (ROOT / "docs/architecture.md").read_text()
    listed = re.findall(r"^\| `(\w+)` \|", page.split("\n## ")[1], re.M)
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    assert listed == contracts["contracts"][0]["layers"][::-1]
    assert set(listed) == {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    folders = {path.parent.name for path in PACKAGE.glob("*/**/__init__.py")} - set(listed)
    assert [name for name in folders if f"{name}/`" not in page] == []


def test_the_changelog_and_the_citation_name_this_version():
    assert re.search(r"^## (.*)", (ROOT / "CHANGELOG.md").read_text(), re.M)[1] == hw.__version__
    assert f"\nversion: {hw.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_each_worked_example_is_one_module_and_one_registry_line(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "headwater", ignore=shutil.ignore_patterns("*.nb?"))
    *additions, program = blocks("docs/extending.md", "py")
    assert len(additions) == 8
    for module, entry in zip(additions[::2], additions[1::2], strict=True):
        (copy / module.split()[1]).write_text(module)
        path, table, line = re.fullmatch(r"# (\S+), in (\w+)\n(.*\n)", entry).groups()
        head, opening, rest = re.split(rf"(?m)(^{table}\b.*{{\n)", (copy / path).read_text())
        (copy / path).write_text(head + opening + line + rest)
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env=os.environ | {"HEADWATER_COMPILE": "never"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def test_the_programs_of_the_readme_pass_mypy(tmp_path):
    """With the project's settings, and so with the cache that the lint shares."""
    programs = {
        Path(page).stem: "".join(blocks(page, "python")) for page in ("README.md", "docs/api.md")
    }
    paths = []
    for name, program in (programs | {"typed": TYPED}).items():
        assert "hw.locate" in program
        paths.append(tmp_path / f"program_{name}.py")
        paths[-1].write_text(program)
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *paths, PACKAGE], cwd=ROOT, capture_output=True, text=True
    )
    assert "source files" in done.stdout, done.stdout + done.stderr
    assert [line for line in done.stdout.splitlines() if "program_" in line] == []
