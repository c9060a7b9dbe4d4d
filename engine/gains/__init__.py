"""Gains score the nodes that could be tested next. A new one is a file here and a line in `GAINS`."""

from engine.gains import drs, information, lookahead, random, rc, size
from engine.gains.situation import Gain

GAINS: dict[str, Gain] = {
    "lookahead": lookahead.GAIN,
    "information": information.GAIN,
    "size": size.GAIN,
    "drs": drs.GAIN,
    "rc": rc.GAIN,
    "random": random.GAIN,
    "informed": lookahead.INFORMED,
}
