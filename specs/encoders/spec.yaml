# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 20
seed: 1968
partial: 0.9
slip: 0.75
more: 10
follow_calls: true
given: [formula]
imports: [pysat.solvers]  # pysat.card needs pycard, which this leaves out of reach.
limits: {seconds: 1}
# Listing clauses with no new variables must earn at most half of tseitin, atMostOne or atMostK.
# So in each, the checks `size` and `large` have at least half the weight.
tasks:
  tseitin:
    marks: 4
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          a -> [[1]]
          !(a & b) -> [[-3, 1], [-3, 2], [3, -1, -2], [-3]]
          (a & b) | (c & d)
      small: {label: Every small formula, weight: 2, public: true, every: small_formulas, with: {nodes: 5}}
      nested: {label: Gates within gates, weight: 3, every: nested, with: {cases: 80}}
      shared: {label: Parts that come twice, weight: 2, every: shared, with: {cases: 40}}
      names: {label: Awkward names, weight: 2, every: named, with: {cases: 40}}
      size: {label: Formulas that distribution blows up, weight: 7, public: true, every: sums, with: {cases: 10, options: [8, 9]}}
      large: {label: Large formulas, weight: 3, every: sums, with: {cases: 4, options: [30, 60]}, large: true, partial: 0, seconds: 2}

  equivalent:
    marks: 2
    uses: [tseitin]
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          Not(And(Var("a"), Var("b"))), Or(Not(Var("a")), Not(Var("b"))) -> None
          Var("a"), Or(Var("a"), Var("b")) -> [("a", False), ("b", True)]
      small: {label: Every pair of small formulas, weight: 3, public: true, every: small_pairs, with: {nodes: 3}}
      near: {label: Formulas that differ on one row or none, weight: 4, every: near_pairs, with: {cases: 50, options: [2, 5]}}
      uneven: {label: A variable on one side only, weight: 4, every: uneven_pairs, with: {cases: 50}}
      large: {label: Too many variables for a truth table, weight: 8, every: near_pairs, with: {cases: 12, options: [40, 60]}, large: true, partial: 0, seconds: 2}

  atMostOne:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          [1, -2, 3], 4 -> [[-1, 2], [-1, -3], [2, -3]]
      few: {label: "No literal, one or two", weight: 2, public: true, every: few_literals}
      small: {label: Every length up to 20, weight: 4, public: true, every: in_order, with: {sizes: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20], ks: [null]}}
      scattered: {label: Negative literals and other variables, weight: 3, every: scattered, with: {cases: 50, options: [3, 14, false]}}
      size: {label: Linear size, weight: 10, public: true, every: scattered, with: {cases: 8, options: [50, 150, false]}, partial: 0}

  atMostK:
    marks: 5
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          [1, 2, 3], 2, 4 -> [[-1, -2, -3]]
          [1, -2], 0, 3 -> [[-1], [2]]
          [1, 2], 2, 3 -> []
      small: {label: Every small n and k, weight: 3, public: true, every: in_order, with: {sizes: [2, 3, 4, 5, 6, 7, 8]}}
      extremes: {label: "k is 0, n or more", weight: 2, public: true, every: extremes, with: {most: 6}}
      scattered: {label: Negative literals and other variables, weight: 3, every: scattered, with: {cases: 50, options: [3, 9, true]}}
      size: {label: Too many subsets to list, weight: 8, public: true, every: in_order, with: {sizes: [14, 15], ks: [5, 6, 7, 8]}}
      large: {label: Up to 70 literals, weight: 3, every: scattered, with: {cases: 5, options: [30, 70, true]}, large: true, partial: 0, seconds: 2}

  colouringCNF:
    marks: 2
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          2, [(1, 2)], 2 -> [[1, 2], [-1, -2], [3, 4], [-3, -4], [-1, -3], [-2, -4]]
      small: {label: Every small graph, weight: 6, public: true, every: small_graphs, with: {most: 3, ks: [2, 3, 4]}}
      tight: {label: Graphs with few colourings or none, weight: 9, every: tight_colourings, with: {cases: 40}}
      odd: {label: "No edges, repeated edges, and hardly any colours", weight: 4, every: odd_graphs, with: {ks: [0, 1, 2]}}

  chromatic:
    marks: 2
    uses: [colouringCNF]
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          3, [(1, 2), (2, 3)] -> [1, 2, 1]
          5, [(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)] -> [1, 2, 1, 2, 3]
      small: {label: Every small graph, weight: 2, public: true, every: small_graphs, with: {most: 4}}
      odd: {label: "No vertices, no edges, or repeated edges", weight: 2, every: odd_graphs}
      cycles: {label: More colours than the largest clique, weight: 2, every: no_large_clique, with: {cases: 12}, seconds: 2}
      traps: {label: Graphs that mislead a greedy method, weight: 8, public: true, every: greedy_traps, with: {cases: 16, options: [8, 9, 3]}, seconds: 2}
      large: {label: Up to 40 vertices, weight: 5, every: greedy_traps, with: {cases: 6, options: [30, 40, 5]}, large: true, partial: 0, seconds: 2}

  sudokuCNF:
    marks: 2
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          [[1, 0, 0, 0], [0, 0, 1, 2], [0, 3, 0, 0], [0, 0, 0, 4]]
      open: {label: 4×4 grids with many solutions, weight: 5, public: true, every: puzzles, with: {cases: 14, options: [4, 0, 3]}}
      filled: {label: 4×4 grids with many clues, weight: 3, every: puzzles, with: {cases: 16, options: [4, 4, 16]}}
      spoilt: {label: Clues that may leave no solution, weight: 4, every: spoilt_puzzles, with: {cases: 24}}
      nine: {label: 9×9 grids, weight: 7, public: true, every: puzzles, with: {cases: 4, options: [9, 27, 32]}, large: true, seconds: 2}

audit:
  accepted:
    - {function: tseitin, change: "fresh = count(len(numbers) + 2)", reason: Gaps are allowed.}
    - {function: atMostK, change: "return [next(fresh) for _ in range(k + 2)]", reason: A spare digit does no harm.}
    - {function: chromatic, change: "for k in range(n + 2):", reason: The loop ends at n colours or before.}
    - {function: chromatic, change: "model = solve(colouringCNF(n, edges, k))", reason: Only the lab needs the speed.}
