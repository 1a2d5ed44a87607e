"""The policy keys about the form of replies."""

from typing import Annotated, Literal

from msgspec import Meta, field

from simulator.registry.policy.fees import FeeStyle
from simulator.registry.policy.notes import OURS, about
from simulator.registry.policy.polls import PollStyle
from simulator.registry.policy.replies import CheckReasons, Line, ReplyStyle, Rewording, RoidForm
from simulator.registry.policy.sessions import SessionKeys


class WordingKeys(SessionKeys, frozen=True, kw_only=True):
    """The form of replies"""

    roid_suffix: Annotated[
        str, Meta(pattern=r"^[A-Za-z0-9]{1,8}\Z"), about(OURS, "What follows the hyphen in each `roid`.")
    ] = "REP"
    roid_form: Annotated[
        RoidForm,
        about(
            OURS,
            "What precedes it: letters, digits and `_` around `{number}` or `{hex}`. "
            "`{kind}` gives `DOMAIN`, `{initial}` gives `D`, and `{zone}` gives `COM`.",
        ),
    ] = "{initial}{number}"
    zone_as_roid_suffix: Annotated[
        bool, about(OURS, "Whether a domain's `roid` ends in its zone, such as `-COM`, in place of `roid_suffix`.")
    ] = False
    reply_style: Annotated[ReplyStyle, about(OURS, "How replies are written.")] = ReplyStyle()
    refusal_messages: Annotated[
        dict[Literal["en", "pt"], dict[int, Line]],
        about(OURS, "By language and error code, the `msg` to send in place of the standard one."),
    ] = field(default_factory=dict)
    refusals: Annotated[
        dict[str, Rewording],
        about(OURS, "Another `code`, `message` or `reason` for a [named refusal](operators.md#refusals)."),
    ] = field(default_factory=dict)
    check_reasons: Annotated[
        CheckReasons, about(OURS, "Other words for [why a check says no](operators.md#check-reasons).")
    ] = field(default_factory=dict)
    poll_style: Annotated[PollStyle, about(OURS, "Who gets which poll message.")] = PollStyle()
    fee_style: Annotated[FeeStyle, about(OURS, "How the fee extension is used.")] = FeeStyle()
