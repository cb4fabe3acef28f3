//! The groups of options that several commands share.

mod engine;
mod input;
mod model;
mod naming;
mod style;

pub use self::model::SETTINGS;
pub use engine::EngineOptions;
pub use input::InputOptions;
pub use naming::NamingOptions;
pub use style::StyleOptions;
