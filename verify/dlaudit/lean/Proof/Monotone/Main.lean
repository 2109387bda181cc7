import Proof.Monotone.Proved
import Proof.Monotone.Samples
import Proof.Monotone.Tester

/-! # Theorem 4.1 at the `proved` sizes, with the cutoff -/

namespace Monotone
open Prog
variable {R : Type} [OrderedField R]

theorem chance_cutoff {n : Nat} [NeZero n] (z : Sizes) (f : Bits n → Bool) (D : Dist R (Bits n)) (c : Nat) (right : Bool) :
    chance z f D (fun probes => (monotoneDL z probes).cutoff c) (·.map Stage.accepts ≠ some right) ≤
      chance z f D (monotoneDL z) (·.accepts = !right) + chance z f D (fun probes => (monotoneDL z probes).cutoff c) (· = none) := by
  simp only [chance, meanOverProbes_eq, ← Dist.meanOf_add]
  exact Dist.meanOf_le _ fun probes => error_cutoff D _ c _ fun s wrong => Bool.eq_not.2 (by simpa using wrong)

theorem ninth {x y w : R} (h : x ≤ y + w) (hy : y ≤ 1 / 10) (hw : w ≤ 1 / 100) : x ≤ 1 / 9 := by grind

theorem stopped_tester : Theorem_4_1_stopped R := by
  intro n _ lg f D ε z ε0 ε1 proved
  have ⟨⟨r, ok⟩, hT, _⟩ := (proved_sizes n ε (Nat.pos_of_neZero n) ε0 ε1).2 z lg proved
  have ⟨lists, far, over⟩ := monotone_tester n lg (lg + 27) f D ε r z ε0 ok (by have := ok.log; rw [Nat.pow_add]; omega) hT
  exact ⟨fun probes => ⟨queries_cutoff .., samples_cutoff (samples_monotoneDL f z probes _)⟩,
    fun h => ninth (chance_cutoff z f D _ true) (lists h) over, fun h => ninth (chance_cutoff z f D _ false) (far h) over⟩

/-- Exclusive or is 1/3-far under the uniform distribution on the three nonzero strings. -/
theorem monotone_instance : Theorem_4_1_instance := by
  have sizes := proved_sizes 2 (1 / 3 : Rat) (by decide) (by decide +kernel) (by decide +kernel)
  obtain ⟨z, lg, proved⟩ := sizes.1 ⟨3, by decide +kernel⟩
  obtain ⟨r, ok⟩ := (sizes.2 z lg proved).1
  refine ⟨fun x => x = 1#2 ∨ x = 2#2, _, ⟨[(1#2, 1 / 3), (2#2, 1 / 3), (3#2, 1 / 3)], by decide +kernel, by decide +kernel⟩,
    z, lg, r, fun g list => ?_, ⟨_, fun i => i = 0, false, .refl _, fun _ => rfl⟩, proved, ok⟩
  obtain ⟨rank, h⟩ := list.ranks
  have : g 3#2 = g 1#2 ∨ g 3#2 = g 2#2 := (h.duel 1#2 2#2).imp (·.2) (·.2)
  clear sizes proved ok h list
  cases a : g 1#2 <;> cases b : g 2#2 <;> cases c : g 3#2 <;> simp_all [Dist.mass, Dist.mean, ind] <;> grind

end Monotone
