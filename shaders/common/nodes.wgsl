// What is kept for each node from pass to pass, beside the host's `Node`.

// An entry of the position buffer, whose layout is public.
struct Point {
    position: vec3f,
    size: f32,
}

struct Force {
    vector: vec3f,
    // 1 while the walk of the node's leaf has more to add, or else 0. A float, so that it sums.
    unfinished: f32,
}

// The spring model's memory of how a node has turned and swung.
struct Heat {
    skew: vec3f,
    temperature: f32,
}
