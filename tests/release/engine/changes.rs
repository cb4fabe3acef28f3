//! Changes between steps.

use std::ops::ControlFlow;
use std::time::Duration;

use forcemap::{Backend, Edit, Error, Graph, Layout, Model, Outcome, Until, generate};

use crate::common::*;

fn star_and_ring() -> Graph {
    Graph::from_edges((1..100).flat_map(|node| [(0, node), (node, node % 99 + 1)])).unwrap()
}

#[test]
fn every_change_has_the_same_effect_on_every_solver() {
    let changes: [fn(&mut Layout) -> forcemap::Result<()>; 12] = [
        |layout| layout.move_node(7, &[300.0, -20.0]),
        |layout| layout.set_fixed(5, true),
        |layout| layout.set_mass(9, 80.0),
        |layout| layout.set_weight(0, 90, 30.0),
        |layout| {
            layout.set_weight(0, 90, 5.0).and(layout.set_model(atlas(|settings| {
                (settings.theta, settings.edge_weight_influence) = (0.0, 2.0)
            })))
        },
        |layout| {
            layout
                .set_model(atlas(|settings| {
                    (settings.theta, settings.normalize_weights) = (0.0, true)
                }))
                .and(layout.set_weight(3, 4, 9.0))
        },
        |layout| {
            layout
                .set_model(atlas(|settings| (settings.theta, settings.dissuade_hubs) = (0.0, true)))
                .and(layout.set_mass(0, 2.0))
        },
        |layout| {
            layout
                .set_model(atlas(|settings| {
                    (settings.theta, settings.prevent_overlap) = (0.0, true)
                }))
                .and(layout.set_size(3, 60.0))
        },
        |layout| {
            layout
                .filter(|node| node % 4 != 1, |edge| edge.target != 50)
                .and(layout.set_weight(0, 90, 30.0))
        },
        |layout| layout.edit(Edit::new().add_edge(3, 60, 9.0).remove_edge(0, 2)),
        |layout| layout.edit(Edit::new().add_edge(0, 1, 9.0)),
        |layout| {
            layout.set_model("yifan-hu".parse::<Model>().and_then(|mut model| {
                model.set("theta", forcemap::Value::Number(0.0)).map(|()| model)
            })?)
        },
    ];
    let unchanged = after(4, on(Backend::Reference, &star_and_ring()).model(exact()));
    for (index, change) in changes.into_iter().enumerate() {
        let [expected, cpu, gpu] = ALL.map(|backend| {
            let mut layout = on(backend, &star_and_ring()).model(exact()).build().unwrap();
            layout.step(2).unwrap();
            change(&mut layout).unwrap();
            layout.step(2).unwrap();
            assert_eq!(layout.progress().iteration, 4);
            layout.positions().unwrap()
        });
        assert!(difference(&expected, &unchanged) > 5e-3, "change {index} did nothing");
        let errors = [difference(&cpu, &expected), difference(&gpu, &expected)];
        assert!(errors.iter().all(|&error| error < 1e-3), "change {index}: {errors:?}");
    }
}

#[test]
fn small_changes_keep_the_gpu_buffers() {
    let mut layout = on(Backend::Gpu, &star_and_ring()).build().unwrap();
    let buffer = layout.position_buffer().unwrap().clone();
    layout.move_node(1, &[1.0, 2.0]).unwrap();
    layout.set_weight(0, 1, 2.0).unwrap();
    layout.set_mass(1, None).unwrap();
    layout
        .set_model(atlas(|settings| {
            (settings.edge_weight_influence, settings.prevent_overlap) = (0.5, true)
        }))
        .unwrap();
    layout.step(1).unwrap();
    assert_eq!(layout.position_buffer(), Some(&buffer));
}

#[test]
fn a_filtered_layout_moves_like_the_graph_without_the_hidden_parts() {
    for backend in ALL {
        let [mut filtered, mut cut] =
            [(); 2].map(|()| on(backend, &star_and_ring()).model(exact()).build().unwrap());
        filtered.step(5).unwrap();
        cut.step(5).unwrap();
        let before = filtered.positions().unwrap();
        filtered.filter(|node| node < 60, |edge| (edge.source, edge.target) != (0, 9)).unwrap();
        cut.edit((60..100).fold(Edit::new().remove_edge(0, 9), Edit::remove_node)).unwrap();
        assert_eq!(filtered.positions().unwrap(), before);
        assert_eq!(cut.positions().unwrap().as_slice(), &before.as_slice()[..120]);

        filtered.step(2).unwrap();
        cut.step(2).unwrap();
        let now = filtered.positions().unwrap();
        assert_eq!(now.as_slice()[120..], before.as_slice()[120..]);
        assert!(
            difference(
                &plane(now.iter().take(60).map(|point| [point[0], point[1]])),
                &cut.positions().unwrap()
            ) < 1e-4
        );

        filtered.filter(|_| true, |_| true).unwrap();
        filtered.step(1).unwrap();
        assert_ne!(filtered.positions().unwrap()[99], before[99]);
    }
}

#[test]
fn a_new_node_starts_near_its_neighbours() {
    for backend in ALL {
        let mut layout = on(backend, &generate::grid(10, 10).unwrap()).build().unwrap();
        layout.step(100).unwrap();
        let before = layout.positions().unwrap();
        layout
            .edit(Edit::new().add_nodes(3).add_edge(100, 99, 1.0).add_edge(101, 100, 1.0))
            .unwrap();
        let now = layout.positions().unwrap();
        let longest = layout
            .graph()
            .edges()
            .filter(|edge| edge.source < 100)
            .map(|edge| distance(&now[edge.source as usize], &now[edge.target as usize]))
            .fold(0.0, f32::max);
        assert_eq!(&now.as_slice()[..200], before.as_slice());
        assert!(
            distance(&now[100], &now[99]) < longest / 2.0
                && distance(&now[101], &now[100]) < longest / 2.0
        );
        assert_finite_and_apart(&now);
    }
}

#[test]
fn nodes_moved_onto_one_spot_separate() {
    for backend in ALL {
        let mut layout = on(backend, &generate::tree(9, 8).unwrap()).build().unwrap();
        (1..5).for_each(|node| layout.move_node(node, &[4.0, 4.0]).unwrap());
        layout.step(3).unwrap();
        assert_finite_and_apart(&layout.positions().unwrap());
    }
}

#[test]
fn a_refused_change_changes_nothing() {
    let mut layout = on(Backend::Cpu, &star_and_ring()).build().unwrap();
    assert!(matches!(layout.move_node(100, &[0.0, 0.0]), Err(Error::NoSuchNode { node: 100, .. })));
    assert!(matches!(layout.set_weight(1, 0, 1.0), Err(Error::NoSuchEdge { .. })));
    assert!(layout.move_node(1, &[0.0]).is_err() && layout.move_node(1, &[f32::NAN, 0.0]).is_err());
    assert!(layout.set_size(1, -1.0).is_err() && layout.set_mass(1, 0.0).is_err());
    assert!(layout.set_model(atlas(|settings| settings.theta = -1.0)).is_err());
    assert!(layout.edit(Edit::new().remove_node(3).add_edge(0, 100, 1.0)).is_err());
    assert!(matches!(layout.edit(Edit::new().add_nodes(usize::MAX)), Err(Error::TooLarge { .. })));
    layout.step(5).unwrap();
    assert_eq!(layout.positions().unwrap(), after(5, on(Backend::Cpu, &star_and_ring())));
}

#[test]
fn a_run_can_be_watched_cancelled_and_timed_out() {
    for backend in ALL {
        let mut layout = on(backend, &star_and_ring()).build().unwrap();
        let mut seen = Vec::new();
        let outcome = layout.run_with(Until::iterations(u64::MAX), |layout| {
            seen.push((layout.progress(), layout.positions().unwrap()));
            if seen.len() == 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!(outcome.unwrap(), Outcome::Cancelled);
        let (first, positions) = &seen[0];
        assert!(
            first.iteration == 1
                && first.swing == 2.0 * first.traction
                && first.speed > 0.0
                && first.movement > 0.0
        );
        assert_ne!(positions, &seen[2].1);

        let limited = Until::iterations(u64::MAX).time_limit(Duration::from_millis(20));
        assert_eq!(
            layout.run_with(limited, |_| ControlFlow::Continue(())).unwrap(),
            Outcome::TimeLimit
        );
    }
}
