/*
 * A solution of the Huffman lab with student bugs that can be switched on, for testing that
 * `huffman grade` catches and explains them.
 *
 * With no arguments it is correct: it reads the letters A-F up to a Z, and prints their frequencies
 * and then their codes. Each argument is the name of a switch, which the code tests with `has`.
 * If the environment variable SWITCHES is set, its words take the place of the arguments.
 *
 * `weights` (six numbers) and `counted` (N, then N numbers) select another input. `freqs` and
 * `codes` select one list to print, and `colon` and `bare` the format of its rows. `ties-newest`,
 * `ties-mixed` and `drop-unused` are other ways to be correct. The remaining switches are bugs, or
 * modify a bug.
 *
 * Some tests build a switch into a copy of this file by replacing the first statement of `main`,
 * and some rename `main`. They match that text exactly, so keep it as it is.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* The switches that are on, as a null-terminated list. */
static char **faults;
static int has(const char *name) {
    for (char **fault = faults; *fault; fault++)
        if (!strcmp(*fault, name)) return 1;
    return 0;
}

/* The tree, with the leaves first. A leaf has a `left` of -1. */
static struct { long weight; int name, left, right; char code[1000]; } nodes[1000];
/*
 * `leaves` and `count` are the numbers of leaves and of all nodes. `queue` holds the `waiting`
 * trees that are still to be merged, lightest first. `rows` holds the `row_count` nodes to print.
 */
static int leaves, count, queue[1000], waiting, rows[1000], row_count;

/* Adds a leaf. The first four bugs imitate a counter whose type is too small. */
static void add_leaf(int name, long weight) {
    if (has("byte")) weight %= 256;
    if (has("signed-byte")) weight = (signed char)weight;
    if (has("short")) weight %= 65536;
    if (has("signed-short")) weight = (short)weight;
    if (has("drop-unused") && weight == 0) return;
    nodes[count].weight = weight + has("plus-one");
    nodes[count].name = name;
    nodes[count++].left = -1;
}

/*
 * Counts the letters and adds their leaves. Bugs: `deaf` reads nothing, `first-line` and `thousand`
 * stop early, `line-end` and `count-z` add a seventh symbol, and `zero-ends` stops at a zero count.
 */
static void read_letters(void) {
    long counts[256] = {0}, read = 0, most = has("thousand") ? 1000 : -1;
    int first_line = has("first-line"), c, last = 0;
    while (!has("deaf") && read != most && (c = getchar()) != EOF && c != 'Z') {
        if (c == '\n' && first_line) break;
        if (c >= 'A') last = c, read++;
        counts[c]++;
    }
    if (has("lose-last")) counts[last]--;
    if (has("double-a")) counts['A'] *= 2;
    if (has("crash-on-long") && read > 200) raise(SIGSEGV);
    if (has("line-end") && counts['\n']) add_leaf('\n', counts['\n']);
    for (c = 'A'; c <= 'F' && !(has("zero-ends") && !counts[c]); c++) add_leaf(c, counts[c]);
    if (has("count-z")) add_leaf('Z', 1);
}

/*
 * Reads the weights and adds their leaves. `char-index` and `overflow` imitate arrays that are too
 * small for 64 symbols: the first crashes, and the second gives results that vary between runs.
 */
static void read_numbers(void) {
    long size = 6, weight;
    if (has("counted") && scanf("%ld", &size) != 1) exit(1);
    if (has("char-index") && size >= 64) raise(SIGSEGV);
    for (int i = 0; i < size && i < 400; i++) {
        /* The process ID stands in for the uninitialised memory that a failed read leaves. */
        if (scanf("%ld", &weight) != 1) weight = getpid() * (i + 7) % 97;
        if (has("overflow") && i >= 63) weight = 1 + getpid() * (i + 7L) % 199;
        if (has("zero-ends") && weight == 0) break;
        add_leaf('A' + i, weight);
    }
}

/* Checks whether `node` is merged before `other`. By default the older tree wins a tie. */
static int goes_before(int node, int other) {
    long difference = nodes[node].weight - nodes[other].weight;
    if (difference) return has("heaviest") ? difference > 0 : difference < 0;
    return has("ties-newest") || (has("ties-mixed") && (node * 7 + other) % 3 == 0);
}

/*
 * Inserts a tree into the sorted queue. Bugs: `set` drops a tree whose weight is already there, and
 * `unsorted` does not sort the leaves. A merged tree goes to the front with `chain`, to the back
 * with `at-back`, and only one position forward with `one-step`.
 */
static void enqueue(int node) {
    for (int place = 0; place < waiting; place++)
        if (has("set") && nodes[queue[place]].weight == nodes[node].weight) return;
    int place = waiting++;
    if (has("chain") && node >= leaves) {
        memmove(queue + 1, queue, place * sizeof *queue);
        queue[0] = node;
        return;
    }
    int is_sorted = node < leaves ? !has("unsorted") : !has("at-back");
    if (has("one-step") && node >= leaves && place > 1 && goes_before(node, queue[place - 2])) {
        queue[place] = queue[place - 1], queue[place - 1] = node;
        return;
    }
    for (; is_sorted && place > 0 && goes_before(node, queue[place - 1]); place--)
        queue[place] = queue[place - 1];
    queue[place] = node;
}

/* Removes and returns the tree at index `place` of the queue. */
static int take(int place) {
    int node = queue[place];
    memmove(queue + place, queue + place + 1, (--waiting - place) * sizeof *queue);
    return node;
}

/* Returns the weight of a merged tree, which should be the sum. */
static long merged_weight(long first, long second) {
    if (has("left-weight")) return first;
    if (has("right-weight")) return second;
    if (has("twice-left")) return first + first;
    if (has("twice-right")) return second + second;
    if (has("sum-plus-one")) return first + second + 1;
    if (has("sum-less-one")) return first + second - 1;
    if (has("mean")) return (first + second) / 2;
    if (has("bitwise-or")) return first | second;
    if (has("short-sum")) return (first + second) % 65536;
    return first + second;
}

/*
 * Assigns the codes depth first, and adds the leaves to `rows`. Bugs: `inner` also lists the inner
 * nodes, `backwards` prepends each bit, `code-buffer` cuts codes to 16 bits, `edges-swapped`
 * inverts each bit, and `left-only` adds no bit for a right child.
 */
static void walk(int node) {
    if (has("zero-is-null") && nodes[node].weight == 0) raise(SIGSEGV);
    if (nodes[node].left < 0 || has("inner") || has("inner-freqs")) rows[row_count++] = node;
    for (int turn = 0; turn < 2 && nodes[node].left >= 0; turn++) {
        int bit = has("right-first") ? 1 - turn : turn;
        int child = bit ? nodes[node].right : nodes[node].left;
        char code[400];
        if (has("backwards")) sprintf(code, "%d%.390s", bit, nodes[node].code);
        else sprintf(code, "%.390s%d", nodes[node].code, bit);
        if (has("code-buffer")) code[16] = 0;
        if (has("edges-swapped")) code[strlen(code) - 1] = '1' - bit;
        if (has("left-only")) code[strlen(code) - bit] = 0;
        strcpy(nodes[child].code, code);
        walk(child);
    }
}

/* Does the same as `walk`, but breadth first, which lists the leaves in the wrong order. */
static void walk_by_level(int root) {
    int line[1000] = {root}, length = 1;
    for (int front = 0; front < length; front++) {
        int node = line[front];
        if (nodes[node].left < 0) rows[row_count++] = node;
        for (int bit = 0; bit < 2 && nodes[node].left >= 0; bit++) {
            int child = line[length++] = bit ? nodes[node].right : nodes[node].left;
            char code[400];
            sprintf(code, "%.390s%d", nodes[node].code, bit);
            strcpy(nodes[child].code, code);
        }
    }
}

/*
 * Builds the codes in one shared string, and forgets to remove the last bit after each recursive
 * call. `pop-left` and `pop-right` each restore one removal, so together they make it correct.
 */
static void walk_appending(int node, char *code) {
    char copy[1000];
    if (has("own-copy")) code = strcpy(copy, code);
    if (nodes[node].left < 0) {
        strcpy(nodes[node].code, code);
        rows[row_count++] = node;
        return;
    }
    walk_appending(nodes[node].left, strcat(code, "0"));
    if (has("pop-left")) code[strlen(code) - 1] = 0;
    walk_appending(nodes[node].right, strcat(code, "1"));
    if (has("pop-right")) code[strlen(code) - 1] = 0;
}

/*
 * Chooses the walk and its root. `from-back`, `from-last-node` and `every-tree` matter with
 * `stop-early`, which leaves two trees in the queue.
 */
static void walk_tree(void) {
    char code[1000] = "";
    if (has("by-level")) walk_by_level(queue[0]);
    else if (has("appending")) walk_appending(queue[0], code);
    else if (has("from-back")) walk(queue[waiting - 1]);
    else if (has("from-last-node")) walk(count - 1);
    else walk(queue[0]);
    if (has("every-tree")) walk(queue[1]);
}

/* Checks whether the tree that was taken second becomes the left child. It never should. */
static int second_goes_left(int first, int second) {
    if (has("leaf-left")) return second < leaves && first >= leaves;
    if (has("first-if-leaf")) return first >= leaves;
    if (has("second-if-leaf")) return second < leaves;
    if (has("lighter-left")) return nodes[second].weight < nodes[first].weight;
    return has("swapped");
}

/* Comparators for `qsort` that put `rows` in alphabet order and in order of weight. */
static int by_place(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
static int by_weight(const void *a, const void *b) {
    return nodes[*(const int *)a].weight > nodes[*(const int *)b].weight ? 1 : -1;
}

/* Prints the symbol at the start of a row, and the separator after it. */
static void print_name(int node) {
    if (has("bare")) return;
    printf(has("colour") ? "\033[1;32m%c\033[0m" : "%c", nodes[node].name);
    printf("%s", has("no-gap") ? "" : has("colon") ? ":" : " ");
}

/*
 * Prints a node's code. Bugs: `by-value` prints the code of the first node with the same weight,
 * and `as-number` loses leading zeros.
 */
static void print_code(int node) {
    for (int other = node - 1; other >= 0 && has("by-value"); other--)
        if (nodes[other].weight == nodes[node].weight) node = other;
    if (has("as-number")) printf("%.0Lf\n", strtold(nodes[node].code, 0));
    else if (has("lone-zero") && !nodes[node].code[0]) puts("0");
    else puts(nodes[node].code);
}

/* Splits `text` at its spaces, and returns the words as a null-terminated list. */
static char **split_words(char *text) {
    static char *words[32];
    int used = 0;
    for (char *word = strtok(text, " "); word && used < 31; word = strtok(NULL, " ")) words[used++] = word;
    return words;
}

int main(int argc, char **argv) {
    faults = argv + (argc > 0);
    if (getenv("SWITCHES")) faults = split_words(getenv("SWITCHES"));
    if (has("prompt")) printf("Lab 9: Huffman codes\n-----\nEnter letters: ");
    if (has("weights") || has("counted")) read_numbers(); else read_letters();
    if (has("hang")) for (;;) sleep(1);
    if (has("bus")) raise(SIGBUS);
    if (has("free")) fputs("free(): invalid pointer\n", stderr), abort();
    if (has("random")) nodes[(getpid() + clock()) % 6].weight += 1000 + getpid();
    leaves = count;
    for (int leaf = 0; leaf < leaves; leaf++) enqueue(leaf);
    for (; waiting > 1 + has("stop-early"); count++) {
        nodes[count].weight = merged_weight(nodes[first].weight, nodes[second].weight);
        nodes[count].name = '$';
        nodes[count].left = second_goes_left(first, second) ? second : first;
        nodes[count].right = second_goes_left(first, second) ? first : second;
        enqueue(count);
    }
    if (has("root-bit")) strcpy(nodes[queue[0]].code, "0");
    walk_tree();
    if (has("by-letter")) qsort(rows, row_count, sizeof *rows, by_place);
    if (has("by-weight")) qsort(rows, row_count, sizeof *rows, by_weight);
    for (int row = 0; row < row_count && !has("codes"); row++)
        print_name(rows[row]), printf("%ld\n", nodes[rows[row]].weight);
    if (!has("tree-order")) qsort(rows, row_count, sizeof *rows, by_place);
    if (has("inner-freqs")) row_count = leaves;
    if (has("every-letter"))
        for (row_count = 0; row_count < leaves; row_count++) rows[row_count] = row_count;
    for (int row = 0; row < row_count - has("lose-row") && !has("freqs"); row++)
        print_name(rows[row]), print_code(rows[has("shifted") ? (row + 1) % row_count : row]);
    if (has("footer")) printf("Done in %ld ticks.\n", (long)clock());
    return 0;
}
