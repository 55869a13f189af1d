# yaml-language-server: $schema=../spec.schema.json
format: 1
cap: 10
seed: 438883

tasks:
  tally:
    marks: 4
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [5, 3, 5] -> [(5, 2), (3, 1)]
          [] -> []
      small: {label: Every short list, weight: 4, public: true, every: short_lists, with: {length: 3}}
      longer: {label: Longer lists, weight: 5, draw: lists, cases: 100, with: {length: 12}}

  modes:
    marks: 6
    uses: [tally]
    checks:
      examples:
        label: The sheet's examples
        weight: 1
        public: true
        examples: |
          [1, 2, 2, 3, 3] -> [2, 3]
          [] -> []
      small: {label: Every short list, weight: 4, public: true, every: short_lists, with: {length: 3}}
      longer: {label: Longer lists, weight: 5, draw: lists, cases: 100, with: {length: 12}}
