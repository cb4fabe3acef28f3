//! Columns of the kinds that real tables have, and the containers that they come in.

use std::io::{Cursor, Write};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat()))
    }

    pub fn below(&mut self, end: usize) -> usize {
        (self.0.next_u64() % end as u64) as usize
    }

    /// Low numbers come more often, as hubs do.
    pub fn skewed(&mut self, end: usize) -> usize {
        let bound = 1 + self.below(end);
        self.below(bound)
    }

    pub fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }
}

/// A different word for each number.
pub fn word(number: usize) -> String {
    let syllables = ["ka", "lo", "min", "su", "ter", "vi", "dra", "po", "nel", "go", "ri"];
    let rest =
        if number >= syllables.len() { word(number / syllables.len()) } else { String::new() };
    rest + syllables[number % syllables.len()]
}

pub fn day(number: usize) -> String {
    format!("{}-{:02}-{:02}", 2001 + number / 336, 1 + number / 28 % 12, 1 + number % 28)
}

pub type Rows = Vec<Vec<String>>;

pub fn text(rows: &Rows, delimiter: &str) -> Vec<u8> {
    let field =
        |cell: &String| if cell.contains(delimiter) { format!("\"{cell}\"") } else { cell.clone() };
    let line = |row: &Vec<String>| Vec::from_iter(row.iter().map(field)).join(delimiter) + "\n";
    String::from_iter(rows.iter().map(line)).into()
}

/// A JSON object for each row below the header, with numbers as numbers and nulls for `NULL`.
pub fn records(rows: &Rows) -> Vec<String> {
    let value = |cell: &String| match cell.parse::<i64>() {
        Ok(number) => number.into(),
        Err(_) => serde_json::Value::from((cell != "NULL").then_some(cell.as_str())),
    };
    // A name may come twice, which an object cannot hold.
    let name = |column: usize| match rows[0][..column].contains(&rows[0][column]) {
        true => format!("{}{}", rows[0][column], " again".repeat(column)),
        false => rows[0][column].clone(),
    };
    let record = |row: &Vec<String>| {
        serde_json::Value::from_iter((0..).map(name).zip(row.iter().map(value)).take(row.len()))
    };
    rows[1..].iter().map(|row| record(row).to_string()).collect()
}

pub fn workbook(rows: &Rows) -> Vec<u8> {
    let cell = |text: &String| match text.parse::<i64>() {
        Ok(_) => format!("<c><v>{text}</v></c>"),
        Err(_) => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let row = |row: &Vec<String>| format!("<row>{}</row>", String::from_iter(row.iter().map(cell)));
    let sheet = format!(
        "<worksheet><sheetData>{}</sheetData></worksheet>",
        String::from_iter(rows.iter().map(row))
    );
    let relation = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let parts = [
        ("[Content_Types].xml", String::new()),
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml")),
        ("xl/workbook.xml", r#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="A" sheetId="1" r:id="r"/></sheets></workbook>"#.into()),
        ("xl/worksheets/a.xml", sheet),
    ];
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        zip.start_file(name, stored).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The first row names the columns. Pages are short, so that a sample has to pass over some.
#[cfg(feature = "parquet")]
pub fn parquet(rows: &Rows) -> Vec<u8> {
    use parquet::basic::{ConvertedType, Repetition, Type as Stored};
    use parquet::data_type::{ByteArray, ByteArrayType};
    use parquet::file::{properties::WriterProperties, writer::SerializedFileWriter};
    use parquet::schema::types::Type;

    let field = |name: &String| {
        let field = Type::primitive_type_builder(name, Stored::BYTE_ARRAY);
        field
            .with_repetition(Repetition::REQUIRED)
            .with_converted_type(ConvertedType::UTF8)
            .build()
            .unwrap()
            .into()
    };
    let schema = Type::group_type_builder("table").with_fields(rows[0].iter().map(field).collect());
    let properties =
        WriterProperties::builder().set_data_page_row_count_limit(50).set_write_batch_size(50);
    let mut file = SerializedFileWriter::new(
        Vec::new(),
        schema.build().unwrap().into(),
        properties.build().into(),
    )
    .unwrap();
    for rows in rows[1..].chunks(1500) {
        let mut group = file.next_row_group().unwrap();
        for column in 0..rows[0].len() {
            let cells =
                Vec::from_iter(rows.iter().map(|row| ByteArray::from(row[column].as_str())));
            let mut writer = group.next_column().unwrap().unwrap();
            writer.typed::<ByteArrayType>().write_batch(&cells, None, None).unwrap();
            writer.close().unwrap();
        }
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}
