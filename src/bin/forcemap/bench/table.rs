//! The standard benchmark's result as Markdown, which is also lined up for a terminal.

use std::io::{self, Write};

use serde_json::Value;

use super::SOFTWARE_CAVEAT;

type Row = Vec<String>;

pub fn write_tables(result: &Value, out: &mut dyn Write) -> io::Result<()> {
    let text = |key: &str| result[key].as_str().unwrap_or_default();
    let (threads, has_gpu) = (&result["threads"], !result["driver"].is_null());
    let (version, system, dimensions) = (text("version"), text("system"), &result["dimensions"]);
    writeln!(out, "forcemap {version}, {system}, in {dimensions}D\n")?;
    writeln!(out, "- CPU: {}, {threads} threads", text("processor"))?;
    if has_gpu {
        writeln!(out, "- GPU: {} ({})", text("device"), text("driver"))?;
        write_device(result, out)?;
    }
    let graphs = result["graphs"].as_array().map_or(&[][..], Vec::as_slice);
    write_table(out, "Steps", steps(graphs, has_gpu))?;
    write_table(out, "Whole jobs", jobs(graphs))?;
    write_table(out, "The window", frames(graphs))?;
    for (model, _) in entries(&result["graphs"][0]["models"]) {
        let title = format!("Passes of {model}, each with its share of the nearest ceiling");
        write_table(out, &title, passes(graphs, model))?;
    }
    write_table(out, "Tunables", sweep(graphs))?;
    if let Some(reason) = result["stopped"].as_str() {
        writeln!(out, "\nIt stopped because {reason}.")?;
    }
    Ok(())
}

fn write_device(result: &Value, out: &mut dyn Write) -> io::Result<()> {
    if result["is_hardware"] == false {
        writeln!(out, "- **Note:** {SOFTWARE_CAVEAT}")?;
    }
    let (start, ceilings) = (&result["start_up"], &result["ceilings"]);
    if ceilings.is_null() {
        return Ok(());
    }
    let parts = ["loading", "listing", "opening", "compiling", "self_test"];
    // The drivers' times are unknown for a device that was opened by name.
    let time = |part: &str| &start[format!("ms_{part}")];
    let parts = parts.into_iter().filter(|part| *time(part) != 0.0);
    let parts =
        Vec::from_iter(parts.map(|part| format!("{} {}", part.replace('_', "-"), ms(time(part)))));
    writeln!(out, "- Start-up: {} ({})", ms(&start["ms_in_all"]), parts.join(", "))?;
    let billions = |key: &str| figure(ceilings[key].as_f64().map(|count| count / 1e9));
    let (copy, gather) = (billions("copy_bytes_per_second"), billions("gathers_per_second"));
    let (dispatch, round_trip) =
        (ms(&ceilings["ms_per_dispatch"]), ms(&ceilings["ms_per_round_trip"]));
    write!(out, "- Ceilings: a copy {copy} GB/s, a random gather {gather} billion/s, ")?;
    writeln!(out, "an empty dispatch {dispatch}, a round trip {round_trip}")
}

fn steps(graphs: &[Value], has_gpu: bool) -> Vec<Row> {
    let mut header = vec!["Model", "Plain", "Far field kept", "Force error"];
    if has_gpu {
        header.extend(["CPU plain", "CPU kept", "Rounds", "Encoding", "Same bits twice"]);
    }
    let columns = header.len();
    rows(&header, graphs, "models", |own| {
        let mut cells = step_cells(own);
        cells.extend([ms(&own["cpu_ms_per_iteration"]), ms(&own["cpu_ms_per_kept_iteration"])]);
        cells.extend([figure(own["rounds_per_iteration"].as_f64()), ms(&own["ms_encoding"])]);
        cells.push(if own["repeats"] == true { "yes" } else { "NO" }.to_owned());
        cells.truncate(columns - 1);
        own["ms_per_iteration"].is_number().then_some(cells)
    })
}

fn step_cells(own: &Value) -> Row {
    let error = own["force_error"].as_f64().map(|error| format!("{:.2}%", 100.0 * error));
    vec![ms(&own["ms_per_iteration"]), ms(&own["ms_per_kept_iteration"]), error.unwrap_or_default()]
}

fn jobs(graphs: &[Value]) -> Vec<Row> {
    rows(&["Model", "GPU", "CPU", "Speed over the CPU"], graphs, "models", |own| {
        let [gpu, cpu] = ["gpu_job_seconds", "cpu_job_seconds"].map(|key| own[key].as_f64());
        let speed = figure(gpu.zip(cpu).map(|(gpu, cpu)| cpu / gpu));
        gpu.or(cpu).map(|_| vec![with_unit(gpu, "s"), with_unit(cpu, "s"), speed])
    })
}

fn sweep(graphs: &[Value]) -> Vec<Row> {
    let header = ["Setting", "Plain", "Far field kept", "Force error", "Rounds"];
    rows(&header, graphs, "sweep", |own| {
        let rounds = own["rounds_per_iteration"].as_f64()?;
        Some([step_cells(own), vec![figure(Some(rounds))]].concat())
    })
}

fn frames(graphs: &[Value]) -> Vec<Row> {
    let drawn = graphs.iter().filter(|graph| graph["ms_per_frame"].is_number());
    let rows = drawn.map(|graph| [size_cells(graph), vec![ms(&graph["ms_per_frame"])]].concat());
    [["Nodes", "Edges", "A whole frame"].map(String::from).into()].into_iter().chain(rows).collect()
}

fn passes(graphs: &[Value], model: &str) -> Vec<Row> {
    let timed = graphs.iter().map(|graph| (graph, &graph["models"][model]["passes"]));
    let timed = Vec::from_iter(timed.filter(|(_, passes)| passes.is_object()));
    let sizes = timed.iter().map(|(graph, _)| format!("{} nodes", count(&graph["nodes"])));
    let cell = |pass: &Value| {
        let shares =
            ["copy", "gather", "dispatch"].map(|of| (pass[format!("share_of_{of}")].as_f64(), of));
        let nearest = shares.into_iter().filter_map(|(share, of)| Some((share?, of)));
        match nearest.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((share, of)) => format!("{}, {:.0}% {of}", ms(&pass["ms"]), 100.0 * share),
            None => ms(&pass["ms"]),
        }
    };
    let names = timed.first().into_iter().flat_map(|(_, passes)| entries(passes));
    let rows = names.map(|(name, _)| {
        let cells = timed.iter().map(|(_, passes)| cell(&passes[name]));
        [name.clone()].into_iter().chain(cells).collect()
    });
    [["Pass".to_owned()].into_iter().chain(sizes).collect()].into_iter().chain(rows).collect()
}

/// A row for each entry under `key` of each graph, if it has cells. The graph's size comes first.
fn rows(
    header: &[&str],
    graphs: &[Value],
    key: &str,
    cells: impl Fn(&Value) -> Option<Row>,
) -> Vec<Row> {
    let header = ["Nodes", "Edges"].iter().chain(header);
    let mut rows = vec![Vec::from_iter(header.map(|&title| title.to_owned()))];
    for graph in graphs {
        let row = |(name, own): (&String, _)| {
            Some([size_cells(graph), vec![name.clone()], cells(own)?].concat())
        };
        rows.extend(entries(&graph[key]).filter_map(row));
    }
    rows
}

/// The first row is the header. Nothing is written if there is no other.
fn write_table(out: &mut dyn Write, title: &str, mut rows: Vec<Row>) -> io::Result<()> {
    if rows.len() < 2 {
        return Ok(());
    }
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..rows[0].len()).map(width));
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    writeln!(out, "\n### {title}\n")?;
    rows.iter().try_for_each(|row| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}"));
        writeln!(out, "| {} |", Vec::from_iter(cells).join(" | "))
    })
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn size_cells(graph: &Value) -> Row {
    vec![count(&graph["nodes"]), count(&graph["edges"])]
}

fn count(number: &Value) -> String {
    indicatif::HumanCount(number.as_u64().unwrap_or(0)).to_string()
}

fn ms(time: &Value) -> String {
    with_unit(time.as_f64(), "ms")
}

fn with_unit(number: Option<f64>, unit: &str) -> String {
    number.map_or_else(|| figure(None), |_| format!("{} {unit}", figure(number)))
}

/// Three significant digits, or a dash for what was not measured.
fn figure(number: Option<f64>) -> String {
    number.map_or("-".to_owned(), |number| {
        let decimals = (2.0 - number.log10().floor()).clamp(0.0, 4.0) as usize;
        format!("{number:.decimals$}")
    })
}
