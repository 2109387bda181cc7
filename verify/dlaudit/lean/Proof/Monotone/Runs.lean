import Proof.Monotone.Chance

/-! # Rules for what every run of a program does, and for stopping it at a budget -/

variable {R Q S α β : Type} [OrderedField R] {f : Q → Bool} {c d : Nat}

namespace Proc

@[simp] theorem run_filterM (g : α → Proc Q Bool) (l : List α) :
    run f (l.filterM g) = l.filter fun a => run f (g a) := by
  have all : ∀ acc, run f (List.filterAuxM g l acc) = (l.filter fun a => run f (g a)).reverse ++ acc := by
    induction l with
    | nil => simp [List.filterAuxM]
    | cons a l ih => cases h : run f (g a) <;> simp [List.filterAuxM, h, ih]
  simp [List.filterM, all]

theorem cost_filterM {g : α → Proc Q Bool} (l : List α) (h : ∀ a, cost f (g a) ≤ c) :
    cost f (l.filterM g) ≤ l.length * c := by
  suffices ∀ acc, cost f (List.filterAuxM g l acc) ≤ l.length * c by simpa [List.filterM] using this []
  induction l with
  | nil => simp [List.filterAuxM]
  | cons a l ih =>
    intro acc
    rw [List.filterAuxM, cost_bind, List.length_cons, Nat.succ_mul, Nat.add_comm]
    exact Nat.add_le_add (ih _) (h a)

@[simp] theorem run_findM (g : α → Proc Q Bool) (l : List α) :
    run f (l.findM? g) = l.find? fun a => run f (g a) := by
  induction l with
  | nil => rfl
  | cons a l ih => cases h : run f (g a) <;> simp [List.findM?, h, ih]

theorem cost_findM {g : α → Proc Q Bool} (l : List α) (h : ∀ a, cost f (g a) ≤ c) :
    cost f (l.findM? g) ≤ l.length * c := by
  induction l with
  | nil => simp [List.findM?]
  | cons a l ih => have := h a; cases h : run f (g a) <;> simp [List.findM?, h, Nat.succ_mul] <;> omega

end Proc

namespace Prog

/-- Every run makes at most `c` queries, and its result has the property `A`. -/
def Always (f : Q → Bool) (A : α → Prop) : Prog Q S α → (c : Nat) → Prop
  | ret a, _ => A a
  | ask q next, c => 0 < c ∧ (next (f q)).Always f A (c - 1)
  | draw next, c => ∀ x, (next x).Always f A c
  | toss next, c => ∀ b, (next b).Always f A c

variable {A A' : α → Prop} {B : β → Prop} {p : Prog Q S α} {k : α → Prog Q S β}

theorem Always.mono (h : p.Always f A c) (le : c ≤ d) (imp : ∀ a, A a → A' a) : p.Always f A' d := by
  induction p generalizing c d with
  | ret a => exact imp a h
  | ask q next ih => exact ⟨by have := h.1; omega, ih _ h.2 (by omega)⟩
  | draw next ih | toss next ih => exact fun x => ih x (h x) le

theorem Always.le (h : p.Always f A c) (le : c ≤ d) : p.Always f A d := h.mono le fun _ => id

theorem Always.queries (h : p.Always f A c) : p.QueriesAtMost f c := by
  induction p generalizing c with
  | ret => trivial
  | ask q next ih => exact ⟨h.1, ih _ h.2⟩
  | draw next ih | toss next ih => exact fun x => ih x (h x)

theorem Always.bind (h : p.Always f A c) (hk : ∀ a, A a → (k a).Always f B d) : (p >>= k).Always f B (c + d) := by
  show (p.andThen k).Always f B _
  induction p generalizing c with
  | ret a => exact (hk a h).le (by omega)
  | ask q next ih => have := h.1; exact ⟨by omega, (ih _ h.2).le (by omega)⟩
  | draw next ih | toss next ih => exact fun x => ih x (h x)

theorem always_lift {p : Proc Q α} (cost : p.cost f ≤ c) (h : A (p.run f)) : (liftM p : Prog Q S α).Always f A c := by
  show p.toProg.Always f A c
  induction p generalizing c with
  | ret a => exact h
  | ask q next ih => simp only [Proc.cost] at cost; exact ⟨by omega, ih _ (by omega) h⟩

theorem always_then {p : Proc Q α} (cost : p.cost f ≤ c) (h : (k (p.run f)).Always f B d) :
    (liftM p >>= k).Always f B (c + d) :=
  (always_lift (A := (· = p.run f)) cost rfl).bind fun _ e => e ▸ h

theorem always_draws {m : Nat} {k : List S → Prog Q S β} (h : ∀ l, l.length = m → (k l).Always f B c) :
    (draws sample m >>= k).Always f B c := by
  have all (m) : ∀ sofar, (draws (sample : Prog Q S S) m sofar).Always f (·.length = m + sofar.length) 0 := by
    induction m with
    | zero => intro sofar; show sofar.reverse.length = _; simp
    | succ m ih => exact fun sofar x => (ih (x :: sofar)).mono (Nat.le_refl _) (by grind)
  exact ((all m []).bind h).le (by omega)

variable (D : Dist R S) {g h : α → R}

theorem Always.mean_le (all : p.Always f A c) (le : ∀ a, A a → g a ≤ h a) : p.mean f D g ≤ p.mean f D h := by
  induction p generalizing c with
  | ret a => exact le a all
  | ask q next ih => exact ih _ all.2
  | draw next ih => exact D.mean_le fun x => ih x (all x)
  | toss next ih => have := ih true (all _); have := ih false (all _); simp only [mean]; grind

theorem mean_mono (p : Prog Q S α) (le : ∀ a, g a ≤ h a) : p.mean f D g ≤ p.mean f D h := by
  induction p with
  | ret a => exact le a
  | ask q next ih => exact ih _
  | draw next ih => exact D.mean_le ih
  | toss next ih => have := ih true; have := ih false; simp only [mean]; grind

@[simp] theorem mean_constant (p : Prog Q S α) (x : R) : p.mean f D (fun _ => x) = x := by
  induction p <;> simp only [mean, Dist.mean_const, *]; grind

theorem mean_plus (p : Prog Q S α) (g h : α → R) : p.mean f D (fun a => g a + h a) = p.mean f D g + p.mean f D h := by
  induction p <;> simp only [mean, Dist.mean_add, *]; grind

theorem mean_at_most (p : Prog Q S α) {x : R} (le : ∀ a, g a ≤ x) : p.mean f D g ≤ x := by
  simpa using mean_mono (f := f) D p le

theorem chance_le_one (p : Prog Q S α) (A : α → Prop) : p.mean f D (fun a => ind (A a)) ≤ 1 :=
  mean_at_most D p (by grind)

theorem chance_nonneg (p : Prog Q S α) (A : α → Prop) : 0 ≤ p.mean f D (fun a => ind (A a)) := by
  simpa using mean_mono (f := f) D p (g := fun _ => 0) (h := fun a => ind (A a)) (by grind)

@[simp] theorem mean_samples (m : Nat) (g : List S → R) : mean f D g (draws (sample : Prog Q S S) m) = D.meanOf m g :=
  mean_draws f D D (fun _ => rfl) m g

/-! ## The cutoff -/

theorem queries_cutoff (p : Prog Q S α) (c : Nat) : (p.cutoff c).QueriesAtMost f c := by
  fun_induction cutoff p c <;> simp [QueriesAtMost, *]

/-- The chance that `p` goes past `c` queries. -/
noncomputable def over (f : Q → Bool) (p : Prog Q S α) (c : Nat) : R := (p.cutoff c).mean f D fun r => ind (r = none)

theorem over_antitone (p : Prog Q S α) (le : c ≤ d) : over D f p d ≤ over D f p c := by
  induction p generalizing c d with
  | ret a => exact le_refl _
  | ask q next ih =>
    match c, d, le with
    | 0, _, _ => exact le_trans (chance_le_one ..) (by simp [over, cutoff, mean, ind])
    | c + 1, d + 1, le => exact ih _ (by omega)
  | draw next ih => exact D.mean_le fun x => ih x le
  | toss next ih => have := ih true le; have := ih false le; simp only [over, cutoff, mean] at *; grind

theorem Always.over_bind (all : p.Always f A c) : over D f (p >>= k) (c + d) ≤ p.mean f D fun a => over D f (k a) d := by
  show over D f (p.andThen k) _ ≤ _
  induction p generalizing c with
  | ret a => exact over_antitone D _ (by omega)
  | ask q next ih =>
    obtain _ | c := c
    · exact absurd all.1 (by omega)
    rw [Nat.add_right_comm]; exact ih _ all.2
  | draw next ih => exact D.mean_le fun x => ih x (all x)
  | toss next ih =>
    have := ih true (all _); have := ih false (all _); simp only [over, andThen, cutoff, mean] at *; grind

theorem Always.over_eq (all : p.Always f A c) : over D f p c = 0 := by
  induction p generalizing c with
  | ret a => simp [over, cutoff, mean, ind]
  | ask q next ih =>
    obtain _ | c := c
    · exact absurd all.1 (by omega)
    exact ih _ all.2
  | draw next ih => exact (D.mean_congr fun x => ih x (all x)).trans (D.mean_const 0)
  | toss next ih => have := ih true (all _); have := ih false (all _); simp only [over, cutoff, mean] at *; grind

/-- The stopped program errs only if the whole one errs or goes past the budget. -/
theorem error_cutoff (p : Prog Q S α) (c : Nat) (W : Option α → Prop) (le : ∀ a, W (some a) → A a) :
    (p.cutoff c).mean f D (fun r => ind (W r)) ≤ p.mean f D (fun a => ind (A a)) + over D f p c := by
  induction p generalizing c with
  | ret a => have := le a; simp only [over, cutoff, mean]; grind
  | ask q next ih =>
    obtain _ | c := c
    · have := chance_nonneg (f := f) D (next (f q)) A; simp only [over, cutoff, mean]; grind
    exact ih _ c
  | draw next ih => exact le_trans (D.mean_le fun x => ih x c) (by rw [D.mean_add]; exact le_refl _)
  | toss next ih => have := ih true c; have := ih false c; simp only [over, cutoff, mean] at *; grind

end Prog
