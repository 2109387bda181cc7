import Replay.Lines
import Spec.Monotone

/-! # The sizes and the function of a case, for both testers of lists -/

def sizes : List Nat → Option Monotone.Sizes
  | [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] => some ⟨a, b, c, d, e, f, g, h, i, j, k, l, m, n, o⟩
  | _ => none

/-- A list whose rules do not fire if `x` has one of their spoilers, as in `harness/monotone_model.py`. -/
def spoiltList (order spoilers outputs : List Nat) (x : Nat) : Bool :=
  outputs.getD ((order.zip spoilers).findIdx fun (i, off) => x.testBit i && x &&& off == 0) 0 == 1
