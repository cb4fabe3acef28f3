//! The `serde` feature.

use forcemap::formats::{Format, Network};
use forcemap::{Communities, Graph, Leiden, Model, Positions, Value};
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

#[test]
fn a_network_writes_the_same_files_when_it_has_come_back() {
    let dot = r#"digraph { a [label=<<b>Zoë</b>>, age=31]; a -> "007" [weight=2.5, label="x\ly"]; subgraph { c } }"#;
    let json = r#"{"nodes": [{"id": 1, "tags": [1]}, {"id": 5, "ok": true}], "links": [{"source": 1, "target": 5}]}"#;
    for network in [parse("a.dot", dot).unwrap(), parse("a.json", json).unwrap()] {
        let back: Network = from_str(&to_string(&network).unwrap()).unwrap();
        let positions = spread(&network, 2);
        for format in [Format::Table, Format::Gexf, Format::GraphMl, Format::Json, Format::Dot] {
            assert_eq!(written(&back, &positions, format), written(&network, &positions, format));
        }
    }
}

#[test]
fn communities_come_back_whole_and_damaged_forms_are_refused() {
    let communities = Leiden::default().run(&forcemap::generate::grid(9, 9).unwrap()).unwrap();
    assert_eq!(from_str::<Communities>(&to_string(&communities).unwrap()).unwrap(), communities);

    let sound = json!({"nodes": 3, "levels": [[0, 0, 1]], "typical_members": [[0, 1], [2]], "modularity": 0.0});
    assert_eq!(from_value::<Communities>(sound.clone()).unwrap().membership(), [0, 0, 1]);
    for (key, value) in [
        ("nodes", json!(4)),
        ("levels", json!([[0, 0, 2]])),
        ("levels", json!([[0, 0, u32::MAX]])),
        ("typical_members", json!([[0, 1], []])),
        ("typical_members", json!([[0, 1], [3]])),
    ] {
        let mut form = sound.clone();
        form[key] = value;
        assert!(from_value::<Communities>(form.clone()).is_err(), "{form}");
    }
    for form in [
        json!({"ids": ["a", "a"]}),
        json!({"ids": ["a"], "edges": [[0, 1, true]]}),
        json!({"ids": ["a"], "edges": [[0, 0, true]], "weights": [-1.0]}),
    ] {
        assert!(from_value::<Network>(form.clone()).is_err(), "{form}");
    }
}
