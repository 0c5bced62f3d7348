//! A report as a list of blocks, which the templates lay out. In sentences, backquotes mark names.

use std::collections::HashSet;

use serde::Serialize;

use super::Files;
use super::figure::Drawing;
use super::table::Table;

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
        title: &'static str,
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

#[derive(Default)]
pub struct Page {
    pub blocks: Vec<Block>,
    /// The CSV files.
    pub files: Files,
    names: HashSet<String>,
}

impl Page {
    /// A file name or anchor made from any text, and unlike those before it.
    fn name(&mut self, folder: &str, words: &str, extension: &str) -> String {
        let parts = words.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|part| !part.is_empty());
        let mut stem = parts.collect::<Vec<_>>().join("-").to_lowercase();
        stem.truncate(80);
        let stem = if stem.is_empty() { "part" } else { &stem };
        let numbered =
            |n: usize| format!("{folder}{stem}{}{extension}", if n > 1 { format!("-{n}") } else { String::new() });
        (1..).map(numbered).find(|name| self.names.insert(name.clone())).unwrap_or_default()
    }

    pub fn heading(&mut self, level: u8, text: impl Into<String>) {
        let text = text.into();
        let anchor = self.name("", &text, "");
        self.blocks.push(Block::Heading { level, text, anchor });
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph { text: text.into() });
    }

    pub fn prose(&mut self, text: Option<&String>) {
        self.blocks.extend(text.map(|text| Block::Prose { text: text.clone() }));
    }

    pub fn notices(&mut self, title: &'static str, items: Vec<String>) {
        self.blocks.extend((!items.is_empty()).then_some(Block::Notices { title, items }));
    }

    /// An empty table is left out.
    pub fn table(&mut self, table: Table) {
        self.blocks.extend((!table.columns.is_empty()).then_some(Block::Table(table)));
    }

    /// Adds a CSV file, and gives its path.
    pub fn csv(&mut self, name: &str, text: String) -> String {
        let file = self.name("tables/", name, ".csv");
        self.files.insert(file.clone(), text);
        file
    }

    /// A figure with nothing to draw is left out.
    pub fn figure(&mut self, name: &str, caption: impl Into<String>, drawing: Option<Drawing>) {
        if let Some(drawing) = drawing {
            let file = self.name("figures/", name, ".svg");
            self.blocks.push(Block::Figure(Figure { file, caption: caption.into(), drawing }));
        }
    }

    /// Each drawing comes with its name, which follows `stem` in that of its file.
    pub fn gallery(&mut self, stem: &str, caption: &str, drawings: impl Iterator<Item = (String, Drawing)>) {
        let figure = |(name, drawing)| Figure {
            file: self.name("figures/", &format!("{stem} {name}"), ".svg"),
            caption: name,
            drawing,
        };
        let figures: Vec<Figure> = drawings.map(figure).collect();
        self.blocks.extend((!figures.is_empty()).then(|| Block::Gallery { caption: caption.into(), figures }));
    }

    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks.iter().flat_map(|block| match block {
            Block::Figure(figure) => std::slice::from_ref(figure),
            Block::Gallery { figures, .. } => figures,
            _ => &[],
        })
    }
}
