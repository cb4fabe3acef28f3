//! What can be said of a web page without a browser. `web/tests` opens it in one.

use forcemap::Graph;
use forcemap::formats::Network;
use forcemap::picture::Style;

use crate::common::*;

#[test]
fn a_graph_too_large_for_a_page_is_refused() {
    let graph = Graph::builder().nodes(3_000_001).build().unwrap();
    let error = Style::default().check_page(&Network::from_graph(&graph), &graph).unwrap_err();
    assert_contains(&error.to_string(), "3000001 nodes, and a web page holds at most 3000000");
}

#[test]
fn an_attribute_that_is_not_there_is_named_before_the_layout() {
    let folder = Folder::with(&[("a.dot", "graph { a [age=3]; a -- b }")]);
    let error = folder.expect(1, "map a.dot -o a.html --page-attributes aeg").1;
    assert_eq!(error, "error: the nodes have no attribute \"aeg\"; they have \"age\"\n");
}

#[test]
fn a_page_is_the_same_for_any_number_of_threads() {
    let folder = Folder::with(&[]);
    folder.run("generate social 3000 12000 -o a.txt");
    let page = |threads| {
        folder.run(&format!("map a.txt -o a.html --iterations 5 --threads {threads}"));
        folder.read("a.html")
    };
    assert!(page(1) == page(3));
}
