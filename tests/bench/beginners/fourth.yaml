# Wrong submissions to course/, one task each. The submissions are model-written and the marks model-labelled.
# fair: the share of the task's marks that a careful examiner would give, set before any grading.
# faults: the lines of `code`, from 1, that hold a fault; for something missing, the lines beside the gap.

- task: position
  fair: 0.75
  faults: [11]
  code: |
    def position(x, seq):
        if len(seq) == 0:
            return 0
        if x <= seq[0]:
            return 0
        elif x > seq[-1]:
            return len(seq)
        else:
            for i in range(len(seq)-1):
                if seq[i] < x and x <= seq[i+1]:
                    return i

- task: position
  fair: 0.75
  faults: [5]
  code: |
    def position(x, seq):
        counter = 0
        for elem in seq:
            if elem < x:
                counter =+ 1
            else:
                continue
        return counter

    print(position(5, (1, 7, 10)))
    print(position(-5, (1, 7, 10)))

- task: position
  fair: 0.8
  faults: [2]
  code: |
    def position(x, seq):
        if x > seq[len(seq)-1]:
            return len(seq)
        else:
            for i, elem in enumerate(seq):
                if x == elem:
                    return i
                elif x < elem:
                    return i

- task: position
  fair: 0.75
  faults: [10]
  code: |
    def position(x, seq):
        found = False
        ans = 0
        for i in range(0, len(seq)):
            if found == False:
                if seq[i] >= x:
                    ans = i
                    found = True
        if found == False:
            ans = len(seq) - 1
        return ans

- task: position
  fair: 0.75
  faults: [4]
  code: |
    def position(x, seq):
        lst = list(seq)
        lst.append(x)
        lst.sort
        for n in range(len(lst)):
            if lst[n] == x:
                return n

- task: position
  fair: 0.7
  faults: [7, 8]
  code: |
    def position(x, seq):
        if seq == () or seq == []:
            return 0
        for i in range(len(seq)):
            if x <= seq[i]:
                return i
            else:
                return len(seq)

- task: position
  fair: 0.35
  faults: [2, 6, 7]
  code: |
    def position(x, seq):
        if x < seq[0]:
            return 0
        if x > seq[-1]:
            return len(seq)
        for i in seq:
            if seq[i] < x < seq[i+1]:
                return i+1

- task: position
  fair: 0.15
  faults: [5]
  code: |
    def position(x, seq):
        if x in seq:
            return seq.index(x)
        else:
            return len(seq)

- task: position
  fair: 0.3
  faults: [5, 7, 9]
  code: |
    def position(x, seq):
        new = ()
        for a in seq:
            if a < x:
                new += (a)
            else:
                new += (x,) + (a,)
        print(new)
        return new

- task: position
  fair: 0.05
  faults: [3, 4]
  code: |
    def position(x, seq):
        for i in range(len(seq)):
            print(seq[i])
        return

- task: position
  fair: 0.35
  faults: [3, 5, 6, 7]
  code: |
    def position(x, seq):
        lo = 0
        hi = len(seq) - 1
        while lo < hi:
            mid = (lo + hi) / 2
            if seq[mid] == x:
                return mid
            elif seq[mid] < x:
                lo = mid + 1
            else:
                hi = mid
        return lo

- task: position
  fair: 0.5
  faults: [3, 5]
  code: |
    def position(x, seq):
        pos = 0
        while seq[pos] <= x and pos < len(seq):
            pos = pos + 1
        print(pos)

- task: position
  fair: 0.1
  faults: [2, 4, 6, 9]
  code: |
    def position(x, seq):
        if x <= seq[0]:
            return 0
        elif x <= seq[1]:
            return 1
        elif x <= seq[2]:
            return 2
        else:
            return 3

    position(3, (1, 5, 10))

- task: without_repeats
  fair: 0.75
  faults: [9]
  code: |
    def without_repeats(items):
        newlist = []
        if items == []:
            return []
        for i in range(len(items)):
            if items[i] in newlist:
                pass
            else:
                newlist.append(i)
        return newlist

- task: without_repeats
  fair: 0.75
  faults: [5]
  code: |
    def without_repeats(items):
        result = ()
        for thing in items:
            if thing not in result:
                result += (thing)
        return list(result)

- task: without_repeats
  fair: 0.75
  faults: [7]
  code: |
    def without_repeats(items):
        out = []
        for a in items:
            seen = False
            for b in out:
                if a == b:
                    seen == True
            if seen == False:
                out = out + [a]
        return out

    print(without_repeats([1, 2, 3]))

- task: without_repeats
  fair: 0.75
  faults: [7]
  code: |
    def without_repeats(items):
        items.reverse()
        copy = items[:]
        for x in copy:
            if items.count(x) > 1:
                items.remove(x)
        return items.reverse()

- task: without_repeats
  fair: 0.8
  faults: [2]
  code: |
    def without_repeats(items):
        keep = [items[0]]
        i = 1
        while i < len(items):
            if items[i] not in keep:
                keep.append(items[i])
                i += 1
            else:
                i += 1
        return keep

- task: without_repeats
  fair: 0.75
  faults: [9]
  code: |
    def without_repeats(items):
        if len(items) == 0:
            return items
        elif len(items) == 1:
            return items
        elif items[-1] in items[:-1]:
            return without_repeats(items[:-1])
        else:
            return without_repeats(items[:-1]) + items[-1]

- task: without_repeats
  fair: 0.25
  faults: [2, 4]
  code: |
    def without_repeats(items):
        for i in items:
            if items.count(i) > 1:
                items.remove(i)
        return items

- task: without_repeats
  fair: 0.25
  faults: [2, 4]
  code: |
    def without_repeats(items):
        s = set(items)
        lst = []
        for e in s:
            lst.append(e)
        return lst

    #print(without_repeats([1,1,2,3]))

- task: without_repeats
  fair: 0.2
  faults: [3, 4]
  code: |
    def without_repeats(items):
        ans = []
        for i in range(len(items)-1):
            if items[i] != items[i+1]:
                ans.append(items[i])
        return ans

- task: without_repeats
  fair: 0.4
  faults: [3, 5, 6]
  code: |
    def without_repeats(items):
        new_lst = []
        for i in lst:
            if i not in new_lst:
                new_lst = new_lst.append(i)
            return new_lst

- task: without_repeats
  fair: 0.0
  faults: [3]
  code: |
    def without_repeats(items):
        # remove the repeats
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
  fair: 0.2
  faults: [5, 8, 10]
  code: |
    def without_repeats(items):
        single = []
        repeated = []
        for num in items:
            if items.count(num) == 1:
                single += [num]
            else:
                repeated += [num]
        print(repeated)
        return single

- task: by_score
  fair: 0.75
  faults: [6]
  code: |
    def by_score(records):
        final = []
        while records:
            best = records[0]
            for r in records:
                if r[1] >= best[1]:
                    best = r
            records.remove(best)
            final.append(best)
        return final

    print(by_score([("amy", 3), ("bob", 9), ("cat", 5)]))

- task: by_score
  fair: 0.75
  faults: [5]
  code: |
    def by_score(records):
        swapped = True
        while swapped == True:
            swapped = False
            for i in range(len(records)):
                if records[i][1] < records[i+1][1]:
                    temp = records[i]
                    records[i] = records[i+1]
                    records[i+1] = temp
                    swapped = True
        return records

- task: by_score
  fair: 0.75
  faults: [2]
  code: |
    def get_score(rec):
        return rec[0]

    def by_score(records):
        if len(records) <= 1:
            return records
        pivot = records[0]
        high = []
        low = []
        for rec in records[1:]:
            if get_score(rec) > get_score(pivot):
                high.append(rec)
            else:
                low.append(rec)
        return by_score(high) + [pivot] + by_score(low)

- task: by_score
  fair: 0.75
  faults: [11]
  code: |
    def by_score(records):
        scores = []
        for r in records:
            if r[1] not in scores:
                scores.append(r[1])
        answer = ()
        while len(scores) != 0:
            top = max(scores)
            for r in records:
                if r[1] == top:
                    answer += r
            scores.remove(top)
        return list(answer)

- task: by_score
  fair: 0.7
  faults: [8, 9]
  code: |
    def by_score(records):
        done = []
        for person in records:
            put = False
            for i in range(len(done)):
                if person[1] > done[i][1]:
                    done.insert(i, person)
                    put = True
            if not put:
                done.append(person)
        return done

- task: by_score
  fair: 0.0
  faults: [2, 3]
  code: |
    def by_score(records):
        records.sort(key=lambda x: x[1])
        records.reverse()
        return records

- task: by_score
  fair: 0.25
  faults: [2, 8]
  code: |
    def by_score(records):
        for i in range(len(records)-1):
            a = records[i]
            b = records[i+1]
            if a[1] < b[1]:
                records[i] = b
                records[i+1] = a
        return records

- task: by_score
  fair: 0.4
  faults: [3, 11]
  code: |
    def by_score(records):
        result = []
        biggest = 0
        while len(records) > 0:
            for rec in records:
                if rec[1] > biggest:
                    biggest = rec[1]
                    winner = rec
            result.append(winner)
            records.remove(winner)
        print(result)

- task: by_score
  fair: 0.15
  faults: [2, 7]
  code: |
    def by_score(records):
        new = [records[0]]
        for x in records[1:]:
            if x[1] > new[0][1]:
                new = [x] + new
            else:
                new = new + [x]
        return new

- task: by_score
  fair: 0.1
  faults: [7]
  code: |
    def by_score(records):
        names = []
        marks = []
        for i in records:
            names.append(i[0])
            marks.append(i[1])
        highest = max(marks)

- task: by_score
  fair: 0.4
  faults: [5, 6, 7]
  code: |
    def by_score(records):
        n = len(records)
        for i in range(n):
            for j in range(n-1):
                if records[j][1] > records[j+1][1]:
                    records[j] = records[j+1]
                    records[j+1] = records[j]
        return records

- task: by_score
  fair: 0.25
  faults: [4, 8]
  code: |
    def by_score(records):
        d = {}
        for name, score in records:
            d[score] = name
        out = []
        while d:
            m = max(d)
            out.append((m, d[m]))
            del d[m]
        return out

- task: by_score
  fair: 0.4
  faults: [4, 7, 8, 11]
  code: |
    def merge(left, right):
        res = []
        while left and right:
            if left[0] > right[0]:
                res.append(left.pop(0))
            else:
                res.append(right.pop(0))
        return res

    def by_score(records):
        if len(records) == 1:
            return records
        half = len(records) // 2
        return merge(by_score(records[:half]), by_score(records[half:]))

- task: largest
  fair: 0.75
  faults: [13]
  code: |
    def largest(numbers, k):
        ordered = []
        while numbers != []:
            big = numbers[0]
            for n in numbers:
                if n > big:
                    big = n
            ordered.append(big)
            numbers.remove(big)
        if k > len(ordered):
            return ordered
        else:
            return ordered[0:k-1]

- task: largest
  fair: 0.8
  faults: [5]
  code: |
    def largest(numbers, k):
        top = []
        if k == 0:
            return top
        for i in range(k):
            m = max(numbers)
            top += [m]
            numbers.remove(m)
        return top

    print(largest([9, 9, 4, 9, 7, 3, 1, 6], 5))

- task: largest
  fair: 0.75
  faults: [4]
  code: |
    def largest(numbers, k):
        ans = ()
        count = 0
        while count < k or len(numbers) > 0:
            ans += (max(numbers),)
            numbers.remove(max(numbers))
            count += 1
        return ans

- task: largest
  fair: 0.75
  faults: [2]
  code: |
    def find_max(lst):
        best = 0
        for v in lst:
            if v > best:
                best = v
        return best

    def largest(numbers, k):
        if k > len(numbers):
            k = len(numbers)
        result = []
        for i in range(k):
            b = find_max(numbers)
            result.append(b)
            numbers.remove(b)
        return result

- task: largest
  fair: 0.75
  faults: [7, 12]
  code: |
    def largest(numbers, k):
        res = []
        if len(numbers) <= k:
            for i in range(len(numbers)):
                x = max(numbers)
                res.append(x)
                numbers.pop(x)
        else:
            for i in range(k):
                x = max(numbers)
                res.append(x)
                numbers.pop(x)
        return res

- task: largest
  fair: 0.0
  faults: [2, 3]
  code: |
    def largest(numbers, k):
        a = sorted(numbers)
        return a[-k:]

- task: largest
  fair: 0.15
  faults: [4, 6]
  code: |
    def largest(numbers, k):
        lst = []
        for i in numbers:
            if i >= k:
                lst.append(i)
        return lst

- task: largest
  fair: 0.4
  faults: [3, 6]
  code: |
    def largest(numbers, k):
        chosen = []
        while k >= 0:
            m = max(numbers)
            chosen.append(m)
            numbers = [n for n in numbers if n != m]
            k = k - 1
        return chosen

- task: largest
  fair: 0.1
  faults: [2, 6]
  code: |
    def largest(numbers, k):
        biggest = numbers[0]
        for n in numbers:
            if n > biggest:
                biggest = n
        return biggest

- task: largest
  fair: 0.45
  faults: [4, 5, 8]
  code: |
    def bubble(l):
        for a in range(len(l)):
            for b in range(len(l) - 1):
                if l[b] > l[b+1]:
                    l[b], l[b+1] = l[b+1], l[b]

    def largest(numbers, k):
        numbers = bubble(numbers)
        return numbers[:k]

- task: largest
  fair: 0.3
  faults: [3, 5, 7, 8]
  code: |
    def largest(numbers, k):
        if k == 0:
            return None
        if k == 1:
            return max(numbers)
        else:
            first = max(numbers)
            return [first] + largest(numbers.remove(first), k-1)

- task: largest
  fair: 0.05
  faults: [8]
  code: |
    def largest(numbers, k):
        new = []
        if k == 0:
            return []
        elif numbers == []:
            return []
        else:
            pass

- task: largest
  fair: 0.3
  faults: [3, 4, 8]
  code: |
    def largest(numbers, k):
        best = numbers[:k]
        for n in numbers:
            if n > min(best):
                best.remove(min(best))
                best.append(n)
            print(best)
        return best

- task: once
  fair: 0.75
  faults: [6]
  code: |
    def once(day, shifts):
        count = 0
        for i in range(len(shifts)):
            if shifts[i][1] == day:
                count = count + 1
        if count > 1:
            return False
        else:
            return True

- task: once
  fair: 0.75
  faults: [6, 8]
  code: |
    def once(day, shifts):
        days = ()
        for pair in shifts:
            days += (pair[1],)
        if days.count(day) == 1:
            return true
        else:
            return false

- task: once
  fair: 0.75
  faults: [6, 7]
  code: |
    def once(day, shifts):
        tally = 0
        for s in shifts:
            if day == s[1]:
                tally += 1
            if tally == 1:
                return True
        return False

    shifts = (("ann", 1), ("ben", 2), ("cy", 2))
    print(once(1, shifts))

- task: once
  fair: 0.75
  faults: [5]
  code: |
    def once(day, shifts):
        if shifts == ():
            return False
        same = tuple(filter(lambda x: x[1] == day, shifts))
        if len(shifts) == 1:
            return True
        elif len(same) == 0:
            return False
        else:
            return False

- task: once
  fair: 0.75
  faults: [3]
  code: |
    def once(day, shifts):
        n = 0
        i = 1
        while i < len(shifts):
            name, d = shifts[i]
            if d == day:
                n += 1
            i += 1
        print("n is", n)
        return n == 1

- task: once
  fair: 0.15
  faults: [4, 6]
  code: |
    def once(day, shifts):
        for shift in shifts:
            if shift[1] == day:
                return True
            else:
                return False

- task: once
  fair: 0.25
  faults: [2, 3, 5]
  code: |
    def once(day, shifts):
        if shifts.count(day) == 1:
            return "True"
        else:
            return "False"

- task: once
  fair: 0.4
  faults: [3, 4, 7]
  code: |
    def once(day, shifts):
        for x in shifts:
            total = 0
            if x[0] == day:
                total += 1
        if total == 1:
            return True

- task: once
  fair: 0.3
  faults: [3, 4, 8]
  code: |
    def once(day, shifts):
        flag = False
        for name, day in shifts:
            if day == day:
                if flag == False:
                    flag = True
                else:
                    flag = False
        return flag

- task: once
  fair: 0.0
  faults: [2, 3]
  code: |
    def once(day, shifts):
        day = shifts[1]
        return day

- task: once
  fair: 0.2
  faults: [4, 6, 7]
  code: |
    def once(day, shifts):
        seen = []
        for p in shifts:
            if p[1] in seen:
                return False
            seen.append(p[1])
        return True

- task: once
  fair: 0.45
  faults: [4, 5]
  code: |
    def once(day, shifts):
        table = {}
        for s in shifts:
            table[s[1]] += 1
        if table[day] == 1:
            return True
        return False

- task: works_alone
  fair: 0.75
  faults: [14]
  code: |
    def once(day, shifts):
        c = 0
        for s in shifts:
            if s[1] == day:
                c += 1
        return c == 1

    def works_alone(name, shifts):
        mydays = ()
        for s in shifts:
            if s[0] == name:
                mydays += (s[1],)
        for d in mydays:
            if once(name, shifts) == True:
                return True
        return False

- task: works_alone
  fair: 0.7
  faults: [16, 17]
  code: |
    def once(day, shifts):
        counter = 0
        for i in shifts:
            if i[1] == day:
                counter = counter + 1
        if counter == 1:
            return True
        else:
            return False

    def works_alone(name, shifts):
        for i in shifts:
            if i[0] == name:
                if once(i[1], shifts):
                    return True
                else:
                    return False
        return False

- task: works_alone
  fair: 0.75
  faults: [9]
  code: |
    def once(day, shifts):
        return len([s for s in shifts if s[1] == day]) == 1

    def works_alone(name, shifts):
        alone = 0
        for who, when in shifts:
            if who == name and once(when, shifts):
                alone += 1
        if alone == 1:
            return True
        else:
            return False

    rota = (("ann", 1), ("ben", 2), ("cy", 2))
    print(works_alone("ann", rota))
    print(works_alone("ben", rota))

- task: works_alone
  fair: 0.75
  faults: [13]
  code: |
    def once(day, shifts):
        days = []
        for pair in shifts:
            days.append(pair[1])
        return days.count(day) == 1

    def works_alone(name, shifts):
        if len(shifts) == 0:
            return False
        result = False
        for k in range(len(shifts)):
            if shifts[k][0] == name:
                if once(shifts[k][1]):
                    result = True
        return result

- task: works_alone
  fair: 0.1
  faults: [9]
  code: |
    def once(day, shifts):
        n = 0
        for a, b in shifts:
            if b == day:
                n += 1
        return n == 1

    def works_alone(name, shifts):
        return once(name, shifts)

- task: works_alone
  fair: 0.35
  faults: [11, 12]
  code: |
    def once(day, shifts):
        hits = ()
        for x in shifts:
            if x[1] == day:
                hits += (x,)
        return len(hits) == 1

    def works_alone(name, shifts):
        for x in shifts:
            if x[0] == name:
                day = x[1]
        if once(day, shifts):
            return True
        else:
            return False

- task: works_alone
  fair: 0.35
  faults: [14, 20, 21]
  code: |
    def once(day, shifts):
        total = 0
        for shift in shifts:
            if shift[1] == day:
                total += 1
        if total != 1:
            return False
        return True

    def get_shifts(name, shifts):
        tup = ()
        for shift in shifts:
            if shift[0] == name:
                tup = tup + shift
        return tup

    def works_alone(name, shifts):
        mine = get_shifts(name, shifts)
        for shift in mine:
            if once(shift[1], mine):
                return True

- task: works_alone
  fair: 0.3
  faults: [6, 8, 9]
  code: |
    def once(day, shifts):
        return list(map(lambda p: p[1], shifts)).count(day) == 1

    def works_alone(name, shifts):
        for p in shifts:
            if name in p and once == True:
                return True
            else:
                return False

- task: works_alone
  fair: 0.05
  faults: [11]
  code: |
    def once(day, shifts):
        num = 0
        for i in range(len(shifts)):
            if day == shifts[i][1]:
                num += 1
        return num == 1

    def works_alone(name, shifts):
        for i in range(len(shifts)):
            if name == shifts[i][0]:
                pass

- task: works_alone
  fair: 0.35
  faults: [9, 13, 14]
  code: |
    def once(day, shifts):
        k = 0
        for e in shifts:
            if e[1] == day:
                k = k + 1
        return k == 1

    def works_alone(name, shifts):
        flag = True
        for e in shifts:
            if e[0] != name:
                continue
            if once(e[1], shifts) == False:
                flag = False
        return flag

- task: works_alone
  fair: 0.15
  faults: [10, 12]
  code: |
    def once(day, shifts):
        found = [s for s in shifts if s[1] == day]
        if len(found) == 1:
            return True
        return False

    def works_alone(name, shifts):
        times = 0
        for s in shifts:
            if s[0] == name:
                times += 1
        if times == 1 and once(day, shifts):
            return True
        else:
            return False

- task: works_alone
  fair: 0.3
  faults: [10, 14]
  code: |
    def once(day, shifts):
        cnt = 0
        for t in shifts:
            if t[1] == day:
                cnt += 1
        return cnt == 1

    def works_alone(name, shifts):
        lonely = []
        for d in range(1, 7):
            if once(d, shifts):
                lonely.append(d)
        for d in lonely:
            if shifts[d][0] == name:
                print("works alone")
                return True
        return False

- task: runs
  fair: 0.75
  faults: [13]
  code: |
    def runs(text):
        if text == "":
            return []
        result = []
        current = text[0]
        count = 1
        for ch in text[1:]:
            if ch == current:
                count += 1
            else:
                result.append((current, count))
                current = ch
                count = 0
        result.append((current, count))
        return result

- task: runs
  fair: 0.75
  faults: [12]
  code: |
    def runs(text):
        ans = ()
        if len(text) == 0:
            return ans
        if len(text) == 1:
            return ((text, 1),)
        n = 1
        for i in range(1, len(text)):
            if text[i] == text[i-1]:
                n = n + 1
            else:
                ans += ((text[i], n),)
                n = 1
        ans += ((text[-1], n),)
        return ans

    print(runs("aaa"))

- task: runs
  fair: 0.75
  faults: [6]
  code: |
    def runs(text):
        lst = []
        i = 0
        while i < len(text):
            j = i
            while text[j] == text[i] and j < len(text):
                j += 1
            lst.append((text[i], j - i))
            i = j
        return lst

- task: runs
  fair: 0.75
  faults: [12, 16]
  code: |
    def runs(text):
        out = []
        prev = ""
        length = 0
        for letter in text:
            if prev == "":
                prev = letter
                length = 1
            elif letter == prev:
                length += 1
            else:
                out.append(prev, length)
                prev = letter
                length = 1
        if prev != "":
            out.append(prev, length)
        return out

- task: runs
  fair: 0.2
  faults: [4, 5]
  code: |
    def runs(text):
        pairs = []
        for c in text:
            if (c, text.count(c)) not in pairs:
                pairs.append((c, text.count(c)))
        return pairs

- task: runs
  fair: 0.45
  faults: [4, 5, 8, 9]
  code: |
    def runs(text):
        answer = []
        count = 1
        for i in range(len(text)):
            if text[i] == text[i+1]:
                count += 1
            else:
                answer.append((text[i], count))
        return answer

- task: runs
  fair: 0.5
  faults: [2, 11, 12]
  code: |
    def runs(text):
        last = text[0]
        num = 0
        final = []
        for x in text:
            if x == last:
                num += 1
            elif x != last:
                final += [(last, num)]
                last = x
                num = 1
        return final

- task: runs
  fair: 0.05
  faults: [4]
  code: |
    def runs(text):
        letters = list(text)
        for l in letters:
            return (l, len(text))

- task: runs
  fair: 0.35
  faults: [4, 5, 7]
  code: |
    def runs(text):
        res = []
        for ch in text:
            if res[-1][0] == ch:
                res[-1][1] += 1
            else:
                res.append((ch, 0))
        return res

- task: runs
  fair: 0.15
  faults: [4, 8]
  code: |
    def runs(text):
        d = {}
        for char in text:
            if char in d:
                d[char] += 1
            else:
                d[char] = 1
        return d

    print(runs("aabbb"))

- task: runs
  fair: 0.4
  faults: [5, 6, 10, 12]
  code: |
    def how_many(text):
        n = 0
        for c in text:
            if c == text[0]:
                n += 1
        return n

    def runs(text):
        if text == "":
            return
        n = how_many(text)
        return (text[0], n) + runs(text[n:])

- task: runs
  fair: 0.1
  faults: [5, 7, 8]
  code: |
    def runs(text):
        count = 0
        tup = ()
        for i in text:
            for j in text:
                if i == j:
                    count += 1
        return tup

- task: running_total
  fair: 0.75
  faults: [5]
  code: |
    def running_total(numbers):
        totals = []
        for i in range(len(numbers)):
            s = 0
            for j in range(0, i):
                s = s + numbers[j]
            totals.append(s)
        return totals

- task: running_total
  fair: 0.75
  faults: [6]
  code: |
    def running_total(numbers):
        if numbers == []:
            return []
        new = [numbers[0]]
        for i in range(1, len(numbers)):
            new.append(numbers[i-1] + numbers[i])
        return new

    print(running_total([1, 2]))

- task: running_total
  fair: 0.75
  faults: [7]
  code: |
    def running_total(numbers):
        tup = ()
        so_far = 0
        for num in numbers:
            so_far += num
            print(so_far)
        tup += (so_far,)
        return list(tup)

- task: running_total
  fair: 0.75
  faults: [5]
  code: |
    def add_up(lst):
        total = 0
        for x in lst:
            total = total + x
        print(total)

    def running_total(numbers):
        result = []
        index = 1
        while index <= len(numbers):
            result.append(add_up(numbers[:index]))
            index += 1
        return result

- task: running_total
  fair: 0.15
  faults: [4, 5]
  code: |
    def running_total(numbers):
        sum = 0
        for n in numbers:
            sum = sum + n
        return sum

- task: running_total
  fair: 0.5
  faults: [3, 4, 5]
  code: |
    def running_total(numbers):
        ans = []
        for n in numbers:
            where = numbers.index(n)
            ans.append(sum(numbers[:where]))
        return ans

- task: running_total
  fair: 0.4
  faults: [2, 4, 5, 6]
  code: |
    def running_total(numbers):
        sum = 0
        lst = []
        for i in range(1, len(numbers)):
            sum = sum(numbers[0:i])
            lst += sum
        return lst

- task: running_total
  fair: 0.1
  faults: [5, 6]
  code: |
    def running_total(numbers):
        out = []
        for n in numbers:
            t = 0
            for k in range(n + 1):
                t += k
            out.append(t)
        return out

- task: running_total
  fair: 0.0
  faults: [2, 3]
  code: |
    def running_total(numbers):
        total = []
        return total

    running_total([1, 2, 3])

- task: running_total
  fair: 0.3
  faults: [2, 3, 5, 6]
  code: |
    def running_total(numbers):
        if len(numbers) == 1:
            return numbers[0]
        else:
            rest = running_total(numbers[1:])
            return [sum(numbers)] + rest

- task: running_total
  fair: 0.4
  faults: [3, 4]
  code: |
    def running_total(numbers):
        i = 0
        while i < len(numbers) - 1:
            numbers[i] = numbers[i] + numbers[i-1]
            i += 1
        return numbers

- task: running_total
  fair: 0.35
  faults: [4, 5, 6]
  code: |
    def running_total(numbers):
        answer = []
        for x in numbers:
            total = 0
            total += numbers[x]
            answer.append[total]
        return answer
