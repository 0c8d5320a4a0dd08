"""A desk on either bank, so that one story is told in Spanish and in Portuguese."""

from datetime import timedelta

from babel.dates import format_date

from tests.desks import (
    ADMINISTRATION,
    DESK,
    PAMPA,
    PAMPA_TOML,
    RIBERA_TOML,
    STAFF,
    START,
    Office,
    our_sector,
    typed_into,
    write_mail,
)
from tests.samples import sector, workbook


def day(number):
    return START.date() + timedelta(number)


class Side(Office):
    """Ribera's desk for "es", and Pampa's for "pt". The other operator speaks the other."""

    def __init__(self, folder, language):
        self.language = language
        super().__init__(folder, self.pick(RIBERA_TOML, PAMPA_TOML))
        self.address, self.them = self.pick((DESK, PAMPA), (PAMPA, DESK))
        self.staff = self.pick(STAFF, "espectro@pampa.example")
        self.administration = self.pick(ADMINISTRATION, "fronteira@administracao.example")
        self.their_name = self.pick("Pampa Celular Ltda.", "Ribera Móvil S.A.")
        self.ref = self.pick("RIB-2026-0001", "PAM-2026-0001")
        self.our_sites, self.their_sites = self.pick(("PDL", "UGA"), ("UGA", "PDL"))

    def pick(self, spanish, portuguese):
        """Choose by the language of our staff and our administration."""
        return spanish if self.language == "es" else portuguese

    def for_them(self, spanish, portuguese):
        return self.pick(portuguese, spanish)

    def date(self, number):
        return self.pick(*_in_words(number))

    def their_date(self, number):
        return self.for_them(*_in_words(number))

    def form(self, *sites, ours=False, **changes):
        """Write a form with a station for each number: UGA01, UGA02, 300 m apart."""
        is_argentine = ours == (self.language == "es")
        one, name = (our_sector, "PDL") if is_argentine else (sector, "UGA")
        sectors = [
            one(**{"SIG": f"{name}{n:02}", "LON": -57.0878 + (n - 1) * 0.003} | changes)
            for n in sites or (1,)
        ]
        return f"{name}{sites[0] if sites else 1}.xlsx", workbook(sectors)

    def saved(self, form):
        path = self.folder / form[0]
        path.write_bytes(form[1])
        return path

    def mail(self, sender, *arguments, **options):
        return write_mail(sender, *arguments, **{"To": self.address} | options)

    def receive(self, *arguments, **options):
        return self.drop(self.mail(*arguments, **options)).run()

    def press(self, mail, *which, words=""):
        subject, body = mail.button(*which)
        return self.receive(self.staff, subject, typed_into(body, words))

    def answer(self, letter, text, sender=None, **options):
        subject = f"Re: {letter.message['Subject']}"
        return self.receive(sender or self.them, subject, text, answering=letter, **options)

    def is_asked(self, *sites, **changes):
        return self.receive(self.them, "Coordinación", files=[self.form(*sites, **changes)])

    def asks(self, *sites, **changes):
        return self.receive(self.staff, "Nueva", files=[self.form(*sites, ours=True, **changes)])

    def asks_and_is_acknowledged(self, *sites):
        request = self.asks(*sites).the("request")
        self.answer(request, self.for_them("ACUSE", "RECEBIDO"))
        return request

    def has_a_station_in_the_way(self):
        self.do("stations", "import", self.saved(self.form(9, ours=True, LON=-57.0878)))

    def order(self, verb, *arguments):
        self.do("case", verb, self.ref, *arguments)
        return self.run()

    def refusal(self, verb, *arguments):
        """Give an order that must be refused and change nothing, and return the reason."""
        before = self.json("case", "show", self.ref)
        result = self.cli("case", verb, self.ref, *arguments)
        assert (result.code, self.json("case", "show", self.ref)) == (2, before)
        return result.err

    def entry(self, fact):
        timeline = self.json("case", "show", self.ref)["timeline"]
        return [each["entry"] for each in timeline if each["type"] == fact][-1]

    def register(self, *options):
        listed = self.json("stations", "list", *options)
        return {each["sector"]["SIG"]: each["status"] for each in listed}


def _in_words(number):
    spanish, portuguese = (format_date(day(number), "long", locale=each) for each in ("es", "pt"))
    return spanish, portuguese.replace("1 ", "1º ", 1) if day(number).day == 1 else portuguese
