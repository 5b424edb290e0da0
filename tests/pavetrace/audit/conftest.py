import zipfile
from types import SimpleNamespace

import pytest

from ledger.statements.seals import hash_files
from ledger.trace.serial import trace_serial
from pavetrace.audit.export import export_package
from schemas.errors import Refusal
from tests.pavetrace.audit.support import SCALE, close, copy_of
from tests.support import Site

AWKWARD_JOB = "=1+1</script><b>J'2"
AMOUNTS = {
    "jobs.csv": (),
    "production.csv": ("produced", "bitumen", "emulsion", "cement", "rap", "water"),
    "manifests.csv": ("net", "distance"),
    "equipment_logs.csv": ("hours", "labor_hours"),
    "utility_bills.csv": ("quantity",),
}


@pytest.fixture(scope="session")
def may(tmp_path_factory):
    """Two jobs that run from May into June, closed through May. Copy it before changing it."""
    site = Site(tmp_path_factory.mktemp("may"), "vm0039-central-plant")
    for file, amounts in AMOUNTS.items():
        rows = [row | {name: row[name] and float(row[name]) * SCALE for name in amounts} for row in site.rows(file)]
        site.save(file, [row | {"job": AWKWARD_JOB} if row.get("job") == "J2" else row for row in rows])
    site.first = close(site, "2024-05")
    return site


@pytest.fixture(scope="session")
def history(may, tmp_path_factory):
    """The same, once a new version of the tickets has moved every row down and lengthened one haul of May."""
    site = copy_of(may, tmp_path_factory.mktemp("history"))
    traced = trace_serial(site.store, "CCP-VM0039-2024-000001")
    hashes = hash_files(site.store.root / "statements" / "S001")
    rows = site.edit("manifests.csv", 2, distance=9.8 * SCALE).rows("manifests.csv")
    site.save("manifests.csv", [rows[-1], *rows[:-1]])
    second = close(site, "2024-06")
    return SimpleNamespace(site=site, first=may.first, second=second, traced=traced, hashes=hashes, job=AWKWARD_JOB)


@pytest.fixture(scope="session")
def seam(tmp_path_factory):
    """Five months of fuel with no production, then two months of SEAM mix."""
    site = Site(tmp_path_factory.mktemp("seam"), "seam-metered")
    site.statements = [close(site, "2024-03"), close(site, "2024-07", run=False)]
    return site


@pytest.fixture(scope="session")
def package(history, tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    written = export_package(history.site.store, "S002", folder / "package.zip", "operator", "any seed", 3)
    with zipfile.ZipFile(folder / "package.zip") as archive:
        archive.extractall(folder)
    return SimpleNamespace(
        zip=folder / "package.zip", bag=folder / "CCP-S002", data=folder / "CCP-S002/data", **written
    )


@pytest.fixture(scope="session")
def held(tmp_path_factory):
    """Closed through June, with one of its two jobs left for later."""
    site = Site(tmp_path_factory.mktemp("held"), "vm0039-held-job")
    with pytest.raises(Refusal) as refusal:
        close(site, "2024-06")
    site.refusal, site.first = str(refusal.value), close(site, "2024-06", run=False, leave_held=True)
    return site
