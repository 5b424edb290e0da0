"""Whether a series of figures is a counter, and not the amounts used in each interval."""

import numpy as np

from readers.cells.column import Floats

# In kWh, therms or m3 an hour. The largest burners take about a sixth of it.
_BEYOND_ANY_PLANT = 30_000


def rises_like_a_counter(values: Floats, hours_each: float = np.inf) -> bool:
    """A counter falls only when it is replaced, rolls over or drops out. A few small figures may rise by chance."""
    values = values[~np.isnan(values)]
    steps = np.diff(values)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    if len(steps) and not falls and values[0] > _BEYOND_ANY_PLANT * hours_each:
        return True
    if not rises:
        return False
    restarts = int((values[1:] < values[:-1] / 2).sum())
    if falls and falls == restarts and rises >= 2 * falls and np.median(values) > 20 * np.median(steps[steps > 0]):
        return True
    return rises >= 8 * falls and (rises >= 5 or bool(values[0] > (10 if rises > 1 else 100) * steps.max()))
