import pytest

from bot.mail import is_authentic, parse
from config.mail import MailSettings
from tests.mail.samples import ANA, with_head

GOOGLE = """mx.google.com;
       dkim=pass header.i=@pampa.example header.s=s1 header.b=Ab3/x;
       spf=pass (google.com: domain of ana@pampa.example designates 192.0.2.1 as permitted sender)
        smtp.mailfrom=ana@pampa.example;
       dmarc=pass (p=REJECT sp=REJECT dis=NONE) header.from=pampa.example"""
MICROSOFT = """spf=pass (sender IP is 192.0.2.1)
 smtp.mailfrom=pampa.example; dkim=pass (signature was verified)
 header.d=pampa.example;dmarc=pass action=none
 header.from=pampa.example;compauth=pass reason=100"""
PASS = "dmarc=pass header.from=pampa.example"
STYLES = pytest.mark.parametrize(
    ("provider", "results"), [("google", GOOGLE), ("microsoft", MICROSOFT)], ids=["G", "M"]
)


def passes(*results, head=f"From: {ANA}", **settings):
    stamps = "".join(f"Authentication-Results: {value}\n" for value in results)
    return is_authentic(parse(with_head(stamps + head)), MailSettings(**settings))


@STYLES
def test_our_providers_pass_is_believed(provider, results):
    assert passes(results, provider=provider)
    assert passes(results)


@STYLES
@pytest.mark.parametrize("verdict", ["fail", "none", "temperror"])
def test_a_forged_pass_below_the_real_verdict_is_not(provider, results, verdict):
    assert not passes(results.replace("dmarc=pass", f"dmarc={verdict}"), results, provider=provider)


@STYLES
@pytest.mark.parametrize(
    "head",
    [
        "From: ana@other.example",
        "From: ana@notpampa.example",
        "From: ana@pampa.example.other.example",
        f"From: {ANA}, eve@pampa.example",
        f"From: {ANA}\nFrom: eve@other.example",
        "Subject: no sender",
    ],
)
def test_a_pass_is_for_one_sender_in_the_judged_domain(provider, results, head):
    assert not passes(results, head=head, provider=provider)


@pytest.mark.parametrize(
    "real",
    [
        "mx.google.com; spf=pass smtp.mailfrom=eve@other.example",
        f"mx.google.com; spf=pass (domain of x; {PASS} ) smtp.mailfrom=eve@other.example",
        f'mx.google.com; spf=pass smtp.mailfrom="x; {PASS} "@other.example',
        f"mx.google.com; {PASS}; dmarc=fail header.from=pampa.example",
        "mx.google.com; dmarc=pass",
    ],
)
def test_words_that_only_look_like_a_verdict_do_not_pass(real):
    assert not passes(real, GOOGLE, provider="google")


def test_only_the_named_server_is_believed():
    assert passes(f"MX.ribera.example 1; {PASS}", authserv_id="mx.ribera.example")
    assert not passes(GOOGLE, authserv_id="mx.ribera.example")
    assert not passes(GOOGLE, provider="microsoft")
    assert not passes(MICROSOFT, provider="google")


def test_without_a_verdict_only_the_directory_check_passes():
    assert not passes()
    assert passes(sender_check="directory")


def test_a_colleague_in_the_same_microsoft_tenant_passes():
    unchecked = "dkim=none header.d=none;dmarc=none action=none header.from=pampa.example;"
    head = f"From: {ANA}\nX-MS-Exchange-Organization-AuthAs: "
    assert passes(unchecked, head=head + "Internal", provider="microsoft")
    assert not passes(unchecked, head=head + "Anonymous", provider="microsoft")
    assert not passes(unchecked, head=head + "Internal")
