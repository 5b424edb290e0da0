import pytest

from readers import read_upload
from tests.readers.reading import clean, column, project, read


def by_design(design, cement=""):
    return f"Date,Mix ID,Tonnes Produced,Cement\n2024-05-20,{design},200,{cement}\n"


def test_designs_at_a_hot_mix_plant_are_hot_mix_and_separate_records():
    table = clean(by_design("L3 1/2 Dense") + "2024-05-20,L3 WMA Dense,300,\n")
    assert column(table, "mix") == ["hma", "wma"]
    assert column(table, "mix_design") == column(table, "batch") == ["L3 1/2 Dense", "L3 WMA Dense"]
    assert any("mix is hot mix" in note for note in table.notes)


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (by_design("25-101", cement=2), ""),
        (by_design("Foamed 25-101"), ""),
        (by_design("FSB2-A"), ""),
        (by_design("25-101"), "[vm0039]"),
        (by_design("25-101"), '[plants.Yard]\ntype = "cold"'),
        (by_design("25-101").replace("Mix ID", "Mix"), ""),
    ],
)
def test_a_design_that_may_be_credited_is_asked_about(content, settings):
    assert [problem.rule for problem in read(content, settings).problems] == ["unknown_word"]


def test_a_code_in_the_mix_column_is_the_design_of_hot_mix_only():
    rows = "".join(f"2024-05-20,{mix},200\n" for mix in ("S-12.5", "Hot mix", "BASE-F"))
    table = clean(f"Date,Mix,Tonnes Produced\n{rows}", '[reading.mixes]\n"S-12.5" = "hma"\nBASE-F = "fsb"')
    assert column(table, "mix_design") == column(table, "batch") == ["S-12.5", None, None]


def test_the_first_edition_reads_no_design():
    (table,) = read_upload(b"Date,JMF,Tonnes Produced\n2024-05-20,25-101,200\n", "a.csv", project(), edition=1)
    assert (column(table, "mix"), column(table, "batch")) == (["25-101"], [None])
