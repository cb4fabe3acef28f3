//! The graphs that the window offers, to show what the engine can do.

use glam::Vec2;

use crate::engine::support::{Random, square};
use crate::formats::{Network, ReadOptions};
use crate::{Graph, Result};

/// In edges.
pub const SIZES: [usize; 5] = [Example::FIRST_SIZE, 100_000, 300_000, 1_000_000, 5_000_000];
/// The attribute that counts the members of a growing network in the order in which they come.
pub const ARRIVAL: &str = "arrival";

const FIELDS: [(&str, [&str; 5]); 6] = [
    ("music", ["jazz", "opera", "techno", "reggae", "folk"]),
    ("science", ["physics", "botany", "geology", "genetics", "astronomy"]),
    ("sport", ["rowing", "tennis", "judo", "cycling", "hockey"]),
    ("food", ["bread", "cheese", "coffee", "curry", "chocolate"]),
    ("craft", ["pottery", "weaving", "joinery", "printing", "origami"]),
    ("games", ["chess", "poker", "darts", "bridge", "dominoes"]),
];
const TOPICS_IN_FIELD: usize = 5;
/// A member brings this many links. They stay within its circle, its topic and its field with these
/// probabilities, and otherwise go anywhere.
const LINKS: usize = 4;
const WITHIN: [f64; 3] = [0.78, 0.975, 0.997];
/// The mesh has a hole in its middle and six round that, with this share of its radius.
const HOLE: f32 = 0.19;

/// A graph that comes with the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Example {
    /// Circles within topics within fields, which find each other from a start at random.
    Communities,
    /// A disc of triangles with seven holes, which unfolds.
    Mesh,
    /// The communities, whose members arrive while the layout runs.
    Growing,
    /// The crates that forcemap is built from. It has one size.
    Crates,
}

impl Example {
    /// The edges that any device can animate. The window goes on to as many as its own can.
    pub const FIRST_SIZE: usize = 30_000;

    pub(super) const ALL: [Self; 4] = [Self::Communities, Self::Mesh, Self::Growing, Self::Crates];

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Communities => "Nested communities",
            Self::Mesh => "A mesh that unfolds",
            Self::Growing => "A network that grows",
            Self::Crates => "The crates of forcemap",
        }
    }

    /// Whether the forces alone bring order into a start at random. A mesh would stay folded.
    pub(super) fn sorts_itself(self) -> bool {
        self != Self::Mesh
    }

    /// Makes it with about this many edges.
    pub fn network(self, edges: usize, seed: u64) -> Result<Network> {
        crate::engine::check_graph_size(0, edges)?;
        match self {
            Self::Communities | Self::Growing => clubs(edges / LINKS, seed),
            Self::Mesh => mesh(edges),
            Self::Crates => {
                let table = include_bytes!("../../data/dependencies.csv").to_vec();
                Network::from_bytes("dependencies.csv", table, &ReadOptions::default())
            }
        }
    }
}

/// Members arrive one by one, and new topics and circles open as they do. Each links to earlier ones,
/// and prefers those that have many links.
fn clubs(members: usize, seed: u64) -> Result<Network> {
    let (mut random, all_topics) = (Random::new(seed), FIELDS.len() * TOPICS_IN_FIELD);
    // Each group lists its members once for each of their links.
    let mut circles = vec![Vec::<Vec<u32>>::new(); all_topics];
    let (mut topics, mut fields) = (vec![Vec::new(); all_topics], vec![Vec::new(); FIELDS.len()]);
    let (mut all, mut edges, mut topic_of) = (Vec::new(), Vec::new(), Vec::new());
    for member in 0..members as u32 {
        let open = (1.6 * f64::from(member) / members as f64).min(1.0) * all_topics as f64;
        let topic = (open * random.unit().powf(0.7)) as usize;
        let circles = &mut circles[topic];
        if circles.is_empty() || random.below(members.isqrt().max(1)) == 0 {
            circles.push(Vec::new());
        }
        let circle = (circles.len() as f64 * random.unit().sqrt()) as usize;
        let groups = [
            &mut circles[circle],
            &mut topics[topic],
            &mut fields[topic / TOPICS_IN_FIELD],
            &mut all,
        ];
        let mut own = [member; LINKS];
        for other in &mut own {
            let draw = random.unit();
            let wide_enough = &groups[WITHIN.partition_point(|&within| within < draw)..];
            if let Some(group) = wide_enough.iter().find(|group| !group.is_empty()) {
                *other = group[random.below(group.len())];
            }
        }
        edges.extend(own.iter().filter(|&&other| other != member).map(|&other| (member, other)));
        let hosts = own.into_iter().filter(|&other| topic_of.get(other as usize) == Some(&topic));
        let linked = Vec::from_iter(hosts.take(1).chain([member; LINKS]));
        groups.into_iter().for_each(|group| group.extend(&linked));
        topic_of.push(topic);
    }
    edges.dedup();
    let graph = Graph::builder().nodes(members).edges(edges).undirected(true).build()?;
    let mut network = Network::from_graph(&graph);
    let names =
        || topic_of.iter().map(|topic| (FIELDS[topic / TOPICS_IN_FIELD], topic % TOPICS_IN_FIELD));
    let label = |(member, ((_, topics), topic)): (usize, ((_, [&str; 5]), usize))| {
        Some(format!("{} {}", invented_name(member), topics[topic]))
    };
    network.set_attribute("label", names().enumerate().map(label))?;
    network.set_attribute("field", names().map(|((field, _), _)| Some(field)))?;
    network.set_attribute(ARRIVAL, (1..=members).map(|rank| Some(rank.to_string())))?;
    Ok(network)
}

fn mesh(edges: usize) -> Result<Network> {
    // A node has three edges, and the area of two triangles.
    let area = edges as f32 / 3.0 * 0.75f32.sqrt() / (1.0 - 7.0 * square(HOLE));
    let radius = (area / std::f32::consts::PI).sqrt();
    let holes = [0f32, 1.0, 2.0, 3.0, 4.0, 5.0]
        .map(|sixth| 0.6 * Vec2::from_angle((60.0 * sixth).to_radians()));
    let (side, mut count) = (3 * radius as usize + 3, 0..);
    let number = |cell: usize| {
        let [x, y] = [cell % side, cell / side].map(|at| (at as f32 - side as f32 / 2.0) / radius);
        let point = Vec2::new(x + y / 2.0, y * 0.75f32.sqrt());
        let is_solid = holes.iter().all(|hole| hole.distance(point) > HOLE);
        (is_solid && (HOLE..1.0).contains(&point.length())).then(|| count.next())?
    };
    let numbers = Vec::from_iter((0..side * side).map(number));
    let pairs =
        (0..side * (side - 1)).flat_map(|cell| [1, side - 1, side].map(|step| (cell, cell + step)));
    let pairs = pairs.filter_map(|(a, b)| numbers[a].zip(numbers[b]));
    let graph = Graph::builder().edges(pairs).undirected(true).build()?;
    let mut network = Network::from_graph(&graph);
    network
        .set_attribute("label", (0..graph.node_count()).map(|node| Some(invented_name(node))))?;
    Ok(network)
}

/// Three syllables or more, which differ for every number.
fn invented_name(number: usize) -> String {
    const CONSONANTS: &[u8] = b"bdgklmnrstvz";
    const VOWELS: &[u8] = b"aeiou";
    let (syllables, mut name) = (CONSONANTS.len() * VOWELS.len(), String::new());
    // Each digit is shifted by the last, or names that follow each other would rhyme.
    let (mut rest, mut syllable) = (number, 0);
    while rest > 0 || name.len() < 6 {
        syllable = (13 * (syllable + rest % syllables) + 7) % syllables;
        name.extend(
            [CONSONANTS[syllable / VOWELS.len()], VOWELS[syllable % VOWELS.len()]].map(char::from),
        );
        rest /= syllables;
    }
    name[..1].to_uppercase() + &name[1..]
}
