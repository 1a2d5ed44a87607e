"""Actions on a registrar's queue, sessions and certificate."""

from simulator.documents.problems import at
from simulator.registry.refusals.text import verbatim
from simulator.scenario.actions.base import Action, action
from simulator.scenario.controls import Controls
from simulator.world.details import Json
from simulator.world.listings import show_message
from simulator.world.seeding import registrar


@action("queue_message")
class QueueMessage(Action, frozen=True, kw_only=True):
    """Put a text into a registrar's poll queue."""

    registry: str | None = None
    client: str | None = None
    text: str

    def run(self, simulation: Controls) -> Json:
        registry = simulation.world.registry(self.registry)
        client = registrar(registry, self.client, "client")
        return show_message(registry.mailbox.post(client, registry.clock.now, verbatim(self.text)))


@action("disconnect")
class Disconnect(Action, frozen=True, kw_only=True):
    """Close connections without a word: all, or those of one registry or registrar."""

    registry: str | None = None
    client: str | None = None

    def run(self, simulation: Controls) -> Json:
        simulation.world.require_client(self.client, simulation.world.chosen(self.registry))
        return {"closed": simulation.play.disconnect(self.registry, self.client)}


@action("issue_certificate")
class IssueCertificate(Action, frozen=True, kw_only=True):
    """Issue a client certificate and put it on file: the registrar's logins need it until the next reset."""

    registry: str | None = None
    client: str

    def run(self, simulation: Controls) -> Json:
        registry = simulation.world.registry(self.registry)
        client = registrar(registry, self.client, "client")
        with at("client"):
            certificate = simulation.play.site.client_certificate(client)
        registry.registrars.file_certificate(client, certificate.fingerprint)
        return certificate._asdict()
