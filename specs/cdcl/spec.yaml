# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 30
seed: 1996
partial: 0.9
slip: 0.75
more: 15
follow_calls: true
given: [families]
limits: {seconds: 1}
tasks:
  luby:
    marks: 1
    checks:
      first: {label: The first terms, public: true, every: terms, with: {first: 1, last: 15}}
      later: {label: Later terms, weight: 2, every: terms, with: {first: 16, last: 100}, more: {first: 101, last: 115}}
      ends: {label: Around each new power of two, weight: 2, every: near_powers, with: {most: 13}, more: false}

  Propagator:
    marks: 8
    class: true
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          Propagator([[1], [-1, -2, 3], [-3, -4, 5], [-4, -5]]); propagate(); decide(2); propagate(); getTrail(); decide(4); propagate(); backtrack(1); learn([-4, -3]); propagate(); getTrail()
          Propagator([[1, 2], []]); propagate()
      small: {label: Every small formula, public: true, every: small_scripts}
      search: {label: Deciding and backtracking, weight: 4, public: true, draw: scripts, cases: 50}
      learn: {label: Learnt clauses, weight: 4, draw: scripts, cases: 60, with: {learn: true, rounds: 24}}
      units: {label: Unit clauses, draw: scripts, cases: 30, with: {extra: units}}
      opposite: {label: Opposite unit clauses, every: unit_scripts, with: {count: 21}}
      gaps: {label: Gaps between the variables, draw: scripts, cases: 20, with: {extra: gaps}}
      untidy: {label: Repeated and opposite literals, weight: 2, draw: scripts, cases: 40, with: {extra: untidy, learn: true}}
      empty: {label: Empty clauses and formulas, draw: scripts, cases: 20, with: {extra: empty}}
      watches: {label: Watches save work, weight: 8, every: crowd, with: {clauses: 4000, rounds: 8000}, large: true, partial: 0, seconds: 2, time_factor: 10}

  analyse:
    marks: 5
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          [(1, 1, None), (2, 2, None), (3, 3, None), (4, 3, [-3, 4]), (5, 3, [-1, -4, 5]), (6, 3, [-4, 6])], [-5, -6] -> ([-4, -1], 1)
          [(1, 1, None), (2, 1, [-1, 2])], [-1, -2] -> ([-1], 0)
      small: {label: Small conflicts, weight: 2, public: true, draw: conflicts, cases: 40, with: {levels: 3, width: 4}}
      deep: {label: Many levels and long chains, weight: 4, draw: conflicts, with: {levels: 6, width: 10}}
      facts: {label: Literals of level 0, weight: 2, draw: conflicts, cases: 50, with: {levels: 4, width: 7, extra: facts}}
      untidy: {label: Repeated literals and gaps, draw: conflicts, cases: 40, with: {levels: 4, width: 7, extra: untidy}}

  isRUP:
    marks: 2
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          [[1, 2], [1, -2], [-1, 2], [-1, -2]], [1] -> True
          [[1, 2], [1, -2], [-1, 2], [-1, -2]], [] -> False
      small: {label: Every small formula, public: true, every: small_questions}
      near: {label: Just RUP or just not, weight: 4, draw: questions}
      units: {label: Unit clauses, draw: questions, cases: 40, with: {extra: units}}
      gaps: {label: Gaps between the variables, draw: questions, cases: 20, with: {extra: gaps}}
      untidy: {label: Repeated and opposite literals, draw: questions, cases: 60, with: {extra: untidy}}
      empty: {label: Empty clauses and formulas, draw: questions, cases: 30, with: {extra: empty}}

  checkDRAT:
    marks: 4
    uses: [isRUP]
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          [[1, 2], [1, -2], [-1, 2], [-1, -2]], [("a", [1]), ("a", [])] -> True
          [[1, 2], [1, -2], [-1, 2], [-1, -2]], [("d", [2, 1]), ("a", [1]), ("a", [])] -> False
          [[1, 2], [1, -2], [-1, 2], [-1, -2]], [("a", [3]), ("a", [-3, 1]), ("a", [])] -> True
      rup: {label: Proofs by RUP alone, weight: 2, public: true, draw: proofs, cases: 40}
      delete: {label: Deletions, weight: 4, draw: proofs, cases: 80, with: {delete: true}}
      rat: {label: RAT steps, weight: 3, draw: proofs, cases: 60, with: {rat: true}}
      pivot: {label: RAT on the first literal alone, weight: 3, every: pivot_proofs, with: {count: 40}}
      mixed: {label: "All kinds of step, with gaps", draw: proofs, cases: 40, with: {rat: true, delete: true, extra: gaps}}
      untidy: {label: Repeated and opposite literals, draw: proofs, cases: 40, with: {rat: true, delete: true, extra: untidy}}
      empty: {label: Empty clauses and formulas, draw: proofs, cases: 20, with: {extra: empty}}

  solve:
    marks: 10
    uses: [luby, analyse]
    checks:
      examples:
        label: The sheet's examples
        public: true
        examples: |
          [[1, 2], [-1, 2], [-2, -3], [3, 1]] -> (True, [1, 2, -3])
          [[1, 2], [1, -2], [-1, 2], [-1, -2]] -> (False, [[1], []])
      small: {label: Every small formula, public: true, every: small}
      random: {label: Random 3-SAT, weight: 2, public: true, draw: formulas, cases: 50, with: {variables: 20}, seconds: 2}
      units: {label: Unit clauses, draw: formulas, cases: 30, with: {extra: units}}
      opposite: {label: Opposite unit clauses, weight: 2, every: opposite_units, with: {count: 30}}
      gaps: {label: Gaps between the variables, draw: formulas, cases: 20, with: {extra: gaps}}
      untidy: {label: Repeated and opposite literals, draw: formulas, cases: 30, with: {extra: untidy}}
      empty: {label: Empty clauses and formulas, draw: formulas, cases: 20, with: {extra: empty}}
      learning:
        label: Formulas that need learning
        weight: 6
        every: instances
        # checks.py bounds the length of these proofs. The time only ends a search that is hopeless.
        # On these two shuffles, every usual order of decisions is far within the bound. Measure before you
        # change them: python -m tests.bench.bench_cdcl learning
        with: {calls: ["pairedChains(11, 2)", "pairedChains(11, 16)"]}
        more: {calls: ["pairedChains(11, 6)", "pairedChains(11, 14)"]}
        large: true
        partial: 0
        seconds: 60
      benchmark:
        label: The benchmark
        weight: 4
        benchmark: true
        more: false
        seconds: 5
        every: instances
        with:
          folder: benchmark
          calls: ["randomCNF(100, 2)", "mutilatedBoard(8)", "adderMiter(48, 1)", "randomCNF(150, 2)", "parityChains(300, 1)", "randomCNF(150, 4)"]

audit:
  accepted:
    - {function: Propagator, change: "clause = sorted(set(clause), key=lambda x: (-x in self.level, -self.level.get(-x, 1)))", reason: Only the free literal has no level.}
    - {function: firstUIP, change: "continue", reason: No other literal of the last level is left to find.}
    - {function: firstUIP, change: "earlier = [x for x in met if 0 <= level[-x] < top]", reason: &less Minimising is free.}
    - {function: firstUIP, change: "return [*last, *(x for x in earlier)], met", reason: *less}
    - {function: firstUIP, change: "return [*last, *(x for x in earlier if set(reason[-x]) != {-x})], met", reason: *less}
    - {function: firstUIP, change: "return [*last, *(x for x in earlier if set(reason[-x]) - met != {x})], met", reason: *less}
    - {function: checkDRAT, change: "elif isRAT(clauses, clause):", reason: A RUP clause is RAT too.}
    - {function: isRAT, change: "return all(isRUP(cnf, [*clause, *(x for x in other if x != -pivot)]) for other in cnf)", reason: A clause without the pivot gives a trivial resolvent.}
    - {function: Solver, change: "self.phase = {variable: variable for variable in self.order}", reason: &steer It only steers the search.}
    - {function: Solver, change: "without: self.activity[abs(literal)] += self.reward", reason: *steer}
    - {function: Solver, change: "without: self.reward /= DECAY", reason: *steer}
    - {function: Solver, change: "without: if self.reward > TOO_ACTIVE:", reason: *steer}
    - {function: Solver, change: "if self.reward >= TOO_ACTIVE:", reason: *steer}
    - {function: Solver, change: "if self.reward < TOO_ACTIVE:", reason: *steer}
    - {function: Solver, change: "self.activity = {variable: score for variable, score in self.activity.items()}", reason: *steer}
    - {function: Solver, change: "without: self.phase[abs(literal)] = literal", reason: *steer}
    - {function: Solver, change: "self.phase[literal] = literal", reason: *steer}
    - {function: Solver, change: "without: self.order.sort(key=self.activity.__getitem__, reverse=True)", reason: *steer}
    - {function: Solver, change: "self.order.sort(key=self.activity.__getitem__, reverse=False)", reason: *steer}
    - {function: solve, change: "restarts = ((RESTART_UNIT + total) for total in accumulate(map(luby, count(1))))", reason: *steer}
    - {function: solve, change: "restarts = (RESTART_UNIT * total for total in map(luby, count(1)))", reason: *steer}
    - {function: solve, change: "restarts = (RESTART_UNIT * total for total in accumulate(map(luby, count(2))))", reason: *steer}
    - {function: solve, change: "without: solver.bump(met)", reason: *steer}
    - {function: solve, change: "elif (len(learnt) > restart):", reason: *steer}
    - {function: solve, change: "without: solver.backtrack(0)", reason: *steer}
    - {function: solve, change: "solver.backtrack(1)", reason: *steer}
