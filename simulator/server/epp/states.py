"""The state of a connection: one value for what the server is doing, and one for what the client is doing.

The two move independently, each by its own table. An event that a table does not list leaves the state as it is.
A frame is served only while the server is SERVING and the client is SENDING or DONE.
"""

from enum import Enum, auto
from typing import Literal

ServerEvent = Literal["greet", "wait", "resume", "close"]
ClientEvent = Literal["fall_behind", "catch_up", "end_input"]


class ServerState(Enum):
    OPENING = auto()  # The greeting has not been sent, because the TLS handshake is not over.
    SERVING = auto()  # Frames are answered as they arrive.
    WAITING = auto()  # A fault is holding back a reply, or the next piece of one. Later frames wait behind it.
    CLOSING = auto()  # The server has said all that it will. Any further input is thrown away.

    def after(self, event: ServerEvent) -> "ServerState":
        return SERVER_TRANSITIONS[self].get(event, self)


class ClientState(Enum):
    SENDING = auto()  # The client reads its replies, and may send more commands.
    BEHIND = auto()  # The client is not reading its replies, so its commands wait until it does.
    DONE = auto()  # The client has closed its side. It still gets replies to the commands that it sent before.
    DONE_AND_BEHIND = auto()  # The client has closed its side, and is not reading its replies either.

    def after(self, event: ClientEvent) -> "ClientState":
        return CLIENT_TRANSITIONS[self].get(event, self)


OPENING, SERVING, WAITING, CLOSING = ServerState
SENDING, BEHIND, DONE, DONE_AND_BEHIND = ClientState

SERVER_TRANSITIONS: dict[ServerState, dict[ServerEvent, ServerState]] = {
    OPENING: {"greet": SERVING, "close": CLOSING},
    SERVING: {"wait": WAITING, "close": CLOSING},
    WAITING: {"resume": SERVING, "close": CLOSING},
    CLOSING: {},
}

CLIENT_TRANSITIONS: dict[ClientState, dict[ClientEvent, ClientState]] = {
    SENDING: {"fall_behind": BEHIND, "end_input": DONE},
    BEHIND: {"catch_up": SENDING, "end_input": DONE_AND_BEHIND},
    DONE: {"fall_behind": DONE_AND_BEHIND},
    DONE_AND_BEHIND: {"catch_up": DONE},
}
