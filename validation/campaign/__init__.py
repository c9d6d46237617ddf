"""An attempt to break the promise: seeded random requests, each checked digit by digit.

`draws` and `waters` choose the waves and points, and `checks` has a check for each command.
`comparison` holds a printed result against one with more digits on other maps, and `proofs` holds
it against a proof.
"""
