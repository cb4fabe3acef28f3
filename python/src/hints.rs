//! The library's hints, in terms of the package's arguments.

use forcemap::{Choice, Hint, Warning};

pub fn in_arguments(hint: &Hint) -> String {
    let words = match hint {
        Hint::NameEncoding => "encoding= names another",
        Hint::SettleHeader => "header=True or header=False settles it",
        Hint::NoHeader => "header=False makes it an edge",
        Hint::SettleDecimalMark => "decimal=\"comma\" or \"point\" settles it",
        Hint::NameEndColumns => "source= and target= name them",
        Hint::ReadAsNodes => "if it holds edges, source= and target= name their columns",
        Hint::SettleNegativeWeights => {
            "negative_weights=\"absolute\" or \"drop\" settles it, and weight=None ignores the weights"
        }
        Hint::SettleShape => {
            "shape=\"matrix\", \"adjacency-list\" or \"edges\" says which, or source= and target= name two columns"
        }
        Hint::ReadAsAdjacencyList => {
            "if each row is a node and its neighbours, shape=\"adjacency-list\" says so"
        }
        Hint::IgnoreWeights => "weight=None ignores the weights",
        Hint::FrameAll => "frame=\"all\" takes them in",
        Hint::Raise(name) => return format!("a higher {name} helps"),
        Hint::Lower(name) => return format!("a lower {name} helps"),
        Hint::SwitchOn(name) => return format!("{name}=True helps"),
        Hint::SwitchOff(name) => return format!("{name}=False helps"),
        Hint::Pack => "pack=True brings the components together",
        Hint::Choose(choices) => return Choice::advice(choices, ", ", typed),
        Hint::ChooseLabels => "label= names an attribute to show in their place, or \"none\"",
        Hint::NameSeparator => "split= names another separator",
        Hint::NameNodeKey => "node_key= names another",
        Hint::LinkNeighbors => {
            "if its rows are points, link each to its nearest neighbours, as scikit-learn does in forcemap.map(kneighbors_graph(X, 10)); if they are edges, source= and target= name their ends"
        }
        Hint::TakeNames => "giving it to names= or to rename first keeps them",
        Hint::HoldAll => "page_attributes=\"all\" adds that",
        _ => return hint.to_string(),
    };
    words.to_owned()
}

fn typed(option: &str, value: Option<&str>) -> String {
    value.map_or_else(|| format!("{option}=True"), |value| format!("{option}={value:?}"))
}

pub fn messages<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Vec<String> {
    warnings.into_iter().map(|warning| warning.worded(in_arguments)).collect()
}
