//! Positions computed by Gephi's ForceAtlas2 (commit 8821311e1, one thread, Barnes-Hut off).

use forcemap::{Graph, Model, Value};
use serde_json::from_value;

use crate::common::*;

#[test]
fn every_solver_follows_gephi() {
    let fixture: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/gephi-trajectories.json")).unwrap();
    let points =
        |value: &serde_json::Value| plane(from_value::<Vec<[f32; 2]>>(value.clone()).unwrap());
    let edges: Vec<(u32, u32, f32)> = from_value(fixture["edges"].clone()).unwrap();
    let sizes: Vec<f32> = from_value(fixture["sizes"].clone()).unwrap();
    let cases = fixture["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 13);

    for (case, backend) in cases.iter().flat_map(|case| ALL.map(|backend| (case, backend))) {
        let fixed: Vec<usize> = from_value(case["fixed"].clone()).unwrap();
        let graph = Graph::builder()
            .nodes(sizes.len())
            .edges(edges.iter().map(|edge| (edge.0, edge.1)))
            .weights(edges.iter().map(|edge| edge.2))
            .sizes(sizes.clone())
            .fixed((0..sizes.len()).map(|node| fixed.contains(&node)))
            .positions(points(&fixture["positions"]));
        let mut model = Model::from(exact());
        for (name, value) in case["settings"].as_object().unwrap() {
            let number = || Value::Number(value.as_f64().unwrap() as f32);
            model.set(name, value.as_bool().map_or_else(number, Value::Switch)).unwrap();
        }
        let mut layout = on(backend, &graph.build().unwrap()).model(model).build().unwrap();
        for (steps, limit) in [(1, 1e-5), (3, 2e-4), (10, 5e-3)] {
            layout.step(steps - layout.progress().iteration).unwrap();
            let error = difference(
                &layout.positions().unwrap(),
                &points(&case["after"][steps.to_string()]),
            );
            assert!(error <= limit, "{} on {backend} after {steps}: {error:e}", case["name"]);
        }
    }
}
