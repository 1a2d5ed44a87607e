"""A scenario's allocation tokens, and the checks of its credentials that need to know what the registry offers."""

from simulator.documents.problems import InputError, at
from simulator.epp.mappings.credentials.login_command import LONGEST_PLAIN_PASSWORD
from simulator.epp.menu import Menu, menu_of
from simulator.epp.namespaces import ALLOCATION_TOKEN, LOGIN_SEC, SECURE_AUTH_INFO, meant_by, short_name
from simulator.registry import refusals
from simulator.registry.credentials.tokens import Token
from simulator.registry.objects.statuses import Operation
from simulator.registry.registry import Registry
from simulator.world.seeding.references import name_in_zones
from simulator.world.seeding.seeds import TokenSeed


def add_token(registry: Registry, seed: TokenSeed) -> None:
    domains = registry.domains
    with at("name"):
        name = name_in_zones(registry, seed.name)
        if registry.tokens.guards(name):
            raise ValueError(f"{name} has a token already, which is not used yet")
        pending = domains.pending_operation(domains.objects[name]) if name in domains.objects else None
        if pending in (Operation.CREATE, Operation.TRANSFER):
            raise ValueError(f"{name} is {domains.pending_status(pending)}: decide that first, with review")
        if registry.launch.applications.open_for(name):
            raise ValueError(f"{name} has open applications: decide those first")
    registry.tokens.save(Token(name, seed.token))


def token_notices(registry: Registry, tokens: tuple[TokenSeed, ...]) -> list[str]:
    if not tokens or menu_of(registry).serves(ALLOCATION_TOKEN):
        return []
    return [f"{registry.name}: {short_name(ALLOCATION_TOKEN)} is not offered, so no client can get a name with a token"]


def check_password(registry: Registry, password: str) -> None:
    """A scenario may not have a password that no login can carry."""
    if len(password) > LONGEST_PLAIN_PASSWORD and not menu_of(registry).serves(LOGIN_SEC):
        raise InputError(
            ("password",), f"may have at most {LONGEST_PLAIN_PASSWORD} characters: {_lacking(registry, LOGIN_SEC)}"
        )


def check_credential_policy(registry: Registry, menu: Menu) -> None:
    policy = registry.policy
    if policy.secure_auth_info and not menu.serves(SECURE_AUTH_INFO):
        raise InputError(("secure_auth_info",), _lacking(registry, SECURE_AUTH_INFO))
    if not policy.secure_auth_info and menu.serves(SECURE_AUTH_INFO):
        raise InputError(("secure_auth_info",), f"must be true where {short_name(SECURE_AUTH_INFO)} is served")
    if policy.login_events and not menu.serves(LOGIN_SEC):
        raise InputError(("login_events",), _lacking(registry, LOGIN_SEC))
    for index, event in enumerate(policy.login_events):
        if event.expires is not None:
            with at("login_events", index, "expires"):
                event.expires.resolve(registry.clock.start)


def auth_info_notices(registry: Registry) -> list[str]:
    """A greeting that lists RFC 9154 turns its rules on, though the real registry may well take any authInfo."""
    policy = registry.policy
    checks = [each for each in (refusals.WeakAuthInfo, refusals.AuthInfoAtCreate) if policy.enforces(each)]
    listed = {short_name(meant_by(uri)) for uri in policy.extensions or ()}
    if not policy.secure_auth_info or short_name(SECURE_AUTH_INFO) not in listed or not checks:
        return []
    is_any = refusals.AuthInfoAtCreate in checks
    refused = (
        "any authInfo" if is_any else f"an authInfo of fewer bits than min_auth_info_bits, {policy.min_auth_info_bits},"
    )
    switches = ", ".join(f"{each.name}: false" for each in checks)
    return [
        f"{registry.name}: the greeting offers RFC 9154, so a create with {refused} is refused. "
        f"If the real registry takes it, set the policy key checks: {{{switches}}}"
    ]


def _lacking(registry: Registry, namespace: str) -> str:
    return f"the registry {registry.name} does not serve {short_name(namespace)}"
