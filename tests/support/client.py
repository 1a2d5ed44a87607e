"""What a test client can do, whether its frames go over a socket or straight into a channel."""

from tests.support import frames


class Client:
    """Subclasses supply `greeting` and `send(frame) -> Reply`."""

    def login(self, client="ClientX", password=None, objects=None, extensions=None, **options):
        """Selects all that the greeting offers, unless told otherwise."""
        return self.send(
            frames.login(
                client,
                password or frames.PASSWORDS[client],
                self.greeting.all("epp:objURI") if objects is None else objects,
                self.greeting.all("epp:extURI") if extensions is None else extensions,
                **options,
            )
        )

    def run(self, name, content, extension="", **options):
        return self.send(frames.object_command(name, content, extension, **options))

    def poll(self):
        return self.send(frames.command('<poll op="req"/>'))

    def ack(self, message_id):
        return self.send(frames.command(f'<poll op="ack" msgID="{message_id}"/>'))

    def messages(self):
        """Empties the poll queue."""
        found = []
        while (reply := self.poll()).code != 1300:
            found.append(reply.expect(1301))
            assert self.ack(reply.one("epp:msgQ/@id")).code in (1000, 1300)
        return found
