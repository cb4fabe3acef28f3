//! Telling the formats apart.

use std::path::Path;

use super::plain::{dimacs, ucinet};
use crate::support::names::named;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table with spaces, tabs, commas or semicolons. Read as edges, and written as positions.
    Table,
    /// Gephi's GEXF, in any version.
    Gexf,
    /// GraphML, yEd's included.
    GraphMl,
    /// The JSON of d3, networkx, graphology, Cytoscape, VOSviewer and others, or a list of edges.
    Json,
    /// Graphviz's DOT.
    Dot,
    /// GML. Read only.
    Gml,
    /// Pajek. Read only.
    Pajek,
    /// GUESS's GDF. Read only.
    Gdf,
    /// Matrix Market. Read only.
    MatrixMarket,
    /// An Excel workbook. Read only.
    Xlsx,
    /// A workbook of Excel before 2007. Read only.
    Xls,
    /// An OpenDocument spreadsheet. Read only.
    Ods,
    /// Cytoscape's SIF. Read only.
    Sif,
    /// The Trivial Graph Format. Read only.
    Tgf,
    /// The formats of the DIMACS challenges. Read only.
    Dimacs,
    /// UCINET's DL. Read only.
    Dl,
    /// Parquet, read and written as a table is. It needs the feature `parquet`.
    Parquet,
}

named!(Format, "the format", {
    "csv" => Table, "gexf" => Gexf, "graphml" => GraphMl, "json" => Json, "dot" => Dot, "gml" => Gml,
    "pajek" => Pajek, "gdf" => Gdf, "mtx" => MatrixMarket, "xlsx" => Xlsx, "xls" => Xls, "ods" => Ods,
    "sif" => Sif, "tgf" => Tgf, "dimacs" => Dimacs, "dl" => Dl, "parquet" => Parquet,
});

impl Format {
    /// The format that a file's extension stands for, looking past `.gz`.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match extension(path.as_ref()).as_str() {
            "tsv" | "txt" | "edges" | "edgelist" => Some(Self::Table),
            "gv" => Some(Self::Dot),
            "net" | "paj" => Some(Self::Pajek),
            "cyjs" | "jsonl" | "ndjson" => Some(Self::Json),
            "pq" | "parq" => Some(Self::Parquet),
            other => other.parse().ok(),
        }
    }

    /// The format whose opening the text has, if any.
    pub(super) fn of_content(text: &str) -> Option<Self> {
        let head = text[..text.floor_char_boundary(1 << 16)].trim_start().to_ascii_lowercase();
        if head.starts_with('<') {
            return [("<gexf", Self::Gexf), ("<graphml", Self::GraphMl)]
                .into_iter()
                .find(|(root, _)| head.contains(root))
                .map(|found| found.1);
        }
        if head.starts_with("%%matrixmarket") {
            return Some(Self::MatrixMarket);
        } else if dimacs::is_dimacs(&head) {
            return Some(Self::Dimacs);
        } else if ucinet::is_dl(&head) {
            return Some(Self::Dl);
        }
        let body = without_comments(&head);
        let word_length = body
            .find(|letter: char| !letter.is_ascii_alphabetic() && letter != '*')
            .unwrap_or(body.len());
        let (word, rest) = (&body[..word_length], body[word_length..].trim_start());
        let opens_block =
            || rest.lines().take(2).any(|line| line.contains('{') && !line.contains("{'"));
        match word {
            "" if rest.starts_with(['{', '['])
                && rest[1..].trim_start().starts_with(['"', '{', '[', ']', '}']) =>
            {
                Some(Self::Json)
            }
            "*vertices" | "*network" | "*partition" | "*vector" => Some(Self::Pajek),
            "nodedef" | "edgedef" if rest.starts_with('>') => Some(Self::Gdf),
            "graph" if rest.starts_with('[') => Some(Self::Gml),
            "creator" | "version"
                if rest.split("graph").skip(1).any(|after| after.trim_start().starts_with('[')) =>
            {
                Some(Self::Gml)
            }
            "graph" | "digraph" | "strict" if opens_block() => Some(Self::Dot),
            _ if head.lines().take(5).any(|line| line.starts_with("*vertices ")) => {
                Some(Self::Pajek)
            }
            _ => None,
        }
    }
}

/// A path's extension in lower case, looking past `.gz`.
pub(super) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.strip_suffix(".gz")
        .unwrap_or(&name)
        .rsplit_once('.')
        .map_or("", |split| split.1)
        .to_owned()
}

fn without_comments(mut text: &str) -> &str {
    loop {
        let end = match text.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'/', b'/', ..] | [b'#' | b'%', ..] => "\n",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |split| split.1).trim_start();
    }
}
