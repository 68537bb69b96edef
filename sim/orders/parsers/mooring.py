"""Orders to the mooring parties are parsed here."""

from dataclasses import dataclass

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role

_VERBS = {
    "make fast": "make fast", "send": "make fast", "heave": "heave", "hold": "hold", "stop heaving": "stop heaving",
    "slack": "slack", "veer": "slack", "ease": "slack", "check": "check", "let go": "let go", "take in": "let go",
}  # fmt: skip
_PLURALS = {"lines": "line", "springs": "spring", "breast lines": "breast line"}
_SORTS = {"line": set(kinds.ALL_LINES), "spring": {2, 3}, "breast line": {1, 4}}
_ENDS = {"forward": "forward", "bow": "forward", "head": "forward", "aft": "aft", "stern": "aft"}
_END_LINES = {"bow": 0, "head": 0, "stern": 5}
_HEAD_STERN_AND_SPRINGS = {0, 2, 3, 5}


@dataclass
class _Mention:
    """A mention is one of the things that "and" joins, as in "head line and forward spring"."""

    end: str = ""
    gear: str = ""

    def lines(self) -> set[int]:
        sort = _PLURALS.get(self.gear, self.gear)
        if sort == "line" and self.end in _END_LINES:
            return {_END_LINES[self.end]}
        return _SORTS[sort or "line"] & set(kinds.LINES_AT[_ENDS[self.end]] if self.end else kinds.ALL_LINES)

    @property
    def is_vague(self) -> bool:
        """Return whether it speaks of one line, but fits several."""
        return self.gear in _SORTS and len(self.lines()) > 1


def _lines_of(mentions: list[_Mention]) -> set[int]:
    return {line for mention in mentions for line in mention.lines()}


def _take_mentions(tokens: Tokens, places: range) -> list[_Mention]:
    mentions = [_Mention()]
    for place in places:
        is_end, is_gear = tokens.is_at(place, Role.END), tokens.is_at(place, Role.GEAR, *_SORTS, *_PLURALS)
        last = mentions[-1]
        if tokens.is_at(place, Role.LINK, "and") or (is_end and last.end) or (is_gear and last.gear):
            mentions.append(_Mention())
        if is_end or is_gear:
            setattr(mentions[-1], "end" if is_end else "gear", tokens.take_at(place))
    mentions = [mention for mention in mentions if mention.end or mention.gear]
    _share_gear_and_end(mentions)
    return mentions


def _share_gear_and_end(mentions: list[_Mention]) -> None:
    """Let a word that is said once serve every mention: "head and stern lines", "springs fore and aft"."""
    named = [mention.gear for mention in mentions if mention.gear]
    ends = {_ENDS[mention.end] for mention in mentions if mention.end}
    for mention in mentions:
        if not mention.gear and len(named) == 1:
            mention.gear = named[0]
        if not mention.end and mention.gear in _SORTS and len(ends) == 1:
            (mention.end,) = ends


def parse_mooring(tokens: Tokens) -> kinds.Order | None:
    verb, every = tokens.take(Role.VERB, *_VERBS), tokens.take(Role.EVERY)
    mentions = _take_mentions(tokens, range(len(tokens.all)))
    if verb in ("make fast", "send", None) and tokens.take(Role.MANNER, "ashore"):
        verb = "send"
    if verb == "send" and tokens.all[tokens.find_number() or 0].meaning in ("1", "2"):
        tokens.take_number()  # each of her lines stands for two parts
    if verb in ("heave", "slack", "veer"):
        tokens.take(Role.LEVEL, "easy", "slow")  # the winches have one speed, which is that
    if not mentions:
        is_all = every == "everything" or (every == "all" and verb != "take in")  # "take in all" is for sails
        return kinds.Mooring(_VERBS[verb], "all lines", kinds.ALL_LINES) if verb and is_all else None
    if any(mention.end in _END_LINES and not mention.gear for mention in mentions):
        return None  # "check the bow" is said of her swing
    lines = tuple(sorted(_lines_of(mentions)))
    is_vague = not every and any(mention.is_vague for mention in mentions)
    if is_vague and len(mentions) > 1:
        raise OrderRefused("Which lines? Name each in full, with its end of the ship.")
    if verb:
        name = f"the {mentions[0].end} {mentions[0].gear}".replace("  ", " ") if is_vague else kinds.name_lines(lines)
        return kinds.Mooring(_VERBS[verb], name, lines, is_one_of=is_vague)
    is_each_named = all(mention.gear and len(mention.lines()) == 1 for mention in mentions)
    return kinds.Mooring("send", kinds.name_lines(lines), lines) if is_each_named else None


def parse_single_up(tokens: Tokens) -> kinds.Order | None:
    """Parse "single up". The words before "to" say where, and those after it say which lines are to stay."""
    if not tokens.take(Role.VERB, "single up"):
        return None
    tokens.take(Role.EVERY, "all")
    while (count := tokens.find_number()) is not None and tokens.all[count].meaning == "1":
        tokens.take_at(count)  # "to one and one"
    to = tokens.find(Role.LINK, "to") or len(tokens.all)
    places, kept = _take_mentions(tokens, range(to)), _take_mentions(tokens, range(to, len(tokens.all)))
    if any(place.gear not in ("", "lines") for place in places) or not all(each.gear for each in kept):
        raise OrderRefused("Which lines are to stay? Name each in full, after 'to'.")
    keep = _lines_of(kept) or _HEAD_STERN_AND_SPRINGS
    where = {line for place in places for line in kinds.LINES_AT.get(_ENDS.get(place.end, ""), kinds.ALL_LINES)}
    if not where:  # "to a head line and a spring" is for that end, and "to the forward spring" for the whole ship
        one_end = [lines for lines in kinds.LINES_AT.values() if len(keep) > 1 and keep <= set(lines)]
        where = set(one_end[0] if one_end else kinds.ALL_LINES)
    return kinds.SingleUp(tuple(sorted(where)), tuple(sorted(keep & where)))


def parse_tend(tokens: Tokens) -> kinds.Order | None:
    """Parse a verb that stands alone, such as "heave away"."""
    verb = tokens.take(Role.VERB, "make fast", "heave", "hold", "stop heaving", "slack", "veer", "check", "let go")
    if verb in ("heave", "slack", "veer"):
        tokens.take(Role.LEVEL, "easy", "slow")
    return kinds.Tend(_VERBS[verb]) if verb else None


PARSERS = (parse_mooring, parse_single_up, parse_tend)
