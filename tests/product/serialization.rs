//! The `serde` feature.

use forcemap::{Graph, Model, Positions, Value};
use serde_json::{from_str, from_value, json, to_string, to_value};

use crate::common::*;

#[test]
fn a_graph_comes_back_whole_from_a_form_that_stays_the_same() {
    let graph = Graph::builder()
        .nodes(3)
        .weighted_edges([(1, 0, 2.5), (1, 1, 1.0)])
        .undirected(true)
        .masses([None, Some(4.0), None])
        .fixed([true, false, false])
        .positions(Positions::new(2, vec![1.0, 2.0, 3.0, 4.0, 0.0, 0.0]).unwrap())
        .placed([true, true, false])
        .build()
        .unwrap();
    let form = json!({
        "nodes": 3, "edges": [[1, 0, 2.5]], "undirected": true, "self_loops": 1,
        "properties": {"fixed": [1.0, 0.0, 0.0], "mass": [null, 4.0, null]},
        "positions": {"dimensions": 2, "coordinates": [1.0, 2.0, 3.0, 4.0, 0.0, 0.0]},
        "placed": [true, true, false],
    });
    assert_eq!(to_value(&graph).unwrap(), form);
    assert_eq!(format!("{:?}", from_value::<Graph>(form).unwrap()), format!("{graph:?}"));
}

#[test]
fn every_model_comes_back_with_every_setting() {
    for usual in Model::all() {
        let mut changed = usual.clone();
        for setting in usual.settings() {
            let value = match setting.range {
                Some(range) => Value::Number(*range.end()),
                None => Value::Switch(setting.value != Value::Switch(true)),
            };
            changed.set(setting.name, value).unwrap();
        }
        assert_ne!(changed, usual);
        for model in [usual, changed] {
            assert_eq!(from_str::<Model>(&to_string(&model).unwrap()).unwrap(), model);
        }
    }
}

#[test]
fn what_a_constructor_refuses_is_not_deserialized() {
    for (form, cause) in [
        (json!({"nodes": 1, "edges": [[0, 1, 1]]}), "there is no node 1"),
        (json!({"nodes": 2, "edges": [[0, 1, -1]]}), "the weight of edge 0"),
        (json!({"nodes": 1_000_000_000, "edges": []}), "the limit"),
        (json!({"nodes": 1, "edges": [], "properties": {"mass": [0]}}), "the mass of node 0"),
        (json!({"nodes": 1, "edges": [], "properties": {"age": [0]}}), "one of size, mass"),
        (json!({"nodes": 1, "edges": [], "placed": []}), "the number of placed flags"),
    ] {
        assert_contains(&from_value::<Graph>(form).unwrap_err().to_string(), cause);
    }
    for (form, cause) in [
        (json!({"dimensions": 0, "coordinates": []}), "from 2 to 16"),
        (json!({"dimensions": 2, "coordinates": [1]}), "a multiple of 2"),
        (json!({"dimensions": 2, "coordinates": [1, 1e300]}), "the position of node 0"),
    ] {
        assert_contains(&from_value::<Positions>(form).unwrap_err().to_string(), cause);
    }
    for (form, cause) in [
        (json!({"name": "forceatlas2", "numbers": {"gravity": -1}}), "gravity is -1"),
        (json!({"name": "spring", "switches": {"lin_log": true}}), "no setting lin_log"),
    ] {
        assert_contains(&from_value::<Model>(form).unwrap_err().to_string(), cause);
    }
}
