"""The control API's description, written from its routes and the table of actions."""

import re
from collections.abc import Iterable

from msgspec.structs import fields

from simulator import __version__
from simulator.documents.descriptions import description_of
from simulator.scenario.actions import ACTIONS
from simulator.scenario.json_schema import SchemaWriter
from simulator.server.control.web import Paging, Route
from simulator.world.details import Json

_HOME = "#/components/schemas/"
_PROBLEM = {
    "type": "object",
    "required": ["status", "title", "detail"],
    "properties": {
        "type": {"type": "string"},
        "status": {"type": "integer"},
        "title": {"type": "string"},
        "detail": {"type": "string"},
        "field": {"type": ["string", "null"], "description": "The input at fault."},
    },
}
_PAGE = {
    "type": "object",
    "required": ["items", "total", "next"],
    "properties": {
        "items": {"type": "array", "items": {"type": "object"}},
        "total": {"type": "integer"},
        "next": {"type": ["string", "null"], "description": "The path of the following page."},
    },
}


def description(routes: Iterable[Route]) -> Json:
    writer = SchemaWriter(_HOME)
    paths = {route.template: {route.method.lower(): _query(route, writer)} for route in routes if route.summary}
    for name, action in ACTIONS.items():
        body = {"content": {"application/json": {"schema": writer.of(action)}}}
        operation = {"operationId": name, "summary": description_of(action), "requestBody": body}
        paths[f"/v1/actions/{name}"] = {"post": {**operation, "responses": _responses("application/json", False)}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "eppsim control API", "version": __version__},
        "paths": paths,
        "security": [{}, {"token": []}],
        "components": {
            "schemas": {"Problem": _PROBLEM, "Page": _PAGE, **writer.definitions},
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _query(route: Route, writer: SchemaWriter) -> Json:
    parameters: list[Json] = [
        {"name": name, "in": "path", "required": True, "schema": {"type": "string"}}
        for name in re.findall(r"\{(\w+)}", route.template)
    ]
    for field in fields(route.parameters) if route.parameters else ():
        parameters.append({"name": field.encode_name, "in": "query", "schema": writer.of(field.type)})
    is_paged = route.parameters is not None and issubclass(route.parameters, Paging)
    return {
        "operationId": "_".join(["get", *re.findall(r"[a-z]+", route.template.removeprefix("/v1"))]),
        "summary": route.summary,
        "parameters": parameters,
        "responses": _responses(route.media_type, is_paged),
    }


def _responses(media_type: str, is_paged: bool) -> Json:
    schema = {"$ref": f"{_HOME}Page"} if is_paged else {"type": "object"}
    problem = {"application/problem+json": {"schema": {"$ref": f"{_HOME}Problem"}}}
    return {
        "200": {
            "description": "Done",
            "content": {media_type: {"schema": schema if media_type == "application/json" else {}}},
        },
        "default": {"description": "Refused. Nothing has changed", "content": problem},
    }
