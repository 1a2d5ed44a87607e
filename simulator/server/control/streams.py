"""A reply that is made while the client reads it."""

import logging
from collections.abc import Iterator
from typing import Any

log = logging.getLogger(__name__)


class Stream:
    """Twisted asks for a piece whenever the client has room for one, and serves others in between."""

    def __init__(self, request: Any, pieces: Iterator[bytes]) -> None:
        self._request, self._pieces = request, pieces
        request.registerProducer(self, streaming=False)

    def resumeProducing(self) -> None:
        try:
            piece = next(self._pieces, None)
        except Exception:  # The status has been sent, so only a broken connection can tell the client.
            log.exception("internal error in the middle of a reply")
            self._request.unregisterProducer()
            self._request.transport.abortConnection()
            return
        if piece is None:
            self._request.unregisterProducer()
            self._request.finish()
        else:
            self._request.write(piece)

    def stopProducing(self) -> None:
        self._pieces = iter(())
