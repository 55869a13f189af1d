# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 20
seed: 219
partial: 0.9
slip: 0.75
more: 15
follow_calls: true
limits: {seconds: 1, memory_mb: 1024, stand_in_kb: 16384}  # hornSat may pass its largest formulas to another task.
tasks:
  isHorn:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [[1], [-1, -2, 3], [-3]] -> True
          [[-1], [1, 2, -3]] -> False
          [[1, 1]] -> True
      small:
        label: Every small formula
        weight: 2
        public: true
        every: small
        with: {variables: 2, width: 3, clauses: 1}
      near: {label: Horn but for one clause, weight: 11, draw: tidy, cases: 60, with: {family: nearly_horn}}
      untidy: {label: Repeated and opposite literals, weight: 3, draw: untidy, cases: 60, with: {family: nearly_horn}}
      empty: {label: Empty clauses and formulas, weight: 2, draw: empties, cases: 30, with: {family: nearly_horn}}

  toImplications:
    marks: 2
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [[1], [-1, 3, -2], [-3]] -> [([], 1), ([1, 2], 3), ([3], None)]
          [[-1, -2, 3], [3], [-1, -2]] -> [([1, 2], 3), ([], 3), ([1, 2], None)]
      small:
        label: Every small Horn clause
        weight: 3
        public: true
        every: small
        with: {variables: 3, width: 3, clauses: 1, horn: true}
      rules: {label: Facts and rules and goals, weight: 10, draw: gaps, cases: 40, with: {family: rules}}
      untidy: {label: Repeated and opposite literals, weight: 3, draw: untidy, cases: 40, with: {family: rules}}
      empty: {label: Empty clauses and formulas, weight: 2, draw: empties, cases: 20, with: {family: rules}}

  hornSatNaive:
    marks: 3
    uses: [toImplications]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [[-1, -2, 3], [-1, 2], [1], [-4, 5]] -> [1, 2, 3]
          [[-1, 2], [-2]] -> []
          [[1], [-1, 2], [-1, -2]] -> None
      small:
        label: Every small Horn formula
        weight: 2
        public: true
        every: small
        with: {variables: 2, width: 2, clauses: 3, horn: true}
      rules: {label: Rules that fire or just fail to, weight: 4, draw: tidy, cases: 100, with: {family: rules}}
      chains: {label: Chains in any order, weight: 4, draw: tidy, cases: 40, with: {family: chains}}
      gaps: {label: Gaps between the variables, weight: 2, draw: gaps, cases: 30, with: {family: rules}}
      untidy: {label: Repeated and opposite literals, weight: 3, draw: untidy, cases: 80, with: {family: rules}}
      empty: {label: Empty clauses and formulas, weight: 3, draw: empties, cases: 30, with: {family: rules}}

  hornSat:
    marks: 6
    uses: [toImplications]
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [[-1, -2, 3], [-1, 2], [1], [-4, 5]] -> [1, 2, 3]
          [[-1, 2], [-2]] -> []
          [[1], [-1, 2], [-1, -2]] -> None
      small:
        label: Every small Horn formula
        weight: 1
        public: true
        every: small
        with: {variables: 2, width: 2, clauses: 3, horn: true}
      rules: {label: Rules that fire or just fail to, weight: 2, draw: tidy, cases: 100, with: {family: rules}}
      chains: {label: Chains in any order, weight: 1, draw: tidy, cases: 40, with: {family: chains}}
      gaps: {label: Gaps between the variables, weight: 1, draw: gaps, cases: 30, with: {family: rules}}
      untidy: {label: Repeated and opposite literals, weight: 2, draw: untidy, cases: 80, with: {family: rules}}
      empty: {label: Empty clauses and formulas, weight: 2, draw: empties, cases: 30, with: {family: rules}}
      # On the facts, a linear solver that keeps a set for each clause takes 4 times the reference's time,
      # and one that is quadratic only by `list.pop(0)` takes 25 to 40 times. The limit lies between.
      linear:
        label: Linear time on large formulas
        weight: 10
        every: awkward
        with: {chain: 50000, width: 50000, hub: 25000, facts: 450000}
        more: {chain: 49000, width: 49000, hub: 24000, facts: 440000}
        large: true
        partial: 0
        time_factor: 13

  renamingCNF:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [[1, 2], [-3]] -> [[1, 2]]
          [[1, 2], [-1, -2]]
      small:
        label: Every small formula
        weight: 2
        public: true
        every: small
        with: {variables: 2, width: 3, clauses: 2}
      disguised: {label: Horn formulas in disguise, weight: 5, draw: tidy, cases: 60, with: {family: disguised}}
      wide: {label: Long clauses, weight: 4, draw: tidy, cases: 20, with: {family: wide}}
      gaps: {label: Gaps between the variables, weight: 2, draw: gaps, cases: 40, with: {family: disguised}}
      untidy: {label: Repeated and opposite literals, weight: 4, draw: untidy, cases: 60, with: {family: disguised}}
      empty: {label: Empty clauses and formulas, weight: 1, draw: empties, cases: 20, with: {family: disguised}}

  twoSat:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [[1, 2], [-1, 2], [-2, -3], [3, 1]] -> [1, 2, -3]
          [[1, 2], [1, -2], [-1, 2], [-1, -2]] -> None
      small:
        label: Every small 2-CNF
        weight: 2
        public: true
        every: small
        with: {variables: 2, width: 2, clauses: 3}
      pairs: {label: Random 2-CNFs, weight: 3, draw: tidy, cases: 100, with: {family: pairs}}
      cycles: {label: Paths from a literal to its negation, weight: 2, draw: tidy, cases: 50, with: {family: cycles}}
      units: {label: Unit clauses, weight: 2, draw: tidy, cases: 60, with: {family: units}}
      gaps: {label: Gaps between the variables, weight: 1, draw: gaps, cases: 30, with: {family: pairs}}
      untidy: {label: Repeated and opposite literals, weight: 2, draw: untidy, cases: 50, with: {family: units}}
      empty: {label: Empty clauses and formulas, weight: 2, draw: empties, cases: 30, with: {family: pairs}}
      polynomial: {label: Polynomial time, weight: 5, every: hard_two_cnfs, with: {groups: 26, path: 50}, more: {groups: 25, path: 48}, large: true, partial: 0, seconds: 5}

  renameHorn:
    marks: 2
    uses: [renamingCNF, twoSat]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [[1, 2], [1, -2], [-1, 2]] -> [1, 2]
          [[1, 2, 3], [-1, -2, -3]] -> None
      small:
        label: Every small formula
        weight: 2
        public: true
        every: small
        with: {variables: 2, width: 3, clauses: 2}
      disguised: {label: Horn formulas in disguise, weight: 5, draw: tidy, cases: 80, with: {family: disguised}}
      gaps: {label: Gaps between the variables, weight: 2, draw: gaps, cases: 30, with: {family: disguised}}
      untidy: {label: Repeated and opposite literals, weight: 3, draw: untidy, cases: 60, with: {family: disguised}}
      empty: {label: Empty clauses and formulas, weight: 1, draw: empties, cases: 20, with: {family: disguised}}
      many: {label: Too many variables to try all flips, weight: 5, draw: tidy, cases: 12, with: {family: many}, large: true, partial: 0, seconds: 5}

audit:
  accepted:
    - function: isHorn
      change: "return all(len({literal for literal in clause if (literal >= 0)}) <= 1 for clause in cnf)"
      reason: No literal is 0.
    - function: implication
      change: "if literal <= 0:"
      reason: No literal is 0.
    - function: implication
      change: "if literal < 1:"
      reason: No literal is 0.
    - function: twoSat
      change: "for variable in {literal for clause in cnf for literal in clause}:"
      reason: Either sign of a variable may be tried first.
    - function: consequences
      change: "if literal not in forced:"
      reason: Following literals that are already in the model is only slower.
    - function: renameHorn
      change: "return [literal for literal in model if literal >= 0]"
      reason: No literal is 0.
