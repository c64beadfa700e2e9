"""The workbench in headless Chromium, as a reviewer would use it. The records are made up."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from helpers import article, mesh, pubmed
from serving import served

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
pytestmark = pytest.mark.skipif(not BROWSER, reason="BROWSER TESTS NOT RUN: install Chromium")

MARKUP = '<img src=x onerror="document.title=1">'
THESAURUS = mesh(("D1", "Asthma", ["C1"], []), ("D2", "Status Asthmaticus", ["C1.1"], []))
RECORDS = pubmed(
    article(1, "Inhaled steroids " + MARKUP.replace("<", "&lt;"), [("D1", "Asthma", [])]),
    article(2, "Steroids in severe attacks", [("D2", "Status Asthmaticus", [])]),
    article(3, "Asthma at school", [("D1", "Asthma", [])]),
    article(4, "Steroids in sport"),
)


@pytest.fixture
def page(library):
    with served(library.path) as address, sync_playwright() as playwright:
        flags = ["--disable-background-networking"]
        browser = playwright.chromium.launch(executable_path=BROWSER, args=flags)
        page, troubles = browser.new_page(base_url=address), []
        expect.set_options(timeout=30_000)
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("request", lambda r: r.url.startswith(address) or troubles.append(r.url))
        yield page
        assert troubles == []


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def test_from_an_empty_library_to_a_rating(page, write, library):
    page.goto("/")
    page.set_input_files("#files", write("bad.csv", "id,title,year\n1,Fine,1970\n2,Odd,soon\n"))
    press(page, "Load")
    expect(page.get_by_role("alert")).to_contain_text("bad.csv, line 3")
    page.goto("/")
    page.set_input_files("#files", [write("desc.xml", THESAURUS), write("records.xml", RECORDS)])
    press(page, "Load")
    press(page, "Start searching", "link")

    page.locator("#q").press_sequentially("exp asth")
    expect(page.get_by_role("option", name="Asthma", exact=True)).to_be_visible()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#q")).to_have_value("exp Asthma/")
    page.fill("#q", "1 Asthma/\n2 (steroid$.ti.\n3 1 and 2")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("alert")).to_contain_text("Line 2")
    assert page.locator("#q").evaluate("box => box.value[box.selectionStart]") == "("
    page.fill("#q", "1 Asthma/\n2 steroid$.ti.\n3 1 and 2")
    press(page, "Search")
    expect(page.locator(".lines tbody td:last-child")).to_have_text(["2", "3", "1"])
    expect(page.locator(".papers h3")).to_have_text(f"Inhaled steroids {MARKUP}")
    expect(page.locator(".papers mark")).to_have_text(["steroids", "Asthma"])

    press(page, "Why?", "link")
    expect(page.locator(".tree")).to_contain_text("heading: Asthma")
    page.locator(".tree summary").first.click()
    expect(page.get_by_text("heading: Asthma")).to_be_hidden()
    assert not page.locator("img").count()
    page.go_back()
    page.get_by_label("Why not this paper?").fill("steroids in severe attacks")
    press(page, "Explain")
    expect(page.locator(".tree")).to_contain_text("2 is missed. It is lost by line 1.")
    press(page, "Apply", "link")
    expect(page.locator("#q")).to_have_value("1 exp Asthma/\n2 steroid$.ti.\n3 1 and 2")
    expect(page.locator(".papers li")).to_have_count(2)

    page.get_by_label("Recipient").fill("clinic")
    press(page, "Save")
    expect(page.locator("#preview h2")).to_contain_text("2 hits")
    page.fill("#text", page.input_value("#text").replace("1 and 2", "1 or 2"))
    expect(page.locator("#preview h2")).to_contain_text("4 hits")
    assert len(library.alerts.search("clinic")) == 2
    press(page, "Save")
    press(page, "Send what is new")
    expect(page.get_by_role("status")).to_have_text("4 new notices.")
    page.get_by_role("link", name="clinic").last.click()
    press(page, "Of interest")
    expect(page.get_by_role("button", pressed=True)).to_have_text("Of interest")
    press(page, "Alerts", "link")
    expect(page.locator(".chart")).to_contain_text("1 rated")
