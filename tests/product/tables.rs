//! Edge lists and node tables, however they were saved.

use std::io::Write;

use forcemap::formats::{Network, ReadOptions};

use crate::common::*;

#[test]
fn every_dialect_gives_the_same_graph() {
    let dialects = [
        "Zoë Bo 1.5\nBo Cy 2\n",
        "# a comment\n\n  Zoë\tBo  1.5 # why\r\n%% another\nBo Cy 2",
        "Zoë,Bo,1.5\rBo,Cy,2\r",
        "\u{feff}Source,Target,Weight\r\nZoë,Bo,1.5\r\nBo,Cy,2\r\n",
        "WEIGHT;TO;FROM\n1,5;Bo;Zoë\n2;Cy;Bo\n",
        "Zoë;Bo;1,5\nBo;Cy;2\n",
        "Zoë Bo 1,5\nBo Cy 2\n",
        "sep=;\nfrom;to;weight\nZoë;Bo;1,5\nBo;Cy;2\n",
        "Who knows whom, 2024\n\nsource\ttarget\tweight\nZoë\tBo\t1.5\n\t\t\nBo\tCy\t2\t\n",
        "Friends,,\n,,\nid_1,id_2,weight,\n\"Zoë\", \"Bo\" ,\"1.5\",\nBo,Cy,2,\n",
        "who,whom,w\nZoë,Bo,1.5\nBo,Cy,2\n",
        ",source,target,weight\n0,Zoë,Bo,1.5\n,source,target,weight\n1,Bo,Cy,2e0\n",
        "Zoë Bo {'weight': 1.5, 'kind': 'a'}\nBo Cy {'weight': 2}\n",
    ];
    for text in dialects {
        assert_eq!(
            edges(&parse("a.csv", text).unwrap_or_else(|error| panic!("{text:?}: {error}"))),
            "Zoë>Bo:1.5 Bo>Cy:2",
            "{text:?}"
        );
    }
}

#[test]
fn every_encoding_gives_the_same_graph() {
    let text = "source,target\nZoë,René\n";
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(text.as_bytes()).unwrap();
    let marked = format!("\u{feff}{text}");
    let latin = text.chars().map(|letter| letter as u8).collect();
    for bytes in [
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        latin,
        packed.finish().unwrap(),
    ] {
        assert_eq!(edges(&parse("a", bytes).unwrap()), "Zoë>René");
    }
}

#[test]
fn ids_stay_as_they_were_spelled() {
    let network = parse("a.txt", "0 2\n007 7\n9999999999999 1.0\n\"New York\" -1\n").unwrap();
    assert_eq!(
        network.ids().collect::<Vec<_>>(),
        ["0", "2", "007", "7", "9999999999999", "1.0", "New York", "-1"]
    );
    assert_eq!(edges(&parse("a.csv", "#rust,#go\n#go,@ann\n").unwrap()), "#rust>#go #go>@ann");
    assert_eq!(
        edges(&parse("a.csv", "New York,Los Angeles\nRome,New York\n").unwrap()),
        "New York>Los Angeles Rome>New York"
    );
}

#[test]
fn a_header_is_no_node_and_a_first_edge_is_no_header() {
    let cases = [
        ("id_1,id_2\n0,1\n", "0>1"),
        ("node1 node2\na b\n", "a>b"),
        ("person,friend\nAnn,Bo\n", "Ann>Bo"),
        ("left,right\n1,2\n2,3\n3,4\n", "1>2 2>3 3>4"),
        ("node1 node2\nnode3 node4\n", "node1>node2 node3>node4"),
        ("a b\nc d\n", "a>b c>d"),
        ("hub 1\n1 2\n", "hub>1 1>2"),
        ("1 2 NaN\n2 3 1\n", "1>2 2>3"),
        ("source,target\n", ""),
        ("", ""),
    ];
    for (text, expected) in cases {
        assert_eq!(edges(&parse("a.txt", text).unwrap()), expected, "{text:?}");
    }
}

#[test]
fn faults_and_ambiguities_name_the_line_and_the_way_out() {
    let cases = [
        ("1 2\n3\n", "a.txt, line 2: an edge needs a source and a target"),
        ("1 2 1\n\n2 3 -4\n", "line 3: the weight is \"-4\", but must be finite and not negative"),
        ("a b 1\nb c inf\n", "line 2: the weight is \"inf\""),
        ("a,b,1\nb,c,heavy\n", "line 2: the weight is \"heavy\", but must be a number"),
        ("a,b\n\"b,c\nc,d\n", "line 2: a \" opens a field and is never closed"),
        ("source,target\nSmith, J,b\n", "line 2: the row has 3 fields"),
        ("from to\nto be\n", "the first edge; `header` = true or `header` = false settles it"),
        ("a\tb\t1,234\n", "`decimal` = \"comma\" or"),
        ("id,x,y\na,1,2\n", "looks like a node table"),
        ("Target,Weight\nBo,1\nCy,2\nDi,3\nEd,4\n", "not both there"),
    ];
    for (text, expected) in cases {
        assert_contains(&parse("a.txt", text).unwrap_err().to_string(), expected);
    }
}

#[test]
fn options_settle_what_is_open() {
    let read = |text: &str, choose: fn(&mut ReadOptions)| {
        parse_with("a.txt", text, choose).map(|network| edges(&network))
    };
    assert_eq!(
        read("from to\nto be\n", |options| options.header = Some(false)).unwrap(),
        "from>to to>be"
    );
    assert_eq!(read("from to\nto be\n", |options| options.header = Some(true)).unwrap(), "to>be");
    assert_eq!(
        read("a\tb\t1,234\n", |options| options.decimal_comma = Some(false)).unwrap(),
        "a>b:1234"
    );
    assert_eq!(read("a b -1\n", |options| options.weight = Some("none".into())).unwrap(), "a>b");
    let columns = |options: &mut ReadOptions| {
        (options.source, options.target, options.weight) =
            (Some("Payer".into()), Some("1".into()), Some("sum".into()))
    };
    assert_eq!(read("payee,sum,payer\na,3,b\n", columns).unwrap(), "b>a:3");
    assert_contains(
        &read("a,b,c\n", columns).unwrap_err().to_string(),
        "there is no column \"Payer\"",
    );
}

#[test]
fn gephis_type_column_makes_edges_undirected() {
    assert_eq!(
        edges(&parse("a.csv", "Source,Target,Type\na,b,Undirected\nb,a,Undirected\n").unwrap()),
        "a>b:2"
    );
}

fn pair_with(table: &str) -> forcemap::Result<Network> {
    with_nodes(parse("a.txt", "a b\n").unwrap(), table)
}

#[test]
fn node_tables_are_read_in_every_dialect() {
    for table in [
        "id,x,y,label\nb,1.5,2,Bee\nc,-3,4,\na,0,0,Ay\n",
        "\u{feff}The nodes\r\n\r\nLabel;Y;ID;X;\r\nBee;2;b;1,5;\r\n;4;c;-3\r\nAy;0;a;0\r\n",
    ] {
        let network = pair_with(table).unwrap();
        assert_eq!(network.positions().unwrap().as_slice(), [0.0, 0.0, 1.5, 2.0, -3.0, 4.0]);
        assert_eq!(values(&network, "label"), "Ay|Bee|");
    }
}

#[test]
fn bad_node_tables_name_the_line_and_the_value() {
    let cases = [
        ("id,x,y\na,inf,1\n", "nodes.csv, line 2: the position is \"inf\""),
        ("id,x,y\na,NaN,1\n", "line 2: node \"a\" has only one of x and y"),
        ("id,size\na,1\nb,-2\n", "line 3: the size is \"-2\""),
        ("id,fixed\na,maybe\n", "line 2: fixed is \"maybe\""),
        ("id,x,y\na,1,\n", "line 2: node \"a\" has only one of x and y"),
        ("id,mass\na,1\na,2\n", "line 3: node \"a\" was already listed on line 2"),
        ("z,1,2\n", "needs a header with a column called id"),
    ];
    for (table, expected) in cases {
        assert_contains(&pair_with(table).unwrap_err().to_string(), expected);
    }
}

#[test]
fn an_encoding_is_detected_and_named() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    for (encoding, ids) in [
        (WINDOWS_1252, ["François Müller", "Renée Lefèvre", "Søren Åberg"]),
        (WINDOWS_1250, ["Łukasz Wałęsa", "Małgorzata Dąbrowska", "Paweł Wiśniewski"]),
        (WINDOWS_1251, ["Москва", "Новосибирск", "Екатеринбург"]),
        (SHIFT_JIS, ["東京都の山田さん", "大阪府の田中さん", "京都のすずきさん"]),
    ] {
        let text = format!("source,target\n{0},{1}\n{1},{2}\n", ids[0], ids[1], ids[2]);
        let network = parse("a.csv", encoding.encode(&text).0).unwrap();
        assert_eq!(Vec::from_iter(network.ids()), ids);
        assert_contains(&warnings(&network)[0], &format!("it was read as {};", encoding.name()));
    }
    let damaged = ["\u{feff}Zoë René\n".as_bytes(), b"a\xff b\n"].concat();
    let refusal = parse("a.txt", damaged).unwrap_err().to_string();
    assert_contains(&refusal, "line 2: the text is not valid UTF-8");
    let unmarked = Vec::from_iter("a b\n".encode_utf16().flat_map(u16::to_le_bytes));
    assert_contains(
        &parse("a.txt", unmarked).unwrap_err().to_string(),
        "; `encoding` names another",
    );
}

#[test]
fn ids_that_only_the_node_table_has_are_pointed_out() {
    assert_contains(&warnings(&pair_with("id\na\nB\n").unwrap())[0], "the first is \"B\"");
}
