/*
 * A solution of the Huffman lab with student bugs that can be switched on, for testing that
 * `huffman grade` catches and explains them.
 *
 * With no arguments it is correct: it reads the letters A-F up to a Z, and prints their frequencies
 * and then their codes. Each argument is the name of a switch, which the code tests with `has`.
 * If the environment variable SWITCHES is set, its words take the place of the arguments.
 *
 * `weights` (six numbers) and `counted` (N, then N numbers) select another input. `freqs` and
 * `codes` select one list to print, and `colon` and `bare` the format of its rows. `ties-newest` is
 * another way to be correct. The remaining switches are bugs. The unit tests have a student with
 * many more, in src/tools/grade/run/student_for_tests.rs.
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

/* Adds a leaf. The three bugs imitate a counter whose type is too small. */
static void add_leaf(int name, long weight) {
    if (has("byte")) weight %= 256;
    if (has("signed-byte")) weight = (signed char)weight;
    if (has("short")) weight %= 65536;
    nodes[count].weight = weight;
    nodes[count].name = name;
    nodes[count++].left = -1;
}

/* Counts the letters. Bugs: `deaf` reads nothing, and `first-line` and `thousand` stop early. */
static void read_letters(void) {
    long counts[256] = {0}, read = 0, most = has("thousand") ? 1000 : -1;
    int first_line = has("first-line"), c;
    while (!has("deaf") && read != most && (c = getchar()) != EOF && c != 'Z') {
        if (c == '\n' && first_line) break;
        if (c >= 'A') read++;
        counts[c]++;
    }
    if (has("double-a")) counts['A'] *= 2;
    if (has("crash-on-long") && read > 200) raise(SIGSEGV);
    for (c = 'A'; c <= 'F'; c++) add_leaf(c, counts[c]);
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
        add_leaf('A' + i, weight);
    }
}

/* Checks whether `node` is merged before `other`. By default the older tree wins a tie. */
static int goes_before(int node, int other) {
    long difference = nodes[node].weight - nodes[other].weight;
    if (difference) return has("heaviest") ? difference > 0 : difference < 0;
    return has("ties-newest");
}

/* Inserts a tree into the sorted queue. The bug `unsorted` does not sort the leaves. */
static void enqueue(int node) {
    int place = waiting++, is_sorted = node >= leaves || !has("unsorted");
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

/*
 * Assigns the codes depth first, and adds the leaves to `rows`. Bugs: `inner` also lists the inner
 * nodes, and `backwards` prepends each bit.
 */
static void walk(int node) {
    if (nodes[node].left < 0 || has("inner")) rows[row_count++] = node;
    for (int bit = 0; bit < 2 && nodes[node].left >= 0; bit++) {
        int child = bit ? nodes[node].right : nodes[node].left;
        char code[400];
        if (has("backwards")) sprintf(code, "%d%.390s", bit, nodes[node].code);
        else sprintf(code, "%.390s%d", nodes[node].code, bit);
        strcpy(nodes[child].code, code);
        walk(child);
    }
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
    printf("%s", has("colon") ? ":" : " ");
}

/* Prints a node's code. The bug `by-value` prints that of the first node with the same weight. */
static void print_code(int node) {
    for (int other = node - 1; other >= 0 && has("by-value"); other--)
        if (nodes[other].weight == nodes[node].weight) node = other;
    puts(nodes[node].code);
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
    for (; waiting > 1; count++) {
        int first = take(0), second = take(has("skip-one") && waiting == 3);
        nodes[count].weight = nodes[first].weight + nodes[has("twice-left") ? first : second].weight;
        nodes[count].name = '$';
        nodes[count].left = has("swapped") ? second : first;
        nodes[count].right = has("swapped") ? first : second;
        enqueue(count);
    }
    walk(queue[0]);
    if (has("by-weight")) qsort(rows, row_count, sizeof *rows, by_weight);
    for (int row = 0; row < row_count && !has("codes"); row++)
        print_name(rows[row]), printf("%ld\n", nodes[rows[row]].weight);
    qsort(rows, row_count, sizeof *rows, by_place);
    for (int row = 0; row < row_count - has("lose-row") && !has("freqs"); row++)
        print_name(rows[row]), print_code(rows[row]);
    if (has("footer")) printf("Done in %ld ticks.\n", (long)clock());
    return 0;
}
