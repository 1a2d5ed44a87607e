"""The action that stands in for the Trademark Clearinghouse."""

from base64 import b64encode
from datetime import datetime
from typing import Annotated

from simulator.documents.problems import InputError, at
from simulator.registry.names import ascii_name, dns_name
from simulator.scenario.actions.base import Action, action
from simulator.scenario.controls import Controls
from simulator.scenario.play import Play
from simulator.timespec import Duration, Moment, format_time
from simulator.world.details import Json
from simulator.world.seeding.seeds import token

MOST_LABELS = 500  # This keeps a mark well within the limits of a frame.
_LIFE = Duration(months=12)
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


@action("issue_mark")
class IssueMark(Action, frozen=True, kw_only=True):
    """Sign a mark for these labels under the test CA. A time such as -1d counts from now."""

    labels: tuple[str, ...]
    holder: Annotated[str, token(1, 255)] = "Example Inc."
    not_before: Moment | None = None
    not_after: Moment | None = None

    def check_references(self, play: Play) -> None:
        self._a_labels()

    def run(self, simulation: Controls) -> Json:
        from simulator.epp.marks.issuing import signed, trademark

        labels, (start, end) = self._a_labels(), self._period(simulation.world.clock.now)
        with at():
            validator = simulation.play.site.mark_validator()
        mark = trademark(simulation.world.registry(None).ledger.next("mark"), labels, self.holder, start, end)
        xml = signed(mark, validator.key, validator.certificate)
        return {
            "id": mark.id,
            "labels": list(labels),
            "not_before": format_time(start),
            "not_after": format_time(end),
            "encoded": b64encode((_DECLARATION + xml).encode()).decode(),
            "xml": xml,
        }

    def _a_labels(self) -> tuple[str, ...]:
        if not 1 <= len(self.labels) <= MOST_LABELS:
            raise InputError(("labels",), f"give 1 to {MOST_LABELS} labels")
        labels = []
        for index, spelled in enumerate(self.labels):
            with at("labels", index):
                labels.append(_a_label(spelled))
        return tuple(dict.fromkeys(labels))

    def _period(self, now: datetime) -> tuple[datetime, datetime]:
        with at("not_before"):
            start = self.not_before and self.not_before.resolve(now)
        with at("not_after"):
            end = self.not_after.resolve(now) if self.not_after else _LIFE.after(max(start or now, now))
        start = start or (now if end > now else _LIFE.before(end))
        if end <= start:
            raise InputError(("not_after",), f"must come after not_before, which is {format_time(start)}")
        return start, end


def _a_label(spelled: str) -> str:
    label = ascii_name(spelled)
    if "." in label:
        raise ValueError(f"{spelled} is a name: give only its first label, without the zone")
    if label.isdigit() and len(label) <= 63:  # A name may not end in such a label, but may well begin with it.
        return label
    return dns_name(label, fewest_labels=1)
