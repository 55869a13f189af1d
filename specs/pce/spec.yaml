# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 20
seed: 2016
partial: 0.9
slip: 0.75
more: 10
follow_calls: true
given: [circuits]
imports: [pysat.solvers, pysat.formula, pysat.card]
# Brute force is a correct solution here, and it may be thousands of times slower than the reference.
# Hence `seconds: 5` on the checks with larger interfaces.
tasks:
  unitPropagate:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [[-2, 3], [-1, 2], [3, 4]], [1] -> [1, 2, 3]
          [[1], [-1, -2]], [5] -> [1, -2, 5]
          [[-1, 2], [-1, -2]], [1] -> None
          [[-1, 2], [-1, -2]], [] -> []
      small: {label: Every small CNF and assignment, weight: 2, public: true, every: small_propagations, with: {clauses: 2}}
      chains: {label: Chains in any order, weight: 3, draw: chains, cases: 100, with: {length: 20}}
      long: {label: Long chains, weight: 1, every: long_chains, with: {length: 150}, more: {length: 148}, large: true}
      conflicts: {label: Conflicts and near misses, weight: 4, draw: conflicts, cases: 100, with: {length: 12}}
      stalls: {label: Entailed but out of propagation's reach, weight: 2, draw: stalls, cases: 60}
      untidy: {label: Repeated and opposite literals in a clause, weight: 3, draw: untidy_propagations, cases: 80}
      degenerate: {label: Empty lists and contradictory assumptions, weight: 3, every: degenerate_propagations}

  implied:
    marks: 2
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          2, [[-1, 2], [-1, -2]], [] -> [-1]
          2, [[-1, 2], [-1, -2]], [1] -> None
          2, [[-1, 3], [-3, 2]], [1] -> [1, 2]
          2, [[1, 2]], [] -> []
      small: {label: Every small CNF and assignment, weight: 3, public: true, every: small_entailments, with: {clauses: 2}}
      search: {label: Literals that take a search, weight: 4, draw: entailments, cases: 100, with: {auxiliary: false}}
      auxiliary: {label: Auxiliary variables, weight: 5, draw: entailments, cases: 100, with: {auxiliary: true}}
      refuted: {label: Assumptions that may leave no model, weight: 3, draw: refutations, cases: 60}
      degenerate: {label: "Empty, repeated and contradictory parts", weight: 3, every: degenerate_entailments}

  pcWitness:
    marks: 3
    uses: [unitPropagate, implied]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          2, [[-1, 2], [-1, -2]] -> ([], -1)
          3, [[-1, 2], [-2, 3]] -> None
          1, [[1], [2, 3], [2, -3]] -> None
          4, [[-2, -1, 3], [-2, -3, 1], [2, -1, 4], [2, 1, -4]] -> ([3, 4], 1)
      small: {label: Every small CNF, weight: 2, public: true, every: small_encodings, with: {clauses: 3}}
      nearly: {label: "Complete, or nearly so", weight: 4, draw: nearly_complete, cases: 50, seconds: 5}
      auxiliary: {label: Auxiliary variables, weight: 4, draw: auxiliary_encodings, cases: 80, seconds: 5}
      deep: {label: Witnesses that are long and rare, weight: 4, every: deep_encodings, seconds: 5}
      unsatisfiable: {label: CNFs without a model, weight: 2, draw: unsatisfiable_encodings, cases: 30}
      degenerate: {label: "Empty, repeated and opposite parts", weight: 2, every: degenerate_encodings}

  pce:
    marks: 6
    uses: [unitPropagate, implied]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          2, [], [[1, 3], [-3, 2]] -> [[1, 2]]
          2, [[-1, 2]], [[-1, 2], [-1, -2]] -> [[-1, 2], [-1]]
          1, [], [[2], [-2]] -> [[]]
          4, [], [[-2, -1, 3], [-2, -3, 1], [2, -1, 4], [2, 1, -4]]
      small: {label: Every small satisfiable CNF, weight: 2, public: true, every: small_problems, with: {clauses: 3}}
      tables: {label: Relations of three and four variables, weight: 3, draw: tables, cases: 60, seconds: 5}
      circuits: {label: Circuits with auxiliary variables, weight: 3, draw: circuits, cases: 40, seconds: 5}
      head_start: {label: Starting from some clauses in e0, weight: 3, draw: head_starts, cases: 60, seconds: 5}
      deep: {label: Clauses as wide as the interface, weight: 3, every: deep_problems, seconds: 5}
      unsatisfiable: {label: "No model, or nearly none", weight: 2, draw: unsatisfiable_problems, cases: 30}
      degenerate: {label: "Empty, repeated and opposite parts", weight: 2, every: degenerate_problems}

  minimise:
    marks: 3
    uses: [unitPropagate]
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [[-1, 2], [-2, 3], [-1, 3]] -> [[-1, 2], [-2, 3]]
          [[-1, 2], [-1, -2], [-1]] -> [[-1]]
          [[1, 2, 3], [1, 2, -3], [1, 2, 4]] -> [[1, 2, 3], [1, 2, -3], [1, 2, 4]]
          [[1], [-1], [2, 3]] -> [[1], [-1]]
      small: {label: Every small CNF, weight: 2, public: true, every: small_cnfs, with: {clauses: 4}}
      complete: {label: Clauses that are implied and yet needed, weight: 4, draw: complete_cnfs, cases: 60}
      rivals: {label: Clauses that can stand in for each other, weight: 3, draw: rival_cnfs, cases: 40}
      mixed: {label: Clauses of mixed lengths, weight: 4, draw: mixed_cnfs, cases: 100}
      untidy: {label: Repeats and opposite literals, weight: 3, draw: untidy_cnfs, cases: 80}
      degenerate: {label: The empty clause and the empty CNF, weight: 2, every: degenerate_cnfs}

  iteGadget:
    marks: 1
    uses: [pce, minimise]
    checks:
      gadget: {label: If-then-else in 6 clauses, weight: 10, public: true, every: no_arguments, seconds: 5}

  ultGadget:
    marks: 1
    uses: [pce, minimise]
    checks:
      gadget: {label: Less-than in 6 clauses, weight: 10, public: true, every: no_arguments, seconds: 5}

  fullAdder:
    marks: 1
    uses: [pce, minimise]
    checks:
      gadget: {label: The full adder in 14 clauses, weight: 10, public: true, every: no_arguments, seconds: 5}

audit:
  accepted:
    - function: partialAssignments
      change: "for size in range(n):"
      reason: If a total assignment is a witness, so is that assignment less any one literal.
    - function: partialAssignments
      change: "for size in range(n + 2):"
      reason: There is no way to choose n + 1 of n variables, so nothing is added.
    - function: openLiterals
      change: "settled = set(map(abs, unitPropagate(cnf, assumed)))"
      reason: eref allows all that pce queues and entails the encoding, so there is never a conflict.
    - function: pce
      change: "shortest, queue = queue, set()"
      reason: Assignments of one size may be taken in any order.
    - function: pce
      change: "extended = tuple([*assumed, literal])"
      reason: Visiting an assignment once for each order of its literals is slower, and the sheet allows it.
    - function: pce
      change: "if solver.solve(extended):"
      reason: The solver allows again whatever it allowed before. The test only saves the question.
    - function: minimise
      change: "return kept[::1]"
      reason: The order of the clauses is free.
