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
    "dom.js", "bytes.js", "column.js", "links.js", "data.js", "camera.js", "tiles.js", "looks.js",
    "shaders.js", "brush.js", "painting.js", "renderer.js", "regions.js", "labels.js", "naming.js",
    "viewer.js", "gestures.js", "finder.js", "search.js", "details.js", "legend.js", "tools.js",
    "address.js", "live.js", "main.js"
);

/// The modules as one, since a file that opens from disk cannot import another.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let own = lines.filter(|line| !line.starts_with("import "));
    own.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

fn hash(source: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(source)))
}

impl Page {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { title, facts, sections } = self;
        let packed: Vec<_> = sections.par_iter().map(Section::packed).collect::<io::Result<_>>()?;
        // A browser hashes the style without the carriage returns of a checkout on Windows.
        let [style, body] =
            sources!("page.css", "body.html").map(|source| source.replace('\r', ""));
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
