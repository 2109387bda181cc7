import Proof.General.Amplify
import Proof.General.RunBudget

/-! # The queries and draws of Algorithms 18 to 21 -/

namespace General
open Proc Prog
open Monotone (Bits Asks support takeRep takeRep_perm cost_takeRep union)
variable {R : Type} [OrderedField R] {n k lg wide : Nat} (f : Bits n → Bool)

theorem cost_flips (b) (T : List (Fin n)) : cost f (flips b T) = 1 := by simp [flips]

theorem descend_size (b) (T : List (Fin n)) (h : T.length ≤ 2 ^ lg) : cost f (descend b T) ≤ 2 * lg ∧
    (run f (descend b T)).2.length ≤ lg ∧ ∀ U ∈ (run f (descend b T)).2, U.length ≤ 2 ^ lg := by
  fun_induction descend b T generalizing lg with
  | case1 => simp
  | case2 T _ ih₁ ih₂ =>
    obtain _ | lg := lg
    · omega
    have ⟨_, _, low⟩ := @ih₁ lg (by simp; omega)
    have ⟨_, _, high⟩ := @ih₂ lg (by simp; omega)
    simp only [cost_bind, cost_ite, cost_pure, cost_flips, run_bind, run_ite, run_pure]
    split
    · exact ⟨by omega, by simpa, List.forall_mem_cons.2 ⟨by simp; omega, fun U hU => by have := low U hU; omega⟩⟩
    split
    · exact ⟨by omega, by simpa, List.forall_mem_cons.2 ⟨by simp; omega, fun U hU => by have := high U hU; omega⟩⟩
    · exact ⟨by omega, by simp, by simp⟩

theorem cost_indexSearch (hn : n ≤ 2 ^ lg) (b) (x : Bits n) : cost f (indexSearch b x) ≤ 5 * lg := by
  have ⟨_, _, small⟩ := descend_size f b (support x) (Nat.le_trans Monotone.length_support hn)
  have := cost_findM (f := f) (run f (descend b (support x))).2 fun T => Nat.le_of_eq (cost_flips f b T)
  simp only [indexSearch, cost_bind, cost_ite, cost_pure, run_findM]
  split
  · omega
  split
  next U e => have := (descend_size f b U (small U (List.mem_of_find?_eq_some e))).1; simp only [cost_bind, cost_pure]; omega
  · simp only [cost_pure]; omega

theorem cost_secondShift (hn : n ≤ 2 ^ lg) (b inB) (A : List (Bits n)) (shared) : cost f (secondShift b inB A shared) ≤ A.length * (5 * lg) := by
  induction A generalizing shared with
  | nil => simp [secondShift]
  | cons x A ih =>
    rw [secondShift, cost_bind, List.length_cons, Nat.succ_mul A.length, Nat.add_comm]
    refine Nat.add_le_add ?_ (cost_indexSearch f hn b x)
    split
    · exact ih _
    · exact Nat.zero_le _

theorem sortStrings_size (m) (t0 t1 : List (Bits n)) (h0 : t0.length ≤ 2 ^ lg) (h1 : t1.length ≤ 2 ^ lg) :
    (run f (sortStrings m t0 t1)).length ≤ t0.length + t1.length ∧ cost f (sortStrings m t0 t1) ≤ m * (lg + 2) := by
  induction m generalizing t0 t1 with
  | zero => simp [sortStrings]
  | succ m ih =>
    by_cases e : t0 = [] ∨ t1 = []
    · simp [sortStrings, e, Nat.add_comm]
    have l0 := (takeRep_perm f id (union t1) (not_or.1 e).1).length_eq
    have l1 := (takeRep_perm f id (union t0) (not_or.1 e).2).length_eq
    simp only [List.length_cons] at l0 l1
    have := cost_takeRep f id (union t1) h0
    have := cost_takeRep f id (union t0) h1
    have := ih (run f (takeRep id t0 (union t1))).2 t1 (by omega) h1
    have := ih t0 (run f (takeRep id t1 (union t0))).2 h0 (by omega)
    cases q : f (union t0 ||| union t1) <;> simp [sortStrings, e, q, Nat.succ_mul] <;> omega

theorem sortQueries_size {S : List (Bits n)} {N} (few : S.length ≤ N) (h : N ≤ 2 ^ lg) :
    (run f (sortQueries S)).length ≤ N ∧ cost f (sortQueries S) ≤ N * (lg + 4) := by
  have short := Nat.le_trans (List.length_filter_le (· ≠ Monotone.zero) _) (Nat.le_trans (length_eraseDups S) few)
  simp only [sortQueries, run_bind, cost_bind, run_filterM, run_pure, run_query]
  generalize S.eraseDups.filter (· ≠ Monotone.zero) = t at *
  have c0 := cost_filterM (f := f) (c := 1) (g := fun x => do return !(← query x)) t (by simp)
  have c1 := cost_filterM (f := f) (c := 1) (g := query) t (by simp)
  have sum := Monotone.length_values f t
  have size := sortStrings_size (lg := lg) f t.length (t.filter (!f ·)) (t.filter (f ·)) (by omega) (by omega)
  have := Nat.mul_le_mul_right (lg + 2) short
  rw [sum, show lg + 4 = lg + 2 + 2 from rfl, Nat.mul_add N]; omega

theorem length_lastInterval (X : List (Bits n × Bool)) (b) : (lastInterval X b).length ≤ X.length := by
  simpa [lastInterval] using ((List.takeWhile_sublist (·.2 == b)).trans (List.dropWhile_sublist (l := X.reverse) (·.2 != b))).length_le

variable [NeZero n] (D : Dist R (Bits n)) {ε ε' δ η : R}

/-- Except with chance `m` times `η`, the program makes at most `c` queries and draws. -/
abbrev Costs (η : R) (p : Runs n Stage) (c m : Nat) : Prop := Within f (both D) (fun _ => True) p c (m * η)

variable {f D} (η0 : 0 ≤ η)
include η0

theorem costs_pure {s c m} : Costs f D η (pure s) c m := within_pure trivial (mul_nonneg (cast_nonneg m) η0)

theorem costs_le {p c d m m'} (h : Costs f D η p c m) (hc : c ≤ d) (hm : m ≤ m') : Costs f D η p d m' :=
  Within.le h hc (mul_le_mul' (cast_le hm) (le_refl _) (cast_nonneg _) η0)

theorem costs_bind {α A} {p : Runs n α} {next c d} {m m' : Nat} (h : Within f (both D) A p c (m * η))
    (h' : ∀ a, A a → Costs f D η (next a) d m') : Costs f D η (p >>= next) (c + d) (m + m') :=
  (h.bind (mul_nonneg (cast_nonneg m') η0) h').le (Nat.le_refl _) (by clear h h'; grind)

theorem costs_vote {trial c m} (h : Costs f D η trial c m) (a b) : Costs f D η (vote trial a b) ((a + b + 1) * c) ((a + b + 1) * m) := by
  fun_induction vote trial a b with | _ a b ih₁ ih₂
  rw [Nat.succ_mul _ c, Nat.succ_mul _ m, Nat.add_comm _ c, Nat.add_comm _ m]
  refine costs_bind η0 h fun s _ => ?_
  split <;> split
  · exact costs_pure η0
  next ne => have := ih₁ ne; rwa [show a - 1 + b + 1 = a + b by omega] at this
  · exact costs_pure η0
  next ne => have := ih₂ ne; rwa [show a + (b - 1) + 1 = a + b by omega] at this

omit η0 [NeZero n] in
theorem StarSizes.Fit.nonneg {z : StarSizes} (fit : z.Fit n lg η) : 0 ≤ η :=
  unscale (pow_pos (x := (2 : R)) (by grind) z.run.bigCount) <| by
    have := fit.2.2.2; have := cast_nonneg (R := R) n; generalize (2 : R) ^ z.run.bigCount = t at *; grind

theorem costs_star {z : StarSizes} (ok : z.Suffice n k ε) (fit : z.Fit n lg η) :
    Costs f D η (monotoneDLStar z) (z.budget lg) (2 * z.majority) := by
  have ⟨_, _, run⟩ := ok.2.1
  have c0 : 0 < z.run.bigCount := Nat.pos_of_ne_zero fun e => by
    have count := run.bigCount; have := Nat.pos_of_neZero n; rw [e] at count; omega
  have one : Costs f D η (monotoneDL z.run) _ 1 := (within_monotoneDL f D z.run fit.1 fit.2.1 η0
    fun sk => rarely_cramped f z.run sk η0 c0 fit.2.2.2 run.cap).le (Nat.le_refl _) (by clear ok fit; grind)
  have := fit.2.2.1
  rw [star_eq ok.2.2.2]
  refine costs_le η0 (costs_vote η0 one ..) ?_ (by omega)
  rw [← Nat.mul_assoc]; exact Nat.mul_le_mul_right _ (by omega)

variable {z : Sizes} (ok : z.Suffice n k ε ε' δ) (half : z.half.Fit n lg η)
include ok half

theorem costs_testDL (r s : Bits n) : Costs f D η (testDL z r s) (z.testBudget lg) (2 * z.half.majority) := by
  have two b x : cost f (truncated b r s x) ≤ 1 + 1 := by
    simp only [truncated, shifted, cost_bind, cost_ite, cost_query, cost_pure]; split <;> omega
  rw [Sizes.testBudget, Nat.add_assoc, ← Nat.zero_add (2 * z.half.majority)]
  refine within_then (Nat.le_refl _) (costs_bind (A := fun _ => True) η0 ?_ fun many _ => ?_)
  · refine (Within.via (m := 0) (E := D) ((Monotone.always_atLeast f (c := 3) (fun x => ?_) ..).within (Monotone.samples_atLeast ..))
      (mean_string D) fun _ => Nat.le_refl _).le (by omega) (mul_nonneg (cast_nonneg 0) η0)
    have := two (run f (query r)) (x ^^^ s); simp only [cost_bind, cost_query, cost_pure]; omega
  split
  · exact costs_pure η0
  · exact Within.via (m := 1) (costs_star η0 ok.half half) (mean_shift D s) (two _)

variable (whole : z.whole.Fit n lg η) (narrow : z.whole.budget lg ≤ 2 ^ wide)
include whole narrow

theorem costs_checkDL (r : Bits n) : Costs f D η (checkDL z r) (z.whole.budget lg * (wide + 5 * lg + 5) + 1 + 2 * z.testBudget lg)
    (2 * z.whole.majority + 4 * z.half.majority) := by
  have first := Within.via (f := f) (answer := shifted r) (m := 0) (costs_star η0 ok.whole whole).record (mean_shift D r) fun _ => Nat.le_refl _
  have test s := costs_testDL (f := f) (D := D) η0 ok half r s
  refine costs_le η0 (costs_bind η0 first (m' := 2 * z.half.majority + (2 * z.half.majority + 0))
    (d := 1 + (z.whole.budget lg * (wide + 4) + (z.testBudget lg + (z.whole.budget lg * (5 * lg) + (z.testBudget lg + 0)))))
    fun ⟨s, S⟩ few => ?_) (by clear first test narrow ok half whole; grind) (by omega)
  have size := sortQueries_size (fun q => run f (shifted r q)) few narrow
  dsimp only at size ⊢; split
  · exact costs_pure η0
  refine within_then (Nat.le_refl _) (within_then (Nat.le_trans (Nat.le_of_eq (cost_via (fun _ => rfl) _)) size.2) ?_)
  split
  case h_2 => exact costs_pure η0
  refine costs_bind η0 (test _) fun t _ => ?_
  split
  · exact costs_pure η0
  refine within_then ?_ ?_
  · rw [cost_via (fun _ => rfl), run_via]
    exact Nat.le_trans (cost_secondShift _ whole.1 ..) (Nat.mul_le_mul_right _ (Nat.le_trans (length_lastInterval ..) size.1))
  split
  case h_2 => exact costs_pure η0
  exact costs_bind η0 (test _) fun t _ => by split <;> exact costs_pure η0

theorem costs_decisionList (needed : 1 ≤ z.checksNeeded ∧ z.checksNeeded ≤ z.checks) :
    Costs f D η (decisionList z) (z.budget lg wide) z.runs := by
  rw [decisionList, Sizes.budget, Sizes.runs]
  induction z.rounds with
  | zero => exact costs_pure η0
  | succ m ih =>
    have draw : Within f (both D) (fun _ => True) (sample : Runs n _) (0 + 1) ((0 : Nat) * η) :=
      (Always.within (p := sample) (c := 0) (d := 1) (fun _ => trivial) ⟨Nat.one_pos, fun _ => trivial⟩).le (Nat.le_refl _)
        (mul_nonneg (cast_nonneg 0) η0)
    have count : z.checksNeeded - 1 + (z.checks - z.checksNeeded) + 1 = z.checks := by omega
    have rest (t : Stage) : Costs f D η (if t.accepts then pure t else rounds z m) _ _ :=
      iteInduction (motive := (Costs f D η · _ _)) (fun _ => costs_pure η0) fun _ => ih
    refine costs_le η0 (costs_bind η0 draw fun s _ => costs_bind η0
      (costs_vote η0 (costs_checkDL η0 ok half whole narrow s.1) ..) fun t _ => rest t) ?_ ?_ <;>
    rw [count, Nat.succ_mul m] <;> omega

end General
