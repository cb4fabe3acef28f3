//! The Leiden algorithm.

use std::collections::{HashMap, HashSet};

use forcemap::{Communities, Graph, Leiden, generate};

use crate::common::*;

fn at(resolution: f64, graph: &Graph) -> Communities {
    let mut leiden = Leiden::default();
    leiden.resolution = resolution;
    leiden.run(graph).unwrap()
}

/// Modularity by its definition.
fn modularity(graph: &Graph, membership: &[u32], resolution: f64) -> f64 {
    let (mut inside, mut volumes) = (0.0, HashMap::new());
    let total: f64 = graph.edges().map(|edge| f64::from(edge.weight)).sum();
    for edge in graph.edges() {
        let ends = [edge.source, edge.target].map(|node| membership[node as usize]);
        let share = f64::from(edge.weight) / total;
        inside += if ends[0] == ends[1] { share } else { 0.0 };
        ends.iter().for_each(|&end| *volumes.entry(end).or_insert(0.0) += share / 2.0);
    }
    inside - resolution * volumes.values().map(|volume| volume * volume).sum::<f64>()
}

fn count(groups: &[u32]) -> usize {
    groups.iter().collect::<HashSet<_>>().len()
}

#[test]
fn cliques_in_a_ring_are_found_and_numbered_by_size() {
    let sizes = [5, 9, 7, 6, 8];
    let (graph, planted) = ring_of_cliques(&sizes);
    for seed in 0..5 {
        let mut leiden = Leiden::default();
        leiden.seed = seed;
        let expected: Vec<_> = planted.iter().map(|&clique| 9 - sizes[clique]).collect();
        assert_eq!(leiden.run(&graph).unwrap().membership(), expected);
    }
}

#[test]
fn weights_decide_in_any_unit() {
    let square = [(0, 1), (1, 2), (2, 3), (3, 0)];
    for unit in [1e-20, 1.0, 1e20] {
        let together = |weights: [f32; 4]| {
            let graph = Graph::builder().edges(square).weights(weights.map(|w| w * unit));
            let communities = at(1.0, &graph.build().unwrap());
            [1, 2, 3].map(|node| communities.membership()[node] == communities.membership()[0])
        };
        assert_eq!(together([9.0, 1.0, 9.0, 1.0]), [true, false, false]);
        assert_eq!(together([1.0, 9.0, 1.0, 9.0]), [false, false, true]);
    }
}

#[test]
fn the_resolution_sets_their_number_and_the_modularity_is_the_textbook_one() {
    let graph = generate::social(3000, 12_000, 1).unwrap();
    let counts = [0.0, 1.0, 8.0].map(|resolution| {
        let found = at(resolution, &graph);
        let expected = modularity(&graph, found.membership(), resolution);
        assert!((found.modularity() - expected).abs() < 1e-6, "{resolution}");
        found.count()
    });
    assert!(counts[0] == graph.component_count() && counts[0] < counts[1] && counts[1] < counts[2]);
    for resolution in [-1.0, f64::NAN, f64::INFINITY] {
        let mut leiden = Leiden::default();
        leiden.resolution = resolution;
        assert!(leiden.run(&graph).unwrap_err().to_string().contains("resolution"));
    }
}

#[test]
fn every_group_is_connected_and_lies_within_one_of_the_next_level() {
    for seed in 1..=3 {
        let social = generate::social(20_000, 60_000, seed);
        for graph in [social, generate::random(5000, 7000, seed)].map(Result::unwrap) {
            let communities = at(1.0, &graph);
            let levels: Vec<_> = communities.levels().collect();
            assert!(levels.len() > 1 && levels[levels.len() - 1] == communities.membership());
            for groups in &levels {
                let inside =
                    pairs(&graph).filter(|&(a, b)| groups[a as usize] == groups[b as usize]);
                let parts = Graph::builder().nodes(groups.len()).edges(inside).build().unwrap();
                assert_eq!(parts.component_count(), count(groups));
            }
            for pair in levels.windows(2) {
                let links: HashSet<_> = pair[0].iter().zip(&pair[1]).collect();
                assert_eq!(links.len(), count(&pair[0]));
            }
        }
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    let graph = generate::social(60_000, 240_000, 2).unwrap();
    let runs = [1, 2, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| at(1.0, &graph))
    });
    assert!(runs[0] == runs[1] && runs[0] == runs[2]);
}

#[test]
fn graphs_without_pull_have_a_community_for_each_node() {
    let weightless = Graph::builder().edges([(0, 1), (1, 2)]).weights([0.0, 0.0]);
    for graph in [Graph::builder(), Graph::builder().nodes(3), weightless] {
        let graph = graph.build().unwrap();
        let found = at(1.0, &graph);
        assert_eq!((found.count(), found.modularity()), (graph.node_count(), 0.0));
        assert_eq!(found.levels().last().unwrap(), found.membership());
    }
}

#[test]
fn a_hub_that_links_to_everything_is_typical_of_nothing() {
    let (cliques, _) = ring_of_cliques(&[8; 6]);
    let graph = Graph::from_edges(pairs(&cliques).chain((0..48).map(|node| (48, node)))).unwrap();
    let found = at(1.0, &graph);
    assert_eq!(found.count(), 6);
    for (community, members) in (0..).zip(found.typical_members()) {
        assert_eq!(members.len(), 3);
        assert!(
            members
                .iter()
                .all(|&node| node != 48 && found.membership()[node as usize] == community)
        );
    }
}
