import Proof.Monotone.Tester
import Spec.MonotoneLemmas

/-! # Lemmas 4.8 and 4.9, with tails that are sharp enough for the paper's sizes -/

namespace Monotone
open Proc Prog Classical
variable {R α : Type} [OrderedField R]

/-- If m x ≥ k, then (1 - x)^m ≤ (2/5)^k. -/
theorem fast_decay {x : R} (k m : Nat) (x0 : 0 ≤ x) (x1 : x ≤ 1) (h : k ≤ m * x) : (1 - x) ^ m * (5 / 2) ^ k ≤ 1 := by
  have x1' : 0 ≤ 1 - x := by grind
  rcases k.eq_zero_or_pos with rfl | k0
  · grind [pow_le_one x1' (by grind) m]
  obtain ⟨z, z0, rfl⟩ := exists_quotient x0 (cast_pos' (R := R) (Nat.mul_pos (n := 6) (by decide) k0))
  have grows : 7 / 6 ≤ (1 + z) ^ m := by
    have : 1 / 6 ≤ m * z := unscale (cast_pos' k0) (by grind)
    grind [bernoulli z0 m]
  have six : 5 / 2 ≤ ((1 + z) ^ m) ^ 6 := le_trans (by clear grows h x1 x1' x0; grind) (pow_le_pow (by clear h; grind) grows 6)
  apply le_trans (scale (pow_le_pow (by clear six grows h; grind) six k) (pow_nonneg x1' m))
  rw [← pow_mul, ← pow_mul, Nat.mul_comm m, pow_mul, ← mul_pow]
  exact pow_le_one (mul_nonneg x1' (pow_nonneg (by clear six grows h; grind) _)) (bernoulli_inv z0 _) m

theorem sharp_lower_tail (D : Dist R α) {m : Nat} (A : α → Bool) (j : Nat) (h : 2 * (j - 1 : Nat) ≤ m * D.mass (A ·)) :
    D.meanOf m (fun s => ind (s.countP A < j)) ≤ (4 / 5) ^ (j - 1) := by
  have x0 := D.mass_nonneg (A ·); have x1 := D.mass_le_one (A ·)
  have small := fast_decay (x := D.mass (A ·) / 2) (j - 1) m (by grind) (by grind) (by grind)
  refine le_trans (D.meanOf_le fun s => ind_le Nat.le_sub_one_of_lt) (le_trans (D.few_hits A (j - 1)) ?_)
  have := scale small (pow_nonneg (x := (4 / 5 : R)) (by clear small; grind) (j - 1))
  rw [show (2 : R) ^ (j - 1) = (4 / 5) ^ (j - 1) * (5 / 2) ^ (j - 1) by rw [← mul_pow]; congr 1; clear small this; grind]
  generalize (4 / 5 : R) ^ (j - 1) = p, (5 / 2 : R) ^ (j - 1) = q, (1 - D.mass (A ·) / 2) ^ m = t at this ⊢
  clear small; grind

theorem sharp_upper_tail (D : Dist R α) {m : Nat} (A : α → Bool) {j : Nat} (j0 : 0 < j) (h : 8 * (m * D.mass (A ·)) ≤ 3 * j) :
    D.meanOf m (fun s => ind (j ≤ s.countP A)) ≤ (4 / 5) ^ j := by
  have x0 := D.mass_nonneg (A ·)
  obtain ⟨z, z0, e⟩ := exists_quotient x0 (cast_pos' (R := R) j0)
  refine unscale (pow_pos (x := (2 : R)) (by grind) j) (le_trans (D.upper_tail A j) ?_)
  rw [← e] at h x0 ⊢
  clear e
  have small : m * z ≤ 3 / 8 := unscale (cast_pos' j0) (by grind)
  have pos := pow_nonneg (x := 1 + z) (by grind) m
  refine le_trans (pow_le_pow (by clear pos; grind) (bernoulli z0 j) m) ?_
  rw [← pow_mul, Nat.mul_comm, pow_mul, ← mul_pow]
  refine pow_le_pow pos ?_ j
  have := bernoulli_inv z0 m; have := scale small pos
  generalize (1 + z) ^ m = t at *; grind

theorem sketch_scattered : Lemma_4_8 R := by
  intro n _ k f D θ z list θ0 many
  obtain ⟨r, h⟩ := list.ranks
  rw [chance, meanOverProbes_eq, mean_preprocess, Lean.Grind.CommSemiring.mul_comm]
  refine le_trans (scale (D.meanOf_le fun T => ?_) (pow_nonneg (by grind) k)) (gap_bound (f := f) (r := r) D many)
  by_cases gap : Gap D f r θ T
  · rw [ind_pos gap]; exact afterSamples_le_one f D (fun _ => le_trans (ind_le fun _ => trivial) (Std.le_of_eq (ind_pos trivial))) T
  rw [ind_neg gap, afterSamples]
  rcases sketchSamples_spec h T with e | ⟨sk, e, rising, parts⟩ <;> rw [e] <;> dsimp only
  · rw [ind_neg (by simp)]; exact le_refl _
  have rare := scattered D h rising ((sketchSamples_size f T (Nat.le_of_lt Nat.lt_two_pow_self)).2 sk e).1 θ0 parts gap
  refine Dist.meanOf_bound _ fun _ => mean_at_most D _ fun big => Std.le_of_eq (ind_neg ?_)
  rintro ⟨_, ⟨⟩, not⟩
  refine not ⟨le_trans (D.mass_le fun x ⟨nz, e⟩ => ⟨e, by omega, ?_⟩) (rare (sk.length + 1)), fun l one _ =>
    le_trans (D.mass_le fun x ⟨e, i, first, second⟩ => ⟨e, one, Nat.lt_trans ((h.wins first.1).1 first.2) ((h.wins second.1).1 second.2)⟩) (rare l)⟩
  rw [nth_past (by omega), h.last]; exact h.lt x nz

theorem big_blocks : Lemma_4_9 R := by
  intro n _ depth f D ε z sk sketch hk ε0 cap c0 draws rounds
  have all := always_findBigBlocks f z hk
  have bound {probes} {A : List Nat → Prop} {c : R} (le : ∀ L, Grown f z sk probes L → ind (A L) ≤ c) :
      (findBigBlocks z probes sk).mean f D (fun L => ind (A L)) ≤ c := by
    simpa only [mean_constant] using (all probes).mean_le D le
  simp only [chance, meanOverProbes_eq]
  refine ⟨fun probes => (all probes).queries, Std.le_antisymm (Dist.meanOf_bound _ fun _ => chance_le_one ..) ?_, ?_, ?_⟩
  · refine le_trans (Std.le_of_eq (Dist.meanOf_const _ 1).symm) (Dist.meanOf_le_on _ fun probes len => ?_)
    refine le_trans (Std.le_of_eq (mean_constant (f := f) D _ 1).symm) ((all probes).mean_le D fun L grown => Std.le_of_eq (ind_pos ?_).symm)
    refine ⟨fun b mem => ?_, len ▸ grown.2.1⟩
    obtain ⟨c, mem, le⟩ := grown.2.2 b mem
    obtain ⟨i, -, rfl⟩ := List.mem_map.1 (List.mem_eraseDups.1 (List.mem_filter.1 mem).1)
    have := (block_spec f sk (unit i)).2.1 sketch.1; omega
  · have j0 : 0 < z.neighbourHits := Nat.pos_of_mul_pos_left (Nat.pos_of_mul_pos_right (Nat.zero_lt_of_lt rounds))
    have g0 := cast_pos' (R := R) (Nat.pos_of_mul_pos_left (Nat.zero_lt_of_lt rounds))
    have δ0 := pow_nonneg (x := (4 / 5 : R)) (by clear all bound; grind) (z.neighbourHits - 1)
    have rounds := cast_le (R := R) (Nat.le_of_lt rounds)
    refine Dist.meanOf_bound _ fun probes => le_trans (mean_mono D _ fun L => ind_le Std.not_le.1) ?_
    clear all bound cap
    refine le_trans (border_error f D z ε0 δ0 δ0 g0 (fun A heavy => sharp_lower_tail D A _ ?_)
      (fun A light => le_trans (sharp_upper_tail D A j0 ?_) (pow_antitone (by clear δ0; grind) (by clear δ0; grind) (Nat.sub_le ..))) sk probes)
      (by generalize (4 / 5 : R) ^ (z.neighbourHits - 1) = t; clear δ0; grind)
    · have := scale (Std.le_of_lt heavy) (cast_nonneg z.neighbourDraws)
      generalize z.neighbourHits - 1 = j at draws ⊢; clear δ0 rounds; grind
    · have := scale rounds (D.mass_nonneg (A ·)); have := scale light (cast_nonneg z.neighbourHits)
      clear δ0 draws; grind
  · refine le_trans (Dist.meanOf_le _ fun probes => bound fun L grown => ind_le (mt fun roomy => roomy_mono f roomy grown.1)) ?_
    refine roomy_error f z sk c0 (pow_nonneg (by clear all bound; grind) _) fun A large => sharp_lower_tail _ A _ (unscale (n_pos (n := n)) ?_)
    have := cast_le (R := R) cap; have := scale large (cast_nonneg z.probes)
    generalize z.bigCount - 1 = c at *
    clear all bound cap rounds draws; grind

end Monotone
