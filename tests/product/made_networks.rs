//! Networks that have to be made of a table: of two kinds of node, of lists, and of shared cells.

use forcemap::formats::{Network, Shape};

use crate::common::*;

fn sharing(text: &str, column: &str) -> forcemap::Result<Network> {
    parse_with("a.csv", text, |options| options.co_occurrence = Some(column.into()))
}

fn split(text: &str, separator: &str) -> forcemap::Result<Network> {
    parse_with("a.csv", text, |options| options.split = Some(separator.into()))
}

fn list(stem: &str, count: usize) -> String {
    Vec::from_iter((0..count).map(|item| format!("{stem}{item}"))).join(";")
}

#[test]
fn ids_get_their_kind_only_if_the_kinds_share_one() {
    let read = |text| parse_with("a.csv", text, |options| options.two_mode = true).unwrap();
    let apart = read("user,movie\nann,up\nbo,up\n");
    assert_eq!([edges(&apart), values(&apart, "kind")], ["ann>up bo>up", "user|movie|user"]);
    assert_eq!(edges(&read("1 1 5\n2 1 3\n")), "source:1>target:1:5 source:2>target:1:3");

    let alike = with_nodes(read("userId,filmId,w\n1,1,1\n1,2,1\n"), "filmId,title\n1,Up\n2,Heat\n")
        .unwrap();
    assert_eq!(alike.ids().collect::<Vec<_>>(), ["userId:1", "filmId:2", "filmId:1"]);
    assert_eq!(values(&alike, "title"), "|Heat|Up");

    let matrix = parse_with("a.csv", ",1,2\n1,1,2\n2,2,0\n", |options| {
        (options.two_mode, options.shape) = (true, Some(Shape::Matrix));
    });
    assert_eq!(matrix.unwrap().to_graph().unwrap().pair_count(), 3);
}

#[test]
fn each_item_of_a_list_gets_an_edge() {
    let mail = split("from,to,weight\nann,bo; cy,2\nann,cy;,1\nbo,,1\ndi,,1\n", ";").unwrap();
    assert_eq!((edges(&mail).as_str(), mail.node_count()), ("ann>bo:2 ann>cy:3", 4));
    assert_eq!(edges(&split("from,to\na b,c d\n", " ").unwrap()), "a>c a>d b>c b>d");
    let python = "from,to\na,\"['b', \"\"c's\"\", 'd, e']\"\nb,[]\n";
    assert_eq!(edges(&parse("a.csv", python).unwrap()), "a>b a>c's a>d, e");
    let grid = "from;to\n[0, 0];[0, 1]\n[0, 1];[1, 1]\n";
    assert_eq!(parse("a.csv", grid).unwrap().node_count(), 3);
}

#[test]
fn items_that_share_a_cell_are_linked_as_often_as_they_do() {
    let cells = [
        ["Ng, A; Li, B; Ng, A", "Li, B; Ng, A; Wu, C", "Ito, D"],
        ["Ng, A|Li, B", "Li,\u{a0}B|Ng, A|Wu, C", "Ito, D"],
        ["['Ng, A', 'Li, B']", "['Li, B', 'Ng, A', 'Wu, C']", "['Ito, D']"],
    ];
    for [a, b, c] in cells {
        let network =
            sharing(&format!("year,by\n1,\"{a}\"\n2,\"{b}\"\n3,\"{c}\"\n4,\n"), "by").unwrap();
        assert_eq!(edges(&network), "Ng, A>Li, B:2 Ng, A>Wu, C Li, B>Wu, C");
        assert_eq!(values(&network, "occurrences"), "2|2|1|1");
        assert!(network.to_graph().unwrap().is_undirected());
    }
    let weighed = parse_with("a.csv", "tags,likes\n\"a,b\",3\n\"b,a\",4\n", |options| {
        (options.co_occurrence, options.weight) = (Some("tags".into()), Some("likes".into()));
    });
    assert_eq!(edges(&weighed.unwrap()), "a>b:7");
    assert_contains(
        &sharing("n,tags\n1,a b\n", "tags").unwrap_err().to_string(),
        "; `split` names",
    );
}

#[test]
fn a_quote_between_tabs_may_be_part_of_the_text() {
    let export =
        "PT\tAU\tTI\tPY\nJ\tNg, A; Li, B\t\"Maps\" and more\t2020\nJ\tLi, B\tA \"b\"\t2021\n";
    assert_eq!(edges(&sharing(export, "AU").unwrap()), "Ng, A>Li, B");
}

#[test]
fn a_row_of_thousands_does_not_cost_its_square() {
    let edge_count = |network: &Network| network.to_graph().unwrap().edge_count();
    let full = sharing(&format!("n,by\n1,{}\n", list("a", 200)), "by").unwrap();
    assert_eq!((edge_count(&full), full.warnings().len()), (200 * 199 / 2, 0));

    let long = sharing(&format!("n,by\n1,a0;b\n2,{}\n", list("a", 5000)), "by").unwrap();
    assert_eq!((edge_count(&long), long.to_graph().unwrap().component_count()), (50_001, 1));
    assert_contains(
        &warnings(&long)[0],
        "more than 200 items, so each of those was linked to only 20",
    );

    let both = split(&format!("from,to\n{},{}\n", list("a", 3000), list("b", 5000)), ";").unwrap();
    assert_eq!((edge_count(&both), both.warnings().len()), (100_000, 1));

    let repeats =
        split(&format!("from,to\n{}a,{}c\n", "b;".repeat(5000), "d;".repeat(5000)), ";").unwrap();
    assert_eq!(edges(&repeats), "b>d b>c a>d a>c");
}

#[test]
fn lists_may_not_stand_for_far_more_than_their_text() {
    let row = format!("x,{},{}\n", list("a", 2000), "z".repeat(100_000));
    let text = format!("from,to,note\n{row}{row}");
    assert_contains(
        &split(&text, ";").unwrap_err().to_string(),
        "line 2: its lists stand for more",
    );
}
