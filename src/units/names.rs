//! The units that have a symbol. US units are from their exact definitions (NIST SP 811, appendix B).

use std::f64::consts::PI;

use super::conversion::tidy;
use super::dimensions::*;
use super::powers::Powers;
use super::{Unit, Zero};
use crate::diagnostic::{Fault, fault};
use crate::message::{Joint, listed, message};
use crate::numeric::sorting;

/// m/s², by definition.
const STANDARD_GRAVITY: f64 = 9.80665;
/// In pascals, by convention: 1,000 kg/m³ under standard gravity.
pub const METRE_OF_WATER: f64 = 9806.65;
const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * STANDARD_GRAVITY;
const KIP: f64 = 1000.0 * POUND_FORCE;
const US_GALLON: f64 = 3.785_411_784e-3;
const DAY: f64 = 86_400.0;
const YEAR: f64 = 365.25 * DAY;
const CUBIC_FOOT: f64 = FOOT * FOOT * FOOT;

/// Spellings, with spaces between them; the size in SI units; the dimension.
type Row = (&'static str, f64, Dimension);

/// Those that take a prefix.
const METRIC: [Row; 19] = [
    ("m", 1.0, LENGTH),
    ("g", 1e-3, MASS),
    ("s", 1.0, TIME),
    ("l L ℓ", 1e-3, VOLUME),
    ("N", 1.0, FORCE),
    ("Pa", 1.0, PRESSURE),
    ("bar", 1e5, PRESSURE),
    ("mH2O mCE", METRE_OF_WATER, PRESSURE),
    ("J", 1.0, MOMENT),
    ("Wh", 3600.0, MOMENT),
    ("W", 1.0, POWER),
    ("Hz", 1.0, RATE),
    ("K", 1.0, TEMPERATURE),
    ("mol", 1.0, AMOUNT),
    ("A", 1.0, CURRENT),
    ("V", 1.0, VOLTAGE),
    ("Ω ohm", 1.0, RESISTANCE),
    ("S", 1.0, CONDUCTANCE),
    ("St", 1e-4, DIFFUSIVITY),
];

const OTHERS: [Row; 52] = [
    ("% percent", 0.01, PURE),
    ("‰", 1e-3, PURE),
    ("ppm", 1e-6, PURE),
    ("metre metres meter meters", 1.0, LENGTH),
    ("micron microns", 1e-6, LENGTH),
    ("in inch inches", INCH, LENGTH),
    ("ft foot feet", FOOT, LENGTH),
    ("yd yard yards", 3.0 * FOOT, LENGTH),
    ("mi mile miles", 5280.0 * FOOT, LENGTH),
    ("ha hectare hectares", 1e4, AREA),
    ("acre acres", 43_560.0 * FOOT * FOOT, AREA),
    ("litre litres liter liters", 1e-3, VOLUME),
    ("gal_us", US_GALLON, VOLUME),
    ("gal_uk", 4.546_09e-3, VOLUME),
    ("t tonne tonnes", 1e3, MASS),
    ("lbm", POUND, MASS),
    ("ton_us", 2000.0 * POUND, MASS),
    ("ton_uk", 2240.0 * POUND, MASS),
    ("sec second seconds", 1.0, TIME),
    ("min minute minutes", 60.0, TIME),
    ("h hr hrs hour hours heure heures", 3600.0, TIME),
    ("day days d j jour jours", DAY, TIME),
    ("week weeks", 7.0 * DAY, TIME),
    ("month months mois", YEAR / 12.0, TIME),
    ("year years yr yrs a an ans", YEAR, TIME),
    ("rpm", 1.0 / 60.0, RATE),
    ("mph", 5280.0 * FOOT / 3600.0, SPEED),
    ("fps", FOOT, SPEED),
    ("lps", 1e-3, FLOW),
    ("gpm GPM", US_GALLON / 60.0, FLOW),
    ("gph GPH", US_GALLON / 3600.0, FLOW),
    ("mgd MGD", 1e6 * US_GALLON / DAY, FLOW),
    ("cfs CFS", CUBIC_FOOT, FLOW),
    ("kgf", STANDARD_GRAVITY, FORCE),
    ("tf", 1e3 * STANDARD_GRAVITY, FORCE),
    ("lbf", POUND_FORCE, FORCE),
    ("kip kips", KIP, FORCE),
    ("plf", POUND_FORCE / FOOT, LINE_LOAD),
    ("klf", KIP / FOOT, LINE_LOAD),
    ("bars", 1e5, PRESSURE),
    ("atm", 101_325.0, PRESSURE),
    ("mmHg", 133.322_387_415, PRESSURE),
    ("ftH2O", FOOT * METRE_OF_WATER, PRESSURE),
    ("inH2O", INCH * METRE_OF_WATER, PRESSURE),
    ("psi PSI", POUND_FORCE / (INCH * INCH), PRESSURE),
    ("ksi", KIP / (INCH * INCH), PRESSURE),
    ("psf", POUND_FORCE / (FOOT * FOOT), PRESSURE),
    ("ksf", KIP / (FOOT * FOOT), PRESSURE),
    ("tsf", 2.0 * KIP / (FOOT * FOOT), PRESSURE),
    ("pci", POUND_FORCE / (INCH * INCH * INCH), UNIT_WEIGHT),
    ("pcf", POUND_FORCE / CUBIC_FOOT, UNIT_WEIGHT),
    ("cP", 1e-3, VISCOSITY),
];

const ANGLES: [(&str, f64); 3] = [("rad radian radians", 1.0), ("mrad", 1e-3), ("deg degree degrees ° º", PI / 180.0)];

/// With the size of a degree, and the zero, in kelvins.
const THERMOMETERS: [(&str, f64, f64); 2] =
    [("°C ºC ℃ degC", 1.0, 273.15), ("°F ºF ℉ degF", 5.0 / 9.0, 459.67 * 5.0 / 9.0)];

const PREFIXES: [(&str, f64); 12] = [
    ("k", 1e3),
    ("M", 1e6),
    ("m", 1e-3),
    ("c", 1e-2),
    ("G", 1e9),
    ("µ μ u", 1e-6),
    ("h", 1e2),
    ("da", 1e1),
    ("d", 1e-1),
    ("n", 1e-9),
    ("T", 1e12),
    ("p", 1e-12),
];

/// ISO 4217.
const CURRENCIES: &str = "AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD \
    CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD \
    HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL \
    MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD \
    RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD \
    UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";

/// Spellings that mean different things to different people, with the choices.
const AMBIGUOUS: [(&str, &str); 10] = [
    ("ton tons T mt", "t tf ton_us ton_uk"),
    ("gal gallon gallons", "gal_us gal_uk"),
    ("lb lbs pound pounds", "lbf lbm"),
    // In hydrology Mm³ is a million cubic metres, not a cubic megametre.
    ("Mm", "mm km hm³"),
    ("mil mils", "mm in"),
    ("k", "kip K"),
    ("hp", "kW W"),
    ("C", "°C K"),
    ("F", "°F K"),
    ("$", "USD CAD AUD"),
];

/// A remedy offers so many units.
const MOST_OFFERED: usize = 4;

fn spells(spellings: &str, symbol: &str) -> bool {
    spellings.split(' ').any(|spelling| spelling == symbol)
}

fn of_row(rows: &[Row], symbol: &str) -> Option<Unit> {
    let (_, scale, dimension) = rows.iter().find(|(spellings, ..)| spells(spellings, symbol))?;
    Some(Unit { dimension: dimension.powers(), scale: *scale, zero: Zero::At(0.0), ..Unit::ONE })
}

fn currency(symbol: &str) -> Option<Unit> {
    let wanted = match symbol {
        "€" => "EUR",
        "£" => "GBP",
        code => code,
    };
    let code = CURRENCIES.split(' ').find(|code| *code == wanted)?;
    Some(Unit { dimension: Powers::of(code), ..Unit::ONE })
}

fn unprefixed(symbol: &str) -> Option<Unit> {
    if let Some((_, scale)) = ANGLES.iter().find(|(spellings, _)| spells(spellings, symbol)) {
        return Some(Unit { angle: 1.0, scale: *scale, ..Unit::ONE });
    }
    if let Some((_, scale, zero)) = THERMOMETERS.iter().find(|(spellings, ..)| spells(spellings, symbol)) {
        return Some(Unit { dimension: TEMPERATURE.powers(), scale: *scale, zero: Zero::At(*zero), ..Unit::ONE });
    }
    of_row(&METRIC, symbol).or_else(|| of_row(&OTHERS, symbol)).or_else(|| currency(symbol))
}

fn prefixed(symbol: &str) -> Option<Unit> {
    for (spellings, size) in PREFIXES {
        for rest in spellings.split(' ').filter_map(|prefix| symbol.strip_prefix(prefix)) {
            // Money and tonnes come only in thousands and millions.
            let bulk = || currency(rest).or_else(|| of_row(&OTHERS, rest).filter(|_| rest == "t"));
            if let Some(unit) = of_row(&METRIC, rest).or_else(|| bulk().filter(|_| size >= 1e3)) {
                return Some(Unit { scale: tidy(size * unit.scale), ..unit });
            }
        }
    }
    None
}

/// The unit of one symbol, with any prefix.
pub fn look_up(symbol: &str) -> Result<Unit, Fault> {
    if let Some((_, choices)) = AMBIGUOUS.iter().find(|(spellings, _)| spells(spellings, symbol)) {
        return Err(fault!("unit-ambiguous", symbol = symbol, choices = listed(choices.split(' '), Joint::Or)));
    }
    match unprefixed(symbol).or_else(|| prefixed(symbol)) {
        Some(unit) => Ok(Unit { symbols: Powers::of(symbol.to_string()), ..unit }),
        None => Err(unknown(symbol)),
    }
}

fn unknown(symbol: &str) -> Fault {
    let fault = fault!("unit-unknown", symbol = symbol);
    let offered = nearest_symbols(symbol);
    if offered.is_empty() { fault } else { fault.hint(message!("unit-nearest", units = listed(offered, Joint::Or))) }
}

/// Every spelling, the likeliest first, with only the prefixes in common use.
fn usual_symbols() -> Vec<String> {
    const USUAL_PREFIXES: [&str; 6] = ["", "k", "M", "m", "c", "G"];
    let mut symbols = Vec::new();
    for prefix in USUAL_PREFIXES {
        let metric = METRIC.iter().flat_map(|(spellings, ..)| spellings.split(' '));
        symbols.extend(metric.map(|symbol| format!("{prefix}{symbol}")));
    }
    let mut rows: Vec<&str> = OTHERS.iter().map(|(spellings, ..)| *spellings).collect();
    rows.extend(ANGLES.map(|(spellings, _)| spellings));
    rows.extend(THERMOMETERS.map(|(spellings, ..)| spellings));
    rows.extend(["kNm", "EUR USD GBP"]);
    symbols.extend(rows.iter().flat_map(|row| row.split(' ')).map(String::from));
    symbols.retain(|symbol| !AMBIGUOUS.iter().any(|(spellings, _)| spells(spellings, symbol)));
    symbols
}

/// Those that are the fewest edits away, the case aside, if that is few.
fn nearest_symbols(symbol: &str) -> Vec<String> {
    /// No symbol is as long, and comparing takes time in the square of the length.
    const LONGEST: usize = 16;
    let wanted: String = symbol.to_lowercase().chars().take(LONGEST).collect();
    let most_edits = wanted.chars().count().div_ceil(3);
    let mut ranked = Vec::new();
    for known in usual_symbols() {
        let edits = strsim::osa_distance(&wanted, &known.to_lowercase());
        ranked.push(((edits, strsim::osa_distance(&symbol[..symbol.floor_char_boundary(LONGEST)], &known)), known));
    }
    sorting::sort_by_key(&mut ranked, |(distances, _)| *distances);
    let fewest = ranked.first().map_or(0, |((edits, _), _)| *edits).min(most_edits);
    ranked.retain(|((edits, _), _)| *edits == fewest);
    ranked.into_iter().take(MOST_OFFERED).map(|(_, known)| known).collect()
}
