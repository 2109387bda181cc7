import Spec.Monotone
import Spec.Sizes

/-! # Theorem 4.1 -/

/-- `p`, stopped with the result `none` when it would make more than `c` queries. -/
def Prog.cutoff {Q S α : Type} : Prog Q S α → (c : Nat) → Prog Q S (Option α)
  | ret a, _ => ret (some a)
  | ask _ _, 0 => ret none
  | ask q next, c + 1 => ask q fun b => (next b).cutoff c
  | draw next, c => draw fun x => (next x).cutoff c
  | toss next, c => toss fun b => (next b).cutoff c

namespace Monotone

variable {R α : Type} [OrderedField R] {n : Nat}

/-- The first variable in `order` that is 1 gives the value. If there is none, it is `default`. -/
def IsMonotoneList (f : Bits n → Bool) : Prop :=
  ∃ (order : List (Fin n)) (output : Fin n → Bool) (default : Bool),
    order.Perm (List.finRange n) ∧ ∀ x, f x = ((order.find? (has x)).map output).getD default

/-- `f` is `ε`-far from monotone decision lists with respect to `D`. -/
def IsFar (f : Bits n → Bool) (D : Dist R (Bits n)) (ε : R) : Prop :=
  ∀ g, IsMonotoneList g → D.mass (fun x => f x ≠ g x) ≥ ε

/-- The mean of `g` on `m` independent variables, each uniform among the `n`. -/
def meanOverProbes : (m : Nat) → (g : List (Fin n) → R) → R
  | 0, g => g []
  | m + 1, g => ((List.finRange n).map fun i => meanOverProbes m fun rest => g (i :: rest)).sum / n

/-- The chance that the result of `p` has the property `A`, over its probes and its samples. -/
noncomputable def chance (z : Sizes) (f : Bits n → Bool) (D : Dist R (Bits n))
    (p : List (Fin n) → Draws n α) (A : α → Prop) : R :=
  meanOverProbes z.probes fun probes => (p probes).mean f D fun result => ind (A result)

/-- The sizes suffice. Read `r` as the twelfth root of n, and `lg` as log₂ n, rounded up. -/
structure Sizes.Suffice (z : Sizes) (n lg : Nat) (ε r : R) : Prop where
  root : 1 ≤ r ∧ n ≤ r ^ 12
  log : n ≤ 2 ^ lg
  -- Preprocess sees both values of a far function.
  sketch : ε * z.sketch ≥ 8
  -- Each block of more than `cap` variables enters L.
  bigCount : 2 ^ z.bigCount ≥ 100 * n
  cap : z.probes * z.cap ≥ 4 * n * z.bigCount
  -- L grows while N(L) is heavy, and stops before the rounds run out.
  neighbourHits : 2 ^ z.neighbourHits ≥ 100 * z.growthRounds
  neighbourDraws : ε * z.neighbourDraws ≥ 40 * z.neighbourHits
  growthRounds : z.neighbourHits * z.growthRounds > 100 * z.neighbourDraws
  -- The nil test hits a mass of ε/2, and Lemmas 2.1 and 2.2 apply at a mass of 0.08 ε.
  nil : ε * z.nil ≥ 14
  type1 : ε * z.type1 ≥ 1250 ∧ (ε * z.type1) * (ε * z.type1) ≥ 15625 * n
  type2 : ε * z.type2P ≥ 1250 ∧ ε * z.type2Q ≥ 1250 ∧ (ε * z.type2Q) * (ε * z.type2P) ≥ 15625 * n
  type2Hits : z.type2Hits = 1
  type3 : ε * z.type3 ≥ 1250 ∧ (ε * z.type3) * (ε * z.type3) ≥ 15625 * n
  type4 : ε * z.type4 ≥ 1125 * r ^ 8
  type5 : ε * z.type5 ≥ 2000 * r ^ 9
  -- The sketch is so fine that TestType-2 seldom rejects a list.
  scattered : z.sketch * z.bigCount ≥ 20 * z.type2P * ((2 * z.growthRounds + 1) * z.probes) * (2 * lg + 10)

/-- The bound on the queries, repeats included. Read `depth` as log₂ of the larger of n and |T*|. -/
def Sizes.budget (z : Sizes) (depth : Nat) : Nat :=
  (z.sketch + z.probes + z.growthRounds * z.neighbourDraws + 6 * (z.type2P + z.type2Q)
    + (z.nil + 2 * z.type1 + 2 * z.type3 + z.type4 + z.type5) * (3 * z.cap + 4)) * (depth + 7)

/-- `size` is ⌈x n^(a/12)⌉. -/
abbrev IsCeiling (n size : Nat) (x : R) (a : Nat) : Prop := IsFirst (fun m => (m : R) ^ 12 ≥ x ^ 12 * (n : R) ^ a) size

/-- The constants `proved`. Here `lg` is ⌈log₂(n/ε)⌉, and at least 1. -/
abbrev Sizes.AreProved (z : Sizes) (n lg : Nat) (ε : R) : Prop :=
  IsFirst (fun k => k ≥ 1 ∧ ε * 2 ^ k ≥ n) lg ∧
  IsCeiling n z.sketch (110000000 / ε) 11 ∧
  IsCeiling n z.probes (2 : R) 10 ∧
  IsCeiling n z.bigCount (80 * lg / ε) 0 ∧
  IsCeiling n z.growthRounds (4300 / ε) 0 ∧
  IsCeiling n z.neighbourDraws (840 * lg / ε) 0 ∧
  IsCeiling n z.neighbourHits (20 * lg : R) 0 ∧
  IsCeiling n z.cap (340 * lg / ε) 2 ∧
  IsCeiling n z.nil (14 / ε) 0 ∧
  IsCeiling n z.type1 (1300 / ε) 6 ∧
  IsCeiling n z.type2P (1300 / ε) 1 ∧
  IsCeiling n z.type2Q (1300 / ε) 11 ∧
  IsCeiling n z.type3 (1300 / ε) 6 ∧
  IsCeiling n z.type4 (1200 / ε) 8 ∧
  IsCeiling n z.type5 (2100 / ε) 9 ∧
  z.type2Hits = 1

variable (R)

/-- Theorem 4.1, at any sizes that suffice: the two errors, and the chance that a run would go past
the budget. -/
def Theorem_4_1 : Prop :=
  ∀ (n : Nat) [NeZero n] (lg depth : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (ε r : R) (z : Sizes),
    0 < ε → z.Suffice n lg ε r → n ≤ 2 ^ depth → z.sketch ≤ 2 ^ depth →
    (IsMonotoneList f → chance z f D (monotoneDL z) (·.accepts = false) ≤ 1 / 10) ∧
    (IsFar f D ε → chance z f D (monotoneDL z) (·.accepts = true) ≤ 1 / 10) ∧
    chance z f D (fun probes => (monotoneDL z probes).cutoff (z.budget depth)) (· = none) ≤ 1 / 100

/-- The `proved` sizes exist and suffice, and their budget is at most 5·10⁹ n^(11/12) lg² / ε². The
hypothesis on `N` holds of every positive rational or real number. -/
def Theorem_4_1_sizes : Prop :=
  ∀ (n : Nat) (ε : R), 1 ≤ n → 0 < ε → ε ≤ 1 →
    ((∃ N : Nat, ε * N ≥ 1) → ∃ (z : Sizes) (lg : Nat), z.AreProved n lg ε) ∧
    ∀ (z : Sizes) (lg : Nat), z.AreProved n lg ε →
      (∃ r, z.Suffice n lg ε r) ∧ z.sketch ≤ 2 ^ (lg + 27) ∧
      (z.budget (lg + 27) : R) ^ 12 ≤ (5000000000 * (lg : R) ^ 2 / ε ^ 2) ^ 12 * (n : R) ^ 11

/-- Theorem 4.1 at the `proved` sizes, for the tester that stops at its budget. No run makes more
queries or draws more samples, and a run that stops counts as wrong. -/
def Theorem_4_1_stopped : Prop :=
  ∀ (n : Nat) [NeZero n] (lg : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (ε : R) (z : Sizes),
    0 < ε → ε ≤ 1 → z.AreProved n lg ε →
    let budget := z.budget (lg + 27)
    let tester probes := (monotoneDL z probes).cutoff budget
    (∀ probes, (tester probes).QueriesAtMost f budget ∧ (tester probes).SamplesAtMost f budget) ∧
    (IsMonotoneList f → chance z f D tester (·.map Stage.accepts ≠ some true) ≤ 1 / 9) ∧
    (IsFar f D ε → chance z f D tester (·.map Stage.accepts ≠ some false) ≤ 1 / 9)

/-- The hypotheses can be met, by a far function and by a list. -/
def Theorem_4_1_instance : Prop :=
  ∃ (f g : Bits 2 → Bool) (D : Dist Rat (Bits 2)) (z : Sizes) (lg : Nat) (r : Rat),
    IsFar f D (1 / 3) ∧ IsMonotoneList g ∧ z.AreProved 2 lg (1 / 3 : Rat) ∧ z.Suffice 2 lg (1 / 3) r

end Monotone
