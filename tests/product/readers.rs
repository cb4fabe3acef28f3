//! The formats other than tables, in their common dialects.

use crate::common::*;

/// One graph in every format: Ann at (1, 2) is linked to Bo by 2.5, and Bo to Cy.
pub const SAMPLES: [(&str, &str); 9] = [
    (
        "gexf",
        r#"<?xml version="1.0"?><gexf xmlns:viz="v"><graph defaultedgetype="directed"><attributes class="node">
        <attribute id="0" title="age" type="integer"><default>7</default></attribute></attributes><nodes>
        <node id="1" label="Ann &amp; Co"><attvalues><attvalue for="0" value="30"/></attvalues><viz:position x="1" y="2"/>
        <viz:color r="255" g="0" b="16"/><viz:size value="4"/></node><node id="2" label="Bo"/><node id="3" label="Cy"/></nodes>
        <edges><edge source="1" target="2"><attvalues><attvalue for="weight" value="1" start="0"/>
        <attvalue for="weight" value="1.5" start="5"/></attvalues></edge><edge source="2" target="3"/></edges></graph></gexf>"#,
    ),
    (
        "graphml",
        r#"<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"><default>2.5</default></key>
        <key id="g" for="node" yfiles.type="nodegraphics"/><key id="l" for="node" attr.name="label"/><graph edgedefault="directed">
        <node id="1"><data key="g"><y:ShapeNode><y:Geometry x="0" y="-3" width="2" height="2"/><y:NodeLabel>Ann &#38; Co<y:LabelModel/>
        </y:NodeLabel></y:ShapeNode></data></node><node id="2"><data key="g"><y:NodeLabel><![CDATA[Bo]]></y:NodeLabel></data></node>
        <node id="3"><data key="g"><y:NodeLabel>Cy</y:NodeLabel></data></node>
        <edge source="1" target="2"/><edge source="2" target="3"><data key="w">1</data></edge></graph></graphml>"#,
    ),
    (
        "gml",
        "Creator \"x\"\ngraph [ directed 1\n# a note\nnode [ id 1 label \"Ann &amp; Co\" graphics [ x 1 y 2.0 ] ] node [ id 2 label \"Bo\" ]
        node[id 3 label \"Cy\"] edge [ source 1 target 2 value 2.5 ] edge [ source 2 target 3 ] ]",
    ),
    ("net", "% a note\n*Vertices 3\n1 \"Ann & Co\" 1 2 0.5 ic Red\n2 Bo\n3 \"Cy\"\n*Arcs\n1 2 2.5 c Blue\n*Arcslist\n2 3\n"),
    ("net", "*Network n\n*vertices 3\n1 \"Ann & Co\" 1 2\n2 Bo\n3 Cy\n*Matrix\n0 2.5 0\n0 0 1\n0 0 0\n"),
    (
        "dot",
        "/* a note */ strict digraph \"g\" { node [label=Cy]; 1 [label=\"Ann \" + \"& Co\", pos=\"1,2\"]; 2 [label=<Bo>]
        1:n -> 2; 1 -> 2 [weight=2.5] // again\nsubgraph s { rank=same; 2 -> { 3 } } }",
    ),
    ("gdf", "nodedef>name VARCHAR,label VARCHAR,x DOUBLE,y DOUBLE\n1,'Ann & Co',1,2\n2,\"Bo\"\n3,Cy\nedgedef>node1,node2,weight DOUBLE default 1\n1,2,2.5\n2,3\n"),
    (
        "json",
        r#"{"nodes": [{"key": "1", "attributes": {"label": "Ann & Co", "x": 1, "y": 2}}, {"key": "2", "attributes": {"label": "Bo"}},
        {"key": "3", "attributes": {"label": "Cy"}}], "edges": [{"source": "1", "target": "2", "attributes": {"weight": 2.5}}, {"source": "2", "target": "3"}]}"#,
    ),
    (
        "json",
        r#"{"elements": {"nodes": [{"data": {"id": "1", "label": "Ann & Co"}, "position": {"x": 1, "y": 2}}, {"data": {"id": "2", "label": "Bo"}},
        {"data": {"id": "3", "label": "Cy"}}], "edges": [{"data": {"source": "1", "target": "2", "weight": 2.5}}, {"data": {"source": "2", "target": "3"}}]}}"#,
    ),
];

#[test]
fn every_format_is_read_by_its_content_alone() {
    for (extension, text) in SAMPLES {
        let network = parse("graph", text).unwrap_or_else(|error| panic!("{extension}: {error}"));
        assert_eq!(edges(&network), "1>2:2.5 2>3", "{extension}");
        assert_eq!(values(&network, "label"), "Ann & Co|Bo|Cy", "{extension}");
        assert_eq!(
            [values(&network, "x"), values(&network, "y").replace(".0", "")],
            ["1||", "2||"],
            "{extension}"
        );
    }
}

#[test]
fn gexf_gives_defaults_sizes_and_colours() {
    let network = parse("a.gexf", SAMPLES[0].1).unwrap();
    assert_eq!(
        ["age", "size", "color"].map(|name| values(&network, name)),
        ["30|7|7", "4||", "#ff0010||"]
    );
}

#[test]
fn a_file_that_declares_itself_undirected_merges_both_directions() {
    let files = [
        "graph { a -- b; b -- a }",
        "graph [ edge [ source \"a\" target \"b\" ] edge [ source \"b\" target \"a\" ] ]",
        r#"{"directed": false, "nodes": [], "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "a"}]}"#,
        r#"<gexf><graph><edges><edge source="a" target="b"/><edge source="b" target="a"/></edges></graph></gexf>"#,
    ];
    files
        .iter()
        .for_each(|text| assert_eq!(edges(&parse("graph", text).unwrap()), "a>b:2", "{text}"));
}

#[test]
fn json_links_go_by_place_only_if_they_cannot_go_by_id() {
    let linked = |nodes: &str| {
        edges(
            &parse(
                "a.json",
                format!(
                    r#"{{"nodes": {nodes}, "links": [{{"source": 1, "target": 0, "value": 3}}]}}"#
                ),
            )
            .unwrap(),
        )
    };
    assert_eq!(linked(r#"[{"name": "a"}, {"name": "b"}]"#), "b>a:3");
    assert_eq!(linked(r#"[{"id": "a"}, {"id": "b"}]"#), "b>a:3");
    assert_eq!(linked(r#"[{"id": 1}, {"id": 0}]"#), "1>0:3");
}

#[test]
fn json_as_python_and_cytoscape_js_write_it() {
    let python = r#"{"nodes": [{"id": "a \" NaN", "age": NaN}, {"id": "b\\", "age": -Infinity}], "edges": []}"#;
    let network = parse("a.json", python).unwrap();
    assert!(network.ids().eq(["a \" NaN", "b\\"]));
    assert_eq!(values(&network, "age"), "NaN|-Infinity");

    let elements = r#"{"elements": [{"data": {"id": "e", "source": "a", "target": "b"}}, {"data": {"id": "c"}}]}"#;
    let network = parse("a.json", elements).unwrap();
    assert_eq!((edges(&network).as_str(), network.node_count()), ("a>b", 3));

    let misnamed = parse("a.json", r#"{"nodes": ["a"], "arcs": []}"#).unwrap();
    assert_contains(&warnings(&misnamed)[0], "no list called links or edges");
}

#[test]
fn matrix_market_in_its_kinds() {
    let cases = [
        ("coordinate pattern symmetric\n% a note\n4 4 3\n2 1\n3 3\n3 2\n", "2>1 3>2", 4),
        ("coordinate real general\n2 2 2\n1 2 -2.5\n2 1 1.0D+01\n", "1>2:2.5 2>1:10", 2),
        ("coordinate complex hermitian\n2 2 1\n2 1 3 4\n", "2>1:5", 2),
        ("coordinate integer general\n2 3 1\n2 3 7\n", "2>5:7", 5),
        ("array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n", "2>1:2 3>2:3", 3),
    ];
    for (text, expected, nodes) in cases {
        let network = parse("a", format!("%%MatrixMarket matrix {text}")).unwrap();
        assert_eq!((edges(&network).as_str(), network.node_count()), (expected, nodes));
    }
}

#[test]
fn a_workbook_gives_its_edges_and_its_nodes() {
    let network = parse("a.xlsx", include_bytes!("../fixtures/workbook.xlsx")).unwrap();
    assert_eq!(
        (edges(&network), values(&network, "label")),
        ("1>2:2.5 2>3".into(), "Ann & Co|Bo|Cy".into())
    );
}
