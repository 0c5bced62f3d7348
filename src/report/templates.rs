//! The templates: those built in, a study's own laid over them, and the bounds within which those run.

use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use minijinja::{AutoEscape, Environment, ErrorKind, UndefinedBehavior, Value};

use super::escape;
use crate::diagnostic::{Diagnostic, Fault};
use crate::results::Template;

pub const BUILT_IN: [(&str, &str); 5] = [
    ("report.md", include_str!("../../templates/report.md")),
    ("report.html", include_str!("../../templates/report.html")),
    ("report.css", include_str!("../../templates/report.css")),
    ("figure.svg", include_str!("../../templates/figure.svg")),
    ("figure.css", include_str!("../../templates/figure.css")),
];

/// The steps allowed for one file; the largest shipped report takes under a fiftieth of them.
const FUEL: u64 = 50_000_000;
/// One step can be long, as when it sorts a list or doubles a text, so time and memory are bounded too.
const PATIENCE: Duration = Duration::from_secs(30);
const MOST_BYTES: u64 = 1 << 30;
/// Printing or freeing a value recurses as deep as it is nested. The first of these stacks is larger than the limit on
/// memory, which therefore stops the page first. A stack costs only what is used; the others serve where it is refused.
const STACK_BYTES: [u64; 3] = [8 << 30, 2 << 30, 64 << 20];

pub struct Templates<'a> {
    environment: Arc<Environment<'static>>,
    own: &'a [Template],
}

/// The memory in use, where the system tells it cheaply.
fn resident_bytes() -> u64 {
    let pages =
        std::fs::read_to_string("/proc/self/statm").ok().and_then(|text| text.split(' ').nth(1)?.parse::<u64>().ok());
    4096 * pages.unwrap_or(0)
}

impl<'a> Templates<'a> {
    /// The error is a mistake of syntax in one of the study's `own`.
    pub fn new(own: &'a [Template]) -> Result<Self, Diagnostic> {
        let mut environment = Environment::new();
        let mut syntax = minijinja::syntax::SyntaxConfig::builder();
        let syntax = syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build();
        environment.set_syntax(syntax.map_err(|error| explain(&error, own))?);
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment
            .set_auto_escape_callback(|name| if name.ends_with(".md") { AutoEscape::None } else { AutoEscape::Html });
        environment.set_fuel((!own.is_empty()).then_some(FUEL));
        escape::install(&mut environment);
        // Nothing is ever read from the disk here, so a template reaches only what the study has loaded.
        environment.set_loader(|name: &str| {
            let name = name.strip_prefix("builtin/").unwrap_or(name);
            Ok(BUILT_IN.iter().find(|template| template.0 == name).map(|template| template.1.to_string()))
        });
        for template in own {
            environment
                .add_template_owned(template.name.clone(), template.text.clone())
                .map_err(|error| explain(&error, own))?;
        }
        Ok(Self { environment: Arc::new(environment), own })
    }

    pub fn fill(&self, name: &'static str, context: Value) -> Result<String, Diagnostic> {
        let environment = self.environment.clone();
        let render = move || environment.get_template(name)?.render(context);
        if self.own.is_empty() {
            return render().map_err(|error| explain(&error, self.own));
        }
        let (sender, receiver) = mpsc::channel();
        let started = Instant::now();
        let before = resident_bytes();
        let failed = |cause: &str| Diagnostic::from(Fault::new(format!("the template `{name}` {cause}")).hint(RUNAWAY));
        let start = |stack: usize| {
            let render = render.clone();
            let sender = sender.clone();
            std::thread::Builder::new().stack_size(stack).spawn(move || _ = sender.send(render())).is_ok()
        };
        if !STACK_BYTES.into_iter().filter_map(|bytes| usize::try_from(bytes).ok()).any(start) {
            return Err(failed("could not be started"));
        }
        drop(sender);
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Ok(filled) => return filled.map_err(|error| explain(&error, self.own)),
                Err(mpsc::RecvTimeoutError::Disconnected) => return Err(failed("stopped without a page")),
                Err(_) if started.elapsed() > PATIENCE => return Err(failed("passed its limit of 30 seconds")),
                Err(_) if resident_bytes() > before + MOST_BYTES => return Err(failed("passed its limit of 1 GB")),
                Err(_) => {}
            }
        }
    }
}

const RUNAWAY: &str = "look for a loop or an `include` that never ends, or a list that holds itself";

/// The innermost error, at the innermost place in the study's own templates.
fn explain(error: &minijinja::Error, own: &[Template]) -> Diagnostic {
    let chain = std::iter::successors(Some(error), |error| std::error::Error::source(*error)?.downcast_ref());
    let cause = chain.clone().last().unwrap_or(error);
    let (message, hint) = match cause.kind() {
        ErrorKind::OutOfFuel => ("it passed its limit of 50 million steps".into(), RUNAWAY),
        kind => (
            cause.detail().map_or(kind.to_string(), |detail| format!("{kind}: {detail}")),
            match kind {
                ErrorKind::TemplateNotFound => {
                    "a template can use only those in its folder, and those under `builtin/`"
                }
                ErrorKind::UndefinedError => {
                    "the variables are `title`, `language`, `words`, `blocks` and `results`; test one with `is defined`"
                }
                _ => "templates follow Jinja's syntax; `betaline templates DIR` writes the built-in ones as examples",
            },
        ),
    };
    let fault = Fault::new(format!("cannot fill the template: {message}")).hint(hint);
    let places =
        chain.filter_map(|error| Some((own.iter().find(|template| Some(&*template.name) == error.name())?, error)));
    let Some((template, error)) = places.last() else { return fault.into() };
    let start =
        template.text.split_inclusive('\n').take(error.line().unwrap_or(1).saturating_sub(1)).map(str::len).sum();
    Diagnostic::located(fault, &template.path, &template.text, error.range().unwrap_or(start..start))
}
