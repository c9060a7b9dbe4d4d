"""A real `sourceloc ui` on loopback, and a real Chromium to look at it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

PATIENCE = 90  # seconds: a first run compiles the kernels
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# No request can leave the machine. Intercepting them all instead would turn off the browser's cache.
QUIET += ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@dataclass(frozen=True)
class App:
    url: str
    database: Path
    pid: int


def find_chromium():
    names = [os.environ["SOURCELOC_CHROMIUM"]] if os.environ.get("SOURCELOC_CHROMIUM") else BROWSERS
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def serving(folder):
    """The app, with its database and its log in that folder."""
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
                raise RuntimeError(f"No server started:\n{log.read_text(encoding='utf-8', errors='replace')}")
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
