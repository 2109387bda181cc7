import Spec.Sizes

/-! # Ceilings exist -/

theorem exists_first {P : Nat → Prop} (zero : ¬P 0) : ∀ m, P m → ∃ k, IsFirst P k
  | 0, h => (zero h).elim
  | m + 1, h => (Classical.em (P m)).elim (exists_first zero m) fun no => ⟨m + 1, h, no⟩

theorem exists_log (n : Nat) : ∃ lg, IsLog n lg :=
  exists_first (by simp) (n + 1) ⟨by omega, by have := @Nat.lt_two_pow_self (n + 1); omega⟩
