import Proof.General.Amplify
import Proof.General.Shifts
import Proof.General.Sorting

/-! # The errors of TestDL, of CheckDL and of Algorithm 18 -/

namespace General
open Prog Proc Rules
open Monotone (Bits IsMonotoneList union)
variable {R : Type} [OrderedField R] {n k : Nat} [NeZero n] {f : Bits n → Bool} {D : Dist R (Bits n)} {ε ε' δ : R} {z : Sizes}

/-- The function h of Algorithm 19. -/
def cut (f : Bits n → Bool) (r s x : Bits n) : Bool := run f (truncated (f r) r s x)

/-- The strings x from D on which g and h differ at x ⊕ z. -/
def differs (f : Bits n → Bool) (r s x : Bits n) : Bool := f x != cut f r s (x ^^^ s)

theorem says_testDL (r s : Bits n) (v) : says f D (testDL z r s) v = D.meanOf z.distanceDraws fun xs =>
    if z.disagreements ≤ xs.countP (differs f r s) then ind (false = v) else says (cut f r s) (D.image (· ^^^ s)) (monotoneDLStar z.half) v := by
  simp only [says, testDL, mean_bind, mean_lift, mean_onStrings, Monotone.mean_atLeast, run_bind, run_query, run_pure, decide_eq_true_eq]
  refine D.meanOf_congr fun xs => (apply_ite (Prog.mean f (both D) _) ..).trans ?_
  rw [mean_under]; rfl

variable (ok : z.Suffice n k ε ε' δ)
include ok

theorem testDL_far (far : IsFar f D ε) (r s : Bits n) : says f D (testDL z r s) true ≤ δ := by
  rw [says_testDL, ind_neg (by decide)]
  by_cases close : ε - ε' ≤ D.mass (differs f r s ·)
  · have many := le_trans ok.many (Lean.Grind.CommSemiring.mul_comm (ε - ε') _ ▸ scale close (cast_nonneg z.distanceDraws))
    refine le_trans (D.meanOf_le fun xs => ?_) (le_error ok.error (count_short D _ many))
    split
    · rw [ind_neg (by omega)]; exact le_refl _
    · rw [ind_pos (by omega)]; exact chance_le_one ..
  refine D.meanOf_bound fun xs => ?_
  split
  · exact error_nonneg ok.error
  refine star_rejects ok.half ok.error fun g list => ?_
  have triangle := le_trans (far _ (isList_of_monotone list s)) (le_trans (D.mass_le fun x ne => by
    simp only [differs, bne_iff_ne]; exact Classical.or_iff_not_imp_left.2 fun e => Classical.not_not.1 e ▸ ne)
    (D.mass_or_le (differs f r s ·) fun x => cut f r s (x ^^^ s) ≠ g (x ^^^ s)))
  rw [Dist.mass_image]; clear ok far; grind

theorem testDL_list {L : Rules n} {r s : Bits n} (good : L.IsGood D ε r) (later : L.min r < L.min s) :
    says L.value D (testDL z r s) false ≤ δ + δ := by
  have h : cut L.value r s = fun x => L.ν (min (L.pos x) (L.min r)) := funext (run_truncated later)
  have light : D.mass (differs L.value r s ·) ≤ ε / 10 := le_trans (D.mass_le fun x ne => Nat.lt_of_not_le fun le => by
    simp [differs, h, ← truncated_agrees later le] at ne) good
  have rare := le_error ok.error (count_long (m := z.distanceDraws) D (differs L.value r s) (by
    have := scale light (cast_nonneg z.distanceDraws); have := ok.few; clear ok h; grind) ok.disagreements)
  have star := star_accepts (D := D.image (· ^^^ s)) ok.half ok.error (h ▸ L.monotone fun p => L.ν (min p (L.min r)))
  have δ0 := error_nonneg ok.error
  rw [says_testDL]; clear ok h light
  refine le_trans (D.meanOf_split (c := δ) (z.disagreements ≤ ·.countP (differs L.value r s)) fun xs _ => ?_) (by clear star; grind)
  clear rare; split
  · rw [ind_pos rfl, ind_pos ‹_›]; clear star; grind
  · rw [ind_neg ‹_›]; grind

theorem tryShifts_far (far : IsFar f D ε) (r S) : says f D (tryShifts z r S) true ≤ δ + δ := by
  have δ0 := error_nonneg ok.error
  have no {x : R} (x0 : 0 ≤ x) : says f D (pure .checkDL) true ≤ x := by rwa [says, mean_pure, ind_neg (by decide)]
  simp only [says, tryShifts, mean_bind, mean_lift]
  split
  case h_2 => exact no (by clear no ok; grind)
  rw [mean_bind]
  refine mean_split _ _ (testDL_far ok far ..) (fun _ => chance_le_one ..) δ0 fun s hs => ?_
  simp only [hs, Bool.false_eq_true, if_false, mean_bind, mean_lift]
  split
  case h_2 => exact no δ0
  rw [mean_bind, ← Lean.Grind.Semiring.add_zero δ]
  refine mean_split _ _ (testDL_far ok far ..) (fun _ => chance_le_one ..) (le_refl _) fun s hs => ?_
  rw [if_neg hs]; exact no (le_refl _)

theorem checkDL_far (far : IsFar f D ε) (r) : says f D (checkDL z r) true ≤ δ + (δ + δ) := by
  rw [says, checkDL, mean_bind]
  refine mean_split _ (·.1.accepts = true) ?_ (fun _ => chance_le_one ..) (by have := error_nonneg ok.error; clear ok; grind)
    fun ⟨s, S⟩ hs => ?_
  · rw [mean_under, mean_record (fun s : Stage => ind (s.accepts = true))]
    refine star_rejects ok.whole ok.error fun g list => ?_
    simpa only [Dist.mass_image, shifted, run_query, xor_cancel] using far _ (isList_of_monotone list r)
  · dsimp only; rw [if_neg hs]; exact tryShifts_far ok far r S

theorem tryShifts_list {L : Rules n} {r : Bits n} (good : L.IsGood D ε r) {S : List (Bits n)}
    (rich : ∀ v, ∃ x ∈ S, L.Late r x ∧ L.shift r x = v) : says L.value D (tryShifts z r S) false ≤ δ + δ := by
  obtain ⟨l, eq, all, sorted⟩ := sortQueries_spec (L := L) (r := r) S
  obtain ⟨last, A, run, late⟩ := intervals_spec sorted fun v => (rich v).imp fun x c => ⟨all x c.1 c.2.1, c.2⟩
  have attempt {x} (late : L.Late r x) {s : Stage} (yes : s.accepts = true) (rest : Runs n Stage) :
      (testDL z r (x ^^^ r)).mean L.value (both D) (fun t => says L.value D (if t.accepts then pure s else rest) false) ≤ δ + δ := by
    rw [← Lean.Grind.Semiring.add_zero (δ + δ)]
    refine mean_split _ _ (testDL_list ok good late.later) (fun _ => chance_le_one ..) (le_refl _) fun t ht => ?_
    rw [if_pos (by simpa using ht), says, mean_pure, ind_neg (by simp [yes])]; exact le_refl _
  have shift : (fun q => Proc.run L.value (shifted r q)) = L.shift r := rfl
  simp only [says, tryShifts, mean_bind, mean_lift, run_via, shift, run_query, eq, lastInterval_eq, List.getLast?_reverse]
  rw [show (firstRun (L.shift r) l.reverse !L.value r).head? = some last by rw [run]; rfl]
  simp only [mean_bind]
  obtain late | ⟨⟨x, mem, late⟩, B⟩ := late
  · exact attempt late rfl _
  obtain ⟨⟨y, isNil⟩, found, late⟩ := secondShift_spec B (firstRun (L.shift r) l.reverse !L.value r).reverse
    (fun x hx => by simp [mem_firstRun (List.mem_reverse.1 hx)]) none (by simp) (.inr ⟨x, by simp [run, mem], late⟩)
  refine mean_at_most _ _ fun t => ?_
  split
  · rw [mean_pure, ind_neg (by decide)]; have := error_nonneg ok.error; clear attempt ok all rich eq found shift run; grind
  simp only [mean_bind, mean_lift, run_via, shift, found]
  exact attempt late (by cases isNil <;> rfl) _

theorem checkDL_list {L : Rules n} {r : Bits n} (good : L.IsGood D ε r) : says L.value D (checkDL z r) false ≤ δ + δ + (δ + δ) := by
  let Poor v (a : Stage × List (Bits n)) := a.1.accepts = false ∧ ¬∃ x ∈ a.2, L.Late r x ∧ L.shift r x = v
  have rare v : ((monotoneDLStar z.whole).record []).mean (L.shift r) (both (D.image (· ^^^ r))) (fun a => ind (Poor v a)) ≤ δ := by
    obtain ⟨g, list, near⟩ := L.exists_monotone r v
    refine le_trans (mean_mono _ _ fun a => ind_le fun poor => ?_)
      (le_trans (mean_agree g (·.accepts = false) _ []) (star_accepts ok.whole ok.error list))
    exact ⟨poor.1, fun x hx => Classical.byContradiction fun ne => poor.2 ⟨x, hx, near x ne⟩⟩
  have δ0 : 0 ≤ δ + δ := by have := error_nonneg ok.error; clear rare ok; grind
  rw [says, checkDL, mean_bind]
  refine mean_split _ (fun a => Poor false a ∨ Poor true a) ?_ (fun _ => chance_le_one ..) δ0 fun ⟨s, S⟩ no => ?_
  · rw [mean_under]
    refine le_trans (mean_mono _ _ (h := fun a => ind (Poor false a) + ind (Poor true a)) fun a => ?_) ?_
    · generalize Poor false a = p, Poor true a = q; clear rare ok Poor; grind
    · rw [mean_plus]; exact Lean.Grind.OrderedAdd.add_le_add (rare false) (rare true)
  dsimp only; split
  · rwa [mean_pure, ind_neg (by decide)]
  next rejects =>
  refine tryShifts_list ok good fun v => Classical.byContradiction fun poor => no ?_
  cases v
  · exact .inl ⟨by simpa using rejects, poor⟩
  · exact .inr ⟨by simpa using rejects, poor⟩

omit ok [NeZero n] in
/-- The good strings have mass ε/10 or more. -/
theorem good_mass (L : Rules n) (ε0 : 0 < ε) (ε1 : ε ≤ 1) : ε / 10 ≤ D.mass (L.IsGood D ε) := by
  obtain ⟨j, light, heavy⟩ := exists_first (P := fun j => D.mass (j ≤ L.min ·) ≤ ε / 10)
    (by simp only [Dist.mass, Nat.zero_le, ind_pos, Dist.mean_const]; grind) (n + 1)
    (by rw [D.mass_empty fun x => by have := L.min_le x; omega]; grind)
  exact le_trans (Std.le_of_not_ge heavy) (D.mass_le fun r hr => le_trans (D.mass_le fun x hx => by omega) light)

variable (often : z.Repeat ε δ)
include often

omit ok in
theorem says_round {r v} {p : R} (h : says f D (checkDL z r) v ≤ p) :
    says f D (vote (checkDL z r) (z.checksNeeded - 1) (z.checks - z.checksNeeded)) v ≤ z.checks * p := by
  have := vote_union h (z.checksNeeded - 1) (z.checks - z.checksNeeded)
  rwa [show z.checksNeeded - 1 + (z.checks - z.checksNeeded) + 1 = z.checks by have := often.needed; omega] at this

theorem far_rejected (far : IsFar f D ε) : says f D (decisionList z) true ≤ 1 / 10 := by
  have each := mul_nonneg (cast_nonneg z.checks) (error_nonneg ok.error)
  suffices ∀ m : Nat, says f D (rounds z m) true ≤ m * (3 * (z.checks * δ)) from
    le_trans (this _) (by have := often.checks; clear ok often; grind)
  intro m
  induction m with
  | zero => rw [says, rounds, mean_pure, ind_neg (by decide)]; clear ok often; grind
  | succ m ih =>
    simp only [says, rounds, mean_bind, mean_sample]
    refine le_trans (Dist.mean_le _ (g := fun _ => _) fun s => mean_split _ _ (says_round often (checkDL_far ok far s.1))
      (fun _ => chance_le_one ..) (le_trans (chance_nonneg ..) ih) fun t ht => by rw [if_neg ht]; exact ih) ?_
    rw [Dist.mean_const]; clear ok often ih; grind

theorem lists_accepted (ε1 : ε ≤ 1) (list : IsList f) : says f D (decisionList z) false ≤ 1 / 10 := by
  obtain ⟨L, rfl⟩ := list.rules
  have each := mul_nonneg (cast_nonneg z.checks) (error_nonneg ok.error)
  have common := good_mass (D := D) L ok.whole.1 ε1
  have q0 := D.mass_nonneg (L.IsGood D ε); have q1 := D.mass_le_one (L.IsGood D ε)
  suffices ∀ m : Nat, says L.value D (rounds z m) false ≤ (1 - D.mass (L.IsGood D ε)) ^ m + 4 * (z.checks * δ) by
    refine le_trans (this z.rounds) ?_
    have many := often.rounds; have sum := often.checks
    have one : 1 ≤ z.rounds := Nat.pos_of_ne_zero fun e => by rw [e] at many; clear ok often this sum; grind
    have := scale (cast_le (R := R) one) each
    have miss := decay 5 z.rounds q0 q1 (by have := scale common (cast_nonneg z.rounds); clear ok often; grind)
    generalize (1 - D.mass (L.IsGood D ε)) ^ z.rounds = p at miss
    clear ok often; grind
  intro m
  induction m with
  | zero => exact le_trans (chance_le_one ..) (by rw [pow_zero]; clear ok often; grind)
  | succ m ih =>
    have p0 := pow_nonneg (x := 1 - D.mass (L.IsGood D ε)) (by clear ok often ih; grind) m
    rw [pow_succ]
    generalize (1 - D.mass (L.IsGood D ε)) ^ m = p at *
    have yes {t : Stage} (h : t.accepts = true) : says L.value D (if t.accepts then pure t else rounds z m) false = 0 := by
      rw [if_pos h, says, mean_pure, ind_neg (by simp [h])]
    simp only [says, rounds, mean_bind, mean_sample]
    refine le_trans (Dist.mean_le _ (g := fun s => (p + 4 * (z.checks * δ)) + -p * ind (L.IsGood D ε s.1)) fun s => ?_) ?_
    · by_cases good : L.IsGood D ε s.1
      · refine le_trans (mean_split _ _ (says_round often (checkDL_list ok good)) (fun _ => chance_le_one ..) (le_refl 0)
          fun t ht => Std.le_of_eq (yes (by simpa using ht))) ?_
        rw [ind_pos good]; clear ok often ih yes; grind
      · refine mean_at_most _ _ fun t => le_trans (b := p + 4 * (z.checks * δ)) ?_ (by rw [ind_neg good]; clear ok often ih yes; grind)
        by_cases h : t.accepts = true
        · exact le_trans (Std.le_of_eq (yes h)) (le_trans (chance_nonneg ..) ih)
        · rw [if_neg h]; exact ih
    · rw [Dist.mean_affine, mean_string D fun x => ind (L.IsGood D ε x), Dist.mass]; clear ok often ih yes; grind

end General
