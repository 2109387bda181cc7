import Proof.Monotone.Sketch

/-! # Lemma 4.5: FindBlock -/

namespace Monotone
open Proc
variable {n lg : Nat} (f : Bits n → Bool) {r : Bits n → Nat} {sk : List (Bits n)} {x y : Bits n}

def block (sk : List (Bits n)) (x : Bits n) : Nat := run f (findBlock sk x)
@[simp] theorem run_findBlock : run f (findBlock sk x) = block f sk x := (rfl)

theorem cost_bisect {p : Nat → Asks n Bool} (one : ∀ i, cost f (p i) = 1) (lo hi) (h : hi - lo ≤ 2 ^ lg) :
    cost f (bisect p lo hi) ≤ lg := by
  induction lg generalizing lo hi with
  | zero => rw [bisect, if_neg (by omega)]; simp
  | succ lg ih =>
    have := ih lo ((lo + hi) / 2) (by omega); have := ih ((lo + hi) / 2) hi (by omega)
    rw [bisect]; simp only [cost_ite, cost_bind, cost_pure, one]; clear ih; grind

theorem bisect_spec (p : Nat → Asks n Bool) (lo hi) (h : lo < hi) (lost : run f (p lo) = false) (won : run f (p hi) = true) :
    let b := run f (bisect p lo hi)
    b < hi ∧ run f (p b) = false ∧ run f (p (b + 1)) := by
  fun_induction bisect p lo hi <;> simp <;> grind

theorem cost_findBlock (h : sk.length ≤ 2 ^ lg) (x : Bits n) : cost f (findBlock sk x) ≤ lg + 4 := by
  simp only [findBlock, cost_bind, cost_ite, cost_pure, cost_query]
  generalize (if run f (query (sk.getD 0 zero)) = run f (query x) then 2 else 1) = first
  have := cost_bisect (lg := lg) f (p := fun p => do return (← query (sk.getD (first + 2 * p - 1) zero ||| x)) == run f (query x))
    (by simp) 0 ((sk.length - first) / 2) (by omega)
  split
  · omega
  · split <;> omega

/-- The block is odd just if `x` has the first member's value. `x` loses to the member before it,
and prevails over the member after it. -/
theorem block_spec (sk : List (Bits n)) (x : Bits n) :
    (block f sk x % 2 = 1 ↔ f (nth sk 0) = f x) ∧ (2 ≤ sk.length → block f sk x ≤ sk.length + 1) ∧
    (2 ≤ block f sk x → f (nth sk (block f sk x - 2) ||| x) ≠ f x) ∧
    (block f sk x < sk.length → f (nth sk (block f sk x) ||| x) = f x) := by
  simp only [block, findBlock, run_bind, run_ite, run_pure, ← nth.eq_1]
  rw [run_query f x, run_query f (nth sk 0)]
  generalize hf : (if f (nth sk 0) = f x then 2 else 1) = first
  have first' : first = 2 ∧ f (nth sk 0) = f x ∨ first = 1 ∧ f (nth sk 0) ≠ f x := by grind
  have spec := bisect_spec f (fun p => do return (← query (nth sk (first + 2 * p - 1) ||| x)) == f x) 0 ((sk.length - first) / 2)
  generalize run f (bisect _ _ _) = b at *
  generalize hl : (sk.length - first) / 2 = last at *
  simp only [run_bind, run_pure, run_query] at spec ⊢
  clear hf
  split
  next c => exact ⟨by grind, by omega, by omega, fun _ => by simpa using c⟩
  next c =>
  split
  next d => exact ⟨by grind, by omega, fun _ => by simpa using d, by omega⟩
  next d =>
    have ⟨lt, lost, won⟩ := spec (Nat.pos_of_ne_zero (by rintro rfl; simp_all)) (by simpa using c) (by simpa using d)
    exact ⟨by clear spec; grind, by omega, fun _ => by simpa using lost,
      fun _ => by rw [show first + 2 * b + 1 = first + 2 * (b + 1) - 1 by omega]; simpa using won⟩

theorem block_parity (sk : List (Bits n)) (x y : Bits n) : f x = f y ↔ block f sk x % 2 = block f sk y % 2 := by
  have a := (block_spec f sk x).1; have b := (block_spec f sk y).1
  revert a b; cases f x <;> cases f y <;> cases f (nth sk 0) <;> simp <;> omega

/-! ## Monotone lists -/

variable {f} (h : Ranks f r) (rising : Rising f r sk)
include rising

theorem Rising.parity {j} (lt : j < sk.length) : f (nth sk j) = f (nth sk 0) ↔ j % 2 = 0 := by
  induction j with
  | zero => simp
  | succ j ih =>
    have a := ih (by omega); have b := (rising j (by omega)).2 lt
    revert a b; cases f (nth sk j) <;> cases f (nth sk (j + 1)) <;> cases f (nth sk 0) <;> simp <;> omega

theorem Rising.rival {j} (lt : j < sk.length) (x : Bits n) : f x ≠ f (nth sk j) ↔ j % 2 = block f sk x % 2 := by
  have a := rising.parity lt; have b := (block_spec f sk x).1
  revert a b; cases f (nth sk j) <;> cases f x <;> cases f (nth sk 0) <;> simp <;> omega

theorem Rising.mono {i j} (le : i ≤ j) : r (nth sk i) ≤ r (nth sk j) := by
  induction le with
  | refl => exact Nat.le_refl _
  | @step j _ ih =>
    by_cases lt : j < sk.length
    · exact Nat.le_trans ih (Nat.le_of_lt (rising j lt).1)
    · rwa [nth_past (j := j + 1) (by omega), ← nth_past (l := sk) (j := j) (by omega)]

include h

theorem rank_lt_next (nz : x ≠ zero) : r x < r (nth sk (block f sk x)) := by
  by_cases lt : block f sk x < sk.length
  · exact (h.wins ((rising.rival lt x).2 rfl)).1 (BitVec.or_comm .. ▸ (block_spec f sk x).2.2.2 lt)
  · rw [nth_past (by omega), h.last]; exact h.lt x nz

variable (two : 2 ≤ sk.length)
include two

omit rising in
theorem prev_lt_rank (ge : 2 ≤ block f sk x) : r (nth sk (block f sk x - 2)) < r x := by
  have ⟨_, le, lost, _⟩ := block_spec f sk x
  have := le two; have := lost ge
  have := h.duel (nth sk (block f sk x - 2)) x; have := h.value (nth sk (block f sk x - 2)) x
  grind

/-- Blocks that are two apart give the order of the ranks. -/
theorem rank_lt (nz : y ≠ zero) (far : block f sk y + 2 ≤ block f sk x) : r y < r x := by
  have := rank_lt_next h rising nz; have := prev_lt_rank (x := x) h two (by omega)
  have := rising.mono (i := block f sk y) (j := block f sk x - 2) (by omega)
  omega

/-- A string between `x` and the next member, with the value of `x`, is in the block of `x`. -/
theorem same_block (nz : y ≠ zero) (val : f y = f x) (le : r x ≤ r y) (lt : r y < r (nth sk (block f sk x))) :
    block f sk y = block f sk x := by
  have := (block_parity f sk y x).1 val
  have := rank_lt (x := x) h rising two nz
  have := prev_lt_rank (x := y) h two
  have := rising.mono (i := block f sk x) (j := block f sk y - 2)
  omega

end Monotone
