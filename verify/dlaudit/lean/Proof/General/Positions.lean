import Proof.Monotone.Strings
import Spec.GeneralStatements

/-! # The first variable of a string in an order, and what it says about a shifted list -/

namespace General
open Monotone (Bits has zero unit IsMonotoneList Ranks ext_has)
variable {n : Nat} {x y : Bits n} {i j : Fin n}

@[simp] theorem has_xor : has (x ^^^ y) i = (has x i ^^ has y i) := by simp [has]
@[simp] theorem xor_cancel : x ^^^ y ^^^ y = x := ext_has (by simp)

theorem isList_of_monotone {g : Bits n → Bool} (h : IsMonotoneList g) (z : Bits n) : IsList fun x => g (x ^^^ z) :=
  ⟨z, by simpa only [xor_cancel] using h⟩

namespace Rules
variable (L : Rules n)

/-- The position in π of the first variable of `x`. -/
def pos (x : Bits n) : Nat := L.π.findIdx (has x)

/-- The string on which no rule fires. -/
def last : Bits n := ~~~L.μ

theorem length : L.π.length = n := by simpa using L.perm.length_eq
theorem nodup : L.π.Nodup := L.perm.nodup_iff.2 (List.nodup_finRange n)

theorem min_eq (x : Bits n) : L.min x = L.pos (x ^^^ L.last) := by
  unfold min pos; congr 1; funext i
  simp only [has, last, BitVec.getLsbD_xor, BitVec.getLsbD_not, i.2, decide_true, Bool.true_and]
  cases x.getLsbD i <;> cases L.μ.getLsbD i <;> rfl

theorem pos_le (x : Bits n) : L.pos x ≤ n := Nat.le_trans List.findIdx_le_length (Nat.le_of_eq L.length)
theorem pos_zero : L.pos zero = n := (List.findIdx_eq_length.2 (by simp)).trans L.length

theorem pos_or (x y : Bits n) : L.pos (x ||| y) = Min.min (L.pos x) (L.pos y) := by
  unfold pos
  induction L.π with
  | nil => simp
  | cons i l ih => cases hx : has x i <;> cases hy : has y i <;> simp [List.findIdx_cons, hx, hy, ih]

theorem pos_xor (x y : Bits n) : (L.pos x ≠ L.pos y → L.pos (x ^^^ y) = Min.min (L.pos x) (L.pos y)) ∧
    (L.pos x = L.pos y → L.pos x < L.pos (x ^^^ y) ∨ L.pos x = n ∧ L.pos (x ^^^ y) = n) := by
  suffices (L.pos x ≠ L.pos y → L.pos (x ^^^ y) = Min.min (L.pos x) (L.pos y)) ∧
    (L.pos x = L.pos y → L.pos x < L.pos (x ^^^ y) ∨ L.pos x = L.π.length ∧ L.pos (x ^^^ y) = L.π.length) by rwa [L.length] at this
  unfold pos
  induction L.π with
  | nil => simp
  | cons i l ih =>
    cases hx : has x i <;> cases hy : has y i <;>
    simp only [List.findIdx_cons, has_xor, hx, hy, Bool.xor_false, Bool.xor_true, Bool.not_false, Bool.not_true, cond_true, cond_false,
      List.length_cons] <;> clear hx hy <;> grind only [= Nat.min_def]

theorem pos_unit_lt (i : Fin n) : L.pos (unit i) < L.π.length := List.findIdx_lt_length_of_exists ⟨i, by simp [L.perm.mem_iff], by simp⟩

theorem has_of_pos (e : L.pos x = L.pos (unit i)) : has x i := by
  have lt := L.pos_unit_lt i
  have first : has x (L.π[L.pos x]'(e ▸ lt)) := List.findIdx_getElem (w := show L.pos x < _ from e ▸ lt)
  have own : has (unit i) L.π[L.pos (unit i)] := List.findIdx_getElem (w := lt)
  simp only [e] at first
  rw [Monotone.has_unit, decide_eq_true_eq] at own
  rwa [← own] at first

theorem pos_unit_inj (e : L.pos (unit i) = L.pos (unit j)) : i = j := by simpa using L.has_of_pos e

theorem ranks (ν : Nat → Bool) : Ranks (fun x => ν (L.pos x)) L.pos :=
  ⟨L.pos_or, fun _ _ e => congrArg ν e, L.pos_zero, fun x ne => by
    obtain ⟨i, mem⟩ := List.exists_mem_of_ne_nil _ (Monotone.support_ne ne)
    exact Nat.lt_of_lt_of_eq (List.findIdx_lt_length_of_exists ⟨i, by simp [L.perm.mem_iff], by simpa using mem⟩) L.length⟩

theorem monotone (ν : Nat → Bool) : IsMonotoneList fun x => ν (L.pos x) := by
  refine ⟨L.π, fun i => ν (L.π.idxOf i), ν n, L.perm, fun x => ?_⟩
  rw [List.find?_eq_getElem?_findIdx]
  by_cases lt : L.π.findIdx (has x) < L.π.length
  · simp [pos, List.getElem?_eq_getElem lt, L.nodup.idxOf_getElem]
  · have := L.pos_le x; have := L.length
    rw [List.getElem?_eq_none (Nat.le_of_not_lt lt)]; exact congrArg ν (by unfold pos at *; omega)

theorem isList : IsList L.value := ⟨L.last, by simpa only [value, min_eq, xor_cancel] using L.monotone L.ν⟩

theorem min_shift (x r : Bits n) : (L.pos x ≠ L.min r → L.min (x ^^^ r) = Min.min (L.pos x) (L.min r)) ∧
    (L.pos x = L.min r → L.min r < L.min (x ^^^ r) ∨ L.min r = n ∧ L.min (x ^^^ r) = n) := by
  have := L.pos_xor x (r ^^^ L.last)
  simp only [min_eq, BitVec.xor_assoc]; omega

theorem min_le (x : Bits n) : L.min x ≤ n := L.min_eq x ▸ L.pos_le _

variable (r : Bits n)

/-- The paper's g. -/
def shift (x : Bits n) : Bool := L.value (x ^^^ r)

/-- The string x ⊕ r fires a later rule than r does. -/
def Late (x : Bits n) : Prop := L.pos x = L.min r ∧ L.min r < n

variable {L r}

theorem Late.later (h : L.Late r x) : L.min r < L.min (x ^^^ r) := by have := L.min_shift x r; unfold Late at h; omega

theorem shift_early (h : L.pos x < L.min r) : L.shift r x = L.ν (L.pos x) := congrArg L.ν (by have := L.min_shift x r; omega)

theorem shift_own (h : L.min r ≤ L.pos x) (no : ¬L.Late r x) : L.shift r x = L.value r :=
  congrArg L.ν (by have := L.min_shift x r; have := L.min_le r; have := L.min_le (x ^^^ r); unfold Late at no; omega)

theorem late_of_flips (h : L.shift r x ≠ L.value r) (le : L.min r ≤ L.pos x) : L.Late r x :=
  Classical.byContradiction fun no => h (shift_own le no)

/-- The paper's g* and g†: a monotone list that differs from g only on late strings of the value `v`. -/
theorem exists_monotone (L : Rules n) (r : Bits n) (v : Bool) :
    ∃ g, IsMonotoneList g ∧ ∀ x, L.shift r x ≠ g x → L.Late r x ∧ L.shift r x = v := by
  refine ⟨_, L.monotone fun p => if p < L.min r then L.ν p else if p = L.min r ∧ L.min r < n then !v else L.value r, fun x ne => ?_⟩
  split at ne
  · exact absurd (shift_early ‹_›) ne
  split at ne
  · exact ⟨‹_›, by simpa using ne⟩
  · exact absurd (shift_own (by omega) ‹_›) ne

/-- With a later z, the function h of Algorithm 19 is the list cut off at r's rule. -/
theorem run_truncated {z : Bits n} (later : L.min r < L.min z) (x : Bits n) :
    (truncated (L.value r) r z x).run L.value = L.ν (Min.min (L.pos x) (L.min r)) := by
  have cut : L.pos (r ^^^ z) = L.min r := by
    have := (L.pos_xor (r ^^^ L.last) (z ^^^ L.last)).1
    rw [← min_eq, ← min_eq, show r ^^^ L.last ^^^ (z ^^^ L.last) = r ^^^ z from ext_has fun i => by
      simp only [has_xor]; cases has L.last i <;> simp] at this
    omega
  have joined : L.value ((x ||| (r ^^^ z)) ^^^ z) = L.ν (Min.min (L.pos x) (L.min r)) := by
    rw [← cut, ← pos_or]; exact shift_early (r := z) (by rw [pos_or]; omega)
  show Proc.run L.value (if L.value (x ^^^ z) = L.value r then pure (L.value r) else shifted z _) = _
  split
  next same =>
    by_cases early : L.pos x < L.min r
    · exact same.symm.trans ((shift_early (r := z) (by omega)).trans (congrArg L.ν (by omega)))
    · exact congrArg L.ν (by omega)
  next => exact joined

theorem truncated_agrees {z : Bits n} (later : L.min r < L.min z) (le : L.min x ≤ L.min r) :
    L.value x = L.ν (Min.min (L.pos (x ^^^ z)) (L.min r)) := congrArg L.ν <| by
  have := L.min_shift (x ^^^ z) z
  rw [xor_cancel] at this; omega

end Rules

theorem IsList.rules {f : Bits n → Bool} (h : IsList f) : ∃ L : Rules n, f = L.value := by
  obtain ⟨r, order, output, default, perm, eq⟩ := h
  refine ⟨⟨order, ~~~r, fun p => (order[p]?.map output).getD default, perm⟩, funext fun x => ?_⟩
  have := eq (x ^^^ r)
  simp only [xor_cancel, List.find?_eq_getElem?_findIdx] at this
  rw [this, Rules.value, Rules.min_eq]; simp only [Rules.pos, Rules.last, BitVec.not_not]

end General
