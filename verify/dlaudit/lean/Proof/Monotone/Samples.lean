import Proof.Program
import Spec.MonotoneStatements

/-! # The samples of every run -/

namespace Monotone
open Prog
variable {Q S α β : Type} {n c d : Nat}

theorem samples_cutoff {f : Q → Bool} {p : Prog Q S α} (h : p.SamplesAtMost f c) : (p.cutoff d).SamplesAtMost f c := by
  fun_induction cutoff p d generalizing c with
  | case1 | case2 => trivial
  | case3 _ _ _ ih => exact ih _ h
  | case4 _ _ ih => exact ⟨h.1, fun x => ih x (h.2 x)⟩
  | case5 _ _ ih => exact fun b => ih b (h b)

theorem samples_then {f : Q → Bool} {p : Proc Q α} {k : α → Prog Q S β} (h : ∀ a, (k a).SamplesAtMost f c) :
    (liftM p >>= k).SamplesAtMost f c := (samples_bind (samples_proc p) h).mono (by omega)

theorem samples_after {f : Q → Bool} {m} {k : List S → Prog Q S β} (h : ∀ l, (k l).SamplesAtMost f c) :
    (draws sample m >>= k).SamplesAtMost f (m + c) := samples_bind (samples_draws (p := sample) ⟨Nat.one_pos, fun _ => trivial⟩ m) h

variable (f : Bits n → Bool) (z : Sizes)

theorem samples_atLeast (event : Bits n → Asks n Bool) (j m) : (atLeast event j m).SamplesAtMost f m := by
  fun_induction atLeast event j m with
  | case1 | case2 => trivial
  | case3 j m ih₁ ih₂ => exact ⟨Nat.succ_pos _, fun x => samples_then fun b => by split <;> assumption⟩

theorem samples_grow (sk : List (Bits n)) (rounds big) : (grow z sk rounds big).SamplesAtMost f (rounds * z.neighbourDraws) := by
  induction rounds generalizing big with
  | zero => trivial
  | succ rounds ih =>
    rw [grow, Nat.succ_mul, Nat.add_comm (rounds * _)]; dsimp only
    split
    · trivial
    exact samples_bind (samples_atLeast ..) fun b => by split; exact ih _; trivial

theorem samples_preprocess (probes : List (Fin n)) :
    (preprocess z probes).SamplesAtMost f (z.sketch + z.growthRounds * z.neighbourDraws) :=
  samples_after fun _ => samples_then fun result => by
    cases result
    · trivial
    · exact samples_bind (d := 0) (samples_then fun _ => samples_grow ..) fun _ => trivial

theorem samples_monotoneDL [NeZero n] (probes : List (Fin n)) (depth : Nat) : (monotoneDL z probes).SamplesAtMost f (z.budget depth) := by
  have next {s test later c d} (h : Prog.SamplesAtMost f test c) (h' : (firstRejection later).SamplesAtMost f d) :
      (firstRejection (n := n) ((s, test) :: later)).SamplesAtMost f (c + d) :=
    samples_bind h fun o => by cases o; exact h'; trivial; trivial
  have type2 a : (testType2 z a).SamplesAtMost f (z.type2P + (z.type2Q + 0)) :=
    samples_after fun _ => samples_then fun _ => by split; trivial; exact samples_after fun _ => samples_proc _
  have stages (a : Atlas n) : (runStages z a).SamplesAtMost f
      (z.nil + (z.type1 + z.type1 + (z.type2P + z.type2Q + (z.type3 + z.type3 + (z.type4 + (z.type5 + 0)))))) :=
    next (samples_after (c := 0) fun _ => samples_proc _) <| next (samples_after fun _ => samples_after (c := 0) fun _ => samples_proc _) <|
    next (type2 a) <| next (samples_after fun _ => samples_after (c := 0) fun _ => samples_proc _) <|
    next (samples_after (c := 0) fun _ => samples_proc _) <| next (samples_after (c := 0) fun _ => samples_proc _) trivial
  refine (samples_bind (samples_preprocess f z probes) (d := z.nil + (z.type1 + z.type1 + (z.type2P + z.type2Q + (z.type3 + z.type3 + (z.type4 + (z.type5 + 0))))))
    fun result => by cases result; trivial; exact stages _).mono ?_
  have := Nat.le_mul_of_pos_right (z.nil + 2 * z.type1 + 2 * z.type3 + z.type4 + z.type5) (show 0 < 3 * z.cap + 4 by omega)
  exact Nat.le_trans (by omega) (Nat.le_mul_of_pos_right _ (by omega))

end Monotone
