import Spec.Probability

/-! # Exact ceilings, in a field that need not have roots or logarithms -/

/-- `P` holds of `m` and not of `m - 1`. If `P` stays true from there on, `m` is the least with `P`.
So `IsFirst (ε * · ≥ 20) m` says that m = ⌈20 / ε⌉. -/
abbrev IsFirst (P : Nat → Prop) (m : Nat) : Prop := P m ∧ ¬P (m - 1)

/-- `lg` is ⌈log₂ n⌉, and at least 1. -/
abbrev IsLog (n lg : Nat) : Prop := IsFirst (fun k => k ≥ 1 ∧ 2 ^ k ≥ n) lg
