"""Write mail at random, as people, their mail programs and their gateways do."""

import html
import io
import zipfile

from tests.desks import CASE, DESK, PAMPA, STAFF, their_form, write_mail
from tests.silence.people import GROUP, pdf_letter

BANNERS = (
    "ATENCIÓN: este correo viene de fuera de la empresa. No abra enlaces ni adjuntos.",
    "CAUTION: This email originated from outside of the organization.",
    "Analizado por la pasarela Escudo 9",  # one that the desk cannot know
)
LAWYER = "ana@advogados.example"
SENDERS = (PAMPA, "joao@pampa.example", "ana@regulatorio.pampa.example", LAWYER)
ROUTES = (
    {},
    {},
    {"Return_Path": "<>"},
    {"Precedence": "bulk"},
    {"Auto_Submitted": "auto-generated"},
    {"List_Id": "<espectro.pampa.example>"},
    "our group",
    "staff forward it",
)
OPPOSITIONS = (
    "OPOSIÇÃO\n\nO setor interfere.",
    "Prezados,\n\nApresentamos oposição ao pedido.",
    "Assim não dá: a nossa rede cairia.",
    "RECEBIDO\n\nSomos contra.",
    "DE ACORDO\nExceto Uruguaiana Centro",
    "We cannot live with this site.",
)


def word_file(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        package.writestr("[Content_Types].xml", "<Types/>")
        package.writestr("word/document.xml", f"<w:document><w:t>{text}</w:t></w:document>")
    return "oficio.docx", content.getvalue()


def scan(_):
    return "scan.jpg", b"\xff\xd8\xff\xe0" + bytes(200_000)


def any_opposition(pick, request, other_request):
    """Oppose the first case. A reader could always tell that the mail may be about it."""
    sender, route, words = pick.choice(SENDERS), pick.choice(ROUTES), pick.choice(OPPOSITIONS)
    thread = pick.choice([request, None, other_request])
    if pick.random() < 0.4:  # by the front door, so that only its words can mislead
        sender, route, thread = PAMPA, {}, request
    put_in = pick.choice([None, None, pdf_letter, word_file, scan])
    is_unclear = thread is not request and (thread is not None or sender == LAWYER)
    name = pick.choice([CASE, "PDL01", "pdl-1"]) if is_unclear else ""
    subject = f"Re: {thread.message['Subject']}" if thread else pick.choice(["Ofício 12", ""])
    text, files = f"{words}\n{name}", []
    if put_in:
        files = [put_in(text)]
        text = pick.choice(["Segue.", "RECEBIDO", ""]) + f"\n{name}" * (put_in is scan)
    if route == "our group":
        sender, route = GROUP, {"X_Original_Sender": sender, "Precedence": "list"}
    elif route == "staff forward it":
        text = f"---------- Forwarded message ---------\nFrom: {sender}\nTo: {STAFF}\n\n{text}"
        sender, subject, route, thread = STAFF, f"Fwd: {subject}", {}, None
    return through_a_gateway(pick, sender, subject, text, files, thread, **route)


def any_harmless_mail(pick, request):
    away = {"answering": request, "Auto_Submitted": "auto-replied"}
    reply_subject = request.message["Subject"]
    sender, subject, text, files, options = pick.choice(
        [
            (PAMPA, f"Resposta automática: {reply_subject}", "Volto em abril.", [], away),
            ("joao@pampa.example", f"Automatic reply: {reply_subject}", "On leave.", [], away),
            ("news@loja.example", "Ofertas", "Compre já!", [], {"Precedence": "bulk"}),
            ("x@spam.example", "Invoice 1", "No aceptamos demoras.", [pdf_letter("Pay")], {}),
            (PAMPA, "ESTADO", "", [], {}),
            (PAMPA, "VERIFICAR", "", [their_form()], {}),
        ]
    )
    return through_a_gateway(pick, sender, subject, text, files, banners=BANNERS[:2], **options)


def through_a_gateway(
    pick, sender, subject, text, files=(), answering=None, banners=BANNERS, **headers
):
    subject = pick.choice(["", "", "[EXTERNO] ", "[EXT] "]) + subject
    text = f"{pick.choice(['', '', *banners])}\n\n{text}".strip()
    mail = write_mail(sender, subject, text, (), answering, **{"To": DESK} | headers)
    if pick.random() < 0.3:
        lines = (f"<div>{html.escape(line) or '<br>'}</div>" for line in text.splitlines())
        mail.set_content("".join(lines), subtype="html")
    for name, content in files:
        mail.add_attachment(content, "application", "octet-stream", filename=name)
    return mail
