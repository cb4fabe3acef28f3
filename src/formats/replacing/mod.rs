//! Keeps an output from replacing a file that was read with one that holds less.

mod contents;
mod earlier_output;

use std::fmt::Display;
use std::path::Path;

use super::{Drawing, Format, InputFile, NegativeWeights, NodeFile, Purpose, ReadOptions};
use crate::formats::network::Network;
use crate::{Error, Hint, Positions, Result, Warning};

pub(crate) fn refusal(path: &Path, cause: impl Display, hint: Option<Hint>) -> Error {
    Error::WouldLose { warning: Warning::new(format_args!("{} {cause}", path.display()), hint) }
}

/// For an output that holds no data, such as a picture.
pub(crate) fn spare(inputs: &[InputFile], path: &Path) -> Result<()> {
    let Some(input) = inputs.iter().find(|input| input.is_at(path)) else { return Ok(()) };
    let cause = match input.purpose {
        Purpose::Graph => "is the input, whose edges would be lost",
        Purpose::Nodes => "holds the nodes' attributes, which would be lost",
        Purpose::Previous => "holds the previous map, which would be lost",
        Purpose::Names => "holds the names, which would be lost",
    };
    Err(refusal(path, cause, None))
}

/// For a table or a graph file of a network, at these positions if they are known yet. It gives
/// another network to write, if a previous map at this path has columns that must go on.
pub(crate) fn succeed(
    inputs: &[InputFile],
    path: &Path,
    network: &Network,
    positions: Option<&Positions>,
) -> Result<Option<Network>> {
    let format = Drawing::format_for(path)?;
    let mut successor = None;
    for input in inputs.iter().filter(|input| input.is_at(path)) {
        let loses_edges = input.purpose == Purpose::Graph && format.is_table();
        if loses_edges || input.purpose == Purpose::Names {
            spare(std::slice::from_ref(input), path)?;
        }
        let lost = |what: String| {
            refusal(path, format_args!("was read, and writing over it would lose {what}"), None)
        };
        let old = reread(path, format).map_err(lost)?;
        if input.purpose == Purpose::Previous && old.is_succeeded_by(network) {
            successor = contents::carry_over(&old, network).map_err(lost)?;
        } else {
            contents::compare(&old, network, positions).map_err(lost)?;
        }
    }
    Ok(successor)
}

/// The file as it is now, whatever the job's options left out of it. The error says what of it no
/// writer could give back.
fn reread(path: &Path, format: Format) -> Result<Network, String> {
    let options =
        ReadOptions { negative_weights: Some(NegativeWeights::Absolute), ..ReadOptions::default() };
    let unreadable = |_| "what only its options for reading bring out".to_owned();
    let file = NodeFile::open(path, &options).map_err(unreadable)?;
    let mut old = Network::default();
    if file.format() != format {
        return Err(format!("its content, which is {}", file.format()));
    } else if file.has_comments() {
        return Err("its comments".into());
    } else if format.is_table() {
        old.add_nodes(file).map_err(unreadable)?;
    } else {
        old = Network::read(path, &options).map_err(unreadable)?;
    }
    let is_mixed = format == Format::GraphMl && old.is_mixed();
    let unwritten = old.dropped.iter().map(AsRef::as_ref).chain(old.origin.unread.iter().copied());
    match Vec::from_iter(unwritten.chain(is_mixed.then_some("mix of directions"))) {
        unwritten if unwritten.is_empty() => Ok(old),
        unwritten => Err(format!("its {}", unwritten.join(", and its "))),
    }
}
