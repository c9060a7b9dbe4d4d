"""A real `sourceloc ui` on loopback, and a real Chromium to look at it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pytest

PATIENCE = 90  # seconds: a first run compiles the kernels
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@dataclass(frozen=True)
class App:
    url: str
    database: Path
    pid: int


def find_chromium():
    names = [os.environ["SOURCELOC_CHROMIUM"]] if os.environ.get("SOURCELOC_CHROMIUM") else BROWSERS
    return next(filter(None, map(shutil.which, names)), None)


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
    folder = tmp_path_factory.mktemp("app")
    database, log = folder / "app.duckdb", folder / "server.log"
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "sourceloc", "ui", "--no-browser", "--port", str(port), "--db", database]
    with log.open("wb") as output:
        server = subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.STDOUT)
    try:
        deadline = time.monotonic() + PATIENCE
        while not listening(port):
            if server.poll() is not None or time.monotonic() > deadline:
                pytest.fail(f"the server did not start:\n{log.read_text(encoding='utf-8', errors='replace')}")
            time.sleep(0.1)
        yield App(f"http://127.0.0.1:{port}", database, server.pid)
    finally:
        server.terminate()
        try:
            server.wait(10)
        except subprocess.TimeoutExpired:
            server.kill()


def listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def page(browser, app):
    """A fresh tab. The test fails if it ends on a traceback, or asked for anything but the app."""
    context = browser.new_context(base_url=app.url, viewport={"width": 1366, "height": 900})
    context.set_default_timeout(PATIENCE * 1000)
    outside = []

    def is_outside(url):
        parts = urlsplit(url)
        return parts.scheme not in ("data", "blob") and parts.netloc != urlsplit(app.url).netloc

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    context.route(is_outside, refuse)
    tab = context.new_page()
    tab.on("websocket", lambda opened: outside.extend(filter(is_outside, [opened.url])))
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
