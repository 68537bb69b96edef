"""Questions to the crew, and to the pilot. They change nothing, so a key word among harmless others is enough."""

from sim.orders.kinds import AskPilot, Enquiry

_SUBJECTS = {
    "cable": "cable cables chain anchor anchors shackles lead leading growing tending weight brought dragging holding",
    "distance": "far distance distances clearance close",
    "heading": "head heading course",
    "pilot": "pilot next advise advice hint help recommend suggest would should shall now",
}
_ASKING = {"how", "hows", "what", "whats", "where", "is", "are", "does", "report", "tell", "mark", "ask", "?"}
_OTHERS = (
    "s do i me we she her it you your our ship a any much many on of off to from for and up out left grow tend order"
    " port starboard forward aft bow stern quay berth dock pier jetty wharf fenders"
)
_SUBJECT_OF = {word: subject for subject, words in _SUBJECTS.items() for word in words.split()}
WORDS = {*_SUBJECT_OF, *_ASKING, *_OTHERS.split()}


def question_in(words: str) -> Enquiry | AskPilot | None:
    """From plain words."""
    said = set(words.replace("?", " ? ").split())
    if not said <= WORDS:
        return None
    subjects = {_SUBJECT_OF[word] for word in said if word in _SUBJECT_OF}
    if subjects == {"pilot"} or (not subjects and {"what", "do"} <= said):
        return None if said == {"now"} or said & {"port", "starboard", "left", "forward", "aft"} else AskPilot()
    subjects.discard("pilot")
    is_asked = bool(said & _ASKING) or bool(said & {"distance", "distances"})
    return Enquiry(subjects.pop()) if len(subjects) == 1 and is_asked else None
