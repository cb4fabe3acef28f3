//! A file of nodes that is ready to be added to a network.

use std::fmt;
use std::path::Path;

use super::content::{Content, Input, Opened};
use crate::Result;
use crate::formats::{Format, InputFile, Purpose, ReadOptions};

/// A node table, loaded and unpacked for [`Network::add_nodes`](crate::formats::network::Network::add_nodes). It
/// needs no network yet, so one thread can open it while another reads the graph.
pub struct NodeFile {
    pub(super) file: Opened,
    pub(super) options: ReadOptions,
    pub(crate) input: Option<InputFile>,
}

impl NodeFile {
    /// Of the options, only the encoding, the decimal mark and the node key count.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, unpacked or decoded.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (options, path) = (options.for_nodes(), path.as_ref());
        let input = Some(InputFile::new(path, Purpose::Nodes));
        Ok(Self { file: Opened::at(path, &options)?, options, input })
    }

    /// As [`open`](Self::open), for a file's content.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Result<Self> {
        let options = options.for_nodes();
        Ok(Self {
            file: Opened::new(name.into(), Input::File(bytes), &options)?,
            options,
            input: None,
        })
    }

    pub(in crate::formats) fn format(&self) -> Format {
        self.file.format
    }

    /// DOT's are left to its reader.
    pub(in crate::formats) fn has_comments(&self) -> bool {
        let Content::Text(text) = &self.file.content else { return false };
        let is_comment = |line: &str| ["# ", "% ", "// "].iter().any(|mark| line.starts_with(mark));
        match self.format() {
            Format::Gexf | Format::GraphMl => text.contains("<!--"),
            Format::Table => text.lines().any(is_comment),
            _ => false,
        }
    }
}

impl ReadOptions {
    fn for_nodes(&self) -> Self {
        let Self { encoding, decimal_comma, node_key, .. } = self.clone();
        Self { encoding, decimal_comma, node_key, ..Self::default() }
    }
}

impl fmt::Debug for NodeFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("NodeFile").field("name", &self.file.name).finish_non_exhaustive()
    }
}
