"""This package turns the words of an order into an order object, and has the crew carry that out.

`grammar.parse` normalises the spelling, makes tokens, and lets every function in `parsers` try them. Then
`crew.obey.obey` changes the live state, and returns the read-back.

To add an order from the bridge:

1. In `kinds.py`, give it a class, and add that to `Order` (or to `HelmOrder`, if it is for the helmsman).
2. In `vocabulary.py`, add any words that are new. Another word for an old order needs only this step.
3. In the module of `parsers` for its gear, write a function that takes its tokens, and list it in `PARSERS` there.
4. In `crew/obey.py`, add a `case` that carries it out; mypy fails until there is one. If it needs more than a line or
   two, call a function in the module of `crew` that has the same name as the parser's.
5. Add an example to `phrases.py`, which the typed line completes, and a row to docs/orders.md. Tests ask for both.

An order that only a script or the instructor may give is a directive. Its class goes in `directives.py` and in one of
the unions there. In place of steps 2, 3 and 5, give it a rule, an example and its usage in `directive_grammar.py`,
and its row in the manual.

The link, the recordings and the bell book carry an order as its words, so they need no change.
"""

from sim.orders.directives import *  # noqa: F403
from sim.orders.grammar import LONGEST_ORDER as LONGEST_ORDER
from sim.orders.grammar import parse as parse
from sim.orders.kinds import *  # noqa: F403
from sim.orders.phrases import PHRASES as PHRASES
