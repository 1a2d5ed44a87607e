"""Builds the state that one of EURid's example pairs presumes, from what its two frames say. No name is known here."""

from lxml import etree

from tests.operators.eurid.talking import Registrar, code_of, eurid, texts
from tests.support import frames

GROUPS = ("nsgroup", "keygroup")
KEY = {"algorithm": 13, "public_key": "QUJD" * 21 + "QQ=="}


def _all(root, path):
    return root.findall(".//" + "/".join(f"{{*}}{step}" for step in path.split("/")))


def _servers(holders):
    return [{"name": texts(each, "hostName")[0], "addresses": texts(each, "hostAddr")} for each in holders]


def _keys(holders):
    fields = {"flags": "flags", "algorithm": "alg", "public_key": "pubKey"}
    return [{key: texts(each, name)[0] for key, name in fields.items()} for each in holders]


def _whole(name):
    return name if "." in name else f"{name}.eu"


class Presumed:
    """`rig` has the state, `own` is the example's registrar, and `frame` is its command with our secrets."""

    def __init__(self, frame, reply, with_schemas):
        self.frame, self.command, self.reply = frame, etree.fromstring(frame.encode()), reply
        self.body = self.command[0].find("{*}*")
        self.verb, inner = etree.QName(self.body).localname, self.body.find("{*}*")
        self.kind = "" if inner is None else etree.QName(inner).namespace.split("/")[-1].split(":")[-1].split("-")[0]
        keys = {"policy": {}, "reserved": []}
        if "PRE_PAYMENT" in texts(reply, "paymentMode") or "WATERMARK" in texts(reply, "context"):
            keys["registrars"] = [{"id": "ClientX", "balance": "105.00", "low_balance": "100.00"}, {"id": "ClientY"}]
        for answer in _all(reply, "cd"):
            if texts(answer, "reason") in (["reserved"], ["blocked"], ["withdrawn"]):
                keys["reserved"] += [texts(answer, "name")[0].encode("idna").decode()]
        self.rig = eurid(with_schemas, "2019-11-06T12:00:00Z", **keys)
        uris = " ".join(each.tag for root in (self.command, reply) for each in root.iter(etree.Element))
        version = uris.partition("domain-ext-")[2][:3] or "2.4"
        self.own = Registrar(self.rig, None if self.verb == "login" else "ClientX", version)
        getattr(self, f"_{self.verb}" if self.verb in ("login", "poll") else f"_{self.kind}", lambda: None)()

    def _login(self):
        client, password = texts(self.command, "clID")[0], texts(self.command, "pw")[0]
        self.frame = self.frame.replace(client, "ClientX").replace(password, frames.PASSWORDS["ClientX"])

    def _contact(self):
        if self.verb == "create":
            return
        seed = {"id": texts(self.command, "id")[0], "country": "BE", "name": "Zoë"}  # This makes the address local.
        if self.verb == "info":  # Its values are what some earlier create sent.
            names = {"organization": "org", "province": "sp", "postal_code": "pc", "voice": "voice", "fax": "fax"}
            seed |= {key: "".join(texts(self.reply, name)) for key, name in names.items()}
            kept = {etree.QName(each).localname: each.text for each in _all(self.reply, "extension/infData")[0]}
            seed |= {"street": texts(self.reply, "street"), "kept": {"contact-ext": kept}}
        self.rig.add(contacts=[seed])

    def _nsgroup(self):
        taken = [texts(each, "name")[0] for each in _all(self.reply, "cd") if texts(each, "reason") == ["in use"]]
        names = {"check": taken, "create": []}.get(self.verb, texts(self.command, "name"))
        shown = _all(self.reply, "infData/*")[1:]
        content = "".join(etree.tostring(each, encoding="unicode") for each in shown)
        for name in names:
            self.own.own(f"{self.kind}-1.1", "create", f"<name>{name}</name>{content}")

    _keygroup = _nsgroup

    def _dnsQuality(self):
        keys = [KEY] if texts(self.reply, "eligible") == ["true"] else []
        self.rig.add(domains=[{"name": _whole(texts(self.command, "name")[0]), "registrant": "jd1234", "keys": keys}])

    _dnssecEligibility = _dnsQuality

    def _poll(self):
        if (old := self.body.get("msgID")) is not None:
            for _ in range(1 + int((texts(self.reply, "msgQ/@count") or [0])[0])):
                self.rig.do("queue_message", text="News")
            first = self.own.send(frames.command('<poll op="req"/>'), 1301)
            self.frame = self.frame.replace(old, texts(first, "msgQ/@id")[0])
        elif texts(self.reply, "action") == ["SUSPENDED"]:
            self.rig.do("set_status", id="example.eu", add=["serverHold"])
        elif texts(self.reply, "action") == ["QUARANTINED"]:
            schedule = self.own.ext("delete", "<schedule><delDate>2019-11-08T12:00:00Z</delDate></schedule>")
            self.own.domain("delete", "example.eu", "", schedule, 1001)
            self.rig.advance("2d")
        elif texts(self.reply, "context") == ["WATERMARK"]:
            holder = "<domain:registrant>jd1234</domain:registrant><domain:authInfo><domain:pw/></domain:authInfo>"
            self.own.domain("create", "spent.eu", holder)

    def _domain(self):
        both = (self.command, self.reply)
        people = {key for root in both for name in ("registrant", "contact") for key in texts(root, name)}
        self.rig.add(contacts=[{"id": key, "country": "BE"} for key in sorted(people)])
        for kind in GROUPS:
            for name in sorted({name for root in both for name in texts(root, kind)}):
                self.own.own(f"{kind}-1.1", "create", f"<name>{name}</name>")
        if self.verb == "check":
            self._checked()
        elif self.verb != "create":
            self._existing(_whole(texts(self.command, "name")[0]))

    def _checked(self):
        for answer in _all(self.reply, "cd"):
            name, reason = texts(answer, "name")[0], texts(answer, "reason")
            more = [each for each in _all(self.reply, "chkData/domain") if texts(each, "name") == [name]]
            if reason in (["registered"], ["quarantine"]):
                self.rig.add(domains=[{"name": name, "statuses": texts(more[0], "status/@s") if more else []}])
            if reason == ["quarantine"]:
                self.own.domain("delete", name)

    def _existing(self, name):
        # It has what an info shows, or what an update removes.
        had = _all(self.reply, "infData") + _all(self.command, "rem")
        seed = {"name": name, "registrant": "jd1234", "auth_info": "", "contacts": {}, "nameservers": [], "keys": []}
        kept = {}
        for part in had:
            seed["registrant"] = (texts(part, "registrant") or [seed["registrant"]])[0]
            seed["nameservers"] += _servers(_all(part, "hostAttr"))
            seed["keys"] += _keys(_all(part, "keyData"))
            for each in _all(part, "contact"):
                if each.get("type") in ("billing", "tech"):
                    seed["contacts"].setdefault(each.get("type"), []).append(each.text)
                else:
                    kept.setdefault("contact", []).append({"@type": each.get("type"), "#text": each.text})
            kept |= {kind: texts(part, kind) for kind in GROUPS if texts(part, kind)}
        seed["statuses"] = [each for each in texts(self.reply, "infData/status/@s") if each != "ok"]
        seed["expires"] = (texts(self.command, "curExpDate") or ["2020-11-06"])[0] + "T12:00:00Z"
        is_anothers = self.verb == "transfer" or bool(texts(self.command, "authInfo/pw"))
        self.rig.add(
            domains=[seed | {"sponsor": "ClientY" if is_anothers else "ClientX", "kept": {"domain-ext": kept}}]
        )
        if sent := texts(self.command, "authInfo/pw"):
            self.frame = self.frame.replace(sent[0], texts(Registrar(self.rig, "ClientY").code(name), "pw")[0])
        elif _all(self.command, "info/cancel") or (texts(self.reply, "pw") and not _all(self.command, "request")):
            self.own.code(name)
        undone = _all(self.command, "delete/cancel") + _all(self.reply, "removedDeletionDate")
        if undone or _all(self.reply, "deletionDate"):
            schedule = self.own.ext("delete", "<schedule><delDate>2019-11-16T12:00:00Z</delDate></schedule>")
            self.own.domain("delete", name, "", schedule, 1001)

    def play(self):
        ours = self.own.send(self.frame, None)
        return code_of(ours), ours
