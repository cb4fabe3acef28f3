//! Graphs whose weights, twins, isolates or bridges could make a map mislead.

use std::collections::HashSet;

use glam::Vec2;

use crate::common::*;
use crate::planted::*;

struct Drawn {
    /// By the numbers in the nodes' ids.
    points: Vec<Vec2>,
    communities: Vec<u32>,
    warnings: String,
}

fn drawn(edges: &str, arguments: &str) -> Drawn {
    let (table, warnings) = Folder::with(&[("g.csv", edges)]).expect(0, arguments);
    let row = |line: &str| {
        let cells =
            Vec::from_iter(line[1..].split(',').take(4).map(|cell| cell.parse::<f32>().unwrap()));
        (cells[0] as u32, Vec2::new(cells[1], cells[2]), cells[3] as u32)
    };
    let mut rows = Vec::from_iter(table.lines().skip(1).map(row));
    rows.sort_by_key(|row| row.0);
    let (points, communities) = rows.into_iter().map(|row| (row.1, row.2)).unzip();
    Drawn { points, communities, warnings }
}

fn width(points: &[Vec2]) -> f32 {
    let corner = |pick| points.iter().copied().reduce(pick).unwrap();
    (corner(Vec2::max as fn(Vec2, Vec2) -> Vec2) - corner(Vec2::min)).max_element()
}

impl Drawn {
    /// Both the communities and the drawing must show runs of so many nodes as groups.
    #[track_caller]
    fn assert_groups_of(&self, size: usize) {
        assert!(
            agreement(&self.communities, |node| node / size as u32) > 0.97,
            "{:?}",
            self.communities
        );
        let centres = Vec::from_iter(
            self.points.chunks(size).map(|group| group.iter().sum::<Vec2>() / size as f32),
        );
        let is_home = |(node, point): &(usize, &Vec2)| {
            centres
                .iter()
                .all(|centre| centre.distance(**point) >= centres[node / size].distance(**point))
        };
        assert!(
            100 * self.points.iter().enumerate().filter(is_home).count() >= 90 * self.points.len()
        );
    }
}

fn all_pairs(nodes: std::ops::Range<u32>) -> Edges {
    nodes.clone().flat_map(|b| (nodes.start..b).map(move |a| (a, b))).collect()
}

fn four_groups(seed: u64) -> Edges {
    planted(120, 5, &[(30, 94)], seed)
}

fn wobble(a: u32, b: u32) -> f32 {
    Dice(u64::from(1000 * a + b)).below(100) as f32 / 100.0
}

#[test]
fn a_table_of_similarities_shows_its_groups() {
    let similarity = |a, b| 0.05 * wobble(a, b) + if a / 20 == b / 20 { 0.8 } else { 0.68 };
    for seed in 1..=3 {
        drawn(&table(&all_pairs(0..100), similarity), &format!("map g.csv --seed {seed}"))
            .assert_groups_of(20);
    }
}

#[test]
fn the_communities_read_distances_as_the_layout_does() {
    let distances = table(&all_pairs(0..48), |a, b| {
        2.0 * wobble(a, b) + if a / 12 == b / 12 { 0.5 } else { 9.0 }
    });
    for command in ["map", "layout --communities"] {
        drawn(&distances, &format!("{command} g.csv --invert-weights")).assert_groups_of(12);
        drawn(&distances, &format!("{command} g.csv --edge-weight-influence=-1"))
            .assert_groups_of(12);
    }
    let plain = drawn(&table(&four_groups(1), |_, _| 1.0), "map g.csv");
    assert_eq!(
        drawn(&table(&four_groups(1), wobble), "map g.csv --edge-weight-influence 0").points,
        plain.points
    );
}

#[test]
fn one_huge_weight_or_clique_hides_no_group() {
    for seed in 1..=3 {
        let mut edges = four_groups(seed);
        edges.insert((0, 1));
        drawn(&table(&edges, |a, b| if a + b == 1 { 5e4 } else { 1.0 }), "map g.csv")
            .assert_groups_of(30);
        edges.extend(all_pairs(120..300).into_iter().chain([(0, 120)]));
        let communities = drawn(&table(&edges, |_, _| 1.0), "map g.csv").communities;
        assert!(agreement(&communities, |node| node.min(120) / 30) > 0.98);
    }
}

#[test]
fn nodes_with_weightless_edges_stay_near_and_are_warned_of() {
    let map = drawn(&table(&four_groups(1), |a, _| if a < 3 { 0.0 } else { 1.0 }), "map g.csv");
    assert_contains(&map.warnings, "3 nodes have only edges of weight 0");
    assert!(width(&map.points) < 1.15 * width(&map.points[3..]));
}

#[test]
fn twin_hubs_can_both_be_seen() {
    let edges = table(&(2..202).flat_map(|fan| [(0, fan), (1, fan)]).collect(), |_, _| 1.0);
    for seed in 1..=4 {
        let points = drawn(&edges, &format!("map g.csv --seed {seed}")).points;
        assert!(points[0].distance(points[1]) > 0.03 * width(&points));
    }
}

#[test]
fn isolates_leave_most_of_the_picture_to_the_rest() {
    let lone = String::from_iter((120..360).map(|node| format!("n{node},n{node},1\n")));
    let points = drawn(&(table(&four_groups(1), |_, _| 1.0) + &lone), "map g.csv").points;
    assert!(width(&points[..120]) > 0.7 * width(&points));
}

#[test]
fn discs_are_kept_apart_on_request() {
    let folder = Folder::with(&[("g.csv", &table(&preferential(800, 2, 1), |_, _| 1.0))]);
    let overlaps = |options: &str| {
        folder.run(&format!("map g.csv --sizes 2..12 -o m.csv {options}"));
        folder.json("quality g.csv --nodes m.csv --json")["overlaps"].as_u64().unwrap()
    };
    assert!(overlaps("") > 100);
    assert_eq!(
        [overlaps("--prevent-overlap"), overlaps("--prevent-overlap --dimensions 3")],
        [0, 0]
    );
}

#[test]
fn a_large_map_has_labels_if_they_are_asked_for() {
    let folder = Folder::with(&[(
        "g.csv",
        &table(&(1..2100).map(|node| (node / 3, node)).collect(), |_, _| 1.0),
    )]);
    let [usual, forty, many] = ["", "--labels 40", "--labels 200"].map(|option| {
        folder.run(&format!("map g.csv -o m.svg {option}"));
        folder.read("m.svg").matches("</text>").count()
    });
    assert!(
        forty == usual + 40 && (usual + 150..=usual + 200).contains(&many),
        "{usual} {forty} {many}"
    );
}

#[test]
fn bridges_can_be_seen_and_equal_nodes_share_the_labels() {
    let stars = (0..600).filter(|node| node % 200 > 0).map(|node| (node / 200 * 200, node));
    let edges = table(&stars.chain([(0, 200), (200, 400)]).collect(), |_, _| 1.0);
    let folder = Folder::with(&[("g.csv", &edges)]);
    folder.run("map g.csv -o m.svg");
    let svg = folder.read("m.svg");
    let labelled =
        svg.split(">n").skip(1).filter_map(|rest| rest.split('<').next()?.parse::<u32>().ok());
    let of_leaves = Vec::from_iter(labelled.filter(|node| node % 200 > 1).map(|node| node / 200));
    assert_eq!(HashSet::<&u32>::from_iter(&of_leaves).len(), 3);

    // The stars lie in a row, with nothing between them but the bridges.
    folder.run("map g.csv -o m.png --labels 0 --color-by none --width 800");
    let image = Image::decode(&folder.bytes("m.png"));
    let is_inked = |pixel: &[u8; 3]| pixel[2] > pixel[0].saturating_add(20);
    let columns =
        Vec::from_iter((0..800).map(|x| image.pixels.iter().skip(x).step_by(800).any(is_inked)));
    // The outermost leaves may stand a few columns apart.
    let blanks = columns.chunk_by(PartialEq::eq).filter(|run| !run[0] && run.len() > 8);
    assert_eq!(blanks.count(), 2, "the ink has a gap");
}
