import Proof.Monotone.Far
import Spec.MonotoneLemmas

/-! # Lemmas 4.13 and 4.15 and Corollary 4.16: the cycles of H -/

namespace Monotone
open Proc Classical
variable {R : Type} [OrderedField R] {n : Nat} {f : Bits n → Bool} {D : Dist R (Bits n)} {a : Atlas n}

/-- A relation with no cycle has a key that rises along it. -/
theorem key_of_acyclic (E : Fin n → Fin n → Prop)
    (acyclic : ∀ (len : Nat) (v : Nat → Fin n), 0 < len → (∀ i, v (i + len) = v i) → (∀ i j, i < j → j < len → v i ≠ v j) →
      ¬∀ i, E (v i) (v (i + 1))) : ∃ key : Fin n → Nat, (∀ u, key u ≤ n) ∧ ∀ u v, E u v → key u < key v := by
  have closed len : ∀ w : Nat → Fin n, 0 < len → w len = w 0 → ¬∀ i < len, E (w i) (w (i + 1)) := by
    induction len using Nat.strongRecOn with | _ len ih =>
    intro w pos back walk
    refine acyclic len (fun i => w (i % len)) pos (by simp) (fun i j ij lt same => ?_) fun i => ?_
    · rw [Nat.mod_eq_of_lt lt, Nat.mod_eq_of_lt (by omega)] at same
      exact ih (j - i) (by omega) (fun t => w (i + t)) (by omega) (by rw [show i + (j - i) = j by omega]; exact same.symm)
        fun t _ => walk (i + t) (by omega)
    · have lt := Nat.mod_lt i pos
      have step := walk _ lt
      rw [← Nat.mod_add_mod i]
      by_cases last : i % len + 1 = len
      · rwa [last, Nat.mod_self, ← back, ← congrArg w last]
      · rwa [Nat.mod_eq_of_lt (a := i % len + 1) (by omega)]
  let Reaches x u := ∃ (len : Nat) (w : Nat → Fin n), 0 < len ∧ w 0 = x ∧ w len = u ∧ ∀ i < len, E (w i) (w (i + 1))
  refine ⟨fun u => (List.finRange n).countP (Reaches · u), fun u => Nat.le_trans List.countP_le_length (by simp), fun u v uv => ?_⟩
  refine countP_lt (fun x r => decide_eq_true ?_) u (List.mem_finRange u) ⟨decide_eq_true ?_, ?_⟩
  · obtain ⟨len, w, pos, start, stop, walk⟩ := of_decide_eq_true r
    refine ⟨len + 1, fun i => if i ≤ len then w i else v, by omega, by simpa, if_neg (by omega), fun i lt => ?_⟩
    by_cases c : i < len
    · simpa only [if_pos (Nat.le_of_lt c), if_pos (Nat.succ_le_of_lt c)] using walk i c
    · obtain rfl : i = len := by omega
      simpa only [Nat.le_refl, if_true, Nat.not_succ_le_self, if_false, stop]
  · exact ⟨1, fun i => if i = 0 then u else v, by omega, rfl, rfl, by simpa⟩
  · rw [Bool.not_eq_true', decide_eq_false_iff_not]
    exact fun ⟨len, w, pos, start, stop, walk⟩ => closed len w pos (stop.trans start.symm) walk

theorem isClear_iff {u} : a.isClear (blockOf f a.sketch (unit u)) = true ↔ (view f a).Clear u := decide_eq_true_iff

/-- Lemma 4.15. A height never falls along a cycle of none of the types 0 to 4, so it stays level. -/
theorem cycle_has_type (C : Cycle f) (no0 : ∀ i, ¬(view f a).Border (C.vertex i).1) : ∃ type ∈ [1, 2, 3, 4, 5], HasType f a type C := by
  refine byContradiction fun none => none ⟨5, by simp, ?_⟩
  have no (type) (mem : type ∈ [1, 2, 3, 4, 5]) : ¬HasType f a type C := fun c => none ⟨type, mem, c⟩
  let w := view f a
  let u i := (C.vertex i).1
  let b i := w.blk (u i)
  have odd i : b i % 2 ≠ b (i + 1) % 2 := mt (w.parity _ _).2 (C.edge i).2
  have near i : ¬b (i + 1) + 2 ≤ b i := fun c => no 1 (by simp) ⟨i, c⟩
  have clear i (small : b i ∉ a.big) : w.Clear (u i) := ⟨small, fun c => no0 i ⟨small, .inl c⟩, fun c => no0 i ⟨small, .inr c⟩⟩
  have wins i (adj : b i = b (i + 1) + 1 ∨ b (i + 1) = b i + 1) (small : b i ∉ a.big ∨ b (i + 1) ∉ a.big) : w.Wins (u i) (u (i + 1)) := by
    have spread {x y} (adj : w.blk x = w.blk y + 1 ∨ w.blk y = w.blk x + 1) (c : w.Clear x) : w.blk y ∉ a.big := by
      rcases adj with e | e
      · have := c.2.1; rwa [e] at this
      · exact e ▸ c.2.2
    have c := clear i (small.elim id fun s => spread adj.symm (clear _ s))
    have c' := clear (i + 1) (spread adj c)
    exact ⟨⟨adj, c, c'⟩, byContradiction fun lost => no 3 (by simp) ⟨i, adj, isClear_iff.2 c, isClear_iff.2 c', lost⟩⟩
  have down i (e : b i = b (i + 1) + 1) := wins i (.inl e) (not_and_iff_not_or_not.1 fun c => no 2 (by simp) ⟨i, e, c⟩)
  have once i (e : b i = b (i + 1) + 1) (e' : b (i + 1) = b (i + 1 + 1) + 1) : False :=
    no 4 (by simp) ⟨i, e, e', isClear_iff.2 (down i e).1.2.1, isClear_iff.2 (down i e).1.2.2, isClear_iff.2 (down _ e').1.2.2,
      (down i e).2, (down _ e').2⟩
  have round i : b (i + C.length) = b i := by simp only [b, u, C.closed]
  obtain ⟨h, height⟩ : ∃ h : Nat → Nat, ∀ i, b i = b (i + 1) + 1 ∧ h i = b i ∨ b i ≠ b (i + 1) + 1 ∧ h i = b i + 1 :=
    ⟨fun i => if b i = b (i + 1) + 1 then b i else b i + 1, fun i => by dsimp only; split <;> omega⟩
  have step i : h i ≤ h (i + 1) := by
    have := height i; have := height (i + 1); have := odd i; have := near i; have := once i
    simp only [imp_false] at this; omega
  have rise i t : h i ≤ h (i + t) := by
    induction t with
    | zero => exact Nat.le_refl _
    | succ t ih => exact Nat.le_trans ih (step _)
  have level i : h (i + 1) = h i := by
    have := step i; have := height i; have := round i; have := round (i + 1); have pos := C.nonempty
    have back := height (i + C.length); have up := rise (i + 1) (C.length - 1)
    rw [show i + 1 + (C.length - 1) = i + C.length by omega] at up
    rw [Nat.add_right_comm i _ 1] at back; omega
  have flat i : h i = h 0 := by induction i <;> simp only [*]
  have all i : w.Wins (u i) (u (i + 1)) := by
    by_cases e : b i = b (i + 1) + 1
    · exact down i e
    have := height i; have := height (i + 1); have := odd i; have := level i
    exact wins i (by omega) (.inr (down (i + 1) (by omega)).1.2.1.1)
  refine ⟨?_, h 0 - 1, fun i => ⟨isClear_iff.2 (all i).1.2.1, (all i).2, ?_⟩⟩
  · have := odd 0; have := odd 1; have := odd 2; have pos := C.nonempty; have back := round 0
    have two : C.length ≠ 2 := fun e => by
      have same := congrArg Prod.fst (C.closed 0); rw [e] at same
      have back : w.Wins (u 1) (C.vertex (0 + 2)).1 := all 1
      exact (all 0).asymm (by rwa [same] at back)
    refine Nat.le_of_not_lt fun short => ?_
    obtain e | e : C.length = 1 ∨ C.length = 3 := by omega
    all_goals rw [e] at back; simp only [Nat.reduceAdd] at *; omega
  · have := height i; have := flat i
    show b i = _ ∨ b i = _; omega

variable [NeZero n]

theorem phi_eq (x : Bits n) : ∃ W, phi f a x = (top f a x).map (·, W) ∧ ∀ v, has W v ↔ has x v ∧ f x ≠ f (unit v) :=
  ⟨union (((support x).filter fun i => f (unit i) ≠ f x).map unit), by unfold phi top; split <;> rfl,
    fun v => by simp [has_union, eq_comm (a := f x)]⟩

theorem phi_some {x p} (e : phi f a x = some p) : top f a x = some p.1 ∧ ∀ v, has p.2 v → has x v := by
  obtain ⟨W, eq, mem⟩ := phi_eq (f := f) (a := a) x
  obtain ⟨u, tx, rfl⟩ := Option.map_eq_some_iff.1 (eq ▸ e)
  exact ⟨tx, fun v c => ((mem v).1 c).1⟩

theorem far_le {ε : R} (far : IsFar f D ε) (U : Vertex n → Prop) (feedback : ∀ C : Cycle f, ∃ i, U (C.vertex i)) :
    ε ≤ nilMass f D a + D.mass fun x => ∃ p, phi f a x = some p ∧ U p := by
  let Via u v W := ¬U (u, W) ∧ has W v ∧ f (unit u) ≠ f (unit v)
  obtain ⟨key, le, rises⟩ := key_of_acyclic (fun u v => ∃ W, Via u v W) fun len v pos closed distinct walk => by
    have via i := epsilon_spec (walk i)
    obtain ⟨i, c⟩ := feedback ⟨len, fun i => (v i, epsilon (Via (v i) (v (i + 1)))), pos,
      fun i => by rw [Nat.add_right_comm, closed, closed], fun i j ij lt e => distinct i j ij lt (congrArg Prod.fst e), fun i => (via i).2⟩
    exact (via i).1 c
  obtain ⟨g, list, at_zero, agrees⟩ := list_of_key f a (fun _ => True) key le
  refine le_trans (far g list) (le_trans (D.mass_le fun x ne => byContradiction fun none => ne ?_) (D.mass_or_le _ _))
  by_cases nz : x = zero
  · rw [nz, at_zero]
  obtain ⟨W, eq, mem⟩ := phi_eq (f := f) (a := a) x
  obtain ⟨u, tx⟩ := Option.ne_none_iff_exists'.1 fun e : top f a x = .none => none (.inl ⟨nz, by rw [eq, e]; rfl⟩)
  rw [tx] at eq
  exact (agrees x u tx trivial fun v _ holds ne => rises u v
    ⟨W, fun c => none (.inr ⟨_, eq, c⟩), (mem v).2 ⟨holds, (top_sound tx).2.2 ▸ ne⟩, ne⟩).symm

omit [NeZero n] in
theorem feedback_heavy : Lemma_4_13 R := fun _ _ f D ε a far => or_iff_not_imp_left.2 fun light U feedback => by
  have := far_le (a := a) far U fun C => feedback C trivial
  generalize D.mass _ = m at this ⊢; clear feedback; grind

omit [NeZero n] in
theorem one_type_heavy : Corollary_4_16 R := by
  intro n _ f D ε a far sketch border
  refine or_iff_not_imp_left.2 fun nil => byContradiction fun none => ?_
  let In (U : Vertex n → Prop) x := ∃ p, phi f a x = some p ∧ U p
  have light type : ∃ U : Vertex n → Prop, type ∈ [1, 2, 3, 4, 5] →
      (∀ C, HasType f a type C → ∃ i, U (C.vertex i)) ∧ D.mass (In U) ≤ 2 / 25 * ε := by
    by_cases mem : type ∈ [1, 2, 3, 4, 5]
    case neg => exact ⟨fun _ => True, fun c => absurd c mem⟩
    have : ¬HardToBreak f D a _ _ := fun c => none ⟨type, mem, c⟩
    simp only [HardToBreak, not_forall] at this
    obtain ⟨U, feedback, light⟩ := this
    exact ⟨U, fun _ => ⟨feedback, Std.le_of_not_ge light⟩⟩
  obtain ⟨U, spec⟩ := axiomOfChoice light
  have total := far_le (a := a) far (fun p => (view f a).Border p.1 ∨ ∃ type ∈ [1, 2, 3, 4, 5], U type p) fun C => by
    by_cases no0 : ∃ i, (view f a).Border (C.vertex i).1
    · exact no0.imp fun _ => .inl
    obtain ⟨type, mem, has⟩ := cycle_has_type C (not_exists.1 no0)
    exact ((spec type mem).1 C has).imp fun i c => .inr ⟨type, mem, c⟩
  have types := le_trans (D.union_bound [1, 2, 3, 4, 5] fun type => In (U type)) (sumOver_bound fun type mem => (spec type mem).2)
  have parts : D.mass (In fun p => (view f a).Border p.1 ∨ ∃ type ∈ [1, 2, 3, 4, 5], U type p) ≤
      D.mass (fun x => blockOf f a.sketch x ∈ neighbours a.big a.sketch.length) + D.mass fun x => ∃ type ∈ [1, 2, 3, 4, 5], In (U type) x :=
    le_trans (D.mass_le fun x ⟨p, e, c⟩ => c.imp
      (fun c => mem_neighbours.2 ⟨Nat.lt_succ_of_le ((block_spec f _ x).2.1 sketch.1),
        by have same := (top_sound (phi_some e).1).2.1; unfold View.Border at c; rwa [same] at c⟩)
      fun ⟨type, mem, c⟩ => ⟨type, mem, p, e, c⟩) (D.mass_or_le _ _)
  have sum {x y u v : R} (nil : ¬x ≥ ε / 2) (total : ε ≤ x + y) (parts : y ≤ u + v) (border : u ≤ ε / 10)
      (types : v ≤ (5 : Nat) * (2 / 25 * ε)) : False := by clear spec light none; grind
  exact sum nil total parts border types

end Monotone
