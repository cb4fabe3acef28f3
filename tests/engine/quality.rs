//! The quality measures, on drawings whose values can be worked out on paper.

use forcemap::{Graph, Quality, generate};

use crate::common::*;

const SQUARE: [[f32; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

#[track_caller]
fn assert_close(found: Option<f64>, expected: f64) {
    assert!((found.unwrap() - expected).abs() < 1e-9, "{found:?} is not {expected}");
}

#[test]
fn a_square() {
    let (cycle, positions) =
        (Graph::from_edges([(0, 1), (1, 0), (1, 2), (2, 3), (3, 0)]).unwrap(), plane(SQUARE));
    let quality = Quality::new(&cycle, &positions).unwrap();
    // Of the 16 ordered pairs, 8 are sides and 4 diagonals.
    let root = 2f64.sqrt();
    assert_close(quality.noack(), (8.0 + 4.0 * root) / 16.0);
    assert_close(quality.distance_correlation(), 1.0);
    let scale = (2.0 + root / 2.0) / 2.5;
    assert_close(
        quality.stress(),
        (2.0 * (scale - 1.0).powi(2) + (scale * root - 2.0).powi(2) / 4.0) / 3.0,
    );
    assert_close(quality.neighborhood_preservation(), 1.0);
    assert_eq!(quality.crossings(), Some(0));
}

#[test]
fn a_bow_tie() {
    let (cycle, positions) =
        (Graph::from_edges([(0, 2), (2, 1), (1, 3), (3, 0)]).unwrap(), plane(SQUARE));
    let quality = Quality::new(&cycle, &positions).unwrap();
    assert_close(quality.distance_correlation(), -0.5);
    assert_close(quality.neighborhood_preservation(), 0.5);
    assert_eq!(quality.crossings(), Some(1));
}

#[test]
fn discs_overlap_unless_they_only_touch() {
    for (radius, expected) in [(0.5, 0), (0.6, 4), (0.8, 6)] {
        let graph = Graph::builder().nodes(4).sizes([radius; 4]).build().unwrap();
        assert_eq!(Quality::new(&graph, &plane(SQUARE)).unwrap().overlaps(), expected);
    }
}

#[test]
fn what_is_undefined_is_none() {
    let pile = plane([[1.0, 1.0]; 3]);
    for graph in [Graph::builder().nodes(3).build().unwrap(), generate::grid(3, 1).unwrap()] {
        let quality = Quality::new(&graph, &pile).unwrap();
        assert_eq!([quality.noack(), quality.stress(), quality.distance_correlation()], [None; 3]);
    }
}

#[test]
fn samples_of_large_drawings_come_close() {
    // Two random points in a square are 0.5214 sides apart, and two random segments cross 25 times in 108.
    let lattice = plane((0..40_000).map(|node| [(node % 200) as f32, (node / 200) as f32]));
    let grid = generate::grid(200, 200).unwrap();
    let quality = Quality::new(&grid, &lattice).unwrap();
    assert!((quality.noack().unwrap() / (0.5214 * 200.0) - 1.0).abs() < 0.005);
    assert_eq!((quality.neighborhood_preservation(), quality.crossings()), (Some(1.0), Some(0)));
    assert_ne!(quality.noack(), quality.seed(2).noack());

    let random = generate::random(40_000, 50_000, 1).unwrap();
    let crossings = Quality::new(&random, &lattice).unwrap().crossings().unwrap() as f64;
    assert!((crossings / (50_000f64.powi(2) / 2.0) / (25.0 / 108.0) - 1.0).abs() < 0.02);
}

#[test]
fn noack_counts_each_direction_of_an_edge() {
    let graph = Graph::from_edges([(0, 1), (1, 0), (1, 2)]).unwrap();
    let line = plane([[0.0, 0.0], [1.0, 0.0], [5.0, 0.0]]);
    assert_close(Quality::new(&graph, &line).unwrap().noack(), (20.0 / 9.0) / (6.0 / 3.0));
}

#[test]
fn cohesion_tells_whole_communities_from_mixed_ones() {
    let (graph, _) = ring_of_cliques(&[11; 4]);
    let cohesion = |x: fn(usize) -> usize| {
        let positions = plane((0..44).map(|node| [x(node) as f32, 0.0]));
        Quality::new(&graph, &positions).unwrap().cohesion().unwrap()
    };
    assert_eq!(cohesion(|node| node + node / 11 * 100), 1.0);
    // Dealt out in turn, one or two of a node's ten nearest are of its own clique.
    assert!((0.15..0.2).contains(&cohesion(|node| node % 11 * 4 + node / 11)));
}

#[test]
fn coverage_counts_the_cells_that_hold_nine_tenths_of_the_nodes() {
    let graph = generate::grid(32, 32).unwrap();
    let coverage = |point: fn(usize) -> [usize; 2]| {
        let positions = plane((0..1024).map(|node| point(node).map(|x| x as f32)));
        Quality::new(&graph, &positions).unwrap().coverage()
    };
    assert_eq!(coverage(|node| [node % 32, node / 32]), Some(922.0 / 1024.0));
    assert_eq!(coverage(|node| [node, 0]), Some(29.0 / 1024.0));
    assert_eq!(coverage(|_| [3, 3]), None);
}
