//! The colour and size of each node, for pictures and the window alike.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;

use super::{Color, ColorBy, SizeBy, Style, palette};
use crate::formats::{Network, parse_color};
use crate::statistics::quantile;
use crate::{Communities, Error, Graph, Leiden, Result};

/// The share of a drawing's area that its nodes cover, if no radius hits a limit.
const COVERAGE: f32 = 0.075;
/// The largest radius, as a share of the drawing's side.
const MAX_RADIUS: f32 = 0.028;
/// The largest node is at most this many times as wide as the smallest.
const MAX_RATIO: f32 = 12.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Legend {
    pub title: String,
    pub entries: Vec<(Color, String)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Appearance {
    pub colors: Vec<Color>,
    pub legend: Legend,
    pub radii: Vec<f32>,
    /// The radii times this are shares of the drawing's side. `None` if they are in its units.
    pub radius_scale: Option<f32>,
    /// The nodes from the largest down, and from the most linked down among equals.
    pub by_size: Vec<u32>,
    /// Whether each node is in a component large enough to belong to the main body.
    pub in_body: Vec<bool>,
}

impl Appearance {
    #[cfg(feature = "viewer")]
    pub fn new(network: &Network, graph: &Graph, style: &Style) -> Result<Self> {
        Self::with_communities(network, graph, style, None)
    }

    /// Finds the communities if the style needs them and none are given.
    pub fn with_communities(
        network: &Network,
        graph: &Graph,
        style: &Style,
        communities: Option<&Communities>,
    ) -> Result<Self> {
        let (colors, legend) = colors(network, graph, &style.color_by, communities)?;
        let radii = radii(network, graph, &style.size_by)?;
        let area: f32 = radii
            .iter()
            .map(|&radius| f64::from(radius * radius) * std::f64::consts::PI)
            .sum::<f64>() as f32;
        let scale =
            (COVERAGE / area).sqrt().min(MAX_RADIUS / radii.iter().copied().fold(1.0, f32::max));
        let mut by_size: Vec<_> = (0..radii.len() as u32).collect();
        by_size.sort_by_key(|&node| {
            Reverse((radii[node as usize].to_bits(), graph.csr.degree(node as usize)))
        });
        let in_body = graph.csr.components().main_body();
        Ok(Self {
            colors,
            legend,
            radii,
            radius_scale: (style.size_by != SizeBy::Layout).then_some(scale),
            by_size,
            in_body,
        })
    }
}

/// How dark one edge is, if `ink` is the length of all edges and `area` that of the drawing, both
/// in pixels. Where edges pile up to a depth `d`, they cover `1 − exp(−d)` of the background.
pub(crate) fn edge_depth(ink: f32, area: f32) -> f32 {
    (0.9 * area / ink.max(1.0)).clamp(0.002, 1.0)
}

fn values<'a>(
    network: &'a Network,
    name: &str,
) -> Result<impl Iterator<Item = Option<&'a str>> + Clone + use<'a>> {
    network.attribute(name).ok_or_else(|| {
        let names: Vec<_> = network.attribute_names().map(|name| format!("{name:?}")).collect();
        let known = if names.is_empty() {
            "they have none".into()
        } else {
            format!("they have {}", names.join(", "))
        };
        Error::Unsupported(format!("the nodes have no attribute {name:?}; {known}"))
    })
}

/// The values as numbers, if all that are there are numbers.
pub(crate) fn numbers<'a>(
    values: impl Iterator<Item = Option<&'a str>>,
) -> Option<Vec<Option<f64>>> {
    values
        .map(|value| {
            value.map_or(Some(None), |value| {
                value.parse().ok().map(|number: f64| number.is_finite().then_some(number))
            })
        })
        .collect()
}

fn colors(
    network: &Network,
    graph: &Graph,
    by: &ColorBy,
    communities: Option<&Communities>,
) -> Result<(Vec<Color>, Legend)> {
    Ok(match by {
        ColorBy::None => (vec![palette::category(0); graph.node_count()], Legend::default()),
        ColorBy::Degree => by_range(
            "degree",
            &graph.degrees().map(|degree| Some(degree as f64)).collect::<Vec<_>>(),
        ),
        ColorBy::Community => {
            let find = || Leiden::default().run(graph).map(Cow::Owned);
            let communities = communities.map_or_else(find, |given| Ok(Cow::Borrowed(given)))?;
            let (typical, label) =
                (Vec::from_iter(communities.typical_members()), network.labels());
            let name = |&community: &u32| {
                format!("around {}", label(typical[community as usize][0] as usize))
            };
            let linked = communities.membership().iter().zip(graph.degrees());
            by_category(
                "community",
                linked.map(|(&community, degree)| (degree > 0).then_some(community)),
                name,
            )
        }
        ColorBy::Attribute(name) => {
            let values = values(network, name)?;
            let literal = values.clone().map(|value| {
                value.map_or(Some(palette::NEUTRAL), |value| parse_color(value).map(Color))
            });
            let has_many = || {
                values.clone().flatten().collect::<std::collections::HashSet<_>>().len()
                    > palette::DISTINCT
            };
            match (literal.collect(), numbers(values.clone())) {
                (Some(colors), _) => (colors, Legend::default()),
                (None, Some(numbers)) if has_many() => by_range(name, &numbers),
                _ => by_category(name, values, |value| (*value).to_owned()),
            }
        }
    })
}

fn by_category<K: Copy + Ord + Hash>(
    title: &str,
    keys: impl Iterator<Item = Option<K>> + Clone,
    name: impl Fn(&K) -> String,
) -> (Vec<Color>, Legend) {
    let mut counts = HashMap::new();
    keys.clone().flatten().for_each(|key| *counts.entry(key).or_insert(0usize) += 1);
    let mut ranked: Vec<_> = counts.into_iter().collect();
    ranked.sort_by_key(|&(key, count)| (Reverse(count), key));
    // Specks in colours of their own would only be noise.
    let least = ranked.first().map_or(0, |first| first.1 / 25);
    let shown = ranked
        .iter()
        .enumerate()
        .take_while(|&(rank, &(_, count))| rank < palette::DISTINCT || count > least.max(4));
    let palette: HashMap<_, _> =
        shown.map(|(rank, &(key, _))| (key, palette::category(rank))).collect();

    let mut entries: Vec<_> = ranked
        .iter()
        .take(palette::DISTINCT)
        .map(|(key, count)| {
            (palette[key], format!("{} ({count})", super::labels::shorten(&name(key))))
        })
        .collect();
    entries.extend(
        (ranked.len() > palette::DISTINCT)
            .then(|| (palette::NEUTRAL, format!("{} more", ranked.len() - palette::DISTINCT))),
    );
    let colors =
        keys.map(|key| key.and_then(|key| palette.get(&key).copied()).unwrap_or(palette::NEUTRAL));
    (colors.collect(), Legend { title: title.to_owned(), entries })
}

fn by_range(title: &str, numbers: &[Option<f64>]) -> (Vec<Color>, Legend) {
    let [low, middle, high] = [0.0, 0.5, 1.0]
        .map(|share| quantile(numbers.iter().flatten().copied(), share).unwrap_or(0.0));
    // A long tail would leave nearly all nodes in the first colour.
    let is_logarithmic = low >= 0.0 && middle - low < 0.1 * (high - low);
    let bend = if is_logarithmic {
        (high - low) / (middle - low).max((high - low) / 1000.0)
    } else {
        1e-6
    };
    let share = |number: f64| {
        (bend * (number - low) / (high - low).max(f64::MIN_POSITIVE)).ln_1p() / bend.ln_1p()
    };
    let entries = [1.0, 0.75, 0.5, 0.25, 0.0].map(|share: f64| {
        let number = low + (high - low) * (share * bend.ln_1p()).exp_m1() / bend;
        let decimals = (2.0 - (high - low).log10().floor()).clamp(0.0, 9.0) as usize;
        (palette::ramp(share as f32), format!("{number:.decimals$}"))
    });
    let colors = numbers.iter().map(|number| {
        number.map_or(palette::NEUTRAL, |number| palette::ramp(share(number) as f32))
    });
    (colors.collect(), Legend { title: title.to_owned(), entries: entries.into() })
}

fn radii(network: &Network, graph: &Graph, by: &SizeBy) -> Result<Vec<f32>> {
    let amounts: Vec<f64> = match by {
        SizeBy::None => return Ok(vec![1.0; graph.node_count()]),
        SizeBy::Layout => return Ok(graph.traits.iter().map(|traits| traits.size.abs()).collect()),
        SizeBy::Degree => graph.degrees().map(|degree| degree as f64).collect(),
        SizeBy::Attribute(name) => {
            let not_numbers = || {
                Error::Unsupported(format!(
                    "the attribute {name:?} cannot give sizes, since it does not hold numbers"
                ))
            };
            numbers(values(network, name)?)
                .ok_or_else(not_numbers)?
                .into_iter()
                .map(|number| number.unwrap_or(0.0))
                .collect()
        }
    };
    // Area shows the amount, on top of a least size.
    let (low, high) = amounts
        .iter()
        .fold((0f64, 0f64), |(low, high), &amount| (low.min(amount), high.max(amount)));
    let typical = quantile(amounts.iter().map(|amount| amount - low), 0.25).unwrap_or(0.0);
    let unit = typical.max((high - low) / f64::from(MAX_RATIO).powi(2)).max(f64::MIN_POSITIVE);
    Ok(amounts
        .into_iter()
        .map(|amount| (0.5 + (amount - low) / unit).min(1e3).sqrt() as f32)
        .collect())
}
