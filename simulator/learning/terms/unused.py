"""Hosts and contacts that the registry deletes because nothing uses them."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from simulator.learning.evidence import Evidence, Observation
from simulator.learning.proposals import Proposal, learner
from simulator.learning.terms.settings import in_force
from simulator.replay.evidence.news import news_in
from simulator.replay.leeway import CLOCK_SLACK
from simulator.replay.playing.frames import below, children, id_in, kind_of, moment, text
from simulator.timespec import Duration

_WORDS_OF_DISUSE = re.compile("unused|not in use|nothing used|unlinked|orphan", re.IGNORECASE)


@learner("terms")
def unused_objects(evidence: Evidence) -> Iterator[Proposal]:
    """An object may have been in use for a while, so the one that went youngest shows the period best."""
    for kind in ("host", "contact"):
        if ages := dict(_ages_at_the_end(evidence, kind)):
            days, key = (min(ages.values()) + CLOCK_SLACK).days, f"unused_objects.{kind}s"
            period = Duration(0, timedelta(days=days).total_seconds())
            if days > 0 and period != in_force(evidence, key):
                yield Proposal(f"policy.{key}", str(period), list(ages), f"The log allows {period} or less.")


def _ages_at_the_end(evidence: Evidence, kind: str) -> Iterator[tuple[Observation, timedelta]]:
    created: dict[str, datetime] = {}
    for seen in evidence.of(f"{kind}:create", "poll"):
        heard = seen.theirs
        if heard.verb == "create" and heard.succeeded:
            created[(id_in(heard.data) or heard.subject).lower()] = seen.time
        elif heard.code == 1301 and kind_of((news := news_in(heard)).data) == kind and news.time:
            start = moment(news.data, "crDate") or created.get(id_in(news.data).lower())
            may_go_with_its_domain = kind == "host" and bool(children(news.data, "addr"))
            is_named = _WORDS_OF_DISUSE.search(" ".join(map(text, below(heard.response, "msg", "reason"))))
            if start and (is_named or (news.event == "autoDelete" and not may_go_with_its_domain)):
                yield seen, news.time - start
