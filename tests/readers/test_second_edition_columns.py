import pytest
from pytest import approx

from readers import read_upload
from tests.readers.reading import HAULS, clean, column, only_problem, project, read

LOADS = "Ticket,Date,Material,Tonnes"


def loads(*rows, more=""):
    return f"{LOADS}{more}\n" + "".join(f"{ticket},2024-05-20,fsb,{cells}\n" for ticket, cells in rows)


@pytest.mark.parametrize("header", ["void", "Status", "Disposition"])
def test_a_rejected_load_is_not_a_void(header):
    marks = ["", "Rejected", "REFUSED", "Returned", "Wasted", "Void", "Rejected - voided"]
    table = clean(loads(*((at, f"20,{mark}") for at, mark in enumerate(marks)), more=f",{header}"), HAULS)
    assert column(table, "disposition") == [None, *["rejected"] * 4, None, None]
    assert column(table, "void") == [False] * 5 + [True] * 2


def test_a_column_headed_rejected():
    content = loads((1, "20,N"), (2, "20,Y"), more=",Rejected")
    table = clean(content, HAULS)
    assert (column(table, "disposition"), column(table, "void")) == ([None, "rejected"], [False, False])
    (first,) = read_upload(content.encode(), "a.csv", project(HAULS), edition=1)
    assert (column(first, "disposition"), column(first, "void")) == ([None, None], [False, True])


def test_a_negative_ticket_reverses_its_twin_or_is_a_return():
    table = clean(loads((1, 22), (2, 32), ("2-R", -32), (3, 23), (3, "(4)")), HAULS)
    assert column(table, "ticket") == ["1", "2", "3", "3 returned"]
    assert column(table, "void") == [False, True, False, False]
    assert (column(table, "net_t"), column(table, "disposition")[3]) == ([22, 32, 23, 4], "returned")


def test_a_ticket_reversed_and_issued_again():
    table = clean(loads((2, 32), (2, -32), (2, 23)), HAULS)
    assert (column(table, "net_t"), column(table, "void")) == ([23], [False])


def test_a_file_of_negative_weights_is_not_all_returns():
    assert column(read(loads((1, -22), (2, -23)), HAULS), "net_t") == [-22, -23]


def test_mode_is_read_only_where_it_is_one():
    assert column(clean(loads((1, "20,Railcar"), more=",Mode"), HAULS), "mode") == ["rail"]
    assert column(clean(loads((1, "20,Manual"), more=",Mode"), HAULS), "mode") == [None]


def test_design_grade_and_shingles():
    table = clean("Date,Mix,JMF,PG Grade,Tonnes Produced,RAS %\n2024-05-20,HMA,25-101,PG 76-22,200,3\n")
    assert [column(table, name) for name in ("mix", "mix_design", "binder_grade")] == [
        ["hma"],
        ["25-101"],
        ["PG 76-22"],
    ]
    assert column(table, "ras_t") == approx([6])
    alone = clean("Date,JMF,Tonnes Produced\n2024-05-20,25-101,200\n", '[reading.mixes]\n25-101 = "hma"')
    assert (column(alone, "mix"), column(alone, "mix_design")) == (["hma"], ["25-101"])


def test_a_shutdown():
    table = clean("plant,start,end,reason\nP1,2024-01-01,2024-03-15,Winter\n")
    assert (table.kind, column(table, "end")) == ("shutdowns", ["2024-03-15"])


def test_a_count_may_leave_receipts_blank():
    count = "item,start,end,opening,received,closing,unit\nbitumen,2024-05-01,2024-05-31,9,{},4,t\n"
    assert column(clean(count.format("")), "received") == [None]
    assert column(clean(count.replace(",received", "").replace("{},", "")), "received") == [None]
    assert only_problem(read(count.format("lots")), "unreadable_cell").field == "received"
