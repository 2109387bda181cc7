"""Why is a cycle of type 4 a proof that f is no monotone list? For lists of every size."""

from dlaudit.claims import PROOF, assume, claim, function, integer, ite, require


@claim("mine/type-4", PROOF, scope="every monotone list, as a rank and an output for each variable")
def prevailing_is_transitive():
    """If e_u prevails over e_v, and e_v over e_w, then u has an earlier rule than w."""
    rank, output = function("rank", "Int"), function("output", "Bool")
    u, v, w = integer("u"), integer("v"), integer("w")

    def prevails(i, j):
        joined = ite(rank(i) < rank(j), output(i), output(j))
        return (output(i) != output(j)) & (joined == output(i))

    assume(prevails(u, v) & prevails(v, w))
    require(rank(u) < rank(w), "w comes first")
