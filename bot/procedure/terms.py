"""The procedure's vocabulary. These values are stored, and some travel in mail headers."""

from enum import StrEnum


class Direction(StrEnum):
    INCOMING = "incoming"
    OUTGOING = "outgoing"


class Verdict(StrEnum):
    CONFLICT = "conflict"
    CLEAR = "clear"
    UNKNOWN = "unknown"  # there was nothing to study the form against
    FAILED = "failed"


class Outcome(StrEnum):
    """How a consultation ended. A case takes the first of these that any consultation has."""

    WITHDRAWN = "withdrawn"
    REJECTED = "rejected"
    DISMISSED = "dismissed"  # it was no request after all
    UNANSWERED = "unanswered"
    TACIT = "tacit"
    AGREED = "agreed"
    NOTIFIED = "notified"
    NOT_NEEDED = "not-needed"

    @property
    def is_coordinated(self) -> bool:
        return self in (Outcome.AGREED, Outcome.TACIT, Outcome.UNANSWERED)


class Word(StrEnum):
    """What another operator's mail, call or paper amounts to."""

    ACKNOWLEDGEMENT = "acknowledgement"
    RETURN = "return"
    AGREEMENT = "agreement"
    OPPOSITION = "opposition"
    WITHDRAWAL = "withdrawal"
    INFORMATION_REQUEST = "information-request"
    RESERVATION = "reservation"
    EXTENSION = "extension"  # they give us longer
    EXTENSION_REQUEST = "extension-request"
    RECTIFICATION = "rectification"  # they take back or correct a letter of theirs
    OTHER = "other"
    UNRELATED = "unrelated"  # only staff say this, of a mail that they were asked about


class Doubt(StrEnum):
    """Why a reply waits for staff."""

    UNCLASSIFIED = "unclassified"
    CONDITIONS = "conditions"
    INFORMATION_REQUEST = "information-request"
    RESERVATION = "reservation"
    EXTENSION_REQUEST = "extension-request"
    RECTIFICATION = "rectification"
    EARLIER_ROUND = "earlier-round"
    LATE_RETURN = "late-return"
    LATE_OPPOSITION = "late-opposition"
    UNPLACED_MAIL = "unplaced-mail"  # it touches the consultation, and is not accounted for
    OPPOSITION_STANDS = "opposition-stands"  # they opposed an earlier form, and are silent now
    BEFORE_THE_DESK = "before-the-desk"  # the period ended before the desk knew of the case

    @property
    def holds_the_clock(self) -> bool:
        return self not in (Doubt.LATE_RETURN, Doubt.LATE_OPPOSITION)


class Touch(StrEnum):
    """How a mail may bear on a consultation."""

    THREAD = "thread"
    REFERENCE = "reference"  # it names the case, or one of its letters
    STATION = "station"
    SENDER = "sender"
    QUOTATION = "quotation"  # what it quotes or forwards names the case or a station
    MENTION = "mention"  # it names the operator, or objects to something and names the town
    UNREADABLE = "unreadable"


class Account(StrEnum):
    """Why a mail that touches a consultation does not stand in the way of its lapse."""

    MOVED = "moved"  # it is in the consultation's history, for what it said
    OTHER_CASE = "other-case"
    AUTOMATIC = "automatic"
    ENQUIRY = "enquiry"
    INTERNAL = "internal"
    STAFF = "staff"  # they have said what it is


class DraftReason(StrEnum):
    """Why an order by mail is shown to staff before it is obeyed."""

    POLICY = "policy"
    WORDS = "words"  # its words or files may not be meant for the letter
    AGAINST_STUDY = "against-study"
    ADDRESSED = "addressed"  # it may be meant for a colleague, or answer something else
    PARTIAL = "partial"  # it agrees to every station that staff did not name
    RECTIFICATION = "rectification"  # the desk drafted it, since a letter is no longer true


class Audience(StrEnum):
    OPERATOR = "operator"
    ADMINISTRATION = "administration"
    STAFF = "staff"


class Kind(StrEnum):
    """The kinds of letter in a case: the value of X-Coordination-Letter."""

    REQUEST = "request"
    REITERATION = "reiteration"
    CHANGE_NOTICE = "change-notice"
    ACKNOWLEDGEMENT = "acknowledgement"
    RETURN = "return"
    REMINDER = "reminder"
    INFORMATION_REQUEST = "information-request"
    INFORMATION = "information"
    RESERVATION = "reservation"
    EXTENSION = "extension"
    EXTENSION_REQUEST = "extension-request"
    AGREEMENT = "agreement"
    OPPOSITION = "opposition"
    WITHDRAWAL = "withdrawal"
    CLOSING = "closing"
    RECTIFICATION = "rectification"  # also to the administration

    START_NOTICE = "start-notice"
    REFERRAL = "referral"
    SILENCE_NOTICE = "silence-notice"
    DISPUTE_NOTICE = "dispute-notice"
    INTERVENTION_REQUEST = "intervention-request"
    MEDIATION_LAPSED = "mediation-lapsed"
    RESULT_NOTICE = "result-notice"

    STAFF_DECISION = "staff-decision"
    STAFF_REMINDER = "staff-reminder"
    STAFF_ALERT = "staff-alert"
    STAFF_CONFIRMATION = "staff-confirmation"


class Topic(StrEnum):
    """Which of its kind's uses a letter serves."""

    # acknowledgement; without a topic, of a first complete form
    INCOMPLETE = "incomplete"
    PICTURE = "picture"  # also a staff-decision
    REPEATED = "repeated"
    REVISED = "revised"  # also a request, and a staff-decision
    NOTICE = "notice"
    REFERRED = "referred"  # also a staff-alert
    # request; without a topic, of a first sending
    RESTARTED = "restarted"
    # opposition; without a topic, by staff or policy and in time
    SAFEGUARD = "safeguard"
    MAINTAINED = "maintained"
    LATE = "late"
    RENEWED = "renewed"  # it stood when the periods began anew; also a staff-alert
    # result-notice; without a topic, of the whole case
    PARTIAL = "partial"  # also a staff-alert
    # staff-decision
    VERDICT = "verdict"
    REPLY = "reply"
    PROPOSAL = "proposal"
    INTERVENTION = "intervention"
    HELD_REQUEST = "held-request"
    UNPLACED_MAIL = "unplaced-mail"
    OPPOSITION_STANDS = "opposition-stands"
    BEFORE_THE_DESK = "before-the-desk"
    # staff-confirmation
    DRAFT = "draft"
    # staff-reminder
    DECIDE = "decide"
    ENTER_SERVICE = "enter-service"
    SETTLE = "settle"  # also an extension of those days
    # staff-alert
    ADOPTED = "adopted"
    FORWARDED = "forwarded"
    TIME_GIVEN = "time-given"
    STUDY_FAILED = "study-failed"
    COMPLAINT = "complaint"
    CHANGE_NOTIFIED = "change-notified"
    CHANGE_RAISES_LEVEL = "change-raises-level"
    ACKNOWLEDGED_LATE = "acknowledged-late"
    POLICY_AGREED = "policy-agreed"
    POLICY_OPPOSED = "policy-opposed"
    SAFEGUARD_OPPOSED = "safeguard-opposed"
    DRAFT_OPPOSED = "draft-opposed"
    RIGHTS_RESERVED = "rights-reserved"
    CONSENTED_TACITLY = "consented-tacitly"
    WITHDRAWN = "withdrawn"
    REQUESTED = "requested"
    FORM_UNCHANGED = "form-unchanged"
    NOT_NEEDED = "not-needed"
    NOBODY_TO_ASK = "nobody-to-ask"
    POSITION_IN_DOUBT = "position-in-doubt"
    RETURNED = "returned"
    OPPOSED = "opposed"
    OPPOSED_LATE = "opposed-late"
    CONDITIONS = "conditions"
    FILED = "filed"
    SILENCE_REPORTED = "silence-reported"
    LAPSE_HELD = "lapse-held"  # also a staff-reminder
    LAPSE_UNDONE = "lapse-undone"
    ESCALATED = "escalated"
    MEDIATION_LAPSED = "mediation-lapsed"
    CONCLUDED = "concluded"
    EXPIRED = "expired"
    EXPIRY_QUESTION = "expiry-question"
    BOUNCED = "bounced"
    UNSENT = "unsent"
    SENT_LATE = "sent-late"
