import Spec.MonotoneStatements

/-! # The lemmas of Section 4

Each lemma about an algorithm holds at all sizes that meet its inequalities. Read `depth` as log₂ of
the larger of n and the length of the sketch. -/

namespace Monotone

variable {R : Type} [OrderedField R] {n : Nat} (f : Bits n → Bool) (D : Dist R (Bits n))

/-! ## Sketches and blocks -/

/-- The paper's x ≻ y. -/
def Prevails (x y : Bits n) : Prop := f x ≠ f y ∧ f (x ||| y) = f x

/-- Definition 4.2: a sketch that is consistent with `f`. -/
def IsSketch (sketch : List (Bits n)) : Prop :=
  2 ≤ sketch.length ∧ zero ∉ sketch ∧
  ∀ j, j + 1 < sketch.length → Prevails f (sketch.getD j zero) (sketch.getD (j + 1) zero)

/-- The block that Algorithm 9 gives to a string. -/
def blockOf (sketch : List (Bits n)) (x : Bits n) : Nat := (findBlock sketch x).run f

/-- Definition 4.7, with the bound `θ`. As repaired, the zero string does not count. -/
def IsScattered (sketch : List (Bits n)) (θ : R) : Prop :=
  D.mass (fun x => x ≠ zero ∧ blockOf f sketch x = sketch.length + 1) ≤ θ ∧
  ∀ l, 1 ≤ l → l ≤ sketch.length → D.mass (fun x => blockOf f sketch x = l ∧
    ∃ i, Prevails f x (unit i) ∧ Prevails f (unit i) (sketch.getD (l - 1) zero)) ≤ θ

/-- Condition 2 of a good L: the mass of N(L) is at most ε/10. -/
def Atlas.HasLightBorder (a : Atlas n) (ε : R) : Prop :=
  D.mass (fun x => blockOf f a.sketch x ∈ neighbours a.big a.sketch.length) ≤ ε / 10

/-- Condition 3 of a good L: no block outside it has more than `cap` variables. -/
def Atlas.HasRoom (a : Atlas n) : Prop :=
  ∀ b, b ∉ a.big → (List.finRange n).countP (fun i => blockOf f a.sketch (unit i) = b) ≤ a.cap

/-! ## The graph H -/

/-- A variable and a set of variables. -/
abbrev Vertex (n : Nat) := Fin n × Bits n

/-- A directed cycle of the graph of Definition 4.11, as a sequence that goes round and round. -/
structure Cycle where
  length : Nat
  vertex : Nat → Vertex n
  nonempty : 0 < length
  closed : ∀ i, vertex (i + length) = vertex i
  distinct : ∀ i j, i < j → j < length → vertex i ≠ vertex j
  edge : ∀ i, has (vertex i).2 (vertex (i + 1)).1 ∧ f (unit (vertex i).1) ≠ f (unit (vertex (i + 1)).1)

/-- Definition 4.14, for the types 1 to 5. -/
def HasType (a : Atlas n) (type : Nat) (C : Cycle f) : Prop :=
  let e i := unit (C.vertex i).1
  let b i := blockOf f a.sketch (e i)
  let clear i := a.isClear (b i) = true
  let wins i := f (e i ||| e (i + 1)) = f (e i)
  match type with
  | 1 => ∃ i, b (i + 1) + 2 ≤ b i
  | 2 => ∃ i, b i = b (i + 1) + 1 ∧ b i ∈ a.big ∧ b (i + 1) ∈ a.big
  | 3 => ∃ i, (b i = b (i + 1) + 1 ∨ b (i + 1) = b i + 1) ∧ clear i ∧ clear (i + 1) ∧ ¬wins i
  | 4 => ∃ i, b i = b (i + 1) + 1 ∧ b (i + 1) = b (i + 2) + 1 ∧
      clear i ∧ clear (i + 1) ∧ clear (i + 2) ∧ wins i ∧ wins (i + 1)
  | 5 => 4 ≤ C.length ∧ ∃ low, ∀ i, clear i ∧ wins i ∧ (b i = low ∨ b i = low + 1)
  | _ => False

variable [NeZero n]

/-- Definition 4.12. `none` stands for both ⋆ and nil. -/
def phi (a : Atlas n) (x : Bits n) : Option (Vertex n) :=
  if x = zero then none else
  ((maxIndex a x).run f).map (·, union (((support x).filter fun i => f (unit i) ≠ f x).map unit))

noncomputable def nilMass (a : Atlas n) : R := D.mass fun x => x ≠ zero ∧ phi f a x = none

/-- Every feedback vertex set for the cycles of a kind has mass at least `δ`. -/
def HardToBreak (a : Atlas n) (kind : Cycle f → Prop) (δ : R) : Prop :=
  ∀ U : Vertex n → Prop,
    (∀ C, kind C → ∃ i, U (C.vertex i)) → D.mass (fun x => ∃ p, phi f a x = some p ∧ U p) ≥ δ

/-- The chance that a test rejects, for a violation or for nil. -/
noncomputable def rejects (test : Draws n Outcome) : R := test.mean f D fun outcome => ind (outcome ≠ .pass)

/-- What Lemmas 4.17 to 4.21 promise of a test, for a consistent sketch and a good L. If
`enough δ`, then the test's samples suffice for cycles of mass δ. -/
def Promises (a : Atlas n) (test : Draws n Outcome) (type queries : Nat) (enough : R → Prop) : Prop :=
  test.QueriesAtMost f queries ∧
  ∀ δ, 0 < δ → enough δ → HardToBreak f D a (HasType f a type) δ → rejects f D test ≥ 99 / 100

/-- The sizes of Lemma 2.1. -/
def EnoughPairs (n p q : Nat) (δ : R) : Prop :=
  δ * p ≥ 100 ∧ δ * q ≥ 100 ∧ (δ * q) * (δ * p) ≥ 100 * n

/-- The size of Lemma 2.2, which is 10 k² n^(1 - 1/k) / δ. -/
def EnoughTuples (n k m : Nat) (δ : R) : Prop :=
  ∃ r : R, 1 ≤ r ∧ n ≤ r ^ k ∧ δ * m ≥ 10 * (k : R) ^ 2 * r ^ (k - 1)

variable (R)

/-- Lemma 4.8. At the paper's sizes θ |T*| ≥ 10 log n, so the chance is of order 1/n⁸. -/
def Lemma_4_8 : Prop :=
  ∀ (n : Nat) [NeZero n] (k : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (θ : R) (z : Sizes),
    IsMonotoneList f → 0 ≤ θ → k ≤ z.sketch * θ →
    chance z f D (preprocess z) (fun result => ∃ a, result = .ok a ∧ ¬IsScattered f D a.sketch θ) * 2 ^ k
      ≤ 2 * ((n : R) + 1) ^ 2

/-- Lemma 4.9. The paper's sizes meet the inequalities. With them the chance that conditions 2 and 3
do not both hold is of order 1/n^(1/4) at most, and |L| is at most about 100 n^(5/6) / log n. -/
def Lemma_4_9 : Prop :=
  ∀ (n : Nat) [NeZero n] (depth : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (ε : R) (z : Sizes)
    (sketch : List (Bits n)),
    IsSketch f sketch → sketch.length ≤ 2 ^ depth → 0 < ε →
    z.probes * z.cap ≥ 2 * n * (z.bigCount - 1) → 1 ≤ z.bigCount →
    ε * z.neighbourDraws ≥ 20 * (z.neighbourHits - 1 : Nat) →
    3 * z.neighbourHits * z.growthRounds > 8 * z.neighbourDraws →
    let chance := chance z f D (findBigBlocks z · sketch)
    (∀ probes, (findBigBlocks z probes sketch).QueriesAtMost f
      ((probes.length + z.growthRounds * z.neighbourDraws) * (depth + 4))) ∧
    chance (fun L => (∀ b ∈ L, b ≤ sketch.length + 1) ∧
      L.length * z.bigCount ≤ (2 * z.growthRounds + 1) * z.probes) = 1 ∧
    chance (fun L => ¬Atlas.HasLightBorder f D ⟨sketch, L, z.cap⟩ ε)
      ≤ (z.growthRounds + 1) * (4 / 5) ^ (z.neighbourHits - 1) ∧
    chance (fun L => ¬Atlas.HasRoom f ⟨sketch, L, z.cap⟩) ≤ n * (4 / 5) ^ (z.bigCount - 1)

/-- Lemma 4.13. It holds for any sketch and any L. -/
def Lemma_4_13 : Prop :=
  ∀ (n : Nat) [NeZero n] (f : Bits n → Bool) (D : Dist R (Bits n)) (ε : R) (a : Atlas n),
    IsFar f D ε → nilMass f D a ≥ ε / 2 ∨ HardToBreak f D a (fun _ => True) (ε / 2)

/-- Corollary 4.16, with 0.08 ε as its Ω(ε). -/
def Corollary_4_16 : Prop :=
  ∀ (n : Nat) [NeZero n] (f : Bits n → Bool) (D : Dist R (Bits n)) (ε : R) (a : Atlas n),
    IsFar f D ε → IsSketch f a.sketch → a.HasLightBorder f D ε →
    nilMass f D a ≥ ε / 2 ∨ ∃ type ∈ [1, 2, 3, 4, 5], HardToBreak f D a (HasType f a type) (2 / 25 * ε)

/-- `claim` holds of every function and distribution, with a consistent sketch and room outside L.
It is also given `depth + 7`, which bounds the queries of one binary search. -/
def ForGoodAtlas
    (claim : (n : Nat) → [NeZero n] → (Bits n → Bool) → Dist R (Bits n) → Atlas n → Sizes → Nat → Prop) :
    Prop :=
  ∀ (n : Nat) [NeZero n] (depth : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (a : Atlas n) (z : Sizes),
    IsSketch f a.sketch → a.HasRoom f → n ≤ 2 ^ depth → a.sketch.length ≤ 2 ^ depth →
    claim n f D a z (depth + 7)

def Lemma_4_17 : Prop := ForGoodAtlas R fun n _ f D a z search =>
  Promises f D a (testType1 z a) 1 ((z.type1 + z.type1) * ((3 * a.cap + 4) * search))
    (EnoughPairs n z.type1 z.type1) ∧
  (IsMonotoneList f → rejects f D (testType1 z a) = 0)

/-- Lemma 4.18. At the paper's sizes |P| |L| θ is about 10 / log n. -/
def Lemma_4_18 : Prop := ForGoodAtlas R fun n _ f D a z search => z.type2Hits = 1 →
  Promises f D a (testType2 z a) 2 (6 * (z.type2P + z.type2Q) * search) (EnoughPairs n z.type2P z.type2Q) ∧
  ∀ θ, IsMonotoneList f → IsScattered f D a.sketch θ →
    rejects f D (testType2 z a) ≤ z.type2P * (a.big.length * θ)

def Lemma_4_19 : Prop := ForGoodAtlas R fun n _ f D a z search =>
  Promises f D a (testType3 z a) 3 ((z.type3 + z.type3) * ((3 * a.cap + 4) * search))
    (EnoughPairs n z.type3 z.type3) ∧
  (IsMonotoneList f → rejects f D (testType3 z a) = 0)

def Lemma_4_20 : Prop := ForGoodAtlas R fun n _ f D a z search =>
  Promises f D a (testType4 z a) 4 (z.type4 * ((3 * a.cap + 4) * search)) (EnoughTuples n 3 z.type4) ∧
  (IsMonotoneList f → rejects f D (testType4 z a) = 0)

def Lemma_4_21 : Prop := ForGoodAtlas R fun n _ f D a z search =>
  Promises f D a (testType5 z a) 5 (z.type5 * ((3 * a.cap + 4) * search)) (EnoughTuples n 4 z.type5) ∧
  (IsMonotoneList f → rejects f D (testType5 z a) = 0)

end Monotone
