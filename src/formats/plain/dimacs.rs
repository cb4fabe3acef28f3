//! The formats of the DIMACS challenges: a line `p` with the counts, and a line `e` or `a` for
//! each edge or arc.

use super::words::{each_line, index};
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::network::{Kind, Network};

pub fn is_dimacs(head: &str) -> bool {
    let lines = head.lines().map(|line| Vec::from_iter(line.split_whitespace().take(5)));
    let mut lines = lines.filter(|words| !matches!(words[..], [] | ["c", ..]));
    let is_count = |word: &str| word.parse::<u64>().is_ok();
    // `p edge 5 7`
    let is_problem = |words: Vec<&str>| match words[..] {
        ["p", kind, nodes, edges] => !is_count(kind) && is_count(nodes) && is_count(edges),
        _ => false,
    };
    lines.next().is_some_and(is_problem)
        && lines.next().is_none_or(|words| ["e", "a", "n"].contains(&words[0]))
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let mut declared = None;
    each_line(text, |line| {
        let words: Vec<_> = line.split_whitespace().collect();
        let nodes = network.node_count();
        let node = |word| index(Some(word), nodes).map(|node| node as u32);
        match (&words[..], declared) {
            (["c", ..], _) => Ok(()),
            (["p", _, nodes, edges], None) => {
                let (Ok(nodes), Ok(edges)) = (nodes.parse(), edges.parse::<usize>()) else {
                    refuse!("the line p needs the numbers of nodes and of edges")
                };
                declared = Some(edges);
                network.declare_nodes(nodes, text.len())
            }
            (&[kind @ ("e" | "a"), source, target, ref values @ ..], Some(_)) => {
                let edge = network.add_edge(node(source)?, node(target)?, kind == "a")?;
                let names: &[_] =
                    if values.len() == 3 { &["least", "capacity", "cost"] } else { &["weight"] };
                if values.len() > names.len() {
                    refuse!("an edge has one value, or three, but this has {}", values.len());
                }
                names.iter().zip(values).try_for_each(|(name, value)| {
                    network.set_edge_value(edge, name, Kind::of(value), value)
                })
            }
            (&["n", id, ref value @ ..], Some(_)) => {
                let value = value.join(" ");
                network.set_node_value(node(id)?, "value", Kind::of(&value), &value)
            }
            (_, None) => refuse!("expected the line p, but found {}", shown(line)),
            _ => refuse!("expected a line c, e, a or n, but found {}", shown(line)),
        }
    })?;
    let declared = declared.ok_or_else(|| Fault::new("there is no line p").at(1))?;
    // Some files count an edge once and list it twice, and others do the reverse.
    let found = network.edges.len();
    if found < declared && 2 * found != declared {
        network.warn(format!("it declares {declared} edges, and has only {found}"));
    }
    Ok(())
}
