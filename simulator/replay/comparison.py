"""Compares the real registry's reply with ours: the code, then the data, then the words."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import zip_longest

from simulator.epp.namespaces import prefix_of, split_tag
from simulator.epp.reading import Element, local_name
from simulator.recordings.secrets import is_masked
from simulator.replay import ways
from simulator.replay.leeway import MESSAGE_ID, Leeway, is_secret
from simulator.replay.outcomes import LEVELS, Difference, Level

Pair = tuple[Element | None, Element | None]
Both = tuple[list[Element], list[Element]]  # theirs and ours

_WORDS = ("msg", "reason")  # Their text is for people.
_WORD_ATTRIBUTES = ("lang", "description")
_DIAGNOSES = ("value", "extValue")  # In a refusal, they only explain it (RFC 5730 §2.6).
_WRAPPERS = ("resData", "extension")  # What one of these holds says more than its own absence.
_KINDS = ("s", "type", "name")  # These attributes tell repeated elements apart.
_SERVICES = ("objURI", "extURI")  # Their text does.
_MENUS = ("svcMenu", "svcExtension")
_DEFAULTS = {"lang": "en", "ip": "v4"}  # as the schemas have them
_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_MOST_WEIGHED = 12  # Among more repeated elements than this, the closest partner is not sought.


def differences(theirs: Element, ours: Element, leeway: Leeway | None = None) -> list[Difference]:
    """The first level comes first. Where the codes differ the rest is bound to, and so is left out."""
    leeway = leeway or Leeway()
    if codes := ways.code(theirs, ours):
        return [Difference("code", "code", "result/@code", *codes, theirs, ours)]
    found = sorted(_Walk(leeway).between(theirs, ours), key=lambda each: LEVELS.index(each.level))
    for each in found:
        if each.their_element is not None and each.theirs is not None and each.ours is not None:
            leeway.accept(_name(each.their_element, each.attribute), each.theirs, each.ours)
    return found


class _Walk:
    def __init__(self, leeway: Leeway) -> None:
        self._leeway = leeway

    def between(self, theirs: Element, ours: Element) -> Iterator[Difference]:
        if self._are_plainly_alike(theirs, ours) or local_name(theirs) in self._leeway.unknown:
            return
        if is_secret(local_name(theirs)) and is_masked(_text(theirs)):  # The mask may have replaced its children.
            return
        are_in_step = _are_in_step(theirs, ours)
        for way, sides in () if are_in_step else ways.between_elements(theirs, ours):
            yield Difference(_level(theirs), way, _path(theirs), *sides, theirs, ours)
        if theirs.items() != ours.items() or local_name(theirs) == "msgQ":
            yield from self._attributes(theirs, ours)
        yield from self._texts(theirs, ours)
        for their_child, our_child in zip(theirs, ours, strict=True) if are_in_step else self._pairs(theirs, ours):
            if their_child is not None and our_child is not None:
                yield from self.between(their_child, our_child)
            else:
                yield from self._unmatched(their_child, our_child)

    def _are_plainly_alike(self, theirs: Element, ours: Element) -> bool:
        """The cheap path, for the same elements in the same order. False only means that a closer look is needed."""
        for their, our in zip(theirs.iter(), ours.iter(), strict=False):
            tag, size = their.tag, len(their)
            if tag != our.tag or size != len(our) or not isinstance(tag, str):
                return False
            name = split_tag(tag)[1]
            if their.items() != our.items() or name == "msgQ":
                return False
            their_text, our_text = (their.text or "").strip(), (our.text or "").strip()
            if name in _WORDS:
                if size or their_text != our_text:
                    return False
            elif (their_text != our_text or name == "roid") and not self._leeway.allows(name, their_text, our_text):
                return False
        return True

    def _attributes(self, theirs: Element, ours: Element) -> Iterator[Difference]:
        for key in dict.fromkeys([*theirs.keys(), *ours.keys()]):
            their, our = _attribute(theirs, key), _attribute(ours, key)
            if key.startswith(_XSI) or (their and our and self._leeway.allows(_name(theirs, key), their, our)):
                continue
            if their != our or (their and _name(theirs, key) == MESSAGE_ID):
                level = "words" if key in _WORD_ATTRIBUTES else _level(theirs)
                path = f"{_path(theirs)}/@{split_tag(key)[1]}"
                yield Difference(level, ways.between_texts(their, our), path, their, our, theirs, ours)

    def _texts(self, theirs: Element, ours: Element) -> Iterator[Difference]:
        name, their, our = local_name(theirs), _text(theirs), _text(ours)
        if not their and not our:
            return
        are_words = name in _WORDS or "s" in theirs.attrib  # A status may explain itself.
        if not (self._leeway.allows_words(their, our) if are_words else self._leeway.allows(name, their, our)):
            level = "words" if are_words else _level(theirs)
            yield Difference(level, ways.between_texts(their, our), _path(theirs), their, our, theirs, ours)

    def _unmatched(self, theirs: Element | None, ours: Element | None) -> Iterator[Difference]:
        element = ours if theirs is None else theirs
        if element is None or local_name(element) in self._leeway.unknown:
            return
        if local_name(element) in _WRAPPERS and (children := list(element.iterchildren("*"))):
            for child in children:
                yield from self._unmatched(None, child) if theirs is None else self._unmatched(child, None)
        else:
            their, our = (None, _gist(element)) if theirs is None else (_gist(element), None)
            level = "words" if local_name(element) in _WORDS else _level(element)
            yield Difference(level, ways.between_texts(their, our), _path(element), their, our, theirs, ours)

    def _pairs(self, theirs: Element, ours: Element) -> Iterator[Pair]:
        """Give each child its partner on the other side, or None. Repeated elements may come in any order."""
        kinds: dict[tuple[str, str], Both] = defaultdict(lambda: ([], []))
        for side, parent in enumerate((theirs, ours)):
            for child in parent.iterchildren("*"):
                kinds[_family(child, parent), _kind(child)][side].append(child)
        lone: dict[str, Both] = defaultdict(lambda: ([], []))
        for (family, _), (their_children, our_children) in kinds.items():
            if not (their_children and our_children):
                lone[family][0].extend(their_children)
                lone[family][1].extend(our_children)
            elif len(their_children) + len(our_children) > 2 and local_name(theirs) != "response":
                yield from self._repeated(their_children, our_children)
            else:  # The first of several results is the one that counts, so they keep their order.
                yield from zip_longest(their_children, our_children)
        for their_children, our_children in lone.values():
            if len(their_children) == len(our_children) == 1:  # One status in place of another is one difference.
                yield their_children[0], our_children[0]
            else:
                yield from ((each, None) for each in their_children)
                yield from ((None, each) for each in our_children)

    def _repeated(self, theirs: list[Element], ours: list[Element]) -> Iterator[Pair]:
        """Pair those about the same thing, such as one name of a check. Then pair the rest."""
        subjects: dict[str, Both] = defaultdict(lambda: ([], []))
        for element in theirs:
            subject = _subject(element)
            subjects[self._leeway.ids.get(subject, subject).casefold()][0].append(element)
        for element in ours:
            subjects[_subject(element).casefold()][1].append(element)
        rest: Both = ([], [])
        for their_group, our_group in subjects.values():
            yield from self._closest(their_group, our_group)
            rest[0].extend(their_group)
            rest[1].extend(our_group)
        yield from self._closest(*rest)
        yield from zip_longest(*rest)

    def _closest(self, theirs: list[Element], ours: list[Element]) -> list[Pair]:
        """Take as many pairs out of the two lists as they have, those that differ least first."""
        if 1 < len(theirs) * len(ours) <= _MOST_WEIGHED**2:
            choices = [(their, our) for their in theirs for our in ours]
            choices.sort(key=lambda pair: len(list(self.between(*pair))))
        else:
            choices = list(zip(theirs, ours, strict=False))
        pairs: list[Pair] = []
        taken: set[Element] = set()
        for pair in choices:
            if taken.isdisjoint(pair):
                taken.update(pair)
                pairs.append(pair)
        for side in (theirs, ours):
            side[:] = [element for element in side if element not in taken]
        return pairs


def _are_in_step(theirs: Element, ours: Element) -> bool:
    """Both have the same children in the same order, and none of them twice. So each child's partner is plain."""
    tags = [child.tag for child in theirs]
    if theirs.tag != ours.tag or tags != [child.tag for child in ours]:
        return False
    return (
        len(set(tags)) == len(tags) and all(isinstance(tag, str) for tag in tags) and local_name(theirs) not in _MENUS
    )


def _name(element: Element, attribute: str) -> str:
    return f"{local_name(element)}/@{attribute}" if attribute else local_name(element)


def _text(element: Element) -> str:
    """Its own text, which children and comments may interrupt."""
    text = element.text or ""
    for child in element:
        text += child.tail or ""
    return " ".join(text.split())


def _attribute(element: Element, key: str) -> str | None:
    text = element.get(key, _DEFAULTS.get(key))
    return text and " ".join(text.split())


def _subject(element: Element) -> str:
    return next(filter(None, map(str.strip, element.itertext())), "")


def _gist(element: Element) -> str:
    """What a report says of an element that only one side has."""
    if local_name(element) in ("result", "extValue"):
        words = element.findtext("{*}msg") or element.findtext("{*}reason") or ""
        return " ".join([*element.get("code", "").split(), *words.split()])
    return _text(element)


def _family(child: Element, parent: Element) -> str:
    """`rgp:infData` is no partner for `secDNS:infData`, but `domain-ee:infData` is one for `domain:infData`."""
    return _kind(child) if local_name(child) in _SERVICES else _family_of(str(child.tag), str(parent.tag))


@lru_cache(maxsize=2000)
def _family_of(tag: str, parents: str) -> str:
    namespace, name = split_tag(tag)
    return name if namespace == split_tag(parents)[0] else f"{prefix_of(namespace).partition('-')[0]}:{name}"


def _kind(element: Element) -> str:
    name = local_name(element)
    if name in _SERVICES:
        return f"{name}[.='{_text(element)}']"
    keys = element.keys()
    return name + "".join([f"[@{key}='{element.get(key)}']" for key in _KINDS if key in keys]) if keys else name


def _path(element: Element) -> str:
    """It has the usual prefixes, whichever the reply has. The envelope's elements have none."""
    line = [element, *element.iterancestors()][::-1]
    envelope = split_tag(line[0].tag)[0]
    steps = []
    for each in line:
        namespace = split_tag(each.tag)[0]
        steps.append(_kind(each) if namespace in (envelope, "") else f"{prefix_of(namespace)}:{_kind(each)}")
    return "/".join(steps).removeprefix("epp/").removeprefix("response/")


def _level(element: Element) -> Level:
    """Whatever stands in a refusal's explanation is words. A success may carry data there (RFC 9038)."""
    for each in (element, *element.iterancestors()):
        result = each.getparent() if local_name(each) in _DIAGNOSES else None
        if result is not None and result.get("code", "").startswith("2"):
            return "words"
    return "data"
