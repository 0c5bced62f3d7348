//! Formats that hold no table that can be read here, known by how they start.

use std::io::Cursor;

use crate::diagnostic::{Fault, fault};
use crate::message::{Message, message};

/// A format is recognised from this many bytes at the start.
const OPENING_BYTES: usize = 4096;

/// What to do with such a file.
#[derive(Clone, Copy)]
enum Remedy {
    Export,
    Unpack,
    Copy,
    Gis,
    Raster,
}

const SIGNATURES: &[(&[u8], &str, Remedy)] = &[
    (b"CDF\x01", "NetCDF", Remedy::Export),
    (b"CDF\x02", "NetCDF", Remedy::Export),
    (b"CDF\x05", "NetCDF", Remedy::Export),
    (b"\x89HDF", "HDF5 / NetCDF-4", Remedy::Export),
    (b"\x0e\x03\x13\x01", "HDF4", Remedy::Export),
    (b"GRIB", "GRIB", Remedy::Export),
    (b"ZDSS", "HEC-DSS", Remedy::Export),
    (b"PAR1", "Parquet", Remedy::Export),
    (b"ARROW1", "Arrow / Feather", Remedy::Export),
    (b"SQLite format 3", "SQLite / GeoPackage", Remedy::Export),
    (b"\0\x01\0\0Standard ", "Access", Remedy::Export),
    (b"MATLAB ", "MAT (MATLAB)", Remedy::Export),
    (b"RDX", "RData", Remedy::Export),
    (b"X\n\0\0\0", "RDS", Remedy::Export),
    (b"\x93NUMPY", "NumPy", Remedy::Export),
    (b"$FL2", "SPSS", Remedy::Export),
    (b"<stata_dta>", "Stata", Remedy::Export),
    (b"\0\0\x27\x0a", "shapefile", Remedy::Gis),
    (b"LASF", "LAS", Remedy::Raster),
    (b"II*\0", "TIFF / GeoTIFF", Remedy::Raster),
    (b"MM\0*", "TIFF / GeoTIFF", Remedy::Raster),
    (b"II+\0", "TIFF / GeoTIFF", Remedy::Raster),
    (b"\x89PNG", "PNG", Remedy::Copy),
    (b"\xff\xd8\xff", "JPEG", Remedy::Copy),
    (b"\x1f\x8b", "gzip", Remedy::Unpack),
    (b"BZh", "bzip2", Remedy::Unpack),
    (b"\xfd7zXZ", "xz", Remedy::Unpack),
    (b"\x28\xb5\x2f\xfd", "Zstandard", Remedy::Unpack),
    (b"7z\xbc\xaf", "7z", Remedy::Unpack),
    (b"Rar!", "RAR", Remedy::Unpack),
];

impl Remedy {
    fn in_words(self) -> Message {
        match self {
            Self::Export => message!("format-remedy-export"),
            Self::Unpack => message!("format-remedy-unpack"),
            Self::Copy => message!("format-remedy-copy"),
            Self::Gis => message!("format-remedy-gis"),
            Self::Raster => message!("format-remedy-raster"),
        }
    }
}

/// Refuses a file in a known format that is not read.
pub fn check(file: &str, bytes: &[u8]) -> Result<(), Fault> {
    let opening = &bytes[..bytes.len().min(OPENING_BYTES)];
    let Some((format, remedy)) = archive(bytes).or_else(|| binary(opening)).or_else(|| textual(opening)) else {
        return Ok(());
    };
    let is_r_data = [".rdata", ".rda", ".rds"].iter().any(|ending| file.to_lowercase().ends_with(ending));
    let (format, remedy) = if is_r_data { ("RData / RDS", Remedy::Export) } else { (format, remedy) };
    Err(fault!("format-not-read", file = file, format = format).hint(remedy.in_words()))
}

/// Whether the file starts with control characters, which no text of single bytes has.
pub fn is_binary(bytes: &[u8]) -> bool {
    bytes.iter().take(OPENING_BYTES).any(|byte| *byte < b'\t')
}

/// A zip archive that is no workbook.
fn archive(bytes: &[u8]) -> Option<(&'static str, Remedy)> {
    if !bytes.starts_with(b"PK") {
        return None;
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut names = Vec::new();
    for index in 0..archive.len() {
        names.push(archive.by_index_raw(index).ok()?.name().ok()?.to_lowercase());
    }
    let has = |start: &str| names.iter().any(|name| name.starts_with(start));
    if has("word/") {
        Some(("Word", Remedy::Copy))
    } else if has("index/document.iwa") {
        Some(("Numbers", Remedy::Export))
    } else if has("xl") || has("content.xml") || has("[content_types]") {
        None
    } else {
        Some(("zip", Remedy::Unpack))
    }
}

fn binary(opening: &[u8]) -> Option<(&'static str, Remedy)> {
    // A header may start with the same letters as a signature.
    if !is_binary(opening) {
        return None;
    }
    if let Some((_, format, remedy)) = SIGNATURES.iter().find(|(signature, ..)| opening.starts_with(signature)) {
        return Some((format, *remedy));
    }
    // A version, and then the year, month and day of the last change.
    let is_dbase = matches!(opening, [0x03 | 0x04 | 0x30 | 0x83 | 0x8b | 0xf5, _, 1..=12, 1..=31, ..]);
    is_dbase.then_some(("dBase", Remedy::Gis))
}

fn textual(opening: &[u8]) -> Option<(&'static str, Remedy)> {
    let text = String::from_utf8_lossy(opening).to_lowercase();
    let start: String = text.chars().filter(|c| c.is_ascii_graphic()).collect();
    let starts_with = |marks: &[&str]| marks.iter().any(|mark| start.starts_with(mark));
    let is_list = start
        .strip_prefix('[')
        .is_some_and(|rest| rest.contains(',') && rest.chars().all(|c| c.is_ascii_digit() || ",.-+e]".contains(c)));
    if text.starts_with("%pdf-") {
        Some(("PDF", Remedy::Copy))
    } else if starts_with(&["{\\rtf"]) {
        Some(("RTF", Remedy::Copy))
    } else if starts_with(&["{\"", "[{", "[[", "[\""]) || is_list {
        Some(("JSON / GeoJSON", Remedy::Export))
    } else if starts_with(&["<!doctypehtml", "<html", "<table", "<head", "<meta"]) {
        Some(("HTML", Remedy::Copy))
    } else if starts_with(&["<?xml"]) || starts_with(&["<"]) && start.contains("</") {
        Some(("XML", Remedy::Export))
    } else {
        None
    }
}
