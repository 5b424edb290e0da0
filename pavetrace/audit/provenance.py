"""The lineage as W3C PROV: originals and factors, to lots, to ranges of serials."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from prov.model import ProvDocument

from ledger.database import Database
from ledger.statements.chain import Statement, name_of
from ledger.trace.lines import Lineage
from pavetrace.audit.bag import original_path
from pavetrace.audit.tables import stretch_rows

_USES = "select distinct statement || '/' || lot, run, factors, gas, sha256 from all_entries order by all"


def write_provenance(db: Database, lineage: Lineage, statements: Sequence[Statement], path: Path) -> None:
    document = ProvDocument()
    document.add_namespace("pt", "urn:pavetrace:")
    document.add_namespace("sha256", "urn:pavetrace:sha256:")
    for original in statements[-1].data["originals"]:
        facts = {"prov:label": original["file"], "prov:location": original_path(original)}
        document.entity(f"sha256:{original['sha256']}", {"prov:type": "original"} | facts)
    for statement in statements:
        _add_statement(document, statement)
    derivations = set()
    factors = {}
    for lot, run, chain, gas, sha256 in db.execute(_USES).fetchall():
        derivations.add((f"pt:lot/{lot}", f"sha256:{sha256}"))
        for factor in lineage.rates[run, chain, gas]:
            name = f"pt:factor/{factor['key']}"
            factors[name] = factor
            derivations.add((f"pt:lot/{lot}", name))
            derivations |= {(name, f"sha256:{row['sha256']}") for row in lineage.inputs.get((run, factor["key"]), [])}
    for name, factor in factors.items():
        facts = {"prov:label": factor["name"], "prov:value": factor["value"]}
        document.entity(name, {"prov:type": "factor"} | facts | _own(factor, "unit", "citation"))
    for derived, source in sorted(derivations):
        document.wasDerivedFrom(derived, source)
    path.write_text(document.serialize(format="json", indent=1), encoding="utf-8")


def _add_statement(document: Any, statement: Statement) -> None:
    data, name = statement.data, f"pt:statement/{statement.name}"
    closing = document.activity(f"pt:closing/{statement.name}", data["closed_at"], data["closed_at"])
    document.entity(name, {"prov:type": "statement"} | _own(data, "from", "through", "sha256", "public_key"))
    document.wasGeneratedBy(name, closing)
    software = {
        "prov:type": document.valid_qualified_name("prov:SoftwareAgent"),
        "prov:label": f"Pavetrace {data['software']['version']}",
    }
    document.wasAssociatedWith(closing, document.agent(f"pt:software/{data['software']['sha256']}", software))
    user = document.agent(
        f"pt:user/{quote(data['closed_by'], safe='', errors='replace')}", {"prov:label": data["closed_by"]}
    )
    document.wasAssociatedWith(closing, user)
    document.used(closing, document.entity(f"sha256:{data['project_sha256']}", {"prov:label": "pavetrace.toml"}))
    if data["previous_sha256"]:
        document.wasDerivedFrom(name, f"pt:statement/{name_of(statement.number - 1)}")
    for lot in statement.allocation["lots"]:
        if lot["id"].startswith(f"{statement.name}/"):
            facts = _own(lot, "method", "vintage", "credit_unit", "kind", "reduction_kg")
            document.wasGeneratedBy(document.entity(f"pt:lot/{lot['id']}", {"prov:type": "lot"} | facts), closing)
    for stretch in stretch_rows(statement):
        serials = f"pt:serials/{stretch['first_serial']}..{stretch['last_serial']}"
        if not document.get_record(serials):
            facts = _own(stretch, "first_serial", "last_serial")
            document.wasGeneratedBy(document.entity(serials, {"prov:type": "serials"} | facts), closing)
        document.wasDerivedFrom(serials, f"pt:lot/{stretch['lot']}", other_attributes=_own(stretch, "role", "part"))


def _own(values: Any, *names: str) -> dict[str, Any]:
    return {f"pt:{name}": values[name] for name in names if values[name] is not None}
