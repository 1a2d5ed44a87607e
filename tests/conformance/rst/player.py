"""Turns a row of ICANN's tables into a command. An empty cell is sent as an empty element, unless a method says not."""

from functools import partial

from tests.conformance.rst.tables import VARIABLES
from tests.support.domains import auth, host_objects
from tests.support.rig import Rig

DOMAIN = VARIABLES["DOMAIN"]
HOST, EXTERNAL_HOST = f"ns1.{DOMAIN}", "ns1.rst.icann"


def element(prefix, name, *content, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{prefix}:{name}{written}>{''.join(content)}</{prefix}:{name}>"


contact, host, domain, sec = (partial(element, prefix) for prefix in ("contact", "host", "domain", "secDNS"))


def postal_info(row):
    streets = (contact("street", row[column]) for column in ("street1", "street2", "street3") if row[column])
    address = contact("addr", *streets, *(contact(name, row[name]) for name in ("city", "sp", "pc", "cc")))
    names = (contact(name, row[name]) for name in ("name", "org"))
    return contact("postalInfo", *names, address, type=row["postalInfoType"])


def phones_and_email(row):
    phones = "".join(contact(name, row[name], x=row[f"{name}Ext"]) for name in ("voice", "fax"))
    return phones + contact("email", row["email"])


def host_attribute(name, addresses):
    glue = (domain("hostAddr", address, ip=version) for version, address in addresses)
    return domain("hostAttr", domain("hostName", name), *glue)


def dnssec_record(row, interface):
    columns = {
        "dsData": {"keyTag": "keyTag", "alg": "dsDataAlg", "digestType": "digestType", "digest": "digest"},
        "keyData": {"flags": "flags", "protocol": "protocol", "alg": "keyDataAlg", "pubKey": "pubKey"},
    }[interface]
    return sec(interface, *(sec(name, row[column]) for name, column in columns.items()))


class Player:
    """A registry with the objects that the tables work on. Each public method plays a row and returns the reply."""

    def __init__(self, scenario, host_model, interface):
        self._has_hosts, self._interface = host_model == "objects", interface
        self._rig = Rig(scenario, policy={"name_server_form": "hostObj" if self._has_hosts else "hostAttr"})
        self._rig.add(
            contacts=["jd1234", "sh8013"],
            domains=[
                {"name": DOMAIN, "registrant": "jd1234"},
                {"name": VARIABLES["RESERVEDNAME"], "registrant": "jd1234", "sponsor": "ClientY"},
            ],
        )
        if self._has_hosts:
            hosts = [EXTERNAL_HOST, "ns1.epp-14.rst.icann", "ns2.epp-14.rst.icann"]
            self._rig.add(hosts=[*hosts, {"name": HOST, "addresses": ["192.0.2.1"]}])
        self._run = self._rig.client().run
        self._renamed, self._parents = EXTERNAL_HOST, set()

    def create_contact(self, row):
        secret = contact("authInfo", contact("pw", row["authInfo"]))
        return self._run("contact:create", contact("id", row["id"]) + postal_info(row) + phones_and_email(row) + secret)

    def change_phones_and_email(self, row):
        return self._update_contact(row, phones_and_email(row))

    def change_postal_info(self, row):
        return self._update_contact(row, postal_info(row))

    def edit_contact_status(self, row):
        return self._update_contact(row, contact("status", s=row["status"]))

    def create_host(self, row):
        self._create_parent(row)
        address = host("addr", row["addr"], ip=row["ip"]) if row["ip"] else ""
        return self._run("host:create", host("name", row["name"]) + address)

    def edit_host_address(self, row):
        return self._update_host(HOST, row["action"], host("addr", row["addr"], ip=row["ip"]))

    def edit_host_status(self, row):
        return self._update_host(HOST, row["action"], host("status", s=row["status"]))

    def rename_host(self, row):
        self._create_parent(row)
        reply = self._update_host(self._renamed, "chg", host("name", row["name"]))
        if reply.code == 1000:
            self._renamed = row["name"]
        return reply

    def create_domain(self, row):
        """An empty registrant, name server or address is left out."""
        servers = [column for column in ("ns1", "ns2") if row[column]]
        if self._has_hosts:
            delegation = host_objects(*(row[server] for server in servers))
        else:
            glue = {ns: [(ip, row[f"{ns}ip{ip}"]) for ip in ("v4", "v6") if row[f"{ns}ip{ip}"]] for ns in servers}
            delegation = domain("ns", *(host_attribute(row[server], glue[server]) for server in servers))
        period = domain("period", row["period"], unit=row["periodUnit"])
        registrant = domain("registrant", row["registrant"]) if row["registrant"] else ""
        interface = self._interface if row["secDNSInterface"] == "either" else row["secDNSInterface"]
        content = domain("name", row["name"]) + period + delegation + registrant + auth()
        return self._run("domain:create", content, sec("create", dnssec_record(row, interface)))

    def edit_dnssec(self, row):
        change = sec(row["action"], dnssec_record(row, row["secDNSInterface"]))
        return self._run("domain:update", domain("name", DOMAIN), sec("update", change))

    def edit_name_server(self, row):
        name = row["hostname"]
        if not self._has_hosts:
            glue = [(row["ipType"], row["ip"])] if row["ipType"] else []
            return self._update_domain(row, domain("ns", host_attribute(name, glue)))
        if row["createIfNeeded"] == "true":
            assert self._run("host:create", host("name", name)).code in (1000, 2302)
        return self._update_domain(row, host_objects(name))

    def edit_domain_status(self, row):
        return self._update_domain(row, domain("status", s=row["status"]))

    def _update_contact(self, row, content):
        return self._run("contact:update", contact("id", "sh8013") + contact(row["action"], content))

    def _update_host(self, name, action, content):
        return self._run("host:update", host("name", name) + host(action, content))

    def _update_domain(self, row, content):
        return self._run("domain:update", domain("name", DOMAIN) + domain(row["action"], content))

    def _create_parent(self, row):
        parent = ".".join(row["name"].split(".")[-2:])
        if row["createParentFirst"] == "true" and parent not in self._parents:
            self._parents.add(parent)
            self._rig.add(domains=[{"name": parent, "registrant": "jd1234"}])
