"""Ctrl-C, and the line of progress."""

import io
import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from compare.cli import console
from tests.cases import ROOT, written

# The command, which says when it reaches a function, and stays there. The first KeyboardInterrupt
# is dropped, as a finaliser would drop it.
STALLING = """
import contextlib, importlib, os, sys, time
from compare.cli import main

def stall(*_, **__):
    with contextlib.suppress(KeyboardInterrupt):
        os.write(1, b"stalled\\n")
        time.sleep(600)
    time.sleep(600)

module, name = sys.argv.pop(1).split(":")
setattr(importlib.import_module(module), name, stall)
main()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.parametrize(
    "place, options",
    [
        ("compare.cli.run:run", []),
        ("compare.report.figures.section:_geometry", []),
        ("compare.report.run.vtu:write_grid", ["--no-plots"]),
    ],
    ids=["solving", "drawing", "writing"],
)
def test_ctrl_c_leaves_no_process_and_the_earlier_results(tmp_path, place, options):
    (out := tmp_path / "out").mkdir()
    written(out, "earlier", "results.json")
    with subprocess.Popen(
        [sys.executable, "-c", STALLING, place, "run", written(tmp_path), "--out", out, *options],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        try:
            assert running.stdout.readline() == "stalled\n"
            os.killpg(running.pid, signal.SIGINT)  # as a terminal does
            _, said = running.communicate(timeout=120)
            with pytest.raises(ProcessLookupError):
                os.killpg(running.pid, 0)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(running.pid, signal.SIGKILL)
    assert running.returncode == 130 and said.endswith("interrupted\n") and "Traceback" not in said
    assert {path.name: path.read_text() for path in out.iterdir()} == {"results.json": "earlier"}


class Terminal(io.StringIO):
    def isatty(self):
        return True


def shown(monkeypatch, stream, messages):
    """The lines that a ``stream`` gets of ``messages``, which come 32 times a second."""
    now = [0.0]
    monkeypatch.setattr(console, "monotonic", lambda: now[0])
    monkeypatch.setattr(sys, "stderr", stream)
    progress = console._Progress()
    for message in messages:
        now[0] += 1 / 32
        progress(message)
    return [line.strip() for line in stream.getvalue().splitlines() if line]


def test_progress_is_throttled_but_a_terminal_misses_no_stage(monkeypatch):
    messages = [*(f"shell: factorising, {part} %" for part in range(100)), "writing files"]
    on_terminal = shown(monkeypatch, Terminal(), messages)
    assert on_terminal == [*messages[:100:4], "writing files"]
    assert shown(monkeypatch, io.StringIO(), messages) == ["... shell: factorising, 64 %"]


def test_a_long_line_of_progress_keeps_its_end(monkeypatch):
    (line,) = shown(monkeypatch, Terminal(), [f"{'name' * 40}\x1b\n: 40 %"])
    assert len(line) < 80 and line.startswith("name") and line.endswith("? : 40 %")
