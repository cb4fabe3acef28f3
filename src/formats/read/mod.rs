//! From a file to a network.

#[cfg(feature = "picture")]
pub mod cells;
mod content;
mod detect;
mod doubts;
mod foreign;
pub mod node_file;
mod signs;
mod tables;

use std::path::Path;

use self::content::{Content, Input, Opened, expanded};
use super::format::extension;
use super::plain::{dimacs, gdf, gml, matrix_market, pajek, sif, tgf, ucinet};
use super::table::{self, Table};
use super::xml::{gexf, graphml};
use super::{Format, InputFile, NodeFile, Purpose, ReadOptions, Shape, dot, json, workbook};
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::network::{Network, Role};
use crate::{Error, Result};

/// Defaults let a short text stand for many values. These may take `GROWTH` times the text's size,
/// plus `ALWAYS_ALLOWED` bytes.
const GROWTH: usize = 16;
const ALWAYS_ALLOWED: usize = 64 << 20;
/// A name for the weights that no attribute has, so that none are read.
const NO_WEIGHTS: &str = "\0";

impl Network {
    /// Reads a graph file of any [`Format`], as it is, gzipped or zipped, or a folder of Parquet
    /// files. The path `-` is standard input.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        Self::read_all([path], options)
    }

    /// As [`read`](Self::read), for one file or for several tables with the same columns, which are read as
    /// one. A path may be a pattern such as `matches_*.csv`.
    pub fn read_all(
        paths: impl IntoIterator<Item: AsRef<Path>>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let paths = Vec::from_iter(paths.into_iter().flat_map(|path| expanded(path.as_ref())));
        let files = paths.iter().map(|path| Opened::at(path, options));
        let mut network = Self::of_files(files.collect::<Result<_>>()?, options)?;
        let inputs = paths.iter().map(|path| InputFile::new(path, Purpose::Graph));
        network.origin_mut().files.extend(inputs);
        Ok(network)
    }

    /// Reads a file's content. `name` appears in messages, and its extension hints at the format.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        Self::of_files(vec![Opened::new(name.into(), Input::File(bytes), options)?], options)
    }

    fn of_files(files: Vec<Opened>, options: &ReadOptions) -> Result<Self> {
        let first = files.first().ok_or_else(|| Error::Unsupported("no file was given".into()))?;
        let name = &match files.len() {
            1 => first.name.clone(),
            count => format!("{} and {} more", first.name, count - 1),
        };
        let weight_name = match &options.weight {
            _ if options.ignores_weights() => NO_WEIGHTS.into(),
            chosen => chosen.clone().unwrap_or_else(|| "weight".into()),
        };
        let mut network = Self {
            name: first.name.clone(),
            weight_name,
            negative_weights: options.negative_weights,
            ..Self::default()
        };
        network.parse(&files, options).map_err(|fault| fault.in_file(name))?;
        network.settle_roles();
        if network.node_count() == 0 {
            network.warn("it has no nodes");
        }
        if options.weight.is_none() {
            network.warn_of_times_as_weights();
        }
        network.warn_of_marks_as_nodes();
        network.warn_of_twins();
        network.name_warnings(name, 0);
        network.warnings.splice(..0, files.into_iter().flat_map(|file| file.warnings));
        Ok(network)
    }

    /// Adds a node table, which has a column `id` and any others. Its values replace the
    /// network's, and ids that are new become nodes without edges. A graph file serves too.
    ///
    /// After an error, the rows before the faulty one have been added.
    pub fn read_nodes(&mut self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<()> {
        self.add_nodes(NodeFile::open(path, options)?)
    }

    /// As [`read_nodes`](Self::read_nodes), for a file that has been opened already.
    pub fn add_nodes(&mut self, file: NodeFile) -> Result<()> {
        let NodeFile { mut file, options, input } = file;
        self.origin_mut().files.extend(input);
        self.warnings.append(&mut file.warnings);
        let earlier = self.warnings.len();
        let result = self.parse_nodes(&file, &options);
        self.name_warnings(&file.name, earlier);
        result.map_err(|fault| fault.in_file(&file.name))
    }

    fn name_warnings(&mut self, file: &str, from: usize) {
        for warning in &mut self.warnings[from..] {
            warning.cause = format!("{file}: {}", warning.cause);
        }
    }

    fn parse(&mut self, files: &[Opened], options: &ReadOptions) -> Parsed {
        let file @ &Opened { format, ref content, .. } = &files[0];
        let is_list = extension(Path::new(&file.inner_name)) == "adjlist";
        let options = &ReadOptions {
            shape: options.shape.or(is_list.then_some(Shape::AdjacencyList)),
            ..options.clone()
        };
        self.origin_mut().reading.format = Some(format);
        if options.sheet.is_some() && !matches!(content, Content::Workbook(_)) {
            refuse!("this is {format}, and only a workbook has sheets");
        }
        let read = |table: &Table<'_>| table::read_graph(self, table, options);
        match content {
            _ if files.len() > 1 => tables::joined(files, options, read)?,
            Content::Workbook(sheets) => workbook::read_graph(self, sheets, options)?,
            Content::Text(text) => self.parse_text(format, text, options)?,
            #[cfg(feature = "parquet")]
            Content::Parquet(_) => _ = file.as_table(Purpose::Graph, options, read)?,
        }
        if self.reading().is_row_for_edge {
            self.count_repeated_weights_once();
        }
        if let Some(name) = &options.weight
            && self.weights.is_empty()
            && !options.ignores_weights()
        {
            refuse!("no edge has a value for the weight {}", shown(name));
        }
        self.settle_signs()
    }

    fn parse_text(&mut self, format: Format, text: &str, options: &ReadOptions) -> Parsed {
        self.within_allowance(text, |network| network.parse_as(format, text, options))
    }

    fn parse_as(&mut self, format: Format, text: &str, options: &ReadOptions) -> Parsed {
        match format {
            Format::Table | Format::Xlsx | Format::Xls | Format::Ods | Format::Parquet => {
                table::read_graph(self, &Table::of_text(text, options)?, options)
            }
            Format::Json => json::read(self, text, options),
            _ if options.are_of_a_table() => options.refuse_for(format),
            Format::Gexf => gexf::read(self, text),
            Format::GraphMl => graphml::read(self, text),
            Format::Dot => dot::read(self, text),
            Format::Gml => gml::read(self, text),
            Format::Pajek => pajek::read(self, text),
            Format::Gdf => gdf::read(self, text),
            Format::MatrixMarket => matrix_market::read(self, text),
            Format::Sif => sif::read(self, text),
            Format::Tgf => tgf::read(self, text),
            Format::Dimacs => dimacs::read(self, text),
            Format::Dl => ucinet::read(self, text),
        }
    }

    /// Holds the attributes that `read` adds to what a text of this size may expand to.
    fn within_allowance(&mut self, text: &str, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        self.allow(Some(text.len().saturating_mul(GROWTH).saturating_add(ALWAYS_ALLOWED)));
        let result = read(self);
        self.allow(None);
        result
    }

    fn allow(&mut self, bytes: Option<usize>) {
        self.node_values.allowance = bytes;
        self.edge_values.allowance = bytes;
        self.origin_mut().node_spellings.allowance = bytes;
        self.origin_mut().edge_spellings.allowance = bytes;
    }

    fn parse_nodes(&mut self, file: &Opened, options: &ReadOptions) -> Parsed {
        let read = |table: &Table<'_>| table::read_nodes(self, table, options.node_key.as_deref());
        let is_table = file.as_table(Purpose::Nodes, options, read)?;
        let (false, Content::Text(text)) = (is_table, &file.content) else { return Ok(()) };
        let mut other = Self { weight_name: NO_WEIGHTS.into(), ..Self::default() };
        other.parse_text(file.format, text, options)?;
        other.settle_roles();
        self.within_allowance(text, |network| network.copy_nodes(&other))
    }

    fn copy_nodes(&mut self, other: &Self) -> Parsed {
        // The looks of another picture must not replace the nodes' own colours and sizes.
        let is_look = |column: usize| other.node_values.columns[column].is_look;
        let name = |column: usize| &other.node_values.columns[column].name;
        let is_new = |&column: &usize| self.node_values.find(name(column)).is_none();
        let columns = other.node_values.used().filter(|column| !is_look(*column) || is_new(column));
        let columns = Vec::from_iter(columns);
        let roles: Vec<_> =
            other.node_values.columns.iter().map(|column| Role::of(&column.name)).collect();
        let is_alone = self.node_count() == 0;
        other.ids().enumerate().try_for_each(|(row, id)| {
            let node = if is_alone { self.ids.declare(id) } else { self.ids.intern(id) }?;
            for (index, column, value) in other.node_values.values(row, &columns) {
                if let Some((name, role @ Role::Number(_))) = roles[index]
                    && value.parse::<f64>().is_ok()
                {
                    role.check(name, value)
                        .map_err(|fault| fault.of(format_args!("node {}", shown(id))))?;
                }
                self.set_node_value(node, &column.name, column.kind(), value)?;
            }
            Parsed::Ok(())
        })?;
        let looks = columns.into_iter().filter(|&column| is_look(column));
        looks.for_each(|column| self.node_values.mark_as_look(name(column)));
        Ok(())
    }
}
