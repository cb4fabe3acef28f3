//! The simple case: edges in, positions out.

use forcemap::{Graph, Layout};

fn main() -> forcemap::Result<()> {
    let mut layout = Layout::new(Graph::from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])?)?;
    layout.run()?;
    println!("ran on {}", layout.device_name());
    for (node, point) in layout.positions()?.iter().enumerate() {
        println!("node {node} is at {point:?}");
    }
    Ok(())
}
