//! Forces that only the crate can see, on graphs too large for a whole reference step.

use super::reference::Reference;
use super::threads::Threads;
use super::*;
use crate::engine::model::{FarField, Motion, Rules};
use crate::engine::support::{Random, median};
use crate::engine::system::{Filter, System, World};
use crate::{ForceAtlas2, Graph, Positions};

/// Point sets that strain a tree, with sizes on both sides of every leaf, tile and chunk.
pub fn awkward_clouds() -> Vec<Vec<[f32; 3]>> {
    let mut random = Random::new(3);
    let mut cloud = |count: usize| -> Vec<[f32; 3]> {
        (0..count).map(|_| [(); 3].map(|()| 100.0 * random.signed().powi(3))).collect()
    };
    let mut clouds: Vec<_> =
        [1, 2, 8, 9, 10, 32, 33, 65, 127, 129, 513, 2048, 2049, 4097, 16_385, 40_000]
            .map(&mut cloud)
            .into();
    clouds.push(vec![[5.0, 5.0, 5.0]; 5000]);
    clouds.push((0..3000).map(|index| [index as f32, 0.0, 0.0]).collect());
    clouds.push((0..200).map(|index| [1.3f32.powi(index - 100); 3]).collect());
    clouds.push([cloud(6000), vec![[1e9; 3]]].concat());
    clouds
}

pub fn world(graph: Graph, theta: f32) -> World {
    World::new(graph, Filter::default(), ForceAtlas2 { theta, ..Default::default() }.into(), 1)
}

fn scattered(world: &World) -> Snapshot {
    let mut random = Random::new(9);
    let coordinates = (0..2 * world.graph().node_count()).map(|_| 1000.0 * random.signed());
    Snapshot::at_rest(Positions::trusted(2, coordinates.collect()), world.system().rules)
}

fn tuned_solvers(system: System<'_>, start: &Snapshot) -> Vec<(&'static str, Box<dyn Solver>)> {
    let threads = Threads::default();
    vec![
        ("cpu", cpu::solver(system, start, &threads)),
        #[cfg(feature = "gpu")]
        ("gpu", Box::new(gpu::GpuSolver::new(gpu::tests::gpu(), system, start, &threads).unwrap())),
    ]
}

/// How far a node's force in the plane is from the exact one, as a share of that.
pub fn force_error(reference: &Reference, system: System<'_>, forces: &[f32], node: usize) -> f64 {
    let exact = reference.force_on(system, node);
    let [x, y] = [0, 1].map(|axis| f64::from(forces[2 * node + axis]) - exact[axis]);
    x.hypot(y) / exact[0].hypot(exact[1])
}

/// Checks the total force on some nodes against the reference, on both tuned solvers.
fn assert_forces(world: &World, start: &Snapshot, nodes: &[usize], limit: f64) {
    let system = world.system();
    let reference = Reference::new(start);
    for (name, mut solver) in tuned_solvers(system, start) {
        solver.step(system, 1).unwrap();
        assert_eq!(solver.control().iteration, 1);
        let forces = solver.snapshot().unwrap().forces;
        for &node in nodes {
            let error = force_error(&reference, system, &forces, node);
            assert!(error < limit, "{name}: node {node} is off by {error:e}");
        }
    }
}

#[test]
fn the_hub_of_200_000_leaves_feels_every_edge() {
    let graph = Graph::from_edges((1..=200_000).map(|leaf| (0, leaf))).unwrap();
    let mut world = world(graph, 1.2);
    let mut start = scattered(&world);
    start.positions.point_mut(0).copy_from_slice(&[700.0, -300.0]);
    assert_forces(&world, &start, &[0], 5e-3);

    // Without repulsion nothing is approximated, so one missed edge in 10,000 would show.
    world.set_settings(ForceAtlas2 { scaling: Some(0.0), ..Default::default() }.into());
    assert_forces(&world, &start, &[0, 1, 200_000], 1e-5);
}

fn assert_exact_sum(nodes: usize) {
    let world = world(Graph::builder().nodes(nodes).build().unwrap(), 0.0);
    let sample: Vec<_> = (0..nodes).step_by(nodes / 50).chain([nodes - 1]).collect();
    assert_forces(&world, &scattered(&world), &sample, 1e-4);
}

#[test]
fn theta_zero_is_exact_across_several_dispatches() {
    assert_exact_sum(9000);
}

#[test]
#[ignore = "slow"]
fn slow_theta_zero_is_exact_past_65_535_nodes() {
    assert_exact_sum(70_000);
}

#[test]
fn a_kept_far_field_has_a_fresh_near_field_and_is_renewed_when_due() {
    // Close pairs, whose own repulsion outweighs the rest and falls as they part.
    let world = world(Graph::builder().nodes(600).build().unwrap(), 1.2);
    let mut start = scattered(&world);
    for node in (1..600).step_by(2) {
        let point = [start.positions[node - 1][0] + 0.05, start.positions[node - 1][1]];
        start.positions.point_mut(node).copy_from_slice(&point);
    }
    let (motion, far_field) = (Motion::Steady { speed: 0.2 }, FarField::every(3));
    let rules = Rules { motion, far_field, gravity_strength: 0.0, ..world.rules().clone() };
    let system = System { rules: &rules, ..world.system() };
    for (name, mut solver) in tuned_solvers(system, &start) {
        let errors = [(); 4].map(|()| {
            let reference = Reference::new(&solver.snapshot().unwrap());
            solver.step(system, 1).unwrap();
            let forces = solver.snapshot().unwrap().forces;
            median((0..600).map(|node| force_error(&reference, system, &forces, node))).unwrap()
        });
        // A stale near field would be dozens of times too strong.
        assert!(errors.iter().all(|&error| error < 0.1), "{name}: {errors:?}");
        assert!(errors[3] < errors[2] / 2.0, "{name}: {errors:?}");
    }
}
