// What is kept for each node from pass to pass.
//
// The passes know a node by its slot, in an order that the host chose to suit the gather of edges.
// Only `positions` goes by the nodes' own numbers. `points` is its copy by slots.
//
// from the host: Node

fn number_of(node: Node) -> u32 {
    return node.tag >> 2u;
}

fn is_free(node: Node, holding_flags: u32) -> bool {
    return (node.tag & holding_flags) == 0u;
}

// An entry of `positions`, whose layout is public, and of `points`.
struct Point {
    position: vec3f,
    size: f32,
}

struct Force {
    vector: vec3f,
    // 1 while the traversal of the node's leaf has more to add, or else 0. A float, so that it sums.
    unfinished: f32,
}

// The spring model's memory of how a node has turned and swung.
struct Heat {
    skew: vec3f,
    temperature: f32,
}

// No heat falls to zero, so a cleared entry stands for the one that every node starts with.
fn heat_or_first(stored: Heat, first_temperature: f32) -> Heat {
    return Heat(stored.skew, select(stored.temperature, first_temperature, stored.temperature == 0.0));
}
