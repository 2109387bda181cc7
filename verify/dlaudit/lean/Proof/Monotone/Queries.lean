import Proof.Monotone.BigBlocks
import Proof.Monotone.Tests

/-! # The queries of Preprocess on every run, and of the tests when no block outside L is large -/

namespace Monotone
open Proc Prog
variable {n lg : Nat} (f : Bits n → Bool) (z : Sizes) {a : Atlas n}

theorem always_preprocess (hT : z.sketch ≤ 2 ^ lg) (probes : List (Fin n)) :
    (preprocess z probes).Always f (fun _ => True) ((z.sketch + probes.length + z.growthRounds * z.neighbourDraws) * (lg + 7)) := by
  refine always_draws fun T len => ?_
  have ⟨cost, size⟩ := sketchSamples_size (lg := lg) f T (len ▸ hT)
  rw [Nat.add_assoc, Nat.add_mul]
  refine always_then (len ▸ cost) ?_
  split
  · trivial
  next sk e =>
    exact Always.le ((always_findBigBlocks f z (size sk e).2 probes).bind (d := 0) fun _ _ => by trivial)
      (Nat.mul_le_mul_left _ (by omega))

theorem always_one {m c} {find : List (Bits n) → Asks n Outcome} (h : ∀ ps, cost f (find ps) ≤ ps.length * c) :
    (do find (← draws sample m) : Draws n Outcome).Always f (fun _ => True) (m * c) :=
  always_draws fun ps len => always_lift (len ▸ h ps) trivial

theorem always_two {m c} {find : List (Bits n) → List (Bits n) → Asks n Outcome}
    (h : ∀ ps qs, cost f (find ps qs) ≤ (ps.length + qs.length) * c) :
    (do find (← draws sample m) (← draws sample m) : Draws n Outcome).Always f (fun _ => True) ((m + m) * c) :=
  always_draws fun ps lp => always_draws fun qs lq => always_lift (by simpa only [lp, lq] using h ps qs) trivial

variable [NeZero n]

theorem cost_duels (roomy : Roomy f a) {ps qs P Q} (inP : Lists f a (view f a).Clear ps (some P))
    (inQ : Lists f a (view f a).Clear qs (some Q)) : cost f (duels P Q) ≤ ps.length * (2 * a.cap) := by
  have few X (hX : X ∈ P) : ((Q.filter (adjacent X)).map (·.index)).eraseDups.length ≤ 2 * a.cap := by
    obtain ⟨x, u, rfl, -, -, clear⟩ := (inP.1 X).1 hX
    have nodup := nodup_eraseDups ((Q.filter (adjacent (place f a x u))).map (·.index))
    have near v (hv : v ∈ ((Q.filter (adjacent (place f a x u))).map (·.index)).eraseDups) :
        (view f a).blk u = (view f a).blk v + 1 ∨ (view f a).blk v = (view f a).blk u + 1 := by
      obtain ⟨Y, hY, rfl⟩ := List.mem_map.1 (List.mem_eraseDups.1 hv)
      have ⟨hY, adj⟩ := List.mem_filter.1 hY
      obtain ⟨y, v, rfl, -⟩ := (inQ.1 Y).1 hY
      exact of_decide_eq_true adj
    generalize ((Q.filter (adjacent (place f a x u))).map (·.index)).eraseDups = l at nodup near ⊢
    let up v : Bool := (view f a).blk v = (view f a).blk u + 1
    have := roomy.length_le clear.2.2 (nodup.filter up) fun v hv => of_decide_eq_true (List.mem_filter.1 hv).2
    have := roomy.length_le clear.2.1 (nodup.filter fun v => ¬up v) fun v hv => by
      have ⟨hv, down⟩ := List.mem_filter.1 hv
      have := near v hv
      simp only [up, decide_eq_true_eq] at down
      show (view f a).blk v = _; omega
    have := List.length_eq_countP_add_countP up (l := l)
    simp only [List.countP_eq_length_filter] at this; omega
  simp only [duels, cost_bind, cost_pure]
  refine Nat.le_trans (cost_filterM (c := 1) _ (by simp)) (Nat.le_trans ?_ (Nat.mul_le_mul_right _ inP.2.1))
  clear inP
  induction P with
  | nil => simp
  | cons X P ih =>
    have := few X (.head _); have := ih fun Y hY => few Y (.tail _ hY)
    simp only [List.flatMap_cons, List.length_append, List.length_map, List.length_cons, Nat.succ_mul P.length]; omega

variable (hn : n ≤ 2 ^ lg) (hk : a.sketch.length ≤ 2 ^ lg)
include hn hk

theorem cost_locateAll (extra : Nat) (xs : List (Bits n))
    (h : ∀ x ∈ xs, block f a.sketch x ∉ a.big → a.cap * (2 * lg + 8) ≤ extra) :
    cost f (locateAll a xs) ≤ xs.length * (4 * (lg + 7) + extra) := by
  induction xs with
  | nil => simp [locateAll]
  | cons x xs ih =>
    have ⟨here, h⟩ := List.forall_mem_cons.1 h
    have := ih h; have := cost_findBlock f hk x
    have : cost f (maxIndex a x) ≤ 3 * lg + 11 + extra := Nat.le_trans (cost_maxIndex f hn hk x) (by split; omega; have := here ‹_›; omega)
    rw [locateAll, List.length_cons, Nat.succ_mul xs.length]
    split
    · omega
    rw [cost_bind]; cases run f (maxIndex a x) <;> simp only [cost_bind, cost_pure, cost_query] <;> omega

/-- The queries for one sample: to locate it, and for its duels. -/
theorem cost_sample (xs : List (Bits n)) :
    cost f (locateAll a xs) + xs.length * (2 * a.cap) ≤ xs.length * ((3 * a.cap + 4) * (lg + 7)) := by
  refine Nat.le_trans (Nat.add_le_add_right (cost_locateAll f hn hk _ xs fun _ _ _ => Nat.le_refl _) _) ?_
  rw [← Nat.mul_add]; exact Nat.mul_le_mul_left _ (by clear hn hk; grind)

omit hn hk [NeZero n] in
theorem cost_rejectIf (c : Prop) [Decidable c] : cost f (rejectIf c) = 0 := (rfl)

omit hn hk in
theorem cost_locateClear (xs : List (Bits n)) : cost f (locateClear a xs) = cost f (locateAll a xs) := by simp [locateClear]

theorem cost_findNil (ps : List (Bits n)) : cost f (findNil a ps) ≤ ps.length * ((3 * a.cap + 4) * (lg + 7)) := by
  have := cost_sample f hn hk ps
  rw [findNil, cost_bind]; cases run f (locateAll a ps) <;> simp only [cost_pure] <;> omega

theorem cost_findType1 (ps qs : List (Bits n)) :
    cost f (findType1 a ps qs) ≤ (ps.length + qs.length) * ((3 * a.cap + 4) * (lg + 7)) := by
  have := cost_sample f hn hk ps; have := cost_sample f hn hk qs
  rw [findType1, cost_bind, Nat.add_mul ps.length]
  cases run f (locateAll a ps) <;> simp only [cost_pure, cost_bind]
  · omega
  cases run f (locateAll a qs) <;> simp only [cost_pure, cost_rejectIf] <;> omega

theorem cost_findType2 {above} (sub : above ⊆ a.big) (needed) (ps qs : List (Bits n)) :
    cost f (findType2 a above needed ps qs) ≤ (ps.length + qs.length) * (5 * (lg + 7)) := by
  have each {blocks} (sub : blocks ⊆ a.big) xs :
      cost f (inBlocks a blocks xs) + cost f (locateAll a (run f (inBlocks a blocks xs))) ≤ xs.length * (5 * (lg + 7)) := by
    rw [show 5 * (lg + 7) = (lg + 7) + (4 * (lg + 7) + 0) by omega, Nat.mul_add]
    refine Nat.add_le_add (cost_filterM _ fun x => by have := cost_findBlock f hk x; simp; omega) ?_
    refine Nat.le_trans (cost_locateAll f hn hk 0 _ fun x hx c => absurd (sub ((mem_inBlocks f a).1 hx).2) c) ?_
    exact Nat.mul_le_mul_right _ (by rw [inBlocks, run_filterM]; exact List.length_filter_le ..)
  have := each (fun _ => id) ps; have := each sub qs
  rw [findType2, cost_bind, cost_bind, Nat.add_mul ps.length]
  cases run f (locateAll a (run f (inBlocks a a.big ps))) <;> simp only [cost_pure, cost_bind]
  · omega
  cases run f (locateAll a (run f (inBlocks a above qs))) <;> simp only [cost_pure, cost_rejectIf] <;> omega

theorem always_type2 : (testType2 z a).Always f (fun _ => True) (6 * (z.type2P + z.type2Q) * (lg + 7)) := by
  refine always_draws fun ps lp => (always_then (c := ps.length * (lg + 4)) (d := (z.type2P + z.type2Q) * (5 * (lg + 7))) ?_ ?_).le
    (by rw [lp]; clear hn hk lp; grind)
  · simpa [blocksAbove] using cost_mapM (l := ps) (cost_findBlock f hk)
  split
  · trivial
  exact always_draws fun qs lq => always_lift
    (lp ▸ lq ▸ cost_findType2 f hn hk (fun _ c => ((mem_blocksAbove f a).1 c).1) _ ps qs) trivial

variable (roomy : Roomy f a)
include roomy

theorem cost_findType3 (ps qs : List (Bits n)) :
    cost f (findType3 a ps qs) ≤ (ps.length + qs.length) * ((3 * a.cap + 4) * (lg + 7)) := by
  have := cost_sample f hn hk ps; have := cost_sample f hn hk qs
  have inP := locateClear_spec f a ps; have inQ := locateClear_spec f a qs
  rw [findType3, cost_bind, Nat.add_mul ps.length]
  revert inP; cases run f (locateClear a ps) <;> intro inP <;> simp only [cost_pure, cost_bind, cost_locateClear]
  · omega
  revert inQ; cases run f (locateClear a qs) <;> intro inQ <;> simp only [cost_pure, cost_bind, cost_rejectIf]
  · omega
  have := cost_duels f roomy inP inQ; omega

theorem cost_findType45 (ps : List (Bits n)) : cost f (findType4 a ps) ≤ ps.length * ((3 * a.cap + 4) * (lg + 7)) ∧
    cost f (findType5 a ps) ≤ ps.length * ((3 * a.cap + 4) * (lg + 7)) := by
  have := cost_sample f hn hk ps
  have inP := locateClear_spec f a ps
  rw [findType4, findType5, cost_bind, cost_bind]
  revert inP; cases run f (locateClear a ps) <;> intro inP <;> simp only [cost_pure, cost_bind, cost_locateClear, cost_rejectIf]
  · omega
  have := cost_duels f roomy inP inP; omega

theorem always_stages : (runStages z a).Always f (fun _ => True)
    ((6 * (z.type2P + z.type2Q) + (z.nil + 2 * z.type1 + 2 * z.type3 + z.type4 + z.type5) * (3 * a.cap + 4)) * (lg + 7)) := by
  have next {s test later c d} (h : Prog.Always f (fun _ => True) test c) (h' : (firstRejection later).Always f (fun _ => True) d) :
      (firstRejection (n := n) ((s, test) :: later)).Always f (fun _ => True) (c + d) :=
    h.bind fun o _ => by cases o; exact h'; trivial; trivial
  refine (next (always_one f (cost_findNil f hn hk)) <| next (always_two f (cost_findType1 f hn hk)) <| next (always_type2 f z hn hk) <|
    next (always_two f (cost_findType3 f hn hk roomy)) <| next (always_one f fun ps => (cost_findType45 f hn hk roomy ps).1) <|
    next (later := []) (d := 0) (always_one f fun ps => (cost_findType45 f hn hk roomy ps).2) trivial).le ?_
  clear next hn hk roomy; grind

end Monotone
