// Ends every submission's work, and so proves that it ran.

struct Ticket {
    // The submissions that have run.
    completions: u32,
    // The host sends the next number along with each batch of uploads, and this pass confirms it.
    sent: u32,
    confirmed: u32,
}

@group(0) @binding(0) var<storage, read_write> ticket: Ticket;

@compute @workgroup_size(1)
fn main() {
    ticket.completions++;
    // If one batch was lost, this falls behind for good.
    ticket.confirmed += u32(ticket.confirmed + 1u == ticket.sent);
}
