import Proof.Monotone.Tests

/-! # The chance that each test passes, and that all of them do -/

namespace Monotone
open Proc Prog
variable {R : Type} [OrderedField R] {n : Nat} (f : Bits n → Bool) (D : Dist R (Bits n))

noncomputable def passes (test : Draws n Outcome) : R := test.mean f D fun o => ind (o = .pass)

theorem accepts_le {tests : List (Stage × Draws n Outcome)} (named : ∀ t ∈ tests, t.1.accepts = false) :
    ∀ t ∈ tests, (firstRejection tests).mean f D (fun s => ind (s.accepts = true)) ≤ passes f D t.2 := by
  induction tests with
  | nil => simp
  | cons t later ih =>
    obtain ⟨stage, test⟩ := t
    have ⟨name, named⟩ := List.forall_mem_cons.1 named
    have no (s : Stage) (h : s.accepts = false) : (ind (s.accepts = true) : R) = 0 := ind_neg (by simp [h])
    rw [firstRejection, mean_bind]
    refine List.forall_mem_cons.2 ⟨mean_mono D _ ?_, fun t ht => le_trans (mean_at_most D _ ?_) (ih named t ht)⟩
    · rintro (_ | _ | _) <;> simp only [mean_pure, no stage name, no .nil rfl, reduceCtorEq, ind_neg not_false, le_refl]
      rw [ind_pos trivial]; exact chance_le_one ..
    · rintro (_ | _ | _) <;> simp only [mean_pure, no stage name, no .nil rfl, le_refl, chance_nonneg]

theorem rejects_le (tests : List (Stage × Draws n Outcome)) :
    (firstRejection tests).mean f D (fun s => ind (s.accepts = false)) ≤ sumOver tests fun t => 1 - passes f D t.2 := by
  induction tests with
  | nil => simp [firstRejection, Stage.accepts, ind]
  | cons t later ih =>
    obtain ⟨stage, test⟩ := t
    have pos := chance_nonneg (f := f) D (firstRejection later) (·.accepts = false)
    rw [firstRejection, mean_bind, sumOver_cons]
    suffices step : Prog.mean f D (fun o => Prog.mean f D (fun s => ind (s.accepts = false)) (match o with
        | .pass => firstRejection later | .violation => pure stage | .nil => pure .nil) + ind (o = Outcome.pass)) test ≤
        1 + (firstRejection later).mean f D fun s => ind (s.accepts = false) by
      rw [mean_plus] at step
      have fin {x y p s : R} (h : x + p ≤ 1 + y) (h' : y ≤ s) : x ≤ 1 - p + s := by clear step ih pos; grind
      exact fin step ih
    clear ih
    refine mean_at_most D _ ?_
    rintro (_ | _ | _) <;> simp only [mean_pure] <;> grind

variable [NeZero n] (z : Sizes) (a : Atlas n)

/-- The test passes with chance at most `miss`, and with just that chance if MaxIndex is never nil. -/
def Measures (test : Draws n Outcome) (miss : R) : Prop :=
  passes f D test ≤ miss ∧ ((∀ x, ¬IsNil f a x) → miss ≤ passes f D test)

noncomputable def miss1 (m : Nat) (hit : List (Bits n) → Prop) : R := D.meanOf m fun ps => ind (¬hit ps)
noncomputable def miss2 (p q : Nat) (c : Fin n → Fin n → Prop) : R :=
  D.meanOf p fun ps => D.meanOf q fun qs => ind (¬Hit f a c ps qs)

variable {f a} in
theorem Reports.bounds {hit o} (h : Reports f a hit o) :
    (ind (o = .pass) : R) ≤ ind (¬hit) ∧ ((∀ x, ¬IsNil f a x) → (ind (¬hit) : R) ≤ ind (o = .pass)) := by
  refine ⟨ind_le fun e => by subst e; exact h, fun none => ind_le fun miss => ?_⟩
  cases o
  · rfl
  · exact absurd h miss
  · exact h.elim fun x c => absurd c (none x)

theorem measures_one {m hit} {find : List (Bits n) → Asks n Outcome} (spec : ∀ ps, Reports f a (hit ps) (run f (find ps))) :
    Measures f D a (do find (← draws sample m)) (miss1 D m hit) := by
  simp only [Measures, passes, mean_bind, mean_samples, mean_lift]
  exact ⟨D.meanOf_le fun s => (spec s).bounds.1, fun h => D.meanOf_le fun s => (spec s).bounds.2 h⟩

theorem measures_two {p q c} {find : List (Bits n) → List (Bits n) → Asks n Outcome}
    (spec : ∀ ps qs, Reports f a (Hit f a c ps qs) (run f (find ps qs))) :
    Measures f D a (do find (← draws sample p) (← draws sample q)) (miss2 f D a p q c) := by
  simp only [Measures, passes, mean_bind, mean_samples, mean_lift]
  exact ⟨D.meanOf_le fun s => D.meanOf_le fun t => (spec s t).bounds.1,
    fun h => D.meanOf_le fun s => D.meanOf_le fun t => (spec s t).bounds.2 h⟩

theorem measures_nil : Measures f D a (testNil z a) (miss1 D z.nil fun ps => ∃ x ∈ ps, IsNil f a x) :=
  measures_one f D a (findNil_spec f a)
theorem measures_type1 : Measures f D a (testType1 z a) (miss2 f D a z.type1 z.type1 (view f a).Type1) :=
  measures_two f D a (findType1_spec f a)
theorem measures_type3 : Measures f D a (testType3 z a) (miss2 f D a z.type3 z.type3 (view f a).Type3) :=
  measures_two f D a (findType3_spec f a)
theorem measures_type4 : Measures f D a (testType4 z a) (miss1 D z.type4 (Hit4 f a)) :=
  measures_one f D a (findType4_spec f a)
theorem measures_type5 : Measures f D a (testType5 z a) (miss1 D z.type5 (Hit5 f a)) :=
  measures_one f D a (findType5_spec f a)

theorem measures_type2 (one : z.type2Hits = 1) :
    Measures f D a (testType2 z a) (miss2 f D a z.type2P z.type2Q (view f a).Type2) := by
  have same : passes f D (testType2 z a) = D.meanOf z.type2P fun ps => D.meanOf z.type2Q fun qs =>
      ind ((if run f (blocksAbove a ps) = [] then .pass else run f (findType2 a (run f (blocksAbove a ps)) 1 ps qs)) = Outcome.pass) := by
    simp only [passes, testType2, mean_bind, mean_samples, mean_lift, one]
    exact D.meanOf_congr fun ps => by split <;> simp
  have spec ps qs : Reports f a (Hit f a (view f a).Type2 ps qs)
      (if run f (blocksAbove a ps) = [] then .pass else run f (findType2 a (run f (blocksAbove a ps)) 1 ps qs)) := by
    split
    next e =>
      rintro ⟨x, hx, v, -, u, tx, -, -, type⟩
      exact List.ne_nil_of_mem (above_of_type2 hx tx type) e
    next => exact findType2_spec f a ps qs
  rw [Measures, same]
  exact ⟨D.meanOf_le fun s => D.meanOf_le fun t => (spec s t).bounds.1,
    fun h => D.meanOf_le fun s => D.meanOf_le fun t => (spec s t).bounds.2 h⟩

end Monotone
