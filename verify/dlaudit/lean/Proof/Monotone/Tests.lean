import Proof.Monotone.MaxIndex
import Proof.Monotone.Ranking

/-! # What the nil test and the five TestTypes report on given samples -/

namespace Monotone
open Proc
variable {n : Nat} (f : Bits n → Bool) (a : Atlas n)

def view : View n where
  out u := f (unit u)
  both u v := f (unit u ||| unit v)
  blk u := block f a.sketch (unit u)
  big := a.big
  symm u v := by rw [BitVec.or_comm]
  parity u v := block_parity f a.sketch _ _

def place (x : Bits n) (u : Fin n) : Located n := ⟨x, (view f a).out u, (view f a).blk u, u⟩

theorem run_duels {P Q : List (Located n)} {x y} (hx : x ∈ P) (hy : y ∈ Q) (adj : x.block = y.block + 1 ∨ y.block = x.block + 1) :
    run f (duels P Q) x y = f (unit x.index ||| unit y.index) := by
  simp only [duels, run_bind, run_pure, run_filterM, run_query, List.mem_filter]
  rw [Bool.eq_iff_iff, decide_eq_true_iff]
  refine and_iff_right (List.mem_flatMap.2 ⟨x, hx, List.mem_map_of_mem (List.mem_eraseDups.2 (List.mem_map_of_mem ?_))⟩)
  exact List.mem_filter.2 ⟨hy, decide_eq_true adj⟩

variable [NeZero n]

/-- MaxIndex, and `none` on the zero string too. -/
def top (x : Bits n) : Option (Fin n) := if x = zero then none else run f (maxIndex a x)

def IsNil (x : Bits n) : Prop := x ≠ zero ∧ top f a x = none

/-- `u` is the MaxIndex of one of the samples. -/
def Seen (samples : List (Bits n)) (u : Fin n) : Prop := ∃ x ∈ samples, top f a x = some u

/-- `x` holds `v`, which has the other value, and the edge from its MaxIndex to `v` is of type `c`. -/
def Clash (c : Fin n → Fin n → Prop) (v : Fin n) (x : Bits n) : Prop :=
  ∃ u, top f a x = some u ∧ has x v ∧ (view f a).out u ≠ (view f a).out v ∧ c u v

def Hit (c : Fin n → Fin n → Prop) (ps qs : List (Bits n)) : Prop := ∃ x ∈ ps, ∃ v, Seen f a qs v ∧ Clash f a c v x
def Hit4 (ps : List (Bits n)) : Prop :=
  ∃ u v w, Seen f a ps u ∧ Seen f a ps v ∧ Seen f a ps w ∧ (view f a).Type4 u v w
def Hit5 (ps : List (Bits n)) : Prop :=
  ∃ t u v w, Seen f a ps t ∧ Seen f a ps u ∧ Seen f a ps v ∧ Seen f a ps w ∧ (view f a).Type5 t u v w

/-- Unless it meets nil, the test rejects exactly when `hit` holds. -/
def Reports (hit : Prop) : Outcome → Prop
  | .pass => ¬hit
  | .violation => hit
  | .nil => ∃ x, IsNil f a x

/-- The result lists the samples whose MaxIndex has the property `C`, unless one is nil. -/
def Lists (C : Fin n → Prop) (samples : List (Bits n)) : Option (List (Located n)) → Prop
  | none => ∃ x, IsNil f a x
  | some P => (∀ X, X ∈ P ↔ ∃ x u, X = place f a x u ∧ x ∈ samples ∧ top f a x = some u ∧ C u) ∧
      P.length ≤ samples.length ∧ ∀ x ∈ samples, ¬IsNil f a x

variable {f a} in
theorem top_sound {x u} (h : top f a x = some u) :
    has x u ∧ (view f a).blk u = block f a.sketch x ∧ (view f a).out u = f x := by
  unfold top at h; split at h
  · cases h
  next nz => exact maxIndex_sound f nz h

theorem locateAll_spec (xs : List (Bits n)) : Lists f a (fun _ => True) xs (run f (locateAll a xs)) := by
  induction xs with
  | nil => simp [locateAll, Lists]
  | cons x xs ih =>
    by_cases nz : x = zero
    · have e : top f a x = none := if_pos nz
      rw [locateAll, if_pos nz]
      revert ih; cases run f (locateAll a xs) <;> intro ih
      · exact ih
      refine ⟨fun X => (ih.1 X).trans ?_, Nat.le_succ_of_le ih.2.1, List.forall_mem_cons.2 ⟨fun c => c.1 nz, ih.2.2⟩⟩
      clear ih; grind
    have e : top f a x = run f (maxIndex a x) := if_neg nz
    rw [locateAll, if_neg nz, run_bind]
    revert e; obtain _ | u := run f (maxIndex a x) <;> intro e
    · exact ⟨x, nz, e⟩
    simp only [run_bind, run_pure, run_query, run_findBlock, ← (top_sound e).2.1, ← (top_sound e).2.2, ← place.eq_1]
    revert ih; cases run f (locateAll a xs) <;> intro ih
    · exact ih
    refine ⟨fun X => ?_, Nat.succ_le_succ ih.2.1, List.forall_mem_cons.2 ⟨fun c => by simp [c.2] at e, ih.2.2⟩⟩
    rw [List.mem_cons, ih.1]; clear ih; grind

theorem locateClear_spec (xs : List (Bits n)) : Lists f a (view f a).Clear xs (run f (locateClear a xs)) := by
  have spec := locateAll_spec f a xs
  simp only [locateClear, run_bind, run_pure]
  revert spec; cases run f (locateAll a xs) <;> intro spec
  · exact spec
  refine ⟨fun X => ?_, Nat.le_trans (List.length_filter_le ..) spec.2.1, spec.2.2⟩
  rw [List.mem_filter, spec.1]
  constructor
  · rintro ⟨⟨x, u, rfl, mem, e, -⟩, clear⟩; exact ⟨x, u, rfl, mem, e, of_decide_eq_true clear⟩
  · rintro ⟨x, u, rfl, mem, e, clear⟩; exact ⟨⟨x, u, rfl, mem, e, trivial⟩, decide_eq_true (p := (view f a).Clear u) clear⟩

variable {f a} in
theorem reports_rejectIf {c hit : Prop} [Decidable c] (h : c ↔ hit) : Reports f a hit (run f (rejectIf c)) := by
  rw [rejectIf, run_pure]; split
  next c => exact h.1 c
  next c => exact mt h.2 c

/-- Run the next `locate`. Nil is reported, and otherwise `P` is its list and `mem` says what is in it. -/
local macro "locate " spec:term " with " P:ident mem:ident : tactic =>
  `(tactic| (
    have found := $spec
    rw [run_bind]
    revert found; generalize run _ (_ : Asks _ (Option _)) = result; obtain _ | $P:ident := result <;> intro found
    · exact found
    have $mem:ident := found.1
    dsimp only))

theorem findNil_spec (ps : List (Bits n)) : Reports f a (∃ x ∈ ps, IsNil f a x) (run f (findNil a ps)) := by
  have spec := locateAll_spec f a ps
  rw [findNil, run_bind]
  revert spec; cases run f (locateAll a ps) <;> intro spec
  · exact spec
  · exact fun ⟨x, mem, nil⟩ => spec.2.2 x mem nil

theorem findType1_spec (ps qs : List (Bits n)) :
    Reports f a (Hit f a (view f a).Type1 ps qs) (run f (findType1 a ps qs)) := by
  rw [findType1]
  locate locateAll_spec f a ps with P inP
  locate locateAll_spec f a qs with Q inQ
  refine reports_rejectIf ⟨?_, ?_⟩
  · rintro ⟨X, hX, Y, hY, ne, far, holds⟩
    obtain ⟨x, u, rfl, hx, tx, -⟩ := (inP X).1 hX
    obtain ⟨y, v, rfl, hy, ty, -⟩ := (inQ Y).1 hY
    exact ⟨x, hx, v, ⟨y, hy, ty⟩, u, tx, holds, ne, far⟩
  · rintro ⟨x, hx, v, ⟨y, hy, ty⟩, u, tx, holds, ne, far⟩
    exact ⟨_, (inP _).2 ⟨x, u, rfl, hx, tx, trivial⟩, _, (inQ _).2 ⟨y, v, rfl, hy, ty, trivial⟩, ne, far, holds⟩

omit [NeZero n] in
theorem mem_inBlocks {blocks xs x} : x ∈ run f (inBlocks a blocks xs) ↔ x ∈ xs ∧ block f a.sketch x ∈ blocks := by
  simp [inBlocks]

omit [NeZero n] in
theorem mem_blocksAbove {ps b} :
    b ∈ run f (blocksAbove a ps) ↔ b ∈ a.big ∧ b + 1 ∈ a.big ∧ ∃ x ∈ ps, block f a.sketch x = b + 1 := by
  simp [blocksAbove]

variable {f a} in
theorem above_of_type2 {ps x u v} (hx : x ∈ ps) (tx : top f a x = some u) (h : (view f a).Type2 u v) :
    (view f a).blk v ∈ run f (blocksAbove a ps) :=
  (mem_blocksAbove f a).2 ⟨h.2.2, h.1 ▸ h.2.1, x, hx, (top_sound tx).2.1 ▸ h.1⟩

theorem findType2_spec (ps qs : List (Bits n)) :
    Reports f a (Hit f a (view f a).Type2 ps qs) (run f (findType2 a (run f (blocksAbove a ps)) 1 ps qs)) := by
  rw [findType2, run_bind]
  locate locateAll_spec f a (run f (inBlocks a a.big ps)) with P inP
  rw [run_bind]
  locate locateAll_spec f a (run f (inBlocks a (run f (blocksAbove a ps)) qs)) with Q inQ
  refine reports_rejectIf ?_
  simp only [List.one_le_countP_iff, decide_eq_true_eq]
  simp only [mem_inBlocks] at inP inQ
  constructor
  · rintro ⟨X, hX, Y, hY, next, holds⟩
    obtain ⟨x, u, rfl, ⟨hx, bx⟩, tx, -⟩ := (inP X).1 hX
    obtain ⟨y, v, rfl, ⟨hy, above⟩, ty, -⟩ := (inQ Y).1 hY
    refine ⟨x, hx, v, ⟨y, hy, ty⟩, u, tx, holds, ?_, next, (top_sound tx).2.1 ▸ bx,
      (top_sound ty).2.1 ▸ ((mem_blocksAbove f a).1 above).1⟩
    rw [View.flips (w := view f a) (u := u) (v := v) (.inl next)]; simp
  · rintro ⟨x, hx, v, ⟨y, hy, ty⟩, u, tx, holds, -, type⟩
    exact ⟨_, (inP _).2 ⟨x, u, rfl, ⟨hx, (top_sound tx).2.1 ▸ type.2.1⟩, tx, trivial⟩,
      _, (inQ _).2 ⟨y, v, rfl, ⟨hy, (top_sound ty).2.1 ▸ above_of_type2 hx tx type⟩, ty, trivial⟩, type.1, holds⟩

variable {f a} in
omit [NeZero n] in
theorem duel_eq {P Q x y u v} (hx : place f a x u ∈ P) (hy : place f a y v ∈ Q)
    (adj : (view f a).blk u = (view f a).blk v + 1 ∨ (view f a).blk v = (view f a).blk u + 1) :
    run f (duels P Q) (place f a x u) (place f a y v) = (view f a).both u v := run_duels f hx hy adj

theorem findType3_spec (ps qs : List (Bits n)) :
    Reports f a (Hit f a (view f a).Type3 ps qs) (run f (findType3 a ps qs)) := by
  rw [findType3]
  locate locateClear_spec f a ps with P inP
  locate locateClear_spec f a qs with Q inQ
  rw [run_bind]
  refine reports_rejectIf ⟨?_, ?_⟩
  · rintro ⟨X, hX, Y, hY, adj, holds, lost⟩
    obtain ⟨x, u, rfl, hx, tx, cu⟩ := (inP X).1 hX
    obtain ⟨y, v, rfl, hy, ty, cv⟩ := (inQ Y).1 hY
    have adj := of_decide_eq_true adj
    rw [duel_eq hX hY adj] at lost
    exact ⟨x, hx, v, ⟨y, hy, ty⟩, u, tx, holds, by rw [View.flips (w := view f a) (u := u) (v := v) adj]; simp, ⟨adj, cu, cv⟩, lost⟩
  · rintro ⟨x, hx, v, ⟨y, hy, ty⟩, u, tx, holds, -, ⟨adj, cu, cv⟩, lost⟩
    have hX := (inP _).2 ⟨x, u, rfl, hx, tx, cu⟩
    have hY := (inQ _).2 ⟨y, v, rfl, hy, ty, cv⟩
    exact ⟨_, hX, _, hY, decide_eq_true adj, holds, by rwa [duel_eq hX hY adj]⟩

theorem findType4_spec (ps : List (Bits n)) : Reports f a (Hit4 f a ps) (run f (findType4 a ps)) := by
  rw [findType4]
  locate locateClear_spec f a ps with P inP
  rw [run_bind]
  refine reports_rejectIf ⟨?_, ?_⟩
  · rintro ⟨X, hX, Y, hY, uv, first, Z, hZ, vw, second⟩
    obtain ⟨x, u, rfl, hx, tx, cu⟩ := (inP X).1 hX
    obtain ⟨y, v, rfl, hy, ty, cv⟩ := (inP Y).1 hY
    obtain ⟨z, w, rfl, hz, tz, cw⟩ := (inP Z).1 hZ
    rw [duel_eq hX hY (.inl uv)] at first; rw [duel_eq hY hZ (.inl vw)] at second
    exact ⟨u, v, w, ⟨x, hx, tx⟩, ⟨y, hy, ty⟩, ⟨z, hz, tz⟩, uv, vw, ⟨⟨.inl uv, cu, cv⟩, first⟩, ⟨.inl vw, cv, cw⟩, second⟩
  · rintro ⟨u, v, w, ⟨x, hx, tx⟩, ⟨y, hy, ty⟩, ⟨z, hz, tz⟩, uv, vw, ⟨⟨-, cu, cv⟩, first⟩, ⟨-, -, cw⟩, second⟩
    have hX := (inP _).2 ⟨x, u, rfl, hx, tx, cu⟩
    have hY := (inP _).2 ⟨y, v, rfl, hy, ty, cv⟩
    have hZ := (inP _).2 ⟨z, w, rfl, hz, tz, cw⟩
    exact ⟨_, hX, _, hY, uv, (duel_eq hX hY (.inl uv)).trans first, _, hZ, vw, (duel_eq hY hZ (.inl vw)).trans second⟩

theorem findType5_spec (ps : List (Bits n)) : Reports f a (Hit5 f a ps) (run f (findType5 a ps)) := by
  rw [findType5]
  locate locateClear_spec f a ps with P inP
  rw [run_bind]
  refine reports_rejectIf ⟨?_, ?_⟩
  · rintro ⟨X₁, h₁, X₂, h₂, ⟨b₁, d₁⟩, X₃, h₃, ⟨b₂, d₂⟩, X₄, h₄, b₃, d₃, d₄⟩
    obtain ⟨x₁, u₁, rfl, m₁, t₁, c₁⟩ := (inP X₁).1 h₁
    obtain ⟨x₂, u₂, rfl, m₂, t₂, c₂⟩ := (inP X₂).1 h₂
    obtain ⟨x₃, u₃, rfl, m₃, t₃, c₃⟩ := (inP X₃).1 h₃
    obtain ⟨x₄, u₄, rfl, m₄, t₄, c₄⟩ := (inP X₄).1 h₄
    simp only [place] at b₁ b₂ b₃
    rw [duel_eq ‹_› ‹_› (by omega)] at d₁ d₂ d₃ d₄
    exact ⟨u₁, u₂, u₃, u₄, ⟨_, m₁, t₁⟩, ⟨_, m₂, t₂⟩, ⟨_, m₃, t₃⟩, ⟨_, m₄, t₄⟩, ⟨b₁, b₂, b₃⟩, ⟨c₁, c₂, c₃, c₄⟩, d₁, d₂, d₃, d₄⟩
  · rintro ⟨u₁, u₂, u₃, u₄, ⟨x₁, m₁, t₁⟩, ⟨x₂, m₂, t₂⟩, ⟨x₃, m₃, t₃⟩, ⟨x₄, m₄, t₄⟩, ⟨b₁, b₂, b₃⟩, ⟨c₁, c₂, c₃, c₄⟩, d₁, d₂, d₃, d₄⟩
    have h₁ := (inP _).2 ⟨x₁, u₁, rfl, m₁, t₁, c₁⟩
    have h₂ := (inP _).2 ⟨x₂, u₂, rfl, m₂, t₂, c₂⟩
    have h₃ := (inP _).2 ⟨x₃, u₃, rfl, m₃, t₃, c₃⟩
    have h₄ := (inP _).2 ⟨x₄, u₄, rfl, m₄, t₄, c₄⟩
    exact ⟨_, h₁, _, h₂, ⟨b₁, (duel_eq h₁ h₂ (by omega)).trans d₁⟩, _, h₃, ⟨b₂, (duel_eq h₂ h₃ (by omega)).trans d₂⟩,
      _, h₄, b₃, (duel_eq h₃ h₄ (by omega)).trans d₃, (duel_eq h₄ h₁ (by omega)).trans d₄⟩

end Monotone
