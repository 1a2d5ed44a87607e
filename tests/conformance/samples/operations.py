"""Valid frames of TTLs and maintenance. See core.py."""

from tests.conformance.samples.core import (
    CREATED,
    TIME,
    URN,
    command,
    command_extension,
    element,
    response,
    response_extension,
    success,
)

TTL, MAINTENANCE = URN + "epp:ttl-1.0", URN + "epp:maintenance-1.0"


def ttl_frames():
    choices = '<ttl for="NS">3600</ttl><ttl for="DS"/><ttl for="custom" custom="DELEG">60</ttl>'
    yield command_extension(TTL, "create", choices)
    yield command_extension(TTL, "update", choices)
    yield success(f"""<extension>{element(TTL, "info", "", 'policy="true"')}</extension>""")
    limits = 'min="1" default="2" max="3"'
    yield response_extension(TTL, "infData", f'<ttl for="custom" custom="DELEG" {limits}>2</ttl><ttl for="A"/>')


def maintenance_frames():
    key, span = '<id name="Move" lang="en">w1</id>', f"<start>{TIME}</start><end>{TIME}</end>"
    history = f"{CREATED}<upDate>{TIME}</upDate>"
    yield command(MAINTENANCE, "info", "<list/>")
    yield command(MAINTENANCE, "info", key)
    yield response(MAINTENANCE, "infData", f"<list><listItem>{key}{span}{history}</listItem></list>")
    yield response(
        MAINTENANCE,
        "infData",
        f'<item>{key}<type lang="en">Move</type><pollType>end</pollType>'
        "<systems><system><name>EPP</name><host>a.example</host><impact>full</impact></system></systems>"
        f'<environment type="custom" name="lab"/>{span}<reason>planned</reason><detail>https://a.example</detail>'
        '<description lang="en" type="html">Soon</description><tlds><tld>example</tld></tlds>'
        f"<intervention><connection>1</connection><implementation>0</implementation></intervention>{history}</item>",
    )


OPERATION_FRAMES = {TTL: ttl_frames, MAINTENANCE: maintenance_frames}
