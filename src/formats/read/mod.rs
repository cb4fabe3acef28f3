//! From a file to a network.

#[cfg(feature = "picture")]
pub mod cells;
mod content;
mod detect;
mod foreign;
pub mod node_file;
mod signs;
mod times;

use std::path::Path;

use self::content::{Content, Input, load, open};
use super::format::extension;
#[cfg(feature = "parquet")]
use super::parquet;
use super::plain::{dimacs, gdf, gml, matrix_market, pajek, sif, tgf, ucinet};
use super::table::{self, Table};
use super::xml::{gexf, graphml};
use super::{Format, InputFile, NodeFile, Purpose, ReadOptions, Shape, dot, json, workbook};
use crate::formats::fault::{Parsed, refuse, shown};
use crate::formats::hints;
use crate::formats::network::{Network, Role};
use crate::{Result, Warning};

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
        let (name, input) = load(path.as_ref())?;
        let mut network = Self::from_input(&name, input, options)?;
        network.origin_mut().files.push(InputFile::new(path, Purpose::Graph));
        Ok(network)
    }

    /// Reads a file's content. `name` appears in messages, and its extension hints at the format.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        Self::from_input(name, Input::File(bytes), options)
    }

    fn from_input(name: &str, input: Input, options: &ReadOptions) -> Result<Self> {
        let weight_name = match &options.weight {
            _ if options.ignores_weights() => NO_WEIGHTS.into(),
            chosen => chosen.clone().unwrap_or_else(|| "weight".into()),
        };
        let mut network = Self {
            name: name.to_owned(),
            weight_name,
            negative_weights: options.negative_weights,
            ..Self::default()
        };
        network.parse(input, options).map_err(|fault| fault.in_file(name))?;
        network.settle_roles();
        if network.node_count() == 0 {
            network.warn("it has no nodes");
        }
        if options.weight.is_none() && times::look_like_times(&network.weights) {
            let cause = "the weights look like years or times, and not like strengths";
            network.warnings.push(Warning::new(cause, hints::IGNORE_WEIGHTS));
        }
        network.warn_of_ids_spelled_twice();
        network.name_warnings(name, 0);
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
        let NodeFile { name, format, content, options, warnings, input } = file;
        self.origin_mut().files.extend(input);
        let earlier = self.warnings.len();
        self.warnings.extend(warnings);
        let result = self.parse_nodes(format, content, &options);
        self.name_warnings(&name, earlier);
        result.map_err(|fault| fault.in_file(&name))
    }

    fn name_warnings(&mut self, file: &str, from: usize) {
        for warning in &mut self.warnings[from..] {
            warning.cause = format!("{file}: {}", warning.cause);
        }
    }

    /// pandas turns a column of whole numbers into floats if one is missing.
    fn warn_of_ids_spelled_twice(&mut self) {
        let twice = self.ids().filter_map(|id| self.find(id.strip_suffix(".0")?)).min();
        if let Some(whole) = twice.map(|node| self.ids.get(node as usize).to_owned()) {
            self.warn(format!("the ids {whole} and {whole}.0 were read as two nodes; save both columns as whole numbers if they are one"));
        }
    }

    fn parse(&mut self, input: Input, options: &ReadOptions) -> Parsed {
        let (format, content, name) = open(&self.name, input, options, &mut self.warnings)?;
        let is_list = extension(Path::new(&name)) == "adjlist";
        let options = &ReadOptions {
            shape: options.shape.or(is_list.then_some(Shape::AdjacencyList)),
            ..options.clone()
        };
        self.origin_mut().reading.format = Some(format);
        if options.sheet.is_some() && !matches!(content, Content::Workbook(_)) {
            refuse!("this is {format}, and only a workbook has sheets");
        }
        match content {
            Content::Workbook(bytes) => {
                workbook::read_graph(self, &workbook::sheets(format, &bytes)?, options)?
            }
            Content::Text(text) => self.parse_text(format, &text, options)?,
            #[cfg(feature = "parquet")]
            Content::Parquet(parts) => parquet::read_graph(self, parts, options)?,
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
            _ if options.names_ends() => {
                refuse!(
                    hint: hints::NAME_ENDS,
                    "this is {format}, and only a table has columns of sources and targets"
                )
            }
            _ if options.makes_network() => {
                refuse!(
                    "this is {format}, and only a table has lists or two kinds of node to be told of"
                )
            }
            Format::Gexf => gexf::read(self, text),
            Format::GraphMl => graphml::read(self, text),
            Format::Json => json::read(self, text),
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

    fn parse_nodes(&mut self, format: Format, content: Content, options: &ReadOptions) -> Parsed {
        let key = options.node_key.as_deref();
        let text = match content {
            Content::Workbook(bytes) => {
                return workbook::read_nodes(self, &workbook::sheets(format, &bytes)?, options);
            }
            #[cfg(feature = "parquet")]
            Content::Parquet(parts) => return parquet::read_nodes(self, parts, key),
            Content::Text(text) if format == Format::Table => {
                return table::read_nodes(self, &Table::of_text(&text, options)?, key);
            }
            Content::Text(text) => text,
        };
        let mut other = Self { weight_name: NO_WEIGHTS.into(), ..Self::default() };
        other.parse_text(format, &text, options)?;
        other.settle_roles();
        self.within_allowance(&text, |network| network.copy_nodes(&other))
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
        other.ids().enumerate().try_for_each(|(row, id)| {
            let node = self.ids.intern(id)?;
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
