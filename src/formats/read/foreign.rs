//! Formats that we recognise and do not read. Taken for tables, they would give wrong graphs.

use std::path::Path;

use crate::formats::fault::{Parsed, refuse};
use crate::formats::format::extension;

/// How a file begins, and what it then is.
const SIGNATURES: [(&[u8], &str); 14] = [
    (b"BZh91AY", "packed with bzip2"),
    (b"\xfd7zXZ\0", "packed with xz"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"ARROW1", "an Arrow or Feather file"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"\x89HDF", "an HDF5 file"),
    (b"\x80\x04\x95", "a Python pickle"),
    (b"\x80\x05\x95", "a Python pickle"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"MATLAB 5.0", "a MATLAB file"),
    (b"RDX3\n", "an R data file"),
    (b"%PDF-", "a PDF"),
    (b"\x89PNG", "a PNG picture"),
];

/// How a text begins, in lower case, and its format.
const OPENINGS: [(&str, &str); 15] = [
    ("ty  - ", "a bibliography in RIS"),
    ("pmid- ", "a bibliography in PubMed's format"),
    ("@article{", "a bibliography in BibTeX"),
    ("@inproceedings{", "a bibliography in BibTeX"),
    ("*node data", "NetDraw's VNA"),
    ("*node properties", "NetDraw's VNA"),
    ("*tie data", "NetDraw's VNA"),
    ("(tlp", "Tulip's TLP"),
    ("leda.graph", "LEDA's format"),
    (">>graph6<<", "graph6"),
    (">>sparse6<<", "sparse6"),
    ("@prefix ", "RDF Turtle"),
    ("@startuml", "PlantUML"),
    ("<!doctype html", "a web page"),
    ("<html", "a web page"),
];

const EXTENSIONS: [(&str, &str); 15] = [
    ("vna", "NetDraw's VNA"),
    ("lgl", "LGL"),
    ("metis", "METIS"),
    ("tlp", "Tulip's TLP"),
    ("g6", "graph6"),
    ("s6", "sparse6"),
    ("xgmml", "XGMML"),
    ("gxl", "GXL"),
    ("cx", "Cytoscape's CX"),
    ("cx2", "Cytoscape's CX"),
    ("cys", "a Cytoscape session"),
    ("gephi", "a Gephi project"),
    ("ttl", "RDF Turtle"),
    ("nt", "RDF N-Triples"),
    ("npz", "a NumPy or SciPy archive"),
];

pub fn check_bytes(bytes: &[u8]) -> Parsed {
    let is_tar =
        bytes.get(257..263) == Some(b"ustar\0") || bytes.get(257..265) == Some(b"ustar  \0");
    let signed = SIGNATURES.into_iter().find(|(start, _)| bytes.starts_with(start));
    refuse_if(signed.map(|found| found.1).or(is_tar.then_some("a tar archive")))
}

pub fn check_name(name: &str) -> Parsed {
    let extension = extension(Path::new(name));
    refuse_if(EXTENSIONS.into_iter().find(|found| found.0 == extension).map(|found| found.1))
}

/// For a text that is in none of our own formats.
pub fn check_text(name: &str, text: &str) -> Parsed {
    check_name(name)?;
    let head = text[..text.floor_char_boundary(4096)].trim_start().to_ascii_lowercase();
    let opened = OPENINGS.into_iter().find(|(start, _)| head.starts_with(start));
    refuse_if(opened.map(|found| found.1))?;
    if head.starts_with("fn ") && head.lines().nth(1).is_some_and(|line| line.starts_with("vr ")) {
        refuse!(
            "this is Web of Science's plain text, which forcemap does not read; export the records as a tab-delimited or Excel file"
        );
    }
    refuse_if(is_metis(name, text).then_some("METIS"))?;
    refuse_if(is_lgl(text).then_some("LGL"))
}

fn refuse_if(what: Option<&str>) -> Parsed {
    let Some(what) = what else { return Ok(()) };
    refuse!(
        "this is {what}, which forcemap does not read; unpack it, or save it as GraphML or as a table of edges"
    )
}

/// METIS opens with the numbers of nodes and edges, and then gives each node's neighbours a line.
fn is_metis(name: &str, text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.starts_with('%'));
    let counts = lines.next().unwrap_or_default().split_whitespace().map(str::parse::<usize>);
    let Ok(counts) = counts.collect::<Result<Vec<_>, _>>() else { return false };
    let ([nodes, edges] | [nodes, edges, _] | [nodes, edges, _, _]) = counts[..] else {
        return false;
    };
    let widths = lines.map(|line| line.split_whitespace().count());
    if extension(Path::new(name)) == "graph" {
        return (nodes..nodes.saturating_add(2)).contains(&widths.clone().count())
            && widths.sum::<usize>() / 2 >= edges;
    }
    // An edge list may open with its counts too, but its lines are all as wide.
    widths.clone().take(200).any(|width| width > 3)
        && widths.clone().count() == nodes
        && widths.sum::<usize>() == edges.saturating_mul(2)
}

/// LGL names a node after `#`, and then gives each neighbour a line, perhaps with a weight.
fn is_lgl(text: &str) -> bool {
    let lines: Vec<Vec<_>> =
        text.lines().take(200).map(|line| line.split_whitespace().take(3).collect()).collect();
    let is_node = |words: &Vec<&str>| matches!(words[..], ["#", _]);
    let is_neighbour = |words: &Vec<&str>| match words[..] {
        [] | [_] => true,
        [_, weight] => weight.contains('.') && weight.parse::<f64>().is_ok(),
        _ => false,
    };
    let has_delimiter = |words: &Vec<&str>| words.concat().contains([',', ';']);
    lines.first().is_some_and(is_node)
        && lines.iter().skip_while(|words| is_node(words)).any(is_node)
        && lines.iter().all(|words| is_node(words) || is_neighbour(words) && !has_delimiter(words))
}
