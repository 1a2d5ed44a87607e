"""The entries of `keeps` and `plain_objects`."""

from typing import Annotated, Any, ClassVar, Literal

from msgspec import Struct, field

from simulator.documents.decoding import must_be

NAME = r"[^\W\d][\w.-]*"
MOST_ENTRIES = 100
Uri = Annotated[str, must_be("a whole URI, as their frames have it", pattern=r'^[^\s&<>"]+:[^\s&<>"]+\Z')]
Name = Annotated[str, must_be("a name without a prefix, such as vat", pattern=rf"^{NAME}\Z")]


class Showing(Struct, frozen=True, kw_only=True):
    namespace: Annotated[tuple[Uri, ...], must_be("one URI, or one for each version", min_length=1, max_length=20)]
    """Its URI, or a list with one for each version."""
    shows: tuple[Name, ...] = ()
    """The fields that an info shows, in their order. Default: all that the schema allows."""
    hides: tuple[Name, ...] | None = None
    """The fields that an info never shows."""
    defaults: dict[str, Any] = field(default_factory=dict)
    """What an info shows for the fields that the object lacks."""


class KeepSeed(Showing, frozen=True, kw_only=True):
    kind: Annotated[tuple[Literal["domain", "contact", "host"], ...], must_be("at least one kind", min_length=1)]
    """The kinds of object that store it."""
    name: Name | None = None
    """What seeds and listings call the data. Default: the URI's last part, without the version."""
    info: (
        Annotated[str, must_be("a path such as ext/infData/contact", pattern=rf"^{NAME}(/{NAME}){{0,5}}\Z")] | None
    ) = None
    """The element of an info's reply that holds the fields, or the path to it."""


class PlainKindSeed(Showing, frozen=True, kw_only=True):
    shorthand: ClassVar[str] = "namespace"
    kind: (
        Annotated[str, must_be("letters and digits, in the singular", pattern=r"^[A-Za-z][A-Za-z0-9]{0,30}(?<!s)\Z")]
        | None
    ) = None
    """What seeds, actions and listings call these objects. Default: the URI's last part, without the version."""
    id: Name | None = None
    """The element that holds the id of a seeded object. Default: the schema's, or else `name`."""
    named_by: tuple[Name, ...] | None = None
    """The kept fields of other objects that must hold the id of one of these. Default: the kind."""


def entry_identity(item: Any) -> str:
    """An entry replaces the one with the same namespace and kind in the file that its own builds on."""
    keys = item if isinstance(item, dict) else {"namespace": item}
    given = (keys.get(key) for key in ("namespace", "kind"))
    return str([sorted(map(str, each if isinstance(each, list) else [each])) for each in given])
