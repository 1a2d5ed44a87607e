"""What the advice has to remember about one session. The advisor remembers the rest, for each registrar."""

from simulator.epp.command import Command
from simulator.journal.advice import Advisor
from simulator.journal.entries import Entry


class Conduct:
    """A channel tells this what happens in its session. Nothing here changes a reply."""

    def __init__(self, advisor: Advisor, registry: str, session: int, untrusted: bool) -> None:
        """`untrusted` says that the client was shown a bad certificate."""
        self._advisor, self._registry, self._session = advisor, registry, session
        self._untrusted = untrusted
        self._commands = 0  # Only polls and commands on objects are counted.
        self._sent_logout = False
        self._has_reason_to_leave = False  # A client whose reply did not come may leave without a logout.
        self._delayed: Entry | None = None  # The command whose late reply the client may or may not have read.

    def observe(self, entry: Entry, command: Command) -> None:
        """Take note of an exchange that is already in the journal."""
        if self._delayed is not None:  # The client has sent another command, so it did wait for the late reply.
            self.delayed_reply_arrived()
            self._has_reason_to_leave = False
        if self._untrusted and entry.request is not None:
            self._advisor.of(self._registry, entry.client).find("bad_certificate_accepted", f"session {self._session}")
            self._untrusted = False  # Once is enough for a session.
        if command.namespace or command.verb == "poll":
            self._commands += 1
        elif command.verb == "logout" and entry.client:
            self._sent_logout = True
        self._advisor.observe(entry, command)

    def reply_withheld(self, entry: Entry, command: Command, is_delayed: bool) -> None:
        """A fault has lost, spoiled or delayed the reply. A delayed reply counts as lost until it has arrived."""
        self._has_reason_to_leave = True
        self._advisor.reply_lost(entry, command)
        self._delayed = entry if is_delayed else None

    def delayed_reply_arrived(self) -> None:
        """This does nothing if no reply was delayed."""
        if self._delayed is not None:
            self._advisor.reply_arrived(self._delayed)
            self._delayed = None

    def gave_up_waiting(self) -> None:
        """The delayed reply stays lost, even though it will still be sent."""
        self._delayed = None

    def session_ended(self, client: str, by_client: bool) -> None:
        """`by_client` says that the client closed the connection while it was logged in."""
        abandoned = by_client and not self._has_reason_to_leave
        # A session that was cut off after one command says nothing about the client's habits.
        single_command = self._commands == 1 and (abandoned or self._sent_logout)
        self._advisor.session_ended(self._registry, client, self._session, abandoned, single_command)
