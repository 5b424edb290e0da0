"""Uploads, withdrawals, renames, settings and closes in any order. PAVETRACE_SEQUENCES=50 tries 50 long histories."""

import os
import shutil
import tempfile

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from ledger.decisions import waive, withdraw
from ledger.statements.chain import read_statements
from ledger.trace.serial import trace_serial
from pavetrace import api
from tests.pavetrace.audit.support import close, reduction_kg
from tests.support import Site, found

HISTORIES = int(os.environ.get("PAVETRACE_SEQUENCES", "0"))
MONTHS = ("2023-09", "2024-05", "2024-09", "2025-05")
CLOSINGS = ("2024-06", "2024-12", "2025-06", "2025-07", "2025-08", "2025-09", "2025-10")
SETTINGS = (
    "",
    '[[factors]]\nname = "truck"\nvalue = 3\nunit = "kg/mi"\nsource = "Made up"',
    '[[factors]]\nname = "truck"\nvalue = 60\nunit = "kg/mi"\nsource = "Made up"',
    "crediting_start = 2024-06-01",
    "crediting_end = 2024-08-31",
)


def paperwork(job, month, size):
    """An in-place job of one day. `size` keeps its figures apart from every other's."""
    tonnes, where = 300.0 + 17 * size, {"date": f"{month}-{10 + size % 15}", "job": job}
    load = {"leg": "to_site", "material": "bitumen", "net": tonnes * 0.025, "unit": "t", "distance": 40}
    return {
        "jobs": [{"job": job, "process": "cir", "project_type": "roadway", "state": "MD"}],
        "production": [where | {"mix": "fsb", "produced": tonnes, "unit": "t", "bitumen": tonnes * 0.025}],
        "manifests": [where | load | {"ticket": f"T{size}", "distance_unit": "mi", "distance_basis": "one_way"}],
        "logs": [where | {"equipment_id": f"R{size}", "type": "cold recycler", "hours": 2}],
    }


def most_t(size):
    """Table 4's highest roadway benchmark of these years over theta, less the bitumen, with no haul or machine."""
    return paperwork("J", MONTHS[0], size)["production"][0]["produced"] * (94.2 / 1.02 - 0.025 * 480) / 1000


class Project(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.site, self.jobs, self.names = Site(tempfile.mkdtemp()).settings(), {}, 0
        self.closings, self.serials = list(CLOSINGS), set()

    def add(self, month, size, kinds=("jobs", "production", "manifests", "logs"), job=None):
        self.names += 1
        job = job or f"J{self.names}"
        files = self.jobs.setdefault(job, {"month": month, "size": size, "files": {}})["files"]
        for kind in kinds:
            files[kind] = f"{kind}-{self.names}.csv"
            self.site.save(files[kind], paperwork(job, month, size)[kind])
        self.site.upload()

    @initialize()
    def first_close(self):
        self.add("2024-05", 0)
        self.close(False)

    @rule(month=st.sampled_from(MONTHS), has_logs=st.booleans())
    def upload(self, month, has_logs):
        self.add(month, self.names + 1, ("jobs", "production", "manifests", "logs")[: 3 + has_logs])

    @precondition(lambda self: any("logs" not in job["files"] for job in self.jobs.values()))
    @rule()
    def upload_late_logs(self):
        name, job = next(item for item in self.jobs.items() if "logs" not in item[1]["files"])
        self.add(job["month"], job["size"], ("logs",), name)

    @precondition(lambda self: self.jobs)
    @rule(pick=st.integers(0, 9), month=st.sampled_from((None, *MONTHS)), again=st.booleans(), keep=st.booleans())
    def withdraw_or_rename(self, pick, month, again, keep):
        """The job goes, or comes again under another name and perhaps date, with or without its old files."""
        name = sorted(self.jobs)[pick % len(self.jobs)]
        job = self.jobs[name] if again and keep else self.jobs.pop(name)
        for file in () if again and keep else job["files"].values():
            withdraw(self.site.store, file, None, "Entered by mistake", "operator")
        if again:
            self.add(month or job["month"], job["size"])

    @rule(setting=st.sampled_from(SETTINGS))
    def change_settings(self, setting):
        self.site.store.project_file.write_text(f'name = "Made up"\ncode = "T"\n{setting}\n')

    @precondition(lambda self: self.closings)
    @rule(give_reason=st.booleans())
    def close(self, give_reason):
        before = read_statements(self.site.store)
        results = self.site.compute()
        if has_reason := give_reason and bool(found(results, "closed_months_rose")):
            waive(self.site.store, "rise", "Made up", "manager")
        data = close(self.site, self.closings.pop(0), run=has_reason, leave_held=True).data
        self.check_serials(data, results)
        if before:
            self.check_closed_months(before[-1].data, data, has_reason)

    def check_serials(self, data, results):
        numbered = [credit for credit in data["credits"] if credit["tonnes"]]
        for credit in numbered:
            new = {(credit["vintage"], credit["numbered_before"] + n) for n in range(credit["tonnes"])}
            assert not new & self.serials
            self.serials |= new
            for serial in {credit["first_serial"], credit["last_serial"]}:
                assert reduction_kg(trace_serial(self.site.store, serial)["lines"]) == pytest.approx(1000)
        # Every job lies in one month, so the run's own months are a separate account of the net.
        net_t = sum(month["creditable_t"] for month in results["months"] if month["month"] <= data["through"])
        counted_t = sum(credit["net_t"] + credit["waiting_t"] for credit in data["credits"])
        assert counted_t == pytest.approx(net_t, abs=1e-6)
        assert not numbered or len(self.serials) <= net_t + 1e-6
        # However often it was told, and under whatever name or date, each job's work is numbered once.
        assert not numbered or len(self.serials) <= sum(map(most_t, {job["size"] for job in self.jobs.values()}))

    def check_closed_months(self, before, data, has_reason):
        listed_t = {unit["credit_unit"]: unit["held_t"] for unit in before["left_held"]}
        withdrawn = {each["credit_unit"] for each in data["adjustments"] if _only_withdrawn(each["causes"])}
        unexplained_t = sum(
            max(each["change_t"] - listed_t.get(each["credit_unit"], 0), 0)
            for each in data["adjustments"]
            if each["credit_unit"] not in withdrawn
        )
        assert has_reason or unexplained_t < 1

    def teardown(self):
        try:
            assert not HISTORIES or api.verify(self.site.folder)["problems"] == []
        finally:
            shutil.rmtree(self.site.folder)


def _only_withdrawn(causes):
    return {cause["change"] for cause in causes} == {"withdrawn"}


@pytest.mark.thorough
def test_a_closed_job_that_comes_again_under_another_name_and_year_is_held():
    project = Project()
    project.first_close()
    project.add("2025-05", 0)
    project.closings = ["2025-06"]
    project.close(give_reason=False)
    assert [unit["credit_unit"] for unit in api.statements(project.site.folder)[-1]["left_held"]] == ["J2"]
    project.teardown()


TestProject = pytest.mark.thorough(Project.TestCase)
TestProject.settings = settings(
    max_examples=HISTORIES or 3,
    stateful_step_count=16 if HISTORIES else 8,
    deadline=None,
    derandomize=not HISTORIES,
    phases=[Phase.generate, *[Phase.shrink] * bool(HISTORIES)],
    suppress_health_check=list(HealthCheck),
)
