format: 1
cap: 80
seed: 4127
partial: 0.9
slip: 0.75
limits: {seconds: 0.5}

tasks:
  position:
    marks: 10
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          4, (1, 3, 5, 9) -> 2
          3, (1, 3, 3, 7) -> 1
          8, (2, 6) -> 2
          5, () -> 0
      small: {label: Every small input, weight: 4, public: true, every: small_positions}
      drawn: {label: Drawn inputs, weight: 5, draw: positions, cases: 60}

  without_repeats:
    marks: 10
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          [4, 1, 4, 2, 1] -> [4, 1, 2]
          [7, 7, 7] -> [7]
          [] -> []
      small: {label: Every small input, weight: 4, public: true, every: small_lists}
      drawn: {label: Drawn inputs, weight: 5, draw: lists, cases: 60}

  by_score:
    marks: 10
    forbid: [sorted, .sort]
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          [("Ann", 4), ("Bo", 9), ("Cy", 6)] -> [("Bo", 9), ("Cy", 6), ("Ann", 4)]
          [("Bo", 5), ("Ann", 5), ("Cy", 8)] -> [("Cy", 8), ("Bo", 5), ("Ann", 5)]
          [] -> []
      small: {label: Every small input, weight: 4, public: true, every: small_records}
      drawn: {label: Drawn inputs, weight: 5, draw: records, cases: 60}

  largest:
    marks: 10
    forbid: [sorted, .sort]
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          [4, 9, 1, 7], 2 -> [9, 7]
          [5, 8, 8, 2], 3 -> [8, 8, 5]
          [3, 6], 4 -> [6, 3]
          [], 0 -> []
      small: {label: Every small input, weight: 4, public: true, every: small_choices}
      drawn: {label: Drawn inputs, weight: 5, draw: choices, cases: 60}

  once:
    marks: 10
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          3, (("Ann", 1), ("Bo", 3), ("Cy", 1)) -> True
          1, (("Ann", 1), ("Bo", 3), ("Cy", 1)) -> False
          2, () -> False
      small: {label: Every small input, weight: 4, public: true, every: small_days}
      drawn: {label: Drawn inputs, weight: 5, draw: days, cases: 60}

  works_alone:
    marks: 10
    uses: [once]
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          "Ann", (("Ann", 1), ("Bo", 1), ("Ann", 4)) -> True
          "Bo", (("Ann", 1), ("Bo", 1), ("Ann", 4)) -> False
          "Cy", () -> False
      small: {label: Every small input, weight: 4, public: true, every: small_workers}
      drawn: {label: Drawn inputs, weight: 5, draw: workers, cases: 60}

  runs:
    marks: 10
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          "aaabcc" -> [("a", 3), ("b", 1), ("c", 2)]
          "noon" -> [("n", 1), ("o", 2), ("n", 1)]
          "" -> []
      small: {label: Every small input, weight: 4, public: true, every: small_texts}
      drawn: {label: Drawn inputs, weight: 5, draw: texts, cases: 60}

  running_total:
    marks: 10
    checks:
      examples:
        weight: 1
        public: true
        examples: |
          [3, 1, 4] -> [3, 4, 8]
          [5, -2, 5] -> [5, 3, 8]
          [] -> []
      small: {label: Every small input, weight: 4, public: true, every: small_lists}
      drawn: {label: Drawn inputs, weight: 5, draw: lists, cases: 60}
