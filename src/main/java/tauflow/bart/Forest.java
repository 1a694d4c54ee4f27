package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.summary.Samples;

/**
 * A drawn forest: each tree's nodes in preorder. A split is the odd number 2 (128 predictor + cut) + 1, and a leaf
 * is twice its value. Packed, each is a zigzag varint; stored models use that form, so it must not change.
 */
record Forest(int[] nodes) {
    static final int CUT_BITS = 7;

    static Forest of(TreeNode[] roots) {
        int size = 0;
        for (TreeNode root : roots) {
            size += 2 * root.leaves() - 1;
        }
        int[] nodes = new int[size];
        int next = 0;
        for (TreeNode root : roots) {
            next = write(root, nodes, next);
        }
        return new Forest(nodes);
    }

    /** All their trees, in order. */
    static Forest join(List<Forest> forests) {
        return new Forest(forests.stream()
                .flatMapToInt(forest -> Arrays.stream(forest.nodes))
                .toArray());
    }

    /** Returns the index just past the subtree. */
    private static int write(TreeNode node, int[] nodes, int at) {
        if (node.leaf()) {
            nodes[at] = node.value << 1;
            return at + 1;
        }
        nodes[at] = (node.predictor << CUT_BITS | node.cut) << 1 | 1;
        return write(node.right(), nodes, write(node.left(), nodes, at + 1));
    }

    static Forest unpack(byte[] bytes) {
        int[] nodes = new int[bytes.length];
        int count = 0;
        int zigzag = 0;
        int shift = 0;
        for (byte next : bytes) {
            zigzag |= (next & 0x7f) << shift;
            shift += 7;
            if (next >= 0) {
                nodes[count++] = zigzag >>> 1 ^ -(zigzag & 1);
                zigzag = 0;
                shift = 0;
            }
        }
        return new Forest(Arrays.copyOf(nodes, count));
    }

    byte[] pack() {
        byte[] bytes = new byte[5 * nodes.length];
        int size = 0;
        for (int node : nodes) {
            int zigzag = node << 1 ^ node >> 31;
            for (; (zigzag & ~0x7f) != 0; zigzag >>>= 7) {
                bytes[size++] = (byte) (zigzag | 0x80);
            }
            bytes[size++] = (byte) zigzag;
        }
        return Arrays.copyOf(bytes, size);
    }

    boolean leaf(int node) {
        return (nodes[node] & 1) == 0;
    }

    int value(int leaf) {
        return nodes[leaf] >> 1;
    }

    /** A split's predictor and cut in one number, ordered by predictor and then by cut. */
    int rule(int split) {
        return nodes[split] >> 1;
    }

    static int predictor(int rule) {
        return rule >> CUT_BITS;
    }

    static int cut(int rule) {
        return rule & (1 << CUT_BITS) - 1;
    }

    /** The index just past the subtree that starts at a node. */
    int end(int node) {
        int next = node;
        for (int pending = 1; pending > 0; next++) {
            pending += leaf(next) ? -1 : 1;
        }
        return next;
    }

    /** The index just past the first trees. */
    int endOfTrees(int trees) {
        int next = 0;
        for (int tree = 0; tree < trees; tree++) {
            next = end(next);
        }
        return next;
    }

    Forest slice(int from, int to) {
        return new Forest(Arrays.copyOfRange(nodes, from, to));
    }

    /** The sd of the forest's value, were the trees independent and each tree's leaves equally full. */
    double leafSd() {
        double variance = 0;
        for (int root = 0; root < nodes.length; root = end(root)) {
            double[] values = IntStream.range(root, end(root))
                    .filter(this::leaf)
                    .mapToDouble(this::value)
                    .toArray();
            variance += values.length < 2 ? 0 : Samples.variance(values) * (values.length - 1) / values.length;
        }
        return Math.sqrt(variance);
    }

    /** Each predictor's share of the splits. */
    double[] usage(int predictors) {
        int[] splits =
                IntStream.range(0, nodes.length).filter(node -> !leaf(node)).toArray();
        double[] shares = new double[predictors];
        for (int split : splits) {
            shares[predictor(rule(split))] += 1.0 / splits.length;
        }
        return shares;
    }
}
