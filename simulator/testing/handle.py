"""Simulator: the Python handle on a simulator, its own or a running one."""

import json
from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, Self, TypeVar
from urllib.parse import urlsplit

from simulator.testing.actions import Actions, Time
from simulator.testing.control import Control, Json, SimulatorError, spelled
from simulator.testing.process import Process, Scenario, is_text
from simulator.testing.report import UnmetExpectations

if TYPE_CHECKING:
    from simulator.testing.client import Client

_Found = TypeVar("_Found")


class Simulator(Actions):
    """`with Simulator(scenario) as sim:` runs a simulator in a child process, on free ports.

    `scenario` is a shipped name, a path, the document or its text. `start` starts the clock there, stopped.
    `encoding` is that of a file that is not Unicode. `lookups` opens the ports of WHOIS and RDAP too.
    Where `registry` is left out, the scenario's first is meant: for a look-up, the first that has what is asked for.
    """

    def __init__(
        self,
        scenario: Scenario | None = None,
        start: Time | None = None,
        *,
        tls: bool = True,
        encoding: str | None = None,
        lookups: bool = False,
    ) -> None:
        self._scenario = scenario
        self._options = [*([] if start is None else [f"--start={spelled(start)}"]), *([] if tls else ["--no-tls"])]
        if encoding is not None and not (isinstance(scenario, str) and is_text(scenario)):
            self._options.append(f"--encoding={encoding}")
        if lookups:
            self._options += ["--whois-port=0", "--rdap-port=0"]
        self._process: Process | None = None
        self._control: Control | None = None
        self._is_attached = False
        self._clients: dict[tuple[Any, ...], Client] = {}

    @classmethod
    def attach(cls, url: str, token: str | None = None) -> Self:
        """A handle on a running simulator. Closing it leaves that simulator as it is."""
        attached = cls()
        attached._control, attached._is_attached = Control(url, token), True
        attached.control.get("info")  # a wrong URL or token fails here
        return attached

    def open(self) -> Self:
        """Start the child, for code that cannot use `with`."""
        if self._control is None:
            self._process = Process("serve", ["--quiet", *self._options], self._scenario)
            self._control = Control(self._process.ready["control_url"])
        return self

    def close(self) -> None:
        while self._clients:
            self._clients.popitem()[1].hang_up()  # a logout could meet a fault, and hang
        if self._process is not None:
            self._process.stop()
            self._process = self._control = None

    def __enter__(self) -> Self:
        return self.open()

    def __exit__(self, *details: Any) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Simulator {self._control.url if self._control else 'not running'}>"

    @property
    def control(self) -> Control:
        if self._control is None:
            raise SimulatorError("this simulator is not running: use it inside 'with Simulator(...) as sim:'")
        return self._control

    @property
    def pid(self) -> int | None:
        """The id of the simulator's child process, or None if none is running."""
        return self._process.pid if self._process and self._process.is_running else None

    @property
    def info(self) -> Json:
        """The simulator's endpoints. They are fetched each time, because a scenario brings its own registries."""
        return self._get("info")

    @property
    def control_url(self) -> str:
        return self.control.url

    @property
    def host(self) -> str:
        host: str = self.info["host"]
        # A server that listens everywhere calls itself localhost, which is true only on its own machine.
        is_elsewhere = self.control.host not in ("127.0.0.1", "::1")
        return self.control.host if host == "localhost" and is_elsewhere else host

    @property
    def ca_file(self) -> str:
        """The certificate to trust."""
        path: str | None = self.info["ca_file"]
        if path is None:
            raise SimulatorError("there is no CA file: this simulator runs without TLS")
        return path

    @property
    def whois_port(self) -> int:
        return int(self._look_up_endpoint("whois_port", "--whois-port"))

    @property
    def rdap_url(self) -> str:
        """The base URL of the RDAP port. It ends with a slash."""
        url = urlsplit(self._look_up_endpoint("rdap_url", "--rdap-port"))
        return url._replace(
            netloc=f"[{host}]:{url.port}" if ":" in (host := self.host) else f"{host}:{url.port}"
        ).geturl()

    def _look_up_endpoint(self, key: str, flag: str) -> str:
        if (endpoint := self.info.get(key)) is None:
            raise SimulatorError(f"there is no {key}: ask for it with lookups=True, or with {flag} of eppsim serve")
        return str(endpoint)

    def port(self, registry: str | None = None) -> int:
        registries = self.info["registries"]
        if registry is not None and registry not in registries:
            raise SimulatorError(f"there is no registry {registry}; there are {', '.join(registries)}")
        return int(registries[registry or next(iter(registries))]["port"])

    def environment(self) -> dict[str, str]:
        """The EPPSIM_* variables for a program under test. The account is the first registry's first."""
        info, account = self.info, self.objects("registrars")[0]
        registries = info["registries"]
        values = {
            "WHOIS_PORT": info.get("whois_port"),
            "RDAP_URL": self.rdap_url if "rdap_url" in info else None,
            "HOST": self.host,
            "PORT": next(iter(registries.values()))["port"],
            **{f"{name.upper().replace('-', '_')}_PORT": each["port"] for name, each in registries.items()},
            "CLIENT_ID": account.get("login") or account["id"],
            "PASSWORD": account["password"],
            "CA_FILE": self.info["ca_file"],
            "CONTROL_URL": self.control_url,
            "TOKEN": self.control.token if self._is_attached else None,
        }
        return {f"EPPSIM_{key}": str(value) for key, value in values.items() if value is not None}

    def now(self) -> datetime:
        """The registry's time, in UTC."""
        return datetime.fromisoformat(self._get("clock")["now"])

    def objects(
        self, kind: str, registry: str | None = None, *, q: str | None = None, client: str | None = None
    ) -> list[Json]:
        """List the objects of one kind, such as "domains".

        `q` keeps only those whose id contains it, and `client` only those of one registrar.
        """
        return self._look_up(kind, registry, lambda path: self.control.items(*path, q=q, client=client))

    def object(self, kind: str, id: str | int, registry: str | None = None) -> Json:
        """Raises SimulatorError, with the status 404, if there is none."""
        return self._look_up(kind, registry, lambda path: self._get(*path, str(id)))

    def exists(self, kind: str, id: str | int, registry: str | None = None) -> bool:
        try:
            self.object(kind, id, registry)
        except SimulatorError as error:
            if (error.status, error.field) != (404, "id"):
                raise
            return False
        return True

    def domain(self, name: str, registry: str | None = None) -> Json:
        return self.object("domains", name, registry)

    def contact(self, id: str, registry: str | None = None) -> Json:
        return self.object("contacts", id, registry)

    def messages(self, client: str | None = None, registry: str | None = None) -> list[Json]:
        """What waits in the poll queues."""
        return self.objects("messages", registry, client=client)

    def applications(self, client: str | None = None, registry: str | None = None) -> list[Json]:
        """The applications of a launch, oldest first, also those that were allocated or rejected."""
        return self.objects("applications", registry, client=client)

    def schedule(self, registry: str | None = None, id: str | None = None) -> list[Json]:
        """List the scheduled events, soonest first."""
        return self.control.items("schedule", registry=registry, id=id)

    def timeline(self) -> list[Json]:
        """The steps of the scenario's timeline, each with its `state`."""
        return self.control.items("timeline")

    def faults(self) -> list[Json]:
        """The armed faults, with their hits."""
        return self.control.items("faults")

    def snapshot(self) -> Json:
        return self._get("snapshot")

    def journal(self, **filters: Any) -> list[Json]:
        """Exchanges and clock events, oldest first. The filters are those of GET /v1/journal, with `from_` for from."""
        filters = {
            key.removesuffix("_"): spelled(value) if isinstance(value, timedelta) else value
            for key, value in filters.items()
        }
        # Fetch the journal in one request. Between two pages, a full journal could drop entries and shift the rest.
        return [json.loads(line) for line in self.control.fetch("journal.jsonl", **filters).splitlines()]

    def report(self, client: str | None = None) -> Json:
        """With `client`, only the expectations and the advice that are about that registrar."""
        return self._get("report", client=client)

    def verify(self, client: str | None = None) -> None:
        """Raises UnmetExpectations, an AssertionError, unless all the scenario's expectations are met."""
        __tracebackhide__ = True
        report = self.report(client)
        if not report["passed"]:
            raise UnmetExpectations(report)

    def client(
        self, client: str | None = None, registry: str | None = None, *, certificate: tuple[str, str] | None = None
    ) -> "Client":
        """A registrar's session, the same one for the same arguments. `certificate` is its file and its key's."""
        from simulator.testing.client import Client

        key = (client, registry, certificate)
        if key not in self._clients:
            self._clients[key] = Client(self.control, client, registry, certificate)
        return self._clients[key]

    def synced_time(self) -> AbstractContextManager[None]:
        """Inside this block, datetime.now() and time.time() give the registry's time. time.monotonic() stays real."""
        from simulator.testing.synced_time import synced_time

        return synced_time(self.control)

    def _get(self, *path: str, **query: str | None) -> Json:
        found: Json = self.control.get(*path, **query)
        return found

    def _look_up(self, kind: str, registry: str | None, ask: Callable[[tuple[str, ...]], _Found]) -> _Found:
        """Asks each registry in turn, unless one is named, until one has the kind and the object."""
        plural = kind if kind in ("released", "pending") else f"{kind.removesuffix('s')}s"
        misses: dict[str, SimulatorError] = {}
        names = [registry] if registry else list(self.info["registries"])
        # A registry with host attributes has a list of hosts too, but it is always empty.
        if plural == "hosts" and not registry:
            names.sort(key=lambda name: self._get("registries", name)["policy"]["name_server_form"] != "hostObj")
        for name in names:
            try:
                return ask(("registries", name, plural))
            except SimulatorError as error:
                if error.status != 404 or error.field not in ("kind", "id"):
                    raise
                misses.setdefault(error.field, error)
        raise misses.get("id") or misses["kind"]
