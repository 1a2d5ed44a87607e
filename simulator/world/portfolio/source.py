"""The scenario key `portfolio`."""

from typing import ClassVar, Literal

from msgspec import Struct, field

from simulator.documents.dates import Order

Column = Literal[
    "name",
    "zone",
    "expires",
    "created",
    "updated",
    "transferred",
    "since",
    "statuses",
    "lock",
    "nameservers",
    "glue",
    "auth_info",
    "sponsor",
    "registrar",
    "creator",
    "updater",
    "transfer_to",
    "registrant",
    "admin",
    "tech",
    "billing",
    "ds",
    "keys",
    "idn_table",
    "organization",
    "auto_renew",
    "holds",
    "naptrs",
]


class Portfolio(Struct, frozen=True, kw_only=True):
    """A table of domains. Once a scenario is read it has the `text`, and `file` only says where that came from."""

    shorthand: ClassVar[str] = "file"
    file: str | None = None
    text: str | None = None
    encoding: str | None = None
    guessed_encoding: str | None = None  # what the `text` was read as, if the file did not say
    date_order: Order | None = None
    columns: dict[Column, str] = field(default_factory=dict)  # the titles that we would not recognize
