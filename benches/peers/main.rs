//! Times an iteration of our solvers beside one of the `fa2` crate, from the same positions.
//!
//! `cargo bench --bench peers -- [FILE] [--no-gpu] [--models]`

#[path = "../common/mod.rs"]
mod common;
mod peer_error;

use std::time::Duration;

use fa2::FA2Settings;
use forcemap::{Backend, Gpu, Graph, Init, Layout, LayoutBuilder, Model, Positions, Result, Value};

use crate::common::{has_flag, network, timed};
use crate::peer_error::{SCALING, data_of, force_error};

/// A random start is evenly spread, which flatters a tree.
const WARM_UP: u64 = 100;
/// The contenders take turns, so that a noisy neighbour slows them alike.
const ROUNDS: usize = 5;

struct Contender<'a> {
    name: String,
    force_error: f64,
    /// Starts from the warm positions, and gives the time of an iteration.
    run: Box<dyn Fn() -> Result<Duration> + 'a>,
}

fn main() -> Result<()> {
    let graph = network()?.to_graph()?;
    println!(
        "{} nodes, {} edges, {} threads",
        graph.node_count(),
        graph.edge_count(),
        rayon::current_num_threads()
    );
    let gpu = (!has_flag("--no-gpu")).then(Gpu::new).transpose()?;
    let plane = warm(&graph, Model::default(), 2)?;

    let parallel = || FA2Settings::default().parallel(true);
    let mut contenders = vec![peer("fa2, parallel, theta 1.2", &graph, &plane, move || {
        parallel().with_barnes_hut_theta(1.2)
    })];
    if graph.node_count() <= 10_000 {
        contenders.push(peer("fa2, one thread, theta 1.2", &graph, &plane, || {
            FA2Settings::default().with_barnes_hut_theta(1.2)
        }));
        contenders.push(peer("fa2, parallel, all pairs", &graph, &plane, move || {
            parallel().with_pairwise_repulsion()
        }));
        contenders.push(peer("fa2, one thread, all pairs", &graph, &plane, || {
            FA2Settings::default().with_pairwise_repulsion()
        }));
    }
    let peers = contenders.len();
    let mut cases = vec![(Model::default(), plane.clone())];
    if has_flag("--models") {
        cases.push((Model::default(), warm(&graph, Model::default(), 3)?));
        for mut model in Model::all().into_iter().skip(1) {
            // Only the spring model has a form that is not parallel.
            _ = model.set("move_by_rounds", Value::Switch(true));
            cases.push((model.clone(), warm(&graph, model, 2)?));
        }
    }
    for device in [None].into_iter().chain(gpu.map(Some)) {
        for (model, positions) in &cases {
            contenders.push(ours(&graph, model.clone(), positions, device.clone())?);
        }
    }

    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for (contender, times) in contenders.iter().zip(&mut times) {
            times.push((contender.run)()?);
        }
    }
    times.iter_mut().for_each(|times| times.sort());
    let best_peer = times[..peers].iter().map(|times| times[ROUNDS / 2]).min().unwrap_or_default();
    println!("{:>12} {:>14} {:>12}", "ms (median)", "speed over fa2", "force error");
    for (contender, times) in contenders.iter().zip(times) {
        let (time, error) = (times[ROUNDS / 2], format!("{:.2}%", 100.0 * contender.force_error));
        println!(
            "{:>12.3} {:>13.2}x {error:>12}  {}",
            time.as_secs_f64() * 1e3,
            best_peer.div_duration_f64(time),
            contender.name
        );
    }
    Ok(())
}

fn warm(graph: &Graph, model: Model, dimensions: usize) -> Result<Positions> {
    let mut layout = Layout::builder(graph.clone())
        .model(model)
        .backend(Backend::Cpu)
        .dimensions(dimensions)
        .init(Init::Random)
        .build()?;
    layout.step(WARM_UP)?;
    layout.positions()
}

fn peer<'a>(
    name: &str,
    graph: &'a Graph,
    positions: &'a Positions,
    settings: impl Fn() -> FA2Settings<f32> + 'a,
) -> Contender<'a> {
    let force_error = force_error(graph, positions, settings());
    let run = move || {
        let mut layout = settings().scaling_ratio(SCALING).build(data_of(graph, positions));
        time_steps(4, |steps| {
            layout.run(steps as usize);
            Ok(())
        })
    };
    Contender { name: name.into(), force_error, run: Box::new(run) }
}

fn ours(
    graph: &Graph,
    model: Model,
    positions: &Positions,
    gpu: Option<Gpu>,
) -> Result<Contender<'static>> {
    let name = model.name();
    let placed = graph
        .to_builder()
        .positions(positions.clone())
        .placed(vec![true; positions.len()])
        .build()?;
    // 64 steps take in one reordering of the CPU solver's nodes.
    let (dimensions, steps) = (positions.dimensions(), if gpu.is_some() { 3 } else { 64 });
    let builder = move || -> LayoutBuilder {
        let builder = Layout::builder(placed.clone()).model(model.clone()).dimensions(dimensions);
        match &gpu {
            Some(gpu) => builder.backend(Backend::Gpu).gpu(gpu.clone()),
            None => builder.backend(Backend::Cpu),
        }
    };
    let mut first = builder().build()?;
    let name = format!("{} in {dimensions}D on {}", name, first.device_name());
    let run = move || {
        let mut layout = builder().build()?;
        time_steps(steps, |steps| layout.step(steps))
    };
    Ok(Contender { name, force_error: first.force_error()?, run: Box::new(run) })
}

/// The time of a step after the first, over at least `least` of them and a tenth of a second.
fn time_steps(least: u64, mut step: impl FnMut(u64) -> Result<()>) -> Result<Duration> {
    step(1)?;
    let (mut total, mut count) = (Duration::ZERO, 0);
    while total < Duration::from_millis(100) {
        total += timed(|| step(least))?.0;
        count += least as u32;
    }
    Ok(total / count)
}
