import Proof.Lists

/-! # The five types of violation, and the order of the variables when there is none

This does the work of Lemmas 4.15 and 4.22. -/

namespace Monotone

/-- What the tests see of the variables: `out u` is f(e_u), `both u v` is f(e_u ∨ e_v), `blk u` is
the block of e_u, and `big` is L. -/
structure View (n : Nat) where
  out : Fin n → Bool
  both : Fin n → Fin n → Bool
  blk : Fin n → Nat
  big : List Nat
  symm : ∀ u v, both u v = both v u
  parity : ∀ u v, out u = out v ↔ blk u % 2 = blk v % 2

namespace View
variable {n : Nat} (w : View n) (u v : Fin n)

def Border : Prop := w.blk u ∉ w.big ∧ (w.blk u - 1 ∈ w.big ∨ w.blk u + 1 ∈ w.big)
abbrev Clear : Prop := w.blk u ∉ w.big ∧ w.blk u - 1 ∉ w.big ∧ w.blk u + 1 ∉ w.big
def Beside : Prop := (w.blk u = w.blk v + 1 ∨ w.blk v = w.blk u + 1) ∧ w.Clear u ∧ w.Clear v
def Wins : Prop := w.Beside u v ∧ w.both u v = w.out u

def Type1 : Prop := w.blk v + 2 ≤ w.blk u
def Type2 : Prop := w.blk u = w.blk v + 1 ∧ w.blk u ∈ w.big ∧ w.blk v ∈ w.big
def Type3 : Prop := w.Beside u v ∧ w.both u v ≠ w.out u
def Type4 (a b c : Fin n) : Prop := w.blk a = w.blk b + 1 ∧ w.blk b = w.blk c + 1 ∧ w.Wins a b ∧ w.Wins b c
def Type5 (a b c d : Fin n) : Prop :=
  (w.blk a = w.blk b + 1 ∧ w.blk c = w.blk a ∧ w.blk d = w.blk b) ∧ (w.Clear a ∧ w.Clear b ∧ w.Clear c ∧ w.Clear d) ∧
  w.both a b = false ∧ w.both b c = true ∧ w.both c d = false ∧ w.both d a = true

variable {w u v}

theorem flips (h : w.blk u = w.blk v + 1 ∨ w.blk v = w.blk u + 1) : w.out v = !w.out u := by
  have := w.parity u v
  revert this; cases w.out u <;> cases w.out v <;> simp <;> omega

theorem Wins.asymm (h : w.Wins u v) : ¬w.Wins v u := fun h' => by
  have := h'.2; rw [w.symm, h.2, flips h.1.1] at this; simp at this

/-- Four wins in a ring between two adjacent blocks are a violation of type 5. -/
theorem ring {a b c d} (ab : w.Wins a b) (bc : w.Wins b c) (cd : w.Wins c d) (da : w.Wins d a)
    (shape : w.blk a = w.blk b + 1 ∧ w.blk c = w.blk a ∧ w.blk d = w.blk b) : w.Type5 a b c d ∨ w.Type5 a d c b := by
  have f1 := ab.2; have f2 := bc.2; have f3 := cd.2; have f4 := da.2
  rw [flips cd.1.1] at f4; rw [flips bc.1.1] at f3 f4; rw [flips ab.1.1] at f2 f3 f4
  cases e : w.out a <;> simp only [e, Bool.not_true, Bool.not_false] at f1 f2 f3 f4
  · exact .inl ⟨shape, ⟨ab.1.2.1, bc.1.2.1, cd.1.2.1, da.1.2.1⟩, f1, f2, f3, f4⟩
  · rw [w.symm] at f1 f2 f3 f4
    exact .inr ⟨by omega, ⟨ab.1.2.1, da.1.2.1, cd.1.2.1, bc.1.2.1⟩, f4, f3, f2, f1⟩

/-- With no violation of type 5, three wins in a row between two blocks have a shortcut. -/
theorem shortcut {K : Fin n → Prop} (no5 : ∀ a b c d, K a → K b → K c → K d → ¬w.Type5 a b c d) {a b c d}
    (Ka : K a) (Kb : K b) (Kc : K c) (Kd : K d) (ab : w.Wins a b) (bc : w.Wins b c) (cd : w.Wins c d)
    (shape : w.blk c = w.blk a ∧ w.blk d = w.blk b) : w.Wins a d := by
  have adj : w.blk a = w.blk d + 1 ∨ w.blk d = w.blk a + 1 := shape.2 ▸ ab.1.1
  refine ⟨⟨adj, ab.1.2.1, cd.1.2.2⟩, Classical.byContradiction fun lost => ?_⟩
  have da : w.Wins d a := ⟨⟨adj.symm, cd.1.2.2, ab.1.2.1⟩, by rw [w.symm, flips adj]; exact Bool.eq_not.2 lost⟩
  rcases adj with up | up
  · exact (ring ab bc cd da (by omega)).elim (no5 _ _ _ _ Ka Kb Kc Kd) (no5 _ _ _ _ Ka Kd Kc Kb)
  · exact (ring bc cd da ab (by omega)).elim (no5 _ _ _ _ Kb Kc Kd Ka) (no5 _ _ _ _ Kb Ka Kd Kc)

open Classical in
/-- With no violation among the kept variables `K`, one key orders every edge of H between them. -/
theorem ranking (K : Fin n → Prop) (no0 : ∀ u, K u → ¬w.Border u)
    (no4 : ∀ a b c, K a → K b → K c → ¬w.Type4 a b c) (no5 : ∀ a b c d, K a → K b → K c → K d → ¬w.Type5 a b c d) :
    ∃ key : Fin n → Nat, (∀ u, key u ≤ n) ∧ ∀ u v, K u → K v → w.out u ≠ w.out v →
      ¬w.Type1 u v → ¬w.Type2 u v → ¬w.Type3 u v → key u < key v := by
  let Down u := ∃ v, K v ∧ w.Wins u v ∧ w.blk u = w.blk v + 1
  obtain ⟨h, height⟩ : ∃ h : Fin n → Nat, ∀ u, Down u ∧ h u = w.blk u ∨ ¬Down u ∧ h u = w.blk u + 1 :=
    ⟨fun u => if Down u then w.blk u else w.blk u + 1, fun u => by by_cases c : Down u <;> simp [c]⟩
  have near u : h u = w.blk u ∨ h u = w.blk u + 1 := (height u).imp (·.2) (·.2)
  let Tie u v := K u ∧ K v ∧ w.Wins u v ∧ h u = h v
  have square {a b c d} : Tie a b → Tie b c → Tie c d → Tie a d := by
    rintro ⟨Ka, Kb, ab, e1⟩ ⟨-, Kc, bc, e2⟩ ⟨-, Kd, cd, e3⟩
    have shape : (w.blk a = w.blk b + 1 ∨ w.blk b = w.blk a + 1) ∧ w.blk c = w.blk a ∧ w.blk d = w.blk b := by
      have := near a; have := near b; have := near c; have := near d
      have := ab.1.1; have := bc.1.1; have := cd.1.1
      omega
    exact ⟨Ka, Kd, shortcut no5 Ka Kb Kc Kd ab bc cd shape.2, by omega⟩
  let Before x u := h x < h u ∨ Tie x u ∨ ∃ y, Tie x y ∧ Tie y u
  refine ⟨fun u => (List.finRange n).countP (Before · u), fun u => Nat.le_trans List.countP_le_length (by simp), ?_⟩
  intro u v Ku Kv ne t1 t2 t3
  have step : h u < h v ∨ Tie u v := by
    have := near u; have := near v; have := mt (w.parity u v).2 ne
    unfold Type1 at t1
    by_cases adj : w.blk u = w.blk v + 1 ∨ w.blk v = w.blk u + 1
    case neg => exact .inl (by omega)
    have bu := no0 u Ku; have bv := no0 v Kv
    have same : w.blk u ∈ w.big ↔ w.blk v ∈ w.big := by
      unfold Border at bu bv
      rcases adj with e | e <;> simp only [e, Nat.add_sub_cancel] at bu bv ⊢ <;>
        exact ⟨fun c => byContradiction fun d => bv ⟨d, by simp [c]⟩, fun c => byContradiction fun d => bu ⟨d, by simp [c]⟩⟩
    by_cases big : w.blk v ∈ w.big
    · have := ((height v).resolve_left fun ⟨⟨_, _, win, _⟩, _⟩ => win.1.2.1.1 big).2
      have : w.blk u ≠ w.blk v + 1 := fun e => t2 ⟨e, same.2 big, big⟩
      exact .inl (by omega)
    have clear x (b : ¬w.Border x) (s : w.blk x ∉ w.big) : w.Clear x := ⟨s, fun c => b ⟨s, .inl c⟩, fun c => b ⟨s, .inr c⟩⟩
    have beside : w.Beside u v := ⟨adj, clear u bu (mt same.1 big), clear v bv big⟩
    have uv : w.Wins u v := ⟨beside, byContradiction fun c => t3 ⟨beside, c⟩⟩
    have le : h u ≤ h v := by
      rcases adj with e | e
      · have := ((height u).resolve_right fun c => c.1 ⟨v, Kv, uv, e⟩).2
        have := ((height v).resolve_left fun ⟨⟨x, Kx, vx, e'⟩, _⟩ => no4 u v x Ku Kv Kx ⟨e, e', uv, vx⟩).2
        omega
      · omega
    exact (Nat.lt_or_eq_of_le le).imp_right fun e => ⟨Ku, Kv, uv, e⟩
  have level {x y} (b : Before x y) : h x ≤ h y := by
    rcases b with lt | t | ⟨_, s, t⟩
    · omega
    · exact Nat.le_of_eq t.2.2.2
    · exact Nat.le_of_eq (s.2.2.2.trans t.2.2.2)
  refine countP_lt (fun x b => decide_eq_true ?_) u (List.mem_finRange u) ⟨decide_eq_true (step.imp_right .inl), ?_⟩
  · have b : Before x u := of_decide_eq_true b
    rcases step with lt | uv
    · exact .inl (Nat.lt_of_le_of_lt (level b) lt)
    rcases b with lt | xu | ⟨y, xy, yu⟩
    · exact .inl (uv.2.2.2 ▸ lt)
    · exact .inr (.inr ⟨u, xu, uv⟩)
    · exact .inr (.inl (square xy yu uv))
  · rw [Bool.not_eq_true', decide_eq_false_iff_not]
    rintro (lt | t | ⟨_, s, t⟩)
    · omega
    · exact t.2.2.1.asymm t.2.2.1
    · exact s.2.2.1.asymm t.2.2.1

end View
end Monotone
