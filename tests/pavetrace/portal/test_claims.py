import pytest

from ledger.uploads import accept, read_uploads
from pavetrace.portal import claims
from pavetrace.portal.state import Portal
from schemas.reading import Arrival
from tests.pavetrace.portal.support import PRODUCTION, write_two_plants


@pytest.mark.thorough
def test_only_uploads_that_no_run_has_read_are_read_again(tmp_path, monkeypatch):
    site = write_two_plants(tmp_path)
    site.write("P1/photo.jpg", "a picture")
    site.write("in-place.csv", "date,job,equipment_id,type,hours\n2024-07-01,ÉJ9,Mill-1,paver,1\n")
    site.run()
    accept(site.store, [Arrival("P1/new.csv", f"{PRODUCTION}2024-08-01,P1,J2,fsb,100,t,3,1,96\n".encode(), "P1")], "a")
    uploads, project = read_uploads(site.store), Portal(site.store).project()
    read, together, files_read = claims.read_stored, claims.read_together, []
    monkeypatch.setattr(claims, "read_together", lambda files, to: files_read.extend(files) or together(files, to))

    found = claims.ClaimBook(site.store).of(uploads, project)

    assert [each.file for each in files_read] == ["P1/new.csv"]
    for upload in uploads:
        assert set(found[upload]) == set(claims.claims_of(read(site.store, upload, project), upload.plant))
