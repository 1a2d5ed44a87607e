"""The Portuguese catalog, and sessions that ask for it."""

import ast
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

import simulator
from simulator.epp.responses import TITLES
from simulator.registry.refusals.codes import REFUSALS
from simulator.registry.refusals.portuguese import PORTUGUESE
from tests.support.br_organizations import CNPJ, DRAFT_CNPJ, Asn, Organization, tag
from tests.support.rig import Rig

SOURCE = Path(simulator.__file__).parent
LONGEST_REASON = 32  # eppcom:reasonType


@cache
def said():
    """The template of each call to the registry's `say`. The command line has another function of that name."""
    templates = set()
    for path in SOURCE.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        imports = (node for node in nodes if isinstance(node, ast.ImportFrom))
        if path == SOURCE / "registry" / "refusals" / "codes.py":
            continue  # it passes on the templates of refusals
        if any(
            each.module == "simulator.registry.refusals.text" and "say" in (n.name for n in each.names)
            for each in imports
        ):
            calls = (node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say")
            templates |= {ast.literal_eval(call.args[0]) for call in calls}
    return templates


def placeholders(template):
    return sorted(name for _, name, _, _ in Formatter().parse(template) if name is not None)


def test_the_catalog_has_every_template_and_no_other():
    english = said().union(TITLES.values(), REFUSALS)
    found = {"missing": sorted(english - PORTUGUESE.keys()), "stale": sorted(PORTUGUESE.keys() - english)}
    assert found == {"missing": [], "stale": []}


def test_a_translation_has_the_placeholders_of_its_template():
    english = {key: REFUSALS[key].words if key in REFUSALS else key for key in PORTUGUESE}
    assert [key for key, words in PORTUGUESE.items() if placeholders(english[key]) != placeholders(words)] == []


def test_refusals_with_the_same_words_have_the_same_translation():
    """A stored text has only its words to find its name by."""
    assert len({(kind.words, PORTUGUESE[name]) for name, kind in REFUSALS.items()}) == len(
        {kind.words for kind in REFUSALS.values()}
    )


def test_short_reasons_fit_a_check_reply_in_both_languages():
    """They are the texts that start with a capital and are no sentence."""
    short = [each for each in said() if each[0].isupper() and not each.endswith(".") and not placeholders(each)]
    assert {"In use", "Already requested by this holder", "Name server purged"} <= set(short)
    assert [words for each in short for words in (each, PORTUGUESE[each]) if len(words) > LONGEST_REASON] == []


@pytest.mark.parametrize(("language", "attribute", "in_use"), [("en", [], "In use"), ("pt", ["pt"], "Em uso")])
def test_check_reasons_come_in_the_sessions_language(language, attribute, in_use):
    rig = Rig(registry="br")
    ticket = {"name": "pedido.com.br", "organization": DRAFT_CNPJ}
    rig.add(domains=["loja.com.br"], reserved=["nic.com.br"], released=["livre.com.br"], tickets=[ticket])
    names = ["loja.com.br", "nic.com.br", "livre.com.br", "pedido.com.br", "a.com.br", "ana.adv.br", "a.test", "-.br"]
    reply = rig.client(language=language).run(
        "domain:check",
        "".join(tag("domain:name", name) for name in names),
        tag("brdomain:check", tag("brdomain:organization", DRAFT_CNPJ)),
    )
    reasons = reply.expect(1000).all("domain:reason")
    assert (reasons[0], len(set(reasons))) == (in_use, len(names))
    assert max(map(len, reasons)) <= LONGEST_REASON
    assert reply.all("domain:reason/@lang") == attribute * len(names)


def test_a_refusal_is_portuguese_throughout():
    reply = Asn(Rig(registry="br").client(language="pt"), 23456).create().expect(2306)
    assert reply.one("epp:result/epp:msg[@lang='pt']") == "Valor de parâmetro contrário à política"
    assert reply.one("epp:extValue/epp:reason[@lang='pt']") == "23456 não está disponível: Reservado"


def test_a_message_takes_the_language_of_the_session_that_reads_it():
    rig = Rig(registry="br")
    english, portuguese = rig.client(), rig.client(language="pt")
    Organization(english).create().expect(1001)
    assert portuguese.poll().one("epp:msgQ/epp:msg[@lang='pt']/epp:txt") == "Ação pendente concluída com sucesso."
    assert english.poll().one("epp:msgQ/epp:msg[not(@lang)]/epp:txt") == "Pending action completed successfully."


def test_an_operators_words_are_not_translated():
    rig = Rig(registry="br", policy={"review": ["organization:create"]})
    client = rig.client(language="pt")
    Organization(client).create().expect(1001)
    rig.do("review", registry="br", kind="organization", id=CNPJ, approve=False, reason="In use {id}")
    assert client.poll().one("epp:txt") == "Ação pendente negada: In use {id}"


def test_any_profile_can_offer_portuguese():
    client = Rig(policy={"languages": ["en", "pt-BR"]}).client(language="pt-BR")
    assert client.run("domain:check", tag("domain:name", "example.net")).one("domain:reason[@lang='pt']") == "Em uso"
