"""An attempt to break the promise: seeded random requests, each checked digit by digit.

`draws` chooses the waves and points, `checks` has a check for each command, and `comparison`
holds a printed result against one with more digits on other maps.
"""
