import Replay.Lines
import Spec.OrderStatements

/-! # The model of Algorithm 5 on given draws, and the theorem's conditions on given sizes -/

def edges (n : Nat) : List Nat → Option (List (Edge (Fin n)))
  | [] => some []
  | u :: v :: rest => if h : u < n ∧ v < n then (edges n rest).map ((⟨u, h.1⟩, ⟨v, h.2⟩) :: ·) else none
  | [_] => none

def main : IO UInt32 := answerLines fun
  -- From the table of `u < v` by rows, the samples and the coins, to the ending and the queries.
  | [[n], [s, l, p, w, crowd], table, ends, coins] => do
    let table := table.toArray
    guard (table.size = n * n)
    let σ (e : Edge (Fin n)) : Bool := table[e.1 * n + e.2]! = 1
    let (ending, asked) ←
      (totalOrdering ⟨s, l, p, w, crowd⟩).replay σ #[] (← edges n ends) (coins.map (· = 1))
    return [[ending.ctorIdx], asked.toList.flatMap fun (u, v) => [u.val, v.val]]
  -- Whether these are the `proved` sizes at ε = a / b, and whether they suffice.
  | [[n, lg, a, b], [s, l, p, w, crowd]] =>
    let (z, ε) : Sizes × Rat := (⟨s, l, p, w, crowd⟩, a / b)
    some [[decide (IsLog n lg), decide (z.AreProved n lg ε), decide (z.Suffice n ε)].map Bool.toNat]
  | _ => none
