import Replay.Lines
import Spec.MonotoneStatements

/-! # The model of Algorithm 12 on given draws, and whether given sizes are the `proved` ones -/

open Monotone

def sizes : List Nat → Option Sizes
  | [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] => some ⟨a, b, c, d, e, f, g, h, i, j, k, l, m, n, o⟩
  | _ => none

/-- A list whose rules do not fire if `x` has one of their spoilers, as in `harness/monotone_model.py`. -/
def spoiltList (order spoilers outputs : List Nat) (x : Nat) : Bool :=
  outputs.getD ((order.zip spoilers).findIdx fun (i, off) => x.testBit i && x &&& off == 0) 0 == 1

def main : IO UInt32 := answerLines fun
  -- From the function, the probes and the samples, to the stage, the answer and the queries.
  | [[n + 1], order, spoilers, outputs, z, probes, samples] => do
    let tester := monotoneDL (← sizes z) (probes.map (Fin.ofNat (n + 1)))
    let (stage, asked) ← tester.replay (spoiltList order spoilers outputs ·.toNat) #[] (samples.map (.ofNat _)) []
    return [[stage.ctorIdx, stage.accepts.toNat], asked.toList.map (·.toNat)]
  -- Whether these are the `proved` sizes at ε = a / b.
  | [[n, lg, a, b], z] => do return [[(decide ((← sizes z).AreProved n lg (a / b : Rat))).toNat]]
  | _ => none
