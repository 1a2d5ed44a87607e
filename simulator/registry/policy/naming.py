"""The policy keys on which names a registry takes."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from simulator.registry.policy.checks import OlderFlag
from simulator.registry.policy.notes import OURS, SPECIFIED, about


class NameRules(Struct, frozen=True, kw_only=True):
    upper_case: OlderFlag = None
    invalid_in_check: Annotated[
        Literal["answer", "refuse"],
        about(
            OURS,
            "Whether a domain check answers a name that is malformed, outside the zones or in no IDN table, "
            "or fails as a create of it would.",
        ),
    ] = "answer"
    idn_table: Annotated[
        Literal["named", "inferred"],
        about(SPECIFIED, "Whether the create of an IDN must name its table, or gets the first that admits it."),
    ] = "named"
    idn_variants: Annotated[
        bool,
        about(OURS, "Whether the [variants and context rules](idn.md#variants) of the IDN tables are applied."),
    ] = False
    unicode: Annotated[
        bool, about(SPECIFIED, "Whether a command may spell a domain or a host in Unicode, in place of `xn--`.")
    ] = False
    bare_labels: Annotated[
        bool, about(SPECIFIED, "Whether a domain name without a dot is one in the registry's first zone.")
    ] = False
    min_host_labels: Annotated[int, Meta(ge=2), about(OURS, "A host whose name has fewer labels gets 2306.")] = 2
