import Proof.Monotone.Runs
import Spec.GeneralStatements

/-! # Programs that run inside others, and their chances -/

variable {R Q S S' α β : Type} [OrderedField R] {f : Q → Bool}

namespace Proc

@[simp] theorem run_via (answer : Q → Proc Q Bool) (p : Proc Q α) : run f (p.via answer) = run (fun q => run f (answer q)) p := by
  induction p with
  | ret a => rfl
  | ask q next ih => exact (run_bind f (answer q) _).trans (ih _)

theorem cost_via {answer : Q → Proc Q Bool} (one : ∀ q, cost f (answer q) = 1) (p : Proc Q α) :
    cost f (p.via answer) = cost (fun q => run f (answer q)) p := by
  induction p with
  | ret a => rfl
  | ask q next ih => exact (cost_bind f (answer q) _).trans (by rw [ih, one, Nat.add_comm]; rfl)

@[simp] theorem run_anyM (g : α → Proc Q Bool) (l : List α) : run f (l.anyM g) = l.any fun a => run f (g a) := by
  induction l with
  | nil => rfl
  | cons a l ih => cases h : run f (g a) <;> simp [List.anyM, h, ih]

theorem cost_anyM_cons (g : α → Proc Q Bool) (a : α) (l : List α) : cost f ((a :: l).anyM g) ≤ cost f (g a) + cost f (l.anyM g) := by
  cases h : run f (g a) <;> simp [List.anyM, h]

theorem cost_anyM {g : α → Proc Q Bool} {c : Nat} (l : List α) (h : ∀ a, cost f (g a) ≤ c) : cost f (l.anyM g) ≤ l.length * c := by
  induction l with
  | nil => simp [List.anyM]
  | cons a l ih => have := h a; have := cost_anyM_cons (f := f) g a l; rw [List.length_cons, Nat.succ_mul]; omega

end Proc

namespace Prog
variable {E : Dist R S} {E' : Dist R S'}

theorem mean_via {read : S' → S} (same : ∀ h : S → R, E'.mean (fun s => h (read s)) = E.mean h)
    (answer : Q → Proc Q Bool) (g : α → R) (p : Prog Q S α) :
    (p.via answer read).mean f E' g = p.mean (fun q => (answer q).run f) E g := by
  induction p with
  | ret a => rfl
  | ask q next ih => exact (mean_bind f E' (liftM (answer q)) _ g).trans ((mean_lift ..).trans (ih _))
  | draw next ih => simp only [via, mean, ih]; exact same fun s => (next s).mean _ E g
  | toss next ih => simp only [via, mean, ih]

theorem mean_record (g : α → R) (p : Prog Q S α) (sofar) : (p.record sofar).mean f E (fun a => g a.1) = p.mean f E g := by
  induction p generalizing sofar <;> simp only [record, mean, *]

/-- A run on `f` is also a run on `f'`, if the two agree on its queries. -/
theorem mean_agree (f' : Q → Bool) (A : α → Prop) (p : Prog Q S α) (sofar) :
    (p.record sofar).mean f E (fun a => ind (A a.1 ∧ ∀ q ∈ a.2, f q = f' q)) ≤ p.mean f' E fun a => ind (A a) := by
  have never (p : Prog Q S α) {q} (ne : f q ≠ f' q) : ∀ sofar, q ∈ sofar →
      (p.record sofar).mean f E (fun a => ind (A a.1 ∧ ∀ q ∈ a.2, f q = f' q)) = 0 := by
    induction p with
    | ret a => exact fun sofar mem => ind_neg fun c => ne (c.2 q (List.mem_reverse.2 mem))
    | ask _ next ih => exact fun sofar mem => ih _ _ (.tail _ mem)
    | draw next ih => exact fun sofar mem => (E.mean_congr fun s => ih s _ mem).trans (E.mean_const 0)
    | toss next ih => intro sofar mem; simp only [record, mean, ih _ _ mem]; clear ih; grind
  induction p generalizing sofar with
  | ret a => exact ind_le (·.1)
  | ask q next ih =>
    by_cases e : f q = f' q
    · simp only [record, mean, e]; exact ih ..
    · exact le_trans (Std.le_of_eq (never (next (f q)) e (q :: sofar) (.head _))) (chance_nonneg ..)
  | draw next ih => exact E.mean_le fun s => ih s _
  | toss next ih => have := ih true sofar; have := ih false sofar; simp only [record, mean]; clear ih never; grind

theorem mean_scale (p : Prog Q S α) (c : R) (g : α → R) : p.mean f E (fun a => c * g a) = c * p.mean f E g := by
  induction p <;> simp only [mean, Dist.mean_mul, *]; grind

/-- Up to `c`, the mean is the chance of a bad result. -/
theorem mean_split (p : Prog Q S α) {g : α → R} (B : α → Prop) {x c : R} (rare : p.mean f E (fun a => ind (B a)) ≤ x)
    (bad : ∀ a, g a ≤ 1) (c0 : 0 ≤ c) (good : ∀ a, ¬B a → g a ≤ c) : p.mean f E g ≤ x + c := by
  refine le_trans (mean_mono E p (h := fun a => ind (B a) + c) fun a => ?_) (by rw [mean_plus, mean_constant]; clear bad good; grind)
  have := bad a; have := good a; clear bad good rare; grind

theorem stopAt_bounds (p : Prog Q S α) (c : Nat) : (p.stopAt c).QueriesAtMost f c ∧ (p.stopAt c).SamplesAtMost f c := by
  fun_induction stopAt p c with
  | case1 | case2 | case3 => exact ⟨trivial, trivial⟩
  | case4 _ _ _ ih => exact ⟨⟨Nat.succ_pos _, (ih _).1⟩, SamplesAtMost.mono (ih _).2 (Nat.le_succ _)⟩
  | case5 _ _ ih => exact ⟨fun x => (ih x).1.mono (Nat.le_succ _), Nat.succ_pos _, fun x => (ih x).2⟩
  | case6 _ _ ih => exact ⟨fun b => (ih b).1, fun b => (ih b).2⟩

/-- The stopped program errs only if the whole one errs or goes past the budget. -/
theorem error_stopAt (p : Prog Q S α) (c : Nat) (W : Option α → Prop) (A : α → Prop) (le : ∀ a, W (some a) → A a) :
    (p.stopAt c).mean f E (fun r => ind (W r)) ≤ p.mean f E (fun a => ind (A a)) + (p.stopAt c).mean f E fun r => ind (r = none) := by
  have stop (p : Prog Q S α) : ind (W none) ≤ p.mean f E (fun a => ind (A a)) + ind ((none : Option α) = none) := by
    have := chance_nonneg (f := f) E p A; rw [ind_pos rfl]; grind
  fun_induction stopAt p c with
  | case1 _ a => have := le a; simp only [mean]; clear stop; grind
  | case2 | case3 => exact stop _
  | case4 _ _ _ ih => exact ih _
  | case5 _ _ ih => exact le_trans (E.mean_le ih) (by rw [E.mean_add]; exact le_refl _)
  | case6 _ _ ih => have := ih true; have := ih false; simp only [mean]; clear stop ih; grind

end Prog

namespace General
open Monotone (Bits Draws uniform)
variable {n : Nat} [NeZero n] (f : Bits n → Bool) (D : Dist R (Bits n))

theorem mean_pairs (g : Bits n × Fin n → R) (l : List (Bits n × R)) :
    ((l.flatMap fun x => (uniform R n).table.map fun i => ((x.1, i.1), x.2 * i.2)).map fun row => row.2 * g row.1).sum =
      (l.map fun x => x.2 * (uniform R n).mean fun i => g (x.1, i)).sum := by
  induction l with
  | nil => rfl
  | cons x l ih =>
    rw [List.flatMap_cons, List.map_cons, List.sum_cons, ← ih, ← Dist.mean_mul]
    refine (sumOver_append ..).trans (congrArg (· + _) ?_)
    simp only [sumOver, Dist.mean, List.map_map]; congr 2; funext i; simp only [Function.comp]; clear ih; grind

/-- A string from `D`, and a uniform variable. -/
def both : Dist R (Bits n × Fin n) :=
  ⟨D.table.flatMap fun x => (uniform R n).table.map fun i => ((x.1, i.1), x.2 * i.2), by
    intro row h
    obtain ⟨x, hx, h⟩ := List.mem_flatMap.1 h
    obtain ⟨i, hi, rfl⟩ := List.mem_map.1 h
    exact mul_nonneg (D.nonneg x hx) ((uniform R n).nonneg i hi), by
    simpa only [Dist.mean_const, Lean.Grind.Semiring.mul_one, D.total] using mean_pairs (fun _ => 1) D.table⟩

theorem mean_both (g : Bits n × Fin n → R) : (both D).mean g = D.mean fun x => (uniform R n).mean fun i => g (x, i) :=
  mean_pairs g D.table

theorem mean_string (g : Bits n → R) : (both D).mean (fun s => g s.1) = D.mean g := by simp only [mean_both, Dist.mean_const]

theorem meanOf_strings (m) (g : List (Bits n) → R) : (both D).meanOf m (fun s => g (s.map (·.1))) = D.meanOf m g := by
  induction m generalizing g with
  | zero => rfl
  | succ m ih => exact ((both D).mean_congr fun s => ih fun l => g (s.1 :: l)).trans (mean_string D fun x => D.meanOf m fun l => g (x :: l))

theorem meanOf_probes (m) (g : List (Fin n) → R) : (both D).meanOf m (fun s => g (s.map (·.2))) = (uniform R n).meanOf m g := by
  induction m generalizing g with
  | zero => rfl
  | succ m ih => exact ((both D).mean_congr fun s => ih fun l => g (s.2 :: l)).trans (by simp only [mean_both, Dist.mean_const]; rfl)

theorem mean_shift (z : Bits n) (g : Bits n × Fin n → R) :
    (both D).mean (fun s => g (s.1 ^^^ z, s.2)) = (both (D.image (· ^^^ z))).mean g := by simp only [mean_both, Dist.mean_image]

theorem chance_eq (A : α → Prop) (p : Runs n α) : chance f D A p = p.mean f (both D) fun a => ind (A a) := by
  induction p <;> simp only [chance, Prog.mean, mean_both, Monotone.mean_uniform, sumOver, *]

@[simp] theorem mean_onStrings (g : α → R) (p : Draws n α) : (onStrings p).mean f (both D) g = p.mean f D g :=
  Prog.mean_via (mean_string D) ..

@[simp] theorem mean_under (answer z) (g : α → R) (p : Runs n α) :
    (under answer z p).mean f (both D) g = p.mean (fun q => (answer q).run f) (both (D.image (· ^^^ z))) g :=
  Prog.mean_via (mean_shift D z) ..

/-- The chance that `p` gives the answer `v`. -/
noncomputable abbrev says (p : Runs n Stage) (v : Bool) : R := p.mean f (both D) fun s => ind (s.accepts = v)

end General
