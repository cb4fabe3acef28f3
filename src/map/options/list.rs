//! Every option of the job, but the model and its settings, which the engine declares.

use super::field::{Field, Given, blanks};
use super::option::{Group, JobOption, options};

options! {
    READING, "Reading the graph" {
        /// A node table: id, and any of x, y, z, size, mass, fixed, label and other attributes
        nodes "FILE" => input.nodes;
        /// The column of sources, by name or number
        source "COLUMN" => input.options.source;
        /// The column of targets, by name or number
        target "COLUMN" => input.options.target;
        /// The column or attribute of weights, or none
        weight "COLUMN" => input.options.weight;
        /// The node attribute that labels the nodes, or id or none [default: label, name or title]
        label "ATTRIBUTE" => input.label;
        /// The node table's column by which the edges name its nodes [default: detected]
        node_key "COLUMN" => input.options.node_key;
        /// The workbook's sheet of edges, by name or number [default: detected]
        sheet "NAME" => input.options.sheet;
        /// absolute takes the sign off negative weights, and drop leaves their edges out
        negative_weights "RULE" => input.options.negative_weights;
        /// Leave out the rows that lack a source or a target
        skip_incomplete "BOOL" => input.options.skip_incomplete;
    }

    MAKING, "Making a network of a table" {
        /// Sources and targets are different kinds of node, even where their ids are alike
        two_mode "BOOL" => input.options.two_mode;
        /// A source or target cell holds a list, separated by this text, or by space, tab or newline
        split "SEPARATOR" => input.options.split, with blanks;
        /// Link the items that share a cell of this column, such as co-authors or tags
        co_occurrence "COLUMN" => input.options.co_occurrence;
    }

    MISREAD, "When a file is misread" {
        /// csv, parquet, gexf, graphml, json, dot, gml, pajek, gdf, mtx, sif, tgf, dimacs, dl, xlsx,
        /// xls or ods [default: detected]
        format "FORMAT" => input.options.format;
        /// What a table's rows are: edges, matrix or adjacency-list [default: detected]
        shape "SHAPE" => input.options.shape;
        /// The first row of the edge table names its columns
        header "BOOL" => input.options.header;
        /// A character, tab or space [default: detected]
        delimiter "DELIMITER" => input.options.delimiter, with blanks;
        /// The decimal mark in tables [default: detected]
        decimal "point|comma" => input.options.decimal_comma;
        /// The encoding of files without a byte-order mark [default: detected]
        encoding "ENCODING" => input.options.encoding;
    }

    REGIONS, "Regions and their names" {
        /// Store the regions, with their names and colours, in every output
        communities "BOOL" => recipe.communities;
        /// More gives more and smaller communities
        resolution "NUMBER" => recipe.resolution;
        /// Take the values of this node attribute as the communities, and say how well the links
        /// support them
        regions_by "ATTRIBUTE" => recipe.regions_by;
        /// Name the regions after the words in this node attribute [default: the label]
        name_by "ATTRIBUTE" => recipe.name_by;
        /// Take the names from a table of regions that you have edited
        names "FILE" => recipe.names;
        /// An earlier output with positions, whose arrangement and regions the new map keeps
        previous "FILE" => recipe.previous;
    }

    LOOK, "The look" {
        /// community, degree, none, or a node attribute
        color_by "WHAT" => recipe.style.color_by;
        /// Whether that attribute holds categories or a range [default: a guess]
        color_scale "categories|range" => recipe.style.color_scale;
        /// degree, none, a node attribute, or layout for the radii that the layout uses [default:
        /// layout where overlap is prevented or edges are routed, else degree]
        size_by "WHAT" => recipe.style.size_by;
        /// light, dark or #rrggbb [default: light; in the window, dark]
        background "COLOR" => recipe.style.background;
        /// In pixels [default: the height, or 2048; in the window, 1280]
        width "N" => recipe.style.width;
        /// In pixels [default: the width, or 2048; in the window, 800]
        height "N" => recipe.style.height;
        /// The most labels to show [default: 40, or none on a map of more than 2,000 nodes]
        labels "N" => recipe.style.labels;
        /// Explain the colours
        legend "BOOL" => recipe.style.legend;
        /// Frame the main body, or all nodes however far they are
        frame "main|all" => recipe.style.frame_all;
        /// Draw the communities as tinted, named regions, and fade long edges
        atlas "BOOL" => recipe.style.atlas;
        /// Put arrowheads on directed edges
        arrows "BOOL" => recipe.style.arrows;
        /// Draw heavier edges wider
        edge_widths "BOOL" => recipe.style.edge_widths;
        /// Bend the edges that would cross a node
        route_edges "BOOL" => recipe.route_edges;
    }

    PAGES, "Web pages" {
        /// The title of a web page [default: the input's name]
        title "TEXT" => recipe.style.title;
        /// The node attributes that a web page holds beside the labels, or all or none. id names the
        /// ids [default: those that other options name]
        page_attributes "NAME,…" => recipe.style.page_attributes;
    }

    RUNNING, "Running the layout" {
        /// auto, gpu, cpu or reference
        backend "BACKEND" => recipe.backend;
        /// The number of CPU threads [default: all cores]
        threads "N" => recipe.threads;
        /// 2 or 3. On the CPU, forceatlas2, fruchterman-reingold and yifan-hu take up to 16, but not in
        /// the window
        dimensions "N" => recipe.dimensions;
        /// The seed of everything random
        seed "N" => recipe.seed;
        /// Where nodes without a position start: auto, random or multilevel. The last two also replace
        /// the positions in the graph's file
        init "INIT" => recipe.init;
        /// Take exactly N steps [default: until the drawing has settled]
        iterations "N" => recipe.iterations;
        /// Stop after N steps if the drawing has not settled
        max_iterations "N" => recipe.max_iterations;
        /// Stop laying out after this many seconds
        time_limit "SECONDS" => recipe.time_limit;
        /// Make a compact map, with the components packed round the largest [default: on, unless
        /// a number of steps is given]
        pack "BOOL" => recipe.pack;
        /// Give the nodes radii by degree, from MIN to MAX units of the layout
        sizes "MIN..MAX" => recipe.radii;
    }
}
