"""The app as its users meet it, in Chromium."""

import csv
import io
import shlex
from pathlib import Path

import pytest
from playwright.sync_api import expect

import headwater as hw

expect.set_options(timeout=240_000)  # a first answer may have to be compiled

# By the reported dates Bo's chain came first, and by the dates of the rash Ana's did.
VILLAGE = """id,reported,rash,infected_by
Ana,2024-05-20,2024-03-01,
Al,2024-05-25,2024-03-06,Ana
Amy,2024-05-26,2024-03-07,Ana
Ash,2024-05-31,2024-03-12,Amy
Bo,2024-04-10,2024-04-01,
Bea,2024-04-15,2024-04-06,Bo
Ben,2024-04-16,2024-04-07,Bo
,2024-04-17,2024-04-08,Bo
"""
MARKUP = [
    "<img src=x onerror=alert(1)>",
    "</script><script>alert(2)</script>",
    "{{ 7*7 }} `${alert(3)}`",
    '=HYPERLINK("x")',
]


class Tab:
    def __init__(self, page):
        self.page = page

    def upload(self, **files):
        given = [
            {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
            for name, text in files.items()
        ]
        self.page.get_by_label("Choose files").set_input_files(given)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def choose(self, menu, option):
        self.page.locator(".q-field:visible", has=self.page.get_by_text(menu, exact=True)).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def shows(self, text):
        wanted, failure = self.page.get_by_text(text), self.page.get_by_text("itself failed")
        expect(wanted.or_(failure).filter(visible=True).first).to_be_visible()
        assert failure.all_inner_texts() == []

    def download(self, button):
        with self.page.expect_download(timeout=240_000) as download:
            self.press(button)
        return Path(download.value.path()).read_text("utf-8-sig")

    @property
    def command(self):
        return shlex.split(self.page.locator(".command .line:visible").inner_text())[1:]


@pytest.fixture
def new_tab(browser, server):
    """Tabs of one browser. None may log or raise anything, or ask for anything from elsewhere."""
    context, trouble = browser.new_context(), []
    ours = tuple(f"{x}://127.0.0.1:{server.port}/" for x in ("http", "ws", "blob:http"))

    def open_tab():
        page = context.new_page()
        page.set_default_timeout(90_000)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: trouble.append(str(what)))
        for event in ("request", "websocket"):
            page.on(event, lambda asked: asked.url.startswith(ours) or trouble.append(asked.url))
        page.goto(server.address)
        page.wait_for_function("() => window.did_handshake")
        return Tab(page)

    yield open_tab
    context.close()
    assert trouble == []
    assert server.files_written() == []
    assert server.witnessed("socket.connect", "socket.sendto", "socket.getaddrinfo") == []


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_from_upload_through_a_corrected_column_to_a_download(new_tab, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("village.csv").write_text(VILLAGE)
    tab = new_tab()
    tab.upload(village=VILLAGE)
    tab.shows("7 cases, 7 with a date")
    tab.shows("Row 9")
    tab.choose("Date of onset", "reported")
    tab.shows("Undo my corrections")
    tab.press("Find the source")
    tab.shows("dated 2024-04-10 to 2024-05-31")

    tab.press("Data")
    tab.choose("Date of onset", "rash")
    expect(tab.page.locator("dl:visible")).to_contain_text("rash")
    tab.press("Answer")
    verdict = hw.locate(hw.read_observations("village.csv", date_column="rash"))
    assert verdict.top(1) == ["Ana"]
    for sentence in hw.Findings(verdict).sentences():
        tab.shows(sentence)
    tab.press("Cluster 2")
    tab.page.locator('.drawing [data-case="Bea"]').first.click()
    expect(tab.page.get_by_role("dialog")).to_contain_text("Infected by: Bo")

    tab.press("Leave out its date")
    tab.shows("Without the date of Bea")
    tab.choose("Leave out a case", "Ash")
    tab.shows("Without the case Ash")
    tab.choose("Leave out a link", "Ben and Bo")
    tab.shows("Without the link of Ben and Bo")
    tab.choose("Is the source hiding?", "Suppose that it is not")
    tab.shows("Supposing that the source does not hide")

    tab.press("Download")
    page, ranks = tab.download("Download the page"), rows(tab.download("ranks.csv"))
    assert "dated 2024-03-01 to" in page and "without the case Ash" in page
    assert len(ranks) == 6
    again = rows(cli(*tab.command, "--format", "csv").out)
    assert [(x["node"], x["score"]) for x in ranks] == [(x["node"], x["score"]) for x in again]
    tab.page.get_by_role("checkbox", name="Replace names with codes").click()
    coded = tab.download("infectors.csv")
    assert "Amy" not in tab.download("Download the page") + coded and "--codes" in tab.command
    key = {row["node"]: row["code"] for row in rows(tab.download("Download the key to the codes"))}
    assert key["Amy"] in coded

    tab.press("What if")
    tab.press("Run the strategy")
    tab.shows("Rank after")
    shown = tab.page.get_by_role("row").filter(has_text="earliest").get_by_role("cell")
    steps = rows(cli(*tab.command, "--format", "csv").out)
    ranks = [step["rank"] for step in steps if step["method"] == "earliest"]
    assert [x.strip("=") for x in shown.all_inner_texts()[1:]] == [ranks[0], ranks[-1]]
    assert ranks[0] == "1" != ranks[-1]

    tab.press("Check")
    tab.choose("How many spreads", "10: quick and rough")
    tab.press("Run the check")
    assert rows(tab.download("Download check.csv")) == rows(
        cli(*tab.command, "--format", "csv").out
    )


def test_names_that_hold_markup_stay_text(new_tab):
    first, *others = MARKUP
    text = io.StringIO()
    csv.writer(text).writerows(
        [["id", "onset", "infector", "<b>notes</b>"], [first, "2024-03-01", "", ""]]
        + [[name, "2024-03-06", first, ""] for name in others]
    )
    tab = new_tab()
    tab.upload(**{"<i>file": text.getvalue()})
    tab.shows("<i>file.csv")
    tab.choose("Outcome", "<b>notes</b>")
    tab.shows("which values of column '<b>notes</b>'")
    tab.press("Undo my corrections")
    tab.press("Find the source")
    tab.shows("Suspects")
    tab.shows(first)
    marks = tab.page.locator(".drawing [data-case]")
    expect(marks.first).to_be_attached()
    named = marks.evaluate_all("all => all.map(x => decodeURIComponent(x.dataset.case))")
    assert set(named) == set(MARKUP)
    marks.nth(named.index(others[0])).dispatch_event("click")
    expect(tab.page.get_by_role("dialog").get_by_role("heading").first).to_have_text(others[0])
    tab.press("Close")
    tips = " ".join(tab.page.locator(".drawing title").all_text_contents())
    assert all(name in tips for name in MARKUP)
    tab.choose("Look up a case", others[1])
    expect(tab.page.get_by_role("dialog").get_by_role("heading").first).to_have_text(others[1])
    tab.press("Leave out its date")
    tab.shows(f"Without the date of {others[1]}")
    tab.press("Download")
    assert others[1] in tab.command
    names = {row["node"] for row in rows(tab.download("cases.csv"))}
    assert names == {*MARKUP[:-1], "'" + MARKUP[-1]}
    assert not any(name in tab.download("Download the page") for name in MARKUP[:2])
    assert tab.page.locator("#app img, #app script, #app b, #app i:not(.q-icon)").count() == 0


def test_a_bad_file_leaves_what_was_loaded_and_tabs_are_apart(new_tab, cli, tmp_path, monkeypatch):
    tab = new_tab()
    # Past the size at which the web framework would spool an upload to disk.
    tab.upload(cases="name\nAna\nBo\n", contacts="source,target\n" + "Ana,Bo\nBo,Cy\n" * 100_000)
    tab.shows("contacts.csv and cases.csv")
    tab.shows("2 cases, 0 with a date; 1 other contact; 2 links.")

    other = new_tab()
    other.shows("Where did it start?")
    other.upload(village=VILLAGE)
    other.shows("7 cases")
    assert "contacts.csv" not in other.page.content() and "village" not in tab.page.content()

    monkeypatch.chdir(tmp_path)
    Path("bad.csv").write_text("source,target\nAna,Bo\nBo,Cy\nDi,Ed,Flo,Gus\nCy,Di\n")
    refusal = cli("info", "bad.csv")
    assert refusal.code == 2
    tab.upload(bad=Path("bad.csv").read_text())
    tab.shows(refusal.err.removeprefix("Error: ").strip())
    tab.upload(large="x" * 3_000_001)
    tab.shows("An upload may hold 3 MB")
    tab.upload(a="x", b="y", c="z")
    tab.shows("Give one file or two")
    tab.press("Back to what is loaded")
    tab.shows("contacts.csv and cases.csv")
    tab.press("Answer")
    tab.shows("Suspects")


def test_by_keyboard_on_a_phone_with_a_check_cancelled(new_tab):
    tab = new_tab()
    page = tab.page
    page.set_viewport_size({"width": 360, "height": 700})

    def reach(name, key="Tab"):
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        for _ in range(80):
            page.keyboard.press(key)
            if page.evaluate("(x = document.activeElement).ariaLabel ?? x.textContent") == name:
                return
        pytest.fail(f"the keyboard does not reach {name}")

    def enter(name, key="Tab"):
        reach(name, key)
        page.keyboard.press("Enter")

    enter("Open an example outbreak")
    tab.shows("48 cases")
    enter("Find the source", "Shift+Tab")
    tab.shows("Probable transmission tree")
    reach("Look up a case")
    page.keyboard.type("C18")
    expect(page.get_by_role("option")).to_have_count(1)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Infected by: C14")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()
    enter("Check", "Shift+Tab")
    enter("Run the check")
    tab.press("Cancel")
    expect(page.get_by_role("progressbar")).to_have_count(0)
    tab.press("Answer")
    tab.shows("Probable transmission tree")
    assert page.get_by_text("Results of the check").count() == 0
