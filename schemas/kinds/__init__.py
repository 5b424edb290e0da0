"""Every kind of record that can be uploaded."""

from schemas.fields import Kind
from schemas.kinds.air import ASPHALT_USAGE, EXPOSURE_SAMPLES, LOAD_OUT_TESTS, STACK_TESTS
from schemas.kinds.energy import METER_READINGS, SHUTDOWNS, STOCK_COUNTS, UTILITY_BILLS
from schemas.kinds.equipment import CALIBRATIONS, EQUIPMENT_LOGS, HOUR_METERS
from schemas.kinds.paving import JOBS, MANIFESTS, PRODUCTION

KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        JOBS,
        PRODUCTION,
        MANIFESTS,
        UTILITY_BILLS,
        EQUIPMENT_LOGS,
        STOCK_COUNTS,
        METER_READINGS,
        HOUR_METERS,
        CALIBRATIONS,
        STACK_TESTS,
        ASPHALT_USAGE,
        LOAD_OUT_TESTS,
        EXPOSURE_SAMPLES,
        SHUTDOWNS,
    )
}
