"""Words count wherever a person typed them, and a program's own additions hold nothing."""

import io
import textwrap

import pytest
from PIL import Image

from tests.desks import ADMINISTRATION, CASE, DESK, PAMPA, STAFF, write_mail
from tests.silence.people import reply, staff_reply, state_of

NO = "Assim não dá, a nossa rede cairia."
FOOTER = "Esta mensagem é confidencial e destinada apenas ao destinatário."
BANNER = "CUIDADO: este e-mail veio de um remetente externo."
AWAY = {"Auto_Submitted": "auto-replied"}


def answer(letter, text, sender=PAMPA, prefix="RE:", **headers):
    return write_mail(sender, f"{prefix} {letter.message['Subject']}", text, (), letter, **headers)


def in_html(mail, page):
    mail.set_content(page, subtype="html")
    return mail


def body_of(letter):
    return letter.message.get_body(("plain",)).get_content()


def outlook(letter):
    fields = f"De: Ribera <{DESK}>\nEnviado: segunda-feira\nPara: {letter.to}\nAssunto: Pedido"
    return f"\n\n{'_' * 32}\n{fields}\n\n{BANNER}\n\n{body_of(letter)}"


def gmail(letter):
    lines = textwrap.wrap(body_of(letter), 60)
    quotation = "\n".join(f"> {line}" for line in lines)
    return f"\n\nEm seg., 2 de mar. de 2026 às 10:00, Ribera <{DESK}>\nescreveu:\n\n{quotation}"


def with_picture(mail, height):
    picture = io.BytesIO()
    Image.new("1", (600, height)).save(picture, "png")
    mail.add_related(picture.getvalue(), "image", "png", cid="<a@pampa.example>")
    return mail


def with_html(mail, page):
    mail.add_alternative(page, subtype="html")
    return mail


OPPOSITIONS = {
    "under Outlook's quotation": lambda r: answer(r, f"Recebido.{outlook(r)}\n{NO}"),
    "a keyword that our letter also has": lambda r: answer(r, f"Recebido.{outlook(r)}\nOPOSIÇÃO"),
    "under an agreement's quotation": lambda r: answer(r, f"DE ACORDO{outlook(r)}\nMenos a B"),
    "in red, in a blockquote": lambda r: in_html(
        answer(r, ""), f"<p>Recebido.</p><blockquote>{r.html}<p>{NO}</p></blockquote>"
    ),
    "before our subject": lambda r: answer(r, "Recebido.", prefix="NÃO DÁ - RE:"),
    "after a footer": lambda r: answer(r, f"Recebido.\n\n{FOOTER}\n\nPS: {NO}"),
    "in what opens like a footer": lambda r: answer(
        r, f"Recebido.\n\nAs informações contidas no pedido não servem.\n\nAtt.\nAna\n\n{FOOTER}"
    ),
    "in a screenshot": lambda r: with_picture(answer(r, "Recebido."), 400),
    "behind a plain-text stub": lambda r: with_html(
        answer(r, "Esta é uma mensagem automática em HTML.", **AWAY), "<p>OPOSIÇÃO</p>"
    ),
    "back from holiday, on a list": lambda r: answer(r, f"Estava de férias. {NO}", List_Id="<a>"),
    "in a ticket": lambda r: answer(r, f"{NO}\n\nDo not reply below.", Precedence="bulk"),
    "under a ticket's fields": lambda r: answer(
        r, "Chamado 44 registrado.\n\nDe: Ana\nData: 10/03\nAssunto: Parecer\n\nOPOSIÇÃO", **AWAY
    ),
    "as a call for help": lambda _: write_mail(PAMPA, "Ajuda", f"O botão falhou. {NO}"),
    "from home": lambda _: write_mail("ana@gmail.example", "Oi", f"Sou da Pampa Celular. {NO}"),
    "in quarantine": lambda _: write_mail(
        "quarantine@gateway.example", "Retenido", f"Remitente: {PAMPA}", Precedence="bulk"
    ),
    "by phone": lambda r: answer(r, "Llamó Ana: están en contra.", STAFF),
    "agreeing with the boss": lambda r: answer(r, "De acordo.", To="chefe@pampa.example", Cc=DESK),
}
HARMLESS = {
    "Outlook's quotation": lambda r: answer(r, f"Ok, recebido.{outlook(r)}\n\n{FOOTER}"),
    "Gmail's quotation": lambda r: answer(r, f"Received, thanks.{gmail(r)}", prefix="[#44] Re:"),
    "a quotation in HTML": lambda r: in_html(
        answer(r, ""), f"<p>Recebido.</p><blockquote>{r.html}</blockquote>"
    ),
    "a postal address": lambda r: answer(
        r,
        "Recebido.\n\nAtt.\nAna\nAv. Ipiranga, 1200 - 5º andar\nPorto Alegre - RS - CEP 90160-093",
    ),
    "a logo": lambda r: with_picture(answer(r, "Recebido."), 120),
    "a department": lambda r: answer(
        r, "Estou de férias. Procure o setor de engenharia.", prefix="Resposta automática:", **AWAY
    ),
    "a disclaimer": lambda r: answer(
        r, f"Estou de férias.\n\n{FOOTER} Salvo indicação em contrário, apague-a.", **AWAY
    ),
    "a ticket's receipt": lambda r: answer(r, "O chamado 44 foi aberto.", Precedence="bulk"),
    "the news": lambda _: write_mail("n@diario.example", "", "La Pampa: conflicto.", List_Id="<n>"),
}


@pytest.mark.parametrize("where", OPPOSITIONS)
def test_an_opposition_is_never_lost_for_where_it_stands(office, where):
    office.drop(OPPOSITIONS[where](office.acknowledged_request())).run()
    office.on(31).run()
    assert office.sent.to(ADMINISTRATION).kinds == ["start-notice"]


def test_what_programs_add_holds_nothing(office):
    request = office.acknowledged_request()
    for write in HARMLESS.values():
        office.drop(write(request))
    office.run()
    sent = office.on(31).run()
    assert office.states() == ["tacit"], [mail.text for mail in sent.to(STAFF)]


def test_an_opposition_that_may_be_about_several_requests_holds_the_others(office):
    office.acknowledged_request()
    second = office.acknowledged_request(LAT=-29.72, SIG="OTRA7")
    several = ("As duas estações interferem.", "Vale para o 0001.", "Contra todas as estações.")
    for words in several:
        reply(office, second, f"OPOSIÇÃO\n{words}")
    assert len(office.on(31).run().the("staff-decision").files) == len(several)


def test_agreeing_to_a_meeting_lifts_no_opposition(office):
    alert = reply(office, office.acknowledged_request(), "OPOSIÇÃO").the("staff-alert")
    question = office.press(alert, "[ask", words="¿Nos reunimos el jueves?").to(PAMPA)[0]
    assert reply(office, question, "De acordo.").kinds == ["staff-decision"]
    assert office.states() == ["opposed"]


@pytest.fixture
def decision(office):
    return office.their_request().the("staff-decision")


def test_staffs_condition_under_the_quotation_comes_back_in_a_draft(office, decision):
    text = f"De acuerdo.{outlook(decision)}\nPero desde junio."
    (draft,) = office.drop(answer(decision, text, STAFF)).run()
    assert "Pero desde junio." in draft.text


@pytest.mark.parametrize("quote", [outlook, gmail])
def test_staffs_bare_keyword_over_any_quotation_acts_at_once(office, decision, quote):
    office.drop(answer(decision, f"De acuerdo.{quote(decision)}", STAFF)).run()
    assert office.states() == ["agreed"]


@pytest.mark.parametrize("verb", ["[agree", "[oppose"])
def test_a_sentence_under_a_buttons_marks_comes_back_in_a_draft(office, decision, verb):
    subject, body = decision.button(verb)
    (draft,) = office.receive(STAFF, subject, f"{body}\nQue no enciendan antes de junio.")
    assert "antes de junio" in draft.text


def test_an_opposition_that_staff_sent_themselves_is_not_reported_as_consent(office, decision):
    staff_reply(office.on(5), decision, "OPOSICIÓN", To=PAMPA, Cc=DESK)
    question = office.on(31).run().the("staff-decision")
    office.press(question, "word=opposition")
    assert state_of(office, CASE) in ("opposed", "mediation")
    assert not {"result-notice", "opposition"} & set(office.sent.kinds)
