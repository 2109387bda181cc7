import Proof.Order
import Spec.OrderLemmas

/-! # Lemmas 3.6 and 3.10 and Corollary 3.8 -/

variable {R V : Type} [OrderedField R]

/-- `a`, then `l`, then `t` is a walk in `G`. -/
def Leads (G : Edge V → Prop) (t : V) : V → List V → Prop
  | a, [] => G (a, t)
  | a, b :: l => G (a, b) ∧ Leads G t b l

def Reaches (G : Edge V → Prop) (a t : V) : Prop := ∃ l, (a :: l).Nodup ∧ Leads G t a l

section
variable {G : Edge V → Prop} {a t x : V} {l c : List V}

theorem Leads.edges (h : Leads G t a l) : ∀ e ∈ (a :: l).zip (l ++ [t]), G e := by
  induction l generalizing a with
  | nil => simpa [Leads] using h
  | cons b l ih => exact List.forall_mem_cons.2 ⟨h.1, ih h.2⟩

theorem Leads.from (h : Leads G t a l) (nodup : (a :: l).Nodup) (mem : x ∈ a :: l) : Reaches G x t := by
  induction l generalizing a with
  | nil => exact List.mem_singleton.1 mem ▸ ⟨[], nodup, h⟩
  | cons b l ih =>
    rcases List.mem_cons.1 mem with rfl | mem
    · exact ⟨_, nodup, h⟩
    · exact ih h.2 (List.nodup_cons.1 nodup).2 mem

theorem Reaches.cons (h : Reaches G a t) (edge : G (x, a)) : Reaches G x t := by
  obtain ⟨l, nodup, h⟩ := h
  by_cases mem : x ∈ a :: l
  · exact h.from nodup mem
  · exact ⟨a :: l, List.nodup_cons.2 ⟨mem, nodup⟩, edge, h⟩

theorem mem_turn : x ∈ c.tail ++ c.take 1 ↔ x ∈ c := by cases c <;> simp [or_comm]

theorem tail_mem : x ∈ c ↔ ∃ e ∈ cycleEdges c, e.1 = x := by
  rw [← List.mem_map, cycleEdges, List.map_fst_zip (by cases c <;> simp)]

theorem head_mem : x ∈ c ↔ ∃ e ∈ cycleEdges c, e.2 = x := by
  rw [← List.mem_map, cycleEdges, List.map_snd_zip (by cases c <;> simp), mem_turn]

/-- No number grows all the way round a cycle. -/
theorem not_growing (ne : c ≠ []) (key : V → Nat) : ¬∀ e ∈ cycleEdges c, key e.1 < key e.2 := fun h => by
  obtain ⟨a, mem, max⟩ := least (fun u v => key v < key u) (by simp) (by omega) c ne
  obtain ⟨e, he, rfl⟩ := tail_mem.1 mem
  exact max e.2 (head_mem.2 ⟨e, he, rfl⟩) (h e he)
end

theorem edgeMass_or (D : Dist R (Edge V)) (σ) (F F' : Edge V → Prop) :
    D.edgeMass σ (fun e => F e ∨ F' e) ≤ D.edgeMass σ F + D.edgeMass σ F' :=
  le_trans (D.mass_le (by grind)) (D.mass_or_le _ _)

theorem endMass_eq (D : Dist R (Edge V)) (C : V → Prop) : D.endMass C = D.ends.mass C :=
  (mean_ends D fun v => ind (C v)).symm

open Classical in
theorem feedback_heavy : Lemma_3_6 R := by
  intro n σ D ε tour far F breaks
  let G e := σ e ∧ ¬F e
  have acyclic v : ¬Reaches G v v := fun ⟨l, nodup, h⟩ => by
    have edges : ∀ e ∈ cycleEdges (v :: l), G e := by simpa only [cycleEdges, List.tail_cons, List.take_succ_cons, List.take_zero] using h.edges
    obtain ⟨e, mem, hit⟩ := breaks (v :: l) ⟨by simp, nodup, fun e he => (edges e he).1⟩ trivial
    exact (edges e mem).2 hit
  obtain ⟨τ, ord, up⟩ := order_of_key fun u => (List.finRange n).countP fun t => ¬Reaches G u t
  have keep u v (h : G (u, v)) : τ (u, v) := by
    have one : Reaches G u v := ⟨[], by simp, h⟩
    refine up u v (countP_lt (fun t => ?_) v (List.mem_finRange v) (by simp [one, acyclic]))
    simpa using fun no (r : Reaches G v t) => no (r.cons h)
  refine le_trans (far τ ord) (D.mass_le fun (u, v) => ?_)
  have := keep u v; have := keep v u; have := ord.flip u v; have := ord.irrefl u
  have := tour.flip u v; have := tour.irrefl u
  clear keep up acyclic breaks
  simp only [G, Prod.swap] at *
  cases a : σ (u, v) <;> cases b : τ (u, v) <;> grind

theorem heavy_kind : Corollary_3_8 R := by
  intro n σ D ε blk tour far
  refine Classical.or_iff_not_imp_left.2 fun no F' local' => Classical.byContradiction fun light => no fun F long => ?_
  have := feedback_heavy n σ D ε tour far (fun e => F e ∨ F' e) fun c cycle _ => by
    by_cases h : IsLong blk c
    · exact (long c cycle h).imp fun _ h => ⟨h.1, .inl h.2⟩
    · exact (local' c cycle h).imp fun _ h => ⟨h.1, .inr h.2⟩
  have := edgeMass_or D σ F F'
  clear long local' no; grind

open Classical in
/-- Both the edges out of `C₂` and those into it complete `C₁` to a feedback edge set. One is light. -/
theorem covers_heavy : Lemma_3_10 R := by
  intro n σ D ε blk C₁ C₂ ⟨irrefl, flip⟩ hard cover
  have hit c (cycle : IsCycle σ c) (short : ¬IsLong blk c) : (∃ e ∈ cycleEdges c, C₁ e) ∨ ∃ v ∈ c, C₂ v := by
    refine Classical.byContradiction fun no => not_growing cycle.1
      (fun u => (List.finRange n).countP fun w => blk w < blk u ∨ blk w = blk u ∧ ¬C₂ w ∧ σ (w, u)) ?_
    intro (u, v) mem
    have uv := cycle.2.2 _ mem
    have le : blk u ≤ blk v := Nat.le_of_not_lt fun h => short ⟨_, mem, h⟩
    have hu : ¬C₂ u := fun h => no (.inr ⟨u, tail_mem.2 ⟨_, mem, rfl⟩, h⟩)
    have he : ¬C₁ (u, v) := fun h => no (.inl ⟨_, mem, h⟩)
    clear no short cycle mem hard
    refine countP_lt (fun w => ?_) u (List.mem_finRange u) (by have := irrefl u; clear cover flip; grind)
    have := cover u v w; have := flip v w; have := flip u v; have := irrefl u
    clear cover flip irrefl; grind
  have out := hard (fun e => C₁ e ∨ C₂ e.1) fun c cycle short => by
    rcases hit c cycle short with ⟨e, mem, h⟩ | ⟨v, mem, h⟩
    · exact ⟨e, mem, .inl h⟩
    · obtain ⟨e, he, rfl⟩ := tail_mem.1 mem; exact ⟨e, he, .inr h⟩
  have into := hard (fun e => C₁ e ∨ C₂ e.2) fun c cycle short => by
    rcases hit c cycle short with ⟨e, mem, h⟩ | ⟨v, mem, h⟩
    · exact ⟨e, mem, .inl h⟩
    · obtain ⟨e, he, rfl⟩ := head_mem.1 mem; exact ⟨e, he, .inr h⟩
  clear hit hard cover
  have both : D.edgeMass σ (C₂ ·.1) + D.edgeMass σ (C₂ ·.2) ≤ 2 * D.endMass C₂ := by
    simp only [Dist.edgeMass, Dist.endMass, Dist.mass, ← Dist.mean_mul, ← Dist.mean_add]
    refine D.mean_le fun (u, v) => ?_
    have : ¬(σ (u, v) ∧ σ (v, u)) := by have := flip u v; have := irrefl u; clear flip out into; grind
    clear flip irrefl out into
    cases a : σ (u, v) <;> cases b : σ (v, u) <;> simp_all <;> grind
  clear flip irrefl
  grind [edgeMass_or D σ C₁ (C₂ ·.1), edgeMass_or D σ C₁ (C₂ ·.2)]
