import Proof.OrderCycles

/-! # Lemmas 3.3, 3.9 and 3.11 -/

open Classical

variable {R : Type} [OrderedField R] {n lg : Nat} {σ : Edge (Fin n) → Bool} {sk : List (Fin n)}

theorem sorted_of_sketch (ord : IsTotalOrder σ) (h : IsSketch σ sk) : sk.Pairwise fun a b => σ (a, b) := by
  have next := h.2.2; clear h
  induction sk with
  | nil => simp
  | cons a l ih =>
    cases l with
    | nil => simp
    | cons b l =>
      have ⟨ab, next⟩ := List.forall_mem_cons.1 (show ∀ e ∈ (a, b) :: (b :: l).zip l, σ e from next)
      have rest := ih next
      exact .cons (List.forall_mem_cons.2
        ⟨ab, fun x mem => ord.trans _ _ _ ab (List.rel_of_pairwise_cons rest mem)⟩) rest

theorem Dist.meanOf_eq_one {α : Type} (D : Dist R α) {m} {P : List α → Prop} (h : ∀ s, s.length = m → P s) :
    D.meanOf m (fun s => ind (P s)) = 1 := by
  induction m generalizing P with
  | zero => exact ind_pos (h [] rfl)
  | succ m ih => exact (D.mean_congr fun x => ih fun s hs => h (x :: s) (by simp [hs])).trans (D.mean_const 1)

/-- A failure that has `n` times its chance at most 1. -/
theorem one_over {p : R} (n0 : 0 < n) (h : n * (1 - p) ≤ 1) : p ≥ 1 - 1 / n := by
  have N0 : (0 : R) < n := Lean.Grind.OrderedRing.pos_natCast_of_pos n n0
  have : (n : R) * (1 / n) = 1 := by grind
  generalize 1 / (n : R) = y at *
  exact unscale N0 (by grind)

theorem cast_two_pow (k : Nat) : ((2 ^ k : Nat) : R) = 2 ^ k := by
  simp only [Lean.Grind.Semiring.natCast_pow, ← Lean.Grind.Semiring.ofNat_eq_natCast 2]

/-- The union bound over `l`, where each event has chance at most 2^-k and n |l| ≤ 2^k. -/
theorem seldom {α ι : Type} (D : Dist R α) {m k : Nat} {P : List α → Prop} (l : List ι) (bad : ι → List α → Prop)
    (n0 : 0 < n) (room : n * l.length ≤ 2 ^ k) (cause : ∀ s, ¬P s → ∃ i ∈ l, bad i s)
    (rare : ∀ i, 2 ^ k * D.meanOf m (fun s => ind (bad i s)) ≤ 1) :
    D.meanOf m (fun s => ind (P s)) ≥ 1 - 1 / n := by
  refine one_over n0 (unscale (pow_pos (x := 2) (by grind) k) ?_)
  have : 2 ^ k * (1 - D.meanOf m fun s => ind (P s)) ≤ l.length * 1 := by
    rw [← D.meanOf_compl fun s => ind_not (P s)]
    refine le_trans (scale (D.meanOf_le fun s => le_trans (ind_le (cause s)) (ind_exists l _))
      (pow_nonneg (by grind) k)) ?_
    rw [D.meanOf_sum l fun i s => ind (bad i s), ← sumOver_mul]
    exact sumOver_bound fun i _ => rare i
  have room := cast_le (R := R) room
  rw [cast_two_pow] at room
  clear rare cause; generalize (2 : R) ^ k = y at *
  grind [scale this (cast_nonneg n)]

/-! ## Lemma 3.3 -/

theorem order_sketch : Lemma_3_3 R := by
  intro n lg m σ D small m1
  have mem S x : x ∈ sketchOf σ S ↔ x ∈ S := (perm_sketch σ S).mem_iff.trans List.mem_eraseDups
  refine ⟨?_, samples_orderSketch m, ?_⟩
  · refine Prog.queries_draws silent_vertex fun S (hS : _ = m) => Prog.queries_proc ?_
    exact le_trans (cost_buildOrderSketch σ S (le_trans (length_of_nodup (nodup_eraseDups S)) small))
      (by rw [hS, Nat.mul_succ, Nat.mul_comm]; exact le_refl _)
  simp only [orderSketch, Prog.mean_bind, Prog.mean_lift, mean_vertices, run_buildOrderSketch]
  refine ⟨Dist.meanOf_eq_one _ fun S hS sk h => ?_, fun ord => ?_⟩
  · obtain ⟨consistent, rfl⟩ : Consistent σ (sketchOf σ S) ∧ sketchOf σ S = sk := by simpa using h
    obtain ⟨x, hx⟩ := List.exists_mem_of_length_pos (l := S) (by omega)
    exact ⟨List.ne_nil_of_mem ((mem S x).2 hx), (perm_sketch σ S).nodup_iff.2 (nodup_eraseDups S),
      fun e he => Bool.not_eq_false _ ▸ fun no => consistent ⟨e, he, no⟩⟩
  have consistent S : Consistent σ (sketchOf σ S) := by
    rintro ⟨e, he, _⟩
    obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem he
    have := List.pairwise_iff_getElem.1 (sorted_sketch ord S) i (i + 1); clear mem; grind
  simp only [consistent, if_true]
  refine ⟨Dist.meanOf_eq_one _ (by simp), fun x x0 mx => ?_⟩
  have n0 : 0 < n := by
    have := D.total
    cases h : D.table with
    | nil => rw [h] at this; simp at this; grind
    | cons row _ => exact row.1.1.pos
  let all := (List.finRange n).flatMap fun u => (List.finRange n).map (u, ·)
  have size : all.length = n ^ 2 := by simp [all, List.map_const', Nat.pow_two]
  let span (e : Edge (Fin n)) u := σ (u, e.1) = false ∧ σ (e.2, u) = false
  refine seldom D.ends (k := 3 * lg) all (fun e S => x ≤ D.ends.mass (span e) ∧ ∀ u ∈ S, ¬span e u) n0
    (by rw [size, Nat.pow_mul', Nat.mul_comm]; exact Nat.pow_le_pow_left small 3) (fun S heavy => ?_) fun e => ?_
  · obtain ⟨i, heavy⟩ : ∃ i, ¬D.ends.mass (InGap σ (sketchOf σ S) i) < x := by
      simpa [GapsBelow, endMass_eq] using heavy
    let M := (List.finRange n).filter fun u => InGap σ (sketchOf σ S) i u
    have inM u : u ∈ M ↔ InGap σ (sketchOf σ S) i u := by simp [M]
    have ne : M ≠ [] := fun h => heavy (by rwa [Dist.mass_empty _ fun u => by simp [← inM, h]])
    obtain ⟨a, ha, min⟩ := least (fun u v => σ (u, v)) (by simp [ord.irrefl]) ord.trans M ne
    obtain ⟨c, hc, max⟩ := least (fun u v => σ (v, u)) (by simp [ord.irrefl]) (fun _ _ _ p q => ord.trans _ _ _ q p) M ne
    refine ⟨(a, c), List.mem_flatMap.2 ⟨a, by simp, List.mem_map.2 ⟨c, by simp, rfl⟩⟩, ?_, fun u hu h => ?_⟩
    · refine le_trans (Std.not_lt.1 heavy) (Dist.mass_le _ fun u hu => ?_)
      exact ⟨by simpa using min u ((inM u).2 hu), by simpa using max u ((inM u).2 hu)⟩
    · rw [← mem, ← List.take_append_drop i (sketchOf σ S), List.mem_append] at hu
      rcases hu with hu | hu
      · exact absurd (((inM a).1 ha).1 u hu) (by simp [h.1])
      · exact absurd (((inM c).1 hc).2 u hu) (by simp [h.2])
  clear mem consistent size
  by_cases h : x ≤ D.ends.mass (span e)
  · simp only [h, true_and, D.ends.miss]
    have := decay (3 * lg) m (D.ends.mass_nonneg (span e)) (Dist.mass_le_one _ _) (by grind [scale h (cast_nonneg m)])
    rwa [Lean.Grind.CommSemiring.mul_comm]
  · simp only [h, false_and, ind_neg not_false, Dist.meanOf_const]; grind

/-! ## Lemma 3.9 -/

theorem no_long (ord : IsTotalOrder σ) (h : IsSketch σ sk) : ∀ e, ¬Long σ (block σ sk) e := fun (u, v) => by
  have mono := block_mono ord (sorted_of_sketch ord h)
  have := mono u v; have := mono v u; have := ord.flip u v
  clear mono; grind [Long, orient]

theorem edgeMass_le (tour : IsTournament σ) (D : Dist R (Edge (Fin n))) {F A : Edge (Fin n) → Prop}
    (h : ∀ e, σ (orient σ e) → F (orient σ e) → A e) : D.edgeMass σ F ≤ D.mass A :=
  D.mass_le fun (u, v) => by
    have := h (u, v); have := tour.flip u v
    clear h; simp only [orient, Prod.swap] at *; grind

theorem long_cycles : Lemma_3_9 R := by
  intro n lg m σ D ε sk tour sketch small
  refine ⟨Prog.queries_draws silent_pair fun L (hL : _ = m) => Prog.queries_proc
    (hL ▸ cost_findLongEdge σ (le_trans (length_of_nodup sketch.2.1) small) L), samples_testLongCycles _ _, ?_⟩
  simp only [Prog.chance, testLongCycles, Prog.mean_bind, Prog.mean_lift, mean_pairs, ← Bool.not_eq_true,
    run_findLongEdge]
  refine ⟨fun ord => Dist.meanOf_eq_one _ fun _ _ ⟨e, _, h⟩ => no_long ord sketch e h, fun hard big => ?_⟩
  have long : ε / 2 ≤ D.mass (Long σ (block σ sk)) :=
    le_trans (hard (fun e => block σ sk e.2 < block σ sk e.1) fun _ _ h => h) (edgeMass_le tour D fun _ _ h => h)
  rw [D.meanOf_compl (G := fun L => ind (∀ e ∈ L, ¬Long σ (block σ sk) e))
    fun L => by rw [← ind_not]; congr 1; simp, D.miss]
  have := decay 10 m (D.mass_nonneg (Long σ (block σ sk))) (D.mass_le_one _) (by grind [scale long (cast_nonneg m)])
  grind

/-! ## Lemma 3.11 -/

/-- If m x ≤ j, then (1 + x)^m ≤ 4^j. -/
theorem growth {x : R} {m j : Nat} (x0 : 0 ≤ x) (h : m * x < j) : (1 + x) ^ m ≤ 2 ^ (2 * j) := by
  have j0 : (0 : R) < (2 * j : Nat) := by grind [mul_nonneg (cast_nonneg m) x0]
  obtain ⟨y, y0, rfl⟩ := exists_quotient x0 j0
  have half : m * y ≤ 1 / 2 := unscale j0 (by grind)
  have two : (1 + y) ^ m ≤ 2 := by
    grind [bernoulli_inv y0 m, scale half (pow_nonneg (x := 1 + y) (by grind) m)]
  apply le_trans (pow_le_pow (by grind) (bernoulli y0 (2 * j)) m)
  rw [← pow_mul, Nat.mul_comm, pow_mul]
  exact pow_le_pow (pow_nonneg (by grind) m) two _

/-- A block is a gap, and the member of the sketch before it. -/
theorem in_gap (ord : IsTotalOrder σ) (sorted : sk.Pairwise fun a b => σ (a, b)) (full : sk ≠ []) (u d : Fin n)
    (ne : u ≠ sk.getD (block σ sk u - 1) d) : InGap σ sk (block σ sk u) u := by
  have above := block_le ord sorted u
  rw [List.pairwise_iff_getElem] at sorted
  have le : block σ sk u ≤ sk.length :=
    (block_spec ord.toIsTournament full (fun i h => sorted _ _ _ _ (by omega)) u).1
  generalize block σ sk u = b at *
  constructor <;> intro s mem
  · obtain ⟨i, hi, rfl⟩ := List.mem_take_iff_getElem.1 mem
    have := above i (by omega); have := above (b - 1) (by omega); have := ord.flip u sk[i]
    have := sorted i (b - 1) (by omega) (by omega)
    clear above sorted mem; by_cases i = b - 1 <;> grind
  · obtain ⟨i, hi, rfl⟩ := List.mem_drop_iff_getElem.1 mem
    exact (above _ _).2 (by omega)

theorem local_cycles : Lemma_3_11 R := by
  intro n lg σ D ε sk z tour sketch small
  have short := length_of_nodup sketch.2.1
  refine ⟨Prog.queries_draws silent_vertex fun W (hW : _ = z.localVertices) =>
    Prog.queries_draws silent_pair fun P (hP : _ = z.localEdges) =>
    Prog.queries_proc (hW ▸ hP ▸ cost_findLocalCycle σ (le_trans short small) P W _), samples_testLocalCycles _, ?_⟩
  simp only [Prog.chance, testLocalCycles, Prog.mean_bind, Prog.mean_lift, mean_pairs, mean_vertices,
    run_findLocalCycle]
  refine ⟨fun x j ord gaps wx room => ?_, fun hard ε0 hp hw hpw => ?_⟩
  · have sorted := sorted_of_sketch ord sketch
    have noTriangle : ∀ w e, ¬Triangle σ (block σ sk) w e := fun w (u, v) => by
      obtain ⟨⟨irrefl, flip⟩, trans⟩ := ord
      generalize block σ sk = blk
      clear gaps wx room sorted; grind [Triangle, Closes, orient]
    simp only [noTriangle, and_false, exists_false, not_false_iff, implies_true, and_true, Dist.meanOf_const]
    have n0 : 0 < n := Nat.lt_of_lt_of_le (List.length_pos_iff.2 sketch.1) short
    refine seldom D.ends (k := 2 * lg + 1) (List.range (n + 1))
      (fun i W => z.crowd ≤ W.countP fun u => InGap σ sk i u) n0 ?_ (fun W crowded => ?_) fun i => ?_
    · rw [List.length_range, Nat.pow_succ, Nat.pow_mul', Nat.pow_two, Nat.mul_assoc]
      exact Nat.mul_le_mul small (by omega)
    · obtain ⟨w, -, many⟩ := Classical.not_not.1 crowded
      have le := (block_spec tour sketch.1 (fun i h => List.pairwise_iff_getElem.1 sorted _ _ _ _ (by omega)) w).1
      refine ⟨block σ sk w, List.mem_range.2 (by omega), ?_⟩
      have nodup : (members (block σ sk) W (block σ sk w)).Nodup := (nodup_eraseDups W).filter _
      have := nodup.length_le_of_subset
        (l₂ := sk.getD (block σ sk w - 1) w :: W.filter fun u => InGap σ sk (block σ sk w) u) fun u hu => by
          obtain ⟨mem, same⟩ : u ∈ W ∧ block σ sk u = block σ sk w := by simpa [members] using hu
          rw [← same, List.mem_cons]
          exact Classical.or_iff_not_imp_left.2 fun ne => by simp [mem, in_gap ord sorted sketch.1 u w ne]
      rw [List.countP_eq_length_filter]; rw [List.length_cons] at this; omega
    have tail := D.ends.upper_tail (m := z.localVertices) (fun u => InGap σ sk i u) z.crowd
    simp only [decide_eq_true_eq, ← endMass_eq] at tail
    have tail := le_trans tail (growth (j := j) (endMass_eq D _ ▸ D.ends.mass_nonneg _) (by
      have := scale (Std.le_of_lt (gaps i)) (cast_nonneg z.localVertices)
      exact Std.lt_of_le_of_lt this wx))
    have p0 : (0 : R) ≤ D.ends.meanOf z.localVertices fun W => ind (z.crowd ≤ W.countP fun u => InGap σ sk i u) := by
      rw [← D.ends.meanOf_const (m := z.localVertices) 0]; exact Dist.meanOf_le _ fun _ => by unfold ind; split <;> grind
    generalize D.ends.meanOf z.localVertices _ = p at tail p0 ⊢
    have := scale (cast_le (R := R) (Nat.pow_le_pow_right (n := 2) (by decide)
      (show 2 * j + (2 * lg + 1) ≤ z.crowd by omega))) p0
    rw [cast_two_pow, cast_two_pow, pow_add] at this
    refine unscale (pow_pos (x := 2) (by grind) (2 * j)) ?_
    generalize (2 : R) ^ (2 * j) = a, (2 : R) ^ (2 * lg + 1) = b, (2 : R) ^ z.crowd = c at this tail ⊢
    clear noTriangle sorted; grind
  have heavy : Heavy D.ends D (Triangle σ (block σ sk)) (ε / 2) := fun C₁ C₂ cover => by
    have := covers_heavy n σ D ε (block σ sk) (fun e => C₂ e ∧ C₂ e.swap) C₁ tour hard fun u v w uv vw wu a b => by
      have := cover w (u, v); have := cover w (v, u); have := tour.flip u v
      have := tour.irrefl u; have := tour.irrefl v
      clear cover hard hp hw hpw; simp only [Triangle, Closes, orient, Prod.swap] at *; grind
    have le : D.edgeMass σ (fun e => C₂ e ∧ C₂ e.swap) ≤ D.mass C₂ := D.mass_le fun e h => h.elim (·.2.1) (·.2.2)
    rw [endMass_eq] at this; clear cover; grind
  refine le_trans (le_trans ?_ (bipartite_100 (m := z.localVertices) (m' := z.localEdges)
    (fun x _ _ => List.mem_finRange x) heavy (by grind) (by grind) (by grind) (by simp; grind))) (by grind)
  exact Dist.meanOf_le _ fun W => D.meanOf_le fun P => ind_le fun h => h.2

theorem local_cycles_sizes : Lemma_3_11_sizes R := by
  intro n lg w p crowd ε r ε0 r1 root lg1 wr w200 wtop pr ptop lo hi
  have L1 : (1 : R) ≤ lg := by grind [cast_le (R := R) lg1]
  have L0 := cast_nonneg (R := R) lg
  refine ⟨by grind, by grind [scale pr (c := r) (by grind), scale wr (c := ε * p) (by grind)],
    fun big => ⟨201 * lg, ?_, by omega⟩, ?_⟩
  · have : r * (100 * ε * lg / r) = 100 * ε * lg := by grind
    generalize 100 * ε * lg / r = x at *
    have : r * (w * x) = 100 * (lg * (ε * w)) := by grind
    have : w * x ≤ 200 * (lg : R) := unscale (c := r) (by grind) <| by
      rw [this]; grind [scale (x := ε * w) (y := 2 * r) (by grind) L0]
    grind
  have count : w * (lg + 2) + p * (2 * lg + 5 + 2 * crowd) + (w + p) ≤ (4 * w + 2008 * p) * lg := by
    have := Nat.mul_le_mul_left w (show lg + 3 ≤ 4 * lg by omega)
    have := Nat.mul_le_mul_left p (show 2 * lg + 6 + 2 * crowd ≤ 2008 * lg by omega)
    grind
  apply le_trans (scale (cast_le (R := R) count) (by grind))
  clear count
  grind [scale (x := 4 * (ε * w) + 2008 * (ε * p)) (y := 1000000 * r) (by grind) L0]
