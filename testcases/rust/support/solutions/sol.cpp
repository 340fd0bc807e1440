#include <cstdio>
#include <vector>

struct Node { int weight, left, right; };
std::vector<Node> nodes(6, Node{0, -1, -1});
std::vector<int> forest{0, 1, 2, 3, 4, 5};
int codes[6], lengths[6];

int lightest() {
    int best = 0;
    for (int i = 1; i < int(forest.size()); i++) {
        if (nodes.at(forest[i]).weight < nodes.at(forest[best]).weight) best = i;
    }
    int tree = forest.at(best);
    forest.erase(forest.begin() + best);
    return tree;
}

void walk(int node, int code, int length) {
    if (node < 6) {
        std::printf("%c %d\n", 'A' + node, nodes[node].weight);
        codes[node] = code;
        lengths[node] = length;
        return;
    }
    walk(nodes.at(node).left, 2 * code, length + 1);
    walk(nodes.at(node).right, 2 * code + 1, length + 1);
}

int main() {
    for (int c; (c = std::getchar()) != 'Z' && c != EOF;) {
        if (c >= 'A') nodes.at(c - 'A').weight += 1;
    }
    while (forest.size() > 1) {
        int left = lightest();
        int right = lightest();
        forest.push_back(nodes.size());
        nodes.push_back({nodes[left].weight + nodes[right].weight, left, right});
    }
    walk(forest[0], 0, 0);
    for (int i = 0; i < 6; i++) {
        std::printf("%c ", 'A' + i);
        for (int bit = lengths[i] - 1; bit >= 0; bit--) std::printf("%d", codes[i] >> bit & 1);
        std::puts("");
    }
}
