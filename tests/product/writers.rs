//! What is written reads back the same, and users' text stays text.

use std::process::Command;

use forcemap::formats::{Drawing, Format};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::common::*;

fn text() -> impl Strategy<Value = String> {
    "[\"'<>&\\\\=+@#%,;{}\n\t a1é中😀-]{1,6}"
}

/// A node-link graph with a value of every type on its nodes and edges.
fn graph() -> impl Strategy<Value = Value> {
    let values = || (text(), any::<i64>(), -1e30..1e30f64, any::<bool>());
    let nodes = prop::collection::btree_map(text(), values(), 1..5);
    (nodes, prop::collection::vec((0..4usize, 0..4usize, 0.0..1e9f64, values()), 1..5), any::<bool>()).prop_map(|(nodes, edges, directed)| {
        let id = |index: usize| nodes.keys().nth(index % nodes.len());
        json!({
            "directed": directed,
            "nodes": nodes.iter().map(|(id, (text, count, share, on))| json!({"id": id, "label": text, "count": count, "a <share>": share, "on": on})).collect::<Vec<_>>(),
            "edges": edges.iter().map(|(source, target, weight, (text, count, share, on))| {
                json!({"source": id(*source), "target": id(*target), "weight": weight, "note": text, "count": count, "share": share, "on": on})
            }).collect::<Vec<_>>(),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn everything_survives_every_graph_format(graph in graph(), dimensions in 2..6usize) {
        let network = parse("a.json", graph.to_string()).unwrap();
        let positions = spread(&network, dimensions);
        let as_json = |network| serde_json::from_str::<Value>(&written(network, &positions, Format::Json)).unwrap();
        prop_assert_eq!(&as_json(&network)["edges"], &graph["edges"]);
        let mut nodes = as_json(&network)["nodes"].take();
        for node in nodes.as_array_mut().unwrap() {
            node.as_object_mut().unwrap().retain(|key, _| !key.starts_with(['x', 'y', 'z']));
        }
        prop_assert_eq!(&nodes, &graph["nodes"]);
        let copies = [Format::Gexf, Format::GraphMl, Format::Json, Format::Dot].map(|format| (format, parse("copy", written(&network, &positions, format)).unwrap()));
        for (format, copy) in &copies {
            prop_assert_eq!(as_json(copy), as_json(&network), "{}", format);
            prop_assert_eq!(&copy.positions().unwrap(), &positions, "{}", format);
        }
    }

    #[test]
    fn position_tables_read_back_to_the_same_ids_labels_and_bits(graph in graph(), dimensions in 2..6usize) {
        let network = parse("a.json", graph.to_string()).unwrap();
        let positions = spread(&network, dimensions);
        let table = written(&network, &positions, Format::Table);
        let copy = with_nodes(parse("empty", "").unwrap(), &table).unwrap();
        prop_assert!(copy.ids().eq(network.ids()));
        prop_assert_eq!(values(&copy, "label"), values(&network, "label"));
        prop_assert_eq!(copy.positions().unwrap(), positions);
    }
}

#[test]
fn json_from_d3_keeps_its_name_for_the_edges() {
    let network = parse("a.json", r#"{"links": [{"source": "a", "target": "b"}]}"#).unwrap();
    assert_contains(&written(&network, &spread(&network, 2), Format::Json), r#""links": ["#);
}

#[test]
fn an_attribute_that_only_has_a_coordinate_s_name_is_kept_and_is_no_coordinate() {
    let network =
        parse("a.json", r#"{"nodes": [{"id": "a", "x": "left", "Z": 2}], "edges": []}"#).unwrap();
    let positions = spread(&network, 2);
    for format in [Format::Gexf, Format::GraphMl, Format::Json, Format::Dot] {
        let copy = parse("copy", written(&network, &positions, format)).unwrap();
        assert_eq!(copy.positions().unwrap(), positions, "{format}");
        assert_eq!(
            ["x (attribute)", "Z (attribute)"].map(|name| values(&copy, name)),
            ["left", "2"]
        );
    }
    assert_contains(
        &written(&network, &positions, Format::Table),
        "id,x,y,x (attribute),Z (attribute)\n",
    );
}

#[test]
fn formulas_are_guarded_and_ordinary_ids_are_not() {
    let network = parse("a.txt", "=1+1 -1\n@name @SUM(A1)\n+cmd|x -2+3\n").unwrap();
    let table = written(&network, &spread(&network, 2), Format::Table);
    let ids: Vec<_> = table.lines().map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!(ids, ["id", "'=1+1", "-1", "@name", "'@SUM(A1)", "'+cmd|x", "'-2+3"]);
}

#[test]
fn what_a_format_cannot_carry_is_said() {
    let network =
        parse("a.dot", "digraph { subgraph cluster { \"a\u{1}\" -> b [dir=none] } b -> c }")
            .unwrap();
    let notes = Drawing::new(&network, &spread(&network, 2))
        .unwrap()
        .write(&mut Vec::new(), Format::GraphMl)
        .unwrap();
    let notes: String = notes.iter().map(ToString::to_string).collect();
    ["subgraphs", "control characters", "directed and undirected"]
        .iter()
        .for_each(|what| assert_contains(&notes, what));
}

#[test]
fn graphviz_reads_our_dot_with_the_same_graph_and_positions() {
    let folder = Folder::with(&[(
        "a.txt",
        "\"say \"\"hi\"\"\" node 2.5\nnode é<b> 1\né<b> \"say \"\"hi\"\"\" 1\n",
    )]);
    folder.run("layout a.txt -o a.dot -o a.json");
    let output = Command::new("neato")
        .args(["-n", "-Tjson0"])
        .arg(folder.path("a.dot"))
        .output()
        .expect("this test needs Graphviz");
    let [theirs, ours]: [Value; 2] = [checked(0, output).0, folder.read("a.json")]
        .map(|text| serde_json::from_str(&text).unwrap());
    let zoom: f64 = theirs["points_per_unit"].as_str().unwrap().parse().unwrap();
    for node in 0..3 {
        assert_eq!(theirs["objects"][node]["name"], ours["nodes"][node]["id"]);
        for (found, axis) in
            theirs["objects"][node]["pos"].as_str().unwrap().split(',').zip(["x", "y"])
        {
            assert!(
                (found.parse::<f64>().unwrap() / zoom
                    - ours["nodes"][node][axis].as_f64().unwrap())
                .abs()
                    < 0.01
            );
        }
        assert_eq!(
            (&theirs["edges"][node]["tail"], &theirs["edges"][node]["head"]),
            (&json!(node), &json!((node + 1) % 3))
        );
    }
    assert_eq!(theirs["edges"][0]["weight"], "2.5");
}
