//! Puts a page's markup, style, script and data into one file.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::Page;
use super::section::Section;
use crate::formats::xml::Escaped;

macro_rules! sources {
    ($($name:literal),*) => { [$(include_str!(concat!("../../../web/page/", $name))),*] };
}

/// Each comes after those that it imports.
#[rustfmt::skip]
const MODULES: &[&str] = &sources!(
    "dom.js", "pacing.js", "bytes.js", "column.js", "links.js", "atlas.js", "data.js", "camera.js",
    "tiles.js", "words.js", "finder.js", "scale.js", "polygon.js", "selection.js", "looks.js",
    "walks.js", "focus.js", "survey.js", "shaders.js", "brush.js", "painting.js", "renderer.js",
    "canvas.js", "labels.js", "regions.js", "naming.js", "stage.js",
    "viewer.js", "lasso.js", "gestures.js",
    "search.js", "rows.js", "node-card.js", "region-card.js", "histogram.js", "filter-card.js",
    "details.js", "csv.js", "tally.js", "legend.js", "tools.js", "address.js", "live.js", "main.js"
);

/// The modules as one, since a file that opens from disk cannot import another.
fn script() -> String {
    let mut is_in_import = false;
    let is_code = |line: &&str| {
        let is_import = is_in_import || line.starts_with("import ");
        is_in_import = is_import && !line.ends_with(';');
        !is_import
    };
    let lines = MODULES.iter().flat_map(|module| code_lines(module)).filter(is_code);
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// Leaves out indentation, and the comments that have their lines to themselves, which would be a third
/// of a small page. No line of code is cut, so no string can be.
fn code_lines(source: &str) -> impl Iterator<Item = &str> {
    let mut is_in_comment = false;
    source.lines().map(str::trim).filter(move |line| {
        let has_code_after = line.split_once("*/").is_some_and(|(_, rest)| !rest.is_empty());
        let is_comment = is_in_comment || line.starts_with("/*") && !has_code_after;
        is_in_comment = is_comment && !line.ends_with("*/");
        !is_comment && !line.is_empty() && !line.starts_with("//")
    })
}

fn hash(source: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(source)))
}

impl Page {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { title, facts, sections, .. } = self;
        let packed: Vec<_> = sections.par_iter().map(Section::packed).collect::<io::Result<_>>()?;
        let [style, body] = sources!("page.css", "body.html")
            .map(|source| String::from_iter(code_lines(source).flat_map(|line| [line, "\n"])));
        let script = script();
        // Only this script and this style may run, and nothing may be fetched.
        let own = format!("script-src {}; style-src {}", hash(&script), hash(&style));
        let policy = format!(
            "default-src 'none'; {own}; img-src data:; base-uri 'none'; form-action 'none'"
        );
        let title = Escaped(title);
        // Without a `<`, no text can end the element that holds it.
        let facts = facts.to_string().replace('<', r"\u003c");
        write!(
            out,
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="forcemap">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
{body}<script type="application/json" id="facts">{facts}</script>
"#
        )?;
        for (Section { name, .. }, packed) in sections.iter().zip(packed) {
            let tag = format_args!(r#"<script type="application/octet-stream" id="data-{name}">"#);
            writeln!(out, "{tag}{packed}</script>")?;
        }
        writeln!(out, "<script type=\"module\">{script}</script>\n</html>")
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn what_looks_like_a_comment_within_a_line_of_code_stays() {
        let source = "/**\n * Why.\n */\n  open(\"**/*.csv\", \"a/** b */\"); // all\n/** @type {A} */ (a).b();\n// More.";
        let code = ["open(\"**/*.csv\", \"a/** b */\"); // all", "/** @type {A} */ (a).b();"];
        assert!(super::code_lines(source).eq(code));
    }
}
