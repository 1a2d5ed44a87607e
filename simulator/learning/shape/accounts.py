"""What the user must add by hand, because a file that is shared may hold no account."""

from simulator.recordings.secrets import is_masked
from simulator.replay.playing.survey import Survey


def accounts_to_add(survey: Survey) -> list[str]:
    """Sentences for the summary. They name no account either, because a summary gets pasted into tickets."""
    if not any(name and shown and name != shown and not is_masked(name) for name, shown in survey.ids.items()):
        return []
    return [
        "At this registry, the name that logs in is not the clID that objects show. The file holds no account, so give "
        "both in your scenario: registrars: [{id: CLID, login: LOGIN_NAME, password: PASSWORD}]."
    ]
