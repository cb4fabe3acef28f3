//! The groups of options that several commands share.

mod engine;
mod input;
mod model;
mod naming;
mod style;

pub use engine::EngineOptions;
pub use input::InputOptions;
pub use model::SETTINGS;
#[cfg(feature = "viewer")]
pub use model::prevents_overlap;
pub use naming::NamingOptions;
pub use style::StyleOptions;

/// Each flag that has a value, and then that value.
#[cfg(feature = "viewer")]
fn given<const N: usize>(
    flags: [(&'static str, Option<String>); N],
) -> impl Iterator<Item = String> {
    flags.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten()
}

pub fn seconds(text: &str) -> Result<std::time::Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds
        .and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds".into())
}
