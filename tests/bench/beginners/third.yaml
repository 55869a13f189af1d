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
        elif x > seq[len(seq)-1]:
            return len(seq)
        else:
            for i in range(0, len(seq)-1):
                if x > seq[i] and x <= seq[i+1]:
                    ans = i
        return ans

    print(position(3, (1, 5, 10)))

- task: position
  fair: 0.85
  faults: [1, 2]
  code: |
    def position(x, seq):
        if x > seq[-1]:
            return len(seq)
        counter = 0
        for ele in seq:
            if x == ele:
                return counter
            elif x < ele:
                return counter
            else:
                counter = counter + 1
                continue

- task: position
  fair: 0.75
  faults: [10, 12]
  code: |
    def position(x, seq):
        found = False
        indx = 0
        while found == False and indx < len(seq):
            if seq[indx] >= x:
                found = True
            else:
                indx += 1
        if found == True:
            return index
        else:
            return index

- task: position
  fair: 0.75
  faults: [6, 8]
  code: |
    def position(x, seq):
        smaller = ()
        bigger = ()
        for num in seq:
            if num < x:
                smaller += (num)
            else:
                bigger += (num)
        newseq = smaller + (x,) + bigger
        #print(newseq)
        return newseq.index(x)

- task: position
  fair: 0.75
  faults: [9]
  code: |
    def position(x, seq):
        """ Takes in a value x and a sorted sequence seq, and returns the
        position that x should go to """
        if seq == () or seq == []:
            return 0
        for i, elem in enumerate(seq):
            if x <= elem:
                return i
            elif i == len(seq):
                return i + 1

- task: position
  fair: 0.45
  faults: [3, 5, 6, 8]
  code: |
    def position(x, seq):
        for i in range(len(seq)):
            if x < seq[i]:
                return i
            elif x > seq[i]:
                return len(seq)
            else:
                return i

- task: position
  fair: 0.35
  faults: [2, 5, 6, 7]
  code: |
    def position(x, seq):
        if x < seq[0]:
            return 0
        if x > seq[-1]:
            return -1
        for i in seq:
            if seq[i] < x < seq[i+1]:
                return i+1

- task: position
  fair: 0.25
  faults: [7]
  code: |
    def position(x, seq):
        if x in seq:
            for a in range(len(seq)):
                if seq[a] == x:
                    return a
        else:
            return "not in sequence"

    position(5, (1, 5, 10))
    position(7, (1, 5, 10))

- task: position
  fair: 0.5
  faults: [3, 4, 7]
  code: |
    def position(x, seq):
        lst = list(seq)
        lst = lst.append(x)
        lst = lst.sort()
        for i in range(len(lst)):
            if lst[i] == x:
                pos = i
        return pos

- task: position
  fair: 0.35
  faults: [3, 5, 6, 7, 9, 12]
  code: |
    def position(x, seq):
        low = 0
        high = len(seq) - 1
        while low < high:
            mid = (low + high) / 2
            if seq[mid] == x:
                return mid
            elif seq[mid] < x:
                low = mid
            else:
                high = mid
        return mid

- task: position
  fair: 0.05
  faults: [4, 5]
  code: |
    def position(x, seq):
        n = len(seq)
        for i in range(n):
            pass
        return

- task: position
  fair: 0.15
  faults: [6, 8, 10, 13]
  code: |
    def position(x, seq):
        if len(seq) == 0:
            return 0
        elif x <= seq[0]:
            return 0
        elif x <= seq[1]:
            return 1
        elif x <= seq[2]:
            return 2
        elif x <= seq[3]:
            return 3
        else:
            return 4

- task: position
  fair: 0.5
  faults: [2, 4, 10]
  code: |
    def position(x, seq):
        count = 1
        for number in seq:
            if x >= number:
                count += 1
                print("count is", count)
            else:
                break
        if seq == ():
            return None
        return count

- task: without_repeats
  fair: 0.75
  faults: [11]
  code: |
    def without_repeats(items):
        if items == []:
            return []
        new_lst = [items[0]]
        for i in range(1, len(items)):
            repeated = False
            for j in range(len(new_lst)):
                if items[i] == new_lst[j]:
                    repeated = True
            if repeated == False:
                new_lst.append(i)
        return new_lst

- task: without_repeats
  fair: 0.75
  faults: [8]
  code: |
    def without_repeats(items):
        result = ()
        for thing in items:
            if thing in result:
                continue
            else:
                result += (thing,)
            return list(result)

    # print(without_repeats([1, 1, 2, 3]))

- task: without_repeats
  fair: 0.85
  faults: [1, 3]
  code: |
    def without_repeats(items):
        final = []
        final.append(items[0])
        n = 1
        while n < len(items):
            if final.count(items[n]) == 0:
                final.append(items[n])
                n = n + 1
            else:
                n = n + 1
        return final

    lst1 = [1, 5, 1, 1, 3, 2]
    print(without_repeats(lst1))

- task: without_repeats
  fair: 0.75
  faults: [4, 5]
  code: |
    def seen_before(a, lst):
        for b in lst:
            if a == b:
                return true
        return false

    def without_repeats(items):
        output = []
        for a in items:
            if seen_before(a, output):
                pass
            else:
                output = output + [a]
        return output

- task: without_repeats
  fair: 0.7
  faults: [3, 4, 5]
  code: |
    def without_repeats(items):
        keep = []
        dup = 0
        for x in items:
            for y in keep:
                if x == y:
                    dup = 1
            if dup == 0:
                keep.append(x)
        print(keep)
        return keep

- task: without_repeats
  fair: 0.3
  faults: [2, 4]
  code: |
    def without_repeats(items):
        for i in items:
            if items.count(i) > 1:
                items.remove(i)
        return items

- task: without_repeats
  fair: 0.2
  faults: [2, 4, 5]
  code: |
    def without_repeats(items):
        items.sort()
        ans = []
        for i in range(len(items)-1):
            if items[i] != items[i+1]:
                ans.append(items[i])
        return ans

- task: without_repeats
  fair: 0.5
  faults: [4, 5]
  code: |
    def without_repeats(items):
        newlist = []
        for i in items:
            if i not in items:
                newlist.append[i]
            else:
                newlist = newlist
        return newlist

- task: without_repeats
  fair: 0.35
  faults: [3, 4, 6]
  code: |
    def without_repeats(items):
        length = len(items)
        for i in range(length):
            for j in range(i, length):
                if items[i] == items[j]:
                    del items[j]
        return items

- task: without_repeats
  fair: 0.25
  faults: [3, 5]
  code: |
    def without_repeats(items):
        # set gets rid of the repeats
        s = set(items)
        l = []
        for e in s:
            l.append(e)
        return l

    print(without_repeats([1,2,2,3]))
    print(without_repeats([]))

- task: without_repeats
  fair: 0.05
  faults: [3, 4]
  code: |
    def without_repeats(items):
        new = []
        # check if its already there then dont add
        return items

- task: without_repeats
  fair: 0.3
  faults: [7, 10, 11]
  code: |
    def without_repeats(items):
        d = {}
        for item in items:
            if item in d:
                d[item] += 1
            else:
                d[item] == 1
        singles = ()
        for key in d:
            if d[key] == 1:
                singles += key
        return singles

- task: without_repeats
  fair: 0.35
  faults: [2, 4, 5, 7]
  code: |
    def without_repeats(items):
        if len(items) == 1:
            return items
        elif items[0] in items[1:]:
            return without_repeats(items[1:])
        else:
            return items[0] + without_repeats(items[1:])

- task: by_score
  fair: 0.8
  faults: [6]
  code: |
    def by_score(records):
        final = []
        while len(records) > 0:
            best = records[0]
            for person in records:
                if person[1] >= best[1]:
                    best = person
            records.remove(best)
            final.append(best)
        return final

    print(by_score([("Ann", 50), ("Bob", 72), ("Cy", 61)]))

- task: by_score
  fair: 0.75
  faults: [8]
  code: |
    def by_score(records):
        lst = list(records)
        if len(lst) == 0 or len(lst) == 1:
            return lst
        swapped = True
        while swapped == True:
            swapped = False
            for i in range(len(lst)):
                if lst[i][1] < lst[i+1][1]:
                    temp = lst[i]
                    lst[i] = lst[i+1]
                    lst[i+1] = temp
                    swapped = True
        return lst

- task: by_score
  fair: 0.75
  faults: [2]
  code: |
    def get_score(rec):
        return rec[0]

    def find_top(recs):
        top = 0
        for n in range(len(recs)):
            if get_score(recs[n]) > get_score(recs[top]):
                top = n
        return top

    def by_score(records):
        copy = records[:]
        answer = ()
        for times in range(len(records)):
            t = find_top(copy)
            answer += (copy[t],)
            copy.pop(t)
        return list(answer)

- task: by_score
  fair: 0.75
  faults: [8]
  code: |
    def by_score(records):
        n = len(records)
        for a in range(1, n):
            b = a
            while b > 0 and records[b][1] > records[b-1][1]:
                records[b], records[b-1] = records[b-1], records[b]
                b = b - 1
        print(records)

    by_score([('tom', 3), ('amy', 9), ('joe', 5)])

- task: by_score
  fair: 0.75
  faults: [16, 17]
  code: |
    def merge(left, right):
        res = []
        while left and right:
            if left[0][1] >= right[0][1]:
                res.append(left.pop(0))
            else:
                res.append(right.pop(0))
        res.extend(left)
        res.extend(right)
        return res

    def by_score(records):
        if len(records) < 2:
            return list(records)
        half = len(records) // 2
        left = merge_sort(records[:half])
        right = merge_sort(records[half:])
        return merge(left, right)

- task: by_score
  fair: 0.3
  faults: [2, 4, 5]
  code: |
    def by_score(records):
        for i in range(len(records)-1):
            if records[i][1] < records[i+1][1]:
                records[i] = records[i+1]
                records[i+1] = records[i]
        return records

- task: by_score
  fair: 0.4
  faults: [7, 10, 11]
  code: |
    def by_score(records):
        scores = []
        for r in records:
            scores.append(r[1])
        out = []
        while scores != []:
            m = min(scores)
            for r in records:
                if r[1] == m:
                    out.append(r[0])
            scores.remove(m)
        return out

- task: by_score
  fair: 0.0
  faults: [2, 3]
  code: |
    def by_score(records):
        new = records.sort(key=lambda x: x[1])
        return new[::-1]

- task: by_score
  fair: 0.45
  faults: [8, 13, 14]
  code: |
    def by_score(records):
        ordered = []
        for rec in records:
            if ordered == []:
                ordered.append(rec)
            elif rec[1] > ordered[0][1]:
                ordered = [rec] + ordered
            elif rec[1] < ordered[-1][1]:
                ordered = ordered + [rec]
            else:
                for p in range(len(ordered)):
                    if rec[1] > ordered[p][1]:
                        ordered.insert(rec, p)
        return ordered

- task: by_score
  fair: 0.1
  faults: [2, 3, 7]
  code: |
    def by_score(records):
        highest = 0
        for name, score in records:
            if score > highest:
                highest = score
                who = name
        return [(who, highest)]

- task: by_score
  fair: 0.45
  faults: [4, 6, 7, 10]
  code: |
    def by_score(records):
        sort_list = []
        while records:
            biggest = records[0][1]
            for i in records:
                if i[1] > biggest:
                    biggest = i[1]
            records.remove(biggest)
            sort_list.append(biggest)
        return sort_list.reverse()

- task: by_score
  fair: 0.05
  faults: [2, 3, 5, 6]
  code: |
    def by_score(records):
        name = records[0]
        score = records[1]
        result = []
        for score in records:
            result

- task: by_score
  fair: 0.3
  faults: [8, 10, 12]
  code: |
    def by_score(records):
        if records == []:
            return []
        first = records[0]
        hi = []
        lo = []
        for other in records[1:]:
            if other > first:
                hi += [other]
            if other < first:
                lo += [other]
        return hi + [first] + lo

- task: largest
  fair: 0.85
  faults: [8]
  code: |
    def largest(numbers, k):
        if k == 0:
            return []
        if numbers == []:
            return []
        top = []
        count = 0
        while count < k:
            big = numbers[0]
            for n in numbers:
                if n > big:
                    big = n
            top.append(big)
            numbers.remove(big)
            count += 1
        return top

- task: largest
  fair: 0.8
  faults: [2]
  code: |
    def find_max(lst):
        maxi = 0
        for x in lst:
            if x > maxi:
                maxi = x
        return maxi

    def largest(numbers, k):
        nums = numbers.copy()
        tup = ()
        if k > len(nums):
            k = len(nums)
        for i in range(k):
            m = find_max(nums)
            tup += (m,)
            nums.remove(m)
        return tup

    print(largest([4, 9, 2, 9], 3))

- task: largest
  fair: 0.75
  faults: [13]
  code: |
    def largest(numbers, k):
        a = list(numbers)
        for i in range(len(a)):
            for j in range(len(a) - 1):
                if a[j] < a[j+1]:
                    a[j], a[j+1] = a[j+1], a[j]
        print("after sorting", a)
        if k == 0:
            return []
        elif k >= len(a):
            return a
        else:
            return a[0:k-1]

- task: largest
  fair: 0.75
  faults: [10]
  code: |
    def largest(numbers, k):
        answer = []
        if len(numbers) <= k:
            while len(numbers) != 0:
                answer.append(max(numbers))
                numbers.remove(max(numbers))
        else:
            while len(answer) != k:
                answer.append(max(numbers))
                numbers.pop(max(numbers))
        return answer

- task: largest
  fair: 0.75
  faults: [7]
  code: |
    def largest(numbers, k):
        desc = []
        while numbers:
            biggest = numbers[0]
            for element in numbers:
                if element > biggest:
                    bigest = element
            numbers.remove(biggest)
            desc.append(biggest)
        final = []
        for i in range(len(desc)):
            if i < k:
                final.append(desc[i])
        return final

- task: largest
  fair: 0.1
  faults: [4, 5, 6]
  code: |
    def largest(numbers, k):
        res = []
        for num in numbers:
            if num > k:
                res.append(num)
        return res

- task: largest
  fair: 0.4
  faults: [3, 6]
  code: |
    def largest(numbers, k):
        lst = []
        for i in range(k+1):
            m = max(numbers)
            lst.append(m)
            numbers = [n for n in numbers if n != m]
        return lst

- task: largest
  fair: 0.35
  faults: [4, 5, 6, 7, 8]
  code: |
    def largest(numbers, k):
        result = []
        i = 0
        while i <= k:
            max = max(numbers)
            result += max
            numbers.remove(max)
        return result

- task: largest
  fair: 0.15
  faults: [5, 7, 9, 12]
  code: |
    def largest(numbers, k):
        if k == 0:
            return []
        if k == 1:
            return [max(numbers)]
        if k == 2:
            first = max(numbers)
            numbers.remove(first)
            second = max(numbers)
            return [first, second]
        else:
            return numbers

- task: largest
  fair: 0.5
  faults: [4, 7, 10]
  code: |
    def sort_it(l):
        for i in range(len(l)):
            for j in range(i+1, len(l)):
                if l[i] > l[j]:
                    t = l[i]
                    l[i] = l[j]
                    l[j] = t

    def largest(numbers, k):
        s = sort_it(numbers)
        if len(s) < k:
            return s
        return s[:k]

- task: largest
  fair: 0.0
  faults: [3, 4]
  code: |
    def largest(numbers, k):
        # cant use sort??
        k = []
        pass

- task: largest
  fair: 0.25
  faults: [3, 4, 5, 6, 8]
  code: |
    def largest(numbers, k):
        big_ones = numbers[:k]
        for n in numbers:
            for b in range(k):
                if n > big_ones[b]:
                    big_ones[b] = n
                    break
        return big_ones

    test = [3, 1, 4, 1, 5]
    print(largest(test, 2))

- task: largest
  fair: 0.5
  faults: [3, 7]
  code: |
    def largest(numbers, k):
        if k == 0 or numbers == []:
            return None
        else:
            top = max(numbers)
            numbers.remove(top)
            return [top] + largest(numbers, k)

- task: once
  fair: 0.75
  faults: [5]
  code: |
    def once(day, shifts):
        counter = 0
        for i in range(len(shifts)):
            if shifts[i][1] == day:
                counter =+ 1
            else:
                counter = counter
        if counter == 1:
            return True
        else:
            return False

- task: once
  fair: 0.8
  faults: [9]
  code: |
    def once(day, shifts):
        days = ()
        for pair in shifts:
            days += (pair[1],)
        times = 0
        for d in days:
            if d == day:
                times += 1
        if times > 1:
            return False
        else:
            return True

    shifts = (("Ann", 1), ("Bob", 2), ("Cat", 2))
    print(once(1, shifts))
    print(once(2, shifts))

- task: once
  fair: 0.75
  faults: [4]
  code: |
    def once(day, shifts):
        if len(shifts) == 0:
            return False
        matches = tuple(filter(lambda s: s[0] == day, shifts))
        if len(matches) == 0:
            return False
        elif len(matches) == 1:
            return True
        elif len(matches) > 1:
            return False

- task: once
  fair: 0.75
  faults: [9]
  code: |
    def count_day(day, shifts):
        total = 0
        for (n, d) in shifts:
            if d == day:
                total = total + 1
        return total

    def once(day, shifts):
        if count_day(shifts, day) == 1:
            return True
        return False

- task: once
  fair: 0.7
  faults: [10, 12, 14]
  code: |
    def once(day, shifts):
        seen = False
        twice = False
        for shift in shifts:
            if shift[1] == day and seen == False:
                seen = True
            elif shift[1] == day and seen == True:
                twice = True
        if twice:
            return "False"
        elif seen:
            return "True"
        else:
            return "False"

- task: once
  fair: 0.2
  faults: [4, 6]
  code: |
    def once(day, shifts):
        for x in shifts:
            if x[1] == day:
                return True
            else:
                return False

- task: once
  fair: 0.45
  faults: [3, 5, 7]
  code: |
    def once(day, shifts):
        for person in shifts:
            count = 0
            if person[1] == day:
                count + 1
        if count == 1:
            return True

- task: once
  fair: 0.25
  faults: [2, 4]
  code: |
    def once(day, shifts):
        if day not in shifts:
            return False
        num = shifts.count(day)
        if num == 1:
            return True
        else:
            return False

- task: once
  fair: 0.2
  faults: [2, 4, 5, 7]
  code: |
    def once(day, shifts):
        flag = True
        for i in range(len(shifts)):
            for j in range(len(shifts)):
                if shifts[i][1] == shifts[j][1]:
                    flag = False
        return flag

- task: once
  fair: 0.05
  faults: [4, 5]
  code: |
    def once(day, shifts):
        if shifts == ():
            return False
        name, day = shifts
        return day

- task: once
  fair: 0.45
  faults: [2, 7, 9]
  code: |
    def once(day, shifts):
        i = 1
        found = []
        while i < len(shifts):
            if shifts[i][1] == day:
                found.append(shifts[i][0])
                i += 1
        print(found)
        return len(found)

- task: once
  fair: 0.5
  faults: [3, 6, 7]
  code: |
    def once(day, shifts):
        no_of_ppl = 0
        for i in len(shifts):
            if day == shifts[i][1]:
                no_of_ppl += 1
            if no_of_ppl == 1:
                return True
        return False

- task: works_alone
  fair: 0.75
  faults: [18, 19]
  code: |
    def once(day, shifts):
        count = 0
        for s in shifts:
            if s[1] == day:
                count += 1
        return count == 1

    def works_alone(name, shifts):
        my_days = ()
        for s in shifts:
            if s[0] == name:
                my_days += (s[1],)
        if my_days == ():
            return False
        for d in my_days:
            if once(d, shifts) == True:
                return True
            else:
                return False

- task: works_alone
  fair: 0.75
  faults: [17]
  code: |
    def once(day, shifts):
        days = []
        for pair in shifts:
            days.append(pair[1])
        if days.count(day) == 1:
            return True
        else:
            return False

    def works_alone(name, shifts):
        his = []
        for pair in shifts:
            if pair[0] == name:
                his.append(pair)
        alone = False
        for pair in his:
            if once(pair[1], his):
                alone = True
        return alone

    rota = (("Mia", 1), ("Raj", 2), ("Mia", 3))
    print(works_alone("Mia", rota))

- task: works_alone
  fair: 0.75
  faults: [16]
  code: |
    def once(day, shifts):
        n = 0
        for i in range(len(shifts)):
            if shifts[i][1] == day:
                n = n + 1
        if n == 1:
            return True
        return False

    def works_alone(name, shifts):
        result = False
        for i in range(len(shifts)):
            if shifts[i][0] == name:
                day = shifts[i][1]
                if once(day, shifts):
                    result == True
                else:
                    continue
        return result

- task: works_alone
  fair: 0.75
  faults: [12]
  code: |
    def once(day, shifts):
        return len(tuple(filter(lambda x: x[1] == day, shifts))) == 1

    def works_alone(name, shifts):
        if len(shifts) == 0:
            return False
        tally = 0
        for person, day in shifts:
            if person == name and once(day, shifts):
                tally += 1
        #print(tally)
        if tally == 1:
            return True
        else:
            return False

- task: works_alone
  fair: 0.75
  faults: [18]
  code: |
    def once(day, shifts):
        c = 0
        for a, b in shifts:
            if b == day:
                c += 1
        return c == 1

    def get_days(name, shifts):
        lst = []
        for a, b in shifts:
            if a == name:
                lst.append(b)
        return lst

    def works_alone(name, shifts):
        checks = []
        for each in get_days(name, shifts):
            checks.append(once(each))
        if True in checks:
            return True
        else:
            return False

- task: works_alone
  fair: 0.1
  faults: [9]
  code: |
    def once(day, shifts):
        total = 0
        for shift in shifts:
            if day == shift[1]:
                total += 1
        return total == 1

    def works_alone(name, shifts):
        if once(name, shifts) == True:
            return True
        else:
            return False

- task: works_alone
  fair: 0.4
  faults: [11, 12]
  code: |
    def once(day, shifts):
        found = ()
        for x in shifts:
            if x[1] == day:
                found += (x,)
        return len(found) == 1

    def works_alone(name, shifts):
        for x in shifts:
            if x[0] == name:
                theday = x[1]
        if once(theday, shifts):
            return True
        else:
            return False

- task: works_alone
  fair: 0.4
  faults: [12, 13, 15, 16]
  code: |
    def once(day, shifts):
        k = 0
        for tup in shifts:
            if tup[1] == day:
                k += 1
        if k != 1:
            return False
        return True

    def works_alone(name, shifts):
        for tup in shifts:
            if name in shifts:
                if once(day, shifts):
                    return True
            else:
                return False

- task: works_alone
  fair: 0.15
  faults: [11, 12, 13]
  code: |
    def once(day, shifts):
        counter = 0
        for i in shifts:
            if i[1] == day:
                counter += 1
        return counter == 1

    def works_alone(name, shifts):
        counter = 0
        for i in shifts:
            if i[0] == name:
                counter += 1
        return counter == 1

- task: works_alone
  fair: 0.05
  faults: [8, 9]
  code: |
    def once(day, shifts):
        hits = [p for p in shifts if p[1] == day]
        return len(hits) == 1

    def works_alone(name, shifts):
        days = ()
        for p in shifts:
            print(p)
        # use once here

- task: works_alone
  fair: 0.45
  faults: [12, 14, 15]
  code: |
    def once(day, shifts):
        amount = 0
        for who, when in shifts:
            if when == day:
                amount = amount + 1
        return amount == 1

    def works_alone(name, shifts):
        lonely_days = ()
        for who, when in shifts:
            if once(when, shifts):
                lonely_days += when
        for who, when in shifts:
            if who == name or when in lonely_days:
                print(name, "works alone")
        return False

- task: works_alone
  fair: 0.35
  faults: [13, 14, 17, 19, 20]
  code: |
    def once(day, shifts):
        x = 0
        for sh in shifts:
            if sh[1] == day:
                x += 1
        if x == 1:
            return True
        else:
            return False

    def works_alone(name, shifts):
        if shifts == ():
            return True
        ok = True
        for sh in shifts:
            if sh[0] == name:
                if once:
                    ok = True
                else:
                    ok = False
        return ok

- task: runs
  fair: 0.7
  faults: [13, 14]
  code: |
    def runs(text):
        if text == "":
            return []
        output = []
        current = text[0]
        length = 0
        for ch in text:
            if ch == current:
                length += 1
            else:
                output.append((current, length))
                current = ch
                length = 1
        return output

    print(runs("aaabcc"))

- task: runs
  fair: 0.75
  faults: [13]
  code: |
    def runs(text):
        if len(text) == 0:
            return ()
        if len(text) == 1:
            return ((text, 1),)
        tup = ()
        count = 1
        for i in range(1, len(text)):
            if text[i] == text[i-1]:
                count = count + 1
            elif text[i] != text[i-1]:
                tup += ((text[i-1], count),)
                count = 0
        tup += ((text[-1], count),)
        return tup

- task: runs
  fair: 0.85
  faults: [1, 3]
  code: |
    def runs(text):
        letters = list(text)
        prev = letters[0]
        num = 1
        pairs = []
        for l in letters[1:]:
            if l == prev:
                num += 1
            else:
                pairs += [(prev, num)]
                num = 1
            prev = l
        pairs += [(prev, num)]
        return pairs

- task: runs
  fair: 0.75
  faults: [10, 13]
  code: |
    def runs(text):
        ans = []
        stretch = ""
        for c in text:
            if stretch == "":
                stretch = c
            elif c == stretch[0]:
                stretch = stretch + c
            else:
                ans.append(stretch[0], len(stretch))
                stretch = c
        if stretch != "":
            ans.append(stretch[0], len(stretch))
        return ans

- task: runs
  fair: 0.75
  faults: [3]
  code: |
    def how_many(text, start):
        end = start
        while text[end] == text[start] and end < len(text):
            end += 1
        return end - start

    def runs(text):
        pos = 0
        lst = []
        while pos < len(text):
            n = how_many(text, pos)
            lst.append((text[pos], n))
            pos = pos + n
        return lst

- task: runs
  fair: 0.2
  faults: [5, 6]
  code: |
    def runs(text):
        done = []
        result = []
        for letter in text:
            if letter not in done:
                result.append((letter, text.count(letter)))
                done.append(letter)
        return result

    print(runs("aabbb"))

- task: runs
  fair: 0.4
  faults: [4, 5, 8, 9]
  code: |
    def runs(text):
        res = ()
        count = 1
        for i in range(len(text)):
            if text[i] == text[i+1]:
                count += 1
            else:
                res += (text[i], count)
        return res

- task: runs
  fair: 0.05
  faults: [3, 4]
  code: |
    def runs(text):
        character = ""
        length = len(text)
        return (character, length)

- task: runs
  fair: 0.4
  faults: [4, 5, 7]
  code: |
    def runs(text):
        final = []
        for ch in text:
            if ch == final[-1][0]:
                final[-1][1] += 1
            else:
                final.append((ch, 0))
        return final

- task: runs
  fair: 0.1
  faults: [2, 4, 5]
  code: |
    def runs(text):
        words = text.split()
        answer = []
        for w in words:
            pair = (w[0], len(w))
            answer.append(pair)
        return answer

- task: runs
  fair: 0.3
  faults: [3, 7, 8, 9]
  code: |
    def runs(text):
        out = []
        for i in range(len(text)):
            streak = 0
            for j in range(i, len(text)):
                if text[j] == text[i]:
                    streak += 1
            out.append((streak, text[i]))
            i = i + streak
        return out

- task: runs
  fair: 0.45
  faults: [9, 11, 13]
  code: |
    def runs(text):
        last = ""
        c = 0
        mylist = []
        for x in text:
            if x == last:
                c += 1
            if x != last:
                mylist.append((x, c))
                last = x
                c = 1
        print(mylist)
        return mylist

    runs("hello")

- task: running_total
  fair: 0.75
  faults: [7]
  code: |
    def running_total(numbers):
        if numbers == []:
            return []
        totals = []
        for i in range(len(numbers)):
            s = 0
            for j in range(0, i):
                s = s + numbers[j]
            totals.append(s)
        return totals

- task: running_total
  fair: 0.85
  faults: [3]
  code: |
    def running_total(numbers):
        if len(numbers) == 0:
            return 0
        elif len(numbers) == 1:
            return numbers
        else:
            new = (numbers[0],)
            for n in numbers[1:]:
                new += (new[-1] + n,)
            return list(new)

    print(running_total([1, 2, 3, 4]))

- task: running_total
  fair: 0.75
  faults: [7]
  code: |
    def running_total(numbers):
        sofar = 0
        lst = []
        index = 0
        while index < len(numbers):
            sofar = sofar + numbers[index]
            lst = lst.append(sofar)
            index = index + 1
        return lst

- task: running_total
  fair: 0.75
  faults: [7]
  code: |
    def running_total(numbers):
        result = []
        for i in range(len(numbers)):
            if i == 0:
                result.append(numbers[0])
            else:
                before = numbers[i-1]
                now = numbers[i]
                result.append(before + now)
            print(i, result)
        return result

- task: running_total
  fair: 0.75
  faults: [10, 11]
  code: |
    def add_up(lst):
        tot = 0
        for x in lst:
            tot += x
        return tot

    def running_total(numbers):
        ans = []
        count = 1
        while count <= len(number):
            ans.append(add_up(number[:count]))
            count += 1
        return ans

- task: running_total
  fair: 0.2
  faults: [2, 4, 5]
  code: |
    def running_total(numbers):
        total = 0
        for i in numbers:
            total = total + i
        return total

    print(running_total([1,2,3]))

- task: running_total
  fair: 0.35
  faults: [5, 6]
  code: |
    def running_total(numbers):
        sums = []
        for n in numbers:
            t = 0
            for m in range(n+1):
                t += m
            sums.append(t)
        return sums

- task: running_total
  fair: 0.4
  faults: [3, 4, 5, 6]
  code: |
    def running_total(numbers):
        out = ()
        for i in numbers:
            sum = 0
            sum += numbers[i]
            out += (sum)
        return out

- task: running_total
  fair: 0.45
  faults: [4, 5]
  code: |
    def running_total(numbers):
        answer = []
        for num in numbers:
            place = numbers.index(num)
            part = numbers[0:place]
            answer.append(sum(part))
        return answer

- task: running_total
  fair: 0.05
  faults: [5]
  code: |
    def running_total(numbers):
        new_list = []
        i = 0
        while i < len(numbers):
            numbers[i]

- task: running_total
  fair: 0.45
  faults: [2, 8, 9]
  code: |
    def running_total(numbers):
        total = numbers[0]
        runningtotal = []
        for x in numbers:
            if x > 0:
                total = total + x
                runningtotal.append(total)
            elif x < 0:
                total = total - x
                runningtotal.append(total)
        return runningtotal

- task: running_total
  fair: 0.35
  faults: [2, 3, 4, 5]
  code: |
    def running_total(numbers):
        l = []
        for i in range(1, len(numbers)+1):
            l[i] = l[i-1] + numbers[i]
        print(l)
