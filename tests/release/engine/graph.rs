//! Building graphs, and refusing bad ones.

use forcemap::{Error, Graph, Layout, MAX_NODES, Model, Positions, Value, generate};

use crate::common::*;

fn listed(graph: &Graph) -> Vec<(u32, u32, f32)> {
    graph.edges().map(|edge| (edge.source, edge.target, edge.weight)).collect()
}

#[test]
fn repeats_merge_and_directions_stay_apart_unless_undirected() {
    let builder =
        Graph::builder().edges([(1, 0), (0, 1), (1, 0), (2, 2)]).weights([1.0, 2.0, 4.0, 8.0]);
    let directed = builder.clone().build().unwrap();
    assert_eq!(listed(&directed), [(0, 1, 2.0), (1, 0, 5.0)]);
    assert_eq!(directed.degrees().collect::<Vec<_>>(), [2, 2, 0]);
    assert_eq!(
        (directed.pair_count(), directed.self_loop_count(), directed.component_count()),
        (1, 1, 2)
    );
    assert_eq!(listed(&builder.undirected(true).build().unwrap()), [(1, 0, 7.0)]);
}

#[test]
fn errors_name_the_index_and_the_value() {
    let path = || Graph::builder().edges([(0, 1), (1, 2)]);
    let cases = [
        (path().weights([1.0, -2.0]), "the weight of edge 1 is -2.0"),
        (path().weights([f32::NAN, 1.0]), "the weight of edge 0 is NaN"),
        (path().weights([1.0, f32::INFINITY]), "the weight of edge 1 is inf"),
        (path().sizes([1.0, 1.0, -3.0]), "the size of node 2 is -3.0"),
        (path().masses([1.0, 0.0, 1.0]), "the mass of node 1 is 0.0"),
        (path().weights([1.0]), "the number of weights is 1, but must be 2"),
        (path().nodes(2), "there is no node 2"),
    ];
    for (builder, expected) in cases {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let message = Positions::new(2, vec![0.0, 0.0, 1.0, f32::NAN]).unwrap_err().to_string();
    assert!(message.contains("the position of node 1 is NaN"), "{message}");
}

#[test]
fn graphs_past_the_limits_are_refused_at_once() {
    for result in [
        Graph::from_edges([(0, u32::MAX)]),
        Graph::builder().nodes(MAX_NODES + 1).build(),
        generate::grid(usize::MAX, 2),
        generate::random(MAX_NODES, usize::MAX, 1),
    ] {
        assert!(matches!(result, Err(Error::TooLarge { .. })));
    }
}

#[test]
fn bad_settings_are_refused() {
    let builder = || Layout::builder(generate::grid(2, 2).unwrap());
    let message = builder()
        .model(atlas(|settings| settings.gravity = f32::NAN))
        .build()
        .unwrap_err()
        .to_string();
    assert!(message.contains("gravity is NaN"), "{message}");
    for dimensions in [0, 1, 17] {
        assert!(matches!(
            builder().dimensions(dimensions).build(),
            Err(Error::InvalidValue { .. })
        ));
    }
    assert!(matches!(
        builder().dimensions(4).backend(forcemap::Backend::Gpu).build(),
        Err(Error::Unsupported(_))
    ));
    let message = "spring"
        .parse::<Model>()
        .unwrap()
        .set("lin_log", Value::Switch(true))
        .unwrap_err()
        .to_string();
    assert!(message.starts_with("the spring model has no setting lin_log"), "{message}");
}

#[test]
fn generators_give_what_was_asked() {
    let cases = [
        (generate::social(2000, 9000, 1), 2000, 9000),
        (generate::social(6, 15, 1), 6, 15),
        (generate::grid(4, 3), 12, 17),
        (generate::tree(40, 3), 40, 39),
        (generate::small_world(100, 3, 0.0, 1), 100, 300),
        (generate::random(50, 200, 1), 50, 200),
    ];
    for (graph, nodes, pairs) in cases {
        let graph = graph.unwrap();
        assert_eq!(
            (graph.node_count(), graph.pair_count(), graph.component_count()),
            (nodes, pairs, 1)
        );
    }
    assert!(generate::random(3, 4, 1).is_err());
}

#[test]
fn radii_by_degree_span_their_range_and_refuse_what_is_no_radius() {
    let star = Graph::from_edges([(0, 1), (0, 2)]).unwrap();
    assert_eq!(star.radii_by_degree(2.0, 8.0).unwrap(), [8.0, 2.0, 2.0]);
    assert!(star.radii_by_degree(f32::NAN, 8.0).is_err());
}
