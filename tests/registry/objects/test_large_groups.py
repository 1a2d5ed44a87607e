"""Work on one member of a group must not grow with the group. Calls are counted, since times are noisy."""

import sys

import pytest

from tests.support.br import LAME, Provider, br_rig
from tests.support.domains import NAME
from tests.support.launch import LANDRUSH, apply, launching
from tests.support.rig import Rig


def steps(job):
    """The calls and lines that the simulator's own code runs."""
    count, earlier = 0, sys.gettrace()

    def note(frame, event, argument):
        nonlocal count
        count += frame.f_globals.get("__name__", "").startswith("simulator.")
        return note

    sys.settrace(note)
    try:
        job()
    finally:
        sys.settrace(earlier)
    return count


def applications(count):
    rig, registrar, _ = launching(LANDRUSH)
    rig.do("deposit", client="ClientX", amount=10_000)
    return rig, registrar, [apply(registrar) for _ in range(count)]


def filing(count):
    _, registrar, _ = applications(count)
    return steps(lambda: apply(registrar))


def rejecting(count):
    rig, _, ids = applications(count)
    rig.advance("31d")
    return steps(lambda: rig.do("review", kind="application", id=ids[0], approve=False))


def cnpj(number):
    digits = f"{number + 1:08}0001"
    for _ in range(2):
        rest = sum(int(digit) * (2 + place % 8) for place, digit in enumerate(reversed(digits))) % 11
        digits += str(0 if rest < 2 else 11 - rest)
    return f"0{digits[:2]}.{digits[2:5]}.{digits[5:8]}/{digits[8:12]}-{digits[12:]}"


def denying_a_ticket(count):
    rig = br_rig(organizations=[cnpj(number) for number in range(count)])
    provider, numbers = Provider(rig), []
    for number in range(count):
        provider.organization = cnpj(number)
        numbers.append(provider.open(LAME))
    return steps(lambda: rig.do("review", kind="ticket", id=str(numbers[0]), approve=False))


def adding_a_host(count):
    rig = Rig()
    hosts = [{"name": f"ns{number}.{NAME}", "addresses": ["192.0.2.1"]} for number in range(count + 1)]
    rig.add(domains=[NAME], hosts=hosts[1:])
    return steps(lambda: rig.add(hosts=hosts[:1]))


def delivering_again(count):
    rig = Rig()
    for _ in range(count):
        rig.do("queue_message", client="ClientX", text="News")
    mailbox = rig.simulation.world.registry(None).mailbox
    message = mailbox.oldest("ClientX")
    mailbox.acknowledge("ClientX", message.id)
    taken = steps(lambda: mailbox.put_back(message))
    assert (mailbox.oldest("ClientX"), mailbox.count("ClientX")) == (message, count)
    return taken


@pytest.mark.parametrize("work", [filing, rejecting, denying_a_ticket, adding_a_host, delivering_again])
def test_the_work_does_not_grow_with_the_group(work):
    work(3)  # This fills the caches.
    assert work(100) < work(3) + 97
