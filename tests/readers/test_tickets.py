import pytest
from pytest import approx

from schemas.errors import Refusal
from tests.readers.reading import HAULS, LB, SHORT_TON, clean, column, only_problem, project, read

SHORT = 'ton = "short"\n'


def test_a_scale_house_export():
    table = clean(
        "Ticket #,Date,Product,Gross,Tare,Net,Net Tons,Cumulative Weight,Status\n"
        '000123,5/20/2024,Foamed Base,"72,000","28,000","44,000",22.00,22.00,OK\n'
        '000124,5/20/2024,HMA 12.5mm,"73,000","28,000","45,000",22.50,44.50,Rejected\n'
        '000125,5/20/2024,PG 64-22,"74,000","28,000","46,000",23.00,67.50,Reprint\n'
        'Total,,,,,"90,000",45.00,,\n',
        SHORT + HAULS,
    )
    assert column(table, "ticket") == ["000123", "000124", "000125"]
    assert column(table, "material") == ["fsb", "hma", "bitumen"]
    assert column(table, "net_t") == approx([44000 * LB, 45000 * LB, 46000 * LB])
    assert column(table, "gross_t") == approx([72000 * LB, 73000 * LB, 74000 * LB])
    assert column(table, "void") == [False] * 3
    assert column(table, "disposition") == [None, "rejected", None]
    assert "Cumulative Weight" in table.ignored_columns


def test_freight_lines_and_a_unit_that_belongs_to_the_quantity_sold():
    table = read(
        "TicketNo,TicketDate,ProductID,ProductDescription,Net,Qty,Unit,VoidStatus\n"
        "1,2024-05-20,100,#57 Stone,44000,22,Ton,A\n"
        "1,2024-05-20,900,Freight,44000,22,Ton,A\n"
        "2,2024-05-20,200,AC,45000,22.5,Ton,V\n",
        SHORT + HAULS,
    )
    assert only_problem(table, "rows_left_out", "warn").row == 3
    assert column(table, "net_t") == approx([22 * SHORT_TON, 22.5 * SHORT_TON])
    assert (column(table, "material"), column(table, "void")) == (["crushed_rock", "bitumen"], [False, True])


def test_gross_less_tare():
    table = clean("Ticket,Date,Material,Gross (lb),Tare (lb)\n1,2024-05-20,AC,72000,28000\n", HAULS)
    assert column(table, "net_t") == approx([44000 * LB])


def test_a_ticket_number_that_a_spreadsheet_rounded():
    table = read('Ticket,Date,Material,Tonnes\n="0012",2024-05-20,AC,2\n1.23457E+11,2024-05-20,AC,2\n', HAULS)
    assert (column(table, "ticket"), only_problem(table, "unreadable_cell").field) == (["0012", None], "ticket")


SCALE = "Slip,Date,Vendor,Job,Code,Wt Out\n" + "".join(
    f"{number},2024-05-20,{cells},2000\n"
    for number, cells in enumerate([",24-1,B7", "Acme,24-1,LQ", "Other,24-1,LQ", ",24-2,B7"])
)
SITE = """
[reading.columns]
Code = "material"
"Wt Out" = "net (kg)"
[reading.mixes]
b7 = "fsb"
[reading.materials]
LQ = "bitumen"
[reading.values.job]
24-1 = "J1"
[reading.legs]
fsb = "to_site"
bitumen = "to_plant"
[[reading.distances]]
job = "J1"
distance = 12
unit = "mi"
[[reading.distances]]
supplier = "acme"
distance = 16.09344
unit = "km"
basis = "one_way"
"""


def test_a_sites_own_columns_codes_legs_and_distances():
    table = read(SCALE, SITE)
    assert column(table, "leg") == ["to_site", "to_plant", "to_plant", "to_site"]
    assert column(table, "net_t") == [2] * 4
    assert column(table, "distance_mi") == [12, approx(10), None, None]
    assert column(table, "distance_basis")[:2] == ["map", "one_way"]
    assert sorted((each.rule, each.positions, each.field, each.question.title) for each in table.problems) == [
        ("missing_column", (2,), "distance", "How far is Other?"),
        ("missing_column", (3,), "distance", "How far is job 24-2?"),
    ]
    assert "[[reading.distances]]" in table.problems[0].message


def test_a_rule_applies_only_to_the_files_that_it_matches():
    rule = '[[reading.files]]\nmatch = "inbound/*"\nconstants = {leg = "to_plant"}'
    content = "Ticket,Date,Material,Tonnes,Miles\n1,2024-05-20,AC,2,3\n"
    assert column(clean(content, rule, "inbound/may.csv"), "leg") == ["to_plant"]
    assert only_problem(read(content, rule, "may.csv"), "missing_column").field == "leg"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('reading.columns.X = "nte"', 'Did you mean "net"'),
        ('reading.columns.X = "net (stone)"', "not a unit"),
        ('reading.mixes.X = "bitumen"', "not a mix"),
        ('reading.constants.manifest.leg = "to_site"', 'Did you mean "manifests"'),
        ('reading.distances = [{distance = 1, unit = "mi"}]', "supplier"),
        ('reading.encoding = "rot13"', "No encoding"),
    ],
)
def test_bad_settings_are_refused(settings, words):
    with pytest.raises(Refusal, match=words):
        project(settings)


def test_a_unit_column_that_changes_from_row_to_row():
    rows = "1,2024-05-20,AC,44000,22,Ton\n2,2024-05-20,Sand,44000,44000,lb\n3,2024-05-20,Sand,44000,44000,lb\n"
    table = clean(f"Ticket,Date,Material,Net Weight,Quantity,Unit\n{rows}", SHORT + HAULS)
    assert column(table, "net_t") == approx([44000 * LB] * 3)


def test_a_header_and_a_unit_column_that_disagree():
    only_problem(read("Ticket,Date,Material,Net (kg),Unit\n1,2024-05-20,AC,22,t\n", HAULS), "ambiguous_unit")
