// The keys that put the nodes in Morton order.

// A sort key is a 40-bit Morton code followed by a 24-bit node number, high word first.
alias Key = vec2u;

fn node_of(key: Key) -> u32 {
    return key.y & 0xffffffu;
}

fn digit_of(key: Key, place: u32) -> u32 {
    return select(key.x >> ((8u * (place - 1u)) & 31u), key.y >> 24u, place == 0u) & 0xffu;
}

fn common_bits(a: Key, b: Key) -> i32 {
    let differing = a ^ b;
    return i32(select(countLeadingZeros(differing.x), 32u + countLeadingZeros(differing.y), differing.x == 0u));
}
