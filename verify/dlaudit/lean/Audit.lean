import Lean.Replay

/-! # Does a proof prove a statement, and from which axioms?

    lake env lean --run Audit.lean SPEC_MODULE PROOF_MODULE STATEMENT PROOF [STATEMENT PROOF]...

It prints a line for each statement: its name, and then the axioms that its proof rests on.

This program reads compiled modules as data, so no notation, instance or option of a proof's file
has any say here. It starts from the module of statements alone, has the kernel check again all that
a proof adds to it, and then has the kernel accept the proof for the statement. -/

open Lean

/-- A statement for all values of its parameters, such as every ordered field. -/
def forAll (statement : Expr) : (type : Expr) → Expr
  | .forallE x domain rest info => .forallE x domain (forAll (.app (statement.liftLooseBVars 0 1) (.bvar 0)) rest) info
  | _ => statement

/-- Add `name`, and all that it rests on, to `found`. -/
partial def support (find : Name → Option ConstantInfo) (found : Std.HashMap Name ConstantInfo)
    (name : Name) : IO (Std.HashMap Name ConstantInfo) := do
  if found.contains name then return found
  let some info := find name | throw (.userError s!"nothing is named {name}")
  info.getUsedConstantsAsSet.foldlM (support find) (found.insert name info)

def pairs : List String → List (Name × Name)
  | a :: b :: rest => (a.toName, b.toName) :: pairs rest
  | _ => []

def main (arguments : List String) : IO Unit := do
  let specModule :: proofModule :: names := arguments | throw (.userError "too few arguments")
  initSearchPath (← findSysroot)
  let spec ← importModules #[{ module := specModule.toName }] {}
  for module in spec.allImportedModuleNames do
    unless [`Spec, `Init, `Std].contains module.getRoot do
      throw (.userError s!"the statements import {module}, which is outside Spec")
  let proofs ← importModules #[{ module := proofModule.toName }] {}
  -- A name means what the statements mean by it, whatever the proofs have declared.
  let find name := spec.find? name <|> proofs.find? name
  let mut added : Std.HashMap Name ConstantInfo := {}
  let mut goals : Array (Name × ConstantInfo) := #[]
  let mut lines := #[]
  for (statement, proof) in pairs names do
    let some (.defnInfo stated) := spec.find? statement
      | throw (.userError s!"{specModule} does not state {statement}")
    let used ← support find (← support find {} statement) proof
    let name := `audited ++ statement
    let type := forAll (.const statement []) stated.type
    added := added.insertMany (used.filter fun name _ => !spec.contains name)
    goals := goals.push (name, .thmInfo { name, type, levelParams := [], value := .const proof [] })
    let axioms := used.values.filter (· matches .axiomInfo _) |>.map (toString ·.name)
    lines := lines.push (" ".intercalate (toString statement :: axioms))
  discard (spec.replay (added.insertMany goals))
  lines.forM IO.println
