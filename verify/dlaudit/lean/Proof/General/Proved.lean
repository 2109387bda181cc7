import Proof.Monotone.Proved
import Spec.GeneralStatements

/-! # The `proved` sizes suffice, and their budget is of order n^(11/12) -/

namespace General
open Monotone (Scale Bounded exists_scale)
open Lean.Grind.Semiring (natCast_mul natCast_add)
variable {R : Type} [OrderedField R] {n lg lg' : Nat} {ε ε' : R} {z : Sizes} {s : Scale R}

theorem star_budget {z : StarSizes} {l} (h : Bounded s z.run) (log : s.Below lg 1 0 1 0) (own : s.Below l 1 0 1 0)
    (majority : z.majority = 14 * l) : s.Below (z.budget (lg + 29)) 270000000000 11 3 2 :=
  have tests := (((h.nil.2.add ((s.const 2).mul h.type1.2)).add ((s.const 2).mul h.type3.2)).add h.type4.2).add h.type5.2
  have first := ((h.sketch.2.add h.probes.2).add (h.rounds.2.mul h.draws.2)).add ((s.const 6).mul (h.type2P.2.add h.type2Q.2))
  have run := (first.add (tests.mul (((s.const 3).mul h.cap.2).add (s.const 4)))).mul ((log.add (s.const 29)).add (s.const 7))
  ⟨by rw [StarSizes.budget, majority]; exact (((s.const 4).mul ((s.const 14).mul own)).mul run).weaken ..⟩

theorem below_log (e : s.l = lg) (le : lg' ≤ lg) : s.Below lg' 1 0 1 0 :=
  ⟨by have := cast_le (R := R) le; rw [Scale.power, e]; grind⟩

/-- A ceiling of x/ε is at most (x + 1)/ε. -/
theorem first_le {x : R} {m : Nat} (ε0 : 0 < ε) (ε1 : ε ≤ 1) (h : IsFirst (ε * · ≥ x) m) : ε * m ≤ x + 1 := by
  have := scale (cast_le (R := R) (show m ≤ m - 1 + 1 by omega)) (Std.le_of_lt ε0)
  have less := h.2
  generalize m - 1 = j at this less; clear h; grind

theorem below_first {m k b : Nat} (inv : ε * s.u = 1) (h : ε * m ≤ k * s.l ^ b) : s.Below m k 0 b 1 := ⟨by
  have := scale h (c := s.u) (by have := s.u1; clear h inv; grind)
  rw [Scale.power, pow_zero, Lean.Grind.Semiring.pow_one]; generalize s.l ^ b = t at this
  rw [show s.u * (ε * m) = (ε * s.u) * m by clear inv h this; grind, inv] at this; clear inv h; grind⟩

/-- The logarithms at ε and at about ε/2 differ by at most 2. -/
theorem logs (ε0 : 0 < ε) (near : 49 * ε ≤ 100 * ε' ∧ 100 * ε' ≤ 51 * ε) (log : IsFirst (fun k => k ≥ 1 ∧ ε * 2 ^ k ≥ n) lg)
    (log' : IsFirst (fun k => k ≥ 1 ∧ ε' * 2 ^ k ≥ n) lg') : lg ≤ lg' ∧ lg' ≤ lg + 2 := by
  have two := pow_nonneg (x := (2 : R)) (by clear log log'; grind)
  have mono {j k} (le : j ≤ k) := Monotone.pow_mono (r := (2 : R)) (by clear log log' two; grind) le
  have := log.1.1; have := log'.1.1
  constructor <;> refine Nat.le_of_not_lt fun lt => ?_
  · exact log.2 ⟨by omega, le_trans log'.1.2 (mul_le_mul' (by clear log log' two mono; grind) (mono (by omega)) (by clear log log' two mono; grind) (two _))⟩
  · refine log'.2 ⟨by omega, le_trans log.1.2 (le_trans ?_ (scale (mono (j := lg + 2) (by omega)) (by clear log log' two mono; grind)))⟩
    have := scale (show ε ≤ 4 * ε' by clear log log' two mono; grind) (two lg)
    rw [pow_add]; generalize (2 : R) ^ lg = t at this; clear log log' two mono; grind

theorem sizes_exist (n1 : 1 ≤ n) (ε0 : 0 < ε) {N : Nat} (hN : ε * N ≥ 1) : ∃ (z : Sizes) (lg lg' : Nat), z.AreProved n lg lg' ε (ε / 2) := by
  have ceil (k : Nat) (k0 : 0 < k) : ∃ m, IsFirst (fun m : Nat => ε * m ≥ k) m :=
    exists_first (by have := cast_pos' (R := R) k0; grind) (k * N) (by have := scale hN (cast_nonneg k); grind)
  obtain ⟨whole, lg, h⟩ := Monotone.proved_exist n1 ε0 hN
  obtain ⟨half, lg', h'⟩ := Monotone.proved_exist (ε := ε / 2) (N := 2 * N) n1 (by clear h ceil; grind) (by clear h ceil; grind)
  obtain ⟨rounds, hr⟩ := ceil 50 (by decide)
  obtain ⟨draws, hd⟩ := ceil (406 * lg) (by have := h.1.1.1; omega)
  rw [natCast_mul, ← Lean.Grind.Semiring.ofNat_eq_natCast 406] at hd
  rw [← Lean.Grind.Semiring.ofNat_eq_natCast 50] at hr
  exact ⟨⟨⟨whole, _, 0⟩, ⟨half, _, 0⟩, rounds, 1, 1, draws, _⟩, lg, lg', by clear h h' hr hd ceil; grind,
    ⟨h, rfl, rfl⟩, ⟨h', rfl, rfl⟩, hr, rfl, rfl, hd, rfl⟩

/-- A bound in r, l and u, as a power of 2. -/
theorem below_pow {x k a b c : Nat} (h : s.Below x k a b c) (ha : a ≤ 12) (hr : s.r ^ 12 ≤ 2 * 2 ^ lg) (hl : s.l = lg) (hu : s.u ≤ 2 ^ lg) :
    x ≤ k * (2 * 2 ^ lg * (2 ^ lg) ^ b * (2 ^ lg) ^ c) := le_of_cast_le (R := R) <| by
  have pos {x : R} (h : 1 ≤ x) : 0 ≤ x := by clear hr hl hu; grind
  have hl : s.l ≤ 2 ^ lg := by rw [hl, ← cast_two_pow]; exact cast_le (Nat.le_of_lt Nat.lt_two_pow_self)
  refine le_trans (h.weaken k 12 b c (by omega)) ?_
  simp only [natCast_mul, Lean.Grind.Semiring.natCast_pow, ← Lean.Grind.Semiring.ofNat_eq_natCast 2]
  exact scale (mul_le_mul' (mul_le_mul' hr (pow_le_pow (pos s.l1) hl b) (pow_nonneg (pos s.r1) _) (pow_nonneg (pos s.l1) _))
    (pow_le_pow (pos s.u1) hu c) (mul_nonneg (pow_nonneg (pos s.r1) _) (pow_nonneg (pos s.l1) _)) (pow_nonneg (pos s.u1) _)) (cast_nonneg k)

/-- A bound at ε/2, as a bound at ε. -/
theorem below_half {s' : Scale R} {x k a b c : Nat} (h : s'.Below x k a b c) (hr : s'.r = s.r) (hl : s'.l ≤ 3 * s.l) (hu : s'.u ≤ 3 * s.u) :
    s.Below x (k * 3 ^ (b + c)) a b c := ⟨by
  have pos {x : R} (h : 1 ≤ x) : 0 ≤ x := by clear hr hl hu; grind
  have := mul_le_mul' (scale (pow_le_pow (pos s'.l1) hl b) (pow_nonneg (pos s'.r1) a)) (pow_le_pow (pos s'.u1) hu c)
    (mul_nonneg (pow_nonneg (pos s'.r1) _) (pow_nonneg (pos s'.l1) _)) (pow_nonneg (pos s'.u1) _)
  refine le_trans h.le (le_trans (scale this (cast_nonneg k)) (Std.le_of_eq ?_))
  simp only [natCast_mul, Lean.Grind.Semiring.natCast_pow, ← Lean.Grind.Semiring.ofNat_eq_natCast 3, Scale.power, mul_pow, pow_add, hr]
  generalize s.r ^ a = p, s.l ^ b = q, s.u ^ c = t, (3 : R) ^ b = v, (3 : R) ^ c = w; clear this pos hr hl hu h; grind⟩

theorem tenth {w r : R} (w0 : 0 ≤ w) (r1 : 1 ≤ r) (root : 50 * r ^ 12 ≤ 51 * n) : (9 / 10 * w * r ^ 11) ^ 12 ≤ w ^ 12 * (n : R) ^ 11 := by
  have r0 : 0 ≤ r ^ 12 := pow_nonneg (by clear root; grind) _
  have near := scale (pow_le_pow (mul_nonneg (a := (50 : R)) (by clear root r0; grind) r0) root 11) (pow_nonneg w0 12)
  have pos := mul_nonneg (pow_nonneg w0 12) (pow_nonneg (cast_nonneg (R := R) n) 11)
  clear root r0; grind

/-- A bound in the near root r, as a bound in n. -/
theorem twelfth {x k a b c : Nat} (h : s.Below x k a b c) (root : 50 * s.r ^ 12 ≤ 51 * n) (hl : s.l = lg) (hu : s.u = ε⁻¹)
    (K b' c' : Nat) (le : k ≤ 9 * (K / 10) ∧ a ≤ 11 ∧ b ≤ b' ∧ c ≤ c' := by decide) :
    (x : R) ^ 12 ≤ (OfNat.ofNat K * (lg : R) ^ b' / ε ^ c') ^ 12 * (n : R) ^ 11 := by
  have inverse (c : Nat) : (ε ^ c)⁻¹ = ε⁻¹ ^ c := by
    induction c with
    | zero => simp only [pow_zero, Lean.Grind.Field.inv_one]
    | succ c ih => rw [pow_succ, pow_succ, Lean.Grind.Field.inv_mul, ih]
  have bound := le_trans (scale (h.weaken _ _ _ _ le) (cast_nonneg 10)) (Std.le_of_eq (Lean.Grind.Semiring.mul_assoc ..).symm)
  rw [← natCast_mul 10 (9 * _)] at bound
  have bound := le_trans bound (s.term_le (k' := 9 * K) (a' := 11) (b' := b') (c' := c') (by omega))
  have w0 := s.term_nonneg (k := K) (a := 0) (b := b') (c := c')
  rw [Lean.Grind.Field.div_eq_mul_inv, inverse, ← hu, ← hl, Lean.Grind.Semiring.ofNat_eq_natCast K, Lean.Grind.Semiring.mul_assoc]
  simp only [Scale.power, pow_zero, Lean.Grind.Semiring.one_mul] at w0 bound
  have r1 := s.r1
  clear inverse hl hu h le
  generalize s.l ^ b' = p, s.u ^ c' = q at *
  have bound : x ≤ 9 / 10 * (K * (p * q)) * s.r ^ 11 := by clear root w0; grind
  generalize K * (p * q) = w at w0 bound ⊢
  refine le_trans (pow_le_pow (cast_nonneg _) bound 12) ?_
  exact tenth w0 r1 root

theorem half_nonneg : (0 : R) ≤ 1 / 2 := by grind

theorem cubes (t : Nat) : 100 * (51 * t * (196 * t) * t) ≤ t * t * t * 2 ^ 20 := by grind

theorem halves (k : Nat) : (1 / 2 : R) ^ k * 2 ^ k = 1 := by rw [← mul_pow, show (1 / 2 : R) * 2 = 1 by grind, one_pow]

theorem hundredth {m k : Nat} (h : 100 * m ≤ 2 ^ k) : m * (1 / 2 : R) ^ k ≤ 1 / 100 := by
  have := scale (cast_le (R := R) h) (pow_nonneg (x := (1 / 2 : R)) (by grind) k)
  rw [cast_two_pow, halves] at this; generalize (1 / 2 : R) ^ k = t at this; clear h; grind

theorem distance_sizes {m : Nat} {l : R} (l1 : 1 ≤ l) (near : 100 * ε' ≤ 51 * ε) (low : ε * m ≥ 406 * l) (high : ε * m ≤ 406 * l + 1) :
    (ε - ε') * m ≥ 2 * (84 * l + 14 * l) ∧ ε * m ≤ 5 * (84 * l) ∧ ε * m ≤ (407 : Nat) * l ^ 1 := by
  have := scale near (cast_nonneg m); grind

theorem inverse_le {u u' : R} (ε0 : 0 < ε') (u1 : 1 ≤ u) (near : 49 * ε ≤ 100 * ε') (inv : ε * u = 1) (inv' : ε' * u' = 1) : u' ≤ 3 * u :=
  unscale ε0 (by have := scale near (c := u) (by grind); rw [inv']; clear inv'; grind)

/-- The bounds on the `proved` sizes, in the scale of n and ε. -/
theorem Sizes.AreProved.bounds (proved : z.AreProved n lg lg' ε ε') (n1 : 1 ≤ n) (ε0 : 0 < ε) (ε1 : ε ≤ 1) (ε0' : 0 < ε') (ε1' : ε' ≤ 1) :
    z.rounds ≤ 51 * 2 ^ lg ∧ 80 * lg ≤ z.whole.run.bigCount ∧ 80 * lg ≤ z.half.run.bigCount ∧ z.whole.budget (lg + 29) ≤ 2 ^ (6 * lg + 40) ∧
    (z.budget (lg + 29) (6 * lg + 40) : R) ^ 12 ≤ (20000000000000000 * (lg : R) ^ 4 / ε ^ 3) ^ 12 * (n : R) ^ 11 ∧
    (z.testBudget (lg + 29) : R) ^ 12 ≤ (200000000000000 * (lg : R) ^ 3 / ε ^ 2) ^ 12 * (n : R) ^ 11 := by
  have twice {x t : R} (root : 50 * x ≤ 51 * n) (hn : n ≤ t) : x ≤ 2 * t := by have := cast_nonneg (R := R) n; clear proved; grind
  have fifty {x l : R} (h : x ≤ 50 + 1) : x ≤ (51 : Nat) * l ^ 0 := by clear proved twice; grind
  obtain ⟨near, whole, half, rounds, checks, -, draws, -⟩ := proved
  obtain ⟨s, root, hl, hu, inv, -, small, hn⟩ := exists_scale n1 ε0 ε1 whole.1.1.1
  obtain ⟨t, -, hl', hu', inv', -⟩ := exists_scale n1 ε0' ε1' half.1.1.1
  have ⟨low, high⟩ := logs ε0 near whole.1.1 half.1.1
  have lg1 := whole.1.1.1.1
  let s' : Scale R := { t with r := s.r, r1 := s.r1 }
  have h := whole.1.bounded root hl hu
  have h' := half.1.bounded (s := s') root hl' hu'
  have log := below_log hl (Nat.le_refl _)
  have log' := below_log (s := s') hl' low
  have N := star_budget h log log whole.2.1
  have N' := below_half (s := s) (star_budget h' log' (below_log hl' (Nat.le_refl _)) half.2.1) rfl
    (by rw [show s'.l = lg' from hl', hl, Lean.Grind.Semiring.ofNat_eq_natCast 3, ← natCast_mul]; exact cast_le (by omega))
    (inverse_le ε0' s.u1 near.1 inv inv')
  have rounds := below_first inv (fifty (first_le ε0 ε1 rounds))
  have draws := below_first inv (hl ▸ (distance_sizes (hl ▸ s.l1) near.2 draws.1 (first_le ε0 ε1 draws)).2.2)
  refine ⟨le_of_cast_le (R := R) ?_, ((s.const 80).mul log).under h.bigCount.1, ((s'.const 80).mul log').under h'.bigCount.1, ?_, ?_⟩
  · rw [natCast_mul, cast_two_pow]
    exact le_trans rounds.le (scale (by simpa only [Scale.power, pow_zero, pow_succ, Lean.Grind.Semiring.one_mul] using small) (cast_nonneg _))
  · refine Nat.le_trans (below_pow N (by decide) (twice root.2 (cast_two_pow (R := R) lg ▸ cast_le hn)) hl small) ?_
    rw [Nat.mul_assoc 2, Nat.mul_assoc 2, ← Nat.pow_succ', ← Nat.pow_add, ← Nat.pow_mul, Nat.pow_add _ _ 40, Nat.mul_comm lg]
    show 270000000000 * (2 * 2 ^ (6 * lg)) ≤ _; generalize 2 ^ (6 * lg) = x; omega
  · have test := ((s.const 1).add ((s.const 4).mul draws)).add ((s.const 2).mul N')
    have steps := ((((s.const 6).mul log).add (s.const 40)).add ((s.const 5).mul (log.add (s.const 29)))).add (s.const 5)
    have total := rounds.mul ((s.const 1).add ((s.const 1).mul (((N.mul steps).add (s.const 1)).add ((s.const 2).mul test))))
    rw [Sizes.budget, checks]
    exact ⟨twelfth total root.2 hl hu 20000000000000000 4 3, twelfth test root.2 hl hu 200000000000000 3 2⟩

theorem proved_sizes : Theorem_1_1_sizes R := by
  refine fun n ε n1 ε0 ε1 => ⟨fun ⟨_, hN⟩ => sizes_exist n1 ε0 hN, fun z lg lg' ε' proved => ?_⟩
  have ⟨ε0', ε1'⟩ : 0 < ε' ∧ ε' ≤ 1 := by have := proved.1; clear proved; grind
  have ⟨few, count, count', wide, budget⟩ := proved.bounds n1 ε0 ε1 ε0' ε1'
  obtain ⟨near, whole, half, rounds, checks, needed, draws, threshold⟩ := proved
  have ⟨⟨r, ok⟩, hT, _⟩ := (Monotone.proved_sizes n ε n1 ε0 ε1).2 _ _ whole.1
  have ⟨⟨r', ok'⟩, hT', _⟩ := (Monotone.proved_sizes n ε' n1 ε0' ε1').2 _ _ half.1
  have ⟨low, high⟩ := logs ε0 near whole.1.1 half.1.1
  have lg1 := whole.1.1.1.1; have m := whole.2.1; have m' := half.2.1
  have two {x y} (le : x ≤ y) : 2 ^ x ≤ 2 ^ y := Nat.pow_le_pow_right (by decide) le
  have distance := distance_sizes (Lean.Grind.Semiring.natCast_one (α := R) ▸ cast_le lg1) near.2 draws.1 (first_le ε0 ε1 draws)
  have times (k : Nat) : ((k * lg : Nat) : R) = OfNat.ofNat k * lg := by rw [natCast_mul, Lean.Grind.Semiring.ofNat_eq_natCast k]
  have fit {c} (le : 80 * lg ≤ c) : (n * (1 / 2) ^ (80 * lg)) * 2 ^ c ≥ (n : R) := by
    rw [Lean.Grind.Semiring.mul_assoc]
    refine le_trans (Std.le_of_eq ?_) (scale (scale (cast_two_pow (R := R) _ ▸ cast_two_pow (R := R) c ▸ cast_le (two le))
      (pow_nonneg half_nonneg _)) (cast_nonneg n))
    rw [halves, Lean.Grind.Semiring.mul_one]
  have hn := Nat.le_trans ok.log (two (Nat.le_add_right lg 29))
  refine ⟨⟨Std.le_of_eq (halves _).symm, ⟨ε0, ⟨_, _, ok⟩, by omega, whole.2.2⟩, ⟨ε0', ⟨_, _, ok'⟩, by omega, half.2.2⟩,
      by rw [threshold, times, times]; exact distance.1, by rw [threshold, times]; exact distance.2.1, by omega⟩,
    ⟨rounds.1, by omega, ?_⟩, ⟨_, ⟨hn, Nat.le_trans hT (two (by omega)), by omega, fit count⟩,
      ⟨hn, Nat.le_trans hT' (two (by omega)), by omega, fit count'⟩, ?_⟩, wide, budget⟩
  · rw [checks, ← natCast_mul]
    refine hundredth (Nat.le_trans ?_ (two (x := lg + 13) (by omega)))
    rw [Nat.pow_add]; omega
  · rw [← Lean.Grind.Semiring.mul_assoc, ← natCast_mul]
    refine hundredth (Nat.le_trans ?_ (two (x := lg + lg + lg + 20) (by omega)))
    have := @Nat.lt_two_pow_self lg
    have runs := Nat.mul_le_mul (Nat.mul_le_mul few (show z.checks * (2 * z.whole.majority + 4 * z.half.majority) ≤ 196 * 2 ^ lg by
      rw [checks]; omega)) ok.log
    refine Nat.le_trans (Nat.mul_le_mul_left 100 runs) ?_
    simp only [Nat.pow_add]; exact cubes _

end General
