import Replay.Lists
import Spec.GeneralStatements

/-! # The models of Algorithms 18 to 21 on given draws, and whether given sizes are the `proved` ones -/

open General

def starSizes : List Nat → Option StarSizes
  | majority :: screen :: run => (sizes run).map (⟨·, majority, screen⟩)
  | _ => none

def allSizes (whole half : List Nat) : List Nat → Option Sizes
  | [a, b, c, d, e] => do return ⟨← starSizes whole, ← starSizes half, a, b, c, d, e⟩
  | _ => none

/-- One run whose k-th draw is `draws k`: its result, its number of draws, and its queries. -/
def play {Q S α : Type} (f : Q → Bool) (draws : Nat → S) (k : Nat) (asked : Array Q) : Prog Q S α → Option (α × Nat × Array Q)
  | .ret a => some (a, k, asked)
  | .ask q next => play f draws k (asked.push q) (next (f q))
  | .draw next => play f draws (k + 1) asked (next (draws k))
  | .toss _ => none

def General.Stage.number : Stage → Nat
  | .monotone stage => stage.ctorIdx
  | stage => 8 + stage.ctorIdx

set_option synthInstance.maxSize 2000 in
def main : IO UInt32 := answerLines fun
  -- From the procedure, the function and the draws, which are read round and round, to the stage,
  -- the answer, the number of draws and the queries.
  | [[n + 1, procedure, shift, r, s], order, spoilers, outputs, whole, half, rest, strings, variables] => do
    let z ← allSizes whole half rest
    let tester ← [fun () => monotoneDLStar z.whole, fun () => testDL z (.ofNat (n + 1) r) (.ofNat _ s),
      fun () => checkDL z (.ofNat _ r), fun () => decisionList z][procedure]?
    let draws := (strings.zip variables).toArray.map fun (x, i) => (BitVec.ofNat _ x, Fin.ofNat _ i)
    let (stage, drawn, asked) ← play (fun x => spoiltList order spoilers outputs (x.toNat ^^^ shift))
      (fun k => draws[k % draws.size]!) 0 #[] (tester ())
    return [[stage.number, stage.accepts.toNat, drawn], asked.toList.map (·.toNat)]
  -- Whether these are the `proved` sizes at ε = a / b and ε' = c / d.
  | [[n, lg, a, b, lg', c, d], whole, half, rest] => do
    return [[(decide ((← allSizes whole half rest).AreProved n lg lg' (a / b : Rat) (c / d))).toNat]]
  | _ => none
