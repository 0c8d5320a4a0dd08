"""One sector of a complete form (5.4). Its JSON, keyed by symbol, is a stored format."""

from datetime import date
from enum import StrEnum

from pydantic import ConfigDict, Field

from config.bands import Band
from config.countries import Country
from config.model import Frozen


class Action(StrEnum):
    """Field 2: a new assignment, a modification, a suppression, or an existing one (4.5.2)."""

    ADD = "ADD"
    MOD = "MOD"
    SUP = "SUP"
    EXI = "EXI"


class Technology(StrEnum):
    """A sector's technology (field 9). WCDMA is read as UMTS."""

    GSM = "GSM"
    TDMA = "TDMA"
    CDMA = "CDMA"
    UMTS = "UMTS"
    LTE = "LTE"
    NR = "NR"
    DECT = "DECT"
    PHS = "PHS"
    FHSS = "FHSS"
    P2P = "P2P"


class Sector(Frozen):
    """One sector of a complete form.

    The radio fields are None only in a SUP, which does not need them.
    """

    model_config = ConfigDict(serialize_by_alias=True)

    country: Country = Field(alias="ADM")
    action: Action = Field(alias="A")
    band: Band = Field(alias="SUB")  # where the base transmits
    control_channels: tuple[int, ...] = Field((), alias="CC")
    voice_channels: tuple[int, ...] = Field((), alias="CV")
    colour_code: int | None = Field(None, alias="DCC")
    verification_code: int | None = Field(None, alias="DVCC")
    reuse_pattern: str | None = Field(None, alias="PR")
    technology: Technology | None = Field(None, alias="PC")
    carrier_numbers: tuple[int, ...] = Field((), alias="NCP")
    spreading_rate: int | None = Field(None, alias="SR")
    preferred_channel: int | None = Field(None, alias="CP")
    pn_offset: int | None = Field(None, alias="PSN")
    bsic: int | None = Field(None, alias="BSIC")
    locality: str = Field(alias="LOC")
    name: str | None = Field(None, alias="SIG")
    lon_deg: float = Field(alias="LON")  # signed: west is negative
    lat_deg: float = Field(alias="LAT")  # signed: south is negative
    erp_dbw: float | None = Field(None, alias="POT")
    gain_dbd: float | None = Field(None, alias="G")
    polarisation: str | None = Field(None, alias="POL")
    electrical_tilt_deg: float | None = Field(None, alias="TE")
    mechanical_tilt_deg: float | None = Field(None, alias="TM")
    azimuth_deg: float | None = Field(None, alias="ACU")  # 360 means omnidirectional
    beamwidth_deg: float | None = Field(None, alias="AH")
    ground_m: float | None = Field(None, alias="CT")
    height_m: float | None = Field(None, alias="HA")
    filled_on: date = Field(alias="FE")
    operator: str = Field(alias="PS")
    contact: str = Field(alias="NOM")
    phone: str = Field(alias="TEL")
    fax: str | None = Field(None, alias="FAX")
    email: str = Field(alias="EM")

    # Optional columns, for what the Manual's table has no field for.
    centres_mhz: tuple[float, ...] = Field((), alias="FREQ")
    bandwidth_mhz: float | None = Field(None, alias="BW")
    pci: int | None = Field(None, alias="PCI")
    link_receive_mhz: float | None = Field(None, alias="RX")
    link_limit_dbm: float | None = Field(None, alias="PIM")
    pattern_file: str | None = Field(None, alias="DIAG")  # the attached antenna pattern's name

    # The mobile half of SUB, when the form states a pair.
    receive_band: Band | None = Field(None, alias="SUB_RX")
