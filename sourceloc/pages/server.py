"""Serving the pages, on loopback only."""

import os
import shutil
import socket
import sys
import tempfile
from pathlib import Path

from engine import InputError
from sourceloc.investigations.first_use import compiling_meanwhile

ADDRESS = "127.0.0.1"

# An installed copy has no .streamlit/config.toml, so these repeat it. A test holds the two together.
SETTINGS: dict[str, str | int | bool | list[str]] = {
    "server.address": ADDRESS,
    "server.allowedHosts": ["localhost", ADDRESS],
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": 1000,
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "viewer",
    "client.showErrorLinks": "false",
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # A full collection after each click holds its answer back.
    "logger.hideWelcomeMessage": True,  # With it goes Streamlit's pop-up that offers to install "skills".
    "theme.light.primaryColor": "#176BB0",
    "theme.dark.primaryColor": "#2B85D0",
}


def serve(port: int, open_browser: bool = True) -> None:
    """Run the app in this process until it is interrupted."""
    _check_port(port)
    from streamlit.web.cli import main as streamlit

    stay_offline()
    settings = {**SETTINGS, "server.port": port, "server.headless": not (open_browser and has_screen())}
    flags = [
        f"--{name}={item}"
        for name, value in settings.items()
        for item in (value if isinstance(value, list) else [value])
    ]
    print(f"Serving sourceloc at http://{ADDRESS}:{port}. Ctrl+C stops it.", flush=True)
    # Streamlit puts the script's folder on sys.path, and serves a pages/ folder beside it without the
    # navigation. Inside the installed package both would do harm, so the script runs from an empty folder.
    with tempfile.TemporaryDirectory(prefix="sourceloc-") as folder, compiling_meanwhile():
        streamlit(["run", shutil.copy(_script(), folder), *flags], standalone_mode=False)


def stay_offline() -> None:
    """Streamlit asks an outside service for this machine's address when a foreign page knocks.

    It has no setting for that, and a server on loopback has no such address to find.
    """
    from streamlit import net_util

    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


def has_screen() -> bool:
    """Whether a browser could open. Without a screen, Linux would start a text browser in the terminal."""
    return sys.platform in ("win32", "darwin") or any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    )


def _script() -> Path:
    """The wheel holds the script inside the package; a checkout has it one folder up."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "streamlit_app.py"
    return installed if installed.exists() else package.parent / "streamlit_app.py"


def _check_port(port: int) -> None:
    if not 1 <= port <= 65535:
        raise InputError(f"The port must be between 1 and 65535, not {port}.")
    try:
        socket.create_server((ADDRESS, port)).close()
    except OSError as error:
        cause = "needs special rights" if isinstance(error, PermissionError) else "is in use"
        raise InputError(
            f"Port {port} {cause}. If sourceloc is already running, open http://{ADDRESS}:{port}; "
            "otherwise choose another port with --port."
        ) from error
