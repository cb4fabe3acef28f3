//! Matrix Market: a matrix as the graph of its entries.

use super::words::{index, numbered_lines};
use crate::Warning;
use crate::formats::fault::{Fault, Parsed, refuse, shown};
use crate::formats::hints;
use crate::formats::network::Network;

struct Matrix {
    rows: usize,
    columns: usize,
    entries: usize,
    is_dense: bool,
    is_symmetric: bool,
}

pub fn read(network: &mut Network, text: &str) -> Parsed {
    let banner = text.trim_start().lines().next().unwrap_or_default().to_ascii_lowercase();
    let mut lines = numbered_lines(text).filter(|(_, line)| !line.starts_with('%'));
    let Some((mut last, sizes)) = lines.next() else {
        return Err(Fault::new("the line with the matrix's size is missing").at(1));
    };
    let matrix = Matrix::new(&banner, sizes).map_err(|fault| fault.at(last))?;
    // The rows and columns of an oblong matrix are different things, so each gets a node.
    let offset = if matrix.rows == matrix.columns { 0 } else { matrix.rows };
    let nodes = offset.saturating_add(matrix.columns);
    network.declare_nodes(nodes, text.len()).map_err(|fault| fault.at(last))?;

    let first_row = |column: usize| {
        if matrix.is_symmetric { column + usize::from(banner.contains("skew")) } else { 0 }
    };
    let mut cells = (0..matrix.columns)
        .flat_map(|column| (first_row(column)..matrix.rows).map(move |row| (row, column)));
    let (mut count, mut has_negatives) = (0, false);
    for (number, line) in lines {
        (last, count) = (number, count + 1);
        let mut add = || {
            let mut words = line.split_whitespace();
            let cell = if matrix.is_dense {
                cells.next()
            } else {
                let row = index(words.next(), matrix.rows)?;
                let column = index(words.next(), matrix.columns)?;
                (count <= matrix.entries).then_some((row, column))
            };
            let Some((row, column)) = cell else {
                refuse!("there are more entries than the matrix declares")
            };
            let parts = words.take(if banner.contains("complex") { 2 } else { 1 }).map(|word| {
                word.replace(['d', 'D'], "e")
                    .parse::<f64>()
                    .map_err(|_| Fault::new(format_args!("{} is not a number", shown(word))))
            });
            let parts = parts.collect::<Parsed<Vec<_>>>()?;
            let magnitude = parts.iter().fold(0f64, |length, part| libm::hypot(length, *part));
            if matrix.is_dense && magnitude == 0.0 {
                return Ok(());
            }
            let edge =
                network.add_edge(row as u32, (offset + column) as u32, !matrix.is_symmetric)?;
            if parts.is_empty() || !network.is_weight("weight") {
                return Ok(());
            }
            has_negatives |= parts[0] < 0.0;
            network.set_weight(edge, network.check_weight(line, Some(magnitude))?);
            Ok(())
        };
        add().map_err(|fault| fault.at(number))?;
    }
    let is_short = if matrix.is_dense { cells.next().is_some() } else { count < matrix.entries };
    if is_short {
        let cause = format!("the file ends after {count} entries, fewer than it declares");
        return Err(Fault::new(cause).at(last));
    }
    if has_negatives {
        let cause = "some entries are negative, so the weights are their magnitudes";
        network.warnings.push(Warning::new(cause, hints::IGNORE_WEIGHTS));
    }
    Ok(())
}

impl Matrix {
    fn new(banner: &str, sizes: &str) -> Parsed<Self> {
        let banner =
            if banner.starts_with('%') && banner.contains("matrixmarket") { banner } else { "" };
        let is_dense = banner.contains(" array");
        let is_symmetric = banner.contains("symmetric") || banner.contains("hermitian");
        let numbers: Result<Vec<usize>, _> = sizes.split_whitespace().map(str::parse).collect();
        let (rows, columns, entries) = match numbers.as_deref() {
            Ok(&[rows, columns]) if is_dense => (rows, columns, 0),
            Ok(&[rows, columns, entries]) if !is_dense => (rows, columns, entries),
            _ => refuse!(
                "expected the numbers of rows, columns and entries, but found {}",
                shown(sizes)
            ),
        };
        Ok(Self { rows, columns, entries, is_dense, is_symmetric })
    }
}
