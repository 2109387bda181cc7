import Proof.Monotone.Runs
import Proof.Monotone.Strings

/-! # Lemma 4.3: FindRep -/

namespace Monotone
open Proc
variable {n lg : Nat} {α : Type} (f : Bits n → Bool) {r : Bits n → Nat}

theorem halve_lt (b rest) (R : List (Bits n)) (ne : 0 < R.length) : run f (halve b rest R) < R.length := by
  fun_induction halve b rest R with
  | case1 => simpa
  | case2 R _ ih₁ ih₂ =>
    simp only [run_bind, run_ite, run_pure, List.length_take, List.length_drop] at *
    split <;> omega

theorem cost_halve (b rest) (R : List (Bits n)) (h : R.length ≤ 2 ^ lg) : cost f (halve b rest R) ≤ lg := by
  fun_induction halve b rest R generalizing lg with
  | case1 => simp
  | case2 R _ ih₁ ih₂ =>
    obtain _ | lg := lg
    · omega
    have := @ih₁ lg (by simp; omega)
    have := @ih₂ lg (by simp; omega)
    simp only [cost_bind, cost_ite, cost_pure, cost_query]
    split <;> omega

theorem halve_spec {f} (h : Ranks f r) (b rest) (R : List (Bits n)) (ne : 0 < R.length) (val : f (union R ||| rest) = b) :
    f (nth R (run f (halve b rest R)) ||| rest) = b := by
  fun_induction halve b rest R with
  | case1 R le => match R, ne, le with | [x], _, _ => simpa using val
  | case2 R _ ih₁ ih₂ =>
    simp only [run_bind, run_ite, run_pure, run_query]
    split
    next e =>
      have lt := halve_lt f b rest (R.take (R.length / 2)) (by simp; omega)
      have := ih₁ (by simp; omega) e
      rwa [nth, List.getD_eq_getElem?_getD, List.getElem?_take_of_lt (by simp at lt; omega)] at this
    next e =>
      have halves : union R ||| rest = (union (R.take (R.length / 2)) ||| rest) ||| (union (R.drop (R.length / 2)) ||| rest) :=
        ext_has fun i => by
          have := List.any_append (xs := R.take (R.length / 2)) (ys := R.drop (R.length / 2)) (f := (has · i))
          rw [List.take_append_drop] at this
          simp only [has_or, has_union, this]; cases has rest i <;> simp
      have := ih₂ (by simp; omega) (by
        rw [halves] at val
        rcases h.duel (union (R.take (R.length / 2)) ||| rest) (union (R.drop (R.length / 2)) ||| rest) with c | c
        · exact absurd (c.2.symm.trans val) e
        · exact c.2.symm.trans val)
      rwa [nth, List.getD_eq_getElem?_getD, List.getElem?_drop] at this

theorem perm_gap (d : α) (l : List α) (i : Nat) (lt : i < l.length) :
    (l.getD i d :: (l.set i (l.getLastD d)).dropLast).Perm l := by
  obtain rfl | ⟨l, a, rfl⟩ := l.eq_nil_or_concat
  · simp at lt
  rw [List.concat_eq_append] at *
  refine .trans ?_ (List.perm_append_singleton a l).symm
  by_cases e : i = l.length
  · simp [e]
  have lt : i < l.length := by simp at lt; omega
  have : (l[i] :: l.set i a).Perm (a :: l) := by
    clear e; rename_i old; clear old
    induction l generalizing i with
    | nil => simp at lt
    | cons b l ih =>
      obtain _ | i := i
      · exact .swap ..
      exact .trans (.swap ..) (.trans (.cons _ (ih i (by simpa using lt))) (.swap ..))
  simpa [lt, List.getElem?_append_left] using this

variable [Inhabited α] (bits : α → Bits n) {pool : List α} (rest : Bits n)

theorem takeRep_perm (ne : pool ≠ []) :
    ((run f (takeRep bits pool rest)).1 :: (run f (takeRep bits pool rest)).2).Perm pool := by
  simp only [takeRep, run_bind, run_pure]
  exact perm_gap _ _ _ (by simpa using halve_lt f _ rest (pool.map bits) (by simpa [List.length_pos_iff]))

theorem cost_takeRep (h : pool.length ≤ 2 ^ lg) : cost f (takeRep bits pool rest) ≤ 1 + lg := by
  simpa [takeRep] using cost_halve f _ rest (pool.map bits) (by simpa)

theorem takeRep_spec {f} (h : Ranks f r) (ne : pool ≠ []) :
    f (bits (run f (takeRep bits pool rest)).1 ||| rest) = f (union (pool.map bits) ||| rest) := by
  have pos : 0 < (pool.map bits).length := by simpa [List.length_pos_iff]
  have spec := halve_spec h _ rest (pool.map bits) pos rfl
  have lt := halve_lt f (f (union (pool.map bits) ||| rest)) rest _ pos
  simp only [takeRep, run_bind, run_pure, run_query]
  generalize run f (halve _ rest _) = i at *
  rw [List.length_map] at lt
  simpa [nth, lt] using spec

end Monotone
