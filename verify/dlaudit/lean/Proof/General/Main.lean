import Proof.General.Budget
import Proof.General.Errors
import Proof.General.Proved

/-! # Lemma 5.1, the two Claims and Theorem 1.1 -/

namespace General
open Prog
open Monotone (Bits)
variable {R : Type} [OrderedField R]

theorem test_dl : Lemma_5_1 R := by
  intro n _ k D ε ε' δ sizes r z ok
  refine ⟨fun f far => ?_, fun L good later => ?_, fun f depth η fit => ?_⟩ <;> rw [chance_eq]
  · exact testDL_far ok far r z
  · exact le_trans (testDL_list ok good later) (by clear ok; grind)
  · rw [slip_eq]; exact le_trans (costs_testDL fit.nonneg ok fit r z) (by clear ok; grind)

theorem check_sound : Claim_1 R := fun _ _ _ f D _ _ _ _ r ok far =>
  chance_eq f D _ _ ▸ le_trans (checkDL_far ok far r) (by clear ok; grind)

theorem check_complete : Claim_2 R := fun _ _ _ L D _ _ _ _ _ ok good =>
  chance_eq L.value D _ _ ▸ le_trans (checkDL_list ok good) (by clear ok; grind)

theorem list_tester : Theorem_1_1 R := by
  intro n _ k f D ε ε' δ z ε1 ok often
  simp only [chance_eq, slip_eq]
  exact ⟨lists_accepted ok often ε1, far_rejected ok often,
    fun _ _ _ whole half narrow => costs_decisionList whole.nonneg ok half whole narrow often.needed⟩

theorem stopped_tester : Theorem_1_1_stopped R := by
  have ninth {x y w : R} (h : x ≤ y + w) (hy : y ≤ 1 / 10) (hw : w ≤ 1 / 100) : x ≤ 1 / 9 := by grind
  intro n _ lg lg' f D ε ε' z ε0 ε1 proved
  have ⟨ok, often, ⟨η, whole, half, rare⟩, narrow, _⟩ := (proved_sizes n ε (Nat.pos_of_neZero n) ε0 ε1).2 z lg lg' ε' proved
  have ⟨lists, far, over⟩ := list_tester n _ f D ε ε' _ z ε1 ok often
  have over := le_trans (over _ _ η whole half narrow) rare
  have wrong c (right : Bool) : chance f D (·.map Stage.accepts ≠ some right) ((decisionList z).stopAt c) ≤
      chance f D (·.accepts = !right) (decisionList z) + chance f D (· = none) ((decisionList z).stopAt c) := by
    simp only [chance_eq]; exact error_stopAt _ c _ _ fun s wrong => Bool.eq_not.2 (by simpa using wrong)
  exact ⟨stopAt_bounds .., fun h => ninth (wrong _ true) (lists h) over, fun h => ninth (wrong _ false) (far h) over⟩

/-- Exclusive or is 1/4-far under the uniform distribution. -/
theorem xor_far : IsFar (fun x : Bits 2 => x = 1#2 ∨ x = 2#2)
    (⟨[(0#2, 1 / 4), (1#2, 1 / 4), (2#2, 1 / 4), (3#2, 1 / 4)], by decide +kernel, by decide +kernel⟩ : Dist Rat _) (1 / 4) := by
  rintro g ⟨r, list⟩
  obtain ⟨rank, h⟩ := list.ranks
  have : g (3#2 ^^^ r) = g (1#2 ^^^ r) ∨ g (3#2 ^^^ r) = g (2#2 ^^^ r) := (h.duel 1#2 2#2).imp (·.2) (·.2)
  have all : ∀ r : Bits 2, r = 0#2 ∨ r = 1#2 ∨ r = 2#2 ∨ r = 3#2 := by decide
  have wrong : ¬(g 0#2 = false ∧ g 1#2 = true ∧ g 2#2 = true ∧ g 3#2 = false) := fun ⟨a, b, c, d⟩ => by
    rcases all r with rfl | rfl | rfl | rfl <;> simp [a, b, c, d] at this
  clear this all h list
  simp only [Dist.mass, Dist.mean, List.map, List.sum_cons, List.sum_nil]
  revert wrong; cases g 0#2 <;> cases g 1#2 <;> cases g 2#2 <;> cases g 3#2 <;> simp [ind] <;> decide +kernel

theorem list_instance : Theorem_1_1_instance := by
  have sizes := proved_sizes 2 (1 / 4 : Rat) (by decide) (by decide +kernel) (by decide +kernel)
  obtain ⟨z, lg, lg', proved⟩ := sizes.1 ⟨4, by decide +kernel⟩
  rw [show (1 / 4 / 2 : Rat) = 1 / 8 by decide +kernel] at proved
  have ⟨ok, often, _⟩ := sizes.2 z lg lg' _ proved
  refine ⟨z, lg, lg', _, _, proved, ok, often, ⟨_, _, xor_far⟩, ⟨List.finRange 2, 3#2, (· = 1), .refl _⟩,
    ⟨[(1#2, 1 / 2), (2#2, 1 / 2)], by decide +kernel, by decide +kernel⟩, 2#2, 0#2, Rules.isList _, ?_, by decide +kernel⟩
  simp only [Rules.IsGood, Dist.mass, Dist.mean, List.map]
  rw [ind_neg (by decide +kernel), ind_neg (by decide +kernel)]; decide +kernel

end General
