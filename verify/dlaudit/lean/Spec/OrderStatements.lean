import Spec.Ordering
import Spec.Sizes

/-! # Theorem 3.1 -/

variable {R V : Type} [OrderedField R]

/-- A comparison function: of two distinct vertices, exactly one is less than the other. -/
structure IsTournament (σ : Edge V → Bool) : Prop where
  irrefl : ∀ u, σ (u, u) = false
  flip : ∀ u v, u ≠ v → σ (u, v) = !σ (v, u)

structure IsTotalOrder (σ : Edge V → Bool) : Prop extends IsTournament σ where
  trans : ∀ u v w, σ (u, v) → σ (v, w) → σ (u, w)

/-- `σ` is `ε`-far from total orders with respect to `D`. -/
def IsFar (σ : Edge V → Bool) (D : Dist R (Edge V)) (ε : R) : Prop :=
  ∀ τ, IsTotalOrder τ → D.mass (fun pair => σ pair ≠ τ pair) ≥ ε

/-- What the theorem asks of the sizes. -/
abbrev Sizes.Suffice (z : Sizes) (n : Nat) (ε : R) : Prop :=
  z.orderSketch ≥ z.localVertices ∧ 2 ^ z.crowd ≥ 100 * n ^ 2 ∧
  ε * z.longEdges ≥ 20 ∧ ε * z.localEdges ≥ 400 ∧ ε * z.localVertices ≥ 400 ∧
  (ε * z.localVertices) * (ε * z.localEdges) ≥ 1600 * n

/-- The constants `proved`: ⌈20 / ε⌉ long edges, ⌈max(40 √n, 400) / ε⌉ of each other draw, and a
crowd of max(3 lg, 20). -/
abbrev Sizes.AreProved (z : Sizes) (n lg : Nat) (ε : R) : Prop :=
  IsFirst (fun m => ε * m ≥ 20) z.longEdges ∧
  IsFirst (fun m => ε * m ≥ 400 ∧ (ε * m) * (ε * m) ≥ 1600 * n) z.localEdges ∧
  z.localVertices = z.localEdges ∧ z.orderSketch = z.localEdges ∧ z.crowd = max (3 * lg) 20

def Sizes.samples (z : Sizes) : Nat := z.orderSketch + z.longEdges + z.localEdges + z.localVertices

def Sizes.queries (z : Sizes) (lg : Nat) : Nat := z.samples * (2 * lg + 5) + 2 * z.localEdges * z.crowd

variable (R)

/-- Theorem 3.1, at any sizes that suffice. Read `lg` as log₂ n, rounded up. -/
def Theorem_3_1 : Prop :=
  ∀ (n lg : Nat) (σ : Edge (Fin n) → Bool) (D : Dist R (Edge (Fin n))) (ε : R) (z : Sizes),
    IsTournament σ → 0 < ε → n ≤ 2 ^ lg → z.Suffice n ε →
    (IsTotalOrder σ → (totalOrdering z).chance σ D .accept ≥ 99 / 100) ∧
    (IsFar σ D ε → (totalOrdering z).chance σ D .accept ≤ 1 / 500) ∧
    (totalOrdering z).QueriesAtMost σ (z.queries lg) ∧ (totalOrdering z).SamplesAtMost σ z.samples

/-- The `proved` sizes exist and suffice, and their queries and samples together are at most
30,000 √n lg / ε. The hypothesis on `N` holds of every positive rational or real number. -/
def Theorem_3_1_sizes : Prop :=
  ∀ (n : Nat) (ε : R), 1 ≤ n → 0 < ε → ε ≤ 1 →
    ((∃ N : Nat, ε * N ≥ 1) → ∃ (z : Sizes) (lg : Nat), IsLog n lg ∧ z.AreProved n lg ε) ∧
    ∀ (z : Sizes) (lg : Nat), IsLog n lg → z.AreProved n lg ε →
      z.Suffice n ε ∧ (ε * (z.queries lg + z.samples : Nat)) ^ 2 ≤ n * (30000 * lg) ^ 2

/-- The hypotheses can be met, by a far tournament and by a total order. -/
def Theorem_3_1_instance : Prop :=
  ∃ (σ τ : Edge (Fin 3) → Bool) (D : Dist Rat (Edge (Fin 3))) (z : Sizes),
    IsTournament σ ∧ IsFar σ D (1 / 3) ∧ IsTotalOrder τ ∧ z.Suffice 3 (1 / 3 : Rat)
