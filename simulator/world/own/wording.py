"""Checks the policy keys that word replies and shape ids, which the policy alone cannot judge."""

from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase

from simulator.documents.problems import Errors, InputError, at, unknown, unknown_command, unknown_refusal
from simulator.epp.command import FOREIGN_VERBS, OBJECT_VERBS, SESSION_VERBS, UNREADABLE
from simulator.epp.menu import Menu
from simulator.epp.namespaces import prefix_of
from simulator.epp.own.replies import read_reply
from simulator.epp.responses import TITLES, require_result_code
from simulator.epp.rewording import COMMON_VALUES
from simulator.registry.policy import Policy
from simulator.registry.policy.identifiers import check_form
from simulator.registry.policy.replies import ANY_REFUSAL, CULPRIT, Answer, Answers, Rewording
from simulator.registry.refusals.codes import REFUSALS
from simulator.registry.refusals.text import PLACEHOLDER


def check_wording(policy: Policy, menu: Menu) -> None:
    errors = Errors()
    with errors.at("reply_style", "transaction_ids"):
        check_form(policy.reply_style.transaction_ids, shortest=3)
    with errors.at("poll_style", "ids"):
        check_form(policy.poll_style.id_form, shortest=1)
    for language, messages in policy.success_messages.items():
        for code in messages:
            if code >= 2000 or code not in TITLES:
                errors.add(InputError(("success_messages", language, str(code)), f"{code} is not a code of success"))
    for language, messages in policy.refusal_messages.items():
        for code in messages:
            with errors.at("refusal_messages", language, str(code)):
                _check_code(code)
    for name, rewording in policy.refusals.items():
        with errors.at("refusals", name, "code"):
            _check_code(rewording.code)
        with errors.at("refusals", name):
            _check_rewording(name, rewording, menu)
    errors.raise_any()


def _check_rewording(name: str, rewording: Rewording, menu: Menu) -> None:
    if name not in REFUSALS and name != ANY_REFUSAL:
        raise ValueError(unknown_refusal(name))
    own = PLACEHOLDER.findall(REFUSALS[name].words) if name in REFUSALS else []
    known, prefixes = dict.fromkeys((*own, *COMMON_VALUES)), menu.own.prefixes
    _check_answers(rewording, known, prefixes)
    for index, case in enumerate(rewording.cases):
        with at("cases", index):
            with at("code"):
                _check_code(case.code)
            with at("command"):
                _check_commands(case.command, menu)
            for key in case.values:
                if key not in known:
                    raise InputError(("values", key), unknown("value", key, known))
            _check_answers(case, known, prefixes)


def _check_commands(patterns: tuple[str, ...], menu: Menu) -> None:
    kinds = {*menu.own.prefixes, *map(prefix_of, menu.offered_objects)}
    names = [*SESSION_VERBS, UNREADABLE, *(f"{kind}:{verb}" for kind in sorted(kinds) for verb in OBJECT_VERBS)]
    names += [f"{menu.own.prefix_of(uri)}:{verb}" for uri in menu.foreign for verb in FOREIGN_VERBS]
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in names):
            served = [f"{prefix_of(each.xml.namespace)}:{verb}" for each in menu.objects for verb in each.verbs]
            raise ValueError(unknown_command(pattern, [*SESSION_VERBS, *served]))


def _check_answers(answers: Answers, known: Collection[str], prefixes: Mapping[str, str]) -> None:
    _check_texts(answers, known, prefixes)
    for index, further in enumerate(answers.also or ()):
        with at("also", index):
            with at("code"):
                _check_code(further.code)
            _check_texts(further, known, prefixes)


def _check_code(code: int | None) -> None:
    if code is not None and 1000 <= code < 2000:
        raise ValueError(f"{code} means success, and a refusal needs an error code, from 2000 on")
    if code is not None:
        require_result_code(code)


def _check_texts(answer: Answer, known: Collection[str], prefixes: Mapping[str, str]) -> None:
    if answer.value and answer.value != CULPRIT:
        with at("value"):
            if "<" not in answer.value or not read_reply(answer.value, prefixes).data:
                raise ValueError(f"must be {CULPRIT}, or XML such as <domain:name>{{object}}</domain:name>")
    texts: dict[tuple[str, ...], str | None] = {(key,): getattr(answer, key) for key in ("message", "reason", "value")}
    texts |= {("portuguese", key): getattr(answer.portuguese, key, None) for key in ("message", "reason")}
    for path, text in texts.items():
        for used in PLACEHOLDER.findall(text or ""):
            if used not in known:
                raise InputError(path, unknown("value in braces", used, known))
