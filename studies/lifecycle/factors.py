"""What one unit of each inventory item causes, from the published files and the study's own factors."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from factor_sources import published
from factor_sources.library import Factor
from schemas.errors import Refusal
from schemas.study import Study, StudyFactor
from schemas.units import KG_PER_LB, UNITS, ratio
from studies.lifecycle.published import LIBRARY, coefficient, rows

GWP, ENERGY, FEEDSTOCK = "gwp_kg", "energy_mj", "feedstock_mj"
RECORDED = "ledger_emissions"
_STONE = ("crushed_rock", "gravel", "sand")


@dataclass
class ItemFactors:
    unit: str
    values: dict[str, float] = field(default_factory=dict)  # by indicator
    sources: dict[str, str] = field(default_factory=dict)

    def set(self, indicator: str, value: float, *sources: str) -> "ItemFactors":
        self.values[indicator], self.sources[indicator] = value, "; ".join(dict.fromkeys(sources))
        return self

    def per(self, unit: str, amount: float, why: str = "") -> "ItemFactors":
        """The factors of a `unit` that holds `amount` of this item."""
        sources = {name: f"{why}; {source}" if why else source for name, source in self.sources.items()}
        return ItemFactors(unit, {name: value * amount for name, value in self.values.items()}, sources)


Factors = Mapping[str, ItemFactors]


def read_factors(study: Study, emulsion_residue_share: float) -> Factors:
    gwp = {"co2": 1.0} | {gas: published.warming_potential(LIBRARY, study.gwp, gas).value for gas in ("ch4", "n2o")}
    factors = _materials() | _fuels(gwp) | {"electricity": _electricity(study.egrid_subregion, gwp)}
    factors[RECORDED] = ItemFactors("kg CO2e").set(GWP, 1, "The project's ledger")
    own = [(f"factors[{number}]", factor) for number, factor in enumerate(study.factors, 1)]
    _replace(factors, (entry for entry in own if entry[1].item != "emulsion"))
    factors["emulsion"] = factors["bitumen"].per("kg", emulsion_residue_share, "As the bitumen in it")
    _replace(factors, (entry for entry in own if entry[1].item == "emulsion"))
    return factors


def _replace(factors: Factors, own: Iterable[tuple[str, StudyFactor]]) -> None:
    given: dict[tuple[str, str], str] = {}
    for key, factor in own:
        item = factors[factor.item]
        suitable = [item.unit] if item.unit not in UNITS else _like(item.unit)
        if factor.per not in suitable:
            raise Refusal(f'{key}.per is "{factor.per}", which does not measure {factor.item}. Use "{item.unit}".')
        size = 1 if factor.per == item.unit else ratio(item.unit, factor.per)
        for indicator, value in factor.values.items():
            if (earlier := given.setdefault((factor.item, indicator), key)) != key:
                raise Refusal(f"{earlier} and {key} both give {indicator} for {factor.item}. Remove one.")
            item.set(indicator, value * size, f"The study: {factor.source}")


def _like(unit: str) -> list[str]:
    return [name for name, other in UNITS.items() if other.dimension == UNITS[unit].dimension]


def _materials() -> dict[str, ItemFactors]:
    items = {item: ItemFactors("kg") for item in ("lime", "rejuvenator", "landfill")}
    for item in ("bitumen", "cement", "crushed_rock", "gravel", "sand", "rap"):
        factor = LIBRARY.factor("vm0039/factors", f"material.{item}")
        items[item] = ItemFactors("kg").set(GWP, factor.value, factor.citation)
    for item, record in {"cement": "portland_cement", "lime": "quicklime"}.items():
        _with_uslci(items[item], record)
    for item in _STONE:
        _with_uslci(items[item], "limestone", why=", standing in for all stone")
    heavy_oil = _row("epa_stationary_combustion", fuel="Residual Fuel Oil No. 6")
    mj_per_gal = float(heavy_oil["hhv_mmbtu_per_unit"]) * ratio("MMBtu", "MJ")
    source = LIBRARY.cite("epa_hub", f"Table 1: {heavy_oil['fuel']} stands in, at the density of paving asphalt")
    items["bitumen"].set(FEEDSTOCK, mj_per_gal / (coefficient("bitumen_density") * KG_PER_LB), source)
    return items


def _fuels(gwp: Mapping[str, float]) -> dict[str, ItemFactors]:
    def burnt(fuel: str, unit: str, exhaust: list[Factor] | None = None) -> ItemFactors:
        """A gallon or cubic foot: its production, where a source gives that, and its combustion."""
        upstream = [factor for factor in LIBRARY.factors("seam/factors") if factor.name == f"fuel.{fuel}.upstream"]
        return _warming([*(exhaust or published.combustion_factors(LIBRARY, fuel)), *upstream], unit, gwp)

    def by_heat(item: ItemFactors, fuel: str) -> ItemFactors:
        return item.per("MJ", ratio("MJ", "MMBtu") / published.heat_value(LIBRARY, fuel).value)

    co2 = _gases(_row("epa_mobile_diesel", item="Diesel Fuel"), "gal", "Table 2")
    machines = _gases(_row("epa_mobile_diesel", item="Construction/Mining, Diesel Equipment"), "gal", "Table 5")
    freight = _row("epa_freight", vehicle="Medium- and Heavy-Duty Truck", unit="short ton-mile")
    # Table 8 gives no fuel use, so it is worked back from the CO2.
    gal_per_ton_mile = float(freight["co2_kg"]) / co2[0].value
    truck = burnt("diesel", "gal", _gases(freight, "gal", "Table 8", per=gal_per_ton_mile))
    # USLCI's truck is thriftier than EPA's, so it is taken by the gallon that it burns, not by the mile.
    diesel_mj, t_km_mj = (
        float(_row("uslci_cradle_to_gate", item=name)["fossil_mj"]) for name in ("diesel_equipment", "truck")
    )
    litres = ratio("gal", "L")
    _with_uslci(truck, "truck", litres * diesel_mj / t_km_mj, ", by its fuel")
    gas = _with_uslci(burnt("natural_gas", "scf"), "natural_gas_boiler", ratio("scf", "m3"))
    return {
        "diesel": _with_uslci(burnt("diesel", "gal", [*co2, *machines]), "diesel_equipment", litres),
        "propane": _with_uslci(burnt("propane", "gal"), "lpg_boiler", litres),
        "natural_gas": by_heat(gas, "natural_gas"),
        "hauling": truck.per("ton_mile", gal_per_ton_mile),
        "truck_diesel": by_heat(truck, "diesel"),
        "car_gasoline": by_heat(burnt("gasoline", "gal"), "gasoline").set(ENERGY, 1, "Its heat value alone"),
    }


def _electricity(subregion: str, gwp: Mapping[str, float]) -> ItemFactors:
    try:
        grid = published.grid_factors(LIBRARY, subregion.upper(), {})
    except Refusal as refusal:  # it is the study that names the subregion here
        raise Refusal(str(refusal).removeprefix("pavetrace.toml: ")) from None
    return _with_uslci(_warming(grid, "kWh", gwp), "electricity_us_2010")


def _with_uslci(item: ItemFactors, record: str, amount: float = 1, why: str = "") -> ItemFactors:
    """Adds the fossil energy and TRACI impacts of `amount` of a record, and its warming if no source gave any."""
    row = _row("uslci_cradle_to_gate", item=record)
    columns = {category["indicator"]: category["uslci_column"] for category in rows("categories")}
    columns |= {ENERGY: "fossil_mj", GWP: "" if GWP in item.values else "gwp_kg_co2e"}
    source = LIBRARY.cite("uslci", f'"{row["process"]}"{why}')
    for indicator, column in columns.items():
        if column:
            item.set(indicator, float(row[column]) * amount, source)
    return item


def _warming(gases: list[Factor], unit: str, gwp: Mapping[str, float]) -> ItemFactors:
    kg = 0.0
    for factor in gases:
        mass, per = factor.unit.split("/")
        kg += factor.value * ratio(mass, "kg") * ratio(unit, per) * gwp[factor.gas]
    return ItemFactors(unit).set(GWP, kg, *(factor.citation for factor in gases))


def _gases(row: Mapping[str, str], unit: str, table: str, per: float = 1) -> list[Factor]:
    return [
        Factor(gas, float(row[f"{gas}_{mass}"]) / per, f"{mass}/{unit}", LIBRARY.cite("epa_hub", table), gas)
        for gas, mass in (("co2", "kg"), ("ch4", "g"), ("n2o", "g"))
        if row[f"{gas}_{mass}"]
    ]


def _row(table: str, **cells: str) -> dict[str, str]:
    (row,) = (row for row in LIBRARY.rows(table) if cells.items() <= row.items())
    return row
