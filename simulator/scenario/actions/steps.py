"""Actions on the scenario's own timeline."""

from simulator.documents.problems import at
from simulator.scenario.actions.base import Action, action
from simulator.scenario.controls import Controls
from simulator.world.details import Json


@action("skip_steps")
class SkipSteps(Action, frozen=True, kw_only=True):
    """Keep steps of the scenario's timeline from running until the next reset: all of them, or those in `steps`.

    Steps count from 0. Answers with all that are `skipped`.
    """

    steps: tuple[int, ...] | None = None

    def run(self, simulation: Controls) -> Json:
        timeline = simulation.play.timeline
        with at("steps"):
            timeline.skip(range(len(timeline.steps)) if self.steps is None else self.steps)
        return {"skipped": timeline.state.skipped}
