import Proof.General.Programs
import Proof.Monotone.Tester

/-! # The copy of Algorithm 12 that asks less gives each answer with the same chance -/

namespace General
open Proc Prog
open Monotone hiding Sizes Stage IsFar chance chance_eq monotoneDL sortStrings testType1
variable {R : Type} [OrderedField R] {n : Nat} (f : Bits n → Bool) {P Q : List (Located n)}

theorem mem_members {A v} : v ∈ members P A ↔ ∃ y ∈ P, A y.block = true ∧ y.index = v := by
  simp only [members, List.mem_eraseDups, List.mem_map, List.mem_filter, and_assoc]

theorem mem_byBlock {x} : x ∈ byBlock P ↔ x ∈ P := List.mem_mergeSort

theorem run_hasType3 : run f (hasType3 P Q) = true ↔
    ∃ x ∈ P, ∃ y ∈ Q, adjacent x y ∧ has x.string y.index ∧ run f (duels P Q) x y ≠ x.value := by
  simp only [hasType3, run_anyM, run_bind, run_query, run_pure, List.any_eq_true, List.mem_filter, mem_support,
    decide_eq_true_eq, List.mem_append, mem_members, bne_iff_ne, adjacent]
  constructor
  · rintro ⟨x, hx, v, ⟨inside, ⟨y, hy, e, rfl⟩ | ⟨y, hy, e, rfl⟩⟩, lost⟩ <;>
    exact ⟨x, hx, y, hy, by omega, inside, by rwa [run_duels f hx hy (by omega)]⟩
  · rintro ⟨x, hx, y, hy, adj, inside, lost⟩
    exact ⟨x, hx, _, ⟨inside, adj.imp (fun e => ⟨y, hy, e.symm, rfl⟩) fun e => ⟨y, hy, e, rfl⟩⟩, by rwa [← run_duels f hx hy adj]⟩

theorem run_hasType4 (value : ∀ x ∈ P, x.value = f (unit x.index)) : run f (hasType4 P) = true ↔
    ∃ x ∈ P, ∃ y ∈ P, x.block = y.block + 1 ∧ run f (duels P P) x y = x.value ∧
      ∃ z ∈ P, y.block = z.block + 1 ∧ run f (duels P P) y z = y.value := by
  simp only [hasType4, beats, run_anyM, run_bind, run_query, run_pure, run_ite, Bool.if_false_right, Bool.and_eq_true,
    List.any_eq_true, decide_eq_true_eq, mem_members, mem_byBlock, beq_iff_eq]
  constructor
  · rintro ⟨y, hy, ⟨_, ⟨x, hx, e, rfl⟩, first⟩, _, ⟨z, hz, e', rfl⟩, second⟩
    exact ⟨x, hx, y, hy, e, by rwa [run_duels f hx hy (.inl e), value x hx], z, hz, e'.symm,
      by rwa [run_duels f hy hz (.inl e'.symm), value y hy]⟩
  · rintro ⟨x, hx, y, hy, e, first, z, hz, e', second⟩
    rw [run_duels f hx hy (.inl e), value x hx] at first
    rw [run_duels f hy hz (.inl e'), value y hy] at second
    exact ⟨y, hy, ⟨_, ⟨x, hx, e, rfl⟩, first⟩, _, ⟨z, hz, e'.symm, rfl⟩, second⟩

theorem run_hasType5 : run f (hasType5 P) = true ↔
    ∃ x₁ ∈ P, ∃ x₂ ∈ P, (x₁.block = x₂.block + 1 ∧ run f (duels P P) x₁ x₂ = false) ∧
      ∃ x₃ ∈ P, (x₃.block = x₁.block ∧ run f (duels P P) x₂ x₃ = true) ∧
      ∃ x₄ ∈ P, x₄.block = x₂.block ∧ run f (duels P P) x₃ x₄ = false ∧ run f (duels P P) x₄ x₁ = true := by
  have table {b} {x y : Located n} (hx : x ∈ P ∧ x.block = b) (hy : y ∈ P ∧ y.block + 1 = b) :
      run f (duels (P.filter (·.block = b)) (P.filter (·.block + 1 = b))) x y = run f (duels P P) x y ∧
      run f (duels P P) y x = run f (duels P P) x y := by
    rw [run_duels f (P := P.filter _) (by simpa using hx) (by simpa using hy) (by omega), run_duels f hx.1 hy.1 (by omega),
      run_duels f hy.1 hx.1 (by omega)]
    exact ⟨rfl, by rw [BitVec.or_comm]⟩
  simp only [hasType5, run_anyM, run_bind, run_pure, List.any_eq_true, decide_eq_true_eq, List.mem_filter,
    List.mem_eraseDups, List.mem_map, mem_byBlock]
  constructor
  · rintro ⟨b, -, x₁, h₁, x₂, h₂, d₁, x₃, h₃, d₂, x₄, h₄, d₃, d₄⟩
    exact ⟨x₁, h₁.1, x₂, h₂.1, ⟨by omega, (table h₁ h₂).1 ▸ d₁⟩, x₃, h₃.1, ⟨by omega, by rwa [(table h₃ h₂).2, ← (table h₃ h₂).1]⟩,
      x₄, h₄.1, by omega, (table h₃ h₄).1 ▸ d₃, by rwa [(table h₁ h₄).2, ← (table h₁ h₄).1]⟩
  · rintro ⟨x₁, m₁, x₂, m₂, ⟨e₂, d₁⟩, x₃, m₃, ⟨e₃, d₂⟩, x₄, m₄, e₄, d₃, d₄⟩
    have h₁ := And.intro m₁ (rfl : x₁.block = _); have h₂ := And.intro m₂ e₂.symm; have h₃ := And.intro m₃ e₃
    have h₄ : x₄ ∈ P ∧ x₄.block + 1 = x₁.block := ⟨m₄, by omega⟩
    exact ⟨_, ⟨x₁, h₁⟩, x₁, h₁, x₂, h₂, (table h₁ h₂).1.trans d₁, x₃, h₃, by rwa [(table h₃ h₂).1, ← (table h₃ h₂).2],
      x₄, h₄, (table h₃ h₄).1.trans d₃, by rwa [(table h₁ h₄).1, ← (table h₁ h₄).2]⟩

variable (D : Dist R (Bits n))

theorem mean_violationIf {found : Asks n Bool} {c : Prop} [Decidable c] (h : run f found = true ↔ c) (g : Outcome → R) :
    (violationIf found).mean f D g = g (run f (rejectIf (n := n) c)) := by
  simp only [violationIf, rejectIf, mean_bind, mean_lift, mean_pure, run_pure, h]

theorem mean_withLocated {locate m next} {g : Outcome → R} {F : List (Bits n) → R}
    (none : ∀ ps, run f (locate ps) = none → g .nil = F ps) (some : ∀ ps P, run f (locate ps) = some P → (next P).mean f D g = F ps) :
    (withLocated locate m next).mean f D g = D.meanOf m F := by
  simp only [withLocated, mean_bind, mean_samples, mean_lift]
  refine D.meanOf_congr fun ps => ?_
  cases e : run f (locate ps)
  · exact none ps e
  · exact some ps _ e

variable [NeZero n]

theorem mean_stages (z : Monotone.Sizes) (a : Atlas n) (g : Monotone.Stage → R) :
    (stages z a).mean f D g = (runStages z a).mean f D g := by
  have next {s} {test test' : Draws n Outcome} {later later'} (h : ∀ g, test.mean f D g = test'.mean f D g)
      (h' : (firstRejection later).mean f D g = (firstRejection later').mean f D g) :
      (firstRejection ((s, test) :: later)).mean f D g = (firstRejection ((s, test') :: later')).mean f D g := by
    simp only [firstRejection, mean_bind, h]; congr 1; funext o; cases o; exact h'; rfl; rfl
  refine next (fun _ => rfl) <| next (fun g => ?_) <| next (fun _ => rfl) <| next (fun g => ?_) <| next (fun g => ?_) <| next (fun g => ?_) rfl
  all_goals clear next; simp only [Monotone.testType1, testType3, testType4, testType5, mean_bind, mean_samples, mean_lift]
  · refine mean_withLocated f D (fun ps e => ?_) fun ps P e => mean_withLocated f D (fun qs e' => ?_) fun qs Q e' => ?_
    · simp only [findType1, run_bind, e, run_pure, Dist.meanOf_const]
    · simp only [findType1, run_bind, e, e', run_pure]
    · simp only [findType1, run_bind, e, e']; exact mean_violationIf f D (by rw [run_pure, decide_eq_true_iff]) g
  · refine mean_withLocated f D (fun ps e => ?_) fun ps P e => mean_withLocated f D (fun qs e' => ?_) fun qs Q e' => ?_
    · simp only [findType3, run_bind, e, run_pure, Dist.meanOf_const]
    · simp only [findType3, run_bind, e, e', run_pure]
    · simp only [findType3, run_bind, e, e']; exact mean_violationIf f D (run_hasType3 f) g
  · refine mean_withLocated f D (fun ps e => ?_) fun ps P e => ?_ <;> simp only [findType4, run_bind, e, run_pure]
    refine mean_violationIf f D (run_hasType4 f fun x hx => ?_) g
    obtain ⟨_, _, rfl, -⟩ := ((e ▸ locateClear_spec f a ps).1 x).1 hx
    rfl
  · refine mean_withLocated f D (fun ps e => ?_) fun ps P e => ?_ <;> simp only [findType5, run_bind, e, run_pure]
    exact mean_violationIf f D (run_hasType5 f) g

theorem says_monotoneDL (z : Monotone.Sizes) (v : Bool) :
    says f D (monotoneDL z) v = Monotone.chance z f D (Monotone.monotoneDL z) (·.accepts = v) := by
  rw [Monotone.chance_eq, ← meanOf_strings]
  simp only [says, monotoneDL, mean_bind, mean_samples, mean_lift]
  refine Dist.meanOf_congr _ fun T => ?_
  unfold afterSamples
  cases run f (sketchSamples (T.map (·.1)))
  · rfl
  simp only [mean_bind, mean_samples, mean_onStrings, mean_pure, mean_stages]
  rw [← meanOf_probes D]; rfl

end General
