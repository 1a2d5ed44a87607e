from simulator.testing.control import SimulatorError
from simulator.testing.handle import Simulator
from simulator.testing.report import UnmetExpectations

__version__: str
__all__ = ["Simulator", "SimulatorError", "UnmetExpectations"]
