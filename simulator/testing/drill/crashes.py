"""Tells a crash from a deliberate exit code, by what shells and the runtimes of common languages leave behind."""

import re
import signal

from simulator.testing.drill.process import Exit

_SHELLS_OFFSET = 128  # A shell exits with 128 + N when signal N has ended its command.
_FATAL = (signal.SIGILL, signal.SIGABRT, signal.SIGBUS, signal.SIGFPE, signal.SIGKILL, signal.SIGSEGV)
_LONGEST_QUOTE = 200
_UNCAUGHT = {
    # A traceback that a function caught and logged starts at that function, and not at the top of the program.
    "Python": r"^Traceback \(most recent call last\):\n  File .*, in (?:<module>|_run_module_as_main)\n(?: .*\n)*(.+)",
    "Java": r'^Exception in thread "main" (.+)',
    ".NET": r"^Unhandled [Ee]xception[.:] (.+)",
    "PHP": r"Fatal error: +Uncaught (.+)",
    "Go": r"^panic: (.+)",
    "Rust": r"^thread 'main' .*(panicked at .+)",
    "Node.js": r"^([\w.]*(?:Error|Exception)\b.*)\n(?:[ }].*\n)*\nNode\.js v",
    "Ruby": r"^\S+:\d+:in [`'][^'\n]*': (.+ \([A-Z][\w:]*\))$",
    "Perl": r"^(.+ at \S+ line \d+(?:, <\S*> \w+ \d+)?\.)\n\Z",
}


def was_killed(ended: Exit) -> bool:
    """Whether a signal ended the command, or a program that its shell ran."""
    return ended.code is not None and (ended.code < 0 or ended.code - _SHELLS_OFFSET in _FATAL)


def ending(ended: Exit) -> str:
    """The exit code, with the signal or the uncaught exception behind it."""
    if ended.code is None or ended.code <= 0:
        return str(ended)
    for pattern in _UNCAUGHT.values():
        if found := re.findall(pattern, ended.output, re.MULTILINE):
            return f"{ended} after an uncaught exception ({found[-1].strip()[:_LONGEST_QUOTE]})"
    if 0 < (number := ended.code - _SHELLS_OFFSET) < signal.SIGSYS:
        return f"{ended}, which is how a shell reports signal {number} ({signal.strsignal(number)})"
    return str(ended)
