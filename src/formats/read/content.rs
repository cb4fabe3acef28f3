//! From a path to a file's format and content: unpacked, and decoded if it is text.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::detect::format_of;
use super::foreign;
use crate::formats::bytes::archive::{self, Archive};
use crate::formats::bytes::text;
use crate::formats::fault::{Parsed, refuse};
#[cfg(feature = "parquet")]
use crate::formats::parquet::Part;
use crate::formats::workbook::{Sheet, sheets};
use crate::formats::{Format, ReadOptions};
use crate::{Error, Result, Warning};

/// How a file of old Excel begins, and an encrypted one of new Excel too.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const PARQUET: &[u8] = b"PAR1";

pub enum Input {
    File(Vec<u8>),
    #[cfg(feature = "parquet")]
    Parts(Vec<Part>),
}

pub enum Content {
    Workbook(Vec<Sheet>),
    Text(String),
    #[cfg(feature = "parquet")]
    Parquet(Vec<Part>),
}

pub struct Opened {
    /// For messages.
    pub name: String,
    pub format: Format,
    pub content: Content,
    /// That of the file, or of the graph within a zip file.
    pub inner_name: String,
    /// They have the name before them.
    pub warnings: Vec<Warning>,
}

impl Opened {
    pub fn new(name: String, input: Input, options: &ReadOptions) -> Result<Self> {
        let mut warnings = Vec::new();
        let opened = open(&name, input, options, &mut warnings);
        let (format, content, inner_name) = opened.map_err(|fault| fault.in_file(&name))?;
        warnings.iter_mut().for_each(|own| own.cause = format!("{name}: {}", own.cause));
        Ok(Self { name, format, content, inner_name, warnings })
    }

    pub fn at(path: &Path, options: &ReadOptions) -> Result<Self> {
        let (name, input) = load(path)?;
        Self::new(name, input, options)
    }
}

/// The files that a pattern such as `matches_*.csv` stands for, where no shell has seen to that.
pub fn expanded(path: &Path) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|own| own.contains(['*', '?']) && !path.exists());
    let found = pattern.and_then(|pattern| glob::glob(pattern).ok()).into_iter().flatten();
    let found = Vec::from_iter(found.flatten());
    if found.is_empty() { vec![path.into()] } else { found }
}

/// Also gives the name for messages.
fn load(path: &Path) -> Result<(String, Input)> {
    let (mut file, mut bytes) = (path.display().to_string(), Vec::new());
    let input = match path {
        _ if path == Path::new("-") => {
            file = "standard input".into();
            std::io::stdin().read_to_end(&mut bytes).map(|_| Input::File(bytes))
        }
        #[cfg(feature = "parquet")]
        _ if path.is_dir() => crate::formats::parquet::parts_in(path).map(Input::Parts),
        _ => std::fs::read(path).map(Input::File),
    };
    match input {
        Ok(input) => Ok((file, input)),
        Err(cause) => Err(Error::Io { file, cause }),
    }
}

fn open(
    name: &str,
    input: Input,
    options: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Parsed<(Format, Content, String)> {
    let (mut name, mut bytes) = match input {
        Input::File(bytes) => (name.to_owned(), text::gunzip(bytes)?),
        #[cfg(feature = "parquet")]
        Input::Parts(parts) => return Ok((Format::Parquet, Content::Parquet(parts), name.into())),
    };
    if bytes.starts_with(archive::SIGNATURE) {
        foreign::check_name(&name)?;
        let mut archive = Archive::new(&bytes)?;
        if let Some(format) = archive.workbook() {
            return Ok((format, Content::Workbook(sheets(format, &bytes)?), name));
        }
        name = archive.only_graph()?;
        bytes = archive.part(&name)?;
        if bytes.starts_with(archive::SIGNATURE) || bytes.starts_with(text::GZIP) {
            refuse!("the zip file holds another packed file; unpack it first");
        }
    }
    foreign::check_bytes(&bytes)?;
    let is_parquet = bytes.starts_with(PARQUET) && bytes[..bytes.len().min(4096)].contains(&0);
    let signed = is_parquet
        .then_some(Format::Parquet)
        .or(bytes.starts_with(COMPOUND_FILE).then_some(Format::Xls));
    match signed.or(options.format) {
        Some(format @ (Format::Xlsx | Format::Xls | Format::Ods)) => {
            return Ok((format, Content::Workbook(sheets(format, &bytes)?), name));
        }
        #[cfg(feature = "parquet")]
        Some(Format::Parquet) => {
            return Ok((Format::Parquet, Content::Parquet(vec![Part::alone(bytes)]), name));
        }
        #[cfg(not(feature = "parquet"))]
        Some(Format::Parquet) => {
            refuse!("this is Parquet, and forcemap was built without its parquet feature")
        }
        _ => {}
    }
    let text = text::decode(bytes, options.encoding.as_deref(), warnings)?;
    let format = options.format.map_or_else(|| format_of(&name, &text), Ok)?;
    Ok((format, Content::Text(text), name))
}
