import Proof.Monotone.FindRep

/-! # Lemma 4.4: Sketch, and Preprocess up to FindBigBlocks -/

namespace Monotone
open Proc
variable {n lg : Nat} (f : Bits n → Bool) {r : Bits n → Nat}

/-! ## Any function -/

theorem sortStrings_size (m) (t0 t1 : List (Bits n)) (h0 : t0.length ≤ 2 ^ lg) (h1 : t1.length ≤ 2 ^ lg) :
    (run f (sortStrings m t0 t1)).length ≤ t0.length + t1.length ∧ cost f (sortStrings m t0 t1) ≤ m * (lg + 2) := by
  induction m generalizing t0 t1 with
  | zero => simp [sortStrings]
  | succ m ih =>
    by_cases e : t0 = [] ∨ t1 = []
    · simp [sortStrings, e]
    have l0 := (takeRep_perm f id (pool := t0) (union t1) (by grind)).length_eq
    have l1 := (takeRep_perm f id (pool := t1) (union t0) (by grind)).length_eq
    simp only [List.length_cons] at l0 l1
    have := cost_takeRep f id (union t1) h0
    have := cost_takeRep f id (union t0) h1
    have := ih (run f (takeRep id t0 (union t1))).2 t1 (by omega) h1
    have := ih t0 (run f (takeRep id t1 (union t0))).2 h0 (by omega)
    cases q : f (union t0 ||| union t1) <;> simp [sortStrings, e, q, Nat.succ_mul] <;> omega

theorem length_intervals (l : List (Bits n × Bool)) : (intervals l).length ≤ l.length := by
  fun_induction intervals l <;> simp_all <;> omega

theorem cost_isConsistent (l : List (Bits n)) : cost f (isConsistent l) ≤ 3 * l.length := by
  fun_induction isConsistent l <;> simp at * <;> grind

theorem buildSketch_size (t0 t1 : List (Bits n)) (h : t0.length + t1.length ≤ 2 ^ lg) :
    cost f (buildSketch t0 t1) ≤ (t0.length + t1.length) * (lg + 5) ∧
    ∀ sk, run f (buildSketch t0 t1) = some sk → 2 ≤ sk.length ∧ sk.length ≤ 2 ^ lg := by
  have := sortStrings_size (lg := lg) f (t0.length + t1.length) t0 t1 (by omega) (by omega)
  simp only [buildSketch, cost_bind, run_bind, cost_ite, run_ite, cost_pure, run_pure]
  generalize run f (sortStrings _ t0 t1) = l at *
  have len := length_intervals l
  rw [← List.length_map (·.1)] at len
  generalize (intervals l).map (·.1) = sk at *
  have := cost_isConsistent f sk
  grind

/-- The distinct nonzero samples of value `b`. -/
def ofValue (T : List (Bits n)) (b : Bool) : List (Bits n) := (T.eraseDups.filter (· ≠ zero)).filter (f · = b)

theorem mem_ofValue {T b x} : x ∈ ofValue f T b ↔ x ∈ T ∧ x ≠ zero ∧ f x = b := by simp [ofValue]; grind

theorem run_sketchSamples (T : List (Bits n)) : run f (sketchSamples T) =
    if ofValue f T false = [] ∨ ofValue f T true = [] then .error .oneValue else
    match run f (buildSketch (ofValue f T false) (ofValue f T true)) with
    | some sk => .ok sk
    | none => .error .sketch := by
  have e0 : ofValue f T false = (T.eraseDups.filter (· ≠ zero)).filter (!f ·) := by simp only [ofValue]; congr 1; simp
  have e1 : ofValue f T true = (T.eraseDups.filter (· ≠ zero)).filter (f ·) := by simp only [ofValue]; congr 1; simp
  simp only [sketchSamples, run_bind, run_filterM, run_pure, run_query, ← e0, ← e1]
  split
  · rfl
  · rw [run_bind]; cases run f (buildSketch _ _) <;> rfl

theorem length_values (t : List (Bits n)) : (t.filter (!f ·)).length + (t.filter (f ·)).length = t.length := by
  induction t <;> grind

theorem sketchSamples_size (T : List (Bits n)) (h : T.length ≤ 2 ^ lg) :
    cost f (sketchSamples T) ≤ T.length * (lg + 7) ∧
    ∀ sk, run f (sketchSamples T) = .ok sk → 2 ≤ sk.length ∧ sk.length ≤ 2 ^ lg := by
  have short := Nat.le_trans (List.length_filter_le (· ≠ zero) _) (length_eraseDups T)
  simp only [sketchSamples, run_bind, cost_bind, run_filterM, run_pure, run_query]
  generalize T.eraseDups.filter (· ≠ zero) = t at *
  have c0 := cost_filterM (f := f) (c := 1) (g := fun x => do return !(← query x)) t (by simp)
  have c1 := cost_filterM (f := f) (c := 1) (g := query) t (by simp)
  have sum := length_values f t
  have size := buildSketch_size (lg := lg) f (t.filter (!f ·)) (t.filter (f ·)) (by omega)
  rw [sum] at size
  have := Nat.mul_le_mul_right (lg + 5) short
  have : T.length * (lg + 7) = T.length * (lg + 5) + 2 * T.length := by grind
  split
  · simp only [cost_pure, run_pure]; exact ⟨by omega, by simp⟩
  rw [run_bind, cost_bind]
  revert size
  cases run f (buildSketch _ _) <;> intro size <;> simp only [cost_pure, run_pure]
  · exact ⟨by omega, by simp⟩
  · exact ⟨by omega, by simpa using size.2⟩

/-! ## Monotone lists -/

variable {f} (h : Ranks f r)
include h

/-- The representative outranks every string of the other value. -/
theorem rep_first {b} {t t' : List (Bits n)} (ne : t ≠ []) (ne' : t' ≠ []) (other : ∀ y ∈ t', f y = !b)
    (val : f (union t ||| union t') = b) : ∀ y ∈ t', r (run f (takeRep id t (union t'))).1 < r y := by
  have spec := takeRep_spec id (union t') h ne
  rw [List.map_id, val, id] at spec
  obtain ⟨w, mem, top⟩ := h.union_top ne'
  have := h.value _ _ top; have := other w mem
  generalize (run f (takeRep id t (union t'))).1 = x at *
  have := h.duel x (union t'); have := h.value x (union t')
  intro y hy; have := h.union_le hy
  clear other; grind

theorem sortStrings_spec (m) (t0 t1 : List (Bits n)) (len : t0.length + t1.length = m)
    (v0 : ∀ x ∈ t0, f x = false) (v1 : ∀ x ∈ t1, f x = true) :
    ∃ l : List (Bits n), run f (sortStrings m t0 t1) = l.map (fun x => (x, f x)) ∧ (∀ x, x ∈ l ↔ x ∈ t0 ∨ x ∈ t1) ∧
      l.Pairwise fun x y => f x ≠ f y → r x < r y := by
  induction m generalizing t0 t1 with
  | zero => exact ⟨[], rfl, by simp_all, .nil⟩
  | succ m ih =>
    by_cases e : t0 = [] ∨ t1 = []
    · refine ⟨t0 ++ t1, ?_, by simp, List.pairwise_of_forall_mem_list (by clear ih; grind)⟩
      simp only [sortStrings, e, if_true, run_pure, List.map_append]
      congr 1 <;> apply List.map_congr_left <;> intro x hx <;> simp [v0, v1, hx]
    have ⟨n0, n1⟩ := not_or.1 e
    cases q : f (union t0 ||| union t1)
    · have perm := takeRep_perm f id (union t1) n0
      have first := rep_first (b := false) h n0 n1 v1 q
      simp only [sortStrings, e, if_false, run_bind, run_query, q, Bool.false_eq_true, run_pure]
      generalize run f (takeRep id t0 (union t1)) = p at *
      have mem x := perm.mem_iff (a := x)
      have size := perm.length_eq
      simp only [List.mem_cons, List.length_cons] at mem size
      obtain ⟨l, eq, all, sorted⟩ := ih p.2 t1 (by omega) (fun x hx => v0 x ((mem x).1 (.inr hx))) v1
      have val := v0 _ ((mem _).1 (.inl rfl))
      clear ih perm
      exact ⟨p.1 :: l, by simp [eq, val], by simp [all, ← mem, or_assoc], .cons (by clear eq sorted; grind) sorted⟩
    · have perm := takeRep_perm f id (union t0) n1
      have first := rep_first (b := true) h n1 n0 v0 (by rwa [BitVec.or_comm])
      simp only [sortStrings, e, if_false, run_bind, run_query, q, if_true, run_pure]
      generalize run f (takeRep id t1 (union t0)) = p at *
      have mem x := perm.mem_iff (a := x)
      have size := perm.length_eq
      simp only [List.mem_cons, List.length_cons] at mem size
      obtain ⟨l, eq, all, sorted⟩ := ih t0 p.2 (by omega) v0 (fun x hx => v1 x ((mem x).1 (.inr hx)))
      have val := v1 _ ((mem _).1 (.inl rfl))
      clear ih perm
      exact ⟨p.1 :: l, by simp [eq, val], by simp [all, ← mem, or_left_comm], .cons (by clear eq sorted; grind) sorted⟩

omit h in
/-- A sketch that is consistent with a list: its ranks rise and its values alternate. -/
def Rising (f : Bits n → Bool) (r : Bits n → Nat) (sk : List (Bits n)) : Prop :=
  ∀ j < sk.length, r (nth sk j) < r (nth sk (j + 1)) ∧ (j + 1 < sk.length → f (nth sk j) ≠ f (nth sk (j + 1)))

omit h in
/-- `w` is part of the member at position `j`. -/
def PartOf (f : Bits n → Bool) (r : Bits n → Nat) (sk : List (Bits n)) (w : Bits n) (j : Nat) : Prop :=
  j < sk.length ∧ f w = f (nth sk j) ∧ r (nth sk j) ≤ r w ∧ r w < r (nth sk (j + 1))

theorem intervals_spec (l : List (Bits n)) (nonzero : ∀ x ∈ l, x ≠ zero)
    (sorted : l.Pairwise fun x y => f x ≠ f y → r x < r y) :
    ∃ sk : List (Bits n), intervals (l.map fun x => (x, f x)) = sk.map (fun x => (x, f x)) ∧ Rising f r sk ∧
      (∀ w ∈ l, ∃ j, PartOf f r sk w j) ∧ ∀ s ∈ sk, ∃ w ∈ l, r w = r s := by
  induction l with
  | nil => exact ⟨[], rfl, by simp [Rising], by simp, by simp⟩
  | cons x l ih =>
    obtain ⟨first, sorted⟩ := List.pairwise_cons.1 sorted
    obtain ⟨sk, eq, rising, parts, source⟩ := ih (fun y hy => nonzero y (by simp [hy])) sorted
    have early : r x < r zero := by rw [h.last]; exact h.lt x (nonzero x (by simp))
    have above s (mem : s ∈ sk) (ne : f x ≠ f s) : r x < r s := by
      obtain ⟨w, hw, e⟩ := source s mem
      exact e ▸ first w hw (h.value _ _ e ▸ ne)
    have old s (mem : s ∈ sk) : ∃ w ∈ x :: l, r w = r s := (source s mem).imp fun _ c => ⟨.tail _ c.1, c.2⟩
    simp only [List.map_cons, intervals, eq]
    clear ih nonzero sorted first eq
    by_cases same : sk ≠ [] ∧ f x = f (nth sk 0)
    · obtain _ | ⟨s, more⟩ := sk
      · simp at same
      have val : f x = f s := same.2
      have join := h.join x s
      have both : f (x ||| s) = f s := by have := h.duel x s; clear parts old source above; grind
      have next : r x < r (nth more 0) := by
        obtain _ | ⟨t, more⟩ := more
        · exact early
        · exact above t (by simp) (val ▸ (rising 0 (by simp)).2 (by simp))
      refine ⟨(x ||| s) :: more, by simp [val, both], ?_, List.forall_mem_cons.2 ⟨⟨0, ?_⟩, fun w hw => ?_⟩,
        List.forall_mem_cons.2 ⟨?_, fun t ht => old t (.tail _ ht)⟩⟩
      · rintro (_ | j) lt
        · have := rising 0 lt; simp only [nth_zero, nth_succ, both] at *; exact ⟨by omega, this.2⟩
        · exact rising (j + 1) lt
      · simp [PartOf, both, val]; omega
      · obtain ⟨_ | j, part⟩ := parts w hw
        · exact ⟨0, part.1, part.2.1.trans both.symm, by have := part.2.2.1; simp at *; omega, part.2.2.2⟩
        · exact ⟨j + 1, part⟩
      · by_cases le : r x ≤ r s
        · exact ⟨x, by simp, by omega⟩
        · rw [show r (x ||| s) = r s by omega]; exact old s (by simp)
    · have next : r x < r (nth sk 0) := by
        obtain _ | ⟨s, more⟩ := sk
        · exact early
        · exact above s (by simp) (by simpa using same)
      refine ⟨x :: sk, by cases sk <;> simp at same ⊢; exact same, ?_,
        List.forall_mem_cons.2 ⟨⟨0, by simp [PartOf, next]⟩, fun w hw => ?_⟩,
        List.forall_mem_cons.2 ⟨⟨x, by simp, rfl⟩, old⟩⟩
      · rintro (_ | j) lt
        · exact ⟨next, fun lt e => same ⟨by rintro rfl; simp at lt, e⟩⟩
        · simpa using rising j (by simpa using lt)
      · obtain ⟨j, part⟩ := parts w hw
        exact ⟨j + 1, by simpa [PartOf] using part⟩

theorem Rising.consistent {sk : List (Bits n)} (rising : Rising f r sk) : run f (isConsistent sk) = true := by
  fun_induction isConsistent sk with
  | case2 => rfl
  | case1 s t more ih =>
    have ⟨lt, ne⟩ := rising 0 (by simp)
    have ne : f s ≠ f t := ne (by simp)
    have := ih fun j lt => by simpa using rising (j + 1) (by simpa using lt)
    simp [(h.wins ne).2 lt, ne.symm, this]

/-- On a list, Preprocess accepts, or gets a consistent sketch that holds every nonzero sample. -/
theorem sketchSamples_spec (T : List (Bits n)) : run f (sketchSamples T) = .error .oneValue ∨
    ∃ sk, run f (sketchSamples T) = .ok sk ∧ Rising f r sk ∧ ∀ w ∈ T, w ≠ zero → ∃ j, PartOf f r sk w j := by
  rw [run_sketchSamples]
  split
  · exact .inl rfl
  next ne =>
  obtain ⟨l, eq, mem, sorted⟩ := sortStrings_spec h _ (ofValue f T false) (ofValue f T true) rfl
    (by simp [mem_ofValue]) (by simp [mem_ofValue])
  have mem' x : x ∈ l ↔ x ∈ T ∧ x ≠ zero := by rw [mem, mem_ofValue, mem_ofValue]; cases f x <;> simp
  obtain ⟨sk, eq', rising, parts, -⟩ := intervals_spec h l (by simp [mem']) sorted
  have two : ¬sk.length < 2 := fun lt => by
    obtain ⟨x, hx⟩ := List.exists_mem_of_ne_nil _ (not_or.1 ne).1
    obtain ⟨y, hy⟩ := List.exists_mem_of_ne_nil _ (not_or.1 ne).2
    obtain ⟨i, li, vi, -⟩ := parts x ((mem x).2 (.inl hx))
    obtain ⟨j, lj, vj, -⟩ := parts y ((mem y).2 (.inr hy))
    obtain rfl : i = j := by omega
    simp [← vj, ((mem_ofValue f).1 hx).2.2, ((mem_ofValue f).1 hy).2.2] at vi
  refine .inr ⟨sk, ?_, rising, fun w hw nz => parts w ((mem' w).2 ⟨hw, nz⟩)⟩
  simp [buildSketch, eq, eq', Function.comp_def, two, rising.consistent h]

end Monotone
