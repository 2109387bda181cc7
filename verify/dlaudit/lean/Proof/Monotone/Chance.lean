import Proof.Lists
import Proof.Program
import Spec.MonotoneStatements

/-! # More rules for means: exchange, images, tails, and the uniform distribution -/

variable {R α β : Type} [OrderedField R]

theorem mul_le_mul' {a b c d : R} (ab : a ≤ b) (cd : c ≤ d) (a0 : 0 ≤ a) (c0 : 0 ≤ c) : a * c ≤ b * d := by
  grind [scale ab c0, scale cd (le_trans a0 ab)]

theorem cast_two_pow (k : Nat) : ((2 ^ k : Nat) : R) = 2 ^ k := by
  simp only [Lean.Grind.Semiring.natCast_pow, ← Lean.Grind.Semiring.ofNat_eq_natCast 2]

theorem cast_pos' {k : Nat} (h : 0 < k) : (0 : R) < k := Lean.Grind.OrderedRing.pos_natCast_of_pos k h

namespace Dist
variable (D : Dist R α) (E : Dist R β) {m k : Nat} {F G : List α → R} {c : R}

theorem mean_swap (g : α → β → R) : D.mean (fun x => E.mean (g x)) = E.mean fun y => D.mean (g · y) := by
  have := D.mean_sum E.table fun row x => row.2 * g x row.1
  simp only [mean_mul] at this
  exact this

theorem mean_swap_draws (g : α → List β → R) :
    D.mean (fun x => E.meanOf m (g x)) = E.meanOf m fun s => D.mean (g · s) := by
  induction m generalizing g with
  | zero => rfl
  | succ m ih => simp only [meanOf]; rw [mean_swap]; simp only [ih]

theorem meanOf_swap (g : List α → List β → R) :
    D.meanOf k (fun s => E.meanOf m (g s)) = E.meanOf m fun t => D.meanOf k (g · t) := by
  induction k generalizing g with
  | zero => rfl
  | succ k ih => simp only [meanOf, ih]; rw [mean_swap_draws]

theorem meanOf_le_on (h : ∀ s, s.length = m → F s ≤ G s) : D.meanOf m F ≤ D.meanOf m G := by
  induction m generalizing F G with
  | zero => exact h [] rfl
  | succ m ih => exact D.mean_le fun x => ih fun s hs => h _ (by simp [hs])

/-- Up to `c`, the mean is the chance of a bad event. -/
theorem meanOf_split (B : List α → Prop) (h : ∀ s, s.length = m → F s ≤ ind (B s) + c) :
    D.meanOf m F ≤ D.meanOf m (fun s => ind (B s)) + c := by
  simpa only [meanOf_add, meanOf_const] using D.meanOf_le_on h

/-- The distribution of `g x`. -/
def image (g : α → β) : Dist R β :=
  ⟨D.table.map fun row => (g row.1, row.2), by
    intro row h; obtain ⟨r, hr, rfl⟩ := List.mem_map.1 h; exact D.nonneg r hr,
    by rw [List.map_map]; exact D.total⟩

theorem mean_image (g : α → β) (h : β → R) : (D.image g).mean h = D.mean fun x => h (g x) := by
  simp only [mean, image, List.map_map]; rfl

theorem mass_image (g : α → β) (A : β → Prop) : (D.image g).mass A = D.mass fun x => A (g x) := mean_image ..

theorem meanOf_image (g : α → β) (H : List β → R) : (D.image g).meanOf m H = D.meanOf m fun s => H (s.map g) := by
  induction m generalizing H <;> simp [meanOf, mean_image, *]

theorem miss_decay (A : α → Prop) (k : Nat) (h : k ≤ m * D.mass A) :
    D.meanOf m (fun s => ind (∀ x ∈ s, ¬A x)) * 2 ^ k ≤ 1 := by
  rw [miss]; exact decay k m (D.mass_nonneg A) (D.mass_le_one A) h

theorem meanOf_count (A : α → Bool) : D.meanOf m (fun s => (s.countP A : R)) = m * D.mass (A ·) := by
  induction m with
  | zero => simp only [meanOf, List.countP_nil]; grind
  | succ m ih =>
    have step x (s : List α) : ((x :: s).countP A : R) = s.countP A + ind (A x) := by
      cases h : A x <;> simp [h, ind] <;> grind
    simp only [meanOf, step, meanOf_add, meanOf_const, ih, mean_add, mean_const]
    unfold mass; grind

theorem markov (A : α → Bool) (j : Nat) : j * D.meanOf m (fun s => ind (j ≤ s.countP A)) ≤ m * D.mass (A ·) := by
  rw [← meanOf_count, ← meanOf_mul]
  refine D.meanOf_le fun s => ?_
  have := @cast_le R _ j (s.countP A); have := cast_nonneg (R := R) (s.countP A)
  unfold ind; split <;> grind

theorem hit (A : α → Prop) : D.meanOf m (fun s => ind (∃ x ∈ s, A x)) ≤ m * D.mass A := by
  classical
  have := D.markov (m := m) (fun x => decide (A x)) 1
  simp only [List.one_le_countP_iff, decide_eq_true_eq] at this
  grind

theorem few_hits (A : α → Bool) (j : Nat) : D.meanOf m (fun s => ind (s.countP A ≤ j)) ≤ 2 ^ j * (1 - D.mass (A ·) / 2) ^ m := by
  have half : D.meanOf m (fun s => (1 / 2) ^ s.countP A) = (1 - D.mass (A ·) / 2) ^ m := by
    rw [D.meanOf_product (f := fun x => 1 + (-1 / 2) * ind (A x)) (by simp [pow_zero]), mean_affine, mass]
    · congr 1; grind
    · intro x s; cases h : A x <;> simp [h, pow_succ, ind] <;> grind
  have two := pow_nonneg (x := (2 : R)) (by grind) j
  have one : (2 : R) ^ j * (1 / 2) ^ j = 1 := by rw [← mul_pow, show (2 : R) * (1 / 2) = 1 by grind, one_pow]
  rw [← half, ← meanOf_mul]
  refine D.meanOf_le fun s => ?_
  unfold ind; split
  next le =>
    have := scale (pow_antitone (x := (1 / 2 : R)) (by grind) (by grind) le) two
    rwa [one] at this
  next => exact mul_nonneg two (pow_nonneg (by grind) _)

/-- With a mean of 4j or more, a count falls short of j with chance at most 2^-j. -/
theorem lower_tail (A : α → Bool) (j : Nat) (h : 4 * j ≤ m * D.mass (A ·)) :
    D.meanOf m (fun s => ind (s.countP A < j)) * 2 ^ j ≤ 1 := by
  have x0 := D.mass_nonneg (A ·); have x1 := D.mass_le_one (A ·)
  have small := decay (x := D.mass (A ·) / 2) (j + j) m (by grind) (by grind) (by grind)
  have := scale (le_trans (D.meanOf_le fun s => ind_le Nat.le_of_lt) (D.few_hits (m := m) A j)) (pow_nonneg (x := (2 : R)) (by grind) j)
  rw [pow_add] at small
  generalize (2 : R) ^ j = t, (1 - D.mass (A ·) / 2) ^ m = q at *
  grind

end Dist

namespace Monotone
variable {n : Nat} [NeZero n]

theorem n_pos : (0 : R) < n := cast_pos' (Nat.pos_of_neZero n)

def uniform (R : Type) [OrderedField R] (n : Nat) [NeZero n] : Dist R (Fin n) :=
  have pos : (0 : R) < n := n_pos
  ⟨(List.finRange n).map (·, 1 / n), by
    intro row h; obtain ⟨i, _, rfl⟩ := List.mem_map.1 h
    exact unscale pos (by grind), by
    have := sumOver_const (List.finRange n) (1 / n : R)
    rw [List.length_finRange, show (n : R) * (1 / n) = 1 by grind] at this
    rw [List.map_map]; exact this⟩

theorem mean_uniform (g : Fin n → R) : (uniform R n).mean g = sumOver (List.finRange n) g / n := by
  have : (uniform R n).mean g = sumOver (List.finRange n) fun i => 1 / n * g i := by
    simp only [Dist.mean, uniform, List.map_map]; rfl
  rw [this, sumOver_mul]; grind

theorem mass_uniform (A : Fin n → Bool) : n * (uniform R n).mass (A ·) = ((List.finRange n).countP A : R) := by
  have pos : (0 : R) < n := n_pos
  have : sumOver (List.finRange n) (fun i => ind (A i)) = ((List.finRange n).countP A : R) := by
    induction List.finRange n with
    | nil => simp [natCast_zero]
    | cons i l ih => rw [sumOver_cons, ih]; cases h : A i <;> simp [h, ind] <;> grind
  rw [Dist.mass, mean_uniform, this]; grind

theorem meanOverProbes_eq (m : Nat) (g : List (Fin n) → R) : meanOverProbes m g = (uniform R n).meanOf m g := by
  induction m generalizing g with
  | zero => rfl
  | succ m ih => simp only [meanOverProbes, Dist.meanOf, ih, mean_uniform, sumOver]

end Monotone
