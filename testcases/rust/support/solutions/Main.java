public class Main {
    static int[] weight = new int[11];
    static int[][] children = new int[11][];
    static boolean[] taken = new boolean[11];
    static String[] codes = new String[6];

    static int lightest(int size) {
        int best = -1;
        for (int i = 0; i < size; i++) {
            if (!taken[i] && (best < 0 || weight[i] < weight[best])) best = i;
        }
        taken[best] = true;
        return best;
    }

    static void walk(int node, String path) {
        if (node < 6) {
            System.out.println((char) ('A' + node) + " " + weight[node]);
            codes[node] = path;
            return;
        }
        walk(children[node][0], path + "0");
        walk(children[node][1], path + "1");
    }

    public static void main(String[] args) throws Exception {
        int c;
        while ((c = System.in.read()) != 'Z' && c != -1) {
            if (c >= 'A') weight[c - 'A'] += 1;
        }
        for (int size = 6; size < 11; size++) {
            children[size] = new int[] {lightest(size), lightest(size)};
            weight[size] = weight[children[size][0]] + weight[children[size][1]];
        }
        walk(10, "");
        for (int i = 0; i < 6; i++) System.out.println((char) ('A' + i) + " " + codes[i]);
    }
}
