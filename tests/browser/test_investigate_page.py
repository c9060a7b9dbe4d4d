import csv

from playwright.sync_api import expect

from sourceloc.investigations import example


def test_two_files_give_a_suggestion_and_its_result_outlasts_a_reload(page, settle, tmp_path):
    example.write_files(tmp_path)
    with (tmp_path / "truth.csv").open(encoding="utf-8") as file:
        truth = dict(csv.reader(file))

    page.goto("/investigate?new=")
    for label, name, understood in [
        ("Network file", "network.csv", "Read 48 nodes and 88 edges"),
        ("Results file", "cases.csv", "Read 2 infected and 4 healthy nodes"),
    ]:
        uploader = page.get_by_test_id("stFileUploader").filter(has_text=label)
        uploader.locator("input[type=file]").set_input_files(tmp_path / name)
        expect(page.get_by_text(understood)).to_be_visible()
    for field, text in (
        ("Name", "Villages"),
        ("Those limits: give or take (%)", str(round(100 * example.NOISE))),
    ):
        page.get_by_label(field, exact=True).fill(text)
        page.keyboard.press("Enter")
        settle(page)
    page.get_by_role("button", name="Begin").click()

    suggestion = page.get_by_role("heading", name="Test next")
    expect(suggestion).to_be_visible()
    expect(page.get_by_text("8 of 48 nodes could be the source")).to_be_visible()
    settle(page)
    node = suggestion.inner_text().strip().removeprefix("Test next: ").removesuffix(".")
    expect(page.get_by_role("textbox", name="Node", exact=True)).to_have_value(node)
    page.get_by_role("textbox", name="When").fill(truth[node])
    page.get_by_role("button", name="Enter result").click()
    entry = page.get_by_text(f"Entry 2: {node} was infected on {truth[node]}").first
    expect(entry).to_be_visible()

    page.reload()
    expect(entry).to_be_visible()
    expect(page.get_by_text("8 of 48 nodes")).to_have_count(0)
    expect(page.get_by_test_id("stVegaLiteChart")).to_have_count(2)
    settle(page)
    page.get_by_role("button", name="Export").click()
    for button in ("Ranking as CSV", "Report as HTML"):
        with page.expect_download() as download:
            page.get_by_role("button", name=button).click()
        assert f"infected on {truth[node]}" in download.value.path().read_text(encoding="utf-8")

    page.keyboard.press("Escape")
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Yes, delete").click()
    expect(page.get_by_role("button", name="Open the simulated example")).to_be_visible()
