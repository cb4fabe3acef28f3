//! A legend tells the truth, and hides nothing.

use std::collections::BTreeSet;

use forcemap::Positions;
use forcemap::formats::Network;
use forcemap::picture::{ColorScale, Style};

use crate::common::*;
use crate::pictures::paint;

const NODES: usize = 900;

/// A square that is full of nodes, which have this attribute.
fn square(name: &str, value: impl Fn(usize) -> Option<String>) -> (Network, Positions) {
    let mut network = Network::from_graph(&forcemap::generate::grid(30, 30).unwrap());
    network.set_attribute(name, (0..NODES).map(value)).unwrap();
    let points = (0..NODES).flat_map(|node| [(node % 30) as f32, (node / 30) as f32]);
    (network, Positions::new(2, points.collect()).unwrap())
}

fn svg_of(
    (network, positions): &(Network, Positions),
    name: &str,
    scale: Option<ColorScale>,
) -> String {
    let change = |style: &mut Style| {
        (style.color_by, style.color_scale) = (name.into(), scale);
        (style.labels, style.width, style.height) = (Some(0), 600, 600);
    };
    paint(network, positions, change).1
}

/// An attribute of each element of this kind, in their order.
fn each<'a>(svg: &'a str, element: &str, attribute: &str) -> Vec<&'a str> {
    let (start, name) = (format!("<{element} "), format!(" {attribute}=\""));
    let lines = svg.lines().filter(|line| line.starts_with(&start));
    lines.map(|line| line.split_once(&name).unwrap().1.split('"').next().unwrap()).collect()
}

#[test]
fn swatches_are_the_colours_of_the_nodes() {
    for (kinds, has_gaps) in [(3, true), (18, false), (24, true), (800, false)] {
        let value = |node| (!has_gaps || node > 9).then(|| format!("type {}", node % kinds));
        let svg = svg_of(&square("kind", value), "kind", None);
        let fills = each(&svg, "circle", "fill");
        let (nodes, swatches) = fills.split_at(NODES);
        assert_eq!(BTreeSet::from_iter(nodes), BTreeSet::from_iter(swatches), "{kinds}");
        assert_eq!(BTreeSet::from_iter(swatches).len(), swatches.len());
    }
}

#[test]
fn colours_without_a_row_get_no_swatch() {
    let svg = svg_of(&square("kind", |node| Some(format!("k{}", node % 30))), "kind", None);
    assert_contains(&svg, ">6 more in other colours<");
    assert_eq!(each(&svg, "circle", "fill").len(), NODES + 24);
}

#[test]
fn a_legend_lists_only_what_is_in_the_picture() {
    let (network, positions) =
        square("kind", |node| Some(if node == 0 { "far" } else { "near" }.into()));
    let mut points = positions.into_vec();
    points[0] = 1e6;
    let svg = svg_of(&(network, Positions::new(2, points).unwrap()), "kind", None);
    assert!(svg.contains(">near (899)<") && !svg.contains(">far"));
}

#[test]
fn a_legend_covers_no_node() {
    let svg =
        svg_of(&square("kind", |node| Some(format!("a long name {}", node % 18))), "kind", None);
    let numbers = |element, attribute| -> Vec<f32> {
        each(&svg, element, attribute).iter().map(|text| text.parse().unwrap()).collect()
    };
    let rows = numbers("text", "x").into_iter().zip(numbers("text", "textLength"));
    let right = rows.map(|(middle, length)| middle + length / 2.0).fold(0.0, f32::max);
    assert!(right > 60.0 && numbers("circle", "cx")[..NODES].iter().all(|&x| x > right));
}

#[test]
fn classes_are_categories_unless_the_style_says_otherwise() {
    let is_categorical = |name, value: fn(usize) -> usize, scale| {
        svg_of(&square(name, |node| Some(value(node).to_string())), name, scale).contains(" (50)<")
    };
    assert!(is_categorical("modularity_class", |node| node % 18 * 7, None));
    assert!(is_categorical("zone", |node| node % 18, None));
    assert!(!is_categorical("year", |node| 1990 + node % 18, None));
    assert!(is_categorical("year", |node| 1990 + node % 18, Some(ColorScale::Categories)));
    assert!(!is_categorical("zone", |node| node % 18, Some(ColorScale::Range)));
}
