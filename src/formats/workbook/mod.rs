//! Workbooks of Excel and OpenDocument: a sheet of edges, and perhaps one of nodes.

mod ods_extent;
mod sheets;

pub use self::sheets::{Sheet, sheets};

use super::table::{self, Table, graph_score, has_node_header};
use super::{Purpose, ReadOptions};
use crate::formats::fault::{Fault, Parsed, mentioned, shown};
use crate::formats::network::Network;
use crate::{Hint, Warning};

/// A later sheet is taken for that of the edges only if it scores so much more.
const MARGIN: f32 = 4.0;

/// Reads a sheet as a table, and names it in a fault.
fn read_sheet(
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

/// Has the sheet read that suits a purpose best.
pub fn as_table(
    sheets: &[Sheet],
    purpose: Purpose,
    options: &ReadOptions,
    read: impl FnOnce(&Table<'_>) -> Parsed,
) -> Parsed {
    let chosen = match purpose {
        Purpose::Graph => of_edges(sheets, options)?,
        Purpose::Names => None,
        _ => of_nodes(sheets, None, options),
    };
    let chosen = chosen.or_else(|| visible(sheets).next());
    chosen.map_or(Ok(()), |at| read_sheet(&sheets[at], options, read))
}

/// A hidden sheet is read only if it is named.
fn visible(sheets: &[Sheet]) -> impl Iterator<Item = usize> {
    (0..sheets.len()).filter(|&at| !sheets[at].is_hidden)
}

/// Of those that have the header of a node table, the one with most cells. Others list groups of nodes.
fn of_nodes(sheets: &[Sheet], edges: Option<usize>, options: &ReadOptions) -> Option<usize> {
    let cells = |&at: &usize| sheets[at].rows.iter().map(|row| row.fields.len()).sum::<usize>();
    let others = visible(sheets).filter(|&at| Some(at) != edges);
    others.filter(|&at| is_of_nodes(&sheets[at], options)).max_by_key(cells)
}

pub fn read_graph(network: &mut Network, sheets: &[Sheet], options: &ReadOptions) -> Parsed {
    let Some(edges) = of_edges(sheets, options)? else { return Ok(()) };
    let (sheet, nodes) = (&sheets[edges], of_nodes(sheets, Some(edges), options));
    let add_nodes = |network: &mut Network, at: usize| {
        read_sheet(&sheets[at], options, |table| {
            table::read_nodes(network, table, options.node_key.as_deref())
        })
    };
    // Nodes are numbered in the order of the sheets, unless their ids depend on the edges' kinds.
    let early = nodes.filter(|&at| at < edges && !options.two_mode);
    early.map_or(Ok(()), |at| add_nodes(network, at))?;
    read_sheet(sheet, options, |table| table::read_graph(network, table, options))?;
    nodes.filter(|_| early.is_none()).map_or(Ok(()), |at| add_nodes(network, at))?;
    if sheets.len() > 1 {
        network.origin_mut().reading.say(&format!("on the sheet {}", mentioned(&sheet.name)));
    }
    let is_passed_over = |&at: &usize| at != edges && Some(at) != nodes && options.sheet.is_none();
    for sheet in visible(sheets).filter(is_passed_over).map(|at| &sheets[at]) {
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

fn of_edges(sheets: &[Sheet], options: &ReadOptions) -> Parsed<Option<usize>> {
    if let Some(name) = &options.sheet {
        return find(sheets, name).map(Some);
    } else if visible(sheets).count() < 2 {
        return Ok(visible(sheets).chain(0..sheets.len()).next());
    }
    // A sheet that is refused may still be the one, and its refusal then says what to choose.
    let rank = |sheet: &Sheet| match score(sheet, options) {
        None if options.names_ends() || options.co_occurrence.is_some() => f32::MIN,
        score if is_of_nodes(sheet, options) => score.unwrap_or(0.0) - 2.0 * MARGIN,
        score => score.unwrap_or(MARGIN) + libm::log2f(sheet.rows.len() as f32).min(MARGIN),
    };
    let ranks = visible(sheets).map(|at| (at, rank(&sheets[at])));
    let best = ranks.reduce(|best, next| if next.1 > best.1 + MARGIN { next } else { best });
    Ok(best.map(|best| best.0))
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
