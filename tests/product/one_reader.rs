//! Missing values, spellings of ids, and several tables as one, whatever the container.

use forcemap::formats::{Format, Network, ReadOptions};

use crate::common::*;

fn ids(table: &str) -> String {
    Vec::from_iter(parse("a", table).unwrap().ids()).join(" ")
}

#[test]
fn a_mark_is_missing_where_it_stands_out() {
    assert_eq!(ids("from,to\nUS,NA\nNA,DE\nDE,FR\n"), "US NA DE FR");
    assert_eq!(ids("from,to\nann,NA\nbob,US\ncat,DE\n"), "ann NA bob US cat DE");
    assert_eq!(ids("from,to\nann,NA\nann,bob\nbob,cat\n\\N,cat\n"), "ann bob cat");
    assert_eq!(ids("1 2\n2 NaN\n2 3\n"), "1 2 3");
    assert_eq!(ids(r#"[{"from":1,"to":2},{"from":3,"to":"N/A"},{"from":2,"to":4}]"#), "1 2 4");
    assert_eq!(ids("from,to\na,null\nb,null\nc,null\na,b\nb,c\n"), "a b c");
    let words = parse("a", "from,to\nsome,none\nnone,all\nall,some\n").unwrap();
    assert_eq!(words.node_count(), 3);
    assert_contains(&warnings(&words)[0], "\"none\" is spelled like other ids");
}

#[test]
fn a_mark_late_in_a_long_list_is_missing_too() {
    let rows = |rows: std::ops::Range<u32>| String::from_iter(rows.map(|row| format!("{row},7\n")));
    let table = format!("from,to\n{}from,to\n{}NA,7\n", rows(0..30_000), rows(30_000..60_000));
    let network = parse("a", table).unwrap();
    assert_eq!(network.node_count(), 60_000);
    assert_contains(&warnings(&network)[0], "row 60003 lacks a source");
}

#[test]
fn a_spreadsheets_error_begins_no_comment() {
    assert_eq!(ids("when,payer,payee\n2020-01-01,ann,bob\n#N/A,bob,cat\n"), "ann bob cat");
}

#[test]
fn a_column_of_numbers_stays_one() {
    let nodes = "id,age,land,size\na,31,NA,#N/A\nb,NA,DE,2\nc,-,FR,3\nNA,5,US,1\n";
    let network = with_nodes(parse("a", "a b\nb c\n").unwrap(), nodes).unwrap();
    let column = |name| Vec::from_iter(network.attribute(name).unwrap());
    assert_eq!(column("age"), [Some("31"), None, None]);
    assert_eq!(column("land"), [Some("NA"), Some("DE"), Some("FR")]);
    assert_contains(&warnings(&network)[0], "row 5 lacks an id");
    assert_contains(
        &written(&network, &spread(&network, 2), Format::Gexf),
        r#"title="age" type="long""#,
    );
}

#[test]
fn an_id_is_one_node_in_any_unicode_form_and_an_address_in_any_case() {
    assert_eq!(ids("from,to\nZo\u{eb},b\nc,Zoe\u{308}\n"), "Zo\u{eb} b c");
    assert_eq!(ids("from,to\nAnn@X.org,b\nc,ann@x.org\n"), "Ann@X.org b c");
    let twins = parse("a", "from,to\nTp53,b\nc,TP53\n").unwrap();
    assert_eq!(twins.node_count(), 4);
    assert_contains(&warnings(&twins)[0], r#""Tp53" and "TP53""#);
}

#[test]
fn a_stored_map_keeps_every_id_and_text() {
    let folder =
        Folder::with(&[("m.csv", "id,x,y,note\nNA,0,0,NA\nA@x.org,1,0,a b\na@x.org,0,1,c d\n")]);
    let network = read_nodes(folder.path("m.csv"));
    assert_eq!(Vec::from_iter(network.ids()), ["NA", "A@x.org", "a@x.org"]);
    assert_eq!(network.attribute("note").unwrap().next(), Some(Some("NA")));
}

#[test]
fn tables_with_the_same_columns_are_one_input() {
    let folder = Folder::with(&[
        ("m_1.csv", "from,to,weight\na,b,2\n"),
        ("m_2.csv", "Matches\nWeight;From;To\n3;b;c\n"),
        ("m_3.json", r#"[{"from":"c","to":"d","weight":4}]"#),
        ("bad.csv", "from,to,weight\nd,e,1\ne,f,much\n"),
        ("nodes.csv", "id,label\na,Ann\n"),
    ]);
    let network = Network::read(folder.path("m_*"), &ReadOptions::default()).unwrap();
    assert_eq!(edges(&network), edges(&parse("a", "a b 2\nb c 3\nc d 4\n").unwrap()));
    assert_eq!(folder.json("info m_1.csv m_2.csv m_3.json --json")["total_weight"], 9.0);
    assert_contains(&folder.expect(1, "info m_1.csv bad.csv").1, "bad.csv, line 3: the weight");
    assert_contains(&folder.expect(1, "info m_1.csv nodes.csv").1, "nodes.csv");
    folder.expect(2, "layout m_1.csv m_2.csv -o m_2.csv");
}

#[test]
fn a_header_that_comes_again_is_passed_over() {
    let header = "\u{feff}\"winner_id\",loser_id,round,score,minutes,aces\n";
    let rows = |from: usize| {
        (from..from + 30).map(|row| {
            format!("{},{},R{},6-4\n", 100 + row % 17, 100 + (row % 17 + 1 + row % 5) % 17, row % 3)
        })
    };
    let parts = [0, 30].map(|from| String::from_iter(rows(from)));
    let joined = parse("a", [header, &parts[0], header, &parts[1]].concat()).unwrap();
    assert_eq!(
        edges(&joined),
        edges(&parse("a", [header, &parts[0], &parts[1]].concat()).unwrap())
    );
    assert_eq!(joined.node_count(), 17);
}

#[test]
fn no_advice_leads_to_a_wrong_graph() {
    for header in ["winner_id,loser_id,minutes", "attacker,victim,duration", "user,friend,seconds"]
    {
        let row =
            |row: usize| format!("{},{},{}\n", row % 40, (row % 40 + 1 + row % 7) % 40, 60 + row);
        let table = format!("{header}\n{}", String::from_iter((0..60).map(row)));
        let said = Folder::with(&[("a.csv", &table)]).expect(0, "layout a.csv --iterations 0").1;
        assert!(!said.contains("try"), "{said}");
    }
}

#[test]
fn a_key_is_found_in_a_node_table_far_larger_than_the_graph() {
    let players = (0..40_000).map(|row| format!("{},C{}\n", 100_000 + row, row % 9));
    let graph = parse("a", "131507 124307\n126207 129807\n").unwrap();
    let network = with_nodes(graph, &format!("player_id,country\n{}", String::from_iter(players)));
    assert_eq!(network.unwrap().attribute("country").unwrap().next(), Some(Some("C7")));
}

#[test]
fn a_tree_keeps_its_root_and_a_list_of_nodes_is_no_graph() {
    assert_eq!(ids("name,manager\nann,\nbob,ann\ncat,ann\ndan,\n"), "ann bob cat dan");
    let nodes = parse("a", r#"[{"id":1,"name":"ann"},{"id":2,"name":"bob"}]"#);
    assert_contains(&nodes.unwrap_err().to_string(), "looks like a node table");
}

#[test]
fn a_duration_weighs_its_seconds() {
    let network = parse("a", "from,to,weight\na,b,01:00:30\n").unwrap();
    assert_eq!(triples(&network.to_graph().unwrap()), [(0, 1, 3630.0)]);
}
