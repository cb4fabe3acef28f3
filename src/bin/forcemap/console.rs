//! What the commands print, and how they fail.

use std::fmt::Display;
use std::io::{self, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;

use crate::hints::in_flags;

pub type Done<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// Bad input or a failed run.
    Run(String),
    /// Bad arguments.
    Usage(String),
    /// Whoever read our output has seen enough.
    ClosedPipe,
}

impl Failure {
    pub fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }
}

impl From<forcemap::Error> for Failure {
    fn from(error: forcemap::Error) -> Self {
        match error {
            forcemap::Error::Io { cause, .. } if cause.kind() == io::ErrorKind::BrokenPipe => {
                Self::ClosedPipe
            }
            // Whoever styles a bare edge list by an attribute has most likely forgotten the node table.
            forcemap::Error::Unsupported(cause) if cause.ends_with("; they have none") => {
                Self::Run(format!("{cause}, and --nodes adds some"))
            }
            forcemap::Error::WouldLose { .. } => Self::Usage(error.worded(in_flags)),
            error => Self::Run(error.worded(in_flags)),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Run(format!("cannot write to standard output: {error}")),
        }
    }
}

/// Prints to standard error, which may be closed without harm.
pub fn say(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

/// Progress and warnings, unless the user wants neither.
#[derive(clap::Args, Clone, Copy)]
pub struct Console {
    /// Print no progress and no warnings
    #[arg(short, long, global = true)]
    quiet: bool,
}

impl Console {
    /// Without `XDG_RUNTIME_DIR`, a layer of Mesa complains on standard error while it looks for a
    /// display. A program cannot safely change its own environment, so a quiet one starts afresh
    /// with that layer off.
    pub fn quieten_drivers(self) {
        #[cfg(target_os = "linux")]
        if self.quiet
            && ["XDG_RUNTIME_DIR", "NODEVICE_SELECT", "MESA_VK_DEVICE_SELECT"]
                .iter()
                .all(|name| std::env::var_os(name).is_none())
            && let Ok(program) = std::env::current_exe()
        {
            use std::os::unix::process::CommandExt;
            let mut again = std::process::Command::new(program);
            _ = again.args(std::env::args_os().skip(1)).env("NODEVICE_SELECT", "1").exec();
        }
    }

    pub fn note(self, message: impl Display) {
        if !self.quiet {
            say(message);
        }
    }

    pub fn warn(self, message: impl Display) {
        self.note(format_args!("warning: {message}"));
    }

    /// A bar of this length, or a spinner. It shows on a terminal only, and goes when dropped.
    pub fn bar(self, task: &'static str, length: Option<u64>) -> ProgressBar {
        if self.quiet {
            return ProgressBar::hidden();
        }
        let (bar, template) = match length {
            Some(length) => {
                (ProgressBar::new(length), "{prefix} {wide_bar} {percent}% {msg} ({eta} left)")
            }
            None => (ProgressBar::new_spinner(), "{spinner} {prefix} {msg} ({elapsed})"),
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = bar.with_style(style).with_prefix(task).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(std::time::Duration::from_millis(100));
        }
        bar
    }
}

/// Prints a result as JSON, or as lines of names and values.
pub fn report(result: &Value, as_json: bool) -> Done {
    let mut out = io::stdout().lock();
    if as_json {
        return Ok(writeln!(out, "{result:#}")?);
    }
    Ok(list(&mut out, result, 0)?)
}

fn list(out: &mut impl Write, object: &Value, indent: usize) -> io::Result<()> {
    for (name, value) in object.as_object().into_iter().flatten() {
        let text = match value {
            Value::Null => "undefined".to_owned(),
            Value::String(text) => text.clone(),
            Value::Object(_) => String::new(),
            _ => match value.as_f64().filter(|number| value.is_f64() && *number != 0.0) {
                Some(number) => {
                    let decimals = (3.0 - number.abs().log10().floor()).clamp(0.0, 12.0) as usize;
                    format!("{number:.decimals$}")
                }
                None => value.to_string(),
            },
        };
        let line = format!("{:indent$}{name:<width$} {text}", "", width = 26 - indent);
        writeln!(out, "{}", line.trim_end())?;
        list(out, value, indent + 2)?;
    }
    Ok(())
}
