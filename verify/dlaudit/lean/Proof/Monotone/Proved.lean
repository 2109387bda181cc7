import Proof.Monotone.Growth

/-! # The `proved` sizes suffice, and their budget is of order n^(11/12) -/

namespace Monotone
variable {R : Type} [OrderedField R] {n lg : Nat} {ε : R} {z : Sizes} {s : Scale R}

/-- The bounds on each of the `proved` sizes. -/
structure Bounded (s : Scale R) (z : Sizes) : Prop where
  sketch : s.Above z.sketch 105000000 11 0 1 ∧ s.Below z.sketch 110000001 11 0 1
  probes : s.Above z.probes 1 10 0 0 ∧ s.Below z.probes 3 10 0 0
  bigCount : s.Above z.bigCount 80 0 1 1 ∧ s.Below z.bigCount 81 0 1 1
  rounds : s.Above z.growthRounds 4300 0 0 1 ∧ s.Below z.growthRounds 4301 0 0 1
  draws : s.Above z.neighbourDraws 840 0 1 1 ∧ s.Below z.neighbourDraws 841 0 1 1
  hits : s.Above z.neighbourHits 20 0 1 0 ∧ s.Below z.neighbourHits 21 0 1 0
  cap : s.Above z.cap 324 2 1 1 ∧ s.Below z.cap 341 2 1 1
  nil : s.Above z.nil 14 0 0 1 ∧ s.Below z.nil 15 0 0 1
  type1 : s.Above z.type1 1250 6 0 1 ∧ s.Below z.type1 1301 6 0 1
  type2P : s.Above z.type2P 1250 1 0 1 ∧ s.Below z.type2P 1301 1 0 1
  type2Q : s.Above z.type2Q 1250 11 0 1 ∧ s.Below z.type2Q 1301 11 0 1
  type3 : s.Above z.type3 1250 6 0 1 ∧ s.Below z.type3 1301 6 0 1
  type4 : s.Above z.type4 1125 8 0 1 ∧ s.Below z.type4 1201 8 0 1
  type5 : s.Above z.type5 2000 9 0 1 ∧ s.Below z.type5 2101 9 0 1
  type2Hits : z.type2Hits = 1

theorem Sizes.AreProved.bounded (h : z.AreProved n lg ε) (root : n ≤ s.r ^ 12 ∧ 50 * s.r ^ 12 ≤ 51 * n)
    (log : s.l = lg) (inv : s.u = ε⁻¹) : Bounded s z := by
  obtain ⟨-, h₁, h₂, h₃, h₄, h₅, h₆, h₇, h₈, h₉, h₁₀, h₁₁, h₁₂, h₁₃, h₁₄, one⟩ := h
  have div (x : R) : x / ε = x * s.u := by rw [inv, Lean.Grind.Field.div_eq_mul_inv]
  refine ⟨s.ceiling root h₁ _ _ _ _ ?_ (by decide), s.ceiling root h₂ _ _ _ _ ?_ (by decide),
    s.ceiling root h₃ _ _ _ _ ?_ (by decide), s.ceiling root h₄ _ _ _ _ ?_ (by decide),
    s.ceiling root h₅ _ _ _ _ ?_ (by decide), s.ceiling root h₆ _ _ _ _ ?_ (by decide),
    s.ceiling root h₇ _ _ _ _ ?_ (by decide), s.ceiling root h₈ _ _ _ _ ?_ (by decide),
    s.ceiling root h₉ _ _ _ _ ?_ (by decide), s.ceiling root h₁₀ _ _ _ _ ?_ (by decide),
    s.ceiling root h₁₁ _ _ _ _ ?_ (by decide), s.ceiling root h₁₂ _ _ _ _ ?_ (by decide),
    s.ceiling root h₁₃ _ _ _ _ ?_ (by decide), s.ceiling root h₁₄ _ _ _ _ ?_ (by decide), one⟩ <;>
  simp only [div, log, pow_zero, Lean.Grind.Semiring.pow_one, Lean.Grind.Semiring.mul_one, Lean.Grind.Semiring.one_mul,
    Lean.Grind.Semiring.mul_assoc] <;>
  clear div root log inv h₁ h₂ h₃ h₄ h₅ h₆ h₇ h₈ h₉ h₁₀ h₁₁ h₁₂ h₁₃ h₁₄ one <;> grind

variable (h : Bounded s z) (log : s.Below lg 1 0 1 0)
include h log

theorem Bounded.budget : z.budget (lg + 27) ≤ (4500000000 : Nat) * s.power 11 2 2 :=
  have tests := (((h.nil.2.add ((s.const 2).mul h.type1.2)).add ((s.const 2).mul h.type3.2)).add h.type4.2).add h.type5.2
  have first := ((h.sketch.2.add h.probes.2).add (h.rounds.2.mul h.draws.2)).add ((s.const 6).mul (h.type2P.2.add h.type2Q.2))
  ((first.add (tests.mul (((s.const 3).mul h.cap.2).add (s.const 4)))).mul ((log.add (s.const 27)).add (s.const 7))).weaken ..

theorem Bounded.suffice (ε0 : 0 < ε) (inv : ε * s.u = 1) (root : n ≤ s.r ^ 12)
    (hn : n ≤ 2 ^ lg) (hu : s.u ≤ 2 ^ lg) : z.Suffice n lg ε s.r := by
  have size : s.Below n 1 12 0 0 := ⟨by unfold Scale.power; clear inv hu hn; grind⟩
  have times {x k a b} (above : s.Above x k a b 1) (k' a' b' : Nat) (le : k' ≤ k ∧ a' ≤ a ∧ b' ≤ b ∧ 0 ≤ 0) :
      k' * s.power a' b' 0 ≤ ε * x := le_trans (s.term_le le) (above.times ε0 inv)
  have floor {x k a} (above : s.Above x k a 0 1) (k' : Nat) (le : k' ≤ k) : (OfNat.ofNat k' : R) ≤ ε * x := by
    have := times above k' 0 0 (by omega)
    rwa [s.power_zero, Lean.Grind.Semiring.mul_one, ← Lean.Grind.Semiring.ofNat_eq_natCast] at this
  have scaled {x k a} (above : s.Above x k a 0 1) (k' : Nat) (le : k' ≤ k) : (OfNat.ofNat k' : R) * s.r ^ a ≤ ε * x := by
    simpa only [Scale.power, pow_zero, Lean.Grind.Semiring.mul_one, ← Lean.Grind.Semiring.ofNat_eq_natCast] using
      times above k' a 0 (by omega)
  have pair {x y a b} (hx : s.Above x 1250 a 0 1) (hy : s.Above y 1250 b 0 1) (sum : a + b = 12) : 15625 * n ≤ (ε * x) * (ε * y) := by
    have := mul_le_mul' (times hx 125 a 0 (by omega)) (times hy 125 b 0 (by omega)) s.term_nonneg s.term_nonneg
    rw [← s.term_mul, sum] at this
    refine le_trans ?_ this
    have := ((s.const 15625).mul size).le
    rw [Lean.Grind.Semiring.natCast_mul] at this
    rwa [Lean.Grind.Semiring.ofNat_eq_natCast 15625]
  have two {x y} (le : x ≤ y) : 2 ^ x ≤ 2 ^ y := Nat.pow_le_pow_right (by decide) le
  have rounds : z.growthRounds ≤ 4301 * 2 ^ lg := le_of_cast_le (R := R) <| by
    have := h.rounds.2.le
    rw [Lean.Grind.Semiring.natCast_mul, cast_two_pow]
    exact le_trans this (scale (by simpa only [Scale.power, pow_zero, pow_succ, Lean.Grind.Semiring.one_mul] using hu) (cast_nonneg _))
  exact {
    root := ⟨s.r1, root⟩
    log := hn
    sketch := floor h.sketch.1 8 (by decide)
    bigCount := by have := two ((log.add (s.const 7)).under h.bigCount.1); rw [Nat.pow_add] at this; omega
    cap := (((s.const 4).mul size).mul h.bigCount.2).under (h.probes.1.mul h.cap.1)
    neighbourHits := by have := two ((log.add (s.const 19)).under h.hits.1); rw [Nat.pow_add] at this; omega
    neighbourDraws := by
      have := le_trans ((s.const 40).mul h.hits.2).le (times h.draws.1 _ _ _ (by decide))
      rwa [Lean.Grind.Semiring.natCast_mul, ← Lean.Grind.Semiring.ofNat_eq_natCast 40] at this
    growthRounds := (((s.const 100).mul h.draws.2).add (s.const 1)).under (h.hits.1.mul h.rounds.1)
    nil := floor h.nil.1 14 (by decide)
    type1 := ⟨floor h.type1.1 1250 (by decide), pair h.type1.1 h.type1.1 rfl⟩
    type2 := ⟨floor h.type2P.1 1250 (by decide), floor h.type2Q.1 1250 (by decide), pair h.type2Q.1 h.type2P.1 rfl⟩
    type2Hits := h.type2Hits
    type3 := ⟨floor h.type3.1 1250 (by decide), pair h.type3.1 h.type3.1 rfl⟩
    type4 := scaled h.type4.1 1125 (by decide)
    type5 := scaled h.type5.1 2000 (by decide)
    scattered := ((((s.const 20).mul h.type2P.2).mul ((((s.const 2).mul h.rounds.2).add (s.const 1)).mul h.probes.2)).mul
      (((s.const 2).mul log).add (s.const 10))).under (h.sketch.1.mul h.bigCount.1) }

omit h log

/-- The scale of n and ε: a near root of n, the logarithm, and 1/ε. -/
theorem exists_scale (n1 : 1 ≤ n) (ε0 : 0 < ε) (ε1 : ε ≤ 1) (log : lg ≥ 1 ∧ ε * 2 ^ lg ≥ n) :
    ∃ s : Scale R, (n ≤ s.r ^ 12 ∧ 50 * s.r ^ 12 ≤ 51 * n) ∧ s.l = lg ∧ s.u = ε⁻¹ ∧ ε * s.u = 1 ∧
      s.u * n ≤ 2 ^ lg ∧ s.u ≤ 2 ^ lg ∧ n ≤ 2 ^ lg := by
  have inv : ε * ε⁻¹ = 1 := Lean.Grind.Field.mul_inv_cancel (by clear log; grind)
  have u1 : 1 ≤ ε⁻¹ := unscale ε0 (by rwa [inv, Lean.Grind.Semiring.mul_one])
  have ratio : ε⁻¹ * n ≤ 2 ^ lg := unscale ε0 (by rw [← Lean.Grind.Semiring.mul_assoc, inv, Lean.Grind.Semiring.one_mul]; exact log.2)
  have one {k : Nat} (h : 1 ≤ k) : (1 : R) ≤ k := by clear inv u1 ratio log; grind [cast_le (R := R) h]
  have factors {x y t : R} (x1 : 1 ≤ x) (y1 : 1 ≤ y) (h : x * y ≤ t) : x ≤ t ∧ y ≤ t := by
    clear inv u1 ratio log one; grind [scale (c := x) y1 (by grind), scale (c := y) x1 (by grind)]
  have ⟨hu, hn⟩ := factors u1 (one n1) ratio
  obtain ⟨r, r1, root⟩ := exists_root (R := R) n1
  exact ⟨⟨r, lg, ε⁻¹, r1, one log.1, u1⟩, root, rfl, rfl, inv, ratio, hu, le_of_cast_le (R := R) (by rwa [cast_two_pow])⟩

theorem proved_exist (n1 : 1 ≤ n) (ε0 : 0 < ε) {N : Nat} (hN : ε * N ≥ 1) : ∃ (z : Sizes) (lg : Nat), z.AreProved n lg ε := by
  obtain ⟨lg, log⟩ := exists_first (P := fun k => k ≥ 1 ∧ ε * 2 ^ k ≥ n) (by simp) (n * N + 1) ⟨by omega, by
    have := scale (cast_le (R := R) (Nat.le_of_lt (Nat.lt_of_succ_lt (@Nat.lt_two_pow_self (n * N + 1))))) (Std.le_of_lt ε0)
    rw [cast_two_pow] at this
    generalize (2 : R) ^ (n * N + 1) = t at this ⊢; grind [scale hN (cast_nonneg n)]⟩
  have l0 := cast_pos' (R := R) log.1.1
  have ceil (x : R) (a M : Nat) (x0 : 0 < x) (le : x ≤ M) : ∃ m, IsCeiling n m x a := by
    have pos := mul_pos (pow_pos x0 12) (pow_pos (cast_pos' (R := R) n1) a)
    refine exists_first (Std.not_le.2 (by rwa [natCast_zero, pow_succ, Lean.Grind.Semiring.mul_zero])) (M * n ^ a) ?_
    have grows := cast_le (R := R) (Nat.le_self_pow (n := 12) (by decide) (n ^ a))
    rw [Lean.Grind.Semiring.natCast_mul, mul_pow]
    exact mul_le_mul' (pow_le_pow (Std.le_of_lt x0) le 12) (by simpa only [Lean.Grind.Semiring.natCast_pow] using grows)
      (pow_nonneg (Std.le_of_lt x0) _) (pow_nonneg (cast_nonneg n) _)
  have per (x : R) (a M : Nat) (h : 0 < x ∧ x = M) : ∃ m, IsCeiling n m (x / ε) a := by
    have e : ε * (x / ε) = x := by clear ceil log; grind
    generalize x / ε = y at e
    exact ceil y a (M * N) (Std.not_le.1 fun c => by have := e ▸ scale c (Std.le_of_lt ε0); clear ceil log e; grind)
      (unscale ε0 (by rw [e, h.2]; clear ceil log e h; grind [scale hN (cast_nonneg M)]))
  have plain (k : Nat) (a) (k0 : 0 < k) := (per (OfNat.ofNat k) a k (by rw [Lean.Grind.Semiring.ofNat_eq_natCast k]; exact ⟨cast_pos' k0, rfl⟩)).choose_spec
  have logged (k : Nat) (a) (k0 : 0 < k) := (per (OfNat.ofNat k * lg) a (k * lg) (by
    rw [Lean.Grind.Semiring.ofNat_eq_natCast k, ← Lean.Grind.Semiring.natCast_mul]; exact ⟨cast_pos' (Nat.mul_pos k0 log.1.1), rfl⟩)).choose_spec
  have probes := (ceil 2 10 2 (by clear plain logged ceil per log; grind) (by clear plain logged ceil per log; grind)).choose_spec
  have hits := (ceil (20 * lg) 0 (20 * lg) (by clear probes plain logged ceil per log; grind) (by clear probes plain logged ceil per log; grind)).choose_spec
  exact ⟨⟨_, _, _, _, _, _, _, _, _, _, _, 1, _, _, _⟩, lg, log, plain 110000000 11 (by decide), probes, logged 80 0 (by decide),
    plain 4300 0 (by decide), logged 840 0 (by decide), hits, logged 340 2 (by decide), plain 14 0 (by decide), plain 1300 6 (by decide),
    plain 1300 1 (by decide), plain 1300 11 (by decide), plain 1300 6 (by decide), plain 1200 8 (by decide), plain 2100 9 (by decide), rfl⟩

theorem proved_sizes : Theorem_4_1_sizes R := by
  refine fun n ε n1 ε0 ε1 => ⟨fun ⟨_, hN⟩ => proved_exist n1 ε0 hN, fun z lg proved => ?_⟩
  obtain ⟨s, root, hl, hu, inv, ratio, small, hn⟩ := exists_scale n1 ε0 ε1 proved.1.1
  have h := proved.bounded root hl hu
  clear proved
  have log : s.Below lg 1 0 1 0 := ⟨by rw [Scale.power, hl]; clear root hu inv ratio small hn; grind⟩
  refine ⟨⟨_, h.suffice log ε0 inv root.1 hn small⟩, ?_, le_trans (pow_le_pow (cast_nonneg _) (h.budget log) 12) ?_⟩
  · suffices z.sketch ≤ 120000000 * 2 ^ lg by rw [Nat.pow_add]; omega
    refine le_of_cast_le (R := R) (le_trans (h.sketch.2.weaken 110000001 12 0 1) ?_)
    rw [Lean.Grind.Semiring.natCast_mul, cast_two_pow, Scale.power]
    have u1 := s.u1
    have := scale root.2 (c := s.u) (by clear root hu inv ratio small hn; grind)
    generalize (2 : R) ^ lg = t at ratio small ⊢
    clear hu hn inv root; grind
  · have r0 : 0 ≤ s.r ^ 12 := le_trans (cast_nonneg n) root.1
    have near := pow_le_pow (mul_nonneg (a := (50 : R)) (by clear root hu inv ratio small hn; grind) r0) root.2 11
    have near := scale near (pow_nonneg (mul_nonneg (pow_nonneg (cast_nonneg (R := R) lg) 2)
      (pow_nonneg (x := s.u) (by clear root hu inv ratio small hn near; grind [s.u1]) 2)) 12)
    have pos := mul_nonneg (pow_nonneg (mul_nonneg (pow_nonneg (cast_nonneg (R := R) lg) 2)
      (pow_nonneg (x := s.u) (by clear root hu inv ratio small hn near; grind [s.u1]) 2)) 12) (pow_nonneg (cast_nonneg (R := R) n) 11)
    rw [show 5000000000 * (lg : R) ^ 2 / ε ^ 2 = 5000000000 * ((lg : R) ^ 2 * s.u ^ 2) by
      rw [hu]; clear root hu inv ratio small hn near pos r0; grind, Scale.power, hl]
    clear root hu inv ratio small hn r0 hl; grind

end Monotone
