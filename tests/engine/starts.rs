//! Starts that are not a model's own, and runs that do not end well.

use std::ops::ControlFlow;

use forcemap::{
    Backend, ForceAtlas2, FruchtermanReingold, Graph, Init, Layout, Model, NeighborEmbedding,
    Outcome, Positions, Quality, Until, generate,
};

fn settled(graph: &Graph, model: &Model, start: Option<&Positions>, init: Init) -> Positions {
    let builder = Layout::builder(graph.clone()).model(model.clone()).backend(Backend::Cpu);
    let mut layout = builder.init(init).build().unwrap();
    start.into_iter().for_each(|start| layout.set_positions(start.clone()).unwrap());
    assert_eq!(layout.run().unwrap(), Outcome::Settled, "{}", model.name());
    layout.positions().unwrap()
}

fn measure(graph: &Graph, positions: &Positions, name: &str) -> f64 {
    let all = Quality::new(graph, positions).unwrap().all();
    all.into_iter().find(|measure| measure.0 == name).unwrap().1.unwrap()
}

fn mapped(positions: &Positions, change: impl Fn(usize, f32) -> f32) -> Positions {
    let coordinates = positions.as_slice().iter().enumerate().map(|(at, &x)| change(at % 2, x));
    Positions::new(2, coordinates.collect()).unwrap()
}

/// The mean cosine between the nodes' bearings in two drawings.
fn likeness(a: &Positions, b: &Positions) -> f32 {
    let cosine = |(a, b): (&[f32], &[f32])| {
        (a[0] * b[0] + a[1] * b[1]) / a[0].hypot(a[1]) / b[0].hypot(b[1])
    };
    a.iter().zip(b).map(cosine).sum::<f32>() / a.len() as f32
}

#[test]
#[ignore = "slow"]
fn slow_each_classic_model_reaches_its_own_stress_from_any_start() {
    for graph in [generate::social(400, 1600, 1).unwrap(), generate::grid(30, 14).unwrap()] {
        let own = Vec::from_iter(
            Model::all().iter().map(|model| settled(&graph, model, None, Init::Auto)),
        );
        // The neighbour embedding does not aim at a low stress, and has the next test.
        for (model, best) in Model::all()
            .iter()
            .zip(&own)
            .filter(|(model, _)| !matches!(model, Model::NeighborEmbedding(_)))
        {
            for (from, start) in own
                .iter()
                .map(Some)
                .chain([None])
                .enumerate()
                .filter(|(_, start)| *start != Some(best))
            {
                let stress =
                    measure(&graph, &settled(&graph, model, start, Init::Random), "stress");
                assert!(
                    stress < 1.15 * measure(&graph, best, "stress") + 0.002,
                    "{} from {from}: {stress}",
                    model.name()
                );
            }
        }
    }
}

#[test]
#[ignore = "slow"]
fn slow_the_neighbour_embedding_makes_a_map_of_a_random_start_and_of_forceatlas2s() {
    for seed in 1..=2 {
        let (graph, map) =
            (generate::social(4000, 20_000, seed).unwrap(), NeighborEmbedding::default().into());
        let (own, other) = (
            settled(&graph, &map, None, Init::Auto),
            settled(&graph, &Model::default(), None, Init::Auto),
        );
        for start in [None, Some(&other)] {
            let positions = settled(&graph, &map, start, Init::Random);
            for name in ["neighborhood_preservation", "cohesion", "coverage"] {
                assert!(
                    measure(&graph, &positions, name) > 0.8 * measure(&graph, &own, name),
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn a_drawing_in_other_units_or_of_another_model_keeps_its_bearings() {
    let graph = generate::tree(400, 3).unwrap();
    for model in Model::all() {
        let flipped =
            mapped(
                &settled(&graph, &model, None, Init::Auto),
                |axis, x| if axis == 0 { -x } else { x },
            );
        let degrees = mapped(&flipped, |axis, x| [13.4, 52.5][axis] + x / 3000.0);
        let goal = settled(&graph, &model, Some(&flipped), Init::Random);
        assert!(likeness(&goal, &flipped) > 0.8, "{}", model.name());
        for start in [&degrees, &mapped(&flipped, |_, x| 500.0 * x)] {
            let reached = settled(&graph, &model, Some(start), Init::Random);
            assert!(likeness(&reached, &goal) > 0.9, "{}", model.name());
        }
    }
    let (graph, map) = (generate::grid(30, 10).unwrap(), NeighborEmbedding::default().into());
    let flipped = mapped(&settled(&graph, &Model::default(), None, Init::Auto), |_, x| -x);
    assert!(likeness(&settled(&graph, &map, Some(&flipped), Init::Random), &flipped) > 0.9);
}

#[test]
fn a_change_of_model_under_a_filter_leaves_the_hidden_nodes_where_they_are() {
    let mut layout = Layout::new(generate::social(600, 2400, 1).unwrap()).unwrap();
    layout.filter(|node| node >= 100, |_| true).unwrap();
    let before = layout.positions().unwrap();
    layout.set_model(NeighborEmbedding::default()).unwrap();
    assert_eq!(layout.run().unwrap(), Outcome::Settled);
    let after = layout.positions().unwrap();
    assert!(after.as_slice()[..200] == before.as_slice()[..200] && after[100] != before[100]);
}

#[test]
fn a_drawing_that_is_rescaled_or_grows_for_its_discs_leaves_the_hidden_nodes_where_they_are() {
    let graph = generate::social(600, 2400, 1).unwrap();
    let mut model = NeighborEmbedding::default();
    for prevent_overlap in [false, true] {
        model.prevent_overlap = prevent_overlap;
        let mut layout = Layout::builder(graph.clone()).model(model.clone()).build().unwrap();
        layout.filter(|node| node >= 10, |_| true).unwrap();
        layout.run().unwrap();
        let shrunk = mapped(&layout.positions().unwrap(), |_, x| x / 100.0);
        layout.set_positions(shrunk.clone()).unwrap();
        layout.run().unwrap();
        let after = layout.positions().unwrap();
        assert_eq!(after.as_slice()[..20], shrunk.as_slice()[..20]);
        let width = |own: &Positions| own.iter().skip(10).map(|point| point[0].abs()).sum::<f32>();
        assert!(width(&after) > 10.0 * width(&shrunk));
    }
}

#[test]
fn a_run_of_a_set_length_says_that_it_diverged() {
    let mut model = ForceAtlas2::default();
    model.fixed_speed = Some(1.0);
    let build = || {
        Layout::builder(generate::social(300, 1200, 1).unwrap())
            .model(model.clone())
            .build()
            .unwrap()
    };
    let run = build().run_with(Until::iterations(20), |_| ControlFlow::Continue(()));
    for error in [run.unwrap_err(), build().step(20).unwrap_err()] {
        assert!(matches!(error, forcemap::Error::Diverged { .. }), "{error}");
    }
}

#[test]
fn a_model_that_goes_cold_on_its_way_has_not_settled() {
    let mut model = FruchtermanReingold::default();
    (model.cooling, model.temperature) = (0.3, 0.05);
    let mut layout = Layout::builder(generate::grid(20, 20).unwrap())
        .model(model)
        .init(Init::Random)
        .build()
        .unwrap();
    layout.set_fixed(0, true).unwrap();
    assert_eq!(layout.run().unwrap(), Outcome::Frozen);
    assert!(layout.warnings()[0].cause.contains("went cold"));
}
