//! What passes between the host and the device, and when.

use std::ops::ControlFlow;
use std::time::Duration;

use super::{adapters, gpu, solver_for};
use crate::engine::solver::gpu::channel::{Channel, SHARED};
use crate::engine::solver::gpu::tuning::PIECE_BYTES;
use crate::engine::solver::tests::awkward_clouds;
use crate::engine::solver::{Sample, Snapshot, Solver};
use crate::{Backend, Graph, Init, Layout, Model, NeighborEmbedding, Until, generate};

#[test]
fn a_run_reads_at_most_64_kib_for_ten_steps_into_the_same_staging_buffers() {
    // Islands that are not packed make the largest sample.
    let edges = generate::social(6000, 18_000, 1).unwrap();
    let pairs = edges.edges().map(|edge| (edge.source, edge.target));
    let islands = (6000..12_000).filter(|node| node % 300 > 0).map(|node| (node - 1, node));
    let graph = Graph::from_edges(pairs.chain(islands)).unwrap();
    let builder = Layout::builder(graph).backend(Backend::Gpu).gpu(gpu().clone());
    let mut layout = builder.init(Init::Random).pack(false).build().unwrap();
    let mut after_ten_steps = || {
        let until = Until::settled().max_iterations(10).watch_every_step();
        layout.run_with(until, |_| ControlFlow::Continue(())).unwrap();
        let reader = &layout.gpu_solver().channel;
        (reader.bytes_read, reader.staging_sizes().len())
    };
    let (first, second) = (after_ten_steps(), after_ten_steps());
    assert!((16 << 10..=64 << 10).contains(&(second.0 - first.0)), "{first:?}, {second:?}");
    assert_eq!(first.1, second.1);
}

#[test]
fn a_job_builds_one_solver_and_uploads_neither_absent_weights_nor_anything_for_its_steps() {
    let (nodes, edges) = (3000, 20_000);
    let body = generate::social(nodes as usize - 100, edges as usize - 50, 1).unwrap();
    let islands = (nodes - 100..nodes).step_by(2).map(|node| (node, node + 1));
    let graph =
        Graph::from_edges(body.edges().map(|edge| (edge.source, edge.target)).chain(islands));
    let (graph, gpu) = (graph.unwrap(), adapters::open(adapters::best(), Default::default()));
    for model in [Model::default(), NeighborEmbedding::default().into()] {
        let builder = |graph| Layout::builder(graph).model(model.clone()).gpu(gpu.clone());
        builder(Graph::from_edges([]).unwrap()).build().unwrap();
        let before = gpu.usage().uploaded_bytes;
        let mut layout = builder(graph.clone()).build().unwrap();
        let buffer = layout.position_buffer().unwrap().clone();
        layout.run().unwrap();
        assert_eq!((layout.engine().builds, layout.position_buffer()), (1, Some(&buffer)));
        // The links and the nodes once, the positions up to three times, and the sample of settling.
        let most = 8 * edges + (16 + 3 * 16) * nodes + (48 << 10);
        assert!(gpu.usage().uploaded_bytes - before <= most.into(), "{model:?}");

        // The tidied positions are the ones to draw.
        let drawn = Channel::new(&gpu).unwrap().values::<[f32; 4]>(&buffer).unwrap();
        assert!(layout.positions().unwrap().iter().eq(drawn.iter().map(|point| &point[..2])));
        layout.step(1).unwrap();
        let before = gpu.usage().uploaded_bytes;
        layout.step(20).unwrap();
        assert_eq!(gpu.usage().uploaded_bytes, before);
    }
}

#[test]
fn a_restarted_solver_steps_as_a_new_one() {
    let points = &awkward_clouds()[10];
    for steps in 1..=4 {
        let (world, mut solver) = solver_for(points, 2);
        let start = Snapshot::at_rest(solver.positions().unwrap(), world.rules());
        solver.step(world.system(), steps).unwrap();
        let expected = solver.snapshot().unwrap();
        solver.restart(world.system(), &start).unwrap();
        solver.step(world.system(), steps).unwrap();
        let found = solver.snapshot().unwrap();
        assert_eq!((found.positions, found.forces), (expected.positions, expected.forces));
    }
}

#[test]
fn a_round_that_is_too_long_for_one_submission_keeps_its_traversals_and_its_bits() {
    let after = |time: Duration| {
        let (world, mut solver) = solver_for(&awkward_clouds()[10], 3);
        // At this size the worst case would let a submission have only two traversals.
        solver.counts.traversal_budget = u32::MAX / 300;
        solver.follow(world.system()).unwrap();
        assert!(solver.safe_traversals() == 2 && solver.traversals == 4);
        solver.rounds.pace.note(time, solver.traversals);
        let fitting = solver.rounds_per_submission();
        solver.step(world.system(), 5).unwrap();
        (fitting, solver.positions().unwrap())
    };
    let (quick, slow) = (after(Duration::from_millis(9)), after(Duration::from_secs(1)));
    assert_eq!((quick.0, slow.0), (11, 0));
    assert_eq!(quick.1, slow.1);
}

#[test]
fn the_passes_of_a_round_that_is_cut_up_account_for_its_time() {
    let (world, mut solver) = solver_for(&awkward_clouds()[10], 2);
    solver.follow(world.system()).unwrap();
    solver.rounds.pace.note(Duration::from_secs(1), solver.traversals);
    let accounted = |_| {
        let clock = std::time::Instant::now();
        let times = solver.time_round(crate::engine::solver::gpu::schedule::Round::Plain).unwrap();
        times.iter().map(|own| own.2).sum::<Duration>().div_duration_f64(clock.elapsed())
    };
    assert!((0..5).map(accounted).any(|share| share > 0.7));
}

#[test]
fn a_large_buffer_goes_up_and_comes_back_in_pieces() {
    let words = Vec::from_iter(0..(PIECE_BYTES as u32 / 2 + 5));
    let buffer = gpu().buffer("large", 4 * words.len() as u64, SHARED);
    let mut channel = Channel::new(gpu()).unwrap();
    channel.write(&buffer, 0, &words).unwrap();
    assert!(channel.values::<u32>(&buffer).unwrap() == words);
    assert!(channel.staging_sizes().iter().sum::<u64>() < PIECE_BYTES as u64 + 100);
}

#[test]
fn a_sample_is_what_the_positions_give() {
    let (_, mut solver) = solver_for(&awkward_clouds()[10], 3);
    let positions = solver.positions().unwrap();
    for count in [0, 1, 200] {
        let nodes: Vec<_> = (0..count).map(|node| 2 * node).collect();
        let sample = Sample { pairs: nodes.iter().map(|&node| [node, 512]).collect(), nodes };
        let sampled = solver.sample(&sample).unwrap();
        let expected = sample.nodes.iter().map(|&node| &positions[node as usize]);
        assert!(sampled.points.iter().eq(expected));
        assert_eq!(sampled.lengths.len(), sample.pairs.len());
        for (length, node) in sampled.lengths.into_iter().zip(sample.nodes) {
            assert!((length / positions.distance(node as usize, 512) - 1.0).abs() < 1e-5);
        }
    }
}

#[test]
fn a_requested_snapshot_is_of_the_step_at_which_it_was_asked_for() {
    let (world, mut solver) = solver_for(&awkward_clouds()[8], 2);
    solver.step(world.system(), 2).unwrap();
    let expected = solver.snapshot().unwrap();
    solver.request_snapshot().unwrap();
    solver.step(world.system(), 2).unwrap();
    assert!(solver.requests.snapshot.is_some(), "it is collected while the steps run");
    let found = solver.requested_snapshot().unwrap().unwrap();
    assert_eq!((found.positions, found.forces), (expected.positions, expected.forces));
    assert!(found.control.iteration == 2 && solver.requested_snapshot().unwrap().is_none());
}
