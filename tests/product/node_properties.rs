//! Every property of nodes, through the builder and through files.

use forcemap::{Graph, NodeProperty};

use crate::common::*;

fn pair_with(property: NodeProperty, values: &[Option<f32>]) -> forcemap::Result<Graph> {
    Graph::builder().edges([(0, 1)]).property(property, values.iter().copied()).build()
}

#[test]
fn a_property_takes_its_range_and_leaves_the_others_alone() {
    for &property in NodeProperty::ALL {
        assert_eq!(property.name().parse::<NodeProperty>().unwrap(), property);
        let (lowest, highest) = property.range().into_inner();
        for value in [lowest, highest] {
            let graph = pair_with(property, &[Some(value), None]).unwrap();
            let copy = graph.to_builder().build().unwrap();
            for &other in NodeProperty::ALL {
                let first = if other == property { Some(value) } else { other.default_value() };
                assert!(
                    copy.property(other).eq([first, other.default_value()]),
                    "{property}, {other}"
                );
            }
        }
        for value in [lowest.next_down(), highest.next_up(), f32::NAN] {
            let error = pair_with(property, &[None, Some(value)]).unwrap_err().to_string();
            assert!(error.contains(property.name()) && error.contains("of node 1"), "{error}");
        }
        assert_contains(
            &pair_with(property, &[None]).unwrap_err().to_string(),
            "is 1, but must be 2",
        );
        assert_eq!(pair_with(property, &[Some(0.5), None]).is_err(), property.is_flag());
    }
}

#[test]
fn a_property_comes_from_the_attribute_or_the_column_of_its_name() {
    for &property in NodeProperty::ALL {
        let (value, text) = if property.is_flag() { (1.0, "true") } else { (2.5, "2.5") };
        let in_graph =
            parse("a.dot", format!("graph {{ a [{property}={text}]; a -- b }}")).unwrap();

        let table =
            format!("id;{}\na;{}\n", property.name().to_uppercase(), text.replace('.', ","));
        let in_table = with_nodes(parse("a.txt", "a b\n").unwrap(), &table).unwrap();

        for network in [in_graph, in_table] {
            let found: Vec<_> = network.to_graph().unwrap().property(property).collect();
            assert_eq!(found, [Some(value), property.default_value()], "{property}");
        }
    }
}

#[test]
fn an_unusable_attribute_is_carried_along_but_a_negative_size_is_refused() {
    let with = |attribute| parse("a.dot", format!("graph {{ a [{attribute}] }}")).unwrap();
    for (attribute, property) in
        [("mass=-1", NodeProperty::Mass), ("size=large", NodeProperty::Size)]
    {
        let network = with(attribute);
        assert_contains(
            &warnings(&network)[0],
            &format!("{property} has values that a layout cannot use"),
        );
        assert!(network.to_graph().unwrap().property(property).eq([property.default_value()]));
    }
    assert_contains(&with("size=-1").to_graph().unwrap_err().to_string(), "the size is \"-1\"");
}
