import Proof.Monotone.FindBlock

/-! # Lemma 4.10: MaxIndex -/

namespace Monotone
open Proc
variable {n lg : Nat} (f : Bits n → Bool) {r : Bits n → Nat} {a : Atlas n} {x : Bits n} {i : Fin n}

/-- No block outside L has more than `cap` variables. -/
def Roomy (a : Atlas n) : Prop :=
  ∀ b, b ∉ a.big → (List.finRange n).countP (fun i => block f a.sketch (unit i) = b) ≤ a.cap

theorem Roomy.length_le {f} (roomy : Roomy f a) {b} (small : b ∉ a.big) {l : List (Fin n)} (nodup : l.Nodup)
    (inside : ∀ i ∈ l, block f a.sketch (unit i) = b) : l.length ≤ a.cap := by
  refine Nat.le_trans ?_ (roomy b small)
  rw [List.countP_eq_length_filter]
  exact nodup.length_le_of_subset fun i hi => by simp [inside i hi]

variable [NeZero n]

theorem collect_perm (b below room) (E : List (Fin n)) :
    let p := run f (collect b below room E)
    (p.1 ++ p.2).Perm E ∧ p.1.length ≤ room ∧
      (p.1.length < room → p.2 ≠ [] → f (union (p.2.map unit) ||| below) ≠ b) := by
  induction room generalizing E with
  | zero => simp [collect]
  | succ room ih =>
    by_cases e : E = []
    · simp [collect, e]
    by_cases q : f (union (E.map unit) ||| below) = b
    · have ⟨perm, rest⟩ := ih (run f (takeRep unit E below)).2
      simpa [collect, e, q] using And.intro ((perm.cons _).trans (takeRep_perm f unit below e)) rest
    · simp [collect, e, q]

theorem cost_collect (b below room) (E : List (Fin n)) (h : E.length ≤ 2 ^ lg) :
    cost f (collect b below room E) ≤ room * (lg + 2) := by
  induction room generalizing E with
  | zero => simp [collect]
  | succ room ih =>
    by_cases e : E = []
    · simp [collect, e]
    have len := (takeRep_perm f unit below e).length_eq
    have := ih (run f (takeRep unit E below)).2 (by simp at len; omega)
    have := cost_takeRep f unit below h
    by_cases q : f (union (E.map unit) ||| below) = b <;> simp [collect, e, q, Nat.succ_mul] <;> omega

theorem collect_spec {f} (h : Ranks f r) (b below room) (E : List (Fin n)) :
    ∀ i ∈ (run f (collect b below room E)).1, f (unit i ||| below) = b := by
  induction room generalizing E with
  | zero => simp [collect]
  | succ room ih =>
    by_cases e : E = []
    · simp [collect, e]
    by_cases q : f (union (E.map unit) ||| below) = b
    · simpa [collect, e, q] using And.intro ((takeRep_spec unit below h e).trans q) (ih _)
    · simp [collect, e, q]

theorem run_maxIndex : run f (maxIndex a x) =
    let below := nth a.sketch (block f a.sketch x)
    let agrees i := block f a.sketch (unit i) = block f a.sketch x ∧ f (unit i) = f x
    if block f a.sketch x ∈ a.big then
      let i := (run f (takeRep unit (support x) below)).1
      if agrees i then some i else none
    else
      let p := run f (collect (f x) below a.cap (support x))
      p.1.find? fun i => agrees i ∧ f (unit i ||| union (p.2.map unit)) = f x := by
  by_cases big : block f a.sketch x ∈ a.big <;> simp [maxIndex, big, nth]
  congr 1

theorem maxIndex_sound (nz : x ≠ zero) (found : run f (maxIndex a x) = some i) :
    has x i ∧ block f a.sketch (unit i) = block f a.sketch x ∧ f (unit i) = f x := by
  rw [run_maxIndex] at found
  dsimp only at found
  split at found
  · have mem := (takeRep_perm f unit (nth a.sketch (block f a.sketch x)) (support_ne nz)).mem_iff.1 List.mem_cons_self
    split at found
    next c => cases found; exact ⟨mem_support.1 mem, c⟩
    next => cases found
  · have c := List.find?_some found
    exact ⟨mem_support.1 ((collect_perm f ..).1.mem_iff.1 (List.mem_append_left _ (List.mem_of_find?_eq_some found))),
      (of_decide_eq_true c).1⟩

theorem cost_maxIndex (hn : n ≤ 2 ^ lg) (hk : a.sketch.length ≤ 2 ^ lg) (x : Bits n) :
    cost f (maxIndex a x) ≤ 3 * lg + 11 + if block f a.sketch x ∈ a.big then 0 else a.cap * (2 * lg + 8) := by
  have len : (support x).length ≤ 2 ^ lg := Nat.le_trans length_support hn
  have place := cost_findBlock f hk
  have := place x
  by_cases big : block f a.sketch x ∈ a.big
  · have := cost_takeRep f unit (a.sketch.getD (block f a.sketch x) zero) len
    have := place (unit (run f (takeRep unit (support x) (a.sketch.getD (block f a.sketch x) zero))).1)
    simp only [maxIndex, cost_bind, run_findBlock, big, if_true, cost_query, cost_pure]; omega
  · simp only [maxIndex, cost_bind, run_findBlock, big, if_false, cost_query, run_query]
    have loop := cost_collect f (f x) (a.sketch.getD (block f a.sketch x) zero) a.cap _ len
    have size := (collect_perm f (f x) (a.sketch.getD (block f a.sketch x) zero) a.cap (support x)).2.1
    generalize hc : cost f (List.findM? _ _) = c
    have : c ≤ a.cap * (lg + 6) := hc ▸ Nat.le_trans (cost_findM _ fun i => by
      have := place (unit i)
      simp only [cost_bind, cost_ite, cost_query, cost_pure]; split <;> omega) (Nat.mul_le_mul_right _ size)
    have : a.cap * (2 * lg + 8) = a.cap * (lg + 2) + a.cap * (lg + 6) := by rw [← Nat.mul_add]; congr 1; omega
    omega

/-! ## Monotone lists -/

variable {f} (h : Ranks f r) (rising : Rising f r a.sketch) (two : 2 ≤ a.sketch.length) (nz : x ≠ zero)
include h rising two nz

omit [NeZero n] nz in
/-- A variable of `x` that keeps its value against the next member has the block and value of `x`. -/
theorem agrees_of_keeps (mem : has x i) (keeps : f (unit i ||| nth a.sketch (block f a.sketch x)) = f x) :
    block f a.sketch (unit i) = block f a.sketch x ∧ f (unit i) = f x := by
  suffices f (unit i) = f x ∧ r (unit i) < r (nth a.sketch (block f a.sketch x)) from
    ⟨same_block h rising two unit_ne this.1 (h.le_unit mem) this.2, this.1⟩
  by_cases lt : block f a.sketch x < a.sketch.length
  · have := (rising.rival lt x).2 rfl
    have := h.duel (unit i) (nth a.sketch (block f a.sketch x)); have := h.value (unit i) (nth a.sketch (block f a.sketch x))
    grind
  · rw [nth_past (by omega)] at keeps ⊢
    exact ⟨by simpa using keeps, by rw [h.last]; exact h.lt _ unit_ne⟩

/-- On a list MaxIndex is not nil, and in a small block it prevails over every variable of `x`. -/
theorem maxIndex_complete (roomy : Roomy f a) : ∃ i, run f (maxIndex a x) = some i ∧
    (block f a.sketch x ∉ a.big → ∀ j, has x j → f (unit i ||| unit j) = f (unit i)) := by
  have next := rank_lt_next h rising nz
  have agrees {i} := agrees_of_keeps (x := x) (i := i) h rising two
  rw [run_maxIndex]
  dsimp only
  generalize hbelow : nth a.sketch (block f a.sketch x) = below at *
  have keeps y (lt : r y < r below) : f (y ||| below) = f y := h.value _ _ (by rw [h.join]; omega)
  split
  next big =>
    have mem := (takeRep_perm f unit below (support_ne nz)).mem_iff.1 List.mem_cons_self
    have spec := takeRep_spec unit below h (support_ne nz)
    rw [union_support, keeps x next] at spec
    exact ⟨_, if_pos (agrees (mem_support.1 mem) spec), fun c => absurd big c⟩
  next small =>
  have ⟨perm, _, stopped⟩ := collect_perm f (f x) below a.cap (support x)
  have spec := collect_spec h (f x) below a.cap (support x)
  generalize run f (collect (f x) below a.cap (support x)) = p at *
  obtain ⟨U, E⟩ := p
  dsimp only at *
  have mem j : has x j ↔ j ∈ U ∨ j ∈ E := by rw [← mem_support, ← perm.mem_iff, List.mem_append]
  have inU j (hj : j ∈ U) := agrees ((mem j).2 (.inl hj)) (spec j hj)
  -- The loop ran until the top of E no longer kept the value.
  have done (ne : E ≠ []) (lt : r (union (E.map unit)) < r below) : f (union (E.map unit)) ≠ f x := fun val => by
    obtain ⟨j, hj, top⟩ := h.top_of ne
    have inside := agrees ((mem j).2 (.inr hj)) (by rw [keeps _ (top ▸ lt), ← h.value _ _ top, val])
    have ⟨nodup, _, apart⟩ := List.nodup_append.1 (perm.nodup_iff.2 nodup_support)
    have := roomy.length_le small (l := j :: U) (List.nodup_cons.2 ⟨fun c => apart j c j hj rfl, nodup⟩)
      (List.forall_mem_cons.2 ⟨inside.1, fun j hj => (inU j hj).1⟩)
    exact stopped this ne (by rw [keeps _ lt, val])
  have low : r x ≤ r (union (E.map unit)) := by
    by_cases ne : E = []
    · simp only [ne, List.map_nil, union_nil, h.last]; exact h.le x
    obtain ⟨j, hj, top⟩ := h.top_of ne
    exact top ▸ h.le_unit ((mem j).2 (.inr hj))
  have inE j (hj : j ∈ E) : r (union (E.map unit)) ≤ r (unit j) := h.union_le (List.mem_map_of_mem hj)
  obtain ⟨w, hw, top⟩ := h.top_of (support_ne nz)
  rw [union_support] at top
  have wU : w ∈ U := ((mem w).1 (mem_support.1 hw)).resolve_right fun c => by
    have := inE w c
    exact done (List.ne_nil_of_mem c) (by omega) (h.value _ _ (by omega))
  generalize hfound : List.find? _ U = found
  obtain _ | i := found
  · exact absurd (decide_eq_true ⟨inU w wU, h.value _ _ (by rw [h.join]; omega)⟩) (List.find?_eq_none.1 hfound w wU)
  have ⟨⟨same, val⟩, wins⟩ := of_decide_eq_true (List.find?_some hfound :)
  have lt := rank_lt_next h rising (x := unit i) unit_ne
  rw [same, hbelow] at lt
  refine ⟨i, rfl, fun _ j hj => ?_⟩
  rcases h.duel (unit i) (unit j) with c | c
  · exact c.2
  rcases (mem j).1 hj with hj | hj
  · rw [c.2, val, (inU j hj).2]
  have := inE j hj
  exact absurd ((h.value _ _ (by rw [h.join]; omega)).trans wins) (done (List.ne_nil_of_mem hj) (by omega))

end Monotone
