import sys


def lightest(forest):
    best = 0
    for i in range(1, len(forest)):
        if forest[i][0] < forest[best][0]:
            best = i
    return forest.pop(best)


def walk(tree, path, codes):
    if len(tree) == 2:
        print(tree[1], tree[0])
        codes[tree[1]] = path
        return
    walk(tree[1], path + "0", codes)
    walk(tree[2], path + "1", codes)


counts = {letter: 0 for letter in "ABCDEF"}
for letter in sys.stdin.read().split("Z")[0]:
    if letter in counts:
        counts[letter] += 1
forest = [(count, letter) for letter, count in counts.items()]
while len(forest) > 1:
    left = lightest(forest)
    right = lightest(forest)
    forest.append((left[0] + right[0], left, right))
codes = {}
walk(forest[0], "", codes)
for letter in counts:
    print(letter, codes[letter])
