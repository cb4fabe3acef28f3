//! Writes positions and edges as Parquet, with typed columns.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use parquet::basic::{Compression, ConvertedType, Repetition, Type};
use parquet::data_type::{BoolType, ByteArrayType, DataType, DoubleType, FloatType, Int64Type};
use parquet::errors::Result;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type as Schema;

use crate::formats::network::{Kind, Network, parse_boolean};
use crate::formats::{Drawing, Format};

const ROWS_PER_GROUP: usize = 1 << 20;

/// Gives the value in each row.
enum Values<'a> {
    Floats(Box<dyn Fn(usize) -> f32 + 'a>),
    Spelled(Kind, Box<dyn Fn(usize) -> Option<&'a str> + 'a>),
}

pub fn write_positions(out: &mut dyn Write, drawing: &Drawing<'_>) -> io::Result<()> {
    let (network, positions) = (drawing.network, drawing.positions);
    let mut columns = vec![("id".to_owned(), ids(network, |node| node))];
    for (axis, name) in drawing.axis_names().into_iter().enumerate() {
        columns.push((name, Values::Floats(Box::new(move |node| positions[node][axis]))));
    }
    for index in drawing.node_columns() {
        let column = &network.node_values.columns[index];
        let text = move |node| network.node_values.get(node, index);
        let values = Values::Spelled(column.kind(), Box::new(text));
        columns.push((drawing.node_key(Format::Parquet, &column.name), values));
    }
    out.write_all(&encode(network.node_count(), &columns)?)
}

pub fn write_edges(out: &mut dyn Write, network: &Network) -> io::Result<()> {
    let mut columns = vec![
        ("source".to_owned(), ids(network, |edge| network.edges[edge].0 as usize)),
        ("target".to_owned(), ids(network, |edge| network.edges[edge].1 as usize)),
    ];
    if !network.weights.is_empty() {
        let weight = |edge| network.weight(edge) as f32;
        columns.push(("weight".into(), Values::Floats(Box::new(weight))));
    }
    out.write_all(&encode(network.edges.len(), &columns)?)
}

fn ids<'a>(network: &'a Network, node_of: impl Fn(usize) -> usize + 'a) -> Values<'a> {
    let kind = if network.has_integer_ids() { Kind::Integer } else { Kind::Text };
    Values::Spelled(kind, Box::new(move |row| Some(network.ids.get(node_of(row)))))
}

fn encode(rows: usize, columns: &[(String, Values<'_>)]) -> Result<Vec<u8>> {
    let fields = columns.iter().map(|(name, values)| {
        let (stored, meant) = match values {
            Values::Floats(_) => (Type::FLOAT, ConvertedType::NONE),
            Values::Spelled(Kind::Boolean, _) => (Type::BOOLEAN, ConvertedType::NONE),
            Values::Spelled(Kind::Integer, _) => (Type::INT64, ConvertedType::NONE),
            Values::Spelled(Kind::Real, _) => (Type::DOUBLE, ConvertedType::NONE),
            Values::Spelled(Kind::Text | Kind::Json, _) => (Type::BYTE_ARRAY, ConvertedType::UTF8),
        };
        let field = Schema::primitive_type_builder(name, stored).with_converted_type(meant);
        field.with_repetition(Repetition::OPTIONAL).build().map(Arc::new)
    });
    let schema =
        Schema::group_type_builder("schema").with_fields(fields.collect::<Result<_>>()?).build()?;
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
    let mut file = SerializedFileWriter::new(Vec::new(), schema.into(), properties.into())?;
    for first in (0..rows).step_by(ROWS_PER_GROUP) {
        let (mut group, mut columns) = (file.next_row_group()?, columns.iter());
        while let Some(((_, values), mut chunk)) = columns.next().zip(group.next_column()?) {
            values.write(&mut chunk, first..rows.min(first + ROWS_PER_GROUP))?;
            chunk.close()?;
        }
        group.close()?;
    }
    file.into_inner()
}

impl Values<'_> {
    fn write(&self, chunk: &mut SerializedColumnWriter<'_>, rows: Range<usize>) -> Result<()> {
        let (kind, texts) = match self {
            Self::Floats(number) => return write::<FloatType>(chunk, rows.map(number).map(Some)),
            Self::Spelled(kind, text) => (kind, rows.map(text)),
        };
        match kind {
            Kind::Boolean => write::<BoolType>(chunk, texts.map(|text| parse_boolean(text?))),
            Kind::Integer => write::<Int64Type>(chunk, texts.map(|text| text?.parse().ok())),
            Kind::Real => write::<DoubleType>(chunk, texts.map(|text| text?.parse().ok())),
            Kind::Text | Kind::Json => {
                write::<ByteArrayType>(chunk, texts.map(|text| text.map(Into::into)))
            }
        }
    }
}

fn write<T: DataType>(
    chunk: &mut SerializedColumnWriter<'_>,
    values: impl Iterator<Item = Option<T::T>>,
) -> Result<()> {
    let mut are_given = Vec::new();
    let given: Vec<_> =
        values.inspect(|value| are_given.push(i16::from(value.is_some()))).flatten().collect();
    chunk.typed::<T>().write_batch(&given, Some(&are_given), None).map(drop)
}
