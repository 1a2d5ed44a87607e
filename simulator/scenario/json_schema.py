"""JSON Schema for what `decode` accepts, for editors and for OpenAPI."""

from decimal import Decimal
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from msgspec import NODEFAULT, Meta, Struct
from msgspec.structs import FieldInfo, fields

from simulator.documents.decoding import plain
from simulator.documents.descriptions import description_of
from simulator.registry.policy.checks import SWITCHABLE
from simulator.registry.refusals.codes import REFUSALS
from simulator.scenario.actions import ACTIONS
from simulator.scenario.format import VERSION, Scenario
from simulator.scenario.rules.format import Timing, WrittenRule
from simulator.scenario.timeline import Trigger
from simulator.timespec import Duration, Moment
from simulator.world.details import Json
from simulator.world.profiles import PROFILES

_SCALARS: dict[Any, Json] = {
    Any: {},
    str: {"type": ["string", "number"]},  # an editor reads 012345 and +1.7035555555 as numbers; eppsim keeps the text
    int: {"type": "integer"},
    float: {"type": "number"},
    bool: {"type": "boolean"},
    Decimal: {"type": ["string", "number"], "description": "An amount of money, such as 10.00."},
    Duration: {
        "type": ["string", "integer"],
        "maximum": 0,
        "description": "A duration: 0, 90s, 10m, 12h, 5d, 2w, 6mo, 1y, 1d12h or P5D.",
    },
    Moment: {
        "type": "string",
        "description": "ISO 8601, a signed duration from the clock's start, or one such as now+30d.",
    },
}
_BOUNDS = {"ge": "minimum", "le": "maximum", "lt": "exclusiveMaximum", "description": "description"}


class SchemaWriter:
    """Each struct is written once, into `definitions`, which `home` points at."""

    def __init__(self, home: str) -> None:
        self.definitions: dict[str, Json] = {}
        self._home = home

    def of(self, annotated: Any) -> Json:
        target, *notes = get_args(annotated) if get_origin(annotated) is Annotated else (annotated,)
        origin, arguments = get_origin(target), get_args(target)
        shape = next((note.extra["shape"] for note in notes if "shape" in (note.extra or {})), None)
        if shape is not None:
            writers = {"policy": self._policy, "checks": self._checks, "rule": self._rule, "deed": self._deed}
            return writers.get(shape, self._step)()
        limits = {key: value for note in notes for key, value in _limits(note, origin is tuple).items()}
        if origin in (Union, UnionType):
            (only,) = (member for member in arguments if member is not NoneType)
            return {"anyOf": [self.of(only), {"type": "null"}], **limits}
        if origin is tuple:
            item = self.of(arguments[0])
            return {"anyOf": [{"type": ["array", "null"], "items": item}, item], **limits}
        if origin is dict:
            keys = {"propertyNames": self.of(arguments[0])} if arguments[0] is not str else {}
            return {"type": ["object", "null"], **keys, "additionalProperties": self.of(arguments[1]), **limits}
        if origin is Literal:
            return {"enum": list(arguments), **limits}
        if isinstance(target, type) and issubclass(target, Struct):
            return self._reference(target)
        if target in (Decimal, Duration, Moment):
            self.definitions[target.__name__] = _SCALARS[target]
            return {"$ref": self._home + target.__name__, **limits}
        return _SCALARS[target] | limits

    def _reference(self, struct: Any) -> Json:
        """The schema of the struct on its own, which allows no other keys."""
        if struct.__name__ not in self.definitions:
            closed = self._keys(struct) | {"unevaluatedProperties": False}
            form = {"anyOf": [closed, _SCALARS[str]]} if hasattr(struct, "shorthand") else closed
            self.definitions[struct.__name__] = form
        return {"$ref": self._home + struct.__name__}

    def _keys(self, struct: Any) -> Json:
        """The schema of the struct's keys, left open so that a subclass or a timeline's step can add more."""
        name = f"{struct.__name__}Keys"
        if name not in self.definitions:
            self.definitions[name] = {}
            self.definitions[name] = self._object(struct)
            if hasattr(struct, "variants"):
                self.definitions[name] |= self._choice(
                    struct.chosen_by, {key: self._own_keys(each, struct) for key, each in struct.variants.items()}
                )
        return {"$ref": self._home + name}

    def _object(self, struct: Any) -> Json:
        """Refer to the nearest ancestor whose keys the struct only narrows. A schema cannot loosen one it refers to."""
        for base in filter(fields, struct.__mro__[1 : struct.__mro__.index(Struct)]):
            if all(self._narrows(new, old) for old in fields(base) for new in fields(struct) if new.name == old.name):
                return self._keys(base) | self._own_keys(struct, base)
        return {"type": "object", **self._own_keys(struct, None)}

    def _narrows(self, new: FieldInfo, old: FieldInfo) -> bool:
        return new.required >= old.required and _implies(self.of(new.type), self.of(old.type))

    def _own_keys(self, struct: Any, base: Any) -> Json:
        inherited = fields(base) if base else ()
        own = [field for field in fields(struct) if field not in inherited]
        keys = {
            "description": description_of(struct),
            "properties": {field.encode_name: self.of(field.type) | _default(field.default) for field in own},
            "required": [field.encode_name for field in own if field.required],
        }
        return {key: value for key, value in keys.items() if value}

    def _choice(self, key: str, forms: dict[str, Json]) -> Json:
        """Choose a form by `key`. With if and then, an editor reports the errors of the chosen form only."""
        cases = [
            {"if": {"properties": {key: {"const": name}}, "required": [key]}, "then": form}
            for name, form in forms.items()
        ]
        return {"allOf": [{"properties": {key: {"enum": list(forms)}}}, *cases]}

    def _policy(self) -> Json:
        return {"anyOf": [self._reference(profile.policy_type) for profile in PROFILES.values()]}

    def _checks(self) -> Json:
        switches = {name: self.of(bool) | {"description": f"Off: {kind.when_off}"} for name, kind in SWITCHABLE.items()}
        self.definitions["Checks"] = {
            "type": ["object", "null"],
            "properties": switches,
            "propertyNames": {"enum": sorted(REFUSALS)},
            "additionalProperties": {"const": True},
        }
        return {"$ref": f"{self._home}Checks"}

    def _rule(self) -> Json:
        return self._reference(WrittenRule)

    def _deed(self) -> Json:
        """Any argument of the action may be a template, so only the load can judge them."""
        return self._keys(Timing) | {"properties": {"do": {"enum": list(ACTIONS)}}}

    def _step(self) -> Json:
        if "Step" not in self.definitions:
            actions = self._choice("do", {name: self._keys(action) for name, action in ACTIONS.items()})
            self.definitions["Step"] = self._keys(Trigger) | actions | {"unevaluatedProperties": False}
        return {"$ref": f"{self._home}Step"}


def _implies(narrow: Any, wide: Any, keyword: str = "") -> bool:
    """Whether what passes one schema surely passes the other."""
    match keyword:
        case "" | "items":
            return all(key in narrow and _implies(narrow[key], wide[key], key) for key in wide.keys() - {"description"})
        case "anyOf":
            return all(any(_implies(each, other) for other in wide) for each in narrow)
        case "enum":
            return {*narrow} <= {*wide}
        case "minimum":
            return bool(narrow >= wide)
    return bool(narrow == wide)


def _default(value: Any) -> Json:
    is_worth_showing = value not in (NODEFAULT, None, (), "") and not isinstance(value, Struct)
    return {"default": plain(value)} if is_worth_showing else {}


def _limits(note: Meta, is_list: bool) -> Json:
    unit = "Items" if is_list else "Length"
    names = _BOUNDS | {"min_length": f"min{unit}", "max_length": f"max{unit}"}
    limits = {name: getattr(note, key) for key, name in names.items() if getattr(note, key) is not None}
    return limits | ({"pattern": note.pattern.replace(r"\Z", "$")} if note.pattern else {})


def scenario_schema() -> Json:
    writer = SchemaWriter("#/$defs/")
    writer.of(Scenario)
    root = writer.definitions.pop("Scenario") | writer.definitions.pop("ScenarioKeys")
    del root["$ref"]
    root["properties"]["version"] = {"const": VERSION}
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "An eppsim scenario"}
    return {**header, **root, "$defs": writer.definitions}
