//! A tree that grows while it is being laid out.

use forcemap::{Edit, Graph, Layout};

fn main() -> forcemap::Result<()> {
    let mut layout = Layout::new(Graph::builder().nodes(1).build()?)?;
    layout.move_node(0, &[0.0, 0.0])?;
    layout.set_fixed(0, true)?;

    for node in 1..100 {
        // The new node takes the next number, and starts beside its parent.
        layout.edit(Edit::new().add_nodes(1).add_edge((node - 1) / 3, node, 1.0))?;
        layout.step(10)?;
        println!("node {node} is at {:?}", &layout.positions()?[node as usize]);
    }
    Ok(())
}
