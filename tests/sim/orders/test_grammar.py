import contextlib
import json
import math
import random
import re
from pathlib import Path

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import OrderRefused, orders
from sim.orders import directive_grammar
from sim.orders.spelling import normalise_spelling
from sim.orders.tokens import tokenise
from sim.orders.vocabulary import Role
from tests.yard import SAMPLES, launch

# Each line has a plain wording, and then others that mean the same.
WORDINGS = [line.split(" | ") for line in Path(__file__).with_name("wordings.txt").read_text("utf-8").splitlines()]


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("starboard 20", orders.Wheel(20)),
        ("Port five!", orders.Wheel(-5)),
        ("stbd twenty-five", orders.Wheel(25)),
        ("port 7,5°", orders.Wheel(-7.5)),
        ("Hard-a-port", orders.Wheel(-math.inf)),
        ("hard to starboard", orders.Wheel(math.inf)),
        (" MIDSHIPS. ", orders.Wheel(0)),
        ("steer zero eight five", orders.Steer(85)),
        ("Port, steer 270", orders.Steer(270, way=-1)),
        ("steady as she goes", orders.Steer(None)),
        ("dead slow ahead", orders.Ring(0, mark=1)),
        ("port engine half astern", orders.Ring(-1, mark=-3)),
        ("stop engines", orders.Ring(0, mark=0)),
        ("engine 40 rpm astern", orders.Ring(0, rpm=-40)),
        ("bow thrust 35% to starboard", orders.Thrust("bow", 0.35)),
        ("stern thruster full to port side", orders.Thrust("stern", -1)),
        ("stern thrust stop", orders.Thrust("stern", 0)),
        ("wind 25 kn from 270", orders.Wind(25, 270)),
        ("message Mind the Ferry, Pilot", orders.Message("Mind the Ferry, Pilot")),
    ],
)
def test_orders_are_understood_as_people_type_them(text, order):
    assert orders.parse(text) == order


@pytest.mark.parametrize("phrase", orders.PHRASES)
def test_every_phrase_offered_is_an_order_from_the_bridge(phrase):
    assert not isinstance(orders.parse(phrase), orders.Directive)


def test_every_usual_wording_means_the_same_as_the_plain_one():
    meanings = [orders.parse(plain) for plain, *_ in WORDINGS]
    assert len(set(meanings)) == len(WORDINGS)
    for meaning, wordings in zip(meanings, WORDINGS, strict=True):
        assert {text: orders.parse(text) for text in wordings} == dict.fromkeys(wordings, meaning)


def test_every_released_wording_keeps_its_meaning():
    """The sample has a dozen or so from each pattern of the first grammar, with what it made of them."""
    for line in (SAMPLES / "orders-1.jsonl").read_text("utf-8").splitlines():
        text, kind, *fields = json.loads(line)
        order = orders.parse(text)
        if isinstance(order, orders.Steer):
            order = msgspec.structs.replace(order, way=0)
        assert order == getattr(orders, kind)(*(tuple(each) if isinstance(each, list) else each for each in fields))


@pytest.mark.parametrize(
    "text",
    [
        "don't let go", "do not let go the port anchor", "don’t go astern", "not port 10", "no headline",
        "let go all but the spring", "belay that", "never mind hard-a-port", "port 10 starboard", "port 10 20",
        "half ahead astern", "slow half ahead", "port 10 and half ahead", "let go the head line and heave the spring",
        "hard over", "port full", "half", "go astern", "half ahead to port", "bow thrust to port", "bow thrust half",
        "ease 10", "steer 10 to port", "turn 180", "kick", "forward tug push pull half", "forward tug half ahead",
        "forward tug push half on the port side", "aft tug push half at 9 o'clock", "aft tug pull half at 13 o'clock",
        "let go port anchor?", "heave to", "veer 2 shackles", "check the bow", "hold her head", "two blasts",
        "port power 20", "port 10 to", "single up the spring", "let go port and starboard", "stand by",
        "let go and aft", "let go at lines", "tug 2 push", "aft tug pull 090", "tug pull aft half",
        "port tug pull half", "increase 10", "fail stern", "port anchor", "head", "now", "port now",
        "right, half ahead", "right, let go",
    ],
)  # fmt: skip
def test_a_doubtful_or_negated_order_is_refused_and_nothing_is_suggested(text):
    assert suggestion(text) is None


def suggestion(text):
    with pytest.raises(OrderRefused) as refusal:
        orders.parse(text)
    found = re.search(r"Did you mean '(.*)'", str(refusal.value))
    return found and found[1]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("slow ahaed", "slow ahead"),
        ("starbaord 10", "starboard 10"),
        ("rihgt 10", "right 10"),
        ("halfastern", "half astern"),
        ("let go prot ancor", "let go port anchor"),
        ("bow thurster full to port", "bow thruster full to port"),
        ("fail ruder", "fail rudder"),
        ("visibility 500", "visibility 500 metres"),
        ("aft tug pusl half", None),
        ("leave the forward spring", None),
        ("tight 10", None),
        ("fall rudder", None),
        ("dnot let go", None),
    ],
)
def test_a_slip_is_mended_where_there_is_one_way_to_do_it(text, meant):
    assert suggestion(text) == meant


def slipped(text, dice):
    at, letter = dice.randrange(len(text)), dice.choice("abcdefghijklmnopqrstuvwxyz")
    head, tail = text[:at], text[at:]
    return dice.choice((head + tail[1:], head + letter + tail, head + letter + tail[1:], head + tail[1::-1] + tail[2:]))


def sense_of(text):
    roles = (Role.SIDE, Role.WAY, Role.END, Role.GEAR, Role.VERB, Role.NEGATION)
    return {
        (part.role, part.meaning) for part in tokenise(normalise_spelling(text.replace("?", ""))) if part.role in roles
    }


@pytest.mark.parametrize("count", [400, pytest.param(6000, marks=pytest.mark.thorough)])
def test_a_suggestion_is_the_order_that_was_meant(count):
    dice, offered = random.Random(1), 0
    texts = [*orders.PHRASES, *directive_grammar.EXAMPLES, *(text for line in WORDINGS for text in line)]
    for meant in dice.choices([text for text in texts if not re.search(r"\d", text)], k=count):
        try:
            orders.parse(typed := slipped(meant, dice))
        except OrderRefused:
            if mended := suggestion(typed):
                offered += 1
                assert orders.parse(mended) == orders.parse(meant), (typed, mended)
    assert offered > count / 4


def test_a_suggestion_keeps_the_side_the_way_the_gear_and_the_verb_of_any_jumble():
    dice, offered = random.Random(2), 0
    for _ in range(600):
        words = dice.choice(orders.PHRASES).split()
        words[dice.randrange(len(words))] = dice.choice(dice.choice(orders.PHRASES).split())
        jumble = " ".join(words)
        words[dice.randrange(len(words))] += "q"
        if mended := suggestion(" ".join(words)):
            offered += 1
            assert sense_of(mended) == sense_of(jumble), (words, mended)
    assert offered > 20


@pytest.mark.parametrize("text", ["", "port -5", "steer 400", "bow thrust 150% to port", "port nan", "x" * 10**5])
def test_nonsense_is_refused(text):
    with pytest.raises(OrderRefused):
        orders.parse(text)


WORDS = sorted(
    {word for phrase in orders.PHRASES for word in phrase.split()} | {"0", "1e9", "9" * 400, "٣", "%", "wind", "knots"}
)


@pytest.fixture(scope="module")
def at_rest(mariner):
    simulation = launch(mariner)
    return simulation, simulation.save()


@settings(max_examples=400)
@given(st.text(max_size=30) | st.lists(st.sampled_from(WORDS), max_size=7).map(" ".join))
def test_any_words_are_either_obeyed_or_refused(at_rest, text):
    simulation, saved = at_rest
    simulation.restore(saved)
    with contextlib.suppress(OrderRefused):
        assert simulation.order(text)
    simulation.advance(20)
    assert math.isfinite(simulation.state().heading_deg)


def test_the_typed_line_has_an_example_of_every_order_from_the_bridge():
    """The track pilot is left out, since only a server that was started for it has one."""
    from_the_bridge = set(orders.Order.__args__) - {*orders.Directive.__args__, orders.FollowPlotter}
    assert {type(orders.parse(phrase)) for phrase in orders.PHRASES} == from_the_bridge
