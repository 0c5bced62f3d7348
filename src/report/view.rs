//! A report as a list of blocks, which the templates lay out. In sentences, backquotes mark names.

use std::collections::HashSet;

use serde::Serialize;

use super::csv::Csv;
use super::figure::Drawing;
use super::language::tr;
use super::table::Table;
use super::{Files, OpeningFigure};

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Block {
    Heading {
        level: u8,
        text: String,
        anchor: String,
    },
    Paragraph {
        text: String,
    },
    /// A user's Markdown.
    Prose {
        text: String,
    },
    Notices {
        title: String,
        items: Vec<String>,
    },
    Table(Table),
    Figure(Figure),
    /// Small figures side by side, under one caption.
    Gallery {
        caption: String,
        figures: Vec<Figure>,
    },
    Command {
        text: String,
    },
}

#[derive(Serialize)]
pub struct Figure {
    pub file: String,
    pub caption: String,
    pub drawing: Drawing,
}

/// A page in the making.
#[derive(Default)]
pub struct Page {
    pub blocks: Vec<Block>,
    /// The CSV files.
    pub files: Files,
    pub opening: Option<OpeningFigure>,
    /// The file names and anchors that are taken.
    names: HashSet<String>,
}

/// The letters and digits of any text, in lower case and joined by hyphens.
fn stem_of(words: &str) -> String {
    const MOST_BYTES: usize = 80;
    let is_break = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let parts: Vec<&str> = words.split(is_break).filter(|part| !part.is_empty()).collect();
    let mut stem = parts.join("-").to_lowercase();
    stem.truncate(MOST_BYTES);
    if stem.is_empty() { "part".into() } else { stem }
}

impl Page {
    /// A file name or anchor made from any text, and unlike those before it.
    fn name(&mut self, folder: &str, words: &str, extension: &str) -> String {
        let stem = stem_of(words);
        let mut name = format!("{folder}{stem}{extension}");
        let mut number = 1_usize;
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{folder}{stem}-{number}{extension}");
        }
        name
    }

    pub fn heading(&mut self, level: u8, text: String) {
        let anchor = self.name("", &text, "");
        self.blocks.push(Block::Heading { level, text, anchor });
    }

    pub fn paragraph(&mut self, text: String) {
        self.blocks.push(Block::Paragraph { text });
    }

    /// A user's description, if there is one.
    pub fn prose(&mut self, text: Option<&String>) {
        if let Some(text) = text {
            self.blocks.push(Block::Prose { text: text.clone() });
        }
    }

    /// An empty list is left out.
    pub fn notices(&mut self, title: String, items: Vec<String>) {
        if !items.is_empty() {
            self.blocks.push(Block::Notices { title, items });
        }
    }

    /// An empty table is left out.
    pub fn table(&mut self, table: Table) {
        if !table.columns.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }

    /// Adds a CSV file, and gives its path.
    pub fn csv(&mut self, name: &str, csv: Csv) -> String {
        let file = self.name("tables/", name, ".csv");
        self.files.insert(file.clone(), csv.into_text());
        file
    }

    /// A figure with nothing to draw is left out.
    pub fn figure(&mut self, name: &str, caption: String, drawing: Option<Drawing>) {
        if let Some(drawing) = drawing {
            let file = self.name("figures/", name, ".svg");
            self.blocks.push(Block::Figure(Figure { file, caption, drawing }));
        }
    }

    /// Each drawing comes with its name, which follows `stem` in that of its file.
    pub fn gallery(&mut self, stem: &str, caption: String, drawings: Vec<(String, Drawing)>) {
        let mut figures = Vec::new();
        for (name, drawing) in drawings {
            let file = self.name("figures/", &format!("{stem} {name}"), ".svg");
            figures.push(Figure { file, caption: name, drawing });
        }
        if !figures.is_empty() {
            self.blocks.push(Block::Gallery { caption, figures });
        }
    }

    /// The position of the figure with this `name`, or else of the first whose name begins so, from block `start` on.
    fn find_figure(&self, name: &str, start: usize) -> Option<usize> {
        let stem = stem_of(name);
        let beginning_with = |beginning: String| {
            let is_wanted =
                |block: &Block| matches!(block, Block::Figure(figure) if figure.file.starts_with(&beginning));
            (start..self.blocks.len()).find(|index| is_wanted(&self.blocks[*index]))
        };
        beginning_with(format!("figures/{stem}.")).or_else(|| beginning_with(format!("figures/{stem}-")))
    }

    /// Moves up to `position` the first of the `wanted` figures that there is from block `start` on. Its caption then
    /// names the section that it comes from.
    pub fn open_with_figure(&mut self, wanted: &[String], start: usize, position: usize) {
        let Some(index) = wanted.iter().find_map(|name| self.find_figure(name, start)) else { return };
        let Block::Figure(mut figure) = self.blocks.remove(index) else { return };
        for block in self.blocks[..index].iter().rev() {
            if let Block::Heading { level: 2, text, .. } = block {
                figure.caption = tr!("answer-figure-from", heading = text, caption = &figure.caption);
                break;
            }
        }
        self.opening = Some(OpeningFigure::of(&figure));
        self.blocks.insert(position, Block::Figure(figure));
    }

    /// Those of galleries too.
    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks.iter().flat_map(|block| match block {
            Block::Figure(figure) => std::slice::from_ref(figure),
            Block::Gallery { figures, .. } => figures,
            _ => &[],
        })
    }
}
