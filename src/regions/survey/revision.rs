//! The communities of a graph that has changed, which differ from its earlier ones only where the
//! links clearly say so.
//!
//! Leiden, started from the earlier communities, proposes changes. It always finds some, since many
//! divisions are about equally good. So each is judged by what it gains for the volume that it moves.

use std::collections::{BTreeMap, VecDeque};

use crate::engine::support::OnProgress;
use crate::engine::{Csr, Partition, leiden};
use crate::{Leiden, Result};

/// Nodes leave their community if that gains this share of their volume.
const LEAVING: f64 = 0.1;
/// A community joins another if this share of its links goes there, beyond what chance would give.
const JOINING: f64 = 0.07;
/// One with less than this share of the other's nodes may join it by way of new nodes.
const SMALL: f64 = 0.05;

/// The nodes that were in one community, or are new, and are proposed for one community.
#[derive(Clone, Copy)]
struct Piece {
    earlier: Option<u32>,
    proposed: u32,
    size: u32,
    volume: f64,
}

/// `earlier` has each node's community unless it is new, numbered below the count of nodes.
pub(super) fn revise(
    csr: &Csr,
    earlier: &[Option<u32>],
    settings: &Leiden,
    on_progress: OnProgress<'_>,
) -> Result<Partition> {
    let nodes = earlier.len();
    let start = (nodes as u32..).zip(earlier).map(|(alone, earlier)| earlier.unwrap_or(alone));
    let start = Partition::of_labels(start.collect(), 2 * nodes).of_nodes;
    let proposal = leiden::groups(&leiden::improve(csr, start, settings, on_progress)?, nodes);

    let mut numbers = BTreeMap::new();
    let mut pieces = Vec::new();
    let volumes = csr.volumes();
    let piece_of = |node: usize| {
        let (earlier, proposed) = (earlier[node], proposal.of_nodes[node]);
        let number = *numbers.entry((earlier, proposed)).or_insert_with(|| {
            pieces.push(Piece { earlier, proposed, size: 0, volume: 0.0 });
            pieces.len() - 1
        });
        pieces[number].size += 1;
        pieces[number].volume += volumes[node];
        number as u32
    };
    let of_nodes = (0..nodes).map(piece_of).collect();
    let in_pieces = Partition { of_nodes, count: pieces.len() };
    let judge = Judge::new(&pieces, in_pieces.contract(csr), &proposal, settings.resolution);
    let verdicts: Vec<_> = (0..pieces.len()).map(|piece| judge.label(piece)).collect();
    let mut labels: Vec<_> =
        in_pieces.of_nodes.iter().map(|&piece| verdicts[piece as usize]).collect();

    // Where a merger was refused, new nodes go with those that they are nearest to.
    let mut frontier: VecDeque<_> = (0..nodes).filter(|&node| labels[node].is_some()).collect();
    while let Some(from) = frontier.pop_front() {
        for node in csr.neighbors(from) {
            if labels[node].is_none() && proposal.of_nodes[node] == proposal.of_nodes[from] {
                labels[node] = Some(commonest_beside(csr, node, &labels, &proposal).unwrap_or(0));
                frontier.push_back(node);
            }
        }
    }
    let labels =
        labels.iter().zip(&proposal.of_nodes).map(|(label, &proposed)| label.unwrap_or(proposed));
    let groups = Partition::of_labels(labels.collect(), proposal.count + pieces.len());
    Ok(groups.inner_edges(csr).components().clone())
}

fn commonest_beside(
    csr: &Csr,
    node: usize,
    labels: &[Option<u32>],
    proposal: &Partition,
) -> Option<u32> {
    let mut weights = BTreeMap::<u32, f64>::new();
    for (other, weight) in csr.ties(node) {
        if proposal.of_nodes[other] == proposal.of_nodes[node]
            && let Some(label) = labels[other]
        {
            *weights.entry(label).or_default() += weight;
        }
    }
    weights.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
}

struct Judge<'a> {
    pieces: &'a [Piece],
    between: Csr,
    /// For each earlier community, its largest piece.
    cores: BTreeMap<u32, usize>,
    /// For each proposed community, its volume, the largest core within it, and whether another
    /// core there stays apart.
    volumes: Vec<f64>,
    leads: Vec<Option<usize>>,
    is_shared: Vec<bool>,
    /// The resolution over the whole volume.
    density: f64,
}

impl<'a> Judge<'a> {
    fn new(pieces: &'a [Piece], between: Csr, proposal: &Partition, resolution: f64) -> Self {
        let mut cores = BTreeMap::new();
        let mut volumes = vec![0.0; proposal.count];
        let larger = |held: usize, other: usize| {
            if pieces[other].size > pieces[held].size { other } else { held }
        };
        for (number, piece) in pieces.iter().enumerate() {
            volumes[piece.proposed as usize] += piece.volume;
            if let Some(earlier) = piece.earlier {
                cores
                    .entry(earlier)
                    .and_modify(|core| *core = larger(*core, number))
                    .or_insert(number);
            }
        }
        let mut leads = vec![None; proposal.count];
        for &core in cores.values() {
            let lead = &mut leads[pieces[core].proposed as usize];
            *lead = Some(lead.map_or(core, |lead| larger(lead, core)));
        }
        let density = resolution / volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let is_shared = vec![false; proposal.count];
        let mut judge = Self { pieces, between, cores, volumes, leads, is_shared, density };
        for &core in judge.cores.values() {
            if judge.stays_apart(core) {
                judge.is_shared[pieces[core].proposed as usize] = true;
            }
        }
        judge
    }

    fn weight(&self, piece: usize, fits: impl Fn(&Piece) -> bool) -> f64 {
        self.between.ties(piece).filter(|tie| fits(&self.pieces[tie.0])).map(|tie| tie.1).sum()
    }

    /// What a piece gains in modularity by being in a proposed community, against being alone.
    fn gain(&self, piece: usize, community: u32) -> f64 {
        let Piece { proposed, volume, .. } = self.pieces[piece];
        let others =
            self.volumes[community as usize] - if proposed == community { volume } else { 0.0 };
        self.weight(piece, |other| other.proposed == community) - self.density * volume * others
    }

    fn stays_apart(&self, core: usize) -> bool {
        let Piece { proposed, size, volume, .. } = self.pieces[core];
        let Some(lead) = self.leads[proposed as usize].filter(|&lead| lead != core) else {
            return false;
        };
        // Its own new members would otherwise count as the other's.
        let is_small = f64::from(size) < SMALL * f64::from(self.pieces[lead].size);
        let to_new = self.weight(core, |other| {
            !is_small && other.proposed == proposed && other.earlier.is_none()
        });
        self.gain(core, proposed) - to_new < JOINING * (volume - to_new)
    }

    /// A piece's community, unless that is left to its neighbours.
    fn label(&self, piece: usize) -> Option<u32> {
        let Piece { earlier, proposed, volume, .. } = self.pieces[piece];
        let as_proposed = (!self.is_shared[proposed as usize]).then_some(proposed);
        let Some(&core) = earlier.and_then(|earlier| self.cores.get(&earlier)) else {
            return as_proposed;
        };
        let home = self.pieces[core].proposed;
        match piece == core {
            true if self.stays_apart(core) => Some((self.volumes.len() + core) as u32),
            true => Some(proposed),
            false if self.gain(piece, proposed) - self.gain(piece, home) >= LEAVING * volume => {
                as_proposed
            }
            false => self.label(core),
        }
    }
}
