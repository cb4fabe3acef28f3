//! Large files are read and written in pieces, which must not show in the result.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::io::Read;

use forcemap::formats::Network;

use crate::common::*;
use crate::random_tables::word;

/// Enough for several pieces.
const ROWS: usize = 40_000;

fn rows(row: impl Fn(usize) -> String) -> String {
    (0..ROWS).fold(String::new(), |mut text, edge| {
        writeln!(text, "{}", row(edge)).unwrap();
        text
    })
}

fn ends(edge: usize) -> String {
    format!("{},n{}", edge * 7919 % 30_011, edge * edge % 9973)
}

#[test]
fn pieces_give_what_one_row_after_another_gives() {
    let odd_rows = [
        "",
        "# a note",
        "#tag,b,1",
        "source,target,weight,note",
        "\"two\nlines\",b,2",
        "\"q\"\"q\", b ,",
    ];
    for odd in odd_rows {
        let body = rows(|edge| match edge {
            25_000 => odd.into(),
            _ if edge > 9000 && edge % 3 == 0 => format!("{},{}.5", ends(edge), edge % 9),
            _ => ends(edge),
        });
        // An attribute in the first row leaves all rows to the reader that takes them one by one.
        let read = |note| {
            parse("a.csv", format!("source,target,weight,note\na,b,1,{note}\n{body}")).unwrap()
        };
        let (in_pieces, by_rows) = (read(""), read("x"));
        assert!(in_pieces.ids().eq(by_rows.ids()) && in_pieces.node_count() > 30_000, "{odd}");
        assert!(edges(&in_pieces) == edges(&by_rows), "{odd}");
        assert_eq!(in_pieces.warnings(), by_rows.warnings());
    }
}

#[test]
fn a_fault_in_a_late_piece_names_its_line() {
    let text = rows(|edge| format!("{},{}", ends(edge), if edge == 33_332 { "-1" } else { "2" }));
    assert_contains(&parse("a.csv", text).unwrap_err().to_string(), "line 33333:");
}

#[test]
fn a_long_node_table_is_read_whole_and_its_first_fault_is_named() {
    let read = |odd: &dyn Fn(usize) -> Option<&'static str>| {
        let usual = |node| format!("n{node},\"two\nlines, {node}\"");
        let table = rows(|node| odd(node).map_or_else(|| usual(node), String::from));
        with_nodes(Network::default(), &format!("id,label\n{table}"))
    };
    let whole = read(&|_| None).unwrap();
    let labels = whole.attribute("label").unwrap().flatten();
    assert!(labels.eq((0..ROWS).map(|node| format!("two\nlines, {node}"))));

    let (repeated, misquoted) = ("n7,again", "m,\"a\"b");
    for (first, second, cause) in
        [(repeated, misquoted, "already listed on line 16"), (misquoted, repeated, "text follows")]
    {
        let odd = |node| (node == 30_000).then_some(first).or((node == 30_001).then_some(second));
        let message = read(&odd).unwrap_err().to_string();
        assert_contains(&message, "line 60002:");
        assert_contains(&message, cause);
    }
}

#[test]
fn every_output_is_the_same_for_any_number_of_threads() {
    let folder = Folder::with(&[]);
    folder.run("generate social 25000 70000 -o a.txt");
    let names = ["a.csv", "a.png", "a.json", "a.gexf.gz"];
    let outputs = |threads| {
        folder.run(&format!(
            "layout a.txt --iterations 3 --threads {threads} --width 500 -o {}",
            names.join(" -o ")
        ));
        names.map(|name| folder.bytes(name))
    };
    let alone = outputs(1);
    assert!(alone == outputs(5));
    let mut text = String::new();
    flate2::read::MultiGzDecoder::new(&alone[3][..]).read_to_string(&mut text).unwrap();
    assert_eq!(text.matches("<edge ").count(), 70_000);
}

/// It is large enough to be numbered by its clusters, and for the threads to share its labels.
#[test]
fn a_large_map_is_the_same_for_any_threads_and_any_order_of_its_rows() {
    let folder = Folder::with(&[]);
    folder.run("generate social 70000 150000 -o a.txt");
    let text = String::from_utf8(folder.bytes("a.txt")).unwrap();
    let rows = text.lines().rev().filter(|row| !row.starts_with('#'));
    folder.write("b.txt", rows.flat_map(|row| [row, "\n"]).collect::<String>());
    let label = |node: usize| {
        format!("{node},{}/{} {}\n", word(node / 7), word(node % 300), word(node % 11))
    };
    folder.write(
        "n.csv",
        (0..70_000).map(label).fold("id,label\n".to_owned(), |all, row| all + &row),
    );
    let rows = |input: &str, threads: usize| {
        folder
            .run(&format!("map {input} --nodes n.csv --iterations 2 --threads {threads} -o a.csv"));
        BTreeSet::from_iter(
            String::from_utf8(folder.bytes("a.csv")).unwrap().lines().map(str::to_owned),
        )
    };
    assert!(rows("a.txt", 1) == rows("b.txt", 5));
}

#[test]
fn the_pipeline_benchmark_accounts_for_every_stage() {
    let folder = Folder::with(&[]);
    folder.run("generate social 2000 8000 -o a.txt");
    let report = folder.json("bench a.txt --pipeline --model neighbor-embedding --json");
    // Without a GPU, the host works all the time.
    assert_eq!(report["host_seconds"], report["seconds"]);
    let serial = report["one_thread_seconds"].as_f64();
    assert_eq!(serial.is_some_and(|serial| serial >= 0.0), cfg!(target_os = "linux"));
    let stages = report["stages"].as_object().unwrap();
    assert!(stages.keys().eq([
        "reading",
        "graph",
        "communities",
        "placement",
        "iterations",
        "colours",
        "output"
    ]));
    let sum: f64 = stages.values().map(|stage| stage["seconds"].as_f64().unwrap()).sum();
    assert!((sum - report["seconds"].as_f64().unwrap()).abs() < 1e-6);
}
