"""Scale tickets, weighed in pounds."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from random import Random
from typing import Any

from pavetrace.example.paperwork import YEAR, Paperwork
from schemas.units import ratio

LB_PER_TON = round(ratio("short_ton", "lb"))
FULL_LOAD_TONS = 22
_SCALE_STEP_LB = 20
SUPPLIERS = {
    "bitumen": "Example Binder Terminal",
    "emulsion": "Example Binder Terminal",
    "cement": "Example Cement Works",
    "crushed_rock": "Example Quarry",
    "sand": "Example Sand Pit",
    "water": "Example Water Haulage",
    "rap": "Example Milling",
}


@dataclass
class Trucks:
    paperwork: Paperwork
    random: Random
    folder: str
    plant: str | None = None
    _stock_tons: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def ticket(self, day: date, material: str, tons: float, miles: float, basis: str = "map", **more: Any) -> float:
        """One load of at least `tons`. Returns the tons on the ticket."""
        net = _SCALE_STEP_LB * math.ceil(tons * LB_PER_TON / _SCALE_STEP_LB)
        tare = self.random.randrange(26_000, 30_000, _SCALE_STEP_LB)
        driven = round(miles * (2 if basis == "logged" else 1) * self.random.uniform(1.0, 1.015), 1)
        distances = {"distance": miles} if basis == "map" else {"distance": driven, "map_distance": miles}
        self._add(day, material, net=net, gross=net + tare, tare=tare, distance_basis=basis, **distances, **more)
        return net / LB_PER_TON

    def to_site(self, day: date, job: str, material: str, tons: float, miles: float, basis: str = "map") -> float:
        """Loads that come to `tons`, or a few pounds more. Returns the tons hauled."""
        shares = [self.random.uniform(0.96, 1.04) for _ in range(math.ceil(tons / FULL_LOAD_TONS))]
        loads = (tons * share / sum(shares) for share in shares)
        return round(sum(self.ticket(day, material, load, miles, basis, leg="to_site", job=job) for load in loads), 2)

    def draw_stock(self, day: date, weights: dict[str, float], supplier_miles: dict[str, float]) -> None:
        """Take a day's materials from the yard, which is topped up the working day before."""
        eve = day - timedelta(3 if day.weekday() == 0 else 1)
        for material, miles in supplier_miles.items():
            self._stock_tons[material] -= weights.get(material, 0)
            while self._stock_tons[material] < 0:
                self._stock_tons[material] += self._deliver(eve, material, miles)

    def count_stock(self, *materials: str) -> None:
        """What is left at the end of the year."""
        for material in materials:
            year = {"start": date(YEAR, 1, 1), "end": date(YEAR, 12, 31), "opening": 0, "unit": "short_ton"}
            closing = round(self._stock_tons[material], 2)
            self.paperwork.add(self.folder, "stock_counts", plant=self.plant, item=material, closing=closing, **year)

    def _deliver(self, day: date, material: str, miles: float) -> float:
        load = FULL_LOAD_TONS * self.random.uniform(0.96, 1.04)
        if material not in ("crushed_rock", "sand", "rap"):
            return self.ticket(day, material, load, miles, leg="to_plant")
        # Bulk suppliers send one summary ticket a day.
        trips = math.ceil(-self._stock_tons[material] / load)
        net = round(trips * load * LB_PER_TON)
        self._add(day, material, leg="to_plant", net=net, trips=trips, distance=miles, distance_basis="one_way")
        return net / LB_PER_TON

    def _add(self, day: date, material: str, **cells: Any) -> None:
        is_own_mix = self.plant and cells["leg"] == "to_site"
        supplier = f"{self.plant} scale" if is_own_mix else SUPPLIERS[material]
        self.paperwork.add(
            self.folder,
            "manifests",
            ticket=self.paperwork.next_ticket(supplier),
            date=day,
            supplier=supplier,
            plant=self.plant,
            material=material,
            unit="lb",
            distance_unit="mi",
            **cells,
        )
