"""Ways to decide a claim. They know no lemma.

A claim is a plain function that states its hypotheses with `assume`, its conclusion with `require`
and the branches it must visit with `reach`. An engine runs it on one case.
"""
