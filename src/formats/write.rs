//! From a drawing to a file, with notes on what its format cannot carry.

use std::io::{self, Write};
use std::path::Path;

use super::drawing::edge_key;
use super::format::extension;
use super::xml::{self, gexf, graphml};
use super::{Drawing, Format, Output, dot, json, replacing, table};
use crate::formats::network::{Attributes, Network};
use crate::{Error, Result, Warning};

impl Drawing<'_> {
    /// The format that [`save`](Self::save) would write to a path.
    pub fn format_for(path: impl AsRef<Path>) -> Result<Format> {
        let path = path.as_ref();
        let format = path.extension().map_or(Some(Format::Table), |_| Format::of_path(path));
        format.filter(|&format| writer(format).is_some()).ok_or_else(|| {
            let what = format_args!("the extension of {}", path.display());
            let known = match path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz")) {
                true => "csv, tsv, parquet, gexf, graphml, json or dot before .gz; pictures and pages are not gzipped",
                false => "csv, tsv, parquet, gexf, graphml, json or dot, or for a picture png, svg or html",
            };
            Error::invalid(what, format_args!("{:?}", extension(path)), known)
        })
    }

    /// Writes a file in the format of its extension. Returns notes on what it could not carry.
    ///
    /// # Errors
    ///
    /// If it cannot be written, or would replace a file that the network was read from with less.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>> {
        let (path, network) = (path.as_ref(), self.network);
        replacing::succeed(network.input_files(), path, network, Some(self.positions))?;
        Output::create(path)?.write(|out| self.write_as(out, path))
    }

    /// Writes what a file at this path would hold.
    pub(crate) fn write_as(&self, out: &mut dyn Write, path: &Path) -> io::Result<Vec<Warning>> {
        let format = Self::format_for(path).map_err(io::Error::other)?;
        match extension(path) == "tsv" {
            true => table::write_positions(out, self, '\t').map(|()| self.notes(format)),
            false => self.write(out, format),
        }
    }

    /// Writes to a stream. Returns notes on what the format could not carry.
    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<Vec<Warning>> {
        let unsupported =
            || io::Error::new(io::ErrorKind::Unsupported, format!("{format} can only be read"));
        writer(format).ok_or_else(unsupported)?(out, self)?;
        Ok(self.notes(format))
    }

    fn notes(&self, format: Format) -> Vec<Warning> {
        let network = self.network;
        let is_xml = matches!(format, Format::Gexf | Format::GraphMl);
        let is_table = format.is_table();
        let mut notes = Vec::new();
        let mut lose = |what: &str| {
            notes.push(Warning::new(format_args!("{format} output does not carry {what}"), None))
        };
        if !is_table {
            network.dropped.iter().for_each(|what| lose(&format!("the input's {what}")));
        }
        if self.bends.is_some_and(|bends| !bends.is_empty()) && (is_xml || is_table) {
            lose("the bends of routed edges");
        }
        if is_xml && network.has_text_with(xml::is_unwritable) {
            lose("control characters, which XML forbids (they are written as symbols)");
        }
        if format == Format::Dot && network.has_text_with(|letter| letter == '\0') {
            lose("zero bytes, which Graphviz cannot read (they are written as symbols)");
        }
        if format == Format::Dot && dot::repeats_a_key(network) {
            lose("parallel edges with the same key to Graphviz, which makes one edge of them");
        }
        if format == Format::GraphMl && network.is_mixed() {
            lose("the mix of directed and undirected edges (all are written as directed)");
        }
        let (nodes, edges) = (&network.node_values, &network.edge_values);
        let node_names = self.node_columns().into_iter().map(|column| nodes.name(column));
        let edge_names = edges.used().map(|column| edges.name(column));
        let keys = node_names.map(|name| (name, self.node_key(format, name)));
        let keys = keys.chain(edge_names.map(|name| (name, edge_key(format, name))));
        for (name, key) in keys.filter(|(name, key)| name != key) {
            lose(&format!("the attribute name {name:?} (it is written as {key:?})"));
        }
        notes
    }
}

impl Network {
    fn has_text_with(&self, letter: fn(char) -> bool) -> bool {
        let is_in = |values: &Attributes, rows: usize| {
            let columns: Vec<_> = values.used().collect();
            (0..rows)
                .any(|row| values.values(row, &columns).any(|(.., text)| text.contains(letter)))
        };
        self.ids().any(|id| id.contains(letter))
            || is_in(&self.node_values, self.node_count())
            || is_in(&self.edge_values, self.edges.len())
    }

    /// Writes the edges as a table with a header, separated by commas for `.csv`, tabs for `.tsv`
    /// and otherwise spaces, or as Parquet. Nodes without edges are left out.
    pub fn save_edges(&self, path: impl AsRef<Path>) -> Result<()> {
        replacing::spare(self.input_files(), path.as_ref())?;
        #[cfg(feature = "parquet")]
        if Format::of_path(&path) == Some(Format::Parquet) {
            return Output::create(path)?.write(|out| super::parquet::write_edges(out, self));
        }
        let delimiter = match extension(path.as_ref()).as_str() {
            "csv" => ',',
            "tsv" => '\t',
            _ => ' ',
        };
        Output::create(path)?.write(|out| table::write_edges(out, self, delimiter))
    }

    /// Writes the edges to a stream, separated by spaces.
    pub fn write_edges(&self, out: &mut dyn Write) -> io::Result<()> {
        table::write_edges(out, self, ' ')
    }
}

type Writer = fn(&mut dyn Write, &Drawing<'_>) -> io::Result<()>;

fn writer(format: Format) -> Option<Writer> {
    match format {
        Format::Table => Some(|out, drawing| table::write_positions(out, drawing, ',')),
        Format::Gexf => Some(gexf::write),
        Format::GraphMl => Some(graphml::write),
        Format::Json => Some(json::write),
        Format::Dot => Some(dot::write),
        #[cfg(feature = "parquet")]
        Format::Parquet => Some(super::parquet::write_positions),
        _ => None,
    }
}
