import Proof.General.Positions
import Proof.General.Programs
import Proof.Monotone.Sketch

/-! # The core of the second Claim: from late strings of both values, CheckDL finds a late z -/

namespace General
open Proc Rules
open Monotone hiding sortStrings sortStrings_spec Sizes Stage IsFar
variable {n : Nat} {L : Rules n} {r : Bits n}

/-! ## Lemma 5.2 -/

/-- The string of a set of variables. -/
abbrev ofSet (T : List (Fin n)) : Bits n := union (T.map unit)

theorem run_flips (g : Bits n → Bool) (b T) : run g (flips b T) = true ↔ g (ofSet T) ≠ b := by simp [flips]

theorem pos_halves (T : List (Fin n)) (m) : L.pos (ofSet T) = min (L.pos (ofSet (T.take m))) (L.pos (ofSet (T.drop m))) := by
  rw [← pos_or]; congr 1
  exact ext_has fun i => by simp only [has_or, has_union, ← List.any_append, ← List.map_append, List.take_append_drop]

theorem pos_ofSet_le {T : List (Fin n)} {i} (mem : i ∈ T) : L.pos (ofSet T) ≤ L.pos (unit i) :=
  (L.ranks L.ν).union_le (List.mem_map_of_mem mem)

theorem descend_sound (g : Bits n → Bool) (b) (T : List (Fin n)) (h : g (ofSet T) ≠ b) :
    (∀ i, (run g (descend b T)).1 = some i → i ∈ T ∧ g (unit i) ≠ b) ∧ ∀ U ∈ (run g (descend b T)).2, U.Sublist T := by
  fun_induction descend b T with
  | case1 T le => match T, le with
    | [] , _ => simp
    | [j], _ => simpa [ofSet] using h
  | case2 T _ ih₁ ih₂ =>
    simp only [run_bind, run_ite, run_pure, run_flips]
    split
    next e =>
      exact ⟨fun i hi => ((ih₁ e).1 i hi).imp_left List.mem_of_mem_take,
        List.forall_mem_cons.2 ⟨List.drop_sublist .., fun U hU => ((ih₁ e).2 U hU).trans (List.take_sublist ..)⟩⟩
    split
    next e =>
      exact ⟨fun i hi => ((ih₂ e).1 i hi).imp_left List.mem_of_mem_drop,
        List.forall_mem_cons.2 ⟨List.take_sublist .., fun U hU => ((ih₂ e).2 U hU).trans (List.drop_sublist ..)⟩⟩
    · simp

/-- A search fails only on a set with the variable of r's rule. No half left aside has that
variable, and one of them has the first variable of an early set. -/
theorem descend_fails (T : List (Fin n)) (nodup : T.Nodup) (h : L.shift r (ofSet T) ≠ L.value r)
    (fails : (run (L.shift r) (descend (L.value r) T)).1 = none) :
    (∃ i ∈ T, L.pos (unit i) = L.min r ∧ ∀ U ∈ (run (L.shift r) (descend (L.value r) T)).2, i ∉ U) ∧
    (L.pos (ofSet T) < L.min r → ∃ U ∈ (run (L.shift r) (descend (L.value r) T)).2, L.pos (ofSet U) = L.pos (ofSet T)) := by
  fun_induction descend (L.value r) T with
  | case1 T le =>
    obtain rfl : T = [] := by simpa using fails
    have last : L.pos (ofSet []) = n := L.pos_zero
    exact absurd (shift_own (by have := L.min_le r; omega) fun c => by have := c.1; have := c.2; omega) h
  | case2 T long ih₁ ih₂ =>
    have halves := pos_halves (L := L) T (T.length / 2)
    have ⟨n₁, n₂, apart⟩ := List.nodup_append.1 ((List.take_append_drop (T.length / 2) T).symm ▸ nodup)
    simp only [run_bind, run_ite, run_pure, run_flips] at fails ⊢
    split
    next e =>
      rw [if_pos e] at fails
      have ⟨⟨i, mem, own, out⟩, top⟩ := ih₁ n₁ e fails
      refine ⟨⟨i, List.mem_of_mem_take mem, own, List.forall_mem_cons.2 ⟨fun c => apart i mem i c rfl, out⟩⟩, fun early => ?_⟩
      by_cases c : L.pos (ofSet (T.drop (T.length / 2))) = L.pos (ofSet T)
      · exact ⟨_, .head _, c⟩
      · obtain ⟨U, mem, e⟩ := top (by clear top ih₁ ih₂; omega)
        exact ⟨U, .tail _ mem, by clear top ih₁ ih₂; omega⟩
    next low =>
    rw [if_neg low] at fails
    split
    next e =>
      rw [if_pos e] at fails
      have ⟨⟨i, mem, own, out⟩, top⟩ := ih₂ n₂ e fails
      refine ⟨⟨i, List.mem_of_mem_drop mem, own, List.forall_mem_cons.2 ⟨fun c => apart i c i mem rfl, out⟩⟩, fun early => ?_⟩
      by_cases c : L.pos (ofSet (T.take (T.length / 2))) = L.pos (ofSet T)
      · exact ⟨_, .head _, c⟩
      · obtain ⟨U, mem, e⟩ := top (by clear top ih₁ ih₂; omega)
        exact ⟨U, .tail _ mem, by clear top ih₁ ih₂; omega⟩
    next high =>
    have late : L.min r ≤ L.pos (ofSet T) := Nat.le_of_not_lt fun early => by
      have same {U} (e : L.pos (ofSet U) = L.pos (ofSet T)) : L.shift r (ofSet U) ≠ L.value r := by
        rwa [shift_early (e ▸ early), e, ← shift_early early]
      have := mt same low; have := mt same high; omega
    obtain ⟨i, mem, top⟩ := (L.ranks L.ν).top_of (E := T) (by rintro rfl; simp at long)
    exact ⟨⟨i, mem, top ▸ (late_of_flips h late).1, by simp⟩, fun _ => by omega⟩

/-- IndexSearch returns a variable of x that flips the value, or nil on a late x. -/
theorem indexSearch_spec {x : Bits n} (h : L.shift r x ≠ L.value r) :
    match run (L.shift r) (indexSearch (L.value r) x) with
    | some i => has x i ∧ L.shift r (unit i) ≠ L.value r
    | none => L.Late r x := by
  have whole : ofSet (support x) = x := union_support
  have sound := descend_sound (L.shift r) _ (support x) (whole ▸ h)
  have fails := descend_fails (support x) nodup_support (whole ▸ h)
  simp only [indexSearch, run_bind, run_ite, run_pure, run_findM]
  generalize run (L.shift r) (descend (L.value r) (support x)) = first at *
  obtain ⟨_ | i, aside⟩ := first
  case some => exact (sound.1 i rfl).imp_left mem_support.1
  have ⟨⟨i, _, own, out⟩, top⟩ := fails rfl
  simp only [Option.isSome_none, Bool.false_eq_true, if_false]
  cases found : aside.find? fun U => run (L.shift r) (flips (L.value r) U) with
  | none =>
    refine late_of_flips h (Nat.le_of_not_lt fun early => ?_)
    rw [whole] at top
    obtain ⟨U, mem, e⟩ := top early
    exact List.find?_eq_none.1 found U mem ((run_flips ..).2 (by rwa [shift_early (e ▸ early), e, ← shift_early early]))
  | some U =>
    have mem := List.mem_of_find?_eq_some found
    have flip := List.find?_some found
    rw [run_flips] at flip
    simp only [run_bind, run_pure]
    cases second : (run (L.shift r) (descend (L.value r) U)).1 with
    | some j => exact ((descend_sound _ _ U flip).1 j second).imp_left fun c => mem_support.1 ((sound.2 U mem).subset c)
    | none =>
      obtain ⟨j, inside, e, -⟩ := (descend_fails U (nodup_support.sublist (sound.2 U mem)) flip second).1
      exact absurd (L.pos_unit_inj (e.trans own.symm) ▸ inside) (out U mem)

/-- If A has a late string, and B has one and no early one, lines 7 to 12 find a late string. -/
theorem secondShift_spec {inB : Bits n} (B : L.Late r inB) (A : List (Bits n)) (flip : ∀ x ∈ A, L.shift r x ≠ L.value r) :
    ∀ shared : Option (Fin n), (∀ i, shared = some i → L.Late r (unit i)) → (shared.isSome ∨ ∃ x ∈ A, L.Late r x) →
    ∃ z, run (L.shift r) (secondShift (L.value r) inB A shared) = some z ∧ L.Late r z.1 := by
  induction A with
  | nil => rintro (_ | i) good some; simp at some; exact ⟨_, rfl, good i rfl⟩
  | cons x A ih =>
    intro shared good some
    have spec := indexSearch_spec (flip x (.head _))
    rw [secondShift, run_bind]
    revert spec; obtain _ | i := run (L.shift r) (indexSearch (L.value r) x) <;> intro spec
    · exact ⟨_, rfl, spec⟩
    have late {y} (hy : L.Late r y) (mem : has y i) := late_of_flips spec.2 (hy.1 ▸ (L.ranks L.ν).le_unit mem)
    refine ih (fun y hy => flip y (.tail _ hy)) _ (fun j e => ?_) ?_
    · obtain e | ⟨-, e⟩ := Option.or_eq_some_iff.1 e
      · exact good j e
      obtain ⟨⟨⟩, mem⟩ := Option.filter_eq_some_iff.1 e
      exact late B mem
    · obtain c | ⟨y, _ | ⟨_, mem⟩, hy⟩ := some
      · exact .inl (by simp [c])
      · exact .inl (by simp [Option.filter, L.has_of_pos (B.1.trans (late hy spec.1).1.symm)])
      · exact .inr ⟨y, mem, hy⟩

end General
