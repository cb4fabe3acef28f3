//! Tells a text's format by its opening, or else by its name.

use super::foreign;
use crate::formats::Format;
use crate::formats::fault::{Fault, Parsed};
use crate::formats::plain::{dimacs, tgf, ucinet};

pub fn format_of(name: &str, text: &str) -> Parsed<Format> {
    match by_opening(text).or_else(|| Format::of_path(name)) {
        // Many a table is saved as text under a workbook's name.
        None | Some(Format::Table | Format::Xlsx | Format::Xls | Format::Ods | Format::Parquet) => {
        }
        Some(format) => return Ok(format),
    }
    foreign::check_text(name, text)?;
    if text.trim_start().starts_with("<?xml") {
        return Err(Fault::new("this XML is neither GEXF nor GraphML").at(1));
    }
    Ok(if tgf::is_tgf(text) { Format::Tgf } else { Format::Table })
}

/// The format whose opening the text has, if any.
fn by_opening(text: &str) -> Option<Format> {
    let head = text[..text.floor_char_boundary(1 << 16)].trim_start().to_ascii_lowercase();
    if head.starts_with('<') {
        let roots = [("<gexf", Format::Gexf), ("<graphml", Format::GraphMl)];
        return roots.into_iter().find_map(|(root, format)| head.contains(root).then_some(format));
    }
    if head.starts_with("%%matrixmarket") {
        return Some(Format::MatrixMarket);
    } else if dimacs::is_dimacs(&head) {
        return Some(Format::Dimacs);
    } else if ucinet::is_dl(&head) {
        return Some(Format::Dl);
    }
    let body = without_comments(&head);
    let after =
        body.trim_start_matches(|letter: char| letter.is_ascii_alphabetic() || letter == '*');
    let (word, rest) = (&body[..body.len() - after.len()], after.trim_start());
    let opens_json = |rest: &str| rest.trim_start().starts_with(['"', '{', '[', ']', '}']);
    let has_gml_graph =
        || rest.split("graph").skip(1).any(|rest| rest.trim_start().starts_with('['));
    // `{'` opens the attributes in an edge list of networkx.
    let opens_block =
        || rest.lines().take(2).any(|line| line.contains('{') && !line.contains("{'"));
    match word {
        "" if rest.strip_prefix(['{', '[']).is_some_and(opens_json) => Some(Format::Json),
        "*vertices" | "*network" | "*partition" | "*vector" => Some(Format::Pajek),
        "nodedef" | "edgedef" if rest.starts_with('>') => Some(Format::Gdf),
        "graph" if rest.starts_with('[') => Some(Format::Gml),
        "creator" | "version" if has_gml_graph() => Some(Format::Gml),
        "graph" | "digraph" | "strict" if opens_block() => Some(Format::Dot),
        _ if head.lines().take(5).any(|line| line.starts_with("*vertices ")) => Some(Format::Pajek),
        _ => None,
    }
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
