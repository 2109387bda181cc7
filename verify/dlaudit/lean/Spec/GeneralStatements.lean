import Spec.General
import Spec.MonotoneStatements

/-! # Lemma 5.1, the two Claims and Theorem 1.1 -/

/-- `p`, stopped with the result `none` when its queries and draws together would exceed `c`. -/
def Prog.stopAt {Q S α : Type} : Prog Q S α → (c : Nat) → Prog Q S (Option α)
  | ret a, _ => ret (some a)
  | ask _ _, 0 | draw _, 0 => ret none
  | ask q next, c + 1 => ask q fun b => (next b).stopAt c
  | draw next, c + 1 => draw fun x => (next x).stopAt c
  | toss next, c => toss fun b => (next b).stopAt c

namespace General
open Monotone (Bits has IsMonotoneList IsCeiling)

variable {R α : Type} [OrderedField R] {n : Nat}

/-- Some shift of `f` is a monotone decision list. -/
def IsList (f : Bits n → Bool) : Prop := ∃ r, IsMonotoneList fun x => f (x ^^^ r)

/-- `f` is `ε`-far from decision lists with respect to `D`. -/
def IsFar (f : Bits n → Bool) (D : Dist R (Bits n)) (ε : R) : Prop := ∀ g, IsList g → D.mass (fun x => f x ≠ g x) ≥ ε

/-- A decision list as a triple (π, μ, ν). Its rules are numbered from 0. -/
structure Rules (n : Nat) where
  (π : List (Fin n)) (μ : Bits n) (ν : Nat → Bool) (perm : π.Perm (List.finRange n))

/-- The first rule that fires on `x`, and n if none does. -/
def Rules.min (L : Rules n) (x : Bits n) : Nat := L.π.findIdx fun i => has x i == has L.μ i

def Rules.value (L : Rules n) (x : Bits n) : Bool := L.ν (L.min x)

/-- The condition on r: a sample seldom fires a later rule than r does. -/
def Rules.IsGood (L : Rules n) (D : Dist R (Bits n)) (ε : R) (r : Bits n) : Prop :=
  D.mass (fun x => L.min r < L.min x) ≤ ε / 10

/-- The chance that the result has the property `A`. Each draw is a string from `D` and a uniform
variable, all independent. -/
noncomputable def chance (f : Bits n → Bool) (D : Dist R (Bits n)) (A : α → Prop) : Runs n α → R
  | .ret a => ind (A a)
  | .ask q next => chance f D A (next (f q))
  | .draw next => D.mean fun x => ((List.finRange n).map fun i => chance f D A (next (x, i))).sum / n
  | .toss next => (chance f D A (next false) + chance f D A (next true)) / 2

/-- One run has sizes that suffice for Theorem 4.1, and the majority needs `k` runs or more. -/
def StarSizes.Suffice (z : StarSizes) (n k : Nat) (ε : R) : Prop :=
  0 < ε ∧ (∃ lg r, z.run.Suffice n lg ε r) ∧ k ≤ z.majority ∧ z.screen = 0

/-- The sizes of CheckDL suffice for an error `δ`, which is about 2^-k. Read `ε'` as ε/2. -/
structure Sizes.Suffice (z : Sizes) (n k : Nat) (ε ε' δ : R) : Prop where
  error : δ * 2 ^ k ≥ 1
  whole : z.whole.Suffice n k ε
  half : z.half.Suffice n k ε'
  -- TestDL tells a distance of ε - ε' from one of ε/10.
  many : (ε - ε') * z.distanceDraws ≥ 2 * (z.disagreements + k)
  few : ε * z.distanceDraws ≤ 5 * z.disagreements
  disagreements : z.disagreements ≥ 6 * k

/-- Some round draws a good r, and all the checks are right. -/
structure Sizes.Repeat (z : Sizes) (ε δ : R) : Prop where
  rounds : ε * z.rounds ≥ 50
  needed : 1 ≤ z.checksNeeded ∧ z.checksNeeded ≤ z.checks
  checks : z.rounds * z.checks * δ ≤ 1 / 100

/-- Bounds on queries and draws together, repeats included. Read `depth` as log₂ of the larger of n
and |T*|, and `wide` as log₂ |S|. -/
def StarSizes.budget (z : StarSizes) (depth : Nat) : Nat := 4 * z.majority * z.run.budget depth
def Sizes.testBudget (z : Sizes) (depth : Nat) : Nat := 1 + 4 * z.distanceDraws + 2 * z.half.budget depth
def Sizes.budget (z : Sizes) (depth wide : Nat) : Nat :=
  z.rounds * (1 + z.checks * (z.whole.budget depth * (wide + 5 * depth + 5) + 1 + 2 * z.testBudget depth))

/-- A bound on the runs of MonotoneDL. -/
def Sizes.runs (z : Sizes) : Nat := z.rounds * (z.checks * (2 * z.whole.majority + 4 * z.half.majority))

/-- `depth` is large enough, and `η` bounds the chance that one run leaves a large block out of L. -/
def StarSizes.Fit (z : StarSizes) (n depth : Nat) (η : R) : Prop :=
  n ≤ 2 ^ depth ∧ z.run.sketch ≤ 2 ^ depth ∧ 1 ≤ z.majority ∧ η * 2 ^ z.run.bigCount ≥ n

/-- The constants `proved`. Here `lg` is ⌈log₂(n/ε)⌉ and at least 1, and `lg'` is the same at `ε'`.
The latter may miss ε/2 a little, as half of a floating-point number does. -/
abbrev Sizes.AreProved (z : Sizes) (n lg lg' : Nat) (ε ε' : R) : Prop :=
  (49 * ε ≤ 100 * ε' ∧ 100 * ε' ≤ 51 * ε) ∧
  (z.whole.run.AreProved n lg ε ∧ z.whole.majority = 14 * lg ∧ z.whole.screen = 0) ∧
  (z.half.run.AreProved n lg' ε' ∧ z.half.majority = 14 * lg' ∧ z.half.screen = 0) ∧
  IsFirst (ε * · ≥ 50) z.rounds ∧ z.checks = 1 ∧ z.checksNeeded = 1 ∧
  IsFirst (ε * · ≥ 406 * lg) z.distanceDraws ∧ z.disagreements = 84 * lg

variable (R)

/-- Lemma 5.1: the two errors of TestDL, and the chance that it would go past its budget. -/
def Lemma_5_1 : Prop :=
  ∀ (n : Nat) [NeZero n] (k : Nat) (D : Dist R (Bits n)) (ε ε' δ : R) (sizes : Sizes) (r z : Bits n),
    sizes.Suffice n k ε ε' δ →
    (∀ f, IsFar f D ε → chance f D (·.accepts = true) (testDL sizes r z) ≤ δ) ∧
    (∀ L : Rules n, L.IsGood D ε r → L.min r < L.min z → chance L.value D (·.accepts = false) (testDL sizes r z) ≤ 2 * δ) ∧
    ∀ f depth η, sizes.half.Fit n depth η →
      chance f D (· = none) ((testDL sizes r z).stopAt (sizes.testBudget depth)) ≤ 2 * sizes.half.majority * η

/-- The first Claim: CheckDL seldom accepts a far function, whatever r is. -/
def Claim_1 : Prop :=
  ∀ (n : Nat) [NeZero n] (k : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (ε ε' δ : R) (sizes : Sizes) (r : Bits n),
    sizes.Suffice n k ε ε' δ → IsFar f D ε → chance f D (·.accepts = true) (checkDL sizes r) ≤ 3 * δ

/-- The second Claim: with a good r, CheckDL seldom rejects a list. The paper's bound is 0.9. -/
def Claim_2 : Prop :=
  ∀ (n : Nat) [NeZero n] (k : Nat) (L : Rules n) (D : Dist R (Bits n)) (ε ε' δ : R) (sizes : Sizes) (r : Bits n),
    sizes.Suffice n k ε ε' δ → L.IsGood D ε r → chance L.value D (·.accepts = false) (checkDL sizes r) ≤ 4 * δ

/-- Theorem 1.1, at any sizes that suffice: the two errors, and the chance that a run would go past
the budget. -/
def Theorem_1_1 : Prop :=
  ∀ (n : Nat) [NeZero n] (k : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (ε ε' δ : R) (z : Sizes),
    ε ≤ 1 → z.Suffice n k ε ε' δ → z.Repeat ε δ →
    (IsList f → chance f D (·.accepts = false) (decisionList z) ≤ 1 / 10) ∧
    (IsFar f D ε → chance f D (·.accepts = true) (decisionList z) ≤ 1 / 10) ∧
    ∀ depth wide η, z.whole.Fit n depth η → z.half.Fit n depth η → z.whole.budget depth ≤ 2 ^ wide →
      chance f D (· = none) ((decisionList z).stopAt (z.budget depth wide)) ≤ z.runs * η

/-- The `proved` sizes exist and suffice, with δ = 2^(-14 lg). Their budget is at most
2·10¹⁶ n^(11/12) lg⁴ / ε³, and that of TestDL at most 2·10¹⁴ n^(11/12) lg³ / ε². The hypothesis on
`N` holds of every positive rational or real number. -/
def Theorem_1_1_sizes : Prop :=
  ∀ (n : Nat) (ε : R), 1 ≤ n → 0 < ε → ε ≤ 1 →
    ((∃ N : Nat, ε * N ≥ 1) → ∃ (z : Sizes) (lg lg' : Nat), z.AreProved n lg lg' ε (ε / 2)) ∧
    ∀ (z : Sizes) (lg lg' : Nat) (ε' : R), z.AreProved n lg lg' ε ε' →
      z.Suffice n (14 * lg) ε ε' ((1 / 2) ^ (14 * lg)) ∧ z.Repeat ε ((1 / 2) ^ (14 * lg)) ∧
      (∃ η : R, z.whole.Fit n (lg + 29) η ∧ z.half.Fit n (lg + 29) η ∧ z.runs * η ≤ 1 / 100) ∧
      z.whole.budget (lg + 29) ≤ 2 ^ (6 * lg + 40) ∧
      (z.budget (lg + 29) (6 * lg + 40) : R) ^ 12 ≤ (20000000000000000 * (lg : R) ^ 4 / ε ^ 3) ^ 12 * (n : R) ^ 11 ∧
      (z.testBudget (lg + 29) : R) ^ 12 ≤ (200000000000000 * (lg : R) ^ 3 / ε ^ 2) ^ 12 * (n : R) ^ 11

/-- Theorem 1.1 at the `proved` sizes, for the tester that stops at its budget. No run makes more
queries or draws more samples, and a run that stops counts as wrong. -/
def Theorem_1_1_stopped : Prop :=
  ∀ (n : Nat) [NeZero n] (lg lg' : Nat) (f : Bits n → Bool) (D : Dist R (Bits n)) (ε ε' : R) (z : Sizes),
    0 < ε → ε ≤ 1 → z.AreProved n lg lg' ε ε' →
    let budget := z.budget (lg + 29) (6 * lg + 40)
    let tester := (decisionList z).stopAt budget
    (tester.QueriesAtMost f budget ∧ tester.SamplesAtMost f budget) ∧
    (IsList f → chance f D (·.map Stage.accepts ≠ some true) tester ≤ 1 / 9) ∧
    (IsFar f D ε → chance f D (·.map Stage.accepts ≠ some false) tester ≤ 1 / 9)

/-- The hypotheses can be met: by a far function, and by a list with a good r and a later z. -/
def Theorem_1_1_instance : Prop :=
  ∃ (sizes : Sizes) (lg lg' k : Nat) (δ : Rat),
    sizes.AreProved 2 lg lg' (1 / 4 : Rat) (1 / 8) ∧ sizes.Suffice 2 k (1 / 4) (1 / 8) δ ∧ sizes.Repeat (1 / 4) δ ∧
    (∃ (f : Bits 2 → Bool) (D : Dist Rat (Bits 2)), IsFar f D (1 / 4)) ∧
    ∃ (L : Rules 2) (D : Dist Rat (Bits 2)) (r z : Bits 2), IsList L.value ∧ L.IsGood D (1 / 4) r ∧ L.min r < L.min z

end General
