# Every key of format 1.
format: 1
cap: 9
seed: 7
practice_seed: 3
given: []
imports: []
follow_through: 0.5
salvage: true
limits: {seconds: 1, time_factor: 20, memory_mb: 128, answer_kb: 64, depth: 50, recursion: 2000}
late: {percent_per_day: 10, due: 2027-01-15 17:00:00+01:00, grace_minutes: 15, max_percent: 50, assumed_days: 1}
audit:
  lazy_percent: 10
  examples_percent: 25
  accepted: [{function: modes, change: "counts = numbers", reason: An entry to read.}]
tasks:
  tally:
    marks: 4
    bonus: true
    raises: [LookupError]
    checks:
      examples:
        label: Examples
        public: true
        examples: |
          [5, 3, 5] -> [(5, 2), (3, 1)]
      small: {weight: 3, every: short_lists, with: {length: 3}, large: true, seconds: 2, time_factor: 40}
  modes:
    marks: 6
    uses: [tally]
    checks:
      examples: {examples: ["[1, 2, 2] -> [2]", "[]"]}
      longer: {weight: 2, draw: lists, cases: 20, with: {length: 12}}
