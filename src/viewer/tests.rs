//! The window's own state, without a display.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Event, Pos2, RawInput, Rect, vec2};
use glam::Vec2;

use super::ViewOptions;
use super::annotations::{Annotations, Annotator};
use super::app::{App, Leaving};
use super::document::Document;
use super::examples::{Example, SIZES};
use super::filter::{Filter, Test};
use super::geography::Place;
use super::history::Change;
use super::overlay::rect_of;
use super::session::Start;
use super::worker::{Command, State, Stroke};
use crate::engine::gpu_tests::gpu;
use crate::formats::{Network, ReadOptions};
use crate::map::{Input, Map, Recipe};
use crate::picture::Color;
use crate::{Backend, Graph, Model, Positions, Quality, Value, generate};

struct Window {
    app: App,
    folder: tempfile::TempDir,
}

impl Window {
    fn on(network: Network) -> Self {
        let start = Start::of(Document::of(network), ViewOptions::default());
        let context = egui::Context::default();
        super::fonts::set_fonts(&context);
        let app = App::new(gpu(), wgpu::TextureFormat::Rgba8Unorm, context, start);
        let mut window = Self { app, folder: tempfile::tempdir().unwrap() };
        window.app.session.worker.send(Command::StepsPerFrame(100));
        window.rest();
        window
    }

    fn frame(&mut self, mut input: RawInput) {
        input.screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1280.0, 800.0)));
        self.app.context.clone().run_ui(input, |ui| self.app.show(ui)).textures_delta.clear();
    }

    fn until(&mut self, is_done: impl Fn(&App) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(200);
        while !is_done(&self.app) {
            assert!(Instant::now() < deadline, "{:?}", self.app.session.status.state);
            std::thread::sleep(Duration::from_millis(2));
            self.frame(RawInput::default());
        }
    }

    /// Draws frames until all has come to rest, the camera too. Glides are skipped.
    fn rest(&mut self) {
        let mut still = 0;
        while still < 3 {
            let camera = self.app.session.camera;
            self.frame(RawInput::default());
            self.until(|app| app.is_idle() || app.session.status.state == State::Gliding);
            if self.app.session.status.state == State::Gliding {
                self.app.session.worker.send(Command::Skip);
            }
            still =
                if self.app.is_idle() && camera == self.app.session.camera { still + 1 } else { 0 };
        }
    }

    fn does(&mut self, action: impl FnOnce(&mut App)) -> Positions {
        action(&mut self.app);
        self.rest();
        self.positions()
    }

    fn undo(&mut self) -> Positions {
        self.does(|app| app.travel(true))
    }

    fn filter(&mut self, change: impl FnOnce(&mut Filter)) {
        let mut filter = self.app.session.filter.clone();
        change(&mut filter);
        self.does(|app| app.filter_by(filter));
    }

    fn positions(&self) -> Positions {
        (**self.app.session.status.positions.as_ref().unwrap()).clone()
    }

    fn save(&mut self, name: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        self.app.save_path = path.display().to_string();
        self.does(|app| app.save(None));
        assert!(self.app.notice().unwrap().starts_with("Saved"), "{:?}", self.app.notice());
        path
    }

    fn open(&mut self, path: &Path) -> Positions {
        self.does(|app| app.ask_to_leave(Leaving::Open(Input::new(path).into())))
    }

    fn annotations(&self) -> Annotations {
        let App { session, options, view, .. } = &self.app;
        Annotator::annotate(session, &options.recipe.style, &view.unwrap(), &[])
    }

    fn click(&mut self, pos: Pos2) {
        let button = |pressed| Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Default::default(),
        };
        for event in [Event::PointerMoved(pos), button(true), button(false), Event::PointerGone] {
            self.frame(RawInput { events: vec![event], ..Default::default() });
        }
        self.rest();
    }

    fn write(&self, name: &str, content: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).map(|()| path).unwrap()
    }

    fn drop_file(&mut self, content: &str) {
        let path = self.write("dropped", content);
        self.does(|app| app.take_dropped(vec![path]));
    }
}

fn labelled(graph: &Graph) -> Network {
    let mut network = Network::from_graph(graph);
    let nodes = 0..graph.node_count();
    network
        .set_attribute("page_name", nodes.clone().map(|node| Some(format!("page{node}"))))
        .unwrap();
    network.set_attribute("age", nodes.map(|node| Some((node % 50).to_string()))).unwrap();
    network
}

fn social(nodes: usize) -> Network {
    labelled(&generate::social(nodes, 5 * nodes, 1).unwrap())
}

fn with_edges(graph: Graph, more: impl Iterator<Item = (u32, u32)>) -> Graph {
    Graph::from_edges(graph.edges().map(|edge| (edge.source, edge.target)).chain(more)).unwrap()
}

fn parsed(text: &str) -> Network {
    Network::from_bytes("a", text.into(), &ReadOptions::default()).unwrap()
}

#[test]
fn the_map_is_as_good_after_a_change_of_model_and_a_restart_and_both_are_undone() {
    let mut window = Window::on(social(1500));
    let map = Map::make(social(1500), &Recipe::map()).unwrap();
    let kept = |positions: &Positions| {
        Quality::new(map.draft().graph(), positions).unwrap().neighborhood_preservation().unwrap()
    };
    let (first, switched, restarted) =
        (window.positions(), window.does(App::toggle_map), window.does(App::restart));
    assert!(kept(&switched).min(kept(&restarted)) > 0.9 * kept(map.positions()));
    assert!(switched != restarted);
    assert!(window.app.session.backdrop.is_some());
    assert!(window.app.session.status.state == State::Settled);

    assert!(window.undo() == switched);
    assert!(window.undo() == first);
    assert!(window.app.options.recipe.model == Model::default());
    assert!(window.app.session.backdrop.is_none());
    assert!(window.does(|app| app.travel(false)) == switched && window.app.is_map());
}

#[test]
fn the_nodes_glide_into_space_and_back() {
    let mut window = Window::on(social(200));
    window.app.toggle_dimensions();
    window.until(|app| app.session.status.state == State::Gliding);
    assert!(window.app.session.status.glide.as_deref() != Some(&window.positions()));
    assert!(window.does(|_| ()).iter().any(|point| point[2].abs() > 1.0));
    assert_eq!(window.does(App::toggle_dimensions).dimensions(), 2);
}

#[test]
fn a_saved_map_opens_as_it_was_saved() {
    for (name, is_in_space) in [("a.gexf", false), ("a.graphml", false), ("a.gexf", true)] {
        let mut window = Window::on(social(1500));
        window.does(App::toggle_map);
        if is_in_space {
            window.does(App::toggle_dimensions);
        }
        let seen = |window: &Window| {
            let (session, view) = (&window.app.session, window.app.view.unwrap());
            let names = Vec::from_iter(session.document.draft.regions().unwrap().names());
            let in_units = |&radius: &f32| view.radii()(radius) / view.camera.scale;
            let radii = Vec::from_iter(session.appearance.radii.iter().map(in_units));
            let colors = session.appearance.colors.clone();
            ((window.positions(), colors, names, session.backdrop.is_some()), radii)
        };
        let (before, path) = (seen(&window), window.save(name));
        window.open(&path);
        let after = seen(&window);
        assert_eq!((&after.0.2, after.0.3), (&before.0.2, before.0.3), "{name}");
        assert!(after.0.0 == before.0.0, "{name}: positions");
        assert!(after.0.1 == before.0.1, "{name}: colours");
        assert_eq!(window.app.options.recipe.style.color_by, "community".into(), "{name}");
        assert!(after.1.iter().zip(before.1).all(|(a, b)| (a / b - 1.0).abs() < 0.01));
        assert!(window.app.session.status.state == State::AsSaved && window.app.is_map());
        assert_eq!(window.app.session.document.network.labels()(7), "page7");
        let again = Network::read(window.save("again.gexf"), &ReadOptions::default()).unwrap();
        assert!(again.attribute_names().all(|name| !name.contains("(attribute)")), "{name}");
    }
}

#[test]
fn the_usual_file_reopens_as_the_window_was_left() {
    let mut window = Window::on(social(400));
    window.does(|app| {
        let mut model = app.options.recipe.model.clone();
        model.set("gravity", Value::Number(0.3)).unwrap();
        model.set("prevent_overlap", Value::Switch(true)).unwrap();
        app.set_model(model);
        (app.options.recipe.style.background, app.options.recipe.style.arrows) =
            (Color::LIGHT, true);
        app.restyle();
    });
    window.does(|app| app.toggle_fixed(7));
    window.filter(|filter| filter.degrees = 0..=20);
    let state = |window: &Window| {
        let App { options, session, .. } = &window.app;
        let legend = Vec::from_iter(session.legend.iter().map(|row| (row.color, row.text.clone())));
        let nodes = (session.fixed.clone(), session.shown.nodes, window.positions());
        let looks = (session.appearance.colors.clone(), session.appearance.radii.clone());
        (options.recipe.model.clone(), options.recipe.style.clone(), legend, nodes, looks)
    };
    let (left, name) = (state(&window), window.app.save_path.clone());
    assert!(left.2.len() > 2 && left.3.1 < 400);
    for path in [window.save(&name), window.save("left.graphml")] {
        let mut again = Window::on(parsed("a b"));
        again.open(&path);
        assert!(state(&again) == left, "{path:?}");
    }
}

#[test]
fn the_input_is_not_saved_over_however_often_that_is_asked() {
    let mut window = Window::on(parsed("a b"));
    let path = window.write("edges.csv", "source,target\na,b\nb,c\n");
    window.open(&path);
    window.app.save_path = path.display().to_string();
    for _ in 0..3 {
        window.does(|app| app.save(None));
    }
    assert!(window.app.notice().unwrap().contains("whose edges would be lost"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "source,target\na,b\nb,c\n");
}

#[test]
fn an_undo_counts_though_a_change_of_model_follows_at_once() {
    let mut window = Window::on(social(300));
    let before = window.does(|app| app.toggle_fixed(0));
    window.does(|app| {
        app.remember(Change::Drag);
        app.session.worker.send(Command::Move(0, vec![900.0, 900.0, 0.0]));
    });
    let after = window.does(|app| {
        // The layout is busy with this while the other two arrive.
        app.session.worker.send(Command::TimePasses);
        app.travel(true);
        app.toggle_map();
    });
    assert_eq!(after[0], before[0]);
    assert_eq!(window.undo(), before);
}

#[test]
fn leaving_asks_first_if_saved_handiwork_has_been_undone() {
    let mut window = Window::on(social(100));
    window.does(|app| app.toggle_fixed(3));
    window.save("a.gexf");
    assert!(!window.app.session.has_handiwork);
    window.undo();
    window.does(|app| app.ask_to_leave(Leaving::Quit));
    assert!(window.app.question.is_some() && !window.app.is_closing);
}

#[test]
fn fixed_nodes_are_saved_and_leaving_without_that_asks_first() {
    let mut window = Window::on(social(100));
    window.does(|app| [3, 5].into_iter().for_each(|node| app.toggle_fixed(node)));
    window.drop_file("a b\n");
    window.does(|app| app.ask_to_leave(Leaving::Quit));
    assert!(
        window.app.question.is_some() && !window.app.is_closing && window.positions().len() == 100
    );
    window.app.question = None;
    let path = window.save("a.gexf");
    window.open(&path);
    assert!(window.app.session.fixed.iter().eq(&[3, 5]));
    assert!(window.app.session.status.state == State::AsSaved);

    window.does(App::release_all);
    window.app.options.frames = Some(u64::MAX);
    window.app.ask_to_leave(Leaving::Quit);
    assert!(window.app.is_closing);
}

#[test]
fn a_filter_is_counted_saved_and_undone() {
    let mut window = Window::on(social(1500));
    let (before, scale) = (window.positions(), window.app.session.appearance.radius_scale);
    let young = |most| Some(("age".into(), Test::Between(0.0, most)));
    window.filter(|filter| filter.attribute = young(9.0));
    assert!(window.app.counts().starts_with("300 of 1,500 nodes"));
    assert!(window.app.session.appearance.radius_scale > scale);
    let in_legend = window.app.session.legend.iter().filter(|row| row.category.is_some());
    let count = |text: &str| {
        text.rsplit('(').next().unwrap().trim_end_matches(')').parse::<usize>().unwrap()
    };
    assert_eq!(in_legend.map(|row| count(&row.text)).sum::<usize>(), 300);
    let saved = Network::read(window.save("a.gexf"), &ReadOptions::default()).unwrap();
    assert!(window.app.notice().unwrap().contains("all 1,500 nodes"));
    assert_eq!(
        saved.attribute("shown").unwrap().filter(|&value| value == Some("true")).count(),
        300
    );

    assert!(window.undo() == before);
    assert!(window.app.counts().starts_with("1,500 nodes"));
    window.filter(|filter| filter.attribute = young(-1.0));
    assert!(window.app.counts().starts_with("0 of") && window.app.legend_rows.is_empty());
    for action in [App::toggle_map, App::restart, App::toggle_dimensions] {
        window.does(action);
        assert!(window.app.session.status.problem.is_none());
    }
}

#[test]
fn a_click_on_the_legend_shows_only_that_row() {
    let mut window = Window::on(social(1500));
    let regions = window.app.session.document.draft.regions().unwrap();
    let size = regions.communities().membership().iter().filter(|&&own| own == 1).count();
    for shown in [size, 1500] {
        window.click(rect_of(window.app.legend_rows[1].0).center());
        assert_eq!(window.app.session.shown.nodes, shown);
    }
}

#[test]
fn a_picture_is_the_view_on_the_screen() {
    let mut window = Window::on(social(300));
    window.does(App::toggle_dimensions);
    window.filter(|filter| filter.degrees = 8..=usize::MAX);
    window.does(|app| {
        app.session.follows = false;
        app.session.camera.orbit(Vec2::new(60.0, 25.0));
        app.session.camera.zoom(1.7, Vec2::new(40.0, 10.0));
        app.picture_width = 1980;
    });
    let svg = std::fs::read_to_string(window.save("a.svg")).unwrap();
    assert!(svg.contains(r#"width="1980" height="1600""#));
    let (app, annotations) = (&window.app, window.annotations());
    assert!(annotations.texts.iter().all(|text| svg.contains(&format!(">{}<", text.text))));
    for (node, &point) in app.session.points.iter().enumerate() {
        let centre = 2.0 * (app.view.unwrap().on_screen(point) - app.view.unwrap().area[0]);
        let is_in_view = centre.min_element() > 0.0 && centre.max_element() < 1400.0;
        let is_drawn = svg.contains(&format!(r#"cx="{:.1}" cy="{:.1}""#, centre.x, centre.y));
        assert!(is_drawn == app.session.shown.has(node) || !is_in_view);
    }
}

#[test]
fn the_body_fills_the_view_and_names_cover_little_of_it() {
    let social = generate::social(3000, 15_000, 1).unwrap();
    let whisker = (2999..3020).map(|node| (node, node + 1));
    let window = Window::on(labelled(&with_edges(social, whisker)));
    let (view, body) = (window.app.view.unwrap(), &window.app.session.points[..3000]);
    let reach =
        body.iter().map(|&point| (view.camera.project(point).abs() / view.canvas).max_element());
    assert!(reach.filter(|&share| share > 0.3).count() > 100);
    let width = |text: &str| window.app.session.typesetter.borrow_mut().width(text);
    let names = window.annotations().texts.into_iter().filter(|text| text.is_bold);
    let covered: f32 = names.map(|text| text.height * text.height * width(&text.text)).sum();
    assert!(covered > 0.0 && covered < 0.1 * view.side().powi(2));
}

#[test]
fn names_cover_no_node_of_a_small_graph() {
    let mut window = Window::on(social(120));
    window.does(App::toggle_map);
    let (session, view) = (&window.app.session, window.app.view.unwrap());
    let names = Vec::from_iter(window.annotations().texts.into_iter().filter(|text| text.is_bold));
    assert!(names.len() >= 4);
    for name in names {
        let size = name.height * Vec2::new(session.typesetter.borrow_mut().width(&name.text), 1.0);
        let area = rect_of([name.corner, name.corner + size]);
        assert!(
            session
                .points
                .iter()
                .all(|&point| !area.contains(view.on_screen(point).to_array().into()))
        );
    }
}

#[test]
fn components_keep_their_sides_when_a_setting_changes() {
    let social = generate::social(200, 600, 1).unwrap();
    let rings = (0..12).flat_map(|ring| {
        (0..5 + ring).map(move |at| (200 + 20 * ring + at, 200 + 20 * ring + (at + 1) % (5 + ring)))
    });
    let mut window = Window::on(Network::from_graph(&with_edges(social, rings)));
    let bearings = |positions: Positions| {
        Vec::from_iter((0..12).map(|ring| Vec2::from_slice(&positions[200 + 20 * ring])))
    };
    let (before, mut model) = (bearings(window.positions()), Model::default());
    model.set("gravity", Value::Number(1.1)).unwrap();
    let after = bearings(window.does(|app| app.set_model(model)));
    assert!(before != after);
    assert!(before.iter().zip(after).all(|(before, after)| before.angle_to(after).abs() < 0.8));
}

#[test]
fn a_search_zooms_to_its_node_and_the_panel_holds_still() {
    let mut window = Window::on(social(3000));
    let search_box = |window: &Window| {
        window.app.context.read_response(super::panel::search_box()).unwrap().rect
    };
    let (before, scale) = (search_box(&window), window.app.session.camera.scale);
    window.does(|app| app.go_to(77));
    let session = &window.app.session;
    assert!(session.camera.scale > 1.5 * scale);
    assert!(session.camera.project(session.points[77]).length() < 1.0);
    window.does(|app| app.toggle_fixed(77));
    assert_eq!(search_box(&window), before);
}

#[test]
fn a_letter_without_a_font_is_warned_of() {
    assert!(Window::on(parsed("a b\n")).app.notice().is_none());
    assert!(
        Window::on(parsed("a b\u{10fffd}\n")).app.notice().unwrap().contains("no installed font")
    );
}

#[test]
fn the_layout_moves_between_the_solvers_and_its_passes_are_timed() {
    let mut window = Window::on(social(400));
    let before = window.positions();
    for backend in [Backend::Gpu, Backend::Cpu] {
        let after = window.does(|app| {
            app.set_backend(backend);
            app.session.worker.send(Command::TimePasses);
        });
        let status = &window.app.session.status;
        assert!(
            after == before
                && status.backend == backend
                && status.passes.iter().all(Option::is_some)
        );
        assert_eq!(status.buffer.is_some(), backend == Backend::Gpu);
    }
}

#[test]
fn every_example_has_about_its_number_of_edges_and_words_for_labels() {
    for example in Example::ALL {
        for &edges in &SIZES[..2] {
            let network = example.network(edges, 1).unwrap();
            let (graph, label) = (network.to_graph().unwrap(), network.labels());
            let is_near = graph.edge_count().abs_diff(edges) < edges / 10;
            assert!(is_near || example == Example::Crates, "{example:?}: {}", graph.edge_count());
            assert_eq!(graph.component_count(), 1, "{example:?}");
            let labels =
                std::collections::HashSet::<_>::from_iter((0..graph.node_count()).map(label));
            assert_eq!(labels.len(), graph.node_count(), "{example:?}");
            assert!(labels.iter().all(|label| label.starts_with(char::is_alphabetic)));
        }
    }
}

#[test]
fn a_growing_network_gains_members_beside_their_neighbours() {
    let mut window = Window::on(parsed("a b\n"));
    window.app.ask_to_leave(Leaving::Example(Example::Growing, 20_000));
    window.until(|app| app.session.shown.is_partial() && app.session.shown.nodes > 30);
    window.does(|app| app.session.worker.send(Command::Pause(true)));
    let (positions, session) = (window.positions(), &window.app.session);
    let reach =
        |nodes: std::ops::Range<usize>| nodes.map(|node| positions.distance(0, node)).sum::<f64>();
    assert!(session.status.passes[0].is_some() && session.shown.nodes < 5000);
    assert!(reach(0..30) < reach(4970..5000) / 3.0);
}

#[test]
fn the_communities_keep_their_colours_on_the_map_and_back() {
    let mut window = Window::on(social(1500));
    let colors = window.app.session.appearance.colors.clone();
    for _ in 0..2 {
        window.does(App::toggle_map);
        assert!(window.app.session.appearance.colors == colors);
    }
}

#[test]
fn a_drag_leaves_the_rest_in_place_and_a_stir_moves_it() {
    let mut window = Window::on(labelled(&generate::grid(20, 20).unwrap()));
    let before = window.positions();
    let dragged = window.does(|app| {
        app.session.worker.send(Command::Fix(0, true));
        app.session
            .worker
            .send(Command::Move(0, vec![2.0 * before[0][0], 2.0 * before[0][1], 0.0]));
    });
    assert!(dragged[1] != before[1] && (200..400).all(|node| dragged[node] == before[node]));
    let released = window.does(|app| app.session.worker.send(Command::Fix(0, false)));
    assert!(released[0] != dragged[0] && (200..400).all(|node| released[node] == before[node]));

    let stirred = window.does(|app| {
        app.session.worker.send(Command::Pause(true));
        let stroke = Stroke { camera: app.session.camera, from: Vec2::ZERO, shift: 40.0 * Vec2::X };
        app.session.worker.send(Command::Stir(stroke));
    });
    let moves = Vec::from_iter(stirred.iter().zip(&released).map(|(to, from)| to[0] - from[0]));
    assert!((5..100).contains(&moves.iter().filter(|&&shift| shift > 0.0).count()));
    assert!(moves.iter().all(|&shift| shift >= 0.0));
}

#[test]
fn a_search_lists_every_match_and_leaves_the_card_whole() {
    let card = |window: &Window| {
        window.app.context.memory(|own| own.area_rect(egui::Id::unique("card"))).unwrap()
    };
    let mut network = social(300);
    (0..12).for_each(|at| network.set_attribute(&format!("a{at}"), [Some("x"); 300]).unwrap());
    let mut window = Window::on(network);
    window.does(|app| app.go_to(7));
    let whole = card(&window).height();
    for (query, count) in [("page1", 111), ("page299", 1)] {
        window.does(|app| {
            (app.session.query, app.session.matches) =
                (query.into(), app.session.document.search(query));
        });
        assert_eq!(window.app.session.matches.len(), count);
    }
    window.does(|app| app.go_to(299));
    assert!(whole > 250.0 && card(&window).height() == whole);
}

#[test]
fn a_dropped_file_is_opened_and_a_bad_one_leaves_the_graph_at_hand() {
    let mut window = Window::on(parsed("a b\n"));
    window.drop_file("graph { a -- b -- c }");
    assert!(window.app.session.document.network.ids().eq(["a", "b", "c"]));
    window.drop_file("graph { a -- }");
    assert!(window.app.notice().unwrap().contains("line 1") && window.positions().len() == 3);

    window.app.options.hint_words = |hint| hint.worded("", |name, _| name.to_uppercase());
    window.drop_file("a b -1\n");
    assert!(window.app.notice().unwrap().contains("; NEGATIVE_WEIGHTS or drop"));
    window.drop_file("left right\na b\nb c\nc d\n");
    assert!(window.app.notice().unwrap().ends_with("; HEADER or HEADER settles it"));

    let nodes = window.write("nodes.csv", "id,label\nx,Ex\n");
    let edges = window.write("z.csv", "source,target\nx,y\n");
    window.does(|app| app.take_dropped(vec![nodes, edges]));
    assert_eq!(window.app.session.document.network.labels()(0), "Ex");
}

#[test]
fn graphs_with_next_to_nothing_in_them_take_every_change() {
    for text in ["graph {}", "graph { a }", "graph { a; b; c }", "graph { a -- b }"] {
        let mut window = Window::on(parsed(text));
        for action in [App::toggle_map, App::restart, App::toggle_dimensions, App::toggle_map] {
            window.does(action);
            assert_eq!(window.app.notice(), None, "{text}");
        }
        for name in ["a.png", "a.gexf", "a.html"] {
            window.save(name);
        }
    }
}

#[test]
fn a_name_is_sized_by_what_the_filter_leaves_of_its_region() {
    let mut window = Window::on(social(1500));
    let regions = window.app.session.appearance.regions.clone().unwrap();
    let (membership, mut seen) = (regions.communities().membership().iter(), 0);
    let members = membership.map(|&own| {
        seen += usize::from(own == 0);
        own > 0 || seen <= 3
    });
    window.filter(|filter| filter.group = Some(("most".into(), members.collect())));
    let places = &window.app.session.status.geography.places;
    let (few, others): (Vec<_>, Vec<_>) = places.iter().partition(|place| place.region == 0);
    let is_least = |few: &&Place| others.iter().all(|other| few.side < other.side);
    assert!(others.len() > 3 && few.iter().all(is_least));
}
