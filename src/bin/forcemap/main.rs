//! The `forcemap` command: arguments and printing, one file for each subcommand.

mod bench;
mod console;
mod cores;
mod devices;
mod draw;
mod generate;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod help;
mod hints;
mod info;
mod layout;
#[cfg(feature = "viewer")]
mod layout_command;
mod options;
mod paper;
mod progress;
mod quality;
#[cfg(feature = "viewer")]
mod view;
mod writing;

use std::io::Write;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};

use crate::console::{Done, Failure};
use crate::help::with_help;
use crate::options::{Typed, with_options};

/// Turns a network of up to millions of edges into a readable map.
#[derive(Parser)]
#[command(name = "forcemap", version, max_term_width = 100)]
enum Command {
    /// Draw a network as a readable map, with its communities as named regions
    Map(layout::Arguments),
    /// Lay a graph out with ForceAtlas2 or another force model, and write positions or pictures
    Layout(layout::Arguments),
    /// Give a stored map another look, or make a page of it, without laying it out
    Draw(draw::Arguments),
    /// Watch and steer a layout in a window
    #[cfg(feature = "viewer")]
    View(view::Arguments),
    /// Benchmark this machine, or time the iterations or the whole job on a graph
    Bench(bench::Arguments),
    /// Measure how good a drawing is
    Quality(quality::Arguments),
    /// Count a graph's nodes, edges and components
    Info(info::Arguments),
    /// Write a generated graph
    Generate(generate::Arguments),
    /// Run the ForceAtlas2 paper's benchmark over a folder of graphs
    Paper(paper::Arguments),
    /// List the GPUs, best first, and the CPU, or check them
    Devices(devices::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

fn run(matches: &ArgMatches) -> Done {
    let command = Command::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    let (name, own_matches) = matches.subcommand().unwrap_or(("", matches));
    let typed = Typed::of(name, own_matches)?;
    match command {
        Command::Layout(arguments) | Command::Map(arguments) => layout::run(arguments, typed),
        Command::Draw(arguments) => draw::run(arguments, typed),
        #[cfg(feature = "viewer")]
        Command::View(arguments) => view::run(arguments, typed),
        Command::Bench(arguments) => bench::run(arguments, typed),
        Command::Quality(arguments) => quality::run(&arguments, typed),
        Command::Info(arguments) => info::run(&arguments, typed),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Paper(arguments) => paper::run(&arguments),
        Command::Devices(arguments) => devices::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut parser(), "forcemap", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
    }
}

fn parser() -> clap::Command {
    with_help(Command::command().mut_subcommands(with_options))
}

fn main() -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::set_up();
    forcemap::silence_caught_panics();
    let (message, status) = match run(&parser().get_matches()) {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Run(message)) => (message, 1),
        Err(Failure::Usage(message)) => (message, 2),
    };
    console::say(format_args!("error: {message}"));
    ExitCode::from(status)
}
