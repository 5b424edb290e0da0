"""A feed's instants to the meter's local days."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from readers.cells.dates import EPOCH
from readers.formats.xml_tree import Node

DAY = 86_400


@dataclass(frozen=True)
class Clock:
    offset_s: int = 0
    summer_offset_s: int = 0
    summer_rules: tuple[str, str] = ("", "")

    @classmethod
    def of(cls, parameters: Node) -> "Clock | None":
        try:
            offset, summer = int(parameters.value("tzoffset")), int(parameters.value("dstoffset") or 0)
        except ValueError:
            return None
        rules = parameters.value("dststartrule"), parameters.value("dstendrule")
        return cls(offset, summer, rules) if abs(offset) < DAY and abs(summer) <= 7200 else None

    def local(self, instant: int) -> int:
        standard = instant + self.offset_s
        year = day_of(standard).year
        begins, ends = (_change(rule, year) for rule in self.summer_rules)
        if begins is None or ends is None:
            return standard
        ends -= self.summer_offset_s  # the rule gives the summer clock's time
        summer = begins <= standard < ends if begins < ends else not ends <= standard < begins
        return standard + self.summer_offset_s * summer


def day_of(local_s: int) -> date:
    return date.fromordinal(EPOCH + local_s // DAY)


@lru_cache(maxsize=256)
def _change(rule: str, year: int) -> int | None:
    """When the clocks change. From the top, the rule's bits give month, operator, day, weekday, hour and second."""
    try:
        bits = int(rule, 16)
        month, operator, day, weekday = bits >> 28, bits >> 25 & 7, bits >> 20 & 31, bits >> 17 & 7
        if operator:  # 1: that weekday on or after the day; 2 to 6: its first to fifth; 7: its last
            day = day if operator == 1 else monthrange(year, month)[1] - 6 if operator == 7 else 7 * operator - 13
            day += (weekday - date(year, month, day).isoweekday()) % 7
        return (date(year, month, day).toordinal() - EPOCH) * DAY + 3600 * (bits >> 12 & 31) + (bits & 0xFFF)
    except (ValueError, OverflowError):
        return None
