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
_TRACI_SUBSTANCES = {
    "nox": "NITROGEN OXIDES",
    "co": "CARBON MONOXIDE",
    "nmvoc": "VOCS",
    "sox": "SULFUR DIOXIDE",
    "pm": "PM2.5",
}
_TRACI_GROUPS = tuple(row for row in rows("categories") if row["traci_column"])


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
    heavy_oil = _row("epa_stationary_combustion", fuel="Residual Fuel Oil No. 6")
    mj_per_gal = float(heavy_oil["hhv_mmbtu_per_unit"]) * ratio("MMBtu", "MJ")
    source = LIBRARY.cite("epa_hub", f"Table 1: {heavy_oil['fuel']} stands in, at the density of paving asphalt")
    items["bitumen"].set(FEEDSTOCK, mj_per_gal / (coefficient("bitumen_density") * KG_PER_LB), source)
    return items


def _fuels(gwp: Mapping[str, float]) -> dict[str, ItemFactors]:
    def burnt(fuel: str, unit: str, exhaust: list[Factor] | None = None) -> ItemFactors:
        """A gallon or cubic foot: its production, where a source gives that, and its combustion."""
        upstream = [factor for factor in LIBRARY.factors("seam/factors") if factor.name == f"fuel.{fuel}.upstream"]
        heat = published.heat_value(LIBRARY, fuel)
        item = _warming([*(exhaust or published.combustion_factors(LIBRARY, fuel)), *upstream], unit, gwp)
        return item.set(ENERGY, heat.value * ratio("MMBtu", "MJ"), heat.citation)

    def by_energy(item: ItemFactors) -> ItemFactors:
        return item.per("MJ", 1 / item.values[ENERGY])

    co2 = _gases(_row("epa_mobile_diesel", item="Diesel Fuel"), "gal", "Table 2")
    machines = _gases(_row("epa_mobile_diesel", item="Construction/Mining, Diesel Equipment"), "gal", "Table 5")
    freight = _row("epa_freight", vehicle="Medium- and Heavy-Duty Truck", unit="short ton-mile")
    # Table 8 gives no fuel use, so it is worked back from the CO2.
    gal_per_ton_mile = float(freight["co2_kg"]) / co2[0].value
    truck = burnt("diesel", "gal", _gases(freight, "gal", "Table 8", per=gal_per_ton_mile))
    return {
        "diesel": burnt("diesel", "gal", [*co2, *machines]),
        "propane": burnt("propane", "gal"),
        "natural_gas": _with_stack_gases(by_energy(burnt("natural_gas", "scf"))),
        "hauling": truck.per("ton_mile", gal_per_ton_mile),
        "truck_diesel": by_energy(truck),
        "car_gasoline": by_energy(burnt("gasoline", "gal")),
    }


def _electricity(subregion: str, gwp: Mapping[str, float]) -> ItemFactors:
    try:
        grid = published.grid_factors(LIBRARY, subregion.upper(), {})
    except Refusal as refusal:  # it is the study that names the subregion here
        raise Refusal(str(refusal).removeprefix("pavetrace.toml: ")) from None
    return _warming(grid, "kWh", gwp).set(
        ENERGY, ratio("kWh", "MJ"), "As delivered, without the power station's losses"
    )


def _with_stack_gases(gas: ItemFactors) -> ItemFactors:
    emitted = [row for row in LIBRARY.rows("air/emission_factors") if row["name"] == "eea"]
    sources = (LIBRARY.cite(emitted[0]["document"], emitted[0]["where"]), LIBRARY.cite("traci", "emissions to air"))
    for category in _TRACI_GROUPS:
        g_per_gj = sum(
            float(row["value"]) * float(potency)
            for row in emitted
            if (potency := _row("traci_air_factors", substance=_TRACI_SUBSTANCES[row["gas"]])[category["traci_column"]])
        )
        gas.set(category["indicator"], g_per_gj * ratio("g", "kg") * ratio("MJ", "GJ"), *sources)
    return gas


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
