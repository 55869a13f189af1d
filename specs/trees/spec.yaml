# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 25
seed: 2013
partial: 0.9
slip: 0.75
more: 10
follow_calls: true
given: [treedomains, treeforms, treefront, treegates, treelists, treesolve]
imports: [pysat.solvers]
limits: {seconds: 1}

tasks:
  constructorCodes:
    marks: 2
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          2 -> ["0", "1"]
          3 -> ["00", "01", "1"]
      small: {label: Up to 12 constructors, weight: 3, public: true, every: count_range, with: {low: 2, high: 12}}
      powers: {label: "Powers of two, from 1", weight: 2, every: counts, with: {values: [1, 2, 4, 8, 16, 64]}}
      many: {label: Up to 70 constructors, weight: 3, every: count_range, with: {low: 13, high: 70}}
      thousands: {label: Thousands of constructors, weight: 1, every: counts, with: {values: [2047, 4097]}, more: {values: [4095]}, large: true}

  constructorIndex:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          ["00", "01", "1"], "10" -> 2
          ["00", "01", "1"], "0" -> 0
          ["00", "1"], "01" -> None
      exact: {label: Bits that are a code, weight: 3, public: true, every: exact_bits}
      long: {label: Bits to spare, weight: 2, every: bit_strings, with: {kind: long, cases: 60}}
      short: {label: Too few bits, weight: 2, every: bit_strings, with: {kind: short, cases: 60}}
      gaps: {label: Codes with gaps, weight: 2, every: bit_strings, with: {kind: gaps, cases: 60}}

  encode:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          {"N": 4}, "N", 6 -> Node((-1, 1, 1))
          {"Nat": [Constructor("Z", "0"), Constructor("S", "1", ("Nat",))]}, "Nat", ("S", ("Z",)) -> Node((1,), (Node((-1,)),))
      small: {label: "Bools, Peano numbers and lists", weight: 2, public: true, every: values, with: {kind: small}}
      naturals: {label: Naturals, weight: 2, every: values, with: {kind: naturals}}
      data: {label: Any types and codes, weight: 4, every: values, with: {kind: data, cases: 60}}
      mixed: {label: Naturals inside data, weight: 1, every: values, with: {kind: mixed, cases: 40}}

  decode:
    marks: 2
    uses: [constructorIndex]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          {"N": 4}, "N", Node((2, -3, 1)), [1, 2] -> 7
          {"Nat": [Constructor("Z", "0"), Constructor("S", "1", ("Nat",))]}, "Nat", Node((2,), (Node((3,)),)), [1, 2] -> ("S", ("Z",))
          {"Nat": [Constructor("Z", "0"), Constructor("S", "1", ("Nat",))]}, "Nat", Node((2,), (Node((3,)),)), [1, 2, 3] -> None
      small: {label: "Known bools, Peano numbers and lists", weight: 3, public: true, every: nodes, with: {kind: small, change: none}}
      naturals: {label: Naturals, weight: 3, every: nodes, with: {kind: naturals, change: literals}}
      data: {label: "Any types, codes and models", weight: 4, every: nodes, with: {kind: data, change: literals, cases: 50}}
      mixed: {label: Naturals inside data, weight: 2, every: nodes, with: {kind: mixed, change: literals, cases: 50}}
      spare: {label: Spare and missing flags, weight: 3, every: nodes, with: {kind: mixed, change: spare, cases: 60}}
      broken: {label: Nodes that may be no value, weight: 3, every: nodes, with: {kind: data, change: broken, cases: 80}}

  allocate:
    marks: 4
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          {"N": 2}, "N", 0, 2 -> Result(Node((2, 3)), 1), [(2, "free", ()), (3, "free", ())]
          {"Nat": [Constructor("Z", "0"), Constructor("S", "1", ("Nat",))]}, "Nat", 1, 2 -> Result(Node((2,), (Node((-1,)),)), 1), [(2, "free", ())]
      flat: {label: Types without fields, weight: 2, public: true, every: flat_types}
      recursive: {label: "Peano numbers, lists and trees", weight: 4, public: true, every: recursive_types}
      shared: {label: Constructors that share positions, weight: 4, every: random_types, with: {kind: shared, cases: 40}}
      naturals: {label: Naturals that share positions, weight: 3, every: random_types, with: {kind: naturals, cases: 60}}
      gaps: {label: "Codes with gaps, and types with no value", weight: 3, every: random_types, with: {kind: gaps, cases: 40}}
      deep: {label: Deep unknowns, weight: 2, every: deep_types, more: {less: 1}, large: true, partial: 0}

  merge:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [2], [("0", Result(Node((3,)))), ("1", Result(Node((4,))))], 5 -> Result(Node((5,)), 1), [(5, "ite", (2, 4, 3))]
          [2], [("1", Result(Node((3,))))], 4 -> Result(Node((3,)), 2), []
      flags: {label: Two branches of one flag, weight: 2, public: true, every: two_flags}
      trees: {label: Branches of one shape, weight: 3, every: merges, with: {kind: trees, cases: 30}}
      shapes: {label: Branches of different shapes, weight: 3, every: merges, with: {kind: shapes, cases: 40}}
      undefined: {label: Branches that may be undefined, weight: 4, every: merges, with: {kind: undefined, cases: 40}}
      gaps: {label: Selectors that may match no branch, weight: 2, every: merges, with: {kind: gaps, cases: 30}}
      selectors: {label: "Short, long and partly known selectors", weight: 2, every: merges, with: {kind: selectors, cases: 40}}
      known: {label: Known selectors, weight: 2, every: merges, with: {kind: known, cases: 30}}

  add:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [2], [1], 3 -> [-2, 2], []
          [1, 1], [1], 2 -> [-1, -1, 1], []
      small: &small {label: Up to 3 bits each, weight: 3, public: true, every: widths, with: {pairs: [[1, 1], [2, 2], [3, 3]]}}
      uneven: &uneven
        label: Different widths, and no bits at all
        weight: 3
        every: widths
        with: {pairs: [[0, 0], [0, 1], [1, 0], [0, 3], [2, 0], [1, 2], [2, 1], [1, 4], [4, 1], [2, 4], [5, 2], [3, 9], [9, 4]]}
      mixed: &mixed {label: Constant and repeated bits, weight: 2, every: mixed_bits, with: {cases: 50}}
      wide: &wide {label: Wide naturals, weight: 1, every: widths, with: {pairs: [[33, 33], [70, 70]]}, more: {pairs: [[68, 68]]}, large: true}

  multiply:
    marks: 1
    uses: [add]
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [2], [3], 4 -> [4], [(4, "and", (2, 3))]
          [1, 1], [-1, 1], 2 -> [-1, 1, 1], []
      small: *small
      uneven: *uneven
      mixed: *mixed
      wide: {label: Wide naturals, weight: 1, every: widths, with: {pairs: [[12, 12], [20, 20]]}, more: {pairs: [[19, 19]]}, large: true}

  equal:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [2], [3], 4 -> -4, [(4, "xor", (2, 3))]
          [1], [1, 2], 3 -> -2, []
      small: *small
      uneven: *uneven
      mixed: *mixed
      wide: *wide

  less:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [2], [1], 3 -> -2, []
          [1], [-1, 2], 3 -> 2, []
      small: *small
      uneven: *uneven
      mixed: *mixed
      wide: *wide

  compileProgram:
    marks: 5
    uses: [merge, add, multiply, equal, less]
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          {"pred": (("n",), ("case", ("var", "n"), (("S", "1", ("m",), ("var", "m")),)))}, "pred", [Node((2,), (Node((3,)),))], 4 -> Result(Node((3,)), 2), []
          {"big": (("n",), ("less", ("nat", 1), ("var", "n")))}, "big", [Node((2, 3))], 4 -> Result(Node((3,)), 1), []
      tiny: {label: Tiny programs, weight: 2, public: true, every: tiny_programs, with: {partial: false}}
      failing: {label: Tiny programs that may be undefined, weight: 2, public: true, every: tiny_programs, with: {partial: true}}
      flags: {label: Subjects that are partly known, weight: 1, every: partly_known}
      alike: {label: Calls that are nearly alike, weight: 1, every: alike_calls}
      scope: {label: Names that hide others, weight: 1, every: reused_names}
      arity: {label: Constructors with different numbers of fields, weight: 1, every: arities}
      matches: {label: Nested matches, weight: 1, every: python_programs, with: {features: [], needs: case, cases: 25}}
      recursion: {label: Recursion, weight: 2, every: python_programs, with: {features: [recursion], needs: f0, cases: 25}}
      numbers: {label: Naturals, weight: 1, every: python_programs, with: {features: [numbers], needs: nat, cases: 40}}
      higher: {label: Lambdas and higher-order functions, weight: 1, every: python_programs, with: {features: [higher], needs: lambda, cases: 15}}
      undefined: {label: Programs that may be undefined, weight: 2, every: python_programs, with: {features: [partial, recursion], needs: case, cases: 25}}
      everything:
        label: Programs with everything
        weight: 1
        every: python_programs
        with: {features: [partial, numbers, higher, statements], needs: let, cases: 25}
      known: {label: Recursion that only what is known ends, weight: 1, every: known_recursion}
      repeats: {label: Calls that repeat, weight: 4, every: repeated_calls, large: true, partial: 0, time_factor: 15}

  findLoop:
    marks: 3
    uses: [constructorCodes, constructorIndex, encode, decode, allocate, merge, add, multiply, equal, less, compileProgram]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [("ab", "bbaa")], 7, 2 -> ["aab", "abbaa", "bbaabaa"]
          [("ab", "ba")], 4, 3 -> None
      small: {label: One rule, weight: 3, public: true, every: one_rule, with: {left: ab}}
      growing: {label: Loops that grow in several steps, weight: 3, every: rule_systems, with: {kind: growing, cases: 8}}
      tight: {label: "Loops that just fit, or just do not", weight: 3, every: rule_systems, with: {kind: tight, cases: 8}}
      letters: {label: Three letters, weight: 3, every: rule_systems, with: {kind: letters, cases: 6}}
      odd: {label: Rules that share a side or bring a new letter, weight: 2, every: odd_systems}
      empty: {label: Rules with an empty side, weight: 2, every: rule_systems, with: {kind: empty, cases: 6}}
      wide: {label: Too many words to try, weight: 2, every: wide_systems, more: {other: true}, large: true, partial: 0}

audit:
  accepted:
    - function: allocate
      change: "position({field for field in column if field is not None}, depth - 1)"
      reason: The order of the types at a position changes only the order of the gates.
    - function: allocate
      change: "flags = [flag(set(column), widths) for column in zip_longest(*spellings)]"
      reason: A flag that could be constant is free. The bound allows that, and `defined` still restricts it.
    - function: allocate
      change: 'without: if wanted == {"0"}:'
      reason: A flag that could be FALSE is free. The bound allows that, and `defined` still restricts it.
    - function: allocate
      change: "return circuit.free()"
      reason: A flag that could be TRUE is free. The bound allows that, and `defined` still restricts it.
    - function: choose
      change: "without: if flag in (TRUE, FALSE):"
      reason: The circuit folds a constant condition, so this only saves the work on the other half.
    - function: choose
      change: "without: if FALSE in (one.defined, zero.defined):  # An undefined branch's node does not matter."
      reason: Merging an undefined branch's node costs gates, but changes nothing where the result is defined.
    - function: overlay
      change: "without: if one is zero:"
      reason: Merging a node with itself gives an equal node, only more slowly.
    - function: add
      change: "return ([*total, carry]), circuit.gates"
      reason: A high bit that is FALSE does not change the sum.
    - function: compileProgram
      change: "without: if set(wanted) <= {TRUE}:"
      reason: merge picks the same branch for a known subject.
    - function: compileProgram
      change: "if set(wanted) < {TRUE}:"
      reason: The shortcut is then taken only for the empty code, and merge picks the same branch otherwise.
    - function: findLoop
      change: "word = listOf(oneOf({letter for left, right in rules for letter in left + right}), width)"
      reason: The order of the letters can change which loop is found, but not whether there is one.
    - function: inside
      change: "return startsWith(word, part) or (inside(part, word.tail))"
      reason: It is then undefined where it was false, and nothing negates it, so the solutions are the same.
