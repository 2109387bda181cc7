import Proof.General.Positions
import Proof.General.Programs
import Proof.Monotone.Sketch

/-! # Sketch on a list that is not monotone -/

namespace General
open Proc Rules
open Monotone hiding sortStrings sortStrings_spec Sizes Stage IsFar
variable {n : Nat} {L : Rules n} {r : Bits n}

theorem halve_congr {f g : Bits n → Bool} {rest} (same : ∀ x, f (x ||| rest) = g (x ||| rest)) (b R) :
    run f (halve b rest R) = run g (halve b rest R) := by
  fun_induction halve b rest R <;> simp only [run_bind, run_ite, run_pure, run_query, *]

/-- If the other value has an early string, FindRep runs as on g*, and picks an earlier one. -/
theorem rep_early {b} {t t' : List (Bits n)} (ne : t ≠ []) (other : ∀ y ∈ t', L.shift r y = !b)
    (val : L.shift r (union t ||| union t') = b) {y} (mem : y ∈ t') (early : L.pos y < L.min r) :
    L.pos (run (L.shift r) (takeRep id t (union t'))).1 < L.min r := by
  have h := L.ranks L.ν
  have first := Nat.lt_of_le_of_lt (h.union_le mem) early
  have same x : L.shift r (x ||| union t') = L.ν (L.pos (x ||| union t')) := shift_early (by rw [pos_or]; omega)
  have spec := takeRep_spec id (union t') h ne
  rw [show run (fun x => L.ν (L.pos x)) (takeRep id t (union t')) = run (L.shift r) (takeRep id t (union t')) by
    simp only [takeRep, run_bind, run_pure, run_query, halve_congr (g := fun x => L.ν (L.pos x)) same, same]] at spec
  rw [List.map_id, ← same (union t), val, id, pos_or] at spec
  obtain ⟨w, hw, top⟩ := h.union_top (List.ne_nil_of_mem mem)
  refine Nat.lt_of_not_le fun late => ?_
  rw [Nat.min_eq_right (by omega), top, ← shift_early (top ▸ first), other w hw] at spec
  cases b <;> cases spec

/-- Before an early string, every string of the other value is early. -/
def Sorted (L : Rules n) (r : Bits n) (l : List (Bits n)) : Prop :=
  l.Pairwise fun x y => L.shift r x ≠ L.shift r y → L.pos y < L.min r → L.pos x < L.min r

theorem sortStrings_spec (m) (t0 t1 : List (Bits n)) (len : t0.length + t1.length = m)
    (v0 : ∀ x ∈ t0, L.shift r x = false) (v1 : ∀ x ∈ t1, L.shift r x = true) :
    ∃ l : List (Bits n), run (L.shift r) (sortStrings m t0 t1) = l.map (fun x => (x, L.shift r x)) ∧
      (∀ x, x ∈ l ↔ x ∈ t0 ∨ x ∈ t1) ∧ Sorted L r l := by
  induction m generalizing t0 t1 with
  | zero => exact ⟨[], rfl, by simp_all, .nil⟩
  | succ m ih =>
    by_cases e : t0 = [] ∨ t1 = []
    · refine ⟨(t0 ++ t1).reverse, ?_, by simp [or_comm], List.pairwise_of_forall_mem_list fun x hx y hy ne => absurd ?_ ne⟩
      · simp only [sortStrings, e, if_true, run_pure, List.map_reverse, List.map_append]
        congr 2 <;> apply List.map_congr_left <;> intro x hx <;> simp [v0, v1, hx]
      · rcases e with rfl | rfl <;> simp at hx hy <;> simp [v0, v1, hx, hy]
    have ⟨n0, n1⟩ := not_or.1 e
    cases q : L.shift r (union t0 ||| union t1)
    · have perm := takeRep_perm (L.shift r) id (union t1) n0
      have first {y} := rep_early (y := y) (b := false) n0 v1 q
      simp only [sortStrings, e, if_false, run_bind, run_query, q, Bool.false_eq_true, run_pure]
      generalize run (L.shift r) (takeRep id t0 (union t1)) = p at *
      have mem x := perm.mem_iff (a := x)
      have size := perm.length_eq
      simp only [List.mem_cons, List.length_cons] at mem size
      have v x hx := v0 x ((mem x).1 hx)
      obtain ⟨l, eq, all, sorted⟩ := ih p.2 t1 (by omega) (fun x hx => v x (.inr hx)) v1
      exact ⟨p.1 :: l, by simp [eq, v _ (.inl rfl)], by simp [all, ← mem, or_assoc],
        .cons (fun y hy ne => first (((all y).1 hy).resolve_left fun c => ne (by rw [v _ (.inl rfl), v y (.inr c)]))) sorted⟩
    · have perm := takeRep_perm (L.shift r) id (union t0) n1
      have first {y} := rep_early (y := y) (b := true) n1 v0 (by rwa [BitVec.or_comm])
      simp only [sortStrings, e, if_false, run_bind, run_query, q, if_true, run_pure]
      generalize run (L.shift r) (takeRep id t1 (union t0)) = p at *
      have mem x := perm.mem_iff (a := x)
      have size := perm.length_eq
      simp only [List.mem_cons, List.length_cons] at mem size
      have v x hx := v1 x ((mem x).1 hx)
      obtain ⟨l, eq, all, sorted⟩ := ih t0 p.2 (by omega) v0 (fun x hx => v x (.inr hx))
      exact ⟨p.1 :: l, by simp [eq, v _ (.inl rfl)], by simp [all, ← mem, or_left_comm],
        .cons (fun y hy ne => first (((all y).1 hy).resolve_right fun c => ne (by rw [v _ (.inl rfl), v y (.inr c)]))) sorted⟩

theorem sortQueries_spec (S : List (Bits n)) : ∃ l : List (Bits n),
    run (L.shift r) (sortQueries S) = l.map (fun x => (x, L.shift r x)) ∧ (∀ x ∈ S, L.Late r x → x ∈ l) ∧ Sorted L r l := by
  simp only [sortQueries, run_bind, run_filterM, run_pure, run_query]
  refine (sortStrings_spec _ _ _ rfl (fun x hx => by simpa using (List.mem_filter.1 hx).2) fun x hx => (List.mem_filter.1 hx).2).imp
    fun l ⟨eq, mem, sorted⟩ => ⟨eq, fun x hx late => (mem x).2 ?_, sorted⟩
  have nonzero : x ≠ zero := fun e => by have := late.1; have := late.2; have := e ▸ L.pos_zero; omega
  cases e : L.shift r x <;> simp [hx, nonzero, e]

/-- `lastInterval`, for a sequence that is given from its end. -/
def firstRun (g : Bits n → Bool) (l : List (Bits n)) (b : Bool) : List (Bits n) := (l.dropWhile (g · != b)).takeWhile (g · == b)

theorem lastInterval_eq (g : Bits n → Bool) (l : List (Bits n)) (b) :
    lastInterval (l.map fun x => (x, g x)) b = (firstRun g l.reverse b).reverse := by
  simp only [lastInterval, firstRun, ← List.map_reverse, List.dropWhile_map, List.takeWhile_map, List.map_map, Function.comp_def, List.map_id']

theorem mem_firstRun {g : Bits n → Bool} {l b x} (h : x ∈ firstRun g l b) : g x = b := by
  simpa using List.all_eq_true.1 List.all_takeWhile x h

theorem split_at {α : Type} (p : α → Bool) : ∀ l : List α, (∃ x ∈ l, p x = false) →
    ∃ s x t, l = s ++ x :: t ∧ (∀ y ∈ s, p y = true) ∧ p x = false
  | a :: l, h => by
    cases e : p a
    · exact ⟨[], a, l, rfl, by simp, e⟩
    obtain ⟨s, x, t, rfl, all, hx⟩ := split_at p l (by simpa [e] using h)
    exact ⟨a :: s, x, t, rfl, List.forall_mem_cons.2 ⟨e, all⟩, hx⟩

/-- Either the last string of the other value is late, or both A and the union of B have a late string. -/
theorem intervals_spec {l : List (Bits n)} (sorted : Sorted L r l) (rich : ∀ v, ∃ x ∈ l, L.Late r x ∧ L.shift r x = v) :
    ∃ last A, firstRun (L.shift r) l.reverse (!L.value r) = last :: A ∧
      (L.Late r last ∨ (∃ x ∈ A, L.Late r x) ∧ L.Late r (union (firstRun (L.shift r) l.reverse (L.value r)).reverse)) := by
  have sorted := List.pairwise_reverse.2 sorted
  simp only [← List.mem_reverse (as := l)] at rich
  obtain ⟨x, hx, lx, vx⟩ := rich (!L.value r)
  obtain ⟨y, hy, ly, vy⟩ := rich (L.value r)
  obtain ⟨B, last, t, e, vB, vl⟩ := split_at (L.shift r · != !L.value r) l.reverse ⟨x, hx, by simp [vx]⟩
  rw [e] at sorted hx hy ⊢
  have start : firstRun (L.shift r) (B ++ last :: t) (!L.value r) = last :: t.takeWhile (L.shift r · == !L.value r) := by
    rw [firstRun, List.dropWhile_append_of_pos vB, List.dropWhile_cons_of_neg (by simp [vl]), List.takeWhile_cons_of_pos (by exact beq_iff_eq.2 (bne_eq_false_iff_eq.1 vl))]
  replace vl : L.shift r last = !L.value r := Bool.eq_not.2 (by simpa using vl)
  replace vB (z) (hz : z ∈ B) : L.shift r z = L.value r := by simpa using vB z hz
  refine ⟨last, _, start, Classical.or_iff_not_imp_left.2 fun no => ?_⟩
  have early : L.pos last < L.min r := Nat.lt_of_not_le fun le => no (late_of_flips (by simp [vl]) le)
  obtain ⟨-, rest, across⟩ := List.pairwise_append.1 sorted
  obtain ⟨before, rest⟩ := List.pairwise_cons.1 rest
  have others z (hz : z ∈ t) (v : L.shift r z = L.value r) := before z hz (by simp [v, vl]) early
  have xt : x ∈ t := by
    rcases List.mem_append.1 hx with c | _ | ⟨_, c⟩
    · simp [vB x c] at vx
    · exact absurd lx no
    · exact c
  have yB : y ∈ B := by
    rcases List.mem_append.1 hy with c | _ | ⟨_, c⟩
    · exact c
    · exact absurd ly no
    · exact absurd ly.1 (Nat.ne_of_lt (others y c vy))
  constructor
  · obtain ⟨s, u, rfl⟩ := List.append_of_mem xt
    refine ⟨x, ?_, lx⟩
    rw [List.takeWhile_append_of_pos fun z hz => ?_, List.takeWhile_cons_of_pos (by simp [vx])]
    · simp
    refine beq_iff_eq.2 (Bool.eq_not.2 fun v => ?_)
    exact Nat.ne_of_lt ((List.pairwise_append.1 rest).2.2 z hz x (.head _) (by simp [v, vx]) (others z (by simp [hz]) v)) lx.1
  · have run : firstRun (L.shift r) (B ++ last :: t) (L.value r) = B := by
      have kept : (B ++ last :: t).dropWhile (L.shift r · != L.value r) = B ++ last :: t := by
        obtain _ | ⟨z, B⟩ := B
        · cases yB
        · exact List.dropWhile_cons_of_neg (by simp [vB z])
      rw [firstRun, kept, List.takeWhile_append_of_pos fun z hz => by simp [vB z hz], List.takeWhile_cons_of_neg (by simp [vl]), List.append_nil]
    have yB := List.mem_reverse.2 yB
    obtain ⟨w, hw, top⟩ := (L.ranks L.ν).union_top (List.ne_nil_of_mem yB)
    have hw := List.mem_reverse.1 hw
    have := across w hw x (.tail _ xt) (by simp [vB w hw, vx])
    have := (L.ranks L.ν).union_le yB; have := ly.1; have := lx.1
    exact ⟨by rw [run]; omega, ly.2⟩

end General
