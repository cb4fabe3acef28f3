//! What every release stored still opens. `tests/release` has the files.

use std::path::{Path, PathBuf};

use forcemap::formats::{Format, Network};
use serde_json::{Value, json};

use crate::common::*;

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(name)
}

fn frozen_json(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(frozen(name)).unwrap()).unwrap()
}

/// All that a network holds, as node-link JSON.
fn contents(network: &Network) -> Value {
    assert_eq!(warnings(network), [""; 0]);
    serde_json::from_str(&written(network, &network.positions().unwrap(), Format::Json)).unwrap()
}

#[test]
fn a_graph_file_of_each_format_opens_whole() {
    let source = frozen_json("files/source.json");
    for extension in ["gexf", "graphml", "json", "dot"] {
        let path = frozen(&format!("files/written.{extension}"));
        let found = contents(&read_network(path));
        for part in ["directed", "nodes", "edges"] {
            assert_eq!(found[part], source[part], "{extension}");
        }
    }
}

#[test]
fn a_table_of_positions_opens_whole() {
    for extension in ["csv", "tsv"] {
        let network = read_nodes(frozen(&format!("files/written.{extension}")));
        assert_eq!(
            contents(&network)["nodes"],
            frozen_json("files/source.json")["nodes"],
            "{extension}"
        );
    }
}

#[test]
fn node_link_json_is_written_with_the_same_keys() {
    let now = contents(&read_network(frozen("files/source.json")));
    for (key, value) in frozen_json("files/written.json").as_object().unwrap() {
        assert_eq!(&now[key], value, "{key}");
    }
}

/// The second release's source, with the communities that `forcemap map` found in it.
fn mapped_source() -> Value {
    let mut source = frozen_json("second/files/source.json");
    for (index, node) in source["nodes"].as_array_mut().unwrap().iter_mut().enumerate() {
        let (community, name) = if index < 3 { (1, "Ann \"A\" <&>, =Cy") } else { (0, "Ed, Flo") };
        (node["community"], node["community_name"]) = (json!(community), json!(name));
    }
    source
}

#[track_caller]
fn assert_map_opens_as(extension: &str, expected: &Value) {
    let path = frozen(&format!("second/files/map.{extension}"));
    let found = contents(&read_network(path));
    for part in ["directed", "nodes", "edges"] {
        assert_eq!(found[part], expected[part], "{extension}");
    }
}

#[test]
fn a_map_opens_with_its_communities() {
    for extension in ["json", "dot"] {
        assert_map_opens_as(extension, &mapped_source());
    }
}

#[test]
fn a_map_in_xml_opens_with_its_colours_and_sizes() {
    let mut expected = mapped_source();
    let sizes = [1.1112156, 1.1112156, 1.2831211, 1.2831211, 1.1112156, 1.2831211, 0.9073037];
    for (node, size) in expected["nodes"].as_array_mut().unwrap().iter_mut().zip(sizes) {
        let color = if node["community"] == 0 { "#2f80ed" } else { "#f04e52" };
        (node["color"], node["size"]) = (json!(color), json!(size));
    }
    assert_map_opens_as("gexf", &expected);
    // GraphML's sizes went through yEd's units, which costs one of them its last bit.
    expected["nodes"][6]["size"] = json!(0.90730375);
    assert_map_opens_as("graphml", &expected);
}

#[test]
fn a_table_of_a_map_opens_with_its_communities() {
    let parquet = cfg!(feature = "parquet").then_some("parquet");
    for extension in ["csv", "tsv"].into_iter().chain(parquet) {
        let network = read_nodes(frozen(&format!("second/files/map.{extension}")));
        assert_eq!(contents(&network)["nodes"], mapped_source()["nodes"], "{extension}");
    }
}

fn third_release() -> Folder {
    let folder = Folder::with(&[]);
    for file in std::fs::read_dir(frozen("third/files")).unwrap().map(Result::unwrap) {
        folder.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    folder
}

#[test]
fn names_that_no_file_recorded_as_the_users_last_and_only_those_are_published() {
    let folder = third_release();
    let graph_files = ["gexf", "graphml", "json", "dot"].map(|end| format!("map.{end}"));
    let parquet = cfg!(feature = "parquet").then_some("map.parquet");
    let tables = ["map.csv", "map.tsv", "update.csv"].into_iter().chain(parquet);
    let anew = "map edges.csv --nodes nodes.csv --name-by project";
    let jobs = tables
        .flat_map(|table| {
            [format!("draw edges.csv --nodes {table}"), format!("{anew} --previous {table}")]
        })
        .chain(
            graph_files
                .iter()
                .flat_map(|file| [format!("draw {file}"), format!("{anew} --previous {file}")]),
        )
        .chain([format!("{anew} --names regions.csv")]);
    for job in jobs {
        folder.run(&format!("{job} -o new.csv -o page.html --page-attributes none"));
        let names = values(&read_nodes(folder.path("new.csv")), "community_name");
        let mut names = Vec::from_iter(names.split('|'));
        names.sort_unstable();
        names.dedup();
        assert_eq!(names, ["Heron", "Lynx", "My friends", "Otter"], "{job}");
        let page = crate::privacy::unpacked(&folder);
        assert!(page.contains("my friends") && !page.contains("heron"), "{job}");
    }
}

#[cfg(feature = "serde")]
mod serde_forms {
    use forcemap::{Backend, Graph, Layout, Model, Positions};
    use serde_json::{from_str, to_value};

    use super::*;

    fn stored(name: &str) -> String {
        std::fs::read_to_string(frozen(&format!("second/files/serde-{name}"))).unwrap()
    }

    #[test]
    fn a_stored_graph_opens_whole() {
        let graph: Graph = from_str(&stored("graph.json")).unwrap();
        assert_eq!((graph.node_count(), graph.self_loop_count()), (4, 1));
        assert!(graph.is_undirected());
        assert_eq!(triples(&graph), [(0, 1, 2.5), (2, 1, 0.125)]);
        assert_eq!(Vec::from_iter(graph.fixed()), [true, false, false, false]);
        assert_eq!(Vec::from_iter(graph.masses()), [None, Some(4.5), None, None]);
        assert_eq!(Vec::from_iter(graph.sizes()), [2.0, 0.5, 3.0, 1.5]);
        // A graph does not tell which nodes it places, but its form does.
        assert_eq!(to_value(&graph).unwrap()["placed"], json!([true, true, false, true]));

        let mut layout = Layout::builder(graph).backend(Backend::Cpu).build().unwrap();
        let start = layout.positions().unwrap();
        assert_eq!([&start[0], &start[1], &start[3]], [[1.5, -2.25], [0.1, 8.0], [-30.0, 4.0]]);
    }

    #[test]
    fn stored_positions_open_whole() {
        let positions: Positions = from_str(&stored("positions.json")).unwrap();
        assert_eq!(positions.dimensions(), 3);
        assert_eq!(positions.as_slice(), [1.5, -2.25, 0.1, 1e6, 0.001, -30.0]);
    }

    #[test]
    fn a_stored_model_of_each_kind_opens_whole() {
        use forcemap::Value::{Auto, Number, Switch};

        let text = stored("models.jsonl");
        assert_eq!(text.lines().count(), 6);
        for line in text.lines() {
            let (model, form): (Model, Value) = (from_str(line).unwrap(), from_str(line).unwrap());
            assert_eq!(form["name"], model.name());
            let settings = model.settings();
            let found = |name: &str| Some(settings.iter().find(|it| it.name == name)?.value);
            for (name, number) in form["numbers"].as_object().unwrap() {
                assert_eq!(found(name), Some(Number(number.as_f64().unwrap() as f32)), "{name}");
            }
            for (name, is_on) in form["switches"].as_object().unwrap() {
                assert_eq!(found(name), is_on.as_bool().map(Switch), "{name}");
            }
            // A setting that was left to the layout is not stored.
            if model.name() == "forceatlas2" && form["numbers"]["scaling"].is_null() {
                assert_eq!([found("scaling"), found("fixed_speed")], [Some(Auto); 2]);
            }
        }
    }
}
