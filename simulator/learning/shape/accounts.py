"""What the user must add by hand, because a file that is shared may hold no account."""

from collections.abc import Iterator

from simulator.learning.evidence import Evidence
from simulator.learning.proposals import Note, learner
from simulator.recordings.secrets import is_masked


@learner("shape")
def login_names(evidence: Evidence) -> Iterator[Note]:
    """The note names no account either, because a summary gets passed on."""
    if any(name and shown and name != shown and not is_masked(name) for name, shown in evidence.survey.ids.items()):
        yield Note(
            "At this registry, the name that logs in is not the clID that objects show. The file holds no account, so "
            "give both in your scenario: registrars: [{id: CLID, login: LOGIN_NAME, password: PASSWORD}]."
        )
