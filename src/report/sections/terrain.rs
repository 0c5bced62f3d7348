//! Terrain: the shaded contour map with its route, and the profile along it.

use super::systems::{State, element};
use crate::report::csv::{Csv, Field};
use crate::report::figure::{Axis, Chart, GAP, Mark, Point, Series};
use crate::report::language::tr;
use crate::report::number::{fixed, value};
use crate::report::table::{Row, Table, row, titles};
use crate::report::view::Page;
use crate::results::{Band, Map, Rings};

/// The tints `h0` to `h9` of `figure.css`.
const TINTS: usize = 10;

/// From cells to metres.
fn place(map: &Map, [column, row]: [f64; 2]) -> Point {
    (map.origin[0] + column * map.cell[0], map.origin[1] + row * map.cell[1])
}

fn area(map: &Map, class: &str, rings: &Rings) -> Series {
    let mut outline = Vec::new();
    for ring in rings {
        outline.extend(ring.iter().map(|at| place(map, *at)));
        outline.push(GAP);
    }
    Series::new("", Mark::Area, class, outline)
}

/// The bands of height, and the shade over them.
fn ground(map: &Map) -> Vec<Series> {
    let mut series = Vec::new();
    for (index, band) in map.bands.iter().enumerate() {
        let tint = index * (TINTS - 1) / (map.bands.len() - 1).max(1);
        let hover = tr!("hover-height-band", low = value(band.level), high = value(band.level + map.interval));
        series.push(area(map, &format!("band h{tint}"), &band.rings).with_hovers(vec![hover]));
    }
    for rings in &map.shadows {
        series.push(area(map, "shadow", rings));
    }
    series
}

/// A contour's height, where it runs nearest the middle of the map.
fn contour_label(map: &Map, band: &Band) -> Option<(Point, String)> {
    let off_centre =
        |(x, y): Point| libm::hypot((x - map.origin[0]) / map.size[0] - 0.5, (y - map.origin[1]) / map.size[1] - 0.3);
    let points = band.rings.iter().flatten().map(|at| place(map, *at));
    let (x, y) = points.min_by(|a, b| off_centre(*a).total_cmp(&off_centre(*b)))?;
    Some(((x, y - 0.02 * map.size[1]), value(band.level)))
}

fn chart(map: &Map) -> Chart {
    let route: Vec<Point> = map.route.iter().map(|[x, y]| (*x, *y)).collect();
    let mut notes = Vec::new();
    if let (Some(start), Some(end)) = (route.first(), route.last()) {
        notes.push((*start, tr!("legend-route-start")));
        notes.push((*end, tr!("legend-route-end")));
    }
    notes.extend(map.bands.iter().skip(1).filter_map(|band| contour_label(map, band)));

    let mut series = ground(map);
    let hovers = (1..=route.len()).map(|vertex| tr!("hover-vertex", number = vertex)).collect();
    series.push(Series::new(tr!("legend-route"), Mark::LineAndDots, "route", route).with_hovers(hovers));
    let x = Axis::linear("x (m)").between(map.origin[0], map.origin[0] + map.size[0]);
    let y = Axis::linear("y (m)").between(map.origin[1], map.origin[1] + map.size[1]);
    Chart { notes, height: 480.0, to_scale: true, ..Chart::new(x, y, series) }
}

pub fn add_map(page: &mut Page, name: &str, map: &Map) {
    let caption = tr!("caption-terrain-map", name = name, interval = value(map.interval));
    page.figure(&format!("{name} map"), caption, chart(map).draw());
}

fn node_row(vectors: &[Vec<f64>], node: usize) -> Row {
    let mut row = row![(node + 1).to_string()];
    row.extend(vectors.iter().map(|vector| fixed(element(vector, node), 2).into()));
    row
}

pub fn add_profile(page: &mut Page, name: &str, state: &State) {
    const OUTPUTS: [&str; 5] = ["chainage", "x", "y", "elevation", "length"];
    let vectors = OUTPUTS.map(|output| state.vector(output));
    let nodes = vectors[0].len();
    let mut csv = Csv::new(&[&["node"], &OUTPUTS[..]].concat());
    for node in 0..nodes {
        let mut fields = vec![Field::ordinal(node)];
        fields.extend(Field::across(&vectors, node));
        csv.row(&fields);
    }
    let file = page.csv(&format!("{} {name}", state.stem), csv);
    let titles = titles![
        tr!("title-node"),
        tr!("title-horizontal-chainage"),
        "x (m)",
        "y (m)",
        tr!("title-ground"),
        tr!("title-length-on-the-slope")
    ];
    let caption = tr!("caption-terrain-profile", name = name, at = state.at());
    page.table(Table::new(caption, titles, (0..nodes).map(|node| node_row(&vectors, node))).with_file(&file));
}
