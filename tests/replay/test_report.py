import io
import json
import tracemalloc
from html import escape

import pytest
from lxml import html

from simulator import Report
from simulator.registry import refusals
from simulator.replay.report import tally
from tests.replay.replies import command, info, not_compared, outcome, reply


def written(write):
    file = io.StringIO()
    write(file)
    return file.getvalue()


def every_form(report):
    return [str(report), written(report.write_json), written(report.write_html)]


def too_soon(name, line, theirs=1001):
    refusal = refusals.TransferTooSoon(id=name, time="March")
    return outcome(reply(code=theirs), reply(code=2106), line=line, name="domain:transfer", refusal=refusal)


def expiring(year):
    return info(f"<domain:exDate>{year}-01-05T12:00:00Z</domain:exDate>")


@pytest.fixture
def report():
    return Report(
        [
            outcome(reply(), reply(), line=1),
            outcome(reply(msg="Fine"), reply(), line=2),
            outcome(expiring(2027).replace("Done", "OK"), expiring(2028), line=3, name="domain:info"),
            too_soon("a.example", 4),
            too_soon("b.example", 5),
            not_compared("given", "first sight of a domain", 6),
            not_compared("skipped", "no such mapping", 7),
            not_compared("skipped", "no reply came", 8, is_outage=True),
        ]
    )


def test_the_json_has_the_counts_and_each_difference_at_its_first_level(report):
    data = json.loads(written(report.write_json))
    assert [data[key] for key in ("exchanges", "compared", "given", "skipped")] == [8, 5, 1, 2]
    assert data["agree"] == {"code": 3, "data": 2, "words": 1}
    assert [(each["line"], each["command"], each["level"]) for each in data["differences"]] == [
        (2, "domain:create", "words"),
        (3, "domain:info", "data"),
        (4, "domain:transfer", "code"),
        (5, "domain:transfer", "code"),
    ]
    assert [(each["line"], each["reason"]) for each in data["outages"]] == [(8, "no reply came")]


def test_the_terminal_has_the_most_frequent_cause_first_with_its_keys(report):
    text = " ".join(str(report).split())
    assert "domain:info 1 100% 0% 0% 0 0" in text
    assert "all 5 60% 40% 20% 1 2" in text
    assert (
        "first 2 code: the registry answers 1001, and eppsim 2106 domain:transfer; lines 4, 5 theirs: 1001 Done"
        " ours: 2106 a.example cannot be transferred before March refusal: transfer_too_soon keys: transfer_lock"
        " off: checks: {transfer_too_soon: false}"
    ) in text
    assert "Outages in the log (skipped) 1 no reply came (line 8)" in text
    assert "1 no such mapping (line 7)" in text
    assert "1 first sight of a domain (line 6)" in text


def test_where_both_refuse_the_key_is_the_refusals_code():
    (cause,) = Report([too_soon("a.example", 1, theirs=2304)]).causes
    assert cause.keys == ["refusals.transfer_too_soon.code", "transfer_lock"]


def test_causes_are_told_apart_by_their_words_and_not_by_the_names_in_them():
    def refused(words, key):
        request = command(f"<contact:id>{key}</contact:id>")
        return outcome(reply(code=2306, msg=words.format(key)), reply(), request)

    outcomes = [refused("Contact '{}' is locked", key) for key in ("anna", "BERT", "c-3")]
    outcomes += [refused("Contact {} has no address", key) for key in ("anna", "dora")]
    assert [cause.places.count for cause in Report(outcomes).causes] == [3, 2]


def test_a_share_is_never_rounded_up_and_nothing_compared_meets_none():
    nearly = Report([outcome(reply(), reply())] * 9999 + [too_soon("a.example", 1)])
    assert "99.9%" in str(nearly)
    assert (nearly.meets(0.9999), nearly.meets(1)) == (True, False)
    assert not Report([not_compared("given", "first sight")]).meets(0)


def contact(email, secret="s3cret-Word"):
    person = "<contact:postalInfo><contact:name>Mari Maasikas</contact:name></contact:postalInfo>"
    secret = f"<contact:authInfo><contact:pw>{secret}</contact:pw></contact:authInfo>"
    return f"{person}<contact:email>{email}</contact:email>{secret}"


PERSONAL_CODE = '<x:data><x:ident born="1971-02-03">47102030299</x:ident><x:name>Mari Maasikas</x:name></x:data>'
QUOTING = "Mari Maasikas may not use s3cret-Word"


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (info(contact("m@example.org"), "contact", PERSONAL_CODE), info("", "contact")),
        (info("", "contact"), info(contact("m@example.org"), "contact", PERSONAL_CODE)),
        (info(contact("m@example.org"), "contact"), info(contact("m@example.org", "s3cret-Other"), "contact")),
        (reply(code=2306, msg=QUOTING, details="<value><contact:pw>s3cret-Word</contact:pw></value>"), reply()),
        (reply(code=2306, msg=QUOTING), reply(code=2306)),
        (reply(code=2306, details="<value>s3cret-Word</value>"), reply(code=2306)),
        (
            reply('<msgQ count="1" id="1"><msg>The new password is s3cret-New9</msg></msgQ>'),
            reply('<msgQ count="1" id="1"/>'),
        ),
    ],
)
def test_no_form_holds_a_secret_or_a_person_that_the_difference_does_not_need(theirs, ours):
    report = Report([outcome(theirs, ours, command(contact("m@example.org") + PERSONAL_CODE))])
    assert report.causes
    for text in every_form(report):
        assert [each for each in ("s3cret", "Maasikas", "m@example", "47102030299", "1971") if each in text] == []


def test_a_broken_command_gives_no_secret_away_through_the_complaint():
    theirs = reply(code=2001, msg="Unexpected 's3cret-Word'")
    report = Report([outcome(theirs, reply(code=2001), "<epp><login><pw>s3cret-Word</login>")])
    assert [("Unexpected" in text, "s3cret" in text) for text in every_form(report)] == [(True, False)] * 3


def test_personal_data_is_shown_where_it_is_what_differs():
    report = Report([outcome(info(contact("a@example.org"), "contact"), info(contact("b@example.org"), "contact"))])
    for text in every_form(report):
        assert ("a@example.org" in text, "b@example.org" in text, "Maasikas" in text) == (True, True, False)


def test_the_page_stands_alone_and_the_logs_text_stays_text():
    markup = '</pre><script src="//example.org/a.js"></script><img src=x>'
    theirs = info(f'<domain:status s="{escape(markup)}"/>').replace("Done", escape(markup))
    each = outcome(theirs, info(""), name=markup)
    each.exchange.source = markup
    page = html.fromstring(written(Report([each, not_compared("skipped", markup)]).write_html))
    assert page.xpath("//script | //img | //link | //*[@src or @href]") == []
    left, right = page.xpath("//details[2]/div/section//mark")
    assert (left.text.strip(), right.text.strip()) == (f"<msg>{markup}</msg>", "<msg>Done</msg>")


def test_memory_is_bounded_and_yet_every_difference_is_listed(monkeypatch):
    monkeypatch.setattr(tally, "MOST_GROUPS", 10)
    monkeypatch.setattr(tally, "_BYTES_IN_MEMORY", 1000)

    def add(lines):
        for line in lines:
            report.add(outcome(info(f'<domain:status s="s{line}"/>'), info(""), line=line, name=f"x{line}:info"))
            report.add(not_compared("skipped", f"reason {line}"))

    report = Report()
    add(range(20))
    tracemalloc.start()
    add(range(20, 500))
    grown = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert grown < 50_000
    assert sum(cause.places.count for cause in report.causes) == 500
    assert [each["line"] for each in json.loads(written(report.write_json))["differences"]] == list(range(500))


def test_our_refusal_gives_away_no_person_from_an_earlier_command():
    refusal = refusals.PostalInfoNotAscii("name", value="Mari Näide")
    ours = reply(code=2005, details=f"<extValue><reason>{refusal}</reason></extValue>")
    for text in every_form(Report([outcome(reply(), ours, refusal=refusal)])):
        assert ("is not ASCII" in text, "Mari" in text) == (True, False)


def test_a_habit_of_every_fee_is_one_cause():
    def quoted(name, attribute=""):
        return info("", extension=f'<fee:command name="{name}"{attribute}/>')

    (cause,) = Report(outcome(quoted(each), quoted(each, ' phase="open"')) for each in ("create", "renew")).causes
    assert (cause.places.count, cause.title) == (2, "only eppsim has extension/fee:command/@phase")
