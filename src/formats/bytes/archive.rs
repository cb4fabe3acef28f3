//! Zip files, which hold a workbook or one graph.

use std::io::{self, Cursor, Read};
use std::path::Path;

use zip::ZipArchive;

use super::text::check_growth;
use crate::formats::Format;
use crate::formats::fault::{Fault, Parsed, refuse, shown};

pub const SIGNATURE: &[u8] = b"PK\x03\x04";

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Measured by unpacking, since the sizes that an archive states may be false.
    pub unpacked_size: u64,
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format_args!("it is not a readable zip file or workbook: {cause}"))
}

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8]) -> Parsed<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut unpacked_size = 0;
        for index in 0..zip.len() {
            let mut part = zip.by_index(index).map_err(damaged)?;
            while let count @ 1.. =
                io::copy(&mut (&mut part).take(1 << 20), &mut io::sink()).map_err(damaged)?
            {
                unpacked_size += count;
                check_growth(bytes.len() as u64, unpacked_size)?;
            }
        }
        Ok(Self { zip, unpacked_size })
    }

    /// The format, if it is a workbook.
    pub fn workbook(&self) -> Option<Format> {
        let has = |name| self.zip.index_for_name(name).is_some();
        let is_ods = has("content.xml") && has("mimetype");
        has("[Content_Types].xml").then_some(Format::Xlsx).or(is_ods.then_some(Format::Ods))
    }

    pub fn part(&mut self, name: &str) -> Parsed<Vec<u8>> {
        let mut bytes = Vec::new();
        self.zip.by_name(name).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }

    /// The name of the one file that may be a graph. Downloads come with notes beside it.
    pub fn only_graph(&mut self) -> Parsed<String> {
        let mut names = Vec::new();
        for index in 0..self.zip.len() {
            let part = self.zip.by_index(index).map_err(damaged)?;
            let name = part.name().map_err(damaged)?.to_string();
            names.extend((part.is_file() && !is_beside_the_point(&name)).then_some(name));
        }
        let is_graph_file =
            |name: &&String| Format::of_path(name).is_some_and(|format| format != Format::Table);
        if let [graph] = Vec::from_iter(names.iter().filter(is_graph_file))[..] {
            let notes = Path::new(graph).with_extension("txt");
            names.retain(|name| Path::new(name) != notes);
        }
        match &names[..] {
            [only] => Ok(only.clone()),
            [] => refuse!("the zip file holds no graph"),
            [first, second, ..] => {
                let (count, some) = (names.len(), [shown(first), shown(second)].join(" and "));
                refuse!("the zip file holds {count} files, such as {some}; unpack the one to read")
            }
        }
    }
}

fn is_beside_the_point(name: &str) -> bool {
    let file = name.rsplit('/').next().unwrap_or(name).to_ascii_lowercase();
    let starts = [".", "readme", "license", "licence", "citation", "citing"];
    name.starts_with("__MACOSX/")
        || starts.iter().any(|start| file.starts_with(start))
        || [".md", ".pdf", ".html", ".png"].iter().any(|end| file.ends_with(end))
}
