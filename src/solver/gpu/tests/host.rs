//! What the host reads back, and when.

use std::ops::ControlFlow;

use super::{gpu, solver_for};
use crate::solver::tests::awkward_clouds;
use crate::solver::{Sample, Solver};
use crate::{Backend, Graph, Init, Layout, Until, generate};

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
        let reader = &layout.gpu_solver().reader;
        (reader.bytes_read, reader.staging_buffers())
    };
    let (first, second) = (after_ten_steps(), after_ten_steps());
    assert!((16 << 10..=64 << 10).contains(&(second.0 - first.0)), "{first:?}, {second:?}");
    assert_eq!(first.1, second.1);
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
