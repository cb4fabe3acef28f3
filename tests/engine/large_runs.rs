//! Graphs that are large enough for a run to take its short cuts.

use forcemap::{
    Backend, ForceAtlas2, Graph, Model, NeighborEmbedding, Positions, Quality, generate,
};

use crate::common::*;

fn settled(graph: &Graph, model: impl Into<Model>, threads: usize) -> Positions {
    let mut layout = on(Backend::Cpu, graph).model(model).threads(threads).build().unwrap();
    layout.run().unwrap();
    layout.positions().unwrap()
}

#[test]
fn keeping_the_far_field_costs_no_quality_and_no_repeatability() {
    let graph = generate::social(50_000, 150_000, 1).unwrap();
    for usual in [Model::from(ForceAtlas2::default()), NeighborEmbedding::default().into()] {
        // At this theta the far field is worked out at every step.
        let mut careful = usual.clone();
        careful.set("theta", forcemap::Value::Number(0.79)).unwrap();
        let kept = settled(&graph, usual.clone(), 1);
        assert!(kept == settled(&graph, usual.clone(), 3), "{usual:?}");
        let [kept, fresh] = [kept, settled(&graph, careful, 0)]
            .map(|positions| Quality::new(&graph, &positions).unwrap().noack().unwrap());
        assert!(kept > 0.97 * fresh, "{usual:?}: {kept} against {fresh}");
    }
}

#[test]
fn whiskers_leave_the_body_its_room() {
    // A ball with three tails, each of which ends in a knot.
    let ball = generate::random(6000, 30_000, 1).unwrap();
    let tails = (0..3).flat_map(|tail| {
        let first = 6000 + 40 * tail;
        let knot = (first + 10..first + 40).map(move |node| (first + 9, node));
        (first..first + 9).map(|node| (node, node + 1)).chain(knot).chain([(tail, first)])
    });
    let graph = Graph::from_edges(pairs(&ball).chain(tails)).unwrap();
    let reach = |pack: bool| {
        let mut layout = on(Backend::Cpu, &graph).pack(pack).build().unwrap();
        layout.run().unwrap();
        let positions = layout.positions().unwrap();
        let centre = [0, 1].map(|axis| positions.iter().map(|at| at[axis]).sum::<f32>() / 6120.0);
        let mut radii = Vec::from_iter(positions.iter().map(|point| distance(point, &centre)));
        assert!(radii[6003] < radii[6006] && radii[6006] < radii[6009]);
        radii.sort_by(f32::total_cmp);
        radii[6119] / radii[5940]
    };
    let (plain, compact) = (reach(false), reach(true));
    assert!(plain > 3.0 && compact < 1.5, "{plain} and {compact}");
}
