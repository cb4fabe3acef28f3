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

/// Prints the rates that `docs/performance.md` gives.
#[test]
#[ignore = "slow"]
fn slow_both_error_rates_are_low() {
    let sizes = [300, 1000, 3000, 10_000]
        .into_iter()
        .flat_map(|nodes| [2, 3, 5, 10, 20].map(|density| (nodes, density)));
    let cases = Vec::from_iter(
        sizes.flat_map(|(nodes, density)| [1, 2, 3].map(|seed| (nodes, density, seed))),
    );
    let missed = |&(nodes, density, seed): &(u32, u32, u64)| {
        noise(nodes, density, seed).iter().filter(|edges| !is_chance(&graph(edges), seed)).count()
    };
    let missed: usize = cases.iter().map(missed).sum();
    println!("noise taken for structure: {missed} of {}", 3 * cases.len());
    assert!(missed <= 1);
    for inside in [90, 70, 55, 40] {
        let (mut doubted, mut though_found) = (0, 0);
        for &(nodes, density, seed) in &cases {
            let size = nodes / [4, 5, 10][seed as usize - 1];
            let draft = draft(&graph(&planted(nodes, density, &[(size, inside)], seed)), seed);
            let regions = draft.regions().unwrap();
            let is_found = agreement(regions.communities().membership(), |node| node / size) > 0.6;
            doubted += usize::from(regions.are_chance());
            though_found += usize::from(regions.are_chance() && is_found);
        }
        println!(
            "{inside}% inside: {doubted} of {} called chance, {though_found} though found",
            cases.len()
        );
        assert!(though_found <= 3 && (inside < 90 || doubted == 0));
    }
}
