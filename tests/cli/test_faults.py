"""The command when things go wrong around it: no room, signals, closed streams and Windows."""

import contextlib
import errno
import glob
import io
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import COMMAND

import oddsratio
from oddsratio.cli import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="These faults are Linux's.")

TABLE = ["60", "40", "30", "70"]
SHEET = "name,a,b,c,d\nx,60,40,30,70\ny,7,27,1,33\n"


def finished(*words, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120} | options
    return subprocess.run([*COMMAND, *map(str, words)], **options)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def on_a_terminal(*words, meanwhile=lambda process, shown: None):
    """The exit status, and all that was shown."""
    import pty

    ours, theirs = pty.openpty()
    streams = {"stdin": subprocess.PIPE, "stdout": theirs, "stderr": theirs}
    env, shown = os.environ | {"TERM": "xterm"}, b""
    with subprocess.Popen([*COMMAND, *map(str, words)], env=env, **streams) as process:
        os.close(theirs)
        try:
            while chunk := os.read(ours, 4096):
                shown += chunk
                meanwhile(process, shown)
        except OSError:
            pass  # Linux ends a terminal's output with an error.
    os.close(ours)
    return process.returncode, shown


@pytest.mark.parametrize(
    "name", ["a.txt", "a.json", "a.csv", "a.xlsx", "a.parquet", "a.docx", "a.svg", "a.png", "a.pdf"]
)
def test_a_full_disk(run, tmp_path, name):
    (path := tmp_path / name).symlink_to("/dev/full")
    done = run(*TABLE, "--plot" if path.suffix in (".svg", ".png", ".pdf") else "-o", path)
    assert (done.status, done.out) == (2, "")
    assert done.err == f"Error: Cannot write {path}: No space left on device.\n"


@pytest.mark.parametrize("name", ["old.xlsx", "old.parquet"])
def test_running_out_of_room_keeps_the_old_file(saved, tmp_path, name):
    import resource

    old = saved("as it was", name)
    done = finished(
        *TABLE,
        *("-o", old),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert done.returncode == 2
    assert done.stderr.decode() == f"Error: Cannot write {old}: File too large.\n"
    assert [path.read_text() for path in tmp_path.iterdir()] == ["as it was"]


@pytest.mark.parametrize("words", [TABLE, [*TABLE, "--format", "json"], ["--help"], ["--version"]])
def test_standard_output_on_a_full_disk(words):
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        done = finished(*words, stdout=full)
    assert done.returncode == 2
    assert done.stderr == b"Error: Cannot write to standard output: No space left on device.\n"


def test_no_plot_is_left_when_the_output_fails(run, tmp_path):
    (output := tmp_path / "full.json").symlink_to("/dev/full")
    assert run(*TABLE, "--plot", tmp_path / "plot.svg", "-o", output).status == 2
    assert list(tmp_path.iterdir()) == [output]


def test_an_error_that_cannot_be_shown_keeps_its_status():
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        assert finished("60", "-4", "30", "70", stderr=full).returncode == 2


@pytest.mark.parametrize(("closed", "words"), [(0, ["tables", "-"]), (1, TABLE)])
def test_a_closed_stream(closed, words):
    done = finished(*words, preexec_fn=lambda: os.close(closed))
    assert (done.returncode, done.stderr.endswith(b"it is closed.\n")) == (2, True)


@pytest.mark.parametrize("words", [TABLE, ["--help"]])
def test_a_pipe_that_nobody_reads(words):
    reading, writing = os.pipe()
    os.close(reading)
    done = finished(*words, stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("format", ["text", "json"])
def test_a_closed_pipe_as_windows_reports_it(monkeypatch, capsys, format):
    class Closed(io.BytesIO):
        def write(self, content):
            if content:
                raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Closed(), write_through=True))
    assert main([*TABLE, "--format", format]) == 0
    assert capsys.readouterr().err == ""


class Panic(BaseException):
    """As the Rust libraries raise."""


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [
        (KeyError("k"), 3, "unexpectedly, with KeyError"),
        (Panic("index"), 3, "unexpectedly, with Panic"),
        (SystemExit(1), 3, "unexpectedly"),
        (MemoryError(), 2, "out of memory"),
        (RuntimeError("can't start new thread"), 2, "out of memory"),
    ],
)
def test_no_failure_passes_for_done(run, monkeypatch, error, status, said):
    def fail(options):
        raise error

    monkeypatch.setattr("oddsratio.analyses.one_table.run.analyse", fail)
    done = run(*TABLE)
    assert (done.status, done.out, done.err.count("\n")) == (status, "", 1)
    assert said in done.err


def test_a_read_only_file_is_not_replaced(run, saved):
    (old := saved("as it was", "old.csv")).chmod(0o444)
    done = run(*TABLE, "-o", old)
    assert (done.status, "read-only" in done.err, old.read_text()) == (2, True, "as it was")
    with pytest.raises(oddsratio.InputError, match="read-only"):
        oddsratio.report(*TABLE).save(old)


def test_standard_input_is_known_by_its_descriptor(run, saved, monkeypatch):
    """Windows has no /dev/stdin, and here too that name means another file."""
    path = saved(SHEET)
    with path.open() as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        done = run("tables", "-", "-o", path)
    assert (done.status, "is the input file" in done.err, path.read_text()) == (2, True, SHEET)


def test_redirected_text_is_utf8_whatever_the_code_page():
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "Łódź".encode() in finished(*TABLE, "--group1", "Łódź", env=env).stdout
    assert "Łódź".encode() in finished("Łódź", env=env).stderr


@pytest.mark.parametrize("output", [[], ["-o", "/dev/stdout"]])
def test_csv_cannot_steer_a_terminal(saved, output):
    path = saved("name,a,b,c,d\nx\x1b]0;title\x07\x9b2J\u202e,60,40,30,70\ny,1,2,3,4\n")
    status, shown = on_a_terminal("tables", path, "--format", "csv", *output)
    assert status == 0
    assert rb"x\x1b]0;title\x07\x9b2J\u202e,60,40,30,70,3.5," in shown


def test_a_workbook_shows_progress(saved, tmp_path):
    status, shown = on_a_terminal("tables", saved(SHEET), "-o", tmp_path / "out.xlsx")
    assert (status, b"Writing" in shown) == (0, True)


def test_a_fit_is_not_called_reading(saved):
    path = saved("ill,ate\n" + "1,1\n0,1\n1,0\n0,0\n1,1\n" * 5)
    status, shown = on_a_terminal("logistic", path, "--outcome", "ill", "--exposure", "ate")
    _, stage, later = shown.partition(b"Calculating")
    assert (status, stage, b"Reading" in later) == (0, b"Calculating", False)


def stop_when(condition, number, *words, **options):
    with subprocess.Popen(
        [*COMMAND, *words],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
        **options,
    ) as process:
        try:
            wait_for(condition)
            process.send_signal(number)
            assert (process.wait(60), process.stderr.read()) == (128 + number, b"")
        finally:
            process.kill()


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_leaves_no_half_written_file(tmp_path, name):
    words = ["tables", "-", "-o", tmp_path / "out.csv"]
    stop_when(lambda: is_being_written(tmp_path), getattr(signal, name), *words)
    assert list(tmp_path.iterdir()) == []


def is_being_written(folder):
    """Whether any process has a file open there, even one with no name."""
    for descriptor in glob.glob("/proc/[0-9]*/fd/*"):  # noqa: PTH207
        with contextlib.suppress(OSError):
            if Path(descriptor).readlink().parent == folder:
                return True
    return False


def test_a_process_that_is_killed_leaves_no_half_written_file(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("This file system has no files without names.")
    words = [*COMMAND, "tables", "-", "-o", tmp_path / "out.csv"]
    with subprocess.Popen(words, stdin=subprocess.PIPE) as process:
        wait_for(lambda: is_being_written(tmp_path))
        process.kill()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("has_nameless_files", [True, False])
def test_a_replaced_file_keeps_its_mode(run, saved, tmp_path, monkeypatch, has_nameless_files):
    if not has_nameless_files:
        # As an old kernel understands the flag.
        monkeypatch.setattr(os, "O_TMPFILE", os.O_DIRECTORY)
    (old := saved("as it was", "old.json")).chmod(0o640)
    assert run(*TABLE, "-o", old).status == 0
    assert (list(tmp_path.iterdir()), old.stat().st_mode & 0o777) == ([old], 0o640)
    assert '"estimate": 3.5' in old.read_text()


def test_a_signal_leaves_no_rows_in_the_temporary_folder(saved, tmp_path):
    """The output is a pipe that nobody reads, so the command cannot finish first."""
    rows = "".join(f"{n:x>200},{n},40,30,70\n" for n in range(100_000))
    (temporary := tmp_path / "temporary").mkdir()
    os.mkfifo(output := tmp_path / "out.parquet")
    unread = os.open(output, os.O_RDONLY | os.O_NONBLOCK)
    words = ["tables", saved(f"name,a,b,c,d\n{rows}"), "-o", output]
    env = os.environ | {"TMPDIR": str(temporary)}
    stop_when(lambda: any(temporary.glob("*/*")), signal.SIGTERM, *words, env=env)
    os.close(unread)
    assert list(temporary.iterdir()) == []


def test_a_signal_gives_the_cursor_back():
    def stop(process, shown):
        if b"Reading" in shown:
            process.terminate()

    _, shown = on_a_terminal("tables", "-", meanwhile=stop)
    assert shown.rindex(b"\x1b[?25h") > shown.rindex(b"\x1b[?25l")


def test_a_signal_does_not_wait_for_compiled_code(tmp_path):
    code = """
import hashlib, pathlib
from oddsratio.cli.signals import StopSignals
from oddsratio.output.files import written_whole
with StopSignals(), written_whole(pathlib.Path("out.csv")):
    print(flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
"""
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=tmp_path, stdout=subprocess.PIPE
    ) as busy:
        busy.stdout.readline()
        time.sleep(0.5)
        busy.terminate()
        try:
            assert busy.wait(60) == 143
        finally:
            busy.kill()
    assert list(tmp_path.iterdir()) == []
