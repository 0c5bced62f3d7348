//! How tables are laid out: what is data, what is left out, and where the names come from. All data is synthetic.

use serde_json::{Value, json};

use crate::harness::*;

/// The flows sum to 1000, with mean 200, standard deviation 79.06 and median 200.
const YEARS: &str = "2001,100\n2002,250\n2003,200\n2004,300\n2005,150\n";
const SITES: &str = "Alder,100\nBirch,250\nCedar,200\nDale,300\nElm,150\n";

fn folder(content: impl AsRef<[u8]>, formula: &str, options: &str) -> Folder {
    let folder = Folder::with(&format!(
        "analyses.e.method = 'evaluate'\nquantities.q = '{formula}'\n[data.d]\nfile = 'd.txt'\n{options}"
    ));
    folder.write("d.txt", content);
    folder
}

fn read(content: &str, options: &str) -> Outcome {
    folder(content, "sum(d.flow)", options).run(&[])
}

/// The sum of the flows, and whether the reading is doubted.
#[track_caller]
fn total(content: &str, options: &str) -> (f64, bool) {
    println!("{content}");
    let results = read(content, options).results();
    (number(&first_run(&results, "e")["values"]["q"]), has_warning(&results, "table_reading"))
}

#[track_caller]
fn value(content: &str, formula: &str, options: &str) -> Value {
    first_run(&folder(content, formula, options).run(&[]).results(), "e")["values"]["q"].clone()
}

#[test]
fn statistics_under_a_table_are_left_out() {
    for (rows, statistics) in [
        (YEARS, "Mean,200\nStd Dev,79.06\nMin,100\nMax,300\nMedian,200\nCount,5\nSkew,0\nCV,0.4\nQ100,450\n"),
        (YEARS, "\nStatistiques\nMoyenne,200\nÉcart-type,79.06\nMédiane,200\nSource : service des eaux\n"),
        (YEARS, "Mean annual flood,201\n"),
        (YEARS, "\nMean,Std Dev\n200,79.06\n"),
        (SITES, "Mean,200\nStd. dev.,79.1\nKurtosis,-1.2\n"),
        (YEARS, "2001-2005 mean,200\n10th percentile,120\n* from the rating curve\n"),
        (YEARS, "\n,1000\n"),
        (SITES, "Max,300\nSkew,0\n"),
        (SITES, "Min,100\nMax,300\n"),
        (SITES, "Total,1000\n"),
    ] {
        assert_eq!(total(&format!("key,flow\n{rows}{statistics}"), ""), (1000.0, false));
    }
    assert_eq!(total("year,site,flow\n2001,A,400\n2002,B,600\n,Max,600\n,Mean,500\n", ""), (1000.0, false));
    assert_eq!(
        total("site,flow\nA,100\nB,200\nSubtotal,300\nC,300\nD,400\nSubtotal,700\nTotal,1000\n", ""),
        (1000.0, false)
    );
    assert_eq!(total(&format!("year flow\n{}Mean 200\nStd Dev 79.06\n", YEARS.replace(',', " ")), ""), (1000.0, false));
}

#[test]
fn data_that_is_named_like_a_statistic_is_kept() {
    assert_eq!(total(&format!("site,flow\nMean Creek,7\nMax,3\n{SITES}"), ""), (1010.0, false));
    assert_eq!(total("case,flow\nMin,1\nMean,2\nMax,4\n", ""), (7.0, false));
    assert_eq!(total("state,flow\ngood,1\naverage,2\npoor,4\naverage,8\n", ""), (15.0, false));
    assert_eq!(total("year,flow,remark\n2001,1,\n2002,2,\n2003,4,maximum\n", ""), (7.0, false));
    assert_eq!(total("id,flow,code\n1,1,4\n2,2,standard\n3,4,5\n4,8,N\n", ""), (15.0, false));
    for last in ["Max,7", "Mean Creek,7", "Average,7"] {
        assert_eq!(total(&format!("site,flow\n{SITES}{last}\n"), ""), (1007.0, true));
    }
    assert_eq!(total(&format!("year,flow\n{YEARS}Gumbel,7\n"), ""), (1007.0, true));
    assert_eq!(total(&format!("site,flow\n{SITES}Total,7\n"), ""), (1000.0, true));
}

#[test]
fn errors_and_identifiers_are_no_comments() {
    assert_eq!(total("id,flow,note\n#1,1,ok\n#2,10\n# a remark, 5\n#B,100\n#REF!,1000\n", ""), (1111.0, false));
    assert_eq!(value("flow\n1\n#DIV/0!\n# a remark\n3\n", "d.flow", ""), json!([1.0, null, 3.0]));
}

#[test]
fn a_row_that_is_commented_out_is_no_data() {
    for table in [
        "year,flow\n2001,1\n#2002,900\n#2003,900\n#2004,900\n2005,2\n",
        "date,flow\n2001-01-01,1\n#2002-01-01,900\n2003-01-01,2\n",
        "agency,year,flow\nUSGS,2001,1\nUSGS,2002,2\n#USGS,2003,900\n",
        "site,flow\nA12,1\n#A13,900\nA14,2\n",
        "site,flow\nAlpha,1\n#Beta,900\nGamma,2\n",
    ] {
        assert_eq!(total(table, ""), (3.0, false));
    }
    assert_eq!(total(&format!("site,flow\n{SITES}#4,7\n"), ""), (1007.0, true));
}

#[test]
fn a_row_with_its_own_key_is_data_whatever_its_remark() {
    for [a, b, c] in [["2001", "2002", "2003"], ["2001-03-01", "2002-03-01", "2003-03-01"], ["A", "B", "C"]] {
        for remark in ["average", "Highest", "moyenne"] {
            let table = format!("key,flow,stage,remark\n{a},10,1,\n{b},30,2,\n{c},58,,{remark}\n");
            assert_eq!(total(&table, ""), (98.0, false));
        }
    }
    assert_eq!(total("year,flow,class\n2001,10,dry\n2002,30,wet\n2003,20,average\n", ""), (60.0, true));
}

#[test]
fn a_summary_is_noticed_whatever_its_label() {
    let years = "year,flow\n2001,10\n2002,20\n2003,35\n";
    for label in ["All", "Annual", "Gesamt", "2001 to 2003"] {
        assert_eq!(total(&format!("{years}{label},65\n"), ""), (65.0, false));
    }
    assert_eq!(total(&format!("{years}QMED,20\n"), ""), (85.0, true));
    assert_eq!(total(&format!("site,flow\n{SITES}All,1000\n"), ""), (1000.0, false));
    assert_eq!(total(&format!("site,flow\n{SITES}Basin,200\n"), ""), (1200.0, true));
    let described = "count,5\nmean,200\nstd,79.06\nmin,100\n25%,150\n50%,200\n75%,250\nmax,300\n";
    assert_eq!(total(&format!(",flow\n{SITES}{described}"), ""), (1000.0, false));
}

#[test]
fn a_first_row_of_data_is_not_taken_for_units() {
    read(&format!("year,flow\n[1913],[850]\n{YEARS}"), "").says(2, &["row 2", "[850]"]);
    assert_eq!(value("site,flow\nL,-\nM,2\n", "d.flow", "missing = ['-']"), json!([null, 2.0]));
    for units in ["(1),(2)", "-,-", "[-],[1]"] {
        assert_eq!(total(&format!("year,flow\n{units}\n{YEARS}"), ""), (1000.0, false));
    }
}

#[test]
fn footers_and_second_tables_are_told_from_data() {
    assert_eq!(total(&format!("year,flow\n{YEARS}Data are provisional, subject to revision\n"), ""), (1000.0, false));
    assert_eq!(total(&format!("site,flow\n{SITES}\nDISCLAIMER: draft, unchecked, and partial\n"), ""), (1000.0, false));
    let stacked = format!("Station A\nyear,flow\n{YEARS}\nStation B\nyear,flow\n{YEARS}");
    assert_eq!(total(&stacked, ""), (2000.0, true));
    let twice = "year,flow,year,flow\n2001,10,2003,5\n2002,20,2004,6\n";
    read(twice, "").says(2, &["columns 2, 4", "header = ["]);
    assert_eq!(total(twice, "header = ['year', 'flow', 'year_2', 'flow_2']"), (30.0, false));
}

#[test]
fn a_ditto_mark_stands_for_the_cell_above() {
    let pvc = "where = \"kind == 'PVC'\"";
    for mark in ["\"", "\"\"\"\"", "''", "〃", "Idem"] {
        for table in [
            "kind,flow\nPVC,1\n@,10\n@,100\nsteel,1000\n",
            "flow,kind\n1,PVC\n10,@\n100,@\n1000,\"steel\"\n",
            "kind,town,flow\nPVC,Ely,1\n@,@,10\n@,\"Ely, north\",100\nsteel,@,1000",
        ] {
            assert_eq!(total(&table.replace('@', mark), pvc), (111.0, false));
        }
    }
    assert_eq!(total("kind flow\nPVC 1\n\" 10\n\" 100\nsteel 1000\n", pvc), (111.0, false));
    assert_eq!(total("flow,note\n1,a\n10,\",\"\n100,\", and\"\n1000,\"\nsecond line\"\n", ""), (1111.0, false));
    read("kind,flow\n\",1\nPVC,2\n", pvc).says(2, &["row 2", "ditto mark"]);
}

#[test]
fn every_row_left_out_is_counted_without_a_warning() {
    let table = format!("Gauge 12\nyear,flow\n,m3/s\n# checked\n{YEARS}year,flow\nMean,200\nMax,300\n");
    let folder = folder(table, "sum(d.flow)", "where = 'flow > 100'");
    let line =
        "4 rows kept; left out: 1 title, 1 row of units, 1 comment, 1 repeated header, 2 rows of statistics, 1 by";
    folder.command(&["check", "study.toml", "--deny-warnings"]).says(0, &[line]);
    let outcome = folder.run(&["--deny-warnings", "--out", "out"]);
    outcome.says(0, &[line]);
    let statistics = json!({ "reason": "statistics", "count": 2, "first_rows": [11, 12] });
    assert_eq!(outcome.results()["model"]["data"]["d"]["omitted"][4], statistics);
    assert!(folder.read("out/study/report.md").contains("2 rows of statistics (rows 11, 12)"));
}

#[test]
fn the_scenario_names_the_columns_of_a_file_without_a_header() {
    let header = "header = ['year', 'flow']";
    for above in ["", "# peaks\n", "Alder Brook at the mill\nStation,peaks,1936\n\n", "an,débit\n"] {
        for delimiter in [",", ";", "\t", " ", "   "] {
            assert_eq!(total(&format!("{above}{YEARS}").replace(',', delimiter), header), (1000.0, false));
        }
    }
    assert_eq!(total("2001;1,5\n2002;2,5\n", header), (4.0, false));
    assert_eq!(total("2001 1,5\n2002 2,5\n", header), (4.0, false));
    assert!(total(YEARS, "header = ['flow']").1);
    read(&YEARS.replace(',', "\t"), "header = ['flow']").says(2, &["`header` names 1"]);
    read(YEARS, "header = ['year', 'flow', 'stage']").says(2, &["3 names", "2 columns"]);
    read(&format!("flow,year\n{YEARS}"), header).says(2, &["has a header in row 1"]);
    read(&YEARS.replacen("100", "1OO", 1), header).says(2, &["row 1", "1OO"]);
    for table in [YEARS, SITES, &format!("Alder Brook\n{YEARS}")] {
        read(table, "").says(2, &["header = ["]);
    }
}

#[test]
fn three_bare_columns_are_x_y_and_z() {
    for table in ["1 2 3\n4 5 6\n", "# survey\n1,2,3\n4,5,6\n", "# x y z\n1 2 3\n4 5 6\n", "1,0;2,0;3,0\n4,0;5,0;6,0"] {
        assert_eq!(value(table, "100 * d.x + 10 * d.y + d.z", ""), json!([123.0, 456.0]));
    }
    folder("north,east,level\n1,2,3\n", "d.z", "").run(&[]).says(2, &["no column `z`"]);
}

#[test]
fn a_header_may_have_two_rows() {
    let table = "Year,Upper gauge,,Lower gauge,\n,Flow,Stage,Flow,Depth\n2001,1,2,3,4\n2002,10,20,30,40\n";
    let formula = "sum(d.Year + d.Stage + d.Lower_gauge_Flow + 100 * d.upper)";
    assert_eq!(value(table, formula, "columns.upper = 'Upper gauge Flow'"), json!(4003.0 + 22.0 + 33.0 + 1100.0));
    read(table, "").says(2, &["`Upper gauge Flow` and `Lower gauge Flow`", "title"]);
    assert_eq!(total(&format!("Water,Peak\nyear,flow\n{YEARS}"), ""), (1000.0, false));
    assert_eq!(
        total("Year  Peak  Peak\n      flow  stage\n2001   400      2\n2002   600      3\n", ""),
        (1000.0, false)
    );
    read("kind,flow\nsteel,unknown\nPVC,2\n", "").says(2, &["row 2", "unknown"]);
}

#[test]
fn row_names_from_r_shift_no_column() {
    for table in [
        "\"year\" \"flow\"\n\"7\" 2001 1\n\"9\" 2002 2\n",
        "\"year\",\"flow\"\n\"1\",2001,1\n\"2\",2002,2\n",
        "\"\",\"year\",\"flow\"\n\"1\",2001,1\n\"2\",2002,2\n",
        "  year flow\n1 2001    1\n2 2002    2\n",
    ] {
        assert_eq!(total(table, ""), (3.0, false));
    }
    assert_eq!(total("year\tflow\n1\t2001\t1\n2\t2002\t2\n", ""), (3.0, true));
    read("id,flow\n1,181,1\n2,383,2\n", "").says(2, &["3 cells"]);
}

#[test]
fn peaks_come_from_their_section_and_rejected_ones_are_remarked() {
    let values = "[AM Values]\n13 Jan 1961, 1.000, 2.1\n 4 Dec 1961, 10.000, 2.2\n30 Sep 1962, 100.000\n02 Oct 1962, 1000.000, 2.4\n[END]\n";
    let plain = format!("[STATION NUMBER]\n99001\n[END]\n[AM Details]\nYear Type,Water Year,Oct\n[END]\n{values}");
    assert_eq!(total(&plain, ""), (1111.0, false));
    assert_eq!(total(&plain, "sheet = 'AM Values'\nheader = ['day', 'flow', 'level']"), (1111.0, false));
    read(&plain, "sheet = 'AM Value'").says(2, &["no section", "`AM Values`"]);

    let rejecting = format!("[AM Rejected]\n1961,1961\n[END]\n{plain}");
    read(&rejecting, "").says(0, &["rejects 2 of the peaks"]);
    assert_eq!(total(&rejecting, "where = 'rejected == 0'"), (1001.0, false));
    let gaps = format!("[POT Gaps]\n01 Mar 1961,09 Jun 1961\n[END]\n{}", values.replace("AM", "POT"));
    read(&gaps, "").says(0, &["`POT Gaps` lists 1 gap"]);
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("flows.csv", zip::write::SimpleFileOptions::default()).unwrap();
    let archive = archive.finish().unwrap().into_inner();
    for (bytes, name) in [
        (&b"%PDF-1.7\n"[..], "PDF"),
        (b"CDF\x01\0\0\0\0", "NetCDF"),
        (b"PAR1\x15\x04\0", "Parquet"),
        (b"SQLite format 3\0", "GeoPackage"),
        (b"\x03\x7c\x05\x11\0\0", "dBase"),
        (b"\x1f\x8b\x08\0", "unpack"),
        (b"[\n {\"flow\": 1}]", "JSON"),
        (b"<!DOCTYPE html>\n<html>", "HTML"),
        (b"\x07\0\0\0\x01\x02\x03\x04\x05", "neither text nor a workbook"),
        (&archive, "format zip"),
    ] {
        folder(bytes, "d.flow", "").run(&[]).says(2, &[name]);
    }
    assert_eq!(total("PAR1,flow\n1,2\n", ""), (2.0, false));
}
