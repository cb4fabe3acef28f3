//! From a network to the graph that is laid out.

use super::Recipe;
use crate::formats::{Network, hints};
use crate::{Graph, Model, Result, Warning};

/// The network's graph, with any radii that the recipe gives its nodes.
pub fn build(network: &Network, recipe: &Recipe) -> Result<Graph> {
    let mut graph = network.to_graph()?;
    if let Some((least, most)) = recipe.radii {
        graph.set_radii_by_degree(least, most)?;
    }
    Ok(graph)
}

/// What the model makes nothing of.
pub fn warnings(graph: &Graph, model: &Model) -> impl Iterator<Item = Warning> {
    let loops = match graph.self_loop_count() {
        0 => None,
        1 => Some("1 self-loop pulls nothing and adds no mass".to_owned()),
        count => Some(format!("{count} self-loops pull nothing and add no mass")),
    };
    loops.map(|cause| Warning::new(cause, None)).into_iter().chain(weightless_nodes(graph, model))
}

fn weightless_nodes(graph: &Graph, model: &Model) -> Option<Warning> {
    let csr = &graph.csr;
    let weights = csr.weights.as_ref().filter(|_| model.lets_zero_weights_go())?;
    let is_weightless = |node| {
        csr.degree(node) > 0 && weights[csr.entries(node)].iter().all(|&weight| weight == 0.0)
    };
    let nodes = match (0..csr.node_count()).filter(|&node| is_weightless(node)).count() {
        0 => return None,
        1 => "1 node has".to_owned(),
        count => format!("{count} nodes have"),
    };
    let cause = format_args!("{nodes} only edges of weight 0, which count for next to nothing");
    Some(Warning::new(cause, hints::IGNORE_WEIGHTS))
}
