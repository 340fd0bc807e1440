#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Node { int weight, letter; struct Node *left, *right; } Node;
Node *forest[6];
int size = 6;
char codes[6][8], path[8];

Node *lightest(void) {
    int best = 0;
    for (int i = 1; i < size; i++) {
        if (forest[i]->weight < forest[best]->weight) best = i;
    }
    Node *tree = forest[best];
    size -= 1;
    forest[best] = forest[size];
    return tree;
}

void walk(Node *node, int depth) {
    if (node->left == NULL) {
        printf("%c %d\n", 'A' + node->letter, node->weight);
        strncpy(codes[node->letter], path, depth);
        return;
    }
    path[depth] = '0';
    walk(node->left, depth + 1);
    path[depth] = '1';
    walk(node->right, depth + 1);
}

int main(void) {
    for (int i = 0; i < 6; i++) {
        forest[i] = calloc(1, sizeof(Node));
        forest[i]->letter = i;
    }
    for (int c; (c = getchar()) != 'Z' && c != EOF;) {
        if (c >= 'A') forest[c - 'A']->weight += 1;
    }
    while (size > 1) {
        Node *parent = malloc(sizeof(Node));
        parent->left = lightest();
        parent->right = lightest();
        parent->weight = parent->left->weight + parent->right->weight;
        forest[size] = parent;
        size += 1;
    }
    walk(forest[0], 0);
    for (int i = 0; i < 6; i++) printf("%c %s\n", 'A' + i, codes[i]);
}
