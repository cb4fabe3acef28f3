//! From a file to a network.

use std::io::Read;
use std::path::Path;

use super::fault::{Fault, Parsed, refuse, shown};
use super::table::{self, Table};
use super::{
    Format, Network, dot, gdf, gexf, gml, graphml, json, matrix_market, pajek, text, xlsx,
};
use crate::{Error, Hint, Result, Warning};

/// Settles what a file leaves open. By default everything is detected.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, whatever the content and the extension suggest.
    pub format: Option<Format>,
    /// The encoding of a file without a byte-order mark, such as `"shift_jis"`.
    pub encoding: Option<String>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// What separates a table's fields. A space stands for any run of spaces and tabs.
    pub delimiter: Option<char>,
    /// Whether a table's numbers are written `1,5` and not `1.5`.
    pub decimal_comma: Option<bool>,
    /// The column of sources, by name or by number from 1.
    pub source: Option<String>,
    /// The column of targets, by name or by number from 1.
    pub target: Option<String>,
    /// The column or edge attribute of weights, or `"none"` for no weights.
    pub weight: Option<String>,
}

impl ReadOptions {
    pub(super) fn ignores_weights(&self) -> bool {
        self.weight.as_deref() == Some("none")
    }
}

impl Network {
    /// Reads a graph file of any [`Format`], gzipped or not. The path `-` is standard input.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (name, bytes) = load(path.as_ref())?;
        Self::from_bytes(&name, bytes, options)
    }

    /// Reads a file's content. `name` appears in messages, and its extension hints at the format.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        let weight_name = match &options.weight {
            _ if options.ignores_weights() => "\0".into(),
            chosen => chosen.clone().unwrap_or_else(|| "weight".into()),
        };
        let mut network = Self { name: name.to_owned(), weight_name, ..Self::default() };
        network.parse(bytes, options).map_err(|fault| fault.in_file(name))?;
        network.settle_roles();
        if network.node_count() == 0 {
            network.warn("it has no nodes");
        }
        if options.weight.is_none() && super::times::look_like_times(&network.weights) {
            let cause = "the weights look like years or times, and not like strengths";
            network.warnings.push(Warning::new(cause, Hint::IgnoreWeights));
        }
        network.name_warnings(name, 0);
        Ok(network)
    }

    /// Adds a node table, which has a column `id` and any others. Its values replace the
    /// network's, and ids that are new become nodes without edges. A graph file serves too.
    ///
    /// After an error, the rows before the faulty one have been added.
    pub fn read_nodes(&mut self, path: impl AsRef<Path>, options: &ReadOptions) -> Result<()> {
        let ((name, bytes), earlier) = (load(path.as_ref())?, self.warnings.len());
        let options = ReadOptions {
            encoding: options.encoding.clone(),
            decimal_comma: options.decimal_comma,
            ..ReadOptions::default()
        };
        let result = self.parse_nodes(&name, bytes, &options);
        self.name_warnings(&name, earlier);
        result.map_err(|fault| fault.in_file(&name))
    }

    fn name_warnings(&mut self, file: &str, from: usize) {
        for warning in &mut self.warnings[from..] {
            warning.cause = format!("{file}: {}", warning.cause);
            self.warning_texts.push(warning.to_string());
        }
    }

    fn parse(&mut self, bytes: Vec<u8>, options: &ReadOptions) -> Parsed {
        match open(&self.name, bytes, options, &mut self.warnings)? {
            Content::Workbook(bytes) => xlsx::read_graph(self, &bytes, options)?,
            Content::Text(format, text) => self.parse_text(format, &text, options)?,
        }
        if let Some(name) = options
            .weight
            .as_ref()
            .filter(|_| self.weights.is_empty() && !options.ignores_weights())
        {
            refuse!("no edge has a value for the weight {}", shown(name));
        }
        Ok(())
    }

    fn parse_text(&mut self, format: Format, text: &str, options: &ReadOptions) -> Parsed {
        match format {
            Format::Table | Format::Xlsx => {
                table::read_edges(self, &Table::of_text(text, options)?, options)
            }
            _ if options.source.is_some() || options.target.is_some() => {
                refuse!(
                    hint: Hint::NameEndColumns,
                    "this is {format}, and only a table has columns of sources and targets"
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
        }
    }

    fn parse_nodes(&mut self, name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Parsed {
        let (format, text) = match open(name, bytes, options, &mut self.warnings)? {
            Content::Workbook(bytes) => return xlsx::read_nodes(self, &bytes, options),
            Content::Text(Format::Table, text) => {
                return table::read_nodes(self, &Table::of_text(&text, options)?);
            }
            Content::Text(format, text) => (format, text),
        };
        let mut other = Self { weight_name: "\0".into(), ..Self::default() };
        other.parse_text(format, &text, options)?;
        other.settle_roles();
        let columns: Vec<_> = other.node_values.used().collect();
        for (row, id) in other.ids().enumerate() {
            let node = self.ids.intern(id)?;
            for (_, column, value) in other.node_values.values(row, &columns) {
                self.set_node_value(node, &column.name, column.kind(), value)?;
            }
        }
        Ok(())
    }
}

enum Content {
    Workbook(Vec<u8>),
    Text(Format, String),
}

fn load(path: &Path) -> Result<(String, Vec<u8>)> {
    let (file, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("standard input".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    match bytes {
        Ok(bytes) => Ok((file, bytes)),
        Err(cause) => Err(Error::Io { file, cause }),
    }
}

fn open(
    name: &str,
    bytes: Vec<u8>,
    options: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Parsed<Content> {
    let bytes = text::gunzip(bytes)?;
    if bytes.starts_with(b"PK\x03\x04") || options.format == Some(Format::Xlsx) {
        return Ok(Content::Workbook(bytes));
    }
    if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        refuse!("it is an old or encrypted Excel file; save it as xlsx or CSV");
    }
    let text = text::decode(bytes, options.encoding.as_deref(), warnings)?;
    let format = match options
        .format
        .or_else(|| Format::of_content(&text))
        .or_else(|| Format::of_path(name))
    {
        None if text.trim_start().starts_with("<?xml") => {
            return Err(Fault::new("this XML is neither GEXF nor GraphML").at(1));
        }
        format => format.unwrap_or(Format::Table),
    };
    Ok(Content::Text(format, text))
}
