# Wrong submissions to course/, one task each. The submissions are model-written and the marks model-labelled.
# fair: the share of the task's marks that a careful examiner would give, set before any grading.
# faults: the lines of `code`, from 1, that hold a fault; for something missing, the lines beside the gap.

- task: position
  fair: 0.75
  faults: [3]
  code: |
    def position(x, seq):
        pos = 0
        while seq[pos] < x and pos < len(seq):
            pos += 1
        return pos

- task: position
  fair: 0.75
  faults: [8]
  code: |
    def position(x, seq):
        if len(seq) == 0:
            return 0
        smaller = []
        for value in seq:
            if value < x:
                smaller.append(value)
        answer = len(smaler)
        return answer

- task: position
  fair: 0.3
  faults: [7, 10]
  code: |
    def position(x, seq):
        # put x in the right place
        new = ()
        done = False
        for s in seq:
            if s >= x and done == False:
                new = new + (x,)
                done = True
            new = new + (s,)
        return new

- task: position
  fair: 0.55
  faults: [2, 3]
  code: |
    def position(x, seq):
        place = len(seq) - 1
        for k in range(len(seq) - 1, 0, -1):
            if seq[k] >= x:
                place = k
        return place

- task: position
  fair: 0.5
  faults: [2, 7, 8]
  code: |
    def position(x, seq):
        if x < seq[0]:
            return 0
        if x > seq[len(seq)-1]:
            return len(seq)
        for n in range(len(seq)-1):
            if seq[n] < x < seq[n+1]:
                return n

- task: position
  fair: 0.5
  faults: [4, 7, 8]
  code: |
    def position(x, seq):
        for i in range(0, len(seq)):
            if x <= seq[i]:
                print(i)
                break
            elif x > max(seq):
                print(i + 1)
                break

- task: position
  fair: 0.4
  faults: [2, 5, 6]
  code: |
    def position(x, seq):
        for i in seq:
            if x <= seq[i]:
                return i
            else:
                return len(seq)

- task: position
  fair: 0.05
  faults: [4]
  code: |
    def position(x, seq):
        index = 0
        for i in seq:
            pass

- task: position
  fair: 0.85
  faults: [2, 11]
  code: |
    def position(x, seq):
        if seq == []:
            return 0
        for idx in range(len(seq)):
            if x == seq[idx]:
                return idx
            elif x < seq[idx]:
                return idx
            else:
                continue
        return idx + 1

- task: position
  fair: 0.65
  faults: [6]
  code: |
    def position(x, seq):
        counter = 0
        for number in seq:
            if x > number:
                counter = counter + 1
            return counter

- task: without_repeats
  fair: 0.25
  faults: [4]
  code: |
    def without_repeats(items):
        keep = []
        for item in items:
            if items.count(item) == 1:
                keep.append(item)
        return keep

- task: without_repeats
  fair: 0.65
  faults: [2]
  code: |
    def without_repeats(items):
        copy = items
        copy.clear()
        for val in items:
            if not val in copy:
                copy.append(val)
        return copy

- task: without_repeats
  fair: 0.1
  faults: [4, 5, 6]
  code: |
    def without_repeats(items):
        count = 0
        for i in items:
            if i == i + 1:
                count += 1
        return count

- task: without_repeats
  fair: 0.2
  faults: [2]
  code: |
    def without_repeats(items):
        s = set(items)
        l = list(s)
        return l

- task: without_repeats
  fair: 0.5
  faults: [3, 5, 7]
  code: |
    def without_repeats(items):
        if items == []:
            return None
        no_dups = []
        for element in lst:
            if element in no_dups:
                break
            no_dups.append(element)
        return no_dups

- task: without_repeats
  fair: 0.5
  faults: [4, 7]
  code: |
    def without_repeats(items):
        final = []
        i = 0
        while i <= len(items):
            if items[i] not in final:
                final.append(items[i])
                i += 1
        return final

- task: without_repeats
  fair: 0.25
  faults: [3, 4]
  code: |
    def without_repeats(items):
        ans = []
        for i in range(len(items) - 1):
            if items[i] != items[i+1]:
                ans.append(items[i])
        return ans

- task: without_repeats
  fair: 0.75
  faults: [2]
  code: |
    def without_repeats(items):
        return [items[i] for i in range(len(items)) if items[i] not in items[:i-1]]

- task: without_repeats
  fair: 0.75
  faults: [10]
  code: |
    def without_repeats(items):
        uniqueItems = []
        for currentItem in items:
            alreadyThere = False
            for other in uniqueItems:
                if other == currentItem:
                    alreadyThere = True
            if alreadyThere == False:
                uniqueItems.append(currentItem)
        print(uniqueItems)

- task: without_repeats
  fair: 0.7
  faults: [5]
  code: |
    def without_repeats(items):
        result = []
        for x in items:
            if x not in result:
                result = result.append(x)
        return result

- task: by_score
  fair: 0.55
  faults: [10, 11]
  code: |
    def by_score(records):
        marks = []
        for r in records:
            marks.append(r[1])
        final = []
        while marks != []:
            m = max(marks)
            for r in records:
                if r[1] == m:
                    final.append(r[0])
            marks.remove(m)
        return final

- task: by_score
  fair: 0.55
  faults: [6, 10]
  code: |
    def by_score(records):
        sort_lst = []
        while records:
            smallest = records[0]
            for ele in records:
                if ele[1] < smallest[1]:
                    smallest = ele
            sort_lst.append(smallest)
            records.remove(smallest)
        return sort_lst.reverse()

- task: by_score
  fair: 0.85
  faults: [6]
  code: |
    def by_score(records):
        ordered = []
        while records:
            best = records[0]
            for r in records:
                if r[1] >= best[1]:
                    best = r
            records.remove(best)
            ordered.append(best)
        return ordered

- task: by_score
  fair: 0.7
  faults: [3]
  code: |
    def by_score(records):
        ranking = []
        for s in range(100, 0, -1):
            for record in records:
                if record[1] == s:
                    ranking.append(record)
        return ranking

- task: by_score
  fair: 0.3
  faults: [2, 3, 5, 6]
  code: |
    def by_score(records):
        for i in records:
            for j in records:
                if i[1] < j[1]:
                    i, j = j, i
        print(records)

- task: by_score
  fair: 0.75
  faults: [5]
  code: |
    def by_score(records):
        n = len(records)
        for i in range(n):
            for j in range(n - 1):
                if records[j][1] > records[j+1][1]:
                    records[j], records[j+1] = records[j+1], records[j]
        return records

- task: by_score
  fair: 0.45
  faults: [3, 4, 7]
  code: |
    def by_score(records):
        swapped = True
        while swapped:
            for i in range(0, len(records) - 1):
                first = records[i]
                second = records[i + 1]
                if first[0] < second[0]:
                    records[i] = second
                    records[i + 1] = first
                    swapped = True
        return records

- task: by_score
  fair: 0.05
  faults: [4]
  code: |
    def by_score(records):
        scores = []
        for name, score in records:
            scores.append(score)

- task: by_score
  fair: 0.45
  faults: [3, 10]
  code: |
    def by_score(records):
        answer = []
        biggest = 0
        while len(records) > 0:
            for t in records:
                if t[1] > biggest:
                    biggest = t[1]
                    who = t
            answer.append(who)
            records.pop(who)
        return answer

- task: by_score
  fair: 0.35
  faults: [5, 6, 7, 8, 9]
  code: |
    def by_score(records):
        l = len(records)
        for i in range(l):
            for j in range(i+1, l):
                if records[i][2] < records[j][2]:
                    tmp = records[i][2]
                    records[i][2] = records[j][2]
                    records[j][2] = tmp
            return records

- task: largest
  fair: 0.1
  faults: [2]
  code: |
    def largest(numbers, k):
        return max(numbers)

- task: largest
  fair: 0.5
  faults: [4, 6]
  code: |
    def largest(numbers, k):
        lst = []
        count = 0
        while count < k:
            lst.append(max(numbers))
            numbers.pop(max(numbers))
            count += 1
        return lst

- task: largest
  fair: 0.55
  faults: [3, 4]
  code: |
    def largest(numbers, k):
        top = []
        while len(top) <= k:
            big = numbers[0]
            for n in numbers:
                if n > big:
                    big = n
            top.append(big)
            numbers.remove(big)
        return top

- task: largest
  fair: 0.15
  faults: [4, 6]
  code: |
    def largest(numbers, k):
        bigger = []
        for num in numbers:
            if num > k:
                bigger.append(num)
        return bigger

- task: largest
  fair: 0.7
  faults: [12]
  code: |
    def largest(numbers, k):
        if k > len(numbers):
            k = len(numbers)
        L = []
        for i in range(k):
            index = 0
            for j in range(len(numbers)):
                if numbers[j] > numbers[index]:
                    index = j
            L.append(numbers[index])
            del numbers[index]
            return L

- task: largest
  fair: 0.8
  faults: [3]
  code: |
    def largest(numbers, k):
        result = []
        for i in range(k):
            m = max(numbers)
            result.append(m)
            numbers.remove(m)
        return result

- task: largest
  fair: 0.65
  faults: [5]
  code: |
    def largest(numbers, k):
        if k == 0 or numbers == []:
            return []
        first = max(numbers)
        others = [n for n in numbers if n != first]
        return [first] + largest(others, k - 1)

- task: largest
  fair: 0.45
  faults: [3, 4, 6]
  code: |
    def largest(numbers, k):
        new = []
        for x in numbers:
            if x == max(numbers):
                new.append(x)
                numbers.remove(x)
        return new[0:k]

- task: largest
  fair: 0.4
  faults: [3, 4, 6]
  code: |
    def largest(numbers, k):
        # take away the big ones until we get to number k
        for c in range(k - 1):
            numbers.remove(max(numbers))
        kth = max(numbers)
        return kth

- task: largest
  fair: 0.85
  faults: [4]
  code: |
    def largest(numbers, k):
        answer = []
        for turn in range(min(k, len(numbers))):
            maximum = 0
            for value in numbers:
                if value > maximum:
                    maximum = value
            answer = answer + [maximum]
            numbers.remove(maximum)
        return answer

- task: once
  fair: 0.5
  faults: [3, 7, 9]
  code: |
    def once(day, shifts):
        for person in shifts:
            total = 0
            if person[1] == day:
                total += 1
        if total == 1:
            return "True"
        else:
            return "False"

- task: once
  fair: 0.55
  faults: [4, 6]
  code: |
    def once(day, shifts):
        days = ()
        for entry in shifts:
            days = days + entry[1]
        amount = days.count(day)
        return amount

- task: once
  fair: 0.05
  faults: [3, 4]
  code: |
    def once(day, shifts):
        for name in shifts:
            print(name)
        return False

- task: once
  fair: 0.3
  faults: [2, 4, 5]
  code: |
    def once(day, shifts):
        unique = True
        for a in range(len(shifts)):
            for b in range(len(shifts)):
                if shifts[a][1] == day and shifts[b][1] == day:
                    unique = False
        return unique

- task: once
  fair: 0.85
  faults: [3]
  code: |
    def once(day, shifts):
        if len(shifts) == 0:
            return None
        same = [p for p in shifts if p[1] == day]
        if len(same) == 0:
            return False
        elif len(same) > 1:
            return False
        elif len(same) == 1:
            return True

- task: once
  fair: 0.45
  faults: [3, 4, 5]
  code: |
    def once(day, shifts):
        counter = 0
        for name, day in shifts:
            if day == day:
                counter + 1
        return counter == 1

- task: once
  fair: 0.75
  faults: [6]
  code: |
    def once(day, shifts):
        times = 0
        for name, d in shifts:
            if d == day:
                times = times + 1
        if times > 1:
            return False
        else:
            return True

- task: once
  fair: 0.2
  faults: [4, 7]
  code: |
    def once(day, shifts):
        seen = []
        for x in shifts:
            if x[1] in seen:
                return False
            seen.append(x[1])
        return True

- task: once
  fair: 0.75
  faults: [6, 8]
  code: |
    def once(day, shifts):
        all_days = []
        for pair in shifts:
            all_days.append(pair[1])
        if all_days.count(day) == 1:
            return true
        else:
            return false

- task: once
  fair: 0.65
  faults: [6, 7]
  code: |
    def once(day, shifts):
        c = 0
        for i in range(len(shifts)):
            if shifts[i][1] == day:
                c += 1
            if c == 1:
                return True
        return False

- task: works_alone
  fair: 0.65
  faults: [15, 16]
  code: |
    def once(day, shifts):
        x = 0
        for i in range(len(shifts)):
            if shifts[i][1] == day:
                x = x + 1
        if x == 1:
            return True
        else:
            return False

    def works_alone(name, shifts):
        for i in range(len(shifts)):
            if shifts[i][0] == name and once(shifts[i][1], shifts) == True:
                return True
            else:
                return False

- task: works_alone
  fair: 0.5
  faults: [5, 9, 10]
  code: |
    def once(day, shifts):
        return len([s for s in shifts if s[1] == day]) == 1

    def works_alone(name, shifts):
        for shift in shifts:
            if shift[0] == name:
                if once(shift[1], shifts):
                    alone = True
                else:
                    alone = False
        return alone

- task: works_alone
  fair: 0.75
  faults: [14]
  code: |
    def once(day, shifts):
        total = 0
        for worker, when in shifts:
            if when == day:
                total += 1
        return total == 1

    def works_alone(name, shifts):
        my_days = []
        for worker, when in shifts:
            if worker == name:
                my_days.append(when)
        for d in my_days:
            if once(d):
                return True
        return False

- task: works_alone
  fair: 0.75
  faults: [14]
  code: |
    def once(day, shifts):
        lst = list(map(lambda p: p[1], shifts))
        if lst.count(day) == 1:
            return True
        else:
            return False

    def works_alone(name, shifts):
        lonely = 0
        for p in shifts:
            if p[0] == name:
                if once(p[1], shifts):
                    lonely += 1
        if lonely == 1:
            return True
        else:
            return False

- task: works_alone
  fair: 0.1
  faults: [12]
  code: |
    def once(day, shifts):
        count = 0
        for i in shifts:
            if i[1] == day:
                count += 1
        return count == 1

    def works_alone(name, shifts):
        days = []
        for i in shifts:
            if i[0] == name:
                days = i

- task: works_alone
  fair: 0.65
  faults: [14]
  code: |
    def once(day, shifts):
        k = 0
        for a, b in shifts:
            if b == day:
                k += 1
        return k == 1

    def works_alone(name, shifts):
        own = ()
        for a, b in shifts:
            if a == name:
                own += ((a, b),)
        for a, b in own:
            if once(b, own):
                return True
        return False

- task: works_alone
  fair: 0.5
  faults: [6, 12]
  code: |
    def once(day, shifts):
        count = 0
        for row in shifts:
            if row[1] == day:
                count += 1
        if count >= 1:
            return True
        return False

    def works_alone(name, shifts):
        for row in shifts:
            if row[0] == name and once:
                return True
        return False

- task: works_alone
  fair: 0.4
  faults: [5, 6]
  code: |
    def once(day, shifts):
        return [x[1] for x in shifts].count(day) == 1

    def works_alone(name, shifts):
        table = dict(shifts)
        d = table[name]
        if once(d, shifts):
            return True
        else:
            return False

- task: works_alone
  fair: 0.45
  faults: [13, 14, 15]
  code: |
    def once(day, shifts):
        c = 0
        for t in shifts:
            if t[1] == day:
                c += 1
        if c == 1:
            return True
        return False

    def works_alone(name, shifts):
        for t in shifts:
            if t[0] == name:
                if once(t[1], shifts) == False:
                    return False
        return True

- task: works_alone
  fair: 0.15
  faults: [9]
  code: |
    def once(day, shifts):
        found = []
        for pair in shifts:
            if day in pair:
                found.append(pair)
        return len(found) == 1

    def works_alone(name, shifts):
        return once(name, shifts)

- task: runs
  fair: 0.75
  faults: [6]
  code: |
    def runs(text):
        answer = []
        i = 0
        while i < len(text):
            j = i
            while text[j] == text[i]:
                j += 1
            answer.append((text[i], j - i))
            i = j
        return answer

- task: runs
  fair: 0.05
  faults: [4]
  code: |
    def runs(text):
        letters = list(text)
        count = 0
        return letters

- task: runs
  fair: 0.5
  faults: [3, 4, 10]
  code: |
    def runs(text):
        ans = []
        last = text[0]
        times = 1
        for t in text:
            if t == last:
                times += 1
            else:
                ans.append((last, times))
                last == t
                times = 1
        ans.append((last, times))
        return ans

- task: runs
  fair: 0.75
  faults: [8]
  code: |
    def runs(text):
        if len(text) == 0:
            return []
        myList = []
        runLength = 1
        for index in range(1, len(text)):
            if text[index] != text[index-1]:
                myList.append((text[index], runLength))
                runLength = 1
            else:
                runLength += 1
        myList.append((text[-1], runLength))
        return myList

- task: runs
  fair: 0.3
  faults: [4, 6, 7]
  code: |
    def runs(text):
        chars = list(text)
        stretches = []
        for a in chars:
            number = 0
            while a in chars:
                chars.remove(a)
                number += 1
            stretches.append((a, number))
        return stretches

- task: runs
  fair: 0.45
  faults: [9, 10, 12]
  code: |
    def runs(text):
        res = []
        prev = ""
        length = 0
        for char in text:
            if char == prev:
                length += 1
            else:
                res.append((prev, length))
                length = 0
            prev = char
        return res

- task: runs
  fair: 0.85
  faults: [2]
  code: |
    def runs(text):
        text = text + " "  # so the last one gets added
        found = []
        size = 1
        for n in range(len(text) - 1):
            if text[n] == text[n+1]:
                size += 1
            else:
                found.append((text[n], size))
                size = 1
        return found

- task: runs
  fair: 0.55
  faults: [8, 9, 10]
  code: |
    def runs(text):
        output = []
        streak = 1
        for pos in range(len(text) - 1):
            if text[pos] == text[pos + 1]:
                streak += 1
            else:
                output += (text[pos], streak)
                streak = 1
        return output

- task: runs
  fair: 0.45
  faults: [4, 8, 10]
  code: |
    def runs(text):
        i = 0
        cnt = 1
        while i < len(text) - 1:
            if text[i] == text[i + 1]:
                cnt += 1
            else:
                print((text[i], cnt))
                cnt = 1
            i += 1

- task: runs
  fair: 0.2
  faults: [4, 8]
  code: |
    def runs(text):
        d = {}
        for x in text:
            if x in d:
                d[x] += 1
            else:
                d[x] = 1
        return d

- task: running_total
  fair: 0.7
  faults: [4]
  code: |
    def running_total(numbers):
        result = []
        for x in numbers:
            s = 0
            s += x
            result.append(s)
        return result

- task: running_total
  fair: 0.75
  faults: [6]
  code: |
    def running_total(numbers):
        runningList = []
        currentSum = 0
        position = 0
        while position < len(numbers):
            currentSum =+ numbers[position]
            runningList.append(currentSum)
            position = position + 1
        return runningList

- task: running_total
  fair: 0.75
  faults: [4]
  code: |
    def running_total(numbers):
        sums = []
        for i in range(len(numbers)):
            sums.append(sum(numbers[:i]))
        return sums

- task: running_total
  fair: 0.4
  faults: [3, 5, 6]
  code: |
    def running_total(numbers):
        acc = 0
        for value in numbers:
            acc += value
            numbers.append(acc)
        return numbers

- task: running_total
  fair: 0.15
  faults: [4, 5]
  code: |
    def running_total(numbers):
        running = 0
        for x in numbers:
            x = x + running
        return numbers

- task: running_total
  fair: 0.6
  faults: [4]
  code: |
    def running_total(numbers):
        res = []
        for n in numbers:
            place = numbers.index(n)
            subtotal = 0
            for m in numbers[0:place+1]:
                subtotal += m
            res.append(subtotal)
        return res

- task: running_total
  fair: 0.2
  faults: [4]
  code: |
    def running_total(numbers):
        added = []
        for n in numbers:
            added.append(n + sum(numbers))
        return added

- task: running_total
  fair: 0.4
  faults: [5]
  code: |
    def running_total(numbers):
        tot = 0
        for e in numbers:
            tot += e
            print(tot)

- task: running_total
  fair: 0.55
  faults: [6, 7]
  code: |
    def running_total(numbers):
        final = []
        count = 0
        for item in numbers:
            count = count + item
            final = final + count
            return final

- task: running_total
  fair: 0.5
  faults: [4, 6]
  code: |
    def running_total(numbers):
        lst = []
        t = 0
        for i in range(1, len(numbers)):
            t += numbers[i]
            lst[i] = t
        return lst
