//! Reads the plain rows of an edge list on all threads: those with two ids and perhaps a weight.
//!
//! Threads split pieces of the text and look up the ids that are known. One thread then numbers the
//! new ids in order, so nodes keep the order of first mention. From the first piece that has any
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
use crate::formats::network::Network;

/// The bytes in a piece, and the pieces that each thread takes before new ids are numbered.
const PIECE: usize = 64 << 10;
const PIECES_PER_THREAD: usize = 4;

#[derive(Default)]
struct Piece<'a> {
    ids: Vec<&'a str>,
    /// Their nodes, where those were known.
    ends: Vec<Option<u32>>,
    /// May be shorter than the edges, as a network's may.
    weights: Vec<f64>,
}

impl Columns {
    /// Moves `records` past the rows that it has added.
    pub fn read_plain(&self, network: &mut Network, records: &mut Records<'_>) {
        while records.bytes_left() > PIECE {
            let texts =
                records.pieces(PIECE).take(PIECES_PER_THREAD * rayon::current_num_threads());
            let pieces = Vec::from_iter(texts).into_par_iter();
            let pieces = pieces.map(|mut text| Some((self.split(network, &mut text)?, text)));
            for piece in pieces.collect::<Vec<_>>() {
                match piece.map(|(piece, text)| (piece.add_to(network), text)) {
                    Some((Ok(()), text)) => records.skip_past(&text),
                    _ => return,
                }
            }
        }
    }

    fn split<'a>(&self, network: &Network, text: &mut Records<'a>) -> Option<Piece<'a>> {
        let Columns { ref names, ends, ref missing, weight, decimal, .. } = *self;
        let (mut piece, mut row, mut ids) = (Piece::default(), Record::default(), Vec::new());
        while text.read(&mut row).ok()? {
            if row.fields.len() > names.len() {
                return None;
            }
            for (column, field) in row.filled().filter(|(column, _)| !ends.contains(column)) {
                if Some(column) != weight {
                    return None;
                } else if let Some(weight) = weight_of(network, decimal, field).ok()? {
                    piece.weights.resize(ids.len() / 2, 1.0);
                    piece.weights.push(weight);
                }
            }
            for (column, missing) in ends.into_iter().zip(missing) {
                let Cow::Borrowed(field) = row.fields.get(column)? else { return None };
                ids.push(Some(unguard(field)).filter(|id| !missing.has(id))?);
            }
        }
        piece.ends = network.ids.find_all(&ids);
        piece.ids = ids;
        text.doubtful_comment.is_none().then_some(piece)
    }
}

impl Piece<'_> {
    fn add_to(self, network: &mut Network) -> Parsed {
        check_graph_size(0, network.edges.len() + self.ends.len() / 2)?;
        let number = |(end, id): (Option<u32>, _)| end.map_or_else(|| network.ids.intern(id), Ok);
        let ends = self.ends.into_iter().zip(self.ids).map(number).collect::<Parsed<Vec<_>>>()?;
        if !self.weights.is_empty() {
            network.weights.resize(network.edges.len(), 1.0);
            network.weights.extend(self.weights);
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
