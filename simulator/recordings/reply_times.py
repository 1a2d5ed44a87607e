"""The times that replies state themselves."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import chain

from lxml import etree

from simulator.recordings.exchanges import Exchange

_MOST_HELD = 1000
_TRANSFER_DATES = {"request": "reDate", "approve": "acDate", "reject": "acDate", "cancel": "acDate"}


def own_time(reply: etree._Element | None, command: etree._Element | None = None) -> datetime | None:
    """The moment at which the server wrote this reply, if it says so. A poll message speaks of the past."""
    if reply is None or reply.find("{*}response/{*}result[@code='1301']") is not None:
        return None
    text = reply.findtext("{*}greeting/{*}svDate") or reply.findtext("{*}response/{*}resData/{*}creData/{*}crDate")
    transfer = None if command is None else command.find("{*}command/{*}transfer")
    if transfer is not None and (date := _TRANSFER_DATES.get(transfer.get("op", ""))):
        text = reply.findtext(f"{{*}}response/{{*}}resData/{{*}}trnData/{{*}}{date}")
    try:
        time = datetime.fromisoformat((text or "").strip())
    except ValueError:
        return None
    return time.replace(tzinfo=time.tzinfo or UTC).astimezone(UTC) if 1970 < time.year < 9000 else None


def with_times(exchanges: Iterable[Exchange]) -> Iterator[Exchange]:
    """Give an exchange without a time that of its reply, or else of the exchange before. The first ones look ahead."""
    stream, held = _carried_forward(exchanges), []
    for exchange in stream:
        held.append(exchange)
        if exchange.time or len(held) >= _MOST_HELD:
            break
    for exchange in held:
        exchange.time = held[-1].time
    yield from chain(held, stream)


def _carried_forward(exchanges: Iterable[Exchange]) -> Iterator[Exchange]:
    last = None
    for exchange in exchanges:
        if exchange.time is None:
            time = own_time(exchange.received, exchange.sent)
            is_rounded = time and last and timedelta() < last - time < timedelta(days=1)  # as to midnight
            exchange.time, exchange.is_timed = last if is_rounded else time or last, False
        last = exchange.time
        yield exchange
