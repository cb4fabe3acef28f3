//! Damaged and hostile files: an error with a place, and never a panic.

use std::io::Write;

use forcemap::Error;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::common::*;
use crate::readers::SAMPLES;

#[test]
fn faults_name_their_place_and_cause() {
    let cases = [
        (
            "a.gexf",
            "<gexf>\n<graph>\n<edge source=\"a\"/></graph></gexf>",
            "line 3: <edge> has no target",
        ),
        ("a.gexf", "<gexf><graph>\n<node id=\"a\">", "line 2: the file ends before </gexf>"),
        (
            "a.gexf",
            "<gexf>\n<edge source=\"a\" target=\"b\" weight=\"-1\"/></gexf>",
            "line 2: the weight is \"-1\"",
        ),
        ("a.graphml", "<graphml>\n<graph></node>", "line 2"),
        ("a.gml", "graph [\nedge [ source 1 ]\n]", "line 2: the edge that ends here has no target"),
        (
            "a.net",
            "*Vertices 2\n*Edges\n1 3\n",
            "line 3: expected a node number from 1 to 2, but found \"3\"",
        ),
        ("a.dot", "digraph {\na -> ;\n}", "line 2: expected a name, but found ;"),
        ("a.gdf", "nodedef>name\na,b\n", "line 2: the row has 2 fields"),
        ("a.json", "{\"nodes\": [],\n\"links\": [}", "line 2"),
        ("a.json", r#"{"nodes": [], "links": [{"source": 1}]}"#, "links[0]: it has no target"),
        (
            "a.json",
            r#"{"links": [{"source": 1, "target": 2, "weight": Infinity}]}"#,
            "links[0]: the weight is \"Infinity\"",
        ),
        ("a.json", r#"{"nodes": [{"id": 1}], "adjacency": [[]]}"#, "node_link_data"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n",
            "line 3: the file ends after 1 entries",
        ),
        ("a.xlsx", "PK\x03\x04", "not a readable zip file or workbook"),
    ];
    for (name, text, expected) in cases {
        assert_contains(&parse(name, text).unwrap_err().to_string(), expected);
    }
}

#[test]
fn entities_are_neither_fetched_nor_expanded() {
    let head = r#"<!DOCTYPE graphml [<!ENTITY secret SYSTEM "secret.txt"><!ENTITY many "&secret;&secret;">]><graphml><graph>"#;
    for body in [r#"<node id="&many;"/>"#, r#"<node id="a"><data key="k">&secret;</data></node>"#] {
        assert_contains(
            &parse("a.graphml", format!("{head}{body}</graph></graphml>")).unwrap_err().to_string(),
            "entity",
        );
    }
}

#[test]
fn files_past_a_limit_are_refused() {
    let mut bomb = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    bomb.write_all(&[b' '; 1 << 20]).unwrap();
    let many: String = (0..3000).map(|node| format!("{node} ")).collect();
    let cases = [
        ("a.gz", bomb.finish().unwrap().repeat(1000)),
        ("a.gexf", format!("<gexf>{}", "<a>".repeat(100_000)).into()),
        ("a.gml", format!("graph [ {}", "a [ ".repeat(100_000)).into()),
        ("a.dot", format!("graph {}", "{".repeat(100_000)).into()),
        ("a.dot", format!("graph {{ {{{many}}} -- {{{many}}} }}").into()),
        (
            "a.json",
            format!("[{{\"id\": 1, \"deep\": {}{}}}]", "[".repeat(100_000), "]".repeat(100_000))
                .into(),
        ),
        ("a.txt", format!("a {}", "b".repeat(2 << 20)).into()),
        ("a.net", "*Vertices 15000000".into()),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n99999999999 99999999999 0\n".into(),
        ),
    ];
    // The space keeps "delimiter" from passing.
    for (name, bytes) in cases {
        assert_contains(&parse(name, bytes).unwrap_err().to_string(), " limit");
    }
}

fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let others = [
        ("csv", &b"Title\nsource;target;weight\n\"a \"\"b\";c;1,5\n#x\nc;d;2\n"[..]),
        ("mtx", b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 1\n"),
        ("xlsx", include_bytes!("../fixtures/workbook.xlsx")),
    ];
    SAMPLES
        .iter()
        .map(|(extension, text)| (*extension, text.as_bytes()))
        .chain(others)
        .map(|(extension, bytes)| (extension, bytes.to_vec()))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damage_never_panics(
        (extension, mut bytes) in select(samples()),
        wounds in prop::collection::vec((any::<Index>(), 0..12usize, "[\"'<>/\\[\\]{}&#*,;=é\n\t 09-]{0,3}|\\PC"), 1..4),
    ) {
        for (at, length, patch) in wounds {
            let start = at.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), patch.bytes());
        }
        match parse(&format!("a.{extension}"), bytes).and_then(|network| network.to_graph()) {
            Err(Error::Parse { line, cause, .. }) => {
                prop_assert!(line.is_some() || extension == "xlsx" || ["node", "edges[", "row "].iter().any(|place| cause.starts_with(place)), "{cause}");
            }
            result => prop_assert!(result.is_ok()),
        }
    }
}
