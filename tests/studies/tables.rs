use crate::harness::*;

const STUDY: &str = "analyses.e.method = 'evaluate'\nquantities = { q = 'd.debit', day = 'd.date', concrete = \"d.kind == 'Béton'\" }\n[data.d]\nfile = 'd.csv'\n";
const CLEAN: &str =
    "Débit,Date,Kind\n1250.5,2021-03-04,Béton\n0.125,2020-12-31,PVC\n1234567,1999-01-13,PVC\n-3.25,2000-02-29,PVC\n";

fn read(content: impl AsRef<[u8]>, options: &str) -> Outcome {
    Folder::with(&format!("{STUDY}{options}")).write("d.csv", content).run(&[])
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn a_table_as_people_save_it_gives_the_numbers_of_the_clean_one() {
    let clean = first_run(&read(CLEAN, "").results(), "e")["values"].clone();
    assert_eq!(clean["q"], serde_json::json!([1250.5, 0.125, 1_234_567.0, -3.25]));
    assert!(clean["day"][0] == 2021.0 + 62.0 / 365.0 && clean["concrete"][0] == 1.0);
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        format!("sep=|\n{}", CLEAN.replace(',', "|")),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace('\n', ",,\n\n,,,,\n").replace("Débit,Date,Kind", " DEBIT ,date,KIND"),
        format!("Station 12, left bank\nYear,2021,final\n# a \"note\n\n{}# end\nTotal,,\n", CLEAN.replacen('\n', "\nm3/s,,\n", 1)),
        format!("# {}", CLEAN.replacen('\n', "\n8s,10d,5s\n", 1)),
        "Débit;Date;Kind\n1 250,5;04/03/2021;Béton\n0,125;31/12/2020;PVC\n1\u{a0}234\u{a0}567;13/01/1999;PVC\n−3,25;29/02/2000;PVC".into(),
        "Débit;Date;Kind\n1.250,5;4.3.2021;Béton\n0,125;31.12.2020;PVC\n1.234.567;13.1.1999;PVC\n-3,25;29.2.2000;PVC".into(),
        "Débit,Date,Kind\n\"1,250.5\",3/4/2021 1:00 PM,Béton\n.125,12/31/2020,PVC\n\"1,234,567\",1/13/1999,PVC\n-3.25,2/29/2000,PVC".into(),
        "  Débit  Note        Date        Kind\n 1250.5  first one   2021/03/04  Béton\n  0.125              2020/12/31  PVC\n1234567  late        1999/01/13  PVC\n  -3.25              2000/02/29  PVC".into(),
    ];
    let others = [
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        include_bytes!("../reference/readings.xlsx").to_vec(),
        include_bytes!("../reference/readings.ods").to_vec(),
    ];
    for (index, content) in texts.map(String::into_bytes).into_iter().chain(others).enumerate() {
        println!("variant {index}");
        assert_eq!(first_run(&read(content, "").results(), "e")["values"], clean);
    }
}

#[test]
fn what_reads_two_ways_is_refused_with_the_option_that_settles_it() {
    let table = "Débit;Date;Kind\n1,250;01/02/2024;PVC\n980;03/04/2024;PVC";
    read(table, "").says(2, &["row 2, column `Débit`: `1,250`", "decimal = ", "`01/02/2024`", "date_order"]);
    let results = read(table, "decimal = '.'\ndate_order = 'mdy'").results();
    assert!(
        first_run(&results, "e")["values"]["q"][0] == 1250.0
            && first_run(&results, "e")["values"]["day"][0] == 2024.0 + 1.0 / 366.0
    );
    read(table.replace(',', "."), "date_order = 'mdy'").says(2, &["`1.250`", "decimal = "]);
}

#[test]
fn a_faulty_cell_or_row_is_named() {
    read(CLEAN.replace("\n0.125", "\n\n0.l25"), "").says(2, &["d.csv, row 4, column `Débit`: `0.l25` is not a number"]);
    read(CLEAN.replace("1250.5", "high"), "").says(2, &["row 2", "is not a number"]);
    read(CLEAN.replace("0.125", "0,125"), "").says(2, &["row 3", "4 cells"]);
    read(CLEAN.replace("2020-12-31", "31/12/20"), "").says(2, &["row 3", "century"]);
    read(CLEAN.replace("Béton", "\"Béton"), "").says(2, &["row 2", "never closes"]);
    read(&include_bytes!("../reference/readings.xlsx")[..900], "").says(2, &["workbook"]);
}

#[test]
fn the_report_says_how_a_file_was_read_and_what_was_left_out() {
    let results =
        read(format!("Title\n{}", CLEAN.replace(',', ";").replace('.', ",")), "where = 'debit > 0'").results();
    let data = &results["model"]["data"]["d"];
    assert_eq!(
        data["reading"],
        serde_json::json!(["UTF-8", "semicolons", "header in row 2", "Débit: decimal comma", "Date: dates"])
    );
    assert_eq!((&data["rows"], &data["first_left_out"]), (&3.into(), &serde_json::json!([6])));
}

#[test]
fn a_scenario_runs_in_utf16_and_windows_1252() {
    let text = "format = 1\r\ntitle = 'Débit'\r\nanalyses.e.method = 'evaluate'";
    for bytes in [utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), text.chars().map(|c| c as u8).collect()] {
        assert_eq!(Folder::with("").write("study.toml", bytes).run(&[]).results()["title"], "Débit");
    }
}

#[test]
fn a_far_cell_of_a_workbook_costs_no_grid() {
    use std::io::Write;

    let cell = |x: u32| format!("<table:table-cell office:value-type='float' office:value='{x}'/>");
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name='s'>
        <table:table-row><table:table-cell office:value-type='string'><text:p>x</text:p></table:table-cell></table:table-row>
        <table:table-row>{}</table:table-row><table:table-row>{}</table:table-row></table:table>
        <table:table table:name='stray'><table:table-row>{}</table:table-row>
        <table:table-row table:number-rows-repeated='900000'><table:table-cell/></table:table-row>
        <table:table-row><table:table-cell table:number-columns-repeated='16000'/>{}</table:table-row>
        </table:table></office:spreadsheet></office:body></office:document-content>",
        cell(3),
        cell(4),
        cell(1),
        cell(1)
    );
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in [("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    let folder = Folder::with(
        "data.d = { file = 'd.ods', sheet = 's' }\nlimit_states.g.g = 'sum(d.x)'\nanalyses.a.method = 'evaluate'",
    );
    folder.write("d.ods", archive.finish().unwrap().into_inner());
    close(&g(&folder.run(&[]).results(), "a")["g"], 7.0, 0.0);
}
