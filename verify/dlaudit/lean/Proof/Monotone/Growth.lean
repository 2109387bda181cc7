import Proof.Monotone.Chance
import Proof.Sizes

/-! # Bounds of the form k r^a l^b u^c, which add, multiply and compare by their exponents -/

namespace Monotone
variable {R : Type} [OrderedField R]

theorem one_le_pow {r : R} (r1 : 1 ≤ r) (k : Nat) : 1 ≤ r ^ k := by
  simpa [one_pow] using pow_le_pow (x := 1) (by grind) r1 k

theorem pow_mono {r : R} {j k : Nat} (r1 : 1 ≤ r) (le : j ≤ k) : r ^ j ≤ r ^ k := by
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le le
  have := scale (one_le_pow r1 d) (pow_nonneg (x := r) (by grind) j)
  rw [pow_add]; grind

theorem le_of_pow_le {x y : R} {k : Nat} (y0 : 0 ≤ y) (h : x ^ (k + 1) ≤ y ^ (k + 1)) : x ≤ y :=
  Classical.byContradiction fun gt => by
    have lt : y < x := by grind
    have le := scale (pow_le_pow y0 (Std.le_of_lt lt) k) y0
    have := mul_pos (pow_pos (x := x) (by grind) k) (b := x - y) (by grind)
    rw [pow_succ, pow_succ] at h
    generalize x ^ k = a, y ^ k = b at *; grind

theorem cross {p q x y a b : R} (p0 : 0 < p) (a0 : 0 ≤ a) (y0 : 0 ≤ y) (h : p * x ≤ q * y) (h' : a * q ≤ b * p) : a * x ≤ b * y :=
  unscale p0 (by grind [scale h a0, scale h' y0])

/-- A field need not have twelfth roots, but it has numbers near them. -/
theorem exists_root {n : Nat} (n1 : 1 ≤ n) : ∃ r : R, 1 ≤ r ∧ n ≤ r ^ 12 ∧ 50 * r ^ 12 ≤ 51 * n := by
  have one : (1 : R) ≤ n := by grind [cast_le (R := R) n1]
  have up k : (1 : R) ≤ (1 + 1 / 1000) ^ k := one_le_pow (by grind) k
  obtain ⟨k, over, under⟩ := exists_first (P := fun k => (n : R) < ((1 + 1 / 1000) ^ k) ^ 12)
    (by simp only [pow_zero, one_pow]; grind) (1000 * n) (by
      have := bernoulli (x := (1 / 1000 : R)) (by grind) (1000 * n)
      have := pow_mono (up (1000 * n)) (j := 1) (k := 12) (by decide)
      generalize ((1 : R) + 1 / 1000) ^ (1000 * n) = x at *; clear up; grind)
  refine ⟨_, up k, Std.le_of_lt over, ?_⟩
  obtain _ | k := k
  · exact absurd over under
  simp only [Nat.add_sub_cancel] at under
  rw [pow_succ _ k]
  generalize ((1 : R) + 1 / 1000) ^ k = x at under
  clear up over; grind

/-- Three numbers that are at least 1. -/
structure Scale (R : Type) [OrderedField R] where
  (r l u : R) (r1 : 1 ≤ r) (l1 : 1 ≤ l) (u1 : 1 ≤ u)

namespace Scale
variable (s : Scale R) {x y k k' a a' b b' c c' : Nat}

def power (a b c : Nat) : R := s.r ^ a * s.l ^ b * s.u ^ c

theorem power_le (ha : a ≤ a') (hb : b ≤ b') (hc : c ≤ c') : s.power a b c ≤ s.power a' b' c' :=
  have pos {x : R} (h : 1 ≤ x) k : 0 ≤ x ^ k := pow_nonneg (by grind) k
  mul_le_mul' (mul_le_mul' (pow_mono s.r1 ha) (pow_mono s.l1 hb) (pos s.r1 _) (pos s.l1 _)) (pow_mono s.u1 hc)
    (mul_nonneg (pos s.r1 _) (pos s.l1 _)) (pos s.u1 _)

theorem power_zero : s.power 0 0 0 = 1 := by unfold power; grind

theorem one_le (a b c) : 1 ≤ s.power a b c := s.power_zero ▸ s.power_le (Nat.zero_le _) (Nat.zero_le _) (Nat.zero_le _)

theorem term_le (h : k ≤ k' ∧ a ≤ a' ∧ b ≤ b' ∧ c ≤ c') : k * s.power a b c ≤ k' * s.power a' b' c' :=
  mul_le_mul' (cast_le h.1) (s.power_le h.2.1 h.2.2.1 h.2.2.2) (cast_nonneg _) (by have := s.one_le a b c; grind)

theorem term_nonneg : 0 ≤ k * s.power a b c := mul_nonneg (cast_nonneg _) (by have := s.one_le a b c; grind)

theorem term_mul : (k * k' : Nat) * s.power (a + a') (b + b') (c + c') = (k * s.power a b c) * (k' * s.power a' b' c') := by
  simp only [power, pow_add]; grind

structure Below (x k a b c : Nat) : Prop where le : x ≤ k * s.power a b c
structure Above (x k a b c : Nat) : Prop where le : k * s.power a b c ≤ x

theorem const (k : Nat) : s.Below k k 0 0 0 := ⟨by rw [power_zero]; grind⟩

/-- If r is within 2% of the twelfth root of n, a ceiling lies between two such bounds. -/
theorem ceiling {n : Nat} (root : n ≤ s.r ^ 12 ∧ 50 * s.r ^ 12 ≤ 51 * n) {v : R} (h : IsCeiling n x v a) (k' k b c : Nat)
    (e : v = k * (s.l ^ b * s.u ^ c)) (slack : k' ^ 12 * 51 ^ a ≤ k ^ 12 * 50 ^ a) :
    s.Above x k' a b c ∧ s.Below x (k + 1) a b c := by
  have w0 : 0 ≤ s.l ^ b * s.u ^ c := mul_nonneg (pow_nonneg (by grind [s.l1]) _) (pow_nonneg (by grind [s.u1]) _)
  have r0 : 0 ≤ s.r ^ 12 := pow_nonneg (by grind [s.r1]) _
  have twelfth (k : Nat) : (k * s.power a b c) ^ 12 = (s.l ^ b * s.u ^ c) ^ 12 * ((k : R) ^ 12 * (s.r ^ 12) ^ a) := by
    rw [← pow_mul, Nat.mul_comm, pow_mul, ← mul_pow, ← mul_pow, power]; congr 1
    generalize s.r ^ a = x, s.l ^ b = y, s.u ^ c = z; clear h e slack root w0 r0; grind
  have target : v ^ 12 * (n : R) ^ a = (s.l ^ b * s.u ^ c) ^ 12 * ((k : R) ^ 12 * (n : R) ^ a) := by
    rw [e, mul_pow, Lean.Grind.CommSemiring.mul_comm ((k : R) ^ 12), Lean.Grind.Semiring.mul_assoc]
  have ⟨first, least⟩ := h
  simp only [target] at first least
  refine ⟨⟨le_of_pow_le (k := 11) (cast_nonneg _) (le_trans ?_ first)⟩, ⟨?_⟩⟩
  · refine le_trans (Std.le_of_eq (twelfth k')) (scale ?_ (pow_nonneg w0 12))
    have slack := cast_le (R := R) slack
    have near := pow_le_pow (mul_nonneg (a := (50 : R)) (by grind) r0) root.2 a
    simp only [Lean.Grind.Semiring.natCast_mul, Lean.Grind.Semiring.natCast_pow, mul_pow,
      ← Lean.Grind.Semiring.ofNat_eq_natCast 50, ← Lean.Grind.Semiring.ofNat_eq_natCast 51] at slack near
    exact cross (pow_pos (by grind) a) (pow_nonneg (cast_nonneg k') 12) (pow_nonneg (cast_nonneg n) a) near slack
  · have below : ((x - 1 : Nat) : R) ≤ k * s.power a b c := le_of_pow_le (k := 11) s.term_nonneg <|
      le_trans (Std.le_of_not_ge least) (twelfth k ▸
        scale (scale (pow_le_pow (cast_nonneg n) root.1 a) (pow_nonneg (cast_nonneg k) 12)) (pow_nonneg w0 12))
    have step := cast_le (R := R) (show x ≤ x - 1 + 1 by omega)
    have one := s.one_le a b c
    generalize x - 1 = y at below step
    clear first least target twelfth h e slack root w0 r0; grind

variable {s}

theorem Below.mul (h : s.Below x k a b c) (h' : s.Below y k' a' b' c') : s.Below (x * y) (k * k') (a + a') (b + b') (c + c') :=
  ⟨by rw [term_mul, Lean.Grind.Semiring.natCast_mul]; exact mul_le_mul' h.le h'.le (cast_nonneg _) (cast_nonneg _)⟩

theorem Above.mul (h : s.Above x k a b c) (h' : s.Above y k' a' b' c') : s.Above (x * y) (k * k') (a + a') (b + b') (c + c') :=
  ⟨by rw [term_mul, Lean.Grind.Semiring.natCast_mul]; exact mul_le_mul' h.le h'.le s.term_nonneg s.term_nonneg⟩

theorem Below.weaken (h : s.Below x k a b c) (k' a' b' c') (le : k ≤ k' ∧ a ≤ a' ∧ b ≤ b' ∧ c ≤ c' := by decide) :
    x ≤ (k' : Nat) * s.power a' b' c' := le_trans h.le (s.term_le le)

theorem Below.add (h : s.Below x k a b c) (h' : s.Below y k' a' b' c') :
    s.Below (x + y) (k + k') (max a a') (max b b') (max c c') := by
  have p := h.weaken k (max a a') (max b b') (max c c') (by omega)
  have q := h'.weaken k' (max a a') (max b b') (max c c') (by omega)
  exact ⟨by generalize s.power _ _ _ = t at p q ⊢; grind⟩

theorem Below.under (h : s.Below x k a b c) (h' : s.Above y k' a' b' c')
    (le : k ≤ k' ∧ a ≤ a' ∧ b ≤ b' ∧ c ≤ c' := by decide) : x ≤ y :=
  le_of_cast_le (le_trans (h.weaken _ _ _ _ le) h'.le)

/-- If u is 1/ε, then ε times a size loses one u. -/
theorem Above.times {ε : R} (h : s.Above x k a b (c + 1)) (ε0 : 0 < ε) (inv : ε * s.u = 1) : k * s.power a b c ≤ ε * x := by
  have := scale h.le (Std.le_of_lt ε0)
  rwa [show ε * (k * s.power a b (c + 1)) = k * s.power a b c * (ε * s.u) by simp only [power, pow_succ]; clear inv; grind,
    inv, Lean.Grind.Semiring.mul_one] at this

end Scale
end Monotone
