import Proof.General.Stages

/-! # Votes, MonotoneDL*, and the count of disagreements -/

namespace General
open Prog
open Monotone (Bits IsMonotoneList)
variable {R : Type} [OrderedField R] {n k : Nat} [NeZero n] {f : Bits n → Bool} {D : Dist R (Bits n)} {ε δ : R}

theorem le_error {p : R} (error : δ * 2 ^ k ≥ 1) (h : p * 2 ^ k ≤ 1) : p ≤ δ :=
  unscale (pow_pos (x := (2 : R)) (by grind) k) (by generalize (2 : R) ^ k = t at *; grind)

theorem error_nonneg (error : δ * 2 ^ k ≥ 1) : 0 ≤ δ := le_error error (by clear error; generalize (2 : R) ^ k = t; grind)

/-- The mean of something that depends only on the answer. -/
theorem mean_answer (p : Runs n Stage) (v : Bool) {g : Stage → R} {x y : R} (same : ∀ s, s.accepts = v → g s ≤ x)
    (other : ∀ s, s.accepts = !v → g s ≤ y) : p.mean f (both D) g ≤ says f D p v * x + (1 - says f D p v) * y := by
  refine le_trans (mean_mono _ p (h := fun s => y + (x - y) * ind (s.accepts = v)) fun s => ?_) ?_
  · by_cases e : s.accepts = v
    · have := same s e; rw [ind_pos e]; clear same other; grind
    · have := other s (Bool.eq_not.2 e); rw [ind_neg e]; clear same other; grind
  · rw [mean_plus, mean_constant, mean_scale]; unfold says; clear same other; grind

/-- A bound `φ w c` on the chance that a vote says `v`, when it lacks `w` votes for that and `c` against. -/
theorem says_vote (trial : Runs n Stage) (v : Bool) (φ : Nat → Nat → R) (won : ∀ c, 1 ≤ φ 0 c) (lost : ∀ w, 0 ≤ φ w 0)
    (step : ∀ w c, says f D trial v * φ w (c + 1) + (1 - says f D trial v) * φ (w + 1) c ≤ φ (w + 1) (c + 1)) (a b : Nat) :
    says f D (vote trial a b) v ≤ bif v then φ (a + 1) (b + 1) else φ (b + 1) (a + 1) := by
  induction sum : a + b using Nat.strongRecOn generalizing a b with | _ _ ih
  have yes (ne : a ≠ 0) := Nat.sub_one_add_one ne ▸ ih _ (by omega) (a - 1) b rfl
  have no (ne : b ≠ 0) := Nat.sub_one_add_one ne ▸ ih _ (by omega) a (b - 1) rfl
  rw [says, vote, mean_bind]
  cases v <;> refine le_trans (mean_answer trial _ (fun s e => ?_) fun s e => ?_) (step ..) <;>
    simp only [e, Bool.not_true, Bool.not_false, Bool.false_eq_true, if_true, if_false] <;> split
  all_goals first
    | exact yes ‹_› | exact no ‹_›
    | subst_vars; rw [mean_pure, ind_pos e]; exact won _
    | subst_vars; rw [mean_pure, ind_neg (by simp [e])]; exact lost _

/-- A vote errs only if one of its trials does. -/
theorem vote_union {trial : Runs n Stage} {v} {p : R} (h : says f D trial v ≤ p) (a b : Nat) :
    says f D (vote trial a b) v ≤ (a + b + 1 : Nat) * p := by
  have q0 : 0 ≤ says f D trial v := chance_nonneg ..
  have q1 : says f D trial v ≤ 1 := chance_le_one ..
  refine le_trans (says_vote trial v (fun w c => if w = 0 then 1 else c * says f D trial v) (fun _ => le_refl _)
    (fun w => by split <;> grind) (fun w c => ?_) a b) ?_ <;> generalize says f D trial v = q at *
  · have := mul_nonneg q0 (mul_nonneg (cast_nonneg c) q0); have := scale q1 q0
    simp only [Nat.add_one_ne_zero, if_false]; split <;> grind
  · cases v <;> exact mul_le_mul' (cast_le (by omega)) h (cast_nonneg _) q0

/-- A majority of m runs out of 2m - 1 turns an error of 1/10 into at most (9/25)^m. -/
theorem vote_majority {trial : Runs n Stage} {v} (h : says f D trial v ≤ 1 / 10) (m : Nat) :
    says f D (vote trial m m) v ≤ (9 / 25) ^ (m + 1) := by
  have fifth := pow_nonneg (x := (1 / 5 : R)) (by grind)
  have up := Monotone.one_le_pow (r := (9 / 5 : R)) (by grind)
  have pos w c := mul_nonneg (fifth w) (pow_nonneg (x := (9 / 5 : R)) (by clear fifth up; grind) c)
  refine le_trans (says_vote trial v (fun w c => (1 / 5) ^ w * (9 / 5) ^ c)
    (fun c => by simpa only [pow_zero, Lean.Grind.Semiring.one_mul] using up c) (pos · 0) (fun w c => ?_) m m) ?_
  · have := scale h (pos w c)
    simp only [pow_succ]
    generalize (1 / 5 : R) ^ w = x, (9 / 5 : R) ^ c = y, says f D trial v = q at this
    clear fifth up pos h; grind
  · rw [Bool.cond_self, ← mul_pow]; exact pow_le_pow (by clear fifth up pos; grind) (by clear fifth up pos; grind) _

theorem star_eq {z : StarSizes} (h : z.screen = 0) :
    monotoneDLStar (n := n) z = vote (monotoneDL z.run) (z.majority - 1) (z.majority - 1) := by
  rw [monotoneDLStar, h]; rfl

theorem star_errs {z : StarSizes} {v} (ok : z.Suffice n k ε) (error : δ * 2 ^ k ≥ 1) (h : says f D (monotoneDL z.run) v ≤ 1 / 10) :
    says f D (monotoneDLStar z) v ≤ δ := by
  rw [star_eq ok.2.2.2]
  refine le_trans (vote_majority h _) (le_trans (pow_antitone (m := k) (by clear error; grind) (by clear error; grind)
    (by have := ok.2.2.1; omega)) (le_error error ?_))
  rw [← mul_pow]; exact pow_le_one (by clear error; grind) (by clear error; grind) k

theorem star_accepts {z : StarSizes} (ok : z.Suffice n k ε) (error : δ * 2 ^ k ≥ 1) (list : IsMonotoneList f) :
    says f D (monotoneDLStar z) false ≤ δ :=
  have ⟨_, _, run⟩ := ok.2.1
  star_errs ok error (says_monotoneDL f D _ _ ▸ Monotone.lists_accepted f D run list)

theorem star_rejects {z : StarSizes} (ok : z.Suffice n k ε) (error : δ * 2 ^ k ≥ 1) (far : Monotone.IsFar f D ε) :
    says f D (monotoneDLStar z) true ≤ δ :=
  have ⟨_, _, run⟩ := ok.2.1
  star_errs ok error (says_monotoneDL f D _ _ ▸ Monotone.far_rejected f D run ok.1 far)

/-- With a mean of 2(j + k) or more, a count falls short of j with chance at most 2^-k. -/
theorem count_short {α : Type} (D : Dist R α) (A : α → Bool) {m j : Nat} (h : 2 * (j + k) ≤ m * D.mass (A ·)) :
    D.meanOf m (fun s => ind (s.countP A < j)) * 2 ^ k ≤ 1 := by
  have x0 := D.mass_nonneg (A ·); have x1 := D.mass_le_one (A ·)
  have small := decay (x := D.mass (A ·) / 2) (j + k) m (by grind) (by grind) (by grind)
  have := scale (le_trans (D.meanOf_le fun s => ind_le Nat.le_of_lt) (D.few_hits (m := m) A j)) (pow_nonneg (x := (2 : R)) (by clear small; grind) k)
  rw [pow_add] at small
  generalize (2 : R) ^ j = t, (2 : R) ^ k = u, (1 - D.mass (A ·) / 2) ^ m = q at small this
  grind

/-- With a mean of j/2 or less, a count reaches j with chance at most (8/9)^j. -/
theorem count_long {α : Type} (D : Dist R α) (A : α → Bool) {m j : Nat} (h : 2 * m * D.mass (A ·) ≤ j) (hj : 6 * k ≤ j) :
    D.meanOf m (fun s => ind (j ≤ s.countP A)) * 2 ^ k ≤ 1 := by
  have tail := D.upper_tail (m := m) A j
  have x0 := D.mass_nonneg (A ·)
  generalize D.meanOf m _ = p, D.mass (A ·) = x at *
  have grow : (1 + x) ^ m ≤ (16 / 9) ^ j := by
    clear tail
    obtain rfl | j0 := j.eq_zero_or_pos
    · have inverse := bernoulli_inv x0 m; have := mul_nonneg (cast_nonneg m) x0
      have e : m * x = 0 := by generalize (1 + x) ^ m = t at *; grind
      rw [e] at inverse; rw [pow_zero]; generalize (1 + x) ^ m = t at *; grind
    have pos := cast_pos' (R := R) (k := 2 * j) (by omega)
    obtain ⟨y, y0, rfl⟩ := exists_quotient x0 pos
    have quarter : m * y ≤ 1 / 4 := unscale pos (by grind)
    have third : (1 + y) ^ m ≤ 4 / 3 := by
      have := bernoulli_inv y0 m; have := scale quarter (pow_nonneg (x := 1 + y) (by grind) m)
      generalize (1 + y) ^ m = t at *; grind
    refine le_trans (pow_le_pow (by clear third; grind) (bernoulli y0 (2 * j)) m) ?_
    rw [← pow_mul, Nat.mul_comm _ m, pow_mul]
    refine le_trans (pow_le_pow (pow_nonneg (by clear third; grind) m) third _) ?_
    rw [pow_mul]; exact pow_le_pow (by clear third; grind) (by clear third; grind) j
  have small : p ≤ (8 / 9) ^ j := unscale (pow_pos (x := (2 : R)) (by clear tail grow; grind) j) <| by
    rw [← mul_pow]; exact le_trans tail (le_trans grow (pow_le_pow (by clear tail grow; grind) (by clear tail grow; grind) j))
  clear tail grow
  have small := le_trans small (pow_antitone (by clear small; grind) (by clear small; grind) hj)
  rw [Lean.Grind.CommSemiring.mul_comm]
  refine le_trans (scale small (pow_nonneg (by clear small; grind) k)) ?_
  rw [pow_mul, ← mul_pow]; exact pow_le_one (by clear small; grind) (by clear small; grind) k

end General
