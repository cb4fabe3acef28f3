//! The colour of each node, and a legend that is true to those colours.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::palette;
use crate::engine::support::quantile;
use crate::formats::network::{numbers, parse_color};
use crate::picture::text::labels::{shorten, shorten_to};
use crate::picture::{Color, ColorScale};
use crate::regions::{Level, Regions};

/// Whole numbers in a column whose name has one of these words only tell groups apart.
const GROUP_WORDS: [&str; 10] = [
    "category",
    "class",
    "cluster",
    "community",
    "component",
    "group",
    "kind",
    "module",
    "partition",
    "type",
];

const NO_ROW: u8 = u8::MAX;
/// The letters of a region's name that a legend has room for. Few names have more.
const LONGEST_NAME: usize = 56;

#[derive(Clone, Debug, Default)]
pub(crate) struct Legend {
    pub title: String,
    /// A row without a colour stands for all colours that have no row.
    pub entries: Vec<(Option<Color>, String)>,
    /// Whether the rows are samples of a range, and not categories.
    pub is_range: bool,
    /// The names of the first rows, which are one category each, and each node's row among those.
    /// A node of none has [`NO_ROW`].
    #[cfg_attr(not(feature = "viewer"), expect(dead_code))]
    pub categories: Vec<String>,
    pub rows_of_nodes: Vec<u8>,
}

impl Legend {
    /// The rows that explain these colours.
    pub fn for_colors(&self, shown: impl Iterator<Item = Color>) -> Self {
        if self.is_range || self.entries.is_empty() {
            return self.clone();
        }
        let mut unlisted: HashSet<_> = shown.map(|color| color.0).collect();
        let mut legend = self.clone();
        legend.entries.retain(|(color, _)| color.is_none_or(|color| unlisted.remove(&color.0)));
        legend.entries.retain(|(color, _)| color.is_some() || !unlisted.is_empty());
        legend
    }
}

pub(crate) struct Coloring {
    pub colors: Vec<Color>,
    pub legend: Legend,
}

impl Coloring {
    pub fn without_legend(colors: Vec<Color>) -> Self {
        Self { colors, legend: Legend::default() }
    }

    pub fn of_degrees(degrees: &[u32]) -> Self {
        Self::of_range("degree", &Vec::from_iter(degrees.iter().map(|&degree| Some(degree.into()))))
    }

    pub fn of_regions(regions: &Regions, degrees: &[u32]) -> Self {
        let membership = regions.communities().membership();
        let (firm, pale): (Vec<_>, Vec<_>) =
            (0..degrees.len()).partition(|&node| regions.is_firm_at(node));
        let keys = firm.iter().map(|&node| (degrees[node] > 0).then_some(membership[node]));
        let title = regions.grouped_by.as_deref().unwrap_or(if regions.survey.are_branches {
            "branch"
        } else {
            "community"
        });
        let names = regions.names_at(Level::Community);
        let name = |region: u32| shorten_to(&names[region as usize].to_string(), LONGEST_NAME);
        let color = |rank, region: u32| match &regions.lineage {
            Some(lineage) => Color(lineage.colors[region as usize]),
            None => palette::category(rank),
        };
        let Self { colors: of_firm, mut legend } =
            Self::of_categories(title, keys, name, color, palette::DISTINCT);
        let mut colors = vec![palette::PALE; degrees.len()];
        let rows = std::mem::replace(&mut legend.rows_of_nodes, vec![NO_ROW; degrees.len()]);
        for ((node, color), row) in firm.into_iter().zip(of_firm).zip(rows) {
            (colors[node], legend.rows_of_nodes[node]) = (color, row);
        }
        let row = (Some(palette::PALE), format!("no firm region ({})", pale.len()));
        legend.entries.extend((!pale.is_empty()).then_some(row));
        Self { colors, legend }
    }

    /// Colours to use as they are, a range of numbers, or categories. It is `None` if `scale` asks
    /// for a range and the values are no numbers.
    pub fn of_attribute<'a>(
        name: &str,
        values: impl Iterator<Item = Option<&'a str>> + Clone,
        scale: Option<ColorScale>,
    ) -> Option<Self> {
        let literal = |value: &str| parse_color(value).map(Color);
        let colors = values.clone().map(|value| value.map_or(Some(palette::NEUTRAL), literal));
        if let Some(colors) = scale.is_none().then(|| colors.collect()).flatten() {
            return Some(Self::without_legend(colors));
        }
        match (numbers(values.clone()), scale) {
            (numbers, Some(ColorScale::Range)) => Some(Self::of_range(name, &numbers?)),
            (Some(numbers), None) if !are_classes(name, &numbers) => {
                Some(Self::of_range(name, &numbers))
            }
            _ => {
                // Of two equally large categories, 9 comes before 10.
                let keys = values.map(|value| value.map(|value| (value.len(), value)));
                let color = |rank, _| palette::category(rank);
                Some(Self::of_categories(
                    name,
                    keys,
                    |(_, value)| shorten(value),
                    color,
                    palette::CHOSEN,
                ))
            }
        }
    }

    /// The `listed` largest categories get a row each.
    fn of_categories<K: Copy + Ord + Hash>(
        title: &str,
        keys: impl Iterator<Item = Option<K>> + Clone,
        name: impl Fn(K) -> String,
        color: impl Fn(usize, K) -> Color,
        listed: usize,
    ) -> Self {
        let mut counts = HashMap::new();
        keys.clone().for_each(|key| *counts.entry(key).or_insert(0usize) += 1);
        let missing = counts.get(&None).copied();
        let mut ranked: Vec<_> =
            counts.into_iter().filter_map(|(key, count)| Some((key?, count))).collect();
        ranked.sort_unstable_by_key(|&(key, count)| (Reverse(count), key));
        // Specks in colours of their own would only be noise.
        let speck = ranked.first().map_or(0, |first| first.1 / 25).max(4);
        let colored =
            ranked.partition_point(|&(_, count)| count > speck).max(listed).min(ranked.len());
        let ranks: HashMap<_, _> = (0..colored)
            .map(|rank| (ranked[rank].0, (rank, color(rank, ranked[rank].0))))
            .collect();
        let categories = Vec::from_iter(ranked.iter().take(listed).map(|&(key, _)| name(key)));

        let row = |(name, (key, count)): (&String, &(K, usize))| {
            (Some(ranks[key].1), format!("{name} ({count})"))
        };
        let mut entries: Vec<_> = categories.iter().zip(&ranked).map(row).collect();
        if colored > listed {
            entries.push((None, format!("{} more in other colours", colored - listed)));
        }
        let grey = match (ranked.len() - colored, missing) {
            (0, None) => None,
            (0, Some(count)) => Some(format!("none ({count})")),
            (small, None) => Some(format!("{small} smaller")),
            (small, Some(_)) => Some(format!("{small} smaller, or none")),
        };
        entries.extend(grey.map(|text| (Some(palette::NEUTRAL), text)));
        let look = |key: Option<K>| match key.and_then(|key| ranks.get(&key)) {
            Some(&(rank, color)) => (color, if rank < listed { rank as u8 } else { NO_ROW }),
            None => (palette::NEUTRAL, NO_ROW),
        };
        let (colors, rows_of_nodes) = keys.map(look).unzip();
        let title = title.to_owned();
        Self {
            colors,
            legend: Legend { title, entries, is_range: false, categories, rows_of_nodes },
        }
    }

    fn of_range(title: &str, numbers: &[Option<f64>]) -> Self {
        let [low, middle, high] = [0.0, 0.5, 1.0]
            .map(|share| quantile(numbers.iter().flatten().copied(), share).unwrap_or(0.0));
        let span = high - low;
        // A long tail would leave nearly all nodes in the first colour.
        let is_logarithmic = low >= 0.0 && middle - low < 0.1 * span;
        let bend = if is_logarithmic { span / (middle - low).max(span / 1000.0) } else { 1e-6 };
        let color = |number: f64| {
            let bent = bend * (number - low) / span.max(f64::MIN_POSITIVE);
            palette::ramp((bent.ln_1p() / bend.ln_1p()) as f32)
        };
        let are_whole = numbers.iter().flatten().all(|number| number.fract() == 0.0);
        let decimals = (2.0 - span.log10().floor()).clamp(0.0, 9.0) as usize;
        let decimals = if are_whole { 0 } else { decimals };
        let row = |share: f64| {
            let number = low + span * (share * bend.ln_1p()).exp_m1() / bend;
            let number = if are_whole { number.round() } else { number };
            (Some(color(number)), format!("{number:.decimals$}"))
        };
        let mut entries = Vec::from([1.0, 0.75, 0.5, 0.25, 0.0].map(row));
        entries.dedup();
        entries.extend(numbers.contains(&None).then(|| (Some(palette::NEUTRAL), "none".into())));
        Self {
            colors: numbers.iter().map(|number| number.map_or(palette::NEUTRAL, color)).collect(),
            legend: Legend {
                title: title.to_owned(),
                entries,
                is_range: true,
                ..Legend::default()
            },
        }
    }
}

/// Whether numbers name groups: there are few, or the name says so, or they count 0, 1, 2, … and
/// each is shared by several nodes.
fn are_classes(name: &str, numbers: &[Option<f64>]) -> bool {
    let given = || numbers.iter().flatten();
    let distinct = HashSet::<_>::from_iter(given().map(|number| number.to_bits())).len();
    let name = name.to_lowercase();
    let mentions = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let is_called_so = mentions(&GROUP_WORDS) && !mentions(&["size", "count", "number"]);
    let count_up = given().all(|&number| (0.0..distinct as f64).contains(&number))
        && distinct <= palette::CHOSEN.min(given().count() / 3);
    let are_few = distinct <= palette::DISTINCT;
    are_few || ((is_called_so || count_up) && given().all(|number| number.fract() == 0.0))
}
