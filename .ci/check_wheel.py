"""Install sourceloc into a clean environment outside the checkout, and use it there as a newcomer would.

python .ci/check_wheel.py          from a wheel built here
python .ci/check_wheel.py --git    from the checkout's last commit, by its git URL
"""

import json
import os
import socket
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent
UV = ROOT / ".tools" / "bin" / "uv"
PACKAGES = ("engine", "datasets", "storage", "sourceloc")
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("SOURCELOC_")}


def run(*command: object, folder: Path = ROOT) -> str:
    return subprocess.check_output([str(word) for word in command], cwd=folder, env=ENVIRONMENT, text=True)


def require(holds: object, problem: str) -> None:
    if not holds:
        sys.exit(f"The installed package is broken: {problem}")


def build_wheel(folder: Path) -> Path:
    run(UV, "build", "--quiet", "--wheel", "--out-dir", folder)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        missing = set(run("git", "ls-files", *PACKAGES).splitlines()) - set(archive.namelist())
    require(not missing, f"the wheel lacks {sorted(missing)}")
    return wheel


def check_commands(sourceloc: Path, folder: Path) -> None:
    from sourceloc.code_version import CODE_VERSION

    summary = json.loads(run(sourceloc, "run", "isp", "--runs", 5, "--json", folder=folder))
    require(summary["arms"][0]["found"] == 5, "`run isp` did not find every source")
    # Or a cluster could not mix installed workers with a checkout.
    require(summary["version"] == CODE_VERSION, "its code differs from the checkout's")
    run(sourceloc, "example", "example", folder=folder)
    files = "example/network.csv", "example/cases.csv"
    answer = json.loads(run(sourceloc, "locate", *files, "--noise", 0.3, "--json", folder=folder))
    require(answer["candidates"] and answer["next"], "`locate` gave no answer on the example")
    require(
        json.loads(run(sourceloc, "sql", "hardest-sources", "--format", "json", folder=folder)), "no rows"
    )


def check_pages(sourceloc: Path, folder: Path) -> None:
    from playwright.sync_api import expect, sync_playwright

    from tests.browser.conftest import QUIET, find_chromium

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url, command = f"http://127.0.0.1:{port}", [sourceloc, "ui", "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT) as server, sync_playwright() as playwright:
        try:
            wait_for(url)
            page = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET).new_page()
            page.goto(url)
            expect(page.get_by_test_id("stVegaLiteChart").first).to_be_visible(timeout=60_000)
            page.goto(f"{url}/studies")
            expect(page.get_by_text("Shipped with the program").first).to_be_visible(timeout=60_000)
            expect(page.get_by_test_id("stException")).to_have_count(0)
        finally:
            server.terminate()


def wait_for(url: str) -> None:
    for _ in range(300):
        try:
            return build_opener(ProxyHandler({})).open(url, timeout=5).close()
        except OSError:
            time.sleep(0.2)
    require(False, "`ui` did not start")


def main() -> None:
    sys.path.insert(0, str(ROOT))
    with TemporaryDirectory() as name:
        folder = Path(name)
        package = f"git+{ROOT.as_uri()}" if "--git" in sys.argv else build_wheel(folder)
        # The lock file fixes the versions, but only the package's own metadata says what gets installed.
        versions = folder / "versions.txt"
        run(UV, "export", "--frozen", "--no-hashes", "--no-emit-project", "--output-file", versions)
        run(UV, "venv", "--quiet", "--python", sys.executable, "env", folder=folder)
        run(
            UV,
            "pip",
            "install",
            "--quiet",
            "--python",
            "env",
            "--constraints",
            versions,
            package,
            folder=folder,
        )
        sourceloc = folder / "env" / "bin" / "sourceloc"
        check_commands(sourceloc, folder)
        check_pages(sourceloc, folder)
    print("The installed package works.")


if __name__ == "__main__":
    main()
