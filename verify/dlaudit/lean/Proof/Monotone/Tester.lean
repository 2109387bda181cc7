import Proof.Monotone.Far
import Proof.Monotone.OnLists
import Proof.Monotone.Queries

/-! # Theorem 4.1, for all sizes that suffice -/

namespace Monotone
open Proc Prog Classical
variable {R : Type} [OrderedField R] {n lg depth : Nat} [NeZero n] (f : Bits n → Bool) (D : Dist R (Bits n)) {z : Sizes} {ε r : R}

/-- The mean of `g` on what Preprocess returns, given T*. -/
def afterSamples (z : Sizes) (g : Except Stage (Atlas n) → R) (T : List (Bits n)) : R :=
  match run f (sketchSamples T) with
  | .error stage => g (.error stage)
  | .ok sk => (uniform R n).meanOf z.probes fun probes => (findBigBlocks z probes sk).mean f D fun big => g (.ok ⟨sk, big, z.cap⟩)

theorem mean_preprocess (g : Except Stage (Atlas n) → R) :
    (uniform R n).meanOf z.probes (fun probes => (preprocess z probes).mean f D g) = D.meanOf z.sketch (afterSamples f D z g) := by
  simp only [preprocess, mean_bind, mean_samples, mean_lift]
  rw [Dist.meanOf_swap]
  refine D.meanOf_congr fun T => ?_
  unfold afterSamples; cases run f (sketchSamples T) <;> simp

/-- What follows Preprocess. -/
def finish (z : Sizes) : Except Stage (Atlas n) → Draws n Stage
  | .error stage => return stage
  | .ok atlas => runStages z atlas

theorem monotoneDL_eq (probes : List (Fin n)) : monotoneDL z probes = preprocess z probes >>= finish z := by
  unfold monotoneDL; congr 1

theorem chance_eq (A : Stage → Prop) : chance z f D (monotoneDL z) A =
    D.meanOf z.sketch (afterSamples f D z fun e => (finish z e).mean f D fun s => ind (A s)) := by
  simp only [chance, meanOverProbes_eq, monotoneDL_eq, mean_bind, mean_preprocess]

theorem afterSamples_le_one {g : Except Stage (Atlas n) → R} (le : ∀ e, g e ≤ 1) (T) : afterSamples f D z g T ≤ 1 := by
  unfold afterSamples; split
  · exact le _
  · exact Dist.meanOf_bound _ fun _ => mean_at_most D _ fun _ => le _

variable (ok : z.Suffice n lg ε r)
include ok

/-- Except with chance 1/100, L is short and no block outside it is large. -/
theorem given_roomy {sk : List (Bits n)} {g : List Nat → R} {c : R} (c0 : 0 ≤ c) (le : ∀ big, g big ≤ 1)
    (good : ∀ big, Roomy f ⟨sk, big, z.cap⟩ → big.length * z.bigCount ≤ (2 * z.growthRounds + 1) * z.probes → g big ≤ c) :
    (uniform R n).meanOf z.probes (fun probes => (findBigBlocks z probes sk).mean f D g) ≤ 1 / 100 + c := by
  have rare := often_roomy (R := R) f z sk ok.bigCount ok.cap
  refine le_trans (Dist.meanOf_split _ (c := c) (fun probes => ¬Roomy f ⟨sk, often f z sk probes, z.cap⟩) fun probes len => ?_)
    (by clear good le; grind)
  refine le_trans ((always_findBigBlocks f z (Nat.le_of_lt Nat.lt_two_pow_self) probes).mean_le D (h := fun _ => _) ?_)
    (by rw [mean_constant]; exact le_refl _)
  intro big grown
  by_cases roomy : Roomy f ⟨sk, often f z sk probes, z.cap⟩
  · have := good big (roomy_mono f roomy grown.1) (len ▸ grown.2.1)
    rw [ind_neg (not_not_intro roomy)]; clear good le rare; grind
  · have := le big; rw [ind_pos roomy]; clear good le rare; grind

theorem lists_accepted (list : IsMonotoneList f) : chance z f D (monotoneDL z) (·.accepts = false) ≤ 1 / 10 := by
  obtain ⟨rank, h⟩ := list.ranks
  have m0 : 0 < z.sketch := Nat.pos_of_ne_zero fun e => by have := ok.sketch; rw [e] at this; grind
  have c0 : 0 < z.bigCount := Nat.pos_of_ne_zero fun e => by
    have count := ok.bigCount; have := Nat.pos_of_neZero n; rw [e] at count; omega
  obtain ⟨θ, θ0, hθ⟩ := exists_quotient (cast_nonneg (R := R) (2 * lg + 10)) (cast_pos' m0)
  have rare := gap_rare (f := f) (r := rank) D ok.log hθ
  rw [chance_eq]
  refine le_trans (D.meanOf_split (c := 1 / 100 + 1 / 20) (Gap D f rank θ) fun T len => ?_) (by clear hθ; grind)
  clear rare
  by_cases gap : Gap D f rank θ T
  · rw [ind_pos gap]; exact le_trans (afterSamples_le_one f D (fun _ => chance_le_one ..) T) (by clear hθ; grind)
  rw [ind_neg gap, Lean.Grind.AddCommMonoid.zero_add, afterSamples]
  rcases sketchSamples_spec h T with e | ⟨sk, e, rising, parts⟩ <;> rw [e] <;> dsimp only
  · rw [finish, mean_pure, ind_neg (by decide)]; clear hθ; grind
  have two := ((sketchSamples_size f T (Nat.le_of_lt Nat.lt_two_pow_self)).2 sk e).1
  refine given_roomy f D ok (by clear hθ parts; grind) (fun _ => chance_le_one ..) fun big roomy short => ?_
  refine le_trans (stages_complete D h (a := ⟨sk, big, z.cap⟩) rising two roomy ok.type2Hits (scattered D h rising two θ0 parts gap)) ?_
  have fine : 20 * z.type2P * big.length * (2 * lg + 10) ≤ z.sketch := Nat.le_of_mul_le_mul_right (Nat.le_trans (by
    rw [Nat.mul_right_comm, Nat.mul_assoc _ big.length]
    exact Nat.mul_le_mul_right _ (Nat.mul_le_mul_left _ short)) ok.scattered) c0
  have fine := cast_le (R := R) fine
  rw [Lean.Grind.Semiring.natCast_mul, ← hθ] at fine
  exact unscale (cast_pos' m0) (by clear hθ parts short; dsimp only; grind)

omit ok [NeZero n] in
/-- A far function has each value on a mass ε of nonzero strings. -/
theorem IsFar.both_values {f} {D : Dist R (Bits n)} (far : IsFar f D ε) (b : Bool) : ε ≤ D.mass fun x => x ≠ zero ∧ f x = b := by
  refine le_trans (far _ ⟨List.finRange n, fun _ => !b, f zero, .refl _, fun _ => rfl⟩) (D.mass_le fun x ne => ?_)
  by_cases nz : x = zero
  · simp [nz, List.find?_eq_none.2 (show ∀ i ∈ List.finRange n, ¬has zero i by simp)] at ne
  obtain ⟨i, mem⟩ := List.exists_mem_of_ne_nil _ (support_ne nz)
  obtain ⟨v, found⟩ := Option.isSome_iff_exists.1 (List.find?_isSome.2 ⟨i, List.mem_finRange i, mem_support.1 mem⟩)
  exact ⟨nz, by simpa [found] using ne⟩

theorem far_rejected (ε0 : 0 < ε) (far : IsFar f D ε) : chance z f D (monotoneDL z) (·.accepts = true) ≤ 1 / 10 := by
  have rare b : D.meanOf z.sketch (fun T => ind (ofValue f T b = [])) ≤ 1 / 256 := by
    have many := scale (far.both_values b) (cast_nonneg z.sketch)
    have := ok.sketch
    have := D.miss_decay (m := z.sketch) (fun x => x ≠ zero ∧ f x = b) 8 (by grind)
    refine le_trans (D.meanOf_le fun T => ind_le (q := ∀ x ∈ T, ¬(x ≠ zero ∧ f x = b)) fun e x hx c =>
      List.ne_nil_of_mem ((mem_ofValue f).2 ⟨hx, c⟩) e) (by clear many; grind)
  have either := union_draws D [false, true] _ rare
  rw [chance_eq]
  refine le_trans (D.meanOf_split (c := 1 / 50 + 1 / 100) (fun T => ∃ b ∈ [false, true], ofValue f T b = []) fun T len => ?_)
    (by clear rare; simp only [List.length_cons, List.length_nil] at either; generalize D.meanOf _ _ = p at either ⊢; grind)
  clear rare either
  by_cases one : ofValue f T false = [] ∨ ofValue f T true = []
  · rw [ind_pos (by simpa using one)]; exact le_trans (afterSamples_le_one f D (fun _ => chance_le_one ..) T) (by grind)
  have size := (sketchSamples_size f T (Nat.le_of_lt Nat.lt_two_pow_self)).2
  rw [ind_neg (by simpa using one), Lean.Grind.AddCommMonoid.zero_add, afterSamples]
  rw [run_sketchSamples, if_neg one] at size ⊢
  revert size; obtain _ | sk := run f (buildSketch _ _) <;> intro size <;> dsimp only
  · rw [finish, mean_pure, ind_neg (by decide)]; clear size; grind
  have two := (size sk rfl).1
  clear size one
  refine Dist.meanOf_bound _ fun probes => ?_
  have light := border_light f D z ε0 ok.neighbourHits ok.neighbourDraws ok.growthRounds sk probes
  refine le_trans (mean_mono D _ (h := fun big => ind (HeavyBorder f D ε sk big) + 1 / 100) fun big => ?_)
    (by rw [mean_plus, mean_constant]; grind)
  clear light
  by_cases heavy : HeavyBorder f D ε sk big
  · rw [ind_pos heavy]; exact le_trans (chance_le_one ..) (by grind)
  · rw [ind_neg heavy]; exact le_trans (stages_sound f D ⟨sk, big, z.cap⟩ ε0 ok far two heavy) (by grind)

theorem within_budget (hn : n ≤ 2 ^ depth) (hT : z.sketch ≤ 2 ^ depth) :
    chance z f D (fun probes => (monotoneDL z probes).cutoff (z.budget depth)) (· = none) ≤ 1 / 100 := by
  let rest := (6 * (z.type2P + z.type2Q) + (z.nil + 2 * z.type1 + 2 * z.type3 + z.type4 + z.type5) * (3 * z.cap + 4)) * (depth + 7)
  have split : z.budget depth = (z.sketch + z.probes + z.growthRounds * z.neighbourDraws) * (depth + 7) + rest := by
    rw [Sizes.budget, Nat.add_assoc _ (6 * _), Nat.add_mul]
  rw [chance, meanOverProbes_eq]
  refine le_trans (Dist.meanOf_le_on _ (G := fun probes => (preprocess z probes).mean f D fun e => over D f (finish z e) rest)
    fun probes len => ?_) ?_
  · rw [monotoneDL_eq, split, ← len]; exact (always_preprocess f z hT probes).over_bind D
  rw [mean_preprocess]
  refine le_trans (D.meanOf_le_on (G := fun _ => 1 / 100 + 0) fun T len => ?_) (by rw [D.meanOf_const]; clear split; grind)
  unfold afterSamples; split
  · dsimp only; rw [Always.over_eq D (A := fun _ => True) (by trivial)]; clear split; grind
  next sk e =>
  refine given_roomy f D ok (le_refl _) (fun _ => chance_le_one ..) fun big roomy _ => ?_
  have all := always_stages f z (a := ⟨sk, big, z.cap⟩) hn ((sketchSamples_size f T (len ▸ hT)).2 sk e).2 roomy
  exact all.over_eq D ▸ le_refl _

omit ok in
theorem monotone_tester : Theorem_4_1 R := fun _ _ _ _ f D _ _ _ ε0 ok hn hT =>
  ⟨lists_accepted f D ok, far_rejected f D ok ε0, within_budget f D ok hn hT⟩

end Monotone
