import re

import pytest

from simulator.recordings.exchanges import Exchange
from simulator.recordings.secrets import MASK, is_masked, masked, without_secrets
from simulator.registry.credentials.strength import alphabets, bits

SECRET = "Hunter-22xq"


def exchange(request=None, response=None):
    return Exchange("log", 1, None, 1, None, *(each and f"<epp>{each}</epp>" for each in (request, response)))


def replaced(*exchanges):
    return list(without_secrets(exchanges))


def stand_in(secret):
    return replaced(exchange(f"<pw>{secret}</pw>"))[0].sent.findtext("pw")


@pytest.mark.parametrize(
    "content",
    [
        "<newPW>{}</newPW>",
        '<s:loginSec xmlns:s="s"><s:pw> {} </s:pw></s:loginSec>',
        '<authInfo><ext><k:key xmlns:k="k" v="{0}">{0}</k:key></ext></authInfo>',
        "<allocationToken>{}</allocationToken>",
        '<x:thing xmlns:x="x" password="{}"/>',
        "<x><authCode><![CDATA[{}]]></authCode></x>",
        "<reason>&lt;pw&gt;{}&lt;/pw&gt; is wrong</reason>",
        "<msgQ><msg>The new authInfo is {}.</msg></msgQ>",
        "<pw>{}",
        "<pw>a<{}&</pw>",
        "<pw{}</pw>",
    ],
)
def test_no_secret_stays_and_a_frame_stays_as_well_formed_as_it_was(content):
    old = exchange(content.format(SECRET))
    (new,) = replaced(old)
    assert "Hunter" not in new.request + masked(old.request)
    assert (new.sent is None) == (old.sent is None)


def test_equal_secrets_stay_equal_whatever_their_spelling():
    spellings = ("a&amp;B-1234xy", "<![CDATA[a&B-1234xy]]>", "a&#38;B-1234xy", "a&amp;B-1234xz")
    *same, other = (
        each.sent.findtext("pw") for each in replaced(*(exchange(f"<pw>{each}</pw>") for each in spellings))
    )
    assert len(set(same)) == 1
    assert other not in same


def test_a_quote_gets_the_same_stand_in():
    first, later = replaced(
        exchange(f"<pw>{SECRET}</pw>", f"<msg>Bad value:{SECRET}!</msg>"),
        exchange(None, f"<msg>It was {SECRET}.</msg>"),
    )
    new = first.sent.findtext("pw")
    assert (first.received.findtext("msg"), later.received.findtext("msg")) == (f"Bad value:{new}!", f"It was {new}.")
    assert SECRET not in replaced(exchange(f"<pw>{SECRET}</pw>", f'<bad was="{SECRET}"/>'))[0].response
    assert masked("<msg>'abc' is short</msg>", "<pw>abc</pw>") == f"<msg>'{MASK}' is short</msg>"


@pytest.mark.parametrize("secret", ["abc", "2fooBAR", "a" * 30, "two words 1!", "LuQ7Bu@w9?%+_HK3cayg$55$LSft3MPP"])
def test_a_stand_in_is_judged_as_its_secret(secret):
    new = stand_in(secret)
    assert new != secret
    assert (len(new), alphabets(new), bits(new)) == (len(secret), alphabets(secret), bits(secret))
    assert not is_masked(new)


def test_a_guess_cannot_be_tested_by_replacing_it_again():
    assert stand_in(SECRET) != stand_in(SECRET)


@pytest.mark.parametrize("text", ["********", "XXXXXXXX", "[REDACTED]", "[FILTERED]", "[LOGIN-SECURITY]"])
def test_what_is_no_secret_stays(text):
    assert stand_in(text) == text
    assert is_masked(text) == (not re.search("LOGIN", text))
