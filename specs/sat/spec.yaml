# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 25
seed: 2019
partial: 0.9
slip: 0.75
more: 15
follow_calls: true
given: [formula]
follow_through: 1
limits: {seconds: 0.5, time_factor: 30, memory_mb: 512}

tasks:
  lookUp:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          3, [(2, 1), (3, 8)] -> 8
          "b", [("b", 0), ("a", 1)] -> 0
      small: {label: Every order of up to four pairs, weight: 8, public: true, every: small_tables}
      mixed: {label: Keys and values of any kind, weight: 10, draw: tables, cases: 100}

  vars:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          !!a -> ["a"]
          (c | !a) & (a | b) -> ["a", "b", "c"]
          x2 & x10 & a & B -> ["B", "a", "x10", "x2"]
      small:
        label: Every small formula
        weight: 5
        public: true
        every: small_formulas
        with: {nodes: 5, repeating: 4}
      nested: {label: Deeply nested formulas, weight: 6, draw: formulas, cases: 100, with: {leaves: 14}}
      names:
        label: Long names in both cases
        weight: 4
        draw: formulas
        cases: 60
        with: {awkward: true}
      many:
        label: Dozens of variables
        weight: 3
        draw: formulas
        cases: 10
        with: {leaves: 60, variables: 40, awkward: true}

  idMap:
    marks: 1
    uses: [vars]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          (c | !a) & (a | b) -> [("a", 1), ("b", 2), ("c", 3)]
          q | p -> [("p", 1), ("q", 2)]
      small:
        label: Every small formula
        weight: 8
        public: true
        every: small_formulas
        with: {nodes: 5, repeating: 4}
      names:
        label: Long names in both cases
        weight: 6
        draw: formulas
        cases: 60
        with: {awkward: true}
      many:
        label: Dozens of variables
        weight: 4
        draw: formulas
        cases: 10
        with: {leaves: 60, variables: 40, awkward: true}

  toNNF:
    marks: 4
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          !!a -> a
          !(a & b) -> !a | !b
          !(b | (a & !c)) -> !b & (!a | c)
          (a & !(b | c)) | !d -> (a & (!b & !c)) | !d
      small: {label: Every small formula, weight: 5, public: true, every: small_formulas}
      nested:
        label: Deeply nested formulas
        weight: 5
        draw: formulas
        cases: 100
        with: {leaves: 14, variables: 7}
      negations:
        label: Negations piled on negations
        weight: 5
        draw: formulas
        cases: 80
        with: {leaves: 5, negation: 0.65}
      names:
        label: Long names in both cases
        weight: 3
        draw: formulas
        cases: 40
        with: {leaves: 6, awkward: true}

  toCNF:
    marks: 3
    uses: [toNNF]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          !(!a & !b) -> a | b
          !(b | (a & !c)) -> !b & (!a | c)
          (a & !(b | c)) | !d -> (a | !d) & (!b | !d) & (!c | !d)
      small: {label: Every small formula, weight: 5, public: true, every: small_formulas}
      layers:
        label: And and Or in many layers
        weight: 5
        draw: modest_formulas
        cases: 90
        with: {leaves: 10, variables: 7, nnf: true}
      negations:
        label: Negations at every level
        weight: 5
        draw: modest_formulas
        cases: 120
        with: {leaves: 10, negation: 0.35}
      names:
        label: Long names in both cases
        weight: 3
        draw: modest_formulas
        cases: 40
        with: {leaves: 6, awkward: true}

  flatten:
    marks: 4
    uses: [idMap, lookUp]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          a & b -> [[1], [2]]
          a | b -> [[1, 2]]
          !b & (!a | c) -> [[-2], [-1, 3]]
          (a | !d) & (!b | !d) & (!c | !d) -> [[1, -4], [-2, -4], [-3, -4]]
      small: {label: Every small CNF, weight: 5, public: true, every: small_cnf_formulas}
      nested: {label: Clauses and literals nested in any way, weight: 6, draw: cnf_formulas, cases: 110}
      names:
        label: Long names in both cases
        weight: 4
        draw: cnf_formulas
        cases: 50
        with: {clauses: 3, width: 3, awkward: true}
      many:
        label: Dozens of variables
        weight: 3
        draw: cnf_formulas
        cases: 10
        with: {clauses: 16, width: 6, variables: 40, awkward: true}

  propUnits:
    marks: 5
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [] -> ([], [])
          [[1, 2], [-1, 2]] -> ([[1, 2], [-1, 2]], [])
          [[1], [-1, 2], [-2, 3, 4]] -> ([[3, 4]], [1, 2])
          [[1], [-1, 2], [-1, -2]] -> ([[]], [1, 2])
          [[-1, -4], [2, 1, 5], [3, -2], [4], [3, -5], [-3, -7], [1, 7, 6], [-3, 6]]
      small: {label: Every small CNF, weight: 3, public: true, every: small_cnfs}
      mixed: {label: Several units at once, weight: 4, draw: mixed, cases: 150, with: {empty: 0.05}}
      chains: {label: Chains of units in any order, weight: 4, draw: chains, cases: 100}
      long: {label: Very long chains, weight: 2, draw: chains, cases: 6, with: {length: 150}}
      repeats: {label: Repeated literals and clauses, weight: 3, draw: repeats, cases: 150}
      sparse:
        label: Large and scattered variable numbers
        weight: 2
        draw: mixed
        cases: 60
        with: {largest: 100000}

  dp:
    marks: 4
    uses: [propUnits]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [] -> [[]]
          [[1, 2]] -> [[1], [-1, 2]]
          [[1], [-1]] -> []
          [[1, 2, 3], [1, 2, -3], [1, -2, 3], [1, -2, -3], [-1, 2, 3], [-1, 2, -3], [-1, -2, 3]] -> [[1, 2, 3]]
          [[-1, -4], [2, 1, 5], [3, -2], [4], [3, -5], [-3, -7], [1, 7, 6], [-3, 6]]
          [[-3, -7], [2, 3, 5], [1, -2], [1, -5], [-1, -4], [3, 4, 6], [-1, -6], [7]] -> []
      small: {label: Every small CNF, weight: 3, public: true, every: small_cnfs}
      mixed: {label: Formulas with many models, weight: 3, draw: mixed, cases: 150, with: {empty: 0.05}}
      search: {label: Hard formulas that need backtracking, weight: 4, draw: three_sat, cases: 60}
      chains: {label: Chains of units, weight: 1, draw: chains, cases: 50, with: {length: 6}}
      repeats: {label: Repeated literals and clauses, weight: 2, draw: repeats, cases: 120}
      sparse:
        label: Large and scattered variable numbers
        weight: 2
        draw: mixed
        cases: 60
        with: {variables: 5, largest: 100000}
      queens: {label: Eight queens, weight: 3, every: queens, more: {sizes: [7]}, large: true, time_factor: 200}

  allSat:
    marks: 2
    bonus: true
    uses: [lookUp, vars, idMap, toNNF, toCNF, flatten, propUnits, dp]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          a & !a -> []
          a & !b -> [[("a", True), ("b", False)]]
          !b | a -> [[("a", False), ("b", False)], [("a", True), ("b", False)], [("a", True), ("b", True)]]
      small:
        label: Every small formula
        weight: 5
        public: true
        every: small_formulas
        with: {nodes: 6, repeating: 4}
      nested: {label: Nested formulas, weight: 5, draw: modest_formulas, cases: 50, with: {leaves: 7}}
      clauses:
        label: Many clauses and few models
        weight: 2
        draw: cnf_formulas
        cases: 20
        with: {clauses: 9, width: 3, variables: 4}
      names:
        label: Long names in both cases
        weight: 3
        draw: modest_formulas
        cases: 60
        with: {leaves: 5, awkward: true}
      wide: {label: Too many variables for a truth table, weight: 3, every: wide_formulas, more: {variables: 31}, large: true, partial: 0, seconds: 1.5}

audit:
  accepted:
    - function: _assume
      change: "[literal for literal in clause if literal != false]"
      reason: Copying a clause that does not change is only slower.
    - function: dp
      change: "if not any(rest):"
      reason: On a conflict this propUnits leaves the empty clause alone, so any and all agree.
    - function: dp
      change: "literal = rest[0][1]"
      reason: Every clause that is left has two literals, and any will do to branch on.
    - function: allSat
      change: "fixed = {name_of[abs(literal)]: (literal >= 0) for literal in assignment}"
      reason: No literal is 0.
