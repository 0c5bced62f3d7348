//! Terrain from grids, mains by chainage, and pipes with no identifier. All data is synthetic.

use serde_json::Value;

use crate::harness::{Folder, Outcome, close, first_run, refused, run};

const HEADER: &str = "ncols 12\nnrows 10\nxllcorner 1000\nyllcorner 2000\ncellsize 10\nNODATA_value -1\n";

/// Bilinear interpolation is exact for it, and triangles are not.
fn saddle(x: f64, y: f64) -> f64 {
    100.0 + 0.01 * (x - 1000.0) * (y - 2000.0)
}

fn plane(x: f64, y: f64) -> f64 {
    100.0 - 0.02 * (x - 1000.0) + 0.04 * (y - 2000.0)
}

/// The rows under `HEADER`.
fn body(ground: impl Fn(f64, f64) -> f64) -> String {
    let cell = |column: u8, row: u8| ground(1005.0 + 10.0 * f64::from(column), 2005.0 + 10.0 * f64::from(row));
    let line = |row| (0..12).map(|column| format!("{:.2} ", cell(column, row))).collect::<String>() + "\n";
    (0..10).rev().map(line).collect()
}

fn route(file: &str, x: [f64; 2], y: [f64; 2], step: f64) -> Outcome {
    let folder = Folder::with(&format!(
        "data.dem.file = 'dem.asc'\nquantities.end = 'last(ground.elevation)'\nanalyses.a.method = 'evaluate'
        [systems.ground]\nkind = 'terrain'\nx = 'dem.x'\ny = 'dem.y'\nz = 'dem.z'
        route_x = {x:?}\nroute_y = {y:?}\nstep = {step}"
    ));
    folder.write("dem.asc", file).run(&[])
}

fn across(file: &str) -> Outcome {
    route(file, [1005.0, 1062.0], [2095.0, 2047.0], 5.0)
}

fn end(results: &Value) -> &Value {
    &first_run(results, "a")["values"]["end"]
}

fn warns(results: &Value, code: &str) -> bool {
    results.to_string().contains(&format!("\"code\":\"{code}\""))
}

#[test]
fn a_grid_gives_the_same_ground_however_it_is_written() {
    let rows = body(saddle);
    for file in [
        format!("{HEADER}{rows}"),
        format!("\u{feff}{HEADER}{rows}").to_uppercase().replace('\n', "\r\n"),
        format!("nrows\t10\nncols\t12\nxllcenter 1005\nyllcenter 2005\ndx 10\ndy 10\n{rows}"),
        format!("{HEADER}{}", rows.replace(' ', "\n")),
        format!("{HEADER}{}", rows.replace('.', ",")),
    ] {
        let results = across(&file).results();
        close(end(&results), saddle(1062.0, 2047.0), 1e-12);
        assert!(!warns(&results, "survey_gap"));
    }
}

#[test]
fn a_damaged_grid_is_refused() {
    let rows = body(plane);
    across(&format!("{HEADER}{rows}7")).says(2, &["121 values", "12 columns by 10 rows"]);
    across(&format!("{HEADER}{}", &rows[7..])).says(2, &["119 values"]);
    across(&format!("{HEADER}high {rows}")).says(2, &["line 7", "`high`"]);
    across(&format!("{}{rows}", HEADER.replace("cellsize 10", "cellsize 0"))).says(2, &["`cellsize`"]);
    across(&format!("{}{rows}", HEADER.replace("ncols 12", "ncols 1e30"))).says(2, &["120 values"]);
    across(&format!("{HEADER}{}", body(|_, _| -1.0))).says(2, &["no cell"]);
}

#[test]
fn a_hole_is_spanned_and_a_large_one_is_warned_of() {
    for (half_width, is_large) in [(8.0, false), (40.0, true)] {
        let is_hole = |x: f64, y: f64| (x - 1060.0).abs() < half_width && (y - 2050.0).abs() < half_width;
        let results = across(&format!("{HEADER}{}", body(|x, y| if is_hole(x, y) { -1.0 } else { plane(x, y) })));
        let results = results.results();
        close(end(&results), plane(1062.0, 2047.0), 1e-12);
        assert_eq!(warns(&results, "survey_gap"), is_large);
    }
    let coast = body(|x, y| if x > 1050.0 { -1.0 } else { plane(x, y) });
    across(&format!("{HEADER}{coast}")).says(2, &["outside the surveyed area"]);
}

#[test]
fn a_void_code_is_no_elevation() {
    for code in [-32767.0, -99999.0, -9999.0, -999.0] {
        let ground = |x: f64, y: f64| if (x, y) == (1065.0, 2045.0) { code } else { plane(x, y) };
        let mut xyz = String::new();
        for cell in 0..120 {
            let (x, y) = (1005.0 + 10.0 * f64::from(cell % 12), 2005.0 + 10.0 * f64::from(cell / 12));
            xyz += &format!("{x} {y} {:.2}\n", ground(x, y));
        }
        for file in [format!("{HEADER}{}", body(ground)), xyz] {
            close(end(&across(&file).results()), plane(1062.0, 2047.0), 1e-12);
        }
    }
    let seabed = across(&format!("{HEADER}{}", body(|x, _| x - 2064.0))).results();
    close(end(&seabed), -1002.0, 1e-12);
    assert!(warns(&seabed, "table_reading"));
}

#[test]
fn degrees_are_refused_and_a_small_site_is_not() {
    let grid = |corner: f64, cell: f64| {
        format!("ncols 12\nnrows 10\nxllcorner {corner}\nyllcorner {corner}\ncellsize {cell}\n{}", body(plane))
    };
    route(&grid(36.0, 0.01), [36.02, 36.08], [36.02, 36.08], 0.001).says(2, &["degrees", "UTM"]);
    route(&grid(36.0, 0.2), [36.2, 37.8], [36.2, 37.8], 20.0).says(2, &["degrees"]);
    let site = route(&grid(0.0, 2.0), [1.0, 15.0], [1.0, 9.0], 2.0).results();
    close(end(&site), plane(1075.0, 2045.0), 1e-12);
}

fn main_with(keys: &str) -> String {
    format!(
        "quantities.end = 'last(main.pressure)'\nanalyses.a.method = 'evaluate'
        [data.p.values]\npk = [0, 400, 1300, 2100]\nlevel = [100, 80, 60, 70]\nbore = ['', 0.25, 0.2, 0.2]
        name = ['tank', 'b', 'c', 'd']
        [systems.main]\nkind = 'gravity_main'\nsource_head = 105\nflow = 0.03\nhazen_williams = 130\n{keys}"
    )
}

#[test]
fn a_profile_by_chainage_starts_at_its_source() {
    let gradient = |bore: f64| 10.667 * libm::pow(0.03 / 130.0, 1.852) / libm::pow(bore, 4.871);
    let pressure = 105.0 - 400.0 * gradient(0.25) - 1700.0 * gradient(0.2) - 70.0;
    for keys in [
        "chainage = 'p.pk'\nelevation = 'p.level'\ndiameter = 'p.bore'\nnames = 'p.name'",
        "chainage = 'p.pk + 5000'\nelevation = [80, 60, 70]\ndiameter = [0.25, 0.2, 0.2]",
    ] {
        let results = run(&main_with(keys));
        close(end(&results), pressure, 1e-12);
        assert!(!warns(&results, "chainage"));
    }
}

#[test]
fn lengths_and_chainages_are_not_taken_for_each_other() {
    let with = |keys: &str| main_with(&format!("elevation = 50\ndiameter = 0.2\n{keys}"));
    refused(&with("length = 'p.pk'"), &["give it as `chainage`"]);
    refused(&with("length = [50, 90, 140, 200, 260, 300, 380, 420, 500, 560, 610, 700]"), &["give it as `chainage`"]);
    refused(&with("chainage = [400, 900, 800]"), &["does not rise in row 3"]);
    refused(&with("chainage = 400"), &["at least two"]);
    refused(&with("chainage = 'p.pk'\nlength = 400"), &["exactly one"]);
    refused(&with("chainage = 'p.pk'\nrating = [90, 90]"), &["4 rows", "`rating` has 2"]);
    assert!(!warns(&run(&with("length = [100, 200, 300]")), "chainage"));
    assert!(warns(&run(&with("length = [400, 1300, 2100, 2500]")), "chainage"));
    assert!(warns(&run(&with("chainage = [400, 1300, 2100]")), "chainage"));
    assert!(warns(&run(&main_with("chainage = 'p.pk / 1000'\nelevation = 'p.level'\ndiameter = 0.2")), "chainage"));
}

#[test]
fn a_pipe_with_no_id_and_a_break_on_pipe_0_are_left_out_and_counted() {
    let results = run("data.p.values = { id = [1, 2, ''], laid = [1960, 1970, 1980], length = [100, 200, 400] }
        data.b.values = { pipe = [1, 2, 0], year = [2011, 2012, 2013] }\nanalyses.a.method = 'evaluate'
        [systems.net]\nkind = 'break_records'\nid = 'p.id'\nlaid = 'p.laid'\nlength = 'p.length'
        break_pipe = 'b.pipe'\nbreak_date = 'b.year'\nwindow = [2010, 2019]");
    close(&first_run(&results, "a")["values"]["net.total_length"], 300.0, 1e-12);
    close(&first_run(&results, "a")["values"]["net.breaks"], 2.0, 0.0);
    assert!(results.to_string().contains("1 pipe with no id"));
}
