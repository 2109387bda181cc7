import Proof.General.Programs

/-! # Budgets that are seldom passed -/

namespace Prog
variable {R Q S S' α β : Type} [OrderedField R]

/-- The chance that the queries and draws exceed `c`, or that the result lacks the property `A`. -/
noncomputable def slip (f : Q → Bool) (E : Dist R S) (A : α → Prop) : Prog Q S α → Nat → R
  | ret a, _ => ind (¬A a)
  | ask _ _, 0 | draw _, 0 => 1
  | ask q next, c + 1 => slip f E A (next (f q)) c
  | draw next, c + 1 => E.mean fun s => slip f E A (next s) c
  | toss next, c => (slip f E A (next false) c + slip f E A (next true) c) / 2

variable {f : Q → Bool} {E : Dist R S} {E' : Dist R S'} {A : α → Prop} {B : β → Prop} {p : Prog Q S α} {k : α → Prog Q S β}
  {c d m : Nat} {x y : R}

theorem slip_eq (p : Prog Q S α) (c) : (p.stopAt c).mean f E (fun r => ind (r = none)) = slip f E (fun _ => True) p c := by
  fun_induction stopAt p c <;> simp only [mean, slip, *] <;> simp [ind]

theorem slip_le_one (p : Prog Q S α) (c) : slip f E A p c ≤ 1 := by
  fun_induction slip f E A p c with
  | case5 _ _ ih => exact le_trans (E.mean_le ih) (by rw [E.mean_const]; exact le_refl _)
  | _ => grind

theorem slip_antitone (p : Prog Q S α) (le : c ≤ d) : slip f E A p d ≤ slip f E A p c := by
  fun_induction slip f E A p c generalizing d with
  | case1 => simp only [slip]; exact le_refl _
  | case2 | case3 => exact slip_le_one ..
  | case4 _ _ _ ih => obtain _ | d := d; omega; simp only [slip]; exact ih (by omega)
  | case5 _ _ ih => obtain _ | d := d; omega; simp only [slip]; exact E.mean_le fun s => ih s (by omega)
  | case6 _ _ ih₁ ih₂ => have := ih₁ le; have := ih₂ le; simp only [slip]; clear ih₁ ih₂; grind

/-- Except with chance `x`, the program stays within `c` and its result has the property `A`. -/
def Within (f : Q → Bool) (E : Dist R S) (A : α → Prop) (p : Prog Q S α) (c : Nat) (x : R) : Prop := slip f E A p c ≤ x

theorem Within.le (h : Within f E A p c x) (hc : c ≤ d) (hx : x ≤ y) : Within f E A p d y :=
  le_trans (slip_antitone p hc) (le_trans h hx)

theorem within_pure {a : α} (h : A a) (x0 : 0 ≤ x) : Within f E A (pure a) c x := by
  show slip f E A (ret a) c ≤ x; rwa [slip, ind_neg (not_not_intro h)]

theorem Within.bind (h : Within f E A p c x) (y0 : 0 ≤ y) (hk : ∀ a, A a → Within f E B (k a) d y) :
    Within f E B (p >>= k) (c + d) (x + y) := by
  suffices slip f E B (p.andThen k) (c + d) ≤ slip f E A p c + y from le_trans this (by unfold Within at h; clear hk this; grind)
  have one (q : Prog Q S β) (c) : slip f E B q c ≤ 1 + y := le_trans (slip_le_one q c) (by clear hk; grind)
  clear h
  fun_induction slip f E A p c with
  | case1 a c =>
    by_cases ha : A a
    · rw [ind_neg (not_not_intro ha)]; exact (hk a ha).le (by omega) (by clear hk one; grind)
    · rw [ind_pos ha]; exact one ..
  | case2 | case3 => exact one ..
  | case4 _ _ _ ih => rw [Nat.succ_add]; simpa only [andThen, slip] using ih
  | case5 _ _ ih =>
    rw [Nat.succ_add]; simp only [andThen, slip]
    exact le_trans (E.mean_le ih) (by rw [E.mean_add, E.mean_const]; exact le_refl _)
  | case6 _ _ ih₁ ih₂ => simp only [andThen, slip]; clear hk one; grind

theorem slip_then (p : Proc Q α) : slip f E B (liftM p >>= k) (p.cost f + d) = slip f E B (k (p.run f)) d := by
  show slip f E B (p.toProg.andThen k) _ = _
  induction p with
  | ret a => simp only [Proc.toProg, andThen, Proc.cost, Proc.run, Nat.zero_add]
  | ask q next ih => rw [Proc.cost, Nat.add_right_comm]; simp only [Proc.toProg, andThen, slip, ih, Proc.run]

theorem within_then {p : Proc Q α} (cost : p.cost f ≤ c) (h : Within f E B (k (p.run f)) d x) : Within f E B (liftM p >>= k) (c + d) x :=
  Within.le (c := p.cost f + d) (Std.le_of_eq (slip_then p)) (by omega) h

theorem slip_draws (k : List S → Prog Q S β) (m) : ∀ sofar,
    slip f E B (draws sample m sofar >>= k) (c + m) = E.meanOf m fun l => slip f E B (k (sofar.reverse ++ l)) c := by
  induction m with
  | zero => intro sofar; simp only [Dist.meanOf, List.append_nil]; rfl
  | succ m ih =>
    intro sofar
    show slip f E B (draw fun s => draws sample m (s :: sofar) >>= k) (c + m + 1) = _
    simp only [slip, ih, Dist.meanOf, List.reverse_cons, List.append_assoc, List.singleton_append]

theorem within_draws {k : List S → Prog Q S β} (h : ∀ l, l.length = m → Within f E B (k l) c x) :
    Within f E B (draws sample m >>= k) (c + m) x := by
  rw [Within, slip_draws]; exact le_trans (E.meanOf_le_on h) (by rw [E.meanOf_const]; exact le_refl _)

theorem Always.within (all : p.Always f A c) (samples : p.SamplesAtMost f d) : Within f E A p (c + d) 0 := by
  induction p generalizing c d with
  | ret a => exact within_pure all (le_refl _)
  | ask q next ih =>
    obtain _ | c := c
    · exact absurd all.1 (by omega)
    rw [Nat.add_right_comm, Within, slip]; exact ih _ all.2 samples
  | draw next ih =>
    obtain _ | d := d
    · exact absurd samples.1 (by omega)
    rw [← Nat.add_assoc, Within, slip]
    exact le_trans (E.mean_le fun s => ih s (all s) (samples.2 s)) (by rw [E.mean_const]; exact le_refl _)
  | toss next ih =>
    have := ih true (all _) (samples _); have := ih false (all _) (samples _); simp only [Within, slip] at *; clear ih; grind

theorem Within.via {read : S' → S} {answer : Q → Proc Q Bool} (h : Within (fun q => (answer q).run f) E A p c x)
    (same : ∀ h : S → R, E'.mean (fun s => h (read s)) = E.mean h) (cost : ∀ q, (answer q).cost f ≤ m + 1) :
    Within f E' A (p.via answer read) ((m + 1) * c) x := by
  refine le_trans ?_ h
  clear h
  fun_induction slip (fun q => (answer q).run f) E A p c with
  | case1 => simp only [Prog.via, slip]; exact le_refl _
  | case2 | case3 => exact slip_le_one ..
  | case4 q next c ih => exact (within_then (k := fun b => (next b).via answer read) (cost q) ih).le (by rw [Nat.mul_succ]; omega) (le_refl _)
  | case5 next c ih =>
    refine le_trans (slip_antitone _ (c := (m + 1) * c + 1) (by rw [Nat.mul_succ]; omega)) ?_
    rw [Prog.via, slip, ← same]; exact E'.mean_le fun s => ih _
  | case6 _ _ ih₁ ih₂ => simp only [Prog.via, slip]; clear same cost; grind

theorem slip_record (p : Prog Q S α) (c) : ∀ sofar : List Q, sofar.length + c ≤ d →
    slip f E (·.2.length ≤ d) (p.record sofar) c ≤ slip f E A p c := by
  fun_induction slip f E A p c <;> intro sofar le
  case case1 => simp only [record, slip]; exact ind_le fun no => absurd (by rw [List.length_reverse]; omega) no
  case case2 | case3 => exact slip_le_one ..
  case case4 ih => simp only [record, slip]; exact ih _ (by rw [List.length_cons]; omega)
  case case5 ih => simp only [record, slip]; exact E.mean_le fun s => ih s _ (by omega)
  case case6 ih₁ ih₂ => have := ih₁ _ le; have := ih₂ _ le; simp only [record, slip]; clear ih₁ ih₂; grind

theorem Within.record (h : Within f E A p c x) : Within f E (·.2.length ≤ c) (p.record []) c x :=
  le_trans (slip_record p c [] (by simp)) h

end Prog
