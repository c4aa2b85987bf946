import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from headwater._core.jit import compiling
from headwater._core.jit._numba import CompileNotice

# Tests of what is printed must not depend on whether the kernels are cached yet.
CompileNotice.told = True

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """Test inputs are too small to be compiled unasked. Child processes choose as a user's do."""
    with compiling(os.environ.get("HEADWATER_COMPILE", "always")):
        yield


@pytest.fixture(scope="session")
def shared():
    """Third-party data and reference figures, which are not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("third-party data is not beside this checkout")
    return folder


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    unwanted = ("background-networking", "component-update", "sync", "quic", "gpu")
    flags = ["--no-first-run", *(f"--disable-{name}" for name in unwanted)]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=flags)


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: ``cli("info", path)``."""
    from headwater.cli._app import main

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Outcome(stopped.value.code or 0, *capsys.readouterr())

    return run
