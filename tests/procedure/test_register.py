from bot.procedure.matching import is_same_project, takes_form
from bot.procedure.register import Assignment, Register, Status, assignments_of
from bot.procedure.terms import Direction
from tests.procedure.paper import PAMPA, Paper, form, incoming, incomplete, outgoing, stations
from tests.samples import sector

SITE = [Assignment(holder=None, sector=sector(ACU=azimuth)) for azimuth in (340, 100, 220)]


def register(*statements):
    rows = [assignments_of(s.case) if isinstance(s, Paper) else s for s in statements]
    return Register(rows, same_site_m=50)


def held(*statements):
    found = register(*statements)
    return sorted((a.sector.azimuth_deg, a.sector.erp_dbw, a.status, a.in_service) for a in found)


def test_the_register_follows_a_case_to_its_end():
    case = outgoing()
    assert held(case) == [(340, 28.5, "in-process", False)]
    case.hear("agreement")
    assert held(case) == [(340, 28.5, "agreed", False)]
    case.order("ratified")
    case.order("in-service")
    assert held(case) == [(340, 28.5, "ratified", True)]
    assert register(case).is_established(None, [sector(A="MOD")])
    assert not register(case).is_established(PAMPA.name, [sector(A="MOD")])
    assert not register(SITE).is_established(None, [sector(A="MOD")])


def test_an_expired_or_withdrawn_request_leaves_the_register():
    expired, withdrawn = outgoing(), outgoing()
    expired.hear("agreement")
    expired.sweep(366)
    withdrawn.order("withdraw")
    assert held(expired) == held(withdrawn) == []


def test_a_modification_stands_beside_the_original_until_it_is_on_the_air():
    case = outgoing(form(sector(A="MOD", ACU=110, POT=31)))
    case.hear("agreement")
    assert [row[0] for row in held(SITE, case)] == [100, 110, 220, 340]
    case.order("in-service")
    assert [row[0] for row in held(SITE, case)] == [110, 220, 340]


def test_a_notified_change_keeps_the_status_of_the_original():
    original = [Assignment(holder=PAMPA.name, sector=sector(), status=Status.RATIFIED)]
    case = Paper(Direction.INCOMING)
    case.receive(form(sector(A="MOD", POT=20)), is_notice=True)
    assert held(original, case) == [(340, 20, "ratified", True)]


def test_a_suppression_removes_the_sector_that_it_names_or_the_whole_site():
    for azimuth, left in [(100, [220, 340]), (None, [])]:
        case = Paper(Direction.OUTGOING)
        case.receive(form(sector(A="SUP", ACU=azimuth)))
        case.study("unknown")
        assert [row[0] for row in held(SITE, case)] == left


def test_another_operator_cannot_suppress_our_station():
    assert len(held(SITE, incoming(form(sector(A="SUP", ACU=None)), None))) == 3


def test_importing_again_updates_and_does_not_double():
    stronger = [Assignment(holder=None, sector=sector(ACU=100, POT=30))]
    assert [row[:2] for row in held(SITE, SITE, stronger)] == [(100, 30), (220, 28.5), (340, 28.5)]


def test_a_form_without_a_reference_belongs_to_the_case_with_its_sites_and_band():
    case = incoming(stations(2)).case
    assert is_same_project(case, stations(2, POT=20))
    assert not is_same_project(case, stations(1))
    assert not is_same_project(case, stations(3))
    assert not is_same_project(case, stations(2, SUB=(1805, 1850)))
    assert not is_same_project(case, stations(2, A="SUP"))
    assert is_same_project(incoming(incomplete(), None).case, form())


def test_a_new_request_in_an_old_thread_displaces_nothing():
    case = incoming().case
    assert takes_form(case, form(sector(LAT=-29.76)))
    assert not takes_form(case, form(sector(LAT=-30.88, LON=-55.53)))


def test_a_change_to_what_was_agreed_needs_a_new_case():
    case = incoming()
    case.order("agree")
    assert takes_form(case.case, form())
    assert not takes_form(case.case, form(sector(POT=20)))
