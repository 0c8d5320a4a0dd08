"""What a person wrote, and what it means."""

import pytest

from bot.mail import Keyword, parse, read_keyword
from tests.mail.samples import ANA, DESK, message

PLAIN_QUOTES = {
    "Gmail es": f"El lun, 2 mar 2026 a las 10:00, Ribera (<\n{DESK}>)\nescribió:\n\n> DE ACUERDO",
    "Gmail pt": f"Em seg., 2 de mar. de 2026 às 10:00, Ribera <{DESK}>\nescreveu:\n\n> DE ACORDO",
    "Apple en": f"> On 2 Mar 2026, at 10:00, Ribera <{DESK}> wrote:\n>\n> DE ACUERDO",
    "Thunderbird es": "El 2/3/26 a las 10:00, Ribera escribió:\n> DE ACUERDO",
    "Thunderbird pt": "Às 10:00 de 02/03/26, Ribera escreveu:\n> DE ACORDO",
    "Yahoo, unmarked": f"En lunes, 2 de marzo de 2026, 10:00, <{DESK}> escribió:\n\nDE ACUERDO",
    "Outlook es": f"{'_' * 32}\nDe: Ribera <{DESK}>\nEnviado: lunes\nPara: Ana\n\nDE ACUERDO",
    "Outlook pt": "*De:* Ribera\n*Enviada em:* segunda-feira\n*Assunto:* Pedido\n\nDE ACORDO",
    "Outlook en": "From: Ribera\nDate: Monday\nTo: Ana\nSubject: Request\n\nDE ACUERDO",
    "old Outlook": "-----Mensagem original-----\nDE ACORDO",
}
HTML_QUOTES = {
    "Gmail": '<div class="gmail_quote"><div class="gmail_attr">El lun, 2 mar 2026 a las 10:00, '
    'Ribera escribi&oacute;:<br></div><blockquote class="gmail_quote" style="margin:0px;'
    'border-left:1px solid">DE ACUERDO<blockquote>ACUSE</blockquote>ACUSE</blockquote></div>',
    "Apple": '<blockquote type="cite"><div>DE ACUERDO</div></blockquote>',
    "Outlook web": '<hr><div id="divRplyFwdMsg"><b>Von:</b> Ribera</div><p>DE ACUERDO</p>',
    "Outlook": "<p><b>De:</b> Ribera<br>\n<b>Enviado el:</b> lunes<br><b>Para:</b> Ana</p>ACUERDO",
}
QUOTES = {name: (quote, "plain") for name, quote in PLAIN_QUOTES.items()} | {
    f"{name} HTML": (quote, "html") for name, quote in HTML_QUOTES.items()
}


def written(text, subtype="plain"):
    return parse(bytes(message(text, subtype))).text


@pytest.mark.parametrize("program", QUOTES)
def test_a_keyword_in_the_quoted_text_is_not_the_writers(program):
    quote, subtype = QUOTES[program]
    assert written(quote, subtype) == ""
    assert written(f"Lo estudiamos.\n\n{quote}", subtype) == "Lo estudiamos."


def test_an_html_only_reply_is_read_as_it_shows():
    page = (
        "<!DOCTYPE html><html><head><title>Re</title><style>p {margin:0}</style></head><body>"
        "<!--[if mso]><p>x</p><![endif]--><p>&nbsp;</p><p><b>OPOSI</b>&Ccedil;&Atilde;O<o:p></o:p>"
        "</p><div>nível\n < -102 &amp; canal 5<br>Ana</div></body></html>"
    )
    assert written(page, "html") == "OPOSIÇÃO\nnível < -102 & canal 5\nAna"


def test_html_serves_when_the_plain_alternative_is_empty():
    mail = message("")
    mail.add_alternative("<p>ACUSE</p>", subtype="html")
    assert parse(bytes(mail)).text == "ACUSE"


@pytest.mark.parametrize(
    ("text", "subtype"),
    [
        ("DE ACUERDO\n\n> ¿Aceptan?\nsolo 40 dBm", "plain"),
        ("El 2/3/26 a las 10:00, Ribera escribió:\n> ¿Aceptan?\nDE ACUERDO\nsolo 40 dBm", "plain"),
        ("DE ACUERDO\nEl 3 de marzo nuestro ingeniero escribió:\nsolo 40 dBm", "plain"),
        ("DE ACUERDO\nEl 1, solo 40 dBm\nEl 2/3/26 a las 10:00, Ribera escribió:\n> ¿?", "plain"),
        ("DE ACUERDO\nDe: 43 dBm\nPara: solo 40 dBm", "plain"),
        ("DE ACUERDO\n-- \nAna\nPD: solo 40 dBm", "plain"),
        ('DE ACUERDO<blockquote style="margin:0 0 0 40px;border:none">solo 40 dBm', "html"),
    ],
)
def test_a_condition_is_never_taken_for_a_quotation(text, subtype):
    reply = read_keyword(written(text, subtype))
    assert (reply.keyword, reply.says_more) == (Keyword.AGREE, True)
    assert "solo 40 dBm" in reply.words


@pytest.mark.parametrize(
    ("subject", "text", "senders"),
    [
        ("Pedido", f"---------- Forwarded message ---------\nDe: Ana <{ANA}>", (ANA,)),
        ("Pedido", f"> Início da mensagem encaminhada:\n>\n> De: Ana <\n> {ANA}>", (ANA,)),
        ("RV: Pedido", f"De: Ana [mailto:{ANA}]\nEnviado el: lunes\nPara: {DESK}", (ANA,)),
        ("ENC: Pedido", f"De: Ana\nPara: {DESK}\nAssunto: Pedido", ()),
        ("RE: Pedido", f"De: Ana <{ANA}>\nEnviado el: lunes\nPara: {DESK}", ()),
    ],
)
def test_the_sender_of_a_mail_forwarded_inline(subject, text, senders):
    mail = parse(bytes(message(f"Llegó esto.\n\n{text}", Subject=subject)))
    assert (mail.text, mail.forwarded_from) == ("Llegó esto.", senders)


@pytest.mark.parametrize(
    ("keyword", "lines"),
    [
        (Keyword.ACKNOWLEDGE, ["ACUSE", "Recebido."]),
        (Keyword.AGREE, ["acuerdo", "¡De acuerdo!", "*ACORDO*", "\n de\xa0 acordo,"]),
        (Keyword.OPPOSE, ["OPOSICIÓN", "oposicion:", "OPOSIÇÃO", "Oposic\u0327a\u0303o"]),
        (Keyword.INCOMPLETE, ["Incompleto"]),
        (Keyword.HELP, ["FORMULARIO", "Formulário", "ayuda", "AJUDA"]),
        (Keyword.STATUS, ["ESTADO", "Situação"]),
        (Keyword.VERIFY, ["verificar"]),
    ],
)
def test_a_keyword_counts_however_it_is_typed(keyword, lines):
    assert {read_keyword(line).keyword for line in lines} == {keyword}


@pytest.mark.parametrize(
    "text",
    [
        "",
        "DE ACUERDO?",
        "¿De acuerdo",
        "no tenemos oposición",
        "De acuerdo con el punto 4.4.6, nos oponemos",
        "DE ACUERDO, si bajan la potencia",
        "Hola, estamos\nDE ACUERDO",
    ],
)
def test_nothing_is_guessed_from_prose(text):
    assert read_keyword(text) is None


def test_only_a_question_to_the_desk_may_be_the_subject():
    assert read_keyword("Hola", "Situação").keyword is Keyword.STATUS
    assert read_keyword("VERIFICAR", "Formulario").keyword is Keyword.VERIFY
    assert read_keyword("", "DE ACUERDO") is None
    assert read_keyword("", "Re: FORMULARIO") is None


@pytest.mark.parametrize(
    "ending",
    [
        "",
        "Saludos,\nAna",
        "Muchas gracias. Saludos cordiales, Ana Pérez",
        "Sin otro particular, los saluda atentamente.\nIng. Ana Pérez\nGerente de espectro",
        "Atenciosamente,\n\nJoão P. da Silva\nEngenharia de RF | PAMPA CELULAR LTDA.",
        "-- \nAna Pérez\nRibera Móvil S.A.\nAv. Mitre 1234, Posadas\nTel.: 376 444-0000 int. 12",
        f"Att.\nAna\n{ANA}\nwww.pampa.example\n[cid:image001.png@01DC]",
        "Enviado desde mi iPhone",
        "Obter o Outlook para Android<https://outlook.example/a>",
    ],
)
def test_a_greeting_or_signature_is_no_condition(ending):
    assert not read_keyword(f"DE ACUERDO\n\n{ending}").says_more


@pytest.mark.parametrize(
    "ending",
    [
        "siempre que bajen la potencia",
        "Desde que o tilt seja de 6°.",
        "Solo Sector Norte",
        "BAJEN ALTURA",
        "Sin acuerdo",
        "Si ustedes lo coordinan",
        "Provisoriamente",
        "Máx. 40 dBm",
        "512-520",
        "Hasta Diciembre",
        "Gerente aprueba únicamente el primero",
        "Ingeniería debe validar antes",
        "Avenida Mitre queda excluida",
        "Saludos,\nAna\n\nPD: no usar el canal 512",
        "Vean https://pampa.example/condiciones",
        "¿Ana?",
        "AVISO: es confidencial, pero solo vale para el sector 1",
    ],
)
def test_anything_else_may_be_a_condition(ending):
    reply = read_keyword(f"DE ACUERDO\n{ending}")
    assert (reply.says_more, reply.words) == (True, ending)
