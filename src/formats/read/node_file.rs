//! A file of nodes that is ready to be added to a network.

use std::fmt;
use std::path::Path;

use super::content::{Content, Input, load, open};
use crate::formats::{Format, InputFile, Purpose, ReadOptions};
use crate::{Result, Warning};

/// A node table, loaded and unpacked for [`Network::add_nodes`](crate::formats::network::Network::add_nodes). It
/// needs no network yet, so one thread can open it while another reads the graph.
pub struct NodeFile {
    pub(super) name: String,
    pub(in crate::formats) format: Format,
    pub(super) content: Content,
    pub(super) options: ReadOptions,
    pub(super) warnings: Vec<Warning>,
    pub(crate) input: Option<InputFile>,
}

impl NodeFile {
    /// Of the options, only the encoding, the decimal mark and the node key count.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, unpacked or decoded.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (name, input) = load(path.as_ref())?;
        let file = Self::from_input(name, input, options)?;
        Ok(Self { input: Some(InputFile::new(path, Purpose::Nodes)), ..file })
    }

    /// As [`open`](Self::open), for a file's content.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        Self::from_input(name.to_owned(), Input::File(bytes), options)
    }

    fn from_input(name: String, input: Input, options: &ReadOptions) -> Result<Self> {
        let mut warnings = Vec::new();
        let options = ReadOptions {
            encoding: options.encoding.clone(),
            decimal_comma: options.decimal_comma,
            node_key: options.node_key.clone(),
            ..ReadOptions::default()
        };
        let (format, content, _) =
            open(&name, input, &options, &mut warnings).map_err(|fault| fault.in_file(&name))?;
        Ok(Self { name, format, content, options, warnings, input: None })
    }

    /// DOT's are left to its reader.
    pub(in crate::formats) fn has_comments(&self) -> bool {
        let Content::Text(text) = &self.content else { return false };
        let is_comment = |line: &str| ["# ", "% ", "// "].iter().any(|mark| line.starts_with(mark));
        match self.format {
            Format::Gexf | Format::GraphMl => text.contains("<!--"),
            Format::Table => text.lines().any(is_comment),
            _ => false,
        }
    }
}

impl fmt::Debug for NodeFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("NodeFile").field("name", &self.name).finish_non_exhaustive()
    }
}
