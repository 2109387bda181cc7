import Replay.Lines
import Spec.MonotoneStatements

/-! # The model of Algorithm 12 on given draws, and whether given sizes are the `proved` ones -/

open Monotone

def sizes : List Nat → Option Sizes
  | [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] => some ⟨a, b, c, d, e, f, g, h, i, j, k, l, m, n, o⟩
  | _ => none

/-- A list with some values turned round: `noise` in a thousand of the pairs of variables, and of
the other strings. `harness/monotone_model.py` has the same function. -/
def noisyList {n : Nat} (order outputs : List Nat) (salt : Nat) (noise : Nat × Nat) (string : Bits n) : Bool :=
  let x := string.toNat
  let rest := x &&& (x - 1)
  let isPair := rest ≠ 0 ∧ rest &&& (rest - 1) = 0
  (outputs.getD (order.findIdx x.testBit) 0 == 1) != decide ((x + salt) ^ 3 % 1000003 % 1000 < if isPair then noise.1 else noise.2)

def main : IO UInt32 := answerLines fun
  -- From the function, the probes and the samples, to the stage, the answer and the queries.
  | [[n + 1, salt, onPairs, elsewhere], order, outputs, z, probes, samples] => do
    let tester := monotoneDL (← sizes z) (probes.map (Fin.ofNat (n + 1)))
    let (stage, asked) ← tester.replay (noisyList order outputs salt (onPairs, elsewhere)) #[] (samples.map (.ofNat _)) []
    return [[stage.ctorIdx, stage.accepts.toNat], asked.toList.map (·.toNat)]
  -- Whether these are the `proved` sizes at ε = a / b.
  | [[n, lg, a, b], z] => do return [[(decide ((← sizes z).AreProved n lg (a / b : Rat))).toNat]]
  | _ => none
