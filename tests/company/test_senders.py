"""Each genuine sender that is believed, beside the forgery that is not."""

import pytest

from tests.desks import CASE, DESK, PAMPA, their_form, write_mail

NETWORKS = "rf@redes.pampa.example"
GOOGLE, MICROSOFT = 'provider = "google"', 'provider = "microsoft"'
OURS = 'authserv_id = "mx.ribera.example"'
RESULTS = "Authentication-Results: "
SPF = RESULTS + "mx.ribera.example; spf=pass smtp.mailfrom=pampa.example\n"
DMARC = RESULTS + "mx.ribera.example; dmarc=pass header.from=pampa.example\n"
GUESS = "dkim=pass header.d=pampa.example;dmarc=bestguesspass action=none header.from="
GROUP = f"List-Id: <coordinacion.ribera.example>\nReply-To: {PAMPA}\nX-Original-Sender: {PAMPA}\n"


def google(domain, verdict="pass", header=RESULTS):
    return f"{header}mx.google.com; dmarc={verdict} (p=REJECT) header.from={domain}\n"


def group(ours="pass", theirs="pass", domain="pampa.example"):
    said = google(domain, theirs, "X-Original-Authentication-Results: ")
    return google("ribera.example", ours) + GROUP + said


GENUINE = {
    "subdomain": (GOOGLE, NETWORKS, google("pampa.example")),
    "best guess": (MICROSOFT, PAMPA, f"{RESULTS}{GUESS}pampa.example\n"),
    "split": (OURS, PAMPA, SPF + DMARC),
    "split by filters": (OURS, PAMPA, SPF + "DMARC-Filter: OpenDMARC Filter v1.4.2\n" + DMARC),
    "group": (GOOGLE, DESK, group()),
}
FORGED = {
    "a domain that only ends alike": (GOOGLE, NETWORKS, google("s.pampa.example")),
    "a subdomain for its parent": (GOOGLE, PAMPA, google("blog.pampa.example")),
    "a whole registry": (GOOGLE, NETWORKS, google("example")),
    "a guess for another domain": (MICROSOFT, PAMPA, f"{RESULTS}{GUESS}eve.example\n"),
    "a guess that Google never makes": (GOOGLE, PAMPA, google("pampa.example", "bestguesspass")),
    "a guess below the verdict": (
        MICROSOFT,
        PAMPA,
        f"{RESULTS}dmarc=none header.from=pampa.example\n{RESULTS}{GUESS}pampa.example\n",
    ),
    "split by a hop": (OURS, PAMPA, SPF + "Received: from eve.example\n" + DMARC),
    "split by a stranger": (OURS, PAMPA, SPF + google("pampa.example") + DMARC),
    "split, below a failure": (OURS, PAMPA, DMARC.replace("=pass", "=fail") + DMARC),
    "a group that nobody vouches for": (GOOGLE, DESK, group(ours="fail")),
    "a group that relays a forgery": (GOOGLE, DESK, group(theirs="fail")),
    "a group that checked another": (GOOGLE, DESK, group(domain="eve.example")),
    "a group with two senders": (GOOGLE, DESK, "X-Original-Sender: e@eve.example\n" + group()),
    "a stranger's group": (GOOGLE, "list@eve.example", google("eve.example") + GROUP),
    "a colleague as a group": (GOOGLE, "juan@ribera.example", group()),
    "a list that is not Google's": (OURS, DESK, DMARC.replace("pampa", "ribera") + GROUP),
}


def arrives(office, setting, sender, head, *arguments, **options):
    office.configure(sender_check="dmarc")
    office.set("mail", setting)
    office.do("directory", "add", "Pampa Celular Ltda.", "--country", "B", "--email", NETWORKS)
    return office.drop(head.encode() + bytes(write_mail(sender, *arguments, **options))).run()


@pytest.mark.parametrize("how", GENUINE)
def test_a_genuine_request_is_acknowledged(office, how):
    sent = arrives(office, *GENUINE[how], "Pedido", files=[their_form()])
    assert (sent.to(PAMPA).kinds, office.fates()) == (["acknowledgement"], [CASE])


@pytest.mark.parametrize("how", FORGED)
def test_a_forged_agreement_moves_nothing(office, how):
    request = office.our_request()
    sent = arrives(office, *FORGED[how], "Re:", "DE ACORDO", answering=request)
    assert (office.states(), sent.to(PAMPA), len(office.held())) == (["requested"], [], 1)


@pytest.mark.parametrize(
    ("text", "state"),
    [
        (
            "DE ACORDO\n\n-- \nYou received this message because you are subscribed to the Google"
            ' Groups "Coordinacion" group.',
            "agreed",
        ),
        ("Vamos avaliar com a engenharia.", "acknowledged"),
    ],
)
def test_through_our_group_an_operator_answers_as_it_does_directly(office, text, state):
    arrives(office, *GENUINE["group"], "Re:", text, answering=office.our_request())
    assert (office.states(), office.fates()) == ([state], [CASE, CASE])


def test_a_form_through_a_group_that_is_not_proved_can_be_admitted_and_lists_nobody(office):
    arrives(office, *FORGED["a group that nobody vouches for"], "Pedido", files=[their_form()])
    office.do("mail", "admit", 1)
    assert office.run().to(PAMPA).kinds == ["acknowledgement"]
    assert "ribera.example" not in office.do("directory", "list")
