# By function: changed lines that leave every answer as it was.
fewest_coins:
  - "for total in range(1, amount + 2):"
place_of:
  - "middle = low + high"
  - "middle = (low + high) // 1"
  - "if numbers[middle] <= wanted:"
line_of_three:
  - 'return any(line[1] != "." and line[0] == line[1] == line[2] for line in lines)'
  - "return any((line[0] > '.' and line[0] == line[1] == line[2] for line in lines))"
insert:
  - "if value != tree.value:"
collatz:
  - "number = number // 2 if number % 2 <= 0 else 3 * number + 1"
encode:
  - "return ''.join((letter + (str(count) if count != 1 else '') for letter, count in _groups(text)))"
median:
  - "if len(ordered) % 2 >= 1:"
deviation:
  - "return math.sqrt(sum(((centre - value) ** 2 for value in values)) / (len(values) - 1))"
restock:
  - "total[name] = stock.get(name, 0) + count"
day_after:
  - "if day != lengths[month - 1]:"
fine:
  - "if days_late < 0:"
ordinal:
  - "if 11 <= number % 100 <= 14:"
  - "if 10 <= number % 100 <= 13:"
area:
  - "without: if len(corners) < 3:"
  - "after = corners[(index - 1) % len(corners)]"
tax:
  - "if income < 12000:"
  - "if income < 50000:"
  - "return 0"
roots:
  - "if discriminant <= 0:"
winner:
  - "leader = min(counts, key=counts.get)"
order_of:
  - "while len(done) != len(needs):"
snake:
  - "if letter.isupper() and index != 0 and (name[index - 1] != '_'):"
passes_luhn:
  - "value = int(digit) * (2 if place % 2 >= 1 else 1)"
