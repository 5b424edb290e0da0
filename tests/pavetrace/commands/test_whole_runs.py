"""The commands, through Dagster."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from ledger.history import read_history
from pavetrace import api
from pavetrace.cli import app
from tests.support import CASES, creditable_t

COMMAND = str(Path(sys.executable).with_name("pavetrace"))
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


def pavetrace(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


@pytest.mark.thorough
def test_a_killed_run_frees_its_lock_and_two_at_once_do_the_work_once(site):
    project = site("vm0039-in-place")
    command = [COMMAND, "run", project.folder, "--json"]
    with subprocess.Popen(command, **PIPES) as killed:
        assert "Starting the pipeline" in killed.stderr.readline()
        killed.send_signal(signal.SIGKILL)

    foreign = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "TZ": "Asia/Kathmandu"}
    both = [subprocess.Popen(command, env=foreign, **PIPES) for _ in range(2)]
    outputs = [process.communicate() for process in both]

    assert [process.returncode for process in both] == [0, 0], outputs
    expected_t = creditable_t(json.loads((CASES / "vm0039-in-place" / "expected.json").read_text()))
    assert [creditable_t(json.loads(stdout)) for stdout, _ in outputs] == pytest.approx([expected_t] * 2)
    assert [entry["outcome"] for entry in read_history(project.store)] == ["unchanged", "done", "failed"]


def test_a_held_job_exits_3_until_its_row_is_withdrawn_and_uploaded_again(site):
    project = site("vm0039-held-job")

    on_sigterm = signal.getsignal(signal.SIGTERM)
    first = pavetrace("run", project.folder)
    assert signal.getsignal(signal.SIGTERM) == on_sigterm
    assert first.exit_code == 3
    assert "manifests.csv, row 14" in first.stdout
    assert "2024 total" in first.stdout
    assert pavetrace("results", project.folder).exit_code == 3

    assert pavetrace("withdraw", project.folder, "manifests.csv:14", "--reason", "Retyped").exit_code == 0
    project.save("mended.csv", [project.rows("manifests.csv")[12] | {"distance": "14.8"}])
    second = pavetrace("run", project.folder, "--json")
    assert second.exit_code == 0
    assert json.loads(second.stdout)["decisions"][0]["reason"] == "Retyped"

    (project.store.out / "report.html").unlink()
    assert api.run(project.folder)["months"] == api.results(project.folder)["months"]
    assert (project.store.out / "report.html").exists()


def test_a_bad_project_file_exits_2_with_no_traceback_and_stores_nothing(site):
    project = site("vm0039-in-place").settings(top="tonn = 'short'")

    done = subprocess.run([COMMAND, "run", project.folder], **PIPES)

    assert (done.returncode, done.stdout) == (2, "")
    assert 'tonn is not a known key. Did you mean "ton"?' in done.stderr
    assert "Traceback" not in done.stderr
    assert not (project.folder / "store" / "originals").exists()


def test_help_loads_no_heavy_library():
    heavy = "{'dagster', 'great_expectations', 'pandas', 'pyarrow', 'pydantic', 'duckdb', 'jinja2', 'rich'}"
    probe = f"import sys, pavetrace.cli; print(sorted({heavy} & set(sys.modules)))"

    assert subprocess.run([sys.executable, "-c", probe], **PIPES).stdout.strip() == "[]"
