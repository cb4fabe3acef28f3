//! Compares what a file holds with what would be written over it.

use std::collections::HashMap;

use crate::formats::fault::{Fault, shown};
use crate::formats::grouped;
use crate::formats::network::{Attributes, Network, SHOWN, parse_boolean};
use crate::{NodeProperty, Positions};

/// The error names what `old` has and `new` lacks.
pub fn compare(old: &Network, new: &Network, positions: Option<&Positions>) -> Result<(), String> {
    let heir = |id| new.find(id).ok_or_else(|| format!("its node {}", shown(id)));
    let nodes: Vec<_> = old.ids().map(heir).collect::<Result<_, _>>()?;
    let lost_attribute = users_columns(old, new).find(|&column| {
        let holds_all = |own: usize| {
            nodes.iter().enumerate().all(|(node, &heir)| {
                let values =
                    (old.node_values.get(node, column), new.node_values.get(heir as usize, own));
                values.0.is_none_or(|value| values.1.is_some_and(|own| are_alike(value, own)))
            })
        };
        !heirs_of(old.node_values.name(column), &new.node_values).any(holds_all)
    });
    let have_stayed = |now: &Positions| {
        let stays = |(point, &heir): (&[f32], &u32)| *point == now[heir as usize];
        old.positions().is_ok_and(|then| then.iter().zip(&nodes).all(stays))
    };
    if let Some(column) = lost_attribute {
        Err(format!("its attribute {}", shown(old.node_values.name(column))))
    } else if !old.has_computed_positions() && !positions.is_some_and(have_stayed) {
        Err("its x and y, which no layout gave".into())
    } else {
        compare_edges(old, new, &nodes)
    }
}

/// `new` with the attributes that only `old` has, if there are any. The error names a loss.
pub fn carry_over(old: &Network, new: &Network) -> Result<Option<Network>, String> {
    edge_columns(old, new)?;
    let is_lacking = |&column: &usize| new.node_values.find(old.node_values.name(column)).is_none();
    let lacking = Vec::from_iter(users_columns(old, new).filter(is_lacking));
    if lacking.is_empty() {
        return Ok(None);
    }
    let mut whole = new.clone();
    for (node, heir) in old.ids().enumerate().filter_map(|(node, id)| Some((node, new.find(id)?))) {
        for (_, column, value) in old.node_values.values(node, &lacking) {
            let lost = |_: Fault| format!("its attribute {}", shown(&column.name));
            whole.set_node_value(heir, &column.name, column.kind(), value).map_err(lost)?;
        }
    }
    Ok(Some(whole))
}

/// All but those that a job or the window has set anew in `new`.
fn users_columns(network: &Network, new: &Network) -> impl Iterator<Item = usize> {
    let values = &network.node_values;
    let mut ours = network.coordinate_columns().concat();
    if new.has_stored_regions() {
        ours.extend(network.map_columns());
    }
    if network.has_computed_positions() {
        let is_flag = |&column: &usize| {
            (0..network.node_count())
                .filter_map(|node| values.get(node, column))
                .all(|value| parse_boolean(value).is_some())
        };
        let flags = [NodeProperty::Fixed.name(), SHOWN].map(|name| values.find(name));
        ours.extend(flags.into_iter().flatten().filter(is_flag));
    }
    values.used().filter(move |column| !ours.contains(column) && !values.columns[*column].is_look)
}

/// The columns under which an attribute may live on.
fn heirs_of(name: &str, values: &Attributes) -> impl Iterator<Item = usize> {
    values.find(name).into_iter().chain(values.find(&format!("{name} (attribute)")))
}

fn are_alike(a: &str, b: &str) -> bool {
    let are_equal_numbers = || a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a));
    a == b || are_equal_numbers() || parse_boolean(a).is_some_and(|a| parse_boolean(b) == Some(a))
}

/// The edge attributes of `old`, as each network numbers them. The error names one that is lost.
fn edge_columns(old: &Network, new: &Network) -> Result<[Vec<usize>; 2], String> {
    let heir = |column: usize| {
        let name = old.edge_values.name(column);
        let heir = heirs_of(name, &new.edge_values).next();
        heir.ok_or_else(|| format!("its edges' attribute {}", shown(name)))
    };
    let own = Vec::from_iter(old.edge_values.used());
    let heirs = own.iter().copied().map(heir).collect::<Result<_, _>>()?;
    Ok([own, heirs])
}

/// `nodes` has the number in `new` of each node of `old`.
fn compare_edges(old: &Network, new: &Network, nodes: &[u32]) -> Result<(), String> {
    let columns = edge_columns(old, new)?;
    let is_undirected = old.is_undirected();
    let record = |side: usize, edge: usize| {
        let network = [old, new][side];
        let ends = <[u32; 2]>::from(network.edges[edge]);
        let mut ends = ends.map(|end| if side == 0 { nodes[end as usize] } else { end });
        if is_undirected {
            ends.sort_unstable();
        }
        let values = columns[side].iter().map(|&column| network.edge_values.get(edge, column));
        let weight = (!old.weights.is_empty()).then(|| (network.weight(edge) as f32).to_bits());
        (ends, weight, is_undirected || network.directed[edge], Vec::from_iter(values))
    };
    let mut unmatched = HashMap::<_, usize>::new();
    (0..old.edges.len()).for_each(|edge| *unmatched.entry(record(0, edge)).or_default() += 1);
    for edge in (0..new.edges.len()).filter(|_| !old.edges.is_empty()) {
        unmatched.entry(record(1, edge)).and_modify(|count| *count = count.saturating_sub(1));
    }
    let lost: usize = unmatched.into_values().sum();
    let [count, all] = [lost, old.edges.len()].map(grouped);
    match lost {
        0 => Ok(()),
        _ => Err(format!("{count} of its {all} edges, or their weights or attributes")),
    }
}
