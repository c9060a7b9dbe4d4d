import os
from urllib.parse import urlsplit

import pytest

from tests.browser.serving import PATIENCE, QUIET, find_chromium, serving


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    executable = find_chromium()
    if executable is None:
        reason = "no Chromium: put one on PATH, or set SOURCELOC_CHROMIUM"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def app(browser, tmp_path_factory):
    """One server and one database for all browser tests. It starts only where there is a browser."""
    with serving(tmp_path_factory.mktemp("app")) as running:
        yield running


@pytest.fixture
def page(browser, app):
    """A fresh tab. The test fails if it ends on a traceback, or asked for anything but the app."""
    context = browser.new_context(base_url=app.url, viewport={"width": 1366, "height": 900})
    context.set_default_timeout(PATIENCE * 1000)
    outside = []

    def is_outside(url):
        parts = urlsplit(url)
        return parts.scheme not in ("data", "blob") and parts.netloc != urlsplit(app.url).netloc

    def note(request):
        outside.extend(filter(is_outside, [request.url]))

    context.on("request", note)
    tab = context.new_page()
    tab.on("websocket", note)
    yield tab
    tracebacks = tab.get_by_test_id("stException").all_inner_texts()
    context.close()
    assert tracebacks == []
    assert outside == []


@pytest.fixture
def clipped_labels():
    """A function that gives the texts of a page's charts that are cut short or reach beyond their chart."""
    script = """texts => texts.filter(text => {
        const box = text.getBoundingClientRect(), chart = text.closest("svg").getBoundingClientRect();
        const beyond = Math.max(
            chart.left - box.left, box.right - chart.right, chart.top - box.top, box.bottom - chart.bottom
        );
        return box.width && (beyond > 1 || text.textContent.includes("…"));
    }).map(text => text.textContent)"""
    return lambda tab: tab.locator("[data-testid=stVegaLiteChart] svg.marks text").evaluate_all(script)


@pytest.fixture
def settle():
    """A function that waits until a page's script has stopped running."""

    def wait(tab):
        tab.wait_for_timeout(300)  # a click takes a moment to start the script
        tab.locator("[data-testid=stApp][data-test-script-state=notRunning]").wait_for()

    return wait
