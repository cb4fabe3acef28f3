//! Telling the formats apart.

use std::path::Path;

use crate::engine::support::named;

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

    /// Whether what we write in it has no edges.
    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::Parquet)
    }
}

/// A path's extension in lower case, looking past `.gz`.
pub(super) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |split| split.1).to_owned()
}
