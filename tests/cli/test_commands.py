"""The commands, their streams and their exit statuses."""

import json
import os
import signal
import subprocess
import sys
import time

import families
import pytest
from running import DERIVATIONS, reliabsym

BANK = DERIVATIONS / "bank.yaml"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and a pseudo-terminal")


def family_file(folder, name, size):
    arcs, _, up = getattr(families, name)(size)
    lines = [f"  {source} -> {target}: {rate}" for source, target, rate in arcs]
    path = folder / "model.yaml"
    path.write_text("\n".join(["transitions:", *lines, f"up: [{', '.join(up)}]"]))
    return path


def test_every_example_is_listed_and_can_be_shown(tmp_path):
    names = [line.split()[0] for line in reliabsym("example").out.splitlines()]
    assert {"bank", "nozzle", "infrastructure", "raid6"} <= set(names)
    for name in names:
        path = tmp_path / (name if "." in name else f"{name}.yaml")
        path.write_text(reliabsym("example", name).out, encoding="utf-8")
        assert reliabsym("show", path).status == 0, name


def test_derive_with_settings_and_kept_names():
    [result] = reliabsym(
        "derive", BANK, "-m", "mut", "--set", "λ2=λ1", "--keep", "lambda1", "-f", "json"
    ).results
    assert result["formula"] == "10000/(1 + 20000*λ1)"
    assert result["value"] == pytest.approx(1 / 102e-6)


def test_eval_and_its_measure_names():
    results = reliabsym("eval", BANK, "-m", "A=availability(100)", "-m", "T", "-f", "json").results
    assert [result["measure"] for result in results] == ["A", "T"]
    assert results[0]["value"] == pytest.approx(0.9901390748883495, rel=1e-12)
    assert (
        reliabsym("eval", BANK, "-m", "K_g", "--exact").out == "K_g = 10000/10521 ≈ 0.9504799924\n"
    )


def test_states_from_the_command_line():
    options = ["--down", "clients,banks", "--initial", "working=0.5,central=0.5"]
    [result] = reliabsym(
        "eval", BANK, "-m", "availability(0) + mttf", *options, "-f", "json"
    ).results
    assert result["value"] == pytest.approx(1 + (1 + 1e-4) / 11e-5 + 50)


def test_show_counts():
    data = json.loads(reliabsym("show", BANK, "-f", "json").out)
    assert (data["states"], data["up"], data["transitions"]) == (4, 1, 6)


def test_notes_go_to_standard_error(tmp_path):
    path = tmp_path / "m.yaml"
    path.write_text(
        "parameters: {λ1: 1}\ntransitions:\n  a -> b: lambda_11\nup: [a]\n", encoding="utf-8"
    )
    run = reliabsym("derive", path, "-m", "mttf")
    assert run.out == "mttf = 1/lambda_11\n"
    assert 'm.yaml:3: "lambda_11" is not declared' in run.err
    assert 'Did you mean "λ1"' in run.err


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["derive", "nowhere.yaml"], 2, "nowhere.yaml: there is no such file"),
        (["derive", BANK, "--set", "λ1"], 2, "--set: `λ1` is not of the form"),
        (["derive", BANK, "--set", "λ1=1,5"], 2, "decimals with a point"),
        (["derive", BANK, "-f", "pyhton"], 2, 'Did you mean "python"'),
        (["derive", BANK, "--up", "workng"], 2, '--up: `up` names the state "workng"'),
        (["derive", BANK, "-o", BANK, "-f", "text"], 2, "the model itself"),
        (["derive", BANK, "--frm", "closed"], 2, "--frm"),
        (["eval", BANK, "-m", "availability(t)"], 2, "t has no value"),
        (["eval", BANK, "-m", "availability(1)", "--exact"], 2, "no exact rational value"),
        (["derive", BANK, "-m", "9^9^9"], 3, "past the limit"),
        (["example", "bnk"], 2, 'Did you mean "bank"'),
    ],
)
def test_refusals(arguments, status, words):
    run = reliabsym(*arguments)
    assert (run.status, run.out) == (status, "")
    assert words in run.err


def test_a_failure_leaves_the_output_file_as_it_was(tmp_path):
    output = tmp_path / "out.py"
    output.write_text("precious")
    assert reliabsym("derive", BANK, "-m", "K_g", "-m", "nonsense", "-o", output).status == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("out.py", "precious")
    ]


def test_the_bank_loads_no_heavy_library():
    script = (
        "import sys; from reliabsym.cli.main import run; run(['derive', sys.argv[1]]);"
        "heavy = 'sympy', 'networkx', 'numpy', 'scipy', 'oxidd', 'rich';"
        "print([name for name in heavy if name in sys.modules])"
    )
    run = subprocess.run([sys.executable, "-X", "utf8", "-c", script, BANK], capture_output=True)
    assert run.stdout.splitlines()[-1] == b"[]"


@posix_only
def test_long_work_shows_progress_and_stops_cleanly(tmp_path):
    import pty
    import select

    model, output = family_file(tmp_path, "pools", 12), tmp_path / "out.txt"

    def heed_ctrl_c():
        """A shell starts its background jobs with the signal ignored."""
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "reliabsym", "derive", model, "--form", "closed", "-o", output]
    process = subprocess.Popen(
        command, stderr=theirs, env=os.environ | {"TERM": "xterm"}, preexec_fn=heed_ctrl_c
    )
    shown, deadline = b"", time.monotonic() + 120

    def read_until(words):
        nonlocal shown
        while words not in shown and time.monotonic() < deadline:
            if select.select([ours], [], [], 0.1)[0]:
                shown += os.read(ours, 65536)
        assert words in shown

    try:
        read_until(b"Expanding minors")
        process.send_signal(signal.SIGINT)
        read_until(b"Stopped.")
        assert process.wait(60) == 130
    finally:
        process.kill()
    assert b"Traceback" not in shown
    assert list(tmp_path.iterdir()) == [model]
