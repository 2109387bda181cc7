import Spec.Program

/-! # Algorithms 6 to 17, as repaired

The names are those of `dltest.monotone`. The paper's s^(j) is `sketch.getD (j - 1) zero`. -/

namespace Monotone

/-- A string of `n` bits. `x ||| y` is the paper's x ∨ y. -/
abbrev Bits (n : Nat) := BitVec n

/-- A procedure that queries a function on strings, and a program that also draws strings. -/
abbrev Asks (n : Nat) := Proc (Bits n)
abbrev Draws (n : Nat) := Prog (Bits n) (Bits n)

variable {n : Nat} {α : Type}

def zero : Bits n := 0
def unit (i : Fin n) : Bits n := BitVec.twoPow n i
def has (x : Bits n) (i : Fin n) : Bool := x.getLsbD i
def support (x : Bits n) : List (Fin n) := (List.finRange n).filter (has x)
def union (strings : List (Bits n)) : Bits n := strings.foldr (· ||| ·) zero

/-- The numbers of draws and the thresholds, as in `dltest.constants`. -/
structure Sizes where
  (sketch probes bigCount growthRounds neighbourDraws neighbourHits cap : Nat)
  (nil type1 type2P type2Q type2Hits type3 type4 type5 : Nat)

/-- The stage that gave the answer. -/
inductive Stage
  | oneValue | sketch | nil | type1 | type2 | type3 | type4 | type5 | allStages

def Stage.accepts : Stage → Bool
  | oneValue | allStages => true
  | _ => false

/-! ## Algorithms 7 and 8: the sketch -/

/-- The loop of Algorithm 7. It returns the position in `R` of the string that is left. -/
def halve (b : Bool) (rest : Bits n) (R : List (Bits n)) : Asks n Nat :=
  if R.length ≤ 1 then return 0 else do
    if (← query (union (R.take (R.length / 2)) ||| rest)) = b then halve b rest (R.take (R.length / 2))
    else return R.length / 2 + (← halve b rest (R.drop (R.length / 2)))
termination_by R.length
decreasing_by all_goals grind

/-- Algorithm 7, with the strings `pool.map bits` as X, and `rest` as the union of Y. It returns the
representative and the pool without it, in which the last member has moved into the gap. -/
def takeRep [Inhabited α] (bits : α → Bits n) (pool : List α) (rest : Bits n) : Asks n (α × List α) := do
  let b ← query (union (pool.map bits) ||| rest)
  let i ← halve b rest (pool.map bits)
  return (pool.getD i default, (pool.set i (pool.getLastD default)).dropLast)

/-- The loop of Algorithm 8, for `m` rounds. It lists each string with its value. -/
def sortStrings : (m : Nat) → (t0 t1 : List (Bits n)) → Asks n (List (Bits n × Bool))
  | 0, _, _ => return []
  | m + 1, t0, t1 => do
    if t0 = [] ∨ t1 = [] then return t0.map (·, false) ++ t1.map (·, true)
    if ← query (union t0 ||| union t1) then
      let (x, t1) ← takeRep id t1 (union t0)
      return (x, true) :: (← sortStrings m t0 t1)
    else
      let (x, t0) ← takeRep id t0 (union t1)
      return (x, false) :: (← sortStrings m t0 t1)

/-- The union of each interval of strings of one value. -/
def intervals : List (Bits n × Bool) → List (Bits n × Bool)
  | [] => []
  | (x, b) :: rest =>
    match intervals rest with
    | (s, c) :: more => if b = c then (x ||| s, c) :: more else (x, b) :: (s, c) :: more
    | [] => [(x, b)]

/-- Definition 4.2: each member differs in value from the next, and prevails over it. -/
def isConsistent : List (Bits n) → Asks n Bool
  | s :: t :: more => do
    let b ← query (s ||| t)
    if (← query s) ≠ b then return false
    if (← query t) = b then return false
    isConsistent (t :: more)
  | _ => return true

/-- Algorithm 8, given the strings of each value. `none` is nil. -/
def buildSketch (t0 t1 : List (Bits n)) : Asks n (Option (List (Bits n))) := do
  let sketch := (intervals (← sortStrings (t0.length + t1.length) t0 t1)).map (·.1)
  if sketch.length < 2 then return none
  return if ← isConsistent sketch then some sketch else none

/-! ## Algorithm 9: blocks -/

/-- Binary search for a position that fails `prevails` while the next one passes. -/
def bisect (prevails : Nat → Asks n Bool) (lost won : Nat) : Asks n Nat :=
  if won - lost > 1 then do
    let middle := (lost + won) / 2
    if ← prevails middle then bisect prevails lost middle else bisect prevails middle won
  else return lost
termination_by won - lost

/-- Algorithm 9. The members whose value is not that of `x` are s^(first + 2p), for p up to `last`. -/
def findBlock (sketch : List (Bits n)) (x : Bits n) : Asks n Nat := do
  let b ← query x
  let first := if (← query (sketch.getD 0 zero)) = b then 2 else 1
  let last := (sketch.length - first) / 2
  let prevails (p : Nat) : Asks n Bool := do
    return (← query (sketch.getD (first + 2 * p - 1) zero ||| x)) == b
  if ← prevails 0 then return first - 1
  if !(← prevails last) then return first + 2 * last + 1
  return first + 2 * (← bisect prevails 0 last) + 1

/-! ## Algorithms 10 and 6: preprocessing -/

/-- N(L), for a sketch of `k` members. -/
def neighbours (big : List Nat) (k : Nat) : List Nat :=
  (List.range (k + 2)).filter fun b => b ∉ big ∧ (b - 1 ∈ big ∨ b + 1 ∈ big)

/-- Do `count` of `trials` samples pass `event`? It draws no more once they have. -/
def atLeast (event : Bits n → Asks n Bool) : (count trials : Nat) → Draws n Bool
  | 0, _ => return true
  | _ + 1, 0 => return false
  | count + 1, trials + 1 => do
    if ← event (← sample) then atLeast event count trials else atLeast event (count + 1) trials

/-- The second loop of Algorithm 10. -/
def grow (z : Sizes) (sketch : List (Bits n)) : (rounds : Nat) → (big : List Nat) → Draws n (List Nat)
  | 0, big => return big
  | rounds + 1, big => do
    let beside := neighbours big sketch.length
    if beside = [] then return big
    let lands (x : Bits n) : Asks n Bool := do return decide ((← findBlock sketch x) ∈ beside)
    if ← atLeast lands z.neighbourHits z.neighbourDraws then grow z sketch rounds (big ++ beside)
    else return big

/-- Algorithm 10. `probes` are the variables that its first loop draws. -/
def findBigBlocks (z : Sizes) (probes : List (Fin n)) (sketch : List (Bits n)) : Draws n (List Nat) := do
  let blocks ← (probes.mapM fun i => findBlock sketch (unit i) : Asks n _)
  grow z sketch z.growthRounds (blocks.eraseDups.filter fun b => blocks.count b ≥ z.bigCount)

/-- Algorithm 6 before FindBigBlocks, given T*. It returns a sketch, or the stage that decided. -/
def sketchSamples (samples : List (Bits n)) : Asks n (Except Stage (List (Bits n))) := do
  let t := samples.eraseDups.filter (· ≠ zero)
  let t0 ← t.filterM fun x => do return !(← query x)
  let t1 ← t.filterM query
  if t0 = [] ∨ t1 = [] then return .error .oneValue
  let some sketch ← buildSketch t0 t1 | return .error .sketch
  return .ok sketch

/-- What Preprocess learns: the sketch and L. `cap` is the bound on |U| in Algorithm 11. -/
structure Atlas (n : Nat) where
  (sketch : List (Bits n)) (big : List Nat) (cap : Nat)

/-- Algorithm 6. -/
def preprocess (z : Sizes) (probes : List (Fin n)) : Draws n (Except Stage (Atlas n)) := do
  match ← sketchSamples (← draws sample z.sketch) with
  | .error stage => return .error stage
  | .ok sketch => return .ok ⟨sketch, ← findBigBlocks z probes sketch, z.cap⟩

/-! ## Algorithm 11: MaxIndex -/

variable [NeZero n]

/-- The loop of Algorithm 11, which also stops when E is empty. It returns U and what is left of E. -/
def collect (b : Bool) (below : Bits n) : (room : Nat) → (E : List (Fin n)) → Asks n (List (Fin n) × List (Fin n))
  | 0, E => return ([], E)
  | room + 1, E => do
    if E = [] then return ([], E)
    if (← query (union (E.map unit) ||| below)) ≠ b then return ([], E)
    let (i, E) ← takeRep unit E below
    let (U, E) ← collect b below room E
    return (i :: U, E)

/-- Algorithm 11. `none` is nil. -/
def maxIndex (a : Atlas n) (x : Bits n) : Asks n (Option (Fin n)) := do
  let b ← query x
  let block ← findBlock a.sketch x
  let below := a.sketch.getD block zero
  let agrees (i : Fin n) : Asks n Bool := do
    return (← findBlock a.sketch (unit i)) == block && (← query (unit i)) == b
  if block ∈ a.big then
    let (i, _) ← takeRep unit (support x) below
    return if ← agrees i then some i else none
  let (U, E) ← collect b below a.cap (support x)
  U.findM? fun i => do
    if ← agrees i then return (← query (unit i ||| union (E.map unit))) == b else return false

/-- A nonzero string with its value, its FindBlock and its MaxIndex. -/
structure Located (n : Nat) where
  (string : Bits n) (value : Bool) (block : Nat) (index : Fin n)

/-- Locate the nonzero samples. The result is `none` if MaxIndex is nil on one of them. -/
def locateAll (a : Atlas n) : List (Bits n) → Asks n (Option (List (Located n)))
  | [] => return some []
  | x :: xs => do
    if x = zero then locateAll a xs else
    let some i ← maxIndex a x | return none
    let here : Located n := ⟨x, ← query x, ← findBlock a.sketch x, i⟩
    return (← locateAll a xs).map (here :: ·)

/-! ## Algorithms 13 to 17. Each draws its samples, and gives them to a `find` procedure. -/

/-- How a test ends. `nil`, from MaxIndex on a sample, is a reason to reject in every test. -/
inductive Outcome | pass | violation | nil

def rejectIf (condition : Prop) [Decidable condition] : Asks n Outcome :=
  return if condition then .violation else .pass

/-- The block is outside L and N(L). -/
def Atlas.isClear (a : Atlas n) (block : Nat) : Bool := block ∉ a.big ∧ block - 1 ∉ a.big ∧ block + 1 ∉ a.big

def adjacent (x y : Located n) : Bool := x.block = y.block + 1 ∨ y.block = x.block + 1

/-- The table of f(e_u ∨ e_v), for u the MaxIndex of a member of `P` and v that of a member of `Q`
in an adjacent block. A member of `P` meets each v once. -/
def duels (P Q : List (Located n)) : Asks n (Located n → Located n → Bool) := do
  let pairs := P.flatMap fun x => ((Q.filter (adjacent x)).map (·.index)).eraseDups.map (x.index, ·)
  let ones ← pairs.filterM fun pair => query (unit pair.1 ||| unit pair.2)
  return fun x y => (x.index, y.index) ∈ ones

/-- Line 8 of Algorithm 12. -/
def findNil (a : Atlas n) (ps : List (Bits n)) : Asks n Outcome := do
  let some _ ← locateAll a ps | return .nil
  return .pass

/-- Algorithm 13. -/
def findType1 (a : Atlas n) (ps qs : List (Bits n)) : Asks n Outcome := do
  let some P ← locateAll a ps | return .nil
  let some Q ← locateAll a qs | return .nil
  rejectIf (∃ x ∈ P, ∃ y ∈ Q, x.value ≠ y.value ∧ y.block + 2 ≤ x.block ∧ has x.string y.index)

/-- The samples whose block is one of `blocks`. -/
def inBlocks (a : Atlas n) (blocks : List Nat) (samples : List (Bits n)) : Asks n (List (Bits n)) :=
  samples.filterM fun x => do return decide ((← findBlock a.sketch x) ∈ blocks)

/-- The big blocks that stand just above a big block with a member of `ps`. -/
def blocksAbove (a : Atlas n) (ps : List (Bits n)) : Asks n (List Nat) := do
  let blocks ← ps.mapM (findBlock a.sketch)
  return a.big.filter fun b => b + 1 ∈ a.big ∧ b + 1 ∈ blocks

/-- Algorithm 14. It rejects once `needed` members of P meet the condition. The paper needs one. -/
def findType2 (a : Atlas n) (above : List Nat) (needed : Nat) (ps qs : List (Bits n)) : Asks n Outcome := do
  let some P ← locateAll a (← inBlocks a a.big ps) | return .nil
  let some Q ← locateAll a (← inBlocks a above qs) | return .nil
  rejectIf (needed ≤ P.countP fun x => ∃ y ∈ Q, x.block = y.block + 1 ∧ has x.string y.index)

/-- Locate the samples, and keep those in clear blocks. -/
def locateClear (a : Atlas n) (samples : List (Bits n)) : Asks n (Option (List (Located n))) := do
  return (← locateAll a samples).map (·.filter (a.isClear ·.block))

/-- Algorithm 15. -/
def findType3 (a : Atlas n) (ps qs : List (Bits n)) : Asks n Outcome := do
  let some P ← locateClear a ps | return .nil
  let some Q ← locateClear a qs | return .nil
  let duel ← duels P Q
  rejectIf (∃ x ∈ P, ∃ y ∈ Q, adjacent x y ∧ has x.string y.index ∧ duel x y ≠ x.value)

/-- Algorithm 16. -/
def findType4 (a : Atlas n) (ps : List (Bits n)) : Asks n Outcome := do
  let some P ← locateClear a ps | return .nil
  let duel ← duels P P
  rejectIf (∃ x ∈ P, ∃ y ∈ P, x.block = y.block + 1 ∧ duel x y = x.value ∧
    ∃ z ∈ P, y.block = z.block + 1 ∧ duel y z = y.value)

/-- Algorithm 17. -/
def findType5 (a : Atlas n) (ps : List (Bits n)) : Asks n Outcome := do
  let some P ← locateClear a ps | return .nil
  let duel ← duels P P
  rejectIf (∃ x₁ ∈ P, ∃ x₂ ∈ P, (x₁.block = x₂.block + 1 ∧ duel x₁ x₂ = false) ∧
    ∃ x₃ ∈ P, (x₃.block = x₁.block ∧ duel x₂ x₃ = true) ∧
    ∃ x₄ ∈ P, x₄.block = x₂.block ∧ duel x₃ x₄ = false ∧ duel x₄ x₁ = true)

def testNil (z : Sizes) (a : Atlas n) : Draws n Outcome := do findNil a (← draws sample z.nil)

def testType1 (z : Sizes) (a : Atlas n) : Draws n Outcome := do
  findType1 a (← draws sample z.type1) (← draws sample z.type1)

/-- Q is drawn only if one of its members could matter. -/
def testType2 (z : Sizes) (a : Atlas n) : Draws n Outcome := do
  let ps ← draws sample z.type2P
  let above ← blocksAbove a ps
  if above = [] then return .pass
  findType2 a above z.type2Hits ps (← draws sample z.type2Q)

def testType3 (z : Sizes) (a : Atlas n) : Draws n Outcome := do
  findType3 a (← draws sample z.type3) (← draws sample z.type3)

def testType4 (z : Sizes) (a : Atlas n) : Draws n Outcome := do findType4 a (← draws sample z.type4)

def testType5 (z : Sizes) (a : Atlas n) : Draws n Outcome := do findType5 a (← draws sample z.type5)

/-! ## Algorithm 12 -/

/-- Run the tests in turn, until one rejects. -/
def firstRejection : List (Stage × Draws n Outcome) → Draws n Stage
  | [] => return .allStages
  | (stage, test) :: later => do
    match ← test with
    | .pass => firstRejection later
    | .violation => return stage
    | .nil => return .nil

def runStages (z : Sizes) (a : Atlas n) : Draws n Stage :=
  firstRejection [(.nil, testNil z a), (.type1, testType1 z a), (.type2, testType2 z a),
    (.type3, testType3 z a), (.type4, testType4 z a), (.type5, testType5 z a)]

/-- Algorithm 12. `probes` are the random variables of Algorithm 10, which depend on nothing else. -/
def monotoneDL (z : Sizes) (probes : List (Fin n)) : Draws n Stage := do
  match ← preprocess z probes with
  | .error stage => return stage
  | .ok atlas => runStages z atlas

end Monotone
