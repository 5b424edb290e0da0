"""VM0039's names for factors, stages and monitored quantities."""

from reports.monitoring.part import Monitored, Wording, in_words
from reports.monitoring.period import Row

METHOD = "vm0039"
MIXES = {"fsb": "FSB", "emulsion": "Emulsion"}
STAGES = {
    "materials": "Materials",
    "to_plant": "Haul to plant",
    "plant": "Plant",
    "to_site": "Haul to site",
    "installation": "Installation",
}
_FACTORS = {
    "benchmark": "Crediting baseline (CB), stratum {}",
    "baseline_discount": "Baseline discount",
    "theta.fsb": "Correction factor (\N{GREEK SMALL LETTER THETA}), FSB",
    "theta.emulsion": "Correction factor (\N{GREEK SMALL LETTER THETA}), emulsion",
    "theta_constant": "Constant of Eq. 14",
    "density": "Density (DE), default for {}",
    "layer_coefficient": "Layer coefficient (LC), default for {}",
    "material": "Material factor (EF_M), {}",
    "truck": "Truck factor (EF_T)",
    "legs_per_trip": "Legs counted for each trip",
    "map_allowance": "Allowance on map distances (1 + DF)",
    "electricity": "Electricity factor (EF_EL)",
    "equipment": "Equipment factor (EF_EQ), {}",
    "labor_conversion": "Labor conversion (CF), {}",
    "gwp": "Warming potential of {}",
}
_BY_EQUATION = {
    "Eq. 3": Monitored("Trips x distance to the plant (Distance_P)", "Truck tickets"),
    "Eq. 4": Monitored("Trips x distance to the site (Distance_S)", "Truck tickets"),
    "Eq. 6": Monitored("Plant equipment hours (HR_EQ)", "Equipment logs"),
    "Eq. 6, 9": Monitored("Plant labor hours (HR_LA)", "Equipment logs"),
    "Eq. 6, 12": Monitored("Plant hours from length and speed (L / S)", "Equipment logs"),
    "Eq. 7": Monitored("Electricity (C_EL)", "Utility bills"),
    "Eq. 8": Monitored("Site equipment hours (HR_EQ)", "Equipment logs"),
    "Eq. 8, 9": Monitored("Site labor hours (HR_LA)", "Equipment logs"),
    "Eq. 8, 12": Monitored("Site hours from length and speed (L / S)", "Equipment logs"),
}


def _monitored(row: Row) -> Monitored:
    if row["side"] == "baseline":
        return Monitored(f"{MIXES[row['item']]} mix produced (project amount)", "Production records")
    if row["source"] == "materials":
        return Monitored(f"Material used (W_M), {in_words(row['item'])}", "Production records")
    return _BY_EQUATION.get(row["equation"]) or Monitored(f"{row['item']} ({row['equation']})", "Other records")


WORDING = Wording(METHOD, _FACTORS, _monitored, fixed_factors=("theta_constant", "legs_per_trip"))
