import pytest

from reports.inventory.files import read_details, read_inventory
from tests.support import Site


class Inventory:
    def __init__(self, site):
        self.site = site
        self.run = site.run()
        self.data = read_inventory(self.run) | read_details(self.run)
        assert self.data["failure"] is None

    def rows(self, table, **wanted):
        return [row for row in self.data[table] if all(row[name] == value for name, value in wanted.items())]

    def one(self, table, **wanted):
        (row,) = self.rows(table, **wanted)
        return row

    def kg(self, place, source, pollutant, year=2024):
        where = {"county" if source == "evaporation" else "plant": place}
        return self.one("emissions", source=source, pollutant=pollutant, year=year, **where)["kg"]

    def flagged(self, rule):
        return {(finding["row"], finding["severity"]) for finding in self.rows("findings", rule=rule)}


@pytest.fixture(scope="session")
def inventory_of(tmp_path_factory):
    """Computes a made-up project. A run takes a second, so each module puts its cases in one, a plant for each."""

    def compute(plants="", batch_plants="", settings="", **files):
        site = Site(tmp_path_factory.mktemp("air"))
        types = dict.fromkeys(plants.split(), "drum") | dict.fromkeys(batch_plants.split(), "batch")
        site.settings(end="".join(f'[plants.{name}]\ntype = "{kind}"\n' for name, kind in types.items()) + settings)
        for kind, text in files.items():
            site.write(f"{kind}.csv", "\n".join(line.strip() for line in text.strip().splitlines()) + "\n")
        return Inventory(site)

    return compute
