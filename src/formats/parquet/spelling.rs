//! Parquet's values, spelled as a CSV file of the same table would have them.

use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::data_type::{ByteArray, Decimal};
use parquet::record::Field;
use parquet::schema::types::ColumnDescriptor;

use crate::formats::table::formula::guarded;

/// No program writes a longer decimal, and spelling one takes the square of its length.
const DECIMAL_BYTES: usize = 64;

pub fn int(value: i32, column: &ColumnDescriptor) -> String {
    match column.converted_type() {
        ConvertedType::DATE => moment(Field::Date(value), value.into()),
        ConvertedType::TIME_MILLIS => Field::TimeMillis(value).to_string(),
        ConvertedType::UINT_32 => value.cast_unsigned().to_string(),
        _ => long(value.into(), column),
    }
}

pub fn long(value: i64, column: &ColumnDescriptor) -> String {
    let field = match (column.converted_type(), column.logical_type_ref()) {
        (ConvertedType::DECIMAL, _) => return bytes(&value.to_be_bytes(), column),
        (ConvertedType::UINT_64, _) => return value.cast_unsigned().to_string(),
        (ConvertedType::TIMESTAMP_MILLIS, _) => Field::TimestampMillis(value),
        (ConvertedType::TIMESTAMP_MICROS, _) => Field::TimestampMicros(value),
        (ConvertedType::TIME_MICROS, _) => Field::TimeMicros(value),
        (_, Some(LogicalType::Timestamp(time))) => match time.unit {
            TimeUnit::MILLIS => Field::TimestampMillis(value),
            TimeUnit::MICROS => Field::TimestampMicros(value),
            TimeUnit::NANOS => return in_nanoseconds(value, Field::TimestampMicros),
        },
        (_, Some(LogicalType::Time(time))) => match time.unit {
            TimeUnit::MILLIS => Field::TimeMillis(value as i32),
            TimeUnit::MICROS => Field::TimeMicros(value),
            TimeUnit::NANOS => return in_nanoseconds(value, Field::TimeMicros),
        },
        _ => return value.to_string(),
    };
    moment(field, value)
}

/// Databases write the greatest number for "for ever", and the crate panics past the year 262,000.
fn moment(field: Field, value: i64) -> String {
    let per_day = match field {
        Field::Date(_) => 1,
        Field::TimestampMillis(_) => 86_400_000,
        _ => 86_400_000_000,
    };
    match value / per_day {
        90_000_000.. => "infinity".into(),
        ..-90_000_000 => "-infinity".into(),
        _ => field.to_string(),
    }
}

/// The crate spells six digits of a second, so the last three are added where they count.
fn in_nanoseconds(value: i64, in_microseconds: fn(i64) -> Field) -> String {
    let mut text = in_microseconds(value.div_euclid(1000)).to_string();
    if let (rest @ 1.., Some(point)) = (value.rem_euclid(1000), text.rfind('.')) {
        text.insert_str(point + 7, &format!("{rest:03}"));
    }
    text
}

/// pandas writes NaN for a missing number, and turns whole numbers beside one into floats.
pub fn float(value: impl Into<f64> + ToString + Copy) -> String {
    if value.into().is_nan() { String::new() } else { value.to_string() }
}

pub fn bytes(value: &[u8], column: &ColumnDescriptor) -> String {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    match (column.converted_type(), column.logical_type_ref(), value.len()) {
        (ConvertedType::DECIMAL, _, ..=DECIMAL_BYTES) if column.type_scale() <= 154 => {
            let digits = ByteArray::from(value.to_vec());
            let decimal = Decimal::from_bytes(digits, column.type_precision(), column.type_scale());
            let text = Field::Decimal(decimal).to_string();
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        }
        (ConvertedType::INTERVAL, _, 12) => {
            let part = |at: usize| u32::from_le_bytes(value.as_chunks().0[at]);
            format!("P{}M{}DT{}S", part(0), part(1), f64::from(part(2)) / 1e3)
        }
        (_, Some(LogicalType::Uuid), 16) => {
            [0..4, 4..6, 6..8, 8..10, 10..16].map(|group| hex(&value[group])).join("-")
        }
        (_, Some(LogicalType::Float16), 2) => {
            float(half::f16::from_le_bytes([value[0], value[1]]).to_f32())
        }
        _ => str::from_utf8(value).map_or_else(|_| hex(value), guarded),
    }
}
