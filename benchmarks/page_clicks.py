"""How soon the Investigate page answers a click on the example, once it is warm.

    python -m benchmarks.page_clicks [--rounds N]

The browser's own clock runs from the click until the answer is painted, and until the page has stopped
running. The server's processor time includes what it does after that. A first round is not counted.
With an empty folder as `NUMBA_CACHE_DIR`, the first answer is that of a fresh install.
"""

import argparse
import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import psutil
from playwright.sync_api import Page, sync_playwright

from tests.browser.serving import PATIENCE, QUIET, find_chromium, serving

_PAUSE = 1000  # milliseconds for the server and the browser to fall idle
_STOPWATCH = """text => {
    const frame = () => new Promise(requestAnimationFrame);
    const app = document.querySelector("[data-testid=stApp]");
    const shown = () => app.textContent.includes(text);
    if (shown()) throw Error(`${text} is on the page before the click`);
    window.timed = new Promise(done => addEventListener("pointerup", async ({timeStamp}) => {
        const when = async isDue => {
            while (!isDue()) await frame();
            await frame();
            return (performance.now() - timeStamp) / 1000;
        };
        done([await when(shown), await when(() => app.dataset.testScriptState === "notRunning")]);
    }, {once: true, capture: true}));
}"""


def clicks(page: Page) -> Iterator[tuple[str, Callable[[], None], str]]:
    """A round, which ends as it began: what is done, the click, and a text that shows the answer."""

    def press(name: str, role: str = "button") -> Callable[[], None]:
        return page.get_by_role(role, name=name).first.click  # type: ignore[arg-type]

    def click_node() -> None:
        box = page.locator("[data-name=Tansydale] > path").bounding_box()
        assert box is not None
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    page.get_by_role("textbox", name="Node", exact=True).fill("Cloverbrook")
    page.get_by_role("textbox", name="When").fill("2024-03-12")
    yield "Enter a result", press("Enter result"), "Entry 2: "
    yield "Undo it", press("Undo entry 2"), "8 of 48 nodes could be"
    yield "Click a node", click_node, "Tansydale is ruled out"
    yield "Open *How it holds up*", press("How it holds up", "tab"), "first place under"
    press("Ranking", "tab")()
    page.wait_for_timeout(_PAUSE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rounds", type=int, default=7)
    rounds, times = parser.parse_args().rounds, defaultdict(list)
    with TemporaryDirectory() as folder, serving(Path(folder)) as app, sync_playwright() as playwright:
        server = psutil.Process(app.pid)
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 1400})
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(f"{app.url}/investigate")
        page.get_by_role("button", name="Open the simulated example").click()
        began = perf_counter()
        page.get_by_text("The most probable source").first.wait_for()
        print(f"The first answer took {perf_counter() - began:.1f} s.")
        page.get_by_test_id("stVegaLiteChart").first.wait_for()
        for _ in range(rounds + 1):
            for name, click, text in clicks(page):
                page.evaluate(_STOPWATCH, text)
                before = sum(server.cpu_times()[:2])
                click()
                seconds = page.evaluate("timed")
                page.wait_for_timeout(_PAUSE)
                times[name].append([*seconds, sum(server.cpu_times()[:2]) - before])
        browser.close()
    load = psutil.getloadavg()[0]
    print(f"Median (slowest) of {rounds}, on {os.cpu_count()} cores at a load of {load:.1f}.\n")
    print("| Click | Answer painted | Page at rest | Server's processor |\n|---|---|---|---|")
    for name, (_, *warm) in times.items():
        cells = (f"{median(each):.2f} s ({max(each):.2f})" for each in zip(*warm, strict=True))
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
