"""One DNS query in, one reply out."""

import struct
from bisect import bisect_right
from collections.abc import Callable
from io import BytesIO
from typing import Any, NamedTuple

from twisted.names import dns

from simulator.registry.names import is_within
from simulator.scenario.simulation import Simulation
from simulator.server.dns.records import Record
from simulator.server.dns.zones import Answer, Directory

_PLAIN_UDP, _LARGEST_UDP, _LARGEST_TCP = 512, 1232, 65535
_LONGEST_LABEL, _LONGEST_NAME = 63, 255
# A real query has two names, and each may cost a walk along compression pointers.
_MOST_ENTRIES = 64
_DNSSEC_OK = 0x8000
_CODES = {"A": dns.A, "AAAA": dns.AAAA, "NS": dns.NS, "SOA": dns.SOA, "NAPTR": dns.NAPTR, "DS": 43, "ANY": 255}
_KINDS = {code: kind for kind, code in _CODES.items()}
_PAYLOADS: dict[str, Callable[..., Any]] = {
    "A": dns.Record_A,
    "AAAA": dns.Record_AAAA,
    "NS": dns.Record_NS,
    "SOA": dns.Record_SOA,
    "NAPTR": dns.Record_NAPTR,
    "DS": lambda tag, algorithm, kind, digest: dns.UnknownRecord(struct.pack("!HBB", tag, algorithm, kind) + digest),
}


class _Question:
    """A DNS question. It replaces Twisted's class, which mistakes a dot inside a label for the end of the label."""

    def __init__(self, stream: BytesIO) -> None:
        self._labels: list[bytes] = []
        while length := dns.readPrecisely(stream, 1)[0]:
            self._labels.append(dns.readPrecisely(stream, length))
            if length > _LONGEST_LABEL or sum(len(label) + 1 for label in self._labels) >= _LONGEST_NAME:
                raise ValueError("not a name")
        self.type, self.cls = struct.unpack("!HH", dns.readPrecisely(stream, 4))
        self._folded = [label.lower().replace(b".", b"\\046") for label in self._labels]
        self.name = b".".join(self._folded).decode("latin-1")

    def encode(self, stream: BytesIO, offsets: dict[bytes, int]) -> None:
        for index, label in enumerate(self._labels):
            offsets[b".".join(self._folded[index:])] = stream.tell() + dns.Message.headerSize
            stream.write(bytes([len(label)]) + label)
        stream.write(struct.pack("!BHH", 0, self.type, self.cls))


class _Query(NamedTuple):
    header: dns.Message
    questions: list[_Question]
    options: list[dns.RRHeader]  # EDNS (RFC 6891 §6.1.2): the class is a size, and the TTL a version and flags


def reply(simulation: Simulation, packet: bytes, over_udp: bool) -> bytes | None:
    """Return the reply to a DNS packet, or None if the packet is not a well-formed query."""
    try:
        query = _read(packet)
    except (EOFError, ValueError, struct.error):
        return None
    if code := _objection(query):
        return _write(query, code)
    (question,) = query.questions
    simulation.world.clock.catch_up()  # This comes first, because a timeline step that is due may replace the world.
    answer = Directory(simulation.world).answer(question.name, _KINDS.get(question.type, ""))
    if answer is None:
        return _write(query, dns.EREFUSED)
    return _fitted(query, answer, over_udp)


def _read(packet: bytes) -> _Query:
    """Read a message strictly. Twisted's own reader accepts one that is cut short."""
    stream, header = BytesIO(packet), dns.Message()
    start = dns.readPrecisely(stream, header.headerSize)
    header.fromStr(start)
    asked, *counts = struct.unpack("!4H", start[4:])
    if header.answer or asked + sum(counts) > _MOST_ENTRIES:
        raise ValueError("not a query")
    questions = [_Question(stream) for _ in range(asked)]
    records = [dns.RRHeader() for _ in range(sum(counts))]
    for record in records:
        record.decode(stream)
        dns.readPrecisely(stream, record.rdlength or 0)
    if stream.read(1):
        raise ValueError("bytes after the end")
    return _Query(header, questions, [record for record in records if record.type == dns.OPT])


def _objection(query: _Query) -> int:
    if len(query.options) > 1 or any(option.name.name for option in query.options):
        return dns.EFORMAT
    if query.options and query.options[0].ttl >> 16 & 0xFF:
        return dns.EBADVERSION
    if query.header.opCode != dns.OP_QUERY:
        return dns.ENOTIMP
    if len(query.questions) != 1:
        return dns.EFORMAT
    if query.questions[0].cls not in (dns.IN, dns.ANY) or query.questions[0].type in (dns.AXFR, dns.IXFR):
        return dns.EREFUSED
    return dns.OK


def _fitted(query: _Query, answer: Answer, over_udp: bool) -> bytes:
    """Fit the message into its size limit. Twisted would cut it in the middle of a record."""
    offered = query.options[0].cls if query.options else _PLAIN_UDP
    limit = min(max(offered, _PLAIN_UDP), _LARGEST_UDP) if over_udp else _LARGEST_TCP
    code = dns.OK if answer.exists else dns.ENAME
    if len(whole := _write(query, code, answer)) <= limit:
        return whole
    needed = [glue for glue in answer.glue if is_within(glue.name, answer.authority[0].name)]  # RFC 9471 §3
    if len(lean := _write(query, code, answer._replace(glue=needed))) <= limit:
        return lean

    def cut(count: int) -> bytes:
        part = answer._replace(records=answer.records[:count], authority=(), glue=())
        return _write(query, code, part, truncated=True)

    if over_udp:
        return cut(0)
    return cut(bisect_right(range(len(answer.records) + 1), limit, key=lambda count: len(cut(count))) - 1)


def _write(query: _Query, code: int, answer: Answer | None = None, truncated: bool = False) -> bytes:
    message: Any = dns.Message(
        id=query.header.id,
        answer=1,
        opCode=query.header.opCode,
        recDes=query.header.recDes,
        checkingDisabled=query.header.checkingDisabled,
        auth=answer is not None and not answer.is_referral,
        rCode=code,
        trunc=truncated,
        maxSize=0,
    )
    message.queries = query.questions[:1]
    if answer is not None:
        message.answers, message.authority, message.additional = (
            [_encodable(record) for record in section] for section in (answer.records, answer.authority, answer.glue)
        )
    if query.options:
        flags = code >> 4 << 24 | query.options[0].ttl & _DNSSEC_OK
        message.additional.append(dns.RRHeader(b"", dns.OPT, _LARGEST_UDP, flags))
    return bytes(message.toStr())


def _encodable(record: Record) -> dns.RRHeader:
    payload = _PAYLOADS[record.type](*record.data)
    return dns.RRHeader(record.name.encode(), _CODES[record.type], dns.IN, record.ttl, payload)
