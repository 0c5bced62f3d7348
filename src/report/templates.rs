//! The templates: those built in, a study's own laid over them, and the bounds within which those run.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use minijinja::{AutoEscape, Environment, ErrorKind, UndefinedBehavior, Value};

use super::escape;
use crate::diagnostic::{Diagnostic, Fault, fault};
use crate::message::{Key, Message, message};
use crate::results::Template;

/// The name and the text of each template that comes with the program.
pub const BUILT_IN: [(&str, &str); 5] = [
    ("report.md", include_str!("../../templates/report.md")),
    ("report.html", include_str!("../../templates/report.html")),
    ("report.css", include_str!("../../templates/report.css")),
    ("figure.svg", include_str!("../../templates/figure.svg")),
    ("figure.css", include_str!("../../templates/figure.css")),
];

/// The index belongs to no one study, so no study's templates replace these.
const OF_THE_INDEX: [(&str, &str); 2] = [
    ("index.md", include_str!("../../templates/index.md")),
    ("index.html", include_str!("../../templates/index.html")),
];

/// The steps allowed for one file; the largest shipped report takes under a fiftieth of them.
const FUEL: u64 = 50_000_000;
/// One step can be long, as when it sorts a list or doubles a text, so time and memory are bounded too.
const PATIENCE: Duration = Duration::from_secs(30);
const MOST_BYTES: u64 = 1 << 30;
/// Printing or freeing a value recurses as deep as it is nested. The first of these stacks is larger than the limit on
/// memory, which therefore stops the page first. A stack costs only what is used; the others serve where it is refused.
const STACK_BYTES: [u64; 3] = [8 << 30, 2 << 30, 64 << 20];
/// How often the time and the memory are looked at.
const WATCH_INTERVAL: Duration = Duration::from_millis(10);

/// The remedy for a template that passes one of these bounds.
const RUNAWAY: Key = Key("page-template-runaway");

/// The built-in templates, with a study's own in place of their namesakes.
pub struct Templates<'a> {
    environment: Arc<Environment<'static>>,
    own: &'a [Template],
}

type Filled = Result<String, minijinja::Error>;

/// The memory in use, where the system tells it cheaply.
fn resident_bytes() -> u64 {
    const PAGE_BYTES: u64 = 4096;
    let statistics = std::fs::read_to_string("/proc/self/statm").unwrap_or_default();
    let pages = statistics.split(' ').nth(1).and_then(|pages| pages.parse::<u64>().ok());
    PAGE_BYTES * pages.unwrap_or(0)
}

fn built_in(name: &str) -> Option<String> {
    let name = name.strip_prefix("builtin/").unwrap_or(name);
    BUILT_IN.iter().chain(&OF_THE_INDEX).find(|(known, _)| *known == name).map(|(_, text)| text.to_string())
}

fn auto_escape(name: &str) -> AutoEscape {
    if name.ends_with(".md") { AutoEscape::None } else { AutoEscape::Html }
}

impl<'a> Templates<'a> {
    /// The error is a mistake of syntax in one of the study's `own`.
    pub fn new(own: &'a [Template]) -> Result<Self, Diagnostic> {
        let mut environment = Environment::new();
        let mut syntax = minijinja::syntax::SyntaxConfig::builder();
        let syntax = syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build();
        environment.set_syntax(syntax.map_err(|error| explain(&error, own))?);
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_auto_escape_callback(auto_escape);
        environment.set_fuel((!own.is_empty()).then_some(FUEL));
        escape::install(&mut environment);
        // Nothing is ever read from the disk here, so a template reaches only what the study has loaded.
        environment.set_loader(|name: &str| Ok(built_in(name)));
        for template in own {
            environment
                .add_template_owned(template.name.clone(), template.text.clone())
                .map_err(|error| explain(&error, own))?;
        }
        Ok(Self { environment: Arc::new(environment), own })
    }

    /// The text of the template `name` for these variables.
    pub fn fill(&self, name: &'static str, context: Value) -> Result<String, Diagnostic> {
        let filled = if self.own.is_empty() {
            render(&self.environment, name, context)
        } else {
            self.render_within_bounds(name, &context).map_err(|fault| fault.hint(RUNAWAY))?
        };
        filled.map_err(|error| explain(&error, self.own))
    }

    /// Renders on another thread, and gives that up if it takes too much time or memory.
    fn render_within_bounds(&self, name: &'static str, context: &Value) -> Result<Filled, Fault> {
        let started = Instant::now();
        let before = resident_bytes();
        let mut stacks = STACK_BYTES.into_iter().filter_map(|bytes| usize::try_from(bytes).ok());
        let Some(receiver) = stacks.find_map(|stack| self.start(name, context, stack)) else {
            return Err(fault!("page-template-not-started", name = name));
        };
        loop {
            match receiver.recv_timeout(WATCH_INTERVAL) {
                Ok(filled) => return Ok(filled),
                Err(mpsc::RecvTimeoutError::Disconnected) => return Err(fault!("page-template-stopped", name = name)),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
            }
            if started.elapsed() > PATIENCE {
                return Err(fault!("page-template-too-slow", name = name));
            }
            if resident_bytes() > before + MOST_BYTES {
                return Err(fault!("page-template-too-large", name = name));
            }
        }
    }

    /// `None` if the system refuses a thread with such a stack.
    fn start(&self, name: &'static str, context: &Value, stack_bytes: usize) -> Option<mpsc::Receiver<Filled>> {
        let (sender, receiver) = mpsc::channel();
        let environment = self.environment.clone();
        let context = context.clone();
        let work = move || _ = sender.send(render(&environment, name, context));
        std::thread::Builder::new().stack_size(stack_bytes).spawn(work).ok()?;
        Some(receiver)
    }
}

fn render(environment: &Environment, name: &str, context: Value) -> Filled {
    environment.get_template(name)?.render(context)
}

/// The innermost error, at the innermost place in the study's own templates.
fn explain(error: &minijinja::Error, own: &[Template]) -> Diagnostic {
    let mut innermost = error;
    let mut place = None;
    for link in std::iter::successors(Some(error), |error| std::error::Error::source(*error)?.downcast_ref()) {
        innermost = link;
        if let Some(template) = own.iter().find(|template| Some(template.name.as_str()) == link.name()) {
            place = Some((template, link));
        }
    }
    let fault = fault!("page-template-not-filled", cause = cause(innermost)).hint(remedy(innermost.kind()));
    let Some((template, error)) = place else { return fault.into() };
    let lines_before = error.line().unwrap_or(1).saturating_sub(1);
    let line_start = template.text.split_inclusive('\n').take(lines_before).map(str::len).sum();
    Diagnostic::located(fault, &template.path, &template.text, error.range().unwrap_or(line_start..line_start))
}

fn cause(error: &minijinja::Error) -> Message {
    match (error.kind(), error.detail()) {
        (ErrorKind::OutOfFuel, _) => message!("page-template-too-many-steps"),
        (kind, Some(detail)) => Message::verbatim(format!("{kind}: {detail}")),
        (kind, None) => Message::verbatim(kind.to_string()),
    }
}

fn remedy(kind: ErrorKind) -> Key {
    match kind {
        ErrorKind::OutOfFuel => RUNAWAY,
        ErrorKind::TemplateNotFound => Key("page-template-reach"),
        ErrorKind::UndefinedError => Key("page-template-variables"),
        _ => Key("page-template-syntax"),
    }
}
