import Spec.Monotone

/-! # Algorithms 18 to 21, as repaired

The names are those of `dltest.general`. -/

section
variable {Q S S' α : Type}

/-- `p`, with each query answered by the procedure `answer`. -/
def Proc.via (answer : Q → Proc Q Bool) : Proc Q α → Proc Q α
  | ret a => ret a
  | ask q next => (answer q).andThen fun b => (next b).via answer

/-- The same for a program, which sees `read s` when the sample is `s`. -/
def Prog.via (answer : Q → Proc Q Bool) (read : S' → S) : Prog Q S α → Prog Q S' α
  | ret a => ret a
  | ask q next => (answer q).toProg.andThen fun b => (next b).via answer read
  | draw next => draw fun s => (next (read s)).via answer read
  | toss next => toss fun b => (next b).via answer read

/-- `p`, which now also returns its queries, in order. -/
def Prog.record : Prog Q S α → (sofar : List Q) → Prog Q S (α × List Q)
  | ret a, sofar => ret (a, sofar.reverse)
  | ask q next, sofar => ask q fun b => (next b).record (q :: sofar)
  | draw next, sofar => draw fun s => (next s).record sofar
  | toss next, sofar => toss fun b => (next b).record sofar

end

namespace General
open Monotone (Bits Asks Draws Located Atlas Outcome zero unit has support union)

variable {n : Nat} {α : Type}

/-- A program whose every draw is a string from D and a uniform variable. It uses one of the two. -/
abbrev Runs (n : Nat) := Prog (Bits n) (Bits n × Fin n)

/-- A program that draws only strings. -/
def onStrings (p : Draws n α) : Runs n α := p.via query (·.1)

/-- `p`, run on the function `answer` and the distribution D ⊕ z. -/
def under (answer : Bits n → Asks n Bool) (z : Bits n) (p : Runs n α) : Runs n α :=
  p.via answer fun s => (s.1 ^^^ z, s.2)

/-- The function x ↦ f(x ⊕ z). -/
def shifted (z x : Bits n) : Asks n Bool := query (x ^^^ z)

/-- The sizes of MonotoneDL*: those of one run, the runs that must agree, and the largest screen. -/
structure StarSizes where
  (run : Monotone.Sizes) (majority screen : Nat)

/-- The sizes, as in `dltest.constants`. MonotoneDL* has `whole` at ε, and `half` at ε/2. -/
structure Sizes where
  (whole half : StarSizes) (rounds checks checksNeeded distanceDraws disagreements : Nat)

/-- The stage that gave the answer. -/
inductive Stage
  | monotone (stage : Monotone.Stage) | screen | distance
  | monotoneShift | lastString | nilSearch | flippedIndex | checkDL | allRounds

def Stage.accepts : Stage → Bool
  | monotone stage => stage.accepts
  | monotoneShift | lastString | nilSearch | flippedIndex => true
  | _ => false

/-! ## Algorithm 12, query for query

CheckDL uses the list of strings that MonotoneDL asked about. So this copy asks and draws just what
the Python does, in its order: a test stops once it knows its answer. -/

/-- The distinct MaxIndex variables of the samples whose block has the property `A`. -/
def members (P : List (Located n)) (A : Nat → Bool) : List (Fin n) := ((P.filter (A ·.block)).map (·.index)).eraseDups

def byBlock (P : List (Located n)) : List (Located n) := P.mergeSort (·.block ≤ ·.block)

def beats (u v : Fin n) : Asks n Bool := do return (← query (unit u ||| unit v)) == (← query (unit u))

def hasType3 (P Q : List (Located n)) : Asks n Bool :=
  P.anyM fun x =>
    ((support x.string).filter (· ∈ members Q (· + 1 = x.block) ++ members Q (· = x.block + 1))).anyM fun v => do
      return (← query (unit x.index ||| unit v)) != x.value

def hasType4 (P : List (Located n)) : Asks n Bool :=
  (byBlock P).anyM fun y => do
    if ← (members P (· = y.block + 1)).anyM (beats · y.index) then (members P (· + 1 = y.block)).anyM (beats y.index)
    else return false

def hasType5 (P : List (Located n)) : Asks n Bool :=
  ((byBlock P).map (·.block)).eraseDups.anyM fun block => do
    let rows := P.filter (·.block = block)
    let columns := P.filter (·.block + 1 = block)
    let duel ← Monotone.duels rows columns
    return decide (∃ x₁ ∈ rows, ∃ x₂ ∈ columns, duel x₁ x₂ = false ∧ ∃ x₃ ∈ rows, duel x₃ x₂ = true ∧
      ∃ x₄ ∈ columns, duel x₃ x₄ = false ∧ duel x₁ x₄ = true)

def violationIf (found : Asks n Bool) : Draws n Outcome := do return if ← found then .violation else .pass

/-- Draw `m` samples, locate them, and go on unless MaxIndex is nil on one. -/
def withLocated (locate : List (Bits n) → Asks n (Option (List (Located n)))) (m : Nat)
    (next : List (Located n) → Draws n Outcome) : Draws n Outcome := do
  let some P ← locate (← draws sample m) | return .nil
  next P

variable [NeZero n]

open Monotone in
def stages (z : Monotone.Sizes) (a : Atlas n) : Draws n Monotone.Stage :=
  firstRejection [
    (.nil, testNil z a),
    (.type1, withLocated (locateAll a) z.type1 fun P => withLocated (locateAll a) z.type1 fun Q => violationIf <|
      return decide (∃ x ∈ P, ∃ y ∈ Q, x.value ≠ y.value ∧ y.block + 2 ≤ x.block ∧ has x.string y.index)),
    (.type2, testType2 z a),
    (.type3, withLocated (locateClear a) z.type3 fun P => withLocated (locateClear a) z.type3 fun Q => violationIf (hasType3 P Q)),
    (.type4, withLocated (locateClear a) z.type4 fun P => violationIf (hasType4 P)),
    (.type5, withLocated (locateClear a) z.type5 fun P => violationIf (hasType5 P))]

def monotoneDL (z : Monotone.Sizes) : Runs n Stage := do
  match ← Monotone.sketchSamples (n := n) ((← draws sample z.sketch).map (·.1)) with
  | .error stage => return .monotone stage
  | .ok sketch =>
    let probes := (← draws sample z.probes).map (·.2)
    onStrings do return .monotone (← stages z ⟨sketch, ← Monotone.findBigBlocks z probes sketch, z.cap⟩)

/-! ## MonotoneDL* -/

/-- Run `trial` until it has accepted more than `a` times, or rejected more than `b` times. -/
def vote (trial : Runs n Stage) (a b : Nat) : Runs n Stage := do
  let stage ← trial
  if stage.accepts then (if a = 0 then return stage else vote trial (a - 1) b)
  else (if b = 0 then return stage else vote trial a (b - 1))
termination_by a + b

/-- A step that only the `practical` sizes use. Does a sample of this size refute monotonicity? -/
def failsScreen (count : Nat) : Runs n Bool := onStrings do
  let strings ← draws sample count
  match ← Monotone.sketchSamples strings with
  | .error stage => return !stage.accepts
  | .ok sketch => return !((← Monotone.findType1 ⟨sketch, List.range (sketch.length + 2), 0⟩ strings strings) matches .pass)

def monotoneDLStar (z : StarSizes) : Runs n Stage := do
  if ← (((List.range z.screen).map (8 * 3 ^ ·)).filter (· ≤ z.screen)).anyM failsScreen then return .screen
  vote (monotoneDL z.run) (z.majority - 1) (z.majority - 1)

/-! ## Algorithm 19 -/

/-- The function h, where b = f(r). -/
def truncated (b : Bool) (r z x : Bits n) : Asks n Bool := do
  if (← shifted z x) = b then return b else shifted z (x ||| (r ^^^ z))

/-- Algorithm 19. For x from D, the string x ⊕ z is a sample of D ⊕ z, and g has the value f(x) on it. -/
def testDL (sizes : Sizes) (r z : Bits n) : Runs n Stage := do
  let h := truncated (← query r) r z
  let differ (x : Bits n) : Asks n Bool := do return (← query x) != (← h (x ^^^ z))
  if ← onStrings (Monotone.atLeast differ sizes.disagreements sizes.distanceDraws) then return .distance
  under h z (monotoneDLStar sizes.half)

/-! ## Algorithm 20. Its queries go to g(x) = f(x ⊕ r), and b = f(r). -/

def flips (b : Bool) (T : List (Fin n)) : Asks n Bool := do return (← query (union (T.map unit))) != b

/-- The binary search. It also returns the halves that it did not follow. -/
def descend (b : Bool) (T : List (Fin n)) : Asks n (Option (Fin n) × List (List (Fin n))) :=
  if T.length ≤ 1 then return (T.head?, []) else do
    if ← flips b (T.take (T.length / 2)) then
      let rest ← descend b (T.take (T.length / 2))
      return (rest.1, T.drop (T.length / 2) :: rest.2)
    else if ← flips b (T.drop (T.length / 2)) then
      let rest ← descend b (T.drop (T.length / 2))
      return (rest.1, T.take (T.length / 2) :: rest.2)
    else return (none, [])
termination_by T.length
decreasing_by all_goals grind

/-- IndexSearch(f, r, x ⊕ r). `none` is nil. -/
def indexSearch (b : Bool) (x : Bits n) : Asks n (Option (Fin n)) := do
  let first ← descend b (support x)
  if first.1.isSome then return first.1
  let some T ← first.2.findM? (flips b) | return none
  return (← descend b T).1

/-! ## Algorithm 21 -/

/-- The loop of Algorithm 8, for `m` rounds. It lists each string with its value. -/
def sortStrings : (m : Nat) → (t0 t1 : List (Bits n)) → Asks n (List (Bits n × Bool))
  | 0, _, _ => return []
  | m + 1, t0, t1 => do
    if t0 = [] ∨ t1 = [] then return (t0.map (·, false) ++ t1.map (·, true)).reverse
    if ← query (union t0 ||| union t1) then
      let (x, t1) ← Monotone.takeRep id t1 (union t0)
      return (x, true) :: (← sortStrings m t0 t1)
    else
      let (x, t0) ← Monotone.takeRep id t0 (union t1)
      return (x, false) :: (← sortStrings m t0 t1)

/-- Line 3: the sequence X. -/
def sortQueries (S : List (Bits n)) : Asks n (List (Bits n × Bool)) := do
  let t := S.eraseDups.filter (· ≠ zero)
  let t0 ← t.filterM fun x => do return !(← query x)
  let t1 ← t.filterM query
  sortStrings (t0.length + t1.length) t0 t1

/-- The last interval of strings of the value `b`. -/
def lastInterval (X : List (Bits n × Bool)) (b : Bool) : List (Bits n) :=
  (((X.reverse.dropWhile (·.2 != b)).takeWhile (·.2 == b)).map (·.1)).reverse

/-- Lines 7 to 12, given the union of B, and A. It returns z ⊕ r, and whether line 10 chose it. -/
def secondShift (b : Bool) (inB : Bits n) : (A : List (Bits n)) → (shared : Option (Fin n)) → Asks n (Option (Bits n × Bool))
  | [], shared => return shared.map (unit ·, false)
  | x :: A, shared => do
    let some i ← indexSearch b x | return some (x, true)
    secondShift b inB A (shared.or ((some i).filter (has inB)))

/-- Algorithm 21 from line 2. -/
def tryShifts (sizes : Sizes) (r : Bits n) (S : List (Bits n)) : Runs n Stage := do
  let b ← query r
  let X ← (sortQueries S).via (shifted r)
  let some last := (lastInterval X (!b)).getLast? | return .checkDL
  if (← testDL sizes r (last ^^^ r)).accepts then return .lastString
  let some (x, isNil) ← (secondShift b (union (lastInterval X b)) (lastInterval X (!b)) none).via (shifted r) | return .checkDL
  if (← testDL sizes r (x ^^^ r)).accepts then return if isNil then .nilSearch else .flippedIndex
  return .checkDL

/-- Algorithm 21. -/
def checkDL (sizes : Sizes) (r : Bits n) : Runs n Stage := do
  let (stage, S) ← under (shifted r) r ((monotoneDLStar sizes.whole).record [])
  if stage.accepts then return .monotoneShift
  tryShifts sizes r S

/-! ## Algorithm 18 -/

def rounds (sizes : Sizes) : Nat → Runs n Stage
  | 0 => return .allRounds
  | m + 1 => do
    let stage ← vote (checkDL sizes (← sample).1) (sizes.checksNeeded - 1) (sizes.checks - sizes.checksNeeded)
    if stage.accepts then return stage else rounds sizes m

def decisionList (sizes : Sizes) : Runs n Stage := rounds sizes sizes.rounds

end General
