//! Errors as values. Low-level code returns a `Fault`; whoever knows the place turns it into a `Diagnostic`.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// A cause and, where there is one, a remedy.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub message: String,
    pub hint: Option<String>,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.hint {
            Some(hint) => write!(f, "{}; {hint}", self.message),
            None => f.write_str(&self.message),
        }
    }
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
    /// The text of that line, and the bytes to underline.
    excerpt: Option<Box<(String, Range<usize>)>>,
}

const MOST_BYTES: usize = 1500;

impl From<Fault> for Diagnostic {
    fn from(Fault { message, hint }: Fault) -> Self {
        // A message can quote a name or a text of any length.
        let short = |text: String| match text.len() {
            ..=MOST_BYTES => text,
            length => format!(
                "{} … {}",
                &text[..text.floor_char_boundary(MOST_BYTES / 2)],
                &text[text.floor_char_boundary(length - 200)..]
            ),
        };
        Self { message: short(message), hint: hint.map(short), file: None, line: None, excerpt: None }
    }
}

impl Diagnostic {
    pub(crate) fn located(fault: Fault, file: &str, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |index| index + 1);
        let line = text[line_start..].lines().next().unwrap_or("");
        // A generated formula can fill megabytes; far more than a screen's width is of no use.
        let line = &line[..line.floor_char_boundary(start - line_start + 400)];
        let [from, to] = [start, span.end.max(start)].map(|byte| line.floor_char_boundary(byte - line_start));
        Self {
            file: Some(file.into()),
            line: Some(text[..line_start].matches('\n').count() + 1),
            excerpt: Some(Box::new((line.into(), from..to))),
            ..fault.into()
        }
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(&self.message));
        if let (Some(file), Some(line), Some((text, span))) = (&self.file, self.line, self.excerpt.as_deref()) {
            let snippet = Snippet::source(text).path(file).line_start(line);
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(span.clone())));
        }
        let hint = self.hint.as_ref().map(|hint| without_control_characters(hint));
        group = group.elements(hint.map(|hint| Level::HELP.message(hint)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}

/// Users' text made harmless to a terminal.
pub(crate) fn without_control_characters(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect()
}

/// Names in backquotes, as in "`a`, `b` and `c`"; a long list is cut short.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>, last_joint: &str) -> String {
    const MOST: usize = 24;
    let mut names: Vec<String> = names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect();
    if names.len() > MOST {
        let more = names.split_off(MOST - 1).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {last_joint} {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// A remedy for an unknown name: the known one that it resembles, or else the list of known `things`.
pub(crate) fn nearest<T: AsRef<str>>(wanted: &str, known: impl IntoIterator<Item = T>, things: &str) -> String {
    let known: Vec<T> = known.into_iter().collect();
    let wanted: String = wanted.to_lowercase().chars().take(80).collect();
    let distance = |name: &str| {
        let name: String = name.to_lowercase().chars().take(80).collect();
        let edits = strsim::osa_distance(&wanted, &name);
        let shorter = wanted.len().min(name.len());
        let extends = shorter >= 3 && (name.starts_with(&wanted) || wanted.starts_with(&name));
        (3 * edits <= wanted.chars().count() || extends).then_some(edits)
    };
    let closest = known.iter().map(AsRef::as_ref).filter_map(|name| Some((distance(name)?, name))).min();
    match closest {
        Some((_, name)) => format!("did you mean `{name}`?"),
        None if known.is_empty() => format!("there are no {things}"),
        None => format!("the {things} are {}", listed(&known, "and")),
    }
}
