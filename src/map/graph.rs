//! From a network to the graph that is laid out.

use super::Recipe;
use crate::formats::{Network, hints};
use crate::{Graph, Hint, Model, Result, Warning};

/// A table of weights is judged from this many nodes on, by a sample of up to that many.
const LEAST_IN_TABLE: usize = 8;
const SAMPLED: usize = 48;
/// Among distances, the rows of the nearest pairs differ by under this share of what the others' do.
const LIKE_ROWS: f64 = 0.85;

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
    loops
        .map(|cause| Warning::new(cause, None))
        .into_iter()
        .chain(weightless_nodes(graph, model))
        .chain(distances(graph, model))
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

/// In a table of distances, no detour is shorter than the direct way, and near nodes have like rows.
/// Strengths may pass the first test, but their heavy pairs are the alike ones.
fn distances(graph: &Graph, model: &Model) -> Option<Warning> {
    let (csr, nodes) = (&graph.csr, graph.node_count());
    let reads_strengths = model.lets_zero_weights_go() && !model.inverts_weights();
    let is_table =
        nodes >= LEAST_IN_TABLE && csr.links.len() as f64 >= 0.9 * (nodes * (nodes - 1)) as f64;
    csr.weights.as_ref().filter(|_| reads_strengths && is_table)?;
    let sample = Vec::from_iter((0..nodes).step_by(nodes.div_ceil(SAMPLED)));
    let weight = |a: usize, b: usize| {
        csr.find(a, b)
            .or(csr.find(b, a))
            .map_or(0.0, |[own, _]| f64::from(csr.weight(own.0, own.1)))
    };
    let rows = Vec::from_iter(
        sample.iter().map(|&a| Vec::from_iter(sample.iter().map(|&b| weight(a, b)))),
    );
    let (mut pairs, mut shortcuts) = (Vec::new(), 0);
    for (a, b) in (0..rows.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let others = || (0..rows.len()).filter(|&other| other != a && other != b);
        shortcuts += others().filter(|&by| rows[a][by] + rows[b][by] < 0.999 * rows[a][b]).count();
        pairs.push([
            rows[a][b],
            others().map(|other| (rows[a][other] - rows[b][other]).abs()).sum(),
        ]);
    }
    pairs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (light, heavy) = pairs.split_at(pairs.len() / 4);
    let unlikeness =
        |pairs: &[[f64; 2]]| pairs.iter().map(|pair| pair[1]).sum::<f64>() / pairs.len() as f64;
    // Squared and cosine distances have some shortcuts.
    let is_metric = shortcuts <= pairs.len() * rows.len() / 4;
    let cause = "the weights look like distances, but were read as strengths";
    (is_metric && unlikeness(light) < LIKE_ROWS * unlikeness(heavy))
        .then(|| Warning::new(cause, Hint::new("{invert_weights=true} reads them as distances")))
}
