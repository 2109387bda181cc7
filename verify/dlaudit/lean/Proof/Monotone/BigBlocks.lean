import Proof.Monotone.MaxIndex

/-! # Lemma 4.9: FindBigBlocks -/

namespace Monotone
open Proc Prog
variable {R : Type} [OrderedField R] {n lg : Nat} (f : Bits n → Bool) (D : Dist R (Bits n)) (z : Sizes) {sk : List (Bits n)}

theorem mem_neighbours {big k b} : b ∈ neighbours big k ↔ b < k + 2 ∧ b ∉ big ∧ (b - 1 ∈ big ∨ b + 1 ∈ big) := by
  simp [neighbours]

/-- L before it grows. -/
def often (sk : List (Bits n)) (probes : List (Fin n)) : List Nat :=
  let blocks := probes.map fun i => block f sk (unit i)
  blocks.eraseDups.filter fun b => blocks.count b ≥ z.bigCount

/-! ## Every run -/

theorem always_atLeast {event : Bits n → Asks n Bool} {c} (h : ∀ x, cost f (event x) ≤ c) (j m) :
    (atLeast event j m).Always f (fun _ => True) (m * c) := by
  fun_induction atLeast event j m with
  | case1 | case2 => trivial
  | case3 j m ih₁ ih₂ =>
    rw [Nat.succ_mul, Nat.add_comm (m * c)]
    exact fun x => always_then (h x) (by split <;> assumption)

/-- Each block of `big` is within `t` of a block of `start`, and at most that or k + 1. None is listed twice. -/
def Near (k : Nat) (start : List Nat) (t : Nat) (big : List Nat) : Prop :=
  start ⊆ big ∧ big.Nodup ∧ ∀ b ∈ big, ∃ c ∈ start, b ≤ c + t ∧ c ≤ b + t ∧ b ≤ max c (k + 1)

theorem Near.mono {k start t t' big} (h : Near k start t big) (le : t ≤ t') : Near k start t' big :=
  ⟨h.1, h.2.1, fun b hb => (h.2.2 b hb).imp fun c hc => ⟨hc.1, by omega⟩⟩

theorem Near.length_le {k start t big} (h : Near k start t big) : big.length ≤ (2 * t + 1) * start.length := by
  have := h.2.1.length_le_of_subset (l₂ := start.flatMap fun c => (List.range (2 * t + 1)).map (c + · - t)) fun b hb => by
    obtain ⟨c, hc, near⟩ := h.2.2 b hb
    exact List.mem_flatMap.2 ⟨c, hc, List.mem_map.2 ⟨b + t - c, List.mem_range.2 (by omega), by omega⟩⟩
  simpa [List.map_const', Nat.mul_comm] using this

theorem always_grow (hk : sk.length ≤ 2 ^ lg) {start} (rounds t big) (near : Near sk.length start t big) :
    (grow z sk rounds big).Always f (Near sk.length start (t + rounds)) (rounds * (z.neighbourDraws * (lg + 4))) := by
  induction rounds generalizing t big with
  | zero => exact near
  | succ rounds ih =>
    have stay := near.mono (Nat.le_add_right t (rounds + 1))
    rw [grow]; dsimp only
    split
    · exact stay
    rw [Nat.succ_mul, Nat.add_comm (rounds * _)]
    refine (always_atLeast f (fun x => by simpa using cost_findBlock f hk x) ..).bind fun b _ => ?_
    split
    case isFalse => exact stay
    rw [show t + (rounds + 1) = t + 1 + rounds by omega]
    refine ih _ _ ⟨fun _ c => List.mem_append_left _ (near.1 c), List.nodup_append.2 ⟨near.2.1, List.nodup_range.filter _, ?_⟩, ?_⟩
    · rintro b hb _ beside rfl; exact (mem_neighbours.1 beside).2.1 hb
    · intro b hb
      rcases List.mem_append.1 hb with hb | hb
      · exact (near.mono (Nat.le_succ t)).2.2 b hb
      have := (mem_neighbours.1 hb).1
      rcases (mem_neighbours.1 hb).2.2 with hb | hb <;> exact (near.2.2 _ hb).imp fun c hc => ⟨hc.1, by omega⟩

theorem length_often (probes : List (Fin n)) : (often f z sk probes).length * z.bigCount ≤ probes.length := by
  have count (l : List Nat) : ∀ all : List Nat, l.Nodup → (∀ b ∈ l, z.bigCount ≤ all.count b) → l.length * z.bigCount ≤ all.length := by
    induction l with
    | nil => simp
    | cons b l ih =>
      intro all nodup many
      have ⟨out, nodup⟩ := List.nodup_cons.1 nodup
      have rest := ih (all.filter fun c => ¬(c == b)) nodup fun c hc => by
        rw [List.count_filter (by simp; rintro rfl; exact out hc)]; exact many c (.tail _ hc)
      have here := many b (.head _)
      have := List.length_eq_countP_add_countP (· == b) (l := all)
      rw [← List.countP_eq_length_filter] at rest
      rw [List.length_cons, Nat.succ_mul]; rw [List.count] at here; omega
  simpa using count (often f z sk probes) (probes.map fun i => block f sk (unit i)) ((nodup_eraseDups _).filter _)
    fun b hb => of_decide_eq_true (List.mem_filter.1 hb).2

/-- L holds the blocks that were often probed, and is short. -/
def Grown (sk : List (Bits n)) (probes : List (Fin n)) (big : List Nat) : Prop :=
  often f z sk probes ⊆ big ∧ big.length * z.bigCount ≤ (2 * z.growthRounds + 1) * probes.length ∧
    ∀ b ∈ big, ∃ c ∈ often f z sk probes, b ≤ max c (sk.length + 1)

theorem always_findBigBlocks (hk : sk.length ≤ 2 ^ lg) (probes : List (Fin n)) :
    (findBigBlocks z probes sk).Always f (Grown f z sk probes) ((probes.length + z.growthRounds * z.neighbourDraws) * (lg + 4)) := by
  rw [Nat.add_mul, Nat.mul_assoc]
  refine always_then (cost_mapM fun i => cost_findBlock f hk _) ?_
  simp only [run_mapM, run_findBlock]
  refine (always_grow f z hk (start := often f z sk probes) _ 0 _
    ⟨fun _ => id, (nodup_eraseDups _).filter _, fun b hb => ⟨b, hb, by omega⟩⟩).mono (Nat.le_refl _) fun big near =>
    ⟨near.1, ?_, fun b hb => (near.2.2 b hb).imp fun _ c => ⟨c.1, c.2.2.2⟩⟩
  refine Nat.le_trans (Nat.mul_le_mul_right _ near.length_le) ?_
  rw [Nat.mul_assoc, Nat.zero_add]
  exact Nat.mul_le_mul_left _ (length_often f z probes)

/-! ## No block outside L is large -/

theorem roomy_mono {big big' cap} (h : Roomy f ⟨sk, big, cap⟩) (sub : big ⊆ big') : Roomy f ⟨sk, big', cap⟩ :=
  fun b small => h b fun c => small (sub c)

/-- `q` bounds the chance that a set of `cap` variables is probed too seldom. -/
theorem roomy_error [NeZero n] (sk : List (Bits n)) {q : R} (c0 : 0 < z.bigCount) (q0 : 0 ≤ q)
    (tail : ∀ A : Fin n → Bool, z.cap ≤ n * (uniform R n).mass (A ·) →
      (uniform R n).meanOf z.probes (fun s => ind (s.countP A < z.bigCount)) ≤ q) :
    (uniform R n).meanOf z.probes (fun probes => ind (¬Roomy f ⟨sk, often f z sk probes, z.cap⟩)) ≤ n * q := by
  let mate (i j : Fin n) : Bool := block f sk (unit j) = block f sk (unit i)
  let Missed (probes : List (Fin n)) i := z.cap < (List.finRange n).countP (mate i) ∧ probes.countP (mate i) < z.bigCount
  have cover probes (h : ¬Roomy f ⟨sk, often f z sk probes, z.cap⟩) : ∃ i ∈ List.finRange n, Missed probes i := by
    simp only [Roomy, Classical.not_forall, Nat.not_le] at h
    obtain ⟨b, small, large⟩ := h
    obtain ⟨i, mem, e⟩ := List.countP_pos_iff.1 (Nat.zero_lt_of_lt large)
    obtain rfl := of_decide_eq_true e
    refine ⟨i, mem, large, Nat.lt_of_not_le fun many => small ?_⟩
    have many : z.bigCount ≤ (probes.map fun j => block f sk (unit j)).count (block f sk (unit i)) := by
      rwa [List.count, List.countP_map]
    exact List.mem_filter.2 ⟨List.mem_eraseDups.2 (List.count_pos_iff.1 (by omega)), decide_eq_true many⟩
  have each i : (uniform R n).meanOf z.probes (fun probes => ind (Missed probes i)) ≤ q := by
    by_cases large : z.cap < (List.finRange n).countP (mate i)
    case neg => exact Dist.meanOf_bound _ fun s => by rwa [ind_neg fun c => large c.1]
    exact le_trans (Dist.meanOf_le _ fun s => ind_le (·.2)) (tail _ (by rw [mass_uniform]; exact cast_le (Nat.le_of_lt large)))
  refine le_trans (Dist.meanOf_le _ fun s => le_trans (ind_le (cover s)) (ind_exists _ _)) ?_
  rw [Dist.meanOf_sum]
  simpa using sumOver_bound (l := List.finRange n) fun i _ => each i

/-- The lower tail, as a bound `q` with q 2^j ≥ 1. -/
theorem short_count {α : Type} (E : Dist R α) {m j : Nat} {q : R} (A : α → Bool) (h : 4 * j ≤ m * E.mass (A ·)) (hq : 1 ≤ q * 2 ^ j) :
    E.meanOf m (fun s => ind (s.countP A < j)) ≤ q :=
  unscale (pow_pos (x := (2 : R)) (by clear hq; grind) j)
    (by simpa only [Lean.Grind.CommSemiring.mul_comm ((2 : R) ^ j)] using le_trans (E.lower_tail A j h) hq)

theorem often_roomy [NeZero n] (sk : List (Bits n)) (count : 2 ^ z.bigCount ≥ 100 * n) (cap : z.probes * z.cap ≥ 4 * n * z.bigCount) :
    (uniform R n).meanOf z.probes (fun probes => ind (¬Roomy f ⟨sk, often f z sk probes, z.cap⟩)) ≤ 1 / 100 := by
  have n0 : (0 : R) < n := n_pos
  have c0 : 0 < z.bigCount := Nat.pos_of_ne_zero fun e => by have := Nat.pos_of_neZero n; rw [e] at count; omega
  obtain ⟨q, q0, hq⟩ := exists_quotient (x := (1 / 100 : R)) (by grind) n0
  refine le_trans (roomy_error f z sk c0 q0 fun A large => short_count _ A (unscale n0 ?_) ?_) (Std.le_of_eq hq)
  · have := cast_le (R := R) cap; have := scale large (cast_nonneg z.probes)
    clear hq count cap; grind
  · refine le_trans (Std.le_of_eq ?_) (cast_two_pow (R := R) _ ▸ scale (cast_le count) q0)
    clear count cap; grind

/-! ## N(L) is light -/

theorem mean_atLeast (event : Bits n → Asks n Bool) (j m) (g : Bool → R) :
    (atLeast event j m).mean f D g = D.meanOf m fun s => g (j ≤ s.countP fun x => run f (event x)) := by
  fun_induction atLeast event j m with
  | case1 => simp
  | case2 => simp [Dist.meanOf]
  | case3 j m ih₁ ih₂ =>
    simp only [mean_bind, mean_sample, mean_lift, Dist.meanOf]
    exact D.mean_congr fun x => by cases e : run f (event x) <;> simp [e, ih₁, ih₂]

/-- The mass of N(L) is above ε/10. -/
def HeavyBorder (ε : R) (sk : List (Bits n)) (big : List Nat) : Prop :=
  ε / 10 < D.mass fun x => block f sk x ∈ neighbours big sk.length

/-- Each round takes in a mass of `a` or more, or else it goes on with chance at most `light`. -/
theorem grow_error {ε a light δ : R} (ε0 : 0 < ε) (δ0 : 0 ≤ δ) (light0 : 0 ≤ light)
    (low : ∀ A : Bits n → Bool, ε / 10 < D.mass (A ·) → D.meanOf z.neighbourDraws (fun s => ind (s.countP A < z.neighbourHits)) ≤ δ)
    (high : ∀ A : Bits n → Bool, D.mass (A ·) ≤ a → D.meanOf z.neighbourDraws (fun s => ind (z.neighbourHits ≤ s.countP A)) ≤ light)
    (rounds : Nat) (big : List Nat)
    (left : 1 ≤ D.mass (block f sk · ∈ big) + rounds * a) :
    (grow z sk rounds big).mean f D (fun big => ind (HeavyBorder f D ε sk big)) ≤ light + rounds * δ := by
  have add big : D.mass (block f sk · ∈ big ++ neighbours big sk.length) =
      D.mass (block f sk · ∈ big) + D.mass (block f sk · ∈ neighbours big sk.length) := by
    simp only [List.mem_append, D.mass_or]; congr 2; funext x
    exact propext (and_iff_left_of_imp fun c => (mem_neighbours.1 c).2.1)
  induction rounds generalizing big with
  | zero =>
    have := D.mass_le_one (block f sk · ∈ big ++ neighbours big sk.length)
    rw [add] at this
    rw [grow, mean_pure, ind_neg (by unfold HeavyBorder; clear add; grind)]; clear add; grind
  | succ rounds ih =>
    have room := mul_nonneg (cast_nonneg rounds) δ0
    rw [grow]; dsimp only
    split
    next e =>
      rw [mean_pure, ind_neg (by rw [HeavyBorder, e, D.mass_empty (by simp)]; clear add ih; grind)]; clear add ih; grind
    let lands x : Bool := block f sk x ∈ neighbours big sk.length
    have ih := ih (big ++ neighbours big sk.length)
    have le1 := chance_le_one (f := f) D (grow z sk rounds (big ++ neighbours big sk.length)) (HeavyBorder f D ε sk)
    have seldom := high lands
    have tail := low lands
    simp only [lands, decide_eq_true_eq] at seldom tail
    rw [add] at ih
    simp only [mean_bind, mean_atLeast, run_bind, run_pure, run_findBlock, decide_eq_true_eq, apply_ite (Prog.mean f D _), mean_pure]
    rw [HeavyBorder]
    generalize Prog.mean f D _ (grow z sk rounds _) = next, D.mass (block f sk · ∈ neighbours big sk.length) = x at *
    generalize (fun x => decide (block f sk x ∈ neighbours big sk.length)) = A at *
    clear add low high
    rw [D.meanOf_congr (G := fun s => next * ind (z.neighbourHits ≤ s.countP A) + ind (ε / 10 < x) * ind (s.countP A < z.neighbourHits))
      (fun s => by clear ih seldom tail; split <;> grind), D.meanOf_add, D.meanOf_mul, D.meanOf_mul]
    have on0 := D.meanOf_le (m := z.neighbourDraws) (F := fun _ => 0) (G := fun s => ind (z.neighbourHits ≤ s.countP A)) (by grind)
    have on1 := D.meanOf_bound (m := z.neighbourDraws) (F := fun s => ind (z.neighbourHits ≤ s.countP A)) (c := 1) (by grind)
    rw [D.meanOf_const] at on0
    generalize D.meanOf _ (fun s => ind (z.neighbourHits ≤ s.countP A)) = on, D.meanOf _ (fun s => ind (s.countP A < z.neighbourHits)) = off at *
    have stops : ind (ε / 10 < x) * off ≤ δ := by clear ih seldom; unfold ind; split <;> grind
    clear tail
    have goes : next * on ≤ light + rounds * δ := by
      by_cases c : a ≤ x
      · have := scale (ih (by grind)) on0
        have := scale (c := light + rounds * δ) on1 (by grind)
        clear ih stops seldom; grind
      · have := seldom (Std.le_of_not_ge c); have := scale le1 on0
        clear ih stops seldom; grind
    clear ih seldom; generalize ind (ε / 10 < x) * off = t at *; grind

theorem border_error {ε light δ : R} (ε0 : 0 < ε) (δ0 : 0 ≤ δ) (light0 : 0 ≤ light) (g0 : (0 : R) < z.growthRounds)
    (low : ∀ A : Bits n → Bool, ε / 10 < D.mass (A ·) → D.meanOf z.neighbourDraws (fun s => ind (s.countP A < z.neighbourHits)) ≤ δ)
    (high : ∀ A : Bits n → Bool, z.growthRounds * D.mass (A ·) ≤ 1 →
      D.meanOf z.neighbourDraws (fun s => ind (z.neighbourHits ≤ s.countP A)) ≤ light) (sk : List (Bits n)) (probes : List (Fin n)) :
    (findBigBlocks z probes sk).mean f D (fun big => ind (HeavyBorder f D ε sk big)) ≤ light + z.growthRounds * δ := by
  obtain ⟨a, a0, ha⟩ := exists_quotient (x := (1 : R)) (by clear low high; grind) g0
  simp only [findBigBlocks, mean_bind, mean_lift]
  refine grow_error f D z (a := a) ε0 δ0 light0 low (fun A le => high A (ha ▸ scale le (cast_nonneg _))) _ _ ?_
  rw [ha]; generalize List.filter _ _ = big
  have := D.mass_nonneg (block f sk · ∈ big); clear low high; grind

theorem border_light {ε : R} (ε0 : 0 < ε) (hits : 2 ^ z.neighbourHits ≥ 100 * z.growthRounds)
    (draws : ε * z.neighbourDraws ≥ 40 * z.neighbourHits) (rounds : z.neighbourHits * z.growthRounds > 100 * z.neighbourDraws)
    (sk : List (Bits n)) (probes : List (Fin n)) :
    (findBigBlocks z probes sk).mean f D (fun big => ind (HeavyBorder f D ε sk big)) ≤ 1 / 50 := by
  have j0 := cast_pos' (R := R) (Nat.pos_of_mul_pos_right (Nat.zero_lt_of_lt rounds))
  have g0 := cast_pos' (R := R) (Nat.pos_of_mul_pos_left (Nat.zero_lt_of_lt rounds))
  have slow := cast_le (R := R) (Nat.le_of_lt rounds)
  obtain ⟨δ, δ0, hδ⟩ := exists_quotient (x := (1 / 100 : R)) (by clear hits rounds; grind) g0
  have few : 1 ≤ δ * 2 ^ z.neighbourHits :=
    le_trans (Std.le_of_eq (by clear hits rounds; grind)) (cast_two_pow (R := R) _ ▸ scale (cast_le hits) δ0)
  clear hits rounds
  refine le_trans (border_error f D z (light := 1 / 100) ε0 δ0 (by clear few; grind) g0 (fun A heavy => short_count D A ?_ few)
    (fun A light => unscale j0 (le_trans (D.markov A _) ?_)) sk probes) (by rw [hδ]; clear few hδ; grind)
  · have := scale (Std.le_of_lt heavy) (cast_nonneg z.neighbourDraws); clear few hδ slow; grind
  · have := scale slow (D.mass_nonneg (A ·)); have := scale light (cast_nonneg z.neighbourHits); clear few hδ; grind

end Monotone
