import re
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

from programs import find_chromium
from support import COMMAND, Z46R

pytestmark = pytest.mark.needs("chromium")


@pytest.fixture(scope="module")
def site(shipped_db):
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0", "--db", shipped_db], stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            (address,) = re.findall(r"http://127\.0\.0\.1:\d+", server.stderr.readline())
            yield address
        finally:
            server.terminate()


@pytest.fixture
def page(site):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        page, requested = browser.new_page(base_url=site), []
        page.on("request", lambda request: requested.append(request.url))
        yield page
        browser.close()
    assert [url for url in requested if not url.startswith(site)] == []


def tab_to(page, selector):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"the keyboard never reaches {selector}")


def test_a_search_by_keyboard_alone(page):
    page.goto("/")
    tab_to(page, "#m32")
    page.keyboard.type("1keV..1")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("needs a unit")
    expect(page.get_by_label("Gravitino mass")).to_have_value("1keV..1")
    tab_to(page, "#m32")
    page.keyboard.press("End")
    page.keyboard.type("MeV")
    page.keyboard.press("Enter")
    expect(page.get_by_text("zncat search --m32 1keV..1MeV")).to_be_visible()
    assert "m32=1keV..1MeV" in page.url
    tab_to(page, "tbody a")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Anomalies")).to_be_visible()


def test_sorting_paging_the_plot_and_a_download(page):
    page.goto("/?model=su5-10&bounds=papers&limit=4")
    for direction in ("ascending", "descending"):
        page.get_by_role("link", name="m32", exact=True).click()
        expect(page.locator(f"th[aria-sort={direction}]")).to_have_text("m32")
    expect(page.locator("tbody tr").first).to_contain_text("3.21 MeV")
    page.get_by_role("link", name="Next").click()
    expect(page.get_by_text("Rows 5 to 8")).to_be_visible()
    page.get_by_role("img").scroll_into_view_if_needed()
    expect(page.get_by_role("img")).to_have_js_property("naturalWidth", 1350, timeout=60_000)
    with page.expect_download() as download:
        page.get_by_role("link", name=".csv").click()
    assert len(download.value.path().read_text().splitlines()) == 11


def test_pages_fit_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    for path in ("/?m32=1keV..1MeV", f"/solutions/{Z46R}", "/models/su5", "/bounds/papers", "/docs"):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
