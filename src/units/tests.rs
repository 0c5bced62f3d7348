use super::*;
use crate::numeric::math::assert_close;

fn converted(value: f64, from: &str, to: &str) -> f64 {
    Unit::known(from).conversion_to(&Unit::known(to)).unwrap().apply(value)
}

#[test]
fn factors_are_those_of_nist_sp_811() {
    let table = [
        ("psi", "Pa", 6.894757e3),
        ("ksi", "MPa", 6.894757),
        ("psf", "Pa", 4.788026e1),
        ("pcf", "N/m3", 1.570875e2),
        ("kip", "kN", 4.448222),
        ("lbf.ft", "N.m", 1.355818),
        ("gpm", "m3/s", 6.309020e-5),
        ("mgd", "m3/s", 4.381264e-2),
        ("cfs", "l/s", 2.831685e1),
        ("mi", "km", 1.609344),
        ("acre-ft", "m3", 1.233482e3),
        ("ftH2O", "Pa", 2.989067e3),
        ("cmH2O", "Pa", 9.80665e1),
        ("kWh", "J", 3.6e6),
        ("deg", "rad", 1.745329e-2),
        ("ton_us", "kg", 9.071847e2),
    ];
    for (from, to, factor) in table {
        assert_close(converted(1.0, from, to), factor, 5e-7);
    }
}

#[test]
fn spellings_of_one_unit_are_equal() {
    let families: [&[&str]; 7] = [
        &["m3/s", "m³/s", "m^3/s", "m**3/s", "m3 s-1", "m3.s-1", "m³·s⁻¹", "m3 / s", "m3 per s"],
        &["MPa", "N/mm2", "N/mm²", "MN/m^2"],
        &["kN.m", "kN·m", "kN m", "kN*m", "kN-m", "kNm", "kJ"],
        &["kNm2", "kN.m^2"],
        &["µm", "μm", "um"],
        &["1/year", "/yr", "years^-1", "per year", "a-1"],
        &["s/m^(1/3)", "s m^(-1/3)"],
    ];
    for family in families {
        for spelling in family {
            assert_eq!(Unit::known(spelling), Unit::known(family[0]), "{spelling}");
        }
    }
}

#[test]
fn decimal_conversions_are_exact() {
    assert_eq!(converted(1.1, "m", "mm"), 1100.0);
    assert_eq!(converted(350.0, "mm", "m"), 0.35);
    assert_eq!(converted(12.0, "in", "ft"), 1.0);
    assert_eq!(converted(68.0, "°F", "°C"), 20.0);
    assert_eq!(converted(0.01, "°C", "K"), 273.16);
    assert_eq!(converted(3.0, "1/(100 km)", "1/km"), 0.03);
}

#[test]
fn what_could_mean_two_things_is_refused() {
    for text in ["ton", "gal/min", "lb", "Mm3", "W/m.K", "kg/m s", "Mpa", "m^", "(m", "m)", "500 kN", "m^0", "km^999"] {
        assert!(Unit::parse(text).is_err(), "{text}");
    }
    assert!(Unit::known("EUR").conversion_to(&Unit::known("USD")).is_none());
}

#[test]
fn an_amount_is_a_number_and_then_a_unit() {
    assert_eq!(split_amount(" -4.5e1 l/s"), Some((-45.0, "l/s")));
    assert_eq!(split_amount("5EUR"), Some((5.0, "EUR")));
    assert_eq!(split_amount("0.1 1/year"), Some((0.1, "1/year")));
    for text in ["1 500 kN", "1,5 m", "2 m - x", "5", "m", "1/3"] {
        assert_eq!(split_amount(text), None, "{text}");
    }
}

#[test]
fn a_computed_unit_reads_back_as_itself() {
    for (text, si) in
        [("kN/cm2", "Pa"), ("kip.ft", "N·m"), ("pcf", "N/m³"), ("gpm", "m³/s"), ("MPa.m^0.5", "N/m^(3/2)")]
    {
        assert_eq!(Unit::known(text).si().to_string(), si);
        assert_eq!(Unit::known(si), Unit::known(text).si());
    }
}
