"""Makes Hypothesis draw the same examples in every run, on a developer's machine as in CI."""

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import engine, providers


def draw_repeatably():
    settings.register_profile(
        "repeatable", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
    )
    settings.load_profile("repeatable")
    # It would also draw the constants of the modules that are imported by then, which differ with the order of tests.
    providers.is_local_module_file = lambda path: False
    engine.MAX_SHRINKING_SECONDS = 120  # A failure must be reported before the watchdog ends its test.
