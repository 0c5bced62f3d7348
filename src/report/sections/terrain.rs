//! Terrain: the shaded contour map with its route, and the profile along it.

use super::systems::State;
use crate::report::figure::{Axis, Chart, Mark, Series};
use crate::report::language::tr;
use crate::report::number::{fixed, value};
use crate::report::table::{self, Cell, Field, Table};
use crate::report::view::Page;
use crate::results::{Map, Rings};

/// The tints `h0` to `h9` of `figure.css`.
const TINTS: usize = 10;

fn chart(map: &Map) -> Chart {
    let place = |[column, row]: &[f64; 2]| (map.origin[0] + column * map.cell[0], map.origin[1] + row * map.cell[1]);
    let outline = |rings: &Rings| {
        rings.iter().flat_map(|ring| ring.iter().map(place).chain([(f64::NAN, f64::NAN)])).collect::<Vec<_>>()
    };
    let tint = |band: usize| band * (TINTS - 1) / (map.bands.len() - 1).max(1);
    let bands = map.bands.iter().enumerate().map(|(index, band)| Series {
        hovers: vec![tr!("{} to {} m", value(band.level), value(band.level + map.interval))],
        ..Series::new("", Mark::Area, &format!("band h{}", tint(index)), outline(&band.rings))
    });
    let shadows = map.shadows.iter().map(|rings| Series::new("", Mark::Area, "shadow", outline(rings)));
    let route = || map.route.iter().map(|[x, y]| (*x, *y));
    let hovers = (1..=map.route.len()).map(|vertex| tr!("Vertex {vertex}")).collect();
    let series = bands
        .chain(shadows)
        .chain([Series { hovers, ..Series::new(tr!("route"), Mark::LineAndDots, "route", route()) }]);
    let [x, y] = [(0, "x (m)"), (1, "y (m)")]
        .map(|(axis, title)| Axis::linear(title).between(map.origin[axis], map.origin[axis] + map.size[axis]));
    let mut chart = Chart { height: 480.0, to_scale: true, ..Chart::new(x, y, series.collect()) };
    chart.notes.extend(
        route()
            .take(1)
            .zip([tr!("start").to_string()])
            .chain(route().next_back().map(|end| (end, tr!("end").to_string()))),
    );
    // Each contour is labelled where it runs nearest the middle of the map.
    for band in map.bands.iter().skip(1) {
        let off_centre = |(x, y): &(f64, f64)| {
            libm::hypot((x - map.origin[0]) / map.size[0] - 0.5, (y - map.origin[1]) / map.size[1] - 0.3)
        };
        let spot = band.rings.iter().flatten().map(place).min_by(|a, b| off_centre(a).total_cmp(&off_centre(b)));
        chart.notes.extend(spot.map(|(x, y)| ((x, y - 0.02 * map.size[1]), value(band.level))));
    }
    chart
}

pub fn add_map(page: &mut Page, name: &str, map: &Map) {
    let caption =
        tr!("Map of `{name}`, lit from the north-west, with contours every {} m, and the route.", value(map.interval));
    page.figure(&format!("{name} map"), caption, chart(map).draw());
}

pub fn add_profile(page: &mut Page, name: &str, state: &State) {
    let outputs = ["chainage", "x", "y", "elevation", "length"];
    let columns = outputs.map(|output| state.vector(output));
    let row = |node: usize| columns.iter().map(move |column| column.get(node).copied().unwrap_or(f64::NAN));
    let nodes = 0..columns[0].len();
    let fields = nodes.clone().map(|node| [(node + 1) as f64].into_iter().chain(row(node)).map(Field::from).collect());
    let file = page.csv(&format!("{} {name}", state.stem), table::csv(["node"].into_iter().chain(outputs), fields));
    let cells = nodes.map(|node| {
        [(node + 1).to_string()].into_iter().chain(row(node).map(|x| fixed(x, 2))).map(Cell::from).collect()
    });
    let titles = [
        tr!("Node"),
        tr!("Horizontal chainage (m)"),
        "x (m)",
        "y (m)",
        tr!("Ground (m)"),
        tr!("Length on the slope (m)"),
    ];
    page.table(Table { file: Some(file), ..Table::new(tr!("Profile of `{name}`{}.", state.at()), titles, cells) });
}
