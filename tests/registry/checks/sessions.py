"""Cases of logins and sessions."""

from tests.registry.checks.stage import Logins, cases_on
from tests.support.br_organizations import tag
from tests.support.frames import NAMESPACES, PASSWORDS

case = cases_on(Logins)
DOMAIN, STRANGE, OWN = NAMESPACES["domain"], "urn:example:strange-1.0", PASSWORDS["ClientX"]
LOGIN_SECURITY = {"extensions": ["loginSec-1.0"]}


def is_logged_in(s):
    return s.session.poll().code == 1300


def login_case(name, login=(), effect=is_logged_in, **keys):
    case(name, lambda s: s.session.login(**dict(login)), effect, **keys)


def password_case(name, password, **policy):
    login_case(name, {"new_password": password}, lambda s: s.logs_in(password), policy=policy)


login_case("wrong_password", {"password": "not-it"})
login_case("wrong_client_certificate", registrars=[{"id": "ClientX", "certificate": "ab" * 32}])
login_case("service_not_offered", {"objects": [DOMAIN, STRANGE]})
login_case("extension_not_offered", {"extensions": [STRANGE]})
login_case("language_not_offered", {"language": "fr"})
login_case("empty_login_security", {"extension": tag("loginSec:loginSec")}, policy=LOGIN_SECURITY)
login_case("maintenance", policy={"maintenance": [{"from": "+0s", "until": "+1d"}]})
password_case("wrong_new_password_length", "short1", min_password_length=8)
password_case("new_password_too_plain", "onlylower", min_password_kinds=2)
password_case("new_password_unchanged", OWN, password_lifetime="90d")
case(
    "password_expired",
    lambda s: s.after("91d").session.login(),
    lambda s: s.reply.one("loginSec:event/@level") == "error" and is_logged_in(s),
    policy=LOGIN_SECURITY | {"password_lifetime": "90d"},
)
case("too_many_sessions", lambda s: s.rig.client() and s.session.login(), is_logged_in, policy={"max_sessions": 1})
case(
    "too_many_failed_logins",
    lambda s: (reply := s.session.login(password="not-it")) and (reply if s.session.closed else s.session.login()),
    is_logged_in,
    policy={"max_login_failures": 1},
)
case(
    "rate_limit_exceeded",
    lambda s: s.session.login() and s.session.poll() and s.session.poll(),
    is_logged_in,
    policy={"commands_per_second": 1},
)
case(
    "service_not_selected",
    lambda s: s.session.login(objects=[DOMAIN]) and s.session.run("host:check", tag("host:name", "ns.a.invalid")),
    lambda s: s.reply.one("host:name/@avail") == "1",
)
case(
    "extension_not_selected",
    lambda s: (
        s.session.login(extensions=[])
        and s.session.run(
            "domain:check", tag("domain:name", "a.example"), tag("fee:check", tag("fee:command", name="create"))
        )
    ),
    lambda s: s.reply.all("fee:fee") == ["10.00"],
    policy={"extensions": ["fee-1.0"]},
)
