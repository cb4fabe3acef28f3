//! Writes a map's outputs, and says what there is to know of them.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use forcemap::formats::Drawing;
use forcemap::map::{Map, Recipe, Saved};
use forcemap::picture::Painter;
use forcemap::{Error, Warning};

use crate::console::{Console, Done, Failure, say};
use crate::hints::in_flags;
use crate::options::is_standard_stream;

/// That of the flags for outputs, in the help.
pub const HEADING: &str = "Writing";

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The first Ctrl-C keeps what has been reached. A second does not wait for that.
pub fn stop_at_interrupt() {
    _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
        say("Stopping. A second Ctrl-C keeps nothing");
    });
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Puts the files among these paths into the recipe, and says whether standard output is there too.
pub fn plan(recipe: &mut Recipe, outputs: Vec<PathBuf>, regions: Option<PathBuf>) -> Done<bool> {
    for path in outputs.iter().filter(|path| !Painter::can_save(path)) {
        Drawing::format_for(path).map_err(Failure::usage)?;
    }
    if regions
        .as_deref()
        .is_some_and(|path| is_standard_stream(path) || !Map::can_save_regions(path))
    {
        return Err(Failure::usage("--regions needs a file whose name ends in .csv or .tsv"));
    }
    let (streams, files): (Vec<_>, _) =
        outputs.into_iter().partition(|path| is_standard_stream(path));
    (recipe.outputs, recipe.region_table) = (Some(files), regions);
    Ok(!streams.is_empty())
}

/// All files take their places, or none does.
pub fn write(map: &Map, prints: bool, console: Console) -> Done {
    let bar = (!prints).then(|| console.bar("Writing", None));
    let mut staged = map.stage_outputs()?;
    drop(bar);
    match prints.then(|| print(map)) {
        Some(Ok(notes)) => warn(Path::new("-"), &notes, console),
        None | Some(Err(Failure::ClosedPipe)) => {}
        Some(Err(failure)) => return Err(failure),
    }
    let is_cut_short = is_interrupted();
    if is_cut_short {
        staged.interrupt();
    }
    let saved = staged.commit()?;
    saved.iter().for_each(|Saved { path, notes, .. }| warn(path, notes, console));
    if let Some(page) = saved.iter().find(|own| Painter::is_page(&own.path)) {
        console.note(format_args!(
            "{}: {}",
            page.path.display(),
            map.page_contents()?.worded(in_flags)
        ));
    }
    if !is_cut_short {
        return Ok(());
    }
    let places = saved.iter().map(|own| own.path.display().to_string());
    let places = Vec::from_iter(places.chain(prints.then(|| "standard output".into()))).join(", ");
    Err(Failure::Run(format!(
        "interrupted; the positions so far were written to {places}, and --nodes goes on from them"
    )))
}

fn warn(path: &Path, notes: &[Warning], console: Console) {
    for note in notes {
        console.warn(format_args!("{}: {}", path.display(), note.worded(in_flags)));
    }
}

fn print(map: &Map) -> Done<Vec<Warning>> {
    let mut out = BufWriter::new(io::stdout().lock());
    match map.write(&mut out, "csv") {
        Err(Error::Io { cause, .. }) => Err(cause.into()),
        notes => Ok(out.flush().and(Ok(notes?))?),
    }
}
