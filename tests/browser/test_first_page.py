import psutil
from playwright.sync_api import expect

from sourceloc.pages.home import demonstration


def test_the_search_is_drawn_step_by_step_and_fits_a_phone(page):
    first, second, *_ = demonstration.recorded().frames
    page.set_viewport_size({"width": 390, "height": 1200})
    page.goto("/")
    drawing = page.get_by_test_id("stVegaLiteChart").first
    candidates = drawing.locator(".role-mark path[aria-label*='Could be the source']")
    expect(candidates).to_have_count(len(first.candidates))
    for label in ("Could be the source", "Not yet infected", "Dynamic sensor", "True source"):
        expect(drawing.get_by_text(label)).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Next step").click()
    expect(candidates).to_have_count(len(second.candidates))


def test_the_server_listens_on_loopback_only(app):
    sockets = psutil.Process(app.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    assert {each.raddr.ip for each in sockets if each.raddr} <= {"127.0.0.1"}
