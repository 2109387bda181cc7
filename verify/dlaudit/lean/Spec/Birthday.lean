import Spec.Probability

/-! # The statements of Section 2 -/

variable (R : Type) [OrderedField R] {V : Type}

/-- A set of vertices as a set of outcomes. The outcome `none` is the paper's #. -/
def within (C : V → Prop) : Option V → Prop
  | some v => C v
  | none => False

/-- Lemma 2.1, for a bipartite graph `E` whose left side has `n` vertices. -/
def Lemma_2_1 : Prop :=
  ∀ (n : Nat) (V : Type) (E : Fin n → V → Prop)
    (μ : Dist R (Option (Fin n))) (ν : Dist R (Option V)) (ε : R) (m m' : Nat),
    0 < ε →
    (∀ C₁ C₂, (∀ u v, E u v → C₁ u ∨ C₂ v) → μ.mass (within C₁) + ν.mass (within C₂) ≥ ε) →
    m * m' ≥ 100 * n / ε ^ 2 → m ≥ 100 / ε → m' ≥ 100 / ε →
    (μ.meanOf m fun S => ν.meanOf m' fun S' => ind (∃ u v, some u ∈ S ∧ some v ∈ S' ∧ E u v))
      ≥ 99 / 100

/-- Lemma 2.2. An edge is a list of `k` distinct vertices. Read `r` as the k-th root of n,
or as any number above it: the field need not have roots. -/
def Lemma_2_2 : Prop :=
  ∀ (n k : Nat) (E : List (Fin n) → Prop) (μ : Dist R (Option (Fin n))) (ε r : R) (m : Nat),
    1 ≤ k → 0 < ε → 1 ≤ r → n ≤ r ^ k →
    (∀ e, E e → e.Nodup ∧ e.length = k) →
    (∀ C, (∀ e, E e → ∃ v ∈ e, C v) → μ.mass (within C) ≥ ε) →
    m ≥ 10 * (k : R) ^ 2 * r ^ (k - 1) / ε →
    (μ.meanOf m fun S => ind (∃ e, E e ∧ ∀ v ∈ e, some v ∈ S)) ≥ 99 / 100
