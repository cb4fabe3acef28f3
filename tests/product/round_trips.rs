//! What a format says in its own way comes out of it again.

use forcemap::formats::{Drawing, Format};

use crate::common::*;

fn again(text: &str, format: Format) -> String {
    let network = parse("a", text).unwrap();
    written(&network, &spread(&network, 2), format)
}

#[test]
fn dot_labels_show_as_text_and_keep_their_spelling() {
    let spellings =
        [r"<<i>Pia</i><br/>&amp; Co>", r#""\N?""#, r#""one\|two""#, r#""left\lright\r""#];
    let nodes: String =
        (0..).zip(spellings).map(|(id, label)| format!("{id} [label={label}];")).collect();
    let text = format!("graph {{ {nodes} 0 -- 1 [label=<<b>e</b>>] }}");
    let mut network = parse("a", &text).unwrap();
    assert_eq!(values(&network, "label"), "Pia & Co|1?|one|two|left\nright\n");
    let dot = again(&text, Format::Dot);
    spellings
        .iter()
        .chain(&["<<b>e</b>>"])
        .for_each(|label| assert_contains(&dot, &format!("\"label\"={label}")));

    network.set_attribute("label", [Some("new")]).unwrap();
    assert_contains(&written(&network, &spread(&network, 2), Format::Dot), "\"label\"=\"new\"");
}

#[test]
fn dot_keeps_pins_keys_and_reopened_subgraphs() {
    let dot =
        again(r#"graph { p [pos="0,1", pin=true]; q [pos="2,3!"]; r [pos="4,5"] }"#, Format::Dot);
    assert_eq!(dot.matches("!\"").count(), 2);
    for (text, expected) in [
        ("digraph { p->q [key=1]; p->q [key=1]; p->q [key=2] }", "p>q:2"),
        ("strict graph { p--q [weight=4]; edge [weight=2]; q--p }", "p>q:4"),
        ("digraph { subgraph g { p } subgraph g { q } subgraph g {} -> r }", "p>r q>r"),
    ] {
        assert_eq!(edges(&parse("a", text).unwrap()), expected);
    }
}

#[test]
fn edges_that_share_a_key_stay_apart_in_our_own_dot() {
    let of_first_release = "digraph {\ngraph [notranslate=true];\n\"p\" -> \"q\" [\"key\"=1];\n\"p\" -> \"q\" [\"key\"=1];\n}\n";
    for dot in [of_first_release, &again("source,target,key\np,q,1\np,q,1\n", Format::Dot)] {
        for dot in [dot, &dot.replace('\n', "\r\n")] {
            assert_eq!(edges(&parse("a", dot).unwrap()), "p>q:2");
        }
    }
}

#[test]
fn dot_output_says_when_graphviz_would_merge_edges() {
    for (rows, count) in [("p,q,1\np,q,1", 1), ("p,q,1\np,q,2\nq,r,1", 0)] {
        let network = parse("a", format!("source,target,key\n{rows}\n")).unwrap();
        let positions = spread(&network, 2);
        let drawing = Drawing::new(&network, &positions).unwrap();
        let notes = drawing.write(&mut Vec::new(), Format::Dot).unwrap();
        assert_eq!(notes.iter().filter(|note| note.cause.contains("the same key")).count(), count);
    }
}

#[test]
fn gexf_keeps_every_viz_element() {
    let node = r#"<viz:color r="1" g="2" b="3" a="0.25"/><viz:shape value="diamond"/>"#;
    let edge = r#"<viz:color r="4" g="5" b="6" a="0.5"/><viz:thickness value="2.5"/><viz:shape value="dotted"/>"#;
    let text = format!(
        r#"<gexf><node id="p">{node}</node><edge source="p" target="q">{edge}</edge></gexf>"#
    );
    let gexf = again(&text, Format::Gexf);
    assert!(gexf.contains(node) && gexf.contains(edge) && !gexf.contains("attvalue"), "{gexf}");
}

#[test]
fn attributes_survive_that_a_format_spells_oddly() {
    let cases = [
        (r#"graph [ node [ id 1 tag "u" tag 2 ] ]"#, r#""tag": ["u",2]"#),
        (
            "*Vertices 2\n*Arcs :4 \"owes\"\n1 2\n*Arcs\n4: 2 1\n",
            r#""target": "1", "relation": "owes""#,
        ),
        ("source,target,n,n\np,q,1,2\n", r#""n": 1, "n (column 4)": 2"#),
        ("source,target,sum\np,q,\"2,500.5\"\nq,r,\"1,000\"\n", r#""sum": 1000.0"#),
        ("nodedef>name,label\np,'s Gravenhage\nq,'Q'\n", r#""label": "'s Gravenhage""#),
        (
            r#"{"nodes": [{"key": "p", "attributes": {"key": "minor"}}], "edges": []}"#,
            r#""key": "minor""#,
        ),
    ];
    for (text, expected) in cases {
        assert_contains(&again(text, Format::Json), expected);
    }
}

#[test]
fn a_zero_byte_does_not_end_a_string_of_dot() {
    let network = parse("a", r#"{"nodes": [{"id": "p\u0000q"}], "edges": []}"#).unwrap();
    let (positions, mut dot) = (spread(&network, 2), Vec::new());
    let notes = Drawing::new(&network, &positions).unwrap().write(&mut dot, Format::Dot).unwrap();
    assert!(!dot.contains(&0) && notes[0].cause.contains("zero bytes"));
}
