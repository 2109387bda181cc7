import Replay.Lists
import Spec.MonotoneStatements

/-! # The model of Algorithm 12 on given draws, and whether given sizes are the `proved` ones -/

open Monotone

def main : IO UInt32 := answerLines fun
  -- From the function, the probes and the samples, to the stage, the answer and the queries.
  | [[n + 1], order, spoilers, outputs, z, probes, samples] => do
    let tester := monotoneDL (← sizes z) (probes.map (Fin.ofNat (n + 1)))
    let (stage, asked) ← tester.replay (spoiltList order spoilers outputs ·.toNat) #[] (samples.map (.ofNat _)) []
    return [[stage.ctorIdx, stage.accepts.toNat], asked.toList.map (·.toNat)]
  -- Whether these are the `proved` sizes at ε = a / b.
  | [[n, lg, a, b], z] => do return [[(decide ((← sizes z).AreProved n lg (a / b : Rat))).toNat]]
  | _ => none
