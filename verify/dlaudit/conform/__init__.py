"""Holding someone else's implementation to the paper's promises.

`signatures` names the procedures and `promises` says what each must do. `calls` runs one call, in
this process (`local`) or over the line protocol (`remote`, `serve`). `search` feeds a procedure the
cases of `scopes`, `boundaries` and `strategies`; `rates` runs trials; `failures` stores what broke.
Users go through the command line or `dlaudit.testing`.
"""
