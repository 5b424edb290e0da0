"""Every answer that a reader offers must settle its question when followed."""

import re

import pytest

from readers import read_upload
from schemas.project import Project
from tests.readers.answering import followed, questions, settings, tables
from tests.readers.reading import clean, column, read

LOAD = "Ticket,Date,Material,Tonnes"
MADE = "Date,Mix,Tonnes"
BILL = "From,To"
MAY = "2025-05-01,2025-05-31"
ASKED = [
    ("Are your tons", "Date,Mix,Tons\n2025-06-16,fsb,9\n"),
    ("does the month or the day", f"{MADE}\n05/06/2025,fsb,9\n"),
    ('How is "1.234" written', "Date;Mix;Tonnes\n2025-06-16;fsb;1.234\n"),
    ("What is B7", f"{MADE}\n2025-06-16,B7,9\n"),
    ("What is B7", f"{LOAD},Job,Miles\n1,2025-06-16,B7,9,J1,3\n"),
    ("What is Kero", "Delivery Date,Fuel,Litres\n2025-06-16,Kero,9\n"),
    ("What is Alley", "job,project_type\nJ1,Alley\n"),
    ('What is "Gas"', "Delivery Date,Fuel,Gallons\n2025-06-16,Gas,9\n"),
    ('What unit is "Produced" in', "Date,Mix,Produced\n2025-06-16,fsb,9\n"),
    ('What unit is "Produced" in', "Date,Mix,Produced,Unit\n2025-06-16,fsb,9,\n"),
    ('What unit is "Stone"', "Date,Mix,Produced,Unit\n2025-06-16,fsb,9,Stone\n"),
    ("in the unit that its header", "Date,Mix,Produced (kg),Unit\n2025-06-16,fsb,9,t\n"),
    ('the column "Fly Ash"', f"{MADE},Fly Ash\n2025-06-16,fsb,9,1\n"),
    ('the column "Cemnet"', f"{MADE},Cemnet\n2025-06-16,fsb,9,1\n"),
    ("the column 4", f"{MADE},\n2025-06-16,fsb,9,1\n"),
    ('the column "Tank 2 (gal)"', f"{BILL},kWh,Tank 2 (gal)\n{MAY},9,1\n"),
    ('the column "Overtime Hrs"', "Date,Equipment,Hours,Overtime Hrs\n2025-06-16,Paver,8,2\n"),
    ('the column "Buggy"', "Date,Job,Paver,Buggy\n2025-06-16,J1,8,2\n"),
    ('Where does "Loader" work', "Date,Job,Paver,Loader\n2025-06-16,J1,8,2\n"),
    ("Which column gives the rap", f"{MADE},RAP,Millings\n2025-06-16,fsb,9,1,2\n"),
    ("Which column gives the quantity", f"{BILL},kWh,kWh\n{MAY},9,1\n"),
    ("Which column gives the job", f"{MADE},Job,Job\n2025-06-16,fsb,9,A,B\n"),
    ("give the ticket number", "Chit,Date,Material,Gross (t),Tare (t),Miles\n1,2025-06-16,fsb,9,2,3\n"),
    ("give the mix", "Date,Kind Made,Tonnes Produced,RAP\n2025-06-16,fsb,9,2\n"),
    ("give the date", "Made On,Mix,Tonnes,RAP\n2025-06-16,fsb,9,2\n"),
    ("What does meter 77 measure", f"Meter,{BILL},Usage (GJ)\n77,{MAY},9\n"),
    ("only one date", "Read Date,kWh\n2025-05-31,9\n"),
    ("Where do the loads of RAP go", f"{LOAD},Miles\n1,2025-06-16,RAP,9,3\n"),
    ("How far is job J1", f"{LOAD},Job\n1,2025-06-16,fsb,9,J1\n"),
    ("How far is Acme", f"{LOAD},Supplier\n1,2025-06-16,AC,9,Acme\n"),
    ("How far is job J1 from Acme", f"{LOAD},Supplier,Job,Leg\n1,2025-06-16,AC,9,Acme,J1,out\n"),
    ("How far is hot mix hauled", f"{LOAD}\n1,2025-06-16,HMA,9\n"),
    ("How heavy is your bitumen", f"{MADE},AC Gal\n2025-06-16,fsb,9,50\n"),
    ('"Q" under "Void"', f"{LOAD},Miles,Void\n1,2025-06-16,fsb,9,3,Q\n"),
    ('"X" under "Tx"', f"{LOAD},Miles,Tx\n1,2025-06-16,fsb,9,3,X\n"),
    ('"X" under "Status"', f"{LOAD},Miles,Status\n1,2025-06-16,fsb,9,3,X\n"),
    ('"X" under "Tx"', f"{MADE},Tx\n2025-06-16,fsb,9,X\n"),
    ('marks under "Remarks"', f"{LOAD},Miles,Remarks\n1,2025-06-16,fsb,9,3,Voided by office\n"),
    ("be multiplied", f"{BILL},kWh,Multiplier\n{MAY},9,40\n"),
    ("be multiplied", "Date,Equipment,Hours,Qty\n2025-06-16,Roller,8,2\n"),
    ("a counter", "Date,kWh\n2025-06-16,70000\n2025-06-17,70240\n2025-06-18,70500\n"),
    ('"B1" under "Suffix"', "Date,Suffix,kWh\n2025-06-16,E1,9\n2025-06-16,B1,2\n2025-06-17,E1,8\n2025-06-17,B1,1\n"),
    ('What is "Spoil"', f"{LOAD},Miles,Spoil\n1,2025-06-16,fsb,9,3,2\n"),
    ("all the sites", f"Site,{BILL},kWh\nEast,{MAY},9\nWest,{MAY},8\n"),
    ('What is in "a[1].csv"', "Wann,Was,Wieviel\n2025-06-16,fsb,9\n"),
    ("be exported again", b"PK\x03\x04 cut short"),
]


def typed_for(blank):
    if blank.default is not None:
        return blank.default
    return next(iter(blank.choices)) if blank.choices else 8.5 if blank.type == "number" else "Paver"


@pytest.mark.parametrize(("words", "content"), ASKED, ids=[words for words, _ in ASKED])
def test_each_answer_settles_its_question(words, content):
    files = {"a[1].csv": content.encode() if isinstance(content, str) else content}
    asked = questions(files, settings())
    (question,) = [question for question in asked.values() if words in question.title]
    assert question.answers
    for answer in question.answers:
        given = followed(settings(), answer, **{blank.name: typed_for(blank) for blank in answer.fields})
        assert question.cause not in questions(files, given), answer.id
        assert answer.role == "manager" or "ignore" not in str(answer.edits)
        assert not re.search(r"\[reading|toml|inbox|_", f"{question.title} {answer.label}")


def test_an_answer_about_one_export_leaves_the_others_alone():
    one, other = "Date,Mix,Produced\n2025-06-16,fsb,2000\n", "Date,Job,Mix,Produced\n2025-06-16,J1,fsb,2000\n"
    (question,) = questions({"may.csv": one.encode()}, settings()).values()
    given = followed(settings(), question.answers[0], unit="kg")
    read = tables({"june.csv": one.encode(), "other.csv": other.encode()}, given)
    assert [column(table, "produced_t") for table in read] == [[2], [None]]


def test_a_plants_own_settings_are_for_its_uploads_alone():
    given = settings('ton = "short"\n[reading.mixes]\nA = "hma"\n[reading.plants.P1]\nton = "metric"\nmixes.B = "fsb"')
    content, project = b"Date,Mix,Tons\n2025-06-16,A,9\n2025-06-16,B,9\n", Project.model_validate(given)
    (own,), (other,) = (read_upload(content, "a.csv", project, plant) for plant in ("P1", None))
    assert (column(own, "mix"), column(own, "produced_t")) == (["hma", "fsb"], [9, 9])
    assert (column(other, "mix"), column(other, "produced_t")[0] < 9) == (["hma", "B"], True)


def test_a_typed_record_is_read_without_the_sites_settings():
    content = "ticket,date,job,leg,material,net,unit,notes\n1,2025-06-16,Total,to_site,fsb,1.234,t,Void\n"
    site = 'reading.decimal_mark = ","\nreading.distances = [{material = "fsb", distance = 4, unit = "mi"}]'
    table = clean(content, site, "typed/manifests-7.csv")
    assert (column(table, "net_t"), column(table, "distance_mi")) == ([1.234], [4])


def test_mapping_a_second_bin_does_not_lose_the_first():
    table = read(f"{MADE},RAP,RAP 2\n2025-06-16,fsb,9,5,3\n", 'reading.columns."RAP 2" = "rap"')
    assert [problem.rule for problem in table.problems] == ["ambiguous_column"]


def test_a_mapping_that_does_not_fit_the_kind_is_noted():
    table = read(f"{BILL},kWh,Chit\n{MAY},9,A\n", 'reading.columns.Chit = "ticket"')
    assert '"Chit" is mapped to "ticket", which utility_bills records lack.' in table.notes
