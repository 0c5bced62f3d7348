//! What workbooks hold besides plain cells. Each synthetic sheet is written both as xlsx and as ods.

use std::io::{Cursor, Write};

use serde_json::Value;
use zip::write::SimpleFileOptions;

use crate::harness::{Folder, Outcome, close, first_run};

/// Rows are set apart by `;` and cells by `,`. A cell `=` is a formula with no value, `=0` one with that value, and
/// `@DAYS/ISO` a date or a time as each format stores it.
#[derive(Clone, Copy, Default)]
struct Sheet {
    name: &'static str,
    rows: &'static str,
    is_hidden: bool,
    hidden_row: Option<usize>,
    /// The first row and column, from 0, then the height and width.
    merges: &'static [[usize; 4]],
}

fn sheet(rows: &'static str) -> Sheet {
    Sheet { name: "one", rows, ..Sheet::default() }
}

fn archive(parts: &[(String, String)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        writer
            .start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn xlsx_cell(cell: &str) -> String {
    match cell.split_at_checked(1) {
        None => "<c/>".into(),
        Some(("=", value)) => format!("<c><f>1+1</f><v>{value}</v></c>"),
        Some(("@", moment)) => format!("<c s='1'><v>{}</v></c>", moment.split_once('/').unwrap().0),
        Some(("#", _)) => format!("<c t='e'><f>1/0</f><v>{cell}</v></c>"),
        _ if cell.parse::<f64>().is_ok() => format!("<c><v>{cell}</v></c>"),
        _ => format!("<c t='inlineStr'><is><t>{cell}</t></is></c>"),
    }
}

fn xlsx_sheet(sheet: &Sheet) -> String {
    let mut xml = String::from("<worksheet><sheetData>");
    for (index, row) in sheet.rows.split(';').enumerate() {
        let cells: String = row.split(',').map(xlsx_cell).collect();
        xml += &format!("<row hidden='{}'>{cells}</row>", sheet.hidden_row == Some(index));
    }
    xml += "</sheetData><mergeCells>";
    let place = |row: usize, column: usize| format!("{}{}", char::from(b'A' + column as u8), row + 1);
    for &[row, column, height, width] in sheet.merges {
        xml += &format!("<mergeCell ref='{}:{}'/>", place(row, column), place(row + height - 1, column + width - 1));
    }
    xml + "</mergeCells></worksheet>"
}

fn xlsx(sheets: &[Sheet]) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut listed = String::new();
    let mut relations = String::new();
    let mut parts = Vec::new();
    for sheet in sheets {
        let name = sheet.name;
        let state = if sheet.is_hidden { "hidden" } else { "visible" };
        listed += &format!("<sheet name='{name}' state='{state}' r:id='{name}'/>");
        relations += &format!("<Relationship Id='{name}' Type='{KINDS}/worksheet' Target='worksheets/{name}.xml'/>");
        parts.push((format!("xl/worksheets/{name}.xml"), xlsx_sheet(sheet)));
    }
    let book = format!("<workbook xmlns:r='{KINDS}'><sheets>{listed}</sheets><calcPr fullCalcOnLoad='1'/></workbook>");
    let root = format!("<Relationship Id='book' Type='{KINDS}/officeDocument' Target='xl/workbook.xml'/>");
    let styles = "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>";
    parts.push(("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")));
    parts.push(("xl/workbook.xml".into(), book));
    parts.push(("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{relations}</Relationships>")));
    parts.push(("xl/styles.xml".into(), styles.into()));
    archive(&parts)
}

fn ods_cell(cell: &str, [height, width]: [usize; 2]) -> String {
    let (attributes, shown) = match cell.split_at_checked(1) {
        Some(("=", "")) => ("table:formula='of:=1+1'".into(), None),
        Some(("=", value)) => (format!("table:formula='of:=1+1' office:value='{value}'"), Some(value)),
        Some(("#", _)) => ("table:formula='of:=1/0' office:value='0'".into(), Some(cell)),
        Some(("@", moment)) => {
            let iso = moment.split_once('/').unwrap().1;
            (format!("office:{}-value='{iso}'", if iso.starts_with('P') { "time" } else { "date" }), None)
        }
        _ => (String::new(), Some(cell)),
    };
    let spans = format!("table:number-rows-spanned='{height}' table:number-columns-spanned='{width}'");
    let paragraph = shown.map_or(String::new(), |text| format!("<text:p>{text}</text:p>"));
    format!("<table:table-cell {attributes} {spans}>{paragraph}</table:table-cell>")
}

fn ods(sheets: &[Sheet]) -> Vec<u8> {
    let mut xml =
        String::from("<style:style style:name='true'><style:table-properties table:display='false'/></style:style>");
    for sheet in sheets {
        xml += &format!("<table:table table:name='{}' table:style-name='{}'>", sheet.name, sheet.is_hidden);
        for (row, cells) in sheet.rows.split(';').enumerate() {
            let state = if sheet.hidden_row == Some(row) { "filter" } else { "visible" };
            xml += &format!("<table:table-row table:visibility='{state}'>");
            for (column, cell) in cells.split(',').enumerate() {
                let merge = sheet.merges.iter().find(|merge| merge[..2] == [row, column]);
                xml += &ods_cell(cell, merge.map_or([1, 1], |merge| [merge[2], merge[3]]));
            }
            xml += "</table:table-row>";
        }
        xml += "</table:table>";
    }
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    archive(&[("mimetype".into(), kind.into()), ("content.xml".into(), format!("<document>{xml}</document>"))])
}

/// The sum of the column `x`, with these keys of the table.
fn sum_of(book: Vec<u8>, keys: &str) -> Outcome {
    let scenario =
        format!("quantities.total = 'sum(d.x)'\nanalyses.a.method = 'evaluate'\n[data.d]\nfile = 'book'\n{keys}");
    Folder::with(&scenario).write("book", book).run(&[])
}

fn doubts(results: &Value) -> Vec<String> {
    let warnings = results["warnings"].as_array().unwrap().iter();
    warnings.filter(|warning| warning["code"] == "table_reading").map(Value::to_string).collect()
}

/// Both formats give this sum, and a doubt with these words or else none.
#[track_caller]
fn gives(sheets: &[Sheet], keys: &str, total: f64, doubt: Option<&str>) {
    for book in [xlsx(sheets), ods(sheets)] {
        let results = sum_of(book, keys).results();
        close(&first_run(&results, "a")["values"]["total"], total, 1e-12);
        let doubts = doubts(&results);
        assert!(doubt.map_or(doubts.is_empty(), |words| doubts.concat().contains(words)), "{doubts:?}");
    }
}

#[test]
fn a_merged_cell_is_filled_down_to_the_last_row_of_data() {
    let rows = sheet("mat,x;iron,1000;PVC,1;,10;,100");
    gives(&[Sheet { merges: &[[2, 0, 3, 1]], ..rows }], "where = \"mat == 'PVC'\"", 111.0, None);
    gives(&[Sheet { merges: &[[2, 0, 1_000_000, 1]], ..rows }], "where = \"mat == 'PVC'\"", 111.0, None);
}

#[test]
fn a_merged_number_is_a_doubt_where_it_is_used() {
    let merges = &[[1, 1, 2, 1]];
    gives(&[Sheet { merges, ..sheet("id,x;a,5;b,;c,1") }], "", 11.0, Some("merged cell"));
    gives(&[Sheet { merges, ..sheet("x,n;1,5;2,;3,1") }], "", 6.0, None);
}

#[test]
fn a_merged_title_is_neither_data_nor_a_header() {
    gives(&[Sheet { merges: &[[0, 0, 1, 2], [3, 0, 1, 2]], ..sheet("Survey;x,n;1,7;2003;2,7") }], "", 3.0, None);
    let titled = [Sheet { merges: &[[0, 0, 1, 2]], ..sheet("x;year,flow;2001,5;2002,6") }];
    for book in [xlsx(&titled), ods(&titled)] {
        sum_of(book, "").says(2, &["`x`", "flow"]);
    }
}

#[test]
fn times_of_day_and_moments_keep_their_time() {
    let rows = "t,x;@0.5/PT12H00M00S,1;@45292.75/2024-01-01T18:00:00,10;@45292.9999999/2024-01-02T00:00:00,100;\
                @-10/1899-12-20,1000";
    for (text, total) in [("12:00:00", 1.0), ("2024-01-01 18:00:00", 10.0), ("2024-01-02", 100.0), ("1899-12-20", 1e3)]
    {
        gives(&[sheet(rows)], &format!("where = \"contains(t, '{text}')\""), total, None);
    }
}

#[test]
fn a_formula_with_no_value_is_refused_where_it_is_used() {
    let unstored = [sheet("x;1;=;3")];
    for book in [xlsx(&unstored), ods(&unstored), xlsx(&[sheet("x;1;=0;=0")])] {
        sum_of(book, "").says(2, &["row 3", "recalculate"]);
    }
    gives(&[sheet("x,n;1,=;2,=")], "", 3.0, None);
    gives(&[sheet("x;=0;=2")], "", 2.0, None);
}

#[test]
fn an_error_comes_as_its_text() {
    gives(&[sheet("x,n;1,5;10,#DIV/0!;100,0")], "where = 'is_empty(n)'", 10.0, None);
}

#[test]
fn what_is_hidden_is_not_read_in_silence() {
    let old = Sheet { name: "old", is_hidden: true, ..sheet("x;1;2") };
    gives(&[old, sheet("x;10;20")], "", 30.0, None);
    gives(&[old, sheet("y;10;20")], "", 3.0, Some("hidden sheet"));
    gives(&[old, sheet("x;10;20")], "sheet = 'old'", 3.0, None);
    gives(&[Sheet { hidden_row: Some(2), ..sheet("x;1;2;4") }], "", 7.0, Some("row 3 is hidden"));
}
