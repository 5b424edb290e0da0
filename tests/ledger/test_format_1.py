"""format-1.zip is a made-up project that the first release closed twice. Never make it again: add the next format's.

It holds the first worked examples of docs/vm0039.md and docs/seam.md, a withdrawal, and a late correction of 100 miles.
"""

import re
import zipfile
from contextlib import chdir
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pavetrace import api
from pavetrace.cli import app
from tests.support import Site, creditable_t

VM0039_T = 184.5098 - 40.6 - 2.5092 - 4.7653
SEAM_T = 24 + 9.481 + 15.4028 + 1.6007 - 0.3175 - 17.28 - 9.3812 - 13.4523 - 1.4006
CORRECTION_T = -100 * 10.2 / 1000


@pytest.fixture
def stored(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("format-1.zip")) as archive:
        archive.extractall(tmp_path / "myplant")
    return tmp_path / "myplant"


def test_it_opens_traces_and_verifies(stored):
    first, second = api.statements(stored)

    assert creditable_t(api.results(stored)) == pytest.approx(VM0039_T + SEAM_T + CORRECTION_T, abs=1e-3)
    assert {credit["method"]: credit["tonnes"] for credit in first["credits"]} == {"vm0039": 136, "seam": 8}
    assert [adjustment["change_t"] for adjustment in second["adjustments"]] == pytest.approx([CORRECTION_T])
    for serial in ("EX-VM0039-2024-000136", "EX-SEAM-2024-000001"):
        lines = api.trace(stored, serial)["lines"]
        kg = sum(line["kg_co2e"] * (1 if line["side"] == "baseline" else -1) for line in lines)
        assert kg == pytest.approx(1000)
    assert api.verify(stored, [first["public_key"]])["problems"] == []


@pytest.mark.thorough
def test_the_documented_backup_restores_to_the_same_results(stored, tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "store.md").read_text()
    commands = re.findall(r"^    pavetrace ((?:backup|restore) .*)$", page, re.MULTILINE)

    with chdir(tmp_path):
        assert [CliRunner().invoke(app, command).exit_code for command in commands] == [0, 0]

    restored = tmp_path / "restored"
    assert not (restored / "store" / "runs").exists()
    assert api.verify(restored)["ok"]
    assert creditable_t(Site(restored).compute()) == pytest.approx(VM0039_T + SEAM_T + CORRECTION_T, abs=1e-3)
