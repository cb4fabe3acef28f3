//! Where the nodes start that an edit has added.

use super::scatter::complete;
use crate::engine::graph::Csr;
use crate::engine::system::System;
use crate::{Edge, Positions};

/// The new nodes, and the few others that it takes to place them.
pub(crate) struct Arrivals<'a> {
    system: System<'a>,
    first: usize,
    /// In ascending order: their earlier neighbours, and one more neighbour of each, whose edge gives the scale.
    pub hosts: Vec<u32>,
}

impl<'a> Arrivals<'a> {
    /// The nodes from `first` on are new.
    pub fn new(system: System<'a>, first: usize) -> Self {
        let earlier = |node| system.csr.neighbors(node).filter(move |&other| other < first);
        let hosts = (first..system.nodes.len()).flat_map(earlier);
        let hosts = hosts.flat_map(|host| earlier(host).take(1).chain([host]));
        let mut hosts = Vec::from_iter(hosts.map(|host| host as u32));
        hosts.sort_unstable();
        hosts.dedup();
        Self { system, first, hosts }
    }

    /// The positions of the new nodes, from those of the hosts.
    pub fn place(self, hosts: Positions, salt: u64) -> Positions {
        let (csr, count, dimensions) = (self.system.csr, hosts.len(), hosts.dimensions());
        let all = Vec::from_iter(
            self.hosts.into_iter().chain(self.first as u32..csr.node_count() as u32),
        );
        let edges = all.iter().zip(0..).flat_map(|(&node, own)| {
            let others =
                csr.neighbors(node as usize).take(if own < count as u32 { 1 } else { usize::MAX });
            let others = others.filter_map(|other| all.binary_search(&(other as u32)).ok());
            others.map(move |other| Edge::new(own, other as u32, 1.0))
        });
        let csr = &Csr::of_edges(all.len(), edges, true);
        let mut coordinates = hosts.into_vec();
        coordinates.resize(all.len() * dimensions, 0.0);
        let mut positions = Positions::trusted(dimensions, coordinates);
        let placed = Vec::from_iter((0..all.len()).map(|node| node < count));
        complete(&mut positions, &placed, System { csr, ..self.system }, salt);
        Positions::trusted(dimensions, positions.into_vec().split_off(count * dimensions))
    }
}
