//! Tables that are no plain list of edges, and plain lists that must not be taken for them.

use std::collections::BTreeSet;

use forcemap::Error;
use forcemap::formats::{NegativeWeights, Network, Shape};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::common::*;

#[test]
fn headers_are_found_and_the_ends_chosen() {
    let cases = [
        "#geneA\tgeneB\tnote\tweight\np\tq\tx\t2\nq\tr\ty\t1\n",
        "# made by hand\n# from to score\np q 2\nq r 1\n",
        "#node1\tnode2\tscore\np\tq\t2\nq\tr\t1\n",
        "# my nice graph\np q 2\nq r 1\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"p\",\"q\",2\n\"2\",\"q\",\"r\",1\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" \"p\" \"q\" 2\n\"2\" \"q\" \"r\" 1\n",
        ",0,1,2\n0,p,q,2\n1,q,r,1\n",
        "Unnamed: 0,who,whom,weight\n0,p,q,2\n1,q,r,1\n",
        "weight,u,v\n2,p,q\n1,q,r\n",
        "u,v,start,end,weight\np,q,1990,1995,2\nq,r,1991,1999,1\n",
        "score,node1,node2,weight\n7,p,q,2\n9,q,r,1\n",
        "time,place,count\np,q,2\nq,r,1\n",
        "id,gene1,gene2,weight\n7,p,q,2\n9,q,r,1\n",
        "subject,predicate,object,count\np,is,q,2\nq,has,r,1\n",
        "From To weight when\np q 2 \"3, 4\"\nq r 1 \"5, 6\"\n",
        "_id,name,_start,_end,weight\np,Pia,,,\n,,p,q,2\n,,q,r,1\nr,Rex,,,\n",
    ];
    for text in cases {
        let network = parse("a.txt", text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        let mut found: Vec<_> = edges(&network).split(' ').map(String::from).collect();
        found.sort();
        assert_eq!(found, ["p>q:2", "q>r"], "{text:?}");
    }
    assert_eq!(edges(&parse("a.csv", "Unnamed: 0,who,whom\n0,p,q\n1,q,r\n").unwrap()), "p>q q>r");
    assert_eq!(edges(&parse("a.txt", "p is q\nq is r\nr is p\n").unwrap()), "p>q q>r r>p");
    assert_eq!(edges(&parse("a.csv", "\"p \\\"x\\\"\";\"q\"\n").unwrap()), "p \"x\">q");
}

#[test]
fn scores_are_not_taken_for_nodes_in_silence() {
    let doubtful = [
        "share,overlap,node2,node1\n0.9,0,q,p\n0.45,0.1,r,q\n0.5,0.2,p,r\n",
        "gene;share;partner;weight\np;0,5;q;2\nq;1;r;1\n",
    ];
    for text in doubtful {
        assert_contains(&warnings(&parse("a.txt", text).unwrap()).concat(), "read as edges from");
    }
    for text in ["cited,citing\n1.1,1.2\n1.2,2.1\n", "p q 0.5\nq r 0.25\n"] {
        assert_eq!(warnings(&parse("a.txt", text).unwrap()), [""; 0], "{text:?}");
    }
}

#[test]
fn a_matrix_gives_its_edges_and_its_lone_nodes() {
    let cases = [
        (",p,q,r\np,0,2,0\nq,2,0,0\nr,0,0,0\n", "p>q:2"),
        ("name;p;q;r\nr;;;\nq;2,5;;\np;;;\n", "q>p:2.5"),
        ("p q r\np 1 0.5 NA\nq 0.5 1 0\nr NA 0 1\n", "p>q:0.5"),
    ];
    for (text, expected) in cases {
        let network = parse("a.csv", text).unwrap();
        assert_eq!((edges(&network).as_str(), network.node_count()), (expected, 3), "{text:?}");
        assert_contains(&warnings(&network)[0], "read as a matrix");
    }
    let damaged = parse("a.csv", ",p,q,r\np,0,odd,1\nq,1,0,0\nr,1,0,0\n");
    assert_contains(&damaged.unwrap_err().to_string(), "may be a matrix with an odd cell");
    let two_modes = ",beach,wood\ncrab,3,0\nowl,0,1\n";
    assert_contains(&parse("a.csv", two_modes).unwrap_err().to_string(), "may be a matrix");
    let network = parse_with("a.csv", two_modes, |options| options.shape = Some(Shape::Matrix));
    assert_eq!(edges(&network.unwrap()), "crab>beach:3 owl>wood");
}

#[test]
fn negative_weights_lose_their_sign_or_their_edge() {
    let files = [
        "source,target,weight,note\np,q,-2,x\nq,r,3,y\n",
        "digraph { p -> q [weight=-2, note=x]; q -> r [weight=3, note=y] }",
    ];
    for text in files {
        let read = |rule| parse_with("a", text, |options| options.negative_weights = rule);
        assert_contains(
            &read(None).unwrap_err().to_string(),
            "`negative_weights` = \"absolute\" or drop",
        );
        let json = |rule| {
            let network = read(Some(rule)).unwrap();
            (
                edges(&network),
                written(&network, &spread(&network, 2), forcemap::formats::Format::Json),
            )
        };
        let (absolute, dropped) = (json(NegativeWeights::Absolute), json(NegativeWeights::Drop));
        assert_eq!((absolute.0.as_str(), dropped.0.as_str()), ("p>q:2 q>r:3", "q>r:3"));
        assert_contains(&absolute.1, r#""signed_weight": -2.0"#);
        assert!(dropped.1.contains(r#""note": "y""#) && !dropped.1.contains(r#""note": "x""#));
    }
}

/// A graph without self-loops or repeats, as the weight from each node to each.
#[derive(Clone, Debug)]
struct Drawn {
    weights: Vec<Vec<u8>>,
    ids: Vec<String>,
    delimiter: &'static str,
    line_end: &'static str,
    is_quoted: bool,
}

fn graphs() -> impl Strategy<Value = Drawn> {
    let cells = (4..9usize, 2..6u8, 1..4u8).prop_flat_map(|(nodes, sparseness, heaviest)| {
        let cell =
            (0..sparseness, 1..=heaviest).prop_map(|(lot, weight)| weight * u8::from(lot == 0));
        prop::collection::vec(prop::collection::vec(cell, nodes), nodes)
    });
    let dialect = (select(vec![",", ";", "\t", " "]), select(vec!["\n", "\r\n"]), any::<bool>());
    (cells, any::<bool>(), 0..3usize, dialect).prop_map(
        |(mut weights, is_symmetric, naming, dialect)| {
            let (nodes, (delimiter, line_end, is_quoted)) = (weights.len(), dialect);
            for (row, column) in
                (0..nodes).flat_map(|row| (0..=row).map(move |column| (row, column)))
            {
                let mirror = if is_symmetric { weights[column][row] } else { weights[row][column] };
                weights[row][column] = mirror * u8::from(row != column);
            }
            let names = ["ann", "bo", "cy", "di", "ed", "flo", "gus", "hal"];
            let id = |node: usize| {
                if naming == 2 { names[node].to_owned() } else { (node + naming).to_string() }
            };
            Drawn { ids: (0..nodes).map(id).collect(), weights, delimiter, line_end, is_quoted }
        },
    )
}

impl Drawn {
    fn edges(&self) -> impl Iterator<Item = (usize, usize, u8)> {
        let rows = self.weights.iter().enumerate();
        rows.flat_map(|(row, cells)| {
            cells.iter().enumerate().map(move |(column, &weight)| (row, column, weight))
        })
        .filter(|edge| edge.2 > 0)
    }

    fn text(&self, rows: impl Iterator<Item = Vec<String>>) -> String {
        let field = |field: String| {
            if self.is_quoted || field.is_empty() { format!("\"{field}\"") } else { field }
        };
        rows.map(|row| {
            Vec::from_iter(row.into_iter().map(field)).join(self.delimiter) + self.line_end
        })
        .collect()
    }

    /// With a header of these words, if any. Under an empty first word, the rows are numbered.
    fn as_edges(&self, header: &[&str], is_weighted: bool) -> String {
        let is_numbered = header.first() == Some(&"");
        let rows = self.edges().enumerate().map(|(number, (source, target, weight))| {
            let fields = [
                number.to_string(),
                self.ids[source].clone(),
                self.ids[target].clone(),
                weight.to_string(),
            ];
            fields[usize::from(!is_numbered)..3 + usize::from(is_weighted)].to_vec()
        });
        let header =
            header.iter().rev().skip((!is_weighted).into()).rev().map(|&word| word.to_owned());
        self.text([Vec::from_iter(header)].into_iter().filter(|row| !row.is_empty()).chain(rows))
    }

    fn as_matrix(&self, corner: Option<&str>, has_header: bool, has_row_names: bool) -> String {
        let header = corner.map(String::from).into_iter().chain(self.ids.clone()).collect();
        let rows = self.weights.iter().zip(&self.ids).map(|(cells, id)| {
            has_row_names
                .then(|| id.clone())
                .into_iter()
                .chain(cells.iter().map(u8::to_string))
                .collect()
        });
        self.text(has_header.then_some(header).into_iter().chain(rows))
    }

    fn as_adjacency_list(&self) -> String {
        self.text(self.ids.iter().enumerate().map(|(node, id)| {
            let neighbors =
                self.edges().filter(|edge| edge.0 == node).map(|edge| self.ids[edge.1].clone());
            [id.clone()].into_iter().chain(neighbors).collect()
        }))
    }

    /// The text gives this graph, or else a refusal, and with its shape said it gives this graph.
    fn check(&self, text: &str, shape: Shape, has_ids: bool, is_weighted: bool) {
        let id = |node: usize| if has_ids { self.ids[node].clone() } else { node.to_string() };
        let pair =
            |a: String, b: String, weight: f32| (a.clone().min(b.clone()), a.max(b), weight as u8);
        let weight = |weight: u8| if is_weighted { weight.into() } else { 1.0 };
        let expected: BTreeSet<_> =
            self.edges().map(|edge| pair(id(edge.0), id(edge.1), weight(edge.2))).collect();
        let found = |network: Network| {
            let ids: Vec<_> = network.ids().map(String::from).collect();
            let edges = triples(&network.to_graph().unwrap()).into_iter();
            BTreeSet::from_iter(edges.map(|(a, b, weight)| {
                pair(ids[a as usize].clone(), ids[b as usize].clone(), weight)
            }))
        };
        match parse("a.csv", text) {
            Ok(network) => assert_eq!(found(network), expected, "{text}"),
            Err(error) => {
                assert!(matches!(error, Error::Parse { hint: Some(_), .. }), "{text}: {error}")
            }
        }
        let said = parse_with("a.csv", text, |options| options.shape = Some(shape));
        assert_eq!(
            found(said.unwrap_or_else(|error| panic!("{text}: {error}"))),
            expected,
            "{text}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_table_of_any_shape_gives_its_graph_or_a_refusal(graph in graphs()) {
        prop_assume!(graph.edges().count() > 1);
        for is_weighted in [false, true] {
            for header in [&[][..], &["source", "target", "weight"], &["", "V1", "V2", "V3"], &["", "0", "1", "2"]] {
                graph.check(&graph.as_edges(header, is_weighted), Shape::Edges, true, is_weighted);
            }
        }
        for corner in [Some(""), Some("id"), None] {
            graph.check(&graph.as_matrix(corner, true, true), Shape::Matrix, true, true);
        }
        graph.check(&graph.as_matrix(None, false, false), Shape::Matrix, false, true);
        // With one or two neighbours in every row, a list of numbers is a list of edges too.
        let is_also_edges = graph.ids[0] != "ann" && (0..graph.ids.len()).all(|node| (1..=2).contains(&graph.edges().filter(|edge| edge.0 == node).count()));
        if !is_also_edges {
            graph.check(&graph.as_adjacency_list(), Shape::AdjacencyList, true, false);
        }
    }
}
