import Spec.OrderStatements

/-! # The lemmas of Section 3

Each lemma about an algorithm holds at all sizes that meet its inequalities. Read `lg` as log₂ n,
rounded up. -/

variable {R V : Type} [OrderedField R]

/-! ## Sketches -/

/-- Definition 3.2: distinct vertices, at least one, each less than the next. -/
def IsSketch (σ : Edge V → Bool) (sketch : List V) : Prop :=
  sketch ≠ [] ∧ sketch.Nodup ∧ ∀ e ∈ sketch.zip sketch.tail, σ e

/-- The paper's D* of a set of vertices. -/
noncomputable def Dist.endMass (D : Dist R (Edge V)) (C : V → Prop) : R :=
  D.mean fun e => (ind (C e.1) + ind (C e.2)) / 2

/-- `u` is above the first `i` members of the sketch, and below the others. -/
def InGap (σ : Edge V → Bool) (sketch : List V) (i : Nat) (u : V) : Prop :=
  (∀ s ∈ sketch.take i, σ (s, u)) ∧ (∀ s ∈ sketch.drop i, σ (u, s))

def GapsBelow (σ : Edge V → Bool) (D : Dist R (Edge V)) (sketch : List V) (x : R) : Prop :=
  ∀ i, D.endMass (InGap σ sketch i) < x

/-- The block that Algorithm 2 gives to a vertex. -/
def blockOf [DecidableEq V] (σ : Edge V → Bool) (sketch : List V) (u : V) : Nat :=
  (findBlock sketch u).run σ

/-! ## Cycles -/

/-- The edges from each vertex of a list to the next, and from the last to the first. -/
def cycleEdges (c : List V) : List (Edge V) := c.zip (c.tail ++ c.take 1)

/-- A directed cycle of the order graph. -/
def IsCycle (σ : Edge V → Bool) (c : List V) : Prop := c ≠ [] ∧ c.Nodup ∧ ∀ e ∈ cycleEdges c, σ e

/-- Definition 3.7. A cycle that is not long is local. -/
def IsLong (block : V → Nat) (c : List V) : Prop := ∃ e ∈ cycleEdges c, block e.1 > block e.2

/-- The mass of a set of edges of the order graph. `D` may give a pair either way round. -/
noncomputable def Dist.edgeMass (D : Dist R (Edge V)) (σ : Edge V → Bool) (F : Edge V → Prop) : R :=
  D.mass fun e => σ e ∧ F e ∨ σ e.swap ∧ F e.swap

/-- Every feedback edge set for the cycles of a kind has mass at least `x`. -/
def HardToBreak (σ : Edge V → Bool) (D : Dist R (Edge V)) (kind : List V → Prop) (x : R) : Prop :=
  ∀ F : Edge V → Prop,
    (∀ c, IsCycle σ c → kind c → ∃ e ∈ cycleEdges c, F e) → D.edgeMass σ F ≥ x

variable (R)

/-- Lemma 3.3. The paper's x = 100 ε log n / √n has m x ≥ 3 lg as soon as m ≥ √n / ε and n ≥ 2. -/
def Lemma_3_3 : Prop :=
  ∀ (n lg m : Nat) (σ : Edge (Fin n) → Bool) (D : Dist R (Edge (Fin n))),
    n ≤ 2 ^ lg → 1 ≤ m →
    let chance (P : Option (List (Fin n)) → Prop) : R := (orderSketch m).mean σ D fun out => ind (P out)
    (orderSketch m).QueriesAtMost σ (m * (lg + 1)) ∧ (orderSketch m).SamplesAtMost σ m ∧
    chance (fun out => ∀ sketch ∈ out, IsSketch σ sketch) = 1 ∧
    (IsTotalOrder σ → chance (· ≠ none) = 1 ∧
      ∀ x : R, 0 < x → m * x ≥ 3 * lg →
        chance (fun out => ∃ sketch ∈ out, GapsBelow σ D sketch x) ≥ 1 - 1 / n)

/-- Lemma 3.6. -/
def Lemma_3_6 : Prop :=
  ∀ (n : Nat) (σ : Edge (Fin n) → Bool) (D : Dist R (Edge (Fin n))) (ε : R),
    IsTournament σ → IsFar σ D ε → HardToBreak σ D (fun _ => True) ε

/-- Corollary 3.8, for any map to blocks. -/
def Corollary_3_8 : Prop :=
  ∀ (n : Nat) (σ : Edge (Fin n) → Bool) (D : Dist R (Edge (Fin n))) (ε : R) (block : Fin n → Nat),
    IsTournament σ → IsFar σ D ε →
    HardToBreak σ D (IsLong block) (ε / 2) ∨ HardToBreak σ D (¬IsLong block ·) (ε / 2)

/-- Lemma 3.9. The paper takes m = 100 / ε, and `true` is rejection. -/
def Lemma_3_9 : Prop :=
  ∀ (n lg m : Nat) (σ : Edge (Fin n) → Bool) (D : Dist R (Edge (Fin n))) (ε : R) (sketch : List (Fin n)),
    IsTournament σ → IsSketch σ sketch → n ≤ 2 ^ lg →
    let test := testLongCycles sketch m
    test.QueriesAtMost σ (m * (2 * lg + 5)) ∧ test.SamplesAtMost σ m ∧
    (IsTotalOrder σ → test.chance σ D false = 1) ∧
    (HardToBreak σ D (IsLong (blockOf σ sketch)) (ε / 2) → ε * m ≥ 20 → test.chance σ D true ≥ 99 / 100)

/-- Lemma 3.10, for any map to blocks. `C₁` and `C₂` are a vertex cover of the paper's H. -/
def Lemma_3_10 : Prop :=
  ∀ (n : Nat) (σ : Edge (Fin n) → Bool) (D : Dist R (Edge (Fin n))) (ε : R) (block : Fin n → Nat)
    (C₁ : Edge (Fin n) → Prop) (C₂ : Fin n → Prop),
    IsTournament σ → HardToBreak σ D (¬IsLong block ·) (ε / 2) →
    (∀ u v w, σ (u, v) → σ (v, w) → σ (w, u) → block u = block v → block v = block w →
      C₁ (u, v) ∨ C₂ w) →
    D.edgeMass σ C₁ + D.endMass C₂ ≥ ε / 2

/-- Lemma 3.11, with 0.99 on far inputs where the paper has 1 - o(1). -/
def Lemma_3_11 : Prop :=
  ∀ (n lg : Nat) (σ : Edge (Fin n) → Bool) (D : Dist R (Edge (Fin n))) (ε : R) (sketch : List (Fin n))
    (z : Sizes),
    IsTournament σ → IsSketch σ sketch → n ≤ 2 ^ lg →
    let test := testLocalCycles sketch z
    test.QueriesAtMost σ (z.localVertices * (lg + 2) + z.localEdges * (2 * lg + 5 + 2 * z.crowd)) ∧
    test.SamplesAtMost σ (z.localVertices + z.localEdges) ∧
    (∀ (x : R) (j : Nat), IsTotalOrder σ → GapsBelow σ D sketch x →
      z.localVertices * x < j → z.crowd > 2 * j + 2 * lg → test.chance σ D .accept ≥ 1 - 1 / n) ∧
    (HardToBreak σ D (¬IsLong (blockOf σ sketch) ·) (ε / 2) → 0 < ε →
      ε * z.localEdges ≥ 200 → ε * z.localVertices ≥ 200 →
      (ε * z.localVertices) * (ε * z.localEdges) ≥ 400 * n → test.chance σ D .accept ≤ 1 / 100)

/-- Sizes of order √n / ε and the printed crowd meet the inequalities of Lemma 3.11, at a cost of
10⁶ √n lg / ε. For the paper's bound on the gaps this needs √n ≥ 201. Read `r` as √n. -/
def Lemma_3_11_sizes : Prop :=
  ∀ (n lg w p crowd : Nat) (ε r : R), 0 < ε → 1 ≤ r → n ≤ r * r → 1 ≤ lg →
    r ≤ ε * w → 200 ≤ ε * w → ε * w ≤ r + 201 → 400 * r ≤ ε * p → ε * p ≤ 401 * r →
    500 * lg ≤ crowd → crowd ≤ 1000 * lg →
    ε * p ≥ 200 ∧ (ε * w) * (ε * p) ≥ 400 * n ∧
    (r ≥ 201 → ∃ j : Nat, w * (100 * ε * lg / r) < j ∧ crowd > 2 * j + 2 * lg) ∧
    ε * (w * (lg + 2) + p * (2 * lg + 5 + 2 * crowd) + (w + p) : Nat) ≤ 10 ^ 6 * r * lg
