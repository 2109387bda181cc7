import Proof.Birthday
import Proof.Hyper
import Proof.Monotone.BigBlocks
import Proof.Monotone.Growth
import Proof.Monotone.Stages

/-! # The tests reject a far function, if N(L) is light

If every test is likely to pass, each type of violation has a light cover. Without those covers the
variables have an order, and its list is close to the function. -/

namespace Monotone
open Proc Prog Classical
variable {R : Type} [OrderedField R] {n : Nat} [NeZero n] (f : Bits n → Bool) (D : Dist R (Bits n)) (a : Atlas n)

/-- The MaxIndex of `x` is in `C`. -/
def Tops (C : Fin n → Prop) (x : Bits n) : Prop := ∃ u, top f a x = some u ∧ C u

theorem mass_tops (C : Option (Fin n) → Prop) : D.mass (Tops f a (C ∘ some)) ≤ (D.image (top f a)).mass C := by
  rw [D.mass_image]; exact D.mass_le fun x ⟨u, e, c⟩ => e ▸ c

/-- Lemma 2.1 for a test on two samples: it seldom misses, or its violations have a light cover. -/
theorem two_samples (c : Fin n → Fin n → Prop) {e : R} {p q : Nat} (e0 : 0 < e) (hp : 100 ≤ e * p) (hq : 100 ≤ e * q)
    (both : 100 * n ≤ (e * q) * (e * p)) : miss2 f D a p q c ≤ 1 / 100 ∨
    ∃ C₁ C₂, (∀ v x, Clash f a c v x → C₁ v ∨ C₂ x) ∧ D.mass (Tops f a C₁) + D.mass C₂ < e := by
  refine or_iff_not_imp_right.2 fun none => ?_
  let edge (o : Option (Fin n)) x := ∃ v, o = some v ∧ Clash f a c v x
  have heavy : Heavy (D.image (top f a)) D edge e := fun C₁ C₂ cover => byContradiction fun light =>
    none ⟨C₁ ∘ some, C₂, fun v x h => cover _ _ ⟨v, rfl, h⟩, by have := mass_tops f D a C₁; clear cover none; grind⟩
  have bound := bipartite_100 (U := (List.finRange n).map some) (by simp +contextual [edge]) heavy e0 hq hp (by simpa using both)
  refine le_trans ?_ (le_trans bound (by clear bound none; grind))
  rw [noEdge, D.meanOf_image, D.meanOf_swap]
  refine D.meanOf_le fun ps => D.meanOf_le fun qs => ind_le ?_
  rintro miss x hx ⟨_, seen, v, rfl, clash⟩
  exact miss ⟨x, hx, v, List.mem_map.1 seen, clash⟩

/-- Lemma 2.2 for a test on one sample. -/
theorem one_sample {k m : Nat} (E : List (Fin n) → Prop) {hit : List (Bits n) → Prop} {e r : R}
    (shape : ∀ t, E t → t.Nodup ∧ t.length = k) (finds : ∀ t ps, E t → (∀ u ∈ t, Seen f a ps u) → hit ps)
    (k2 : 2 ≤ k) (e0 : 0 < e) (r1 : 1 ≤ r) (hn : n ≤ r ^ k) (hm : 10 * (k : R) ^ 2 * r ^ (k - 1) ≤ e * m) :
    miss1 D m hit ≤ 1 / 100 ∨ ∃ C, (∀ t, E t → ∃ u ∈ t, C u) ∧ D.mass (Tops f a C) < e := by
  refine or_iff_not_imp_right.2 fun none => ?_
  have inj {l : List (Fin n)} (h : l.Nodup) : (l.map some).Nodup := h.map _ (by simp)
  have bound := hypergraph (μ := D.image (top f a)) (E := fun t' => ∃ t, E t ∧ t' = t.map some) (inj (List.nodup_finRange n))
    (by rintro _ ⟨t, h, rfl⟩; exact ⟨inj (shape t h).1, by simp [shape t h], by simp [List.subset_def]⟩)
    (fun C cover => byContradiction fun light => none ⟨C ∘ some, fun t h => by
      obtain ⟨_, mem, c⟩ := cover _ ⟨t, h, rfl⟩
      obtain ⟨u, hu, rfl⟩ := List.mem_map.1 mem
      exact ⟨u, hu, c⟩, by have := mass_tops f D a C; clear cover none shape finds hm hn inj; grind⟩)
    k2 e0 r1 (by simpa using hn) hm
  refine le_trans ?_ (le_trans bound (by clear bound none shape finds hm hn inj; grind))
  rw [D.meanOf_image]
  refine D.meanOf_le fun ps => ind_le ?_
  rintro miss _ ⟨t, h, rfl⟩ sub
  exact miss (finds t ps h fun u hu => List.mem_map.1 (sub (List.mem_map_of_mem hu)))

/-- The list of the kept variables, in the order of their keys, is right on the zero
string, and on each string whose MaxIndex is kept and comes before its kept rivals. -/
theorem list_of_key (K : Fin n → Prop) (key : Fin n → Nat) (le : ∀ u, key u ≤ n) :
    ∃ g, IsMonotoneList g ∧ g zero = f zero ∧ ∀ x u, top f a x = some u → K u →
      (∀ v, K v → has x v → (view f a).out u ≠ (view f a).out v → key u < key v) → g x = f x := by
  let rank u := if K u then key u else n + 1
  let order := (List.finRange n).mergeSort fun u v => rank u ≤ rank v
  have perm : order.Perm (List.finRange n) := List.mergeSort_perm ..
  have sorted : order.Pairwise fun u v => decide (rank u ≤ rank v) :=
    List.pairwise_mergeSort (fun _ _ _ => by simp only [decide_eq_true_eq]; omega) (fun _ _ => by simp; omega) _
  refine ⟨fun x => ((order.find? (has x)).map (view f a).out).getD (f zero), ⟨order, _, _, perm, fun _ => rfl⟩, ?_, ?_⟩
  · simp only [List.find?_eq_none.2 (show ∀ i ∈ order, ¬has zero i by simp)]; rfl
  intro x u tx Ku first
  have ⟨holds, _, val⟩ := top_sound tx
  have mem : u ∈ order := perm.mem_iff.2 (List.mem_finRange u)
  obtain ⟨v, found⟩ := Option.isSome_iff_exists.1 (List.find?_isSome.2 ⟨u, mem, holds⟩)
  simp only [found, Option.map_some, Option.getD_some, ← val]
  obtain ⟨hv, before, after, eq, none⟩ := List.find?_eq_some_iff_append.1 found
  rw [eq] at sorted mem
  have early : rank v ≤ rank u := by
    rcases List.mem_append.1 mem with c | c
    · simpa [holds] using none u c
    rcases List.mem_cons.1 c with rfl | c
    · exact Nat.le_refl _
    · exact of_decide_eq_true ((List.pairwise_cons.1 (List.pairwise_append.1 sorted).2.1).1 u c)
  refine byContradiction fun ne => ?_
  have := le u
  by_cases Kv : K v <;> simp only [rank, Ku, Kv, if_true, if_false] at early
  · have := first v Kv hv (Ne.symm ne); omega
  · omega

omit [NeZero n] in
theorem type4_nodup {w : View n} {a b c} (h : w.Type4 a b c) : [a, b, c].Nodup := by
  have := h.1; have := h.2.1
  simp only [List.nodup_cons, List.mem_cons]; clear h; grind

omit [NeZero n] in
theorem type5_nodup {w : View n} {a b c d} (h : w.Type5 a b c d) : [a, b, c, d].Nodup := by
  obtain ⟨_, -, _⟩ := h
  have := w.symm a b; have := w.symm b c; have := w.symm c d; have := w.symm d a
  simp only [List.nodup_cons, List.mem_cons]; grind

theorem sample_type4 {m : Nat} {e r : R} (e0 : 0 < e) (r1 : 1 ≤ r) (hn : n ≤ r ^ 3) (hm : 10 * ((3 : Nat) : R) ^ 2 * r ^ 2 ≤ e * m) :
    miss1 D m (Hit4 f a) ≤ 1 / 100 ∨
    ∃ C, (∀ t, (∃ u v w, t = [u, v, w] ∧ (view f a).Type4 u v w) → ∃ u ∈ t, C u) ∧ D.mass (Tops f a C) < e :=
  one_sample f D a (k := 3) _ (by rintro _ ⟨u, v, w, rfl, h⟩; exact ⟨type4_nodup h, rfl⟩)
    (by rintro _ ps ⟨u, v, w, rfl, h⟩ seen; exact ⟨u, v, w, seen _ (by simp), seen _ (by simp), seen _ (by simp), h⟩)
    (by decide) e0 r1 hn hm

theorem sample_type5 {m : Nat} {e r : R} (e0 : 0 < e) (r1 : 1 ≤ r) (hn : n ≤ r ^ 4) (hm : 10 * ((4 : Nat) : R) ^ 2 * r ^ 3 ≤ e * m) :
    miss1 D m (Hit5 f a) ≤ 1 / 100 ∨
    ∃ C, (∀ s, (∃ t u v w, s = [t, u, v, w] ∧ (view f a).Type5 t u v w) → ∃ u ∈ s, C u) ∧ D.mass (Tops f a C) < e :=
  one_sample f D a (k := 4) _ (by rintro _ ⟨t, u, v, w, rfl, h⟩; exact ⟨type5_nodup h, rfl⟩)
    (by rintro _ ps ⟨t, u, v, w, rfl, h⟩ seen
        exact ⟨t, u, v, w, seen _ (by simp), seen _ (by simp), seen _ (by simp), seen _ (by simp), h⟩)
    (by decide) e0 r1 hn hm

/-- In place of Corollary 4.16: nil, N(L) and covers of the five types together weigh at least ε. -/
theorem covers_heavy {ε : R} (far : IsFar f D ε) (two : 2 ≤ a.sketch.length) {A₁ A₂ A₃ A₄ A₅ : Fin n → Prop} {B₁ B₂ B₃ : Bits n → Prop}
    (c₁ : ∀ v x, Clash f a (view f a).Type1 v x → A₁ v ∨ B₁ x) (c₂ : ∀ v x, Clash f a (view f a).Type2 v x → A₂ v ∨ B₂ x)
    (c₃ : ∀ v x, Clash f a (view f a).Type3 v x → A₃ v ∨ B₃ x)
    (c₄ : ∀ u v w, (view f a).Type4 u v w → ∃ i ∈ [u, v, w], A₄ i)
    (c₅ : ∀ t u v w, (view f a).Type5 t u v w → ∃ i ∈ [t, u, v, w], A₅ i) :
    ε ≤ sumOver [IsNil f a, (block f a.sketch · ∈ neighbours a.big a.sketch.length),
      Tops f a A₁, Tops f a A₂, Tops f a A₃, Tops f a A₄, Tops f a A₅, B₁, B₂, B₃] D.mass := by
  let K u := ¬(view f a).Border u ∧ ¬A₁ u ∧ ¬A₂ u ∧ ¬A₃ u ∧ ¬A₄ u ∧ ¬A₅ u
  obtain ⟨key, le, rises⟩ := View.ranking (w := view f a) K (fun _ k => k.1)
    (fun u v w ku kv kw h => by simpa [ku.2, kv.2, kw.2] using c₄ u v w h)
    (fun t u v w kt ku kv kw h => by simpa [kt.2, ku.2, kv.2, kw.2] using c₅ t u v w h)
  obtain ⟨g, list, at_zero, agrees⟩ := list_of_key f a K key le
  refine le_trans (far g list) (le_trans (D.mass_le fun x ne => byContradiction fun none => ne ?_) (D.union_bound _ fun A => A))
  simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left, not_or] at none
  obtain ⟨nil, border, a₁, a₂, a₃, a₄, a₅, b₁, b₂, b₃⟩ := none
  by_cases nz : x = zero
  · rw [nz, at_zero]
  obtain ⟨u, tx⟩ := Option.ne_none_iff_exists'.1 fun e => nil ⟨nz, e⟩
  have Ku : K u := ⟨fun c => border (mem_neighbours.2 ⟨Nat.lt_succ_of_le ((block_spec f _ x).2.1 two), (top_sound tx).2.1 ▸ c⟩),
    fun c => a₁ ⟨u, tx, c⟩, fun c => a₂ ⟨u, tx, c⟩, fun c => a₃ ⟨u, tx, c⟩, fun c => a₄ ⟨u, tx, c⟩, fun c => a₅ ⟨u, tx, c⟩⟩
  exact (agrees x u tx Ku fun v Kv holds ne => rises u v Ku Kv ne
    (fun c => (c₁ v x ⟨u, tx, holds, ne, c⟩).elim Kv.2.1 b₁) (fun c => (c₂ v x ⟨u, tx, holds, ne, c⟩).elim Kv.2.2.1 b₂)
    (fun c => (c₃ v x ⟨u, tx, holds, ne, c⟩).elim Kv.2.2.2.1 b₃)).symm

theorem stages_sound {z : Sizes} {lg : Nat} {ε r : R} (ε0 : 0 < ε) (ok : z.Suffice n lg ε r) (far : IsFar f D ε)
    (two : 2 ≤ a.sketch.length) (light : ¬HeavyBorder f D ε a.sketch a.big) :
    (runStages z a).mean f D (fun s => ind (s.accepts = true)) ≤ 1 / 100 := by
  have le := accepts_le f D (tests := [(.nil, testNil z a), (.type1, testType1 z a), (.type2, testType2 z a),
    (.type3, testType3 z a), (.type4, testType4 z a), (.type5, testType5 z a)]) (by simp [Stage.accepts])
  simp only [List.forall_mem_cons] at le
  have e0 : 0 < 2 / 25 * ε := by clear le; grind
  have pair c {p q : Nat} (hp : ε * p ≥ 1250) (hq : ε * q ≥ 1250) (both : (ε * q) * (ε * p) ≥ 15625 * n) :=
    two_samples f D a c (p := p) (q := q) e0 (by clear le; grind) (by clear le; grind) (by clear le; grind)
  rcases pair (view f a).Type1 ok.type1.1 ok.type1.1 ok.type1.2 with miss | ⟨A₁, B₁, c₁, l₁⟩
  · exact le_trans le.2.1 (le_trans (measures_type1 f D z a).1 miss)
  rcases pair (view f a).Type2 ok.type2.1 ok.type2.2.1 ok.type2.2.2 with miss | ⟨A₂, B₂, c₂, l₂⟩
  · exact le_trans le.2.2.1 (le_trans (measures_type2 f D z a ok.type2Hits).1 miss)
  rcases pair (view f a).Type3 ok.type3.1 ok.type3.1 ok.type3.2 with miss | ⟨A₃, B₃, c₃, l₃⟩
  · exact le_trans le.2.2.2.1 (le_trans (measures_type3 f D z a).1 miss)
  have four {m : Nat} (h : ε * m ≥ 1125 * r ^ 8) : 10 * ((3 : Nat) : R) ^ 2 * (r ^ 4) ^ 2 ≤ 2 / 25 * ε * m := by
    clear le pair c₁ c₂ c₃ l₁ l₂ l₃; grind
  have five {m : Nat} (h : ε * m ≥ 2000 * r ^ 9) : 10 * ((4 : Nat) : R) ^ 2 * (r ^ 3) ^ 3 ≤ 2 / 25 * ε * m := by
    clear le pair c₁ c₂ c₃ l₁ l₂ l₃ four; grind
  rcases sample_type4 f D a e0 (one_le_pow ok.root.1 4) (pow_mul r 4 3 ▸ ok.root.2) (four ok.type4) with miss | ⟨A₄, c₄, l₄⟩
  · exact le_trans le.2.2.2.2.1 (le_trans (measures_type4 f D z a).1 miss)
  rcases sample_type5 f D a e0 (one_le_pow ok.root.1 3) (pow_mul r 3 4 ▸ ok.root.2) (five ok.type5) with miss | ⟨A₅, c₅, l₅⟩
  · exact le_trans le.2.2.2.2.2.1 (le_trans (measures_type5 f D z a).1 miss)
  have total := covers_heavy f D a far two c₁ c₂ c₃ (fun u v w h => c₄ _ ⟨u, v, w, rfl, h⟩)
    (fun t u v w h => c₅ _ ⟨t, u, v, w, rfl, h⟩)
  refine le_trans le.1 (le_trans (measures_nil f D z a).1 ?_)
  have draws := ok.nil
  clear le pair c₁ c₂ c₃ c₄ c₅ four five ok far
  simp only [sumOver_cons, sumOver_nil] at total
  have nil : ε / 2 ≤ D.mass (IsNil f a) := by unfold HeavyBorder at light; grind
  clear total l₁ l₂ l₃ l₄ l₅ light
  have := D.miss_decay (m := z.nil) (IsNil f a) 7 (by grind [scale nil (cast_nonneg z.nil)])
  simp only [miss1, not_exists, not_and]; grind

end Monotone
