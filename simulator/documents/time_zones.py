"""Time zones as exports name them, in a date or in a column's title."""

import re
from datetime import timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

_ABBREVIATIONS = (
    "z+0 ut+0 utc+0 gmt+0 wet+0 west+1 bst+1 cet+1 mez+1 cest+2 mesz+2 eet+2 sast+2 eest+3 msk+3 hkt+8 sgt+8 jst+9 "
    "kst+9 aest+10 aedt+11 nzst+12 nzdt+13 brst-2 brt-3 edt-4 est-5 cdt-5 cst-6 mdt-6 mst-7 pdt-7 pst-8"
)
_HOURS_AHEAD = {name: int(hours) for name, hours in re.findall(r"([a-z]+)(\S+)", _ABBREVIATIONS)}
_SHORT = "|".join(sorted(_HOURS_AHEAD, key=len, reverse=True))
_AREAS = "africa|america|antarctica|asia|atlantic|australia|brazil|canada|etc|europe|indian|pacific|us"
# These patterns are for text in lower case.
PLACE = rf"(?:{_AREAS})(?:/[a-z][a-z0-9_+-]*){{1,2}}"
OFFSET = r"[+-][0-9]{1,2}(?::?[0-9]{2})?"
NAMED = rf"(?<![a-z])(?:{PLACE}|(?:{_SHORT})(?![a-z])(?:\)? ?{OFFSET})?)"
_OFFSET = re.compile(r"([+-])([0-9]{1,2}?):?([0-9]{2})?$")
_IN_A_TITLE = re.compile(rf"{NAMED}|(?<=[(\[ ]){OFFSET}(?=[)\]]|$)")


@cache
def zone_named(text: str) -> tzinfo:
    """An offset wins over the abbreviation before it. Raises ValueError for a place that this system does not know."""
    if "/" in text:
        if text not in _places():
            raise ValueError(text)
        return ZoneInfo(_places()[text])
    if offset := _OFFSET.search(text):
        return timezone(int(f"{offset[1]}1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0)))
    return timezone(timedelta(hours=_HOURS_AHEAD[text]))


def split_title(title: str) -> tuple[str, str | None]:
    """A title in lower case without the zone that it names, and that zone. Of two, the last is the more exact."""
    title = title.lower().replace("\N{MINUS SIGN}", "-")
    zones = _IN_A_TITLE.findall(title)
    return _IN_A_TITLE.sub(" ", title), zones[-1] if zones else None


@cache
def _places() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}
