import json
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pavetrace.commands.compare import app
from reports.comparison import comparison_html
from schemas.errors import Refusal
from schemas.study import parse_study
from studies.lifecycle.compare import compare_study
from tests.studies.lifecycle.studies import compared, study_text

ROOT = Path(__file__).parents[3]
FACTOR = '[[factors]]\nitem = "diesel"\nsource = "Made up"\ngwp_kg = 1\n'


def test_the_example_gives_the_documented_result(tmp_path):
    report = tmp_path / "report.html"
    done = CliRunner().invoke(app, [str(ROOT / "examples/study.toml"), "--json", "--report", str(report)])
    assert done.exit_code == 0
    recycled, milled = json.loads(done.stdout)["alternatives"]
    assert list(recycled["stages"]) == ["materials", "construction", "work_zone", "use", "maintenance", "end_of_life"]
    assert (recycled["credits"]["forecast"], milled["credits"]) == (True, None)
    manual = (ROOT / "docs/comparison.md").read_text(encoding="utf-8")
    assert f"| {recycled['gwp_kg'] / 1000:.1f} | {milled['gwp_kg'] / 1000:.1f} |" in manual
    assert f"| {recycled['energy_mj'] / 1000:,.0f} | {milled['energy_mj'] / 1000:,.0f} |" in manual
    assert report.read_text(encoding="utf-8").count("<svg") == 4


def test_the_summary_and_the_default_report(tmp_path):
    (tmp_path / "main.toml").write_text(study_text("Fog seal"))
    done = CliRunner().invoke(app, [str(tmp_path / "main.toml")])
    assert "6 lane-miles" in done.stdout
    assert "not assessed" in (tmp_path / "out/main.html").read_text(encoding="utf-8")


@pytest.mark.usefixtures("no_forecast")
def test_the_manual_s_first_study_runs():
    text = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/comparison.md").read_text(encoding="utf-8"), re.DOTALL)[0]
    assert len(compare_study(parse_study(text.encode()))["alternatives"]) == 3


def test_names_stay_text():
    html = comparison_html(compared(own='name = "<script>x</script>"', top='name = "<img src=x>"'))
    assert "<script>" not in html
    assert "<img" not in html
    assert "&lt;script&gt;" in html


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"treatment": "Slury seal"}, 'alternatives[1].treatment is "Slury seal", which is not a known treatment. Did'),
        ({"own": "overlay_inch = 2"}, 'alternatives[1].overlay_inch is not a known key. Did you mean "overlay_in"?'),
        ({"own": "overlay_in = 3"}, "alternatives[1].overlay_in is 3, which is a medium overlay"),
        ({"own": "depth_in = 3"}, "alternatives[1].depth_in has no effect"),
        ({"own": "iri_curve = [[1, 60], [5, 90]]"}, "alternatives[1].iri_curve"),
        ({"own": "iri_curve = [[0, 200], [5, 250]]"}, "alternatives[1].iri_curve ends, or reaches"),
        ({"own": "iri_curve = [[0, 60], [5, 90]]\nlife_years = 9"}, "alternatives[1].iri_curve ends in year 5"),
        ({"own": "mix = { rap_pct = 90, rap_binder_pct = 8 }"}, "alternatives[1].mix.rap_pct"),
        ({"own": 'job = "R1"'}, "job_lane_miles"),
        ({"own": 'job = "R1"\njob_lane_miles = 2'}, "--project"),
        ({"traffic": ""}, "traffic.aadt is missing"),
        ({"traffic": "aadt = nan"}, "traffic.aadt"),
        ({"road": 'state = "Ilinois"'}, 'Did you mean "Illinois"?'),
        ({"top": "analysis_years = 3"}, "analysis_years is 3"),
        ({"top": 'egrid_subregion = "RFCX"'}, 'egrid_subregion is "RFCX"'),
        ({"top": 'project = "elsewhere"'}, "project is not a known key"),
        ({"rest": "[roughness]\nthreshold_iri = 50"}, "roughness.threshold_iri"),
        ({"rest": "[work_zone]\nqueue_mi = 1"}, "queue_speed_mph"),
        ({"rest": "[work_zone]\nspeed_mph = 80"}, "work_zone.speed_mph"),
        ({"rest": '[maintenance]\ntreatment = "paint"'}, "maintenance.treatment"),
        ({"rest": '[[alternatives]]\ntreatment = "thin overlay"'}, "alternatives[2].name"),
        ({"rest": FACTOR + 'per = "kg"'}, "factors[1].per"),
        ({"rest": 2 * (FACTOR + 'per = "L"\n')}, "factors[1] and factors[2]"),
    ],
)
def test_a_bad_study_is_told_the_key(parts, message):
    with pytest.raises(Refusal, match=re.escape(message)):
        compared(**parts)
