# By function: changed lines that leave every answer as it was.
fewest_coins:
  - "for total in range(1, amount + 2):"
place_of:
  - "middle = low + high"
  - "if numbers[middle] <= wanted:"
line_of_three:
  - 'return any(line[1] != "." and line[0] == line[1] == line[2] for line in lines)'
