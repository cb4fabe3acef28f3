//! What a small edit costs, over a long run of them: in steps on the CPU, and in uploads on a GPU.
//!
//! `cargo bench --bench edits -- [FILE] [--no-gpu]`

mod common;

use std::time::Duration;

use forcemap::{
    Backend, Edit, Gpu, Graph, Init, Layout, Model, NeighborEmbedding, Result, generate,
};

use crate::common::{has_flag, network, timed};

/// Steps and edited steps take turns in runs of this many, which take in one reordering of the nodes.
const RUN: usize = 64;
const RUNS: usize = 8;

/// In turn: a new edge, a new node with three edges, a removed edge and a removed node.
fn small_edit(graph: &Graph, turn: usize) -> Result<Edit> {
    let count = graph.node_count() as u32;
    let node = |draw: usize| ((4 * turn + draw + 1) * 2_654_435_761 % count as usize) as u32;
    let link = |edit: Edit, draw| edit.add_edge(count, node(draw), 1.0);
    Ok(match (turn % 4, graph.neighbors(node(0))?.next()) {
        (1, _) => (0..3).fold(Edit::new().add_nodes(1), link),
        (2, Some(other)) => Edit::new().remove_edge(node(0), other),
        (3, _) => Edit::new().remove_node(node(0)),
        _ => Edit::new().add_edge(node(0), node(1), 1.0),
    })
}

fn main() -> Result<()> {
    let graph = network()?.to_graph()?.to_builder().undirected(true).build()?;
    for model in [Model::default(), NeighborEmbedding::default().into()] {
        let mut layout =
            Layout::builder(graph.clone()).model(model).backend(Backend::Cpu).build()?;
        layout.step(100)?;
        let (mut plain, mut edited) = (Duration::ZERO, Duration::ZERO);
        for run in 0..RUNS {
            plain += timed(|| layout.step(RUN as u64))?.0;
            let mut edit_and_step = |turn| {
                layout.edit(small_edit(layout.graph(), turn)?)?;
                layout.step(1)
            };
            edited += timed(|| (run * RUN..(run + 1) * RUN).try_for_each(&mut edit_and_step))?.0;
        }
        let step = 1e3 * plain.as_secs_f64() / (RUNS * RUN) as f64;
        let name = layout.model().name();
        println!(
            "{name}: a step takes {step:.1} ms, and with an edit {:.2} steps",
            edited.div_duration_f64(plain)
        );
    }
    if has_flag("--no-gpu") {
        return Ok(());
    }
    let gpu = Gpu::shared()?;
    for graph in [generate::social(2000, 10_000, 1)?, graph] {
        let builder = Layout::builder(graph).init(Init::Random);
        let mut layout = builder.backend(Backend::Gpu).build()?;
        let before = gpu.usage().uploaded_bytes;
        for turn in 0..RUNS * RUN {
            layout.edit(small_edit(layout.graph(), turn)?)?;
        }
        let bytes = (gpu.usage().uploaded_bytes - before) / (RUNS * RUN) as u64;
        println!("{} edges: an edit uploads {bytes} bytes", layout.graph().edge_count());
    }
    Ok(())
}
