//! Where the regions of a map lie.

use forcemap::{Backend, Graph, Layout, NeighborEmbedding, Positions, Quality, generate};

use crate::planted::*;

/// The mean distance between a node's places, in the maps' own radii.
fn drift(maps: [&Positions; 2]) -> f32 {
    let [a, b] = maps.map(|map| {
        let points = Vec::from_iter(map.iter().map(glam::Vec2::from_slice));
        let centre = points.iter().sum::<glam::Vec2>() / points.len() as f32;
        let squares: f32 = points.iter().map(|point| point.distance_squared(centre)).sum();
        Vec::from_iter(
            points.iter().map(|&point| (point - centre) / (squares / map.len() as f32).sqrt()),
        )
    });
    a.iter().zip(&b).map(|(a, b)| a.distance(*b)).sum::<f32>() / a.len() as f32
}

/// Groups of 150 on a lattice of 8 by 5, linked to those beside them and a little to all.
fn provinces(seed: u64) -> Graph {
    let (mut edges, mut dice) = (planted(6000, 5, &[(150, 95)], seed), Dice(seed));
    for pair in generate::grid(8, 5).unwrap().edges() {
        for _ in 0..20 {
            link(
                &mut edges,
                150 * pair.source + dice.below(150),
                150 * pair.target + dice.below(150),
            );
        }
    }
    edges.extend((1..60).map(|member| (0, member)));
    graph(&edges)
}

#[test]
fn linked_regions_touch_and_another_seed_gives_the_same_world() {
    for graph in [provinces(1), provinces(2)] {
        let maps = [1, 2, 3].map(|seed| map(&graph, seed));
        for map in &maps {
            let quality = Quality::new(&graph, map.positions()).unwrap();
            assert!(quality.adjacency().unwrap() > 0.85, "{:?}", quality.adjacency());
            let moved = drift([maps[0].positions(), map.positions()]);
            assert!(moved < 0.4, "{moved}");
        }
    }
}

#[test]
fn a_mesh_lies_on_its_long_side_and_the_same_way_up() {
    let grid = generate::grid(15, 40).unwrap();
    let maps = [1, 2, 3, 4].map(|seed| map(&grid, seed));
    for map in &maps {
        let reach =
            |axis: usize| map.positions().iter().map(|point| point[axis].abs()).fold(0.0, f32::max);
        assert!(reach(0) > 2.0 * reach(1) && drift([maps[0].positions(), map.positions()]) < 0.1);
    }
}

#[test]
fn adjacency_counts_the_nodes_whose_partner_is_near() {
    // Nine pairs on a line, linked in a chain. The first is linked thrice to the last, and to no other.
    let chain = (1..8).map(|pair| (2 * pair, 2 * pair + 2)).chain([(0, 16), (0, 17), (1, 16)]);
    let graph =
        Graph::from_edges(chain.chain((0..9).map(|pair| (2 * pair, 2 * pair + 1)))).unwrap();
    let line = Positions::new(2, (0..18).flat_map(|node| [node as f32, 0.0]).collect()).unwrap();
    let regions = Vec::from_iter((0..18).map(|node| node / 2));
    let quality = Quality::new(&graph, &line).unwrap();
    assert_eq!(quality.regions(&regions).unwrap().adjacency(), Some(14.0 / 18.0));
    assert_eq!(quality.regions(&[0; 18]).unwrap().adjacency(), None);
    assert!(quality.regions(&[18; 18]).is_err() && quality.regions(&[0; 17]).is_err());
}

#[test]
fn a_short_tube_of_triangles_is_drawn_without_a_twist() {
    let (around, long) = (90, 24);
    let at = |ring: u32, place: u32| ring * around + place % around;
    let nodes = (0..long).flat_map(|ring| (0..around).map(move |place| (ring, place)));
    let edges = nodes.flat_map(|(ring, place)| {
        [at(ring, place + 1), at(ring + 1, place), at(ring + 1, place + 1)]
            .map(|other| (at(ring, place), other))
    });
    let tube = Graph::from_edges(edges.filter(|edge| edge.1 < around * long)).unwrap();
    for seed in 1..=3 {
        let builder =
            Layout::builder(tube.clone()).model(NeighborEmbedding::default()).backend(Backend::Cpu);
        let mut layout = builder.seed(seed).build().unwrap();
        layout.run().unwrap();
        let crossings = Quality::new(&tube, &layout.positions().unwrap()).unwrap().crossings();
        assert!(crossings.unwrap() < 100, "seed {seed}: {crossings:?}");
    }
}

#[test]
fn thousands_of_communities_lie_apart_even_in_the_middle() {
    const SIZE: u32 = 16;
    let (groups, mut dice, mut edges) = (4000, Dice(1), Edges::new());
    for first in (0..groups).map(|group| group * SIZE) {
        edges.extend((0..SIZE).flat_map(|b| (0..b).map(move |a| (first + a, first + b))));
        (0..8).for_each(|node| _ = link(&mut edges, first + node, dice.below(groups * SIZE)));
    }
    let map = map(&graph(&edges), 1);
    let points = Vec::from_iter(map.positions().iter().map(glam::Vec2::from_slice));
    let centre = points.iter().sum::<glam::Vec2>() / points.len() as f32;
    let mut squares = Vec::from_iter(points.iter().map(|point| point.distance_squared(centre)));
    squares.sort_by(f32::total_cmp);
    // In an even disc, the inner tenth of the nodes has a ninth of the area of nine tenths.
    let crowding = squares[squares.len() * 9 / 10] / 9.0 / squares[squares.len() / 10];
    assert!(crowding < 1.5, "{crowding}");
}
