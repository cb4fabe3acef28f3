//! Keeps sources and targets apart, as two kinds of node.

use crate::formats::fault::Parsed;
use crate::formats::network::reserved::KIND;
use crate::formats::network::{Kind, Network};

/// If any id is of both kinds, all ids get their kind before them, as in `user:1` and `film:1`.
pub fn separate(network: &mut Network, kinds: &[String; 2]) -> Parsed {
    let mut kinds = kinds.clone().map(|kind| kind.replace(':', " "));
    if kinds[0] == kinds[1] {
        kinds = ["source", "target"].map(String::from);
    }
    let mut is_at = vec![[false; 2]; network.node_count()];
    for &(source, target) in &network.edges {
        is_at[source as usize][0] = true;
        is_at[target as usize][1] = true;
    }
    let mut sides: Vec<_> = is_at.iter().map(|&at| u32::from(at == [false, true])).collect();
    if is_at.contains(&[true; 2]) {
        let bare = std::mem::take(&mut network.ids);
        let mut add = |node: usize, side: u32| {
            network.ids.intern(&format!("{}:{}", kinds[side as usize], bare.get(node)))
        };
        let mut as_target = sides
            .iter()
            .enumerate()
            .map(|(node, &side)| add(node, side))
            .collect::<Parsed<Vec<_>>>()?;
        for node in (0..is_at.len()).filter(|&node| is_at[node] == [true; 2]) {
            as_target[node] = add(node, 1)?;
            sides.push(1);
        }
        network.edges.iter_mut().for_each(|edge| edge.1 = as_target[edge.1 as usize]);
        network.origin_mut().id_prefixes = kinds.to_vec();
    }
    // A column that the table calls so keeps its values under another name.
    let column = network.node_values.column("\0two modes")?;
    network.node_values.rename(column, KIND);
    network.node_values.set_shared(column, Kind::Text, &kinds, &sides)?;
    network.origin_mut().reading.say("as two kinds of node");
    Ok(())
}
