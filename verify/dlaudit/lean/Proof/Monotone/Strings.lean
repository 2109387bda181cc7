import Spec.MonotoneStatements

/-! # Strings, and a monotone list as a rank on strings -/

namespace Monotone
variable {n : Nat} {x y : Bits n} {i : Fin n} {l : List (Bits n)}

@[simp] theorem has_zero : has (zero : Bits n) i = false := by simp [has, zero]
@[simp] theorem has_or : has (x ||| y) i = (has x i || has y i) := by simp [has]
@[simp] theorem has_unit {j : Fin n} : has (unit j) i = decide (j = i) := by
  simp only [has, unit, BitVec.getLsbD_twoPow]; grind
theorem ext_has (h : ∀ i, has x i = has y i) : x = y := BitVec.eq_of_getLsbD_eq fun i lt => h ⟨i, lt⟩
@[simp] theorem union_nil : union ([] : List (Bits n)) = zero := (rfl)
@[simp] theorem union_cons : union (x :: l) = x ||| union l := (rfl)
theorem has_union : has (union l) i = l.any (has · i) := by induction l <;> simp [*]
@[simp] theorem or_zero : x ||| zero = x := ext_has (by simp)
@[simp] theorem mem_support : i ∈ support x ↔ has x i := by simp [support]
theorem nodup_support : (support x).Nodup := (List.nodup_finRange n).filter _
theorem length_support : (support x).length ≤ n := by
  simpa [support] using List.length_filter_le (has x) (List.finRange n)

theorem union_support : union ((support x).map unit) = x := ext_has fun i => by
  rw [has_union, Bool.eq_iff_iff]; simp

theorem support_ne (h : x ≠ zero) : support x ≠ [] := fun e => h (by rw [← union_support (x := x), e]; rfl)

theorem unit_ne : unit i ≠ zero := fun e => by simpa using congrArg (has · i) e

/-- The member of a sketch at position `j`, from 0. -/
def nth (sketch : List (Bits n)) (j : Nat) : Bits n := sketch.getD j zero

@[simp] theorem nth_zero : nth (x :: l) 0 = x := (rfl)
@[simp] theorem nth_succ {j} : nth (x :: l) (j + 1) = nth l j := (rfl)
theorem nth_past {j} (h : l.length ≤ j) : nth l j = zero := by simp [nth, h]

/-- `r x` is the position of the first rule of `f` that fires on `x`. -/
structure Ranks (f : Bits n → Bool) (r : Bits n → Nat) : Prop where
  join : ∀ x y, r (x ||| y) = min (r x) (r y)
  value : ∀ x y, r x = r y → f x = f y
  last : r zero = n
  lt : ∀ x, x ≠ zero → r x < n

variable {f : Bits n → Bool} {r : Bits n → Nat}

theorem IsMonotoneList.ranks (h : IsMonotoneList f) : ∃ r, Ranks f r := by
  obtain ⟨order, output, default, perm, eq⟩ := h
  have len : order.length = n := by simpa using perm.length_eq
  refine ⟨fun x => order.findIdx (has x), fun x y => ?_, fun x y e => ?_, ?_, fun x ne => ?_⟩
  · clear perm eq len
    induction order with
    | nil => simp
    | cons i l ih => cases hx : has x i <;> cases hy : has y i <;> simp [List.findIdx_cons, hx, hy, ih]
  · simp only [eq, List.find?_eq_getElem?_findIdx, e]
  · exact (List.findIdx_eq_length.2 (by simp)).trans len
  · obtain ⟨i, mem⟩ := List.exists_mem_of_ne_nil _ (support_ne ne)
    exact Nat.lt_of_lt_of_eq (List.findIdx_lt_length_of_exists ⟨i, by simp [perm.mem_iff], by simpa using mem⟩) len

namespace Ranks
variable (h : Ranks f r)
include h

theorem le (x : Bits n) : r x ≤ n := by have := h.join x zero; rw [or_zero, h.last] at this; omega

/-- The union has the value of the string of lower rank. -/
theorem duel (x y : Bits n) : r x ≤ r y ∧ f (x ||| y) = f x ∨ r y < r x ∧ f (x ||| y) = f y := by
  have := h.join x y
  by_cases le : r x ≤ r y
  · exact .inl ⟨le, h.value _ _ (by omega)⟩
  · exact .inr ⟨by omega, h.value _ _ (by omega)⟩

theorem wins (ne : f x ≠ f y) : f (x ||| y) = f x ↔ r x < r y := by
  have := h.duel x y; have := h.value x y; grind

theorem union_le (mem : x ∈ l) : r (union l) ≤ r x := by
  induction l with
  | nil => simp at mem
  | cons y l ih => rw [union_cons, h.join]; grind

theorem union_top (ne : l ≠ []) : ∃ x ∈ l, r (union l) = r x := by
  induction l with
  | nil => simp at ne
  | cons y l ih =>
    by_cases e : l = []
    · simp [e]
    obtain ⟨x, mem, eq⟩ := ih e
    rw [union_cons, h.join]
    by_cases r y ≤ r x
    · exact ⟨y, by simp, by omega⟩
    · exact ⟨x, by simp [mem], by omega⟩

theorem le_unit (mem : has x i) : r x ≤ r (unit i) := by
  have := h.union_le (l := (support x).map unit) (List.mem_map_of_mem (mem_support.2 mem))
  rwa [union_support] at this

theorem top_of {E : List (Fin n)} (ne : E ≠ []) : ∃ i ∈ E, r (union (E.map unit)) = r (unit i) := by
  obtain ⟨_, mem, e⟩ := h.union_top (l := E.map unit) (by simpa using ne)
  obtain ⟨i, hi, rfl⟩ := List.mem_map.1 mem
  exact ⟨i, hi, e⟩

end Ranks
end Monotone
