//! Errors as values. Low-level code returns a `Fault`; whoever knows the place turns it into a `Diagnostic`.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::message::{Language, Message, Translations, message};

/// A cause and, where there is one, a remedy.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub message: Message,
    /// In place of the `hint` of the message's own entry.
    hint: Option<Message>,
    marks: Vec<Mark>,
}

/// Words to show under what is at fault.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    /// In bytes from the start of what is at fault; `None` for all of it.
    pub part: Option<Range<usize>>,
    pub label: Message,
}

/// As `message!`. The remedy is the entry's attribute `hint`.
macro_rules! fault {
    ($($call:tt)*) => {
        $crate::diagnostic::Fault::new($crate::message::message!($($call)*))
    };
}
pub(crate) use fault;

impl Fault {
    pub fn new(message: impl Into<Message>) -> Self {
        Self { message: message.into(), hint: None, marks: Vec::new() }
    }

    pub fn marked(mut self, part: Option<Range<usize>>, label: Message) -> Self {
        self.marks.push(Mark { part, label });
        self
    }

    pub fn hint(self, hint: impl Into<Message>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn remedy(&self) -> Option<Message> {
        self.hint.clone().or_else(|| self.message.attribute("hint"))
    }

    /// With the same remedy, and a cause that `wrap` says more about.
    pub fn within(self, wrap: impl FnOnce(Message) -> Message) -> Self {
        Self { hint: self.remedy(), message: wrap(self.message), marks: self.marks }
    }

    /// The cause and the remedy in one line.
    pub fn sentence(&self) -> Message {
        match self.remedy() {
            Some(remedy) => message!("cause-and-remedy", cause = &self.message, remedy = remedy),
            None => self.message.clone(),
        }
    }
}

/// Proof that a mistake has been reported. Only a `Sink` makes one, so nothing can be given up in silence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported(());

pub(crate) type Checked<T> = Result<T, Reported>;

/// Collects mistakes, so that one pass can find them all.
pub(crate) struct Sink<T>(RefCell<Vec<T>>);

impl<T> Default for Sink<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Sink<T> {
    pub fn report(&self, mistake: T) -> Reported {
        self.0.borrow_mut().push(mistake);
        Reported(())
    }

    /// An error if it holds any mistake.
    pub fn outcome(&self) -> Checked<()> {
        if self.count() == 0 { Ok(()) } else { Err(Reported(())) }
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn take(&self) -> Vec<T> {
        self.0.take()
    }
}

/// Every value, or the first failure. Unlike `collect` it goes on after one, so that all the mistakes are reported.
pub(crate) fn all_of<T>(outcomes: impl IntoIterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let mut values = Vec::new();
    let mut failure = None;
    for outcome in outcomes {
        match outcome {
            Ok(value) => values.push(value),
            Err(reported) => failure = Some(reported),
        }
    }
    failure.map_or(Ok(values), Err)
}

/// One mistake in the input, with its place and a remedy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// The file at fault.
    pub file: Option<String>,
    /// The line in that file, from 1.
    pub line: Option<usize>,
    origin: Box<Origin>,
}

/// What it takes to show a diagnostic in any language.
#[derive(Clone, Debug, PartialEq)]
struct Origin {
    fault: Fault,
    /// The text of the line at fault, and the bytes to underline.
    excerpt: Option<(String, Range<usize>)>,
}

/// A message can quote a name or a text of any length.
fn shortened(message: &Message, language: Language) -> String {
    const MOST_BYTES: usize = 1500;
    const LAST_BYTES: usize = 200;
    let text = message.text(language, &Translations::new());
    if text.len() <= MOST_BYTES {
        return text;
    }
    let start = &text[..text.floor_char_boundary(MOST_BYTES / 2)];
    let end = &text[text.floor_char_boundary(text.len() - LAST_BYTES)..];
    format!("{start} … {end}")
}

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Self {
        Self {
            message: shortened(&fault.message, Language::En),
            hint: fault.remedy().map(|remedy| shortened(&remedy, Language::En)),
            file: None,
            line: None,
            origin: Box::new(Origin { fault, excerpt: None }),
        }
    }
}

impl Diagnostic {
    pub(crate) fn located(fault: Fault, file: &str, text: &str, span: Range<usize>) -> Self {
        /// A generated formula can fill megabytes; far more than a screen's width is of no use.
        const MOST_AFTER: usize = 400;
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |index| index + 1);
        let line = text[line_start..].lines().next().unwrap_or("");
        let line = &line[..line.floor_char_boundary(start - line_start + MOST_AFTER)];
        let [from, to] = [start, span.end.max(start)].map(|byte| line.floor_char_boundary(byte - line_start));
        let mut diagnostic = Self::from(fault);
        diagnostic.file = Some(file.into());
        diagnostic.line = Some(text[..line_start].matches('\n').count() + 1);
        diagnostic.origin.excerpt = Some((line.into(), from..to));
        diagnostic
    }

    pub(crate) fn fault(&self) -> &Fault {
        &self.origin.fault
    }

    pub(crate) fn render(&self, language: Language, colour: bool) -> String {
        // The English is public, and a program may have edited it.
        let (message, hint) = match language {
            Language::En => (self.message.clone(), self.hint.clone()),
            _ => (
                shortened(&self.fault().message, language),
                self.fault().remedy().map(|remedy| shortened(&remedy, language)),
            ),
        };
        let mut group = Group::with_title(Level::ERROR.primary_title(message));
        if let (Some(file), Some(line), Some((text, span))) = (&self.file, self.line, &self.origin.excerpt) {
            let snippet = Snippet::source(text).path(file).line_start(line);
            group = group.element(snippet.annotations(self.annotations(text, span, language)));
        }
        if let Some(hint) = hint {
            group = group.element(Level::HELP.message(without_control_characters(&hint)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

impl Diagnostic {
    /// The carets under the bytes `span` of `line`.
    fn annotations(&self, line: &str, span: &Range<usize>, language: Language) -> Vec<Annotation<'static>> {
        let mut annotations = Vec::new();
        let mut end = span.start;
        for Mark { part, label } in &self.fault().marks {
            let part = part.as_ref().map_or(span.clone(), |part| span.start + part.start..span.start + part.end);
            end = end.max(part.end);
            if line.get(part.clone()).is_some() {
                let label = without_control_characters(&shortened(label, language));
                annotations.push(AnnotationKind::Primary.span(part).label(label));
            }
        }
        // The parts are out of place if the formula runs over lines, or has escapes.
        if annotations.is_empty() || end != span.end {
            return vec![AnnotationKind::Primary.span(span.clone())];
        }
        annotations
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(Language::En, false))
    }
}

impl std::error::Error for Diagnostic {}

/// Users' text made harmless to a terminal.
pub(crate) fn without_control_characters(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect()
}
