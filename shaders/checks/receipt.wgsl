// Ends every compute pass that the host submits, and so proves that it ran.

struct Ticket {
    // The number of the last read-back.
    number: u32,
    // The passes that the host has submitted, and those that have run.
    issued: u32,
    receipts: u32,
}

@group(0) @binding(0) var<storage, read_write> ticket: Ticket;

@compute @workgroup_size(1)
fn main() {
    // `issued` comes with the other uploads, so if those were lost, this falls behind for good too.
    ticket.receipts += u32(ticket.receipts != ticket.issued);
}
