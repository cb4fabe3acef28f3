//! Times everything between a file and a picture, and compares the default layout with 2,000
//! iterations from a random start.
//!
//! `cargo bench --bench pipeline -- [FILE] [--no-baseline]`

mod common;

use forcemap::formats::{Network, ReadOptions};
use forcemap::map::{Draft, Recipe, unwatched};
use forcemap::{Backend, Init, Layout, Quality, Result};

use crate::common::{has_flag, input, network, timed};

const BASELINE: u64 = 2000;

fn main() -> Result<()> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = input().map_or(folder.path().join("graph.txt"), Into::into);
    if input().is_none() {
        network()?.save_edges(&path)?;
    }
    let (reading, (network, graph)) = timed(|| {
        let network = Network::read(&path, &ReadOptions::default())?;
        network.to_graph().map(|graph| (network, graph))
    })?;
    let builder = || Layout::builder(graph.clone()).backend(Backend::Cpu);
    let (settling, mut layout) =
        timed(|| builder().build().and_then(|mut layout| layout.run().map(|_| layout)))?;
    let positions = layout.positions()?;
    let (painting, _) = timed(|| {
        let draft =
            Draft::from_parts(network.into(), graph.clone(), None, &Recipe::layout(), unwatched)?;
        draft.at(positions.clone())?.save(folder.path().join("map.png"))
    })?;
    let (measuring, ours) = timed(|| Ok(Quality::new(&graph, &positions)?.all()))?;

    let mut plain = builder().init(Init::Random).build()?;
    let warming = timed(|| plain.step(100))?.0;
    let iteration = timed(|| plain.step(64))?.0 / 64;
    println!(
        "{} nodes, {} edges; an iteration takes {iteration:.2?}",
        graph.node_count(),
        graph.edge_count()
    );
    let stages = [
        ("reading", reading),
        ("default layout", settling),
        ("PNG of 2,048 pixels", painting),
        ("all quality measures", measuring),
    ];
    stages.iter().for_each(|(stage, time)| {
        println!("{stage:<28}{time:>10.2?} = {:.0} iterations", time.div_duration_f64(iteration))
    });
    println!(
        "it settled {} iterations after the multilevel placement",
        layout.progress().iteration
    );
    if has_flag("--no-baseline") {
        return Ok(());
    }

    let baseline = warming + iteration * 64 + timed(|| plain.step(BASELINE - 164))?.0;
    println!("\n{:<28} {:>16} {:>16} {:>8}", "", "default", "baseline", "ratio");
    let theirs = Quality::new(&graph, &plain.positions()?)?.all();
    let measures = ours
        .into_iter()
        .zip(theirs)
        .filter_map(|((name, ours), (_, theirs))| Some((name, ours?, theirs?)));
    for (name, ours, theirs) in
        [("seconds", settling.as_secs_f64(), baseline.as_secs_f64())].into_iter().chain(measures)
    {
        println!("{name:<28} {ours:>16.4} {theirs:>16.4} {:>8.3}", ours / theirs);
    }
    Ok(())
}
