//! Inputs that break other layout tools, on every backend.

use forcemap::{Backend, Error, Graph, Model, Positions, Value, generate};

use crate::common::*;

fn started_at(graph: &Graph, point_of: impl FnMut(usize) -> [f32; 2]) -> Graph {
    graph.to_builder().positions(plane((0..graph.node_count()).map(point_of))).build().unwrap()
}

#[test]
fn graphs_with_next_to_nothing() {
    for (backend, model) in ALL
        .into_iter()
        .flat_map(|backend| Model::all().into_iter().map(move |model| (backend, model)))
    {
        for nodes in [0, 1, 4] {
            let graph = Graph::builder().nodes(nodes).build().unwrap();
            let positions = after(20, on(backend, &graph).model(model.clone()));
            assert_eq!(positions.len(), nodes);
            assert_finite_and_apart(&positions);
        }
    }
}

#[test]
fn two_nodes_rest_where_the_forces_balance() {
    // Each has mass 2, so 10·2·2 / d = d + 1·2.
    let balance = 41f32.sqrt() - 1.0;
    for (backend, seed) in
        ALL.into_iter().flat_map(|backend| (1..4).map(move |seed| (backend, seed)))
    {
        // The higher number comes first, and must be pulled all the same.
        let positions = after(1000, on(backend, &Graph::from_edges([(1, 0)]).unwrap()).seed(seed));
        let found = distance(&positions[0], &positions[1]);
        assert!((found / balance - 1.0).abs() < 1e-3, "{backend}, seed {seed}: {found}");
    }
}

#[test]
fn an_edge_listed_once_pulls_both_ends() {
    let graph = started_at(&Graph::from_edges([(1, 0)]).unwrap(), |node| {
        [200.0 * node as f32 - 100.0, 0.0]
    });
    for backend in ALL {
        let positions =
            after(1, on(backend, &graph).model(atlas(|settings| settings.gravity = 0.0)));
        assert!(positions[0][0] > -99.0 && positions[0][0] == -positions[1][0]);
    }
}

#[test]
fn nodes_on_one_point_separate_the_same_way_each_time() {
    for (backend, point) in
        ALL.into_iter().flat_map(|backend| [(backend, [0.0, 0.0]), (backend, [3e7, -5.0])])
    {
        let graph = started_at(&generate::tree(30, 5).unwrap(), |_| point);
        let positions = after(20, on(backend, &graph));
        assert_finite_and_apart(&positions);
        assert_eq!(positions, after(20, on(backend, &graph)));
    }
}

#[test]
fn twins_on_one_spot_separate_and_the_others_start_untouched() {
    let star = generate::tree(6, 5).unwrap();
    let graph = started_at(&star, |node| [node.min(4) as f32 * 10.0, (node.min(4) as f32).powi(2)]);
    let still = atlas(|settings| {
        (settings.scaling, settings.gravity, settings.fixed_speed) = (Some(0.0), 0.0, Some(1e-9))
    });
    for backend in ALL {
        let positions = after(1, on(backend, &graph).model(still.clone()));
        assert_finite_and_apart(&positions);
        assert_eq!(positions[3], [30.0, 9.0]);
    }
}

#[test]
fn a_node_at_the_origin_makes_no_nan() {
    let edges = Graph::builder().nodes(4).edges([(1, 2), (2, 3)]).build().unwrap();
    let graph = started_at(&edges, |node| [[0.0, 0.0], [5.0, 0.0], [-5.0, 0.0], [0.0, 7.0]][node]);
    let alone = started_at(&Graph::builder().nodes(1).build().unwrap(), |_| [0.0, 0.0]);
    for (backend, overlap) in
        ALL.into_iter().flat_map(|backend| [(backend, false), (backend, true)])
    {
        let settings = atlas(|settings| settings.prevent_overlap = overlap);
        assert_finite_and_apart(&after(20, on(backend, &graph).model(settings.clone())));
        assert_eq!(after(20, on(backend, &alone).model(settings))[0], [0.0, 0.0]);
    }
}

#[test]
fn a_flat_start_gains_its_missing_dimension() {
    let grid = generate::grid(6, 6).unwrap();
    let spread = |values: Vec<f32>| {
        values.iter().fold(f32::MIN, |a, &b| a.max(b))
            - values.iter().fold(f32::MAX, |a, &b| a.min(b))
    };
    for backend in ALL {
        for slope in [0.0, 1.0, 0.3] {
            let line = started_at(&grid, |node| [node as f32, slope * node as f32]);
            let positions = after(200, on(backend, &line));
            assert_finite_and_apart(&positions);
            assert!(
                spread(positions.iter().map(|point| point[1] - slope * point[0]).collect()) > 50.0
            );
        }
        let flat = started_at(&generate::tree(40, 3).unwrap(), |node| {
            [node as f32, (node * node % 17) as f32]
        });
        assert!(
            spread(
                after(200, on(backend, &flat).dimensions(3)).iter().map(|point| point[2]).collect()
            ) > 50.0
        );
    }
}

#[test]
fn a_hundred_thousand_nodes_on_one_point_cost_no_more_than_usual() {
    let mut draw = draws(1);
    for (backend, nodes) in
        [(Backend::Reference, 500), (Backend::Cpu, 100_000), (Backend::Gpu, 100_000)]
    {
        for (centre, reach) in [(5.0, 0.0), (5.0, 1e-6), (0.0, 1e-6)] {
            let graph = started_at(&generate::tree(nodes, 4).unwrap(), |_| {
                [(); 2].map(|()| centre + reach * draw())
            });
            let mut layout = on(backend, &graph).build().unwrap();
            let interactions = layout.measure(1).unwrap().interactions_per_node;
            if backend != Backend::Reference {
                assert!((10.0..500.0).contains(&interactions.unwrap()), "{interactions:?}");
            }
            assert_finite_and_apart(&layout.positions().unwrap());
        }
    }
}

#[test]
fn a_far_node_costs_neither_accuracy_nor_work() {
    let graph = generate::social(10_000, 40_000, 1).unwrap();
    for dimensions in [2, 3] {
        let usual = after(60, on(Backend::Cpu, &graph).dimensions(dimensions));
        let graph = graph.to_builder().positions(usual).build().unwrap();
        for backend in TUNED {
            let mut layout = on(backend, &graph).dimensions(dimensions).build().unwrap();
            let work = layout.measure(1).unwrap().interactions_per_node.unwrap();
            layout.move_node(0, &vec![1e9; dimensions]).unwrap();
            assert!(layout.force_error().unwrap() <= 0.005);
            let now = layout.measure(1).unwrap().interactions_per_node.unwrap();
            assert!(work > 10.0 && now <= 2.0 * work, "{backend}: {now} after {work}");
            assert_finite_and_apart(&layout.positions().unwrap());
        }
    }
}

fn assert_islands_stay_finite(backend: Backend, islands: u32) {
    let graph = Graph::from_edges(
        (0..islands)
            .flat_map(|island| [(3 * island, 3 * island + 1), (3 * island, 3 * island + 2)]),
    )
    .unwrap();
    for gravity in [0.0, 1e-6] {
        assert_finite(&after(
            2000,
            on(backend, &graph).model(atlas(|settings| settings.gravity = gravity)),
        ));
    }
}

#[test]
fn islands_without_gravity_stay_finite() {
    for (backend, islands) in [(Backend::Reference, 20), (Backend::Cpu, 1000), (Backend::Gpu, 50)] {
        assert_islands_stay_finite(backend, islands);
    }
}

#[test]
#[ignore = "slow"]
fn slow_ten_thousand_islands_without_gravity_stay_finite() {
    TUNED.into_iter().for_each(|backend| assert_islands_stay_finite(backend, 10_000));
}

#[test]
fn no_steps_give_the_same_bits_back() {
    let given = plane([[0.1, -0.0], [0.1, -0.0], [1e-42, 1e15]]);
    let graph = Graph::builder().edges([(0, 1), (1, 2)]).positions(given.clone()).build().unwrap();
    for backend in ALL {
        assert_eq!(bits(after(0, on(backend, &graph)).as_slice()), bits(given.as_slice()));
    }
}

#[test]
fn fixed_nodes_keep_their_bits_until_released() {
    let mut draw = draws(2);
    let given =
        plane((0..20).map(|node| [if node == 0 { -0.0 } else { 90.0 * draw() }, 90.0 * draw()]));
    for (backend, every) in ALL.into_iter().flat_map(|backend| [(backend, 1), (backend, 3)]) {
        let fixed = (0..20).map(|node| node % every == 0);
        let graph = generate::grid(5, 4)
            .unwrap()
            .to_builder()
            .positions(given.clone())
            .fixed(fixed)
            .build()
            .unwrap();
        let mut layout = on(backend, &graph).build().unwrap();
        layout.step(50).unwrap();
        let held = layout.positions().unwrap();
        assert!(
            (0..20).all(|node| (bits(&held[node]) == bits(&given[node])) == (node % every == 0))
        );

        (0..20).for_each(|node| layout.set_fixed(node, false).unwrap());
        layout.step(20).unwrap();
        let released = layout.positions().unwrap();
        assert!((0..20).all(|node| distance(&released[node], &held[node]) > 0.01), "{backend}");
    }
}

#[test]
fn sizes_count_under_barnes_hut_as_in_the_exact_sum() {
    let graph = generate::social(5000, 15_000, 1).unwrap();
    let settled = after(100, on(Backend::Cpu, &graph));
    for (backend, scale) in TUNED.into_iter().flat_map(|backend| [(backend, 1.0), (backend, 30.0)])
    {
        let sizes = graph.degrees().map(|degree| scale * (degree as f32).sqrt());
        let graph = graph.to_builder().positions(settled.clone()).sizes(sizes).build().unwrap();
        // Discs that all but touch magnify rounding, so the exact sum to compare with is the
        // solver's own. A slow step moves each node in proportion to its force.
        let [tree, exact] = [1.2, 0.0].map(|theta| {
            let settings = atlas(|settings| {
                (settings.prevent_overlap, settings.theta, settings.fixed_speed) =
                    (true, theta, Some(1e-3))
            });
            after(1, on(backend, &graph).model(settings))
        });
        let error = distance(tree.as_slice(), exact.as_slice())
            / distance(exact.as_slice(), settled.as_slice());
        assert!(error > 0.0 && error <= 0.005, "{backend} at {scale}: {error}");
    }
}

#[test]
fn zero_weights_and_self_loops_pull_nothing() {
    let weightless = Graph::builder()
        .edges([(0, 1), (1, 2)])
        .weights([0.0, 0.0])
        .masses([1.0; 3])
        .build()
        .unwrap();
    let loops = Graph::from_edges([(0, 0), (1, 1), (2, 2)]).unwrap();
    let bare = Graph::builder().nodes(3).build().unwrap();
    for backend in ALL {
        let expected = after(30, on(backend, &bare));
        assert_finite_and_apart(&expected);
        assert_eq!(after(30, on(backend, &loops)), expected);
        for settings in [
            atlas(|_| ()),
            atlas(|settings| settings.invert_weights = true),
            atlas(|settings| settings.edge_weight_influence = -1.0),
        ] {
            assert_eq!(after(30, on(backend, &weightless).model(settings)), expected);
        }
    }
}

#[test]
fn wild_weights_stay_finite_or_ask_to_be_normalized() {
    let grid = generate::grid(4, 3).unwrap();
    let weights = (0..grid.edge_count()).map(|edge| 1e-9 * 1e21f32.powf(edge as f32 / 16.0));
    let graph = grid.to_builder().weights(weights).build().unwrap();
    for (backend, influence) in ALL
        .into_iter()
        .flat_map(|backend| [1.0, 2.0, -1.0, 9.0].map(|influence| (backend, influence)))
    {
        let mut layout = on(backend, &graph)
            .model(atlas(|settings| settings.edge_weight_influence = influence))
            .build()
            .unwrap();
        if let Err(error) = layout.step(100) {
            assert!(matches!(error, Error::Overflow) && error.to_string().contains("normalize"));
            layout.set_model(atlas(|settings| settings.normalize_weights = true)).unwrap();
            layout.step(10).unwrap();
        } else {
            assert_ne!(influence, 9.0);
        }
        assert_finite(&layout.positions().unwrap());
    }
}

#[test]
fn a_path_of_three_comes_to_rest() {
    for (backend, seed) in
        ALL.into_iter().flat_map(|backend| (1..4).map(move |seed| (backend, seed)))
    {
        let mut layout =
            on(backend, &Graph::from_edges([(0, 1), (1, 2)]).unwrap()).seed(seed).build().unwrap();
        layout.step(1000).unwrap();
        let before = layout.positions().unwrap();
        layout.step(1).unwrap();
        let (now, edge) = (layout.positions().unwrap(), distance(&before[0], &before[1]));
        let moved = (0..3).map(|node| distance(&now[node], &before[node])).fold(0.0, f32::max);
        assert!(moved < 1e-3 * edge, "{backend}, seed {seed}: {moved} of {edge}");
    }
}

#[test]
fn every_setting_changes_the_result() {
    let graph = generate::social(400, 1200, 1).unwrap();
    let graph =
        graph.to_builder().weights((0..1200).map(|edge| 1.0 + (edge % 5) as f32)).build().unwrap();
    for (backend, model) in TUNED
        .into_iter()
        .flat_map(|backend| Model::all().into_iter().map(move |model| (backend, model)))
    {
        let run = |model: Model| -> Positions { after(12, on(backend, &graph).model(model)) };
        let plain = run(model.clone());
        // These only end a run, choose a solver, or need another graph, and have their own tests.
        for setting in model.settings().iter().filter(|setting| {
            !["final_temperature", "move_by_rounds", "raw_weights", "fit_to_fixed"]
                .contains(&setting.name)
        }) {
            let mut changed = model.clone();
            let value = match setting.default {
                Value::Number(number) => Value::Number(number / 2.0),
                Value::Switch(on) => Value::Switch(!on),
                _ => Value::Number(0.01),
            };
            changed.set(setting.name, value).unwrap();
            assert_ne!(run(changed), plain, "{} on {backend}", setting.name);
        }
    }
}
