"""Remake the manual's pictures and printed output: ``python -m docs.refresh [PAGE ...]``.

Each page's blocks run in order. An ``output`` block is replaced by what the ``sh`` block before it
printed, and a PNG file that a block saves replaces its namesake in ``docs/pictures``. For
``docs/app.md`` the app is photographed in Chromium. With no page named, all that show results run.
"""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
PICTURES = ROOT / "docs/pictures"
APP = ROOT / "docs/app.md"
ILLUSTRATED = [*sorted(ROOT.glob("docs/tutorials/*.md")), ROOT / "docs/without-dates.md"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)
UNWANTED = ("background-networking", "component-update", "sync", "quic", "gpu")


def keep(picture):
    """Store a picture with a palette, which takes a third of the space."""
    Image.open(picture).convert("RGB").quantize(256).save(PICTURES / picture.name, optimize=True)


def run_page(page):
    names, printed = {"__name__": "__main__"}, ""

    def run_block(block):
        nonlocal printed
        kind, code = block.groups()
        if kind == "python":
            exec(code, names)
        elif kind == "sh":
            printed = subprocess.check_output(["bash", "-ec", code], text=True)
        elif kind == "output":
            return "\n".join(["```output", *map(str.rstrip, printed.splitlines()), "```"])
        return block[0]

    page.write_text(BLOCK.sub(run_block, page.read_text()))


def photograph_app(page):
    def press(name):
        page.get_by_role("button", name=name, exact=True).first.click()

    def shoot(name, once_shown, height):
        page.get_by_text(once_shown).filter(visible=True).first.wait_for()
        page.locator(".job").wait_for(state="detached")
        page.set_viewport_size({"width": 960, "height": height})
        page.mouse.move(0, 0)
        page.evaluate("scrollTo(0, 0); document.activeElement.blur()")
        page.screenshot(path=f"app-{name}.png", animations="disabled")

    press("Open an example outbreak")
    shoot("data", "Which column is what", 560)
    press("Find the source")
    shoot("answer", "Timeline", 720)
    page.locator('.drawing [data-case="C17"]').first.click()
    shoot("case", "What if it is wrong?", 620)
    page.keyboard.press("Escape")
    press("What if")
    page.get_by_role("combobox", name="Leave out a date").fill("C06")
    page.get_by_role("option", name="C06").click()
    shoot("what-if", "What changes", 700)


@contextlib.contextmanager
def open_app():
    command = ["headwater", "app", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as app:
        try:
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(
                    executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
                    args=[f"--disable-{name}" for name in UNWANTED],
                )
                page = browser.new_page(device_scale_factor=1.5)
                page.set_default_timeout(300_000)
                page.goto(app.stdout.readline().strip())
                yield page
        finally:
            app.terminate()


def main(named):
    pages = [Path(name).resolve() for name in named] or [ROOT / "README.md", APP, *ILLUSTRATED]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    os.environ.update(PATH=path, MPLBACKEND="agg", COLUMNS="100")
    for page in pages:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            shutil.copytree(ROOT / "examples", "examples")
            run_page(page)
            if page == APP:
                with open_app() as tab:
                    photograph_app(tab)
            for picture in Path().glob("*.png"):
                keep(picture)


if __name__ == "__main__":
    main(sys.argv[1:])
