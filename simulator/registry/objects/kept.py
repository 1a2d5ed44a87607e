"""Data that an object carries for an extension, and how a command changes it. No rule depends on what it means."""

from msgspec import UNSET, Struct, UnsetType
from msgspec.structs import replace

from simulator.registry import refusals
from simulator.registry.refusals.codes import Refuse

MOST_FIELDS, MOST_CHARACTERS = 500, 65_536  # of one extension on one object
LONGEST_VALUE = 8192  # Of a longer one, such as a scanned document, only the length is kept.


class Field(Struct, frozen=True, gc=False, omit_defaults=True):
    """One named value, or a group of them."""

    name: str
    text: str = ""
    attributes: tuple[tuple[str, str], ...] = ()
    fields: "tuple[Field, ...]" = ()
    namespace: str | None = None  # None stands for the extension's own, whichever version that is.
    omitted: int = 0  # the length of a text that was too long to keep

    @property
    def is_blank(self) -> bool:
        return not (self.text or self.attributes or self.fields or self.omitted)

    def covers(self, other: "Field") -> bool:
        """Whether it has all that `other` says. A removal need not repeat every detail."""
        return (
            self.name == other.name
            and other.text in ("", self.text)
            and set(other.attributes) <= set(self.attributes)
            and all(any(mine.covers(each) for mine in self.fields) for each in other.fields)
        )

    def __str__(self) -> str:
        return self.text or (str(self.fields[0]) if self.fields else self.name)


Fields = tuple[Field, ...]


class Edit(Struct, frozen=True, gc=False, omit_defaults=True):
    """Its parts apply in this order."""

    clear: tuple[str, ...] = ()  # the names of fields that go, if they are there
    remove: Fields = ()
    change: Fields = ()
    add: Fields = ()
    most: tuple[tuple[str, int], ...] = ()  # how often a field can occur, where that is known


class Kept(Struct, frozen=True, gc=False, omit_defaults=True):
    """What one extension stores on an object: one `value`, or `fields`."""

    namespace: str  # An extension from an operator's file goes by a name that its versions share.
    value: str = ""
    fields: Fields = ()
    envelope: tuple[str, ...] | None = None  # the names of the elements that the fields came in, outermost first
    edit: Edit | None = None  # Only a change has one. Without it, a change replaces what is there.


KeptList = tuple[Kept, ...] | UnsetType  # UNSET stands for none, because a snapshot then leaves the field out.


def after(old: KeptList, changes: tuple[Kept, ...], refuse: Refuse) -> KeptList:
    latest = {each.namespace: each for each in old or ()}
    for change in changes:
        new = change
        if change.edit is not None:
            before = latest.get(change.namespace) or Kept(change.namespace)
            envelope = change.envelope if before.envelope is None else before.envelope
            new = replace(before, fields=_edited(before.fields, change.edit, refuse), envelope=envelope)
        count, characters = _size(new.fields)
        if count > MOST_FIELDS or characters > MOST_CHARACTERS:
            refuse(refusals.TooMuchKeptData(name=new.namespace, fields=MOST_FIELDS, characters=MOST_CHARACTERS))
        latest[new.namespace] = new
    return tuple(each for each in latest.values() if each.value or each.fields) or UNSET


def _edited(old: Fields, edit: Edit, refuse: Refuse) -> Fields:
    most = dict(edit.most)
    fields = [each for each in old if each.name not in edit.clear]
    for gone in edit.remove:
        rest = [each for each in fields if not each.covers(gone)]
        if len(rest) == len(fields):  # A group may be named by its first field, as a server is by its name.
            rest = [each for each in fields if not (each.fields and each.fields[0].covers(gone))]
        if len(rest) == len(fields) and not gone.is_blank:
            refuse(refusals.NothingToRemove(gone.name, value=str(gone)))
        fields = rest
    for name in dict.fromkeys(each.name for each in edit.change):
        fields = _changed(fields, [each for each in edit.change if each.name == name], most.get(name))
    for new in edit.add:
        if new in fields:
            refuse(refusals.AlreadyPresent(new.name, value=str(new)))
        elif most.get(new.name) == 1:
            fields = _changed(fields, [new], 1)
        else:
            fields.append(new)
    for name in dict.fromkeys(each.name for each in edit.add):
        if name in most and sum(each.name == name for each in fields) > most[name]:
            refuse(refusals.FieldRepeatedTooOften(name, name=name, most=most[name]))
    return tuple(fields)


def _changed(fields: list[Field], new: list[Field], most: int | None) -> list[Field]:
    """The new ones take the place of those of their name. In a list with a `type` for each, only of their types."""
    places = [index for index, each in enumerate(fields) if each.name == new[0].name]
    types = {dict(each.attributes).get("type") for each in new}
    if None not in types and (most or len(places)) > 1:
        places = [index for index in places if dict(fields[index].attributes).get("type") in types]
    start = places[0] if places else len(fields)
    return [*fields[:start], *new, *(each for index, each in enumerate(fields[start:], start) if index not in places)]


def _size(fields: Fields) -> tuple[int, int]:
    count, characters = len(fields), 0
    for each in fields:
        inner = _size(each.fields)
        count += inner[0]
        characters += inner[1] + len(each.name + each.text + (each.namespace or ""))
        characters += sum(len(name + value) for name, value in each.attributes)
    return count, characters
