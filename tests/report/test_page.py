import csv
import re
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = (EXAMPLES / "contacts.csv", EXAMPLES / "cases.csv")
HOSTILE = ["</script><script>alert(1)</script>", '"><img src=x onerror=alert(2)>', "$x^$ {{ 7*7 }}"]


@pytest.fixture
def report(cli, tmp_path):
    def write(*command):
        outcome = cli(*command, "--report", tmp_path / "page.html")
        assert outcome.code == 0, outcome.err
        return tmp_path / "page.html"

    return write


@pytest.fixture
def visit(browser, report):
    """Open a command's page. It must log nothing, raise nothing and fetch nothing."""
    page, trouble = browser.new_page(offline=True), []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda what: trouble.append(str(what)))
    page.on("request", lambda asked: asked.url.endswith("/page.html") or trouble.append(asked.url))

    def open_page(*command):
        page.goto(report(*command).as_uri())
        return page

    yield open_page
    page.close()
    assert trouble == []


def column(page, number):
    return page.locator(f"table.ranks tbody tr > :nth-child({number})").all_inner_texts()


def test_sorting_and_hovering(visit):
    page = visit("locate", *FILES, "-m", "robust,degree,closeness", "--prior", "degree")
    assert "most likely source is Mara" in page.locator(".answer").inner_text()
    page.locator("#network").get_by_role("button", name="Show more").click()
    for descending in (False, True):
        page.get_by_role("button", name="closeness").click()
        ranks = [int(text.strip("=")) for text in column(page, 4)]
        assert ranks == sorted(ranks, reverse=descending) and len(set(ranks)) > 10
    page.get_by_role("button", name="node", exact=True).click()
    assert column(page, 1) == sorted(FILES[1].read_text().split()[1:])
    assert page.locator("#tip").is_hidden()
    page.locator('#network .dot[data-case="Mara"]').hover()
    assert page.locator("#tip").inner_text().startswith("Mara\nrobust: rank 1\ndegree: rank")


def test_the_demo_draws_its_edits_and_fits_a_phone(visit):
    page = visit("demo")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.locator(".picture .tie.concealed").get_attribute("d").count("M") == 5
    assert page.locator(".picture .dot.planted").count() == 20
    assert page.locator(".chart").count() == 2
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize(
    "command", [["locate"], ["hide", "--source", HOSTILE[0]]], ids=lambda c: c[0]
)
def test_names_are_text(visit, tmp_path, command):
    path = tmp_path / "<b>names.csv"
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("source", "target"), HOSTILE[:2], HOSTILE[1:]])
    page = visit(*command, path, "-m", "degree")
    assert sorted(column(page, 1)) == sorted(HOSTILE)
    assert page.locator("script").count() == 1 and page.locator("img, b").count() == 0
    page.locator(".picture .dot").last.hover()
    assert page.locator("#tip").inner_text().split("\n")[0] in HOSTILE


def test_the_page_has_its_sections_in_order_and_its_command(report):
    text = report("locate", *FILES, "-m", "rumor", "--seed", 7).read_text()
    parts = [
        "By rumor, Jade ranks first",
        "a lead, not proof",
        "<h2>The network",
        "<table",
        "<h2>Would this hold",
        "Seed</dt><dd>7",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert re.search("<pre>headwater locate .* -m rumor --seed 7 --report", text)


def test_a_large_cascade_is_cut_to_the_suspects_neighbourhood(cli, report, tmp_path):
    cli("generate", "ba", "-n", 900, "-o", tmp_path / "big.csv")
    text = report("locate", tmp_path / "big.csv", "-m", "degree").read_text()
    assert "neighbourhood is drawn: 250 of 900" in text and text.count("data-tip=") == 250


def test_a_single_infected_node_has_a_page(report):
    assert "source is Mara" in report("locate", FILES[0], "Mara").read_text()


def test_a_line_lists_page_works_by_keyboard_and_fits_a_phone(visit):
    page = visit("locate", EXAMPLES / "linelist.csv", "-m", "robust,earliest")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.locator("#timeline .picture").focus()
    tips = []
    for key in ("ArrowDown", "ArrowDown", "ArrowUp"):
        page.keyboard.press(key)
        tips.append(page.locator("#tip").inner_text())
    assert tips[0] == tips[2] != tips[1] and "Recorded date" in tips[0]
    page.keyboard.press("Escape")
    assert page.locator("#tip").is_hidden()
    page.get_by_label("Find among the cases").press_sequentially("c47")
    assert page.locator("table.cases tbody th").first.inner_text() == "C47"
