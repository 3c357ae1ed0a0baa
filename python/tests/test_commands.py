import os
import shlex
import signal
import sys
import threading
import time
from pathlib import Path

import pytest

import freightbid


def test_run_returns_tables_and_leaves_no_files():
    results = freightbid.run(
        preset="smoke", policies=["bid_price", "reject_all"], seed_count=2, disable_hos=False
    )
    assert results["policy_runs"]["policy"].to_pylist() == ["bid_price", "reject_all"] * 2
    assert results.manifest["mode"] == "native"
    assert results.folder is None
    assert not list(Path().iterdir())


def test_run_keeps_a_folder_with_an_awkward_name():
    folder = Path("-é 'x', $HOME")
    results = freightbid.run(preset="smoke", policies="bid_price", output_dir=folder)
    assert results.folder == folder
    assert freightbid.load(folder).tables == results.tables


def test_other_commands():
    scaling = freightbid.command("scale", trucks=[70, 140], policies=["bid_price"], teacher_sample=0)[
        "scaling"
    ]
    assert scaling["trucks"].to_pylist() == [70, 140]
    assert freightbid.command("bound relaxed", eval_load_limit=50).tables


def test_engine_and_package_have_one_version():
    assert freightbid.fbb("version").splitlines()[0] == f"fbb {freightbid.__version__}"


def test_engine_is_found_without_activating_the_environment(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert freightbid.fbb("version").startswith("fbb ")


def test_a_cluster_takes_no_function():
    with pytest.raises(freightbid.InputError, match="make the function a program"):
        freightbid.command("slurm", policies=[abs])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scenarios": "tigth"}, "tigth.*tight"),
        ({"seed_cont": 1}, "--seed-count"),
        ({"config": "missing.json"}, "missing.json"),
        ({"policies": []}, "--policies"),
        ({"output_dir": "-"}, "expected a folder"),
    ],
)
def test_bad_input_raises_the_engines_message(options, message, capsys):
    with pytest.raises(freightbid.InputError, match=message):
        freightbid.run(preset="smoke", **options)
    assert capsys.readouterr().err == ""


def test_failure_is_not_bad_input():
    command = shlex.join([sys.executable, "-c", "raise SystemExit('no model file')"])
    with pytest.raises(freightbid.EngineError, match=r"(?s)exit status 1.*no model file") as caught:
        freightbid.run(preset="smoke", policies="mine", policy_cmd={"mine": command})
    assert not isinstance(caught.value, freightbid.InputError)


def test_interrupt_leaves_no_process(descendants, survivors):
    started = set()

    def interrupt():
        deadline = time.monotonic() + 20
        while not Path("ready").exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        started.update(descendants())
        os.kill(os.getpid(), signal.SIGINT)

    # A shell that starts the tests in the background makes them ignore the signal.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        freightbid.run(
            preset="smoke", policies="mine", policy_cmd={"mine": "sh -c 'sleep 60 & : >ready; wait'"}
        )
    signal.signal(signal.SIGINT, previous)
    assert len(started) == 3  # fbb, the shell and its child
    assert not survivors(started)
