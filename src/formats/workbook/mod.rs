//! Workbooks of Excel and OpenDocument: a sheet of edges, and perhaps one of nodes.

mod ods_extent;
mod sheets;

pub use self::sheets::sheets;

use self::sheets::Sheet;
use super::ReadOptions;
use super::table::{self, Table, graph_score, has_node_header};
use crate::formats::fault::{Fault, Parsed, mentioned, shown};
use crate::formats::network::Network;
use crate::{Hint, Warning};

/// A later sheet is taken for that of the edges only if it scores so much more.
const MARGIN: f32 = 4.0;

/// Reads a sheet as a table, and names it in a fault.
fn as_table(
    sheet: &Sheet,
    options: &ReadOptions,
    read: impl FnOnce(&Table<'_>) -> Parsed,
) -> Parsed {
    read(&Table::of_sheet(&sheet.rows, options))
        .map_err(|fault| fault.of(format_args!("sheet {}", shown(&sheet.name))))
}

fn is_of_nodes(sheet: &Sheet, options: &ReadOptions) -> bool {
    has_node_header(&Table::of_sheet(&sheet.rows, options))
}

pub fn read_graph(network: &mut Network, sheets: &[Sheet], options: &ReadOptions) -> Parsed {
    let edges = match &options.sheet {
        Some(name) => find(sheets, name)?,
        None => likeliest(sheets, options),
    };
    let Some(sheet) = sheets.get(edges) else { return Ok(()) };
    let nodes = (0..sheets.len()).find(|&at| at != edges && is_of_nodes(&sheets[at], options));
    let add_nodes = |network: &mut Network, at: usize| {
        as_table(&sheets[at], options, |table| {
            table::read_nodes(network, table, options.node_key.as_deref())
        })
    };
    // Nodes are numbered in the order of the sheets, unless their ids depend on the edges' kinds.
    let early = nodes.filter(|&at| at < edges && !options.two_mode);
    early.map_or(Ok(()), |at| add_nodes(network, at))?;
    as_table(sheet, options, |table| table::read_graph(network, table, options))?;
    nodes.filter(|_| early.is_none()).map_or(Ok(()), |at| add_nodes(network, at))?;
    if sheets.len() > 1 {
        network.origin_mut().reading.say(&format!("on the sheet {}", mentioned(&sheet.name)));
    }
    let is_passed_over = |&at: &usize| at != edges && Some(at) != nodes && options.sheet.is_none();
    for sheet in (0..sheets.len()).filter(is_passed_over).map(|at| &sheets[at]) {
        let holds_graph = score(sheet, options).is_some_and(|score| score >= 2.0 * MARGIN);
        let hint = holds_graph.then(|| Hint::choose([vec![("sheet", sheet.name.to_string())]]));
        let cause = format!("the sheet {} was passed over", shown(&sheet.name));
        network.warnings.push(Warning::new(cause, hint));
    }
    Ok(())
}

fn score(sheet: &Sheet, options: &ReadOptions) -> Option<f32> {
    graph_score(&Table::of_sheet(&sheet.rows, options), options)
}

fn likeliest(sheets: &[Sheet], options: &ReadOptions) -> usize {
    if sheets.len() == 1 {
        return 0;
    }
    // A sheet that is refused may still be the one, and its refusal then says what to choose.
    let rank = |sheet: &Sheet| match score(sheet, options) {
        None if options.names_ends() || options.co_occurrence.is_some() => f32::MIN,
        score if is_of_nodes(sheet, options) => score.unwrap_or(0.0) - 2.0 * MARGIN,
        score => score.unwrap_or(MARGIN) + libm::log2f(sheet.rows.len() as f32).min(MARGIN),
    };
    let ranks = sheets.iter().map(rank).enumerate();
    ranks
        .reduce(|best, next| if next.1 > best.1 + MARGIN { next } else { best })
        .map_or(0, |best| best.0)
}

/// A sheet by its name, or by its number from 1 among those that hold anything.
fn find(sheets: &[Sheet], name: &str) -> Parsed<usize> {
    let numbered = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < sheets.len());
    let called = sheets.iter().position(|sheet| sheet.name.to_lowercase() == name.to_lowercase());
    called.or_else(numbered).ok_or_else(|| {
        let names = Vec::from_iter(sheets.iter().map(|sheet| shown(&sheet.name))).join(", ");
        Fault::new(format_args!(
            "there is no sheet {} with any cells; the sheets are {names}",
            shown(name)
        ))
    })
}

pub fn read_nodes(network: &mut Network, sheets: &[Sheet], options: &ReadOptions) -> Parsed {
    let of_nodes = sheets.iter().find(|sheet| is_of_nodes(sheet, options));
    let Some(sheet) = of_nodes.or(sheets.first()) else { return Ok(()) };
    as_table(sheet, options, |table| table::read_nodes(network, table, options.node_key.as_deref()))
}
