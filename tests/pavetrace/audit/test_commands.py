import json

import pytest
from typer.testing import CliRunner

from ledger.runs import last_run
from pavetrace.cli import app
from pipelines import embedded
from tests.pavetrace.audit.support import copy_of, flip_byte
from tests.support import Site


def command(*arguments, status=0):
    done = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.stdout


@pytest.fixture(autouse=True)
def _without_dagster():
    """The same assets, in the same order."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(embedded, "_materialize", lambda session: session.build.through("monitoring_report"))
        yield


@pytest.mark.thorough
def test_the_demo_closes_a_period_once(tmp_path):
    folder = tmp_path / "demo"
    said = command("demo", folder)
    assert f"pavetrace serve {folder}" in said
    serial = said.partition("pavetrace trace")[2].split()[1]
    assert "= 1,000.000 kg CO2e" in command("trace", folder, serial)
    run = last_run(Site(folder).store)
    assert json.loads(command("demo", folder, "--json")) == run.results
    (statement,) = json.loads(command("statements", folder, "--json"))["statements"]
    assert statement["through"] == "2025-06"
    assert command("key", folder).strip() == statement["public_key"]
    assert (folder / "out/statements/S001/report.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.thorough
def test_close_runs_first_and_says_what_it_left_held(may, tmp_path):
    site = copy_of(may, tmp_path).edit("manifests.csv", 10, distance="see driver")
    said = command("close", site.folder, "--through", "2024-06", "--leave-held", status=3)
    assert "Held, and left for a later statement" in said and "manifests.csv:10 (finding)" in said
    assert "S002" in command("statements", site.folder)


def test_traces_read_in_a_terminal(history):
    folder, serial = history.site.folder, history.second.data["credits"][0]["first_serial"]
    assert "fsb (reversed)" in command("trace", folder, serial, "--lines")
    said = command("trace", folder, "--job", "J1")
    assert "Verra VM0039" in said and "x 2, there and back" in said
    assert "the job's details" in command("trace", folder, "--file", "jobs.csv:2")


def test_a_failed_verification_exits_1(may, tmp_path):
    site = copy_of(may, tmp_path)
    flip_byte(site.store.root / "statements/S001/entries.parquet")
    assert "FAILED  store/statements/S001/entries.parquet" in command("verify", site.folder, status=1)
