//! The tuned solvers against the reference, and against themselves.

use forcemap::{Backend, ForceAtlas2, Graph, Layout, Model, Positions, Spring, Value, generate};

use crate::common::*;

/// On both sides of a SIMD vector, a leaf, a workgroup, a window and a tile.
const SIZES: [usize; 27] = [
    1, 2, 3, 4, 5, 7, 8, 9, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513,
    1025, 2047, 2048, 2049,
];

fn random_graph(nodes: usize, draw: &mut impl FnMut() -> f32) -> Graph {
    let mut node = |skew: i32| (draw().powi(skew) * nodes as f32) as u32;
    let edges: Vec<_> = (0..3 * nodes).map(|_| (node(1), node(4))).collect();
    let weights: Vec<_> = edges.iter().map(|_| 0.5 + 2.0 * draw()).collect();
    let sizes: Vec<_> = (0..nodes).map(|_| 3.0 * draw()).collect();
    let fixed: Vec<_> = (0..nodes).map(|_| draw() < 0.1).collect();
    let masses: Vec<_> = (0..nodes).map(|_| (draw() < 0.2).then(|| 0.5 + 9.0 * draw())).collect();
    Graph::builder()
        .nodes(nodes)
        .edges(edges)
        .weights(weights)
        .sizes(sizes)
        .fixed(fixed)
        .masses(masses)
        .build()
        .unwrap()
}

fn random_settings(draw: &mut impl FnMut() -> f32) -> ForceAtlas2 {
    atlas(|settings| {
        settings.theta = 0.0;
        settings.scaling = Some(0.5 + 10.0 * draw());
        settings.gravity = 3.0 * draw();
        settings.edge_weight_influence = [0.0, 0.5, 1.0, 2.0][(4.0 * draw()) as usize];
        settings.jitter_tolerance = 0.1 + draw();
        settings.strong_gravity = draw() < 0.3;
        settings.lin_log = draw() < 0.4;
        settings.dissuade_hubs = draw() < 0.4;
        settings.prevent_overlap = draw() < 0.3;
        settings.invert_weights = draw() < 0.3;
        settings.normalize_weights = draw() < 0.3;
    })
}

#[track_caller]
fn assert_agree(graph: &Graph, model: &Model, dimensions: usize, backends: &[Backend]) {
    let run = |backend, steps| {
        after(steps, on(backend, graph).model(model.clone()).dimensions(dimensions))
    };
    for (steps, limit) in [(1, 2e-5), (3, 1e-3)] {
        let expected = run(Backend::Reference, steps);
        for &backend in backends {
            let error = difference(&run(backend, steps), &expected);
            assert!(
                error <= limit,
                "{backend}, {} nodes, {dimensions}D, step {steps}: {error:e} under {model:?}",
                graph.node_count()
            );
        }
    }
}

#[test]
fn exact_steps_agree_at_every_boundary() {
    for (seed, nodes) in (0..).zip(SIZES) {
        let mut draw = draws(seed);
        for dimensions in [2, 3] {
            assert_agree(
                &random_graph(nodes, &mut draw),
                &random_settings(&mut draw).into(),
                dimensions,
                &TUNED,
            );
        }
    }
}

#[test]
fn higher_dimensions_agree_on_the_cpu() {
    let mut draw = draws(50);
    for dimensions in [4, 6, 7, 16] {
        assert_agree(
            &random_graph(150, &mut draw),
            &random_settings(&mut draw).into(),
            dimensions,
            &[Backend::Cpu],
        );
    }
}

/// Every model in its parallel form, and ForceAtlas2 at a fixed speed.
fn parallel_models() -> Vec<Model> {
    let mut spring = Spring::default();
    spring.move_by_rounds = Some(true);
    let others = Model::all().into_iter().filter(|model| !matches!(model, Model::Spring(_)));
    others
        .chain([spring.into(), atlas(|settings| settings.fixed_speed = Some(0.001)).into()])
        .collect()
}

#[test]
fn every_model_agrees() {
    let mut draw = draws(60);
    for mut model in parallel_models() {
        model.set("theta", Value::Number(0.0)).unwrap();
        for (nodes, dimensions) in [(9, 2), (70, 3), (300, 2)] {
            assert_agree(&random_graph(nodes, &mut draw), &model, dimensions, &TUNED);
        }
    }
}

#[track_caller]
fn assert_force_error(
    graph: &Graph,
    model: &Model,
    dimensions: usize,
    seed: u64,
    backends: &[Backend],
) {
    let builder = |backend, graph| on(backend, graph).model(model.clone()).dimensions(dimensions);
    let settled = after(100, builder(Backend::Cpu, graph).seed(seed));
    let placed = graph.to_builder().positions(settled).build().unwrap();
    // Its repulsions nearly cancel at each node, so the same error is a larger share of their sum.
    let limit = if matches!(model, Model::NeighborEmbedding(_)) { 0.02 } else { 0.005 };
    for &backend in backends {
        let error = builder(backend, &placed).build().unwrap().force_error().unwrap();
        let name = model.name();
        assert!(
            error > 1e-6 && error <= limit,
            "{backend}, {name} in {dimensions}D, seed {seed}: {error}"
        );
    }
}

#[test]
fn the_force_error_of_every_model_is_small() {
    for seed in 1..=4 {
        let graph = generate::social(6000, 30_000, seed).unwrap();
        for (model, dimensions) in
            parallel_models().iter().flat_map(|model| [(model, 2), (model, 3)])
        {
            // The software GPU is slow, so it gets fewer seeds.
            let backends = if seed <= 2 { &TUNED[..] } else { &[Backend::Cpu] };
            assert_force_error(&graph, model, dimensions, seed, backends);
        }
    }
}

#[test]
fn the_spring_model_is_accurate_near_rest_too() {
    for seed in 1..=4 {
        let graph = generate::social(6000, 30_000, seed).unwrap();
        let builder = Layout::builder(graph).backend(Backend::Cpu).model(Spring::default());
        let mut layout = builder.seed(seed).build().unwrap();
        layout.step(100).unwrap();
        let error = layout.force_error().unwrap();
        assert!(error > 1e-6 && error <= 0.005, "seed {seed}: {error}");
    }
}

#[test]
fn the_wider_opening_ratio_of_large_graphs_is_as_accurate() {
    for seed in 1..=2 {
        let graph = generate::social(110_000, 400_000, seed).unwrap();
        assert_force_error(&graph, &Model::default(), 2, seed, &[Backend::Cpu]);
    }
}

#[test]
fn high_dimensions_use_a_tree_and_stay_accurate() {
    let graph = generate::social(3000, 15_000, 1).unwrap();
    for dimensions in [4, 16] {
        let mut layout = on(Backend::Cpu, &graph).dimensions(dimensions).build().unwrap();
        layout.step(60).unwrap();
        let error = layout.force_error().unwrap();
        assert!(error > 1e-5 && error <= 0.005, "{dimensions}D: {error}");
    }
}

#[test]
fn a_smaller_theta_is_more_accurate() {
    let graph = generate::social(4000, 12_000, 2).unwrap();
    for backend in TUNED {
        let error = |theta| {
            on(backend, &graph)
                .model(atlas(|settings| settings.theta = theta))
                .build()
                .unwrap()
                .force_error()
                .unwrap()
        };
        let errors = [0.0, 0.6, 1.2, 50.0].map(error);
        assert!(
            errors.is_sorted() && errors[0] < 1e-5 && errors[3] < 0.05,
            "{backend}: {errors:?}"
        );
    }
}

#[test]
fn runs_repeat_bit_for_bit_however_the_steps_are_grouped() {
    let graph = generate::social(3000, 12_000, 3).unwrap();
    for backend in TUNED {
        let mut layout = on(backend, &graph).build().unwrap();
        for steps in [1, 4, 15] {
            layout.step(steps).unwrap();
            layout.force_error().unwrap();
        }
        assert_eq!(layout.positions().unwrap(), after(20, on(backend, &graph)));
        assert_ne!(layout.positions().unwrap(), after(20, on(backend, &graph).seed(2)));
    }
}

#[test]
fn the_thread_count_changes_no_bit() {
    let graph = generate::social(40_000, 120_000, 4).unwrap();
    let runs: [Positions; 3] =
        [1, 2, 5].map(|threads| after(70, on(Backend::Cpu, &graph).threads(threads)));
    assert!(runs[0] == runs[1] && runs[0] == runs[2]);
}
