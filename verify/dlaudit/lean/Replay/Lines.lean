/-! # Cases as lines of text, for the comparison of a model with the Python

A line is some lists of whole numbers, with `;` between the lists. So is the answer to it. -/

abbrev Line := List (List Nat)

def Line.parse (text : String) : Option Line :=
  (text.trimAscii.toString.splitOn ";").mapM fun part =>
    ((part.splitOn " ").filter (· ≠ "")).mapM String.toNat?

def Line.print (line : Line) : String :=
  ";".intercalate (line.map fun part => " ".intercalate (part.map toString))

/-- Answer each line of the standard input. -/
def answerLines (answer : Line → Option Line) : IO UInt32 := do
  let stdin ← IO.getStdin
  repeat
    let text ← stdin.getLine
    if text.isEmpty then break
    let some line := Line.parse text >>= answer
      | IO.eprintln s!"malformed case, or too few draws: {text}"; return 1
    IO.println line.print
  return 0
