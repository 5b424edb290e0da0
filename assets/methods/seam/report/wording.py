"""The Alberta protocol's names for sources, factors and monitored quantities."""

from reports.monitoring.part import Monitored, Wording
from reports.monitoring.period import Row

METHOD = "seam"
SOURCES = {
    "B2": "Bitumen production",
    "B3": "Aggregate production",
    "B6": "Aggregate haul",
    "B9": "Bitumen haul",
    "B11": "Storage, drying and hot mixing",
    "B14": "Fuel extraction and processing",
    "B17": "Mix haul",
    "P3": "Carbon black production",
    "P4": "Bitumen production",
    "P5": "Aggregate production",
    "P10": "Aggregate haul",
    "P13": "Bitumen haul",
    "P15": "Storage, drying and hot mixing",
    "P17": "Fuel extraction and processing",
    "P21": "Mix haul",
}
HAULS = ("B6", "B9", "B17", "P10", "P13", "P21")
# Table 2.3's exclusions, grouped by the reason that it gives.
EXCLUSIONS = (
    ("P1, P6, P8", "Making and hauling wax; hauling carbon black", "The amounts are too small to matter."),
    (
        "P2, B1, P7, B4",
        "Making, hauling and storing molten sulphur",
        "A by-product of gas processing, made either way.",
    ),
    ("P9, B5", "Upgrading and storing bitumen off site", "Lower with SEAM, so leaving it out is conservative."),
    ("P10, B6, P13, B9", "Hauling aggregate and bitumen", "Lower with SEAM, so leaving it out is conservative."),
    ("P11, B7", "Making SEAM or another sulphur product", "No higher with SEAM."),
    ("P12, B8", "Hauling SEAM or another sulphur product", "Small, and likely higher in the baseline."),
    ("P14, B10", "Storing aggregate", "Lower with SEAM, so leaving it out is conservative."),
    ("P16, B12", "Running the rest of the plant", "The same with either mix."),
    ("P18, B15", "Delivering fuel", "Lower with SEAM, so leaving it out is conservative."),
    ("P19, B16", "Electricity", "Left to the greenhouse gas regulations proposed at the time."),
    ("P20, B13", "Filling silos and loading out", "Small, and lower with SEAM."),
    ("P21, B17", "Hauling mix", "The same with either mix."),
    ("P22, B18", "Paving", "No reliable data, though the protocol expects it to be higher with SEAM."),
    ("P23, B19", "Recycling or disposal", "The same with either mix."),
    ("P24 to P29, B20 to B25", "Developing, equipping and closing the site", "Small over the project's life."),
)
_FACTORS = {
    "aggregate_production": "Aggregate production",
    "baseline_bitumen": "Baseline bitumen content",
    "bitumen_density": "Density of bitumen",
    "bitumen_production": "Bitumen production",
    "carbon_black": "Carbon black production",
    "carbon_black_share": "Carbon black in SEAM",
    "efficiency": "Burner efficiency",
    "fuel": "Fuel: {}",
    "gas_heat_value": "Heat value of natural gas",
    "gwp": "Warming potential of {}",
    "latent_heat": "Heat of melting, {}",
    "specific_heat": "Specific heat, {}",
    "stack": "Mixer stack, for each kg of bitumen",
}
_PRODUCTION = "Production records"
MIX = Monitored("SEAM mix produced, less waste", _PRODUCTION)
_USED = {"P3": "SEAM used", "P4": "Bitumen used", "P5": "Aggregate used"}


def _monitored(row: Row) -> Monitored:
    item = row["item"].replace("_", " ")
    if row["source"] in HAULS:
        return Monitored(f"Diesel for hauling {item}", "Truck tickets")
    if row["side"] == "project" and row["unit"] == "kg" and row["has_derived_factor"]:
        # The line's quantity is then the mix, and the dose is among the values worked out from the records.
        binder = "SEAM" if item == "seam" else "bitumen"
        return Monitored(f"Mix whose {binder} is known from stock or purchases", _PRODUCTION)
    if row["source"] in _USED:
        return Monitored(_USED[row["source"]], _PRODUCTION)
    if row["unit"] == "km":
        return Monitored("Length paved", _PRODUCTION)
    if row["unit"] == "kg K":
        return Monitored(f"Mass x temperature rise, {row['side']}", _PRODUCTION)
    if row["side"] == "baseline" or (item, row["unit"]) == ("stack", "t"):
        return MIX
    if item == "stack":
        return Monitored(_USED["P4"], _PRODUCTION)
    if row["unit"] in ("kg", "t"):  # Appendix B: melting the SEAM, and drying by Table B2
        return Monitored(_USED["P3" if row["unit"] == "kg" else "P5"], _PRODUCTION)
    return Monitored(f"{item.capitalize()} burned for SEAM mix", "Bills and stock counts")


def stands_once(row: Row) -> bool:
    """One quantity is priced under several sources. This picks one source for each."""
    burned = row["source"] == "P15" and row["item"] != "stack" and row["unit"] not in ("kg", "t")
    return burned or row["source"] in ("B3", *_USED, "P10", "P13", "P21")


WORDING = Wording(METHOD, _FACTORS, _monitored)
