"""Valid frames of TTLs and maintenance. See core.py."""

from tests.conformance.samples.core import URN, command_extension, element, response_extension, success

TTL = URN + "epp:ttl-1.0"


def ttl_frames():
    choices = '<ttl for="NS">3600</ttl><ttl for="DS"/><ttl for="custom" custom="DELEG">60</ttl>'
    yield command_extension(TTL, "create", choices)
    yield command_extension(TTL, "update", choices)
    yield success(f"""<extension>{element(TTL, "info", "", 'policy="true"')}</extension>""")
    limits = 'min="1" default="2" max="3"'
    yield response_extension(TTL, "infData", f'<ttl for="custom" custom="DELEG" {limits}>2</ttl><ttl for="A"/>')


OPERATION_FRAMES = {TTL: ttl_frames}
