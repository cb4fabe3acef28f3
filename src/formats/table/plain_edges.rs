//! Reads the plain rows of an edge list on all threads: those with two ids and perhaps a weight.
//!
//! Threads split pieces of the text and look up the ids that are known. One thread numbers the new
//! ids in order, so nodes keep the order of first mention, while the others split on. From the first piece that has any
//! other kind of row, or a fault, the rest is left to the reader that goes row by row.

use std::borrow::Cow;

use rayon::prelude::*;

use super::columns::Columns;
use super::formula::unguard;
use super::numbers::Decimal;
use super::records::{Record, Records};
use super::values::seconds;
use crate::engine::check_graph_size;
use crate::formats::fault::Parsed;
use crate::formats::missing::may_be_missing;
use crate::formats::network::{Ids, Network};

/// The bytes in a piece, and the pieces that each thread takes before new ids are numbered.
const PIECE: usize = 64 << 10;
const PIECES_PER_THREAD: usize = 4;

struct Piece<'a> {
    /// Read to its end.
    text: Records<'a>,
    ids: Vec<&'a str>,
    /// May be shorter than the edges, as a network's may.
    weights: Vec<f64>,
}

impl Columns {
    /// Moves `records` past the rows that it has added.
    pub fn read_plain(&self, network: &mut Network, records: &mut Records<'_>) {
        let (mut texts, mut ids) = (records.pieces(PIECE), std::mem::take(&mut network.ids));
        let mut split_on = |network: &Network| {
            let count = PIECES_PER_THREAD * rayon::current_num_threads();
            let texts = Vec::from_iter(texts.by_ref().take(count)).into_par_iter();
            texts.map(|text| self.split(network, text)).collect::<Vec<_>>()
        };
        let mut batch = if records.bytes_left() > PIECE { split_on(network) } else { Vec::new() };
        while !batch.is_empty() {
            let (ends, next) = rayon::join(|| numbered(&batch, &mut ids), || split_on(network));
            let pieces = batch.iter().flatten().zip(ends);
            let added = pieces.take_while(|(piece, ends)| piece.add_to(network, ends).is_ok());
            let count = added.map(|(piece, _)| records.skip_past(&piece.text)).count();
            batch = if count == batch.len() { next } else { Vec::new() };
        }
        network.ids = ids;
    }

    fn split<'a>(&self, network: &Network, mut text: Records<'a>) -> Option<Piece<'a>> {
        let Columns { ref names, ends, ref missing, weight, decimal, .. } = *self;
        let (mut row, mut ids, mut weights) = (Record::default(), Vec::new(), Vec::new());
        while text.read(&mut row).ok()? {
            if row.fields.len() > names.len() {
                return None;
            }
            for (column, field) in row.filled().filter(|(column, _)| !ends.contains(column)) {
                if Some(column) != weight {
                    return None;
                } else if let Some(weight) = weight_of(network, decimal, field).ok()? {
                    weights.resize(ids.len() / 2, 1.0);
                    weights.push(weight);
                }
            }
            for (column, missing) in ends.into_iter().zip(missing) {
                let Cow::Borrowed(field) = row.fields.get(column)? else { return None };
                ids.push(Some(unguard(field)).filter(|id| !missing.has(id))?);
            }
        }
        text.doubtful_comment.is_none().then_some(Piece { text, ids, weights })
    }
}

/// The nodes of each piece's ids, up to the first piece that is not plain.
fn numbered(batch: &[Option<Piece<'_>>], ids: &mut Ids) -> Vec<Vec<u32>> {
    let pieces = Vec::from_iter(batch.iter().map_while(Option::as_ref));
    let known: Vec<_> = pieces.par_iter().map(|piece| ids.find_all(&piece.ids)).collect();
    let number = |(piece, known): (&Piece<'_>, Vec<Option<u32>>)| {
        let ends = known.into_iter().zip(&piece.ids);
        ends.map(|(node, id)| node.or_else(|| ids.intern(id).ok())).collect()
    };
    pieces.into_iter().zip(known).map_while(number).collect()
}

impl Piece<'_> {
    fn add_to(&self, network: &mut Network, ends: &[u32]) -> Parsed {
        check_graph_size(0, network.edges.len() + ends.len() / 2)?;
        if !self.weights.is_empty() {
            network.weights.resize(network.edges.len(), 1.0);
            network.weights.extend(&self.weights);
        }
        let pairs = ends.as_chunks().0.iter();
        network.edges.extend(pairs.map(|&[source, target]| (source, target)));
        network.directed.resize(network.edges.len(), true);
        Ok(())
    }
}

/// The weight in a field, or in the dictionary that networkx writes in its place.
pub fn weight_of(network: &Network, decimal: Decimal, field: &str) -> Parsed<Option<f64>> {
    let spelled = match field.strip_prefix('{') {
        Some(dictionary) => dictionary
            .split_once("'weight':")
            .and_then(|(_, rest)| rest.split([',', '}']).next().map(str::trim)),
        None => Some(field),
    };
    let Some(spelled) = spelled.filter(|own| !may_be_missing(own)) else { return Ok(None) };
    let number = decimal.normalize(spelled)?.parse().ok();
    network.check_weight(spelled, number.or_else(|| seconds(spelled))).map(Some)
}
