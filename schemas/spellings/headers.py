"""Spellings of headers, best first. Units, and endings such as "No." or "Name", are recognised apart from these.

A spelling that starts with "?" is loose: such a column is used only if its cells bear it out.
One that ends with "+" counts only beside a unit: "Total" could be money, but "Total Tons" is not.
"-" stands for a header that is nothing but a unit, such as "Tons".
"""

from dataclasses import replace

from schemas.fields import Field, mass
from schemas.spellings import listed
from schemas.spellings.values import MATERIAL_SPELLINGS

# Parts of a bill, which are added where it gives no total.
TARIFF_PERIODS = ("peak", "on peak", "off peak", "mid peak", "part peak", "partial peak", "super off peak", "shoulder")

_STATUS = Field("status", "text", "Codes or remarks, some of which void a row.", since=2)
_TIMES = Field("times", "number", "What the row's quantity is multiplied by.", since=2)
# Columns that are not stored, but from which a stored field is worked out.
HELPERS: dict[str, tuple[Field, ...]] = {
    "manifests": (
        mass("sold", "The quantity invoiced."),
        Field("line_type", "text", "A load or a charge."),
        replace(mass("weight_in", "The truck as it came."), since=2),
        replace(mass("weight_out", "The truck as it left."), since=2),
        replace(mass("waste", "The part of the load that was not laid."), since=2),
        replace(mass("laid", "The part of the load that was laid."), since=2),
        _STATUS,
    ),
    "utility_bills": (
        Field("day", "date", "The day of a delivery, a reading or an interval."),
        Field("period", "text", "A month, or two dates."),
        Field("year", "text", "The year, where the period is only a month's name."),
        Field("flow", "text", "Whether the energy was used or exported."),
        Field("days", "number", "Days in the bill."),
        Field("time", "text", "When an interval starts."),
        Field("minute", "number", "Minutes past the interval's hour.", since=2),
        Field("usual_days", "number", "Days in a bill that gives only its last.", since=2),
        Field("void", "flag", "The line was cancelled.", since=2),
        _STATUS,
        _TIMES,
    ),
    "equipment_logs": (
        Field("start_hours", "number", "The hour meter before the shift."),
        Field("end_hours", "number", "The hour meter after the shift."),
        _TIMES,
    ),
}

EVERY_KIND = {
    "date": "date time, timestamp, day, report date",
    "plant": "asphalt plant, ?facility, ?location, ?site, ?property, ?yard",
    "job": "project, contract",
    "unit": "units, uom, um, unit of measure, units of measure, unit of measurement, measure",
    "distance_unit": "distance units, distance uom, length unit",
    "manufacturer": "make, oem, maker, brand, mfr",
    "equipment_id": "equipment, asset, machine, unit no, unit id, fleet no, vehicle, serial no, pin, vin, "
    "asset serial no, machine serial no",
    "meter": "portfolio manager meter id, meter serial no, meter uid, "
    "esiid, service point, service agreement, tank, account, "
    "service account",
    "energy": "energy type, energy source, fuel, fuel type, meter type, commodity, utility type, service type, "
    "resource, ?product, ?service, ?utility, ?type, ?item, ?description"
    " | fuel grade, fuel product, ?supply, ?grade",
    "start": "start date, from, from date, date from, period start, period start date, period from, begin, "
    "begin date, service start, service start date, service from, service from date, service period start, "
    "bill start, bill start date, billing start, billing start date, billing period start, bill period start, "
    "billing from, bill from, read from, previous read date, prior read date, usage start date, start date time, "
    "interval start, interval start time, interval start date time, energy consumption time period start"
    " | start interval date time, start interval, interval beginning, start timestamp",
    "end": "end date, to, to date, date to, through, thru, period end, period end date, period to, service end, "
    "service end date, service to, service to date, service period end, bill end, bill end date, billing end, "
    "billing end date, billing period end, bill period end, billing to, read to, current read date, usage end date, "
    "end date time, interval end, interval end time, interval end date time, energy consumption time period end"
    " | until, end interval date time, interval ending, end timestamp",
}

BY_KIND: dict[str, dict[str, str]] = {
    "jobs": {
        "process": "recycling process, method, recycling method",
        "project_type": "job type, work type, type of work, ?type",
        "haul_distance": "haul+, distance, hma haul distance, distance to hot mix plant, -",
        "density_pcf": "density, unit weight",
        "layer_coefficient": "structural coefficient, structural layer coefficient",
        "layer_source": "specification, spec, layer specification",
        "emulsion_residue_pct": "emulsion residue, residue",
    },
    "production": {
        "date": "production date, prod date, run date, date produced, batch date, shift date, mix date",
        "batch": "run, lot, shift",
        "mix": "mix type, mixture, mix design, product, jmf, recipe, formula, ?material, ?type",
        "produced": "production, mix produced, total produced, quantity produced, output, mix+, total mix, made+, "
        "quantity, net, net weight, weight, -, total+",
        **MATERIAL_SPELLINGS,
        "mix_temp": "temp, discharge temp, outlet temp, production temp, mixing temp, mix discharge temp, -",
        "temp_unit": "temp units, temp uom",
        "moisture_pct": "moisture, aggregate moisture, moisture content",
        "volatility_pct": "volatility, mass change",
        "length": "length paved, paved length",
        "mix_design": "jmf, job mix formula, mix id, mix design id, design, design id, recipe, formula",
        "binder_grade": "pg grade, pg, ac grade, asphalt grade, binder type, performance grade",
        "ras": "shingles, recycled shingles, recycled asphalt shingles, ras shingles",
    },
    "manifests": {
        "ticket": "scale ticket, weigh ticket, weight ticket, delivery ticket, load ticket, e ticket, bol, "
        "bill of lading, manifest, docket, waybill, slip, transaction, trans no, receipt no, load no, load id",
        "date": "ticket date, ticket date time, ticket timestamp, load date, ship date, date shipped, date out, "
        "date time out, out date, weigh date, sale date, transaction date, trans date, delivery date, "
        "date delivered, date received, haul date, loaded at, date in, date time in, in date, ?time out",
        "supplier": "vendor, source, producer, quarry, pit, shipper, seller",
        "job": "project, contract, job site",
        "leg": "direction, in out, in or out, inbound outbound, ship receive, haul leg, ?ticket type, "
        "?transaction type, ?type, ?destination",
        "material": "product, material type, product type, mix, mix type, mix design, item, commodity, ?description",
        "net": "net weight, net mass, net quantity, net amount+, net load, load weight, payload, weight, -, "
        "delivered+, hauled+, shipped+, loaded+, load+, total+",
        "sold": "quantity, quantity shipped, quantity delivered, ship quantity, load quantity, ticket quantity",
        "unit": "weight unit, weight units, weight uom, weight um, net unit, net uom, " + EVERY_KIND["unit"],
        "gross": "gross weight, gross mass, loaded weight, truck gross weight",
        "tare": "tare weight, tare mass, empty weight, truck tare, truck tare weight",
        "trips": "loads, no of loads, no loads, no of trips, truckloads",
        "distance": "haul distance, haul+, trip distance, trip+, one way distance, one way+, one way haul, -",
        "distance_basis": "basis",
        "litres_per_100km": "l/100km, liters per 100 km",
        "void": "voided, void status, is void, is voided, void flag, cancelled, canceled, rejected, deleted, "
        "?status, ?ticket status, ?load status, ?delivery status, ?ticket type | refused, returned, wasted",
        "disposition": "load disposition, acceptance, acceptance status",
        "weight_in": "weight in, in weight, inbound weight, weigh in, scale in, first weight, 1st weight, weight 1, "
        "entry weight, in+",
        "weight_out": "weight out, out weight, outbound weight, weigh out, scale out, second weight, 2nd weight, "
        "weight 2, exit weight, out+",
        "waste": "waste, waste quantity, waste weight, waste amount, waste amt, wasted+, wasted quantity, "
        "quantity wasted, returned+, return+, returned quantity, quantity returned, returned weight, rejected+, "
        "rejected quantity, quantity rejected, rejected weight, refused+, unused+, leftover",
        "status": "?status",
        "laid": "laid+",
        "mode": "transport mode, mode of transport, shipping mode, ?ship via, ?via, ?transport",
        "line_type": "line type, item type, charge type, record type",
    },
    "utility_bills": {
        "quantity": "usage, total usage, consumption, total consumption, usage quantity, billed usage, usage billed, "
        "energy used, energy usage, energy consumption, use, used, billed+, import, delivered, quantity delivered, "
        "purchased, net quantity, volume, metered usage, usage value, usage amount+, total+, energy+, fuel+, "
        "actual usage, total used, bill total+, bill volume, interval+, value+, -, "
        + ", ".join(f"{period}+, {period} usage" for period in TARIFF_PERIODS)
        + " | fuel quantity, fuel volume, units+, quantity purchased, billed quantity, offtake+, drawn+",
        "minute": "minute",
        "unit": "usage units, usage unit, usage uom, consumption unit, "
        + EVERY_KIND["unit"]
        + " | fuel uom, fuel unit, volume unit, quantity unit, quantity uom",
        "estimated": "estimation, estimate, is estimated, estimated actual, actual estimated, ?read type, "
        "?reading type, ?bill type, ?reading quality, ?quality, ?estimated indicator, ?notes",
        "void": "void, voided, cancelled, canceled, ?status, ?transaction status, ?trans status, ?transaction type, "
        "?bill status, ?invoice status",
        "status": "?status",
        "invoice": "bill no, bill id, statement no, ticket, delivery ticket, bol | trans id, transaction id, "
        "trans no, transaction no, slip, receipt no, docket, transaction ticket",
        "day": "delivery date, date delivered, fill date, read date, meter reading date, "
        " meter read date, reading date, usage date, date, "
        "date time, timestamp, interval date, ticket date, bill date, billing date, statement date, invoice date"
        " | transaction date, tran date, trans date, txn date, purchase date, fuel date, sale date, ship date",
        "period": "period, "
        "billing period, bill period, service period, service dates, usage period, date range, "
        "time period, energy consumption time period, month, billing month, bill month, usage month",
        "year": "year, billing year, bill year",
        "flow": "consumption surplus generation, flow direction | flow, import export",
        "days": "days, days in bill, no of days, billing days, bill days, days billed, service days, days of service, "
        "days in period, days in billing period",
        "time": "time, start time, usage start time, interval time, hour, interval | from time, time from, "
        "hour beginning, hour ending, end time, time of day",
    },
    "equipment_logs": {
        "date": "work date, shift date, log date",
        "type": "equipment type, machine type, asset type, equipment class, equipment category, category, class, "
        "equipment description, machine description, equipment, machine, ?description",
        "hp": "horsepower, engine hp, rated hp, engine power+, power+",
        "hours": "hrs, operating+, operated+, run+, run time, runtime, running+, machine+, equipment+, worked+, "
        "used+, engine+, usage+, operating time, total+, daily+",
        "labor_hours": "labor+, labour+, operator+, man+",
        "length": "distance, length worked, -",
        "speed_mph": "speed, working speed, mph",
        "start_hours": "start hours, start meter, begin hours, beginning hours, hour meter start, "
        "start hour meter, meter start",
        "end_hours": "end hours, end meter, ending hours, hour meter end, end hour meter, meter end",
    },
    "hour_meters": {
        "date": "reading date, last reported, last reported time, last report, last update, reported, as of",
        "lifetime_hours": "hour meter, hour meter reading, smu, smh, smr, service meter, cumulative operating hours, "
        "cumulative hours, total engine hours, lifetime operating hours, lifetime engine hours, total machine hours",
    },
    "stock_counts": {
        "item": "material, fuel, product",
        "opening": "opening stock, opening inventory, beginning inventory, opening balance, beginning balance",
        "received": "receipts, purchases, purchased, deliveries",
        "closing": "closing stock, closing inventory, ending inventory, closing balance, ending balance",
    },
    "shutdowns": {"reason": "why, cause"},
    "meter_readings": {
        "date": "read date, reading date",
        "reading": "meter reading, meter read, register, register reading",
        "multiplier": "meter multiplier, meter constant",
    },
    "calibrations": {
        "date": "calibration date, date calibrated, calibrated, calibrated on",
        "instrument": "scale, device",
        "valid_until": "expires, expiry, expiry date, expiration date, next due, due date, valid to",
        "certificate": "cert",
    },
    "stack_tests": {
        "date": "test date",
        "mix": "mix type",
        "pollutant": "parameter, analyte, compound",
        "tonnes_per_hour": "tonnes/h, tonnes/hr",
        "kg_per_hour": "kg/h, kg/hr, emission rate kg/h, emission rate kg/hr",
        "mg_per_nm3": "mg/nm3, concentration mg/nm3",
        "nm3_per_hour": "nm3/h, nm3/hr, flow nm3/h",
        "o2_pct": "o2, oxygen",
        "run": "test run",
    },
    "asphalt_usage": {
        "grade": "asphalt grade, asphalt type, product",
        "quantity": "applied, amount, usage, -",
        "length_mi": "length",
        "width_ft": "width",
        "thickness_in": "thickness, depth",
        "asphalt_pct": "asphalt content",
    },
}

# A column with one of these words holds nothing that a method needs.
HARMLESS = frozenset(
    [
        "cost",
        "price",
        "amount",
        "charge",
        "charges",
        "rate",
        "tax",
        "fee",
        "usd",
        "cumulative",
        "accumulated",
        "accum",
        "running",
        "today",
        "ordered",
        "remaining",
        "target",
        "design",
        "average",
        "avg",
        "per",
        "demand",
        "kw",
        "peak",
        "export",
        "exported",
        "generation",
        "received",
        "net",
        "solar",
        "green",
        "renewable",
        "onsite",
        "truck",
        "driver",
        "customer",
        "hauler",
        "carrier",
        "notes",
        "note",
        "remarks",
        "comment",
        "comments",
        "operator",
        "time",
        "modified",
        "temp",
        "id",
        "no",
        "code",
        "name",
        "max",
        "min",
        "legal",
        "idle",
        "ytd",
        "mtd",
    ]
)
# On a bill or a log: these say what a meter showed or a tank holds, or count time that no engine ran.
BESIDE_THE_USE = frozenset(
    listed(
        "reading, read, meter, odometer, capacity, level, size, factor, reactive, year, smu, lifetime, down, "
        "downtime, standby, since, next, mpg, def, adblue, urea, water, sewer, crew, laid"
    )
)
MONEY_OR_EXPORT = frozenset(
    listed(
        "cost, price, charge, charges, rate, tax, fee, usd, per, demand, peak, export, exported, generation, received, "
        "solar, green, renewable, onsite, cumulative, average, avg, ytd, max, min"
    )
)
# Ingredients that have no field. Leaving one out in silence could raise a credit.
INGREDIENTS = frozenset(
    [
        "additive",
        "additives",
        "ash",
        "fiber",
        "fibre",
        "fibers",
        "filler",
        "slag",
        "ras",
        "shingles",
        "rubber",
        "polymer",
        "rejuvenator",
        "antistrip",
        "strip",
        "dust",
        "fines",
        "screenings",
        "chips",
        "oil",
        "asphalt",
        "sulphur",
        "sulfur",
        "tack",
    ]
)
