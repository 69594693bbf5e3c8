"""What the app's server takes and refuses."""

import http.client
import json
import os
import signal
import time
from urllib.parse import urlsplit

import pytest


def send(address, path="", body=None, headers=None, secret=None):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=60)
    if isinstance(body, dict):
        body = json.dumps(body)
    method = "GET" if body is None else "POST"
    connection.request(method, (secret or parts.path) + path, body, headers or {})
    response = connection.getresponse()
    return response.status, response.read().decode()


def test_each_start_has_its_own_port_and_secret(app):
    first, second = urlsplit(app()), urlsplit(app())
    assert first.hostname == second.hostname == "127.0.0.1"
    assert first.port != second.port and first.path != second.path and len(first.path) > 32


def test_only_the_page_itself_is_answered(app, boiler):
    address = app(boiler)
    own = address.rsplit("/", 2)[0]
    assert send(address, "plan", headers={"Origin": own})[0] == 200
    for refused in [
        send(address, secret="/"),
        send(address, "plan", secret="/" + "0" * 32 + "/"),
        send(address, "plan", headers={"Host": f"other.example:{urlsplit(address).port}"}),
        send(address, "plan", headers={"Origin": "http://other.example"}),
        send(address, "quit", "", headers={"Origin": "null"}),
    ]:
        assert refused[0] == 403 and "oiler" not in refused[1]


def test_an_upload_must_be_plain_and_within_the_limit(app):
    address = app()
    large = {"Content-Length": str(256 * 2**20 + 1)}
    assert send(address, "plan?name=a.xer", "", large) == (
        413,
        "The upload is above the limit of 256 MiB.",
    )
    assert send(address, "plan?name=a.xer", "", {"Content-Encoding": "gzip"})[0] == 411


def test_no_path_that_a_request_names_is_touched(app, pair, tmp_path):
    address = app(pair)
    assert send(address, "../pair.json")[0] == send(address, "pair.json")[0] == 404
    assert send(address, f"plan?name={pair.name}", "")[0] == 422
    for flag in ["--resources", "--start-from", "-o", "--annotate", "--time-limit=1 -o"]:
        asked = {"plan": 1, "command": "solve", "flags": [[flag, "written.json"]]}
        assert send(address, "scenarios", asked) == (422, f"the page does not take the flag {flag}")
        assert send(address, "reading", asked)[0] == 422
    assert send(address, "scenarios", {"plan": 1, "command": "convert", "flags": []})[0] == 422
    assert send(address, "scenarios", "[")[0] == 400
    assert send(address, "scenarios") == (200, "[]")
    assert not (tmp_path / "written.json").exists()


def test_a_missing_file_is_an_error_and_a_bad_one_a_notice(app, crewline, tmp_path):
    run = crewline("app", "none.xer", "--no-browser", status=2)
    assert "none.xer: cannot be read" in run.stderr
    (tmp_path / "bad.json").write_text("{")
    assert "bad.json" in json.loads(send(app("bad.json"), "plan")[1])["notice"]


@pytest.mark.posix
def test_it_opens_a_browser_and_ends_on_ctrl_c_during_a_search(crewline, hard, tmp_path):
    opener = tmp_path / "xdg-open"
    opener.write_text('#!/bin/sh\necho "$1" >asked.tmp && mv asked.tmp asked\n')
    opener.chmod(0o755)
    path = f"{tmp_path}:{os.environ['PATH']}"
    with crewline.start("app", hard, env={**os.environ, "PATH": path}) as process:
        try:
            address = process.stdout.readline().split()[-1]
            asked = {"plan": 1, "command": "solve", "flags": [["--time-limit", "3600"]]}
            assert send(address, "scenarios", asked) == (200, "1")
            for _ in range(1000):
                if not (tmp_path / "asked").exists():
                    time.sleep(0.02)
            assert (tmp_path / "asked").read_text().strip() == address
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 0
