"""`sample` and `vouch`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pavetrace.commands.common import AsJson, Folder, login_name, print_json, print_table, progress, say
from schemas.errors import Refusal

if TYPE_CHECKING:
    from ledger.store import Store

app = typer.Typer()
User = Annotated[str | None, typer.Option("--user", help="Who is acting. Default: your log-in name.")]
To = Annotated[Path | None, typer.Option("--to", metavar="FILE.csv", help="Also write it as a table.")]


@app.command()
def sample(
    folder: Folder,
    statement: Annotated[str, typer.Argument(metavar="STATEMENT", help="As `close` printed it, such as S001.")],
    seed: Annotated[str, typer.Option("--seed", help="Any words of the auditor's own.")],
    size: Annotated[
        int | None, typer.Option("--size", help="Rows. Default: as many as the confidence and materiality need.")
    ] = None,
    confidence: Annotated[float, typer.Option("--confidence", help="Percent, for the upper bound.")] = 95,
    materiality: Annotated[float, typer.Option("--materiality", help="Percent of the statement's tonnes.")] = 5,
    method: Annotated[str | None, typer.Option("--method", help="Only this method's tonnes: vm0039 or seam.")] = None,
    to: To = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Draw rows to vouch, in proportion to the tonnes that rest on them. Asked again, it shows how they stand."""
    from ledger.store import Store
    from pavetrace.audit.sampling.samples import Plan, draw_sample

    store, plan = Store.open(folder), Plan(seed.strip(), size, confidence, materiality, method and method.lower())
    check_table_target(store, to)
    drawn = draw_sample(store, statement, plan, user or login_name())
    _show(store, drawn, [item["item"] for item in drawn["items"]], to, as_json)


@app.command()
def vouch(
    folder: Folder,
    number: Annotated[int, typer.Argument(metavar="SAMPLE", help="As `sample` printed it.")],
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="ITEM... [NAME=VALUE...]", help="Items that agree (1 5-9); or one, and its true values."
        ),
    ],
    unsupported: Annotated[
        bool, typer.Option("--unsupported", help="Nothing supports them: all their weight counts as overstated.")
    ] = False,
    note: Annotated[str, typer.Option("--note", help="What you saw.")] = "",
    to: To = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Record sampled rows as agreed, or give a row's true values in the file's own units."""
    from ledger.store import Store
    from pavetrace.audit.sampling import vouching

    values = {name: value for name, equals, value in (word.partition("=") for word in words) if equals}
    store, numbers = Store.open(folder), _item_numbers([word for word in words if "=" not in word])
    check_table_target(store, to)
    outcome = "unsupported" if unsupported else "differs" if values else "agreed"
    vouched = vouching.vouch(store, number, numbers, outcome, user or login_name(), values, note, progress)
    _show(store, vouched, numbers, to, as_json)


def _item_numbers(words: list[str]) -> list[int]:
    spans = [re.fullmatch(r"([0-9]{1,5})(?:-([0-9]{1,5}))?", word) for word in words]
    ranges = [range(int(span[1]), int(span[2] or span[1]) + 1) if span else range(0) for span in spans]
    if not ranges or not all(ranges):
        raise Refusal("Name the items by their numbers, such as 1 2 5-9, and true values as NAME=VALUE.")
    return sorted({number for each in ranges for number in each})


def check_table_target(store: "Store", to: Path | None) -> None:
    if to and (to.suffix.lower() != ".csv" or any(map(to.resolve().is_relative_to, (store.inbox, store.root)))):
        raise Refusal(f"{to} cannot be the table. Name a file that ends in .csv, outside the inbox and the store.")


def _show(store: "Store", drawn: dict[str, Any], shown: list[int], to: Path | None, as_json: bool) -> None:
    from ledger.files import write_atomically
    from pavetrace.audit.evidence import Evidence
    from pavetrace.audit.papers import sample_csv
    from pavetrace.audit.sampling import wording
    from pavetrace.audit.sampling.samples import conclusion

    evidence, result = Evidence(store), conclusion(drawn)
    items = [item | {"evidence": evidence.of_origin(item)} for item in drawn["items"]]
    if to:
        write_atomically(to, sample_csv(drawn, evidence))
    if as_json:
        print_json(drawn | {"items": items, "conclusion": result, "limit": wording.LIMIT})
        return
    rows = [
        [
            item["item"],
            item["about"].partition(",")[0],
            item["file"]
            + (f":{item['row']}" if item["row"] else "")
            + (f" ({item['sheet']})" if item["sheet"] else ""),
            item["weight_t"],
            len(item["evidence"]) or None,
        ]
        + ([finding["outcome"], finding["overstated_t"]] if (finding := item["finding"]) else [None, None])
        for item in items
        if item["item"] in shown
    ]
    print_table(["Item", "Record", "Row", "Weight, t", "Documents", "Finding", "Overstated, t"], rows, 2)
    if facts := [f"  {item['item']}: {item['fact']}" for item in items if item["fact"] and item["item"] in shown]:
        say("\n".join(["\nWhat rests on that one record, by item:", *facts]))
    for paragraph in wording.summary(drawn, result):
        say(f"\n{paragraph}")
    if result["verdict"] == "unfinished":
        say(f"\nRecord findings:  pavetrace vouch DIR {drawn['sample']} ITEM... [NAME=VALUE...]")
