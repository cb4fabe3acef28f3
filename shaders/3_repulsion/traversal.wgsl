// What a leaf's traversal of the tree hands from the far field's pass to the near field's.
//
// from the host: LIST_LENGTH

struct Traversal {
    // Which step's tree it belongs to, the next siblings to visit, and how many more are pending.
    stamp: u32,
    cursor: u32,
    depth: u32,
    // Which part of the step's sum the last dispatch made.
    part: u32,
    // The end of the leaf's own bodies.
    end: u32,
    // How many bodies the ranges hold, and how many cells are listed.
    pairs: u32,
    listed_cells: u32,
    // The near list: ranges of bodies from the front, and cells from the back.
    list: array<u32, LIST_LENGTH>,
}

const FIRST_PART = 0u;
const LATER_PART = 1u;
// The traversal was finished before that dispatch.
const NO_PART = 2u;

// A run of bodies.
struct Range {
    first: u32,
    end: u32,
}

// On the list, a range is one word: its length in 8 bits, and its first body in 24.
const LONGEST_RANGE = 255u;

fn pack_range(range: Range) -> u32 {
    return ((range.end - range.first) << 24u) | range.first;
}

fn unpack_range(word: u32) -> Range {
    let first = word & 0xffffffu;
    return Range(first, first + (word >> 24u));
}
