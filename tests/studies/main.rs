//! The `betaline` command, run on scenarios as a user would.

mod accepted_warnings;
mod answers;
mod breaks;
mod buried_pipes;
mod cells;
mod command_line;
mod continuous_integration;
mod errors;
#[cfg(unix)]
mod external;
#[cfg(unix)]
mod faults;
mod find;
mod fitting;
mod floods;
mod grids;
mod hammer;
mod harness;
mod hints;
mod hydraulics;
mod intervals;
mod languages;
mod layers;
mod layouts;
mod library;
mod manual;
mod moments;
mod names;
mod rare_events;
mod reliability;
mod reports;
mod reproducibility;
mod review;
mod shards;
mod shipped;
#[cfg(unix)]
mod slurm;
mod stored;
mod tables;
mod terminal;
mod textbook_laws;
mod trust;
mod unit_systems;
mod units;
mod variables;
mod workbooks;
