from datetime import date

import pytest
from pytest import approx

from tests.readers.reading import LB, SHORT_TON, TICKETS, clean, column, only_problem, read, xlsx


def production(*amounts, separator=",", unit="t"):
    rows = [("2024-05-20", "fsb", f'"{amount}"', unit) for amount in amounts]
    return "".join(separator.join(row) + "\n" for row in [("date", "mix", "produced", "unit"), *rows])


def dated(*dates):
    return "date,mix,produced,unit\n" + "".join(f'"{day}",fsb,1,t\n' for day in dates)


@pytest.mark.parametrize(
    ("cells", "separator", "expected"),
    [
        (["1,234.5", "2,000"], ",", [1234.5, 2000]),
        (["1.234,5", "2.000"], ";", [1234.5, 2000]),
        (["1,5", "2,250"], ";", [1.5, 2.25]),
        (["1,5"], ",", [1.5]),
        (["1\u00a0234,5", "1'234,5"], ";", [1234.5, 1234.5]),
        (["1.5e2", "(12)", "12-", "\u22123", "\uff11\uff12", "7 t"], ",", [150, -12, -12, -3, 12, 7]),
    ],
)
def test_numbers(cells, separator, expected):
    assert column(clean(production(*cells, separator=separator)), "produced_t") == expected


@pytest.mark.parametrize("text", ["NaN", "inf", "n/a", "#DIV/0!", "about 12", "2e11", "1e-10", "1,23,4", "12 lb", "5%"])
def test_an_unreadable_number_keeps_its_row(text):
    table = read(production("1.5", text))
    problem = only_problem(table, "unreadable_cell")
    assert (column(table, "produced_t"), problem.positions, problem.field) == ([1.5, None], (1,), "produced")
    assert text in problem.message


@pytest.mark.parametrize("text", ["1.234", "1,234"])
def test_a_decimal_mark_in_doubt_is_asked_for(text):
    content = production(text, "7", separator=";")
    assert "decimal_mark" in only_problem(read(content), "decimal_mark").message
    assert column(clean(content, f'reading.decimal_mark = "{text[1]}"'), "produced_t") == [1.234, 7]


def test_one_slip_does_not_divide_a_column_by_a_thousand():
    table = read(production("1,234", "2,345", "12,34"))
    assert column(table, "produced_t")[:2] == [None, None]
    only_problem(table, "decimal_mark")


def test_one_problem_for_each_bad_text_or_for_the_column():
    assert [problem.positions for problem in read(production("x", "y", "x")).problems] == [(0, 2), (1,)]
    assert only_problem(read(production(*"abcdefghijk")), "unreadable_cell").positions == tuple(range(11))


def test_a_default_fills_a_blank_but_not_an_unreadable_cell():
    row = "1,2024-05-20,J1,to_site,fsb,1,t,5,mi,"
    table = read(f"{TICKETS.strip()},trips\n{row}\n{row}few\n")
    assert column(table, "trips") == [1, None]


def test_a_field_that_feeds_no_credit_only_warns():
    only_problem(read("date,mix,produced,unit,moisture_pct\n2024-05-20,hma,1,t,damp\n"), "unreadable_cell", "warn")


@pytest.mark.parametrize(
    "text",
    [
        *("2024/5/20", "20240520", "5/20/24", "20.05.2024", "20-May-24", "May 20, 2024", "Monday, May 20th, 2024"),
        *("2024-05-20T23:30:00-05:00", "5/20/2024 11:30 PM", "45432", "45432.75"),
    ],
)
def test_date_spellings(text):
    assert column(clean(dated(text)), "date") == ["2024-05-20"]


@pytest.mark.parametrize("text", ["2024-02-30", "1974-12-31", "2101-01-01", "12", "soon"])
def test_unreadable_dates(text):
    table = read(dated(text))
    assert (column(table, "date"), only_problem(table, "unreadable_cell").field) == ([None], "date")


def test_date_order_comes_from_the_whole_column():
    assert column(clean(dated("01/02/2024", "13/02/2024")), "date") == ["2024-02-01", "2024-02-13"]
    assert column(clean(dated("01/02/2024", "02/13/2024")), "date") == ["2024-01-02", "2024-02-13"]
    assert column(clean(dated("01/02/2024"), 'date_order = "dmy"'), "date") == ["2024-02-01"]
    only_problem(read(dated("13/02/2024", "01/02/2024"), 'date_order = "mdy"'), "date_order", "warn")


@pytest.mark.parametrize("dates", [["01/02/2024"], ["13/02/2024", "02/14/2024", "01/02/2024"], ["24-05-20"]])
def test_date_order_in_doubt_names_the_setting(dates):
    table = read(dated(*dates))
    assert "date_order" in only_problem(table, "date_order").message
    assert set(column(table, "date")) == {None}


def test_dates_that_a_spreadsheet_swapped():
    days = [date(2024, 2, 5), date(2024, 11, 5), "13/05/2024"]  # 2, 11 and 13 May
    table = read(xlsx({"May": [["date", "mix", "produced", "unit"], *([day, "fsb", 1, "t"] for day in days)]}))
    assert only_problem(table, "swapped_dates").positions == (0, 1)


@pytest.mark.parametrize("unit", ["ton", "Tons", "T"])
def test_a_ton_follows_the_setting(unit):
    content = production("10", unit=unit)
    assert 'ton = "short"' in only_problem(read(content), "ambiguous_unit").message
    assert column(clean(content, 'ton = "short"'), "produced_t") == approx([10 * SHORT_TON])
    assert column(clean(content, 'ton = "metric"'), "produced_t") == [10]


def test_units_in_headers():
    table = clean("Date,Mix,Produced (t),AC (lbs),Temp (°F)\n2024-05-20,Hot Mix,100,11000,302\n", 'ton = "short"')
    assert [column(table, name)[0] for name in ("produced_t", "bitumen_t", "mix_temp_c")] == approx(
        [100, 11000 * LB, 150]
    )


@pytest.mark.parametrize("unit", ["", "yards", "kWh"])
def test_a_number_with_no_usable_unit_is_null(unit):
    table = read(production("10", unit=unit))
    assert (column(table, "produced_t"), only_problem(table, "unknown_unit").field) == ([None], "produced")


def test_unknown_words_are_kept_and_asked_about():
    table = read("date,mix,produced,unit\n2024-05-20, Cold Mix ,1,t\n")
    assert (column(table, "mix"), only_problem(table, "unknown_word").question.title) == (
        ["Cold Mix"],
        "What is Cold Mix?",
    )


def test_plants():
    content = "date,plant,mix,produced,unit\n2024-05-20,p1,fsb,1,t\n2024-05-20,Elsewhere,fsb,1,t\n2024-05-20,,fsb,1,t\n"
    assert column(clean(content), "plant") == ["P1", "Elsewhere", None]
    assert column(clean(content, plant="P1"), "plant") == ["P1", "Elsewhere", "P1"]
