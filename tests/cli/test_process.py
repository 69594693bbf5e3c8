"""Signals, terminals, pipes and full disks."""

import json
import os
import pty
import resource
import signal

import pytest


def read_until(terminal, wanted):
    seen = b""
    while not wanted(seen):
        seen += os.read(terminal, 4096)
    return seen.decode()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_best_schedule_written(crewline, hard, tmp_path, stop):
    terminal, screen = pty.openpty()
    with crewline.start("solve", hard, "--time-limit", 600, "-o", "out.json", stderr=screen) as run:
        os.close(screen)
        progress = read_until(terminal, lambda seen: b"%" in seen)
        run.send_signal(stop)
        run.send_signal(stop)
        assert run.wait(timeout=60) == 0
    os.close(terminal)
    assert "best" in progress and "bound" in progress and "gap" in progress
    assert json.loads((tmp_path / "out.json").read_text())["status"] == "feasible"
    crewline("check", hard, "out.json")


def test_progress_stays_out_of_logs(crewline, hard):
    assert crewline("solve", hard, "--time-limit", 0.3).stderr == ""


@pytest.mark.parametrize("path", ["missing/out.json", "out.xer"])
def test_an_unwritable_output_is_reported_before_the_search(crewline, hard, path):
    run = crewline("solve", hard, "--time-limit", 600, "-o", path, status=2)
    assert path in run.stderr and run.stdout == ""


def test_a_full_disk_leaves_the_earlier_file_whole(crewline, boiler, tmp_path):
    def allow_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    (tmp_path / "out.html").write_text("earlier")
    outputs = ["-o", "out.html", "-o", "out.json"]
    run = crewline("solve", boiler, *outputs, status=2, preexec_fn=allow_small_files)
    assert "out.html: cannot write" in run.stderr
    assert (tmp_path / "out.html").read_text() == "earlier"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.html", "out.json"]


def test_a_closed_pipe_is_an_error_that_loses_no_file(crewline, pair, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    run = crewline("solve", pair, "-o", "out.json", status=2, stdout=writing)
    os.close(writing)
    assert "standard output: cannot write" in run.stderr
    assert json.loads((tmp_path / "out.json").read_text())["objective"] == 7


def test_names_cannot_steer_the_terminal(crewline, pair):
    pair.write_text(pair.read_text().replace('"a"', '"a\\u001b[2J"'))
    assert "a [2J" in crewline("solve", pair).stdout
