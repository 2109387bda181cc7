"""Holding someone else's implementation to the paper's promises.

`procedures` has a file for each thing that an implementation may define, written in the terms of
`cases`. `transport` makes one call to foreign code, and `search` looks for a call that breaks a
promise. `session` runs it all and `failures` stores what broke. Users go through the command line
or `dlaudit.testing`.
"""
