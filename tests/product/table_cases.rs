//! Tables as tools save them. Nearly all hold the same graph: three cliques of four, in a chain.

use std::process::Output;

use serde_json::Value;

use crate::common::*;

fn run(arguments: &str) -> Output {
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/tables");
    Folder::with(&[]).command(arguments).current_dir(fixtures).output().unwrap()
}

/// What `info` gives, and what it says on standard error.
fn info(arguments: &str) -> (Value, String) {
    let (out, error) = checked(0, run(&format!("info --json {arguments}")));
    (serde_json::from_str(&out).unwrap(), error)
}

fn counts(info: &Value) -> [u64; 2] {
    ["nodes", "pairs"].map(|key| info[key].as_u64().unwrap())
}

fn as_json(arguments: &str) -> Value {
    let folder = Folder::with(&[]);
    let output = folder.path("a.json").display().to_string();
    checked(0, run(&format!("layout {arguments} --iterations 0 -o {output}")));
    serde_json::from_str(&folder.read("a.json")).unwrap()
}

/// The first choice that a message offers, without the shell's quotes.
fn first_choice(message: &str) -> String {
    let choices = message.split_once("try ").unwrap_or_else(|| panic!("{message}")).1;
    choices.lines().next().unwrap().split("  or  ").next().unwrap().replace('\'', "")
}

#[test]
fn the_right_graph_comes_without_an_option_or_a_warning() {
    let cases = [
        ("contacts.dat", r#"from "column 2" to "column 3""#),
        ("contacts-tij.csv", r#"from "i" to "j""#),
        ("calls-startend.csv", r#"from "caller" to "callee""#),
        ("timestamp-first.parquet", r#"from "payer" to "payee""#),
        ("dates.xlsx", r#"from "Author" to "Reader""#),
        ("dates.xlsx --header", r#"from "Author" to "Reader""#),
        ("created.csv", r#"from "user" to "mentioned""#),
        ("created.csv --shape edges", r#"from "user" to "mentioned""#),
        ("paysim.csv", r#"from "nameOrig" to "nameDest""#),
        ("bank-txid2.csv", r#"from "sender_account" to "receiver_account""#),
        ("neo4j-weight.csv --nodes neo4j-nodes.csv", r#"weighed by "weight:int""#),
        ("pandas-groupby.parquet", r#"from "person" to "friend""#),
        ("pandas-matrix.parquet --shape matrix", "a matrix"),
        ("vos-full-ids.txt --shape matrix", "a matrix"),
        ("list-column.parquet", r#"from "id" to "referenced_works""#),
        ("hive-source", r#"from "src" to "dst""#),
        ("hive-source --source src --target dst", r#"from "src" to "dst""#),
        ("decimal-ids.parquet", ""),
        ("parts-no-extension", ""),
        ("parts-reordered", ""),
        ("readme.xlsx --sheet 2", r#"from "Gene A" to "Gene B""#),
        ("lists.csv", "split at"),
        ("openalex.csv", r#"from "id" to "referenced_works", split at "|""#),
        ("merged.xlsx", ""),
        ("kumu.json", ""),
        ("kumu-blueprint.json", ""),
        ("obsidian.json", ""),
        ("rag-edges.parquet --nodes rag-nodes.parquet --node-key title", ""),
    ];
    for (arguments, reading) in cases {
        let (info, said) = info(arguments);
        assert_eq!(counts(&info), [12, 20], "{arguments}");
        assert_contains(info["read_as"].as_str().unwrap(), reading);
        assert!(!said.contains("warning"), "{arguments}: {said}");
    }
    assert_eq!(counts(&info("delta-table").0), [4, 6]);
    assert_eq!(counts(&info("duckdb-interval.parquet").0), [11, 10]);
}

#[test]
fn what_had_to_be_assumed_is_said() {
    let cases = [
        ("eth.csv", "row 32 lacks a source or a target"),
        ("pandas-matrix.parquet", "read as a matrix"),
        ("readme.xlsx", "\"README\" was passed over"),
        ("pivot.xlsx", "the column \"Grand Total\" holds totals"),
        ("rag-edges.parquet --nodes rag-nodes.parquet", "name its nodes by \"title\""),
        ("string-links.txt", "to weigh them, try --weight combined_score"),
    ];
    for (arguments, words) in cases {
        let (info, said) = info(arguments);
        assert_eq!(counts(&info), [12, 20], "{arguments}");
        assert_contains(&said, words);
    }
}

#[test]
fn records_marks_and_spellings_give_their_graphs() {
    // The nodes and pairs, and all that a warning may say.
    let cases = [
        ("missing-na.csv", [68, 60], "20 rows lack a source or a target"),
        ("json-parent.json", [40, 39], ""),
        ("json-parent.json --source id --target parent", [40, 39], ""),
        ("json-records.json", [36, 111], ""),
        ("json-target-list.json", [36, 111], ""),
        ("spelling-case.csv", [36, 111], ""),
        ("split-one-column.csv --source food --target sold_in --split ,", [51, 90], ""),
        ("nodexl-groups.xlsx", [36, 111], "counted once|passed over|as the key"),
        ("headerless-edges.csv --nodes headerless-nodes.csv --node-key 3", [30, 60], "labelled by"),
        ("headerless-edges.csv --nodes headerless-nodes.csv", [30, 60], "labelled by"),
        ("two-mode-prefix.csv --two-mode", [46, 99], ""),
        ("mail-lists.csv", [20, 108], "self-loops"),
        ("legacy-gbk.csv", [12, 24], "read as GBK"),
        ("owner-header.csv", [40, 39], ""),
        ("incidence.csv", [26, 47], "read as a matrix"),
        ("na-weight.csv", [36, 111], ""),
        ("label-edges.csv --nodes label-nodes.csv", [36, 111], "labelled by \"nombre\""),
        ("codes.csv", [8, 16], ""),
        ("keyed.csv --nodes keyed-nodes.csv --node-key 3", [3, 3], "labelled by \"city\""),
        ("lookup-errors.xlsx", [20, 14], "4 rows lack"),
        ("for-ever.parquet", [3, 3], ""),
    ];
    for (arguments, expected, words) in cases {
        let (info, said) = info(arguments);
        assert_eq!(counts(&info), expected, "{arguments}");
        assert_contains(&said, words.split('|').next().unwrap());
        for warning in said.lines().filter(|line| line.starts_with("warning")) {
            let is_due = !words.is_empty() && words.split('|').any(|own| warning.contains(own));
            assert!(is_due, "{arguments}: {warning}");
        }
    }
    assert_eq!(info("nodexl-groups.xlsx").0["total_weight"], 256.0);
    assert_eq!(
        as_json("keyed.csv --nodes keyed-nodes.csv --node-key 3")["nodes"][1]["city"],
        "Beta"
    );
}

#[test]
fn pins_hold_as_d3_and_vis_write_them() {
    for (file, ids) in [("pins-d3.json", ["ben.ek", "nora.brook"]), ("pins-vis.json", ["0", "31"])]
    {
        let table = checked(0, run(&format!("layout {file} --iterations 30"))).0;
        assert_contains(&table, &format!("\n{},-150,0", ids[0]));
        assert_contains(&table, &format!("\n{},150,0", ids[1]));
    }
}

#[test]
fn a_picture_shows_ids_without_their_kind() {
    let folder = Folder::with(&[("a.csv", include_str!("../fixtures/tables/two-mode-prefix.csv"))]);
    folder.run("map a.csv --two-mode -o m.svg");
    let picture = folder.read("m.svg");
    assert!(
        picture.contains("Alien") && !picture.contains("film:") && !picture.contains("viewer:")
    );
}

#[test]
fn the_first_choice_that_is_offered_gives_the_right_graph() {
    // The file, the status without an option, and the nodes and pairs with it.
    let cases = [
        ("ratings.csv", 0, [12, 16]),
        ("ledger.csv", 1, [27, 44]),
        ("scopus.csv", 1, [8, 10]),
        ("null-target.parquet", 1, [12, 20]),
    ];
    for (file, status, expected) in cases {
        let choice = first_choice(&checked(status, run(&format!("info {file}"))).1);
        assert_eq!(counts(&info(&format!("{file} {choice}")).0), expected, "{file} {choice}");
    }
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    let cases = [
        ("cytoscape-edges.csv", "\"name\" holds both ends"),
        ("cytoscape-edges.csv --header", "\"name\" holds both ends"),
        ("vos-full-ids.txt", "may be a matrix"),
        ("wos-plain.txt", "Web of Science's plain text"),
        ("brotli.parquet", "write it again with snappy"),
        ("huge-dictionary.parquet", "a page claims more values"),
        ("net.cx2", "Cytoscape's CX"),
        ("readme.xlsx --sheet S2", "the sheets are \"README\", \"Table S1\""),
        ("eth.csv --sheet 1", "only a workbook has sheets"),
        ("kumu.json --two-mode", "only a table"),
        ("stop_times.txt", "the steps of sequences, as \"stop_sequence\" numbers them"),
        ("embeddings.parquet", "hold vectors, and not the ends of edges; if its rows are points"),
        ("rag-edges.parquet --nodes rag-nodes.parquet --node-key name", "no column \"name\""),
        ("kumu.json --label title", "no attribute \"title\""),
    ];
    for (arguments, words) in cases {
        assert_contains(&checked(1, run(&format!("info {arguments}"))).1, words);
    }
}

#[test]
fn two_kinds_of_node_stay_apart() {
    for arguments in ["out.konect-bip", "neo4j-idspaces.csv", "ratings.csv --two-mode"] {
        let (info, said) = info(arguments);
        assert_eq!(["nodes", "edges", "components"].map(|key| &info[key]), [12, 16, 2]);
        assert!(!said.contains("warning"), "{arguments}: {said}");
    }
    let node = &as_json("neo4j-idspaces.csv")["nodes"][0];
    assert_eq!([&node["id"], &node["kind"]], ["Person:1", "Person"]);
}

#[test]
fn weights_and_attributes_come_through() {
    assert_eq!(info("neo4j-weight.csv").0["total_weight"], 100.0);
    assert_eq!(info("neo4j-apoc.jsonl --weight weight").0["total_weight"], 40.0);
    assert_eq!(info("nodexl.xlsx").0["total_weight"], 40.0);
    assert_eq!(counts(&info("nodexl.xlsx").0), [13, 20]);
    assert_eq!(as_json("hive-year")["edges"][0]["year"], 2020);
    let cases = [
        ("neo4j-weight.csv --nodes neo4j-nodes.csv", "name", "Name 0"),
        ("neo4j-apoc.jsonl", "name", "Name 0"),
        ("nodexl.xlsx", "label", "Name 0"),
        ("nodexl.xlsx", "Team", "A"),
        ("nodexl.xlsx --label Team", "label", "A"),
        ("nodexl.xlsx --label id", "label (attribute)", "Name 0"),
        ("kumu.json", "label", "Name 0"),
        ("rag-edges.parquet --nodes rag-nodes.parquet", "type", "x"),
        ("openalex.csv --split |", "display_name", "Paper 0"),
    ];
    for (arguments, attribute, value) in cases {
        assert_eq!(as_json(arguments)["nodes"][0][attribute], value, "{arguments}");
    }
    let term = &as_json("vos-weights.json")["nodes"][1];
    assert_eq!([&term["weight<Documents>"], &term["score<Year>"]], [2, 2001]);
}

#[test]
fn a_run_says_in_one_line_what_it_read() {
    let run = |flags: &str| checked(0, run(&format!("layout --iterations 0 {flags}"))).1;
    let line =
        "12 nodes and 20 links, from sender_account to receiver_account, weighed by amount\n";
    assert!(run("bank-txid2.csv --weight amount").starts_with(line));
    assert!(run("kumu.json").starts_with("12 nodes and 20 links\n"));
    assert_eq!(run("bank-txid2.csv --quiet"), "");
}

#[test]
fn a_graph_that_looks_misread_gets_a_warning() {
    let cases = [
        ("calls-startend.csv --source start --target end", "nearly all loose pairs"),
        ("cytoscape-edges.csv --source SUID --target interaction", "one star"),
        ("created.csv --source created_at --target user", "look like dates or times"),
        ("ratings.csv --source userId --target timestamp", "look like dates or times"),
    ];
    for (arguments, words) in cases {
        assert_contains(&info(arguments).1, words);
    }
}
