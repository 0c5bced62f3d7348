//! A network of pipes with their breaks, as `break_records` joins them.

/// In days.
pub const YEAR: f64 = 365.25;

/// Times are in days.
pub struct Pipe {
    /// In the pipe table.
    pub row: usize,
    pub laid: f64,
    /// When it was removed or replaced; infinity if it was not.
    pub gone: f64,
    pub length: f64,
    /// Those in the window, in order.
    pub breaks: Vec<f64>,
}

pub struct Network {
    /// One for each row of the pipe table.
    pub ids: Vec<String>,
    pub pipes: Vec<Pipe>,
    /// The window: from the start of its first day to the end of its last.
    pub start: f64,
    pub end: f64,
}
