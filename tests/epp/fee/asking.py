"""Fee elements as a client writes them. A version is known by its prefix."""

from tests.support.billing import holding
from tests.support.domains import auth, element, period, restore
from tests.support.frames import NAMESPACES

VERSIONS = ["fee05", "fee06", "fee07", "fee08", "fee09", "fee011", "fee012", "fee023", "fee"]
DRAFTS = VERSIONS[:-2]  # 0.23 behaves as the RFC does.
GOLD = "gold.example"
GOLD_PRICES = {"create": "500.00", "renew": "300.00", "transfer": "200.00", "class": "gold"}


def uris(*prefixes):
    return [NAMESPACES[prefix] for prefix in prefixes]


def offering(*versions, policy=None, prices=None, **options):
    """As `holding`, with these versions on offer and selected, and with GOLD as a premium name."""
    policy = {"extensions": uris("rgp", *versions)} | (policy or {})
    return holding(policy=policy, prices={"premium": {GOLD: GOLD_PRICES}} | (prices or {}), **options)


def within(version, name, content):
    """The content needs no prefixes."""
    return f'<{name} xmlns="{NAMESPACES[version]}">{content}</{name}>'


def term(length):
    return period(length).replace("domain:", "")


def offer(verb, *amounts, version="fee", currency="USD"):
    lines = "".join(f"<credit>{each}</credit>" if each.startswith("-") else f"<fee>{each}</fee>" for each in amounts)
    return within(version, verb, (f"<currency>{currency}</currency>" if currency else "") + lines)


def question(version, name, command="create", length=None, currency="USD", more=""):
    """One command for one name, in the form that the version has for it."""
    money, flat = f"<currency>{currency}</currency>", f"<command>{command}</command>"
    if version == "fee09":
        return within(version, "check", f"<object><objID>{name}</objID>{money}{flat}{term(length)}</object>")
    if version in VERSIONS[:4]:
        return within(version, "check", f"<domain><name>{name}</name>{money}{flat}{term(length)}</domain>")
    if version == "fee011":
        return within(version, "check", flat + money + term(length) + more)
    return within(version, "check", f'{money}<command name="{command}">{term(length)}{more}</command>')


def check(registrar, names, extension=""):
    return registrar.session.run("domain:check", "".join(element("name", name) for name in names), extension)


def ask(registrar, version, name, *details, **options):
    return check(registrar, [name], question(version, name, *details, **options))


def create(registrar, name, extension="", length=None):
    return registrar.session.run("domain:create", element("name", name) + period(length) + auth(), extension)


def renew(registrar, extension, length=None):
    return registrar.run("renew", element("curExpDate", registrar.expiry()[:10]) + period(length), extension)


def request_transfer(registrar, extension):
    return registrar.run("transfer", auth(), extension, op="request")


def request_restore(registrar, extension):
    return registrar.update(chg="", extension=restore("request") + extension)


def told(reply, name, version="fee"):
    """The children of one element, such as ["currency USD", "fee 10.00"]."""
    return [f"{each.tag.partition('}')[2]} {each.text}" for each in reply.find(f"{version}:{name}/*")]


def versions_in(reply):
    return [version for version in VERSIONS if reply.find(f"epp:extension/{version}:*")]
