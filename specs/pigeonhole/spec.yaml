# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 20
seed: 2190
partial: 0.9
slip: 0.75
more: 15
follow_calls: true
imports: [dd, dd.autoref, dd.bdd, dd.cudd]
limits: {seconds: 5, memory_mb: 1024}
tasks:
  parseDimacs:
    marks: 4
    raises: [ValueError]
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          "c an example\np cnf 3 2\n1 -2 0\n2 3 0\n" -> (3, [[1, -2], [2, 3]])
          "p cnf 2 2\n1\n-5 0 0\n0\n%\nthe end" -> (5, [[1, -5], []])
      small: {label: Every tiny file, weight: 1, public: true, every: small_files}
      plain: {label: Plain files, weight: 2, draw: files, cases: 30, with: {quirk: plain}}
      comments: {label: Comments, weight: 2, draw: files, cases: 30, with: {quirk: comments}}
      spaces: {label: White space and line endings, weight: 2, draw: files, cases: 50, with: {quirk: spaces}}
      wrapping: {label: Clauses across lines, weight: 2, draw: files, cases: 30, with: {quirk: wrapping}}
      percent: {label: The closing %, weight: 2, draw: files, cases: 20, with: {quirk: percent}}
      zeros: {label: Empty clauses and stray zeros, weight: 2, draw: files, cases: 30, with: {quirk: zeros}}
      counts: {label: Headers whose counts are off, weight: 2, draw: files, cases: 50, with: {quirk: counts}}
      repeats: {label: Repeated and opposite literals, weight: 1, draw: files, cases: 20, with: {quirk: repeats}}
      mixed: {label: Comments and blank lines inside clauses, weight: 1, draw: files, cases: 30, with: {quirk: mixed}}
      broken: {label: Broken files, weight: 2, every: broken_files}

  toDimacs:
    marks: 1
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          4, [[1, -2], [], [3]] -> "p cnf 4 3\n1 -2 0\n0\n3 0\n"
      small: {label: Every small formula, weight: 2, public: true, every: small, with: {variables: 2, clauses: 1}}
      random: {label: Random formulas, weight: 8, draw: formulas, cases: 20, with: {quirk: many}}
      unused: {label: Variables that are not used, weight: 3, draw: formulas, cases: 15, with: {quirk: unused}}
      untidy: {label: Repeated and opposite literals, weight: 2, draw: formulas, cases: 15, with: {quirk: untidy}}
      empty: {label: Empty clauses and formulas, weight: 3, draw: formulas, cases: 20, with: {quirk: empty}}

  pigeonhole:
    marks: 4
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          2, 2 -> [[1, 2], [3, 4], [-1, -3], [-2, -4]]
          3, 2
      small: {label: Every small size, weight: 3, public: true, every: shapes, with: {pigeons: [1, 2, 3], holes: [1, 2, 3]}}
      tight: {label: One hole too few, weight: 4, every: shapes_with_spare, with: {spare: [-1], most: 17}}
      roomy: {label: Enough holes, weight: 4, every: shapes_with_spare, with: {spare: [0, 1, 5], most: 7}}
      crowded: {label: Far too few holes, weight: 4, every: shapes_with_spare, with: {spare: [-2, -7], most: 11}}
      degenerate: {label: No or one pigeon or hole, weight: 3, every: degenerate_shapes}

  bddSat:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          2, [[1, 2], [-1]] -> True
          6, [[1, 2], [3, 4], [5, 6], [-1, -3], [-1, -5], [-3, -5], [-2, -4], [-2, -6], [-4, -6]] -> False
      small: {label: Every small formula, weight: 2, public: true, every: small, with: {variables: 2, clauses: 2}}
      random: {label: Random formulas, weight: 4, draw: formulas, cases: 25, with: {quirk: many}}
      pigeons: {label: Pigeons that fit and that do not, weight: 3, every: pigeon_formulas, with: {most: 4}}
      unused: {label: Variables that are not used, weight: 2, draw: formulas, cases: 20, with: {quirk: unused}}
      untidy: {label: Repeated and opposite literals, weight: 2, draw: formulas, cases: 20, with: {quirk: untidy}}
      empty: {label: Empty clauses and formulas, weight: 2, draw: formulas, cases: 20, with: {quirk: empty}}
      many: {label: Too many variables to enumerate, weight: 3, every: hopeless, more: {fewer: 3}, large: true, partial: 0}

  bddCount:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          3, [[1, 2]] -> 6
          2, [[1, 2], [-1]] -> 1
      small: {label: Every small formula, weight: 2, public: true, every: small, with: {variables: 2, clauses: 2}}
      random: {label: Random formulas, weight: 3, draw: formulas, cases: 25, with: {quirk: many}}
      pigeons: {label: Pigeons that fit and that do not, weight: 2, every: pigeon_formulas, with: {most: 4}}
      unused: {label: Variables that are not used, weight: 3, draw: formulas, cases: 20, with: {quirk: unused}}
      untidy: {label: Repeated and opposite literals, weight: 1, draw: formulas, cases: 20, with: {quirk: untidy}}
      empty: {label: Empty clauses and formulas, weight: 2, draw: formulas, cases: 20, with: {quirk: empty}}
      many: {label: Too many variables to enumerate, weight: 5, every: hopeless, more: {fewer: 3}, large: true, partial: 0}

  bddSize:
    marks: 3
    checks:
      examples:
        label: The sheet's examples
        weight: 2
        public: true
        examples: |
          [1, 2, 3, 4], [[1, 2], [3, 4]] -> 5
          [1, 3, 2, 4], [[1, 2], [3, 4]] -> 7
      small: {label: Every small formula, weight: 2, public: true, every: small, with: {variables: 2, clauses: 2, ordered: true}}
      random: {label: Random formulas and orders, weight: 5, draw: formulas, cases: 30, with: {quirk: many, ordered: true}}
      telling: {label: Good and bad orders, weight: 5, every: telling_orders}
      unused: {label: Variables that are not used, weight: 2, draw: formulas, cases: 20, with: {quirk: unused, ordered: true}}
      untidy: {label: Repeated and opposite literals, weight: 2, draw: formulas, cases: 20, with: {quirk: untidy, ordered: true}}
      empty: {label: Empty clauses and formulas, weight: 2, draw: formulas, cases: 20, with: {quirk: empty, ordered: true}}

  goodOrder:
    marks: 2
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          3, 2 -> [1, 3, 5, 2, 4, 6]
      small: {label: Every small size, weight: 2, public: true, every: shapes, with: {pigeons: [1, 2, 3], holes: [1, 2, 3]}}
      tight: {label: One hole too few, weight: 3, every: shapes_with_spare, with: {spare: [-1], most: 9}}
      other: {label: Other shapes, weight: 3, every: shapes, with: {pigeons: [2, 5, 12], holes: [3, 5, 12]}}
      degenerate: {label: No or one pigeon or hole, weight: 1, every: degenerate_shapes}

audit:
  accepted:
    - function: parseDimacs
      change: "start, header = next(lines, (2, []))"
      reason: It changes only the line number in a message.
    - function: parseDimacs
      change: "without: if not re.fullmatch(r\"-?[0-9]{1,18}\", word):"
      reason: int() raises ValueError too, but for odd spellings, which the sheet leaves open.
    - function: parseDimacs
      change: "without: if len(cnf) < declared:"
      reason: The sheet lets a file with too few clauses be read.
    - function: content
      change: "for number, line in enumerate(text.split(\"\\n\"), start=2):"
      reason: It changes only the line number in a message.
    - function: content
      change: "yield number, words"
      reason: The sheet does not ask for comments later in a line.
    - function: toDimacs
      change: "return '\\n'.join(lines)"
      reason: The last line needs no ending.
    - function: bddSat
      change: "f = build(range(1, n + 2), cnf)"
      reason: One more variable is declared and never used.
    - function: bddSat
      change: "return f != f.bdd.false"
      reason: The value already has that type.
    - function: bddCount
      change: "return build(range(1, n + 1), cnf).count(nvars=n)"
      reason: The value already has that type.
    - function: bddCount
      change: "return int(build(range(1, n + 2), cnf).count(nvars=n))"
      reason: One more variable is declared and never used.
    - function: bddSize
      change: "return build(order, cnf).dag_size"
      reason: The value already has that type.
    - function: build
      change: "either |= ~x if (literal <= 0) else x"
      reason: No literal is 0.
    - function: build
      change: "either |= ~x if (literal > 0) else x"
      reason: Flipping every variable keeps the number of models and the number of nodes.
    - function: build
      change: "either |= ~x if literal < 1 else x"
      reason: No literal is 0.
