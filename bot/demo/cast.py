"""Who takes part in the demonstration, and their stations. All of it is invented."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from bot.demo.servers import MailServers
from forms.sector import Sector


@dataclass(frozen=True)
class Company:
    name: str
    country: str
    prefix: str
    address: str
    staff: str
    administration: str
    city: str
    band: str


RIBERA = Company(
    "Ribera Móvil S.A.", "ARG", "RIB", "coordinacion@ribera.example", "espectro@ribera.example",
    "frontera@administracion.example", "Paso de los Libres", "1975-1990",
)  # fmt: skip
PAMPA = Company(
    "Pampa Celular Ltda.", "B", "PAM", "coordenacao@pampa.example", "espectro@pampa.example",
    "fronteira@administracao.example", "Uruguaiana", "1975-1990",
)  # fmt: skip
# It has a mailbox, and nobody who reads it.
COXILHA = Company(
    "Coxilha Telecom S.A.", "B", "COX", "contato@coxilha.example", "espectro@coxilha.example",
    PAMPA.administration, "Uruguaiana", "1805-1850",
)  # fmt: skip
ADDRESSES = {a for c in (RIBERA, PAMPA, COXILHA) for a in (c.address, c.staff, c.administration)}

_SITES = {RIBERA: (-29.7125, -57.0875), PAMPA: (-29.755, -57.0875)}


def sector(company: Company, name: str, azimuth_deg: int, **changes: object) -> Sector:
    lat_deg, lon_deg = _SITES[company]
    radio = {"SUB": (1975, 1990), "PC": "GSM", "PR": "4/12", "BSIC": 12, "POT": 28.5, "G": 15}
    antenna = {"POL": "L", "TE": 2, "TM": 0, "ACU": azimuth_deg, "AH": 65, "CT": 70, "HA": 40}
    site = {
        "ADM": company.country,
        "LOC": company.city,
        "SIG": name,
        "LAT": lat_deg,
        "LON": lon_deg,
    }
    office = "Gerência de Espectro" if company.country == "B" else "Gerencia de Espectro"
    contact = {"PS": company.name, "NOM": office, "EM": company.address}
    rest = {"A": "ADD", "FE": date(2026, 3, 2), "TEL": "555-0100", "FAX": "555-0101"}
    return Sector.model_validate(radio | antenna | site | contact | rest | changes)


def antenna_pattern() -> bytes:
    """An MSI file for a 65° panel, with a 9° vertical beam that is tilted by 2°."""

    def cut(peak_deg: int, width_deg: int, floor_db: int) -> str:
        offsets = ((angle - peak_deg + 180) % 360 - 180 for angle in range(360))
        losses = (min(12 * (offset / width_deg) ** 2, floor_db) for offset in offsets)
        return "".join(f"{angle} {loss:.2f}\n" for angle, loss in enumerate(losses))

    head = "NAME Panel 65\nFREQUENCY 1980\nGAIN 15 dBd\nTILT ELECTRICAL\n"
    return f"{head}HORIZONTAL 360\n{cut(0, 65, 25)}VERTICAL 360\n{cut(2, 9, 20)}".encode()


def set_up(folder: Path, company: Company, neighbours: list[Company], servers: MailServers) -> None:
    folder.mkdir()
    (folder / "password").write_text(servers.password)
    operators = "".join(
        f'[[operators]]\nname = "{n.name}"\ncountry = "{n.country}"\nemail = ["{n.address}"]\n'
        f'bands = ["{n.band}"]\n'
        for n in neighbours
    )
    settings = f"""
        [desk]
        operator = "{company.name}"
        country = "{company.country}"
        prefix = "{company.prefix}"
        address = "{company.address}"
        staff = ["{company.staff}"]
        rehearsal = true
        [administration]
        email = ["{company.administration}"]
        [mail]
        transport = "imap"
        sender_check = "directory"
        [imap]
        host = "{servers.host}"
        port = {servers.imap_port}
        security = "none"
        user = "{company.address}"
        password_file = "password"
        [smtp]
        host = "{servers.host}"
        port = {servers.smtp_port}
        security = "none"
        [policy]
        require_pattern = {str(company is RIBERA).lower()}
        [letters]
        city = "{company.city}"
    """
    (folder / "desk.toml").write_text(settings.rstrip() + "\n" + operators, encoding="utf-8")


def anatel_export() -> bytes:
    """A few invented rows in the columns of Anatel's export."""
    columns = (
        "NomeEntidade,NumEstacao,SiglaUf,Latitude,Longitude,AlturaAntena,Azimute,Tecnologia,"
        "DesignacaoEmissao,FreqTxMHz,FreqRxMHz,PotenciaTransmissorWatts,GanhoAntena,"
        "AnguloMeiaPotenciaAntena,AnguloElevacao"
    )
    rows = (
        f"COXILHA TELECOM S/A,{number},RS,{place},40,{azimuth},{carrier},40,17,65,4"
        for number, place in enumerate(("-29.77,-57.06", "-29.79,-57.11", "-29.84,-57.02"), 9001)
        for azimuth in (60, 180, 300)
        for carrier in (
            "LTE,20M0G7W,1815,1720",
            "WCDMA,5M00G7W,2167.5,1977.5",
            "LTE,10M0G7W,778,723",
        )
    )
    return "\n".join((columns, *rows, "")).encode()
