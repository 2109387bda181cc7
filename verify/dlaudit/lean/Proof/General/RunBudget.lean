import Proof.General.Stages
import Proof.General.Within
import Proof.Monotone.Samples

/-! # The queries and draws of one run of MonotoneDL -/

namespace General
open Proc Prog
open Monotone hiding Sizes Stage IsFar chance chance_eq monotoneDL sortStrings testType1
variable {R : Type} [OrderedField R] {n lg : Nat} [NeZero n] (f : Bits n → Bool) {a : Atlas n} {ps qs : List (Bits n)} {P Q : List (Located n)}

section
variable (roomy : Roomy f a) (inQ : Lists f a (view f a).Clear qs (some Q))
include roomy inQ

theorem length_members {A : Nat → Bool} (one : ∀ b c, A b → A c → b = c) : (members Q A).length ≤ a.cap := by
  by_cases e : members Q A = []
  · simp [e]
  obtain ⟨_, mem⟩ := List.exists_mem_of_ne_nil _ e
  obtain ⟨Y, hY, yes, -⟩ := mem_members.1 mem
  obtain ⟨_, u, rfl, -, -, clear⟩ := (inQ.1 Y).1 hY
  refine roomy.length_le clear.1 (nodup_eraseDups _) fun v hv => ?_
  obtain ⟨X, hX, also, rfl⟩ := mem_members.1 hv
  obtain ⟨_, w, rfl, -⟩ := (inQ.1 X).1 hX
  exact one _ _ also yes

theorem length_above (b : Nat) : (members Q (· + 1 = b)).length ≤ a.cap := length_members f roomy inQ (by simp; omega)
theorem length_below (b : Nat) : (members Q (· = b)).length ≤ a.cap := length_members f roomy inQ (by simp)

theorem cost_hasType3 : cost f (hasType3 P Q) ≤ P.length * (4 * a.cap) := cost_anyM _ fun x => by
  refine Nat.le_trans (cost_anyM (c := 1) _ (by simp)) ?_
  have := length_above f roomy inQ x.block; have := length_below f roomy inQ (x.block + 1)
  rw [Nat.mul_one]
  refine Nat.le_trans (List.Nodup.length_le_of_subset (nodup_support.filter _) fun v hv => of_decide_eq_true (List.mem_filter.1 hv).2) ?_
  rw [List.length_append]; omega

theorem cost_hasType4 : cost f (hasType4 Q) ≤ Q.length * (4 * a.cap) := by
  rw [← List.length_mergeSort Q]
  refine cost_anyM _ fun y => ?_
  have := length_above f roomy inQ y.block; have := length_below f roomy inQ (y.block + 1)
  have := cost_anyM (f := f) (g := (beats · y.index)) (c := 2) (members Q (· = y.block + 1)) (by simp [beats])
  have := cost_anyM (f := f) (g := beats y.index) (c := 2) (members Q (· + 1 = y.block)) (by simp [beats])
  simp only [cost_bind, cost_ite, cost_pure]; split <;> omega

theorem cost_hasType5 : cost f (hasType5 Q) ≤ Q.length * (4 * a.cap) := by
  have table b (rows : List (Located n)) : cost f (duels rows (Q.filter (·.block + 1 = b))) ≤ rows.length * (4 * a.cap) := by
    simp only [duels, cost_bind, cost_pure]
    refine Nat.le_trans (cost_filterM (c := 1) _ (by simp)) ?_
    induction rows with
    | nil => simp
    | cons x rows ih =>
      have := length_above f roomy inQ b
      have := (nodup_eraseDups (((Q.filter (·.block + 1 = b)).filter (adjacent x)).map (·.index))).length_le_of_subset
        (l₂ := members Q (· + 1 = b)) fun v hv => List.mem_eraseDups.2 (List.map_subset _ List.filter_sublist.subset (List.mem_eraseDups.1 hv))
      simp only [List.flatMap_cons, List.length_append, List.length_map, List.length_cons, Nat.succ_mul rows.length]; omega
  have nodup := nodup_eraseDups ((byBlock Q).map (·.block))
  rw [hasType5]
  generalize ((byBlock Q).map (·.block)).eraseDups = blocks at nodup
  refine Nat.le_trans ?_ (Nat.mul_le_mul_right _ (List.countP_le_length (p := (·.block ∈ blocks))))
  induction blocks with
  | nil => simp [List.anyM]
  | cons b blocks ih =>
    have ⟨new, nodup⟩ := List.nodup_cons.1 nodup
    have split (l : List (Located n)) : l.countP (·.block ∈ b :: blocks) = (l.filter (·.block = b)).length + l.countP (·.block ∈ blocks) := by
      clear ih table; induction l with
      | nil => rfl
      | cons x l ih => rw [List.countP_cons, ih]; by_cases e : x.block = b <;> simp [e, new, List.countP_cons] <;> omega
    rw [split, Nat.add_mul]
    exact Nat.le_trans (cost_anyM_cons ..) (Nat.add_le_add (by simpa only [cost_bind, cost_pure, Nat.add_zero] using table b _) (ih nodup))

end

variable (D : Dist R (Bits n)) (z : Monotone.Sizes) (hn : n ≤ 2 ^ lg)

omit [NeZero n] in
theorem within_violationIf {found : Asks n Bool} {c} (h : cost f found ≤ c) : Within f D (fun _ => True) (violationIf found) c 0 :=
  within_then (d := 0) h (within_pure trivial (le_refl _))

omit [NeZero n] in
theorem within_withLocated {locate m next c d} (cost : ∀ ps, cost f (locate ps) ≤ ps.length * c)
    (h : ∀ ps P, ps.length = m → run f (locate ps) = some P → Within f D (fun _ => True) (next P) d 0) :
    Within f D (fun _ => True) (withLocated locate m next) (m * c + d + m) 0 :=
  within_draws fun ps len => within_then (len ▸ cost ps) <| by
    cases e : run f (locate ps)
    · exact within_pure trivial (le_refl _)
    · exact h ps _ len e

/-- L holds every large block, except with any chance that `bigCount` allows. -/
theorem rarely_cramped (sk : List (Bits n)) {η : R} (η0 : 0 ≤ η) (c0 : 0 < z.bigCount) (count : η * 2 ^ z.bigCount ≥ n)
    (cap : z.probes * z.cap ≥ 4 * n * z.bigCount) :
    (uniform R n).meanOf z.probes (fun probes => ind (¬Roomy f ⟨sk, often f z sk probes, z.cap⟩)) ≤ η := by
  have n0 : (0 : R) < n := n_pos
  obtain ⟨q, q0, rfl⟩ := exists_quotient η0 n0
  refine roomy_error f z sk c0 q0 fun A large => short_count _ A (unscale n0 ?_) (unscale n0 ?_)
  · have := cast_le (R := R) cap; have := scale large (cast_nonneg z.probes)
    clear count cap; grind
  · rwa [Lean.Grind.Semiring.mul_one, ← Lean.Grind.Semiring.mul_assoc]

include hn

theorem within_stages (hk : a.sketch.length ≤ 2 ^ lg) (roomy : Roomy f a) : Within f D (fun _ => True) (stages z a)
    (2 * ((6 * (z.type2P + z.type2Q) + (z.nil + 2 * z.type1 + 2 * z.type3 + z.type4 + z.type5) * (3 * a.cap + 4)) * (lg + 7))) 0 := by
  have next {s test later c d} (h : Within f D (fun _ => True) test c 0) (h' : Within f D (fun _ => True) (firstRejection later) d 0) :
      Within f D (fun _ => True) (firstRejection (n := n) ((s, test) :: later)) (c + d) 0 :=
    (h.bind (le_refl 0) fun o _ => by cases o; exact h'; all_goals exact within_pure trivial (le_refl _)).le (Nat.le_refl _)
      (Std.le_of_eq (Lean.Grind.Semiring.add_zero _))
  have all ps := cost_locateAll f hn hk _ ps fun _ _ _ => Nat.le_refl _
  have clear ps := Nat.le_trans (Nat.le_of_eq (cost_locateClear f ps)) (all ps)
  have lists {ps P} (e : run f (locateClear a ps) = some P) := e ▸ locateClear_spec f a ps
  have short {ps P m} (len : ps.length = m) (e : run f (locateClear a ps) = some P) :=
    Nat.mul_le_mul_right (4 * a.cap) (Nat.le_trans (lists e).2.1 (Nat.le_of_eq len))
  have nil : Within f D (fun _ => True) (testNil z a) _ 0 :=
    within_draws fun ps len => (always_lift (A := fun _ => True) (len ▸ cost_findNil f hn hk ps) trivial).within (samples_proc _)
  have type2 := (always_type2 f z hn hk).within (E := D) (d := z.type2P + (z.type2Q + 0))
    (samples_after fun _ => samples_then fun _ => by split; trivial; exact samples_after fun _ => samples_proc _)
  refine (next nil <|
    next (within_withLocated f D all fun _ _ _ _ => within_withLocated f D all fun _ _ _ _ => within_violationIf f D (Nat.le_refl 0)) <|
    next type2 <|
    next (within_withLocated f D clear fun _ _ len e => within_withLocated f D clear fun _ _ _ e' =>
      within_violationIf f D (Nat.le_trans (cost_hasType3 f roomy (lists e')) (short len e))) <|
    next (within_withLocated f D clear fun _ _ len e => within_violationIf f D (Nat.le_trans (cost_hasType4 f roomy (lists e)) (short len e))) <|
    next (later := []) (d := 0) (within_withLocated f D clear fun _ _ len e =>
      within_violationIf f D (Nat.le_trans (cost_hasType5 f roomy (lists e)) (short len e))) (within_pure trivial (le_refl _))).le ?_ (le_refl _)
  clear next all clear lists short nil type2 hn hk roomy; grind

theorem within_monotoneDL (hT : z.sketch ≤ 2 ^ lg) {η : R} (η0 : 0 ≤ η)
    (rare : ∀ sk, (uniform R n).meanOf z.probes (fun probes => ind (¬Roomy f ⟨sk, often f z sk probes, z.cap⟩)) ≤ η) :
    Within f (both D) (fun _ => True) (monotoneDL z) (2 * z.budget lg) η := by
  let tests := (6 * (z.type2P + z.type2Q) + (z.nil + 2 * z.type1 + 2 * z.type3 + z.type4 + z.type5) * (3 * z.cap + 4)) * (lg + 7)
  let later := (z.probes + z.growthRounds * z.neighbourDraws) * (lg + 4) + z.growthRounds * z.neighbourDraws + (2 * tests + 0)
  refine Within.le (c := z.sketch * (lg + 7) + ((0 + 1) * later + z.probes) + z.sketch) (within_draws fun T len => ?_)
    (by rw [Monotone.Sizes.budget, Nat.add_assoc _ (6 * _), Nat.add_mul _ (6 * _ + _)]; show _ ≤ 2 * (_ + tests); unfold later
        generalize tests = t; clear rare hn hT later tests; grind) (le_refl _)
  have ⟨cost, size⟩ := sketchSamples_size (lg := lg) f (T.map (·.1)) (by simpa [len])
  refine within_then (by simpa only [List.length_map, len] using cost) ?_
  split
  · exact within_pure trivial η0
  next sk e =>
  have hk := (size sk e).2
  rw [Within, slip_draws]
  refine le_trans (Dist.meanOf_le_on _ fun s len => ?_) (le_trans (Std.le_of_eq (meanOf_probes D ..)) (rare sk))
  by_cases roomy : Roomy f ⟨sk, often f z sk (s.map (·.2)), z.cap⟩
  case neg => rw [ind_pos roomy]; exact slip_le_one ..
  rw [ind_neg (not_not_intro roomy)]
  refine Within.via (m := 0) (E := D) ?_ (mean_string D) fun _ => Nat.le_refl _
  have big := (always_findBigBlocks f z hk (s.map (·.2))).within (E := D) (samples_then fun _ => samples_grow ..)
  rw [List.length_map, len] at big
  have zero := Std.le_of_eq (Lean.Grind.Semiring.add_zero (0 : R))
  exact (big.bind (le_refl 0) fun L grown => ((within_stages f D z (a := ⟨sk, L, z.cap⟩) hn hk (roomy_mono f roomy grown.1)).bind (le_refl 0)
    fun _ _ => within_pure trivial (le_refl _)).le (Nat.le_refl _) zero).le (Nat.le_refl _) zero

end General
