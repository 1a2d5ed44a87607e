"""eppsim: an in-memory domain registry that speaks EPP."""

from importlib import import_module

__version__ = "0.1.0"
__all__ = ["Simulator", "SimulatorError", "UnmetExpectations"]

# Every layer imports this module, so the top one is reached only on demand. __init__.pyi gives the types.
_HOMES = {"Simulator": "handle", "SimulatorError": "control", "UnmetExpectations": "report"}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"simulator.testing.{_HOMES[name]}"), name)
