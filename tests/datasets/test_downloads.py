"""Downloads, from a local server that behaves as each test tells it to."""

import gzip
import hashlib
import socket
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pooch
import pytest

from datasets import DataUnavailableError, load_network
from datasets.builtin import downloads, transfer
from datasets.builtin.downloads import RawFile

CONTENT = b"0 1\n1 2\n"
FAULTS = {
    "drops at once": "connection broke off",
    "drops midway": "connection broke off",
    "stalls at once": "silent for 0.2 s",
    "stalls midway": "silent for 0.2 s",
    "wrong bytes": "wrong checksum",
    503: "answered 503",
}


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        act = self.server.script.pop(0)
        if isinstance(act, int):
            return self.send_error(act)
        body = {"wrong bytes": b"Please log in", "too much": bytes(5000)}.get(act, gzip.compress(CONTENT))
        if "at once" not in act:
            self.send_response(200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:5] if "midway" in act else body)
        if "stalls" in act:
            self.rfile.read()  # Until the client gives up.


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.delenv("SOURCELOC_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(pooch, "os_cache", lambda project: tmp_path / "cache")
    monkeypatch.setattr(transfer, "_PAUSES", (0, 0))
    return tmp_path / "cache"


@pytest.fixture
def published():
    """A raw file, and the list of what its server is still to do, one item a request."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Publisher) as server:
        server.script = []
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        url = f"http://127.0.0.1:{server.server_port}/edges.txt.gz"
        yield RawFile(url, hashlib.sha256(CONTENT).hexdigest()), server.script
        server.shutdown()


def test_a_download_is_kept_and_a_damaged_copy_replaced(published, cache):
    raw, script = published
    script += ["serves"] * 3
    assert raw.read() == CONTENT
    (cache / raw.name).write_bytes(b"\x1f\x8bdamaged")
    assert raw.read() == raw.read() == CONTENT
    assert len(script) == 1


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_tried_three_times_and_then_named(published, cache, monkeypatch, fault):
    raw, script = published
    script += [fault] * 4 + ["serves"]
    if "stalls" in str(fault):
        monkeypatch.setattr(transfer, "_SILENT_SECONDS", 0.2)
    with pytest.raises(DataUnavailableError, match=rf"{FAULTS[fault]} \(tried 3 times"):
        raw.read()
    assert not cache.exists()
    assert (raw.read(), script) == (CONTENT, [])


@pytest.mark.parametrize(("fault", "cause"), [(404, "answered 404"), ("too much", "far more")])
def test_a_lasting_fault_is_not_tried_again(published, monkeypatch, fault, cause):
    raw, script = published
    script += [fault, "serves"]
    monkeypatch.setattr(downloads, "_MAX_BYTES", 100)
    with pytest.raises(DataUnavailableError, match=cause):
        raw.read()


def test_a_connection_that_cannot_be_made_is_explained(published):
    raw, _ = published
    with pytest.raises(DataUnavailableError, match="no secure connection"):
        replace(raw, url=raw.url.replace("http", "https")).read()
    with socket.socket() as deaf, pytest.raises(DataUnavailableError, match=r"refused|silent"):
        deaf.bind(("127.0.0.1", 0))
        replace(raw, url=f"http://127.0.0.1:{deaf.getsockname()[1]}/edges.txt").read()


def test_a_cache_that_cannot_be_written_costs_only_the_next_download(published, cache):
    raw, script = published
    script += ["serves"]
    cache.write_text("a file where the folder should be")
    assert raw.read() == CONTENT


@pytest.mark.parametrize(("name", "pack"), [("edges.txt.gz", gzip.compress), ("edges.txt", bytes)])
def test_the_data_folder_comes_first_and_is_checked(published, tmp_path, monkeypatch, name, pack):
    raw, _ = published
    monkeypatch.setenv("SOURCELOC_DATA", str(tmp_path))
    (tmp_path / name).write_bytes(pack(CONTENT))
    assert raw.read() == CONTENT
    (tmp_path / name).write_bytes(pack(CONTENT + b"2 3\n"))
    with pytest.raises(DataUnavailableError, match="checksum differs"):
        raw.read()


def test_without_a_connection_it_says_which_file_to_put_where(cache, monkeypatch):
    def offline(*_):
        raise socket.gaierror

    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(socket, "getaddrinfo", offline)
    with pytest.raises(DataUnavailableError, match="may be offline") as refusal:
        load_network("facebook")
    for part in ("https://snap.stanford.edu/data/facebook_combined.txt.gz", str(cache), "SOURCELOC_DATA"):
        assert part in str(refusal.value)
