import csv
import re

from playwright.sync_api import expect

from storage import Database

# Each would become a picture, a link, a formula or an icon if it were read as Markdown or HTML.
NAME = "![a](picture.png) [b](other) $c$ :material/add: **d** <img src=e.png>"


def start(page, settle, epidemics):
    page.get_by_role("spinbutton", name="Epidemics").fill(str(epidemics))
    page.keyboard.press("Enter")
    settle(page)
    page.get_by_role("button", name="Run experiment").click()
    page.wait_for_url(re.compile(r"experiment=\d+"))
    return int(page.url.rpartition("=")[2])


def test_an_uploaded_network_is_searched_charted_replayed_downloaded_and_deleted(
    page, settle, clipped_labels, app, tmp_path
):
    network = tmp_path / "ring.csv"
    with network.open("w", encoding="utf-8", newline="") as file:
        ring = [(f"{NAME} {node}", f"{NAME} {(node + 1) % 20}") for node in range(20)]
        csv.writer(file).writerows([("from", "to"), *ring])
    page.goto("/experiment")
    page.get_by_role("radio", name="Upload").click()
    page.locator("input[type=file]").set_input_files(network)
    expect(page.get_by_text("What was understood")).to_be_visible()
    number = start(page, settle, 10)

    charts = page.get_by_test_id("stVegaLiteChart")
    expect(charts).to_have_count(7)
    expect(page.get_by_role("button", name="Cancel")).to_have_count(0)
    settle(page)
    expect(charts.first.locator(".mark-line.role-mark path")).to_have_count(3)
    expect(charts.first.locator(".mark-area.role-mark path")).to_have_count(3)
    expect(charts.nth(3).locator(".mark-symbol.role-mark path")).to_have_count(3)
    expect(charts.first).to_contain_text("Candidates (log scale)")
    assert clipped_labels(page) == []

    page.get_by_role("button", name="Download").first.click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Runs as CSV").click()
    with download.value.path().open(encoding="utf-8", newline="") as file:
        runs = list(csv.DictReader(file))
    assert (len(runs), {run["found"] for run in runs}) == (30, {"true"})
    page.keyboard.press("Escape")

    page.get_by_role("tab", name="Replay a run").click()
    expect(page.get_by_text(f"The true source, node {runs[0]['source']},")).to_be_visible()
    assert runs[0]["source"].startswith(NAME)
    expect(page.get_by_role("tabpanel").locator("img, a[href], .katex")).to_have_count(0)

    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Yes, delete").click()
    page.wait_for_url(lambda url: "experiment=" not in url)
    assert Database(app.database).rows("FROM runs WHERE experiment_id = ?", [number]) == []


def test_a_long_experiment_shows_partial_results_survives_a_reload_and_is_cancelled(page, settle, app):
    page.goto("/experiment")
    number = start(page, settle, 100_000)
    cancel = page.get_by_role("button", name="Cancel")
    try:
        page.reload()
        expect(page.get_by_text(re.compile(r"[1-9][\d,]* of 300,000 runs stored"))).to_be_visible()
        expect(page.get_by_test_id("stVegaLiteChart").first).to_be_visible()
    finally:
        cancel.click()
    expect(page.get_by_role("button", name="Resume")).to_be_visible()
    query = "SELECT status, runs_stored > 0 FROM experiments WHERE experiment_id = ?"
    assert Database(app.database).rows(query, [number]) == [("interrupted", True)]
