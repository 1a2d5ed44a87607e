"""A student who works through the shipped lesson."""

from tests.support.domains import Registrar, host_objects, status

STUDENTS = [f"student{number:02}" for number in range(1, 11)]
TASKS = ("check", "delegate", "lock", "renew", "poll")


def student(server, client, name=None):
    return Registrar(server, client, name or f"{client}.example", password=f"Change-me-{client[-2:]}")


def work(server, client, without=None):
    """Do every task but one."""
    own, host = student(server, client), f"ns1.{client}.example"
    if without != "check":
        assert own.available()
    own.create().expect(1000)
    if without != "delegate":
        own.session.run("host:create", f"<host:name>{host}</host:name><host:addr>192.0.2.1</host:addr>").expect(1000)
        own.update(add=host_objects(host)).expect(1000)
    if without != "lock":
        own.update(add=status("clientTransferProhibited")).expect(1000)
    if without != "renew":
        own.name = f"{client}-old.example"
        own.renew("1y").expect(1000)
    if without != "poll":
        assert len(own.session.messages()) == 1
    return own


def marks(report):
    return [each["passed"] for each in report["expectations"]]
