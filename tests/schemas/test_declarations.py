import re
from pathlib import Path

import pint
import pytest

from factor_sources.library import Library
from schemas.dictionary import data_dictionary
from schemas.units import UNITS, celsius, fahrenheit

ROOT = Path(__file__).parents[2]
IN_PINT = {
    "t": "tonne",
    "Btu": "Btu_it",
    "kBtu": "1e3 Btu_it",
    "therm": "1e5 Btu_it",
    "Dth": "1e6 Btu_it",
    "MMBtu": "1e6 Btu_it",
    "m3": "m**3",
    "scf": "ft**3",
    "ccf": "100 ft**3",
    "Mcf": "1000 ft**3",
    "h": "hour",
    "imp_gal": "imperial_gallon",
}
BASE = {"mass": "kg", "distance": "km", "energy": "kJ", "volume": "L", "time": "hour"}


def test_the_unit_table_agrees_with_pint():
    quantity = pint.UnitRegistry().Quantity
    for name, unit in UNITS.items():
        assert unit.size == pytest.approx(quantity(IN_PINT.get(name, name)).m_as(BASE[unit.dimension]), rel=1e-12), name
    assert celsius(311) == pytest.approx(quantity(311, "degF").m_as("degC"))
    assert fahrenheit(155) == pytest.approx(311)


def test_the_data_dictionary_is_current():
    assert (ROOT / "docs" / "data-dictionary.md").read_text() == data_dictionary(), "run `make docs`"


def test_every_factor_row_cites_a_listed_document():
    library = Library()
    tables = [path.relative_to(library.folder).with_suffix("").as_posix() for path in library.folder.rglob("*.csv")]
    tables.remove("air/ap42_asphalt_plants")  # in WebFIRE's layout, where `document` is an edition of AP-42
    cited = [row for table in tables for row in library.rows(table) if "document" in row]

    assert len(cited) > 150
    assert all(row["where"] and library.cite(row["document"], row["where"]) for row in cited)


def test_links_in_the_docs_lead_to_files():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())]

    assert links
    assert not [(page.name, link) for page, link in links if not (page.parent / link).exists()]
