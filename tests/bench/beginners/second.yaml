# Wrong submissions to course/, one task each. The submissions are model-written and the marks model-labelled.
# fair: the share of the task's marks that a careful examiner would give, set before any grading.
# faults: the lines of `code`, from 1, that hold a fault; for something missing, the lines beside the gap.

- task: position
  fair: 0.75
  faults: [3]
  code: |
    def position(x, seq):
        for i in range(len(seq)):
            if x < seq[i]:
                return i
        return len(seq)

- task: position
  fair: 0.75
  faults: [7]
  code: |
    def position(x, seq):
        if seq == ():
            return 0
        elif x <= seq[0]:
            return 0
        else:
            return position(x, seq[1:])

- task: position
  fair: 0.2
  faults: [2, 5]
  code: |
    def position(x, seq):
        if x in seq:
            return seq.index(x)
        else:
            return -1

- task: position
  fair: 0.55
  faults: [3, 7]
  code: |
    def position(x, seq):
        low = 0
        high = len(seq) - 1
        while low < high:
            mid = (low + high) // 2
            if seq[mid] < x:
                low = mid
            else:
                high = mid
        return low

- task: position
  fair: 0.45
  faults: [2, 3]
  code: |
    def position(x, seq):
        seq.append(x)
        seq = seq.sort()
        return seq.index(x)

- task: position
  fair: 0.5
  faults: [5, 6]
  code: |
    def position(x, seq):
        result = 0
        for i in range(len(seq)):
            if seq[i] >= x:
                result = i
        return result

- task: position
  fair: 0.4
  faults: [4, 5, 6]
  code: |
    def position(x, seq):
        i = 0
        found = False
        while found == False:
            if seq[i] > x:
                found == True
            else:
                i = i + 1
        return i

- task: position
  fair: 0.15
  faults: [4, 5, 6]
  code: |
    def position(x, seq):
        diffs = []
        for a in seq:
            diffs.append(abs(a - x))
        closest = min(diffs)
        return diffs.index(closest)

- task: position
  fair: 0.85
  faults: [2]
  code: |
    def position(x, seq):
        if x <= seq[0]:
            return 0
        elif x > seq[-1]:
            return len(seq)
        else:
            for i in range(1, len(seq)):
                if seq[i-1] < x and x <= seq[i]:
                    return i

- task: position
  fair: 0.7
  faults: [4]
  code: |
    def position(x, seq):
        for i, elem in enumerate(seq):
            if elem >= x:
                return i

- task: without_repeats
  fair: 0.25
  faults: [2, 4]
  code: |
    def without_repeats(items):
        for thing in items:
            if items.count(thing) > 1:
                items.remove(thing)
        return items

- task: without_repeats
  fair: 0.55
  faults: [2, 6]
  code: |
    def without_repeats(items):
        items.reverse
        for n in items[:]:
            while items.count(n) > 1:
                items.remove(n)
        items.reverse
        return items

- task: without_repeats
  fair: 0.05
  faults: [4]
  code: |
    def without_repeats(items):
        new = []
        # check if its already there
        return new

- task: without_repeats
  fair: 0.2
  faults: [4, 5, 6]
  code: |
    def without_repeats(items):
        res = []
        for p in items:
            for q in items:
                if p != q:
                    res.append(p)
        return res

- task: without_repeats
  fair: 0.55
  faults: [5, 6]
  code: |
    def without_repeats(items):
        seen = ()
        for e in items:
            if e not in seen:
                seen += (e)
            return list(seen)

- task: without_repeats
  fair: 0.45
  faults: [4, 5, 6]
  code: |
    def without_repeats(items):
        checked = []
        for num in range(len(items)):
            if num not in checked:
                checked.add(items[num])
        return items

- task: without_repeats
  fair: 0.35
  faults: [2, 3, 5]
  code: |
    def without_repeats(items):
        for i in range(len(items)):
            for j in range(i, len(items)):
                if items[i] == items[j]:
                    del items[j]
        return items

- task: without_repeats
  fair: 0.85
  faults: [2]
  code: |
    def without_repeats(items):
        out = [items[0]]
        for i in range(1, len(items)):
            if items[i] in out:
                pass
            else:
                out += [items[i]]
        return out

- task: without_repeats
  fair: 0.75
  faults: [4]
  code: |
    def without_repeats(items):
        new_list = []
        for i in items:
            if i not in items:
                new_list.append(i)
        return new_list

- task: without_repeats
  fair: 0.7
  faults: [3, 4, 5]
  code: |
    def without_repeats(items):
        lst2 = []
        dup = False
        for a in items:
            for b in lst2:
                if a == b:
                    dup = True
            if not dup:
                lst2.append(a)
        return lst2

- task: by_score
  fair: 0.55
  faults: [5, 8]
  code: |
    def by_score(records):
        for i in range(1, len(records)):
            current = records[i]
            j = i - 1
            while j > 0 and records[j][1] < current[1]:
                records[j+1] = records[j]
                j = j - 1
            records[j] = current
        return records

- task: by_score
  fair: 0.6
  faults: [10, 11]
  code: |
    def by_score(records):
        new = []
        for person in records:
            if new == []:
                new.append(person)
            else:
                for i in range(len(new)):
                    if person[1] > new[i][1]:
                        new.insert(i, person)
                        break
        return new

- task: by_score
  fair: 0.8
  faults: [8]
  code: |
    def by_score(records):
        # selection sort from the lecture
        for start in range(len(records)):
            big = start
            for k in range(start + 1, len(records)):
                if records[k][1] > records[big][1]:
                    big = k
            records[start], records[big] = records[big], records[start]
        return records

- task: by_score
  fair: 0.7
  faults: [6]
  code: |
    def find_highest(lst):
        highest = lst[0]
        for student in lst:
            if student[1] > highest[1]:
                highest = student
            return highest

    def by_score(records):
        left = records.copy()
        done = []
        while len(left) != 0:
            h = find_highest(left)
            done.append(h)
            left.remove(h)
        return done

- task: by_score
  fair: 0.2
  faults: [4, 5, 7]
  code: |
    def by_score(records):
        out = []
        for x in records:
            if x[1] > records[0][1]:
                out = [x] + out
            else:
                out = out + [x]
        return out

- task: by_score
  fair: 0.75
  faults: [6]
  code: |
    def by_score(records):
        if len(records) <= 1:
            return records
        pivot = records[0]
        higher = [r for r in records[1:] if r[1] > pivot[1]]
        lower = [r for r in records[1:] if r[1] < pivot[1]]
        return by_score(higher) + [pivot] + by_score(lower)

- task: by_score
  fair: 0.5
  faults: [3, 5, 6]
  code: |
    def by_score(records):
        for a in range(len(records)):
            for b in range(len(records)):
                if records[b][1] < records[b+1][1]:
                    records[b] = records[b+1]
                    records[b+1] = records[b]
        return records

- task: by_score
  fair: 0.1
  faults: [2]
  code: |
    def by_score(records):
        records.reverse()
        return records

- task: by_score
  fair: 0.45
  faults: [3, 4]
  code: |
    def by_score(records):
        result = []
        for rec in records:
            top = max(records)
            result.append(top)
            records.remove(top)
        return result

- task: by_score
  fair: 0.4
  faults: [2]
  code: |
    def by_score(records):
        for i in range(len(records) - 1):
            if records[i][1] < records[i+1][1]:
                temp = records[i]
                records[i] = records[i+1]
                records[i+1] = temp
        return records

- task: largest
  fair: 0.0
  faults: [3]
  code: |
    def largest(numbers, k):
        # dont know how to do this without sort
        return numbers

- task: largest
  fair: 0.45
  faults: [3, 4]
  code: |
    def largest(numbers, k):
        a = []
        while len(a) != k:
            a.extend(numbers.max())
            numbers.remove(a[-1])
        return a

- task: largest
  fair: 0.55
  faults: [8]
  code: |
    def largest(numbers, k):
        for i in range(len(numbers)):
            for j in range(len(numbers) - 1 - i):
                if numbers[j] > numbers[j + 1]:
                    t = numbers[j]
                    numbers[j] = numbers[j + 1]
                    numbers[j + 1] = t
        return numbers[-k:]

- task: largest
  fair: 0.2
  faults: [3, 5, 7]
  code: |
    def largest(numbers, k):
        res = []
        high = numbers[0]
        for i in numbers:
            if i >= high and len(res) < k:
                high = i
                res.append(i)
        return res

- task: largest
  fair: 0.75
  faults: [7]
  code: |
    def largest(numbers, k):
        ordered = []
        while numbers:
            highest = max(numbers)
            numbers.remove(highest)
            ordered.append(highest)
        return ordered[:k-1]

- task: largest
  fair: 0.75
  faults: [5, 8]
  code: |
    def my_sort(nums):
        for p in range(len(nums)):
            for q in range(p + 1, len(nums)):
                if nums[q] > nums[p]:
                    nums[p], nums[q] = nums[q], nums[p]

    def largest(numbers, k):
        in_order = my_sort(numbers)
        return in_order[:k]

- task: largest
  fair: 0.55
  faults: [3, 8]
  code: |
    def largest(numbers, k):
        if len(numbers) < k:
            return numbers
        winners = []
        while len(winners) < k:
            w = max(numbers)
            winners.append(w)
            numbers = numbers.remove(w)
        return winners

- task: largest
  fair: 0.45
  faults: [3, 4]
  code: |
    def largest(numbers, k):
        biggest_ones = []
        for i in range(1, k):
            max = max(numbers)
            biggest_ones.append(max)
            numbers.remove(max)
        return biggest_ones

- task: largest
  fair: 0.4
  faults: [3, 5, 6]
  code: |
    def largest(numbers, k):
        out = []
        while k > 0:
            best = max(numbers)
            out.append(best)
        k = k - 1
        return out

- task: largest
  fair: 0.85
  faults: [6, 8]
  code: |
    def largest(numbers, k):
        chosen = []
        rest = numbers[:]
        while len(rest) > 0:
            b = max(rest)
            chosen.append(b)
            rest.remove(b)
            if len(chosen) == k:
                break
        return chosen

- task: once
  fair: 0.5
  faults: [4, 7]
  code: |
    def once(day, shifts):
        i = 0
        hits = 0
        while i < len(shifts) - 1:
            if day in shifts[i]:
                hits += 1
                i += 1
        if hits == 1:
            return True
        else:
            return False

- task: once
  fair: 0.55
  faults: [3, 7]
  code: |
    def once(day, shifts):
        n = 0
        for i in range(1, len(shifts)):
            if shifts[i][1] == day:
                n += 1
        if n == 1:
            return True

- task: once
  fair: 0.1
  faults: [2, 3]
  code: |
    def once(day, shifts):
        if day in shifts:
            return True

- task: once
  fair: 0.35
  faults: [2]
  code: |
    def once(day, shifts):
        if shifts.count(day) == 1:
            return True
        return False

- task: once
  fair: 0.8
  faults: [2, 5]
  code: |
    def once(day, shifts):
        people = set()
        for worker, workday in shifts:
            if workday == day:
                people.add(worker)
        return len(people) == 1

- task: once
  fair: 0.4
  faults: [2, 3, 5, 6, 8]
  code: |
    def once(day, shifts):
        for i in shifts:
            if i[1] == day:
                num += 1
        if num >= 1:
            print(True)
        else:
            print(False)

- task: once
  fair: 0.75
  faults: [4]
  code: |
    def once(day, shifts):
        count = 0
        for shift in shifts:
            if shift[0] == day:
                count += 1
        return count == 1

- task: once
  fair: 0.2
  faults: [4, 5, 6]
  code: |
    def once(day, shifts):
        for s in shifts:
            if s[1] == day:
                return True
            else:
                return False

- task: once
  fair: 0.75
  faults: [2]
  code: |
    def once(day, shifts):
        matches = filter(lambda s: s[1] == day, shifts)
        if len(matches) == 1:
            return True
        else:
            return False

- task: once
  fair: 0.7
  faults: [8]
  code: |
    def once(day, shifts):
        found = False
        for (who, when) in shifts:
            if when == day and found:
                return False
            elif when == day:
                found = True
        return True

- task: works_alone
  fair: 0.65
  faults: [11]
  code: |
    def once(day, shifts):
        count = 0
        for s in shifts:
            if s[1] == day:
                count += 1
        return count == 1

    def works_alone(name, shifts):
        for s in shifts:
            if s[0] == name:
                return once(s[1], shifts)
        return False

- task: works_alone
  fair: 0.45
  faults: [12, 14]
  code: |
    def once(day, shifts):
        n = 0
        for i in shifts:
            if i[1] == day:
                n += 1
        return n == 1

    def works_alone(name, shifts):
        i = 0
        while i < len(shifts):
            if shifts[i][0] == name:
                if once(shifts[i], shifts):
                    return True
                i += 1
        return False

- task: works_alone
  fair: 0.75
  faults: [8]
  code: |
    def once(day, shifts):
        days = [d for n, d in shifts]
        return days.count(day) == 1

    def works_alone(name, shifts):
        for n, d in shifts:
            if n == name and once(d, shifts):
                return True

- task: works_alone
  fair: 0.8
  faults: [16]
  code: |
    def once(day, shifts):
        matching = 0
        for shift in shifts:
            if shift[1] == day:
                matching += 1
        return matching == 1

    def get_days(name, shifts):
        days = []
        for shift in shifts:
            if shift[0] == name:
                days.append(shift[1])
        return days

    def works_alone(name, shifts):
        for day in getdays(name, shifts):
            if once(day, shifts):
                return True
        return False

- task: works_alone
  fair: 0.05
  faults: [5, 6]
  code: |
    def once(day, shifts):
        pass

    def works_alone(name, shifts):
        if name in shifts:
            return once

- task: works_alone
  fair: 0.7
  faults: [11]
  code: |
    def once(day, shifts):
        seen = 0
        for person, date in shifts:
            if date == day:
                seen = seen + 1
        return seen == 1

    def works_alone(name, shifts):
        result = False
        for person, date in shifts:
            if person == name or once(date, shifts):
                result = True
        return result

- task: works_alone
  fair: 0.5
  faults: [10, 12, 14]
  code: |
    def once(day, shifts):
        amount = 0
        for j in range(0, len(shifts)):
            if day == shifts[j][1]:
                amount += 1
        return amount == 1

    def works_alone(name, shifts):
        answers = []
        for j in range(0, len(shifts) - 1):
            if name == shifts[j][0]:
                answers.append(once(shifts, shifts[j][1]))
        if True in answers:
            return True

- task: works_alone
  fair: 0.35
  faults: [9, 10, 11, 12]
  code: |
    def once(day, shifts):
        how_many = 0
        for each in shifts:
            if each[1] == day:
                how_many += 1
        return how_many == 1

    def works_alone(name, shifts):
        for each in shifts:
            if once(each[1], shifts):
                print("True")
        print("False")

- task: works_alone
  fair: 0.45
  faults: [11, 13]
  code: |
    def once(day, shifts):
        num = 0
        for item in shifts:
            if item[1] == day:
                num += 1
        return num == 1

    def works_alone(name, shifts):
        for item in shifts:
            if name in item:
                if once(day, shifts):
                    return True
            return False

- task: works_alone
  fair: 0.2
  faults: [10, 11, 12]
  code: |
    def once(day, shifts):
        cnt = 0
        for sh in shifts:
            if sh[1] == day:
                cnt += 1
        return cnt == 1

    def works_alone(name, shifts):
        for sh in shifts:
            if sh[0] != name:
                return False
        return True

- task: runs
  fair: 0.7
  faults: [5]
  code: |
    def runs(text):
        groups = []
        for letter in text:
            if len(groups) > 0 and groups[-1][0] == letter:
                groups[-1][1] += 1
            else:
                groups.append((letter, 1))
        return groups

- task: runs
  fair: 0.15
  faults: [4, 6]
  code: |
    def runs(text):
        count = 0
        for i in text:
            if i == text[i+1]:
                count = count + 1
            return (i, count)

- task: runs
  fair: 0.5
  faults: [5, 7]
  code: |
    def runs(text):
        final = []
        while text != "":
            first = text[0]
            rest = text.strip(first)
            final.append((first, len(text) - len(rest)))
            text[len(text) - len(rest):]
        return final

- task: runs
  fair: 0.75
  faults: [13]
  code: |
    def split_up(text):
        pieces = []
        for ch in text:
            if pieces != [] and ch in pieces[-1]:
                pieces[-1] = pieces[-1] + ch
            else:
                pieces.append(ch)
        return pieces

    def runs(text):
        pairs = []
        for piece in split_up(text):
            pairs.append((len(piece), piece[0]))
        return pairs

- task: runs
  fair: 0.35
  faults: [3, 6, 8]
  code: |
    def runs(text):
        r = []
        for i in range(len(text)):
            c = 0
            for j in range(i, len(text)):
                if text[j] == text[i]:
                    c += 1
            r.append((text[i], c))
        return r

- task: runs
  fair: 0.45
  faults: [5, 8, 9]
  code: |
    def runs(text):
        lst = []
        count = 1
        for i in range(len(text)):
            if text[i] == text[i+1]:
                count += 1
            else:
                lst.append(text[i], count)
        return lst

- task: runs
  fair: 0.85
  faults: [3]
  code: |
    def runs(text):
        pairs = []
        letter = text[0]
        n = 1
        for i in range(1, len(text)):
            if text[i] == letter:
                n = n + 1
            else:
                pairs.append((letter, n))
                letter = text[i]
                n = 1
        pairs.append((letter, n))
        return pairs

- task: runs
  fair: 0.7
  faults: [13, 14]
  code: |
    def runs(text):
        if text == "":
            return []
        result = []
        current = text[0]
        count = 0
        for ch in text:
            if ch == current:
                count += 1
            else:
                result.append((current, count))
                current = ch
                count = 1
        return result

- task: runs
  fair: 0.5
  faults: [2, 8, 10]
  code: |
    def runs(text):
        code = ""
        amount = 1
        for k in range(1, len(text)):
            if text[k] == text[k - 1]:
                amount += 1
            else:
                code += text[k - 1] + str(amount)
                amount = 1
        code += text[-1] + str(amount)
        return code

- task: runs
  fair: 0.2
  faults: [4, 5]
  code: |
    def runs(text):
        out = []
        for c in text:
            if (c, text.count(c)) not in out:
                out.append((c, text.count(c)))
        return out

- task: running_total
  fair: 0.7
  faults: [6]
  code: |
    def running_total(numbers):
        so_far = 0
        out = []
        for num in numbers:
            so_far += num
        out.append(so_far)
        return out

- task: running_total
  fair: 0.85
  faults: [2]
  code: |
    def running_total(numbers):
        totals = [numbers[0]]
        for n in numbers[1:]:
            totals.append(totals[-1] + n)
        return totals

- task: running_total
  fair: 0.7
  faults: [2]
  code: |
    def running_total(numbers):
        for i in range(len(numbers)):
            numbers[i] = numbers[i] + numbers[i-1]
        return numbers

- task: running_total
  fair: 0.25
  faults: [3, 4]
  code: |
    def running_total(numbers):
        new = []
        for i in range(len(numbers) - 1):
            new.append(numbers[i] + numbers[i+1])
        return new

- task: running_total
  fair: 0.0
  faults: [2]
  code: |
    def running_total(numbers):
        total = []

- task: running_total
  fair: 0.55
  faults: [3, 10]
  code: |
    def add_up(nums, end):
        total = 0
        for j in range(end):
            total += nums[j]
        return total

    def running_total(numbers):
        totals = []
        for i in range(len(numbers)):
            totals.append(add_up(number, i))
        return totals

- task: running_total
  fair: 0.25
  faults: [4, 5]
  code: |
    def running_total(numbers):
        total = 0
        for number in numbers:
            total = total + number
        return total

- task: running_total
  fair: 0.4
  faults: [5, 6, 7, 8]
  code: |
    def running_total(numbers):
        a = []
        b = 0
        i = 0
        while i <= len(numbers):
            a.append(b)
            b = b + numbers[i]
        return a

- task: running_total
  fair: 0.55
  faults: [2, 5]
  code: |
    def running_total(numbers):
        if len(numbers) == 1:
            return numbers
        before = running_total(numbers[:-1])
        return before.append(before[-1] + numbers[-1])

- task: running_total
  fair: 0.5
  faults: [2, 3, 4]
  code: |
    def running_total(numbers):
        answer = []
        for i in numbers:
            sum = sum + numbers[i]
            answer.append(sum)
        return answer
