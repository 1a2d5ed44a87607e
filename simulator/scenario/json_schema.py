"""JSON Schema for what `decode` accepts, for editors and for OpenAPI."""

from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from msgspec import NODEFAULT, Meta, Struct
from msgspec.structs import fields

from simulator.registry.profiles import PROFILES
from simulator.scenario.actions import ACTIONS
from simulator.scenario.decoding import plain
from simulator.scenario.details import Json
from simulator.scenario.format import VERSION, Scenario
from simulator.scenario.timeline import Trigger
from simulator.timespec import Duration, Moment

_SCALARS: dict[Any, Json] = {
    Any: {},
    str: {"type": ["string", "integer"]},  # an editor reads 012345 as a number, where eppsim keeps the text
    int: {"type": "integer"},
    float: {"type": "number"},
    bool: {"type": "boolean"},
    Duration: {"type": "string", "description": "A duration: 90s, 10m, 12h, 5d, 2w, 6mo, 1y, 1d12h or P5D."},
    Moment: {"type": "string", "description": "ISO 8601, or a signed duration from the clock's start."},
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
            return self._policy() if shape == "policy" else self._step()
        limits = {key: value for note in notes for key, value in _limits(note, origin is tuple).items()}
        if origin in (Union, UnionType):
            (only,) = (member for member in arguments if member is not NoneType)
            return {"anyOf": [self.of(only), {"type": "null"}], **limits}
        if origin is tuple:
            item = self.of(arguments[0])
            return {"anyOf": [{"type": "array", "items": item}, item], **limits}
        if origin is dict:
            keys = {"propertyNames": self.of(arguments[0])} if arguments[0] is not str else {}
            return {"type": "object", **keys, "additionalProperties": self.of(arguments[1]), **limits}
        if origin is Literal:
            return {"enum": list(arguments), **limits}
        if isinstance(target, type) and issubclass(target, Struct):
            return self._reference(target)
        return _SCALARS[target] | limits

    def _reference(self, struct: Any) -> Json:
        if struct.__name__ not in self.definitions:
            self.definitions[struct.__name__] = {}
            forms = self._forms(struct)
            if hasattr(struct, "shorthand"):
                forms.append(_SCALARS[str])
            self.definitions[struct.__name__] = forms[0] if len(forms) == 1 else {"anyOf": forms}
        return {"$ref": self._home + struct.__name__}

    def _forms(self, struct: Any) -> list[Json]:
        if not hasattr(struct, "variants"):
            return [self._object(struct)]
        return [self._object(each, {struct.chosen_by: {"const": name}}) for name, each in struct.variants.items()]

    def _object(self, struct: Any, fixed: Json | None = None) -> Json:
        properties = {}
        for field in fields(struct):
            is_worth_showing = field.default not in (NODEFAULT, None, (), "") and not isinstance(field.default, Struct)
            properties[field.encode_name] = self.of(field.type) | (
                {"default": plain(field.default)} if is_worth_showing else {}
            )
        return {
            "type": "object",
            **({"description": struct.__doc__} if struct.__doc__ else {}),
            "properties": properties | (fixed or {}),
            "required": [field.encode_name for field in fields(struct) if field.required],
            "additionalProperties": False,
        }

    def _policy(self) -> Json:
        return {"anyOf": [self._reference(profile.policy_type) for profile in PROFILES.values()]}

    def _step(self) -> Json:
        timing = self._object(Trigger)["properties"]
        steps = [
            form
            | {
                "properties": form["properties"] | timing | {"do": {"const": name}},
                "required": [*form["required"], "do"],
            }
            for name, action in ACTIONS.items()
            for form in self._forms(action)
        ]
        return {"anyOf": steps}


def _limits(note: Meta, is_list: bool) -> Json:
    unit = "Items" if is_list else "Length"
    names = _BOUNDS | {"min_length": f"min{unit}", "max_length": f"max{unit}"}
    limits = {name: getattr(note, key) for key, name in names.items() if getattr(note, key) is not None}
    return limits | ({"pattern": note.pattern.replace(r"\Z", "$")} if note.pattern else {})


def scenario_schema() -> Json:
    writer = SchemaWriter("#/$defs/")
    writer.of(Scenario)
    root = writer.definitions.pop(Scenario.__name__)
    root["properties"]["version"] = {"const": VERSION}
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "An eppsim scenario"}
    return {**header, **root, "$defs": writer.definitions}
