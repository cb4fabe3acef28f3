//! The real window, under Xvfb, with real pointer and key events from xdotool.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use forcemap::Positions;
use forcemap::formats::{Format, Network};

use crate::common::*;

const GRAPH: (&str, &str) = (
    "a.dot",
    r##"graph { node [color="#0000ff"]; hub [pos="0,0", color="#ff0000"]; a [pos="40,30"]; b [pos="-40,30"];
    c [pos="-40,-30"]; d [pos="40,-30"]; hub -- { a b c d } }"##,
);
const VIEW: &str = "view a.dot --color-by color --labels 0 --width 800 --height 600";
const RED: [u8; 3] = [255, 0, 0];

/// A process that ends with the test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

struct Desktop {
    viewer: Option<Process>,
    window: String,
    display: String,
    folder: Folder,
    _server: Process,
}

impl Desktop {
    fn new() -> Self {
        let server = Command::new("Xvfb")
            .args("-displayfd 1 -nolisten tcp -noreset -screen 0 1700x1300x24".split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Process(server.expect("these tests need Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        Self {
            viewer: None,
            window: String::new(),
            display: format!(":{}", number.trim()),
            folder: Folder::with(&[GRAPH]),
            _server: server,
        }
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = self.folder.command(arguments);
        command
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    /// Opens the graph, paused before its first step.
    fn with_viewer(backend: &str) -> Self {
        let mut desktop = Self::new();
        desktop.view(&format!("{VIEW} --iterations 0 --backend {backend}"));
        desktop
    }

    /// Opens a window, and waits until it has paused.
    fn view(&mut self, arguments: &str) {
        self.viewer = Some(Process(self.command(arguments).spawn().unwrap()));
        self.window = eventually("the window", || {
            Some(self.xdotool("search --name paused")).filter(|window| !window.is_empty())
        });
        self.xdotool(&format!("windowfocus --sync {} mousemove 700 590", self.window));
    }

    fn await_exit(&mut self) {
        eventually("the window to close", || self.viewer.as_mut().unwrap().0.try_wait().unwrap());
    }

    fn xdotool(&self, arguments: &str) -> String {
        let output = Command::new("xdotool")
            .args(arguments.split_whitespace())
            .env("DISPLAY", &self.display)
            .output();
        String::from_utf8(output.expect("these tests need xdotool").stdout)
            .unwrap()
            .trim()
            .to_owned()
    }

    fn title(&self) -> String {
        self.xdotool(&format!("getwindowname {}", self.window))
    }

    fn await_title(&self, part: &str) {
        eventually(part, || self.title().contains(part).then_some(()));
    }

    /// Presses a key that writes a file, and takes the file.
    fn file_from(&self, key: &str, name: &str) -> Vec<u8> {
        self.xdotool(&format!("key {key}"));
        let bytes = eventually(name, || std::fs::read(self.folder.path(name)).ok());
        std::fs::remove_file(self.folder.path(name)).unwrap();
        bytes
    }

    fn saved(&self) -> Network {
        parse("a.gexf", self.file_from("ctrl+s", "a-layout.gexf")).unwrap()
    }

    fn positions(&self) -> Positions {
        self.saved().positions().unwrap()
    }

    fn screenshot(&self) -> Image {
        Image::decode(&self.file_from("F12", "a-view-1.png"))
    }

    fn hub(&self) -> [u32; 2] {
        let red = self.screenshot().find(RED);
        [0, 1]
            .map(|axis| red.iter().map(|pixel| pixel[axis]).sum::<u32>() / red.len().max(1) as u32)
    }

    fn await_hub(&self, [x, y]: [u32; 2]) {
        eventually("the hub to arrive", || {
            Some(self.hub()).filter(|hub| hub[0].abs_diff(x) <= 2 && hub[1].abs_diff(y) <= 2)
        });
    }

    /// Each screenshot makes sure that a frame has seen the event before it.
    fn perform(&self, actions: &[&str]) {
        for action in actions {
            self.xdotool(action);
            self.screenshot();
        }
    }

    fn drag(&self, [x, y]: [u32; 2], [right, down]: [u32; 2]) {
        let from = format!("mousemove {x} {y}");
        let to = format!("mousemove {} {}", x + right, y + down);
        self.perform(&[&from, "mousedown 1", &to, "mouseup 1"]);
        self.xdotool("mousemove 700 590");
    }
}

#[test]
fn a_dragged_node_moves_and_the_others_stay() {
    for backend in ["cpu", "gpu"] {
        let desktop = Desktop::with_viewer(backend);
        let ([x, y], before) = (desktop.hub(), desktop.positions());
        desktop.drag([x, y], [90, 0]);
        desktop.await_hub([x + 90, y]);

        let after = desktop.positions();
        // The drawing is 80 units wide, and fills 88% of 510 pixels.
        assert!((after[0][0] - 90.0 * 80.0 / 449.0).abs() < 1.0, "{backend}: {after:?}");
        assert!(after.iter().skip(1).eq(before.iter().skip(1)));
    }
}

#[test]
fn a_drag_is_undone_and_done_again() {
    let desktop = Desktop::with_viewer("gpu");
    let ([x, y], before) = (desktop.hub(), desktop.positions());
    desktop.drag([x, y], [90, 0]);
    desktop.await_hub([x + 90, y]);
    desktop.xdotool("key ctrl+z");
    desktop.await_hub([x, y]);
    assert_eq!(desktop.positions(), before);
    desktop.xdotool("key ctrl+y");
    desktop.await_hub([x + 90, y]);
}

#[test]
fn handiwork_is_asked_about_saved_and_found_again() {
    let mut desktop = Desktop::new();
    desktop.view("view a.dot --labels 0 --width 800 --height 600");
    let [x, y] = desktop.hub();
    desktop.drag([x, y], [90, 0]);
    desktop.await_hub([x + 90, y]);
    desktop.perform(&[&format!("mousemove {} {y}", x + 90), "click 3"]);
    desktop.xdotool("mousemove 700 590 key ctrl+q");
    // Only a window that is still open can take it.
    desktop.screenshot();
    desktop.xdotool("key ctrl+s");
    desktop.await_exit();
    let saved = read_network(desktop.folder.path("a-layout.gexf"));
    assert!(values(&saved, "fixed").starts_with("true|false"));

    std::fs::rename(desktop.folder.path("a-layout.gexf"), desktop.folder.path("a.gexf")).unwrap();
    desktop.view("view a.gexf --width 800 --height 600");
    desktop.await_hub([x + 90, y]);
    let as_json = |own: &Network| written(own, &own.positions().unwrap(), Format::Json);
    assert_eq!(as_json(&desktop.saved()), as_json(&saved));
    desktop.xdotool("key ctrl+q");
    desktop.await_exit();
}

#[test]
fn pausing_stops_the_motion_and_the_processor() {
    let desktop = Desktop::with_viewer("cpu");
    let start = desktop.positions();
    desktop.xdotool("key n");
    desktop.await_title("paused at iteration 1 ");
    desktop.xdotool("key space");
    desktop.await_title("running");
    desktop.xdotool("key space");
    desktop.await_title("paused");
    let paused = desktop.positions();
    assert_ne!(paused, start);

    let path = format!("/proc/{}/stat", desktop.viewer.as_ref().unwrap().0.id());
    let ticks = || {
        let status = std::fs::read_to_string(&path).unwrap();
        status.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum::<u64>()
    };
    eventually("a second without work", || {
        let before = ticks();
        std::thread::sleep(Duration::from_secs(1));
        (ticks() == before).then_some(())
    });
    assert_eq!(desktop.positions(), paused);
}

#[test]
fn the_window_packs_the_components_and_pauses() {
    let mut desktop = Desktop::new();
    desktop.folder.write("a.txt", "1 2\n2 3\n3 1\n4 5\n6 7\n");
    desktop.view("view a.txt --width 400 --height 300");
    let positions = desktop.positions();
    let gap = |a: usize, b: usize| {
        (positions[a][0] - positions[b][0]).hypot(positions[a][1] - positions[b][1])
    };
    assert!((3..7).all(|node| gap(0, node) < 5.0 * gap(0, 1)), "{positions:?}");
}

#[test]
fn the_window_rests_once_settled() {
    let desktop = Desktop::with_viewer("cpu");
    desktop.xdotool("key space");
    eventually("the layout to come to rest", || {
        let title = desktop.title();
        (title.contains("paused") && !title.contains("iteration 0 ")).then_some(())
    });
}

#[test]
fn the_view_pans_fits_and_follows_a_resize() {
    let desktop = Desktop::with_viewer("cpu");
    let ([x, y], before) = (desktop.hub(), desktop.positions());
    desktop.drag([x, 30], [40, 60]);
    desktop.await_hub([x + 40, y + 60]);
    desktop.xdotool("key f");
    desktop.await_hub([x, y]);
    desktop.xdotool(&format!("windowunmap --sync {0} windowmap --sync {0} windowsize --sync {0} 1000 700 windowfocus --sync {0}", desktop.window));
    desktop.await_hub([x + 100, y + 50]);
    assert_eq!(desktop.positions(), before);
}

#[test]
fn frames_end_in_a_screenshot_at_the_screens_density() {
    let desktop = Desktop::new();
    for (options, density, size) in
        [("--dimensions 3 --model yifan-hu", "1", [800, 600]), ("--backend gpu", "2", [1600, 1200])]
    {
        let mut command = desktop
            .command(&format!("{VIEW} --frames 3 --screenshot a.png --background light {options}"));
        checked(0, command.env("WINIT_X11_SCALE_FACTOR", density).output().unwrap());
        let image = Image::decode(&desktop.folder.bytes("a.png"));
        let reds = image.pixels.iter().filter(|[r, g, _]| *r == 255 && *g < 160).count();
        assert!(
            image.size == size && reds > 50 && image.find([255; 3]).len() > 200_000,
            "{:?}, {reds}",
            image.size
        );
    }
}

#[test]
fn what_keeps_the_window_from_opening_is_named() {
    let desktop = Desktop::new();
    let refusal = |command: &mut Command| checked(1, command.output().unwrap()).1;
    assert_contains(
        &refusal(desktop.command("view a.dot").env_remove("DISPLAY")),
        "; without a display, `forcemap layout -o map.png` draws a picture",
    );
    assert_contains(
        &refusal(desktop.command("view a.dot").env("WGPU_ADAPTER_NAME", "no such adapter")),
        "no GPU is available",
    );
    assert_contains(
        &refusal(&mut desktop.command("view missing.gexf")),
        "missing.gexf: No such file",
    );
}
