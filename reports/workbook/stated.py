"""The sheets of what the statement itself says: whole tonnes, adjustments, rises, and what rests on one record."""

from itertools import groupby

from ledger.statements.shape import Sealed
from ledger.statements.wording import why_it_rose
from reports.workbook.sheet import Formula, Sheet


def write_credits(sheets: dict[str, Sheet], statement: Sealed) -> None:
    sheet = sheets["Credits"]

    def of_the_year(source: str, title: str, last_row: int) -> str:
        amounts, methods, years = (
            sheets[source].cells(each, 2, max(last_row, 2)) for each in (title, "Method", "Vintage")
        )
        return f"=SUMIFS({amounts},{methods},{{Method}},{years},{{Vintage}})"

    for _, group in groupby(statement["credits"], lambda credit: credit["method"]):
        credits = list(group)
        last_row = sheet.last_row + len(credits)
        for index, credit in enumerate(credits):
            available_t, row = credit["tonnes"] + credit["carried_t"], sheet.last_row + 1
            deficit = Formula(f"=MAX(0,-{sheet.cell('Carried t', row - 1)})", credit["deficit_in_t"])
            later: Formula | int = 0
            if "later_deficit_t" in credit and row < last_row:
                lacking = (
                    f"-{sheet.cell('Available t', last_row)}-SUM({sheet.cells('Later deficit t', row + 1, last_row)})"
                )
                later = Formula(f"=MAX(0,MIN({{Available t}},{lacking}))", credit["later_deficit_t"])
            waiting = of_the_year("Rises", "Left out t", 1 + len(statement.get("rises", [])))
            net = of_the_year("Units", "Creditable t", sheets["Units"].last_row)
            sheet.add(
                credit["method"],
                credit["vintage"],
                Formula(waiting, credit.get("waiting_t", 0)),
                Formula(f"{net}-{{Rises left out t}}", credit["net_t"]),
                credit["numbered_before"],
                deficit if index else 0,
                Formula("=ROUND({Net t}-{Numbered before}-{Earlier deficit t},9)", available_t),
                later,
                Formula("=MAX(0,INT(ROUND({Available t}-{Later deficit t},9)))", credit["tonnes"]),
                Formula("={Available t}-{Tonnes}", credit["carried_t"]),
                credit["tonnes"],
                Formula('=IF({Tonnes}={Tonnes in the statement},"yes","NO")', "yes"),
                credit["first_serial"],
                credit["last_serial"],
            )


def write_adjustments(sheet: Sheet, statement: Sealed) -> None:
    for each in statement["adjustments"]:
        causes = [(c["change"], c["file"], c["sheet"], c["row"], c["last_row"]) for c in each["causes"]]
        for index, cause in enumerate(causes or [(None,) * 5]):
            change_t = None if index else each["change_t"]
            sheet.add(each["method"], each["vintage"], each["credit_unit"], change_t, each["reason"], *cause)


def write_rises(sheet: Sheet, statement: Sealed) -> None:
    for rise in statement.get("rises", []):
        sheet.add(
            rise["method"], rise["vintage"], rise["credit_unit"], rise["rise_t"], rise["waiting_t"], why_it_rose(rise)
        )


def write_one_record(sheet: Sheet, statement: Sealed) -> None:
    for fact in sorted(statement.get("uncorroborated", []), key=lambda fact: -fact["at_stake_t"]):
        names = ("method", "credit_unit", "title", "value", "at_stake_t", "measure", "file", "sheet", "row")
        sheet.add(*map(fact.get, names))
