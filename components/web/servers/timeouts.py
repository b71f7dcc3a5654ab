"""How long either server waits for a client."""

#: For a whole request to arrive. A limit on each pause would let a trickle go on for ever.
RECEIVE_SECONDS = 10.0
#: For a client to take any more of a response. A slow link may need minutes for all of it.
SEND_SECONDS = 30.0
