import Proof.Monotone.Stages

/-! # The tests pass a monotone list, if its sketch is scattered and no block outside L is large -/

namespace Monotone
open Proc Prog Classical
variable {R : Type} [OrderedField R] {n : Nat} {f : Bits n → Bool} (D : Dist R (Bits n)) {r : Bits n → Nat}

/-! ## Lemma 4.8 -/

/-- The strings of value `v` whose first rule to fire is in the interval from `lo` to `hi`. -/
def Span (f : Bits n → Bool) (r : Bits n → Nat) (v : Bool) (lo hi : Nat) (x : Bits n) : Prop := f x = v ∧ lo ≤ r x ∧ r x < hi

/-- The samples miss such a set of mass `θ` or more. -/
def Gap (f : Bits n → Bool) (r : Bits n → Nat) (θ : R) (T : List (Bits n)) : Prop :=
  ∃ v ∈ [false, true], ∃ lo ∈ List.range (n + 1), ∃ hi ∈ List.range (n + 1),
    θ ≤ D.mass (Span f r v lo hi) ∧ ∀ x ∈ T, ¬Span f r v lo hi x

theorem union_draws {ι : Type} {m} (l : List ι) (B : ι → List (Bits n) → Prop) {c : R}
    (h : ∀ i, D.meanOf m (fun s => ind (B i s)) ≤ c) : D.meanOf m (fun s => ind (∃ i ∈ l, B i s)) ≤ l.length * c := by
  refine le_trans (D.meanOf_le fun s => ind_exists l _) ?_
  rw [D.meanOf_sum]; exact sumOver_bound fun i _ => h i

theorem gap_bound {θ : R} {m k : Nat} (many : k ≤ m * θ) :
    2 ^ k * D.meanOf m (fun T => ind (Gap D f r θ T)) ≤ 2 * ((n : R) + 1) ^ 2 := by
  have pos := pow_pos (x := (2 : R)) (by grind) k
  obtain ⟨q, q0, hq⟩ := exists_quotient (x := (1 : R)) (by grind) pos
  have each v lo hi : D.meanOf m (fun T => ind (θ ≤ D.mass (Span f r v lo hi) ∧ ∀ x ∈ T, ¬Span f r v lo hi x)) ≤ q := by
    by_cases heavy : θ ≤ D.mass (Span f r v lo hi)
    case neg => exact D.meanOf_bound fun s => by rwa [ind_neg fun c => heavy c.1]
    refine le_trans (D.meanOf_le fun s => ind_le (·.2)) (unscale pos ?_)
    rw [hq, Lean.Grind.CommSemiring.mul_comm]
    exact D.miss_decay _ _ (le_trans many (scale heavy (cast_nonneg m)))
  refine le_trans (scale (union_draws D _ _ fun v => union_draws D _ _ fun lo => union_draws D _ _ (each v lo)) (Std.le_of_lt pos))
    (Std.le_of_eq ?_)
  simp only [List.length_range, List.length_cons, List.length_nil]
  generalize (2 : R) ^ k = t at hq ⊢
  clear each pos many; grind

theorem gap_rare {θ : R} {m lg : Nat} (hn : n ≤ 2 ^ lg) (hθ : m * θ = (2 * lg + 10 : Nat)) :
    D.meanOf m (fun T => ind (Gap D f r θ T)) ≤ 1 / 128 := by
  refine unscale (pow_pos (x := (2 : R)) (by grind) _) (le_trans (gap_bound D (Std.le_of_eq hθ.symm)) ?_)
  have count : 256 * ((n + 1) * (n + 1)) ≤ 2 ^ (2 * lg + 10) := by
    have le : n + 1 ≤ 2 ^ (lg + 1) := by have := Nat.two_pow_pos lg; omega
    rw [show 2 * lg + 10 = 8 + ((lg + 1) + (lg + 1)) by omega, Nat.pow_add 2 8, Nat.pow_add 2 (lg + 1)]
    exact Nat.mul_le_mul_left _ (Nat.mul_le_mul le le)
  have := cast_le (R := R) count
  rw [cast_two_pow] at this
  generalize (2 : R) ^ (2 * lg + 10) = t at this ⊢
  clear hθ count hn; grind

/-- `x` is in block `b`, and outranks the member of the sketch that the block is named for. -/
def Early (f : Bits n → Bool) (r : Bits n → Nat) (sk : List (Bits n)) (b : Nat) (x : Bits n) : Prop :=
  block f sk x = b ∧ 1 ≤ b ∧ r x < r (nth sk (b - 1))

variable (h : Ranks f r)
include h

theorem scattered {sk T : List (Bits n)} {θ : R} (rising : Rising f r sk) (two : 2 ≤ sk.length) (θ0 : 0 ≤ θ)
    (parts : ∀ w ∈ T, w ≠ zero → ∃ j, PartOf f r sk w j) (none : ¬Gap D f r θ T) (b : Nat) : D.mass (Early f r sk b) ≤ θ := by
  by_cases some : ∃ x, Early f r sk b x
  case neg => rwa [D.mass_empty (not_exists.1 some)]
  obtain ⟨x, rfl, one, early⟩ := some
  obtain ⟨lo, hlo⟩ : ∃ lo, block f sk x = 1 ∧ lo = 0 ∨ 2 ≤ block f sk x ∧ lo = r (nth sk (block f sk x - 2)) + 1 :=
    if c : 2 ≤ block f sk x then ⟨_, .inr ⟨c, rfl⟩⟩ else ⟨0, .inl ⟨by omega, rfl⟩⟩
  have sub y (e : Early f r sk (block f sk x) y) : Span f r (f x) lo (r (nth sk (block f sk x - 1))) y := by
    have := prev_lt_rank (x := y) h two
    rw [e.1] at this
    exact ⟨(block_parity f sk y x).2 (by rw [e.1]), by omega, e.2.2⟩
  have top := h.le (nth sk (block f sk x - 1))
  refine le_trans (D.mass_le sub) ((Std.le_total (a := θ)).elim (fun heavy => absurd ?_ none) id)
  have := (sub x ⟨rfl, one, early⟩).2.1
  refine ⟨f x, by simp, lo, List.mem_range.2 (by omega), _, List.mem_range.2 (by omega), heavy, fun w hw ⟨val, ge, lt⟩ => ?_⟩
  obtain ⟨j, inside, same, above, below⟩ := parts w hw (by rintro rfl; have := h.last; omega)
  have := rising.mono (i := block f sk x - 1) (j := j)
  have := rising.mono (i := j + 1) (j := block f sk x - 2)
  exact (rising.rival inside x).2 (by omega) (val.symm.trans same)

/-! ## Lemmas 4.17 to 4.21 on lists -/

omit h in
theorem sure_miss1 {m hit} (never : ∀ ps, ¬hit ps) : miss1 D m hit = 1 := by
  simp only [miss1, ind_pos (never _), Dist.meanOf_const]

omit h in
theorem sure_miss2 [NeZero n] {a p q c} (never : ∀ v x, ¬Clash f a c v x) : miss2 f D a p q c = 1 := by
  have no ps qs : ¬Hit f a c ps qs := fun ⟨x, _, v, _, clash⟩ => never v x clash
  simp only [miss2, ind_pos (no _ _), Dist.meanOf_const]

variable [NeZero n] {a : Atlas n}

omit [NeZero n] in
theorem wins_rank {u v} (win : (view f a).Wins u v) : r (unit u) < r (unit v) :=
  (h.wins (x := unit u) (y := unit v) fun e => by
    have := View.flips win.1.1; simp [view, e] at this).1 win.2

omit [NeZero n] in
theorem no_type5 {t u v w} : ¬(view f a).Type5 t u v w := by
  rintro ⟨⟨b₁, b₂, b₃⟩, -, d₁, d₂, d₃, d₄⟩
  have f₁ := View.flips (w := view f a) (u := t) (v := u) (by omega)
  have f₂ := View.flips (w := view f a) (u := u) (v := v) (by omega)
  have f₃ := View.flips (w := view f a) (u := v) (v := w) (by omega)
  clear b₁ b₂ b₃
  simp only [view] at *
  have := h.duel (unit t) (unit u); have := h.duel (unit u) (unit v)
  have := h.duel (unit v) (unit w); have := h.duel (unit w) (unit t)
  have := h.value (unit t) (unit u)
  cases e : f (unit t) <;> grind

variable (rising : Rising f r a.sketch) (two : 2 ≤ a.sketch.length)
include rising two

theorem no_type1 {v x} : ¬Clash f a (view f a).Type1 v x := fun ⟨u, tx, holds, _, far⟩ => by
  have := rank_lt (x := x) (y := unit v) h rising two unit_ne ((top_sound tx).2.1 ▸ far)
  have := h.le_unit holds; omega

omit [NeZero n] in
theorem no_type4 {u v w} : ¬(view f a).Type4 u v w := fun ⟨b₁, b₂, uv, vw⟩ => by
  have := rank_lt (x := unit u) (y := unit w) h rising two unit_ne (by simp only [view] at b₁ b₂; omega)
  have := wins_rank h uv; have := wins_rank h vw; omega

variable (roomy : Roomy f a)
include roomy

theorem no_nil (x : Bits n) : ¬IsNil f a x := fun ⟨nz, nil⟩ => by
  obtain ⟨i, found, -⟩ := maxIndex_complete h rising two nz roomy
  simp [top, nz, found] at nil

theorem no_type3 {v x} : ¬Clash f a (view f a).Type3 v x := fun ⟨u, tx, holds, _, beside, lost⟩ => by
  have nz : x ≠ zero := by rintro rfl; simp at holds
  obtain ⟨i, found, wins⟩ := maxIndex_complete h rising two nz roomy
  obtain rfl : i = u := by simpa [top, nz, found] using tx
  exact lost (wins ((top_sound tx).2.1 ▸ beside.2.1.1) v holds)

theorem passes_type1 (z : Sizes) : 1 ≤ passes f D (testType1 z a) :=
  le_trans (Std.le_of_eq (sure_miss2 D fun _ _ => no_type1 h rising two).symm) ((measures_type1 f D z a).2 (no_nil h rising two roomy))

theorem passes_type3 (z : Sizes) : 1 ≤ passes f D (testType3 z a) :=
  le_trans (Std.le_of_eq (sure_miss2 D fun _ _ => no_type3 h rising two roomy).symm) ((measures_type3 f D z a).2 (no_nil h rising two roomy))

theorem passes_type4 (z : Sizes) : 1 ≤ passes f D (testType4 z a) :=
  le_trans (Std.le_of_eq (sure_miss1 D (hit := Hit4 f a) fun _ ⟨_, _, _, _, _, _, c⟩ => no_type4 h rising two c).symm)
    ((measures_type4 f D z a).2 (no_nil h rising two roomy))

theorem passes_type5 (z : Sizes) : 1 ≤ passes f D (testType5 z a) :=
  le_trans (Std.le_of_eq (sure_miss1 D (hit := Hit5 f a) fun _ ⟨_, _, _, _, _, _, _, _, c⟩ => no_type5 h c).symm)
    ((measures_type5 f D z a).2 (no_nil h rising two roomy))

/-- TestType-2 needs a member of P in a big block, with a variable from the block before. -/
theorem passes_type2 (z : Sizes) {θ : R} (one : z.type2Hits = 1)
    (rare : ∀ b, D.mass (fun x => block f a.sketch x = b ∧ ∃ v, has x v ∧ b = block f a.sketch (unit v) + 1) ≤ θ) :
    1 - passes f D (testType2 z a) ≤ z.type2P * (a.big.length * θ) := by
  have pass := (measures_type2 f D z a one).2 (no_nil h rising two roomy)
  let Bad x := ∃ b ∈ a.big, block f a.sketch x = b ∧ ∃ v, has x v ∧ b = block f a.sketch (unit v) + 1
  have mass : D.mass Bad ≤ a.big.length * θ := le_trans (D.union_bound _ _) (sumOver_bound fun b _ => rare b)
  have seldom := le_trans (D.hit (m := z.type2P) Bad) (scale mass (cast_nonneg _))
  have often : D.meanOf z.type2P (fun ps => ind (¬∃ x ∈ ps, Bad x)) ≤ miss2 f D a z.type2P z.type2Q (view f a).Type2 :=
    D.meanOf_le fun ps => le_trans (by rw [D.meanOf_const]; exact le_refl _) (D.meanOf_le (F := fun _ => ind (¬∃ x ∈ ps, Bad x))
      fun qs => ind_le (mt fun ⟨x, hx, v, _, u, tx, holds, _, next, big, _⟩ => ⟨x, hx, _, big, (top_sound tx).2.1.symm, v, holds, next⟩))
  rw [D.meanOf_compl fun _ => ind_not _] at often
  generalize D.meanOf z.type2P _ = p at seldom often
  clear mass rare; grind

/-- Only TestType-2 can reject. -/
theorem stages_complete {z : Sizes} {θ : R} (one : z.type2Hits = 1) (rare : ∀ b, D.mass (Early f r a.sketch b) ≤ θ) :
    (runStages z a).mean f D (fun s => ind (s.accepts = false)) ≤ z.type2P * (a.big.length * θ) := by
  have p₀ := (measures_nil f D z a).2 (no_nil h rising two roomy)
  rw [sure_miss1 D fun _ ⟨x, _, c⟩ => no_nil h rising two roomy x c] at p₀
  have p₁ := passes_type1 D h rising two roomy z
  have p₂ := passes_type2 D h rising two roomy z one fun b => le_trans (D.mass_le fun x ⟨e, v, holds, next⟩ =>
    ⟨e, by omega, by rw [next]; exact Nat.lt_of_le_of_lt (h.le_unit holds) (rank_lt_next h rising unit_ne)⟩) (rare b)
  have p₃ := passes_type3 D h rising two roomy z
  have p₄ := passes_type4 D h rising two roomy z
  have p₅ := passes_type5 D h rising two roomy z
  refine le_trans (rejects_le f D _) ?_
  simp only [sumOver_cons, sumOver_nil]
  clear rare; grind

end Monotone
