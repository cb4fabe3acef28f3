//! Noise is called chance, and structure is not.

use forcemap::{Graph, generate};

use crate::common::*;
use crate::planted::*;

fn is_chance(graph: &Graph, seed: u64) -> bool {
    draft(graph, seed).regions().unwrap().are_chance()
}

fn noise(nodes: u32, density: u32, seed: u64) -> [Edges; 3] {
    let social = generate::social(nodes as usize, (nodes * density) as usize, seed).unwrap();
    let mut edges = Edges::new();
    social.edges().for_each(|edge| _ = link(&mut edges, edge.source, edge.target));
    [planted(nodes, density, &[], seed), preferential(nodes, density, seed), shuffled(edges, seed)]
}

#[test]
fn random_preferential_and_shuffled_graphs_are_chance() {
    for (seed, (nodes, density)) in (1..).zip([(300, 2), (300, 12), (1500, 3), (6000, 2)]) {
        for (kind, edges) in noise(nodes, density, seed).iter().enumerate() {
            assert!(
                is_chance(&graph(edges), seed),
                "kind {kind}, {nodes} nodes, density {density}"
            );
        }
    }
}

#[test]
fn uneven_weights_make_no_structure() {
    for seed in 1..=3 {
        let mut dice = Dice(seed);
        let edges = planted(4000, 2, &[], seed).into_iter();
        let weighted = edges.map(|(a, b)| (a, b, 1.5f32.powi(dice.below(14) as i32)));
        assert!(is_chance(&Graph::from_weighted_edges(weighted).unwrap(), seed));
    }
}

#[test]
fn meshes_trees_and_planted_groups_are_not() {
    let grids = [(4, 4), (8, 8), (2, 60), (40, 40)].map(|(x, y)| generate::grid(x, y).unwrap());
    let trees =
        [(40, 1), (100, 2), (3000, 5)].map(|(nodes, each)| generate::tree(nodes, each).unwrap());
    let groups = [(300, 3, 70), (2000, 8, 50)];
    let groups = groups
        .map(|(nodes, density, inside)| graph(&planted(nodes, density, &[(nodes / 5, inside)], 1)));
    for (index, graph) in grids.iter().chain(&trees).chain(&groups).enumerate() {
        assert!((1..=3).all(|seed| !is_chance(graph, seed)), "graph {index}");
    }
}

#[test]
fn clearer_groups_are_firmer() {
    let firmness = |inside| {
        draft(&graph(&planted(1000, 6, &[(125, inside)], 1)), 1).regions().unwrap().firmness()
    };
    let found = [0, 55, 75, 95].map(firmness);
    assert!(found.is_sorted() && found[0] < 0.05 && found[3] > 0.85, "{found:?}");
}

#[test]
fn beside_clear_groups_the_regions_of_a_random_block_are_not_firm() {
    for seed in 1..=3 {
        let mut edges = planted(3000, 5, &[], seed);
        edges
            .extend(planted(1000, 5, &[(100, 95)], seed).iter().map(|(a, b)| (3000 + a, 3000 + b)));
        edges.extend((0..40).map(|link| (link, 3000 + 25 * link)));
        let map = map(&graph(&edges), seed);
        let (rows, regions) = (map.regions().unwrap(), map.draft().regions().unwrap());
        let communities =
            Vec::from_iter(rows.iter().filter(|row| row.level.to_string() == "community"));
        let firmness =
            |node: usize| communities[regions.communities().membership()[node] as usize].firmness;
        assert!(!regions.are_chance());
        assert!((0..3000).filter(|&node| firmness(node) >= 0.1).count() < 300);
        assert!((3000..4000).filter(|&node| firmness(node) < 0.7).count() < 20);
    }
}

#[test]
fn every_output_says_so_and_noise_has_no_countries() {
    let [noise, groups] =
        [0, 90].map(|inside| table(&planted(2400, 4, &[(300, inside)], 1), |_, _| 1.0));
    let folder = Folder::with(&[("noise.csv", &noise), ("groups.csv", &groups)]);
    for command in ["map", "layout"] {
        for (name, is_chance) in [("noise", true), ("groups", false)] {
            let (_, warnings) =
                folder.expect(0, &format!("{command} {name}.csv -o m.svg -o m.html"));
            assert_eq!(warnings.matches("chance").count(), usize::from(is_chance), "{warnings}");
            for output in ["m.svg", "m.html"] {
                assert_eq!(
                    folder.read(output).contains("than chance would"),
                    is_chance,
                    "{output}"
                );
            }
        }
    }
    assert_contains(&folder.expect(0, "layout noise.csv --regions r.csv").1, "chance");
    folder.run("map noise.csv -o m.svg -o m.png --width 300");
    assert!(!folder.read("m.svg").contains(">n"), "a region has a name");
    let image = Image::decode(&folder.bytes("m.png"));
    let is_grey = |pixel: &[u8; 3]| pixel.iter().max().unwrap() - pixel.iter().min().unwrap() < 25;
    assert!(image.pixels.iter().all(is_grey));
}

/// A graph of about this mean degree, of one of the kinds in the table of errors. Groups have `size` nodes,
/// and that percentage of the edges is drawn within them.
fn of_kind(kind: &str, nodes: u32, degree: f64, (size, inside): (u32, u32), seed: u64) -> Graph {
    let (mut dice, mut edges, mut ends) = (Dice(seed), Edges::new(), Vec::new());
    while (edges.len() as f64) < degree * f64::from(nodes) / 2.0 {
        let node = dice.below(nodes);
        let span = if dice.below(100) < inside { size } else { nodes };
        let other = node / span * span + dice.below(span);
        let (node, other) = match kind {
            "two-mode" => (node / 5 * 5, other | u32::from(other % 5 == 0)),
            "hubs" if inside == 0 && !ends.is_empty() && dice.below(3) > 0 => {
                (node, ends[dice.below(ends.len() as u32) as usize])
            }
            "dense core" if inside == 0 => {
                [node, other].map(|end| if dice.below(2) == 0 { end / 10 } else { end }).into()
            }
            _ => (node, other),
        };
        ends.extend(
            link(&mut edges, node, other.min(nodes - 1))
                .then_some([node, other])
                .into_iter()
                .flatten(),
        );
    }
    if kind == "dense core" && inside > 0 {
        edges.extend(planted(nodes / 5, 15, &[], seed).iter().map(|(a, b)| (nodes + a, nodes + b)));
        (0..nodes / 20)
            .for_each(|_| _ = link(&mut edges, dice.below(nodes), nodes + dice.below(nodes / 5)));
    }
    let mut weight =
        || if kind == "heavy tails" { 1000.0 / (1 + dice.below(1000)) as f32 } else { 1.0 };
    Graph::from_weighted_edges(edges.into_iter().map(|(a, b)| (a, b, weight()))).unwrap()
}

/// Prints the rates that `docs/performance.md` gives. Of the regions of noise, those of five nodes or more
/// count. A group has been found if it shares 70% of all their nodes with a region.
#[test]
#[ignore = "slow"]
fn slow_both_error_rates_are_low() {
    let (mut firm_groups, mut found_groups) = (0, 0);
    for kind in ["random", "hubs", "two-mode", "heavy tails", "dense core"] {
        let ([mut of_noise, mut of_groups], mut maps) = ([[0; 2]; 2], [0; 2]);
        let cases = [300, 1000, 3000, 10_000]
            .into_iter()
            .flat_map(|nodes| [1.5, 2.0, 3.0, 4.0, 6.0, 10.0, 20.0].map(|degree| (nodes, degree)));
        for (seed, (nodes, degree)) in (1..).zip(cases) {
            let size = nodes / [4, 5, 10][seed as usize % 3];
            for inside in
                [0, 55, 70, 90].into_iter().filter(|&inside| kind != "hubs" || inside == 0)
            {
                let graph = of_kind(kind, nodes, degree, (size, inside), seed);
                let origin =
                    forcemap::Positions::new(2, vec![0.0; 2 * graph.node_count()]).unwrap();
                let map = draft(&graph, seed).at(origin).unwrap();
                let regions = map.draft().regions().unwrap();
                let (membership, degrees) =
                    (regions.communities().membership(), Vec::from_iter(graph.degrees()));
                let rows = map
                    .regions()
                    .unwrap()
                    .into_iter()
                    .filter(|row| row.level == forcemap::map::Level::Community);
                for row in rows.filter(|row| row.nodes >= 5) {
                    let is_group = |first: u32| {
                        let linked = (first..first + size)
                            .filter(|&node| degrees.get(node as usize) > Some(&0));
                        let shared = linked
                            .clone()
                            .filter(|&node| membership[node as usize] == row.number)
                            .count();
                        10 * shared >= 7 * (linked.count() + row.nodes - shared)
                    };
                    let is_found = inside > 0 && (0..nodes).step_by(size as usize).any(is_group);
                    let counts = if inside == 0 {
                        Some(&mut of_noise)
                    } else {
                        is_found.then_some(&mut of_groups)
                    };
                    counts.into_iter().for_each(|counts| {
                        *counts = [counts[0] + usize::from(row.firmness >= 0.1), counts[1] + 1]
                    });
                }
                maps = [
                    maps[0] + usize::from(inside == 0 && regions.are_chance()),
                    maps[1] + usize::from(inside == 0),
                ];
            }
        }
        println!(
            "{kind}: firm in noise {of_noise:?}, maps called chance {maps:?}, firm among found groups {of_groups:?}"
        );
        assert!(50 * of_noise[0] <= of_noise[1], "{kind}");
        firm_groups += of_groups[0];
        found_groups += of_groups[1];
    }
    assert!(found_groups > 500 && 100 * firm_groups >= 95 * found_groups);
}
