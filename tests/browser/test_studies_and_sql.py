import csv
import re

from playwright.sync_api import expect


def test_a_study_shows_partial_results_survives_a_reload_and_its_query_opens(page, settle):
    page.goto("/studies?study=static-sensors&sample=quick")
    expect(page.get_by_text("no results on the quick sample yet")).to_be_visible()
    expect(page.get_by_text("Shipped with the program")).to_be_visible()
    expect(page.get_by_role("img", name="Cost against time")).to_be_visible()
    page.get_by_role("button", name="Run this study").click()
    cancel = page.get_by_role("button", name="Cancel")
    try:
        expect(cancel).to_be_visible()
        page.reload()
        expect(page.get_by_test_id("stVegaLiteChart").first).to_be_visible()
        expect(page.get_by_text("Partial results")).to_be_visible()
    finally:
        cancel.click()
    expect(page.get_by_role("button", name="Carry on")).to_be_enabled()
    settle(page)

    page.get_by_text("SQL behind this chart").first.click()
    page.get_by_role("button", name="Open on the SQL page").first.click()
    expect(page.get_by_role("textbox", name="Query")).to_have_value(re.compile("study = 'static-sensors'"))
    expect(page.get_by_text("35 rows")).to_be_visible()
    page.get_by_role("tab", name="Chart").click()
    expect(page.get_by_test_id("stVegaLiteChart")).to_be_visible()


def test_the_sql_page_refuses_a_write_flags_a_cut_and_downloads(page, settle):
    def run(query):
        settle(page)
        page.get_by_role("textbox", name="Query").fill(query)
        page.get_by_role("button", name="Run").click()

    page.goto("/sql")
    expect(page.get_by_text("One row per epidemic and arm").first).to_be_visible()
    run("DELETE FROM runs")
    expect(page.get_by_text("cannot change the database")).to_be_visible()
    run("SELECT '![x](y)' AS name, range AS n FROM range(20000)")
    expect(page.get_by_text("only the first 10,000 rows")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    with download.value.path().open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))
    assert (len(rows), rows[1]) == (10_001, ["![x](y)", "0"])
