"""From the upload to the report, on an outbreak with a map and on one without."""

import csv
import json
import re

from playwright.sync_api import expect

from sourceloc.investigations import example

TAG = "<img src=x>"


def look(page, theme, width):
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size({"width": width, "height": 1000})


def upload(page, label, path, understood):
    uploader = page.get_by_test_id("stFileUploader").filter(has_text=label)
    uploader.locator("input[type=file]").set_input_files(path)
    expect(page.get_by_text(understood)).to_be_visible()


def fill(page, settle, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def check_looks(page, theme):
    """The picture fits the window, its labels suit the theme, and no flag is named."""
    box = page.locator(".picture").bounding_box()
    assert box["width"] > 400 and box["x"] + box["width"] <= page.viewport_size["width"]
    ink = page.locator(".picture text").first.evaluate("label => getComputedStyle(label).fill")
    assert (int(re.findall(r"\d+", ink)[0]) > 128) == (theme == "dark")
    assert not re.search(r"--[a-z]", page.get_by_test_id("stMain").inner_text())


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.path().read_text(encoding="utf-8")


def open_report(page):
    """In a tab of its own, whose requests are watched as the page's are."""
    report = page.context.new_page()
    report.set_content(download(page, "Report as HTML"))
    # As long an answer as several sources and a misfit would give.
    report.locator(".lead").evaluate("lead => lead.append(' And so on.'.repeat(90))")
    assert len(re.findall(rb"/Type /Page\b", report.pdf(format="Letter"))) == 2
    return report


def centre_of(page, name):
    page.locator(".picture").scroll_into_view_if_needed()
    box = page.locator(f"[data-name='{name}'] > path").first.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_two_files_give_a_suggestion_and_its_result_outlasts_a_reload(page, settle, tmp_path):
    example.write_files(tmp_path)
    with (tmp_path / "truth.csv").open(encoding="utf-8") as file:
        truth = dict(csv.reader(file))

    look(page, "dark", 1280)
    page.goto("/investigate?new=")
    expect(page.get_by_text("1GB per file").first).to_be_visible()
    upload(page, "Network file", tmp_path / "network.csv", "Read 48 nodes and 88 edges")
    upload(page, "Results file", tmp_path / "cases.csv", "Read 2 infected and 4 healthy nodes")
    fill(page, settle, "Name", "Villages")
    fill(page, settle, "Those limits: give or take (%)", str(round(100 * example.NOISE)))
    page.get_by_role("button", name="Begin").click()

    suggestion = page.get_by_role("heading", name="Test next")
    expect(suggestion).to_be_visible()
    expect(page.get_by_text("8 of 48 nodes could be the source")).to_be_visible()
    settle(page)
    expect(page.get_by_text("The most probable source").first).to_be_in_viewport(ratio=1)
    check_looks(page, "dark")
    node = suggestion.inner_text().strip().removeprefix("Test next: ").removesuffix(".")
    expect(page.get_by_role("textbox", name="Node", exact=True)).to_have_value(node)
    page.get_by_role("textbox", name="When").fill(truth[node])
    page.get_by_role("button", name="Enter result").click()
    entry = page.get_by_text(f"Entry 2: {node} was infected on {truth[node]}").first
    expect(entry).to_be_visible()
    expect(page.locator(".picture .case")).to_have_count(3)

    look(page, "light", 800)
    page.reload()
    expect(entry).to_be_visible()
    expect(page.get_by_text("8 of 48 nodes")).to_have_count(0)
    expect(page.get_by_test_id("stVegaLiteChart")).to_have_count(1)
    settle(page)
    check_looks(page, "light")
    page.get_by_role("button", name="Export").click()
    assert f"infected on {truth[node]}" in download(page, "Ranking as CSV")
    expect(page.get_by_role("button", name="GeoJSON")).to_have_count(0)
    expect(open_report(page).get_by_text(f"Entry 2: {node} was infected").first).to_be_visible()

    page.keyboard.press("Escape")
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Yes, delete").click()
    expect(page.get_by_role("button", name="Open the simulated example")).to_be_visible()


def test_a_map_answers_the_pointer_and_shows_names_as_text(page, settle, tmp_path):
    files = {
        "roads.csv": f"from,to,days\nwest,{TAG},5\n{TAG},east,5\neast,coast,5\n",
        "places.csv": f"node,lat,lon\nwest,48,2\n{TAG},49,6\neast,50,10\ncoast,54,12\n",
        "cases.csv": "node,date\nwest,2024-05-10\neast,2024-05-10\ncoast,2024-05-15\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    look(page, "light", 1280)
    page.goto("/investigate?new=")
    upload(page, "Network file", tmp_path / "roads.csv", "Read 4 nodes and 3 edges")
    page.get_by_text("Coordinates (optional)").click()
    upload(page, "Table of places", tmp_path / "places.csv", re.compile("from places.csv"))
    upload(page, "Results file", tmp_path / "cases.csv", "Read 3 infected")
    settle(page)
    page.get_by_role("button", name="Begin").click()
    expect(page.get_by_text(f"The source is {TAG}")).to_be_visible()
    expect(page.get_by_text("Outlines: Natural Earth")).to_be_visible()
    settle(page)
    check_looks(page, "light")
    expect(page.locator(".picture text")).to_have_text([TAG])

    node = page.get_by_role("textbox", name="Node", exact=True)
    page.mouse.move(*centre_of(page, TAG))
    expect(page.locator(".tip")).to_have_text(f"{TAG} No result Probability of being the source: 100%")
    page.mouse.click(*centre_of(page, "west"))
    expect(page.get_by_text("Entered: infected on 2024-05-10.")).to_be_visible()
    expect(node).to_have_value("west")

    def gap():
        return centre_of(page, "east")[0] - centre_of(page, "west")[0]

    whole = gap()
    page.get_by_role("button", name="Zoom in").click()
    assert round(gap() / whole, 1) == 2
    x, y = centre_of(page, "east")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 40, y, steps=2)
    page.mouse.up()
    assert round(x - centre_of(page, "east")[0]) == 40
    page.get_by_label("Find a node").fill("COAST")
    page.keyboard.press("Enter")
    expect(node).to_have_value("coast")
    box = page.locator(".picture").bounding_box()
    assert abs(centre_of(page, "coast")[0] - box["x"] - box["width"] / 2) < 2

    slider, later = page.get_by_label("Time shown"), page.locator(".picture .later")
    slider.fill(str(int(slider.get_attribute("max")) - 1))
    expect(later).to_have_count(1)
    expect(page.get_by_text("Before 2024-05-15")).to_be_visible()
    page.get_by_role("button", name="Play").click()
    expect(later).to_have_count(0)

    look(page, "dark", 800)
    settle(page)
    check_looks(page, "dark")
    page.get_by_role("button", name="Export").click()
    leader = json.loads(download(page, "Ranking as GeoJSON"))["features"][0]
    assert (leader["properties"]["node"], leader["geometry"]["coordinates"]) == (TAG, [6, 49])
    report = open_report(page)
    expect(report.get_by_text(f"The source is {TAG}")).to_be_visible()
    expect(report.locator(".picture text")).to_have_text([TAG])
    assert page.locator("img[src=x]").count() == report.locator("img[src=x]").count() == 0

    page.keyboard.press("Escape")
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Yes, delete").click()
    expect(page.get_by_role("button", name="Open the simulated example")).to_be_visible()
