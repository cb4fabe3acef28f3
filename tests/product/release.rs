//! The flags, the JSON keys and the files of version 0.1.0 still work. `tests/release` lists them.

use std::path::{Path, PathBuf};

use forcemap::formats::{Format, Network, ReadOptions};
use serde_json::Value;

use crate::common::*;

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(name)
}

/// The lines of a list, each with every one of the commands in the `[a | b]` above it.
fn listed(name: &str) -> Vec<(String, String)> {
    let (text, mut commands, mut entries) =
        (std::fs::read_to_string(frozen(name)).unwrap(), "", Vec::new());
    for line in text.lines().filter(|line| !line.is_empty()) {
        match line.strip_prefix('[') {
            Some(heading) => commands = heading.trim_end_matches(']'),
            None => {
                entries.extend(commands.split('|').map(|command| (command.into(), line.into())))
            }
        }
    }
    entries
}

#[test]
fn every_flag_is_still_accepted() {
    // The parser checks all that comes before --help, and then nothing has to run.
    let folder = Folder::with(&[]);
    let is_accepted = |arguments: &str| {
        folder.command(&format!("{arguments} --help")).output().unwrap().status.success()
    };
    assert!(
        !is_accepted("layout a.txt --no-such-flag") && !is_accepted("layout a.txt --init none")
    );

    let flags = listed("flags.txt");
    assert!(flags.len() > 200, "{}", flags.len());
    let refused: Vec<_> =
        flags.iter().filter(|(command, flag)| !is_accepted(&format!("{command} {flag}"))).collect();
    assert!(refused.is_empty(), "{refused:?}");
}

#[test]
fn every_json_key_is_still_printed_with_its_type() {
    let folder = Folder::with(&[]);
    folder.run("generate grid 4 -o a.txt");
    folder.run("layout a.txt -o a.csv");
    let keys = listed("json-keys.txt");
    assert!(keys.len() > 30, "{}", keys.len());
    for of_command in keys.chunk_by(|a, b| a.0 == b.0) {
        let printed = folder.json(&of_command[0].0);
        for (command, line) in of_command {
            let found = match printed.pointer(line.split(' ').next().unwrap()) {
                Some(Value::Number(_)) => "number",
                Some(Value::String(_)) => "string",
                Some(Value::Bool(_)) => "boolean",
                Some(Value::Array(_)) => "array",
                Some(Value::Object(_)) => "object",
                Some(Value::Null) | None => "missing",
            };
            let is_untold = !cfg!(target_os = "linux") && line.starts_with("/peak_memory");
            assert!(line.ends_with(found) || is_untold, "{command}: {line}, but it is {found}");
        }
    }
}

fn frozen_json(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(frozen(name)).unwrap()).unwrap()
}

/// All that a network holds, as node-link JSON.
fn contents(network: &Network) -> Value {
    assert_eq!(network.warnings(), [""; 0]);
    serde_json::from_str(&written(network, &network.positions().unwrap(), Format::Json)).unwrap()
}

#[test]
fn a_graph_file_of_each_format_opens_whole() {
    let source = frozen_json("files/source.json");
    for extension in ["gexf", "graphml", "json", "dot"] {
        let path = frozen(&format!("files/written.{extension}"));
        let found = contents(&Network::read(path, &ReadOptions::default()).unwrap());
        for part in ["directed", "nodes", "edges"] {
            assert_eq!(found[part], source[part], "{extension}");
        }
    }
}

#[test]
fn a_table_of_positions_opens_whole() {
    for extension in ["csv", "tsv"] {
        let (path, mut network) =
            (frozen(&format!("files/written.{extension}")), Network::default());
        network.read_nodes(path, &ReadOptions::default()).unwrap();
        assert_eq!(
            contents(&network)["nodes"],
            frozen_json("files/source.json")["nodes"],
            "{extension}"
        );
    }
}

#[test]
fn node_link_json_is_written_with_the_same_keys() {
    let now =
        contents(&Network::read(frozen("files/source.json"), &ReadOptions::default()).unwrap());
    for (key, value) in frozen_json("files/written.json").as_object().unwrap() {
        assert_eq!(&now[key], value, "{key}");
    }
}
