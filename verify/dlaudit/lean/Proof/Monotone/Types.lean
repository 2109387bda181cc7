import Proof.Monotone.Cycles
import Proof.Monotone.OnLists
import Proof.Monotone.Queries

/-! # Lemmas 4.17 to 4.21, each in its own statement -/

namespace Monotone
open Proc Prog Classical
variable {R : Type} [OrderedField R] {n : Nat} {f : Bits n → Bool} {D : Dist R (Bits n)} {a : Atlas n} {r : Bits n → Nat}

theorem IsSketch.rising {sk} (sketch : IsSketch f sk) (h : Ranks f r) : Rising f r sk := fun j lt => by
  by_cases more : j + 1 < sk.length
  · have ⟨ne, wins⟩ := sketch.2.2 j more
    exact ⟨(h.wins ne).1 wins, fun _ => ne⟩
  refine ⟨?_, fun c => absurd c more⟩
  rw [nth_past (j := j + 1) (by omega), h.last]
  exact h.lt _ fun e => sketch.2.1 (by rw [← e]; simp [nth, lt])

theorem rejects_eq (test : Draws n Outcome) : rejects f D test = 1 - passes f D test := by
  have := mean_plus (f := f) D test (fun o => ind (o ≠ .pass)) (fun o => ind (o = .pass))
  rw [show (fun o : Outcome => (ind (o ≠ .pass) + ind (o = .pass) : R)) = fun _ => 1 from funext (by grind), mean_constant] at this
  unfold rejects passes; grind

/-- Lemma 4.22. A cycle of type 5 has four variables that the test would reject. -/
theorem type5_has_square (C : Cycle f) (type : HasType f a 5 C) :
    ∃ i j k l, (view f a).Type5 (C.vertex i).1 (C.vertex j).1 (C.vertex k).1 (C.vertex l).1 := by
  obtain ⟨-, low, all⟩ := type
  refine byContradiction fun none => ?_
  let w := view f a
  let u i := (C.vertex i).1
  have two i : w.blk (u i) = low ∨ w.blk (u i) = low + 1 := (all i).2.2
  have wins i : w.Wins (u i) (u (i + 1)) := by
    have := two i; have := two (i + 1); have : w.blk (u i) % 2 ≠ w.blk (u (i + 1)) % 2 := mt (w.parity _ _).2 (C.edge i).2
    exact ⟨⟨by omega, isClear_iff.1 (all i).1, isClear_iff.1 (all _).1⟩, (all i).2.1⟩
  have chord t : w.Wins (u 0) (u (2 * t + 1)) := by
    induction t with
    | zero => exact wins 0
    | succ t ih =>
      refine View.shortcut (K := fun v => ∃ i, u i = v) ?_ ⟨_, rfl⟩ ⟨_, rfl⟩ ⟨_, rfl⟩ ⟨_, rfl⟩ ih (wins _) (wins (2 * t + 1 + 1)) ?_
      · rintro _ _ _ _ ⟨i, rfl⟩ ⟨j, rfl⟩ ⟨k, rfl⟩ ⟨l, rfl⟩ c; exact none ⟨i, j, k, l, c⟩
      have := two 0; have := two (2 * t + 1); have := two (2 * t + 1 + 1); have := two (2 * t + 1 + 1 + 1)
      have := ih.1.1; have := (wins (2 * t + 1)).1.1; have := (wins (2 * t + 1 + 1)).1.1
      rw [show 2 * (t + 1) + 1 = 2 * t + 1 + 1 + 1 by omega]; omega
  have back := wins (2 * (C.length - 1) + 1)
  rw [show u (2 * (C.length - 1) + 1 + 1) = u 0 by
    rw [show 2 * (C.length - 1) + 1 + 1 = 0 + C.length + C.length by have := C.nonempty; omega]; simp only [u, C.closed]] at back
  exact (chord _).asymm back

variable [NeZero n] {test : Draws n Outcome} {δ miss : R}

theorem often_rejects (m : Measures f D a test miss) (rare : miss ≤ 1 / 100) : rejects f D test ≥ 99 / 100 := by
  have := m.1; rw [rejects_eq]; clear m; grind

omit [NeZero n] in
theorem never_rejects (sure : 1 ≤ passes f D test) : rejects f D test = 0 := by
  have : passes f D test ≤ 1 := chance_le_one ..
  rw [rejects_eq]; grind

/-- A light cover of the clashes would be a light feedback set for the cycles with such an edge. -/
theorem pairs_reject {c p q kind} (m : Measures f D a test (miss2 f D a p q c))
    (edge : ∀ C : Cycle f, kind C → ∃ i, c (C.vertex i).1 (C.vertex (i + 1)).1)
    (δ : R) (δ0 : 0 < δ) (enough : EnoughPairs n p q δ) (hard : HardToBreak f D a kind δ) : rejects f D test ≥ 99 / 100 := by
  refine often_rejects m ((two_samples f D a c δ0 enough.1 enough.2.1 enough.2.2).resolve_right fun ⟨C₁, C₂, cover, light⟩ => ?_)
  have heavy := hard (fun p => C₁ p.1 ∨ ∀ x, phi f a x = some p → C₂ x) fun C is => by
    obtain ⟨i, type⟩ := edge C is
    by_cases next : C₁ (C.vertex (i + 1)).1
    · exact ⟨i + 1, .inl next⟩
    exact ⟨i, .inr fun x e => (cover _ x ⟨_, (phi_some e).1, (phi_some e).2 _ (C.edge i).1, (C.edge i).2, type⟩).resolve_left next⟩
  exact Std.not_le.2 light (le_trans heavy (le_trans
    (D.mass_le fun x ⟨p, e, c⟩ => c.imp (fun c => ⟨_, (phi_some e).1, c⟩) fun c => c x e) (D.mass_or_le _ _)))

theorem tuples_reject {E : List (Fin n) → Prop} {kind} (m : Measures f D a test miss)
    (sample : miss ≤ 1 / 100 ∨ ∃ C, (∀ t, E t → ∃ u ∈ t, C u) ∧ D.mass (Tops f a C) < δ)
    (inside : ∀ C : Cycle f, kind C → ∃ l : List Nat, E (l.map fun i => (C.vertex i).1))
    (hard : HardToBreak f D a kind δ) : rejects f D test ≥ 99 / 100 := by
  refine often_rejects m (sample.resolve_right fun ⟨A, cover, light⟩ => Std.not_le.2 light ?_)
  refine le_trans (hard (A ·.1) fun C is => ?_) (D.mass_le fun x ⟨p, e, c⟩ => ⟨_, (phi_some e).1, c⟩)
  obtain ⟨l, edge⟩ := inside C is
  obtain ⟨_, mem, c⟩ := cover _ edge
  obtain ⟨i, -, rfl⟩ := List.mem_map.1 mem
  exact ⟨i, c⟩

omit [NeZero n]

theorem test_type1 : Lemma_4_17 R := fun _ _ _ f D a z sketch roomy hn hk =>
  ⟨⟨(always_two f (cost_findType1 f hn hk)).queries, pairs_reject (measures_type1 f D z a) fun _ => id⟩, fun list =>
    have ⟨_, h⟩ := list.ranks
    never_rejects (passes_type1 D h (sketch.rising h) sketch.1 roomy z)⟩

theorem test_type2 : Lemma_4_18 R := by
  refine fun n _ _ f D a z sketch roomy hn hk one =>
    ⟨⟨(always_type2 f z hn hk).queries, pairs_reject (measures_type2 f D z a one) fun _ => id⟩, fun θ list scattered => ?_⟩
  obtain ⟨r, h⟩ := list.ranks
  have rising := sketch.rising h
  rw [rejects_eq]
  refine passes_type2 D h rising sketch.1 roomy z one fun b => ?_
  by_cases last : b = a.sketch.length + 1
  · exact le_trans (D.mass_le fun x ⟨e, v, holds, _⟩ => ⟨by rintro rfl; simp at holds, e.trans last⟩) scattered.1
  by_cases inside : 1 ≤ b ∧ b ≤ a.sketch.length
  · refine le_trans (D.mass_le ?_) (scattered.2 b inside.1 inside.2)
    rintro x ⟨e, v, holds, rfl⟩
    have lt : block f a.sketch (unit v) < a.sketch.length := inside.2
    have ne : f x ≠ f (unit v) := mt (block_parity f a.sketch _ _).1 (by omega)
    have rival := (rising.rival lt (unit v)).2 rfl
    exact ⟨e, v, ⟨ne, h.value _ _ (by have := h.le_unit holds; rw [h.join]; omega)⟩,
      rival, (h.wins rival).2 (rank_lt_next h rising unit_ne)⟩
  rw [D.mass_empty fun x ⟨e, v, _, next⟩ => by have := (block_spec f a.sketch x).2.1 sketch.1; omega]
  exact le_trans (D.mass_nonneg _) scattered.1

theorem test_type3 : Lemma_4_19 R := fun _ _ _ f D a z sketch roomy hn hk =>
  ⟨⟨(always_two f (cost_findType3 f hn hk roomy)).queries, pairs_reject (measures_type3 f D z a)
    fun _ ⟨i, adj, c, c', lost⟩ => ⟨i, ⟨adj, isClear_iff.1 c, isClear_iff.1 c'⟩, lost⟩⟩, fun list =>
    have ⟨_, h⟩ := list.ranks
    never_rejects (passes_type3 D h (sketch.rising h) sketch.1 roomy z)⟩

theorem test_type4 : Lemma_4_20 R := fun _ _ _ f D a z sketch roomy hn hk =>
  ⟨⟨(always_one f fun ps => (cost_findType45 f hn hk roomy ps).1).queries, fun _ δ0 ⟨_, r1, root, many⟩ =>
    tuples_reject (measures_type4 f D z a) (sample_type4 f D a δ0 r1 root many) fun _ ⟨i, e, e', c₀, c₁, c₂, first, second⟩ =>
      ⟨[i, i + 1, i + 2], _, _, _, rfl, e, e', ⟨⟨.inl e, isClear_iff.1 c₀, isClear_iff.1 c₁⟩, first⟩,
        ⟨.inl e', isClear_iff.1 c₁, isClear_iff.1 c₂⟩, second⟩⟩, fun list =>
    have ⟨_, h⟩ := list.ranks
    never_rejects (passes_type4 D h (sketch.rising h) sketch.1 roomy z)⟩

theorem test_type5 : Lemma_4_21 R := fun _ _ _ f D a z sketch roomy hn hk =>
  ⟨⟨(always_one f fun ps => (cost_findType45 f hn hk roomy ps).2).queries, fun _ δ0 ⟨_, r1, root, many⟩ =>
    tuples_reject (measures_type5 f D z a) (sample_type5 f D a δ0 r1 root many) fun C type =>
      have ⟨i, j, k, l, square⟩ := type5_has_square C type
      ⟨[i, j, k, l], _, _, _, _, rfl, square⟩⟩, fun list =>
    have ⟨_, h⟩ := list.ranks
    never_rejects (passes_type5 D h (sketch.rising h) sketch.1 roomy z)⟩

end Monotone
