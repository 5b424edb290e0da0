import shutil

import pytest

from pavetrace.audit.close import close_period
from pavetrace.portal.claims import ClaimBook
from pavetrace.portal.state import Portal
from tests.pavetrace.portal.support import Web, write_two_plants
from tests.support import TODAY, Site


@pytest.fixture(scope="session")
def two_plants(tmp_path_factory):
    """Closed through May 2024. Since then each plant has gained a fault: P1's can be waived."""
    site = write_two_plants(tmp_path_factory.mktemp("two-plants"))
    site.run()
    close_period(site.store, "2024-05", "test", today=TODAY)
    site.write("P1/late.csv", "date,plant,job,equipment_id,type,hp,hours\n2024-07-01,P1,J2,X1,paver,9000,1\n")
    site.write(
        "Northfield/late.csv", "date,plant,job,equipment_id,type,hours\n2024-07-01,Northfield,N2,X2,paver,lots\n"
    )
    site.run()
    ClaimBook(site.store).of(Web(site).uploads, Portal(site.store).project())
    (site.folder / "service" / "accounts.sqlite").unlink()
    return site.folder


@pytest.fixture
def web(two_plants, tmp_path):
    return Web(Site(shutil.copytree(two_plants, tmp_path / "project")))


@pytest.fixture(scope="module")
def shared_web(two_plants, tmp_path_factory):
    """For tests that leave the project as it is."""
    return Web(Site(shutil.copytree(two_plants, tmp_path_factory.mktemp("shared") / "project")))
