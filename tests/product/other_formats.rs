//! The smaller formats, the dialects of JSON, archives, and what is refused by name.

use std::io::{Cursor, Write};

use crate::common::*;

#[test]
fn each_gives_its_graph() {
    let cases = [
        ("a.sif", "p pp q r\ns\n", "p>q p>r", 4),
        ("a.sif", "p 1\tbinds\tq 2\n", "p 1>q 2", 2),
        ("a.txt", "1 Pia P\n2 Quin\n3 Rex\n#\n1 2 knows\n", "1>2", 3),
        ("a.txt", "1 2\n2 1\n#\n1 2\n", "1>2:2 2>1", 2),
        ("a.gr", "c a road\np sp 4 2\na 1 2 7\na 2 3 1\n", "1>2:7 2>3", 4),
        ("a.txt", "DL N = 3\nData:\n0 1 0\n1 0\n2\n0 2 0\n", "1>2 2>3:2", 3),
        (
            "a.dl",
            "dl n=3 format=edgelist1\nlabels:\np, \"q q\", n\ndata:\n1 2 1.5\n",
            "p>q q:1.5",
            3,
        ),
        ("a.dl", "dl n=3\nformat = nodelist1\nlabels embedded\ndata:\np q r\n", "p>q p>r", 3),
        ("a.dl", "dl n=2 labels embedded data:\np q\np 0 4\nq 0 0\n", "p>q:4", 2),
        ("a.dl", "dl n=3 format=lowerhalf diagonal=absent data:\n1\n0 2\n", "2>1 3>2:2", 3),
        ("a.adjlist", "p q r\nq r\n", "p>q p>r q>r", 3),
        ("a.json", r#"[{"From": "p", "To": "q", "weight": 2}]"#, "p>q:2", 2),
        ("a.json", r#"[["p", "q", 2], ["q", "r"]]"#, "p>q:2 q>r", 3),
        ("a.json", r#"{"nodes": [{"name": "p"}, {"name": "q"}], "links": [[1, 0]]}"#, "q>p", 2),
        (
            "a.json",
            r#"{"nodes": [{"name": "p"}, {"name": "q"}], "edges": [{"from": 0, "to": 1}]}"#,
            "p>q",
            2,
        ),
        ("a.jsonl", r#"{"source": "p", "target": "q"}"#, "p>q", 2),
        ("a.jsonl", "{\"src\": 1, \"dst\": 2}\n{\"src\": 2, \"dst\": 3}\n", "1>2 2>3", 3),
        (
            "a.json",
            r#"{"graphs": [{"nodes": {"p": {}, "r": {}}, "edges": [{"source": "p", "target": "q"}]}]}"#,
            "p>q",
            3,
        ),
    ];
    for (name, text, expected, nodes) in cases {
        let network = parse(name, text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!((edges(&network).as_str(), network.node_count()), (expected, nodes), "{text:?}");
    }
}

#[test]
fn parts_that_do_not_match_are_never_passed_over() {
    let cases = [
        ("a.net", "*Vertices 3\n*Matrix\n0 1 0\n1 0", "ends after 5 cells"),
        ("a.net", "*Vertices 2\n*Matrix\n0 1\n*Arcs\n1 2", "ends after 2 cells"),
        ("a.dl", "dl n=2 labels embedded data:\np q\np 0 1\nr 1 0", "no column is"),
    ];
    for (name, text, expected) in cases {
        assert_contains(&parse(name, text).unwrap_err().to_string(), expected);
    }
    let unlisted = r#"{"nodes": [{"name": "p"}, {"name": "q"}], "links": [[0, 1], [1, 2]]}"#;
    assert_contains(&warnings(&parse("a.json", unlisted).unwrap()).concat(), "its list lacks");
}

#[test]
fn an_empty_timed_weight_adds_nothing() {
    let values = r#"<attvalue for="weight" value="2" start="1"/><attvalue for="weight" value="" start="2"/>"#;
    let text = format!(r#"<gexf><edge source="p" target="q">{values}</edge></gexf>"#);
    assert!(edges(&parse("a.gexf", text).unwrap()).ends_with(":2"));
}

#[test]
fn a_node_table_may_have_a_title_or_the_value_id() {
    for nodes in ["name,state\np,ID\nq,OR\n", "Node\nid,state\np,ID\nq,OR\n"] {
        let network = with_nodes(parse("a.csv", "p,q").unwrap(), nodes).unwrap();
        assert_eq!(values(&network, "state"), "ID|OR", "{nodes:?}");
    }
}

#[test]
fn old_and_open_workbooks_give_their_edges_and_nodes() {
    for bytes in [
        &include_bytes!("../fixtures/workbook.xls")[..],
        include_bytes!("../fixtures/workbook.ods"),
    ] {
        let network = parse("a", bytes).unwrap();
        assert_eq!(
            (edges(&network), values(&network, "label")),
            ("1>2:2.5 2>3".into(), "Ann & Co|Bo|Cy".into())
        );
    }
}

/// The old workbook, with the first record of a shared text changed.
fn with_odd_cell(change: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let mut bytes = include_bytes!("../fixtures/workbook.xls").to_vec();
    let record = bytes.windows(4).position(|head| head == [0xfd, 0, 10, 0]).unwrap();
    change(&mut bytes[record..]);
    bytes
}

#[test]
fn a_far_cell_of_an_old_workbook_takes_no_gigabytes() {
    let bytes = with_odd_cell(|record| record[4..8].copy_from_slice(&[0xff, 0xff, 0xff, 0]));
    assert_contains(&parse("a", bytes).unwrap_err().to_string(), " limit");
}

#[test]
fn a_workbook_that_breaks_its_parser_gets_one_message() {
    let folder = Folder::with(&[]);
    // A record of merged cells without its length.
    let bytes = with_odd_cell(|record| record[..4].copy_from_slice(&[0xe5, 0, 0, 0]));
    folder.write("a.xls", bytes);
    let error = folder.expect(1, "info a.xls").1;
    assert_contains(&error, "its structure is broken");
    assert_eq!(error.lines().count(), 1, "{error}");
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_zip_file_gives_its_one_graph() {
    let download = [
        ("g/README", "Cite us"),
        ("g/g.sif", "p pp q"),
        ("g/g.txt", "Notes"),
        ("__MACOSX/g/._g.sif", ""),
    ];
    assert_eq!(edges(&parse("a.zip", zipped(&download)).unwrap()), "p>q");
    let two = parse("a.zip", zipped(&[("one.csv", "p,q"), ("two.csv", "q,r")]));
    assert_contains(&two.unwrap_err().to_string(), "\"one.csv\" and \"two.csv\"");
}

#[test]
fn what_we_do_not_read_is_refused_by_name() {
    let cases = [
        ("a.txt", "*Node data\nID\np\n*Tie data\nfrom to\np q\n", "VNA"),
        ("a.lgl", "# p\nq 1\n", "LGL"),
        ("a.txt", "# p\nq 0.5\nr 1.5\n# q\nr 2.0\n", "LGL"),
        ("a.graph", "3 3\n2 3\n1 3\n1 2\n", "METIS"),
        ("a.txt", "(tlp \"2.3\"\n(nodes 0 1)\n(edge 0 0 1))", "TLP"),
        ("a.dl", "dl nr=2 nc=3 data:\n0 1 0\n1 0 0", "two modes"),
        ("a.txt", "BZh91AY&SY", "bzip2"),
    ];
    for (name, text, expected) in cases {
        assert_contains(&parse(name, text).unwrap_err().to_string(), expected);
    }
}

#[test]
fn small_files_cannot_grow_past_the_limits() {
    let long = "x".repeat(100_000);
    let ids = Vec::from_iter((0..50_000).map(|id| format!("n{id}"))).join("\n");
    let value = r#"<node id="a"><attvalue for="0" value="1"/></node>"#.repeat(1000);
    let cell = r#"<table:table-row table:number-rows-repeated="900000"><table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="99"/></table:table-row>"#;
    let sheet = format!(
        "<office:document-content><table:table>{cell}</table:table></office:document-content>"
    );
    let cases = [
        (
            format!("nodedef>name,note VARCHAR default {long}\n{ids}").into_bytes(),
            "expand past the limit",
        ),
        (format!("graph {{ node [note=\"{long}\"]\n{ids} }}").into(), "expand past the limit"),
        (
            format!(r#"<gexf><attribute id="0" title="{long}"/>{value}</gexf>"#).into(),
            "limit of 16 KiB",
        ),
        (
            Vec::from_iter((0..4099).map(|column| format!("c{column}"))).join(",").into(),
            "limit of 4096",
        ),
        (zipped(&[("mimetype", ""), ("content.xml", &sheet)]), "far larger than its file"),
    ];
    for (bytes, expected) in cases {
        assert_contains(&parse("a", bytes).unwrap_err().to_string(), expected);
    }
}
