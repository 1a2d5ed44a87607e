import pytest

from simulator.learning.guard import Guard
from simulator.recordings.exchanges import Exchange

IETF = "urn:ietf:params:xml:ns:"
FUNDS = "https://registry.shop/funds-1.0"


def exchange(command, reply="", message="Command completed successfully"):
    request = f'<epp xmlns="{IETF}epp-1.0"><command>{command}<clTRID>TX-77812</clTRID></command></epp>'
    result = f'<result code="1000"><msg>{message}</msg></result><resData>{reply}</resData>'
    response = f'<epp xmlns="{IETF}epp-1.0"><response>{result}</response></epp>'
    return Exchange("log", 1, None, 1, "acmereg", request, response)


@pytest.fixture(scope="module")
def guard():
    domain, contact = (f'xmlns="{IETF}{kind}-1.0"' for kind in ("domain", "contact"))
    person = "<name>Ilze Kalnina</name><addr><street>1 Long Street</street><city>Riga</city></addr>"
    person = f"<postalInfo>{person}</postalInfo><voice>+371.2345678</voice>"
    secret = "<authInfo><pw>Zx9!kk</pw></authInfo>"
    return Guard(
        [
            exchange("<login><clID>acmereg</clID><pw>open sesame</pw></login>"),
            exchange(f"<create><create {contact}><id>C-4711</id>{person}</create></create>"),
            exchange(
                f"<create><create {domain}><name>bakery.shop</name>{secret}</create></create>",
                f"<creData {domain}><name>bakery.shop</name><roid>D99-SHOP</roid></creData>",
            ),
            exchange("<info/>", f'<infData xmlns="{FUNDS}"><balance>812.40</balance><tier>gold</tier></infData>'),
            exchange("<poll/>", message="The value is too long"),
        ]
    )


@pytest.mark.parametrize(
    "text",
    [
        "Domain BAKERY.shop is taken",
        "The label bakery is taken",
        "Name never-seen.shop is taken",
        "Dear Kalnina",
        "Contact c-4711 is linked",
        "Call +371.2345678",
        "Write to ilze@mail.example",
        "Not for acmereg",
        "acmereg",
        "ACMEREG:",
        "Expected Zx9!kk",
        "Say open sesame",
        "You have 812.40 left",
        "Your balance is 77.10",
        "See TX-77812",
        "Object D99-SHOP is locked",
        "//domain:name = 'bakery.shop'",
        "{starts-with(//domain:name, 'bakery')}",
        "{concat('Riga', //domain:name)}",
        f'<f:infData xmlns:f="{FUNDS}"><f:balance>812.40</f:balance></f:infData>',
        f'<f:infData xmlns:f="{FUNDS}" owner="Ilze Kalnina"/>',
    ],
)
def test_private(guard, text):
    assert guard.holds_private({"rules": [{"refuse": {"message": text}}]})


@pytest.mark.parametrize(
    "keys",
    [{"prices": {"premium": {"bakery.shop": "100.00"}}}, {"registrars": [{"id": "x"}]}, {"domains": []}],
)
def test_no_customers_objects_or_accounts(guard, keys):
    assert guard.holds_private(keys)


@pytest.mark.parametrize(
    "keys",
    [
        "The street of {value} is too long",
        "Domain {//domain:name} is taken in shop",
        "D{number}-SHOP",
        {"rules": [{"add": {"after //bakery:x[last()]": "<x/>"}}]},
        {"zones": ["shop"], "prefixes": {"f": FUNDS}, "prices": {"create": "812.40"}},
        {"rules": [{"when": {"if": "not(//contact:street)"}, "remove": ["//contact:city"]}]},
        f'<f:infData xmlns:f="{FUNDS}"><f:balance>0.00</f:balance><f:tier>gold</f:tier></f:infData>',
    ],
)
def test_the_registrys_own(guard, keys):
    assert not guard.holds_private(keys)


@pytest.mark.parametrize(("prefix", "is_private"), [("NIC-", False), ("ACME-", True), ("KALNINA-", True)])
def test_a_prefix_that_the_server_adds_is_nobodys_unless_it_names_somebody(prefix, is_private):
    def create(key):
        contact, person = f'xmlns="{IETF}contact-1.0"', "<postalInfo><name>Ilze Kalnina</name></postalInfo>"
        command = f"<create><create {contact}><id>{key}</id>{person}</create></create>"
        return exchange(command, f"<creData {contact}><id>{prefix}{key}</id></creData>")

    assert Guard(map(create, ("one1", "two2", "three3"))).holds_private(prefix) is is_private
