from simulator.documents.problems import InputError
from simulator.world.portfolio.export import as_csv
from tests.support.rig import Rig


def alone(text, **keys):
    return Rig({"version": 1, "portfolio": {"file": "d.csv", "text": text, **keys}})


def within(text, registry="gtld", **keys):
    return Rig({"version": 1, "registries": {registry: {"portfolio": {"file": "d.csv", "text": text}, **keys}}})


def notes(rig):
    return "\n".join(rig.simulation.world.notices)


def registry(rig, name=None):
    return rig.simulation.world.registries[name or rig.registry]


def names(rig, name=None):
    return list(registry(rig, name).domains.objects)


def exported(rig):
    return as_csv(registry(rig)).decode()


def errors(load, *arguments, **keys):
    try:
        load(*arguments, **keys)
    except InputError as error:
        return error.lines
    raise AssertionError("it loaded")
