// A solution of the lab's bonus with one bug, for trying `huffman grade`. The README shows its report.
#include <stdio.h>
#include <string.h>

int weight[6], forest[6] = {0, 1, 2, 3, 4, 5}, size = 6;
int tree_of[6] = {0, 1, 2, 3, 4, 5}; // A tree is numbered after one of its letters.
char code[6][6];

// Removes the lightest tree from the forest, and puts `bit` in front of each of its codes.
int take_lightest(char bit) {
    int best = 0;
    for (int i = 1; i < size; i++)
        if (weight[forest[i]] < weight[forest[best]]) best = i;
    int tree = forest[best];
    forest[best] = forest[--size];
    for (int letter = 0; letter < 6; letter++) {
        if (tree_of[letter] != tree) continue;
        memmove(code[letter] + 1, code[letter], 5);
        code[letter][0] = bit;
    }
    return tree;
}

int main(void) {
    for (int c = getchar(); c != 'Z' && c != EOF; c = getchar())
        if (c >= 'A' && c <= 'F') weight[c - 'A']++;
    while (size > 1) {
        int left = take_lightest('0'), right = take_lightest('1');
        for (int letter = 0; letter < 6; letter++)
            if (tree_of[letter] == right) tree_of[letter] = left;
        weight[left] = weight[right]; // The bug: this should be +=.
        forest[size++] = left;
    }
    for (int letter = 0; letter < 6; letter++) printf("%c %s\n", 'A' + letter, code[letter]);
    return 0;
}
