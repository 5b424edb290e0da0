"""A method is one folder. The made-up one in third/ is put beside the others, and no other file knows of it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

_PROGRAM = """
import json, sys
import assets.methods
assets.methods.__path__.append(sys.argv[1])
from pavetrace import api
statement = api.close(sys.argv[2], "2024-06")
print(json.dumps([statement["credits"], api.trace(sys.argv[2], statement["credits"][0]["last_serial"])]))
"""


@pytest.mark.thorough
def test_a_third_method_goes_from_upload_to_a_traced_serial(site):
    project = site().settings(end='[plants.P1]\ntype = "cold"')
    project.write("made.csv", "date,plant,mix,produced,unit,bitumen\n2024-06-03,P1,reclaimed,1010,t,20\n")

    folder = Path(__file__).with_name("third")
    done = subprocess.run([sys.executable, "-c", _PROGRAM, folder, project.folder], capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    (credit,), trace = json.loads(done.stdout)
    assert (credit["net_t"], credit["last_serial"]) == (approx(50.5 - 8), "T-RECLAIMED-2024-000042")
    assert {(line["origin"]["file"], line["origin"]["row"]) for line in trace["lines"]} == {("made.csv", 2)}
    assert sum(line["kg_co2e"] * (1 if line["side"] == "baseline" else -1) for line in trace["lines"]) == approx(1000)
    assert "Reclaimed mix" in (project.folder / "out" / "report.html").read_text(encoding="utf-8")
