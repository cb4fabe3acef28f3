//! An earlier map, which a new one is to resemble.

use std::path::Path;
use std::sync::Arc;

use crate::formats::fault::{Fault, shown};
use crate::formats::network::Network;
use crate::formats::network::reserved::KIND;
use crate::formats::{InputFile, NodeFile, Purpose, ReadOptions, grouped};
use crate::regions::lineage::{Ancestors, NodeChange};
use crate::regions::stored::StoredLevel;
use crate::regions::{Level, Regions};
use crate::{Earlier, Error, Positions, Result, Warning};

/// With less than this share of its nodes in common, a map is probably of other data.
const FEW_SHARED: f64 = 0.2;

/// An earlier output with positions, for [`Recipe::previous`](super::Recipe::previous). The new map
/// keeps its arrangement, and its regions' numbers, names and colours, as far as the data allow.
#[derive(Clone, Debug)]
pub struct Previous {
    pub(super) network: Arc<Network>,
    pub(super) positions: Arc<Positions>,
    pub(super) levels: Arc<[Option<StoredLevel>; 3]>,
}

impl Previous {
    /// Reads a table of positions or a graph file. The new map may be saved over it.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or a node has no position.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut file = NodeFile::open(path, &ReadOptions::default())?;
        file.input = Some(InputFile::new(path, Purpose::Previous));
        Self::of_file(&path.display().to_string(), file)
    }

    /// As [`read`](Self::read), for a file's content.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        Self::of_file(name, NodeFile::from_bytes(name, bytes, &ReadOptions::default())?)
    }

    fn of_file(name: &str, file: NodeFile) -> Result<Self> {
        let mut network = Network { name: name.into(), ..Network::default() };
        network.add_nodes(file)?;
        let levels = Level::ALL.map(|level| StoredLevel::read(&network, level)).into();
        Ok(Self { positions: network.positions()?.into(), network: network.into(), levels })
    }

    /// Finds a node by its id. Ids of two kinds get their kind before them once any is of both, so either
    /// map may have that where the other has not.
    fn counterpart_in(&self, network: &Network) -> impl Fn(usize) -> Option<u32> {
        let kind = |network: &'_ Network, node: usize| {
            Some(network.node_values.get(node, network.node_values.find(KIND)?)?.to_owned())
        };
        move |node| {
            let (id, earlier) = (network.id(node), &*self.network);
            earlier.find(id).or_else(|| {
                let own = kind(network, node)?;
                let bare = id.strip_prefix(&own).and_then(|rest| rest.strip_prefix(':'));
                let other = earlier.find(bare.unwrap_or(&format!("{own}:{id}")))?;
                (kind(earlier, other as usize)? == own).then_some(other)
            })
        }
    }

    fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        Fault::new(cause).in_file(&self.network.name)
    }
}

/// An earlier map beside the present network.
#[derive(Debug)]
pub(super) struct Update {
    pub previous: Previous,
    /// Each node's number in the earlier map.
    pub counterparts: Vec<Option<u32>>,
    pub shared: usize,
}

impl Update {
    pub fn new(previous: &Previous, network: &Network, dimensions: usize) -> Result<Self> {
        let counterparts: Vec<_> =
            (0..network.node_count()).map(previous.counterpart_in(network)).collect();
        let shared = counterparts.iter().flatten().count();
        if shared == 0 {
            let [old, new] = [&*previous.network, network]
                .map(|own| shown(own.ids().next().unwrap_or_default()));
            return Err(previous.refusal(format_args!(
                "it shares no id with the graph; its first is {old}, and the graph's is {new}"
            )));
        } else if previous.positions.dimensions() != dimensions {
            let own = previous.positions.dimensions();
            return Err(previous.refusal(format_args!(
                "it has {own} dimensions, and the new map is to have {dimensions}"
            )));
        }
        Ok(Self { previous: previous.clone(), counterparts, shared })
    }

    pub fn warning(&self) -> Option<Warning> {
        let (old, new) = (self.previous.positions.len(), self.counterparts.len());
        let [shared, old_nodes, new_nodes] = [self.shared, old, new].map(grouped);
        let cause = format_args!(
            "{}: only {shared} of its {old_nodes} ids are among the graph's {new_nodes}, so the new map can keep little of it",
            self.previous.network.name
        );
        ((self.shared as f64) < FEW_SHARED * old.max(new) as f64).then(|| Warning::new(cause, None))
    }

    /// The digest of what the earlier map was made from, if it has one.
    pub fn basis(&self) -> Option<u32> {
        self.previous.levels[Level::Community as usize].as_ref()?.basis()
    }

    /// The earlier drawing of some nodes. `are_linked` says that they are all those that have edges.
    pub fn earlier(
        &self,
        nodes: &[u32],
        regions: Option<&Regions>,
        are_linked: bool,
    ) -> Result<Earlier> {
        let counterparts =
            Vec::from_iter(nodes.iter().map(|&node| self.counterparts[node as usize]));
        let mut earlier = Earlier::new(&self.previous.positions, &counterparts)?;
        if are_linked {
            // Those that had no edges were alone in their regions, and most likely still have none.
            let communities = self.previous.levels[Level::Community as usize].as_ref();
            let alone = communities
                .map(|level| level.regions.values().filter(|own| own.members.len() == 1).count());
            earlier.nodes -= alone.unwrap_or(self.shared - counterparts.iter().flatten().count());
        }
        let changes = regions.filter(|own| own.grouped_by.is_none()).and_then(Regions::update);
        let has_moved = |&node: &u32| {
            changes.is_some_and(|own| own.node_changes[node as usize] == NodeChange::Moved)
        };
        Ok(earlier.with_moved(nodes.iter().map(has_moved)))
    }

    /// A map without that level has no ancestors there.
    pub fn ancestors(&self, level: Level) -> Ancestors {
        let Some(stored) = &self.previous.levels[level as usize] else {
            return Ancestors::default();
        };
        Ancestors {
            of_nodes: self.counterparts.iter().map(|&own| stored.numbers[own? as usize]).collect(),
            sizes: stored
                .regions
                .iter()
                .map(|(&number, own)| (number, own.members.len()))
                .collect(),
        }
    }
}
